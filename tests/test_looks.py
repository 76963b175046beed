"""--look, the wireframe, and the strength and softness of the ground's shadow."""

import itertools

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, SQUARE
from pbr import extended
from program import assert_close, filled, pixels
from samples import Gltf, saved
from textures import image_file

BOX = {"objects": [{"shape": "box"}]}


def box(**material):
    return {"objects": [{"shape": "box", "material": material}]}


@pytest.mark.parametrize("look", ["product", "cad"])
@pytest.mark.parametrize("color", ["white", "red", "black"])
@pytest.mark.parametrize("model", ["phong", "pbr"])
def test_a_cube_shows_three_faces_and_stands_out(headlight, look, color, model):
    picture = headlight.render(
        box(diffuse=color), "--look", look, "--shading", model, "--size", 64, "--pass", "color,normal"
    )
    normals = pixels(headlight.folder / "picture.normal.png")
    faces = [normals[..., 1] > 230, (normals[..., 0] < 80) & (normals[..., 2] > 200), normals[..., 0] > 220]
    colors = [np.median(picture[face], axis=0) for face in faces]
    assert min(np.abs(a - b).max() for a, b in itertools.combinations(colors, 2)) >= 9
    assert min(np.abs(each - picture[0, 0]).max() for each in colors) >= 14


@pytest.mark.parametrize("model", ["phong", "pbr"])
def test_product_keeps_colours_true(headlight, model):
    picture = headlight.render(box(diffuse="#3c78b4"), "--look", "product", "--shading", model, "--size", 64)
    assert_close(picture[10, 32, :3], [60, 120, 180], 16)


@pytest.mark.parametrize("scale", [[1, 1, 1], [4, 0.2, 1], [1, 5, 1]])
@pytest.mark.parametrize("angles", [[], ["--azimuth", 100, "--elevation", 70]])
def test_products_shadow_fits_in_the_picture(headlight, scale, angles):
    scene = {"objects": [{"shape": "box", "scale": scale}]}
    flags = ["--look", "product", "--size", 100, "--background", "transparent", *angles]
    picture = headlight.render(scene, *flags)
    assert ((picture[..., 3] > 8) & (picture[..., :3].max(axis=2) == 0)).sum() > 20
    picture[picture[..., 3] < 5] = 0
    left, right, top, bottom = filled(picture)
    assert min(left, top, 1 - right, 1 - bottom) >= 0.04 and max(right - left, bottom - top) > 0.75


def test_any_key_or_flag_overrides_a_look(headlight):
    scene = BOX | {"look": "product", "image": {"background": "red"}, "effects": {"ground": False}}
    assert {tuple(each) for each in headlight.render(scene, "--size", 32)[-1, :, :3]} == {(255, 0, 0)}
    assert headlight.render(scene, "--size", 32, "--background", "blue")[0, 0, :3].tolist() == [0, 0, 255]
    assert (
        headlight.render(BOX | {"look": "cad"}, "--look", "none", "--size", 32)
        == headlight.render(BOX, "--size", 32)
    ).all()
    assert "did you mean 'product'" in headlight.refuse("render", "scene.json", "--look", "prodcut")


def test_cad_is_orthographic_inked_and_colours_only_what_has_none(headlight):
    cad = ["--look", "cad", "--size", 64]
    picture = headlight.render(BOX, *cad)
    assert (picture == headlight.render(BOX, *cad, "--ortho")).all()
    assert (picture != headlight.render(BOX, *cad, "--fov", 30)).any()
    assert picture[..., :3].max(axis=2).min() < 60 and picture[40, 20, 2] > picture[40, 20, 0] + 40
    assert np.ptp(headlight.render(box(diffuse=0.8), *cad)[40, 20, :3]) == 0
    headlight.write("m.obj", SQUARE.replace(" 0\nv", " 0 1 0 0\nv", 4))
    assert headlight.render("m.obj", *cad)[32, 32, 1] < 30


@pytest.mark.parametrize("look", ["clay", "wire"])
def test_clay_and_wire_have_one_material_that_only_a_flag_changes(headlight, look):
    flags = ["--look", look, "--size", 32]
    gltf = Gltf()
    material = extended((1, 0, 0, 0.5), 1, 0) | {"alphaMode": "BLEND", "emissiveFactor": [0, 0, 1]}
    material["normalTexture"] = gltf.texture(image_file([[[200, 128, 200]]]))
    gltf.node(gltf.primitive(QUAD, material, COLOR_0=gltf.accessor([[0, 1, 0, 0.5]] * 4)))
    plain = headlight.render(headlight.write("m.obj", SQUARE), *flags)
    assert_close(headlight.render(saved(headlight, gltf), *flags), plain)
    assert_close(
        headlight.render({"objects": [{"model": "m.obj", "material": {"diffuse": "red"}}]}, *flags), plain
    )
    assert headlight.render("m.glb", *flags, "--color", "blue")[12, 12, :3].argmax() == 2


def test_clay_has_soft_shadows(headlight):
    scene, flags = {"objects": [{"shape": "knot"}]}, ["--look", "clay", "--size", 48]
    assert (
        headlight.render(scene, *flags, "--set", "effects.soft_shadows=false")
        - headlight.render(scene, *flags)
    ).max() > 40


@pytest.mark.parametrize("model", ["phong", "gouraud", "constant", "pbr"])
def test_a_wireframe_inks_the_edges_that_are_seen(on_each_driver, model):
    on_each_driver.write("m.obj", SQUARE)
    behind = {"shape": "sphere", "scale": 0.5, "position": [0, 0, -2]}
    scene, flags = {"objects": [{"model": "m.obj"}, behind]}, [*HEAD_ON, "--shading", model, "--samples", 1]
    inked = np.abs(
        on_each_driver.render(scene, *flags, "--wireframe") - on_each_driver.render(scene, *flags)
    )[1:-1, 1:-1].max(axis=2)
    rows, columns = np.nonzero(inked > 1)
    assert (
        len(rows) >= 30
        and min(np.abs(rows + columns - 29).max(), np.abs(rows - columns).max()) <= 1
        and inked.max() > 80
    )


def test_the_grounds_strength_and_softness(headlight):
    def shadow(*flags):
        scene = {"objects": [{"shape": "box"}], "camera": {"target": [0, 0, 0]}}
        top = ["--elevation", 90, "--azimuth", 0, "--ortho", "--set", "camera.height=3", "--size", 90]
        return headlight.render(scene, *top, "--ground", "--background", "transparent", *flags)[45, 60:, 3]

    usual = shadow()
    assert_close(shadow("--ground-strength", 0.44), usual / 2)
    assert shadow("--ground-softness", 0).sum() == 0
    assert [shadow("--ground-softness", each).sum() / usual.sum() for each in (0.5, 2)] == pytest.approx(
        [0.5, 2], rel=0.25
    )
    assert "see --ground" in headlight.run("render", "scene.json", "--size", 8, "--ground-strength", 1).stderr
