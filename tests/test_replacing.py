"""Where Headlight chooses a name, it replaces only its own files, and a folder holds one run."""

import json
import os
import resource
import shutil
import signal
import stat

import numpy as np
import pytest
from PIL import Image

from cameras import Pinhole
from meshes import SQUARE, Mesh, cube
from program import children_once, pixels, snapshot
from samples import binary_stl

SMALL = ["--size", 16]
PHOTO = np.full((8, 8, 3), 99)


@pytest.fixture(autouse=True)
def model(headlight):
    headlight.write("in/m.obj", cube().obj())
    headlight.write("suite.yaml", "cases: [{name: m, input: in/m.obj, args: [--size, 16]}]")
    headlight.write("left/a.png", PHOTO)
    headlight.write("right/a.png", PHOTO * 2)


def files_in(headlight, folder):
    root = headlight.folder / folder
    return sorted(str(path.relative_to(root)) for path in root.rglob("*") if path.is_file())


CHOSEN = [
    ("render in/m.obj", "m.png"),
    ("render in/m.obj -o x.png --pass color,depth", "x.depth.npy"),
    ("render in/m.obj -o x.png --pass part", "x.part.json"),
    ("sheet in/m.obj --vary zoom=1,2", "m.png"),
    ("diff in/m.obj in/m.obj", "diff.png"),
    ("orbit in/m.obj --frames 2", "m/0001.png"),
    ("orbit in/m.obj --frames 2 --columns 2", "m.png"),
    ("animate in/m.obj --frames 2 -o photos", "photos/0000.png"),
    *[
        (f"orbit in/m.obj --frames 2 -o f{{frame}}.{kind}", f"f0001.{kind}")
        for kind in ("jpg", "webp", "exr")
    ],
    ("views in/m.obj --frames 2 --layout colmap -o set", "set/images/0001.png"),
    ("views in/m.obj --frames 3 --layout nerf -o set", "set/transforms_val.json"),
    ("batch in", "renders/m.png"),
    ("batch in -o in/{name}.jpg", "in/m.jpg"),
    ("batch in --mode orbit --frames 2", "renders/m/0001.png"),
    ("batch in --mode views --frames 2 --cameras t.json", "renders/m/t.json"),
    *[
        (f"batch in --mode orbit --frames 2 -o out/{{path}}.{kind}", f"out/m.{kind}")
        for kind in ("gif", "apng", "webp", "mp4", "webm", "html")
    ],
    ("compare left right --diff out", "out/a.png"),
    ("test suite.yaml --diff out", "out/m.actual.png"),
]


def words_of(command):
    compares = command.startswith(("compare", "test"))
    return [*command.split(), *([] if compares else SMALL)], 1 if compares else 0


@pytest.mark.parametrize(("command", "name"), CHOSEN)
def test_another_programs_file_stays_until_overwrite(headlight, command, name):
    words, status = words_of(command)
    kept = headlight.write(
        name, PHOTO if name.endswith((".png", ".jpg", ".webp", ".gif")) else "someone's work"
    )
    if name.endswith(".npy"):
        np.save(kept, np.ones((16, 16), "f4"))
    before = snapshot(headlight.folder)
    said = headlight.refuse(*words)
    assert name in said and "--overwrite" in said and ("--diff" if status else "-o") in said
    assert snapshot(headlight.folder) == before
    headlight.run(*words, "--overwrite", status=status)
    assert kept.read_bytes() != before[kept]
    # From then on the file is Headlight's own, with no record beside it.
    for receipts in headlight.folder.rglob(".headlight"):
        shutil.rmtree(receipts)
    headlight.run(*words, status=status)


def test_a_models_picture_does_not_replace_its_neighbours_texture(headlight):
    headlight.write("wood.stl", binary_stl(cube()))
    headlight.write("wood.png", PHOTO)
    headlight.refuse("render", "wood.stl")
    assert (pixels(headlight.folder / "wood.png")[..., :3] == PHOTO).all()


def test_a_picture_that_was_edited_is_no_longer_headlights(headlight):
    headlight.run("render", "in/m.obj", *SMALL)
    Image.open(headlight.folder / "m.png").rotate(90).save(headlight.folder / "m.png")
    assert "did not write" in headlight.refuse("render", "in/m.obj", *SMALL)


@pytest.mark.parametrize(
    ("command", "name", "target"),
    [
        ("render in/m.obj", "m.png", "home/own.png"),
        ("render in/m.obj", "m.png", "home/new.png"),
        ("render in/m.obj", "m.png", "/dev/null"),
        ("render in/m.obj -o x.png --pass normal", "x.normal.png", "home/own.png"),
        ("orbit in/m.obj --frames 1", "m", "home"),
        ("views in/m.obj --frames 1 --layout colmap -o set", "set/images", "home"),
        ("views in/m.obj --frames 1 --layout colmap -o set", "set/sparse", "home"),
        ("batch in", "renders", "home"),
        ("batch in -o out", "out/m.png", "home/own.png"),
        ("batch in -o out", "out/.headlight", "home"),
    ],
)
def test_no_link_is_followed(headlight, command, name, target):
    for own in ("own", "0000", "0001"):
        headlight.run("render", "in/m.obj", "--size", 4, "-o", f"home/{own}.png")
    link = headlight.folder / name
    link.parent.mkdir(exist_ok=True)
    link.symlink_to(headlight.folder / target)
    before = snapshot(headlight.folder / "home")
    assert "this is a link" in headlight.refuse(*command.split(), *SMALL)
    headlight.run(*command.split(), *SMALL, "--overwrite")
    assert snapshot(headlight.folder / "home") == before and link.exists() and not link.is_symlink()


def test_what_the_user_names_is_replaced_through_a_link_and_keeps_its_mode(headlight):
    target = headlight.write("home/secret.png", PHOTO)
    target.chmod(0o600)
    (headlight.folder / "link.png").symlink_to(target)
    (headlight.folder / "door").symlink_to("home")
    for size, name in ((4, "home/secret.png"), (5, "link.png")):
        headlight.run("render", "in/m.obj", "--size", size, "-o", name)
        assert len(pixels(target)) == size and stat.S_IMODE(target.stat().st_mode) == 0o600
    headlight.run("orbit", "in/m.obj", *SMALL, "--frames", 1, "-o", "door")
    assert headlight.names("home") == ["0000.png", "secret.png"]


@pytest.mark.parametrize("output", ["out", "out/f{frame}.jpg", "out/{frame}/rgb.png"])
def test_fewer_frames_leave_none_of_the_earlier_run(headlight, output):
    headlight.run("orbit", "in/m.obj", *SMALL, "--frames", 8, "--pass", "color,depth,part", "-o", output)
    written = headlight.json("orbit", "in/m.obj", *SMALL, "--frames", 4, "-o", output)["outputs"]
    assert [f"out/{name}" for name in files_in(headlight, "out")] == written and len(written) == 4


def test_stills_other_sequences_and_other_programs_files_stay(headlight):
    headlight.run(
        "orbit", "in/m.obj", *SMALL, "--frames", 2, "-o", "out/b{frame}.png", "--cameras", "out/b.json"
    )
    for name in ("hero", "0005", "2024", "below/0003"):
        headlight.run("render", "in/m.obj", *SMALL, "--pass", "color,depth", "-o", f"out/{name}.png")
    headlight.write("out/0004.png", PHOTO)
    np.save(headlight.folder / "out/0000.depth.npy", np.ones((16, 16), "f4"))
    before = snapshot(headlight.folder)
    said = headlight.run("orbit", "in/m.obj", *SMALL, "--frames", 4, "-o", "out", "--overwrite").stderr
    assert (
        before.items() < snapshot(headlight.folder).items()
        and "0004.png: this looks like the next frame" in said
    )


@pytest.mark.parametrize(
    "first",
    [
        "--pass color,depth --cameras set/transforms.json",
        "--pass depth --cameras set/poses.json",
        "--pass color,mask,depth --layout colmap",
        "--layout nerf",
        "--from-cameras named.json --pass color,depth",
        "--from-cameras named.json --pass color,depth --layout colmap",
    ],
)
@pytest.mark.parametrize("second", ["", "--layout colmap", "--layout nerf"])
def test_another_seed_leaves_nothing_of_the_first(headlight, first, second):
    camera = Pinhole()
    headlight.write("named.json", {"frames": [camera.frame(name) for name in ("left/a.jpg", "right/a.jpg")]})
    headlight.run("views", "in/m.obj", *SMALL, "--frames", 12, "-o", "set", *first.split())
    if "colmap" in first:
        headlight.write("set/sparse/0/points3D.ply", "a trainer's cache")
    words = ["views", "in/m.obj", *SMALL, "--frames", 5, "--seed", 3, "-o", "set", *second.split()]
    written = headlight.json(*words)["outputs"]
    assert [f"set/{name}" for name in files_in(headlight, "set")] == sorted(written)


@pytest.mark.parametrize("first", ["-o set/images --cameras set/transforms.json", "-o set --layout colmap"])
def test_cameras_above_the_pictures_go_with_them(headlight, first):
    headlight.run("views", "in/m.obj", *SMALL, "--frames", 2, *first.split())
    headlight.run("views", "in/m.obj", *SMALL, "--frames", 2, "--seed", 3, "-o", "set/images")
    assert "no cameras" in headlight.refuse("views", "in/m.obj", "--from-cameras", "set")


def test_a_run_from_the_folders_own_cameras_adds_to_it(headlight):
    headlight.run("views", "in/m.obj", *SMALL, "--frames", 1, "-o", "set", "--cameras", "set/transforms.json")
    headlight.run("views", "in/m.obj", "--from-cameras", "set", "--pass", "depth", "-o", "set")
    assert headlight.names("set") == ["0000.depth.npy", "0000.png", "transforms.json"]


def test_a_mistake_leaves_the_earlier_run_whole(headlight):
    headlight.write("bad.glsl", "vec3 shade(SurfacePoint p) { return q; }")
    headlight.run("views", "in/m.obj", *SMALL, "--frames", 3, "--layout", "colmap", "-o", "set")
    before = snapshot(headlight.folder)
    for mistake in (
        ["--ortho"],
        ["--texture", "gone.png", "--strict"],
        ["--shader", "bad.glsl"],
    ):
        headlight.refuse("views", "in/m.obj", *SMALL, "--layout", "colmap", "-o", "set", *mistake)
    assert snapshot(headlight.folder) == before


@pytest.mark.parametrize("mishap", ["Ctrl-C", "a full disk"])
def test_a_rerun_that_is_cut_short_leaves_no_model_to_load(headlight, pycolmap, mishap):
    words = ["views", "in/m.obj", "--frames", 300, "--layout", "colmap", "-o", "set"]
    headlight.run(*words, *SMALL)
    assert pycolmap.Reconstruction(headlight.folder / "set/sparse/0").num_images() == 300
    if mishap == "Ctrl-C":
        process = headlight.start(*words, "--seed", 3, "--size", 600)
        children_once(process, lambda: not (headlight.folder / "set/images/0299.png").exists())
        children_once(process, (headlight.folder / "set/images/0000.png").exists)
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
    else:
        headlight.environment["MESA_SHADER_CACHE_DISABLE"] = "true"

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

        headlight.run(*words, "--seed", 3, "--size", 24, status=3, preexec_fn=limit)
    with pytest.raises((ValueError, RuntimeError)):
        pycolmap.Reconstruction(headlight.folder / "set/sparse/0")
    assert all(len(pixels(path)) != 16 for path in (headlight.folder / "set/images").iterdir())
    headlight.run(*words, *SMALL)


def test_overwrite_takes_all_of_another_programs_model_away(headlight):
    for name in ("images.txt", "cameras.txt", "points3D.ply", "frames.bin"):
        headlight.write(f"set/sparse/0/{name}", "a capture")
    words = ["views", "in/m.obj", *SMALL, "--frames", 2, "--layout", "colmap", "-o", "set"]
    assert "--overwrite" in headlight.refuse(*words)
    headlight.run(*words, "--overwrite")
    assert headlight.names("set/sparse/0") == ["cameras.bin", "headlight.json", "images.bin", "points3D.bin"]


@pytest.mark.parametrize("damage", ["zeros", "other pixels"])
def test_resume_draws_an_output_of_the_same_size_again(headlight, damage):
    words = ["batch", "in", *SMALL, "--pass", "color,depth", "--resume"]
    headlight.run(*words)
    path = headlight.folder / ("renders/m.png" if damage == "zeros" else "renders/m.depth.npy")
    whole, times = path.read_bytes(), path.stat()
    path.write_bytes(bytes(len(whole)) if damage == "zeros" else whole[:-4] + b"\0\0\x80\x3f")
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert headlight.json(*words)["ok"] == 1 and path.read_bytes() == whole


def test_names_that_would_clash_keep_their_endings(headlight):
    tall = Mesh(cube().positions * [1, 3, 1], cube().triangles).obj()
    for name in ("a.obj", "a.stl", "a.obj.off", "b.obj", "b.xyz", "m.normal.obj", "kit/x.obj"):
        headlight.write(f"in/{name}", "1 2 3\n4 5 7\n" if name.endswith(".xyz") else tall)
    headlight.write("kit/x.obj", SQUARE)
    headlight.write("kit/y.obj", SQUARE)
    shutil.make_archive(headlight.folder / "in/kit", "zip", headlight.folder / "kit")
    headlight.run("batch", "in", *SMALL, "--pass", "color,normal", "--report", "r.jsonl")
    lines = map(json.loads, (headlight.folder / "r.jsonl").read_text().splitlines())
    assert {line["input"][3:]: line["outputs"][0][8:-4] for line in lines} == {
        **{name: name for name in ("a.obj", "a.stl", "a.obj.off", "b.obj", "b.xyz", "m.obj", "m.normal.obj")},
        "kit/x.obj": "kit/x.obj",
        "kit.zip/x.obj": "kit.zip/x.obj",
        "kit.zip/y.obj": "kit/y",
    }


def test_a_model_that_was_refined_in_place_is_another_programs(headlight):
    words = ["views", "in/m.obj", *SMALL, "--frames", 2, "--layout", "colmap", "-o", "set"]
    headlight.run(*words)
    poses = headlight.folder / "set/sparse/0/images.bin"
    poses.write_bytes(poses.read_bytes()[:12] + b"refined!" + poses.read_bytes()[20:])
    assert "--overwrite" in headlight.refuse(*words)


def test_a_texture_that_headlight_drew_is_a_texture(headlight):
    headlight.run("render", "in/m.obj", *SMALL, "-o", "wood.png")
    headlight.write("wood.mtl", "newmtl m\nmap_Kd wood.png\n")
    headlight.write("wood.obj", f"mtllib wood.mtl\nusemtl m\n{SQUARE}")
    headlight.run("render", "wood.obj", *SMALL, "-o", "a.png", "--strict")
    assert "one of the inputs" in headlight.refuse("render", "wood.obj", "--overwrite")


def test_no_inputs_folder_is_part_of_anothers_layout(headlight):
    headlight.write("in/m/train.obj", cube().obj())
    headlight.run("batch", "in", *SMALL, "--mode", "views", "--frames", 3, "--layout", "nerf")
    assert len(files_in(headlight, "renders/m.obj")) == len(files_in(headlight, "renders/m/train.obj")) == 6
