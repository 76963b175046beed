"""Images and gradients behind the scene."""

import re

import numpy as np
import pytest
from PIL import Image, ImageOps

from program import assert_close, pixels
from textures import turned_image

EMPTY = {"objects": [{"shape": "box", "visible": False}]}
NOISE = np.random.default_rng(1).integers(0, 256, (24, 40, 3))


@pytest.mark.parametrize("samples", [1, 4, 16, 64])
def test_an_image_of_the_pictures_size_shows_as_it_is(on_each_driver, samples):
    on_each_driver.write("b.png", NOISE)
    assert_close(
        on_each_driver.render(
            EMPTY, "--lenient", "--background", "b.png", "--size", "40x24", "--samples", samples
        )[..., :3],
        NOISE,
        0,
    )


def test_an_image_covers_the_picture_with_its_middle(headlight):
    headlight.write("b.png", NOISE)
    assert_close(
        headlight.render(EMPTY, "--lenient", "--background", "b.png", "--size", 24)[..., :3],
        NOISE[:, 8:32],
        0,
    )
    assert_close(
        headlight.render(EMPTY, "--lenient", "--background", "b.png", "--size", "40x10")[..., :3],
        NOISE[7:17],
        0,
    )
    for size in ((12, 12), (100, 30)):
        expected = ImageOps.fit(Image.open(headlight.folder / "b.png"), size, Image.BICUBIC)
        actual = headlight.render(
            EMPTY, "--lenient", "--background", "b.png", "--size", f"{size[0]}x{size[1]}"
        )[..., :3]
        assert np.abs(actual - expected)[2:-2, 3:-3].mean() < 1.5


@pytest.mark.parametrize("ending", ["jpg", "png", "webp", "tif"])
def test_exif_orientation(headlight, ending):
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x0112] = orientation
        stored = Image.fromarray(np.uint8(NOISE))
        stored.save(
            headlight.folder / f"b.{ending}",
            exif=exif,
            lossless=True,
            **{"quality": 100, "subsampling": 0} if ending == "jpg" else {},
        )
        stored.info["exif"] = exif.tobytes()
        upright = ImageOps.exif_transpose(stored)
        actual = headlight.render(
            EMPTY, "--lenient", "--background", f"b.{ending}", "--size", f"{upright.width}x{upright.height}"
        )
        assert_close(actual[..., :3], np.asarray(upright), 6 if ending == "jpg" else 0)


@pytest.mark.parametrize("kind", ["jpeg", "png", "webp", "tiff"])
def test_damaged_exif_is_read_or_named(headlight, kind):
    random, content = np.random.default_rng(5), turned_image(kind)
    start = re.search(rb"MM\0\*|II\*\0", content).start()
    model = headlight.write("s.yaml", "objects: [{shape: box}]")
    for _ in range(40):
        data = np.frombuffer(content, "u1").copy()
        data[random.integers(max(start - 8, 0), start + 22, 2)] = random.integers(0, 256, 2)
        image = headlight.write("photo.img", data.tobytes())
        result = headlight.run("info", model, "--size", 8, "--background", image, status=None)
        assert result.returncode == 0 or (result.returncode == 2 and "photo.img" in result.stderr)


@pytest.mark.parametrize(
    ("text", "stops"),
    [
        ("white..black", [255, 0]),
        ("#333..#fff..0", [51, 255, 0]),
        ("0.2..0.6", [51, 153]),
        ("1,1,1..333333", [255, 51]),
    ],
)
def test_a_gradient_runs_from_top_to_bottom(headlight, text, stops):
    expected = np.interp(np.linspace(0, 1, 2100), np.linspace(0, 1, len(stops)), stops)
    assert_close(
        headlight.render(EMPTY, "--lenient", "--background", text, "--size", "3x2100", "--samples", 16)[
            ..., :3
        ],
        expected[:, None, None],
        0.51,
    )


def test_the_scene_is_laid_over_it(headlight):
    scene = {
        "objects": [{"shape": "sphere", "material": {"opacity": 0.6}}],
        "effects": {"ground": True, "outline": 1},
    }
    clear = headlight.render(scene, "--background", "transparent", "--size", "40x24")
    headlight.write("b.png", NOISE)
    alpha = clear[..., 3:] / 255
    assert_close(
        headlight.render(scene, "--background", "b.png", "--size", "40x24")[..., :3],
        clear[..., :3] * alpha + NOISE * (1 - alpha),
    )
    assert (
        "nothing is visible"
        in headlight.run("render", headlight.write("e.json", EMPTY), "--background", "b.png", status=4).stderr
    )


def test_the_image_is_an_input_like_any_other(headlight):
    headlight.write("b.png", NOISE)
    scene = headlight.write(
        "in/s.json", {"image": {"background": "../b.png", "size": "40x24"}, "objects": [{"shape": "box"}]}
    )
    assert_close(headlight.render(scene)[0, :, :3], NOISE[0], 0)
    assert "--confine" in headlight.refuse("render", scene, "--confine", "in")
    headlight.refuse("render", scene, "-o", "b.png")
    batch = ["batch", scene, "-o", "out", "--resume", "--background", "b.png"]
    headlight.run(*batch)
    headlight.write("b.png", 255 - NOISE)
    headlight.run(*batch)
    assert_close(pixels(headlight.folder / "out/s.png")[0, :, :3], 255 - NOISE[0], 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sky.jpg", "background 'sky.jpg' was not found"),
        ("scene.json", "not an image"),
        ("white..blck", "'blck' is not a colour"),
        ("white..", "is not a gradient"),
        ("white..transparent", "is not a gradient"),
        ("0..2", "out of range"),
        ("whte", "is not a colour"),
    ],
)
def test_bad_backgrounds(headlight, text, message):
    assert message in headlight.refuse("render", headlight.write("scene.json", EMPTY), "--background", text)
