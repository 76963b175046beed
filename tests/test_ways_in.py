"""Models that come without their ending, on standard input, or packed."""

import gzip
import io
import json
import struct
import zipfile

import numpy as np
import pytest

from interchange import collada_frame
from meshes import HEAD_ON, SQUARE
from program import assert_close, pixels
from samples import CUBE, SAMPLES

MODELS = {**SAMPLES, "frame.dae": collada_frame().encode()}
UNLIT = [*HEAD_ON, "--shading", "unlit", "--strict"]


def zipped(entries):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return packed.getvalue()


def facts(headlight, *arguments, **options):
    info = json.loads(headlight.run("info", *arguments, "--json", "--strict", text=False, **options).stdout)
    return [info[key] for key in ("triangles", "vertices", "bounds")]


def download(headlight):
    """As a model site packs it. The texture's level is 99."""
    image = headlight.write("gone.png", np.full((2, 2), 99))
    entries = {
        "Chair/source/m.obj": "mtllib m.mtl\nusemtl m\n" + SQUARE,
        "Chair/source/m.mtl": "newmtl m\nmap_Kd C:\\art\\Wood.png\n",
        "Chair/textures/wood.png": image.read_bytes(),
        "Chair/license.txt": "Free.",
        "__MACOSX/Chair/source/._m.obj": b"\0\5\26\7",
    }
    image.unlink()
    return entries


@pytest.mark.parametrize("name", MODELS)
def test_every_format_comes_by_every_way(headlight, name):
    content = MODELS[name]
    expected = facts(headlight, headlight.write(name, content))
    assert facts(headlight, headlight.write(f"{name}.GZ", gzip.compress(content))) == expected
    assert facts(headlight, headlight.write("a.zip", zipped({f"in/{name}": content}))) == expected
    # Columns of numbers could be anything.
    flags = ["--format", "xyz"] if name.endswith("xyz") else []
    assert facts(headlight, headlight.write("download", content), *flags) == expected
    assert facts(headlight, headlight.write("wrong.3ds", content), *flags) == expected
    assert facts(headlight, "-", *flags, input=content) == expected
    assert facts(headlight, "-", *flags, input=gzip.compress(content)) == expected


def test_standard_input(headlight):
    headlight.run("render", "-", "--size", 32, input=CUBE.obj())
    assert_close(
        pixels(headlight.folder / "stdin.png"),
        headlight.render(headlight.write("m.obj", CUBE.obj()), "--size", 32),
        0,
    )
    assert facts(headlight, "-", "--format", "yaml", input=b"objects: [{model: m.obj}]")[0] == 12
    assert "--format" in headlight.run("info", "-", input="1 2 3\n", status=2).stderr
    assert "standard input is empty" in headlight.run("info", "-", input="", status=2).stderr
    assert "'stl'" in headlight.refuse("info", "m.obj", "--format", "stll").replace('"', "'")


def test_a_zip_brings_its_textures_and_nothing_is_unpacked(headlight):
    entries = download(headlight) | {"../escaped.txt": "x"}
    headlight.write("in/a.zip", zipped(entries))
    headlight.write("in/nested.zip", zipped({"source/a.zip": zipped(entries)}))
    for name in ("in/a.zip", "in/nested.zip"):
        assert_close(headlight.render(name, *UNLIT, "--confine", "in")[..., :3], 99, 0)
    assert (headlight.names(), headlight.names("in")) == (["in", "picture.png"], ["a.zip", "nested.zip"])


def test_a_model_in_a_zip_reaches_no_file_outside_it(headlight):
    secret = headlight.write("secret.png", np.full((2, 2), 99))
    for path in ("../secret.png", secret):
        headlight.write(
            "a.zip",
            zipped({"m.obj": "mtllib m.mtl\nusemtl m\n" + SQUARE, "m.mtl": f"newmtl m\nmap_Kd {path}\n"}),
        )
        assert "was not found" in headlight.refuse("info", "a.zip", "--strict")


def test_one_of_several_is_picked_by_its_path(headlight):
    headlight.write("a.zip", zipped({"kit/cube.obj": CUBE.obj(), "kit/square.obj": SQUARE}))
    assert (
        "2 models ('kit/cube.obj', 'kit/square.obj'); pick one, as in 'a.zip/kit/cube.obj'"
        in headlight.refuse("info", "a.zip")
    )
    assert facts(headlight, "a.zip/kit/square.obj")[0] == 2
    assert facts(headlight, headlight.write("s.yaml", "objects: [{model: a.zip/kit/cube.obj}]"))[0] == 12
    assert "'kit/none.obj' is not in it; name 'kit/cube.obj'" in headlight.refuse(
        "info", "a.zip/kit/none.obj"
    )
    headlight.run("render", "a.zip/kit/cube.obj", "--size", 16)
    assert "cube.png" in headlight.names()


def test_damaged_and_oversized_archives(headlight):
    packed = zipped({"m.obj": CUBE.obj()})
    size = packed.index(b"PK\1\2") + 24
    for name, content, message in [
        ("cut.zip", packed[:-30], "not a whole ZIP archive"),
        ("cut.obj.gz", gzip.compress(SAMPLES["cube.obj"])[:-12], "cut short"),
        ("none.zip", zipped({"a.txt": "a"}), "there is no model in this archive"),
        ("false.zip", packed[:size] + struct.pack("<I", 0xFFFFFFF0) + packed[size + 4 :], "false.zip"),
    ]:
        assert message in headlight.refuse("info", headlight.write(name, content).name)
    for _ in range(5):
        packed = zipped({"a.zip": packed})
    assert "more than 4 deep" in headlight.refuse("info", headlight.write("deep.zip", packed))


def test_a_batch_finds_them_and_names_what_it_passes_over(headlight):
    files = {
        "chair.zip": zipped(download(headlight)),
        "kit.zip": zipped({"a.obj": CUBE.obj(), "b.stl": SAMPLES["binary.stl"]}),
        "cube.obj": CUBE.obj(),
        "cube.amf": SAMPLES["cube.amf"],
        "packed.ply.gz": gzip.compress(SAMPLES["text.ply"]),
        "download": SAMPLES["posed.glb"],
        "cube.mtl": "",
        "scene.blend": "BLENDER",
        "notes.txt": "a",
    }
    for name, content in files.items():
        headlight.write(f"in/{name}", content)
    run = ["batch", "in", "-o", "out/{path}.png", "--size", 16, "--resume", "--json"]
    result = headlight.run(*run)
    assert "passed over 2 files with no model that is read: 'in/notes.txt', 'in/scene.blend'" in result.stderr
    assert json.loads(result.stdout)["passed_over"] == ["in/notes.txt", "in/scene.blend"]
    pictures = {
        str(path.relative_to(headlight.folder / "out")): path
        for path in headlight.folder.glob("out/**/*.png")
    }
    assert sorted(pictures) == [
        "chair.png",
        "cube.amf.png",
        "cube.obj.png",
        "download.png",
        "kit/a.png",
        "kit/b.png",
        "packed.png",
    ]
    times = {name: path.stat().st_mtime_ns for name, path in pictures.items()}
    headlight.write("in/kit.zip", zipped({"a.obj": SQUARE, "b.stl": SAMPLES["text.stl"]}))
    headlight.run(*run)
    assert sorted(name for name, path in pictures.items() if path.stat().st_mtime_ns != times[name]) == [
        "kit/a.png",
        "kit/b.png",
    ]
