"""Strangers' files: what they may read, what their names may do, and what they may cost."""

import json
import os
import struct
import zlib

import numpy as np
import pytest

from meshes import HEAD_ON, SQUARE, Mesh, cube
from program import assert_close, limited, pixels
from samples import CUBE, Gltf, plain_gltf, ply, ply_elements

RED = [255, 0, 0]
FLAT = [*HEAD_ON, "--shading", "unlit"]
CONFINED = ["--confine", "up"]


def textured(headlight, texture, name="up/m"):
    headlight.write(f"{name}.mtl", f"newmtl m\nmap_Kd {texture}\n")
    return headlight.write(f"{name}.obj", f"mtllib {os.path.basename(name)}.mtl\nusemtl m\n{SQUARE}")


def shows_red(path):
    picture = pixels(path)
    return (picture[..., 0] > picture[..., 1] + 60).any()


@pytest.fixture
def secret(headlight):
    """Red images beside the folder 'up', and links in it that lead to them."""
    for name in ("textures/secret.png", "upper/secret.png"):
        path = headlight.write(name, np.full((2, 2, 3), RED))
    (headlight.folder / "up").mkdir()
    (headlight.folder / "up/link.png").symlink_to(path)
    (headlight.folder / "up/door").symlink_to("../upper")
    return path


@pytest.mark.parametrize(
    "written",
    [
        "../upper/secret.png",
        "{absolute}",
        "file://{absolute}",
        "..%2Fupper%2Fsecret.png",
        "..\\upper\\secret.png",
        "link.png",
        "LINK.PNG",
        "door/secret.png",
        "door/../textures/secret.png",
    ],
)
def test_no_way_of_naming_a_file_leads_out(headlight, secret, written):
    model = textured(headlight, written.format(absolute=secret))
    headlight.render(model, *FLAT, "--confine", "/")
    assert shows_red(headlight.folder / "picture.png")
    said = headlight.json("render", model, *FLAT, *CONFINED, status=4)["warnings"][0]
    assert "is outside 'up'" in said and ("secret.png" in said or "link.png" in said)
    assert not shows_red(headlight.folder / "m.png")


@pytest.mark.parametrize(
    "command",
    [
        "orbit up/m.obj --frames 1",
        "animate up/m.obj --frames 1",
        "views up/m.obj --frames 1",
        "sheet up/m.obj --vary zoom=1",
        "batch up/m.obj",
        "info up/m.obj",
        "diff up/m.obj up/m.obj -o d/m.png",
        "test up/suite.yaml --update",
    ],
)
@pytest.mark.parametrize("confined", [[], CONFINED], ids=["by default", "by the flag"])
def test_every_command_is_confined(headlight, secret, command, confined):
    (headlight.folder / "textures/secret.png").unlink()
    textured(headlight, "../upper/secret.png")
    headlight.write("up/suite.yaml", "cases: [{name: m, input: m.obj}]")
    assert "secret.png' is outside" in headlight.run(*command.split(), *confined, status=None).stderr
    assert not any(shows_red(path) for path in headlight.folder.glob("*/**/[m0]*.png"))


def test_every_kind_of_reference_is_confined(headlight, secret):
    gltf = Gltf()
    texture = gltf.add("textures", {"source": gltf.add("images", {"uri": "link.png"})})
    gltf.node(gltf.primitive(CUBE, {"emissiveTexture": {"index": texture}}))
    headlight.write("m.bin", plain_gltf(CUBE).buffer)
    headlight.write("m.mtl", "newmtl m\n")
    headlight.write("m.obj", SQUARE)
    headlight.write("sky.hdr", b"#?RADIANCE\n\n-Y 1 +X 1\n\x80\x80\x80\x80")
    box = {"objects": [{"shape": "box"}]}
    files = {
        "image.gltf": gltf.text(),
        "buffer.gltf": plain_gltf(CUBE).text("../m.bin"),
        "library.obj": "mtllib ../m.mtl\n" + SQUARE,
        "m.ply": ply(
            ply_elements(CUBE, s=np.zeros(8, "f4"), t=np.zeros(8, "f4")),
            comments="comment TextureFile link.png\n",
        ),
        "model.json": {"objects": [{"model": "../m.obj"}]},
        "texture.json": {"objects": [{"shape": "box", "material": {"normal_map": "link.png"}}]},
        "sky.json": box | {"environment": {"source": "../sky.hdr"}},
    }
    for name, content in files.items():
        headlight.run("info", headlight.write(f"up/{name}", content), "--strict", "--confine", "/")
        # What a scene names is the user's own.
        headlight.run("info", f"up/{name}", "--strict", status=0 if name.endswith(".json") else 2)
        assert "is outside 'up'" in headlight.refuse("info", f"up/{name}", "--strict", *CONFINED), name

    headlight.write("stage.json", box)
    headlight.write("up/in.obj", SQUARE)
    for suite in [
        "cases: [{name: a, input: ../m.obj}]",
        "cases: [{name: a, input: in.obj, args: [--texture, link.png]}]",
        "cases: [{name: a, input: in.obj, args: [--scene, ../stage.json]}]",
        "cases: [{name: a, input: in.obj, args: [--set, objects.0.model=../m.obj]}]",
        "{goldens: ../upper, cases: [{name: secret, input: in.obj}]}",
    ]:
        headlight.write("up/suite.yaml", suite)
        said = headlight.run("test", "up/suite.yaml", "--strict", "--update", *CONFINED, status=2).stdout
        assert "is outside 'up'" in said, suite
    assert shows_red(secret)


def test_what_is_inside_or_named_by_the_user_is_read(headlight, secret):
    headlight.write("up/maps/secret.png", np.full((2, 2, 3), [0, 255, 0]))
    model = textured(headlight, secret)
    assert_close(headlight.render(model, *FLAT, *CONFINED, "--strict")[..., :3], [0, 255, 0])
    assert_close(headlight.render(model, *FLAT, *CONFINED, "--texture", secret)[..., :3], RED)
    assert "not a folder" in headlight.refuse("info", model, "--confine", "gone")


@pytest.mark.parametrize("confined", [[], CONFINED], ids=["by default", "by the flag"])
def test_a_batch_follows_no_link_out_and_resumes_by_the_same_rule(headlight, secret, confined):
    headlight.write("upper/private.obj", cube().obj())
    (headlight.folder / "up/linked.obj").symlink_to("../upper/private.obj")
    textured(headlight, "link.png")
    flags = ["batch", "up", *FLAT, "--resume", *confined]
    result = headlight.json(*flags, status=2)
    assert sorted(failure["input"] for failure in result["failures"]) == ["up/door", "up/linked.obj"]
    assert headlight.json(*flags, status=2)["incomplete"] == 1
    (headlight.folder / "up/link.png").unlink()
    headlight.write("up/link.png", np.full((2, 2, 3), RED))
    assert headlight.json(*flags, status=2)["ok"] == 1 and shows_red(headlight.folder / "renders/m.png")


def test_no_name_steers_the_terminal(headlight):
    name = "a\x1b]0;x\x07\x9b31m\nok\r"
    headlight.write(f"in/{name}.obj", f"mtllib gone.mtl\n{SQUARE}")
    headlight.write(f"in/{name}bad.obj", "f 1 2 3")
    for side in ("left", "right"):
        headlight.write(f"{side}/{name}.png", np.full((2, 2), len(side) * 50))
    for words in [
        ["render", f"in/{name}.obj", "--size", 8, "-v"],
        ["render", f"in/{name}.obj", "--size", 8, "--json"],
        ["batch", "in", "--size", 8],
        ["compare", "left", "right"],
        [f"{name}.obj"],
    ]:
        result = headlight.run(*words, status=None, text=False)
        lines = (result.stdout + result.stderr).decode().split("\n")
        assert all(line.isprintable() and not line.startswith("ok") for line in lines), lines
        assert any("a\\x1B]0;x" in line for line in lines)


def test_a_script_finds_a_file_whose_name_is_not_utf8(headlight):
    name = os.fsdecode(b'caf\xe9 "\xe2\x82 \xef\xbf\xbd\\')
    headlight.write(f"in/{name}.obj", cube().obj())
    headlight.run("batch", "in", "--size", 8, "--report", "r.jsonl", "--cameras", "t.json")
    line = json.loads((headlight.folder / "r.jsonl").read_text("utf-8"))
    assert ascii([line["input"], line["outputs"][0]]) == ascii([f"in/{name}.obj", f"renders/{name}.png"])
    cameras = json.loads((headlight.folder / line["outputs"][1]).read_text("utf-8"))
    assert cameras["frames"][0]["file_path"] == f"{name}.png"


def huge_png(side=16384):
    """Red at the top left, green at the top right and half-clear blue below, from a palette."""

    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))

    upper, lower = b"\0" + b"\x00" * (side // 8) + b"\x55" * (side // 8), b"\0" + b"\xaa" * (side // 4)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 2, 3, 0, 0, 0))
        + chunk(b"PLTE", bytes([255, 0, 0, 0, 255, 0, 0, 0, 255]))
        + chunk(b"tRNS", bytes([255, 255, 128]))
        + chunk(b"IDAT", zlib.compress(upper * (side // 2) + lower * (side // 2), 1))
        + chunk(b"IEND", b"")
    )


def test_a_huge_texture_is_in_memory_once(headlight):
    headlight.write("up/t.png", huge_png())
    flags = [*FLAT, "--size", 64, "--background", "black", "--strict"]
    assert headlight.peak_memory("render", textured(headlight, "t.png"), *flags) < 1.6 * 1024
    picture = pixels(headlight.folder / "m.png")[..., :3]
    assert_close(picture[[16, 16, 48], [16, 48, 32]], [RED, [0, 255, 0], [0, 0, 128]])


def test_no_texture_is_decoded_when_they_are_off(headlight):
    png = huge_png()
    headlight.write("up/t.png", png)
    gltf = Gltf()
    quad = Mesh(CUBE.positions, CUBE.triangles, uvs=CUBE.positions[:, :2])
    gltf.node(gltf.primitive(quad, {"pbrMetallicRoughness": {"baseColorTexture": gltf.texture(png)}}))
    headlight.write("up/bump.mtl", "newmtl m\nbump t.png\n")
    for model in [
        textured(headlight, "t.png"),
        headlight.write("up/bump.obj", f"mtllib bump.mtl\nusemtl m\n{SQUARE}"),
        headlight.write("m.glb", gltf.glb()),
    ]:
        assert headlight.peak_memory("render", model, "--size", 64, "--no-textures", "--strict") < 400


def test_millions_of_instanced_parts_are_refused_cheaply(headlight):
    gltf = Gltf()
    gltf.add("meshes", {"primitives": [gltf.primitive(Mesh(CUBE.positions, CUBE.triangles[:1]))] * 100})
    places = gltf.add("accessors", {"componentType": 5126, "count": 1_000_000, "type": "VEC3"})
    gltf.add(
        "nodes",
        {"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": places}}}},
    )
    headlight.write("many.glb", gltf.glb())
    gltf.json["accessors"][places]["count"] = 10_000
    headlight.write("some.glb", gltf.glb())
    headlight.write("s.json", {"objects": [{"model": "some.glb"}] * 100})
    for name in ("many.glb", "s.json"):
        said = headlight.run("info", name, status=2, before=limited(f"--data={10**9}")).stderr
        assert "parts pass the limit" in said


@pytest.mark.parametrize("shape", ["star", "comb"])
def test_a_polygon_of_200000_corners(headlight, shape):
    """The limit on processor time is dozens of times what it needs, and far less than a quadratic method's."""
    count = 200_000
    if shape == "star":
        angles, radii = np.arange(count) * 2 * np.pi / count, np.resize([1, 0.5], count)
        corners, area = np.c_[np.cos(angles), np.sin(angles)] * radii[:, None], np.pi / 2
    else:
        heights = (np.arange(count) // 2) / (count / 4) - 1
        corners, area = np.vstack([np.c_[np.resize([0, 1, 1, 0], count), heights], [[-1, 1], [-1, -1]]]), 3
    turn = np.array([[np.cos(0.3), np.sin(0.3)], [-np.sin(0.3), np.cos(0.3)]]) * 0.7
    lines = [f"v {x:.8f} {y:.8f} 0" for x, y in (corners @ turn).tolist()]
    headlight.write("m.obj", "\n".join([*lines, "f " + " ".join(map(str, range(1, len(lines) + 1)))]))
    flags = [*FLAT, "--size", 400, "--background", "transparent", "--set", "camera.target=0,0,0"]
    headlight.run("render", "m.obj", *flags, before=limited("--cpu=30"))
    assert pixels(headlight.folder / "m.png")[..., 3].mean() / 255 * 4 == pytest.approx(area * 0.49, rel=0.01)


def test_a_folder_is_listed_once_for_all_textures_in_another_case(headlight):
    for i in range(50):
        headlight.write(f"up/T{i}.PNG", np.zeros((1, 1)))
    headlight.write("up/m.mtl", "".join(f"newmtl m{i}\nmap_Kd t{i}.png\n" for i in range(50)))
    headlight.write(
        "up/m.obj", f"mtllib m.mtl\n{SQUARE}" + "".join(f"usemtl m{i}\nf 1/1 2/2 3/3\n" for i in range(50))
    )
    result = headlight.run(
        "info", "up/m.obj", "--json", before=["strace", "-f", "-e", "getdents64", "-o", "calls.txt"]
    )
    assert json.loads(result.stdout)["textures"] == 50
    assert (headlight.folder / "calls.txt").read_text().count("getdents64") < 10
