"""Real models made by other people. They lie outside the project, in ../shared."""

import pytest

from program import SHARED, assert_close, filled

COUNTS = SHARED / "models/triangles.tsv"
MODELS = [line.split("\t") for line in COUNTS.read_text().splitlines()] if COUNTS.exists() else [("none", 0)]
PAIRS = sorted(path.name for path in SHARED.glob("ordinary-files/*")) or ["none"]


@pytest.mark.parametrize("kind", PAIRS)
def test_a_saved_file_gives_the_picture_of_the_clean_one(headlight, shared, kind):
    clean, saved = (
        headlight.render(
            next(p for p in (shared / "ordinary-files" / kind / side).glob("model.*") if p.suffix != ".mtl"),
            "--size",
            128,
            "--strict",
        )
        for side in ("clean", "saved")
    )
    assert_close(saved, clean, 1)


@pytest.mark.parametrize(("name", "triangles"), MODELS)
def test_a_model_gives_its_count_and_is_framed(headlight, shared, name, triangles):
    path = shared / "models" / name
    assert headlight.json("info", path)["triangles"] == int(triangles)
    lacks_texture = ["--lenient"] if name == "msh-xml/older/cube.msh.xml" else []
    left, right, top, bottom = filled(
        headlight.render(path, "--size", 160, "--background", "transparent", *lacks_texture)
    )
    assert 0.86 < max(right - left, bottom - top) < 0.94
    assert min(left, top) > 0.02 and max(right, bottom) < 0.98
