"""The Python module on arrays and trimesh objects."""

import os

import numpy as np
import pytest
from PIL import Image

import headlight as hl
from meshes import QUAD, cube, dome
from program import assert_close
from server import settle

pytestmark = pytest.mark.usefixtures("python_folder")
FLAT = {
    "azimuth": 0,
    "elevation": 0,
    "ortho": True,
    "set": {"camera.height": 2},
    "size": 32,
    "shading": "unlit",
}
# Top left, top right; bottom left, bottom right.
QUARTERS = np.kron([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 0]]], np.ones((8, 8, 1))).astype(
    np.uint8
)


@pytest.mark.parametrize("kinds", [("f4", "i4"), ("f8", "i8"), (">f8", "u2")])
def test_arrays_give_the_picture_of_their_file(headlight, renderer, kinds):
    mesh = dome()
    mesh.normals = np.roll(mesh.normals, 1, axis=0)
    headlight.write("dome.obj", mesh.obj())
    vertices, faces = np.asfortranarray(mesh.positions, kinds[0]), np.asfortranarray(mesh.triangles, kinds[1])
    picture = renderer.render(vertices=vertices, faces=faces, normals=mesh.normals, size=48)
    assert_close(picture, headlight.render("dome.obj", "--size", 48), 1)
    assert (picture != renderer.render(vertices=vertices, faces=faces, size=48)).any()


def test_colours_of_vertices_and_of_faces(renderer):
    def corners(colors, faces=QUAD.triangles):
        picture = renderer.render(vertices=QUAD.positions.tolist(), faces=faces, colors=colors, **FLAT)
        return picture[[31, 0], [31, 0], :3]

    four = np.array([[0, 0, 0], [1, 0, 0], [0, 0, 0], [0, 0, 1.0]])
    assert_close(corners(four), [[247, 0, 0], [0, 0, 247]])
    assert_close(corners((four * 255).astype(int)), [[247, 0, 0], [0, 0, 247]])
    assert_close(corners([[0, 200, 0], [9, 9, 9]]), [[0, 200, 0], [9, 9, 9]], 0)
    assert_close(corners([[0, 0.5, 0, 1]], [[0, 1, 2, 3]]), [[0, 128, 0]] * 2, 0)


@pytest.mark.parametrize(
    "form", [lambda a: a, lambda a: a / 255, lambda a: Image.fromarray(a).quantize(), lambda a: "t.png"]
)
def test_a_texture_has_its_top_at_v_1(headlight, form):
    headlight.write("t.png", QUARTERS)
    os.mkdir("in")
    flags = FLAT | {"confine": "in"}
    picture = hl.render(
        vertices=QUAD.positions, faces=QUAD.triangles, uvs=QUAD.uvs, texture=form(QUARTERS), **flags
    )
    assert np.array_equal(picture[8::16, 8::16, :3], QUARTERS[::8, ::8])


def test_arrays_that_change_in_place_are_drawn_anew(renderer):
    colors = np.zeros((4, 3), np.uint8)
    for level in range(5, 250, 5):
        colors[:] = level
        assert (
            renderer.render(vertices=QUAD.positions, faces=QUAD.triangles, colors=colors, **FLAT)[9, 9, 0]
            == level
        )
        if level % 50 == 0:
            settle()


def test_vertices_alone_are_points(renderer):
    covered = renderer.render(vertices=dome(20).positions, size=200, passes=["mask"])["mask"].mean()
    assert (
        0
        < covered
        < renderer.render(vertices=dome(20).positions, faces=dome(20).triangles, size=200, passes=["mask"])[
            "mask"
        ].mean()
    )


def test_trimesh_objects(headlight, renderer, trimesh):
    def quad(**options):
        return trimesh.Trimesh(QUAD.positions, QUAD.triangles, process=False, **options)

    def quarters(source):
        return renderer.render(source, **FLAT)[8::16, 8::16, :3]

    box = trimesh.Trimesh(cube().positions, cube().triangles)
    assert np.array_equal(renderer.render(box, size=32), headlight.render("box.obj", "--size", 32))
    assert (quarters(quad(vertex_colors=[[10, 20, 30]] * 4)) == [10, 20, 30]).all()
    assert quarters(quad(face_colors=[[255, 0, 0], [0, 0, 255]]))[[1, 0], [1, 0]].tolist() == [
        [255, 0, 0],
        [0, 0, 255],
    ]
    image = Image.fromarray(QUARTERS)
    materials = trimesh.visual.material
    for material in (materials.SimpleMaterial(image), materials.PBRMaterial(baseColorTexture=image)):
        textured = quad(visual=trimesh.visual.TextureVisuals(uv=QUAD.uvs, material=material))
        assert_close(quarters(textured), QUARTERS[::8, ::8])
    scene = trimesh.Scene()
    for x in (-2, 2):
        scene.add_geometry(box, transform=trimesh.transformations.translation_matrix([x, 0, 0]))
    positions = renderer.render(scene, size=64, passes=["position"])["position"][..., 0]
    assert [positions.min(), positions.max()] == pytest.approx([-3, 3], abs=0.1)
    cloud = trimesh.PointCloud(dome(20).positions, colors=[[0, 255, 0]] * 441)
    assert renderer.render(cloud, size=64, shading="unlit")[..., 1].max() == 255
    for other in (
        trimesh.PointCloud(dome(20).positions),
        trimesh.load_path(cube().positions),
        box.voxelized(0.5),
    ):
        assert renderer.render(other, size=32).std(axis=(0, 1))[0] > 1


def test_a_trimesh_mesh_keeps_its_colours_in_a_scene(renderer, trimesh):
    rust = [200, 100, 50, 255]
    simple, textured = trimesh.visual.material.SimpleMaterial, trimesh.visual.TextureVisuals
    for options, expected in [
        ({"vertex_colors": [rust] * 4}, rust),
        ({"face_colors": [rust, [0, 0, 0, 255]]}, rust),
        ({"visual": textured(material=simple(diffuse=rust))}, rust),
        ({"visual": textured(QUAD.uvs, image=Image.new("RGB", (4, 4), tuple(rust[:3])))}, rust),
        ({"visual": textured(QUAD.uvs)}, [204] * 3),
    ]:
        mesh = trimesh.Trimesh(QUAD.positions, QUAD.triangles, process=False, **options)
        for source in (mesh, mesh.scene()):
            assert_close(renderer.render(source, passes=["albedo"], **FLAT)["albedo"][20, 20], expected[:3])


def test_a_trimesh_mesh_keeps_given_normals_but_not_those_that_were_computed(renderer, trimesh):
    def normals(source, **flags):
        return renderer.render(source, passes=["normal"], **{"size": 32, **flags})["normal"]

    tilted = trimesh.Trimesh(QUAD.positions, QUAD.triangles, vertex_normals=[[0.6, 0, 0.8]] * 4)
    for source in (tilted, tilted.scene()):
        assert_close(normals(source, **FLAT)[9, 9], [204, 128, 230])
    for mesh in (trimesh.creation.box(), trimesh.creation.icosphere(2)):
        expected = normals(None, vertices=mesh.vertices, faces=mesh.faces)
        assert len(mesh.vertex_normals) > 0
        assert_close(normals(mesh), expected)
        assert_close(normals(mesh.scene()), expected)


def test_faint_colours_stay_faint(renderer):
    picture = renderer.render(
        vertices=QUAD.positions, faces=QUAD.triangles, colors=[[1, 1, 1, 1]] * 4, background="white", **FLAT
    )
    assert picture[9, 9].tolist() == [254, 254, 254, 255]
