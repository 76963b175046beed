"""Files of kinds that people report trouble with, each beside a plain twin, and real files of the larger kinds."""

import json

import numpy as np
import pytest

from program import SHARED, shared_table

pytestmark = pytest.mark.skipif(not (SHARED / "field").is_dir(), reason="there is no ../shared/field")
FOLDERS = sorted(SHARED.glob("field/*/"))
SIZES = shared_table("real/expected.tsv")


@pytest.mark.parametrize("folder", FOLDERS, ids=[folder.name for folder in FOLDERS])
def test_file_gives_the_picture_of_its_twin(headlight, folder):
    case = json.loads((folder / "case.json").read_text())
    flags = ["--size", "256x256", "--background", "transparent", "--strict", *case["flags"]]
    picture = headlight.render(folder / case["input"], *flags)
    twin = headlight.render(folder / case["twin"], *flags, *case["twin_flags"])
    assert (np.abs(picture - twin).max(axis=2) <= 6).mean() >= case["same"]
    assert (picture[..., 3] > 0).mean() > 0.02


@pytest.mark.parametrize("row", SIZES, ids=[row["file"] for row in SIZES])
def test_real_file_has_its_true_size(headlight, row):
    bounds = headlight.json("info", SHARED / "real" / row["file"], "--confine", SHARED / "real")["bounds"]
    expected = [float(row[f"size_{axis}"]) for axis in "xyz"]
    assert np.subtract(bounds["max"], bounds["min"]) == pytest.approx(expected, rel=0.01)
