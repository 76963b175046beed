"""What is installed beside the program: the manual page, completions, schemas, the thumbnailer, the package."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

from meshes import cube
from program import BUNDLE, EXECUTABLE, ROOT, SCENES, pixels

BUILD = ROOT / "build" if BUNDLE else Path(EXECUTABLE).parent


def output_of(*command, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300, **options)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    if BUNDLE:
        return shutil.copytree(BUNDLE, folder, symlinks=True, dirs_exist_ok=True)
    output_of("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def flags_by_command(headlight):
    listed = headlight.run("--help").stdout.split("Commands:")[1].split("\n\n")[0]
    commands = re.findall(r"^  (\w+)", listed, re.M)
    assert len(commands) >= 10
    return {
        c: re.findall(r"^  (?:-\w, )?(--[\w-]+)", headlight.run(c, "--help").stdout, re.M) for c in commands
    }


def test_the_installed_program_draws_an_installed_scene(prefix, tmp_path):
    scene = prefix / "share/headlight/scenes/billiards.yaml"
    output_of(prefix / "bin/headlight", "render", scene, "--size", "32", "--strict", cwd=tmp_path)
    assert pixels(tmp_path / "billiards.png")[..., :3].std() > 10


def sections_of(prefix, schema):
    definitions = json.loads((prefix / f"share/headlight/{schema}.schema.json").read_text())["definitions"]
    return {name: list(each["properties"]) for name, each in definitions.items() if "properties" in each}


def test_the_manual_page_and_the_docs_have_every_flag_and_key(headlight, prefix):
    page = output_of("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/headlight.1")
    assert page.stderr == ""
    terms = set(re.findall(r"^ {7}(?:-\w, )?([\w-]+)", page.stdout, re.M))
    docs = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    code = " ".join(re.findall(r"```.*?```|`.*?`", docs, re.S))
    documented = set(re.findall(r"(?<![\w-])--[\w-]+", code))
    for command, flags in flags_by_command(headlight).items():
        assert f"headlight {command}" in page.stdout
        assert set(flags) - terms == set() and set(flags) - documented == set()

    tables = dict(re.findall(r"<!-- table: (\w+) -->(.*?)<!-- end -->", docs, re.S))
    sections, suite_sections = sections_of(prefix, "scene"), sections_of(prefix, "suite")
    keyframes = sections.pop("keyframes")  # A form of value, which has no table.
    assert keyframes == suite_sections.pop("keyframes") and all(key in code for key in keyframes)
    assert len(sections) == 10 and {key for keys in sections.values() for key in keys} - terms == set()
    for name, keys in (sections | suite_sections).items():
        if name != "defaults":
            assert re.findall(r"^\| `(\w+)`", tables[name], re.M) == keys


@pytest.mark.parametrize("name", ["commands", "data-sets", "golden-tests", "scene-file"])
def test_the_reference_tables_are_current(headlight, name):
    """scripts/make-tables remakes them."""
    page = (ROOT / f"docs/{name}.md").read_text()
    emptied, count = re.subn(r"(<!-- table: \w+ -->).*?(<!-- end -->)", r"\1\2", page, flags=re.S)
    assert count > 0
    assert headlight.run("--internal-tables", headlight.write("page.md", emptied)).stdout == page


def in_bash(prefix, line):
    script = (
        'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
        '_headlight headlight "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'
    )
    return output_of(
        "bash", "-c", script, prefix / "share/bash-completion/completions/headlight", *line.split(" ")
    ).stdout


def in_fish(prefix, line):
    script = "source $argv[1]; complete -C $argv[2] | cut -f 1"
    return output_of(
        "fish", "-c", script, prefix / "share/fish/vendor_completions.d/headlight.fish", line
    ).stdout


def in_zsh(prefix, line):
    """It completes only at a terminal. Ctrl-D lists the matches, and Ctrl-U drops the line."""
    output_of("zsh", "--version")
    ours, theirs = pty.openpty()
    (prefix / ".zshrc").write_text(
        "fpath+=$ZDOTDIR/share/zsh/site-functions; autoload compinit; compinit -uD; LISTMAX=999; bindkey -e; PS1=READY"
    )
    environment = {**os.environ, "ZDOTDIR": str(prefix), "TERM": "vt100"}
    with subprocess.Popen(
        ["zsh", "-di"], stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    ) as shell:
        seen = b""
        while b"READY" not in seen:
            seen += os.read(ours, 4096)
        os.write(ours, line.encode() + b"\x04\x15echo DO''NE\n")
        while b"DONE" not in seen:
            seen += os.read(ours, 4096)
        shell.kill()
    return re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\0", " ", seen.decode())


@pytest.mark.parametrize("complete", [in_bash, in_fish, in_zsh])
def test_completion_in_the_real_shell(headlight, prefix, complete):
    assert {"render", "doctor"} <= set(complete(prefix, "headlight ").split())
    offered = set(complete(prefix, "headlight batch x --").split())
    assert set(flags_by_command(headlight)["batch"]) <= offered and "--internal-worker" not in offered
    values = set(complete(prefix, "headlight orbit x --shading p").split())
    assert {"phong", "pbr"} <= values and "toon" not in values


def test_the_schemas_take_what_ships_and_refuse_what_the_program_does(headlight, prefix):
    def validator(kind):
        schema = json.loads((prefix / f"share/headlight/{kind}.schema.json").read_text())
        jsonschema.Draft7Validator.check_schema(schema)
        return jsonschema.Draft7Validator(schema)

    validator("suite").validate(yaml.safe_load((ROOT / "tests/goldens/suite.yaml").read_text()))
    for path in SCENES.glob("*.yaml"):
        validator("scene").validate(yaml.safe_load(path.read_text()))
    for mistake in [{"colour": 1}, {"shape": "ball"}, {"position": [1, 2, 3, 4]}, {"material": {"sides": 2}}]:
        scene = {"objects": [{"children": [{"shape": "box", **mistake}]}]}
        assert not validator("scene").is_valid(scene)
        headlight.refuse("info", headlight.write("scene.json", scene))


def test_the_thumbnailer_entry(headlight, prefix):
    entry = (prefix / "share/thumbnailers/headlight.thumbnailer").read_text()
    words = re.search("^Exec=(.*)", entry, re.M)[1].split()

    def make(model):
        values = {"%i": model, "%o": "thumbnail", "%s": "48"}
        environment = {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
        return subprocess.run(
            [values.get(w, w) for w in words], cwd=headlight.folder, env=environment
        ).returncode

    assert make(headlight.write("-a b.obj", cube().obj()).name) == 0
    assert pixels(headlight.folder / "thumbnail")[[0, 24], [0, 24], 3].tolist() == [0, 255]
    assert make("missing.obj") == 2 and "thumbnail" not in headlight.names()


def test_the_package_needs_mesa_and_no_x_server(tmp_path):
    output_of("dpkg-shlibdeps", "--version")
    output_of("file", "--version")
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("*.deb")
    depends = output_of("dpkg-deb", "--field", package, "Depends").stdout
    assert all(name in depends for name in ("libegl1", "libgl1-mesa-dri", "libepoxy0"))
    assert not re.search("xserver|xvfb|libx11|ffmpeg", depends)
    assert "./usr/share/zsh/vendor-completions/_headlight" in output_of("dpkg-deb", "-c", package).stdout


@pytest.mark.parametrize(("place", "is_hidden"), [("/home/me/.local", True), ("/usr/local", False)])
def test_installing_says_if_gnome_cannot_see_the_thumbnailer(tmp_path, place, is_hidden):
    said = output_of("cmake", "--install", BUILD, "--prefix", place, env={**os.environ, "DESTDIR": tmp_path})
    assert ("GNOME's sandbox" in said.stdout) == is_hidden


def test_a_clone_without_the_public_files_can_collect_its_tests(tmp_path):
    clone = tmp_path / "clone"
    shutil.copytree(ROOT / "tests", clone / "tests")
    for path in ROOT.iterdir():
        if path.name != "tests" and not path.name.startswith("."):
            (clone / path.name).symlink_to(path)
    command = [sys.executable, "-m", "pytest", "--collect-only", "tests"]
    result = subprocess.run(command, cwd=clone, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-3000:]
    assert "test_real_file_has_its_true_size[row0]" in result.stdout, "the public files were found"
