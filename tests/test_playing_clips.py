"""How a clip is picked, how long it lasts, and how it is framed, whatever its format."""

import numpy as np
import pytest

from meshes import dome
from poses import CAMERA
from program import assert_close, filled, pixels
from samples import CUBE, Gltf, plain_gltf, saved


def two_clips():
    gltf = plain_gltf(CUBE).channel((0, "translation"), [0, 1.5], [[0, 0, 0], [6, 0, 0]], clip="Rig|Slide")
    return gltf.channel(
        (0, "translation"),
        [0, 0.101, 0.102, 0.103, 0.5],
        [[0, 3, 0], [0, 3, 0], [0, 30, 0], [0, 3, 0], [0, 3, 0]],
        clip="hop",
    )


def test_clips_are_listed_and_picked(headlight):
    model = saved(headlight, two_clips())
    assert headlight.json("info", model)["animations"] == [
        {"name": "Rig|Slide", "duration": 1.5},
        {"name": "hop", "duration": 0.5},
    ]
    assert "1        'hop', 0.5 s" in headlight.run("info", model).stdout
    assert headlight.json("info", headlight.write("c.obj", CUBE.obj()))["animations"] == []
    for choice, lowest in (("hop", 2), (1, 2), ("HOP", 2), ("slide", -1), (0, -1)):
        assert headlight.bounds(model, "--animation", choice)[0, 1] == lowest
    for choice in ("jump", 2, -1):
        assert "'Rig|Slide', 'hop'" in headlight.refuse("render", model, "--animation", choice)
    assert "it has none" in headlight.refuse("render", "c.obj", "--animation", 0)
    scene = headlight.write("s.yaml", "objects:\n  - {model: m.glb}\n  - {model: m.glb, animation: hop}\n")
    assert headlight.bounds(scene)[:, 1].tolist() == [-1, 4]
    assert "s.yaml:3" in headlight.refuse(
        "info", headlight.write("s.yaml", scene.read_text().replace("hop", "hip"))
    )
    assert "only a 'model'" in headlight.refuse(
        "info", headlight.write("s.yaml", "objects: [{shape: box, animation: 0}]")
    )


def test_how_long_a_sequence_lasts(headlight):
    model = saved(headlight, two_clips())

    def frames(command, *flags):
        return headlight.json(command, model, "--size", 8, "--fps", 4, "-o", "a.gif", *flags)

    assert "'Rig|Slide', 'hop'" in frames("animate")["notes"][0]
    assert frames("animate", "--animation", 0)["notes"] == []
    assert frames("animate", "--animation", 0)["frames"] == 6
    assert frames("orbit", "--animation", 0)["frames"] == 3 * 6
    assert frames("orbit", "--animation", 0, "--duration", 2)["frames"] == 8


@pytest.mark.parametrize(
    "command", [["animate"], ["orbit", "--duration", 1.5], ["orbit", "--spin", "--axis", "z"]]
)
def test_the_automatic_camera_holds_the_whole_clip(headlight, command):
    flags = ["--animation", 0, "--size", 64, "--background", "transparent"]
    names = headlight.json(
        command[0], saved(headlight, two_clips()), *command[1:], *flags, "--frames", 24, "-o", "f"
    )["outputs"]
    edges = np.array([filled(pixels(headlight.folder / name)) for name in names])
    assert edges.min() > 0.03 and edges.max() < 0.97 and max(1 - edges.min(), edges.max()) > 0.85
    if command == ["animate"]:
        assert_close(
            headlight.render("m.glb", *flags, "--time", 0.75), pixels(headlight.folder / names[12]), 0
        )


def test_a_jump_between_two_samples_is_framed(headlight):
    flags = ["--animation", "hop", "--size", 64, "--background", "transparent", "--time", 0.102]
    assert 0.03 < filled(headlight.render(saved(headlight, two_clips()), *flags))[2] < 0.08


def test_the_ground_lies_under_the_whole_clip(headlight):
    model = saved(
        headlight, plain_gltf(CUBE).channel((0, "translation"), [0, 1, 2], [[0, 1, 0], [0, -2, 0], [0, 1, 0]])
    )
    flags = [*CAMERA, "--ground", "--background", "white", "--time", 0.5]
    keyed = {"model": "m.glb", "position": {"keys": [[0, [0, 1, 0]], [1, [0, -2, 0]], [2, [0, 1, 0]]]}}
    assert_close(
        headlight.render(model, "--animation", 0, *flags), headlight.render({"objects": [keyed]}, *flags), 1
    )


def test_memory_stays_flat_in_the_number_of_frames(headlight):
    mesh, gltf = dome(60), Gltf()
    gltf.node(gltf.primitive(mesh) | {"targets": [{"POSITION": gltf.accessor(mesh.positions)}]})
    flags = [
        "orbit",
        saved(headlight, gltf.channel((0, "weights"), [0, 1], [0, 1])),
        "--animation",
        0,
        "--size",
        128,
        "--columns",
        5,
    ]
    few, many = (headlight.peak_memory(*flags, "--frames", count) for count in (20, 400))
    assert many < few + 12


def test_animate_plays_the_first_clip_and_nothing_else_does(headlight):
    gltf = plain_gltf(CUBE)
    gltf.channel((0, "scale"), [0, 1], [[1, 1, 1], [3, 1, 1]], clip="grow")
    gltf.channel((0, "scale"), [0, 1], [[1, 1, 1], [1, 3, 1]], clip="0")
    headlight.write("two.glb", gltf.glb())

    def frames(*words):
        outputs = headlight.json(*words, "two.glb", "--size", 24, "--frames", 3)["outputs"]
        return np.array([pixels(headlight.folder / name) for name in outputs])

    played = frames("animate")
    assert (played == frames("animate", "--animation", "grow")).all() and (played[0] != played[2]).any()
    headlight.run("batch", "two.glb", "--size", 24, "--frames", 3, "--mode", "animate")
    assert (pixels(headlight.folder / "renders/two/0002.png") == played[2]).all()
    at_rest = headlight.render("two.glb", "--size", 24, "--time", 0.5)
    assert (frames("animate", "--animation", "none") == at_rest).all() and (
        frames("orbit", "--turn", 0) == frames("orbit", "--turn", 0, "--animation", "none")
    ).all()
