"""AMF, DXF and X3D."""

import numpy as np
import pytest

from interchange import (
    amf,
    amf_color,
    amf_object,
    dxf,
    dxf_block,
    dxf_faces,
    dxf_mesh,
    dxf_polyface,
    entity,
    words,
    x3d,
    x3d_faces,
)
from meshes import HEAD_ON, QUAD, Mesh
from program import assert_close
from samples import CUBE

UNLIT = [*HEAD_ON, "--up", "y", "--shading", "unlit", "--background", "black", "--strict"]
BRICK = Mesh((CUBE.positions + 1) * [0.5, 1, 1.5], CUBE.triangles)
RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]


def colors(headlight, name, content):
    return headlight.render(headlight.write(name, content), *UNLIT)[..., :3]


def assert_bounds(headlight, name, content, expected):
    assert headlight.bounds(headlight.write(name, content)) == pytest.approx(np.array(expected), abs=1e-5)


@pytest.mark.parametrize(
    ("name", "content", "up"),
    [
        ("m.amf", amf(amf_object(BRICK)), "z"),
        ("faces.dxf", dxf(dxf_faces(BRICK)), "z"),
        ("polyface.dxf", dxf(dxf_polyface(BRICK)), "z"),
        ("mesh.dxf", dxf(dxf_mesh(BRICK)), "z"),
        ("faces.x3d", x3d(f"<Shape>{x3d_faces(BRICK)}</Shape>"), "y"),
        ("box.x3d", x3d('<Shape><Box size="1 2 3"/></Shape>'), "y"),
    ],
    ids=lambda value: value[:12],
)
def test_it_looks_like_the_same_mesh_as_obj(headlight, name, content, up):
    expected = headlight.render(headlight.write("m.obj", BRICK.obj()), "--size", 48, "--up", up)
    assert_close(headlight.render(headlight.write(name, content), "--size", 48, "--strict"), expected, 1)


def test_amf_colours_from_the_material_to_the_triangle(headlight):
    material = f'<material id="7">{amf_color([1, 0, 0])}</material>'
    assert_close(colors(headlight, "m.amf", amf(material + amf_object(QUAD))), RED, 0)
    volume = amf(material + amf_object(QUAD, volumes=[amf_color([0, 1, 0])], own=amf_color([1, 1, 1])))
    assert_close(colors(headlight, "m.amf", volume), GREEN, 0)
    picture = colors(headlight, "m.amf", volume.replace("<triangle>", "<triangle>" + amf_color([0, 0, 1]), 1))
    assert picture[[28, 3], [28, 3]].tolist() == [BLUE, GREEN]


def test_amf_constellations_and_modifiers(headlight):
    modifier = '<metadata type="slic3r.modifier">1</metadata>'
    placed = '<constellation id="2"><instance objectid="1"><deltax>10</deltax><rz>90</rz></instance></constellation>'
    assert_bounds(
        headlight, "m.amf", amf(amf_object(BRICK, volumes=["", modifier]) + placed), [[8, 0, 0], [10, 1, 3]]
    )
    assert headlight.json("info", "m.amf")["triangles"] == 12


def test_dxf_inserts(headlight):
    """Less the base, doubled along x, in two columns 5 apart, turned by 90° and moved."""
    insert = entity("INSERT", (2, "B"), (10, [100, 0, 0]), (41, 2), (50, 90), (70, 2), (44, 5))
    assert_bounds(
        headlight,
        "m.dxf",
        dxf(insert, dxf_block("b", dxf_mesh(BRICK), [1, 0, 0])),
        [[98, -2, 0], [100, 5, 3]],
    )
    mirrored = entity("INSERT", (2, "b"), (10, [4, 0, 0]), (210, [0, 0, -1]))
    assert_bounds(
        headlight, "m.dxf", dxf(mirrored, dxf_block("b", dxf_mesh(BRICK))), [[-5, 0, -3], [-4, 2, 0]]
    )


@pytest.mark.parametrize(
    ("groups", "color"),
    [
        ([(62, 3)], GREEN),
        ([(62, 3), (420, 0x102030)], [16, 32, 48]),
        ([(8, "A")], BLUE),
        ([(62, 0)], RED),
        ([(62, 40)], [255, 191, 0]),
    ],
    ids=["indexed", "true", "by layer", "by block", "of the wheel"],
)
def test_dxf_colours(headlight, groups, color):
    drawing = dxf(
        entity("INSERT", (2, "b"), (62, 1)),
        dxf_block("b", dxf_faces(QUAD, *groups)),
        entity("LAYER", (2, "a"), (62, 5)),
    )
    assert_close(colors(headlight, "m.dxf", drawing), color, 1)


@pytest.mark.parametrize("groups", [(8, "off"), (8, "frozen"), (67, 1), (60, 1)])
def test_dxf_leaves_out_what_is_hidden(headlight, groups):
    layers = entity("LAYER", (2, "off"), (62, -1)) + entity("LAYER", (2, "frozen"), (70, 1))
    assert_bounds(
        headlight,
        "m.dxf",
        dxf(dxf_faces(BRICK) + dxf_faces(CUBE, groups), layers=layers),
        [[0, 0, 0], [1, 2, 3]],
    )


def test_dxf_polygon_mesh(headlight):
    points = "".join(entity("VERTEX", (10, [x, y, x * y]), (70, 64)) for x in range(3) for y in range(4))
    headlight.write("m.dxf", dxf(entity("POLYLINE", (70, 16), (71, 3), (72, 4)) + points + entity("SEQEND")))
    assert headlight.json("info", "m.dxf")["triangles"] == 2 * 3 * 2


def test_x3d_transforms_switches_and_copies(headlight):
    scene = (
        f'<Switch whichChoice="1"><Shape><Sphere radius="99"/></Shape><Shape DEF="s">{x3d_faces(BRICK)}</Shape></Switch>'
        '<LOD><Transform translation="10,0,0" center="1 0 0" rotation="0 0 1 1.5707963268" scale="1 2 1"><Shape USE="s"/></Transform>'
        '<Shape><Sphere radius="99"/></Shape></LOD>'
    )
    assert_bounds(headlight, "m.x3d", x3d(scene), [[0, -1, 0], [11, 2, 3]])


@pytest.mark.parametrize(
    ("shape", "half"),
    [('Sphere radius="2"', [2, 2, 2]), ('Cylinder radius="2" height="6"', [2, 3, 2]), ("Cone", [1, 1, 1])],
)
def test_x3d_shapes(headlight, shape, half):
    assert_bounds(headlight, "m.x3d", x3d(f"<Shape><{shape}/></Shape>"), [np.negative(half), half])


@pytest.mark.parametrize(
    "kind",
    [
        'IndexedTriangleSet index="0 1 2 0 2 3"',
        'IndexedTriangleStripSet index="0 1 3 2"',
        'TriangleFanSet fanCount="4"',
        "QuadSet",
    ],
)
def test_x3d_sets(headlight, kind):
    look = '<Appearance><Material diffuseColor="0 1 0" transparency="0.4"/></Appearance>'
    geometry = f'<{kind}><Coordinate point="{words(QUAD.positions)}"/></{kind.split()[0]}>'
    assert_close(colors(headlight, "m.x3d", x3d(f"<Shape>{look}{geometry}</Shape>")), [0, 153, 0], 1)


def test_x3d_face_colours_and_textures(headlight):
    faces = x3d_faces(QUAD, 'colorPerVertex="false" colorIndex="1 0"', '<Color color="1 0 0, 0 0 1"/>')
    assert colors(headlight, "m.x3d", x3d(f"<Shape>{faces}</Shape>"))[[28, 3], [28, 3]].tolist() == [
        BLUE,
        RED,
    ]
    image = np.random.default_rng(1).integers(0, 256, (32, 32, 3))
    headlight.write("t.png", image)
    look = """<Appearance><ImageTexture url='"http://example.com/a.png" "t.png"'/></Appearance>"""
    assert_close(colors(headlight, "m.x3d", x3d(f"<Shape>{look}{x3d_faces(QUAD)}</Shape>")), image, 1)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.amf", amf(amf_object(QUAD)).replace("<v3>3", "<v3>4"), "m.amf:9: vertex index 4 is out of range"),
        (
            "m.amf",
            amf('<constellation id="2"><instance objectid="1"/></constellation>'),
            "m.amf:3: no object has the id '1'",
        ),
        ("m.dxf", dxf(entity("LINE", (10, [0, 0, 0]))), "a drawing of 'line' with no 3DFACE"),
        ("m.dxf", dxf(entity("3DSOLID")), "export them as meshes or as STEP"),
        ("m.dxf", dxf(entity("3DFACE", (10, "x"))), "m.dxf:20: 'x' after group code 10 is not a number"),
        (
            "m.dxf",
            dxf(entity("INSERT", (2, "b")), dxf_block("b", entity("INSERT", (2, "b")))),
            "blocks hold themselves",
        ),
        ("m.dxf", "AutoCAD Binary DXF\r\n\x1a\0", "save it as ASCII DXF"),
        ("m.x3d", x3d('<Group DEF="g"><Group USE="g"/></Group>'), "m.x3d:4: nodes hold themselves"),
        ("m.x3d", x3d('<Shape><Box/></Shape><Inline url="a.x3d"/>'), "Inline"),
    ],
    ids=range(9),
)
def test_faults_are_named(headlight, name, content, message):
    assert message in headlight.refuse("info", headlight.write(name, content).name, "--strict")
