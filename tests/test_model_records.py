"""What the suite of 'test --init' catches by a model's record, and what it lets pass."""

import io
import json
import re
import shutil
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from cad import Step
from meshes import Mesh
from program import Program, needs_softpipe, pixels, snapshot
from samples import Gltf, binary_stl, plain_gltf, ply
from solids import block, crate, inside_out, joined, plate, recut, robot, shuffled, torus, turn
from suites import statuses
from three_mf import archive, mesh_object, model_xml

SUITE = "m/suite.yaml"


def start(headlight, files, keys=""):
    for name, content in files.items():
        headlight.write(f"m/{name}", content)
    headlight.run("test", "--init", "m")
    add_keys(headlight, keys)
    headlight.run("test", SUITE, "--update")


def add_keys(headlight, keys):
    suite = headlight.folder / SUITE
    suite.write_text(re.sub(r"    (max_d|check_|ignore).*\n", "", suite.read_text()) + f"    {keys}\n")


def message_after(headlight, files, status=1):
    for name, content in files.items():
        headlight.write(f"m/{name}", content)
    (case,) = headlight.json("test", SUITE, status=status)["cases"]
    return case["message"]


def number_after(words, message):
    return float(re.search(re.escape(words) + r" (-?[\d.e-]*\d)", message)[1])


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


def two_parts(inner=(0, 0, 0), color=(1, 0, 0, 1), scale=1, **values):
    gltf = Gltf()
    gltf.node(gltf.primitive(block([10, 10, 10]), {}), name="Case")
    material = {"pbrMetallicRoughness": {"baseColorFactor": color, **values}}
    if inner is not None:
        gltf.node(
            gltf.primitive(block([0.1, 0.1, 0.1]), material),
            name="Screw",
            translation=inner,
            scale=[scale, 1, 1],
        )
    return gltf.glb()


@pytest.mark.parametrize(
    ("changed", "sentence"),
    [
        (
            two_parts([0.02, 0, 0]),
            "the surface of 'Screw' has moved by up to 0.02 (0.2% of the model's size)",
        ),
        (two_parts(None), "the part 'Screw' is gone"),
        (
            two_parts(color=[0, 0, 1, 1]),
            "of 'Screw' has changed on 100% of its area: its diffuse is #0000ff, not #ff0000",
        ),
        (two_parts(roughnessFactor=0.5), "its roughness is 0.5, not 1"),
    ],
    ids=["moved", "gone", "colour", "roughness"],
)
def test_a_tiny_part_inside_another_is_named(headlight, changed, sentence):
    start(headlight, {"a.glb": two_parts()})
    message_after(headlight, {"a.glb": two_parts(scale=-1)}, status=0)
    assert sentence in message_after(headlight, {"a.glb": changed})


def speckled():
    return np.random.default_rng(1).integers(0, 200, (128, 768, 3))


def painted(texture, where, value):
    texture[where] = value
    return texture


def crate_obj(mesh):
    return f"mtllib c.mtl\nusemtl c\n{mesh.obj()}"


@pytest.mark.parametrize(
    "changes",
    [
        {"c.png": painted(speckled(), np.s_[60:66, 570:576], 255)},
        {"c.png": painted(speckled(), np.s_[:, 512:640], speckled()[:, 512:640] + [0, 6, 0])},
        {
            "c.obj": crate_obj(
                replace(crate(), uvs=crate().uvs + (np.arange(36)[:, None] // 6 == 4) * [0, 0.05])
            )
        },
    ],
    ids=["a spot", "a tint", "shifted UVs"],
)
def test_a_texture_that_changed_at_the_back_fails(headlight, changes):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    message_after(headlight, {"c.obj": crate_obj(shuffled(recut(crate())))}, status=0)
    message = message_after(headlight, changes)
    assert re.fullmatch(
        r"the texture of 'c.obj' has changed near \(.*, -1\), by \d+ levels on average there", message
    )


def test_texels_that_no_face_uses_may_change(headlight):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    message_after(headlight, {"c.png": painted(speckled(), np.s_[:6], 255)}, status=0)


def test_any_map_counts(headlight):
    def model(texture):
        file = io.BytesIO()
        Image.fromarray(texture.astype("u1")).save(file, "png")
        gltf = Gltf()
        material = {"pbrMetallicRoughness": {"metallicRoughnessTexture": gltf.texture(file.getvalue())}}
        return {"c.glb": gltf.node(gltf.primitive(crate(), material), name="Crate").glb()}

    start(headlight, model(speckled()))
    assert "the roughness_map of 'Crate' has changed" in message_after(
        headlight, model(painted(speckled(), np.s_[40:80, 550:600, 1], 255))
    )


def test_vertex_colours_and_points_at_the_back_count(headlight):
    def cloud(points, greens):
        vertex = dict(zip("xyz", points.astype("f4").T, strict=True))
        return {"p.ply": ply({"vertex": vertex | {"red": greens * 0, "green": greens, "blue": greens * 0}})}

    points, greens = torus(100, 50).positions, np.full(5000, 200, "u1")
    start(headlight, cloud(points, greens), "max_diff: 100%")
    message_after(headlight, cloud(points[::-1].round(5), greens), status=0)
    assert "the vertex colours of 'p.ply' have changed" in message_after(
        headlight, cloud(points, painted(greens.copy(), 9, 0))
    )
    assert "has lost faces" in message_after(headlight, cloud(points[1:], greens[1:]))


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


def test_a_sheet_thinner_than_the_limit_has_two_sides(headlight):
    sheet = block([2440, 1220, 1])
    start(headlight, {"s.obj": sheet.obj()})
    assert "inside out" in message_after(headlight, {"s.obj": inside_out(sheet).obj()})
    bottomless = replace(sheet, triangles=np.delete(sheet.triangles, [8, 9], 0))
    assert "has lost back faces on 50% of its area" in message_after(headlight, {"s.obj": bottomless.obj()})


def test_faces_with_no_area_do_not_count(headlight):
    start(headlight, {"r.obj": torus(12, 6).obj()})
    message_after(headlight, {"r.obj": torus(12, 6).obj() + "f 1 1 7\n"}, status=0)


@pytest.mark.parametrize("seed", range(3))
def test_flat_colours_survive_any_cut(headlight, seed):
    mesh = replace(
        crate(), uvs=None, colors=np.random.default_rng(seed).integers(0, 2, (6, 3)).repeat(6, 0) * 1.0
    )
    start(headlight, {"c.obj": mesh.obj()})
    message_after(headlight, {"c.obj": recut(shuffled(recut(mesh), seed)).obj()}, status=0)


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


@needs_softpipe
def test_another_driver_passes_unless_something_else_has_changed(headlight):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    other = Program(headlight.folder, GALLIUM_DRIVER="softpipe", HEADLIGHT_RASTERIZER="gl")
    assert "as another driver explains" in message_after(other, {}, status=0)
    add_keys(headlight, "args: [--azimuth, 30.5]")
    assert "made with another driver" in message_after(other, {})


def test_another_release_of_a_converter_passes(headlight):
    """A golden of the same cylinder, turned by half a facet, stands in for one that another release tessellated."""
    step = Step()
    step.cylinder(50, 30)
    start(headlight, {"a.step": step.text()})
    golden = headlight.folder / "m/goldens/models/a.step.png"
    headlight.run(
        "render",
        "m/a.step",
        "--size",
        256,
        "--samples",
        16,
        "--set",
        "objects.0.rotation=[0,2.8,0]",
        "-o",
        golden,
    )
    assert "as another tessellation explains" in message_after(headlight, {}, status=0)
    headlight.run("render", "m/a.step", "--size", 256, "--color", "red", "-o", golden)
    message_after(headlight, {})


def test_the_record_is_text_and_survives_a_png_optimiser_and_windows(headlight):
    start(headlight, {"r.glb": robot().glb()})
    golden, record = (
        headlight.folder / f"m/goldens/models/r.glb.{ending}" for ending in ("png", "model.json")
    )
    content = json.loads(record.read_text())
    assert [part["name"] for part in content["parts"]] == ["Arm", "Head"] and content["input"] == "r.glb"
    assert [clip["name"] for clip in content["clips"]] == ["Wave", "Blink"]
    Image.fromarray(pixels(golden).astype("u1")).save(golden)
    record.write_bytes(b"\xef\xbb\xbf" + record.read_bytes().replace(b"\n", b"\r\n"))
    message_after(headlight, {}, status=0)
    assert "lasts 3 s" in message_after(headlight, {"r.glb": robot(seconds=3).glb()})
    assert "the bounds have changed" in message_after(
        headlight, {"r.glb": plain_gltf(block([9, 9, 9])).glb()}
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_record_never_passes_a_change_and_update_mends_it(headlight, seed):
    start(headlight, {"r.glb": robot().glb()})
    record = headlight.folder / "m/goldens/models/r.glb.model.json"
    text, random = bytearray(record.read_bytes()), np.random.default_rng(seed)
    for at in random.integers(200, len(text), 3):
        text[at] = random.choice(list(b"09Az"))
    record.write_bytes(text if seed else b"<<<<<<< HEAD\n" + text)
    headlight.write("m/r.glb", robot(seconds=2).glb())
    assert headlight.run("test", SUITE, status=None).returncode in ((1, 2) if seed else (2,))
    headlight.run("test", SUITE, "--update")
    headlight.run("test", SUITE)


def test_a_report_shows_where_a_hidden_change_is(headlight):
    start(headlight, {"part.stl": binary_stl(plate())})
    headlight.write("m/part.stl", binary_stl(plate(cavity=15)))
    headlight.run("test", SUITE, "--report", "r.html", "--diff", "d", status=1)
    assert 'class="distance"' in (headlight.folder / "r.html").read_text()
    picture = pixels(headlight.folder / "d/models/part.stl.distance.png")[:230]
    assert 10 < (np.abs(picture - [253, 231, 37, 255]).max(2) < 12).sum() < 400


def test_a_deleted_model_fails_until_update_retires_its_goldens(headlight):
    start(
        headlight,
        {name: block([1, 2, 3]).obj() for name in ("a.obj", "deep/b.obj")},
        "mode: orbit\n    passes: depth",
    )
    headlight.write("m/goldens/models/notes.txt", "mine")
    shutil.rmtree(headlight.folder / "m/deep")
    result = headlight.json("test", SUITE, "--report", "r.html", status=1)
    assert statuses(result) == {"models/a.obj": "passed", "models/deep/b.obj": "failed"}
    assert "the model 'deep/b.obj' is gone" in result["cases"][1]["message"]
    assert "--filter models/deep/b.obj" in (headlight.folder / "r.html").read_text()
    assert statuses(headlight.json("test", SUITE, "--update", "--filter", "models/deep/b.obj")) == {
        "models/deep/b.obj": "updated"
    }
    assert headlight.names("m/goldens/models") == ["a.obj", "a.obj.model.json", "notes.txt"]
    headlight.run("test", SUITE)


def test_filters_and_shards_judge_and_retire_only_what_they_select(headlight):
    start(headlight, {f"{name}.obj": block([1, 2, 3]).obj() for name in "abcdefgh"})
    for name in "cdefgh":
        (headlight.folder / f"m/{name}.obj").unlink()
    before = snapshot(headlight.folder / "m/goldens")
    assert statuses(headlight.json("test", SUITE, "--update", "--filter", "*/a.obj")) == {
        "models/a.obj": "passed"
    }
    assert snapshot(headlight.folder / "m/goldens") == before
    shards = [
        statuses(json.loads(headlight.run("test", SUITE, "--shard", f"{i}/3", "--json", status=None).stdout))
        for i in range(3)
    ]
    assert sorted(name for shard in shards for name in shard) == [f"models/{name}.obj" for name in "abcdefgh"]
    left = set("abcdefgh")
    for i, shard in enumerate(shards):
        headlight.run("test", SUITE, "--update", "--shard", f"{i}/3")
        left -= {name[7] for name, status in shard.items() if status == "failed"}
        assert {name[0] for name in headlight.names("m/goldens/models")} == left
    assert left == {"a", "b"}


def test_another_suites_goldens_are_never_judged_or_touched(headlight):
    start(headlight, {"a.obj": block([1, 2, 3]).obj()})
    other = "n/suite.yaml"
    headlight.write(other, "goldens: ../m/goldens\ncases: [{name: models, input: '*.obj'}]")
    headlight.write("n/b.obj", block([3, 2, 1]).obj())
    headlight.run("test", other, "--update")
    before = snapshot(headlight.folder / "m/goldens")
    for suite in (SUITE, other):
        result = headlight.json("test", suite, "--update")
        assert len(result["cases"]) == result["passed"] == 1 and not result["unused_goldens"]
    headlight.write("n/a.obj", block([3, 3, 1]).obj())
    assert "belongs to the suite 'm/suite.yaml'" in headlight.run("test", other, "--update", status=2).stdout
    assert snapshot(headlight.folder / "m/goldens") == before


def test_a_renamed_suite_keeps_its_goldens(headlight):
    start(headlight, {name: block([1, 2, 3]).obj() for name in ("a.obj", "b.obj")})
    (headlight.folder / SUITE).rename(headlight.folder / "m/assets.yaml")
    (headlight.folder / "m/b.obj").unlink()
    assert headlight.json("test", "m/assets.yaml", status=1)["failed"] == 1


@pytest.mark.parametrize(
    "damage", [lambda data: data[:200], lambda data: b"", lambda data: b"<html>Not found"], ids=range(3)
)
def test_an_archive_that_cannot_be_read_fails_and_keeps_its_goldens(headlight, damage):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in "xy":
            archive.writestr(f"{name}.obj", block([1, 2, 3]).obj())
    start(headlight, {"two.zip": file.getvalue(), "a.obj": block([1, 1, 1]).obj()})
    before = snapshot(headlight.folder / "m/goldens")
    headlight.write("m/two.zip", damage(file.getvalue()))
    for flags in ([], ["--update"]):
        assert statuses(headlight.json("test", SUITE, *flags, status=2)) == {
            "models/a.obj": "passed",
            "models/two.zip": "error",
        }
    assert snapshot(headlight.folder / "m/goldens") == before


def test_a_lost_texture_fails_and_a_blank_golden_is_refused(headlight):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    before = snapshot(headlight.folder / "m/goldens")
    (headlight.folder / "m/c.png").unlink()
    assert "incomplete" in message_after(headlight, {})
    clear = {"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0]}}
    headlight.write("m/blank.glb", plain_gltf(crate(), clear).glb())
    assert headlight.json("test", SUITE, "--update", status=2)["errors"] == 2
    assert snapshot(headlight.folder / "m/goldens") == before
    add_keys(headlight, "lenient: true")
    assert headlight.json("test", SUITE, "--update")["updated"] == 2
