"""Holds a model that plays a clip to a mesh that was posed by hand."""

import numpy as np

from meshes import Mesh
from program import assert_close

CAMERA = ["--set", "camera={position: [5, 6, 14], target: [0, 0, 0], fov: 40}", "--size", 96, "--samples", 1]
PASSES = ["--pass", "color,depth", "--background", "transparent"]
# It has no symmetry, so that any wrong turn shows.
WEDGE = Mesh(
    np.array([[0.0, 0, 0], [2, 0, 0], [0, 1.5, 0], [0.3, 0.2, 1]]),
    np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]),
)


def turned(axis, degrees):
    """Rodrigues's formula."""
    x, y, z = np.array(axis) / np.linalg.norm(axis)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + np.sin(np.radians(degrees)) * cross + (1 - np.cos(np.radians(degrees))) * cross @ cross


def quaternion(axis, degrees):
    half = np.radians(degrees) / 2
    return np.array([*np.array(axis) / np.linalg.norm(axis) * np.sin(half), np.cos(half)])


def depth_of(headlight, *arguments):
    is_covered = headlight.render(*arguments, *PASSES)[..., 3] > 0
    return np.where(is_covered, np.load(headlight.folder / "picture.depth.npy"), 0)


def assert_posed(headlight, model, time, positions, clip=0):
    """The model is WEDGE with a clip."""
    baked = headlight.write("baked.obj", Mesh(np.asarray(positions), WEDGE.triangles).obj())
    expected = depth_of(headlight, baked, *CAMERA)
    actual = depth_of(headlight, model, *CAMERA, "--animation", clip, "--time", time, "--strict")
    both = (expected > 0) & (actual > 0)
    assert both.sum() > 30 and ((expected > 0) != (actual > 0)).sum() <= 1
    assert_close(actual[both], expected[both], 2e-3)
