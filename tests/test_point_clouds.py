"""PCD and XYZ, each beside the same points as plain PLY."""

import numpy as np
import pytest

from interchange import pcd
from program import assert_close
from samples import lines, ply

RANDOM = np.random.default_rng(1)
POINTS = RANDOM.integers(-512, 512, (300, 3)) / 256
COLORS = RANDOM.integers(0, 256, (300, 3))
NORMALS = np.round(POINTS / np.linalg.norm(POINTS, axis=1, keepdims=True), 4)


def assert_same_as_ply(headlight, name, content, points=POINTS, colors=COLORS, normals=None):
    columns = dict(zip("xyz", points.T, strict=True))
    if colors is not None:
        columns |= zip(("red", "green", "blue"), colors.astype("u1").T, strict=True)
    if normals is not None:
        columns |= zip(("nx", "ny", "nz"), normals.T, strict=True)
    expected = headlight.render(headlight.write("plain.ply", ply({"vertex": columns})), "--size", 64)
    assert_close(headlight.render(headlight.write(name, content), "--size", 64, "--strict"), expected, 1)


@pytest.mark.parametrize("color_type", ["u4", "f4"])
@pytest.mark.parametrize("encoding", ["ascii", "binary", "binary_compressed"])
def test_pcd(headlight, encoding, color_type):
    """With padding, a double, and the holes of an organised cloud."""
    cloud = np.zeros(
        303, [("x", "f4"), ("_", "u1", 3), ("y", "f8"), ("z", "f4"), ("rgb", color_type), ("ring", "i2")]
    )
    cloud["x"], cloud["y"], cloud["z"] = np.vstack([np.full((3, 3), np.nan), POINTS]).T
    cloud["rgb"][3:] = (COLORS @ [65536, 256, 1]).astype("u4").view(color_type)
    assert_same_as_ply(headlight, "m.pcd", pcd(cloud, encoding))


@pytest.mark.parametrize(
    ("text", "colors", "normals"),
    [
        (lines(POINTS), None, None),
        (
            "300\n" + lines(np.hstack([POINTS, COLORS])).replace(".0 ", " ").replace(".0\n", "\n"),
            COLORS,
            None,
        ),
        (lines(np.hstack([POINTS, COLORS / 255])).replace(" ", ","), COLORS, None),
        (lines(np.hstack([POINTS, NORMALS])).replace(" ", ";").replace(".", ","), None, NORMALS),
        (lines(np.hstack([POINTS, COLORS, NORMALS])), COLORS, NORMALS),
        (lines(np.hstack([POINTS, COLORS[:, :1] - 2000, COLORS])), COLORS, None),
        ("//R G B X Y Z\n" + lines(np.hstack([COLORS, POINTS])), COLORS, None),
    ],
    ids=["plain", "count", "commas", "decimal commas", "both", "intensity", "heading"],
)
def test_xyz(headlight, text, colors, normals):
    assert_same_as_ply(headlight, "m.xyz", text, POINTS, colors, normals)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.xyz", "0 0 0\n1 1 1\n2 2\n", "m.xyz:3: the line has 2 of the 3 numbers"),
        ("m.xyz", "2\nhydrogen\nH 0 0 0\nH 0 0 0.74\n", "a molecule's atoms"),
        ("m.pcd", "FIELDS a b\nPOINTS 0\nDATA ascii\n", "no x, y and z"),
        ("m.pcd", "FIELDS x y z\nPOINTS 900000000\nDATA binary\n", "more than the file holds"),
    ],
)
def test_faults_are_named(headlight, name, content, message):
    assert message in headlight.refuse("info", headlight.write(name, content).name)
