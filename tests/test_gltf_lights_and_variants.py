"""A glTF file's own lights, its variants, and what it means by leaving normals out."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, SQUARE, Mesh
from pbr import LINEAR, encoded, extended
from program import assert_close, pixels
from samples import Gltf, plain_gltf, saved

OWN = [*HEAD_ON, *LINEAR, "--environment", "none", "--set", "lights=model", "--samples", 1]
ACROSS = (np.arange(32) + 0.5) / 16 - 1
DISTANCES = np.sqrt(1 + ACROSS**2 + ACROSS[16] ** 2)


def lit_from_above(**light):
    gltf = plain_gltf(QUAD, extended(specular={"specularFactor": 0}))
    gltf.json["extensions"] = {"KHR_lights_punctual": {"lights": [{"intensity": np.pi, **light}]}}
    gltf.add("nodes", {"translation": [0, 0, 1], "extensions": {"KHR_lights_punctual": {"light": 0}}})
    return gltf


def test_a_light_fades_out_at_its_range(headlight):
    saved(headlight, lit_from_above(type="point", range=1.3))
    expected = encoded(np.maximum(1 - (DISTANCES / 1.3) ** 4, 0) / DISTANCES**3)
    assert_close(headlight.render("m.glb", *OWN)[16, :, 0], expected)
    assert_close(
        headlight.render("m.glb", *OWN, "--normalize", "--set", "camera.height=1")[16, :, 0], expected
    )


def test_a_spots_falloff_is_squared(headlight):
    saved(headlight, lit_from_above(type="spot", spot={"innerConeAngle": 0.2, "outerConeAngle": 0.7}))
    cone = np.clip((1 / DISTANCES - np.cos(0.7)) / (np.cos(0.2) - np.cos(0.7)), 0, 1)
    assert_close(headlight.render("m.glb", *OWN)[16, :, 0], encoded(cone**2 / DISTANCES**3))


def test_lights_model_is_undimmed_and_has_no_rig(headlight):
    saved(headlight, lit_from_above(type="directional", intensity=512 * np.pi))
    assert_close(headlight.render("m.glb", *OWN, "--exposure", -10)[16, 16, :3], encoded(0.5))
    assert "or 'model'" in headlight.refuse("render", "m.glb", "--set", "lights=models")


def test_a_primitive_with_no_normals_is_flat_unless_the_scene_says_otherwise(headlight):
    roof = np.array([[x, y, 0.2 * (1 - abs(x))] for x in (-1, 0, 1) for y in (-1, 1)], float)
    saved(headlight, plain_gltf(Mesh(roof, np.array([[0, 2, 3], [0, 3, 1], [2, 4, 5], [2, 5, 3]]))))

    def normals(*flags):
        headlight.render("m.glb", *HEAD_ON, "--pass", "color,normal", *flags)
        return set(pixels(headlight.folder / "picture.normal.png")[16, :, 0])

    assert normals() == {round(127.5 + 127.5 * side * 0.2 / np.hypot(1, 0.2)) for side in (-1, 1)}
    assert len(normals("--set", "objects.0.crease=40")) > 10


@pytest.fixture
def shoe(headlight):
    gltf = Gltf()
    primitive = gltf.primitive(QUAD, extended((1, 0, 0), unlit={}))
    green, blue = (gltf.add("materials", extended(color, unlit={})) for color in ((0, 1, 0), (0, 0, 1)))
    mappings = [{"material": green, "variants": [0]}, {"material": blue, "variants": [3, 1]}]
    gltf.node(primitive | {"extensions": {"KHR_materials_variants": {"mappings": mappings}}})
    gltf.json["extensions"] = {
        "KHR_materials_variants": {
            "variants": [{"name": name} for name in ("Moss", "Deep Sea", "Plain", "2")]
        }
    }
    gltf.json["extensionsUsed"] = ["KHR_materials_variants"]
    return saved(headlight, gltf).name


@pytest.mark.parametrize(
    ("variant", "channel"), [(None, 0), ("Moss", 1), ("deep sea", 2), ("Plain", 0), ("1", 2), ("2", 2)]
)
def test_a_variant_is_picked_by_name_or_index(headlight, shoe, variant, channel):
    picture = headlight.render(shoe, *HEAD_ON, "--strict", *(["--variant", variant] if variant else []))
    assert picture[16, 16, :3].tolist() == (255 * np.eye(3)[channel]).tolist()


def test_variants_in_info_scenes_and_sheets(headlight, shoe):
    assert headlight.json("info", shoe)["variants"] == ["Moss", "Deep Sea", "Plain", "2"]
    assert "Deep Sea" in headlight.run("info", shoe).stdout
    objects = [
        {"model": shoe, "variant": name, "position": [x, 0, 0]} for x, name in ((-1, "Moss"), (1, "Deep Sea"))
    ]
    assert headlight.render({"objects": objects}, *HEAD_ON)[16, [4, 28], :3].tolist() == [
        [0, 255, 0],
        [0, 0, 255],
    ]
    headlight.run("sheet", shoe, "--size", 32, "--vary", "variant=Moss,Deep Sea", "-o", "sheet.png")
    colors = {tuple(each) for each in pixels(headlight.folder / "sheet.png")[..., :3].reshape(-1, 3)}
    assert {(0, 255, 0), (0, 0, 255)} <= colors and (255, 0, 0) not in colors


def test_a_variant_that_is_not_there(headlight, shoe):
    assert "'Moss', 'Deep Sea'" in headlight.refuse("render", shoe, "--variant", "Mauve")
    assert "it has none" in headlight.refuse("render", headlight.write("m.obj", SQUARE), "--variant", "Moss")
    scene = headlight.write("s.json", {"objects": [{"shape": "box", "variant": "Moss"}]})
    assert "only a 'model'" in headlight.refuse("render", scene)
