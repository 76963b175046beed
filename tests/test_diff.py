"""'headlight diff'."""

import numpy as np
import pytest

from meshes import SQUARE, Mesh, cube
from program import pixels
from suites import box

SIZE = 100
BACKGROUND = [0, 0, 255]
FLAGS = ["--size", SIZE, "--background", "blue"]
FRONT = ["--azimuth", 0, "--elevation", 0, "--ortho"]


def cells(headlight, name="diff.png"):
    """For each view, the old picture, the new, and what is marked red."""
    sheet = pixels(headlight.folder / name)[..., :3]
    top, left = np.argwhere((sheet == BACKGROUND).all(axis=2))[0]
    step = SIZE + 4
    views = [
        [sheet[y : y + SIZE, x : x + SIZE] for x in range(left, left + 3 * step, step)]
        for y in range(top, len(sheet) - SIZE + 1, step)
    ]
    return [(old, new, (marks == [255, 0, 0]).all(axis=2)) for old, new, marks in views]


def covered(cell):
    return (cell != BACKGROUND).any(axis=2)


def test_the_same_model_saved_another_way_matches(headlight):
    headlight.write("old.obj", box())
    headlight.write("new.obj", Mesh(cube().positions, cube().triangles[::-1]).obj())
    result = headlight.json("diff", "old.obj", "new.obj", *FLAGS)
    assert result["match"] and result["output"] == "diff.png"
    assert [marks.any() for _, _, marks in cells(headlight)] == [False] * 4


def test_both_are_drawn_from_one_camera_that_fits_either(headlight):
    headlight.write("old.obj", box([2, 1, 1]))
    headlight.write("new.obj", box([1, 1, 1], [1, 0, 0]))
    flags = [*FLAGS, *FRONT, "--samples", 1, "--shading", "unlit"]
    headlight.run("diff", "old.obj", "new.obj", *flags, "--exact", "-o", "d.png", status=1)
    ((old, new, marks),) = cells(headlight, "d.png")
    assert (old == headlight.render("old.obj", *flags)[..., :3]).all()
    assert (covered(new) == covered(old) & (np.arange(SIZE) >= SIZE / 2)).all()
    assert (marks == covered(old) ^ covered(new)).all()


@pytest.mark.parametrize("side", np.vstack([np.eye(3), -np.eye(3)]).tolist(), ids=str)
def test_a_small_dent_is_seen_on_any_side(headlight, side):
    def scene(height):
        bump = {
            "shape": "sphere",
            "scale": 0.12,
            "position": [height * value for value in side],
            "material": {"diffuse": "green"},
        }
        cage = [{"shape": "box", "scale": 0.01, "position": [at] * 3} for at in (-0.7, 0.7)]
        return {"objects": [{"shape": "box", "scale": 1}, bump, *cage]}

    result = headlight.json(
        "diff",
        headlight.write("old.json", scene(0)),
        headlight.write("new.json", scene(0.5)),
        *FLAGS,
        status=1,
    )
    assert "bounds" not in result["message"] and sum(marks.any() for _, _, marks in cells(headlight)) >= 2


def test_a_move_that_leaves_both_too_small_to_see_is_a_difference(headlight):
    old, new = headlight.write("old.obj", box()), headlight.write("new.obj", box(1, [1e6, 0, 0]))
    assert "has moved by (1e+06, 0, 0)" in headlight.run("diff", old, new, *FLAGS, status=1).stdout


def test_it_takes_the_tolerances_of_compare_and_loses_nothing(headlight):
    for name, grey in (("old", 0.5), ("new", 0.52)):
        headlight.write(f"{name}.json", {"objects": [{"shape": "box", "material": {"diffuse": grey}}]})

    def status(*flags):
        return headlight.run("diff", "old.json", "new.json", *FLAGS, *flags, status=None).returncode

    assert [
        status(),
        status("--tolerance", 9),
        status("--max-diff", "90%"),
        status("--ignore", "1,1,98,98"),
    ] == [1, 0, 0, 0]
    mask = headlight.write("mask.png", np.zeros((SIZE, SIZE)))
    assert "would overwrite" in headlight.refuse(
        "diff", "old.json", "new.json", *FLAGS, "--ignore", mask, "-o", mask
    )
    assert "no such file" in headlight.refuse("diff", "old.json", "gone.obj")


def test_as_a_git_difftool(headlight):
    commit = "git add '*.obj'; git commit -qm a"
    headlight.write("in/m.mtl", "newmtl m\nmap_Kd green.png\n")
    headlight.write("in/green.png", np.full((2, 2, 3), [0, 255, 0]))
    headlight.write("in/my model.obj", f"mtllib m.mtl\nusemtl m\n{SQUARE}")
    headlight.shell(f"git init -q; {commit}")
    headlight.write("in/my model.obj", f"# Only a comment is new.\nmtllib m.mtl\nusemtl m\n{SQUARE}")
    headlight.write("in/added.obj", box())
    headlight.shell(commit)
    headlight.shell(
        """git config difftool.headlight.cmd 'headlight diff "$LOCAL" "$REMOTE" --beside "$MERGED" -o "$MERGED.diff.png"'"""
    )
    result = headlight.shell("git difftool -y -t headlight HEAD~ HEAD -- '*.obj'")
    assert result.stdout.startswith("different: the model was added") and "match: no pixel" in result.stdout
    picture = pixels(headlight.folder / "in/my model.obj.diff.png")
    assert "'in/m.mtl' stands in" in result.stderr and (picture[..., 1] > picture[..., 0] + 99).mean() > 0.05
