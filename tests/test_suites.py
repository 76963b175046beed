"""'headlight test', its goldens, and JUnit."""

import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from meshes import SQUARE
from program import EXECUTABLE, Program, needs_softpipe, pixels
from suites import AWKWARD, case, statuses, write_suite


def test_only_update_writes_goldens_and_only_those_that_need_it(headlight):
    suite = write_suite(headlight, [case("a"), case("deep/b", "--color", "0.5"), case("c")])
    assert "--update" in headlight.run("test", suite, status=1).stdout
    assert "goldens" not in headlight.names("in")
    assert set(statuses(headlight.json("test", suite, "--update")).values()) == {"updated"}
    assert headlight.run("test", suite, "-q").stdout == ""

    before = (headlight.folder / "in/goldens/a.png").stat().st_ino
    write_suite(headlight, [case("a", "--color", "0.85", tolerance=15), case("deep/b", "--color", "0.55")])
    assert statuses(headlight.json("test", suite, status=1)) == {"a": "passed", "deep/b": "failed"}
    said = headlight.run("test", suite, "--update").stdout
    assert "updated deep/b" in said and "unused" in said and "goldens/c.png" in said and "a.png" not in said
    assert (headlight.folder / "in/goldens/a.png").stat().st_ino == before
    assert headlight.json("test", suite)["match"] and headlight.names("in/goldens") == [
        "a.model.json",
        "a.png",
        "c.model.json",
        "c.png",
        "deep",
    ]


def test_a_case_that_cannot_be_drawn_fails_alone(headlight):
    suite = write_suite(
        headlight,
        [
            {"name": "gone", "input": "gone.obj"},
            case("flag", "-o", "x.png"),
            case("value", "--fov", "0"),
            case("good"),
        ],
    )
    result = headlight.json("test", suite, "--update", status=2)
    assert statuses(result) == {"gone": "error", "flag": "error", "value": "error", "good": "updated"}
    assert statuses(headlight.json("test", suite, "--filter", "go?d")) == {"good": "passed"}
    assert "selects no case" in headlight.refuse("test", suite, "--filter", "none*")
    headlight.write("in/goldens/good.png", "damaged")
    assert statuses(headlight.json("test", suite, "--filter", "good", status=2)) == {"good": "error"}


def test_paths_are_relative_to_the_suite_and_the_command_reproduces_a_case(headlight):
    headlight.write("in/it's.obj", SQUARE)
    headlight.write("in/my map.png", np.array([[0, 255]]))
    suite = write_suite(
        headlight, [case("a", "--texture", "my map.png", "--color", [1, 0.5, 0], input="it's.obj")]
    )
    command = headlight.json("test", suite, "--update", "--strict")["cases"][0]["command"]
    subprocess.run(
        ["sh", "-c", command], check=True, env={**os.environ, "PATH": f"{Path(EXECUTABLE).parent}:/bin"}
    )
    assert (pixels(headlight.folder / "in/actual.png") == pixels(headlight.folder / "in/goldens/a.png")).all()


@needs_softpipe
def test_a_failure_says_when_the_driver_is_another(tmp_path):
    softpipe, llvmpipe = (Program(tmp_path, GALLIUM_DRIVER=name) for name in ("softpipe", "llvmpipe"))
    softpipe.run("test", write_suite(softpipe, [case("a")]), "--update")
    suite = write_suite(softpipe, [case("a", "--color", "red")])
    assert "another driver, 'softpipe" in llvmpipe.run("test", suite, status=1).stdout
    assert "driver" not in softpipe.run("test", suite, status=1).stdout


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ([], "has no cases"),
        ([case("a"), case("A")], "two cases are named"),
        ([{"input": "cube.obj"}], "needs the key 'name'"),
        ([case("a", tolerence=3)], "did you mean 'tolerance'?"),
        *[
            ([case(name)], "inside the goldens folder")
            for name in ("../a", "/tmp/a", "a/../../b", "..\\a", "")
        ],
    ],
)
def test_a_broken_suite_is_status_2(headlight, cases, message):
    assert message in headlight.refuse("test", write_suite(headlight, cases), "--update")
    assert headlight.names("in") == ["cube.obj", "suite.json"]


def test_a_link_does_not_lead_a_golden_outside(headlight):
    suite = write_suite(headlight, [case("out/a")])
    (headlight.folder / "in/goldens").mkdir()
    (headlight.folder / "in/goldens/out").symlink_to(headlight.folder)
    assert "symbolic link" in headlight.run("test", suite, "--update", status=2).stdout
    assert headlight.names() == ["in"]


def test_junit(headlight):
    headlight.run("test", write_suite(headlight, [case("good")]), "--update")
    suite = write_suite(headlight, [case("good"), case(AWKWARD), case("broken", "--set", "a\x01<=1")])
    headlight.run("test", suite, "--junit", "junit.xml", status=2)
    element = ElementTree.parse(headlight.folder / "junit.xml").find("testsuite")
    assert [element.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert {c.get("name"): [child.tag for child in c] for c in element} == {
        "good": [],
        AWKWARD: ["failure"],
        "broken": ["error"],
    }


def test_failures_are_written_as_pictures(headlight):
    headlight.write("box.yaml", "objects: [{shape: box}]")
    suite = "cases: [{name: a/b, input: box.yaml, args: [--size 16, --background %s]}]"
    headlight.run("test", headlight.write("suite.yaml", suite % "red"), "--update")
    result = headlight.run("test", headlight.write("suite.yaml", suite % "blue"), "--diff", "out", status=1)
    assert "--update" in result.stderr and headlight.names("out/a") == ["b.actual.png", "b.diff.png"]
    assert pixels(headlight.folder / "out/a/b.actual.png")[0, 0].tolist() == [0, 0, 255, 255]
