"""What the comparison forgives and what it catches, with its default settings."""

import itertools

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from program import ROOT, SCENES, Program, needs_softpipe, pixels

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
@needs_softpipe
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


@pytest.mark.parametrize(
    ("ground", "ink"),
    [
        ("white", "black"),
        ("#36393f", "#464950"),
        ((0, 0, 0, 0), "red"),
        pytest.param(None, "yellow", marks=needs_softpipe),
    ],
    ids=str,
)
def test_any_changed_digit_fails(headlight, picture, ground, ink):
    """On the picture, the other driver's noise comes on top."""
    softpipe = Program(headlight.folder, GALLIUM_DRIVER="softpipe")
    grounds = (
        [picture, softpipe.render(SHAPES, *ONE_SAMPLE)]
        if ground is None
        else [np.array(Image.new("RGBA", (180, 150), ground))] * 2
    )
    font = getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()
    assert font.getbbox("8") == (0, 0, 6, 11)
    for pair in itertools.product(range(10), repeat=2):
        for folder, digit, under in zip("ae", pair, grounds, strict=True):
            lettered = Image.fromarray(under.astype("u1"))
            ImageDraw.Draw(lettered).text((100, 130), f"score 1{digit}", ink, font)
            headlight.write(f"{folder}/{pair[0]}{pair[1]}.png", np.array(lettered))
    cases = headlight.json("compare", "a", "e", status=1)["cases"]
    assert [case["name"] for case in cases if case["match"]] == [f"{digit}{digit}.png" for digit in range(10)]


def test_ignored_pixels_are_left_out_and_shown(headlight):
    expected = np.full((40, 50, 3), 100)
    actual = expected.copy()
    actual[5:10, 20:30] = actual[39, 49] = 200
    painted = (actual[..., 0] > 100) * 255
    headlight.write("white.png", painted)
    headlight.write("painted.png", np.dstack([0 * painted] * 3 + [painted]))

    def result(*regions, flags=()):
        return verdict(headlight, actual, expected, *(f"--ignore={region}" for region in regions), *flags)

    for regions in (["20,5,10,5", "49,39,9,9"], ["white.png"], ["painted.png"]):
        assert result(*regions)["match"] and result(*regions)["ignored_pixels"] == 51
    partly = result("20,5,9,5", flags=["--diff", "d.png", "--report", "r.html"])
    assert partly["different_pixels"] == 6 and "45 pixels ignored, in '20,5,9,5'" in partly["message"]
    diff = pixels(headlight.folder / "d.png")
    assert (diff[5:10, 20:29, 1] > diff[5:10, 20:29, 2] + 40).all() and np.ptp(diff[4, 20, :3]) == 0
    assert "yellow is ignored" in (headlight.folder / "r.html").read_text()
    headlight.write("small.png", np.zeros((4, 4)))
    for region, message in [
        ("1,2,3", "not a rectangle"),
        ("0,0,0,5", "not a rectangle"),
        ("0,0,50,40", "every pixel"),
        ("small.png", "50x40"),
        ("gone.png", "no such file"),
    ]:
        assert message in headlight.refuse("compare", "a.png", "e.png", "--ignore", region)


def test_another_size_fails_whatever_is_allowed(headlight, picture):
    result = verdict(
        headlight, picture[:-1], picture, "--max-diff", "100%", "--tolerance", 255, "--diff", "d.png"
    )
    assert not result["match"] and "256x255, not 256x256" in result["message"]


def test_colour_under_alpha_0_does_not_count(headlight):
    assert verdict(
        headlight, np.full((8, 8, 4), [255, 0, 0, 0]), np.full((8, 8, 4), [0, 9, 0, 1]), "--exact"
    )["match"]


def test_a_diff_with_another_formats_ending_gets_a_note(headlight):
    picture = headlight.write("a.png", np.full((4, 4), 100))
    assert "is a PNG" in headlight.run("compare", picture, picture, "--diff", "d.jpg").stderr
    assert not headlight.run("compare", picture, picture, "--diff", "d.png").stderr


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
