"""STEP and IGES, and the child process that every converter runs in."""

import json
import re
import venv
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import numpy as np
import pytest

from cad import Step, iges_rectangle
from program import EXECUTABLE, ROOT, Program, assert_close
from samples import CUBE, SAVINGS

FROM_ABOVE = [
    "--elevation",
    90,
    "--ortho",
    "--set",
    "camera.height=20",
    "--shading",
    "unlit",
    "--background",
    "transparent",
]


def cylinder(height=30, **options):
    step = Step(**options)
    step.cylinder(10, height, [0.2, 0.4, 0.6])
    return step.text()


def assembly_of(name):
    step = Step()
    step.assembly(step.part_in_file(name), (0, 0, 0), (100, 0, 5))
    return step.text()


def test_a_cylinder_is_round_coloured_and_upright(headlight):
    picture = headlight.render(headlight.write("m.stp", cylinder()), *FROM_ABOVE, "--size", 512, "--strict")
    radius = np.hypot(*np.mgrid[-255.5:256, -255.5:256])
    assert_close(picture[radius < 254.5], [51, 102, 153, 255], 1)
    assert (picture[radius > 257, 3] == 0).all()


@pytest.mark.parametrize(
    ("name", "content", "size"),
    [
        ("m.step", cylinder(), [20, 20, 30]),
        ("metres.STEP", cylinder(unit="SI_UNIT($,.METRE.)"), [20000, 20000, 30000]),
        ("no ending", SAVINGS["utf-16"](cylinder()), [20, 20, 30]),
        ("m.igs", iges_rectangle(3, 4), [3, 0, 4]),
        ("inches", iges_rectangle(3, 4, "1,4HINCH"), [76.2, 0, 101.6]),
    ],
    ids=range(5),
)
def test_sizes_are_in_millimetres(headlight, name, content, size):
    assert np.ptp(headlight.bounds(headlight.write(name, content)), axis=0) == pytest.approx(
        size, rel=0.002, abs=1e-4
    )


def test_an_assembly_places_its_parts(headlight):
    step = Step()
    step.assembly(step.cylinder(10, 30), (0, 0, 0), (100, 0, 5))
    assert_close(
        headlight.bounds(headlight.write("m.stp", step.text())), [[-10, -10, 0], [110, 10, 35]], 0.05
    )


def test_parts_in_further_files_are_confined_and_have_receipts(headlight):
    part = headlight.write("parts/part.stp", cylinder())
    headlight.write("in/m.stp", assembly_of(part))
    assert_close(headlight.bounds("in/m.stp", "--confine", "."), [[-10, -10, 0], [110, 10, 35]], 0.05)
    assert_close(
        headlight.bounds(headlight.write("top.stp", assembly_of("in\\\\m.stp")))[1], [210, 10, 40], 0.05
    )
    assert "outside" in headlight.refuse("info", "in/m.stp", "--strict")

    def status():
        headlight.run("batch", "in", "--size", 16, "--resume", "--report", "report.jsonl", "--confine", ".")
        return json.loads((headlight.folder / "report.jsonl").read_text().splitlines()[-1])["status"]

    assert [status(), status()] == ["ok", "skipped"]
    part.write_text(cylinder(5))
    assert status() == "ok"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (cylinder()[:900], "cut short"),
        (Step().text(), "finds no surface"),
        (assembly_of("m.stp"), "holds itself"),
    ],
    ids=range(3),
)
def test_faults_are_named(headlight, content, message):
    refusal = headlight.refuse("info", headlight.write("m.stp", content).name)
    assert refusal.startswith("m.stp: ") and message in refusal


@pytest.mark.parametrize(
    ("variable", "value"), [("HEADLIGHT_CONVERTER_SECONDS", "0.001"), ("HEADLIGHT_CONVERTER_MIB", "1")]
)
def test_limits_of_time_and_memory(tmp_path, variable, value):
    headlight = Program(tmp_path, **{variable: value})
    assert f"raise {variable}" in headlight.refuse("info", headlight.write("m.stp", cylinder()))


def test_a_missing_converter_is_status_3_with_the_command_to_run(tmp_path):
    headlight = Program(tmp_path, HEADLIGHT_PYTHON="/usr/bin/python3")
    headlight.write("in/m.stp", cylinder())
    headlight.write("m.usda", "#usda 1.0\n")
    assert "run: /usr/bin/python3 -m pip install cascadio" in headlight.refuse("render", "in/m.stp", status=3)
    assert "pip install usd-core" in headlight.refuse("info", "m.usda", status=3)
    assert "pip install cascadio" in headlight.run("doctor").stdout
    assert "pip install cascadio" in headlight.refuse("batch", "in", status=3)
    headlight.write("in/cube.obj", CUBE.obj())
    with zipfile.ZipFile(headlight.folder / "in/packed.zip", "w") as archive:
        archive.writestr("m.stp", cylinder())
    result = headlight.json("batch", "in", "--size", 16, status=2)
    assert result["ok"] == 1 and sorted(each["input"] for each in result["failures"]) == [
        "in/m.stp",
        "in/packed.zip",
    ]
    assert all("pip install cascadio" in each["error"] for each in result["failures"])


@pytest.mark.parametrize("converter", ["cad", "usd"])
def test_a_converter_needs_only_the_packages_that_its_cure_names(tmp_path, converter):
    venv.create(tmp_path / "python", symlinks=True)
    headlight = Program(tmp_path, HEADLIGHT_PYTHON=str(tmp_path / "python/bin/python"))
    name, text = {"cad": ("m.stp", cylinder()), "usd": ("m.usda", '#usda 1.0\ndef Cube "c" {}\n')}[converter]
    cure = headlight.refuse("info", headlight.write(name, text), status=3)
    packages = cure.split("pip install")[1].split()
    assert packages == re.findall(
        r"^[\w-]+", (ROOT / f"scripts/converters/{converter}.txt").read_text(), re.M
    )

    (installed,) = Path(EXECUTABLE).parent.glob("converters/lib/*/site-packages")
    (empty,) = tmp_path.glob("python/lib/*/site-packages")
    for package in packages:
        (found,) = distributions(name=package, path=[str(installed)])
        for entry in {file.parts[0] for file in found.files} - {".."}:
            (empty / entry).symlink_to(installed / entry)
    assert headlight.json("info", name)["triangles"] >= 12


def test_no_module_is_imported_from_the_working_folder(headlight):
    for name in ("cascadio", "json", "socket"):
        headlight.write(f"{name}.py", "open('imported', 'w')")
    headlight.run("info", headlight.write("m.stp", cylinder()))
    assert "imported" not in headlight.names()
