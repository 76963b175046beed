"""What 'headlight diff' measures: the distance between two surfaces, and clips, winding and cameras."""

import json
from dataclasses import replace

import numpy as np
import pytest

import headlight as hl
from meshes import QUAD, Mesh
from program import pixels
from samples import Gltf, binary_stl, plain_gltf
from solids import block, inside_out, joined, plate, recut, robot, shuffled, torus


def diff(headlight, old, new, *flags, status=1, ending="stl"):
    for name, model in (("old", old), ("new", new)):
        headlight.write(f"{name}.{ending}", binary_stl(model) if isinstance(model, Mesh) else model)
    return headlight.json("diff", f"old.{ending}", f"new.{ending}", "--size", 128, *flags, status=status)


def test_a_longer_cavity_is_measured_placed_and_drawn(headlight):
    result = diff(headlight, plate(), plate(cavity=11.5))
    distance = result["distance"]
    assert result["different_pixels"] == 0 and distance["max"] == pytest.approx(1.5, rel=0.01)
    # The place is in the file's axes, though an STL is stood up from +Z.
    assert (np.abs(np.array(distance["at"]) - [31.5, 0, 0]) <= [0.02, 3, 2]).all()
    assert [(part["name"], part["max"]) for part in distance["parts"]] == [("new.stl", distance["max"])]
    sheet = pixels(headlight.folder / "diff.png")
    for row in np.array_split(sheet[-4 * 132 :, -132:], 4):
        assert (np.abs(row[:100] - [253, 231, 37, 255]).max(2) < 25).sum() >= 3
        assert all(
            (np.abs(row[105:] - end).max(2) < 4).any() for end in ([68, 1, 84, 255], [253, 231, 37, 255])
        )


def test_the_mean_is_over_the_area_of_both(headlight):
    tilted = replace(QUAD, positions=QUAD.positions + (QUAD.positions[:, :1] + 1) * [0, 0, 0.01])
    distance = diff(headlight, QUAD, tilted)["distance"]
    assert (distance["max"], distance["mean"]) == pytest.approx((0.02, 0.01), rel=0.01)
    # The added square of area 4 lies 3 from the first, and the other 8 of the area do not move.
    distance = diff(headlight, QUAD, joined(QUAD, replace(QUAD, positions=QUAD.positions + [0, 0, 3])))[
        "distance"
    ]
    assert (distance["max"], distance["mean"]) == pytest.approx((3, 1), rel=0.01)


@pytest.mark.parametrize("is_reversed", [False, True])
def test_the_largest_distance_may_lie_inside_a_face(headlight, is_reversed):
    """A hole of a triangle's shape: its deepest point is the centre of the circle inside it."""
    random = np.random.default_rng(int(is_reversed))
    outer = np.array([[-9.0, -6, 0], [9, -6, 0], [0, 9, 0]])
    inner = outer * random.uniform(0.02, 0.05, (3, 1)) + [1, -2, 0]
    frame = Mesh(
        np.vstack([outer, inner]),
        np.array(
            [t for i in range(3) for t in ([i, (i + 1) % 3, 3 + i], [(i + 1) % 3, 3 + (i + 1) % 3, 3 + i])]
        ),
    )
    sides = np.linalg.norm(np.roll(inner, 1, 0) - np.roll(inner, -1, 0), axis=1)
    radius = np.linalg.norm(np.cross(inner[1] - inner[0], inner[2] - inner[0])) / sides.sum()
    versions = [Mesh(outer, np.array([[0, 1, 2]])), frame][:: -1 if is_reversed else 1]
    distance = diff(headlight, *versions)["distance"]
    assert distance["max"] == pytest.approx(radius, rel=0.01)
    assert distance["at"] == pytest.approx(sides @ inner / sides.sum(), abs=0.02 * radius)


def test_two_tessellations_of_surfaces_a_known_way_apart(headlight):
    distance = diff(headlight, torus(500, 200), torus(450, 230, thickness=0.27))["distance"]
    assert (distance["max"], distance["mean"]) == pytest.approx((0.02, 0.02), rel=0.01)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_the_same_surface_in_other_triangles_is_no_distance_away(headlight, scale):
    mesh = replace(plate(), positions=plate().positions * scale)
    result = diff(headlight, mesh, shuffled(recut(mesh)), status=0)
    assert result["distance"] == {"max": 0, "mean": 0, "at": None, "parts": []}


def test_shading_that_only_follows_other_triangles_is_no_change(headlight):
    assert "another tessellation" in diff(headlight, torus(16, 12), recut(torus(16, 12)), status=0)["message"]
    diff(headlight, torus(16, 12), recut(torus(16, 12)), "--exact")


def test_only_the_parts_that_changed_are_listed(headlight):
    def model(*heights):
        gltf = Gltf()
        for i, height in enumerate(heights):
            gltf.node(gltf.primitive(block([1, 1, 1])), name=f"<{i}>", translation=[3 * i, height, 0])
        return gltf.glb()

    parts = diff(headlight, model(0, 0, 0, 0), model(0, 0.05, 0.005, 0.25), ending="glb")["distance"]["parts"]
    assert [(part["name"], round(part["max"], 3)) for part in parts] == [("<3>", 0.25), ("<1>", 0.05)]


def test_max_distance_alone_decides_about_the_shape(headlight):
    old, new = block([10, 10, 10]), block([10, 10, 11])
    result = diff(headlight, old, new, "--max-distance", 0.51, status=0)
    assert result["different_pixels"] > 0 and result["message"] == "the surfaces are at most 0.5 apart"
    diff(headlight, old, new, "--max-distance", 0.49, "--max-diff", "100%")
    diff(headlight, plate(), plate(cavity=10.02), status=0)
    diff(headlight, plate(), plate(cavity=10.02), "--max-distance", 0.01)
    diff(headlight, old, shuffled(old), "--max-distance", 0, status=0)
    assert "inside out" in diff(headlight, old, inside_out(new), "--max-distance", 1)["message"]
    red = {"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}
    models = plain_gltf(old, {}).glb(), plain_gltf(new, red).glb()
    assert "#ff0000" in diff(headlight, *models, "--max-distance", 1, ending="glb")["message"]
    assert "--max-distance" in headlight.refuse("diff", "old.stl", "new.stl", "--max-distance=-1")


def test_flags_that_replace_a_colour_hide_its_change(headlight):
    models = [
        plain_gltf(block([1, 1, 1]), {"pbrMetallicRoughness": {"baseColorFactor": [1, g, 0, 1]}}).glb()
        for g in (0, 1)
    ]
    diff(headlight, *models, ending="glb")
    diff(headlight, *models, "--color", "grey", ending="glb", status=0)
    diff(headlight, *models, "--look", "clay", ending="glb", status=0)


def test_it_sees_winding_and_clips(headlight):
    assert "is turned inside out" in diff(headlight, plate(), inside_out(plate()))["message"]
    result = diff(headlight, robot().glb(), robot(seconds=2).glb(), ending="glb")
    assert (
        result["message"].startswith("the clip 'Wave' lasts 2 s, not 1 s") and result["distance"]["max"] == 0
    )


def test_a_moment_of_a_clip_is_measured_as_it_is_posed(headlight):
    old, new = (
        plain_gltf(block([2, 2, 2])).channel((0, "translation"), [0, 1], [[0, 0, 0], [x, 0, 0]]).glb()
        for x in (1, 2)
    )
    result = diff(headlight, old, new, "--animation", "move", "--time", 0.25, ending="glb")
    assert result["distance"]["max"] == pytest.approx(0.25, rel=0.01)


@pytest.mark.parametrize(
    ("camera", "words"),
    [
        ({"position": [0, 0, 6]}, "the camera has moved by 1"),
        ({"target": [5, 0, 0]}, "the camera has turned by 45 degrees"),
        ({"fov": 40}, "the camera has a field of view of 40 degrees, not a field of view of 30 degrees"),
        ({"near": 4.4}, "the camera sees from 4.4"),
        ({"position": [0, 0, "5 + max(t - 2, 0)"]}, ", at 2.03 s"),
        ({"fov": 30, "up": [0, 2, 0]}, None),
    ],
)
def test_it_sees_two_scenes_cameras(headlight, camera, words):
    old, new = (
        {"objects": [{"shape": "box"}], "camera": {"position": [0, 0, 5], "target": [0, 0, 0], **own}}
        for own in ({}, camera)
    )
    assert (words or "no pixel") in diff(headlight, old, new, ending="json", status=1 if words else 0)[
        "message"
    ]


def test_beside_never_matches_on_borrowed_geometry(headlight):
    gltf = plain_gltf(block([1, 2, 3]))
    for folder in ("old", "work"):
        headlight.write(f"{folder}/a.gltf", gltf.text("a.bin"))
    headlight.write("work/a.bin", gltf.buffer)
    message = headlight.refuse("diff", "old/a.gltf", "work/a.gltf", "--beside", "work/a.gltf", "--size", 32)
    assert "work/a.bin: a version lacks this file" in message and "--since" in message
    moved = json.loads(gltf.text("a.bin"))
    moved["nodes"][0]["scale"] = [2, 1, 1]
    headlight.write("work/a.gltf", moved)
    headlight.run("diff", "old/a.gltf", "work/a.gltf", "--beside", "work/a.gltf", "--size", 32, status=1)


@pytest.mark.usefixtures("python_folder")
def test_from_python(headlight):
    headlight.write("long.obj", block([2, 2, 3]).obj())
    result = hl.diff("box.obj", headlight.folder / "long.obj", size=32)
    assert (
        not result and result.distance == pytest.approx(0.5, rel=0.01) and "diff.png" not in headlight.names()
    )
    assert (
        hl.diff("box.obj", "long.obj", size=32, max_distance=0.6, output="d.png")
        and "d.png" in headlight.names()
    )
