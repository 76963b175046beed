"""--soft-shadows, against closed forms."""

import numpy as np
import pytest

from pbr import FURNACE, LINEAR, decoded, encoded, hdr
from program import assert_close, pixels

MATTE = {"diffuse": 1, "specular_factor": 0}
BLACK = {"diffuse": 0, "specular_factor": 0}
FLOOR = {"shape": "plane", "scale": 40, "material": MATTE}
SIDE = 96
ACROSS = ((np.arange(SIDE) + 0.5) / SIDE * 2 - 1) * 2
SOFT = ["--soft-shadows", "--size", SIDE, *LINEAR]
# It is below all that casts, which it therefore does not see.
FROM_ABOVE = {
    "position": [0, 0.5, 0],
    "target": [0, 0, 0],
    "projection": "orthographic",
    "height": 4,
    "near": 0.01,
}


def floor_light(headlight, objects, *flags, **keys):
    return decoded(
        headlight.render({"objects": objects, "camera": FROM_ABOVE, **keys}, *SOFT, *flags)[..., 0] / 255
    )


def ball(material=BLACK, height=1.5):
    return {"shape": "sphere", "scale": 0.9, "position": [0, height, 0], "material": material}


def hidden_by_ball():
    """The form factor of a sphere that is wholly above the horizon."""
    squared = ACROSS[:, None] ** 2 + ACROSS**2 + 1.5**2
    return 0.9**2 / squared * 1.5 / np.sqrt(squared)


def share_of_disc(offset):
    """On one side of a chord that is this many radii from the centre."""
    x = np.clip(offset, -1, 1)
    return 0.5 + (x * np.sqrt(1 - x**2) + np.arcsin(x)) / np.pi


def test_the_sky_that_a_sphere_hides_from_a_floor(on_each_driver):
    errors = floor_light(on_each_driver, [FLOOR, ball()], *FURNACE) * 2 - (1 - hidden_by_ball())
    assert np.abs(errors).max() < 0.03 and abs(errors.mean()) < 0.005


def test_it_dims_the_ambient_term_of_a_classic_model(headlight):
    scene = {
        "objects": [FLOOR, ball()],
        "camera": FROM_ABOVE,
        "ambient": 1,
        "lights": [{"type": "point", "intensity": 0}],
    }
    assert_close(
        headlight.render(scene, *SOFT, "--shading", "phong")[..., 0] / 255, 1 - hidden_by_ball(), 0.03
    )


def test_a_glowing_sphere_lights_a_floor(headlight):
    light = floor_light(headlight, [FLOOR, ball(BLACK | {"emissive": 1})], "--environment", "none", lights=[])
    assert_close(light, hidden_by_ball(), 0.03)


def test_a_white_scene_still_vanishes_in_an_even_sky(headlight):
    """All that is hidden of the sky comes back as bounced light."""
    objects = [
        FLOOR,
        ball(MATTE, 1),
        ball({"diffuse": 1, "metallic": 1, "roughness": 0.2}) | {"position": [2, 1, 0]},
    ]
    scene = {
        "objects": objects,
        "environment": {"visible": True},
        "camera": {"position": [1, 2, 7], "target": [1, 1, 0]},
    }
    errors = headlight.render(scene, *SOFT, *FURNACE)[..., :3] - encoded(0.5)
    assert abs(errors.mean()) < 1.5 and np.percentile(np.abs(errors), 99) < 8


def test_a_shadow_falls_away_from_the_bright_side_of_the_sky(headlight):
    sky = np.zeros((32, 64, 3))
    sky[7:9, 47:49] = 1.9  # Towards +X, 45 degrees up.
    headlight.write("sky.hdr", hdr(sky))
    flags = ["--environment", "sky.hdr", "--exposure", 5]
    row = floor_light(headlight, [FLOOR, ball()], *flags, lights=[])[SIDE // 2]
    assert row[ACROSS < -1].max() < 0.02 * row[-1] and row[ACROSS > 0.5].min() > 0.97 * row[-1] > 0.2


@pytest.mark.parametrize("model", ["pbr", "phong"])
@pytest.mark.parametrize(
    ("light", "radius"),
    [
        ({"type": "directional", "direction": [0, -1, 0], "size": 30}, 2 * np.tan(np.radians(15))),
        ({"type": "point", "position": [0, 22, 0], "size": 8}, 0.4),
    ],
    ids=["sun", "lamp"],
)
def test_the_penumbra_of_a_straight_edge(headlight, model, light, radius):
    roof = {"shape": "plane", "scale": 20, "position": [-10, 2, 0], "material": BLACK}
    scene = {
        "objects": [FLOOR | {"material": MATTE | {"specular": 0}}, roof],
        "camera": FROM_ABOVE,
        "lights": [light],
    }
    seen = headlight.render(scene, *SOFT, "--environment", "none", "--shading", model)[..., 0] / 255
    assert_close(decoded(seen) if model == "pbr" else seen, share_of_disc(ACROSS / radius), 0.03)


def test_a_light_of_no_size_casts_a_sharp_shadow_and_alpha_a_partial_one(headlight):
    roof = {"shape": "plane", "scale": 20, "position": [-10, 2, 0], "material": BLACK | {"opacity": 0.75}}
    sun = {"type": "directional", "direction": [0, -1, 0], "size": 0}
    light = floor_light(headlight, [FLOOR, roof], "--environment", "none", lights=[sun])
    beside = np.abs(ACROSS) > 4 / SIDE  # The two pixels at the edge are smoothed.
    assert_close(light[:, beside], np.where(ACROSS < 0, 0.25, 1)[beside], 0.02)
    assert_close(
        floor_light(headlight, [FLOOR, roof], "--environment", "none", lights=[sun | {"shadow": False}]),
        1,
        0.02,
    )


def test_a_mirror_shows_what_the_camera_does_not_see(headlight):
    mirror = FLOOR | {"material": {"diffuse": 1, "metallic": 1, "roughness": 0}}
    light = floor_light(headlight, [mirror, ball(BLACK | {"emissive": 1})], *FURNACE)
    radius = np.hypot(ACROSS[:, None], ACROSS)
    assert_close(light[radius < 0.8], 1, 0.02)
    assert_close(light[radius > 1], 0.5, 0.02)


@pytest.mark.parametrize("shape", [{"shape": "sphere", "detail": 12}, {"shape": "box"}])
@pytest.mark.parametrize("model", ["pbr", "phong", "gouraud", "toon"])
def test_a_convex_shape_does_not_shadow_itself(headlight, shape, model):
    scene, flags = {"objects": [shape]}, ["--size", 64, "--shading", model]
    errors = np.abs(
        headlight.render(scene, *flags, "--soft-shadows")
        - headlight.render(scene, *flags, *["--shadows"] * (model == "gouraud"))
    )
    assert (errors > 3).mean() < 0.002


def test_it_is_repeatable_on_any_number_of_cores_and_at_any_scale(headlight):
    def scene(scale, offset=0):
        return {
            "objects": [
                {
                    "scale": scale,
                    "position": [offset, 0, 0],
                    "children": [FLOOR | {"scale": 4}, ball({"roughness": 0.2}, 1)],
                }
            ]
        }

    picture = headlight.render(scene(1), *SOFT)
    headlight.run("render", "scene.json", *SOFT, "-o", "one.png", before=["taskset", "-c", "0"])
    assert (pixels(headlight.folder / "one.png") == picture).all()
    for other in (scene(1e-6), scene(1000, 1e8)):
        assert np.abs(headlight.render(other, *SOFT) - picture).mean() < 0.3


def test_a_turntable_does_not_flicker(headlight):
    """Seen from straight above, each quarter turn has the same floor in the same pixels."""
    headlight.write("scene.json", {"objects": [FLOOR, ball()], "camera": FROM_ABOVE})
    headlight.run("orbit", "scene.json", *SOFT, *FURNACE, "--frames", 4, "-o", "f{frame}.png")
    first, *others = (pixels(path) for path in sorted(headlight.folder.glob("f*.png")))
    for turns, frame in enumerate(others, 1):
        assert np.abs(np.rot90(frame, -turns) - first).max() <= 2


def test_what_moves_takes_its_shadow_along(headlight):
    moving = ball() | {"position": ["t - 1", 1.5, 0]}
    headlight.write("scene.json", {"objects": [FLOOR, moving], "camera": FROM_ABOVE})
    headlight.run("animate", "scene.json", *SOFT, *FURNACE, "--frames", 4, "-o", "f{frame}.png")
    second = pixels(sorted(headlight.folder.glob("f*.png"))[1])
    assert_close(decoded(second[..., 0] / 255) * 2, 1 - hidden_by_ball(), 0.03)


def test_with_everything_else(on_each_driver):
    on_each_driver.write("cloud.xyz", "0 0 2\n1 1 2\n")
    leaf = {"shape": "plane", "position": [2, 1, 0], "material": {"diffuse_transmission": 0.5}}
    objects = [
        ball({"transmission": 1, "thickness": 1, "roughness": 0.2}),
        leaf,
        FLOOR | {"scale": 4},
        {"model": "cloud.xyz"},
    ]
    flags = [
        "--size",
        32,
        "--occlusion",
        "--ground",
        "--outline",
        1,
        "--wireframe",
        "--pass",
        "color,depth",
        "--confine",
        ".",
    ]
    plain, soft = (
        on_each_driver.render({"objects": objects}, *flags, *more) for more in ([], ["--soft-shadows"])
    )
    assert 0.3 < np.abs(soft - plain).mean() < 20


def test_a_size_that_is_no_angle(headlight):
    scene = headlight.write("s.json", {"objects": [FLOOR], "lights": [{"type": "directional", "size": 200}]})
    assert "below 180" in headlight.refuse("render", scene)
