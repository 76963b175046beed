"""Which goldens --update retires or refuses, when a model is gone or cannot be read."""

import io
import json
import shutil
import zipfile

import pytest

from program import snapshot
from records import SUITE, add_keys, crate_obj, message_after, speckled, start
from samples import plain_gltf
from solids import block, crate
from suites import statuses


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
