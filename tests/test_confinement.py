"""What a model may read when no flag says."""

import json
import re
import shlex

import numpy as np
import pytest

from meshes import HEAD_ON, SQUARE, cube
from program import pixels
from samples import binary_stl

FLAT = [*HEAD_ON, "--shading", "unlit"]
RED = np.full((2, 2, 3), [255, 0, 0])


def textured(headlight, texture, folder="kit/models"):
    headlight.write(f"{folder}/m.mtl", f"newmtl m\nmap_Kd {texture}\n")
    headlight.write(f"{folder}/m.obj", f"mtllib m.mtl\nusemtl m\n{SQUARE}")
    return f"{folder}/m.obj"


def is_red(headlight, name):
    return pixels(headlight.folder / name)[16, 16, :3].tolist() == [255, 0, 0]


def link(headlight, name, target):
    (headlight.folder / name).parent.mkdir(parents=True, exist_ok=True)
    (headlight.folder / name).symlink_to(target)


@pytest.mark.parametrize(
    ("written", "place"),
    [
        ("deep/er/t.png", "kit/models/deep/er/t.png"),
        ("../models/t.png", "kit/models/t.png"),
        ("../textures/wood/t.png", "kit/textures/wood/t.png"),
        ("../Materials/t.png", "kit/Materials/t.png"),
        ("C:\\\\art\\\\t.png", "kit/SourceImages/t.png"),
        ("/home/someone/t.png", "kit/sceneassets/images/t.png"),
    ],
)
def test_a_model_reads_its_own_folders(headlight, written, place):
    headlight.write(place, RED)
    headlight.run("render", textured(headlight, written), *FLAT, "--strict")
    assert is_red(headlight, "m.png")


@pytest.mark.parametrize(
    "written",
    [
        "../private/t.png",
        "{folder}/kit/private/t.png",
        "../textures/../private/t.png",
        "link.png",
        "../maps/t.png",
        "../../textures/t.png",
    ],
)
def test_a_blocked_file_is_not_shown_and_the_message_gives_the_flag(headlight, written):
    model = textured(headlight, written.format(folder=headlight.folder))
    link(headlight, "kit/models/link.png", "../private/t.png")
    link(headlight, "kit/maps", "private")
    (headlight.folder / "kit/textures").mkdir()
    without = headlight.json("render", model, *FLAT, status=4)
    for name in ("kit/private/t.png", "textures/t.png"):
        headlight.write(name, RED)
    assert headlight.json("render", model, *FLAT, status=4) == without and not is_red(headlight, "m.png")
    flag = shlex.split(re.search("allow it with (.*)", without["incomplete"][0])[1])
    headlight.run("render", model, *FLAT, *flag, "--strict")
    assert is_red(headlight, "m.png") and flag[1] in ("kit", ".")


def test_a_blocked_mtl_is_a_loss_and_a_missing_one_is_not(headlight):
    headlight.write("kit/m.mtl", "newmtl m\nKd 1 0 0\n")
    for name, status in (("../m.mtl", 4), ("gone.mtl", 0)):
        headlight.write("kit/models/a.obj", f"mtllib {name}\nusemtl m\n{SQUARE}")
        assert "plain grey" in headlight.run("render", "kit/models/a.obj", *FLAT, status=status).stderr


def test_a_batch_a_suite_and_a_scene_open_their_own_folder(headlight):
    headlight.write("kit/common/t.png", RED)
    model = textured(headlight, "../common/t.png")
    headlight.run("batch", "kit/models", *FLAT, status=4)
    headlight.run("batch", model, *FLAT, status=4)
    for count in ("ok", "skipped"):
        assert headlight.json("batch", "kit", *FLAT, "--resume")[count] == 1
    assert is_red(headlight, "renders/models/m.png")
    for folder, status in (("kit", 0), ("elsewhere", 4)):
        scene = headlight.write(f"{folder}/s.json", {"objects": [{"model": f"../{model}"}]})
        headlight.run("render", scene, *FLAT, status=status)
        assert is_red(headlight, "s.png") == (status == 0)
        suite = headlight.write(
            f"{folder}/suite.json", {"cases": [{"name": "m", "input": f"../{model}", "args": FLAT}]}
        )
        headlight.run("test", suite, "--update", status=2 if status else 0)
    assert is_red(headlight, "kit/goldens/m.png")
    # A stage does not name the model, and a scene in a pipe has no folder.
    headlight.run("render", model, *FLAT, "--scene", headlight.write("stage.yaml", "ambient: 1"), status=4)
    headlight.run("render", "-", "--format", "yaml", *FLAT, input=f"objects: [{{model: {model}}}]", status=4)


def test_the_command_of_a_failed_case_may_read_what_the_case_did(headlight):
    headlight.write("kit/common/t.png", RED)
    textured(headlight, "../common/t.png")
    headlight.write("kit/suite.yaml", "cases: [{name: m, input: models/m.obj, args: [--size, 8]}]")
    assert "--confine ." in headlight.json("test", "kit/suite.yaml", status=1)["cases"][0]["command"]


def test_what_a_scene_or_a_flag_names_is_the_users_own(headlight):
    headlight.write("private/t.png", RED)
    headlight.write("other/square.obj", SQUARE)
    thing = {"model": "../other/square.obj", "material": {"texture": "../private/t.png"}}
    headlight.run("render", headlight.write("up/s.json", {"objects": [thing]}), *FLAT)
    headlight.run("render", "other/square.obj", "--texture", "private/t.png", *FLAT)
    assert is_red(headlight, "s.png") and is_red(headlight, "square.png")


@pytest.mark.parametrize("name", ["upload.bin", "upload", "-"])
def test_content_never_makes_a_file_a_scene(headlight, name):
    headlight.write("private/t.png", RED)
    scene = "objects: [{shape: box, scale: 9, material: {texture: private/t.png}}]"
    headlight.write(name, scene)
    assert (
        "--format yaml" in headlight.run("render", name, *FLAT, "-o", "a.png", input=scene, status=2).stderr
    )
    headlight.run("render", name, *FLAT, "-o", "a.png", "--format", "yaml", input=scene)
    assert is_red(headlight, "a.png")


def test_a_cache_of_links_into_one_store_is_read(headlight):
    textured(headlight, "t.png", "store")
    headlight.write("store/t.png", RED)
    for name in ("m.obj", "m.mtl", "t.png"):
        link(headlight, f"snapshot/{name}", f"../store/{name}")
    headlight.run("render", "snapshot/m.obj", *FLAT, "--strict")
    assert is_red(headlight, "m.png")


def test_a_pattern_follows_no_link_out(headlight):
    headlight.write("private/design.obj", cube().obj())
    headlight.write("in/own.obj", cube().obj())
    link(headlight, "in/a.obj", "../private/design.obj")
    link(headlight, "in/door", "../private")
    cases = headlight.json("test", "--init", "in", "--update", status=2)["cases"]
    assert [(case["name"], case["status"]) for case in cases] == [
        ("models/a.obj", "error"),
        ("models/door", "error"),
        ("models/own.obj", "updated"),
    ]
    assert headlight.json("test", "in/suite.yaml", "--update", "--confine", ".")["updated"] == 2


def test_a_guess_is_told_by_a_batch_and_a_suite(headlight):
    headlight.write("kit/models/t.png", RED)
    textured(headlight, "/Users/someone/art/t.png")
    headlight.write("kit/suite.yaml", "cases: [{name: m, input: models/m.obj, args: [--size, 8]}]")
    batch = ["batch", "kit", "--size", 8, "--report", "r.jsonl", "--resume"]
    for words in (batch, ["test", "kit/suite.yaml", "--update"]):
        assert "took '/Users/someone/art/t.png' to mean 'kit/models/t.png'" in headlight.run(*words).stderr
    headlight.run(*batch)
    assert "took" in json.loads((headlight.folder / "r.jsonl").read_text())["notes"][0]


@pytest.mark.parametrize(
    "suite",
    [
        "{goldens: ../private, cases: [{name: a, input: a.stl}]}",
        "{goldens: ../private/x/../../up, cases: [{name: a, input: a.stl}]}",
        "cases: [{name: a, input: ../private/x/../../up/a.stl}]",
        "cases: [{name: a, input: '../private/x/../../up/*.stl'}]",
        "cases: [{name: a, input: '../private/[b].stl'}]",
        "cases: [{name: a, input: ../private/pack.zip/a.stl}]",
        "cases: [{name: a, input: round.stl}]",
        "cases: [{name: a, input: '**/*'}]",
        "cases: [{name: a, input: a.stl, args: [--texture, hidden.png]}]",
        "cases: [{name: a, input: a.stl, args: [--set, objects.1.model=../private/pack.zip/a.stl]}]",
        "cases: [{name: a, input: a.stl, mode: views, args: [--from-cameras, ../private/x/../../up]}]",
        "cases: [{name: a, input: a.stl, mode: views, args: [--from-cameras, .]}]",
    ],
    ids=range(12),
)
def test_nothing_that_is_said_depends_on_what_lies_outside(headlight, suite):
    headlight.write("up/a.stl", binary_stl(cube()))
    headlight.write("up/suite.yaml", f"{{defaults: {{args: [--size, 8]}}, {suite.strip('{}')}}}")
    link(headlight, "up/round.stl", "../private/x/../../up/a.stl")
    link(headlight, "up/door", "../private/x")
    link(headlight, "up/transforms.json", "../private/pack.zip")

    def said():
        result = headlight.run("test", "up/suite.yaml", "--confine", "up", "--json", status=None)
        return result.returncode, result.stdout, result.stderr

    before = said()
    for name in (
        "private/x/c.stl",
        "private/[b].stl",
        "private/pack.zip",
        "private/payroll.png",
        "textures/hidden.png",
    ):
        headlight.write(name, binary_stl(cube()))
    assert said() == before and before[0] != 0


def test_a_guess_in_place_of_a_blocked_path_gives_the_flag(headlight):
    headlight.write("kit/models/t.png", RED)
    (note,) = headlight.json("render", textured(headlight, "../red/t.png"), *FLAT)["notes"]
    assert "to mean 'kit/models/t.png'" in note and note.endswith("--confine kit")
