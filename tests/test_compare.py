"""What the comparison forgives and what it catches, with its default settings."""

import numpy as np
import pytest

from program import ROOT, SCENES, Program, pixels

SHAPES = ROOT / "tests/goldens/shapes.yaml"
ONE_SAMPLE = ["--samples", 1, "--size", 256]
# softpipe takes long over the others. test_lobes.py and test_soft_shadows.py hold both drivers to their values.
CLASSIC_SCENES = [path for path in sorted(SCENES.glob("*.yaml")) if "soft_shadows" not in path.read_text()]


def verdict(headlight, actual, expected, *flags):
    result = headlight.json(
        "compare", headlight.write("a.png", actual), headlight.write("e.png", expected), *flags, status=None
    )
    assert headlight.run("compare", "a.png", "e.png", *flags, status=None).returncode == (
        0 if result["match"] else 1
    )
    return result


@pytest.fixture(scope="module")
def picture(tmp_path_factory):
    return Program(tmp_path_factory.mktemp("picture")).render(SHAPES, *ONE_SAMPLE)


@pytest.mark.parametrize("flags", [[], ["--no-textures"]], ids=["textured", "plain"])
@pytest.mark.parametrize("scene", [SHAPES, *CLASSIC_SCENES], ids=lambda path: path.stem)
def test_two_rasterisers_agree(tmp_path, scene, flags):
    first, second = (
        Program(tmp_path, GALLIUM_DRIVER=d).render(scene, *ONE_SAMPLE, *flags)
        for d in ("llvmpipe", "softpipe")
    )
    result = verdict(Program(tmp_path), first, second)
    assert result["match"], result["message"]


@pytest.mark.parametrize(
    ("where", "change"),
    [
        (np.s_[:, :, :3], -4),
        (np.s_[60:200, 60:200, 2], 3),
        (np.s_[10, 10, :3], 30),
        (np.s_[150:152, 100:102, :3], 40),
        (np.s_[140, 40:220, :3], 20),
        (np.s_[30:220, 128, :3], -20),
        (np.s_[:, :, 3], -4),
        (np.s_[100:103, 100:103, 3], -128),
    ],
    ids=["shift", "tint", "one pixel", "speck", "row", "column", "alpha", "alpha speck"],
)
def test_real_changes_fail_both_ways(headlight, picture, where, change):
    changed = picture.copy()
    changed[where] = np.clip(changed[where] + change, 0, 255)
    assert not verdict(headlight, changed, picture)["match"]
    assert not verdict(headlight, picture, changed)["match"]


@pytest.mark.parametrize("flags", [[], ["--shading", "unlit", "--no-textures"]], ids=["lit", "unlit"])
def test_a_camera_turned_one_degree_fails(headlight, flags):
    first, second = (headlight.render(SHAPES, *ONE_SAMPLE, *flags, "--azimuth", angle) for angle in (30, 31))
    assert not verdict(headlight, first, second)["match"]


def test_another_size_fails_whatever_is_allowed(headlight, picture):
    result = verdict(
        headlight, picture[:-1], picture, "--max-diff", "100%", "--tolerance", 255, "--diff", "d.png"
    )
    assert not result["match"] and "256x255, not 256x256" in result["message"]


def test_colour_under_alpha_0_does_not_count(headlight):
    assert verdict(
        headlight, np.full((8, 8, 4), [255, 0, 0, 0]), np.full((8, 8, 4), [0, 9, 0, 1]), "--exact"
    )["match"]


def test_the_verdict_says_how_many_how_much_and_where(headlight):
    expected = np.full((40, 50, 3), 100)
    expected[:, 25:] = 200
    actual = expected.copy()
    actual[30, 25] = 100
    actual[5:7, 8:11, 0] += [[10, 10, 10], [10, 40, 10]]
    actual[20, 5] += 2
    result = verdict(headlight, actual, expected, "--diff", "d.png")
    assert [
        result[k] for k in ("different_pixels", "edge_noise_pixels", "max_difference", "mean_difference")
    ] == [6, 1, 40, 15]
    assert result["worst_pixel"] == [9, 6] and result["bounds"] == {"min": [8, 5], "max": [10, 6]}
    diff = pixels(headlight.folder / "d.png")[..., :3]
    assert (
        diff[5, 8].tolist() == [255, 0, 0]
        and diff[30, 25].tolist() == [0, 110, 255]
        and np.ptp(diff[20, 5]) == 0
    )

    def matches(*flags):
        return verdict(headlight, actual, expected, *flags)["match"]

    assert (
        matches("--max-diff", 6) and not matches("--max-diff", 5) and not matches("--max-diff", 6, "--exact")
    )
    assert matches("--max-diff", "0.3%") and not matches("--max-diff", "0.29%")
    assert matches("--tolerance", 40) and not matches("--tolerance", 39)


def test_folders(headlight):
    grey = np.full((4, 4), 100)
    for name in ("a/same.png", "e/same.png", "a/in/changed.png", "a/extra.png", "e/gone.png"):
        headlight.write(name, grey)
    headlight.write("e/in/changed.png", grey + 9)
    result = headlight.json("compare", "a", "e", "--diff", "d", status=1)
    assert {case["name"]: case["match"] for case in result["cases"]} == {
        "same.png": True,
        "in/changed.png": False,
        "extra.png": False,
        "gone.png": False,
    }
    assert headlight.names("d/in") == ["changed.png"]
    headlight.write("a/same.png", "not an image")
    assert headlight.json("compare", "a", "e", status=2)["errors"] == 1


def test_what_cannot_be_read_is_never_a_pass(headlight, picture):
    whole = headlight.write("a.png", picture).read_bytes()
    headlight.write("cut.png", whole[: len(whole) // 2])
    headlight.write("empty/note.txt", "")
    assert "cut short" in headlight.refuse("compare", "cut.png", "cut.png")
    assert "no such file" in headlight.refuse("compare", "a.png", "gone.png")
    assert "neither folder holds an image" in headlight.refuse("compare", "empty", "empty")
    assert "two of a kind" in headlight.refuse("compare", "a.png", "empty")
    assert "would overwrite" in headlight.refuse("compare", "a.png", "a.png", "--diff", "a.png")
    assert "not a number of pixels" in headlight.refuse("compare", "a.png", "a.png", "--max-diff", "0.5")
    assert headlight.run("compare", "a.png", "a.png", "-q").stdout == ""
