"""Depth of field and motion blur, against their closed forms."""

import json

import numpy as np
import pytest

from decoders import decode_exr
from pbr import DARK, LINEAR, decoded, encoded
from program import assert_close, pixels
from samples import CUBE, plain_gltf, saved

WIDTH, HEIGHT, FOCAL = 96, 24, 200
COLUMNS = np.arange(WIDTH) + 0.5 - WIDTH / 2
# The noise in linear light that 512 exposures leave, and that the usual number does.
CONVERGED, USUAL = 0.015, 0.03
WHITE = {"shading": "unlit", "material": {"diffuse": 1}}
GLOWING = {"material": {"diffuse": 0, "specular_factor": 0, "emissive": 1}}


def card(position, scale=(100, 100), look=WHITE):
    """It faces the camera, and its sides are `scale` long."""
    return {
        "shape": "plane",
        "rotation": [90, 0, 0],
        "position": position,
        "scale": [scale[0], 1, scale[1]],
        **look,
    }


def scene(*objects, **camera):
    """The camera is at the origin, and its target lies at a depth of 10."""
    lens = {"position": [0, 0, 0], "target": [0, 0, -10], "intrinsics": [FOCAL, FOCAL, WIDTH / 2, HEIGHT / 2]}
    image = {"size": [WIDTH, HEIGHT], "background": "black"}
    return {"image": image, "camera": lens | camera, "objects": list(objects)}


def half_plane(depth, **keys):
    """It fills the right half of the picture."""
    return card([50, 0, -depth], **keys)


def over_pixels(function):
    return np.mean([function(COLUMNS + step) for step in np.arange(-0.475, 0.5, 0.05)], axis=0)


def disc_share(diameter):
    """The share of a disc round each pixel that lies to the right of the picture's middle."""

    def segment(x):
        u = np.clip(2 * x / diameter, -1, 1)
        return 0.5 + (u * np.sqrt(1 - u * u) + np.arcsin(u)) / np.pi

    return over_pixels(segment)


def ramp(length):
    return over_pixels(lambda x: np.clip(0.5 + x / length, 0, 1))


def light_along_row(picture):
    return decoded(picture[HEIGHT // 2, :, 0] / 255)


def light_of(headlight, source, *flags):
    headlight.run("render", headlight.write("s.json", source), "-o", "light.exr", *flags)
    return decode_exr(headlight.folder / "light.exr")


@pytest.mark.parametrize(("depth", "focus"), [(5, None), (20, None), (10, 4)])
def test_an_edge_out_of_focus_is_as_wide_as_the_circle_of_confusion(headlight, depth, focus):
    expected = disc_share(1.6 * FOCAL * abs(1 / (focus or 10) - 1 / depth))
    flags = ["--aperture", 1.6, *(["--focus", focus] if focus else [])]
    for samples, error in ((["--samples", 64], CONVERGED), ([], USUAL)):
        picture = headlight.render(scene(half_plane(depth)), *flags, *samples)
        assert_close(light_along_row(picture), expected, error)


def test_a_small_light_becomes_an_even_disc_that_keeps_its_energy(headlight):
    # The card is 3 pixels wide, and its disc 16.
    light = light_of(headlight, scene(card([0, 0, -20], (0.3, 0.3)), aperture=1.6), "--samples", 64)[..., 0]
    radii = np.hypot(COLUMNS, np.arange(HEIGHT)[:, None] + 0.5 - HEIGHT / 2)
    assert light.sum() == pytest.approx(9, rel=0.02)
    assert light[radii < 5.5] == pytest.approx(9 / (np.pi * 8**2), rel=0.3)
    assert not light[radii > 11].any()


@pytest.mark.parametrize("size", [(96, 24), (96, 192)])
def test_an_f_stop_is_for_a_frame_of_36_mm(headlight, size):
    focal_metres = 0.036 * FOCAL / max(size)
    source = scene(half_plane(0.25), f_stop=2, focus=0.5, intrinsics=[FOCAL, FOCAL, 48, 12])
    picture = headlight.render(source, "--size", "{}x{}".format(*size), "--samples", 64)
    assert_close(
        light_along_row(picture), disc_share(focal_metres / 2 * FOCAL * (1 / 0.25 - 1 / 0.5)), CONVERGED
    )


def sliding_box(look=WHITE):
    """Its front is at a depth of 10. At t = 1 its left side passes the middle, at 80 pixels a second."""
    return {"shape": "box", "scale": [100, 100, 0.001], "position": ["46 + 4 * t", 0, -10], **look}


@pytest.mark.parametrize("look", [WHITE, GLOWING], ids=["classic", "pbr"])
def test_the_edge_of_a_moving_box_is_a_ramp_in_linear_light(on_each_driver, look):
    flags = ["--time", 1, "--shutter", 0.5, *DARK, *LINEAR]
    for samples, error in ((["--samples", 64], CONVERGED), ([], USUAL)):
        picture = on_each_driver.render(scene(sliding_box(look)), *flags, *samples)
        assert_close(light_along_row(picture), ramp(40), error)
        assert_close(picture[HEIGHT // 2, 47:49, :3].mean(), 188, 1)


def test_blur_comes_before_the_tone_map(headlight):
    """An sRGB value of 1.8248 is a light of 4."""
    bright = {"material": GLOWING["material"] | {"emissive": 1.8248}}
    flags = ["--time", 1, "--shutter", 0.5, *DARK, *LINEAR, "--samples", 64]
    assert_close(
        light_along_row(headlight.render(scene(sliding_box(bright)), *flags)),
        np.minimum(4 * ramp(40), 1),
        0.03,
    )
    assert_close(light_of(headlight, scene(sliding_box(bright)), *flags)[12, :, 0], 4 * ramp(40), 0.03)


def test_the_array_beside_an_exr_has_no_tone_map_either(headlight):
    source = headlight.write("s.json", scene(half_plane(10, look=GLOWING)) | {"lights": []})
    request = {"command": "render", "input": str(source), "flags": {"output": "x.exr"}, "arrays": "raw"}
    headlight.run("serve", input=json.dumps(request) + "\n")
    assert np.fromfile(headlight.folder / "raw", "u1").reshape(HEIGHT, WIDTH, 4)[12, 60, 0] == 255


def test_a_transparent_background_blurs_the_alpha_alone(headlight):
    picture = headlight.render(
        scene(sliding_box()), "--time", 1, "--shutter", 0.5, "--background", "transparent"
    )
    assert_close(picture[12, :, 3], 255 * ramp(40), 3)
    assert (picture[picture[..., 3] > 0][:, :3] == 255).all()


def test_a_thin_fast_line_leaves_no_ghosts(headlight):
    line = card(["4 * t - 4", 0, -10], (0.05, 100))
    row = headlight.render(scene(line), "--time", 1, "--shutter", 1)[12, 10:-10, 0]
    # Each pixel is crossed in four exposures, give or take one.
    assert_close(row, encoded(1 / 80), 6)


def test_a_moving_camera_blurs(headlight):
    source = scene(half_plane(10), position=["4 * t", 0, 0], target=["4 * t", 0, -10])
    assert_close(light_along_row(headlight.render(source, "--shutter", 0.5)), ramp(40), USUAL)


@pytest.mark.parametrize(
    "how", [[], ["--spin"], ["--bounce", "--turn", 180]], ids=["orbit", "spin", "bounce"]
)
def test_a_turntable_blurs(headlight, how):
    # Seen from above, a spoke turns by 90 degrees a second, so it covers an eighth of a turn.
    spoke = {"shape": "box", "scale": [2, 0.01, 0.1], **WHITE}
    camera = {"projection": "orthographic", "height": 2, "azimuth": 0, "elevation": 90}
    headlight.write(
        "s.json", {"image": {"size": 64, "background": "black"}, "camera": camera, "objects": [spoke]}
    )
    headlight.run("orbit", "s.json", "--frames", 4, "--shutter", 0.5, "-o", "f{frame}.exr", *how)
    column = decode_exr(headlight.folder / "f0001.exr")[:, 31:33, 0].mean(axis=1)
    radii = np.abs(np.arange(64) - 31.5) / 32
    outer = (radii > 0.4) & (radii < 0.9)
    assert column[outer] == pytest.approx(2 * np.arcsin(0.05 / radii[outer]) / (np.pi / 4), abs=USUAL)


def test_a_clip_blurs_but_not_across_its_cut(headlight):
    camera = {"projection": "orthographic", "height": 2.4, "position": [0, 0, 9], "target": [0, 0, 0]}
    model = {"model": "m.glb", "animation": 0, "position": [1, 0, 0], "scale": [1, 9, 1], **WHITE}
    source = scene(model) | {"camera": camera}

    def row(times, places, time):
        saved(headlight, plain_gltf(CUBE).channel((0, "translation"), times, [[x, 0, 0] for x in places]))
        return light_along_row(headlight.render(source, "--time", time, "--shutter", 0.25))

    # The cube is 20 pixels wide, and moves by 10 while the shutter is open.
    assert_close(row([0, 2], [-4, 4], 1)[:58], ramp(10)[:58], USUAL)
    # At time 0 it has not come from where the clip ends, unless that is where the clip starts.
    start = row([0, 1], [0, -4], 0)
    assert not start[:42].any()
    assert (start[48:62] == 1).all()
    assert_close(row([0, 1, 1.001, 1.002, 2], [0, 4, 40, -4, 0], 0)[:58], ramp(10)[:58], USUAL)


def test_a_fade_that_starts_at_time_0_is_not_asked_about_earlier_times(headlight):
    fading = half_plane(10, look={"shading": "unlit", "material": {"diffuse": 1, "opacity": "1 - t"}})
    picture = headlight.render(scene(fading), "--shutter", 1, "--background", "transparent")
    assert_close(picture[12, 60, 3], 255 * 0.75, 1)


def test_a_sweeping_spot_light_leaves_no_ghosts(headlight):
    source = scene(card([0, 0, -10], look={"material": {"diffuse": 1, "specular": 0}})) | {"ambient": 0}
    source["lights"] = [{"type": "spot", "target": ["4 * t", 0, -10], "cutoff": 0.3, "inner": 0.29}]
    row = headlight.render(source, "--shutter", 1)[12, 12:-12, 0]
    assert row.min() > 0.6 * np.median(row) > 20


def test_what_is_still_and_in_focus_stays_sharp(headlight):
    # The still card spans 16 by 10 whole pixels.
    source = scene(card([-1, 0, -10], (0.8, 0.5)), card(["1 + t", 0, -20], (1, 1)))
    sharp = headlight.render(source)
    blurred = headlight.render(source, "--aperture", 0.5, "--shutter", 0.5)
    assert (blurred[:, :44] == sharp[:, :44]).all()
    assert np.abs(blurred[:, 44:] - sharp[:, 44:]).max() > 50


def test_passes_stay_sharp(headlight):
    source = scene(sliding_box(), half_plane(20))
    for name, flags in (("sharp", []), ("blurred", ["--aperture", 1, "--shutter", 0.5])):
        headlight.run(
            "render",
            headlight.write("s.json", source),
            "--time",
            1,
            "--pass",
            "color,depth,mask",
            "-o",
            f"{name}.png",
            *flags,
        )
    for ending, is_same in ((".png", False), (".depth.npy", True), (".mask.png", True)):
        files = [(headlight.folder / (name + ending)).read_bytes() for name in ("sharp", "blurred")]
        assert (files[0] == files[1]) == is_same


def test_a_distorting_lens_blurs_too(headlight):
    lens = {"fx": FOCAL, "fy": FOCAL, "k1": -0.01}
    picture = headlight.render(scene(half_plane(5), aperture=1.6, intrinsics=lens))
    assert_close(light_along_row(picture), disc_share(32), USUAL)


def test_soft_shadows_stay_in_place_across_the_lens(headlight):
    """The wall is in focus, so the shadow on it must not blur."""
    wall = card([0, 0, -10], look={"material": {"diffuse": 1, "specular": 0}})
    source = scene(wall, card([-57, 0, -3])) | {"ambient": 0}
    source["lights"] = [{"type": "directional", "direction": [1, 0, -1], "size": 1}]
    sharp = headlight.render(source, "--soft-shadows")
    assert sharp[12, 40, 0] < 10 < 150 < sharp[12, 56, 0]
    assert_close(headlight.render(source, "--soft-shadows", "--aperture", 0.5), sharp, 12)


def test_outlines_blur_with_their_object(headlight):
    flags = ["--time", 1, "--shutter", 0.5, "--outline", 2, "--background", "white"]
    light = light_along_row(headlight.render(scene(sliding_box()), *flags))
    assert_close(light[32:64], 1 - 2 / 40, 0.02)


def test_other_commands_and_python_blur_alike(headlight, renderer):
    source = headlight.write("s.json", scene(sliding_box(), half_plane(20), shutter=0.5))
    expected = headlight.render(source, "--aperture", 1, "--time", 1)
    assert (np.asarray(renderer.render("s.json", aperture=1, time=1))[..., :3] == expected[..., :3]).all()
    headlight.run("animate", source, "--aperture", 1, "--duration", 2, "--frames", 2, "-o", "frames")
    assert (pixels(headlight.folder / "frames/0001.png") == expected).all()
    headlight.run("batch", source, "--aperture", 1, "--time", 1, "-o", "all")
    assert (pixels(headlight.folder / "all/s.png") == expected).all()


def test_wrong_and_idle_values_are_told(headlight):
    source = headlight.write("s.json", scene(half_plane(5), f_stop=2))
    for flag, value in (("--aperture", -1), ("--focus", 0), ("--shutter", -1), ("--shutter", "t")):
        assert flag in headlight.refuse("render", source, flag, value)
    headlight.write("both.json", scene(half_plane(5), f_stop=2, aperture=1))
    assert "both 'aperture' and 'f_stop'" in headlight.refuse("render", "both.json")
    # A flag wins over the scene's other way to say it.
    assert (headlight.render(source, "--aperture", 0) == headlight.render(scene(half_plane(5)))).all()
    model = headlight.write("c.obj", CUBE.obj())
    for flags, note in (
        (["--aperture", 1, "--ortho"], "--aperture has no effect, since the camera is orthographic"),
        (["--aperture", 1, "--samples", 1], "--aperture has no effect, since one sample cannot blur"),
        (["--focus", 1], "--focus has no effect, since the camera is a pinhole"),
        (["--shutter", 1], "--shutter has no effect, since nothing moves"),
    ):
        assert note in headlight.run("render", model, "--size", 16, *flags).stderr
