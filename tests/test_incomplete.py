"""Status 0 means a whole picture, and status 4 one that is blank or lacks something."""

import json
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pytest

import headlight as hl
from cad import Step
from interchange import amf, amf_object, dxf, dxf_faces, entity, x3d, x3d_faces
from meshes import QUAD, SQUARE, cube
from program import EXECUTABLE, ROOT, pixels
from samples import CUBE, SAMPLES, Gltf, binary_stl
from server import Client

SMALL = ["--size", 16]
TEXTURED = f"mtllib m.mtl\nusemtl m\n{SQUARE}"
USD_CUBE = '#usda 1.0\ndef Cube "c" {}\n'


def usd_with_map(name):
    return f"""#usda 1.0
    def Mesh "a" (prepend apiSchemas = ["MaterialBindingAPI"]) {{
        point3f[] points = [(-1, -1, 0), (1, -1, 0), (1, 1, 0)]
        int[] faceVertexCounts = [3]
        int[] faceVertexIndices = [0, 1, 2]
        texCoord2f[] primvars:st = [(0, 0), (1, 0), (1, 1)] (interpolation = "vertex")
        rel material:binding = </look>
    }}
    def Material "look" {{
        token outputs:surface.connect = </look/surface.outputs:surface>
        def Shader "surface" {{
            uniform token info:id = "UsdPreviewSurface"
            color3f inputs:diffuseColor.connect = </look/image.outputs:rgb>
            token outputs:surface
        }}
        def Shader "image" {{
            uniform token info:id = "UsdUVTexture"
            asset inputs:file = @{name}@
            float3 outputs:rgb
        }}
    }}"""


def gltf_with_map(**info):
    gltf = Gltf()
    texture = gltf.add("textures", {"source": gltf.add("images", {"uri": "gone.png"})})
    gltf.node(
        gltf.primitive(QUAD, {"pbrMetallicRoughness": {"baseColorTexture": {"index": texture, **info}}})
    )
    return gltf.text()


def step_without_a_part():
    step = Step()
    step.cylinder(10, 30)
    step.assembly(step.part_in_file("gone.stp"), (0, 0, 0))
    return step.text()


def without_last_lines(content, count):
    return b"".join(content.splitlines(keepends=True)[:-count])


LOSSES = {
    "cut.stl": (without_last_lines(SAMPLES["text.stl"], 15), "endsolid"),
    "uncounted.stl": (binary_stl(CUBE, count=0)[:-7], "last triangle"),
    "cut.off": (without_last_lines(SAMPLES["cube.off"], 3), "cut short"),
    "cut.obj": (SQUARE + "f 1 2", "cut short"),
    "zeros.obj": (SQUARE.encode() + bytes(5000), "zero bytes"),
    "zeros.stl": (binary_stl(CUBE, count=112) + bytes(5000), "zero bytes"),
    "cut.pcd": (without_last_lines(SAMPLES["text.pcd"], 2), "cut short"),
    "longer.ply": (SAMPLES["text.ply"] + b"3 0 1 2\n", "left out"),
    "nurbs.obj": (SQUARE + "cstype bspline\nsurf 0 1 0 1 1 2 3 4\nend\n", "free-form"),
    "text.x3d": (x3d(f"<Shape>{x3d_faces(CUBE)}</Shape><Shape><Text/></Shape>"), "'Text'"),
    "solid.dxf": (dxf(dxf_faces(CUBE) + entity("3DSOLID")), "ACIS"),
    "block.dxf": (dxf(dxf_faces(CUBE) + entity("INSERT", (2, "gone"))), "'gone'"),
    "layer.usda": (USD_CUBE + 'def "b" (references = @gone.usda@) {}\n', "gone.usda"),
    "curves.usda": (USD_CUBE + 'def BasisCurves "b" {}\n', "BasisCurves"),
    "part.stp": (step_without_a_part(), "gone.stp"),
    "map.obj": (TEXTURED, "gone.png"),
    "map.gltf": (gltf_with_map(), "gone.png"),
    "third.gltf": (gltf_with_map(texCoord=2), "third"),
    "map.usda": (usd_with_map("gone.png"), "gone.png"),
    "tiles.usda": (usd_with_map("t.<UDIM>.png"), "UDIM"),
    "map.x3d": (
        x3d("<Shape><Appearance><ImageTexture url='\"gone.png\"'/></Appearance><Box/></Shape>"),
        "gone.png",
    ),
    "map.amf": (amf(amf_object(CUBE) + '<texture id="9"/>'), "textures"),
    "map.json": ({"objects": [{"shape": "box", "material": {"normal_map": "gone.png"}}]}, "gone.png"),
}


@pytest.fixture(autouse=True)
def lacking(headlight):
    headlight.write("m.mtl", "newmtl m\nmap_Kd gone.png\n")
    headlight.write("m.obj", TEXTURED)


@pytest.mark.parametrize("name", LOSSES)
def test_a_loss_gives_the_picture_and_status_4(headlight, name):
    content, cause = LOSSES[name]
    for tile in (1001, 1012):
        headlight.write(f"t.{tile}.png", np.full((2, 2), 200))
    result = headlight.json("render", headlight.write(name, content), *SMALL, "-o", "a.png", status=4)
    assert cause in result["incomplete"][0] and set(result["incomplete"]) <= set(result["warnings"])
    assert pixels(headlight.folder / "a.png").std(axis=(0, 1)).max() > 5


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith((".obj", ".xyz"))])
def test_no_file_that_is_cut_short_passes_with_less_in_it(headlight, name):
    """OBJ and XYZ state no counts, and have no last line."""
    content = SAMPLES[name]
    ends = sorted(
        {
            *np.random.default_rng(0).integers(1, len(content), 30),
            *(i + 1 for i, byte in enumerate(content) if byte == 10),
        }
    )
    ends = [*ends[:: len(ends) // 40 + 1], len(content)]
    for end in ends:
        headlight.write(f"in/{end}.{name}", content[:end])
    headlight.run("batch", "in", *SMALL, "--report", "r.jsonl", status=2)
    lines = {
        line["input"]: line
        for line in map(json.loads, (headlight.folder / "r.jsonl").read_text().splitlines())
    }
    whole = pixels(headlight.folder / lines[f"in/{len(content)}.{name}"]["outputs"][0])
    for line in lines.values():
        assert line["status"] != "ok" or (pixels(headlight.folder / line["outputs"][0]) == whole).all(), line


@pytest.mark.parametrize(
    "command",
    [
        "render m.obj",
        "orbit m.obj --frames 2",
        "animate m.obj --frames 2 -o a.gif",
        "views m.obj --frames 2",
        "sheet m.obj --vary zoom=1,2",
        "diff m.obj m.obj",
        "batch m.obj",
    ],
)
def test_every_command_that_draws_says_so_unless_it_is_lenient(headlight, command):
    assert "--lenient" in headlight.run(*command.split(), *SMALL, status=4).stderr
    assert "gone.png" in headlight.run(*command.split(), *SMALL, "--lenient").stderr
    headlight.refuse(*command.split(), *SMALL, "--lenient", "--strict")


@pytest.mark.parametrize(
    ("statement", "flags", "status"),
    [
        ("map_Kd", ["--no-textures"], 0),
        ("map_Kd", ["--texture", "none"], 0),
        ("map_Kd", ["--look", "clay"], 0),
        ("map_Kd", ["--pass", "depth"], 0),
        ("map_Kd", ["--pass", "albedo"], 4),
        ("map_d", ["--pass", "mask"], 4),
        ("map_Pm", [], 4),
        ("map_Pm", ["--shading", "phong"], 0),
        ("norm", ["--shading", "unlit"], 0),
        ("norm", ["--shading", "unlit", "--pass", "color,normal"], 4),
        ("newmtl unused\nmap_Kd", [], 0),
    ],
    ids=str,
)
def test_a_map_is_a_loss_only_if_it_would_be_drawn(headlight, statement, flags, status):
    headlight.write("m.mtl", f"newmtl m\n{statement} gone.png\n")
    headlight.run("render", "m.obj", *SMALL, *flags, status=status)


def test_a_udim_texture_of_one_tile_is_whole(headlight):
    headlight.write("t.1001.png", np.full((2, 2), 200))
    headlight.run("render", headlight.write("m.usda", usd_with_map("t.<UDIM>.png")), *SMALL, "--strict")


@pytest.mark.parametrize("passes", ["color", "depth"])
def test_a_few_empty_frames_are_a_warning_and_most_are_a_loss(headlight, passes):
    for shown, status, said in ((7, 0, "in 1 of 8"), (2, 4, "6 of 8"), (0, 4, "nothing is visible:")):
        scene = {"duration": 8, "objects": [{"shape": "box", "scale": f"t < {shown}"}]}
        words = ["animate", headlight.write("s.json", scene), *SMALL, "--frames", 8, "--pass", passes]
        assert said in headlight.json(*words, status=status)["warnings"][0]


def test_a_batch_reports_them_also_when_it_resumes(headlight):
    headlight.write("in/cut.stl", LOSSES["cut.stl"][0])
    headlight.write("in/whole.obj", "mtllib gone.mtl\n" + cube().obj())
    words = ["batch", "in", *SMALL, "--resume", "--report", "r.jsonl", "--index", "index.html"]
    times = set()
    for ok, skipped in ((1, 0), (0, 1)):
        result = headlight.json(*words, status=4)
        assert [result[key] for key in ("ok", "incomplete", "failed", "skipped")] == [ok, 1, 0, skipped]
        (line,) = result["incomplete_inputs"]
        assert (
            line["status"] == "incomplete"
            and line["outputs"] == ["renders/cut.png"]
            and "endsolid" in line["warnings"][0]
        )
        assert '"incomplete"' in (headlight.folder / "r.jsonl").read_text()
        assert "1 incomplete" in (headlight.folder / "index.html").read_text()
        times.add((headlight.folder / "renders/cut.png").stat().st_mtime_ns)
    assert len(times) == 1 and headlight.json(*words, "--lenient")["skipped"] == 1
    headlight.write("in/bad.obj", "f 1 2 3")
    assert headlight.run(*words, status=2).stdout == "0 ok, 1 incomplete, 1 failed, 1 skipped\n"


@pytest.mark.parametrize("name", ["cut.zip", "pointer.zip", "pointer.xyz"])
def test_a_batch_counts_what_it_cannot_open(headlight, name):
    headlight.write("in/whole.obj", cube().obj())
    headlight.write(
        f"in/{name}",
        SAMPLES["binary.3mf"][:200] if "cut" in name else "version https://git-lfs.github.com/spec/v1\n",
    )
    result = headlight.json("batch", "in", *SMALL, status=2)
    assert result["ok"] == 1 and [failure["input"] for failure in result["failures"]] == [f"in/{name}"]


def test_a_suite_keeps_no_incomplete_golden_unless_the_case_is_lenient(headlight):
    def suite(**keys):
        return headlight.write(
            "suite.json", {"cases": [{"name": "m", "input": "m.obj", "args": SMALL, **keys}]}
        )

    assert "lenient: true" in headlight.run("test", suite(), "--update", status=2).stdout
    assert "goldens" not in headlight.names()
    headlight.run("test", suite(lenient=True), "--update")
    headlight.run("test", suite(lenient=True))
    assert "gone.png" in headlight.run("test", suite(), status=1).stdout


def test_serve_says_so(headlight):
    client = Client(headlight)
    answer = client.ask({"input": "m.obj", "flags": {"size": 8}}, 4)
    assert "gone.png" in answer["incomplete"][0] and answer["outputs"] == ["m.png"]
    client.ask({"input": "m.obj", "flags": {"size": 8, "lenient": True}})
    assert client.close() == 0


@pytest.mark.filterwarnings("ignore::headlight.InputWarning")
def test_pythons_error_holds_the_picture(renderer):
    with pytest.raises(hl.IncompleteError, match="gone.png") as raised:
        renderer.render("m.obj", size=8)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.picture == renderer.render("m.obj", size=8, lenient=True)).all() and copy.picture.shape == (
        8,
        8,
        4,
    )
    with pytest.raises(hl.Error) as raised:
        renderer.orbit("m.obj", size=8, frames=2, passes=["color", "depth"])
    assert raised.value.picture["depth"].shape == (2, 8, 8)


def test_the_thumbnailer_takes_what_there_is(headlight):
    headlight.run("render", "m.obj", *SMALL, status=4)
    environment = {**headlight.environment, "PATH": f"{Path(EXECUTABLE).parent}:/usr/bin:/bin"}
    command = [ROOT / "packaging/headlight-thumbnailer", "m.obj", "thumb", "16"]
    subprocess.run(command, cwd=headlight.folder, env=environment, check=True)
    assert pixels(headlight.folder / "thumb")[..., 3].any()


def test_a_models_own_picture_does_not_pass_for_its_missing_texture(headlight):
    headlight.write("m.mtl", "newmtl m\nmap_Kd m.png\n")
    for command in ("render", "render", "orbit --frames 1"):
        headlight.run(*command.split(), "m.obj", *SMALL, status=4)
