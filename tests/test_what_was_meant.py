"""Files that bend their format, and models that hold more than is seen."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, SQUARE, Mesh, dome
from program import assert_close, pixels
from samples import CUBE, Gltf, binary_stl, lines, off, plain_gltf, ply, ply_elements

UNLIT = [*HEAD_ON, "--shading", "unlit", "--strict"]
CORNERS = lines(QUAD.positions, "v ")
TALL = Mesh(CUBE.positions * [1, 2, 3], CUBE.triangles)


def picture(headlight, name, content, *flags):
    return headlight.render(headlight.write(name, content), "--size", 64, "--strict", *flags)


def test_smoothing_groups(headlight):
    """A roof of 20° would be smoothed by its angle alone, and one of 90° would not."""

    def roof(height, first, second):
        points = lines(
            [[-1, -1, 0], [0, -1, height], [0, 1, height], [-1, 1, 0], [1, -1, 0], [1, 1, 0]], "v "
        )
        text = f"{points}s {first}\nf 1 2 3 4\ns {second}\nf 2 5 6 3\n"
        picture(headlight, "m.obj", text, *HEAD_ON, "--pass", "color,normal")
        drawn = pixels(headlight.folder / "picture.normal.png")
        return drawn[16, 16, 0] - drawn[16, 15, 0]

    assert (
        roof(0.176, 1, 2) == roof(0.176, "off", "off") == pytest.approx(255 * np.sin(np.radians(10)), abs=1)
    )
    assert roof(1, 1, 1) < 12


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("zbrush.obj", CORNERS + "#MRGB " + "ff336699" * 4 + "\nf 1 2 3 4\n"),
        ("listed.obj", CORNERS + "vc 0.2 0.4 0.6\n" * 4 + "fo 1 2 3 4\n"),
        ("numpy.obj", CORNERS.replace("\n", " 51 102 153\n") + "f 1.000e+00 2.0, 3, 4\n"),
        ("easyeda.obj", CORNERS + "newmtl 1\nKd 0.2 0.4 0.6\nd 0.0\nendmtl\nusemtl 1\nf 1// 2// 3// 4//\n"),
        (
            "undeclared.off",
            "OFF\n4 1 0\n" + lines(QUAD.positions).replace("\n", " 51 102 153\n") + "4 0 1 2 3\n",
        ),
        (
            "packed.ply",
            ply(ply_elements(QUAD, rgb=np.full(4, 0x336699, "u4").view("f4")), "binary_little_endian"),
        ),
        (
            "comment.ply",
            ply(ply_elements(QUAD, rgb=np.full(4, 0x336699, "u4"))).replace(
                b"\n3 0 1", b"\ncomment faces\n3 0 1"
            ),
        ),
        ("one line.ply", ply(ply_elements(QUAD, rgb=np.full(4, 0x336699, "u4"))).replace(b"7\n", b"7 ")),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)
def test_what_tools_and_scripts_write(headlight, name, content):
    assert_close(headlight.render(headlight.write(name, content), *UNLIT), [51, 102, 153, 255], 0)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.obj", "# Exported Z-up, Y forward\n" + TALL.obj()),
        ("m.off", off(TALL).replace("OFF\n", "OFF\n# up_axis = Z\n")),
        ("m.ply", ply(ply_elements(TALL), comments="comment Vertical axis: z\n")),
    ],
    ids=["obj", "off", "ply"],
)
def test_a_stated_up_axis(headlight, name, content):
    assert_close(
        picture(headlight, name, content), picture(headlight, "plain.obj", TALL.obj(), "--up", "z"), 1
    )
    assert_close(
        picture(headlight, name, content, "--up", "y"), picture(headlight, "plain.obj", TALL.obj()), 1
    )


@pytest.mark.parametrize("folder", ["textures", "Maps", "images"])
def test_textures_in_a_sibling_folder(headlight, folder):
    headlight.write(f"kit/{folder}/t.png", np.full((2, 2), 99))
    headlight.write("kit/source/m.mtl", "newmtl m\nmap_Kd t.png\n")
    model = headlight.write("kit/source/m.obj", "mtllib m.mtl\nusemtl m\n" + SQUARE)
    assert_close(headlight.render(model, *UNLIT)[..., :3], 99, 0)


def test_a_map_tile_is_drawn_without_its_place_on_earth(headlight):
    gltf = plain_gltf(CUBE)
    gltf.json |= {
        "extensions": {"CESIUM_RTC": {"center": [10, 20, 30]}},
        "extensionsRequired": ["CESIUM_RTC"],
    }
    assert headlight.bounds(headlight.write("m.glb", gltf.glb())).tolist() == [[-1, -1, -1], [1, 1, 1]]


def test_version_1_of_meshopts_vertex_codec(headlight):
    """Every byte's deltas are stored as they are. The three channels add to bytes, add to pairs, and flip bits."""
    words = QUAD.positions.astype("f4").view("u4")
    before = np.vstack([np.zeros((1, 3), "u4"), words[:-1]])

    def zigzag(channel, kind):
        step = words[:, channel].copy().view(kind) - before[:, channel].copy().view(kind)
        return ((step << 1) ^ (step >> (step.itemsize * 8 - 1))).view("u1")

    channels = [zigzag(0, "i1"), zigzag(1, "i2"), (words[:, 2] ^ before[:, 2]).view("u1")]
    stream = (
        b"\xa1\xff\xff\xff"
        + b"".join(each.reshape(4, 4).T.tobytes() for each in channels)
        + bytes(21)
        + b"\0\1\2"
    )
    gltf = plain_gltf(QUAD, {})
    packed = gltf.json["bufferViews"][gltf.view(stream)] | {
        "byteStride": 12,
        "count": 4,
        "mode": "ATTRIBUTES",
    }
    view = gltf.add(
        "bufferViews", {"buffer": 1, "byteLength": 48, "extensions": {"KHR_meshopt_compression": packed}}
    )
    gltf.json["accessors"][gltf.json["meshes"][0]["primitives"][0]["attributes"]["POSITION"]][
        "bufferView"
    ] = view
    gltf.json["extensionsRequired"] = ["KHR_meshopt_compression"]
    text = gltf.text().replace("\n  }\n ]\n}", '}, {"byteLength": 48}]}')
    assert headlight.bounds(headlight.write("m.gltf", text)).tolist() == [[-1, -1, 0], [1, 1, 0]]


@pytest.mark.parametrize("azimuth", [20, 55, 200])
def test_a_later_surface_in_the_plane_of_an_earlier_one_wins(headlight, azimuth):
    def labelled(lift):
        gltf = Gltf()
        for scale, color, z in (
            (1, [1, 0, 0, 1], 0),
            (0.7, [0, 1, 0, 1], lift),
            (0.3, [0, 0, 1, 1], 2 * lift),
        ):
            material = {"pbrMetallicRoughness": {"baseColorFactor": color}, "doubleSided": True}
            gltf.node(gltf.primitive(Mesh(QUAD.positions * scale + [0, 0, z], QUAD.triangles), material))
        return picture(
            headlight, "m.glb", gltf.glb(), "--shading", "unlit", "--azimuth", azimuth, "--samples", 1
        )

    differs = (labelled(0) != labelled(np.cos(np.radians(azimuth)) * 1e-3)).any(axis=2)
    assert differs.sum() <= 8


@pytest.mark.parametrize("mode", ["BLEND", "MASK"])
def test_a_wholly_clear_surface_is_not_framed(headlight, mode):
    def with_floor(size):
        gltf = plain_gltf(dome(), {})
        clear = {"alphaMode": mode, "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0]}}
        return picture(headlight, "m.glb", gltf.node(gltf.primitive(QUAD, clear), scale=[size] * 3).glb())

    assert_close(with_floor(500), with_floor(0.1), 1)


@pytest.mark.parametrize("cells", [2, 400])
def test_a_facet_of_no_area_is_not_framed(headlight, cells):
    clean = dome(cells)
    first = len(clean.positions)
    stray = Mesh(
        np.vstack([clean.positions, [[900, 0, 0], [950, 0, 0], [990, 0, 0]]]),
        np.vstack([clean.triangles, [[first, first + 1, first + 2], [0, 0, first]]]),
    )
    assert_close(*(picture(headlight, "m.stl", binary_stl(mesh)) for mesh in (stray, clean)), 1)


def test_a_few_far_points_are_not_framed_unless_that_is_asked_for(headlight):
    cloud = np.random.default_rng(1).integers(-256, 256, (2000, 3)) / 256
    expected = picture(headlight, "m.xyz", lines(cloud))
    far = lines(np.vstack([cloud, [[0, 4000, 0], [0, -4000, 0], [4000, 0, -4000]]]))
    assert_close(picture(headlight, "m.xyz", far), expected, 0)
    assert "leaves out 3 far outliers" in headlight.run("render", "m.xyz", "--size", 16).stderr
    assert (
        picture(headlight, "m.xyz", far, "--frame-outliers", "--background", "transparent")[..., 3] > 0
    ).mean() < 0.02
    assert headlight.bounds("m.xyz")[1, 1] == 4000
