"""OBJ and MTL."""

import numpy as np
import pytest

from meshes import HEAD_ON, SQUARE
from program import assert_close

TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"


def square_with(headlight, statements, *flags):
    headlight.write("m.mtl", "newmtl m\n" + statements + "\n")
    headlight.write("m.obj", "mtllib m.mtl\nusemtl m\n" + SQUARE)
    return headlight.render("m.obj", *HEAD_ON, *flags)


def test_a_face_with_two_corners_is_a_stray_edge_unless_it_ends_the_file(headlight):
    headlight.write("m.obj", TRIANGLE + "f 1 2\nf 2 3\nf 1 2 3\n")
    info = headlight.json("info", "m.obj", "--strict")
    assert (info["triangles"], info["lines"]) == (1, 0)
    assert info["notes"] == ["m.obj:4: faces with fewer than three corners are left out"]
    headlight.write("m.obj", TRIANGLE + "f 1 2 3\nf 1 2")
    assert "m.obj:5: the last face" in headlight.refuse("info", "m.obj", "--strict")


def test_info_counts_polygons_and_gives_the_files_own_bounds(headlight):
    corners = "".join(
        f"v {1000000 + np.cos(a):.3f} {np.sin(a):.6f} 2.5\n" for a in np.arange(400) / 200 * np.pi
    )
    headlight.write("m.obj", corners + "v 9 9 9\nf " + " ".join(map(str, range(1, 401))) + "\nl 1 2 3\np 4\n")
    info = headlight.json("info", "m.obj", "--up", "z")
    assert [info[key] for key in ("triangles", "lines", "points", "materials", "warnings")] == [
        398,
        2,
        1,
        1,
        [],
    ]
    assert info["bounds"] == {"min": [999999, -1, 2.5], "max": [1000001, 1, 2.5]}


def test_several_materials(headlight):
    headlight.write("m.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0 1\n")
    headlight.write(
        "m.obj", "mtllib m.mtl\n" + SQUARE.split("f")[0] + "usemtl a\nf 1 2 3\nusemtl b\nf -4 -2 -1\n"
    )
    picture = headlight.render("m.obj", *HEAD_ON, "--shading", "unlit")
    assert [picture[28, 28, :3].tolist(), picture[3, 3, :3].tolist()] == [[255, 0, 0], [0, 0, 255]]


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("Ka 0.2 0.4 0.6", [51, 102, 153]),
        ("", [204, 0, 102]),
        ("Ka 0 0 0", [204, 0, 102]),
        ("Ka 1 1 1", [204, 0, 102]),
    ],
)
def test_ka_follows_kd_unless_it_says_something(headlight, statements, expected):
    picture = square_with(
        headlight, "Kd 0.8 0 0.4\n" + statements, "--component", "ambient", "--set", "ambient=1"
    )
    assert_close(picture[16, 16, :3], expected, 1)


@pytest.mark.parametrize(("kd", "expected"), [("", 200), ("Kd 0 0 0", 200), ("Kd 0.5 0.5 0.5", 100)])
def test_a_missing_or_black_kd_is_white_under_a_map(headlight, kd, expected):
    headlight.write("t.png", np.full((2, 2), 200))
    assert_close(square_with(headlight, kd + "\nmap_Kd t.png", "--shading", "unlit")[16, 16, :3], expected, 1)


@pytest.mark.parametrize(
    ("statements", "alpha"),
    [("d 0.4", 102), ("Tr 0.4", 153), ("Tr 1", 255), ("d 0.2\nTr 0", 51), ("Tr 0\nd 0.2", 51)],
)
def test_opacity(headlight, statements, alpha):
    assert square_with(headlight, statements, "--background", "transparent")[16, 10, 3] == alpha


def test_a_missing_texture_is_a_warning_that_names_it(headlight):
    assert (
        square_with(headlight, "Kd 0 0 0\nmap_Kd gone.png", "--shading", "unlit", "--lenient")[16, 16, 0]
        == 204
    )
    assert (
        "m.mtl:3: texture 'gone.png' was not found"
        in headlight.run("render", "m.obj", "--size", 8, "-q", status=4).stderr
    )
    assert "gone.png" in headlight.json("info", "m.obj")["warnings"][0]
    assert "gone.png" in headlight.refuse("render", "m.obj", "--strict")


@pytest.mark.parametrize("padding", [0, 20000], ids=["small", "large"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TRIANGLE + "f 1 2 9\n", "m.obj:4: vertex index 9 is out of range"),
        (TRIANGLE + "f 1 2 -4\n", "m.obj:4: vertex index -4 is out of range"),
        (TRIANGLE + "f 0 1 2\n", "m.obj:4: vertex index 0 is out of range"),
        (TRIANGLE + "f 1 2 4294967299\n", "m.obj:4: vertex index"),
        (TRIANGLE + "vn 0 0 1\nf 1//1 2//1 3//2\n", "m.obj:5: normal index 2 is out of range"),
        (TRIANGLE + "f 1 2 x\n", "m.obj:4: 'x' is not a corner"),
        ("v 0 0 zero\n", "m.obj:1: 'zero' in a vertex is not a number"),
        ("\nv 0 nan 0\n", "m.obj:2: a vertex is infinite or not a number"),
        ("v 0 0\n", "m.obj:1: the line ends before a vertex does"),
        ("# nothing\n", "m.obj: there are no faces"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(headlight, text, message, padding):
    headlight.write("m.obj", text + "#" * padding)
    assert message in headlight.refuse("render", "m.obj")
    assert headlight.names() == ["m.obj"]


def test_texture_options(headlight):
    headlight.write("t.png", np.array([[0] * 8 + [200] * 8]))
    columns = [3, 12, 19, 28]
    assert square_with(headlight, "map_Kd -s 2 1 1 t.png", "--shading", "unlit")[9, columns, 0].tolist() == [
        0,
        200,
        0,
        200,
    ]
    assert square_with(headlight, "map_Kd -o 0.5 0 t.png", "--shading", "unlit")[9, columns, 0].tolist() == [
        200,
        200,
        0,
        0,
    ]
    assert (
        square_with(headlight, "map_Kd -o 0.5 0 -clamp on t.png", "--shading", "unlit")[
            9, columns, 0
        ].tolist()
        == [200] * 4
    )


def test_alpha_specular_and_emissive_maps(headlight):
    headlight.write("t.png", np.array([[0] * 8 + [102] * 8]))
    light = ["--set", "lights=[{type: directional}]"]
    assert square_with(headlight, "map_d t.png", "--background", "transparent")[9, [8, 24], 3].tolist() == [
        0,
        102,
    ]
    assert square_with(headlight, "Kd 0 0 0\nKs 0.5 0.5 0.5\nmap_Ks t.png", *light)[
        9, [8, 24], 0
    ].tolist() == [0, 51]
    assert square_with(headlight, "Kd 0 0 0\nKs 0 0 0\nmap_Ke t.png", *light)[9, [8, 24], 0].tolist() == [
        0,
        102,
    ]


def test_a_bump_map_may_hold_heights_or_normals(headlight):
    """Heights that rise by 1/100 of the width, times 50, slope by 1 in 2."""
    headlight.write("heights.png", np.arange(256)[None, :])
    headlight.write("normals.png", np.full((2, 2, 3), [70, 128, 242]))
    light = ["--set", "lights=[{type: directional, direction: [1, 0, -1]}]"]
    expected = 255 * 3 / np.sqrt(10)
    for bump in ("bump -bm 50 heights.png", "map_Bump normals.png"):
        assert_close(square_with(headlight, f"Kd 1 1 1\nKs 0 0 0\n{bump}", *light)[9, 16, 0], expected)
