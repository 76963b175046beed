"""Every example in the README, the manual and --help runs, with a smaller size and fewer frames."""

import re
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from cad import Step
from meshes import cube
from program import EXECUTABLE, ROOT, SCENES
from samples import plain_gltf
from splats import Splats
from three_mf import archive, mesh_object, model_xml

PAGES = [
    path
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    if "```sh\nheadlight " in path.read_text()
]

SHRINK = """
headlight() {
  case $1 in
    orbit | animate | views) set -- "$@" --frames 2 ;;
    batch) [[ $* != *--mode* ]] || set -- "$@" --frames 2 ;;
  esac
  case $1 in serve) "$PROGRAM" "$@" >answers; ! grep -v '"exit_status":0' answers; return ;;
    compare | test | doctor) ;; *) set -- "$@" --size 32 ;; esac
  "$PROGRAM" "$@" --strict
}
"""


def write_other_formats(headlight):
    headlight.write("capture.ply", Splats.random(1).ply())
    step = Step()
    step.cylinder(10, 30)
    headlight.write("bracket.step", step.text())
    plates = "".join(
        f'<plate><metadata key="plater_id" value="{i + 1}"/><model_instance><metadata key="object_id" value="1"/>'
        f'<metadata key="instance_id" value="{i}"/></model_instance></plate>'
        for i in range(2)
    )
    settings = {"Metadata/model_settings.config": f"<config>{plates}</config>"}
    headlight.write(
        "project.3mf", archive(model_xml(mesh_object(cube()), '<item objectid="1"/>' * 2), settings)
    )
    headlight.write(
        "fox.glb", plain_gltf(cube()).channel((0, "scale"), [0, 1], [[1, 1, 1], [2, 1, 1]], clip="Run").glb()
    )
    with zipfile.ZipFile(headlight.folder / "download.zip", "w") as download:
        download.writestr("chairs/oak.obj", cube().obj())


@pytest.fixture
def run_examples(headlight):
    """Runs shell text in a folder with the files that the examples name."""
    for name in ("model.obj", "teapot.obj", "old.obj", "new.obj", "models/box.obj", "before/box.obj"):
        headlight.write(name, cube().obj())
    for name, kind in (("model.glb", "glb2"), ("model.stl", "stlb")):
        subprocess.run(["assimp", "export", "model.obj", name, f"-f{kind}"], cwd=headlight.folder, check=True)
    write_other_formats(headlight)
    for name in ("scene.yaml", "table.yaml"):
        headlight.write(name, "objects: [{shape: box}]")
    for name in ("actual.png", "expected.png", "renders/a.png", "goldens/a.png", "accepted/a.png"):
        headlight.write(name, np.zeros((4, 4)))
    headlight.write("suite.yaml", "cases: [{name: box, input: model.obj, args: [--size, 32]}]")
    headlight.run("test", "suite.yaml", "--update")
    headlight.shell("git init -qb main; git add models; git commit -qm a")
    headlight.write(".git/info/exclude", "*")
    shutil.copytree(SCENES, headlight.folder / "scenes")

    def run(script):
        environment = {**headlight.environment, "PROGRAM": EXECUTABLE}
        command = ["bash", "-exc", SHRINK + script]
        result = subprocess.run(
            command, cwd=headlight.folder, env=environment, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stderr

    return run


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda path: path.name)
def test_a_page(headlight, run_examples, page):
    for name, content in re.findall(r"```(?:yaml\n#|glsl\n//) (\S+\.\w+)\n(.*?)```", page.read_text(), re.S):
        headlight.write(name, content)
    blocks = re.findall(r"```sh\n(headlight .*?)```", page.read_text(), re.S)
    assert blocks
    run_examples("".join(blocks))


def test_the_python_page(headlight, run_examples):
    headlight.write(
        "test_page.py",
        "".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)),
    )
    headlight.environment |= {"PYTHONPATH": str(ROOT / "python"), "HEADLIGHT_EXECUTABLE": EXECUTABLE}
    run_examples(f"{sys.executable} -m pytest -p headlight_pytest test_page.py --headlight-update >&2")
    assert headlight.names("goldens/test_page") == ["test_model.depth.npy", "test_model.png"]


def test_the_help(headlight, run_examples):
    for command in re.findall(r"^  headlight (\w+)", headlight.run("--help").stdout, re.M):
        shutil.rmtree(headlight.folder / "renders")
        shutil.copytree(headlight.folder / "goldens", headlight.folder / "renders")
        run_examples(headlight.run(command, "--help").stdout.split("Examples:")[1])


def test_the_scene_in_the_help(headlight, run_examples):
    headlight.write("help.yaml", headlight.run("--help").stdout.split("every key:")[1].split("\n\n")[0])
    run_examples("headlight render help.yaml")


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else [""]
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert anchor in anchors, f"{page.name}: {name}#{anchor}"
