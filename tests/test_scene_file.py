"""The scene format and the flags that stand for its keys."""

import numpy as np
import pytest

from meshes import cube
from program import assert_close

SMALL = ["--size", 48]
BOX = "objects: [{shape: box}]\n"


def bounds(headlight, objects):
    box = headlight.json("info", headlight.write("s.json", {"objects": objects}))["bounds"]
    return [box["min"], box["max"]]


def test_transforms_apply_in_order_and_through_the_hierarchy(headlight):
    child = {"shape": "box", "scale": [2, 4, 6], "rotation": [90, 90, 0], "position": [1, 0, 0]}
    assert_close(bounds(headlight, [child]), [[-1, -3, -1], [3, 3, 1]], 1e-5)
    group = {"children": [child], "scale": 2, "rotation": [0, 0, 90], "position": [0, 0, 10]}
    hidden = {"visible": False, "children": [{"shape": "sphere", "scale": 100}]}
    assert_close(bounds(headlight, [group, hidden]), [[-6, -2, 8], [6, 6, 12]], 1e-5)


@pytest.mark.parametrize(("up", "axis"), [("x", 0), ("y", 1), ("z", 2), ("-x", 0), ("-y", 1), ("-z", 2)])
def test_the_up_axis_is_turned_to_y(headlight, up, axis):
    tip = np.eye(3)[axis] * (-5 if up[0] == "-" else 5)
    headlight.write("m.obj", f"v 0 0 0\nv {tip[0]} {tip[1]} {tip[2]}\nf 1 1 2\n")
    assert_close(bounds(headlight, [{"model": "m.obj", "up": up}]), [[0, 0, 0], [0, 5, 0]], 1e-6)


def test_z_up_and_normalize(headlight):
    headlight.write("m.obj", "v 1 2 3\nv 5 4 4\nv 1 2 4\nf 1 2 3\n")
    assert bounds(headlight, [{"model": "m.obj", "up": "z"}]) == [[1, 3, -4], [5, 4, -2]]
    assert bounds(headlight, [{"model": "m.obj", "normalize": True}]) == [
        [-0.5, -0.25, -0.125],
        [0.5, 0.25, 0.125],
    ]


def test_azimuth_90_is_on_plus_x_and_moves_a_placed_camera(headlight):
    scene = {"objects": [{"shape": "knot"}], "camera": {"position": [0, 3, 4], "target": [0, 0, 0]}}
    moved = headlight.render(scene, "--azimuth", 90, *SMALL)
    assert_close(moved, headlight.render(scene, "--set", "camera.position=4,3,0", *SMALL), 1)
    assert np.abs(moved - headlight.render(scene, *SMALL)).max() > 50


def test_named_cameras_and_materials(headlight):
    scene = {
        "cameras": {"top": {"elevation": 90, "zoom": 0.5}},
        "materials": {"clay": {"diffuse": "tomato"}},
        "objects": [{"shape": "cone", "material": "clay"}],
    }
    plain = {
        "camera": {"elevation": 90, "zoom": 0.5},
        "objects": [{"shape": "cone", "material": {"diffuse": "#ff6347"}}],
    }
    assert (headlight.render(scene, "--camera", "top", *SMALL) == headlight.render(plain, *SMALL)).all()
    assert "did you mean 'top'?" in headlight.refuse(
        "render", headlight.write("s.json", scene), "--camera", "tip"
    )


def test_setting_a_key_of_a_named_material_changes_one_object(headlight):
    objects = [
        {"name": name, "shape": "box", "material": "m", "position": [x, 0, 0]}
        for name, x in (("a", -1), ("b", 1))
    ]
    scene = {
        "materials": {"m": {"diffuse": "red", "emissive": [0, 0.2, 0]}},
        "objects": objects,
        "lights": [],
    }
    picture = headlight.render(scene, "--set", "objects.b.material.diffuse=blue", "--azimuth", 0, *SMALL)
    assert [picture[24, x, :3].tolist() for x in (8, 40)] == [[255, 51, 0], [0, 51, 255]]


def test_the_shading_flag_wins_over_an_objects_own(headlight):
    scene = {"objects": [{"children": [{"shape": "sphere", "shading": "unlit"}]}]}
    assert headlight.render(scene, *SMALL)[30, 30, 0] == 204
    assert headlight.render(scene, "--shading", "phong", *SMALL)[30, 30, 0] < 190


def test_the_default_key_light_can_be_steered_and_tinted(headlight):
    scene = {"objects": [{"shape": "sphere"}]}
    from_right = headlight.render(scene, "--light-direction", "-1,0,0", "--set", "lights.0.color=red", *SMALL)
    assert from_right[24, 40, 0] - from_right[24, 40, 1] > 90
    assert from_right[24, 8, 0] == from_right[24, 8, 1]


@pytest.mark.parametrize("written", ["#369", "#336699", "0.2,0.4,0.6", "[0.2, 0.4, 0.6]"])
def test_ways_to_write_a_colour(headlight, written):
    headlight.write("m.obj", cube().obj())
    picture = headlight.render(
        "m.obj", "--background", written, "--color", "0.4", "--shading", "unlit", *SMALL
    )
    assert picture[0, 0].tolist() == [0x33, 0x66, 0x99, 255] and picture[24, 24, 2] == 102


def test_normals_can_be_forced(headlight):
    def shades(**keys):
        scene = {"objects": [{"shape": "box", "material": {"specular": 0}, **keys}]}
        return len(np.unique(headlight.render(scene, "--samples", 1, *SMALL)[..., 0]))

    assert shades() == shades(normals="faceted") == 4
    assert shades(normals="smooth") > 40


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            BOX + "lights:\n  - type: point\n    colour: red\n",
            "s.yaml:4:5: unknown key 'colour' in a light; did you mean 'color'?",
        ),
        (BOX + "ambient: 1\nambient: 2\n", "s.yaml:3:1: key 'ambient' is repeated"),
        (BOX + "camera: {fov: [1\n", "not valid YAML"),
        ("objects:\n\t- shape: box\n", "s.yaml:2: this line is indented with a tab"),
        (
            "objects:\n  - shape: sphear\n",
            "s.yaml:2:12: 'sphear' is not a value for 'shape'; did you mean 'sphere'?",
        ),
        ("objects:\n  - model: gone.obj\n", "s.yaml:2:12: model 'gone.obj' was not found"),
        ("objects:\n  - {shape: box, material: wood}\n", "s.yaml:2:28: there is no material 'wood'"),
        ("objects:\n  - {shape: box, position: [1, 2]}\n", "s.yaml:2:28: expected three numbers"),
        ("objects:\n  - {position: [1, 2, 3]}\n", "s.yaml:2:5: this object has nothing to draw"),
        (BOX + "ambient: 0,5\n", "s.yaml:2:10: '0,5' is not one number"),
        (BOX + "camera: {zoom: 0,5}\n", "write decimals with a point"),
        (BOX + "camera: {zoom: min(1, 2)}\n", "put an expression that has a comma in quotes"),
        (BOX + "image:\n  background: #fff\n", "s.yaml:3:3: the colour is missing; put"),
        (BOX + "image: {size: 0}\n", "s.yaml:2:15: '0' is out of range"),
        (BOX + "image: {samples: 3}\n", "use 1, 4, 16 or 64"),
        (BOX + "camera: {fov: 180}\n", "s.yaml:2:15: 180 is out of range"),
        (BOX + "camera: {position: [0, 0, 0]}\n", "stands on its target"),
        (BOX + "lights: [{color: red}]\n", "s.yaml:2:10: a light needs the key 'type'"),
        (BOX + "lights: [{type: spot, attach: lamp}]\n", "there is no object 'lamp'"),
        (BOX + "lights: [{type: spot, direction: [0, 0, 0]}]\n", "no direction"),
        (BOX + "version: 2\n", "scene version '2' is not known"),
        (BOX + "---\n" + BOX, "s.yaml:3:1"),
        ("ambient: 1\n", "needs the key 'objects'"),
        ("", "the scene is empty"),
        ("- 1\n", "expected a scene"),
    ],
)
def test_a_mistake_is_named_and_the_earlier_output_is_kept(headlight, text, message):
    headlight.write("s.yaml", text)
    earlier = headlight.write("s.png", "earlier")
    said = headlight.refuse("render", "s.yaml")
    assert message in said and said.startswith("s.yaml") and ";" in said
    assert earlier.read_text() == "earlier" and headlight.names() == ["s.png", "s.yaml"]


def test_a_named_object_with_no_shape_needs_a_light_on_it(headlight):
    headlight.write("s.yaml", "objects:\n  - shape: box\n  - name: lamp\n")
    assert "s.yaml:3:5: this object has nothing to draw" in headlight.refuse("info", "s.yaml", "--strict")
    headlight.run("info", "s.yaml", "--strict", "--set", "lights.0.attach=lamp")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('// a box\n{"objects": []}', "s.json:1:1: this is a comment"),
        ('{"objects": [],\n\t# dim\n"ambient": 1}', "s.json:2:2: this is a comment"),
        ('{"objects": [],\n"ambient": 1/* dim */}', "s.json:2:13: this is a comment"),
        ('{"objects": []}\n// the end', "s.json:2:1: this is a comment"),
        ('{"objects": [\n  {"shape": "box"},\n]}', "s.json:3:1: this is not valid JSON at ']'"),
        ('{"objects": [\n  {"model": "art\\m.obj"}]}', "s.json:2:13: this is not valid JSON at '\"art"),
        ('{"objects": [],\n"ambient": 1e999}', "s.json:2:12: this is not valid JSON at '1e999'"),
        ('{"objects": [],\n"ambient": 1', "s.json:2:13: this JSON ends too soon"),
        ('{"ambient": 1,\n "ambient": 2}', "s.json:2:2: key 'ambient' is repeated"),
        ('{"objects": [{"shape": "box"},\n  {"shap": 1}]}', "s.json:2:4: unknown key 'shap'"),
        (
            '{"objects": [{"shape": "box",\n"scale": [1,2e0, -1e31]}]}',
            "s.json:2:18: '-1e+31' gives no finite",
        ),
        ('{"objects":\n' + "[" * 300, "s.json:2:256: nesting passes the limit"),
    ],
)
def test_a_mistake_in_json_is_named(headlight, text, message):
    assert headlight.refuse("info", headlight.write("s.json", text).name).startswith(message)


@pytest.mark.parametrize(("name", "encoding"), [("s.json", "utf-8"), ("s.json", "gbk"), ("s.yaml", "utf-8")])
def test_json_names_a_file_in_any_encoding(headlight, name, encoding):
    headlight.write("地板.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    headlight.write(
        name, '{\n\t"objects": [{"name": "\\ud83d\\ude00", "model": "地板.obj"}]}'.encode(encoding)
    )
    assert headlight.json("info", name)["triangles"] == 1
