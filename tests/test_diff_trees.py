"""'headlight diff' on two folders, and on a git revision."""

import hashlib
import os
import re
import shutil
import zipfile

import numpy as np
import pytest
import yaml

import headlight as hl
from meshes import SQUARE
from program import EXECUTABLE, ROOT, Program, pixels, snapshot
from samples import plain_gltf
from solids import block, plate, torus
from suites import statuses

SMALL = ["--size", 48]


def write_gltf(headlight, size):
    gltf = plain_gltf(block(size))
    headlight.write("models/chair/chair.gltf", gltf.text("chair.bin"))
    headlight.write("models/chair/chair.bin", gltf.buffer)


@pytest.fixture
def repository(tmp_path):
    """Its outputs and its temporary files go to the folder above it."""
    (tmp_path / "tmp").mkdir()
    headlight = Program(tmp_path / "work", TMPDIR=str(tmp_path / "tmp"))
    write_gltf(headlight, [2, 2, 2])
    headlight.write("models/sign.obj", f"mtllib sign.mtl\nusemtl m\n{SQUARE}")
    headlight.write("models/sign.mtl", "newmtl m\nmap_Kd ../art/paint.png\n")
    headlight.write("art/paint.png", np.full((2, 2, 3), [0, 255, 0]))
    headlight.write("models/my plate é.obj", plate().obj())
    headlight.write("other/ring.obj", torus(12, 6).obj())
    headlight.write(".gitignore", "build\n")
    headlight.shell("git init -qb main; git add .; git commit -qm first")
    return headlight


def changed(result):
    return {name: status for name, status in statuses(result).items() if status != "passed"}


def test_each_version_has_its_own_buffers_and_textures_and_the_repository_is_left_alone(repository):
    assert repository.json("diff", "--since", "HEAD")["passed"] == 4
    write_gltf(repository, [2, 2, 3])
    repository.write("art/paint.png", np.full((2, 2, 3), [255, 0, 255]))
    repository.write("build/ignored.obj", plate().obj())
    os.utime(repository.folder / "other/ring.obj", (1, 1))
    before = snapshot(repository.folder)
    reports = ["--report", "../r.html", "--summary", "../s.md", "--junit", "../j.xml"]
    result = repository.json("diff", "--since", "main", "-o", "../out", *SMALL, *reports, status=1)
    assert (
        changed(result) == {"models/chair/chair.gltf": "failed", "models/sign.obj": "failed"}
        and result["passed"] == 2
    )
    assert result["cases"][0]["distance"]["max"] == pytest.approx(0.5, rel=0.01)
    assert snapshot(repository.folder) == before and repository.names("../tmp") == []
    out = repository.folder.parent / "out"
    assert sorted(str(path.relative_to(out)) for path in out.rglob("*.png")) == [
        f"{name}.png" for name in changed(result)
    ]
    picture = pixels(out / "models/sign.obj.png")
    assert (picture[..., 1] > picture[..., 0] + 99).any() and (picture[..., 2] > picture[..., 1] + 99).any()
    for name in ("r.html", "s.md", "j.xml"):
        assert "has moved by up to 0.5" in (out.parent / name).read_text()


@pytest.mark.parametrize("move", ["git mv", "mv"])
def test_it_follows_renames(repository, move):
    repository.shell(f"{move} models/chair seat; {move} 'models/my plate é.obj' other/base.obj")
    result = repository.json("diff", "--since", "HEAD", *SMALL)
    renames = {case["name"]: case["renamed_from"] for case in result["cases"] if "renamed_from" in case}
    assert renames == {
        "seat/chair.gltf": "models/chair/chair.gltf",
        "other/base.obj": "models/my plate é.obj",
    }
    repository.write("other/base.obj", plate(cavity=12).obj())
    said = repository.run("diff", "--since", "HEAD", "other", *SMALL, status=1).stdout
    assert (
        "other/base.obj: it was 'models/my plate é.obj'; the surface of 'base.obj' has moved by up to 2 "
        in said
    )


def test_added_deleted_and_broken_models_each_fail_alone(repository):
    repository.write("models/new.obj", block([1, 2, 3]).obj())
    (repository.folder / "other/ring.obj").unlink()
    (repository.folder / "art/paint.png").unlink()
    repository.write("models/chair/chair.bin", "short")
    result = repository.json("diff", "--since", "HEAD", *SMALL, status=2)
    messages = {case["name"]: case["message"] for case in result["cases"]}
    assert "added" in messages["models/new.obj"] and "deleted" in messages["other/ring.obj"]
    assert (
        "lost its texture" in messages["models/sign.obj"]
        and "cut short" in messages["models/chair/chair.gltf"]
    )
    repository.shell("git add .; git commit -qm broken; git checkout -q HEAD~ -- models/chair")
    result = repository.json("diff", "--since", "HEAD", status=2)
    assert result["errors"] == 1 and result["cases"][0]["message"].startswith("HEAD:models/chair/chair.gltf")


def test_paths_are_relative_to_the_current_folder_and_may_name_a_scene(repository):
    repository.write("other/scene.yaml", "objects: [{model: ../models/chair/chair.gltf}]")
    repository.shell("git add .; git commit -qm scene")
    write_gltf(repository, [2, 2, 3])
    inside, outside = Program(repository.folder / "other"), Program(repository.folder.parent)
    assert list(statuses(inside.json("diff", "--since", "HEAD", "."))) == ["other/ring.obj"]
    assert changed(inside.json("diff", "--since", "HEAD", "scene.yaml", *SMALL, status=1)) == {
        "other/scene.yaml": "failed"
    }
    assert len(outside.json("diff", "--since", "HEAD", "work/*.gltf", *SMALL, status=1)["cases"]) == 1


def test_a_link_to_a_folder_of_textures_counts(repository):
    repository.write("v2/paint.png", np.full((2, 2, 3), [255, 0, 255]))
    repository.shell("mv art v1; ln -s v1 art; git add .; git commit -qm link; ln -sfn v2 art")
    assert changed(repository.json("diff", "--since", "HEAD", *SMALL, status=1)) == {
        "models/sign.obj": "failed"
    }
    repository.shell("git checkout -q art; cp v2/paint.png v1")
    assert changed(repository.json("diff", "--since", "HEAD", *SMALL, status=1)) == {
        "models/sign.obj": "failed"
    }


def test_mistakes_have_clear_errors(repository):
    assert "there is no revision 'mian'" in repository.refuse("diff", "--since", "mian")
    assert "there is no revision '--output=x'" in repository.refuse("diff", "--since=--output=x")
    assert "modls: neither the revision nor" in repository.refuse("diff", "--since", "HEAD", "modls")
    assert "no model to compare" in repository.refuse("diff", "--since", "HEAD", "art")
    assert "name a folder" in repository.refuse("diff", "--since", "HEAD", "-o", "d.png")
    assert "two of a kind" in repository.refuse("diff", "models", "other/ring.obj")
    assert "not in a git working tree" in Program(repository.folder.parent / "tmp").refuse(
        "diff", "--since", "HEAD"
    )
    assert "needs git" in Program(repository.folder, PATH="/nowhere").refuse(
        "diff", "--since", "HEAD", status=3
    )


def test_a_file_of_git_lfs_comes_from_the_repositorys_own_store(repository):
    content = block([1, 1, 1]).obj().encode()
    oid = hashlib.sha256(content).hexdigest()
    repository.write(
        "big.obj", f"version https://git-lfs.github.com/spec/v1\noid sha256:{oid}\nsize {len(content)}\n"
    )
    repository.shell("git add .; git commit -qm pointer")
    repository.write("big.obj", block([1, 1, 2]).obj())
    assert "git lfs fetch origin HEAD" in repository.run("diff", "--since", "HEAD", *SMALL, status=2).stdout
    repository.write(f".git/lfs/objects/{oid[:2]}/{oid[2:4]}/{oid}", content)
    assert "moved by up to 0.5" in repository.run("diff", "--since", "HEAD", *SMALL, status=1).stdout


def test_neither_version_reads_outside_its_tree(repository):
    secret = repository.write("../secret.obj", plate().obj())
    (repository.folder / "old.obj").symlink_to(secret)
    repository.shell("git add .; git commit -qm link; rm old.obj")
    (repository.folder / "models/new.obj").symlink_to(secret)
    result = repository.json("diff", "--since", "HEAD", "-o", "../out", *SMALL, status=2)
    assert changed(result) == {
        "models/new.obj": "error",
        "old.obj": "error",
    } and "out" not in repository.names("..")
    repository.write("models/sign.obj", f"# A comment.\nmtllib sign.mtl\nusemtl m\n{SQUARE}")
    repository.run("diff", "--since", "HEAD", "models/sign.obj", "--confine", ".", *SMALL)
    result = repository.json(
        "diff", "--since", "HEAD", "models/sign.obj", "--confine", "models", *SMALL, status=4
    )
    assert sum("is blocked" in loss for loss in result["incomplete"]) == 2


def test_two_folders(repository):
    with zipfile.ZipFile(repository.folder / "two.zip", "w") as archive:
        for name in "xy":
            archive.writestr(f"{name}.obj", block([1, 2, 3]).obj())
    shutil.copytree(repository.folder, repository.folder.parent / "old")
    assert repository.json("diff", "../old", ".")["passed"] == 6
    write_gltf(repository, [2, 2, 3])
    repository.shell("mv other/ring.obj other/hoop.obj")
    with zipfile.ZipFile(repository.folder / "two.zip", "w") as archive:
        for name, depth in (("x", 3), ("y", 4)):
            archive.writestr(f"{name}.obj", block([1, 2, depth]).obj())
    result = repository.json("diff", "../old", ".", "-o", "../out", *SMALL, status=1)
    assert [case["output"] for case in result["cases"] if not case["match"]] == [
        "../out/models/chair/chair.gltf.png",
        "../out/two.zip/y.obj.png",
    ]
    repository.write("../out/two.zip/y.obj.png", "mine")
    assert "--overwrite" in repository.refuse("diff", "../old", ".", "-o", "../out", *SMALL)
    repository.run("diff", "../old", ".", "--max-distance", 0.6, *SMALL)


def test_from_python(repository, monkeypatch):
    monkeypatch.setenv("HEADLIGHT_EXECUTABLE", EXECUTABLE)
    monkeypatch.chdir(repository.folder)
    assert hl.diff(since="HEAD")
    write_gltf(repository, [2, 2, 3])
    assert hl.diff("other", since="HEAD")
    assert hl.diff(since="HEAD", size=32).message.startswith("models/chair/chair.gltf: the surface")


def test_the_manuals_recipe_ends_in_a_failing_pull_request(repository):
    """The job's last step is run in a fresh clone of the branch, as a CI service would."""
    page = (ROOT / "docs/recipes.md").read_text()
    recipe, review, accept = re.findall(r"```bash\n(.*?)```", page.split("## Golden images in CI")[1], re.S)
    assert len(recipe.splitlines()) <= 10
    repository.shell("git rm -q models/sign.*; git init -q --bare ../origin; git remote add origin ../origin")
    repository.write("models/bracket.obj", plate().obj())
    repository.write("../new/bracket.obj", plate(hole=0.3).obj())
    repository.shell(recipe)
    workflow = yaml.safe_load((repository.folder / ".github/workflows/models.yml").read_text())
    job = "export GITHUB_STEP_SUMMARY=summary.md; " + workflow["jobs"]["models"]["steps"][-1]["run"]
    repository.shell(f"git clone -qb main ../origin ../main; cd ../main; {job}")
    result = repository.shell(f"git clone -qb bracket ../origin ../ci; cd ../ci; {job}", check=False)
    assert result.returncode == 1 and "'bracket.obj' has moved by up to 0.3" in result.stdout
    assert repository.shell(review, check=False).returncode == 1
    repository.shell(accept + review)
