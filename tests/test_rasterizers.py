"""Headlight's own rasteriser, held to the driver's."""

import os
import random

import numpy as np
import pytest

from meshes import SQUARE, dome
from program import Program

SHAPES = ["sphere", "box", "plane", "cylinder", "cone", "torus", "knot"]
MODELS = ["unlit", "constant", "flat", "gouraud", "phong", "toon", "pbr"]
EFFECTS = [
    {},
    {},
    {"shadows": True},
    {"ground": True},
    {"occlusion": True},
    {"wireframe": True},
    {"outline": 2},
]
BOX = {"objects": [{"shape": "box"}], "image": {"size": 16}}


def write_assets(headlight):
    y, x = np.mgrid[:64, :64]
    waves = np.stack([128 + 100 * np.sin(x / 5), 128 + 100 * np.cos(y / 4), 2 * x + y], axis=2)
    headlight.write("waves.png", waves)
    headlight.write("holes.png", np.dstack([waves, 255 * ((x // 16 + y // 16) % 2)]))
    headlight.write("dome.obj", dome().obj())
    headlight.write("strokes.obj", "v -1 0 0\nv 0 1 0.5\nv 1 0 -1\nv 0 -1 0\nv 1 1 1\nl 1 2 3 4\np 5\n")


def random_object(rng):
    def three(least, most):
        return [rng.uniform(least, most) for _ in range(3)]

    source = rng.choice(
        [{"shape": shape} for shape in SHAPES] + [{"model": "dome.obj"}, {"model": "strokes.obj"}]
    )
    maps = rng.choice([{}, {}, {}, {"texture": "waves.png"}, {"texture": "holes.png"}])
    return source | {
        "position": three(-1.5, 1.5),
        "rotation": three(0, 360),
        "scale": [side * rng.choice([1, 1, 1, -1]) for side in three(0.3, 1.5)],
        "shading": rng.choice(MODELS),
        "material": {"diffuse": three(0.1, 1), **(maps if source.get("model") != "strokes.obj" else {})},
    }


def random_scene(seed):
    """A third of the cameras stand among the objects, so that the near plane and the sides cut them."""
    rng = random.Random(seed)
    around = {"azimuth": rng.uniform(0, 360), "elevation": rng.uniform(-60, 80), "zoom": rng.uniform(0.8, 3)}
    among = {"position": [rng.uniform(1.5, 2.5), 0.5, 1.5], "target": [0, 0, 0], "fov": 70, "near": 1.2}
    return {
        "image": {
            "size": [rng.randint(100, 260), rng.randint(100, 260)],
            "samples": rng.choice([1, 4, 4, 4, 16]),
            "background": rng.choice(["white", "navy", "transparent", "white..tan"]),
        },
        "effects": rng.choice(EFFECTS),
        "camera": rng.choice([around, around | {"projection": "orthographic"}, among]),
        "objects": [random_object(rng) for _ in range(rng.randint(1, 8))],
    }


def draw_by_both(headlight, *arguments):
    for route in ("gl", "cpu"):
        said = headlight.run(*arguments, "--rasterizer", route, "-v", "-o", f"{route}/picture.png").stderr
        assert f"rasterizer: {route}, since it was asked for" in said


@pytest.mark.parametrize("seed", range(int(os.environ.get("HEADLIGHT_TEST_SCENES", 40))))
def test_both_routes_draw_a_random_scene_alike(headlight, seed):
    write_assets(headlight)
    draw_by_both(headlight, "render", headlight.write("scene.json", random_scene(seed)))
    headlight.run("compare", "gl", "cpu")


@pytest.mark.parametrize("seed", range(4))
def test_both_routes_give_the_same_passes(headlight, seed):
    write_assets(headlight)
    scene = headlight.write("scene.json", random_scene(101 + seed))
    draw_by_both(headlight, "render", scene, "--pass", "depth,normal,mask")
    headlight.run("compare", "gl", "cpu")
    ours, drivers = (np.load(headlight.folder / route / "picture.depth.npy") for route in ("cpu", "gl"))
    assert (drivers > 0).any() and np.isclose(ours, drivers, rtol=1e-3).mean() > 0.999


@pytest.mark.parametrize("route", ["gl", "cpu"])
def test_a_face_that_is_nearly_edge_on_keeps_its_colour_at_its_edges(headlight, route):
    headlight.write("ramp.obj", "v -9 -1 -1 .5 .5 .5\nv 9 -0.9 -1 .5 .5 .5\nv 0 -1 -90 .5 .5 .5\nf 1 2 3\n")
    scene = {
        "image": {"size": 64, "background": "transparent"},
        "shading": {"model": "unlit"},
        "camera": {"position": [0, 0, 0], "target": [0, 0, -1], "fov": 100},
        "objects": [{"model": "ramp.obj"}],
    }
    picture = headlight.render(scene, "--rasterizer", route)
    edges = picture[(picture[..., 3] > 0) & (picture[..., 3] < 255)]
    assert len(edges) > 40 and np.abs(edges[:, :3] - 127.5).max() <= 1


def test_both_routes_cast_the_same_soft_shadows(headlight):
    scene = {"objects": [{"shape": "torus", "position": [0, 0.6, 0]}, {"shape": "plane", "scale": 3}]}
    draw_by_both(headlight, "render", headlight.write("scene.json", scene), "--soft-shadows", "--size", 96)
    headlight.run("compare", "gl", "cpu")


def test_a_picture_of_several_tiles_has_no_seam(headlight):
    row = [
        {"shape": SHAPES[i % 7], "position": [1.37 * i, 0, 0], "rotation": [40, 9 * i, 0]} for i in range(70)
    ]
    scene = headlight.write("scene.json", {"objects": row})
    draw_by_both(headlight, "render", scene, "--size", "5000x130", "--azimuth", 0, "--ortho")
    headlight.run("compare", "gl", "cpu")


@pytest.mark.parametrize("seed", range(6))
def test_the_bytes_depend_neither_on_the_cores_nor_on_the_instruction_set(headlight, seed):
    write_assets(headlight)
    scene = random_scene(200 + seed)
    scene["objects"].append({"shape": "knot", "detail": 200})
    scene["image"]["size"] = 700
    headlight.write("scene.json", scene)
    command = ["render", "scene.json", "--rasterizer", "cpu", "-o", "-"]
    usual = headlight.run(*command, text=False).stdout
    one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    assert headlight.run(*command, text=False, before=one_core).stdout == usual
    assert Program(headlight.folder, HEADLIGHT_PORTABLE="1").run(*command, text=False).stdout == usual


def test_verbose_says_which_route_ran_and_why(tmp_path):
    headlight = Program(tmp_path, HEADLIGHT_DEVICE="cpu", HEADLIGHT_RASTERIZER="auto")
    headlight.write("box.json", BOX)
    headlight.write("red.glsl", "vec3 shade(SurfacePoint p) { return vec3(1.0, 0.0, 0.0); }")

    def said(*flags):
        return headlight.run("render", "box.json", *flags).stderr

    assert "rasterizer: cpu, since the driver is a software one" in said("-v")
    assert "rasterizer" not in said()
    assert "rasterizer: gl, since a shader of your own" in said("-v", "--shader", "red.glsl")
    assert "--rasterizer cpu" in said("--rasterizer", "cpu", "--shader", "red.glsl")
    assert "gl for the translucent surfaces" in said("-v", "--set", "objects.0.material.opacity=0.5")
    headlight.environment["HEADLIGHT_RASTERIZER"] = "gl"
    assert "rasterizer: gl" in said("-v") and "rasterizer: cpu" in said("-v", "--rasterizer", "cpu")


def test_a_batch_and_a_suite_say_it_once(headlight):
    for name in "ab":
        headlight.write(f"{name}.json", BOX)
    headlight.write("suite.json", {"cases": [{"name": name, "input": f"{name}.json"} for name in "ab"]})
    for command in (["batch", "a.json", "b.json"], ["test", "suite.json", "--update"]):
        assert headlight.run(*command, "-v", "--rasterizer", "gl").stderr.count("rasterizer: gl") == 1


@pytest.mark.parametrize("command", ["render", "batch"])
def test_an_unknown_route_is_refused(headlight, command):
    headlight.write("box.json", BOX)
    assert "use auto, gl or cpu" in headlight.refuse(command, "box.json", "--rasterizer", "vulkan")


@pytest.mark.parametrize("reach", ["1e-30", "1e6", "1e30"])
def test_a_huge_or_tiny_triangle_behind_the_square_leaves_it_as_it_is(headlight, reach):
    headlight.write("square.obj", SQUARE)
    headlight.write(
        "odd.obj", f"v -{reach} -{reach} -1\nv {reach} -{reach} -1\nv 0 {reach} -1\nf 1 2 3\nf 1 1 2\n"
    )
    scene = {
        "image": {"size": 40},
        "shading": {"model": "unlit"},
        "camera": {"position": [0, 0, 4], "target": [0, 0, 0], "fov": 60, "near": 1, "far": 10},
        "objects": [{"model": "square.obj", "material": {"diffuse": "red"}}, {"model": "odd.obj"}],
    }
    picture = headlight.render(scene, "--rasterizer", "cpu")
    assert (picture[13:27, 13:27] == [255, 0, 0, 255]).all()
    assert len(np.unique(picture[:8].reshape(-1, 4), axis=0)) == 1
