"""Faults in a glTF's clips, skins and nodes are named with their place."""

import json

import numpy as np
import pytest

from poses import WEDGE
from samples import plain_gltf, posed_gltf, put, saved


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
