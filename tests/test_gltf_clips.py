"""glTF's animations. The expected poses are worked out from its specification."""

import io
import json

import numpy as np
import pytest
from PIL import Image

from meshes import QUAD, Mesh, dome
from poses import CAMERA, WEDGE, assert_posed, turned
from program import assert_close, filled, pixels
from samples import CUBE, Gltf, plain_gltf, posed_gltf

POINTS = WEDGE.positions
MOVES = np.array([[0, 0, 0], [2, 1, -2], [-2, 0, 1]])


def quaternion(axis, degrees):
    half = np.radians(degrees) / 2
    return np.array([*np.array(axis) / np.linalg.norm(axis) * np.sin(half), np.cos(half)])


def saved(headlight, gltf, name="m.glb"):
    return headlight.write(name, gltf.glb())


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


def png_of(values):
    file = io.BytesIO()
    Image.fromarray(np.uint8(values)).save(file, "PNG")
    return file.getvalue()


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
        material = {"normalTexture": gltf.texture(png_of([[[200, 110, 220]]])), "doubleSided": True}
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


def put(document, pointer, value):
    *steps, last = pointer.split("/")[1:]
    for step in steps:
        document = document[int(step)] if isinstance(document, list) else document.setdefault(step, {})
    document[int(last) if isinstance(document, list) else last] = value


def showroom():
    """A textured square under a spot light, with two cameras."""
    gltf = Gltf()
    texture = gltf.texture(png_of(np.random.default_rng(3).integers(0, 256, (4, 4, 3))))
    material = {
        "pbrMetallicRoughness": {"baseColorTexture": texture, "metallicFactor": 0},
        "alphaMode": "BLEND",
    }
    primitive = gltf.primitive(QUAD, material)
    gltf.node(
        primitive | {"targets": [{"POSITION": gltf.accessor(QUAD.positions * each)} for each in (0.1, -0.5)]},
        weights=[0, 0],
    )
    gltf.json["extensions"] = {
        "KHR_lights_punctual": {"lights": [{"type": "spot", "intensity": 8, "spot": {}}]}
    }
    gltf.add("nodes", {"translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}})
    for camera in (
        {"type": "perspective", "perspective": {"yfov": 0.6}},
        {"type": "orthographic", "orthographic": {"ymag": 2, "xmag": 2}},
    ):
        gltf.add("nodes", {"translation": [0, 0, 5], "camera": gltf.add("cameras", camera)})
    gltf.json["extensionsUsed"] = gltf.json["extensionsRequired"] = [
        "KHR_animation_pointer",
        "KHR_node_visibility",
    ]
    return gltf


PBR = "/materials/0/pbrMetallicRoughness"
TRANSFORM = f"{PBR}/baseColorTexture/extensions/KHR_texture_transform"
LIGHT = "/extensions/KHR_lights_punctual/lights/0"


@pytest.mark.parametrize(
    ("pointer", "start", "end"),
    [
        (f"{PBR}/baseColorFactor", [1, 1, 1, 1], [0, 0.5, 1, 0.2]),
        (f"{PBR}/metallicFactor", 0, 1),
        (f"{PBR}/roughnessFactor", 0.8, 0),
        ("/materials/0/emissiveFactor", [0, 0, 0], [1, 0, 0.5]),
        (f"{TRANSFORM}/offset", [0, 0], [0.5, 0.25]),
        (f"{TRANSFORM}/scale", [1, 1], [3, 2]),
        (f"{TRANSFORM}/rotation", 0, 1),
        (f"{LIGHT}/color", [1, 1, 1], [0, 0, 1]),
        (f"{LIGHT}/intensity", 0, 20),
        (f"{LIGHT}/spot/outerConeAngle", 0.5, 0.1),
        ("/cameras/0/perspective/yfov", 0.6, 1.2),
        ("/cameras/1/orthographic/ymag", 1, 3),
        ("/nodes/0/weights/1", 0, 1),
        ("/nodes/1/translation", [0, 0, 2], [2, 1, 1]),
        ("/nodes/2/translation", [0, 0, 5], [1, 1, 7]),
        ("/nodes/2/rotation", quaternion([0.2, 0.2, 1], -30), quaternion([0.2, 0.2, 1], 30)),
    ],
)
def test_a_pointer_gives_the_picture_of_the_file_with_that_value(headlight, pointer, start, end):
    flags = ["--size", 48, "--camera", int("/cameras/1" in pointer), "--strict"]
    moving = saved(headlight, showroom().channel(pointer, [0, 2], [start, end]))
    headlight.run("animate", moving, "--animation", 0, "--frames", 2, "-o", "f", *flags)
    baked = showroom()
    put(baked.json, pointer, ((np.array(start) + end) / 2).tolist())
    expected = headlight.render(saved(headlight, baked, "baked.glb"), *flags)
    assert_close(pixels(headlight.folder / "f/0001.png"), expected)
    assert np.abs(pixels(headlight.folder / "f/0000.png") - expected).max() > 10


def test_visibility_hides_meshes_and_lights_below_a_node(headlight):
    def picture(gltf, *flags):
        return headlight.render(
            saved(headlight, gltf), "--size", 32, "--camera", 0, "--background", "transparent", *flags
        )

    for child in (0, 1):
        gltf = showroom()
        parent = gltf.add(
            "nodes", {"children": [child], "extensions": {"KHR_node_visibility": {"visible": False}}}
        )
        gltf.channel(f"/nodes/{parent}/extensions/KHR_node_visibility/visible", [0, 1, 2], [0, 1, 1], "STEP")
        unlit = showroom()
        put(unlit.json, f"{LIGHT}/intensity", 0)
        hidden = picture(unlit) * child
        assert_close(picture(gltf), hidden, 0)
        assert_close(picture(gltf, "--animation", 0, "--time", 0.9), hidden, 1)
        assert_close(picture(gltf, "--animation", 0, "--time", 1), picture(showroom()), 1)


def test_a_flag_wins_over_an_animated_camera(headlight):
    moving = saved(headlight, showroom().channel("/cameras/0/perspective/yfov", [0, 2], [0.6, 1.2]))
    flags = ["--size", 32, "--camera", 0, "--fov", 50]
    assert_close(
        headlight.render(moving, *flags, "--animation", 0, "--time", 1), headlight.render(moving, *flags), 1
    )


def test_a_moving_camera_that_is_not_picked_gets_a_note(headlight):
    model = saved(headlight, showroom().channel((2, "translation"), [0, 1], [[0, 0, 5], [1, 0, 5]]))
    animate = ["animate", model, "--animation", 0, "--frames", 2, "--size", 8]
    assert "the clip moves its camera '0'" in headlight.run(*animate).stderr
    assert headlight.json(*animate, "--camera", 0)["notes"] == []


def test_a_pointer_to_what_is_not_drawn_is_a_warning(headlight):
    model = saved(headlight, showroom().channel("/materials/0/extensions/EXT_x/glow", [0, 1], [0, 1]))
    assert "also changes '/materials/0/extensions/EXT_x/glow'" in headlight.refuse(
        "info", model, "--animation", 0, "--strict"
    )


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


@pytest.mark.parametrize(
    ("target", "times", "values", "message"),
    [
        (
            (0, "scale"),
            [0, 2, 1],
            np.ones((3, 3)),
            "animations[0].samplers[0]: its keys are out of order: key 2",
        ),
        ((0, "scale"), [0, 1, 2], np.ones((2, 3)), "animations[0].samplers[0]: its counts disagree"),
        ((0, "rotation"), [0, 1], np.ones((2, 3)), "animations[0].samplers[0]: its counts disagree"),
        ((0, "scale"), [0, 1], [[1, 1, 1], [1, np.nan, 1]], "animations[0].samplers[0]: a key is infinite"),
        (
            (7, "scale"),
            [0, 1],
            np.ones((2, 3)),
            "animations[0].channels[0]: its target '/nodes/7' is out of range",
        ),
        ("/nodes/0/weights/3", [0, 1], [0, 1], "animations[0].channels[0]: 'weights/3' names no weight"),
        ((0, "scale"), [0, 1], [[1, 1, 1], [3e38, 1, 1]], "out of the range of numbers"),
    ],
)
def test_a_damaged_clip_is_refused_only_when_it_is_played(headlight, target, times, values, message):
    model = saved(headlight, plain_gltf(WEDGE).channel(target, times, values))
    assert message in headlight.refuse("render", model, "--animation", 0)
    headlight.run("info", model, "--strict")


def test_joints_out_of_range_and_cycles(headlight):
    def refusal(pointer, value):
        gltf = posed_gltf()
        put(gltf.json, pointer, value(gltf))
        return headlight.refuse("animate", saved(headlight, gltf), "--animation", 0)

    assert "skins[0].joints[0]: index 9 is out of range" in refusal("/skins/0/joints", lambda _: [9])
    joints = "/meshes/0/primitives/0/attributes/JOINTS_0"
    assert "meshes[0]: joint 1 is out of range" in refusal(
        joints, lambda gltf: gltf.accessor(np.ones((8, 4)), "uint8")
    )
    assert "node 2 is its own ancestor" in refusal("/nodes/2/children", lambda _: [1])
    assert "node 0 or one above it is its own ancestor" in refusal("/nodes/2/children", lambda _: [0, 1])


def test_any_value_in_a_clip_may_be_wrong(headlight):
    def places(value, path):
        entries = (
            enumerate(value) if isinstance(value, list) else value.items() if isinstance(value, dict) else []
        )
        return [path, *(each for key, entry in entries for each in places(entry, f"{path}/{key}"))]

    random = np.random.default_rng(4)
    odd = [
        None,
        -1,
        0,
        1,
        3,
        99,
        0.5,
        "",
        "weights",
        "/nodes/0/weights",
        "/nodes/0/weightsx",
        "/materials/0/",
        "/cameras/0/~",
        [],
        {},
    ]
    for place in places(posed_gltf().json["animations"], "/animations") * 2:
        gltf = posed_gltf()
        put(gltf.json, place, odd[random.integers(len(odd))])
        result = headlight.run("info", saved(headlight, gltf), "--animation", 0, status=None)
        assert result.returncode == 0 or (result.returncode == 2 and "m.glb" in result.stderr), json.dumps(
            gltf.json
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
