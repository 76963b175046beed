"""Real models made by other people. They lie outside the project, in ../shared."""

import pytest
from program import SHARED, filled

COUNTS = SHARED / "models/triangles.tsv"
MODELS = [line.split("\t") for line in COUNTS.read_text().splitlines()] if COUNTS.exists() else [("none", 0)]
MODELS = [model for model in MODELS if model[0].startswith(("obj", "off", "msh", "none")) and model[1] != "0"]


@pytest.mark.parametrize(("name", "triangles"), MODELS)
def test_a_model_gives_its_count_and_is_framed(headlight, shared, name, triangles):
    path = shared / "models" / name
    assert headlight.json("info", path)["triangles"] == int(triangles)
    left, right, top, bottom = filled(headlight.render(path, "--size", 160, "--background", "transparent"))
    assert 0.86 < max(right - left, bottom - top) < 0.94
    assert min(left, top) > 0.02 and max(right, bottom) < 0.98
