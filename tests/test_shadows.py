"""Shadows against the ray caster, on seeded random scenes."""

import numpy as np
import pytest

from meshes import cube
from reference import Camera, cast, neighbourhoods, pose_of, unit

SIZE = 96
CAMERA = {"position": [3, 11, 7], "target": [0, 0, 0], "fov": 45}


def box(position, scale, turn=0):
    return {"shape": "box", "position": list(position), "scale": list(scale), "rotation": [0, turn, 0]}


def floor(side):
    return box([0, -0.05, 0], [side, 0.1, side])


def assert_shadows_are_the_ray_casters(headlight, objects, light):
    corners = np.concatenate(
        [
            (cube().positions / 2 @ matrix.T + offset)[cube().triangles]
            for matrix, offset in map(pose_of, objects)
        ]
    )
    origins, directions = Camera(CAMERA).rays(SIZE, SIZE)
    hit, _, distance = cast(origins, directions, corners)
    points = origins + directions * np.where(hit >= 0, distance, 0)[:, None]
    normals = unit(np.cross(corners[hit, 1] - corners[hit, 0], corners[hit, 2] - corners[hit, 0]))
    away = (
        points * 0 - np.multiply(light["direction"], 1e3)
        if "direction" in light
        else light["position"] - points
    )
    facing = np.sum(normals * unit(away), axis=1)
    blocked = cast(points + normals * 1e-4, unit(away), corners)[2] < np.linalg.norm(away, axis=1)

    # Two pixels from any edge, and apart from surfaces that the light only grazes, a pixel is either lit or black.
    kinds = np.where((hit >= 0) & (facing > 0.15), hit // 2 * 2 + blocked, -1).reshape(SIZE, SIZE)
    kinds[[0, -1]] = kinds[:, [0, -1]] = -1
    sure = neighbourhoods((neighbourhoods(kinds) == kinds).all(axis=0) & (kinds >= 0)).all(axis=0)
    scene = {"objects": objects, "lights": [light], "camera": CAMERA, "effects": {"shadows": True}}
    is_dark = headlight.render(scene, "--size", SIZE, "--samples", 1)[..., 0] < 8
    assert sure.sum() > 1000 and (is_dark != (kinds % 2 == 1))[sure].sum() == 0
    return (is_dark & sure).sum()


@pytest.mark.parametrize("pole_at", [-4, 4])
def test_a_low_table_keeps_its_shadow_beside_a_tall_pole(headlight, pole_at):
    objects = [floor(12), box([0, 0.55, 0], [6, 0.1, 4]), box([pole_at, 8, -4], [0.1, 16, 0.1])]
    light = {"type": "directional", "direction": [0.3, -0.5, 1]}
    assert assert_shadows_are_the_ray_casters(headlight, objects, light) > 100


@pytest.mark.parametrize("seed", range(24))
def test_random_furniture(headlight, seed):
    random = np.random.default_rng(seed)

    def place(height):
        return [random.uniform(-3, 3), height, random.uniform(-3, 3)]

    objects = [floor(random.choice([9.0, 14, 200]))]
    for _ in range(random.integers(1, 3)):
        objects.append(
            box(
                place(random.uniform(0.2, 1.2)),
                [*random.uniform([2, 0.02, 2], [7, 0.2, 7])],
                random.uniform(0, 90),
            )
        )
    for _ in range(random.integers(0, 3)):
        height = random.uniform(8, 30)
        objects.append(box([random.choice([-5.0, 6]), height / 2, random.uniform(-5, 0)], [0.2, height, 0.2]))
    if seed % 3 == 0:
        objects.append(box([0, 0.9, -4], [9, 2, 0.1]))
    objects += [box(place(0.4), random.uniform(0.3, 1.5, 3)) for _ in range(random.integers(0, 3))]
    random.shuffle(objects)
    azimuth, height = random.uniform(0, 2 * np.pi), random.uniform(0.4, 1.5)
    towards = np.array([np.cos(azimuth), height, np.sin(azimuth)])
    light = (
        {"type": "point", "position": list(towards * 7)}
        if seed % 4 == 3
        else {"type": "directional", "direction": list(-towards)}
    )
    assert_shadows_are_the_ray_casters(headlight, objects, light)


@pytest.mark.parametrize("effects", [[], ["--occlusion"]])
def test_constant_shading_takes_shadows(headlight, effects):
    """Mesa 25.0 draws nothing here without the workaround in facet.geom.

    scripts/test-current-mesa runs this on it.
    """
    objects = [{"shape": "plane", "scale": 8, "detail": 40}, box([0, 1.5, 0], [2, 0.1, 2])]
    scene = {
        "objects": objects,
        "camera": CAMERA,
        "lights": [{"type": "directional", "direction": [0, -1, 1]}],
    }
    flags = ["--size", SIZE, "--shadows", "--specular", "none", *effects]
    constant, phong = (headlight.render(scene, *flags, "--shading", model) for model in ("constant", "phong"))
    assert (constant[..., 0] == 0).sum() > 100 and (np.abs(constant - phong).max(axis=-1) > 2).mean() < 0.03
