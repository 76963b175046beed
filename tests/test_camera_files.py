"""Files of cameras: the names of their pictures, and what is said of bad or misread ones."""

import json
import struct
from dataclasses import replace

import numpy as np
import pytest

from cameras import TURN_OVER, colmap_binary, colmap_text, looking
from markers import CAMERA, CLEAR, OTHER, POINTS, assert_lands, markers, views, write_colmap
from program import pixels


@pytest.fixture(autouse=True)
def model(headlight):
    headlight.write("m.obj", markers().obj())


@pytest.mark.parametrize(
    ("images", "names"),
    [
        (["images/left/1.jpg", "images/right/1.jpg"], ["left/1.png", "right/1.png"]),
        (["../../up.jpg", "/etc/root.png", "C:\\shots\\w.JPEG"], ["up.png", "root.png", "w.png"]),
        (["../../a/x.jpg", "../x.jpg"], ["a/x.png", "x.png"]),
        (["r_0.5", "{frame}.png"], ["r_0.5.png", "{frame}.png"]),
    ],
)
def test_names_stay_apart_and_inside_the_folder(headlight, images, names):
    assert list(views(headlight, {"frames": [CAMERA.frame(image) for image in images]})) == names
    assert headlight.names() == ["m.obj", "out", "transforms.json"]


def test_nothing_is_lost(headlight):
    def refusal(*images, flags=()):
        headlight.write("t.json", {"frames": [CAMERA.frame(image) for image in images]})
        return headlight.refuse("views", "m.obj", "--from-cameras", "t.json", *flags)

    assert "'a.jpg' and 'a.png' would both be drawn as 'a.png'" in refusal("a.jpg", "a.png")
    assert "would both write" in refusal("a.jpg", "a.normal.jpg", flags=["--pass", "color,normal"])
    assert "cannot name a picture" in refusal("images/..")
    photo = headlight.write("images/a.png", b"a photograph")
    assert "one of the inputs" in refusal("images/a.png", flags=["-o", "images"])
    assert "one of the inputs" in refusal("b.png", flags=["--cameras", "t.json"])
    write_colmap(headlight, colmap_text({"a.png": CAMERA}), "txt")
    assert "one of the inputs" in headlight.refuse(
        "views", "m.obj", "--from-cameras", "sparse/0", "-o", "images"
    )
    assert photo.read_bytes() == b"a photograph" and "m" not in headlight.names()


def test_other_outputs_and_idle_flags(headlight):
    headlight.write("t.json", {"frames": [CAMERA.frame("a"), CAMERA.frame("b")]})
    command = ["views", "m.obj", "--from-cameras", "t.json"]
    assert headlight.json(*command, "-o", "x/{frame}.jpg")["outputs"] == ["x/a.jpg", "x/b.jpg"]
    said = headlight.run(*command, "-o", "a.gif", "--size", 9, "--fov", 9, "--frames", 9).stderr
    assert all(f"{flag} has no effect" in said for flag in ("--size", "--fov", "--frames"))
    headlight.write("t.json", {"frames": [CAMERA.frame("a"), OTHER.frame("b")]})
    assert "differ in size" in headlight.refuse(*command, "-o", "a.gif")


def test_a_batch_is_redrawn_when_its_cameras_change(headlight):
    headlight.write("t.json", {"frames": [CAMERA.frame("a")]})
    command = ["batch", "m.obj", "--from-cameras", "t.json", "--resume", "--confine", "."]
    assert [headlight.json(*command)["skipped"] for _ in range(2)] == [0, 1]
    headlight.write("t.json", {"frames": [OTHER.frame("a")]})
    assert headlight.json(*command)["ok"] == 1 and pixels(headlight.folder / "renders/m/a.png").shape[:2] == (
        120,
        90,
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"transform_matrix": (CAMERA.to_world @ np.diag([2, 2, 2, 1])).tolist()},
            "not rigid: its X axis is 2 long",
        ),
        ({"transform_matrix": (CAMERA.to_world @ np.diag([1, -1, 1, 1])).tolist()}, "not rigid: it mirrors"),
        ({"transform_matrix": CAMERA.to_world.T.tolist()}, "not rigid: its last row"),
        (
            {"transform_matrix": [[1, 0.6, 0, 0], [0, 0.8, 0, 0], [0, 0, 1, 0]]},
            "not rigid: its axes are not at right",
        ),
        ({"transform_matrix": [[1, 0, 0]] * 3}, "a row of 4 numbers"),
        ({"transform_matrix": [[float("nan")] * 4] * 4}, "NaN"),
        ({"transform_matrix": None}, "no 'transform_matrix'"),
        ({"camera_model": "OPENCV_FISHEYE"}, "'OPENCV_FISHEYE' is not supported"),
        ({"fl_x": None, "fl_y": None}, "no focal length"),
        ({"fl_x": -3}, "above 0"),
        ({"w": 10**6}, "limit of 32768"),
    ],
)
def test_a_bad_frame_is_refused_with_its_line(headlight, change, message):
    headlight.write(
        "t.json",
        f'{{"frames": [\n{json.dumps(CAMERA.frame("a"))},\n{json.dumps(CAMERA.frame("b") | change)}]}}',
    )
    said = headlight.refuse("views", "m.obj", "--from-cameras", "t.json")
    assert "t.json:3:" in said and message in said and "m" not in headlight.names()


def test_a_rounded_matrix_is_taken(headlight):
    frame = CAMERA.frame("a") | {"transform_matrix": CAMERA.to_world.round(3).tolist()}
    assert_lands(
        views(headlight, {"frames": [frame]}, *CLEAR, "--samples", 16)["a.png"], CAMERA.project(POINTS)
    )


CAMERAS, IMAGES = colmap_binary({"a.jpg": CAMERA, "b.jpg": OTHER})
CAMERA_LINES, IMAGE_LINES = colmap_text({"a.jpg": CAMERA, "b.jpg": OTHER})


@pytest.mark.parametrize(
    ("ending", "files", "message"),
    [
        ("bin", (CAMERAS[:-4], IMAGES), "cameras.bin, byte 112: the file ends within a record"),
        ("bin", (CAMERAS, IMAGES[:-4]), "images.bin, byte 180: it counts 1 points"),
        (
            "bin",
            (CAMERAS, struct.pack("<Q", 2**60) + IMAGES[8:]),
            "images.bin, byte 0: it counts 1152921504606846976",
        ),
        (
            "bin",
            (struct.pack("<Q", 1) + CAMERAS[8:64], IMAGES),
            "images.bin, byte 110: image 'b.jpg' has camera id 2",
        ),
        (
            "bin",
            (CAMERAS, IMAGES[:12] + bytes(32) + IMAGES[44:]),
            "images.bin, byte 8: the pose of image 'a.jpg'",
        ),
        (
            "txt",
            (CAMERA_LINES.replace(b"2 PIN", b"3 PIN"), IMAGE_LINES),
            "images.txt:4: image 'b.jpg' has camera id 2",
        ),
        (
            "txt",
            (CAMERA_LINES.replace(b" 58\n", b"\n"), IMAGE_LINES),
            "cameras.txt:3: a PINHOLE camera has 4 parameters",
        ),
        ("txt", (CAMERA_LINES, b"# none\n"), "images.txt: it has no images"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_colmap_model_is_refused_with_its_place(headlight, ending, files, message):
    assert message in headlight.refuse(
        "views", "m.obj", "--from-cameras", write_colmap(headlight, files, ending)
    )


def test_colmap_text_as_people_write_it(headlight):
    expected = views(headlight, write_colmap(headlight, (CAMERA_LINES, IMAGE_LINES), "txt"))
    bare = b"".join(line for line in IMAGE_LINES.splitlines(True) if b".jpg" in line)
    for images in (bare, IMAGE_LINES.replace(b"\n", b"\r\n"), IMAGE_LINES.decode().encode("utf-16")):
        found = views(headlight, write_colmap(headlight, (CAMERA_LINES, images), "txt") + "/images.txt")
        assert found.keys() == expected.keys() and all(
            (found[name] == expected[name]).all() for name in found
        )


RING = [looking([9 + 4 * np.sin(turn), 11, 7 + 4 * np.cos(turn)], [9, 10, 7]) for turn in range(5)]
STAND_UP = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])


@pytest.mark.parametrize("passes", ["color", "depth"])
@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda m: m @ TURN_OVER, "would see the model in the opencv convention"),
        (np.linalg.inv, "would see the model as world-to-camera; invert"),
        (
            lambda m: np.linalg.inv(m @ TURN_OVER),
            "would see the model as world-to-camera in the opencv convention",
        ),
        (lambda m: STAND_UP @ m, "give --up z"),
    ],
    ids=["axes", "inverse", "both", "up"],
)
def test_cameras_that_see_nothing_are_told_what_would(headlight, mistake, advice, passes):
    headlight.write("m.obj", markers(POINTS + [9, 10, 7]).obj())
    headlight.write(
        "t.json", {"frames": [replace(CAMERA, to_world=mistake(m)).frame(str(i)) for i, m in enumerate(RING)]}
    )
    assert (
        advice
        in headlight.run("views", "m.obj", "--from-cameras", "t.json", "--pass", passes, status=4).stderr
    )


def test_so_is_a_scene_s_camera(headlight):
    headlight.write(
        "s.json", {"camera": CAMERA.keys() | {"convention": "opencv"}, "objects": [{"model": "m.obj"}]}
    )
    assert "set 'convention: opengl'" in headlight.refuse("render", "s.json", "--strict")
    assert "both 'matrix' and 'position'" in headlight.refuse(
        "render", "s.json", "--set", "camera.position=1,2,3"
    )
