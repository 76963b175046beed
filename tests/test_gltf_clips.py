"""glTF's animations. The expected poses are worked out from its specification."""

import numpy as np
import pytest

from meshes import Mesh, dome
from poses import CAMERA, WEDGE, assert_posed, quaternion, turned
from program import assert_close, pixels
from samples import Gltf, plain_gltf, saved
from textures import image_file

POINTS = WEDGE.positions
MOVES = np.array([[0, 0, 0], [2, 1, -2], [-2, 0, 1]])


def hermite(start, leaving, end, arriving, span, t):
    return (
        (2 * t**3 - 3 * t**2 + 1) * start
        + span * (t**3 - 2 * t**2 + t) * leaving
        + (-2 * t**3 + 3 * t**2) * end
        + span * (t**3 - t**2) * arriving
    )


@pytest.mark.parametrize(
    ("interpolation", "time", "offset"),
    [
        ("STEP", 0.6, MOVES[0]),
        ("STEP", 0.7, MOVES[1]),
        ("LINEAR", 0.1, MOVES[0]),
        ("LINEAR", 0.45, MOVES[1] / 2),
        ("LINEAR", 1.675, MOVES[1] / 4 + MOVES[2] * 3 / 4),
        ("LINEAR", 4.45, MOVES[1] / 2),
        ("LINEAR", -1.55, MOVES[1] / 2),
    ],
)
def test_translation_holds_steps_mixes_and_loops(headlight, interpolation, time, offset):
    gltf = plain_gltf(WEDGE).channel((0, "translation"), [0.2, 0.7, 2], MOVES, interpolation)
    assert_posed(headlight, saved(headlight, gltf), time, POINTS + offset)


def test_a_spline_of_scale(headlight):
    keys = np.array([[[9, 9, 9], [1, 1, 1], [2, 0, -1]], [[0, -1, 1], [2, 1, 3], [9, 9, 9]]])
    gltf = plain_gltf(WEDGE).channel((0, "scale"), [1, 3], keys, "CUBICSPLINE")
    scale = hermite(keys[0, 1], keys[0, 2], keys[1, 1], keys[1, 0], 2, 0.25)
    assert_posed(headlight, saved(headlight, gltf), 1.5, POINTS * scale)


@pytest.mark.parametrize("sign", [1, -1])
def test_rotation_goes_evenly_and_the_short_way(headlight, sign):
    gltf = plain_gltf(WEDGE).channel(
        (0, "rotation"), [0, 4], [[0, 0, 0, 1], sign * quaternion([1, 2, 3], 160)]
    )
    assert_posed(headlight, saved(headlight, gltf), 1, POINTS @ turned([1, 2, 3], 40).T)


def test_a_spline_of_rotation_is_normalised(headlight):
    start, end, leaving, zero = (
        quaternion([0, 1, 0], 0),
        quaternion([0, 1, 0], 170),
        np.array([1, 0, 0, 0]),
        np.zeros(4),
    )
    gltf = plain_gltf(WEDGE).channel(
        (0, "rotation"), [0, 2], [[zero, start, leaving], [zero, end, zero]], "CUBICSPLINE"
    )
    q = hermite(start, leaving, end, zero, 2, 0.4)
    turn = turned(q[:3], 2 * np.degrees(np.arctan2(np.linalg.norm(q[:3]), q[3])))
    assert_posed(headlight, saved(headlight, gltf), 0.8, POINTS @ turn.T)


def test_a_node_with_a_matrix_keeps_what_the_clip_leaves(headlight):
    matrix = np.eye(4)
    matrix[:3, :3] = turned([0, 1, 1], 70) * [1, 2, 1.5]
    gltf = plain_gltf(WEDGE).channel((0, "translation"), [0, 2], MOVES[:2])
    gltf.json["nodes"][0]["matrix"] = matrix.T.ravel().tolist()
    assert_posed(headlight, saved(headlight, gltf), 1, POINTS @ matrix[:3, :3].T + MOVES[1] / 2)


@pytest.mark.parametrize("interpolation", ["STEP", "LINEAR", "CUBICSPLINE"])
def test_morph_weights(headlight, interpolation):
    offsets = np.random.default_rng(1).uniform(-0.4, 0.4, (2, 4, 3))
    gltf = Gltf()
    gltf.node(gltf.primitive(WEDGE) | {"targets": [{"POSITION": gltf.accessor(each)} for each in offsets]})
    start, end, slope = np.array([[0.2, 1], [1, -0.5], [1, 2]])
    keys, weights = {
        "STEP": ([start, end], start),
        "LINEAR": ([start, end], 0.75 * start + 0.25 * end),
        "CUBICSPLINE": (
            [[slope, start, slope], [-slope, end, slope]],
            hermite(start, slope, end, -slope, 2, 0.25),
        ),
    }[interpolation]
    gltf.channel((0, "weights"), [0, 2], keys, interpolation)
    assert_posed(headlight, saved(headlight, gltf), 0.5, POINTS + np.tensordot(weights, offsets, 1))


def test_a_skin_with_three_sets_of_joints(headlight):
    """Twelve joints form a chain, which each of them bends."""
    random = np.random.default_rng(2)
    weights, axes = random.dirichlet(np.ones(12), 4), random.normal(size=(12, 3))
    gltf = Gltf()
    sets = {}
    for i in range(3):
        sets[f"JOINTS_{i}"] = gltf.accessor([range(4 * i, 4 * i + 4)] * 4, "uint8")
        sets[f"WEIGHTS_{i}"] = gltf.accessor(weights[:, 4 * i : 4 * i + 4])
    gltf.node(gltf.primitive(WEDGE, **sets), skin=0, translation=[50, 0, 0])
    binds, expected, place, turn = [], np.zeros((4, 3)), np.zeros(3), np.eye(3)
    for i in range(12):
        gltf.add("nodes", {"translation": [0.2, 0, 0], "children": [i + 2] if i < 11 else []})
        gltf.channel((i + 1, "rotation"), [0, 2], [[0, 0, 0, 1], quaternion(axes[i], 40)])
        binds.append(np.eye(4))
        binds[i][3, 0] = -0.2 * (i + 1)
        place, turn = place + turn @ [0.2, 0, 0], turn @ turned(axes[i], 20)
        expected += weights[:, [i]] * ((POINTS + binds[i][3, :3]) @ turn.T + place)
    gltf.add("skins", {"joints": list(range(1, 13)), "inverseBindMatrices": gltf.accessor(binds)})
    assert_posed(headlight, saved(headlight, gltf), 1, expected)


def test_the_picture_is_that_of_the_baked_mesh_with_every_effect_and_pass(headlight):
    """A normal map shows that normals and tangents are morphed and skinned too."""
    mesh, turn = dome(), turned([1, 1, 0], 35)
    count = len(mesh.positions)
    lift, tilt, twist = (
        mesh.positions * [0, 0, 1],
        np.tile([0.4, 0, 0], (count, 1)),
        np.tile([0, 0.8, 0], (count, 1)),
    )
    tangents = np.tile([1.0, 0, 0], (count, 1))

    def model(shape, directions, **attributes):
        gltf = Gltf()
        material = {"normalTexture": gltf.texture(image_file([[[200, 110, 220]]])), "doubleSided": True}
        directions = gltf.accessor(
            np.c_[directions / np.linalg.norm(directions, axis=1, keepdims=True), np.ones(count)]
        )
        more = {name: gltf.accessor(*values) for name, values in attributes.items()}
        return gltf.node(gltf.primitive(shape, material, TANGENT=directions, **more))

    moving = model(
        mesh, tangents, JOINTS_0=(np.zeros((count, 4)), "uint8"), WEIGHTS_0=([[1, 0, 0, 0]] * count,)
    )
    target = {"POSITION": lift, "NORMAL": tilt, "TANGENT": twist}
    moving.json["meshes"][0]["primitives"][0]["targets"] = [
        {name: moving.accessor(v) for name, v in target.items()}
    ]
    moving.json["nodes"][0]["skin"] = moving.add("skins", {"joints": [moving.add("nodes", {})]})
    moving.channel((0, "weights"), [0, 2], [0, 1]).channel(
        (1, "rotation"), [0, 2], [[0, 0, 0, 1], quaternion([1, 1, 0], 70)]
    )
    posed = Mesh(
        (mesh.positions + lift / 2) @ turn.T,
        mesh.triangles,
        normals=(mesh.normals + tilt / 2) @ turn.T,
        uvs=mesh.uvs,
    )
    baked = model(posed, (tangents + twist / 2) @ turn.T)

    headlight.write("stage.json", {"objects": [{"shape": "plane", "position": [0, -2, 0], "scale": 8}]})
    flags = [
        *CAMERA,
        "--zoom",
        2,
        "--scene",
        "stage.json",
        "--shadows",
        "--ground",
        "--occlusion",
        "--outline",
        1,
        "--pass",
        "color,depth",
    ]
    headlight.run(
        "animate", saved(headlight, moving), "--animation", "move", "--frames", 2, "-o", "f", *flags
    )
    expected = headlight.render(saved(headlight, baked, "baked.glb"), *flags)
    assert_close(pixels(headlight.folder / "f/0001.png"), expected)
    assert np.abs(pixels(headlight.folder / "f/0000.png") - expected).max() > 50
    assert_close(
        *(np.load(headlight.folder / name) for name in ("f/0001.depth.npy", "picture.depth.npy")), 1e-3
    )
