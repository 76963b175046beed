"""glTF and GLB."""

import io

import numpy as np
import pytest
from PIL import Image

from meshes import HEAD_ON, Mesh
from program import assert_close
from samples import CUBE, Gltf, plain_gltf, posed_gltf

CORNERS = np.array([[-1.0, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
QUAD = Mesh(CORNERS, np.array([[0, 1, 2], [0, 2, 3]]), uvs=(CORNERS[:, :2] + 1) / 2)
RED, GREEN, BLUE, WHITE = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]
UNLIT = {"extensions": {"KHR_materials_unlit": {}}}


def quarters(kind="png"):
    file = io.BytesIO()
    Image.fromarray(np.uint8([[RED, GREEN], [BLUE, WHITE]])).save(file, kind, lossless=True)
    return file.getvalue()


def bounds(headlight, gltf):
    box = headlight.json("info", headlight.write("m.glb", gltf.glb()))["bounds"]
    return [box["min"], box["max"]]


def test_the_three_containers_agree(headlight):
    gltf = plain_gltf(CUBE)
    headlight.write("Data/my cube.bin", gltf.buffer)
    files = {"a.glb": gltf.glb(), "b.gltf": gltf.text(), "c.gltf": gltf.text("data/my%20cube.bin")}
    assert (
        len(
            {
                headlight.render(headlight.write(name, content), "--size", 32).tobytes()
                for name, content in files.items()
            }
        )
        == 1
    )


def test_nodes_and_scenes(headlight):
    gltf = Gltf()
    gltf.node(
        gltf.primitive(CUBE), scale=[1, 2, 3], rotation=[0, 0, 0.5**0.5, 0.5**0.5], translation=[1, 0, 0]
    )
    gltf.json["nodes"] += [
        {"children": [0], "matrix": [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 10, 0, 1]},
        {"mesh": 0},
    ]
    gltf.json |= {"scene": 1, "scenes": [{"nodes": [2]}, {"nodes": [1]}]}
    assert_close(bounds(headlight, gltf), [[-2, 8, -6], [6, 12, 6]], 1e-5)


def test_a_skin_and_a_sparse_morph_target_in_their_default_pose(headlight):
    assert bounds(headlight, posed_gltf()) == [[9, 0, -1], [11, 2, 1]]


def test_quantised_interleaved_and_instanced(headlight):
    gltf = Gltf()
    primitive = gltf.primitive(CUBE)
    view = gltf.view(np.int8(np.hstack([CUBE.positions * 127, np.full((8, 5), 9)])).tobytes(), byteStride=8)
    gltf.json["accessors"][0] |= {"bufferView": view, "componentType": 5120, "normalized": True}
    gltf.node(
        primitive,
        extensions={
            "EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": gltf.accessor([[0, 0, 0], [5, 0, 0]])}}
        },
    )
    assert (
        bounds(headlight, gltf) == [[-1, -1, -1], [6, 1, 1]]
        and headlight.json("info", "m.glb")["triangles"] == 24
    )


@pytest.mark.parametrize(
    ("mode", "kind", "count"),
    [
        (0, "points", 4),
        (1, "lines", 2),
        (2, "lines", 4),
        (3, "lines", 3),
        (4, "triangles", 1),
        (5, "triangles", 2),
        (6, "triangles", 2),
    ],
)
def test_primitive_modes(headlight, mode, kind, count):
    gltf = Gltf()
    positions = gltf.accessor(CORNERS[[0, 1, 3, 2]] if mode == 5 else CORNERS)
    gltf.node({"attributes": {"POSITION": positions}, "mode": mode, "material": gltf.add("materials", UNLIT)})
    assert headlight.json("info", headlight.write("m.glb", gltf.glb()))[kind] == count
    assert mode < 5 or (headlight.render("m.glb", *HEAD_ON) == 255).all()


@pytest.mark.parametrize(
    ("kind", "sampler", "info", "expected"),
    [
        ("png", {}, {}, [RED, GREEN, BLUE, WHITE]),
        ("webp", {}, {}, [RED, GREEN, BLUE, WHITE]),
        ("png", {}, {"texCoord": 1}, [WHITE, BLUE, GREEN, RED]),
        ("png", {}, {"offset": [0.5, 0]}, [GREEN, RED, WHITE, BLUE]),
        ("png", {"wrapS": 33071}, {"offset": [1, 0]}, [GREEN, GREEN, WHITE, WHITE]),
        ("png", {"wrapT": 33648}, {"offset": [0, 1]}, [BLUE, WHITE, RED, GREEN]),
        ("png", {}, {"scale": [0.5, 1]}, [RED, RED, BLUE, BLUE]),
        ("png", {}, {"rotation": np.pi / 2}, [BLUE, RED, WHITE, GREEN]),
    ],
)
def test_textures(headlight, kind, sampler, info, expected):
    gltf = Gltf()
    texture = gltf.texture(quarters(kind), magFilter=9728, **sampler) | {
        "extensions": {"KHR_texture_transform": info}
    }
    if kind == "webp":
        gltf.json["textures"] = [{"sampler": 0, "extensions": {"EXT_texture_webp": {"source": 0}}}]
    second = gltf.accessor(QUAD.uvs * [-1, 1] + [1, 0])
    gltf.node(
        gltf.primitive(
            QUAD, {"pbrMetallicRoughness": {"baseColorTexture": texture}, **UNLIT}, TEXCOORD_1=second
        )
    )
    picture = headlight.render(headlight.write("m.glb", gltf.glb()), *HEAD_ON, "--strict")
    assert picture[[8, 8, 24, 24], [8, 24, 8, 24], :3].tolist() == expected


def test_linear_factors_and_vertex_colours_are_encoded(headlight):
    gltf = Gltf()
    material = {"pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 1]}, **UNLIT}
    gltf.node(
        gltf.primitive(
            QUAD, material, COLOR_0=gltf.accessor([[65535, 13107, 0, 65535]] * 4, "uint16", normalized=True)
        )
    )
    assert_close(headlight.render(headlight.write("m.glb", gltf.glb()), *HEAD_ON), [187.5, 123.6, 0, 255], 1)


def test_a_camera_in_the_file(headlight):
    gltf = plain_gltf(CUBE)
    gltf.add(
        "nodes",
        {
            "name": "Side",
            "camera": gltf.add("cameras", {"type": "perspective", "perspective": {"yfov": np.pi / 4}}),
            "translation": [6, 0.5, 0],
            "rotation": [0, 0.5**0.5, 0, 0.5**0.5],
        },
    )
    headlight.write("m.glb", gltf.glb())
    expected = headlight.render(
        "m.glb", "--size", 48, "--set", "camera={position: [6, 0.5, 0], target: [0, 0.5, 0], fov: 45}"
    )
    assert_close(headlight.render("m.glb", "--size", 48, "--camera", "Side"), expected, 1)
    assert "did you mean 'Side'?" in headlight.refuse("render", "m.glb", "--camera", "side")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["extensionsRequired"], ["KHR_texture_basisu"], "requires the extension 'KHR_texture_basisu'"),
        (["asset", "version"], "1.0", "export it as glTF 2.0"),
        (["accessors", 0, "count"], 10**9, "more than its buffer view can hold"),
        (
            ["accessors", 0],
            {"count": 10**9, "type": "VEC3", "componentType": 5126},
            "more than the file can hold",
        ),
        (["accessors", 0, "count"], 7, "vertex index 7 is out of range"),
        (["bufferViews", 0, "byteLength"], 10**6, "is cut short"),
        (["nodes", 0, "mesh"], 3, "index 3 is out of range: 'meshes' has 1"),
        (["nodes", 0, "scale"], ["a", 1, 1], "not as glTF has it"),
        (["nodes"], [{"children": [1]}, {"mesh": 0, "children": [1]}], "its own ancestor"),
    ],
)
def test_broken_files(headlight, path, value, message):
    gltf = plain_gltf(CUBE)
    place = gltf.json
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = value
    assert message in headlight.refuse("info", headlight.write("m.glb", gltf.glb()))


def test_an_address_is_never_fetched(headlight):
    assert "nothing is downloaded" in headlight.refuse(
        "info", headlight.write("m.gltf", plain_gltf(CUBE).text("http://localhost/m.bin"))
    )
