"""The .off and .msh.xml readers."""

import numpy as np
import pytest

from meshes import HEAD_ON
from program import assert_close

CORNERS = ["-1 -1 0", "1 -1 0", "1 1 0", "-1 1 0"]
BUFFER = "<indices>0,1,2,\n0,2,3</indices><coords>-1,-1,0, 1,-1,0, 1,1,0, -1,1,0</coords>"
FROM_THE_FRONT = ["--set", "lights=[{type: directional}]"]


def off(header, per_vertex="", face="4 0 1 2 3"):
    return header + "\n" + "".join(f"{corner} {per_vertex}\n" for corner in CORNERS) + face + "\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (off("OFF\n4 1 0"), [204] * 3),
        (off("4 1 0"), [204] * 3),
        (off("off 4 1"), [204] * 3),
        (off("OFF4 0 0"), [204] * 3),
        (off("OFF\n4 1 0", face="4 1 2 3 4"), [204] * 3),
        (off("# hello\nOFF\n\n4 1 0 # counts", face="4 0 1 2 3 7"), [204] * 3),
        (off("OFF\n4 1 0", face="4 0 1 2 3 255 51 0"), [255, 51, 0]),
        (off("OFF\n4 1 0", face="4 0 1 2 3 1.0 0.2 0.0 1.0"), [255, 51, 0]),
        (off("COFF\n4 1 0", "0 51 255 255"), [0, 51, 255]),
        (off("NOFF\n4 1 0", "0 3 4"), [163] * 3),
        (off("STCNOFF\n4 1 0", "0 3 4 1 0.5 0 1 0.5 0.5"), [204, 102, 0]),
        (off("4OFF\n4 1 0", "0.5"), [204] * 3),
    ],
)
def test_off_variants(headlight, text, expected):
    picture = headlight.render(
        headlight.write("m.off", text), *HEAD_ON, *FROM_THE_FRONT, "--specular", "none"
    )
    assert_close(picture[..., :3], expected, 1)


def test_msh_xml_colour_and_white_highlight(headlight):
    material = "<material><shininess>10</shininess><color>0.4,0.2,0,1</color></material>"
    path = headlight.write(
        "m.MSH.xml", f"<mesh><buffers><buffer>{BUFFER}{material}</buffer></buffers></mesh>"
    )
    flags = [*HEAD_ON, "--set", "lights=[{type: directional, intensity: 0.5}]"]
    assert_close(headlight.render(path, *flags)[5, 9, :3], [178.5, 153, 127.5], 1)
    assert headlight.json("render", path, "--size", 4)["output"] == "m.png"


def test_the_older_msh_xml_form_with_a_texture(headlight):
    headlight.write("t.png", np.array([[255], [255], [0], [0]]))
    path = headlight.write(
        "m.msh.xml",
        "<mesh><materials><material><name>a</name><diffuse>1,0,1,1</diffuse></material></materials><submeshes><submesh>"
        f"<material>a</material><texture>t.png</texture><texCoords>0,-1,1,-1,1,0,0,0</texCoords>{BUFFER}</submesh></submeshes></mesh>",
    )
    picture = headlight.render(path, *HEAD_ON, *FROM_THE_FRONT)
    assert [picture[y, 16, :3].tolist() for y in (8, 24)] == [[255, 0, 255], [0, 0, 0]]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.off", off("OFF\n4 1 0", face="3 0 1 4"), "m.off:7: vertex index 4 is out of range"),
        ("m.off", off("OFF\n4 1 0", face="4 0 1 2"), "m.off:7: the line ends before a face does"),
        (
            "m.off",
            off("OFF\n4000000000 1 0"),
            "m.off:2: 4000000000 vertices and 1 faces are more than the file can hold",
        ),
        ("m.off", "hello", "not an OFF file"),
        ("m.msh.xml", "<mesh>\n<buffers>\n</mesh>", "m.msh.xml:3: this is not valid XML"),
        (
            "m.msh.xml",
            f"<mesh><buffers>\n<buffer>{BUFFER.replace('2,3', '2,4')}</buffer></buffers></mesh>",
            "m.msh.xml:2: vertex index 4",
        ),
        (
            "m.msh.xml",
            f"<mesh><buffers><buffer>{BUFFER}<normals>0,0,1</normals></buffer></buffers></mesh>",
            "<normals> is for 1 vertices",
        ),
    ],
)
def test_broken_files(headlight, name, text, message):
    headlight.write(name, text)
    assert message in headlight.refuse("info", name)
