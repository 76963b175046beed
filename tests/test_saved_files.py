"""Files as people and exporters really save them, and files that are damaged or too large."""

import re
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from meshes import HEAD_ON, SQUARE, Mesh, dome
from program import assert_close
from samples import CUBE, SAMPLES, SAVINGS, binary_stl, msh_xml, off, ply, ply_elements, text_stl

TEXTS = {name: data.decode() for name, data in SAMPLES.items() if not name.startswith(("binary", "posed"))}
TEXTS["scene.yaml"] = "# é\nobjects:\n  - shape: box\n    scale: 1.5\n"
TEXTS["scene.json"] = '{\n\t"objects": [\n\t\t{"name": "\\ud83d\\ude00", "shape": "box"}\n\t]\n}\n'
WRITERS = {
    "obj": Mesh.obj,
    "off": off,
    "stl": text_stl,
    "ply": lambda mesh: ply(ply_elements(mesh, "f8")).decode(),
    "msh.xml": msh_xml,
}
UNLIT = [*HEAD_ON, "--shading", "unlit", "--strict"]


def facts(headlight, name, content):
    info = headlight.json("info", headlight.write(name, content), "--strict")
    return [info[key] for key in ("triangles", "vertices", "bounds")]


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_line_ends(headlight, name, saving):
    assert facts(headlight, name, SAVINGS[saving](TEXTS[name])) == facts(headlight, name, TEXTS[name])


@pytest.mark.parametrize(
    "change",
    [
        str.upper,
        lambda text: text.replace(" ", "\t"),
        lambda text: re.sub(r"(\d)\.0\b(?<!ascii 1\.0)", r"\1,00", text),
        lambda text: text.replace(".0\n", ".0 # note\n"),
    ],
    ids=["capitals", "tabs", "decimal commas", "comments"],
)
@pytest.mark.parametrize("name", ["cube.obj", "cube.off", "text.stl", "text.ply"])
def test_spelling(headlight, name, change):
    assert facts(headlight, name, change(TEXTS[name])) == facts(headlight, name, TEXTS[name])


def test_a_comment_among_the_numbers_of_an_xml_file(headlight):
    clean = TEXTS["cube.msh.xml"]
    saved = re.sub(r"(<(coords|indices)>([^,]*,){3})", r"\1<!-- the rest -->", clean)
    assert saved.count("<!--") == 2
    assert facts(headlight, "saved.msh.xml", saved) == facts(headlight, "clean.msh.xml", clean)


def test_a_guess_is_told_in_one_line_and_an_ambiguity_is_refused(headlight):
    headlight.write("m.obj", "v 0,5 0 0\nv 1,5 0 0\nv 0 1,5 0\nf 1 2 3\n")
    assert (
        headlight.run("info", "m.obj").stderr
        == "note: m.obj:1: commas are read as decimal points, as in '0,5'\n"
    )
    headlight.write("m.obj", "v 0,5,1,5,2,5\n")
    assert "m.obj:1: '0,5,1,5,2,5' in a vertex is not a number" in headlight.refuse("info", "m.obj")
    for name in ("t.png", "T.png"):
        headlight.write(name, np.zeros((1, 1)))
    headlight.write("s.yaml", "objects: [{shape: box, material: {texture: t.PNG}}]")
    assert "could be 'T.png' or 't.png'" in headlight.refuse("info", "s.yaml")


@pytest.mark.parametrize("ending", WRITERS)
@pytest.mark.parametrize("kind", ["far", "microns", "inside out", "mixed winding", "doubled"])
def test_geometry(headlight, ending, kind):
    clean = dome(8)
    clean = Mesh(np.round(clean.positions * 1024) / 1024, clean.triangles)
    positions, triangles = clean.positions, clean.triangles
    turned = np.random.default_rng(1).random(len(triangles)) < 0.4
    saved = {
        "far": Mesh(positions + [512345, 5412345, 300], triangles),
        "microns": Mesh(positions / 2**20, triangles),
        "inside out": Mesh(positions, triangles[:, ::-1]),
        "mixed winding": Mesh(positions, np.where(turned[:, None], triangles[:, ::-1], triangles)),
        "doubled": Mesh(positions, np.vstack([triangles, triangles[:, ::-1]])),
    }[kind]
    pictures = [
        headlight.render(headlight.write(f"m.{ending}", WRITERS[ending](mesh)), "--size", 48)
        for mesh in (clean, saved)
    ]
    assert_close(*pictures)


@pytest.mark.parametrize("normal", ["0 0 0", "nan nan nan", "0 1 0"])
def test_useless_normals_are_replaced(headlight, normal):
    expected = headlight.render(headlight.write("m.obj", CUBE.obj()), "--size", 48)
    saved = re.sub(r" (\d)(?=[ \n])", r" \1//1", CUBE.obj().replace(".0", ".00")) + f"vn {normal}\n"
    assert_close(headlight.render(headlight.write("m.obj", saved), "--size", 48), expected, 1)


def test_back_to_back_polygons_each_show_their_own_material(headlight):
    headlight.write("m.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0 1\n")
    headlight.write("m.obj", "mtllib m.mtl\nusemtl a\n" + SQUARE + "usemtl b\nf 4 3 2 1\n")
    assert (headlight.render("m.obj", *UNLIT) == [255, 0, 0, 255]).all()
    assert (headlight.render("m.obj", *UNLIT, "--azimuth", 180) == [0, 0, 255, 255]).all()


@pytest.mark.parametrize(
    ("written", "lies_at"),
    [
        (b"C:\\Users\\me\\My Maps\\Paint.PNG", "paint.png"),
        (b"/home/me/art/maps/paint.png", "Maps/paint.png"),
        (b'"my paint.png"', "my paint.png"),
        (b"file:///D:/my%20paint.png", "textures/my paint.png"),
        (b"-s 1,0 1,0 -clamp on .\\\\maps\\\\2 paint.png # colour", "maps/2 paint.png"),
        ("Käse.png".encode("cp1252"), "käse.png"),
        ("Ka\u0308se.png".encode(), "Käse.png"),
        ("木.png".encode("cp932"), "木.png"),
        ("地板.png".encode("gbk"), "地板.png"),
        ("dřevo.png".encode("cp1250"), "dr\u030cevo.png"),
        ("ГРАВИЙ.png".encode("cp1251"), "гравии\u0306.png"),
        ("ガラス.png".encode(), "カ\u3099ラス.png"),
        (b"my paint-1.png", "my\u00a0paint\u22121.png"),
    ],
)
def test_paths_from_another_machine(headlight, written, lies_at):
    headlight.write(lies_at, np.full((2, 2), 99))
    headlight.write("m.mtl", b"NEWMTL m\r\nMap_KD " + written + b"\r\n")
    headlight.write("m.obj", "mtllib ..\\old\\M.MTL\nusemtl m\n" + SQUARE)
    assert (headlight.render("m.obj", *UNLIT)[..., :3] == 99).all()


@pytest.mark.parametrize(
    ("name", "mode"),
    [("t.png", m) for m in ("L", "LA", "P", "I;16", "RGBA")]
    + [
        ("t.jpg", "L"),
        ("t.jpg", "CMYK"),
        ("t.bmp", "RGB"),
        ("t.tga", "RGBA"),
        ("t.gif", "P"),
        ("t.webp", "RGB"),
        ("t.ppm", "RGB"),
        ("t.tif", "L"),
        ("t.tif", "I;16"),
        ("t.tif", "CMYK"),
        ("t.dds", "RGBA"),
    ],
)
def test_images_of_every_usual_kind(headlight, name, mode):
    grey = (
        Image.new("I;16", (400, 400), 102 * 257)
        if mode == "I;16"
        else Image.new("RGB", (400, 400), (102,) * 3).convert(mode)
    )
    grey.save(headlight.folder / name, lossless=True)
    headlight.write("m.obj", SQUARE)
    assert_close(headlight.render("m.obj", "--texture", name, *UNLIT), [102, 102, 102, 255])
    whole = (headlight.folder / name).read_bytes()
    headlight.write(name, whole[: len(whole) * 3 // 4])
    assert name in headlight.json("info", "m.obj", "--texture", name)["warnings"][0]


def test_a_texture_too_large_for_the_driver_is_scaled_down(headlight):
    headlight.write("t.png", np.repeat([[0, 0, 200, 200]], 5000, axis=1))
    picture = headlight.render(headlight.write("m.obj", SQUARE), "--texture", "t.png", *UNLIT)
    assert picture[16, [8, 24], 0].tolist() == [0, 200]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_cut_short_is_never_silently_wrong(headlight, name):
    """A text file may lose its last digits unseen, and OBJ and XYZ state no counts at all."""
    data = SAMPLES[name]
    for length in range(0, len(data) - 24, max(1, len(data) // 40)):
        result = headlight.run("info", headlight.write(name, data[:length]).name, status=None)
        assert result.returncode in (0, 2) and (name in result.stderr or name in ("cube.obj", "cube.xyz"))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_a_model_or_an_error_that_names_it(headlight, name):
    random = np.random.default_rng(zlib.crc32(name.encode()))
    for number in range(100):
        data = bytearray(SAMPLES[name])
        for at, other, length in random.integers(0, [len(data), len(data), 9], (number % 3 + 1, 3)):
            data[at : at + [1, length, 0][number // 3 % 3]] = data[
                other : other + [1, 0, length][number // 3 % 3]
            ]
        result = headlight.run("info", headlight.write(name, bytes(data)).name, status=None)
        assert result.returncode == 0 or (result.returncode == 2 and name in result.stderr), number


def png_header(side):
    chunk = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n\0\0\0\x0d" + chunk + struct.pack(">I", zlib.crc32(chunk)) + b"\0\0\0\0IDAT"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.glb", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS pointer"),
        ("m.obj", "\n<!DOCTYPE html>\n<html>", "web page"),
        ("m.stl", binary_stl(CUBE, count=4_000_000_000), "can hold only 12"),
        (
            "m.ply",
            ply(ply_elements(CUBE)).replace(b"vertex 8", b"vertex 900000000"),
            "more than the file can hold",
        ),
        ("m.blend", "BLENDER-v300", "unknown kind of file"),
        (
            "s.yaml",
            "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
            "aliases pass the limit",
        ),
        ("s.yaml", "objects: " + "[" * 5000 + "]" * 5000, "nesting passes the limit"),
        ("m.gltf", '{"extras": ' + "[" * 5000 + "]" * 5000 + "}", "nesting passes the limit"),
        ("s.yaml", "objects: [{shape: sphere, detail: 100000}]", "the limit of 2048"),
        ("s.yaml", "objects: [{shape: box}]\nimage: {size: 32769}", "the limit of 32768"),
        ("s.yaml", "objects: [{shape: box}]\nduration: 1e9", "past the limit of 100000"),
        ("s.yaml", "objects: [{shape: box}]\nlights: [" + "{type: point}, " * 129 + "]", "the limit of 128"),
        ("s.yaml", "objects: [{shape: box, material: {texture: t.png}}]", "more than the file can hold"),
    ],
    ids=range(13),
)
def test_stand_ins_and_limits(headlight, name, content, message):
    headlight.write("t.png", png_header(16000))
    assert message in headlight.refuse("orbit", headlight.write(name, content), "--strict")
