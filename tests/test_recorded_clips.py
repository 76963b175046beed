"""What a suite catches, and what it lets pass, among changes of a model's clips."""

import json
from dataclasses import replace

import numpy as np
import pytest

from records import message_after, start
from samples import Gltf, plain_gltf
from solids import block, recut, robot, shuffled, torus, turn


@pytest.mark.parametrize(
    ("changed", "sentence"),
    [
        (robot(wave=41), "the clip 'Wave' moves 'Elbow' in another way"),
        (robot(seconds=1.25), "the clip 'Wave' lasts 1.25 s, not 1 s"),
        (robot(nods=False), "the clip 'Wave' no longer moves 'Head'"),
        (robot(blink=0.9), "the clip 'Blink' moves morph target 0 of 'Head' in another way"),
        (robot(clips=["Wave"]), "the clip 'Blink' is gone, and lasted 0.2 s"),
        (robot(clips=["Wave", "Blink", "Hi"]), "the clip 'Hi' is new"),
        (robot(weights=(0, 0.5)), "the skin weights of 'Arm' have changed"),
    ],
    ids=["changed", "slowed", "lost a channel", "morph", "deleted", "added", "weights"],
)
def test_a_change_of_a_clip_fails(headlight, changed, sentence):
    start(headlight, {"r.glb": robot().glb()})
    message_after(
        headlight, {"r.glb": robot(wave=40.0001, seconds=1.000001, clips=["Blink", "Wave"]).glb()}, status=0
    )
    assert sentence in message_after(headlight, {"r.glb": changed.glb()})


def test_how_far_a_clip_is_off_and_when(headlight):
    def slide(distance):
        keys = [[0, 0, 0], [0, 0, 0], [distance, 0, 0], [distance, 0, 0], [0, 0, 0]]
        return {
            "s.glb": plain_gltf(block([2, 2, 2])).channel((0, "translation"), [0, 6.9, 7, 8, 12], keys).glb()
        }

    start(headlight, slide(1))
    assert "off by at least 0.5 (25% of the model's size) between 7 and 8 s" in message_after(
        headlight, slide(1.5)
    )


def swinging(cycles, amplitude=0.5):
    times = np.linspace(0, 10, 961)
    keys = amplitude * np.sin(times * cycles * np.pi / 5)[:, None] * [1, 0, 0]
    return plain_gltf(block([2, 2, 2])).channel((0, "translation"), times, keys)


def spinning(turns):
    times = np.linspace(0, 10, 961)
    return plain_gltf(block([2, 2, 2])).channel((0, "rotation"), times, [turn(36 * turns * t) for t in times])


def popping(height):
    return plain_gltf(block([2, 2, 2])).channel(
        (0, "translation"), [0, 31, 31.05, 60], np.outer([0, height, 0, 0], [0, 1, 0]), "STEP"
    )


def drawers(opened, names=("Top", "Bottom")):
    gltf = Gltf()
    for name in names:
        gltf.node(gltf.primitive(block([2, 1, 2], [0, name == "Top", 0])), name=name)
    return gltf.channel((names.index(opened), "translation"), [0, 1], [[0, 0, 0], [0, 0, 1]])


def bulging(*places):
    """Each place is a vertex of a ring, and how far the one morph target lifts those near it."""
    gltf, ring = Gltf(), torus(48, 12)
    lift = sum(
        height * (np.linalg.norm(ring.positions - ring.positions[at], axis=1) < 0.3) for at, height in places
    )
    primitive = gltf.primitive(ring) | {"targets": [{"POSITION": gltf.accessor(np.outer(lift, [0, 0, 1]))}]}
    return gltf.node(primitive, name="Ring").channel((0, "weights"), [0, 1], [0, 1])


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        (swinging(12), swinging(12, 0), "moves node 0 in another way"),
        (swinging(120), swinging(60), "moves node 0 in another way"),
        (spinning(12), spinning(-12), "moves node 0 in another way"),
        (spinning(60), spinning(120), "moves node 0 in another way"),
        (popping(0), popping(2), "at least 2 (100% of the model's size) between 30 and 35 s"),
        (drawers("Top"), drawers("Bottom"), "no longer moves 'Top'"),
        (bulging((0, 1)), bulging((24, 1)), "moves morph target 0 of 'Ring' in another way"),
        (
            bulging((0, 1), (24, 0.1)),
            bulging((0, 1), (24, 0.1), (6, 0.05)),
            "the morph targets of 'Ring' have changed",
        ),
    ],
    ids=["swing", "rate", "direction", "speed", "pop", "another part", "another place", "a morph's shape"],
)
def test_a_change_of_motion_that_keeps_its_means_fails(headlight, old, new, sentence):
    start(headlight, {"s.glb": old.glb()})
    assert sentence in message_after(headlight, {"s.glb": new.glb()})


def test_a_skin_and_a_morph_target_may_be_cut_into_other_triangles(headlight):
    def model(mesh):
        gltf, share = Gltf(), mesh.uvs[:, :1]
        weights = gltf.accessor(np.hstack([1 - share, share, 0 * share, 0 * share]))
        primitive = gltf.primitive(
            mesh, JOINTS_0=gltf.accessor([[0, 1, 0, 0]] * len(share), "uint8"), WEIGHTS_0=weights
        )
        gltf.node(
            primitive | {"targets": [{"POSITION": gltf.accessor(mesh.uvs[:, 1:] * [0, 0, 0.3])}]}, skin=0
        )
        gltf.json["nodes"] += [{}, {}]
        gltf.add("skins", {"joints": [1, 2]})
        return {
            "s.glb": gltf.channel((2, "rotation"), [0, 1], [turn(0), turn(70)])
            .channel((0, "weights"), [0, 1], [0, 1])
            .glb()
        }

    ring = replace(torus(16, 8), uvs=np.random.default_rng(1).integers(0, 2, (128, 2)) * 1.0)
    start(headlight, model(ring))
    message_after(headlight, model(shuffled(recut(ring))), status=0)


def test_nodes_of_a_clip_may_be_reordered(headlight):
    start(headlight, {"s.glb": drawers("Top").glb()})
    message_after(headlight, {"s.glb": drawers("Top", ("Bottom", "Top")).glb()}, status=0)


def test_a_slowed_clip_fails_in_the_mode_animate(headlight):
    start(headlight, {"r.glb": robot().glb()}, "mode: animate")
    assert message_after(headlight, {"r.glb": robot(seconds=2).glb()}) == "the clip 'Wave' lasts 2 s, not 1 s"


def test_a_clip_in_a_buffer_of_its_own_counts(headlight):
    gltf = plain_gltf(block([2, 2, 2])).channel((0, "scale"), [0, 1], [[1, 1, 1], [2, 2, 2]])
    document = json.loads(gltf.text())
    document["buffers"].append({"uri": "clip.bin", "byteLength": 24})
    document["bufferViews"][-2] = {"buffer": 1, "byteLength": 24}
    start(headlight, {"s.gltf": document, "clip.bin": np.float32([1, 1, 1, 2, 2, 2]).tobytes()})
    assert "the clip 'move'" in message_after(
        headlight, {"clip.bin": np.float32([1, 1, 1, 2, 2, 3]).tobytes()}
    )
