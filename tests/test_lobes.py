"""glTF's material extensions: each lobe against its specification's formula, and for its energy."""

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, Mesh
from pbr import (
    FURNACE,
    LINEAR,
    UP,
    anisotropic_ggx,
    brdf,
    charlie,
    decoded,
    encoded,
    extended,
    ggx,
    half_cosine,
    hdr,
    hemisphere,
    schlick,
    thin_film,
)
from program import assert_close
from reference import Camera, dot, unit
from samples import Gltf, plain_gltf, saved
from textures import image_file

BASE = np.array([0.6, 0.3, 0.1])
CAMERA = {"position": [0.3, -1.4, 1.4], "target": [0, 0, 0], "fov": 25}
FRONT, BEHIND = [0.2, 1, 1.2], [-0.2, 1, -1.2]
MIRROR_Z = np.array([1, 1, -1])


def ior(to_light, to_viewer):
    fresnel = schlick((1.4 / 3.4) ** 2, half_cosine(to_light, to_viewer))
    return (1 - fresnel) * BASE / np.pi + fresnel * ggx(0.16, to_light, to_viewer)


def specular(to_light, to_viewer):
    fresnel = 0.7 * schlick(np.minimum(0.04 * np.array([30, 4, 0.5]), 1), half_cosine(to_light, to_viewer))
    return (1 - fresnel.max(axis=1, keepdims=True)) * BASE / np.pi + fresnel * ggx(0.16, to_light, to_viewer)


def clearcoat(to_light, to_viewer):
    share = 0.8 * schlick(0.04, dot(UP, to_viewer))
    return (1 - share) * brdf(BASE, 0, 0.4, to_light, to_viewer) + share * ggx(0.0625, to_light, to_viewer)


def sheen(to_light, to_viewer):
    around = hemisphere(48)

    def albedo(directions):
        return np.array([[(charlie(0.6, around, w) * around[:, 2:]).mean() * 2 * np.pi] for w in directions])

    left = 1 - 0.9 * np.maximum(albedo(to_light), albedo(to_viewer))
    return np.array([0.2, 0.5, 0.9]) * charlie(0.6, to_light, to_viewer) + left * brdf(
        BASE, 0, 0.4, to_light, to_viewer
    )


def anisotropy(to_light, to_viewer):
    fresnel = schlick(0.04, half_cosine(to_light, to_viewer))
    return (1 - fresnel) * BASE / np.pi + fresnel * anisotropic_ggx(0.16, 0.7, 0.5, to_light, to_viewer)


def transmitted(lobe):
    def through(to_light, to_viewer):
        mirrored = to_light * MIRROR_Z
        return (1 - schlick(0.04, half_cosine(mirrored, to_viewer))) * lobe(mirrored, to_viewer)

    return through


def less_diffuse(to_light, to_viewer):
    return brdf(BASE * 0.25, 0, 0.4, to_light, to_viewer)


LEAF = {
    "diffuse_transmission": {
        "diffuseTransmissionFactor": 0.75,
        "diffuseTransmissionColorFactor": [0.2, 0.9, 0.4],
    }
}
GLASS = {"transmission": {"transmissionFactor": 0.75}}
FORMULAS = {
    "ior": ({"ior": {"ior": 2.4}}, FRONT, ior),
    "specular": ({"specular": {"specularFactor": 0.7, "specularColorFactor": [30, 4, 0.5]}}, FRONT, specular),
    "clearcoat": (
        {"clearcoat": {"clearcoatFactor": 0.8, "clearcoatRoughnessFactor": 0.25}},
        FRONT,
        clearcoat,
    ),
    "sheen": (
        {"sheen": {"sheenColorFactor": [0.2, 0.5, 0.9], "sheenRoughnessFactor": 0.6}},
        [0.2, -1.5, 0.8],
        sheen,
    ),
    "anisotropy": ({"anisotropy": {"anisotropyStrength": 0.7, "anisotropyRotation": 0.5}}, FRONT, anisotropy),
    "glass in front": (GLASS, FRONT, less_diffuse),
    "glass from behind": (GLASS, BEHIND, transmitted(lambda *both: 0.75 * BASE * ggx(0.16, *both))),
    "leaf in front": (LEAF, FRONT, less_diffuse),
    "leaf from behind": (LEAF, BEHIND, transmitted(lambda *_: 0.75 * np.array([0.2, 0.9, 0.4]) / np.pi)),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_a_lobe_is_its_formula(on_each_driver, name):
    extensions, position, formula = FORMULAS[name]
    saved(on_each_driver, plain_gltf(QUAD, extended(BASE, 0, 0.4, **extensions)))
    light = {"type": "point", "position": position, "intensity": 0.4}
    scene = {"camera": CAMERA, "objects": [{"model": "m.glb"}], "lights": [light]}
    flags = ["--size", 16, "--samples", 1, "--environment", "none", "--background", "black", "--strict"]
    picture = on_each_driver.render(scene, *flags, *LINEAR)

    origins, directions = Camera(CAMERA).rays(16, 16)
    to_light = unit(position - (origins - directions * origins[:, 2:] / directions[:, 2:]))
    expected = encoded(formula(to_light, -directions) * np.pi * 0.4 * np.abs(to_light[:, 2:]))
    assert expected.max() > 60
    assert_close(picture[..., :3].reshape(-1, 3), expected)


@pytest.mark.parametrize(("film", "base", "thickness"), [(1.8, 1.3, 230), (2.0, 1.5, 330), (1.33, 2.4, 400)])
def test_iridescence_has_the_colours_of_a_real_film(headlight, film, base, thickness):
    values = {"iridescenceFactor": 1, "iridescenceIor": film, "iridescenceThicknessMaximum": thickness}
    model = saved(
        headlight, plain_gltf(QUAD, extended((0, 0, 0), 0, 0, iridescence=values, ior={"ior": base}))
    )
    seen = decoded(headlight.render(model, *HEAD_ON, *FURNACE, *LINEAR, "--exposure", 1)[16, 16, :3] / 255)
    expected = np.maximum(thin_film(film, base, thickness), 0)
    assert np.ptp(expected) > 0.08
    assert_close(seen, expected, 0.02)


STRONGEST = {
    "ior": {"ior": 3},
    "specular": {"specular_color": [4, 2, 1]},
    "clearcoat": {"clearcoat": 1, "clearcoat_roughness": 0.5},
    "sheen": {"sheen_color": 1, "sheen_roughness": 0.4},
    "transmission": {"transmission": 1},
    "volume": {"transmission": 1, "thickness": 0.5},
    "dispersion": {"transmission": 1, "thickness": 0.5, "dispersion": 5},
    "iridescence": {"iridescence": 1, "iridescence_ior": 2},
    "anisotropy": {"anisotropy": 0.7, "metallic": 1},
    "diffuse_transmission": {"diffuse_transmission": 0.6},
}


@pytest.mark.parametrize("name", STRONGEST)
def test_a_lobe_gains_no_energy_under_the_environment(headlight, name):
    spheres = [
        {
            "shape": "sphere",
            "detail": 24,
            "position": [2.2 * i, 0, 0],
            "material": {"diffuse": 1, "roughness": i / 3, **STRONGEST[name]},
        }
        for i in range(4)
    ]
    picture = headlight.render(
        {"objects": spheres, "environment": {"visible": True}}, "--size", "128x48", *FURNACE, *LINEAR
    )[..., :3]
    assert picture.max() <= encoded(0.5) + 1.5
    # Only a tinted reflection takes any away.
    assert_close(picture.max(axis=2) if name in ("specular", "iridescence") else picture, encoded(0.5), 3)


@pytest.mark.parametrize("name", STRONGEST)
def test_a_lobe_gains_no_energy_under_lights(headlight, name):
    """Lights from all round are summed to what the surface scatters of an even sky."""
    count = 128
    z, turn = 1 - (2 * np.arange(count) + 1) / count, np.arange(count) * 2.399963
    directions = np.stack([np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z], axis=1)
    lights = [{"type": "directional", "direction": d.tolist(), "intensity": 2 / count} for d in directions]
    material = {"diffuse": 1, "roughness": 0.7, **STRONGEST[name], "sides": "front"}
    scene = {"objects": [{"shape": "sphere", "detail": 24, "material": material}], "lights": lights}
    picture = headlight.render(scene, *HEAD_ON, "--environment", "none", "--background", "black", *LINEAR)
    # glTF's mix of diffuse and specular itself gains a little at a slant, so the rim is left out.
    albedo = decoded(picture[7:25, 7:25, :3] / 255) * 2
    assert albedo.max(axis=2).min() > 0.4 and albedo.max() < 1.04


def test_absent_lobes_change_nothing(headlight):
    idle = {
        "ior": {"ior": 1.5},
        "specular": {},
        "clearcoat": {"clearcoatRoughnessFactor": 1},
        "sheen": {"sheenRoughnessFactor": 1},
        "transmission": {},
        "iridescence": {"iridescenceIor": 2},
        "anisotropy": {"anisotropyRotation": 1},
        "diffuse_transmission": {},
    }
    programs = []
    for extensions in ({}, idle):
        dump = headlight.folder / f"dump{len(programs)}"
        dump.mkdir()
        headlight.environment["HEADLIGHT_SHADER_DUMP"] = str(dump)
        headlight.render(
            saved(headlight, plain_gltf(QUAD, extended(BASE, 0, 0.4, **extensions))), "--size", 8
        )
        programs.append(headlight.names(dump))
    assert programs[0] and programs[0] == programs[1]


MAPS = [
    ("specular", "specularTexture", {"specularFactor": 0.8}, {"specularFactor": 1}),
    (
        "specular",
        "specularColorTexture",
        {"specularColorFactor": decoded([0.2, 0.4, 0.6]).tolist()},
        {"specularColorFactor": [1, 1, 1]},
    ),
    ("clearcoat", "clearcoatTexture", {"clearcoatFactor": 0.2}, {"clearcoatFactor": 1}),
    (
        "clearcoat",
        "clearcoatRoughnessTexture",
        {"clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.4},
        {"clearcoatRoughnessFactor": 1},
    ),
    (
        "sheen",
        "sheenColorTexture",
        {"sheenColorFactor": decoded([0.2, 0.4, 0.6]).tolist(), "sheenRoughnessFactor": 0.7},
        {"sheenColorFactor": [1, 1, 1]},
    ),
    (
        "sheen",
        "sheenRoughnessTexture",
        {"sheenColorFactor": [1, 1, 1], "sheenRoughnessFactor": 0.8},
        {"sheenRoughnessFactor": 1},
    ),
    ("transmission", "transmissionTexture", {"transmissionFactor": 0.2}, {"transmissionFactor": 1}),
    (
        "volume",
        "thicknessTexture",
        {"thicknessFactor": 0.4, "attenuationColor": [1, 0.3, 0.1], "attenuationDistance": 1},
        {"thicknessFactor": 1},
    ),
    (
        "iridescence",
        "iridescenceTexture",
        {"iridescenceFactor": 0.2, "iridescenceIor": 2},
        {"iridescenceFactor": 1},
    ),
    (
        "iridescence",
        "iridescenceThicknessTexture",
        {"iridescenceFactor": 1, "iridescenceIor": 2, "iridescenceThicknessMaximum": 220},
        {"iridescenceThicknessMaximum": 400},
    ),
    (
        "anisotropy",
        "anisotropyTexture",
        {"anisotropyStrength": 0.6, "anisotropyRotation": np.arctan2(-0.2, -0.6)},
        {"anisotropyStrength": 1, "anisotropyRotation": 0},
    ),
    (
        "diffuse_transmission",
        "diffuseTransmissionTexture",
        {"diffuseTransmissionFactor": 0.8, "diffuseTransmissionColorFactor": [0.1, 0.1, 0.1]},
        {"diffuseTransmissionFactor": 1},
    ),
    (
        "diffuse_transmission",
        "diffuseTransmissionColorTexture",
        {"diffuseTransmissionFactor": 1, "diffuseTransmissionColorFactor": decoded([0.2, 0.4, 0.6]).tolist()},
        {"diffuseTransmissionColorFactor": [1, 1, 1]},
    ),
]


@pytest.mark.parametrize(("extension", "texture", "product", "factors"), MAPS, ids=[row[1] for row in MAPS])
def test_a_map_multiplies_its_factor_by_its_own_channel(headlight, extension, texture, product, factors):
    def picture(values, is_mapped):
        gltf = Gltf()
        maps = {texture: gltf.texture(image_file([[[51, 102, 153, 204]]]))} if is_mapped else {}
        others = GLASS if extension == "volume" else {}
        base = (0.5, 0.5, 0.5) if "trans" in extension or others else (0.01, 0.01, 0.01)
        gltf.node(gltf.primitive(QUAD, extended(base, 0, 0.35, **others, **{extension: values | maps})))
        flags = [
            "--size",
            24,
            "--azimuth",
            25,
            "--elevation",
            -35,
            "--background",
            "white",
            "--exposure",
            1 if base[0] < 0.1 else -1,
        ]
        return headlight.render(saved(headlight, gltf), *flags, *LINEAR)

    expected = picture(product, False)
    assert_close(picture(product | factors, True), expected)
    assert np.abs(picture(product | factors, False) - expected).max() > 6


def test_a_clearcoat_has_its_own_normal_and_dims_emission(headlight):
    """The sky is black but for +X, which only a coat that leans that way mirrors."""
    sky = np.zeros((32, 64, 3))
    sky[:, 42:54] = 1.5
    headlight.write("sky.hdr", hdr(sky))
    gltf = Gltf()
    leaning = gltf.texture(image_file([[[218, 128, 218]]]))

    def middle(coat, **others):
        gltf.json["materials"] = [
            extended((0, 0, 0), specular={"specularFactor": 0}, clearcoat={"clearcoatFactor": 1, **coat})
            | others
        ]
        return headlight.render(
            saved(headlight, gltf), *HEAD_ON, *LINEAR, "--environment", "sky.hdr", "--set", "lights=[]"
        )[16, 16, 0]

    gltf.node(gltf.primitive(QUAD, {}))
    assert_close(middle({"clearcoatNormalTexture": leaning}), encoded(1.5 * schlick(0.04, 0.5**0.5)))
    assert middle({}, normalTexture=leaning) == 0
    assert_close(middle({}, emissiveFactor=[1, 1, 1]), encoded(0.96), 1)


def test_anisotropy_stretches_the_environment_along_the_tangents(headlight):
    """A lamp lies off to one side along X. A grain along X reaches it, whether the file or the UVs give the tangents."""
    sky = np.zeros((32, 64, 3))
    sky[13:19, 52:58] = 1.9
    headlight.write("sky.hdr", hdr(sky))

    def middle(turn, tangent=None):
        gltf = Gltf()
        given = {"TANGENT": gltf.accessor([[*tangent, 1]] * 4)} if tangent else {}
        material = extended(
            metallic=1, roughness=0.1, anisotropy={"anisotropyStrength": 0.7, "anisotropyRotation": turn}
        )
        gltf.node(
            gltf.primitive(
                Mesh(QUAD.positions, QUAD.triangles, uvs=QUAD.uvs, normals=np.array([UP] * 4)),
                material,
                **given,
            )
        )
        return headlight.render(
            saved(headlight, gltf), *HEAD_ON, *LINEAR, "--environment", "sky.hdr", "--set", "lights=[]"
        )[16, 16, 0]

    along, across = middle(0), middle(np.pi / 2)
    assert along > 100 and across < 30
    assert_close([middle(0, [0, 1, 0]), middle(np.pi / 2, [0, 1, 0])], [across, along], 3)


def test_scene_keys_are_the_extensions(headlight):
    extensions = {name: values for each, _, _ in FORMULAS.values() for name, values in each.items()} | {
        "iridescence": {"iridescenceFactor": 0.5, "iridescenceIor": 1.7, "iridescenceThicknessMaximum": 300},
        "volume": {
            "thicknessFactor": 0.3,
            "attenuationColor": decoded([1, 0.5, 0.2]).tolist(),
            "attenuationDistance": 0.2,
        },
        "dispersion": {"dispersion": 3},
    }
    gltf = plain_gltf(QUAD, extended(BASE, 0, 0.4, **extensions))
    gltf.json["extensionsRequired"] = gltf.json["extensionsUsed"] = [
        f"KHR_materials_{name}" for name in extensions
    ]
    expected = headlight.render(saved(headlight, gltf), "--size", 24, "--strict")
    keys = {
        "ior": 2.4,
        "specular_factor": 0.7,
        "specular_color": (1.055 * np.array([30, 4, 0.5]) ** (1 / 2.4) - 0.055).tolist(),
        "clearcoat": 0.8,
        "clearcoat_roughness": 0.25,
        "sheen_color": (encoded([0.2, 0.5, 0.9]) / 255).tolist(),
        "sheen_roughness": 0.6,
        "anisotropy": 0.7,
        "anisotropy_rotation": np.degrees(0.5),
        "transmission": 0.75,
        "diffuse_transmission": 0.75,
        "diffuse_transmission_color": (encoded([0.2, 0.9, 0.4]) / 255).tolist(),
        "iridescence": 0.5,
        "iridescence_ior": 1.7,
        "iridescence_thickness": 300,
        "thickness": 0.3,
        "attenuation_color": [1, 0.5, 0.2],
        "attenuation_distance": 0.2,
        "dispersion": 3,
    }
    saved(headlight, plain_gltf(QUAD, extended(BASE, 0, 0.4)))
    assert_close(
        headlight.render({"objects": [{"model": "m.glb", "material": keys}]}, "--size", 24), expected, 1
    )


def test_a_key_that_only_pbr_reads_picks_it(headlight):
    scene = {"objects": [{"shape": "sphere", "material": {"clearcoat": 1}}]}
    assert (
        headlight.render(scene, "--size", 24) == headlight.render(scene, "--size", 24, "--shading", "pbr")
    ).all()
