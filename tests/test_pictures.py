"""Framing, anti-aliasing, alpha, culling and textures, as they show in the picture."""

import numpy as np
import pytest

from meshes import HEAD_ON, SQUARE, cube
from program import SCENES, assert_close, filled, pixels

CLEAR = ["--background", "transparent"]
CHECKER = np.kron(np.ones((64, 64)), [[255, 0], [0, 255]])


@pytest.mark.parametrize("size", ["128", "240x60", "60x240"])
@pytest.mark.parametrize(
    "flags", [[], ["--ortho"], ["--elevation", 90], ["--elevation", -90, "--fov", 70]], ids=str
)
def test_a_still_fills_nine_tenths(headlight, size, flags):
    scene = {
        "objects": [{"shape": "cone", "scale": [1, 2, 3], "position": [5, 6, 7], "rotation": [20, 0, 30]}]
    }
    left, right, top, bottom = filled(headlight.render(scene, "--size", size, *CLEAR, *flags))
    assert 0.86 < max(right - left, bottom - top) < 0.94
    assert abs(left + right - 1) < 0.04 and abs(top + bottom - 1) < 0.04


def test_the_picture_is_the_same_from_microns_to_kilometres(headlight):
    pictures = [
        headlight.render({"objects": [{"shape": "torus", "scale": s}]}, "--size", 64) for s in (1e-6, 1, 1e6)
    ]
    assert_close(pictures[0], pictures[1], 1)
    assert_close(pictures[2], pictures[1], 1)


def test_an_orbit_is_never_cut_and_does_not_pump(headlight):
    ball = {"shape": "sphere", "material": {"emissive": [1, 0, 0], "diffuse": 0, "specular": 0}}
    headlight.write(
        "s.json", {"objects": [ball, {"shape": "box", "scale": [6, 0.1, 0.1], "position": [0, -1.5, 0]}]}
    )
    headlight.run("orbit", "s.json", "--frames", 12, "--size", 128, *CLEAR)
    assert headlight.names("s") == [f"{i:04}.png" for i in range(12)]
    frames = [pixels(headlight.folder / "s" / name) for name in headlight.names("s")]
    assert all(0.03 < edge < 0.97 for frame in frames for edge in filled(frame))
    assert np.ptp([(frame[..., 0] - frame[..., 1] == 255).sum() for frame in frames]) <= 2


@pytest.mark.parametrize("samples", [4, 16, 64])
@pytest.mark.parametrize("color", [[255, 255, 255], [20, 10, 0], [200, 90, 33]], ids=str)
def test_edges_have_straight_alpha_and_no_fringe(on_each_driver, samples, color):
    scene = {
        "objects": [{"shape": "sphere", "material": {"diffuse": [c / 255 for c in color]}}],
        "lights": [],
    }
    picture = on_each_driver.render(scene, "--size", 64, "--ortho", "--samples", samples, *CLEAR)
    alphas = picture[..., 3]
    assert min(samples, 14) < len(np.unique(alphas)) <= samples + 1
    assert_close(picture[alphas > 0][:, :3], color, 1)
    assert alphas.sum() / 255 == pytest.approx(np.pi * (0.9 * 32) ** 2, rel=0.005)


def test_a_closed_mesh_shows_its_inside_when_it_is_cut_open_or_entered(headlight):
    scene = {
        "objects": [{"shape": "box", "scale": 4}],
        "lights": [],
        "image": {"size": 16, "background": "black"},
    }
    for camera in ({"position": [0, 0, 1]}, {"position": [0, 0, 5], "near": 4}):
        assert headlight.render({**scene, "camera": {**camera, "target": [0, 0, 0]}})[8, 8, 0] == 204


def test_winding_does_not_change_the_picture(headlight):
    mesh = cube()
    outward = headlight.render(headlight.write("a.obj", mesh.obj()), "--size", 64)
    mesh.triangles = mesh.triangles[:, ::-1]
    assert_close(headlight.render(headlight.write("b.obj", mesh.obj()), "--size", 64), outward, 1)


def test_sides_front_hides_back_faces(headlight):
    scene = {"objects": [{"shape": "plane", "material": {"sides": "front"}}]}
    assert headlight.render(scene, "--size", 32, *CLEAR)[..., 3].any()
    assert not headlight.render(scene, "--size", 32, *CLEAR, "--elevation", -20, "--lenient")[..., 3].any()


def test_mipmaps_average_a_fine_texture_and_nearest_does_not(on_each_driver):
    on_each_driver.write("square.obj", SQUARE)
    on_each_driver.write("checker.png", CHECKER)
    flags = [
        "square.obj",
        "--texture",
        "checker.png",
        "--shading",
        "unlit",
        "--samples",
        1,
        *HEAD_ON,
        "--size",
        30,
    ]
    assert_close(on_each_driver.render(*flags)[..., :3], 127.5)
    nearest = on_each_driver.render(*flags, "--set", "objects.0.material.texture_filter=nearest")
    assert np.unique(nearest[..., 0]).tolist() == [0, 255]
    assert (on_each_driver.render(*flags, "--no-textures")[..., :3] == 204).all()


def test_texture_scale_repeats(headlight):
    headlight.write("square.obj", SQUARE)
    headlight.write("halves.png", np.array([[0, 255]]))
    material = "objects.0.material={texture: halves.png, texture_filter: nearest, texture_scale: [2, 1]}"
    row = headlight.render("square.obj", "--shading", "unlit", "--set", material, *HEAD_ON)[16, :, 0]
    assert row.tolist() == ([0] * 8 + [255] * 8) * 2


def test_a_spheres_poles_do_not_bleed_into_each_other(headlight):
    headlight.write("poles.png", np.array([[255]] * 4 + [[0]] * 4))
    scene = {"objects": [{"shape": "sphere", "material": {"texture": "poles.png"}}], "lights": []}
    assert (headlight.render(scene, "--elevation", 90, "--size", 64)[24:40, 24:40, :3] == 255).all()


def test_the_same_command_gives_the_same_bytes(headlight):
    for name in "ab":
        headlight.run("orbit", SCENES / "billiards.yaml", "--frames", 3, "--size", "160x90", "-o", name)
    headlight.run("render", SCENES / "billiards.yaml", "--size", "160x90")
    read = [[path.read_bytes() for path in sorted((headlight.folder / name).iterdir())] for name in "ab"]
    assert read[0] == read[1] and len(set(read[0])) == 3
    assert read[0][0] == (headlight.folder / "billiards.png").read_bytes()


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"camera": {"position": [0, 0, 5], "target": [0, 0, 9]}}, "behind the camera"),
        ({"camera": {"position": [0, 0, 5], "target": [9, 0, 0]}}, "outside the camera's view"),
        ({"camera": {"position": [0, 0, 5], "far": 1}}, "'far'"),
        ({"camera": {"position": [0, 0, 5e4]}}, "smaller than a pixel"),
        ({"objects": [{"shape": "box", "visible": False}]}, "hidden"),
        ({"objects": [{"shape": "box", "scale": 0}]}, "no size"),
        ({"objects": [{"shape": "box", "material": {"opacity": 0}}]}, "transparent"),
        ({"objects": [{"shape": "plane"}], "camera": {"elevation": 0}}, "edge-on"),
    ],
)
def test_a_blank_picture_gets_its_reason(headlight, keys, reason):
    headlight.write("s.json", {"objects": [{"shape": "box"}], "image": {"size": 32}, **keys})
    assert reason in headlight.run("render", "s.json", status=4).stderr
    assert reason in headlight.refuse("render", "s.json", "--strict", "-o", "strict.png")
    assert "strict.png" not in headlight.names()
