"""The Python module's calls, results and errors, against the command's own files."""

import io
import logging
import pickle

import numpy as np
import pytest
from PIL import Image

import headlight as hl
from decoders import decode_with_pillow
from meshes import QUAD, cube, dome
from program import assert_close, pixels
from server import servers, settle

pytestmark = pytest.mark.usefixtures("python_folder")
BOX = {"objects": [{"shape": "box"}]}


def test_keywords_are_the_commands_flags(headlight):
    picture = hl.render(
        headlight.folder / "box.obj", size=(40, 30), azimuth=np.float32(-40), up="-z", color=np.array([1, 0.5, 0]),
        ground=True, ground_strength=0.5, background="transparent", textures=False, device="cpu", rasterizer="gl",
    )  # fmt: skip
    assert isinstance(picture, np.ndarray) and picture.dtype == np.uint8 and picture.flags.writeable
    assert headlight.names() == ["box.obj"] and servers() == []
    flags = "--size 40x30 --azimuth -40 --up -z --color 1,0.5,0 --ground --ground-strength 0.5 --background transparent"
    assert np.array_equal(
        picture, headlight.render("box.obj", *flags.split(), "--rasterizer", "gl", "--device", "cpu")
    )


def test_a_scene_as_a_dict_finds_files_from_the_current_folder(headlight, renderer, monkeypatch):
    headlight.write("sub/box.obj", dome().obj())
    settle()
    scene = {"image": {"size": (24, 16)}, "objects": [{"model": "box.obj", "position": np.zeros(3)}]}
    assert np.array_equal(renderer.render(scene), headlight.render("box.obj", "--size", "24x16"))
    monkeypatch.chdir("sub")
    assert np.array_equal(renderer.render(scene), headlight.render("sub/box.obj", "--size", "24x16"))


def test_passes_give_a_dict(renderer):
    scene = {
        "objects": [{"shape": "box", "name": "crate"}],
        "camera": {"position": [0, 0, 5], "target": [0, 0, 0]},
    }
    half = renderer.render(scene, size=9, passes=["position"])["position"][4, 4, 2]
    arrays = renderer.render(scene, size=9, passes=["color", "depth", "normal", "part"])
    assert list(arrays) == ["color", "depth", "normal", "part"] and arrays.part_names == ["crate"]
    assert (
        arrays["depth"].dtype == np.float32
        and arrays["depth"][4, 4] == pytest.approx(5 - half)
        and half > 0.4
    )
    assert_close(arrays["normal"][4, 4], [128, 128, 255], 1)
    assert arrays["part"][4, 4] == 1 and arrays["color"].shape == (9, 9, 4)


def test_an_orbit_and_its_file(headlight):
    frames = hl.orbit("box.obj", size=16, frames=5, output="turn.apng")
    assert frames.shape == (5, 16, 16, 4) and np.array_equal(frames, decode_with_pillow("turn.apng")[0])
    assert hl.orbit("box.obj", size=16, frames=5, passes=["depth"])["depth"].shape == (5, 16, 16)


def test_the_module_has_the_programs_version(headlight):
    assert headlight.run("--version").stdout == f"headlight {hl.__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "nothing to draw"),
        ({"source": 5}, "cannot be drawn"),
        ({"source": "box.obj", "vertices": QUAD.positions}, "drop one"),
        ({"source": "box.obj", "azimut": 1}, "--azimuth"),
        ({"source": "box.obj", "azimuth": float("nan")}, "finite"),
        ({"source": "box.obj", "color": object()}, "cannot be passed on"),
        ({"source": "box.obj", "passes": ["dept"]}, "'depth'"),
        ({"source": "box.obj", "device": "gpu"}, "not a device"),
        ({"source": "box.obj", "texture": np.zeros((2, 2, 5))}, "texture has the shape"),
        ({"source": {"objects": []}}, "^scene: there are no objects"),
        ({"vertices": np.zeros((3, 2))}, r"shape \(3, 2\); give N x 3"),
        ({"vertices": np.zeros((0, 3))}, "empty"),
        ({"vertices": [["a"] * 3]}, "give numbers"),
        ({"vertices": [[0, 0, np.inf]] * 3, "faces": [[0, 1, 2]]}, "^mesh"),
        ({"vertices": QUAD.positions, "faces": QUAD.triangles + 1}, "count them from 0"),
        ({"vertices": QUAD.positions, "faces": [[0, 1, 2], [0, 1, 2, 3]]}, "one length"),
        ({"vertices": QUAD.positions, "faces": [0, 1, 2]}, "faces has the shape"),
        ({"vertices": QUAD.positions, "faces": 3}, "faces has the shape"),
        ({"vertices": QUAD.positions, "faces": QUAD.triangles * 1.0}, "whole numbers"),
        ({"vertices": QUAD.positions, "uvs": np.zeros((3, 2))}, "give 4 x 2"),
        ({"vertices": QUAD.positions, "colors": np.full((4, 3), 200.0)}, "floats from 0 to 1"),
    ],
)
def test_bad_input(renderer, arguments, words):
    with pytest.raises(hl.InputError, match=words):
        renderer.render(**arguments)
    assert renderer.render(BOX, size=4).shape == (4, 4, 4)


def test_errors_and_warnings_have_the_programs_words(headlight, renderer, caplog):
    headlight.write("bad.obj", "v 0 0 0\nf 1 2 3\n")
    with pytest.raises(hl.InputError) as raised:
        renderer.render("bad.obj")
    assert str(raised.value) == headlight.refuse("render", "bad.obj").strip()
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    headlight.write("lost.obj", "mtllib lost.mtl\nusemtl m\n" + cube().obj())
    with pytest.warns(hl.InputWarning) as warned, caplog.at_level(logging.INFO):
        hl.render("lost.obj", size=4, quality=50)
    said = headlight.json("render", "lost.obj", "--size", 4, "--quality", 50)
    assert [str(each.message) for each in warned] == said["warnings"] and warned[0].filename == __file__
    assert caplog.messages == said["notes"] != []
    with pytest.raises(hl.InputError, match="--strict"):
        renderer.render("lost.obj", strict=True)
    with pytest.raises(hl.MachineError, match="cannot write"):
        renderer.render("box.obj", size=4, output="box.obj/a.png")


def test_compare(headlight, renderer):
    picture = renderer.render("box.obj", size=32, output="box.png")
    assert (
        hl.compare(picture, "box.png")
        and renderer.compare(Image.open("box.png"), picture).max_difference == 0
    )
    changed = picture.copy()
    changed[:4, :5, 0] += 50
    verdict = renderer.compare(changed, picture, exact=True, diff="diff.png")
    assert not verdict and (verdict.different_pixels, verdict.max_difference) == (20, 50)
    assert pixels("diff.png").shape == (32, 32, 4) and verdict.details["bounds"]["max"] == [4, 3]
    assert renderer.compare(changed, picture, tolerance=50) and renderer.compare(
        changed, picture, ignore=(0, 0, 5, 4)
    )
    assert not renderer.compare(picture[1:], picture)
    with pytest.raises(hl.InputError, match="same dtype"):
        renderer.compare(picture, picture / 255)
    depth = renderer.render("box.obj", size=32, passes=["depth"])["depth"]
    assert not renderer.compare(depth + 0.1, depth) and renderer.compare(depth + 0.1, depth, tolerance=0.2)
    assert not renderer.compare(np.stack([picture, picture]), np.stack([picture, changed]))


def test_a_picture_shows_itself_and_is_an_array_otherwise(headlight, renderer):
    picture = renderer.render("box.obj", size=(12, 8), background="transparent")
    for part in (picture, picture[::-1, :5, :3], picture[..., 3]):
        assert np.array_equal(Image.open(io.BytesIO(part._repr_png_())), part)
    assert picture.ravel()._repr_png_() is None and picture.astype(float)._repr_png_() is None
    assert (
        type(picture / 2) is np.ndarray
        and type(picture.max()) is np.uint8
        and type(picture.mean()) is np.float64
    )
    frames = renderer.orbit("box.obj", size=8, frames=3, fps=5)
    frames.save("turn.png")
    stored, milliseconds, _ = decode_with_pillow("turn.png")
    assert np.array_equal(stored, frames) and milliseconds == [200] * 3
    with pytest.raises(hl.InputError, match="output="):
        picture.save("a.jpg")
