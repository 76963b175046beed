"""What a suite catches, and what it lets pass, among changes of a model's materials and maps."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from records import crate_obj, message_after, painted, speckled, start
from samples import Gltf, ply
from solids import block, crate, recut, shuffled, torus


def two_parts(inner=(0, 0, 0), color=(1, 0, 0, 1), scale=1, **values):
    gltf = Gltf()
    gltf.node(gltf.primitive(block([10, 10, 10]), {}), name="Case")
    material = {"pbrMetallicRoughness": {"baseColorFactor": color, **values}}
    if inner is not None:
        gltf.node(
            gltf.primitive(block([0.1, 0.1, 0.1]), material),
            name="Screw",
            translation=inner,
            scale=[scale, 1, 1],
        )
    return gltf.glb()


@pytest.mark.parametrize(
    ("changed", "sentence"),
    [
        (
            two_parts([0.02, 0, 0]),
            "the surface of 'Screw' has moved by up to 0.02 (0.2% of the model's size)",
        ),
        (two_parts(None), "the part 'Screw' is gone"),
        (
            two_parts(color=[0, 0, 1, 1]),
            "of 'Screw' has changed on 100% of its area: its diffuse is #0000ff, not #ff0000",
        ),
        (two_parts(roughnessFactor=0.5), "its roughness is 0.5, not 1"),
    ],
    ids=["moved", "gone", "colour", "roughness"],
)
def test_a_tiny_part_inside_another_is_named(headlight, changed, sentence):
    start(headlight, {"a.glb": two_parts()})
    message_after(headlight, {"a.glb": two_parts(scale=-1)}, status=0)
    assert sentence in message_after(headlight, {"a.glb": changed})


@pytest.mark.parametrize(
    "changes",
    [
        {"c.png": painted(speckled(), np.s_[60:66, 570:576], 255)},
        {"c.png": painted(speckled(), np.s_[:, 512:640], speckled()[:, 512:640] + [0, 6, 0])},
        {
            "c.obj": crate_obj(
                replace(crate(), uvs=crate().uvs + (np.arange(36)[:, None] // 6 == 4) * [0, 0.05])
            )
        },
    ],
    ids=["a spot", "a tint", "shifted UVs"],
)
def test_a_texture_that_changed_at_the_back_fails(headlight, changes):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    message_after(headlight, {"c.obj": crate_obj(shuffled(recut(crate())))}, status=0)
    message = message_after(headlight, changes)
    assert re.fullmatch(
        r"the texture of 'c.obj' has changed near \(.*, -1\), by \d+ levels on average there", message
    )


def test_texels_that_no_face_uses_may_change(headlight):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    message_after(headlight, {"c.png": painted(speckled(), np.s_[:6], 255)}, status=0)


def test_any_map_counts(headlight):
    def model(texture):
        file = io.BytesIO()
        Image.fromarray(texture.astype("u1")).save(file, "png")
        gltf = Gltf()
        material = {"pbrMetallicRoughness": {"metallicRoughnessTexture": gltf.texture(file.getvalue())}}
        return {"c.glb": gltf.node(gltf.primitive(crate(), material), name="Crate").glb()}

    start(headlight, model(speckled()))
    assert "the roughness_map of 'Crate' has changed" in message_after(
        headlight, model(painted(speckled(), np.s_[40:80, 550:600, 1], 255))
    )


def test_vertex_colours_and_points_at_the_back_count(headlight):
    def cloud(points, greens):
        vertex = dict(zip("xyz", points.astype("f4").T, strict=True))
        return {"p.ply": ply({"vertex": vertex | {"red": greens * 0, "green": greens, "blue": greens * 0}})}

    points, greens = torus(100, 50).positions, np.full(5000, 200, "u1")
    start(headlight, cloud(points, greens), "max_diff: 100%")
    message_after(headlight, cloud(points[::-1].round(5), greens), status=0)
    assert "the vertex colours of 'p.ply' have changed" in message_after(
        headlight, cloud(points, painted(greens.copy(), 9, 0))
    )
    assert "has lost faces" in message_after(headlight, cloud(points[1:], greens[1:]))


@pytest.mark.parametrize("seed", range(3))
def test_flat_colours_survive_any_cut(headlight, seed):
    mesh = replace(
        crate(), uvs=None, colors=np.random.default_rng(seed).integers(0, 2, (6, 3)).repeat(6, 0) * 1.0
    )
    start(headlight, {"c.obj": mesh.obj()})
    message_after(headlight, {"c.obj": recut(shuffled(recut(mesh), seed)).obj()}, status=0)
