"""A model of small markers, and where a camera must show them."""

import json

import numpy as np

from cameras import Pinhole, looking
from meshes import Mesh, cube
from program import pixels

CAMERA = Pinhole()
OTHER = Pinhole(looking([-3, -1, 2.5], up=[0, 0.3, 1]), 90, 120, 110, 125, 47.5, 58)
POINTS = np.array([[0, 0, 0], [1.1, 0.6, 0.2], [-1, 0.7, -0.3], [-0.8, -0.7, 0.4], [0.9, -0.6, -0.5]])
CLEAR = ["--background", "transparent", "--shading", "unlit"]


def markers(points=POINTS):
    """A small cube at each."""
    corners = np.concatenate([cube().positions * 0.05 + point for point in points])
    return Mesh(corners, np.concatenate([cube().triangles + 8 * i for i in range(len(points))]))


def assert_lands(picture, expected):
    """Each marker's centre of coverage."""
    rows, columns = np.indices(picture.shape[:2]) + 0.5
    for x, y in expected:
        weights = picture[..., 3] * (np.hypot(columns - x, rows - y) < 9)
        assert weights.sum() > 500
        found = np.array([(weights * columns).sum(), (weights * rows).sum()]) / weights.sum()
        assert np.hypot(*found - [x, y]) < 0.25, (found, x, y)


def write_colmap(headlight, files, ending):
    folder = "sparse/0"
    for name, content in zip(("cameras", "images"), files, strict=True):
        headlight.write(f"{folder}/{name}.{ending}", content)
    return folder


def views(headlight, cameras, *flags, model="m.obj"):
    if isinstance(cameras, dict):
        cameras = headlight.write("transforms.json", json.dumps(cameras, indent=1))
    result = headlight.json("views", model, "--from-cameras", cameras, "-o", "out", "--strict", *flags)
    return {
        name.removeprefix("out/"): pixels(headlight.folder / name)
        for name in result["outputs"]
        if ".png" in name
    }
