"""What a suite catches, and what it lets pass, among changes of a model's surface."""

import re
from dataclasses import replace

import numpy as np
import pytest

from meshes import Mesh
from program import snapshot
from records import SUITE, add_keys, message_after, number_after, start
from samples import binary_stl
from solids import block, inside_out, joined, plate, recut, shuffled, torus
from three_mf import archive, mesh_object, model_xml


def without_bottom(mesh):
    return replace(mesh, triangles=mesh.triangles[(mesh.positions[mesh.triangles][..., 2] > -5).any(1)])


@pytest.mark.parametrize(
    ("changed", "words", "amount"),
    [
        (plate(hole=0.3), "the surface of 'part.stl' has moved by up to", 0.3),
        (plate(hole=0.11), "the surface of 'part.stl' has moved by up to", 0.11),
        (plate(cavity=11.5), "the surface of 'part.stl' has moved by up to", 1.5),
        (without_bottom(plate()), "'part.stl' has lost faces, which leaves a gap of", 10),
        (joined(plate(), block([1, 1, 1], [-30, 0, 0])), "'part.stl' has new faces, which stand out by", 5),
        (inside_out(plate()), "'part.stl' is turned inside out on", 100),
    ],
    ids=["hole", "just past the limit", "cavity", "bottom", "loose piece", "inside out"],
)
def test_a_change_of_a_printed_part_fails_with_its_size(headlight, changed, words, amount):
    start(headlight, {"part.stl": binary_stl(plate())})
    message = message_after(headlight, {"part.stl": binary_stl(changed)})
    assert number_after(words, message) == pytest.approx(amount, rel=0.03)
    assert words in headlight.run("test", SUITE, "--update").stdout
    headlight.run("test", SUITE)


@pytest.mark.parametrize(
    "same",
    [
        shuffled(plate()),
        recut(plate()),
        replace(plate(), positions=plate().positions.round(3)),
        plate(segments=96),
        plate(hole=0.05),
    ],
    ids=["reordered", "recut", "rounded", "another tessellation", "within the limit"],
)
def test_a_part_that_is_saved_another_way_passes_and_keeps_its_record(headlight, same):
    start(headlight, {"part.obj": plate().obj()})
    before = snapshot(headlight.folder / "m/goldens")
    message_after(headlight, {"part.obj": same.obj()}, status=0)
    headlight.run("test", SUITE, "--update")
    assert snapshot(headlight.folder / "m/goldens") == before


def test_the_shading_may_follow_other_triangles_but_not_change_by_itself(headlight):
    ring = torus(16, 12)
    start(headlight, {"part.obj": ring.obj()})
    assert "as another tessellation explains" in message_after(
        headlight, {"part.obj": recut(ring).obj()}, status=0
    )
    corners = ring.positions[ring.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).repeat(3, 0)
    faceted = Mesh(corners.reshape(-1, 3), np.arange(len(normals)).reshape(-1, 3), normals)
    assert "pixels" in message_after(headlight, {"part.obj": faceted.obj()})
    add_keys(headlight, "args: [--color, '0.77']")
    assert "pixels" in message_after(headlight, {"part.obj": recut(ring).obj()})


@pytest.mark.parametrize("seed", range(4))
def test_one_vertex_of_a_dense_mesh_is_caught_anywhere_and_the_record_is_small(headlight, seed):
    mesh = torus(400, 100)
    start(headlight, {"ring.stl": binary_stl(mesh)})
    assert (headlight.folder / "m/goldens/models/ring.stl.model.json").stat().st_size < len(
        binary_stl(mesh)
    ) / 50
    message_after(
        headlight, {"ring.stl": binary_stl(shuffled(replace(mesh, positions=mesh.positions.round(5))))}, 0
    )
    point = mesh.positions[np.random.default_rng(seed).integers(len(mesh.positions))]
    outward = point - point * [1, 1, 0] / np.linalg.norm(point[:2])
    point += outward / 0.25 * 2.5 * 0.00105 * (-1) ** seed
    place = re.search(r" at \((.*?)\)", message_after(headlight, {"ring.stl": binary_stl(mesh)}))[1]
    assert np.linalg.norm(np.array(place.split(", "), float) - point) < 0.02


def test_max_distance_is_in_the_files_unit_and_replaces_the_share(headlight):
    start(headlight, {"part.stl": binary_stl(plate())}, "max_distance: 0.5\n    args: [--normalize]")
    message_after(headlight, {"part.stl": binary_stl(plate(cavity=10.45))}, status=0)
    message = message_after(headlight, {"part.stl": binary_stl(plate(cavity=10.55))})
    assert number_after("up to", message) == pytest.approx(0.55, abs=0.02)
    add_keys(headlight, "max_distance: 0.01")
    assert "too rough" in message_after(headlight, {"part.stl": binary_stl(shuffled(plate()))})
    headlight.run("test", SUITE, "--update")
    message_after(headlight, {"part.stl": binary_stl(plate())}, status=0)
    assert "up to 0.02 " in message_after(headlight, {"part.stl": binary_stl(plate(cavity=10.02))})


@pytest.mark.parametrize("keys", ["check_model: false", "ignore: [0, 0, 1, 1]"])
def test_a_case_can_be_left_to_its_picture(headlight, keys):
    start(headlight, {"part.stl": binary_stl(plate())}, keys)
    message_after(headlight, {"part.stl": binary_stl(plate(cavity=15))}, status=0)


def test_the_files_own_winding_and_normals_count_though_the_picture_mends_them(headlight):
    mesh = torus(24, 12)
    core = mesh.positions * [1, 1, 0]
    mesh.normals = (mesh.positions - core / np.linalg.norm(core, axis=1, keepdims=True)) * 4
    start(headlight, {"ring.obj": mesh.obj()})
    assert "inside out on 100%" in message_after(headlight, {"ring.obj": inside_out(mesh).obj()})
    assert "normals that point inwards" in message_after(
        headlight, {"ring.obj": replace(mesh, normals=-mesh.normals).obj()}
    )
    mesh.triangles[7] = mesh.triangles[7, ::-1]
    assert number_after("inside out on", message_after(headlight, {"ring.obj": mesh.obj()})) == pytest.approx(
        0.22, abs=0.01
    )


def test_a_sheet_thinner_than_the_limit_has_two_sides(headlight):
    sheet = block([2440, 1220, 1])
    start(headlight, {"s.obj": sheet.obj()})
    assert "inside out" in message_after(headlight, {"s.obj": inside_out(sheet).obj()})
    bottomless = replace(sheet, triangles=np.delete(sheet.triangles, [8, 9], 0))
    assert "has lost back faces on 50% of its area" in message_after(headlight, {"s.obj": bottomless.obj()})


def test_faces_with_no_area_do_not_count(headlight):
    start(headlight, {"r.obj": torus(12, 6).obj()})
    message_after(headlight, {"r.obj": torus(12, 6).obj() + "f 1 1 7\n"}, status=0)


def test_another_unit_in_the_file_fails(headlight):
    def project(unit):
        text = re.sub(
            r"<model( unit=\S+)?",
            f'<model unit="{unit}"',
            model_xml(mesh_object(block([1, 2, 3])), '<item objectid="1"/>'),
            count=1,
        )
        return {"p.3mf": archive(text)}

    start(headlight, project("millimeter"))
    assert message_after(headlight, project("inch")) == "the file's unit is 'inch', not 'millimeter'"


def test_rounding_may_flip_a_few_pixels(headlight, shared):
    text = (shared / "models/obj/teapot.obj").read_text()
    start(headlight, {"teapot.obj": text})
    rounded = {"teapot.obj": re.sub(r"-?\d+\.\d+", lambda number: f"{float(number[0]):.3f}", text)}
    assert "differs only in detail" in message_after(headlight, rounded, status=0)
    add_keys(headlight, "exact: true")
    message_after(headlight, {})
