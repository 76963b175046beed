"""Clips that change materials, lights, cameras and visibility, through KHR_animation_pointer."""

import numpy as np
import pytest

from meshes import QUAD
from poses import quaternion
from program import assert_close, pixels
from samples import Gltf, put, saved
from textures import image_file


def showroom():
    """A textured square under a spot light, with two cameras."""
    gltf = Gltf()
    texture = gltf.texture(image_file(np.random.default_rng(3).integers(0, 256, (4, 4, 3))))
    material = {
        "pbrMetallicRoughness": {"baseColorTexture": texture, "metallicFactor": 0},
        "alphaMode": "BLEND",
    }
    primitive = gltf.primitive(QUAD, material)
    gltf.node(
        primitive | {"targets": [{"POSITION": gltf.accessor(QUAD.positions * each)} for each in (0.1, -0.5)]},
        weights=[0, 0],
    )
    gltf.json["extensions"] = {
        "KHR_lights_punctual": {"lights": [{"type": "spot", "intensity": 8, "spot": {}}]}
    }
    gltf.add("nodes", {"translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}})
    for camera in (
        {"type": "perspective", "perspective": {"yfov": 0.6}},
        {"type": "orthographic", "orthographic": {"ymag": 2, "xmag": 2}},
    ):
        gltf.add("nodes", {"translation": [0, 0, 5], "camera": gltf.add("cameras", camera)})
    gltf.json["extensionsUsed"] = gltf.json["extensionsRequired"] = [
        "KHR_animation_pointer",
        "KHR_node_visibility",
    ]
    return gltf


PBR = "/materials/0/pbrMetallicRoughness"
TRANSFORM = f"{PBR}/baseColorTexture/extensions/KHR_texture_transform"
LIGHT = "/extensions/KHR_lights_punctual/lights/0"


@pytest.mark.parametrize(
    ("pointer", "start", "end"),
    [
        (f"{PBR}/baseColorFactor", [1, 1, 1, 1], [0, 0.5, 1, 0.2]),
        (f"{PBR}/metallicFactor", 0, 1),
        (f"{PBR}/roughnessFactor", 0.8, 0),
        ("/materials/0/emissiveFactor", [0, 0, 0], [1, 0, 0.5]),
        (f"{TRANSFORM}/offset", [0, 0], [0.5, 0.25]),
        (f"{TRANSFORM}/scale", [1, 1], [3, 2]),
        (f"{TRANSFORM}/rotation", 0, 1),
        (f"{LIGHT}/color", [1, 1, 1], [0, 0, 1]),
        (f"{LIGHT}/intensity", 0, 20),
        (f"{LIGHT}/spot/outerConeAngle", 0.5, 0.1),
        ("/cameras/0/perspective/yfov", 0.6, 1.2),
        ("/cameras/1/orthographic/ymag", 1, 3),
        ("/nodes/0/weights/1", 0, 1),
        ("/nodes/1/translation", [0, 0, 2], [2, 1, 1]),
        ("/nodes/2/translation", [0, 0, 5], [1, 1, 7]),
        ("/nodes/2/rotation", quaternion([0.2, 0.2, 1], -30), quaternion([0.2, 0.2, 1], 30)),
    ],
)
def test_a_pointer_gives_the_picture_of_the_file_with_that_value(headlight, pointer, start, end):
    flags = ["--size", 48, "--camera", int("/cameras/1" in pointer), "--strict"]
    moving = saved(headlight, showroom().channel(pointer, [0, 2], [start, end]))
    headlight.run("animate", moving, "--animation", 0, "--frames", 2, "-o", "f", *flags)
    baked = showroom()
    put(baked.json, pointer, ((np.array(start) + end) / 2).tolist())
    expected = headlight.render(saved(headlight, baked, "baked.glb"), *flags)
    assert_close(pixels(headlight.folder / "f/0001.png"), expected)
    assert np.abs(pixels(headlight.folder / "f/0000.png") - expected).max() > 10


def test_visibility_hides_meshes_and_lights_below_a_node(headlight):
    def picture(gltf, *flags):
        return headlight.render(
            saved(headlight, gltf),
            "--size",
            32,
            "--camera",
            0,
            "--background",
            "transparent",
            "--lenient",
            *flags,
        )

    for child in (0, 1):
        gltf = showroom()
        parent = gltf.add(
            "nodes", {"children": [child], "extensions": {"KHR_node_visibility": {"visible": False}}}
        )
        gltf.channel(f"/nodes/{parent}/extensions/KHR_node_visibility/visible", [0, 1, 2], [0, 1, 1], "STEP")
        unlit = showroom()
        put(unlit.json, f"{LIGHT}/intensity", 0)
        hidden = picture(unlit) * child
        assert_close(picture(gltf), hidden, 0)
        assert_close(picture(gltf, "--animation", 0, "--time", 0.9), hidden, 1)
        assert_close(picture(gltf, "--animation", 0, "--time", 1), picture(showroom()), 1)


def test_a_flag_wins_over_an_animated_camera(headlight):
    moving = saved(headlight, showroom().channel("/cameras/0/perspective/yfov", [0, 2], [0.6, 1.2]))
    flags = ["--size", 32, "--camera", 0, "--fov", 50]
    assert_close(
        headlight.render(moving, *flags, "--animation", 0, "--time", 1), headlight.render(moving, *flags), 1
    )


def test_a_moving_camera_that_is_not_picked_gets_a_note(headlight):
    model = saved(headlight, showroom().channel((2, "translation"), [0, 1], [[0, 0, 5], [1, 0, 5]]))
    animate = ["animate", model, "--animation", 0, "--frames", 2, "--size", 8]
    assert "the clip moves its camera '0'" in headlight.run(*animate).stderr
    assert headlight.json(*animate, "--camera", 0)["notes"] == []


def test_a_pointer_to_what_is_not_drawn_is_a_warning(headlight):
    model = saved(headlight, showroom().channel("/materials/0/extensions/EXT_x/glow", [0, 1], [0, 1]))
    assert "also changes '/materials/0/extensions/EXT_x/glow'" in headlight.refuse(
        "info", model, "--animation", 0, "--strict"
    )
