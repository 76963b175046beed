"""pbr and glTF's unlit filter, mix and blend light, where the classic models do so with colours as written."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD
from pbr import DARK, FURNACE, LINEAR, decoded, encoded, extended
from program import assert_close
from samples import Gltf, plain_gltf, saved
from textures import image_file

# Under this, each shows its base colour.
EVEN = [*HEAD_ON, *FURNACE, *LINEAR, "--exposure", 1, "--background", "black"]
KINDS = {"pbr": {"specular": {"specularFactor": 0}}, "unlit": {"unlit": {}}}


def glowing(emissive, **keys):
    material = {"diffuse": 0, "specular_factor": 0, "emissive": emissive, **keys}
    return {"shape": "plane", "scale": 2, "rotation": [90, 0, 0], "material": material}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("stripes", [2, 512], ids=["enlarged", "reduced"])
def test_half_way_between_black_and_white_texels_is_188(on_each_driver, kind, stripes):
    gltf, material = Gltf(), extended(**KINDS[kind])
    material["pbrMetallicRoughness"]["baseColorTexture"] = gltf.texture(
        image_file([[[0] * 3, [255] * 3] * (stripes // 2)])
    )
    saved(on_each_driver, gltf.node(gltf.primitive(QUAD, material)))
    assert_close(on_each_driver.render("m.glb", *EVEN, "--size", 33)[16, 16, :3], 188)
    ambient_only = ["--set", "ambient=1", "--shading", "phong", "--component", "ambient"]
    assert_close(on_each_driver.render("m.glb", *HEAD_ON, "--size", 33, *ambient_only)[16, 16, :3], 128)


@pytest.mark.parametrize("kind", KINDS)
def test_vertex_colours_and_alpha(on_each_driver, kind):
    gltf = Gltf()
    gltf.node(
        gltf.primitive(
            QUAD, extended(**KINDS[kind]), COLOR_0=gltf.accessor([[1, 0, 0], [0, 1, 0], [0, 1, 0], [1, 0, 0]])
        )
    )
    assert_close(
        on_each_driver.render(saved(on_each_driver, gltf), *EVEN, "--size", 33)[16, 16, :3], [188, 188, 0]
    )
    saved(on_each_driver, plain_gltf(QUAD, extended((1, 1, 1, 0.5), **KINDS[kind]) | {"alphaMode": "BLEND"}))
    for samples in (1, 16):
        assert_close(on_each_driver.render("m.glb", *EVEN, "--samples", samples)[16, 16, :3], 188, 1)
    assert_close(
        on_each_driver.render("m.glb", *EVEN, "--background", "transparent")[16, 16], [255, 255, 255, 128], 1
    )


def test_the_tone_map_comes_after_blending(headlight):
    """An sRGB value of 1.8248 is a light of 4."""
    flags = [*HEAD_ON, *DARK, "--background", "black", "--tone-map", "aces-fitted"]
    blended = headlight.render({"objects": [glowing(1.8248, opacity=0.25)]}, *flags)
    assert_close(blended, headlight.render({"objects": [glowing(1)]}, *flags), 1)


@pytest.mark.parametrize("opacity", [1, 0.9])
def test_a_bright_edge_is_smooth(headlight, opacity):
    scene = {
        "objects": [glowing(8, opacity=opacity) | {"position": [-1 + 1 / 32, 0, 0]}],
        "camera": {"target": [0, 0, 0]},
    }
    assert_close(
        headlight.render(scene, *HEAD_ON, *DARK, "--background", "black")[16, 15:18, 0], [255, 127, 0]
    )


def test_what_is_not_light_is_stored_as_written_beside_what_blends(headlight):
    classic = {"shape": "sphere", "scale": 0.4, "position": [-0.5, 0, 0], "material": {"diffuse": "coral"}}
    veil = glowing(1, opacity=0.5) | {"scale": 0.1, "position": [0.8, 0, 0]}
    flags = [
        *HEAD_ON,
        "--elevation",
        30,
        "--background",
        "#f0c896..#a0b4f0",
        "--exposure",
        3,
        "--set",
        "camera.target=0,0,0",
    ]
    alone = headlight.render(
        {"objects": [classic, veil | {"material": {"roughness": 1}}]}, *flags, "--ground", "--samples", 1
    )
    assert_close(
        headlight.render({"objects": [classic, veil]}, *flags, "--ground", "--samples", 1)[:, :24],
        alone[:, :24],
        3,
    )


def test_unlit_has_no_emission_and_no_tone_map(headlight):
    model = saved(
        headlight, plain_gltf(QUAD, extended(decoded([1, 0.4, 0]), unlit={}) | {"emissiveFactor": [0, 0, 1]})
    )
    for flags in ([], ["--shading", "unlit"]):
        assert headlight.render(model, *HEAD_ON, *flags)[16, 16, :3].tolist() == [255, 102, 0]


def test_one_image_may_be_a_colour_and_a_number(headlight):
    gltf = Gltf()
    grey = gltf.texture(image_file([[[128, 128, 128]]]))
    material = extended(**KINDS["pbr"]) | {"occlusionTexture": grey}
    material["pbrMetallicRoughness"]["baseColorTexture"] = grey
    picture = headlight.render(saved(headlight, gltf.node(gltf.primitive(QUAD, material))), *EVEN)
    assert_close(picture[16, 16, :3], encoded(decoded(np.array(128 / 255)) * 128 / 255))
