"""Cameras from nerfstudio, NeRF and COLMAP, and a scene's intrinsics and matrix."""

import json
import struct
from dataclasses import replace

import numpy as np
import pytest

from cameras import TURN_OVER, Pinhole, colmap_binary, colmap_text, looking
from decoders import frames_of
from meshes import Mesh, cube
from program import ROOT, assert_close, pixels
from samples import binary_stl, ply
from splats import Splats

CAMERA = Pinhole()
OTHER = Pinhole(looking([-3, -1, 2.5], up=[0, 0.3, 1]), 90, 120, 110, 125, 47.5, 58)
POINTS = np.array([[0, 0, 0], [1.1, 0.6, 0.2], [-1, 0.7, -0.3], [-0.8, -0.7, 0.4], [0.9, -0.6, -0.5]])
CLEAR = ["--background", "transparent", "--shading", "unlit"]


def markers(points=POINTS):
    """A small cube at each."""
    corners = np.concatenate([cube().positions * 0.05 + point for point in points])
    return Mesh(corners, np.concatenate([cube().triangles + 8 * i for i in range(len(points))]))


def assert_lands(picture, expected):
    """Each marker's centre of coverage."""
    rows, columns = np.indices(picture.shape[:2]) + 0.5
    for x, y in expected:
        weights = picture[..., 3] * (np.hypot(columns - x, rows - y) < 9)
        assert weights.sum() > 500
        found = np.array([(weights * columns).sum(), (weights * rows).sum()]) / weights.sum()
        assert np.hypot(*found - [x, y]) < 0.25, (found, x, y)


def write_colmap(headlight, files, ending, folder="sparse/0"):
    for name, content in zip(("cameras", "images"), files, strict=True):
        headlight.write(f"{folder}/{name}.{ending}", content)
    return folder


def views(headlight, cameras, *flags, model="m.obj"):
    if isinstance(cameras, dict):
        cameras = headlight.write("transforms.json", json.dumps(cameras, indent=1))
    result = headlight.json("views", model, "--from-cameras", cameras, "-o", "out", "--strict", *flags)
    return {
        name.removeprefix("out/"): pixels(headlight.folder / name)
        for name in result["outputs"]
        if ".png" in name
    }


@pytest.fixture(autouse=True)
def model(headlight):
    headlight.write("m.obj", markers().obj())


@pytest.mark.parametrize("kind", ["nerfstudio", "txt", "bin"])
def test_points_land_where_the_pinhole_model_says(on_each_driver, kind):
    images = {"frame_7.jpg": CAMERA, "my frame.1.JPG": OTHER}
    if kind == "nerfstudio":
        cameras = {"frames": [camera.frame(f"images/{name}") for name, camera in images.items()]}
    else:
        write_colmap(on_each_driver, (colmap_text if kind == "txt" else colmap_binary)(images), kind)
        cameras = "."
    pictures = views(on_each_driver, cameras, *CLEAR, "--samples", 16)
    assert list(pictures) == ["frame_7.png", "my frame.1.png"]
    for picture, camera in zip(pictures.values(), images.values(), strict=True):
        assert picture.shape[:2] == (camera.height, camera.width)
        assert_lands(picture, camera.project(POINTS))


COLMAP_LENSES = {
    "SIMPLE_PINHOLE": [300, 151, 98],
    "PINHOLE": [310, 280, 145, 104],
    "SIMPLE_RADIAL": [300, 151, 98, -0.25],
    "RADIAL": [300, 151, 98, 0.3, 0.2],
    "OPENCV": [310, 280, 145, 104, -0.3, 0.12, 0.01, -0.015],
    "FULL_OPENCV": [310, 280, 145, 104, 0.5, -0.1, 0.01, 0.005, 0.3, 0.9, 0.2, -0.1],
}


def reconstruction(pycolmap, name, parameters):
    result = pycolmap.Reconstruction()
    result.add_camera_with_trivial_rig(
        pycolmap.Camera(camera_id=5, model=name, width=300, height=200, params=parameters)
    )
    result.add_image_with_trivial_frame(
        pycolmap.Image(name="a.jpg", camera_id=5, image_id=9), pycolmap.Rigid3d(CAMERA.to_camera[:3])
    )
    return result


@pytest.mark.parametrize("form", ["write_text", "write_binary"])
@pytest.mark.parametrize("name", COLMAP_LENSES)
def test_points_land_where_colmap_projects_them(headlight, pycolmap, name, form):
    made = reconstruction(pycolmap, name, COLMAP_LENSES[name])
    getattr(made, form)(headlight.folder)
    image = made.images[9]
    picture = views(headlight, ".", *CLEAR)["a.png"]
    assert_lands(picture, [image.project_point(point) for point in POINTS])

    # So does every pixel of a wall that fills the picture, to its corners.
    headlight.write("wall.yaml", "objects: [{shape: plane, scale: 30, rotation: [90, 0, 0]}]")
    views(headlight, ".", "--pass", "position", model="wall.yaml")
    local = CAMERA.local(np.load(headlight.folder / "out/a.position.npy").reshape(-1, 3).astype(float))
    centres = np.indices((200, 300))[::-1].reshape(2, -1).T + 0.5
    assert np.linalg.norm(image.camera.img_from_cam(local) - centres, axis=1).max() < 0.25


def test_any_other_camera_model_is_refused_by_its_name(headlight, pycolmap):
    for name, model_id in pycolmap.CameraModelId.__members__.items():
        if name in COLMAP_LENSES or name == "INVALID":
            continue
        parameters = pycolmap.Camera.create_from_model_id(1, model_id, 300, 300, 200).params
        for form in ("write_text", "write_binary"):
            (headlight.folder / name / form).mkdir(parents=True)
            getattr(reconstruction(pycolmap, name, parameters), form)(headlight.folder / name / form)
            assert f"'{name}' is not supported" in headlight.refuse(
                "views", "m.obj", "--from-cameras", f"{name}/{form}"
            )


@pytest.mark.parametrize("form", ["keys", "list"])
def test_nerfstudio_distortion(headlight, form):
    values = {"k1": -0.3, "k2": 0.1, "k3": 0.5, "k4": 40, "p1": 0.02, "p2": -0.01}
    shared = values if form == "keys" else {"distortion_params": list(values.values())}
    picture = views(headlight, {"frames": [CAMERA.frame("a.png")], **shared}, *CLEAR, "--samples", 16)[
        "a.png"
    ]
    k1, k2, k3, k4, p1, p2 = values.values()
    local = CAMERA.local(POINTS)
    x, y = local[:, :2].T / local[:, 2]
    r2 = x * x + y * y
    radial = 1 + k1 * r2 + k2 * r2**2 + k3 * r2**3 + k4 * r2**4
    across = x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x)
    down = y * radial + 2 * p2 * x * y + p1 * (r2 + 2 * y * y)
    assert_lands(picture, np.column_stack([across * CAMERA.fx + CAMERA.cx, down * CAMERA.fy + CAMERA.cy]))


@pytest.mark.parametrize("name", ["dots.ply", "splats.ply"])
def test_distortion_leaves_the_size_of_dots_and_splats(headlight, name):
    headlight.write("dots.ply", ply({"vertex": dict(zip("xyz", np.tile(POINTS, (3, 1)).T, strict=True))}))
    headlight.write("splats.ply", Splats.balls(POINTS, 0.01).ply())
    plain, distorted = (
        views(
            headlight,
            {"frames": [CAMERA.frame("a.png")], "k1": k1},
            "--background",
            "transparent",
            "--samples",
            64,
            model=name,
        )["a.png"]
        for k1 in (0, 1e-6)
    )
    assert distorted[..., 3].sum() == pytest.approx(plain[..., 3].sum(), rel=0.05)


def test_a_background_image_is_not_distorted_and_a_fold_shows_nothing(headlight):
    backdrop = np.stack([*np.indices((100, 150)) * 1.5, np.zeros((100, 150))], axis=-1).round()
    headlight.write("photo.png", backdrop)
    cameras = {"frames": [CAMERA.frame("a.png")], "k1": -0.3}
    assert_close(
        views(headlight, cameras, "--background", "photo.png")["a.png"][:12, :, :3], backdrop[:12], 1
    )
    headlight.write("room.yaml", "objects: [{shape: sphere, scale: 30}]")
    alpha = views(headlight, cameras | {"k1": -1}, *CLEAR, model="room.yaml")["a.png"][..., 3]
    rows, columns = np.indices(alpha.shape) + 0.5
    radius = np.hypot((columns - CAMERA.cx) / CAMERA.fx, (rows - CAMERA.cy) / CAMERA.fy) / (2 / 27**0.5)
    assert (alpha[radius < 0.97] == 255).all() and not alpha[radius > 1].any()


def test_nerf_has_only_an_angle(headlight):
    frames = [{"file_path": "./train/r_0", "rotation": 0.01, "transform_matrix": CAMERA.to_world.tolist()}]
    pictures = views(
        headlight, {"camera_angle_x": 0.9, "frames": frames}, *CLEAR, "--size", "160x110", "--samples", 16
    )
    focal = 80 / np.tan(0.45)
    assert_lands(pictures["r_0.png"], replace(CAMERA, fx=focal, fy=focal, cx=80, cy=55).project(POINTS))


@pytest.mark.parametrize("convention", ["opengl", "opencv"])
@pytest.mark.parametrize("form", ["map", "list", "matrix"])
def test_a_scene_takes_the_same(headlight, convention, form):
    c = CAMERA
    lenses = {
        "map": c.keys()["intrinsics"],
        "list": [c.fx, c.fy, c.cx, c.cy],
        "matrix": [[c.fx, 0, c.cx], [0, c.fy, c.cy], [0, 0, 1]],
    }
    matrix = c.to_world @ TURN_OVER if convention == "opencv" else c.to_world
    camera = {"intrinsics": lenses[form], "matrix": matrix.tolist(), "convention": convention}
    size = [] if form == "map" else ["--size", "150x100"]
    picture = headlight.render(
        {"camera": camera, "objects": [{"model": "m.obj"}]}, *size, "--shadows", "--occlusion"
    )
    assert_close(
        picture, views(headlight, {"frames": [c.frame("a")]}, "--shadows", "--occlusion")["a.png"], 1
    )


def test_intrinsics_alone_still_frame_the_model_and_a_matrix_orbits(headlight):
    alpha = headlight.render("m.obj", *CLEAR, "--size", 100, "--set", "camera.intrinsics=200,150,30,60")[
        ..., 3
    ]
    assert alpha.any() and not (alpha[[0, -1]].any() or alpha[:, [0, -1]].any())
    headlight.write(
        "s.json", {"camera": CAMERA.keys() | {"target": [0, 0, 0]}, "objects": [{"model": "m.obj"}]}
    )
    frames = frames_of(headlight, "orbit", "s.json", "--frames", 2, *CLEAR, "--samples", 16)
    assert_lands(frames[0], CAMERA.project(POINTS))
    assert_lands(frames[1], CAMERA.project(POINTS * [-1, 1, -1]))


def z_up_collada(mesh):
    return (
        '<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1"><asset><up_axis>Z_UP</up_axis></asset>'
        f'<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="{mesh.positions.size}">'
        f'{" ".join(map(str, mesh.positions.ravel()))}</float_array><technique_common><accessor source="#a" '
        f'count="{len(mesh.positions)}" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>'
        '<param name="Z" type="float"/></accessor></technique_common></source><vertices id="v"><input semantic="POSITION" '
        f'source="#p"/></vertices><triangles count="{len(mesh.triangles)}"><input semantic="VERTEX" source="#v" offset="0"/>'
        f"<p>{' '.join(map(str, mesh.triangles.ravel()))}</p></triangles></mesh></geometry></library_geometries>"
        '<library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node></visual_scene>'
        '</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>'
    )


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.stl", binary_stl(markers())),
        ("m.obj", "# Z up\n" + markers().obj()),
        ("m.dae", z_up_collada(markers())),
    ],
    ids=["stl", "comment", "collada"],
)
def test_the_model_stays_in_its_own_axes_unless_asked(headlight, name, content):
    headlight.write(name, content)
    cameras, flags = {"frames": [CAMERA.frame("a")]}, [*CLEAR, "--samples", 16]
    assert_lands(views(headlight, cameras, *flags, model=name)["a.png"], CAMERA.project(POINTS))
    turned = views(headlight, cameras, *flags, "--up", "z", model=name)["a.png"]
    assert_lands(turned, CAMERA.project(POINTS[:, [0, 2, 1]] * [1, 1, -1]))


def test_the_spaces_of_nerfstudio(headlight):
    """ns-process-data turns the cameras and its own cloud. Training moves and scales all that again."""
    applied = np.array([[1.0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])
    saved = replace(CAMERA, to_world=applied @ CAMERA.to_world)
    cameras = {
        "frames": [saved.frame("a")],
        "applied_transform": applied[:3].tolist(),
        "ply_file_path": "cloud.obj",
    }
    headlight.write("cloud.obj", markers(POINTS @ applied[:3, :3].T).obj())
    trained = looking([0.3, 0.2, 0.5])
    corners = (markers().positions @ trained[:3, :3].T + trained[:3, 3]) * 0.25
    headlight.write("exports/m.obj", Mesh(corners, markers().triangles).obj())
    headlight.write("exports/dataparser_transforms.json", {"transform": trained[:3].tolist(), "scale": 0.25})
    for name in ("m.obj", "cloud.obj", "exports/m.obj"):
        assert_lands(
            views(headlight, cameras, *CLEAR, "--samples", 16, model=name)["a.png"], CAMERA.project(POINTS)
        )


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        (["views"], []),
        (["views", "--ortho", "--zoom", 1.2], []),
        (["views", "--nerf"], ["--normalize"]),
        (["orbit", "--fov", "30+5*t"], ["--shadows", "--ground"]),
        (["animate"], ["--set", "objects.0.rotation=[0,40*t,0]"]),
        (["views", "--set", "camera.intrinsics={fx: 90, k1: -0.2, k4: 0.1, p1: 0.01}"], []),
    ],
)
def test_own_cameras_read_back_to_the_same_pictures(headlight, command, flags):
    headlight.write("m.stl", binary_stl(markers()))
    first = [command[0], "m.stl", *command[1:], "--frames", 3, "--size", "64x48", "--cameras", "m/t.json"]
    headlight.run(*first, *flags)
    again = views(headlight, "m/t.json", *flags, model="m.stl")
    assert list(again) == ["0000.png", "0001.png", "0002.png"]
    assert all((picture == pixels(headlight.folder / "m" / name)).all() for name, picture in again.items())


def test_the_first_release_s_cameras_stand_the_model_up(headlight):
    headlight.write("z.obj", "# Z up\n" + markers(POINTS / 3).obj())
    released = ROOT / "tests/released/0.1.0/renders/corner/transforms.json"
    found, upright = (
        views(headlight, released, *flags, model="z.obj")["0000.png"] for flags in ([], ["--up", "z"])
    )
    assert (found == upright).all() and (
        found != views(headlight, released, "--up", "y", model="z.obj")["0000.png"]
    ).any()


@pytest.mark.parametrize(
    ("images", "names"),
    [
        (["images/left/1.jpg", "images/right/1.jpg"], ["left/1.png", "right/1.png"]),
        (["../../up.jpg", "/etc/root.png", "C:\\shots\\w.JPEG"], ["up.png", "root.png", "w.png"]),
        (["../../a/x.jpg", "../x.jpg"], ["a/x.png", "x.png"]),
        (["r_0.5", "{frame}.png"], ["r_0.5.png", "{frame}.png"]),
    ],
)
def test_names_stay_apart_and_inside_the_folder(headlight, images, names):
    assert list(views(headlight, {"frames": [CAMERA.frame(image) for image in images]})) == names
    assert headlight.names() == ["m.obj", "out", "transforms.json"]


def test_nothing_is_lost(headlight):
    def refusal(*images, flags=()):
        headlight.write("t.json", {"frames": [CAMERA.frame(image) for image in images]})
        return headlight.refuse("views", "m.obj", "--from-cameras", "t.json", *flags)

    assert "'a.jpg' and 'a.png' would both be drawn as 'a.png'" in refusal("a.jpg", "a.png")
    assert "would both write" in refusal("a.jpg", "a.normal.jpg", flags=["--pass", "color,normal"])
    assert "cannot name a picture" in refusal("images/..")
    photo = headlight.write("images/a.png", b"a photograph")
    assert "one of the inputs" in refusal("images/a.png", flags=["-o", "images"])
    assert "one of the inputs" in refusal("b.png", flags=["--cameras", "t.json"])
    write_colmap(headlight, colmap_text({"a.png": CAMERA}), "txt")
    assert "one of the inputs" in headlight.refuse(
        "views", "m.obj", "--from-cameras", "sparse/0", "-o", "images"
    )
    assert photo.read_bytes() == b"a photograph" and "m" not in headlight.names()


def test_other_outputs_and_idle_flags(headlight):
    headlight.write("t.json", {"frames": [CAMERA.frame("a"), CAMERA.frame("b")]})
    command = ["views", "m.obj", "--from-cameras", "t.json"]
    assert headlight.json(*command, "-o", "x/{frame}.jpg")["outputs"] == ["x/a.jpg", "x/b.jpg"]
    said = headlight.run(*command, "-o", "a.gif", "--size", 9, "--fov", 9, "--frames", 9).stderr
    assert all(f"{flag} has no effect" in said for flag in ("--size", "--fov", "--frames"))
    headlight.write("t.json", {"frames": [CAMERA.frame("a"), OTHER.frame("b")]})
    assert "differ in size" in headlight.refuse(*command, "-o", "a.gif")


def test_a_batch_is_redrawn_when_its_cameras_change(headlight):
    headlight.write("t.json", {"frames": [CAMERA.frame("a")]})
    command = ["batch", "m.obj", "--from-cameras", "t.json", "--resume", "--confine", "."]
    assert [headlight.json(*command)["skipped"] for _ in range(2)] == [0, 1]
    headlight.write("t.json", {"frames": [OTHER.frame("a")]})
    assert headlight.json(*command)["ok"] == 1 and pixels(headlight.folder / "renders/m/a.png").shape[:2] == (
        120,
        90,
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"transform_matrix": (CAMERA.to_world @ np.diag([2, 2, 2, 1])).tolist()},
            "not rigid: its X axis is 2 long",
        ),
        ({"transform_matrix": (CAMERA.to_world @ np.diag([1, -1, 1, 1])).tolist()}, "not rigid: it mirrors"),
        ({"transform_matrix": CAMERA.to_world.T.tolist()}, "not rigid: its last row"),
        (
            {"transform_matrix": [[1, 0.6, 0, 0], [0, 0.8, 0, 0], [0, 0, 1, 0]]},
            "not rigid: its axes are not at right",
        ),
        ({"transform_matrix": [[1, 0, 0]] * 3}, "a row of 4 numbers"),
        ({"transform_matrix": [[float("nan")] * 4] * 4}, "NaN"),
        ({"transform_matrix": None}, "no 'transform_matrix'"),
        ({"camera_model": "OPENCV_FISHEYE"}, "'OPENCV_FISHEYE' is not supported"),
        ({"fl_x": None, "fl_y": None}, "no focal length"),
        ({"fl_x": -3}, "above 0"),
        ({"w": 10**6}, "limit of 32768"),
    ],
)
def test_a_bad_frame_is_refused_with_its_line(headlight, change, message):
    headlight.write(
        "t.json",
        f'{{"frames": [\n{json.dumps(CAMERA.frame("a"))},\n{json.dumps(CAMERA.frame("b") | change)}]}}',
    )
    said = headlight.refuse("views", "m.obj", "--from-cameras", "t.json")
    assert "t.json:3:" in said and message in said and "m" not in headlight.names()


def test_a_rounded_matrix_is_taken(headlight):
    frame = CAMERA.frame("a") | {"transform_matrix": CAMERA.to_world.round(3).tolist()}
    assert_lands(
        views(headlight, {"frames": [frame]}, *CLEAR, "--samples", 16)["a.png"], CAMERA.project(POINTS)
    )


CAMERAS, IMAGES = colmap_binary({"a.jpg": CAMERA, "b.jpg": OTHER})
CAMERA_LINES, IMAGE_LINES = colmap_text({"a.jpg": CAMERA, "b.jpg": OTHER})


@pytest.mark.parametrize(
    ("ending", "files", "message"),
    [
        ("bin", (CAMERAS[:-4], IMAGES), "cameras.bin, byte 112: the file ends within a record"),
        ("bin", (CAMERAS, IMAGES[:-4]), "images.bin, byte 180: it counts 1 points"),
        (
            "bin",
            (CAMERAS, struct.pack("<Q", 2**60) + IMAGES[8:]),
            "images.bin, byte 0: it counts 1152921504606846976",
        ),
        (
            "bin",
            (struct.pack("<Q", 1) + CAMERAS[8:64], IMAGES),
            "images.bin, byte 110: image 'b.jpg' has camera id 2",
        ),
        (
            "bin",
            (CAMERAS, IMAGES[:12] + bytes(32) + IMAGES[44:]),
            "images.bin, byte 8: the pose of image 'a.jpg'",
        ),
        (
            "txt",
            (CAMERA_LINES.replace(b"2 PIN", b"3 PIN"), IMAGE_LINES),
            "images.txt:4: image 'b.jpg' has camera id 2",
        ),
        (
            "txt",
            (CAMERA_LINES.replace(b" 58\n", b"\n"), IMAGE_LINES),
            "cameras.txt:3: a PINHOLE camera has 4 parameters",
        ),
        ("txt", (CAMERA_LINES, b"# none\n"), "images.txt: it has no images"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_colmap_model_is_refused_with_its_place(headlight, ending, files, message):
    assert message in headlight.refuse(
        "views", "m.obj", "--from-cameras", write_colmap(headlight, files, ending)
    )


def test_colmap_text_as_people_write_it(headlight):
    expected = views(headlight, write_colmap(headlight, (CAMERA_LINES, IMAGE_LINES), "txt"))
    bare = b"".join(line for line in IMAGE_LINES.splitlines(True) if b".jpg" in line)
    for images in (bare, IMAGE_LINES.replace(b"\n", b"\r\n"), IMAGE_LINES.decode().encode("utf-16")):
        found = views(headlight, write_colmap(headlight, (CAMERA_LINES, images), "txt") + "/images.txt")
        assert found.keys() == expected.keys() and all(
            (found[name] == expected[name]).all() for name in found
        )


RING = [looking([9 + 4 * np.sin(turn), 11, 7 + 4 * np.cos(turn)], [9, 10, 7]) for turn in range(5)]
STAND_UP = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])


@pytest.mark.parametrize("passes", ["color", "depth"])
@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda m: m @ TURN_OVER, "would see the model in the opencv convention"),
        (np.linalg.inv, "would see the model as world-to-camera; invert"),
        (
            lambda m: np.linalg.inv(m @ TURN_OVER),
            "would see the model as world-to-camera in the opencv convention",
        ),
        (lambda m: STAND_UP @ m, "give --up z"),
    ],
    ids=["axes", "inverse", "both", "up"],
)
def test_cameras_that_see_nothing_are_told_what_would(headlight, mistake, advice, passes):
    headlight.write("m.obj", markers(POINTS + [9, 10, 7]).obj())
    headlight.write(
        "t.json", {"frames": [replace(CAMERA, to_world=mistake(m)).frame(str(i)) for i, m in enumerate(RING)]}
    )
    assert advice in headlight.run("views", "m.obj", "--from-cameras", "t.json", "--pass", passes).stderr


def test_so_is_a_scene_s_camera(headlight):
    headlight.write(
        "s.json", {"camera": CAMERA.keys() | {"convention": "opencv"}, "objects": [{"model": "m.obj"}]}
    )
    assert "set 'convention: opengl'" in headlight.refuse("render", "s.json", "--strict")
    assert "both 'matrix' and 'position'" in headlight.refuse(
        "render", "s.json", "--set", "camera.position=1,2,3"
    )
