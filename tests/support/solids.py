"""Models whose changes have known sizes, and ways to save one differently without changing it."""

from dataclasses import replace

import numpy as np

from meshes import Mesh, cube
from samples import Gltf


def joined(*meshes):
    firsts = np.cumsum([0, *(len(mesh.positions) for mesh in meshes)])
    return Mesh(
        np.vstack([mesh.positions for mesh in meshes]),
        np.vstack([mesh.triangles + first for mesh, first in zip(meshes, firsts, strict=False)]),
    )


def inside_out(mesh):
    return replace(mesh, triangles=mesh.triangles[:, ::-1])


def block(size, centre=0):
    return Mesh(cube().positions * np.asarray(size) / 2 + centre, cube().triangles)


def lathed(rings):
    """Joins rings of equally many points, each to the next and the last to the first."""
    count = len(rings[0])
    index = np.arange(len(rings) * count).reshape(-1, count)
    a, b, c, d = (np.roll(index, shift, (0, 1)).ravel() for shift in [(0, 0), (0, -1), (-1, -1), (-1, 0)])
    return Mesh(np.vstack(rings), np.vstack([np.stack([a, b, c], 1), np.stack([a, c, d], 1)]))


def plate(hole=0.0, cavity=10.0, segments=64):
    """100 x 100 x 10, with a hole of radius 8 at x = `hole`, and a closed cavity that starts at x = 20."""
    angles = np.arange(segments) * 2 * np.pi / segments
    circle = np.stack([np.cos(angles), np.sin(angles), 0 * angles], 1)
    square, bore = 50 * circle / np.abs(circle).max(1, keepdims=True), 8 * circle + [hole, 0, 0]
    body = lathed([square - [0, 0, 5], square + [0, 0, 5], bore + [0, 0, 5], bore - [0, 0, 5]])
    return joined(body, inside_out(block([cavity, 6, 4], [20 + cavity / 2, 0, 0])))


def torus(around, across, thickness=0.25):
    """It is 2 + 2 * thickness wide, and has 2 * around * across triangles."""
    u = np.arange(around) * 2 * np.pi / around
    radial = np.stack([np.cos(u), np.sin(u), 0 * u], 1)
    angles = np.arange(across) * 2 * np.pi / across
    return lathed([radial * (1 + thickness * np.cos(v)) + [0, 0, thickness * np.sin(v)] for v in angles])


def shuffled(mesh, seed=1):
    random = np.random.default_rng(seed)
    order = random.permutation(len(mesh.positions))
    moved = {
        name: values[order]
        for name, values in vars(mesh).items()
        if name != "triangles" and values is not None
    }
    return Mesh(triangles=np.roll(random.permutation(np.argsort(order)[mesh.triangles]), 1, 1), **moved)


def recut(mesh):
    """Cuts each triangle in three, at a point off its middle."""
    added = len(mesh.positions) + np.arange(len(mesh.triangles))
    grown = {
        name: np.vstack([values, np.einsum("c,tcx->tx", [0.5, 0.3, 0.2], values[mesh.triangles])])
        for name, values in vars(mesh).items()
        if name != "triangles" and values is not None
    }
    corners = mesh.triangles.T
    return Mesh(
        triangles=np.vstack([np.stack([corners[i], corners[i - 2], added], 1) for i in range(3)]), **grown
    )


def crate():
    """A cube whose six faces lie side by side in the texture, in the order -X, +X, -Y, +Y, -Z, +Z."""
    corners = cube().positions[cube().triangles.ravel()]
    faces = np.arange(36) // 6
    flat = (
        np.array([np.delete(corner, face // 2) for corner, face in zip(corners, faces, strict=True)]) * 0.4
        + 0.5
    )
    return Mesh(
        corners, np.arange(36).reshape(-1, 3), uvs=np.stack([(flat[:, 0] + faces) / 6, flat[:, 1]], 1)
    )


def turn(degrees):
    """A quaternion about Z."""
    return [0, 0, np.sin(np.radians(degrees) / 2), np.cos(np.radians(degrees) / 2)]


def robot(wave=40.0, seconds=1.0, nods=True, clips=("Wave", "Blink"), weights=(0, 1), blink=1.0):
    """A skinned arm, a head that morphs, and a clip for each."""
    gltf = Gltf()
    arm = block([4, 1, 1], [2, 0, 0])
    share = np.where(arm.positions[:, 0] > 2, weights[1], weights[0])
    skinned = gltf.primitive(
        arm,
        JOINTS_0=gltf.accessor([[0, 1, 0, 0]] * 8, "uint8"),
        WEIGHTS_0=gltf.accessor(np.stack([1 - share, share, 0 * share, 0 * share], 1)),
    )
    head = gltf.primitive(block([1, 1, 1]))
    head["targets"] = [{"POSITION": gltf.accessor(block([1, 1, 1]).positions * [0, -0.5, 0])}]
    gltf.node(skinned, skin=0, name="Arm").node(head, name="Head", translation=[0, 2, 0], weights=[0])
    gltf.json["nodes"] += [{"name": "Shoulder", "children": [3]}, {"name": "Elbow", "translation": [2, 0, 0]}]
    bind = np.eye(4)
    bind[3, 0] = -2
    gltf.add("skins", {"joints": [2, 3], "inverseBindMatrices": gltf.accessor([np.eye(4), bind])})
    times = np.array([0, 0.5, 1]) * seconds
    for clip in clips:
        if clip == "Blink":
            gltf.channel((1, "weights"), [0, 0.1, 0.2], [0, blink, 0], clip=clip)
            continue
        gltf.channel((3, "rotation"), times, [turn(0), turn(wave), turn(0)], clip=clip)
        if nods:
            gltf.channel((1, "rotation"), times, [turn(0), turn(10), turn(0)], clip=clip)
    return gltf
