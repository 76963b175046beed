"""Shadows against rays to the light; the ground, occlusion, outlines, transparency and tiles."""

import itertools

import numpy as np
import pytest

from decoders import frames_of
from meshes import HEAD_ON, SQUARE, Mesh, cube
from program import assert_close
from reference import Reference, cast, neighbourhoods

CLEAR = ["--background", "transparent"]
LIGHTS = {
    "directional": {"type": "directional", "direction": [1, -1.2, -0.5]},
    "point": {"type": "point", "position": [-3, 5, 4]},
    "point among the casters": {"type": "point", "position": [0.2, 1.3, 0.3]},
    "spot": {"type": "spot", "position": [3, 5, 2], "target": [0, 0, 0], "cutoff": 40, "inner": 30},
}


def yard():
    """A floor, a box standing on it, and one floating."""
    boxes = [
        ((4, 0.1, 4), (0, -0.1, 0)),
        ((0.5, 0.5, 0.5), (-1.2, 0.5, 0)),
        ((0.6, 0.1, 0.4), (1.2, 0.8, -0.5)),
    ]
    positions = np.vstack([cube().positions * half + centre for half, centre in boxes])
    return Mesh(
        positions, np.vstack([cube().triangles + 8 * i for i in range(3)]), normals=positions * 0 + [0, 1, 0]
    ), boxes


class Shadowed(Reference):
    def arrival(self, light, points):
        to_light, falloff, cone = super().arrival(light, points)
        reach = (
            np.inf if light["type"] == "directional" else np.linalg.norm(light["position"] - points, axis=1)
        )
        distance = cast(points + to_light * 1e-6, to_light, self.mesh.positions[self.mesh.triangles])[2]
        return to_light, falloff, cone * ((distance >= reach) | (not light.get("shadow", True)))[:, None]


def check_shadows(headlight, lights, scale=1, camera=None):
    mesh, boxes = yard()
    material = {"specular": 0}
    scene = {
        "image": {"size": [160, 120], "samples": 1},
        "shading": {"model": "flat"},
        "ambient": 0.15,
        "camera": {"position": [1, 6, 7], "target": [0, 0, 0], **(camera or {})},
        "objects": [{"material": material}],
        "lights": lights,
    }
    expected, triangles = Shadowed(scene, mesh).picture()
    assert (Reference(scene, mesh).picture()[0] - expected > 10).any(axis=-1).sum() > 200

    def scaled(keys):
        return {
            k: (np.array(v) * scale).tolist() if k in ("position", "target", "height") else v
            for k, v in keys.items()
        }

    scene |= {"camera": scaled(scene["camera"]), "lights": [scaled(light) for light in lights]}
    scene["objects"] = [
        {
            "shape": "box",
            "scale": [2 * scale * h for h in half],
            "material": material,
            **scaled({"position": centre}),
        }
        for half, centre in boxes
    ]
    actual = headlight.render(scene, "--shadows")[..., :3]
    steady = (np.ptp(neighbourhoods(expected), axis=0).max(axis=-1) < 6) & (
        neighbourhoods(triangles) >= 0
    ).all(axis=0)
    assert steady.mean() > 0.5
    assert_close(actual[steady], expected[steady])


@pytest.mark.parametrize("light", LIGHTS)
def test_shadows_fall_where_a_ray_says(on_each_driver, light):
    check_shadows(on_each_driver, [LIGHTS[light]])


@pytest.mark.parametrize("scale", [1e-5, 1e4])
def test_shadows_at_any_scale_and_orthographic(headlight, scale):
    lights = [{**LIGHTS[name], "intensity": 0.5} for name in ("point", "directional")]
    check_shadows(headlight, lights, scale, {"projection": "orthographic", "height": 5})


def test_eight_lights_cast_at_once_and_one_may_not(headlight):
    lights = [
        {
            "type": "spot",
            "position": [4 * np.sin(a), 6, 4 * np.cos(a)],
            "target": [0, 0, 0],
            "cutoff": 45,
            "intensity": 0.14,
        }
        for a in range(8)
    ]
    check_shadows(headlight, [{**LIGHTS["directional"], "intensity": 0.1, "shadow": False}, *lights])


def test_a_smooth_surface_has_no_acne(headlight):
    scene = {"objects": [{"shape": "sphere"}], "lights": [LIGHTS["directional"]]}
    assert_close(headlight.render(scene, "--size", 300, "--shadows"), headlight.render(scene, "--size", 300))


def test_a_cut_out_casts_its_shape_on_a_huge_floor(headlight):
    headlight.write("half.png", np.array([[[255, 255, 255, 0]] * 4 + [[255, 255, 255, 255]] * 4]))
    leaf = {
        "shape": "plane",
        "scale": 2,
        "position": [-5, 5, 0],
        "material": {"texture": "half.png", "texture_filter": "nearest"},
    }
    scene = {
        "objects": [{"shape": "plane", "scale": 1000}, leaf],
        "camera": {"target": [0, 0, 0]},
        "lights": [{"type": "directional", "direction": [1, -1, 0]}],
    }
    picture = headlight.render(scene, *HEAD_ON, "--elevation", 90, "--shadows", "--specular", "none")
    assert_close(picture[16, [4, 14, 17, 28], 0], [144, 144, 0, 0])


def test_shadows_do_not_crawl_in_an_orbit_and_follow_what_moves(headlight):
    objects = [{"shape": "plane", "scale": 9}, {"shape": "knot", "position": [0, 1, 0]}]
    headlight.write(
        "s.json",
        {
            "objects": objects,
            "lights": [LIGHTS["directional"]],
            "camera": {"position": [0, 9, 0], "target": [0, 0, 0]},
        },
    )
    flags = ["--shadows", "--size", 96, "--samples", 1, "--specular", "none", "--frames", 4]
    first, second = frames_of(headlight, "orbit", "s.json", *flags)[:2]
    assert (np.abs(np.rot90(first, -1) - second).max(axis=-1) > 3).sum() <= 3
    moving = [*flags[:-2], "--ground", "--set", "objects.1.position=t/2,1,0"]
    last = frames_of(headlight, "animate", "s.json", *moving, "--frames", 2)[1]
    assert (last == headlight.render("s.json", *moving, "--time", 2)).all()


@pytest.mark.parametrize("flags", [[], ["--ortho"]], ids=["perspective", "orthographic"])
def test_effects_do_not_depend_on_scale(on_each_driver, flags):
    effects = ["--size", 64, "--ground", "--occlusion", "--outline", 1.5, "--background", "white", *flags]
    small, large = (
        on_each_driver.render({"objects": [{"shape": "knot", "detail": 16, "scale": s}]}, *effects)
        for s in (2**-17, 2**14)
    )
    assert np.abs(small - large).mean() < 0.1


def test_the_ground_shadow_is_soft_under_the_model_and_goes_into_alpha(headlight):
    scene = {"objects": [{"shape": "sphere"}], "camera": {"zoom": 0.5}}
    plain, grounded = (headlight.render(scene, "--size", 128, *CLEAR, *flags) for flags in ([], ["--ground"]))
    assert (grounded == plain)[plain[..., 3] == 255].all()
    shade = np.where(plain[..., 3] == 0, grounded[..., 3], 0)
    assert not grounded[plain[..., 3] == 0][:, :3].any() and not shade[:60].any()
    below = shade[95:, 64]
    assert below[0] > 40 and below[-1] == 0 and (np.diff(below) <= 0).all() and np.diff(below).min() > -20
    on_white = headlight.render(scene, "--size", 128, "--background", "white", "--ground")
    assert_close(on_white[plain[..., 3] == 0][:, 0], 255 - shade[plain[..., 3] == 0], 1)
    assert (
        headlight.render(scene, "--size", 32, "--elevation", -40, "--ground")
        == headlight.render(scene, "--size", 32, "--elevation", -40)
    ).all()


def test_the_ground_shadow_lies_on_a_floor_and_under_what_stands_on_it(on_each_driver):
    post = {"shape": "box", "scale": [0.3, 2, 0.3], "position": [0, 1, 0], "material": {"diffuse": "red"}}
    scene = {
        "shading": {"model": "unlit"},
        "objects": [post, {"shape": "plane", "material": {"diffuse": "white"}}],
    }
    plain, grounded = (
        on_each_driver.render(scene, "--size", 128, "--samples", 1, *flags) for flags in ([], ["--ground"])
    )
    is_post, is_floor = ((plain == color).all(axis=2) for color in ([255, 0, 0, 255], [255] * 4))
    assert is_post.sum() > 1000 and (grounded != plain)[is_post].any(axis=1).sum() <= 8
    assert (grounded[is_floor][:, 0] < 250).mean() > 0.1


def test_occlusion_darkens_a_corner_smoothly_and_leaves_no_halo(headlight):
    floor, wall = {"shape": "plane", "scale": 9}, {"shape": "plane", "scale": 9, "rotation": [90, 0, 0]}
    near = {"shape": "sphere", "scale": 0.1, "position": [0.6, 3.5, 2.6]}
    scene = {
        "objects": [floor, wall, near],
        "camera": {"target": [0, 0, 0]},
        "ambient": 1,
        "lights": [{"type": "point", "enabled": False}],
    }
    picture = headlight.render(scene, *HEAD_ON, "--elevation", 45, "--size", 200, "--occlusion")[..., 0]
    assert picture[98:102].mean() < 170 and (picture[:70] >= 203).all() and (picture[130:] == 204).all()
    assert np.ptp(picture[104, 30:170]) <= 2 and (np.diff(picture[102:130, 100]) >= -1).all()


@pytest.mark.parametrize("width", [2, 6])
def test_an_outline_has_its_width_on_silhouettes_and_creases_only(headlight, width):
    scene = {
        "objects": [
            {"shape": "box", "material": {"diffuse": 1}},
            {"shape": "sphere", "scale": 0.5, "position": [0, 1.2, 0], "material": {"diffuse": 1}},
        ],
        "lights": [],
    }
    picture = headlight.render(
        scene, "--size", 200, "--ortho", "--elevation", 0, "--background", "white", "--outline", width
    )
    ink = 1 - picture[..., 0] / 255
    assert ink[150].sum() == pytest.approx(3 * width, rel=0.12) and ink[51].sum() == pytest.approx(
        2 * width, rel=0.12
    )


def test_transparency_is_right_for_any_order_and_for_surfaces_that_cross(on_each_driver):
    on_each_driver.write("m.obj", SQUARE)
    panes = [
        {
            "model": "m.obj",
            "rotation": [0, turn, 0],
            "scale": 2,
            "material": {"diffuse": color, "opacity": opacity},
        }
        for turn, color, opacity in [(30, "red", 0.5), (-30, "lime", 0.4), (0, "blue", 0.25)]
    ]
    pictures = [
        on_each_driver.render({"objects": order, "lights": []}, *HEAD_ON, *CLEAR)
        for order in list(itertools.permutations(panes))[::2]
    ]
    alpha = 1 - 0.5 * 0.6 * 0.75
    red_first, green_first = [0.5, 0.5 * 0.75 * 0.4, 0.5 * 0.25], [0.6 * 0.75 * 0.5, 0.4, 0.6 * 0.25]
    assert_close(
        pictures[0][16, [4, 28]],
        [[*np.array(c) / alpha * 255, alpha * 255] for c in (red_first, green_first)],
        1,
    )
    assert all((picture == pictures[0]).all() for picture in pictures)


def test_transparency_within_one_mesh_and_before_a_solid(headlight):
    glass = {"shape": "torus", "rotation": [0, 0, 0], "material": {"diffuse": "white", "opacity": 0.2}}
    assert_close(
        headlight.render({"objects": [glass], "lights": []}, *HEAD_ON, *CLEAR)[16, 16, 3],
        255 * (1 - 0.8**4),
        1,
    )
    solid = {"shape": "sphere", "scale": 0.3, "material": {"diffuse": "black"}}
    assert_close(
        headlight.render({"objects": [glass, solid], "lights": []}, *HEAD_ON, *CLEAR)[16, 16],
        [255 * (1 - 0.8**2)] * 3 + [255],
        1,
    )


def test_tiles_have_no_seams(headlight):
    """Every column of this picture is the same, and it is wider than any driver's limit here."""
    objects = [
        {"shape": "plane", "scale": [9000, 1, 9]},
        {"shape": "box", "scale": [9000, 0.5, 0.5], "position": [0, 0.25, 0]},
    ]
    objects.append(
        {"shape": "box", "scale": [9000, 0.1, 0.1], "position": [0, 0.9, 0], "material": {"opacity": 0.5}}
    )
    scene = {
        "objects": objects,
        "camera": {"target": [0, 0, 0]},
        "lights": [{"type": "directional", "direction": [0, -1, -0.2]}],
        "ambient": 0.3,
    }
    picture = headlight.render(
        scene,
        *HEAD_ON,
        "--elevation",
        40,
        "--size",
        "17000x24",
        "--outline",
        2,
        "--shadows",
        "--ground",
        "--occlusion",
    )
    assert np.ptp(picture[:, 8000], axis=0).max() > 100
    assert_close(picture[:, 1500:-1500], picture[:, [8000]], 2)


def test_a_tiled_picture_is_the_small_one_enlarged(headlight):
    scene = {"objects": [{"shape": "knot", "detail": 24}]}
    flags = ["--shadows", "--ground", "--background", "white"]
    large = headlight.render(scene, "--size", "2400x600", "--samples", 1, *flags)
    small = headlight.render(scene, "--size", "600x150", "--samples", 64, *flags)
    assert np.abs(large.reshape(150, 4, 600, 4, 4).mean(axis=(1, 3)) - small).mean() < 0.15
