"""The Python module, against the command's own files."""

import gc
import io
import logging
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

import headlight as hl
from decoders import decode_with_pillow
from meshes import QUAD, cube, dome
from program import EXECUTABLE, ROOT, assert_close, pixels
from server import own_children, settle, wait_until_gone

FLAT = {
    "azimuth": 0,
    "elevation": 0,
    "ortho": True,
    "set": {"camera.height": 2},
    "size": 32,
    "shading": "unlit",
}
BOX = {"objects": [{"shape": "box"}]}
ENDLESS = {"frames": 100_000, "size": 16, "soft_shadows": True, "spin": True}
# Top left, top right; bottom left, bottom right.
QUARTERS = np.kron([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 0]]], np.ones((8, 8, 1))).astype(
    np.uint8
)


@pytest.fixture(autouse=True)
def in_a_folder_with_a_box(headlight, monkeypatch):
    monkeypatch.setenv("HEADLIGHT_EXECUTABLE", EXECUTABLE)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.chdir(headlight.folder)
    headlight.write("box.obj", cube().obj())


@pytest.fixture
def renderer():
    with hl.Renderer() as running:
        yield running


def servers():
    return [pid for pid in own_children() if b"\0serve\0" in open(f"/proc/{pid}/cmdline", "rb").read()]  # noqa: SIM115


def test_keywords_are_the_commands_flags(headlight):
    picture = hl.render(
        headlight.folder / "box.obj", size=(40, 30), azimuth=np.float32(-40), up="-z", color=np.array([1, 0.5, 0]),
        ground=True, ground_strength=0.5, background="transparent", textures=False, device="cpu", rasterizer="gl",
    )  # fmt: skip
    assert isinstance(picture, np.ndarray) and picture.dtype == np.uint8 and picture.flags.writeable
    assert headlight.names() == ["box.obj"] and servers() == []
    flags = "--size 40x30 --azimuth -40 --up -z --color 1,0.5,0 --ground --ground-strength 0.5 --background transparent"
    assert np.array_equal(
        picture, headlight.render("box.obj", *flags.split(), "--rasterizer", "gl", "--device", "cpu")
    )


def test_a_scene_as_a_dict_finds_files_from_the_current_folder(headlight, renderer, monkeypatch):
    headlight.write("sub/box.obj", dome().obj())
    settle()
    scene = {"image": {"size": (24, 16)}, "objects": [{"model": "box.obj", "position": np.zeros(3)}]}
    assert np.array_equal(renderer.render(scene), headlight.render("box.obj", "--size", "24x16"))
    monkeypatch.chdir("sub")
    assert np.array_equal(renderer.render(scene), headlight.render("sub/box.obj", "--size", "24x16"))


def test_passes_give_a_dict(renderer):
    scene = {
        "objects": [{"shape": "box", "name": "crate"}],
        "camera": {"position": [0, 0, 5], "target": [0, 0, 0]},
    }
    half = renderer.render(scene, size=9, passes=["position"])["position"][4, 4, 2]
    arrays = renderer.render(scene, size=9, passes=["color", "depth", "normal", "part"])
    assert list(arrays) == ["color", "depth", "normal", "part"] and arrays.part_names == ["crate"]
    assert (
        arrays["depth"].dtype == np.float32
        and arrays["depth"][4, 4] == pytest.approx(5 - half)
        and half > 0.4
    )
    assert_close(arrays["normal"][4, 4], [128, 128, 255], 1)
    assert arrays["part"][4, 4] == 1 and arrays["color"].shape == (9, 9, 4)


def test_an_orbit_and_its_file(headlight):
    frames = hl.orbit("box.obj", size=16, frames=5, output="turn.apng")
    assert frames.shape == (5, 16, 16, 4) and np.array_equal(frames, decode_with_pillow("turn.apng")[0])
    assert hl.orbit("box.obj", size=16, frames=5, passes=["depth"])["depth"].shape == (5, 16, 16)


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


def test_the_module_has_the_programs_version(headlight):
    assert headlight.run("--version").stdout == f"headlight {hl.__version__}\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "nothing to draw"),
        ({"source": 5}, "cannot be drawn"),
        ({"source": "box.obj", "vertices": QUAD.positions}, "drop one"),
        ({"source": "box.obj", "azimut": 1}, "--azimuth"),
        ({"source": "box.obj", "azimuth": float("nan")}, "finite"),
        ({"source": "box.obj", "color": object()}, "cannot be passed on"),
        ({"source": "box.obj", "passes": ["dept"]}, "'depth'"),
        ({"source": "box.obj", "device": "gpu"}, "not a device"),
        ({"source": "box.obj", "texture": np.zeros((2, 2, 5))}, "texture has the shape"),
        ({"source": {"objects": []}}, "^scene: there are no objects"),
        ({"vertices": np.zeros((3, 2))}, r"shape \(3, 2\); give N x 3"),
        ({"vertices": np.zeros((0, 3))}, "empty"),
        ({"vertices": [["a"] * 3]}, "give numbers"),
        ({"vertices": [[0, 0, np.inf]] * 3, "faces": [[0, 1, 2]]}, "^mesh"),
        ({"vertices": QUAD.positions, "faces": QUAD.triangles + 1}, "count them from 0"),
        ({"vertices": QUAD.positions, "faces": [[0, 1, 2], [0, 1, 2, 3]]}, "one length"),
        ({"vertices": QUAD.positions, "faces": [0, 1, 2]}, "faces has the shape"),
        ({"vertices": QUAD.positions, "faces": 3}, "faces has the shape"),
        ({"vertices": QUAD.positions, "faces": QUAD.triangles * 1.0}, "whole numbers"),
        ({"vertices": QUAD.positions, "uvs": np.zeros((3, 2))}, "give 4 x 2"),
        ({"vertices": QUAD.positions, "colors": np.full((4, 3), 200.0)}, "floats from 0 to 1"),
    ],
)
def test_bad_input(renderer, arguments, words):
    with pytest.raises(hl.InputError, match=words):
        renderer.render(**arguments)
    assert renderer.render(BOX, size=4).shape == (4, 4, 4)


def test_errors_and_warnings_have_the_programs_words(headlight, renderer, caplog):
    headlight.write("bad.obj", "v 0 0 0\nf 1 2 3\n")
    with pytest.raises(hl.InputError) as raised:
        renderer.render("bad.obj")
    assert str(raised.value) == headlight.refuse("render", "bad.obj").strip()
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    headlight.write("lost.obj", "mtllib lost.mtl\nusemtl m\n" + cube().obj())
    with pytest.warns(hl.InputWarning) as warned, caplog.at_level(logging.INFO):
        hl.render("lost.obj", size=4, quality=50)
    said = headlight.json("render", "lost.obj", "--size", 4, "--quality", 50)
    assert [str(each.message) for each in warned] == said["warnings"] and warned[0].filename == __file__
    assert caplog.messages == said["notes"] != []
    with pytest.raises(hl.InputError, match="--strict"):
        renderer.render("lost.obj", strict=True)
    with pytest.raises(hl.MachineError, match="cannot write"):
        renderer.render("box.obj", size=4, output="box.obj/a.png")


def test_compare(headlight, renderer):
    picture = renderer.render("box.obj", size=32, output="box.png")
    assert (
        hl.compare(picture, "box.png")
        and renderer.compare(Image.open("box.png"), picture).max_difference == 0
    )
    changed = picture.copy()
    changed[:4, :5, 0] += 50
    verdict = renderer.compare(changed, picture, exact=True, diff="diff.png")
    assert not verdict and (verdict.different_pixels, verdict.max_difference) == (20, 50)
    assert pixels("diff.png").shape == (32, 32, 4) and verdict.details["bounds"]["max"] == [4, 3]
    assert renderer.compare(changed, picture, tolerance=50) and renderer.compare(
        changed, picture, ignore=(0, 0, 5, 4)
    )
    assert not renderer.compare(picture[1:], picture)
    with pytest.raises(hl.InputError, match="same dtype"):
        renderer.compare(picture, picture / 255)
    depth = renderer.render("box.obj", size=32, passes=["depth"])["depth"]
    assert not renderer.compare(depth + 0.1, depth) and renderer.compare(depth + 0.1, depth, tolerance=0.2)
    assert not renderer.compare(np.stack([picture, picture]), np.stack([picture, changed]))


def test_a_picture_shows_itself_and_is_an_array_otherwise(headlight, renderer):
    picture = renderer.render("box.obj", size=(12, 8), background="transparent")
    for part in (picture, picture[::-1, :5, :3], picture[..., 3]):
        assert np.array_equal(Image.open(io.BytesIO(part._repr_png_())), part)
    assert picture.ravel()._repr_png_() is None and picture.astype(float)._repr_png_() is None
    assert (
        type(picture / 2) is np.ndarray
        and type(picture.max()) is np.uint8
        and type(picture.mean()) is np.float64
    )
    frames = renderer.orbit("box.obj", size=8, frames=3, fps=5)
    frames.save("turn.png")
    stored, milliseconds, _ = decode_with_pillow("turn.png")
    assert np.array_equal(stored, frames) and milliseconds == [200] * 3
    with pytest.raises(hl.InputError, match="output="):
        picture.save("a.jpg")


def test_one_program_serves_all_calls_and_all_threads(renderer):
    expected = [renderer.render("box.obj", size=16, azimuth=10 * i) for i in range(12)]
    (first,) = servers()
    with ThreadPoolExecutor(4) as threads:
        drawn = list(threads.map(lambda i: renderer.render("box.obj", size=16, azimuth=10 * i), range(12)))
    assert np.array_equal(drawn, expected) and servers() == [first]
    renderer.close()
    assert servers() == []


def test_it_survives_a_crash_between_calls(renderer):
    expected = renderer.render(vertices=QUAD.positions, faces=QUAD.triangles, size=8)
    os.kill(servers()[0], signal.SIGKILL)
    assert np.array_equal(renderer.render(vertices=QUAD.positions, faces=QUAD.triangles, size=8), expected)
    assert len(servers()) == 1


def test_a_call_that_always_crashes_is_an_error_and_the_next_works(renderer):
    renderer.render(BOX, size=4)
    done = threading.Event()

    def kill_all():
        while not done.wait(0.2):
            for pid in servers():
                os.kill(pid, signal.SIGKILL)

    killer = threading.Thread(target=kill_all)
    killer.start()
    try:
        with pytest.raises(hl.MachineError, match="signal 9"):
            renderer.orbit(BOX, **ENDLESS)
    finally:
        done.set()
        killer.join()
    assert renderer.render(BOX, size=4).shape == (4, 4, 4)


def run_python(code, **options):
    return subprocess.Popen(
        [sys.executable, "-W", "error", "-c", code], stdout=subprocess.PIPE, text=True, **options
    )


CHILD = f"""
import os, pathlib, signal, headlight
renderer = headlight.Renderer()
renderer.render("box.obj", size=4)
print(pathlib.Path(f"/proc/self/task/{{os.getpid()}}/children").read_text(), flush=True)
def endless(): renderer.orbit("box.obj", **{ENDLESS})
"""


def test_ctrl_c_stops_one_call():
    code = "signal.signal(signal.SIGALRM, signal.default_int_handler); signal.setitimer(0, 0.3)\ntry: endless()\n"
    with run_python(
        CHILD + code + "except KeyboardInterrupt: print(renderer.render('box.obj', size=5).shape)"
    ) as child:
        assert child.stdout.read().splitlines()[1] == "(5, 5, 4)"


@pytest.mark.parametrize("ending", ["", "os._exit(0)", "signal.setitimer(0, 0.3); endless()"])
def test_no_process_outlives_python(ending):
    with run_python(CHILD + ending, stderr=subprocess.STDOUT) as child:
        (line,) = child.stdout.read().splitlines()
    wait_until_gone(int(line))


def test_a_forgotten_renderer_ends_its_program():
    hl.Renderer().render(BOX, size=4)
    gc.collect()
    assert servers() == []


def draw_in_worker(renderer, azimuth, results):
    results.put((azimuth, renderer.render("box.obj", size=16, azimuth=azimuth), servers()))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_get_programs_of_their_own(renderer, method):
    expected = {azimuth: renderer.render("box.obj", size=16, azimuth=azimuth) for azimuth in (0, 20, 40)}
    own = servers()
    context = multiprocessing.get_context(method)
    results = context.Queue()
    workers = [
        context.Process(target=draw_in_worker, args=(renderer, azimuth, results)) for azimuth in expected
    ]
    for worker in workers:
        worker.start()
    for _ in workers:
        azimuth, picture, (theirs,) = results.get(timeout=120)
        assert np.array_equal(picture, expected[azimuth]) and theirs != own[0]
        wait_until_gone(theirs)
    for worker in workers:
        worker.join()
    assert np.array_equal(renderer.render("box.obj", size=16, azimuth=0), expected[0]) and servers() == own


def test_the_golden_fixture(headlight):
    def pytest_says(*options, color="red"):
        headlight.write(
            "test_box.py",
            f"""
import pytest
@pytest.mark.parametrize("name", ["a/b", "a:b"])
def test_box(golden, headlight_renderer, name):
    passes = headlight_renderer.render("box.obj", size=16, color="{color}", passes=["color", "depth"])
    golden(passes["color"])
    golden(passes["depth"], "depth", tolerance=0.01)
""",
        )
        command = [
            sys.executable,
            "-m",
            "pytest",
            "-p",
            "headlight_pytest",
            "-p",
            "no:cacheprovider",
            *options,
        ]
        return subprocess.run([*command, "--basetemp=scratch"], capture_output=True, text=True).stdout

    said = pytest_says()
    assert "2 failed" in said and "is missing" in said and "goldens" not in headlight.names()
    assert "2 passed" in pytest_says("--headlight-update")
    assert [name.split(".")[-1] for name in headlight.names("goldens/test_box")] == [
        "png",
        "png",
        "npy",
        "npy",
    ]
    assert "2 passed" in pytest_says()
    said = pytest_says(color="blue")
    assert "2 failed" in said and pixels(re.search(r"differences: (\S+)", said)[1]).shape == (16, 16, 4)
    assert "2 passed" in pytest_says("--headlight-update", color="blue") and "2 failed" in pytest_says()
