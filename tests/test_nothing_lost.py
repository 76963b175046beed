"""No output costs a file that the run read, or another of its outputs."""

import json
import os

import numpy as np
import pytest

from meshes import SQUARE, cube
from program import children_once, snapshot

SMALL = ["--size", "16"]


@pytest.fixture
def project(headlight):
    headlight.write("m.obj", "mtllib m.mtl\nusemtl m\n" + SQUARE)
    headlight.write("m.mtl", "newmtl m\nmap_Kd m.normal.png\nmap_Ks turn/0001.mask.png\n")
    for name in ("m.normal.png", "turn/0001.mask.png", "goldens/m.png", "other/m.png"):
        headlight.write(name, np.full((2, 2), 99))
    headlight.write("plain.obj", cube().obj())
    headlight.write("s.json", {"objects": [{"model": "m.obj"}]})
    headlight.write("suite.yaml", "cases: [{name: m, input: m.obj, args: [--size, 16]}]")
    headlight.write("loop.yaml", "goldens: .\ncases: [{name: m.normal, input: m.obj, args: [--size, 16]}]")
    headlight.write("list.txt", "plain.obj\nm.obj\n")
    headlight.write("poses.json", {"camera_model": "OPENCV", "frames": [{"transform_matrix": [[1]]}]})
    (headlight.folder / "link.png").symlink_to("m.obj")
    os.link(headlight.folder / "m.mtl", headlight.folder / "hard.png")
    return headlight


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("render m.obj --pass color,normal", "m.normal.png"),
        ("orbit m.obj --frames 2 --pass color,mask -o turn", "0001.mask.png"),
        ("render s.json --cameras s.json", "s.json"),
        ("views m.obj --frames 1 --cameras m.mtl", "m.mtl"),
        ("render m.obj --cameras poses.json", "Headlight did not write"),
        ("render m.obj -o a.png --cameras ./a.png", "both write"),
        ("render m.obj -o link.png --pass color,depth", "link.png"),
        ("sheet m.obj --vary zoom=1,2 -o hard.png", "hard.png"),
        ("test suite.yaml --junit suite.yaml", "--junit"),
        ("test suite.yaml --update --report suite.yaml", "--report"),
        ("test suite.yaml --report m.normal.png --diff failures", "m.normal.png"),
        ("test suite.yaml --junit goldens/m.png", "goldens/m.png"),
        ("test suite.yaml --junit out --report out", "both write"),
        ("test loop.yaml --update", "m.normal.png"),
        ("compare other/m.png goldens/m.png --diff d.png --junit goldens/m.png", "--junit"),
        ("compare other goldens --report other/m.png", "--report"),
        ("batch @list.txt --report list.txt", "list.txt"),
        ("batch @list.txt --index m.mtl", "m.mtl"),
        ("batch plain.obj --scene s.json --report s.json", "s.json"),
        ("batch plain.obj --report renders/plain.png", "both write"),
        ("batch m.obj -o {name}.png --pass color,normal", "m.normal.png"),
    ],
)
def test_a_run_that_would_cost_a_file_writes_nothing(project, command, named):
    before = snapshot(project.folder)
    assert named in project.refuse(*command.split())
    assert snapshot(project.folder) == before


def test_one_inputs_picture_does_not_replace_anothers_texture(headlight):
    headlight.write("a.obj", cube().obj())
    headlight.write("b.obj", cube().obj())
    headlight.write("z.obj", "mtllib z.mtl\nusemtl m\n" + SQUARE)
    headlight.write("z.mtl", "newmtl m\nmap_Kd a.png\n")
    texture, unread = (headlight.write(name, np.full((2, 2), 99)) for name in ("a.png", "b.png"))
    before = texture.read_bytes()
    result = headlight.json("batch", ".", *SMALL, "-o", "{name}.png", "--jobs", 1, "--overwrite", status=2)
    assert result["ok"] == 2 and [failure["input"] for failure in result["failures"]] == ["./a.obj"]
    assert texture.read_bytes() == before != unread.read_bytes()


def test_outputs_of_an_earlier_run_are_written_again(project):
    project.write("notes.txt", "any file that no input reads")
    for zoom in ("1", "1+t", "2"):
        project.run("animate", "m.obj", *SMALL, "--frames", 2, "--zoom", zoom, "--cameras", "t.json")
        project.run("batch", "m.obj", *SMALL, "--report", "notes.txt", "--index", "index.html")
    assert json.loads((project.folder / "notes.txt").read_text())["status"] == "ok"


@pytest.mark.parametrize("name", ["...obj", "..obj"])
@pytest.mark.parametrize("flags", [[], ["--mode", "orbit", "--frames", 1], ["-o", "renders/{name}/x.png"]])
def test_a_name_of_dots_stays_in_the_output_folder(headlight, name, flags):
    headlight.write(f"in/{name}", cube().obj())
    headlight.run("batch", "in", *SMALL, *flags)
    assert headlight.names() == ["in", "renders"]
    assert headlight.names("renders") == [name + ("" if flags else ".png"), ".headlight"]


def test_a_model_that_is_saved_while_it_is_drawn_is_not_up_to_date(headlight):
    headlight.write("m.obj", cube().obj())
    flags = ["batch", "m.obj", *SMALL, "--mode", "orbit", "--frames", 600, "--resume"]
    process = headlight.start(*flags)
    children_once(process, (headlight.folder / "renders/m/0000.png").exists)
    headlight.write("m.obj", SQUARE)
    assert process.wait() == 0
    assert headlight.json(*flags)["ok"] == 1
