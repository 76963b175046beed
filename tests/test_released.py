"""What users stored with a released version opens whole."""

import json
import os
import shutil

import numpy as np
import pytest

from program import ROOT

RELEASED = ROOT / "tests/released/0.1.0"
BATCH = "batch models --size 16 --mode views --frames 1 --pass color,depth,normal,mask --cameras transforms.json --report report.jsonl"


@pytest.fixture(autouse=True)
def stored(headlight):
    shutil.copytree(RELEASED, headlight.folder, dirs_exist_ok=True)
    # Git keeps no times, and the receipts hold these.
    for path in (headlight.folder / "models").iterdir():
        os.utime(path, (1_700_000_000, 1_700_000_000))


def report_in(folder, *left_out):
    lines = map(json.loads, (folder / "report.jsonl").read_text().splitlines())
    return sorted(([item for item in line.items() if item[0] not in left_out] for line in lines), key=str)


def test_the_suite_passes_against_its_goldens(headlight):
    assert headlight.json("test", "suite.yaml", "--strict")["passed"] == 4


def test_the_receipts_hold_until_a_texture_changes(headlight):
    assert headlight.json(*BATCH.split(), "--resume")["skipped"] == 3
    assert report_in(headlight.folder, "seconds", "status") == report_in(RELEASED, "seconds", "status")
    (headlight.folder / "models/checks.png").touch()
    assert headlight.json(*BATCH.split(), "--resume")["skipped"] == 2


def test_the_batch_is_drawn_again_in_place(headlight):
    headlight.run(*BATCH.split())
    assert report_in(headlight.folder, "seconds") == report_in(RELEASED, "seconds")
    headlight.run("compare", "renders", RELEASED / "renders")
    old, new = (
        json.loads((f / "renders/tile/transforms.json").read_text()) for f in (RELEASED, headlight.folder)
    )
    (old_frame,), (new_frame,) = old.pop("frames"), new.pop("frames")
    assert new.pop("headlight_axes") == "upright"
    assert new == pytest.approx(old) and new_frame["file_path"] == old_frame["file_path"]
    assert np.allclose(new_frame["transform_matrix"], old_frame["transform_matrix"])


def test_cameras_with_a_lens_for_each_frame_are_written_again(headlight):
    headlight.run("render", "models/tile.obj", "--size", 8, "--cameras", "zooming.json")
    assert len(json.loads((headlight.folder / "zooming.json").read_text())["frames"]) == 1
