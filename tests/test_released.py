"""What users stored with a released version opens whole."""

import json
import os
import shutil

import numpy as np
import pytest

from program import ROOT, assert_close, pixels, snapshot

FIRST, SECOND = ROOT / "tests/released/0.1.0", ROOT / "tests/released/98db2cb"
VIEWS = "batch models --size 16 --mode views --frames 1 --pass color,depth,normal,mask --cameras transforms.json --report report.jsonl"
STILLS = "batch models --size 16 --pass color,depth --cameras json --report report.jsonl"
TURNS = "batch models --size 16 --mode orbit --frames 3 -o turns/{path}.gif"


def restore(headlight, release):
    shutil.copytree(release, headlight.folder, dirs_exist_ok=True)
    # Git keeps no times, and the receipts hold these.
    for path in (headlight.folder / "models").iterdir():
        os.utime(path, (1_700_000_000, 1_700_000_000))


def report_in(folder):
    lines = map(json.loads, (folder / "report.jsonl").read_text().splitlines())
    return sorted(([item for item in line.items() if item[0] != "seconds"] for line in lines), key=str)


@pytest.mark.parametrize(("release", "count"), [(FIRST, 4), (SECOND, 7)], ids=["70ee0fc", "98db2cb"])
def test_the_suite_passes_against_its_goldens(headlight, release, count):
    restore(headlight, release)
    assert headlight.json("test", "suite.yaml")["passed"] == count


@pytest.mark.parametrize(("release", "count"), [(FIRST, 4), (SECOND, 7)], ids=["70ee0fc", "98db2cb"])
def test_update_adds_records_and_leaves_the_goldens_as_they_are(headlight, release, count):
    restore(headlight, release)
    before = snapshot(headlight.folder / "goldens")
    assert "--update adds a record" in headlight.run("test", "suite.yaml").stderr
    assert headlight.json("test", "suite.yaml", "--update")["updated"] == count
    added = snapshot(headlight.folder / "goldens").items() ^ before.items()
    assert len(added) == count and all(path.name.endswith(".model.json") for path, _ in added)
    assert "record" not in headlight.run("test", "suite.yaml").stderr


def test_the_bounds_in_a_golden_still_count(headlight):
    restore(headlight, SECOND)
    headlight.write("models/warned.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3\n")
    assert headlight.run("test", "suite.yaml", status=1).stdout.count("9 times as large") == 2


@pytest.mark.parametrize(
    ("release", "batch"), [(FIRST, VIEWS), (SECOND, STILLS), (SECOND, TURNS)], ids=range(3)
)
def test_resume_draws_an_older_releases_pictures_again(headlight, release, batch):
    restore(headlight, release)
    assert headlight.json(*batch.split(), "--resume")["ok"] == 3
    assert report_in(headlight.folder) == report_in(release)
    assert headlight.json(*batch.split(), "--resume")["skipped"] == 3


@pytest.mark.parametrize(("batch", "folder"), [(STILLS, "renders"), (TURNS, "turns")], ids=range(2))
def test_a_batch_is_drawn_again_in_place(headlight, batch, folder):
    restore(headlight, SECOND)
    headlight.run(*batch.split())
    headlight.run("compare", folder, SECOND / folder)


def test_a_batch_of_views_keeps_its_passes_and_cameras(headlight):
    restore(headlight, FIRST)
    headlight.run(*VIEWS.split())
    # The colours differ, since views are now lit from fixed places.
    cases = headlight.json("compare", "renders", FIRST / "renders", status=1)["cases"]
    assert all(case["match"] or case["name"].endswith("0000.png") for case in cases) and len(cases) == 12
    old, new = (
        json.loads((f / "renders/tile/transforms.json").read_text()) for f in (FIRST, headlight.folder)
    )
    (old_frame,), (new_frame,) = old.pop("frames"), new.pop("frames")
    assert new.pop("headlight_axes") == "upright" and new.pop("headlight_mark")
    assert new == pytest.approx(old) and new_frame["file_path"] == old_frame["file_path"]
    assert np.allclose(new_frame["transform_matrix"], old_frame["transform_matrix"])


def test_cameras_with_a_lens_for_each_frame_are_written_again(headlight):
    restore(headlight, FIRST)
    headlight.run("render", "models/tile.obj", "--size", 8, "--cameras", "zooming.json")
    assert len(json.loads((headlight.folder / "zooming.json").read_text())["frames"]) == 1


@pytest.mark.parametrize("folder", ["capture", "nerf"])
def test_a_data_set_gives_its_cameras(headlight, folder):
    restore(headlight, SECOND)
    headlight.run(
        "views", "models/corner.off", "--from-cameras", folder, "--pass", "depth,mask", "-o", "again"
    )
    for name in ("0000", "0001", "0002"):
        new, old = headlight.folder / "again" / name, SECOND / "capture/images" / name
        assert_close(pixels(f"{new}.mask.png"), pixels(f"{old}.mask.png"), 0)
        assert_close(np.load(f"{new}.depth.npy"), np.load(f"{old}.depth.npy"), 1e-4)


def test_a_data_set_is_drawn_again_in_place(headlight):
    restore(headlight, SECOND)
    headlight.run(
        "views", "models/corner.off", "--size", 16, "--frames", 2, "--layout", "colmap", "-o", "capture"
    )
    assert headlight.names("capture/images") == ["0000.png", "0001.png"]


@pytest.mark.parametrize(
    "earlier",
    [FIRST / "zooming.json", FIRST / "renders/tile/transforms.json", SECOND / "renders/tile.json", None],
    ids=["70ee0fc zooming", "70ee0fc", "98db2cb", "today"],
)
def test_cameras_are_headlights_own_until_another_program_saves_them(headlight, earlier):
    draw = ["render", FIRST / "models/tile.obj", "--size", 8, "--cameras", "t.json"]
    headlight.run(*draw)
    text = (earlier or headlight.folder / "t.json").read_text()
    edits = [json.dumps(json.loads(text), indent=indent) for indent in (None, 2)]
    for edited in edits if earlier else [*edits, text.replace('"w":8', '"w":9')]:
        headlight.write("t.json", edited)
        assert "Headlight did not write" in headlight.refuse(*draw)
    headlight.write("t.json", text)
    headlight.run(*draw)


@pytest.mark.parametrize(
    ("release", "folder", "cameras"),
    [(FIRST, "renders/tile", "transforms.json"), (SECOND, "nerf", "transforms_val.json")],
    ids=["70ee0fc", "98db2cb"],
)
def test_cameras_are_removed_with_their_run(headlight, release, folder, cameras):
    restore(headlight, release)
    assert cameras in headlight.names(folder)
    headlight.run("views", "models/tile.obj", "--size", 8, "--frames", 1, "-o", folder, "--overwrite")
    assert cameras not in headlight.names(folder)
