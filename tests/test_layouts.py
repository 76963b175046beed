"""Data sets in the layouts of COLMAP and NeRF."""

import json

import numpy as np
import pytest

from cameras import Pinhole
from meshes import Mesh, cube
from program import assert_close, pixels

HALF = np.array([1, 0.5, 0.75])
UNLIT = ["--shading", "unlit", "--size", "80x60"]


@pytest.fixture(autouse=True)
def model(headlight):
    """A box whose colour is its position. It is stood up, since it has Z up."""
    corners = cube().positions
    in_file = (corners * HALF)[:, [0, 2, 1]] * [1, -1, 1]
    headlight.write("m.obj", "# Z up\n" + Mesh(in_file, cube().triangles, colors=corners / 2 + 0.5).obj())


def assert_reads_back(headlight, cameras, folder, count):
    outputs = headlight.json("views", "m.obj", "--from-cameras", cameras, "-o", "again", *UNLIT)["outputs"]
    assert len(outputs) == count
    for name in outputs:
        (first,) = (headlight.folder / folder).rglob(name.split("/")[-1])
        assert_close(pixels(headlight.folder / name), pixels(first), 1)


@pytest.mark.parametrize(
    "lens",
    [[], ["--set", "camera.intrinsics={fx: 90, cx: 37, k1: -0.2, p1: 0.01}"]],
    ids=["pinhole", "distorted"],
)
def test_colmap_reads_the_layout(headlight, pycolmap, lens):
    headlight.run("views", "m.obj", "--layout", "colmap", "--frames", 6, "--strict", *UNLIT, *lens)
    model = pycolmap.Reconstruction(headlight.folder / "m/sparse/0")
    assert sorted(image.name for image in model.images.values()) == headlight.names("m/images")
    assert model.num_reg_images() == 6 and model.num_cameras() == 1 and model.num_points3D() > 3000
    model.update_point_3d_errors()
    assert max(point.error for point in model.points3D.values()) < (0.25 if lens else 0.02)

    places = np.array([point.xyz for point in model.points3D.values()])
    assert_close((np.abs(places) - HALF).max(axis=1), 0, 0.002)
    assert (
        len(
            {
                (axis, side)
                for axis, side in np.argwhere(np.abs(np.stack([places, -places], 2) - HALF[:, None]) < 0.002)[
                    :, 1:
                ]
            }
        )
        == 6
    )
    colors = np.array([point.color for point in model.points3D.values()])
    assert np.percentile(np.abs(colors - (places / HALF / 2 + 0.5) * 255), 99) < 5
    assert_reads_back(headlight, "m", "m/images", 6)


def test_a_long_sequence_gives_a_bounded_cloud(headlight, pycolmap):
    headlight.run("orbit", "m.obj", "--layout", "colmap", "--frames", 100, "--size", 100)
    model = pycolmap.Reconstruction(headlight.folder / "m/sparse/0")
    assert model.num_reg_images() == 100 and 90_000 < model.num_points3D() <= 100_000


def test_the_nerf_split(headlight):
    headlight.run(
        "views", "m.obj", "--layout", "nerf", "--frames", 20, "--pass", "color,depth", "--strict", *UNLIT
    )
    counts, places = [], set()
    for split in ("train", "val", "test"):
        meta = json.loads((headlight.folder / f"m/transforms_{split}.json").read_text())
        counts.append(len(meta["frames"]))
        focal = 40 / np.tan(meta["camera_angle_x"] / 2)
        for frame in meta["frames"]:
            assert frame["file_path"].startswith(split + "/")
            picture = pixels(headlight.folder / "m" / (frame["file_path"] + ".png"))
            camera = Pinhole(np.array(frame["transform_matrix"]), 80, 60, focal, focal, 40, 30)
            places.add(tuple(camera.to_world[:3, 3]))
            corners = camera.project(cube().positions * HALF)
            rows, columns = np.nonzero((picture != picture[0, 0]).any(axis=2))
            assert_close(
                [columns.min(), rows.min(), columns.max() + 1, rows.max() + 1],
                [*corners.min(0), *corners.max(0)],
                1.5,
            )
            assert (headlight.folder / "m" / frame["depth_file_path"]).exists()
    assert counts == [16, 2, 2] and len(places) == 20
    assert_reads_back(headlight, "m", "m", 20)


def test_another_program_s_cameras_become_a_layout(headlight):
    headlight.write(
        "t.json", {"frames": [Pinhole().frame("images/a.jpg"), Pinhole(width=90).frame("images/b.jpg")]}
    )
    headlight.run("views", "m.obj", "--from-cameras", "t.json", "--layout", "colmap", *UNLIT)
    assert headlight.names("m/images") == ["a.png", "b.png"]
    assert_reads_back(headlight, "m/sparse/0", "m/images", 2)


def test_a_batch_of_data_sets_resumes(headlight):
    command = [
        "batch",
        "m.obj",
        "--mode",
        "views",
        "--layout",
        "colmap",
        "--frames",
        3,
        "--size",
        16,
        "--resume",
    ]
    assert [headlight.json(*command)["skipped"] for _ in range(2)] == [0, 1]
    (headlight.folder / "renders/m/sparse/0/points3D.bin").unlink()
    assert headlight.json(*command)["ok"] == 1 and "points3D.bin" in headlight.names("renders/m/sparse/0")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["colmap", "--ortho"], "no orthographic camera"),
        (["colmap", "-o", "a.gif"], "give -o a folder"),
        (["colmap", "--pass", "depth"], "add color to --pass"),
        (["nerf", "--frames", 2], "at least 3"),
        (["nerf", "--ortho", "--strict"], "one angle for all cameras"),
        (["colmp"], "did you mean 'colmap'?"),
        (["colmap", "-o", "capture"], "which Headlight did not write"),
        (["nerf", "-o", "capture"], "which Headlight did not write"),
    ],
)
def test_what_a_layout_refuses(headlight, flags, message):
    headlight.write("capture/sparse/0/cameras.bin", "theirs")
    headlight.write("capture/transforms_val.json", "{}")
    assert message in headlight.refuse("views", "m.obj", "--layout", *flags)
    assert headlight.names() == ["capture", "m.obj"] and headlight.names("capture") == [
        "sparse",
        "transforms_val.json",
    ]


def test_colmap_has_only_pictures_among_its_images(headlight):
    flags = [
        "--frames",
        1,
        "--pass",
        "color,mask,depth,normal",
        "--layout",
        "colmap",
        "--cameras",
        "m/t.json",
    ]
    outputs = headlight.json("views", "m.obj", *UNLIT, *flags)["outputs"]
    assert headlight.names("m/images") == ["0000.png"] and "m/normals/0000.normal.png" in outputs
    (frame,) = json.loads((headlight.folder / "m/t.json").read_text())["frames"]
    assert (frame["mask_path"], frame["depth_file_path"]) == ("masks/0000.mask.png", "depths/0000.depth.npy")
    assert pixels(headlight.folder / "m" / frame["mask_path"])[30, 40, 0] == 1
