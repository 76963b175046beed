"""COLLADA as SketchUp and other exporters write it."""

import numpy as np
import pytest

from interchange import collada, collada_frame, collada_primitive, collada_source, words
from meshes import HEAD_ON, QUAD
from program import assert_close

UNLIT = [*HEAD_ON, "--shading", "unlit", "--background", "black", "--strict"]
FRONT = collada_primitive("triangles", 2, f"<p>{words(QUAD.triangles)}</p>")


def colors(headlight, text, *flags):
    return headlight.render(headlight.write("m.dae", text), *UNLIT, *flags)[..., :3]


def test_each_side_of_a_face_has_its_own_material(headlight):
    back = collada_primitive("triangles", 2, f"<p>{words(QUAD.triangles[:, ::-1])}</p>", "blue")
    assert_close(colors(headlight, collada(QUAD.positions, FRONT + back)), [255, 0, 0], 0)
    assert_close(colors(headlight, collada(QUAD.positions, FRONT + back), "--azimuth", 180), [0, 0, 255], 0)


def test_a_polygon_with_a_hole(headlight):
    expected = np.full((32, 32), 255)
    expected[8:24, 8:24] = 0
    assert_close(colors(headlight, collada_frame())[..., 0], expected, 0)


def test_an_image_that_names_no_file(headlight):
    images = '<library_images><image id="i"><init_from/></image></library_images>'
    assert_close(colors(headlight, collada(QUAD.positions, FRONT, images)), [255, 0, 0], 0)


@pytest.mark.parametrize(
    ("right", "wrong"), [('count="2"', 'count="6"'), ('count="2"', 'count="1"'), ('count="12"', 'count="4"')]
)
def test_counts_that_disagree_with_whole_data(headlight, right, wrong):
    assert_close(colors(headlight, collada(QUAD.positions, FRONT).replace(right, wrong)), [255, 0, 0], 0)
    assert "that are there were read" in headlight.run("info", "m.dae").stderr


def test_a_skin_as_posed(headlight):
    """The bind shape is lifted by 1. The joint was bound at x = 5, and now stands at 15."""

    def moved(x, y):
        return np.array([[1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, 0], [0, 0, 0, 1]])

    names = (
        '<source id="j"><Name_array id="j-a" count="1">bone</Name_array><technique_common>'
        '<accessor source="#j-a" count="1"><param name="JOINT" type="name"/></accessor></technique_common></source>'
    )
    skin = (
        f'<library_controllers><controller id="c"><skin source="#g"><bind_shape_matrix>{words(moved(0, 1))}</bind_shape_matrix>'
        f"{names}{collada_source('b', [moved(-5, 0)], 'TRANSFORM')}{collada_source('w', [1.0], 'WEIGHT')}"
        '<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>'
        '<vertex_weights count="4"><input semantic="JOINT" source="#j" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>'
        "<vcount>1 1 1 1</vcount><v>0 0 0 0 0 0 0 0</v></vertex_weights></skin></controller></library_controllers>"
    )
    joint = '<node id="arm-bone" name="Bone" sid="bone" type="JOINT"><translate>15 0 0</translate></node>'
    text = collada(
        QUAD.positions, FRONT, skin, joint, 'instance_controller url="#c"', "<skeleton>#arm-bone</skeleton>"
    )
    assert headlight.bounds(headlight.write("m.dae", text)).tolist() == [[9, 0, 0], [11, 2, 0]]
