"""Scenes of one dome under lights, and the check of their pictures against the ray caster."""

import numpy as np

from meshes import dome
from program import assert_close
from reference import Reference, neighbourhoods

LIGHTS = {
    "directional": {
        "type": "directional",
        "direction": [-0.4, -0.5, -1],
        "color": [1, 0.9, 0.7],
        "ambient": 0.1,
    },
    "point": {
        "type": "point",
        "position": [0.8, 0.9, 2],
        "attenuation": [0.5, 0.2, 0.1],
        "ambient": [0.1, 0.05, 0.2],
        "diffuse": [0.9, 0.7, 0.8],
        "specular": [0.3, 1, 0.6],
    },
    "spot": {
        "type": "spot",
        "position": [-0.5, 0.4, 2.5],
        "target": [0.1, 0, 0],
        "cutoff": 28,
        "inner": 9,
        "ambient": 0.2,
        "intensity": 1.3,
        "attenuation": [1, 0.1, 0],
    },
}
POSES = {
    "stretched": {"scale": [1.3, 0.6, 2], "rotation": [12, -20, 25], "position": [0.1, -0.1, 0]},
    "mirrored": {"scale": [-1, 1.1, 0.8], "rotation": [0, 15, 0]},
    "back faces": {"rotation": [10, 170, 0]},
    "mirrored back faces": {"scale": [1, 1, -1]},
}
MATERIAL = {
    "diffuse": [0.7, 0.5, 0.3],
    "ambient": [0.3, 0.4, 0.6],
    "specular": [0.5, 0.6, 0.4],
    "shininess": 14,
    "emissive": [0.02, 0.06, 0.04],
}


def scene_with(lights, pose=None, camera=None, material=None, **shading):
    return {
        "image": {"size": [112, 96], "samples": 1, "background": "transparent"},
        "shading": shading,
        "ambient": [0.1, 0.15, 0.05],
        "camera": {"position": [0.7, 0.9, 4], "target": [0, 0, 0], "fov": 38, **(camera or {})},
        "objects": [
            {
                "name": "dome",
                "model": "dome.obj",
                "material": {**MATERIAL, **(material or {})},
                **(pose or {}),
            }
        ],
        "lights": lights,
    }


def check(headlight, scene, mesh=None, texel=None, has_steps=False):
    mesh = mesh or dome()
    headlight.write("dome.obj", mesh.obj())
    actual = headlight.render(scene)
    expected, triangles = Reference(scene, mesh, texel).picture()
    # On a triangle's edge, or a step in the light, rounding decides which side a pixel is on.
    steady = (neighbourhoods(triangles) == triangles).all(axis=0)
    assert (actual[steady & (triangles < 0)] == 0).all()
    steady &= triangles >= 0
    if has_steps or scene["shading"].get("model") == "toon":
        steady &= np.ptp(neighbourhoods(expected), axis=0).max(axis=-1) < 10
    assert steady.sum() > 1000 and expected[steady].max() > 20
    assert_close(actual[steady][:, :3], expected[steady])
    assert (actual[steady][:, 3] == 255).all()
