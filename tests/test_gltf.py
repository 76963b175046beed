"""glTF and GLB."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, Mesh, dome
from pbr import encoded
from program import assert_close, filled, pixels
from samples import CUBE, Gltf, plain_gltf, posed_gltf, saved
from textures import image_file

RED, GREEN, BLUE, WHITE = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]
UNLIT = {"extensions": {"KHR_materials_unlit": {}}}


def quarters(kind="png"):
    return image_file([[RED, GREEN], [BLUE, WHITE]], kind, lossless=True)


def bounds(headlight, gltf):
    box = headlight.json("info", saved(headlight, gltf))["bounds"]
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
    positions = gltf.accessor(QUAD.positions[[0, 1, 3, 2]] if mode == 5 else QUAD.positions)
    gltf.node({"attributes": {"POSITION": positions}, "mode": mode, "material": gltf.add("materials", UNLIT)})
    assert headlight.json("info", saved(headlight, gltf))[kind] == count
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
    picture = headlight.render(saved(headlight, gltf), *HEAD_ON, "--strict")
    assert picture[[8, 8, 24, 24], [8, 24, 8, 24], :3].tolist() == expected


def test_linear_factors_and_vertex_colours_are_encoded(headlight):
    gltf = Gltf()
    material = {"pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 1]}, **UNLIT}
    gltf.node(
        gltf.primitive(
            QUAD, material, COLOR_0=gltf.accessor([[65535, 13107, 0, 65535]] * 4, "uint16", normalized=True)
        )
    )
    assert_close(headlight.render(saved(headlight, gltf), *HEAD_ON), [187.5, 123.6, 0, 255], 1)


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
    saved(headlight, gltf)
    expected = headlight.render(
        "m.glb", "--size", 48, "--set", "camera={position: [6, 0.5, 0], target: [0, 0.5, 0], fov: 45}"
    )
    assert_close(headlight.render("m.glb", "--size", 48, "--camera", "Side"), expected, 1)
    assert "did you mean 'Side'?" in headlight.refuse("render", "m.glb", "--camera", "side")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["extensionsRequired"], ["EXT_texture_avif"], "requires the extension 'EXT_texture_avif'"),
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
    assert message in headlight.refuse("info", saved(headlight, gltf))


def test_an_address_is_never_fetched(headlight):
    assert "nothing is downloaded" in headlight.refuse(
        "info", headlight.write("m.gltf", plain_gltf(CUBE).text("http://localhost/m.bin"))
    )


def tinted(color, **keys):
    return {**UNLIT, "pbrMetallicRoughness": {"baseColorFactor": color}, **keys}


def test_a_hidden_model_takes_its_lights_with_it(headlight):
    gltf = plain_gltf(CUBE)
    gltf.json["extensions"] = {
        "KHR_lights_punctual": {"lights": [{"type": "directional", "color": [1, 0, 0]}]}
    }
    gltf.add("nodes", {"extensions": {"KHR_lights_punctual": {"light": 0}}})
    saved(headlight, gltf, "lamp.glb")
    alone, beside_hidden = (
        headlight.render({"objects": [{"shape": "box"}, *more]}, "--size", 16)
        for more in ([], [{"model": "lamp.glb", "visible": False}])
    )
    assert (alone == beside_hidden).all()


def skinned(gltf, mesh, material, **joint):
    count = len(mesh.positions)
    joints, weights = gltf.accessor(np.zeros((count, 4)), "uint8"), gltf.accessor([[1, 0, 0, 0]] * count)
    skin = gltf.add("skins", {"joints": [gltf.add("nodes", joint)]})
    return gltf.node(gltf.primitive(mesh, material, JOINTS_0=joints, WEIGHTS_0=weights), skin=skin)


@pytest.mark.parametrize("mesh", [CUBE, dome()], ids=["closed", "open"])
def test_a_mirrored_skin_is_not_inside_out(headlight, mesh):
    material, rigid = {"pbrMetallicRoughness": {"metallicFactor": 0}}, Gltf()
    rigid.node(rigid.primitive(mesh, material), scale=[-1, 1, 1])
    expected = headlight.render(saved(headlight, rigid, "a.glb"), "--size", 32)
    mirrored = skinned(Gltf(), mesh, material, scale=[-1, 1, 1])
    assert_close(headlight.render(saved(headlight, mirrored, "b.glb"), "--size", 32), expected)


@pytest.mark.parametrize("how", ["node", "line", "joint", "object"])
def test_what_is_scaled_to_nothing_does_not_count_in_the_framing(headlight, how):
    gltf = plain_gltf(CUBE)
    expected = headlight.render(saved(headlight, gltf, "a.glb"), "--size", 32, "--normalize")
    far = {"translation": [500, 0, 0], "scale": [0, 1 if how == "line" else 0, 0]}
    if how == "joint":
        skinned(gltf, CUBE, None, **far)
    elif how != "object":
        gltf.add("nodes", {"mesh": 0, **far})
    saved(headlight, gltf, "b.glb")
    more = [{"shape": "box", "scale": 0, "position": [9, 0, 0]}] if how == "object" else []
    assert_close(
        headlight.render({"objects": [*more, {"model": "b.glb", "normalize": True}]}, "--size", 32), expected
    )


def with_camera(headlight, camera, **node):
    gltf = plain_gltf(QUAD, UNLIT)
    gltf.add("nodes", {"camera": gltf.add("cameras", camera), "translation": [0, 0, 5], **node})
    return saved(headlight, gltf)


def test_a_nodes_scale_leaves_its_camera_alone(headlight):
    camera = {"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2}}
    flags = ["--camera", 0, "--size", 32, "--background", "transparent", "--normalize"]
    assert (
        filled(headlight.render(with_camera(headlight, camera, scale=[3, 3, 3]), *flags)) == (0.25, 0.75) * 2
    )


@pytest.mark.parametrize(
    ("kind", "lens", "size"),
    [
        ("perspective", {"yfov": 0.7, "aspectRatio": 16 / 9}, [1024, 576]),
        ("perspective", {"yfov": 0.7}, [1024, 1024]),
        ("orthographic", {"xmag": 1, "ymag": 4}, [256, 1024]),
    ],
)
def test_a_cameras_aspect_ratio_holds_unless_a_size_is_given(headlight, kind, lens, size):
    model = with_camera(headlight, {"type": kind, kind: lens})
    for flags, expected in [([], size), (["--size", 20], [20, 20])]:
        result = headlight.json("render", model, "--camera", 0, *flags)
        assert [result["width"], result["height"]] == expected


@pytest.mark.parametrize("view", [HEAD_ON, ["--size", 64], ["--size", 64, "--azimuth", 65, "--samples", 16]])
def test_a_later_blended_surface_lies_over_an_earlier_one_in_its_plane(on_each_driver, view):
    gltf = Gltf()
    gltf.node(gltf.primitive(QUAD, tinted([1, 0, 0, 0.6], alphaMode="BLEND")))
    other_diagonal = Mesh(QUAD.positions * 0.9, np.array([[0, 1, 3], [1, 2, 3]]))
    gltf.node(gltf.primitive(other_diagonal, tinted([0, 0, 1, 0.5], alphaMode="BLEND")))
    picture = on_each_driver.render(saved(on_each_driver, gltf), *view, "--background", "black")
    middle = len(picture) // 2
    assert_close(
        picture[middle - 6 : middle + 6, middle - 6 : middle + 6, :3], encoded(np.array([0.3, 0, 0.5]))
    )


@pytest.mark.parametrize(("cutoff", "is_drawn"), [(1, True), (1.1, False)])
def test_an_alpha_cutoff_above_one_leaves_nothing(headlight, cutoff, is_drawn):
    headlight.write(
        "m.glb", plain_gltf(QUAD, tinted([1, 0, 0, 1], alphaMode="MASK", alphaCutoff=cutoff)).glb()
    )
    said = headlight.run("render", "m.glb", *HEAD_ON, "--background", "transparent", "--lenient").stderr
    assert (pixels(headlight.folder / "m.png")[..., 3] == 255 * is_drawn).all()
    assert ("alphaCutoff" in said) != is_drawn


@pytest.mark.parametrize("name", ["KHR_materials_subsurface", "ACME_velvet"])
@pytest.mark.parametrize("is_declared", [True, False])
def test_a_material_extension_that_is_not_drawn_is_a_warning(headlight, name, is_declared):
    gltf = plain_gltf(CUBE, {"extensions": {"KHR_materials_unlit": {}, "KHR_xmp_json_ld": {}}})
    gltf.add("materials", {"extensions": {name: {}}})
    gltf.json["extensionsUsed"] = [name, "KHR_materials_unlit"] if is_declared else []
    assert headlight.json("info", saved(headlight, gltf))["warnings"] == []
    gltf.json["meshes"][0]["primitives"][0]["material"] = 1
    assert name in headlight.refuse("batch", saved(headlight, gltf), "--strict")
