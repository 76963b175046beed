"""Labelled grids."""

import numpy as np
import pytest

from program import pixels


@pytest.fixture(autouse=True)
def scene(headlight):
    return headlight.write(
        "s.json",
        {"image": {"background": "blue"}, "objects": [{"shape": "knot", "rotation": [0, "40*t", 0]}]},
    )


def cells_of(sheet, side):
    """The cells, row by row, found by their blue top left corners."""
    blue = np.pad((sheet[..., :3] == [0, 0, 255]).all(axis=-1), 1)
    paper = np.pad((sheet[..., :3] == 250).all(axis=-1), 1)
    corners = np.argwhere(blue[1:-1, 1:-1] & paper[:-2, 1:-1] & paper[1:-1, :-2])
    return corners, [sheet[y : y + side, x : x + side] for y, x in corners]


def test_each_cell_is_the_still_with_its_values(headlight):
    headlight.run(
        "sheet",
        "s.json",
        "--size",
        64,
        "--vary",
        "shading.model=flat,toon",
        "--vary",
        "objects.0.material.diffuse=red,[0,1,0.5],0.4",
    )
    _, cells = cells_of(pixels(headlight.folder / "s.png"), 64)
    stills = [
        headlight.render(
            "s.json", "--size", 64, "--shading", model, "--set", f"objects.0.material.diffuse={color}"
        )
        for color in ("red", "0,1,0.5", "0.4")
        for model in ("flat", "toon")
    ]
    assert np.array_equal(cells, stills)


def test_time_and_flags_can_be_varied(headlight):
    headlight.run("sheet", "s.json", "--size", 48, "--vary", "time=0,1", "--vary", "elevation=-30")
    _, cells = cells_of(pixels(headlight.folder / "s.png"), 48)
    assert np.array_equal(
        cells, [headlight.render("s.json", "--size", 48, "--time", t, "--elevation", -30) for t in (0, 1)]
    )


@pytest.mark.parametrize("side", [12, 400])
def test_labels_are_legible_and_apart_at_any_cell_size(headlight, side):
    headlight.run("sheet", "s.json", "--size", side, "--zoom", 0.5, "--vary", "specular=blinn,phong,none")
    sheet = pixels(headlight.folder / "s.png")
    corners, _ = cells_of(sheet, side)
    ink = sheet[: corners[0][0], :, 0] < 90
    assert ink.any(axis=1).sum() >= max(11, side / 25)
    assert (np.diff(np.nonzero(ink.any(axis=0))[0]) > max(6, side / 8)).sum() == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "takes one --vary"),
        (["--vary", "shading.model=flat,shiny"], "--vary shading.model: 'shiny' is not a value"),
        (["--vary", "camera.fob=1,2"], "did you mean 'fov'?"),
        (["--vary", "fov="], "give from 1 to"),
        (["--vary", "fov=1,2", "--size", 20000], "would pass the limit"),
    ],
)
def test_mistakes(headlight, flags, message):
    assert message in headlight.refuse("sheet", "s.json", *flags)
    assert headlight.names() == ["s.json"]
