"""STL and PLY, and points and lines."""

import os
import struct

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, Mesh, dome
from program import assert_close, filled
from samples import CUBE, binary_stl, ply, ply_elements, text_stl

FORMS = ["ascii", "binary_little_endian", "binary_big_endian"]
UNLIT = [*HEAD_ON, "--shading", "unlit", "--up", "y"]
TALL = Mesh(CUBE.positions * [1, 2, 3], CUBE.triangles)


@pytest.mark.parametrize(
    "content",
    [
        text_stl(TALL),
        text_stl(TALL).upper().replace("\n", " "),
        text_stl(TALL).replace("normal 0 0 0", "normal -1.#IND 1.#QNAN nan"),
        text_stl(TALL).replace(".0", ",0"),
        binary_stl(TALL),
        binary_stl(TALL, b"solid facet vertex endsolid"),
        binary_stl(TALL, b"solid part", count=0),
        binary_stl(TALL, count=5),
        binary_stl(TALL, count=12 << 24),
        binary_stl(TALL, b"solid") + bytes(100),
        binary_stl(TALL, spare=0x2020),
    ],
    ids=range(11),
)
def test_stl_stands_on_z_however_it_is_saved(headlight, content):
    expected = headlight.render(headlight.write("m.obj", TALL.obj()), "--size", 48, "--up", "z")
    assert_close(headlight.render(headlight.write("m.STL", content), "--size", 48, "--strict"), expected, 1)


def test_a_large_binary_stl_is_welded_across_batches(headlight):
    mesh = dome(200)
    headlight.write(
        "m.stl", binary_stl(Mesh(mesh.positions, np.random.default_rng(1).permutation(mesh.triangles)))
    )
    info = headlight.json("info", "m.stl")
    assert (info["triangles"], info["vertices"]) == (80000, 201 * 201)


@pytest.mark.parametrize(
    ("header", "spare", "expected"),
    [
        (b"", [0x8000 | 31 << 10, 0x8000 | 31], [[255, 0, 0], [0, 0, 255]]),
        (b"COLOR=\x00\xff\x00\xff", [31, 0x8000], [[255, 0, 0], [0, 255, 0]]),
    ],
)
def test_stl_colours(headlight, header, spare, expected):
    picture = headlight.render(headlight.write("m.stl", binary_stl(QUAD, header, spare=spare)), *UNLIT)
    assert [picture[28, 28, :3].tolist(), picture[3, 3, :3].tolist()] == expected


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("names", "dtype", "full"),
    [
        ("red green blue", "u1", 255),
        ("diffuse_red diffuse_green diffuse_blue", "u2", 65535),
        ("r g b", "f4", 1),
        ("Red Green Blue", "f8", 255),
    ],
)
def test_ply_colours_in_any_range(headlight, form, names, dtype, full):
    colors = {
        name: np.full(4, share * full, dtype)
        for name, share in zip(names.split(), (1, 0.2, 0.6), strict=True)
    }
    headlight.write(
        "m.ply", ply(ply_elements(QUAD, **colors, alpha=np.zeros(4, dtype), quality=np.ones(4, "f4")), form)
    )
    assert_close(headlight.render("m.ply", *UNLIT, "--strict"), [255, 51, 153, 255], 1)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("per_face", [False, True])
def test_ply_textures(headlight, form, per_face):
    headlight.write("my map.png", np.array([[255], [255], [0], [0]]))
    uvs = QUAD.uvs.astype("f4")
    elements = ply_elements(QUAD) if per_face else ply_elements(QUAD, s=uvs[:, 0], t=uvs[:, 1])
    if per_face:
        elements = {
            "face": elements["face"] | {"texcoord": uvs[QUAD.triangles].reshape(2, 6)},
            "vertex": elements["vertex"],
        }
    picture = headlight.render(
        headlight.write("m.ply", ply(elements, form, "comment TextureFile my map.png\n")), *UNLIT
    )
    assert picture[[8, 24], 16, 0].tolist() == [255, 0]


def test_ply_face_colours_strips_and_edges(headlight):
    elements = ply_elements(QUAD)
    elements["face"] |= {"red": np.uint8([255, 0]), "green": np.uint8([0, 0]), "blue": np.uint8([0, 255])}
    picture = headlight.render(headlight.write("m.ply", ply(elements)), *UNLIT)
    assert [picture[28, 28, :3].tolist(), picture[3, 3, :3].tolist()] == [[255, 0, 0], [0, 0, 255]]
    more = {
        "tristrips": {"vertex_indices": np.int32([[0, 1, 3, 2, -1, 0, 1, 2]])},
        "edge": {"vertex1": np.int32([0]), "vertex2": np.int32([2])},
    }
    info = headlight.json("info", headlight.write("m.ply", ply({"vertex": elements["vertex"], **more})))
    assert (info["triangles"], info["lines"]) == (3, 1)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r"])
def test_a_binary_ply_whose_data_starts_with_a_line_feed(headlight, line_end):
    mesh = Mesh(QUAD.positions.copy(), QUAD.triangles)
    mesh.positions[0, 0] = struct.unpack("<f", b"\n\0\x80\xbf")[0]
    header, body = ply(ply_elements(mesh), "binary_little_endian").split(b"end_header\n")
    headlight.write("m.ply", (header + b"end_header\n").replace(b"\n", line_end) + body)
    assert_close(headlight.json("info", "m.ply", "--strict")["bounds"]["min"], [-1, -1, 0], 1e-5)


@pytest.mark.parametrize("form", FORMS)
def test_a_ply_face_count_left_at_zero(headlight, form):
    headlight.write("m.ply", ply(ply_elements(CUBE), form).replace(b"face 12", b"face 0"))
    assert headlight.json("info", "m.ply", "--strict")["triangles"] == 12


@pytest.mark.parametrize("size", [24, 256, 2100])
@pytest.mark.parametrize("kind", ["points", "lines"])
def test_points_and_lines_are_visible_at_any_size(on_each_driver, kind, size):
    on_each_driver.write(
        "m.obj", CUBE.obj().split("f")[0] + ("l 1 2 4 3 1 5 6 8 7 5\n" if kind == "lines" else "")
    )
    picture = on_each_driver.render("m.obj", "--size", size, "--background", "transparent", "--samples", 1)
    assert on_each_driver.json("info", "m.obj")[kind] == (9 if kind == "lines" else 8)
    assert (picture[..., 3] > 0).mean() > 0.0005 and max(np.diff(filled(picture))) > 0.85


def test_points_with_normals_are_lit_and_gaps_in_a_scan_are_skipped(headlight):
    vertex = {
        name: np.float32(values)
        for name, values in zip(
            ["x", "y", "z", "nx", "ny", "nz"],
            [[0, np.nan], [0, 0], [0, 0], [0, 0], [0.6, 0], [-0.8, 1]],
            strict=True,
        )
    }
    headlight.write("m.ply", ply({"vertex": vertex}))
    picture = headlight.render(
        "m.ply", *HEAD_ON, "--samples", 1, "--specular", "none", "--set", "lights=[{type: directional}]"
    )
    assert_close(picture[16, 16, :3], 204 * 0.8, 1)


def test_an_unknown_line_in_a_ply_header_is_not_passed_over_in_silence(headlight):
    headlight.write("m.ply", ply(ply_elements(CUBE)).replace(b"element face", b"elemnt face"))
    assert "m.ply:7: 'elemnt' is not a PLY keyword" in headlight.refuse("info", "m.ply", "--strict")


@pytest.mark.parametrize("ending", ["stl", "ply"])
def test_a_large_mesh_gives_the_same_bytes_on_one_core_and_on_all(headlight, ending):
    side = 420
    x, z = (grid.ravel() for grid in np.meshgrid(*[np.linspace(0, 1, side)] * 2))
    points = np.stack([x, np.abs(np.sin(9 * x) * np.cos(7 * z)) / 4, z], axis=1).astype("<f4")
    first = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    faces = (first + [0, side, 1, 1, side, side + 1]).reshape(-1, 3)
    if ending == "stl":
        rows = np.zeros(len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
        rows["corners"] = points[faces]
        head = bytes(80) + len(faces).to_bytes(4, "little")
    else:
        rows = np.zeros(len(faces), [("count", "u1"), ("corners", "<i4", 3)])
        rows["count"], rows["corners"] = 3, faces
        head = (
            f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\nproperty float x\nproperty float y\n"
            f"property float z\nelement face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
        ).encode() + points.tobytes()
    flags = [
        "render",
        headlight.write(f"sheet.{ending}", head + rows.tobytes()),
        "--size",
        64,
        "--strict",
        "-o",
        "-",
    ]
    one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    assert (
        headlight.run(*flags, text=False).stdout == headlight.run(*flags, text=False, before=one_core).stdout
    )
