"""The metallic-roughness model, against glTF's formulas worked out in NumPy."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, SQUARE
from pbr import DARK, FURNACE, LINEAR, brdf, decoded, encoded, hdr
from program import assert_close
from reference import Camera, dot, unit
from samples import Gltf, plain_gltf, saved
from textures import image_file


@pytest.mark.parametrize(("metallic", "roughness"), [(0, 0.3), (0, 1), (1, 0.45), (0.5, 0.6)])
def test_punctual_light(on_each_driver, metallic, roughness):
    on_each_driver.write("m.obj", SQUARE)
    camera = {"position": [0, -1, 2], "target": [0, 0, 0], "fov": 25}
    material = {
        "diffuse": [0.9, 0.6, 0.3],
        "metallic": metallic,
        "roughness": roughness,
        "emissive": [0, 0.2, 0.1],
    }
    light = {
        "type": "point",
        "position": [0.2, 1, 1.5],
        "color": [1, 0.8, 0.7],
        "intensity": 0.6,
        "attenuation": [0, 0, 1],
    }
    scene = {"camera": camera, "objects": [{"model": "m.obj", "material": material}], "lights": [light]}
    picture = on_each_driver.render(scene, "--size", 32, "--samples", 1, "--environment", "none", *LINEAR)

    origins, directions = Camera(camera).rays(32, 32)
    offsets = light["position"] - (origins - directions * origins[:, 2:] / directions[:, 2:])
    arriving = np.pi * 0.6 * decoded(light["color"]) / dot(offsets, offsets) * unit(offsets)[:, 2:]
    reflected = brdf(decoded(material["diffuse"]), metallic, roughness, unit(offsets), -directions)
    assert_close(
        picture[..., :3].reshape(-1, 3), encoded(reflected * arriving + decoded(material["emissive"]))
    )


def test_white_furnace(on_each_driver):
    spheres = [
        {
            "shape": "sphere",
            "detail": 24,
            "position": [2.2 * i, 2.2 * j, 0],
            "material": {"diffuse": 1, "roughness": i / 5, "metallic": j / 2},
        }
        for i in range(6)
        for j in range(3)
    ]
    picture = on_each_driver.render(
        {"objects": spheres}, "--size", "192x96", "--background", "transparent", *FURNACE, *LINEAR
    )
    assert (picture[..., 3] > 0).mean() > 0.3
    assert_close(picture[picture[..., 3] > 0][:, :3], encoded(0.5), 3)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (LINEAR, [0.6, 0.3, 0.15]),
        ([*LINEAR, "--set", "shading.exposure=-1"], [0.3, 0.15, 0.075]),
        ([], [0.56, 0.26, 0.11]),
        (["--set", "shading.exposure=2"], [0.9687, 0.5612, 0.3574]),  # By hand, from Khronos's formula.
        (["--set", "shading.tone_map=aces"], [0.5089, 0.2669, 0.1061]),
        (["--tone-map", "aces-fitted"], [0.6350, 0.3846, 0.2032]),  # By hand, from Hill's.
    ],
)
def test_emission_exposure_and_tone_maps(headlight, flags, expected):
    material = {
        "emissiveFactor": [0.2, 0.1, 0.05],
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 3}},
    }
    saved(headlight, plain_gltf(QUAD, material))
    picture = headlight.render("m.glb", *HEAD_ON, *DARK, *flags, "--zoom", 0.5, "--background", "#c86432")
    assert_close(picture[16, 16, :3], encoded(np.array(expected)))
    assert picture[0, 0, :3].tolist() == [200, 100, 50]


def test_maps_multiply_their_factors(headlight):
    plain = {
        "pbrMetallicRoughness": {
            "baseColorFactor": [*decoded([0.8, 0.4, 0.2]), 1],
            "metallicFactor": 0.8,
            "roughnessFactor": 0.4,
        }
    }
    expected = headlight.render(saved(headlight, plain_gltf(QUAD, plain)), "--size", 32)
    gltf = Gltf()
    maps = {
        "baseColorTexture": gltf.texture(image_file([[[204, 102, 51]]])),
        "metallicRoughnessTexture": gltf.texture(image_file([[[0, 102, 204]]])),
    }
    gltf.node(gltf.primitive(QUAD, {"pbrMetallicRoughness": maps}))
    assert_close(headlight.render(saved(headlight, gltf), "--size", 32), expected)

    gltf.json["materials"][0] = {
        "occlusionTexture": gltf.texture(image_file([[[51, 255, 255]]])) | {"strength": 0.5}
    }
    assert_close(
        headlight.render(saved(headlight, gltf), *HEAD_ON, *FURNACE, *LINEAR)[16, 16, :3],
        encoded(0.5 * 0.6),
    )


@pytest.mark.parametrize("textured", [False, True])
def test_specular_glossiness_gold_is_a_metal(headlight, textured):
    gold = decoded([1, 0.8, 0.4]).tolist()
    metal = {"pbrMetallicRoughness": {"baseColorFactor": [*gold, 1], "roughnessFactor": 0.4}}
    gltf = Gltf()
    older = (
        {"specularGlossinessTexture": gltf.texture(image_file([[[255, 204, 102, 153]]]))}
        if textured
        else {"specularFactor": gold, "glossinessFactor": 0.6}
    )
    gltf.node(
        gltf.primitive(
            QUAD,
            {"extensions": {"KHR_materials_pbrSpecularGlossiness": {"diffuseFactor": [0, 0, 0, 1], **older}}},
        )
    )
    assert_close(
        *(headlight.render(saved(headlight, each), "--size", 32) for each in (gltf, plain_gltf(QUAD, metal)))
    )


@pytest.mark.parametrize(
    ("keys", "front", "back"),
    [
        ({}, 255, 0),
        ({"doubleSided": True, "alphaMode": "BLEND"}, 102, 102),
        ({"alphaMode": "MASK"}, 0, 0),
        ({"alphaMode": "MASK", "alphaCutoff": 0.3}, 255, 0),
    ],
)
def test_alpha_modes_and_sides(headlight, keys, front, back):
    headlight.write(
        "m.glb", plain_gltf(QUAD, {"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.4]}, **keys}).glb()
    )
    assert [
        headlight.render("m.glb", *HEAD_ON, "--azimuth", a, "--background", "transparent", "--lenient")[
            9, 16, 3
        ]
        for a in (0, 180)
    ] == [front, back]


def test_a_light_in_the_file_is_in_lux(headlight):
    gltf = plain_gltf(
        QUAD, {"pbrMetallicRoughness": {"metallicFactor": 0, "baseColorFactor": [0.3, 0.3, 0.3, 1]}}
    )
    flags = [*HEAD_ON, *LINEAR, "--component", "diffuse"]
    before = headlight.render(saved(headlight, gltf), *flags)[16, 16, :3]
    gltf.json["extensions"] = {
        "KHR_lights_punctual": {"lights": [{"type": "directional", "intensity": np.pi, "color": [1, 0, 0]}]}
    }
    gltf.add("nodes", {"extensions": {"KHR_lights_punctual": {"light": 0}}})
    assert_close(
        headlight.render(saved(headlight, gltf), *flags)[16, 16, :3],
        encoded(decoded(before / 255) + [0.3 * 0.96, 0, 0]),
    )


def test_an_hdr_is_mirrored_shown_and_turned(headlight):
    """Red is towards -Z, in the middle of the panorama; green is towards +X; blue is the rest."""
    values = np.zeros((32, 64, 3)) + [0, 0, 0.5]
    values[:, 24:40], values[:, 40:56] = [0.5, 0, 0], [0, 0.5, 0]
    headlight.write("sky.hdr", hdr(values))
    scene = {
        "objects": [{"shape": "sphere", "material": {"diffuse": 1, "metallic": 1, "roughness": 0}}],
        "lights": [],
        "environment": {"source": "sky.hdr", "visible": True},
    }
    red, green, blue = encoded(np.eye(3) / 2)
    picture = headlight.render(scene, *HEAD_ON, *LINEAR)[..., :3]
    assert_close(picture[[0, 16, 16], [0, 16, 27]], [red, blue, green])
    assert_close(
        headlight.render(scene, *HEAD_ON, *LINEAR, "--set", "environment.rotation=90")[0, 0, :3], green
    )


def test_diffuse_light_from_half_a_sky(headlight):
    """A sky over the upper half gives a surface (1 + N.y) / 2 of it, apart from the 4% that it mirrors."""
    headlight.write("sky.hdr", hdr(np.repeat([1.0, 0.0], 16)[:, None, None] * np.ones((32, 64, 3))))
    scene = {"objects": [{"shape": "sphere", "material": {"diffuse": 1, "roughness": 1}}], "lights": []}
    column = headlight.render(scene, *HEAD_ON, *LINEAR, "--environment", "sky.hdr")[4:26, 16, 0]
    assert_close(column, encoded((1 + (15.5 - np.arange(4, 26)) / 16) / 2), 4)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "was not found"),
        (b"hello", "not a Radiance"),
        (hdr(np.ones((8, 16, 3)))[:-9], "cut short"),
        (hdr(np.ones((8, 16, 3)))[:-512] + b"\2\2\0\x10\x88\1", "cut short"),
    ],
    ids=range(4),
)
def test_a_missing_or_broken_hdr(headlight, content, message):
    if content:
        headlight.write("sky.hdr", content)
    said = headlight.refuse("render", headlight.write("m.obj", SQUARE), "--environment", "sky.hdr")
    assert message in said and "sky.hdr" in said


def test_mtl_pbr_values_pick_pbr(headlight):
    headlight.write("m.mtl", "newmtl m\nKd 1 0.8 0.4\nPm 1\nmap_Pr r.png\n")
    headlight.write("r.png", np.full((2, 2), 102))
    headlight.write("m.obj", "mtllib m.mtl\nusemtl m\n" + SQUARE)
    scene = {
        "objects": [
            {"model": "plain.obj", "material": {"diffuse": [1, 0.8, 0.4], "metallic": 1, "roughness": 0.4}}
        ]
    }
    headlight.write("plain.obj", SQUARE)
    assert_close(headlight.render("m.obj", "--size", 32), headlight.render(scene, "--size", 32))
