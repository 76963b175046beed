"""The albedo, material, position and part passes, and light in an EXR."""

import json

import numpy as np
import pytest
from PIL import Image

from cameras import Pinhole
from decoders import decode_exr
from meshes import HEAD_ON, QUAD, cube
from pbr import decoded, encoded
from program import assert_close, pixels
from samples import Gltf, saved
from splats import Splats

TEXELS = np.random.default_rng(1).integers(0, 256, (2, 32, 32, 3))


def quad(headlight, material, colors=None):
    """It fills a HEAD_ON picture, with a texel in each pixel."""
    gltf = Gltf()
    for i, texels in enumerate(TEXELS):
        gltf.add(
            "textures", {"source": gltf.add("images", {"uri": headlight.write(f"t{i}.png", texels).name})}
        )
    painted = {} if colors is None else {"COLOR_0": gltf.accessor([colors] * 4)}
    primitive = gltf.primitive(QUAD, material, **painted)
    gltf.add("nodes", {"mesh": gltf.add("meshes", {"primitives": [primitive]})})
    return saved(headlight, gltf)


def test_albedo_and_material_as_gltf_has_them(on_each_driver):
    factors = {"baseColorFactor": [0.5, 1, 0.25, 1], "metallicFactor": 0.5, "roughnessFactor": 0.75}
    maps = {"baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}}
    material = {"pbrMetallicRoughness": factors | maps, "occlusionTexture": {"index": 1, "strength": 0.5}}
    model = quad(on_each_driver, material | {"emissiveFactor": [1, 1, 1]}, colors=[1, 0.5, 1])
    on_each_driver.run("render", model, *HEAD_ON, "--pass", "albedo,material", "--strict")
    albedo = encoded(decoded(TEXELS[0] / 255) * [0.5, 0.5, 0.25])
    assert_close(pixels(on_each_driver.folder / "m.albedo.png")[..., :3], albedo, 1.5)
    assert_close(
        pixels(on_each_driver.folder / "m.material.png")[..., :3],
        TEXELS[1] * [0.5, 0.75, 0.5] + [127.5, 0, 0],
        1,
    )


@pytest.mark.parametrize(
    "flags", [[], ["--shading", "gouraud", "--component", "specular"], ["--shader", "red.glsl"]]
)
def test_a_classic_material_has_them_too(headlight, flags):
    headlight.write("t.png", TEXELS[0])
    headlight.write("red.glsl", "vec3 shade(SurfacePoint p) { return vec3(1, 0, 0); }")
    headlight.write("m.mtl", "newmtl a\nKd 0.5 1 0.25\nKs 1 1 1\nNs 30\nKe 1 1 1\nmap_Kd t.png\n")
    headlight.write("m.obj", "mtllib m.mtl\nusemtl a\n" + QUAD.obj())
    headlight.run("render", "m.obj", *HEAD_ON, "--pass", "albedo,material", *flags)
    assert_close(pixels(headlight.folder / "m.albedo.png")[..., :3], TEXELS[0] * [0.5, 1, 0.25], 1)
    assert_close(pixels(headlight.folder / "m.material.png")[..., :3], [255, (2 / 32) ** 0.25 * 255, 0], 1)


@pytest.mark.parametrize("width", [150, 2100], ids=["one tile", "two"])
def test_positions_lie_on_the_model_and_on_their_pixels_rays(on_each_driver, width):
    camera, centre = Pinhole(width=width, cx=width / 2), np.array([0.2, -0.1, 0.3])
    on_each_driver.write(
        "s.json", {"camera": camera.keys(), "objects": [{"shape": "box", "position": centre.tolist()}]}
    )
    on_each_driver.run("render", "s.json", "--pass", "position,mask")
    positions = np.load(on_each_driver.folder / "s.position.npy")
    mask = np.asarray(Image.open(on_each_driver.folder / "s.mask.png")) > 0
    assert positions.dtype == np.float32 and positions.shape == (100, width, 3)
    assert mask.sum() > 1000 and not positions[~mask].any()
    assert_close(np.abs(positions[mask] - centre).max(axis=1), 0.5, 1e-4)
    assert_close(camera.project(positions[mask]), np.argwhere(mask)[:, ::-1] + 0.5, 0.02)


@pytest.mark.parametrize("count", [4, 300])
def test_each_node_is_a_part(on_each_driver, count):
    gltf = Gltf()
    primitive = {"attributes": {"POSITION": gltf.accessor(cube().positions / 2)}}
    primitive["indices"] = gltf.accessor(cube().triangles.ravel(), "uint16")
    mesh = gltf.add("meshes", {"primitives": [primitive]})
    names = ["group", 'a "quoted" <é>', *(f"bolt {i}" for i in range(2, count))]
    gltf.add("nodes", {"name": "group", "children": list(range(1, count + 1))})
    for i, name in enumerate(names):
        gltf.add("nodes", {"mesh": mesh, "translation": [i, 0, 0]} | ({"name": name} if i else {}))
    saved(on_each_driver, gltf)
    objects = [
        {"shape": "box", "position": [-1, 0, 0]},
        {"shape": "box", "visible": False},
        {"model": "m.glb", "name": "kit"},
    ]
    on_each_driver.write("s.json", {"objects": objects})
    flags = [*HEAD_ON, "--set", "camera.height=1", "--size", f"{count + 1}x1", "--pass", "part,mask"]
    assert on_each_driver.json("render", "s.json", *flags)["outputs"] == [
        "s.mask.png",
        "s.part.png",
        "s.part.json",
    ]
    folder = on_each_driver.folder
    assert np.asarray(Image.open(folder / "s.part.png")).tolist() == [list(range(1, count + 2))]
    assert np.asarray(Image.open(folder / "s.mask.png")).tolist() == [[1] + [2] * count]
    assert json.loads((folder / "s.part.json").read_text()) == ["box", *(f"kit/{name}" for name in names)]


def glowing(headlight, strength, **more):
    black = {"baseColorFactor": [0, 0, 0, more.pop("opacity", 1)], "metallicFactor": 0}
    extensions = {
        "KHR_materials_emissive_strength": {"emissiveStrength": strength},
        "KHR_materials_specular": {"specularFactor": 0},
    }
    return quad(
        headlight,
        {"pbrMetallicRoughness": black, "emissiveFactor": [1, 0.5, 0.001], "extensions": extensions, **more},
    )


@pytest.mark.parametrize("samples", [1, 4, 16])
def test_an_exr_holds_light_above_one(on_each_driver, samples):
    flags = [*HEAD_ON, "--zoom", 0.5, "--exposure", 1, "--samples", samples, "--background", "#804020"]
    on_each_driver.run("render", glowing(on_each_driver, 20), *flags, "-o", "a.exr", "--strict")
    light = decode_exr(on_each_driver.folder / "a.exr")
    assert light[16, 16] == pytest.approx([40, 20, 0.04, 1], rel=0.002)
    assert light[0, 0, :3] == pytest.approx(decoded(np.array([128, 64, 32]) / 255), rel=0.002)


@pytest.mark.parametrize(
    "lens", [[], ["--set", "camera.intrinsics={fx: 64, k1: 1e-9}"]], ids=["pinhole", "distorted"]
)
def test_an_exr_adds_up_light_with_its_alpha_multiplied_in(headlight, lens):
    model = glowing(headlight, 20, opacity=0.25, alphaMode="BLEND")
    camera = [
        "--set",
        "camera.intrinsics.fx=64",
        *lens,
        "--set",
        "camera.position=0,0,7.7",
        "--size",
        32,
        "--samples",
        64,
    ]
    headlight.run("render", model, *camera, "--background", "transparent", "-o", "a.exr")
    light = decode_exr(headlight.folder / "a.exr")
    assert light[16, 16] == pytest.approx([5, 2.5, 0.005, 0.25], rel=0.003)
    assert_close(light[..., 0], light[..., 3] * 20, 0.02)
    assert light[..., 3].sum() == pytest.approx(0.25 * (128 / 7.7) ** 2, rel=0.01)


def test_an_exr_of_colours_is_the_picture_decoded(headlight):
    headlight.write("s.ply", Splats.balls([[0, 1.5, 0]] * 9, 0.2, [0.2, 0.6, 0.8]).ply())
    headlight.write(
        "s.json", {"objects": [{"shape": "sphere", "material": {"diffuse": "teal"}}, {"model": "s.ply"}]}
    )
    flags = ["--size", 64, "--samples", 1, "--outline", 1, "--background", "transparent"]
    picture = headlight.render("s.json", *flags)
    headlight.run("render", "s.json", *flags, "-o", "a.exr")
    light = decode_exr(headlight.folder / "a.exr")
    assert_close(light[..., 3] * 255, picture[..., 3], 1)
    apart = (picture[..., 3] == 255) & (light[..., 3] == 1)
    assert np.percentile(np.abs(encoded(light[apart, :3]) - picture[apart, :3]), 90) < 1


def test_where_an_exr_can_go(headlight):
    model = glowing(headlight, 20)
    result = headlight.json(
        "orbit", model, "--size", 8, "--frames", 2, "-o", "{frame}.exr", "--pass", "color,depth"
    )
    assert result["outputs"] == ["0000.exr", "0001.exr", "0000.depth.npy", "0001.depth.npy"]
    headlight.run("batch", "m.glb", "--size", 8, "-o", "renders/{name}.exr")
    assert all(decode_exr(headlight.folder / name).max() > 19 for name in ("0000.exr", "renders/m.exr"))
    assert (
        "before the tone map"
        in headlight.run("render", model, "--size", 8, "--tone-map", "aces", "-o", "a.exr").stderr
    )
    assert "for a sheet" in headlight.refuse("orbit", model, "--columns", 2, "-o", "a.exr")
