"""Rendered pixels against the reference ray caster, within 2 of 255, on two drivers and both rasterisers."""

import dataclasses

import numpy as np
import pytest

from lit_dome import LIGHTS, POSES, check, scene_with
from meshes import HEAD_ON, SQUARE, dome
from program import assert_close
from reference import unit

MODELS = ["unlit", "constant", "flat", "gouraud", "phong", "toon"]


@pytest.mark.parametrize("light", LIGHTS)
@pytest.mark.parametrize("model", MODELS)
def test_each_model_under_each_light(on_each_driver, model, light):
    check(on_each_driver, scene_with([LIGHTS[light]], model=model))


@pytest.mark.parametrize("pose", POSES)
@pytest.mark.parametrize("model", MODELS)
def test_transforms_and_back_faces(on_each_driver, model, pose):
    lights = [LIGHTS["spot"], {**LIGHTS["directional"], "intensity": 0.4}]
    check(on_each_driver, scene_with(lights, POSES[pose], model=model))


@pytest.mark.parametrize("model", MODELS)
def test_orthographic_camera(on_each_driver, model):
    camera = {"projection": "orthographic", "height": 2.6, "up": [0.3, 1, 0]}
    check(on_each_driver, scene_with([LIGHTS["point"]], camera=camera, model=model))


@pytest.mark.parametrize("model", ["gouraud", "phong"])
@pytest.mark.parametrize(
    "shading",
    [{"specular": "phong"}, {"specular": "none"}]
    + [{"component": c} for c in ("ambient", "diffuse", "specular")],
    ids=str,
)
def test_highlights_and_components(on_each_driver, model, shading):
    check(on_each_driver, scene_with([LIGHTS["point"]], model=model, **shading))


@pytest.mark.parametrize("shininess", [0, 1, 200])
def test_shininess(on_each_driver, shininess):
    check(on_each_driver, scene_with([LIGHTS["point"]], material={"shininess": shininess}))


@pytest.mark.parametrize("attach", ["camera", "dome"])
@pytest.mark.parametrize("light", LIGHTS)
def test_attached_lights(on_each_driver, light, attach):
    keys = {**LIGHTS[light], "attach": attach}
    if attach == "camera" and light == "spot":
        keys |= {"position": [0.2, 0, -1], "target": [0, 0.2, -4]}
    check(on_each_driver, scene_with([keys], POSES["stretched"]))


def test_hard_edged_spot(on_each_driver):
    check(on_each_driver, scene_with([{**LIGHTS["spot"], "cutoff": 15, "inner": 15}]), has_steps=True)


def test_toon_takes_its_bands_and_the_first_enabled_light(on_each_driver):
    lights = [{**LIGHTS["spot"], "enabled": False}, LIGHTS["point"], LIGHTS["directional"]]
    check(on_each_driver, scene_with(lights, model="toon", bands=[[0.8, 0.9], [0.4, 0.5]]))


@pytest.mark.parametrize("model", ["gouraud", "phong"])
def test_sixty_four_lights(on_each_driver, model):
    random = np.random.default_rng(1)
    lights = [
        {
            **list(LIGHTS.values())[i % 3],
            "intensity": 0.02,
            "position": (random.normal(size=3) + [0, 0, 3]).tolist(),
        }
        for i in range(63)
    ]
    check(on_each_driver, scene_with([*lights, {"type": "directional", "color": [0, 0, 0.5]}], model=model))


@pytest.mark.parametrize("model", MODELS)
def test_vertex_colours(on_each_driver, model):
    mesh = dome()
    mesh = dataclasses.replace(mesh, colors=np.random.default_rng(2).uniform(0.3, 1, mesh.positions.shape))
    check(on_each_driver, scene_with([LIGHTS["point"]], model=model), mesh)


@pytest.mark.parametrize("model", ["unlit", "gouraud", "phong"])
@pytest.mark.parametrize("mode", ["modulate", "modulate-all", "mix"])
def test_texture_modes(on_each_driver, mode, model):
    # A ramp is the same under any filter, and shows whether v runs upwards and perspective is corrected.
    u, v = np.meshgrid(np.arange(32), np.arange(32)[::-1])
    on_each_driver.write("ramp.png", np.stack([50 + 6 * u, 40 + 5 * v, 0 * u + 150], axis=-1))
    mesh = dome()
    mesh.uvs = 0.1 + 0.8 * mesh.uvs

    def texel(uvs):
        u, v = (uvs * 32 - 0.5).T
        return np.stack([50 + 6 * u, 40 + 5 * v, 0 * u + 150], axis=-1) / 255

    material = {"texture": "ramp.png", "texture_mode": mode, "texture_mix": 0.6}
    check(on_each_driver, scene_with([LIGHTS["point"]], material=material, model=model), mesh, texel)


@pytest.mark.parametrize("scale", [1e-6, 1e5])
def test_attenuation_is_in_world_units_at_any_scale(on_each_driver, scale):
    light = {
        "type": "point",
        "position": [scale, scale, 2 * scale],
        "attenuation": [0.2, 0.2 / scale, 0.1 / scale**2],
    }
    check(on_each_driver, scene_with([light], {"scale": scale}, {"position": [0, scale, 4 * scale]}))


@pytest.mark.parametrize(
    ("pose", "signs"),
    [({}, [1, 1, 1]), ({"scale": [-1, 1, 1]}, [-1, 1, 1]), ({"rotation": [0, 180, 0]}, [1, -1, 1])],
    ids=["plain", "mirrored", "back"],
)
def test_normal_map(on_each_driver, pose, signs):
    texel = np.array([190, 90, 230])
    on_each_driver.write("normals.png", np.full((4, 4, 3), texel))
    on_each_driver.write("square.obj", SQUARE)
    material = {"normal_map": "normals.png", "diffuse": 1, "specular": 0}
    scene = {
        "objects": [{"model": "square.obj", "material": material, **pose}],
        "lights": [{"type": "directional", "direction": [-1, -2, -3]}],
    }
    normal = unit(texel / 127.5 - 1) * signs
    assert_close(on_each_driver.render(scene, *HEAD_ON)[16, 10, :3], 255 * normal @ unit(np.array([1, 2, 3])))


def test_no_lights_means_unlit(headlight):
    scene = {"objects": [{"shape": "sphere", "material": {"diffuse": "#336699"}}], "lights": []}
    assert headlight.render(scene, "--size", 32)[10, 10].tolist() == [0x33, 0x66, 0x99, 255]
