"""What is seen through glass: how much, from where, and how sharply."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD
from pbr import DARK, LINEAR, decoded, encoded, extended, schlick
from program import assert_close, pixels
from samples import plain_gltf, saved

CLEAR = {"diffuse": 1, "roughness": 0, "transmission": 1}


def pane(z=0, tilt=0, **keys):
    return {
        "shape": "plane",
        "scale": 8,
        "position": [0, 0, z],
        "rotation": [90, tilt, 0],
        "material": CLEAR | keys,
    }


def card(z, x=0, **keys):
    return {
        "shape": "plane",
        "scale": 20,
        "position": [x, 0, z],
        "rotation": [90, 0, 0],
        "shading": "unlit",
        "material": {"diffuse": 1, **keys},
    }


def through(headlight, objects, *flags):
    scene = {"objects": objects, "camera": {"target": [0, 0, 0]}}
    return headlight.render(scene, *HEAD_ON, *DARK, *LINEAR, "--background", "black", *flags)


def edge_in(row):
    """Where a row turns from dark to light, in world units."""
    light = decoded(row / 255)
    return 1 - 2 * (light / light[-1]).mean()


def test_a_pane_lets_through_what_it_does_not_reflect(on_each_driver):
    picture = through(on_each_driver, [pane(diffuse=[1, 0.8, 0.4]), card(-1, diffuse=0.9)])
    assert_close(picture[16, 16, :3], encoded(0.96 * decoded([1, 0.8, 0.4]) * decoded(0.9)))


@pytest.mark.parametrize("order", [1, -1])
def test_glass_shows_glass_and_alpha_behind_it(headlight, order):
    layers = [
        pane(1, diffuse=[1, 0.5, 1]),
        card(0.5, diffuse=[0, 1, 1], opacity=0.5),
        pane(diffuse=[1, 1, 0.5]),
        card(-1),
    ]
    behind = (0.96 * decoded([1, 1, 0.5]) + [0, 1, 1]) / 2
    assert_close(
        through(headlight, layers[::order])[16, 16, :3], encoded(0.96 * decoded([1, 0.5, 1]) * behind)
    )


@pytest.mark.parametrize("ior", [1.0, 1.5, 2.4])
def test_a_slab_shifts_by_snells_law(headlight, ior):
    """The pane's plane is scaled 8 times, and so is its thickness."""
    picture = through(headlight, [pane(tilt=45, thickness=0.1, ior=ior), card(-5, x=10)], "--size", 128)
    bend = np.pi / 4 - np.arcsin(np.sin(np.pi / 4) / ior)
    assert edge_in(picture[64, :, 0]) == pytest.approx(0.8 * np.sin(bend), abs=0.01)


def test_dispersion_bends_blue_the_most(headlight):
    picture = through(headlight, [pane(tilt=45, thickness=0.2, dispersion=10), card(-5, x=10)], "--size", 128)
    indices = 1.5 + np.array([-1, 0, 1]) * 0.5 * 0.025 * 10
    expected = 1.6 * np.sin(np.pi / 4 - np.arcsin(np.sin(np.pi / 4) / indices))
    assert_close([edge_in(picture[64, :, channel]) for channel in range(3)], expected, 0.01)


def test_a_thin_wall_does_not_shift_and_what_is_in_front_is_not_seen_through(headlight):
    assert edge_in(through(headlight, [pane(tilt=45), card(-5, x=10)])[16, :, 0]) == pytest.approx(
        0, abs=0.01
    )
    picture = through(headlight, [pane(tilt=45, thickness=0.2), card(5, x=-10)])
    assert picture[16, :15, 0].min() == 255 and picture[16, 17:, 0].max() == 0


@pytest.mark.parametrize("scale", [1, 3])
def test_a_volume_absorbs_by_beers_law(headlight, scale):
    volume = {"thicknessFactor": 0.5, "attenuationColor": [0.9, 0.5, 0.2], "attenuationDistance": 1.0}
    gltf = plain_gltf(QUAD, extended(roughness=0, transmission={"transmissionFactor": 1}, volume=volume))
    gltf.json["nodes"][0]["scale"] = [scale] * 3
    expected = encoded(0.96 * np.array([0.9, 0.5, 0.2]) ** (0.5 * scale))
    for flags in ([], ["--normalize"]):
        assert_close(
            headlight.render(saved(headlight, gltf), *HEAD_ON, *DARK, "--background", "white", *flags)[
                16, 16, :3
            ],
            expected,
        )


def test_roughness_blurs_alike_at_any_size_but_not_at_an_index_of_1(headlight):
    def width(size, **keys):
        light = decoded(
            through(headlight, [pane(**keys), card(-1, x=10)], "--size", size)[size // 2, :, 0] / 255
        )
        return ((light > 0.1 * light[-1]) & (light < 0.9 * light[-1])).mean()

    assert width(64) == 0 == width(64, roughness=0.7, ior=1)
    assert 0.03 < width(64, roughness=0.4) < width(64, roughness=0.7) / 2
    assert width(256, roughness=0.7) == pytest.approx(width(64, roughness=0.7), abs=0.03)


def test_a_background_is_seen_through_as_written(headlight):
    scene = {"objects": [pane(ior=1)]}
    for tone_map in ("neutral", "aces-fitted"):
        picture = headlight.render(
            scene,
            *HEAD_ON,
            *DARK,
            "--background",
            "#f0c864",
            "--tone-map",
            tone_map,
            "--exposure",
            2,
            "--lenient",
        )
        assert_close(picture[16, 16, :3], [240, 200, 100], 1)


def test_on_a_transparent_background_glass_is_clear_and_keeps_its_tint(headlight):
    assert through(headlight, [pane()], "--background", "transparent")[16, 16, 3] == round(255 * 0.04)
    red = through(headlight, [pane(diffuse=[1, 0, 0])], "--background", "transparent")[16, 16]
    assert_close(red, [encoded(schlick(0.96, 1)), 0, 0, 255])


def test_glass_is_in_the_passes_and_casts_no_plain_shadow(headlight):
    scene = {
        "objects": [pane() | {"scale": 1}, card(-1) | {"shading": "phong"}],
        "camera": {"target": [0, 0, 0]},
    }
    lit = headlight.render(scene, *HEAD_ON, "--pass", "color,mask")
    assert pixels(headlight.folder / "picture.mask.png")[[16, 2], 16, 0].tolist() == [1, 2]
    assert_close(headlight.render(scene, *HEAD_ON, "--shadows"), lit)


def test_a_picture_past_one_tile_has_no_seam(headlight):
    objects = [pane(tilt=45, thickness=0.0001), card(-5, x=10)]
    picture = through(
        headlight, objects, "--size", "2400x4", "--samples", 16, "--set", "camera.height=0.0001"
    )
    bend = np.pi / 4 - np.arcsin(np.sin(np.pi / 4) / 1.5)
    assert edge_in(picture[2, :, 0]) * 0.03 == pytest.approx(0.0008 * np.sin(bend), rel=0.1)


def test_a_classic_model_draws_glass_as_transparency(headlight):
    model = saved(headlight, plain_gltf(QUAD, extended(transmission={"transmissionFactor": 1})))
    assert (
        headlight.render(model, *HEAD_ON, "--shading", "phong", "--background", "transparent")[16, 16, 3]
        == 64
    )
