"""Views, passes and cameras."""

import itertools
import json

import numpy as np
import pytest
from PIL import Image

from meshes import HEAD_ON, Mesh, cube
from program import assert_close, pixels

HALF = np.array([0.5, 0.25, 0.125])


@pytest.fixture(autouse=True)
def model(headlight):
    """Normalised, it is the box of HALF."""
    return headlight.write("m.obj", Mesh(cube().positions * HALF * 40 + [7, 8, 9], cube().triangles).obj())


def cameras(headlight, *flags):
    headlight.run("views", "m.obj", "--normalize", "--cameras", "m/transforms.json", *flags)
    return json.loads((headlight.folder / "m/transforms.json").read_text())


@pytest.mark.parametrize("flags", [[], ["--ortho"]], ids=["perspective", "orthographic"])
def test_depth_lifted_through_the_cameras_lands_on_the_model(on_each_driver, flags):
    meta = cameras(
        on_each_driver, "--frames", 6, "--size", "90x60", "--pass", "color,depth,normal,mask", *flags
    )
    assert flags or 0.5 * meta["w"] / np.tan(0.5 * meta["camera_angle_x"]) == pytest.approx(meta["fl_x"])
    for frame in meta["frames"]:
        picture = on_each_driver.folder / "m" / frame["file_path"]
        depth, normals = (
            np.load(picture.with_suffix(".depth.npy")),
            pixels(picture.with_suffix(".normal.png"))[..., :3],
        )
        mask = np.asarray(Image.open(picture.with_suffix(".mask.png")))
        assert depth.dtype == np.float32 and depth.shape == mask.shape == pixels(picture).shape[:2] == (
            60,
            90,
        )
        assert (mask == (depth > 0)).all() and mask.sum() > 200 and not normals[mask == 0].any()

        rows, columns = np.nonzero(mask)
        z = depth[rows, columns]
        across = np.stack(
            [(columns + 0.5 - meta["cx"]) / meta["fl_x"], (meta["cy"] - rows - 0.5) / meta["fl_y"]]
        )
        matrix = np.array(frame["transform_matrix"])
        points = (matrix @ np.vstack([across * (1 if flags else z), -z, np.ones_like(z)]))[:3].T
        outside = np.abs(points) - HALF
        assert np.abs(outside.max(axis=1)).max() < 0.001
        on_a_face = np.sort(outside, axis=1)[:, 1] < -0.002
        facing = (outside > -0.001) * np.sign(points) @ matrix[:3, :3]
        assert_close(normals[rows, columns][on_a_face], (facing[on_a_face] / 2 + 0.5) * 255, 1)


def test_views_are_even_seeded_and_at_one_distance(headlight):
    def positions(*flags):
        return np.array([f["transform_matrix"] for f in cameras(headlight, "--size", 8, *flags)["frames"]])[
            :, :3, 3
        ]

    places = positions()
    directions = places / np.linalg.norm(places, axis=1, keepdims=True)
    gaps = np.degrees(np.arccos(np.sort(directions @ directions.T, axis=1)[:, -2]))
    assert len(places) == 24 and np.ptp(np.linalg.norm(places, axis=1)) < 1e-9
    assert gaps.min() > 33 and np.linalg.norm(directions.mean(axis=0)) < 0.03
    assert (positions("--hemisphere")[:, 1] > 0).all()
    assert (positions("--seed", 1) == positions("--seed", 1)).all() and np.abs(
        positions("--seed", 1) - places
    ).max() > 0.5


def test_nerf_paths_and_a_lens_that_changes(headlight):
    assert cameras(headlight, "--frames", 1, "--size", 8, "--nerf")["frames"][0]["file_path"] == "0000"
    headlight.run("animate", "m.obj", "--frames", 2, "--size", 8, "--zoom", "1+t", "--cameras", "t.json")
    meta = json.loads((headlight.folder / "t.json").read_text())
    assert "fl_x" not in meta and meta["frames"][1]["fl_x"] == pytest.approx(3 * meta["frames"][0]["fl_x"])
    assert "give -o a folder" in headlight.refuse("orbit", "m.obj", "--pass", "depth", "-o", "a.gif")
    assert "did you mean 'normal'?" in headlight.refuse("render", "m.obj", "--pass", "normals")


@pytest.mark.parametrize("count", [3, 300])
def test_the_mask_numbers_drawn_objects(headlight, count):
    boxes = [{"shape": "box", "position": [i, 0, 0]} for i in range(count)]
    headlight.write("s.json", {"objects": [{"shape": "box", "visible": False}, {"children": boxes}]})
    result = headlight.json(
        "render", "s.json", *HEAD_ON, "--set", "camera.height=1", "--size", f"{count}x1", "--pass", "mask"
    )
    assert result["outputs"] == ["s.mask.png"] and "s.png" not in headlight.names()
    assert np.asarray(Image.open(headlight.folder / "s.mask.png")).tolist() == [list(range(1, count + 1))]


def test_a_model_joins_a_scene(headlight):
    stage = {"image": {"size": 32}, "lights": [{"type": "directional", "color": "orange"}]}
    headlight.write("set/stage.json", stage | {"materials": {"model": {"diffuse": "teal"}}})
    expected = headlight.render(stage | {"objects": [{"model": "m.obj", "material": {"diffuse": "teal"}}]})
    assert (headlight.render("m.obj", "--scene", "set/stage.json") == expected).all()
    headlight.write("set/stage.json", {"objects": [{"shape": "plane"}]})
    assert headlight.json("info", "m.obj", "--scene", "set/stage.json")["triangles"] == 14


@pytest.mark.parametrize(
    ("flags", "paths"),
    [
        (["--pass", "depth"], {"depth_file_path": "0000.depth.npy"}),
        (["--pass", "color,normal"], {"file_path": "0000.png"}),
        (
            ["--pass", "color,depth,mask", "--nerf"],
            {"file_path": "0000", "depth_file_path": "0000.depth.npy", "mask_path": "0000.mask.png"},
        ),
    ],
)
def test_the_cameras_name_just_the_files_that_were_written(headlight, flags, paths):
    (frame,) = cameras(headlight, "--frames", 1, "--size", 8, *flags)["frames"]
    assert {key: value for key, value in frame.items() if key.endswith("_path")} == paths


@pytest.mark.parametrize(
    "command",
    [
        "views",
        "views --look product",
        "views --look cad --fov 30",
        "orbit --layout nerf",
        "batch --mode views",
    ],
)
def test_a_matte_face_is_lit_alike_in_every_view(headlight, command):
    headlight.write("m.obj", cube().obj())
    name, *flags = command.split()
    flags += [
        "--size",
        32,
        "--samples",
        1,
        "--frames",
        12,
        "--specular",
        "none",
        "--color",
        0.8,
        "--outline",
        0,
    ]
    outputs = headlight.json(name, "m.obj", *flags, "--pass", "color,position", "-o", "set")
    levels = {}
    for path in (headlight.folder / "set").rglob("*.position.npy"):
        places, picture = np.load(path), pixels(str(path).replace(".position.npy", ".png"))[..., 0]
        for axis, side in itertools.product(range(3), (-1, 1)):
            on_face = (np.abs(places).max(axis=2, where=np.arange(3) != axis, initial=0) < 0.8) & (
                places[..., axis] * side > 0.99
            )
            levels.setdefault((axis, side), set()).update(picture[on_face].tolist())
    seen = [values for values in levels.values() if values]
    assert outputs and len(seen) >= 5 and all(max(values) - min(values) <= 1 for values in seen)
    assert min(map(min, seen)) > 0.8 * 255 * 0.5
    if command == "views":
        # The top faces the key light and one fill light: 0.25 + 0.77 * 0.78 + 0.46 * 0.31.
        assert levels[1, 1] <= {202, 203, 204}
