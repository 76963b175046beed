"""Inputs that change as they are read, closed streams, and limits that must cost nothing to find."""

import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest

from meshes import SQUARE, Mesh, cube
from program import limited
from samples import CUBE, Gltf, binary_stl, ply, ply_elements

# Each is a few times what a refusal takes, and a part of what the work would.
CHEAPLY = [*limited("--cpu=2"), *limited(f"--data={10**9}")]


def large(kind):
    random = np.random.default_rng(0)
    if kind == "obj":
        return cube().obj() + "v 0.123456 0.234567 0.345678\n" * 5_000_000
    if kind == "stl":
        return binary_stl(CUBE, count=4_000_000)[:84] + random.random(50_000_000, "f4").tobytes()
    elements = ply_elements(Mesh(np.zeros((1, 3)), np.zeros((1, 3), int)))
    head, body = ply(elements, "binary_little_endian").split(b"end_header\n")
    return head.replace(b"face 1", b"face 9000000") + b"end_header\n" + body[:12] + body[12:] * 9_000_000


@pytest.mark.parametrize("kind", ["obj", "stl", "ply"])
def test_an_input_that_is_emptied_while_it_is_read(headlight, kind):
    content = large(kind)
    # On a busy machine the program may be done before the file is emptied.
    for _ in range(10):
        path = headlight.write(f"m.{kind}", content)
        process = headlight.start("info", path, stderr=subprocess.PIPE, text=True)
        while process.poll() is None and str(path) not in Path(f"/proc/{process.pid}/maps").read_text():
            time.sleep(0.001)
        os.truncate(path, 0)
        said = process.communicate()[1]
        if process.returncode != 0:
            break
    assert "it changed while it was being read" in said and process.returncode == 2


@pytest.mark.parametrize("closed", [(0,), (1,), (0, 1, 2)], ids=str)
def test_closed_streams(headlight, python_folder, closed):
    def close():
        for stream in closed:
            os.close(stream)

    script = "import headlight; headlight.render('box.obj', size=8).save('a.png'); headlight.render(vertices=[[0, 0, 0], [1, 1, 1]], size=64)"
    subprocess.run([sys.executable, "-c", script], preexec_fn=close, check=True)
    headlight.run("batch", "box.obj", "--size", 8, "-q", "--report", "r.jsonl", preexec_fn=close)
    assert (headlight.folder / "r.jsonl").read_text().count("\n") == 1 and "a.png" in headlight.names()


@pytest.mark.parametrize("name", ["a−b", "a−1", "−1", "2026−01", "part −1 left"])
def test_a_minus_sign_stays_in_a_name_and_counts_in_a_number(headlight, name):
    headlight.write(f"{name}.png", np.zeros((2, 2)))
    headlight.write(f"{name}.mtl", f"newmtl m\nmap_Kd {name}.png\n")
    headlight.write(f"{name}.obj", f"mtllib {name}.mtl\nusemtl m\n{SQUARE}".replace("-", "−"))
    if " " not in name:
        headlight.write(f"{name}.obj".replace("−", "-"), cube().obj())
    scene = f"objects: [{{model: {name}.obj, up: −y, position: [−2, 1 − 4, −1e−1]}}]"
    assert headlight.bounds(headlight.write("s.yaml", scene)) == pytest.approx(
        np.array([[-3, -4, -0.1], [-1, -2, -0.1]])
    )


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("render knots.json", "limit of 500000000 triangles"),
        ("render m.obj --size 30000 -o a.jpg", "JPEG's limit"),
        ("render m.obj --size 20000 -o a.webp", "at most 16383"),
        ("orbit m.obj --size 30000 -o f{frame}.jpg", "JPEG's limit"),
        ("sheet m.obj --size 9000 --vary zoom=1,2 -o a.webp", "at most 16383"),
        ("diff m.obj m.obj --size 6000 -o a.webp", "at most 16383"),
        ("orbit m.obj --size 16386x16 -o a.mp4", "limit of 16384"),
        ("orbit m.obj --size 16x16386 -o a.webm", "limit of 16384"),
        ("orbit m.obj --size 16300 -o a.mp4", "264 million"),
    ],
)
def test_what_is_past_a_limit_is_refused_at_once(headlight, command, said):
    headlight.write("m.obj", cube().obj())
    headlight.write("knots.json", {"objects": [{"shape": "knot", "detail": 2048}] * 40})
    assert said in headlight.run(*command.split(), before=CHEAPLY, status=2).stderr


@pytest.mark.parametrize("form", ["[{}0]", "\n{}"], ids=["JSON", "YAML"])
def test_too_many_values_are_refused_at_once(headlight, form):
    headlight.write("s.yaml", "objects: " + form.format(("0," if "[" in form else "- 0\n") * 4_100_000))
    assert "limit of 4000000 values" in headlight.run("info", "s.yaml", before=CHEAPLY, status=2).stderr


@pytest.mark.parametrize("folder", ["m.obj", "/proc", "x" * 300], ids=["a file", "/proc", "too long"])
@pytest.mark.parametrize(
    "command",
    ["render -o {}/a.png", "render -o a.png --cameras {}/t.json", "orbit -o {}/turn", "batch -o {}/out"],
)
def test_an_output_that_cannot_be_written_is_refused_at_once(headlight, command, folder):
    headlight.write("m.obj", cube().obj())
    words = [*command.format(folder).split(), "m.obj", "--size", 20000]
    assert "cannot write" in headlight.run(*words, before=CHEAPLY, status=3).stderr
    assert headlight.names() == ["m.obj"]


@pytest.mark.parametrize(
    ("depth", "are_joints", "status"), [(256, False, 0), (257, False, 2), (300, True, 0)]
)
def test_groups_nest_to_the_limit_and_bones_past_it(headlight, depth, are_joints, status):
    gltf = Gltf()
    joints = {
        "JOINTS_0": gltf.accessor(np.zeros((8, 4)), "uint8"),
        "WEIGHTS_0": gltf.accessor(np.eye(4)[[0] * 8]),
    }
    primitive = gltf.primitive(CUBE)
    primitive["attributes"] |= joints if are_joints else {}
    gltf.node(primitive, **{"skin": 0} if are_joints else {})
    for node in range(depth - 1):
        gltf.add("nodes", {"children": [node]})
    gltf.json["skins"] = [{"joints": list(range(1, depth))}]
    said = headlight.run("info", headlight.write("m.glb", gltf.glb()), status=status).stderr
    assert ("limit of 256" in said) == (status == 2)


def test_an_archive_is_listed_once_for_all_its_models(headlight):
    """The limit on each process's time is several times what it needs, and a part of what 400 listings take."""
    with zipfile.ZipFile(headlight.folder / "kit.zip", "w") as archive:
        for i in range(20_000):
            archive.writestr(
                f"notes/{i // 100}/{i}.txt" if i >= 400 else f"{i}.obj", cube().obj() if i < 400 else ""
            )
    result = headlight.run("batch", "kit.zip", "--size", 8, "--jobs", 1, before=limited("--cpu=6"))
    assert result.stdout.startswith("400 ok")
