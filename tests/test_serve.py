"""`headlight serve`: its requests and answers, and that a warm server draws what a new command would."""

import json
import os
import random
import shutil

import numpy as np
import pytest
from PIL import Image

from meshes import SQUARE, cube, dome
from program import SCENES, limited, pixels
from samples import plain_gltf
from server import Client, settle, wait_until_gone
from textures import exr, image_file

BOX = {"objects": [{"shape": "box"}]}
FLAT = {"azimuth": 0, "elevation": 0, "ortho": True, "size": 8, "shading": "unlit"}


@pytest.fixture
def server(headlight):
    headlight.write("box.obj", cube().obj())
    client = Client(headlight)
    yield client
    assert client.close() == 0


def write_textured(headlight, color):
    headlight.write("t.obj", "mtllib t.mtl\nusemtl m\n" + SQUARE)
    headlight.write("t.mtl", "newmtl m\nmap_Kd t.bmp\n")
    headlight.write("t.bmp", np.full((2, 2, 3), color))


def test_an_answer_is_what_the_command_prints_with_json(headlight, server):
    answer = server.ask(
        {
            "id": [1, "a"],
            "command": None,
            "input": "box.obj",
            "flags": {"--size": [20, 10], "output": "a.png"},
        }
    )
    served = pixels(headlight.folder / "a.png")
    assert answer == {"id": [1, "a"], "exit_status": 0} | headlight.json(
        "render", "box.obj", "--size", "20x10", "-o", "a.png"
    )
    assert served.shape == (10, 20, 4) and (served == pixels(headlight.folder / "a.png")).all()


def test_each_command_that_is_served(headlight, server):
    def ask(command, source="box.obj", status=0, **flags):
        return server.ask({"command": command, "input": source, "flags": flags}, status)

    assert ask("info")["triangles"] == 12
    assert ask("orbit", size=8, frames=3, output="turn.gif")["frames"] == 3
    assert len(ask("views", size=8, frames=2)["outputs"]) == 2
    assert ask("animate", BOX, size=8, frames=2)["output"] == "scene/"
    assert ask("sheet", size=16, vary={"shading": ["flat", "toon"]}, output="sheet.png")["width"] >= 32
    assert ask("diff", ["box.obj", "box.obj"], size=16)["match"]
    first, second = sorted(str(path) for path in (headlight.folder / "box").glob("*.png"))
    assert not ask("compare", [first, second], status=1)["match"]
    assert (
        ask("compare", [first, second], ignore=[[0, 0, 8, 4], [0, 4, 8, 3]], max_diff=8)["ignored_pixels"]
        == 56
    )


def test_arrays_hold_what_the_files_do(headlight, server):
    passes = ["color", "depth", "normal", "mask", "albedo", "material", "position", "part"]
    scene = {
        "objects": [{"shape": "box", "name": "a"}, {"shape": "sphere", "name": "b", "position": [1, 0, 0]}]
    }
    arrays = server.arrays(scene, "orbit", size=[21, 10], frames=2, background="transparent", passes=passes)
    assert headlight.names() == ["arrays.bin", "box.obj"]
    flags = ["--size", "21x10", "--frames", 2, "--background", "transparent", "--pass", ",".join(passes)]
    headlight.run("orbit", headlight.write("s.json", scene), *flags, "-o", "out/{frame}.png")
    for name in passes:
        files = sorted(
            (headlight.folder / "out").glob("*[0-9].png" if name == "color" else f"*.{name}.[np]*")
        )
        stored = [np.load(path) if path.suffix == ".npy" else np.asarray(Image.open(path)) for path in files]
        assert np.array_equal(arrays[name], stored) and arrays[name].std() > 0, name
    answer = server.ask({"input": scene, "flags": {"pass": "part", "size": 4}, "arrays": "a"})
    assert answer["arrays"] == {"part": {"dtype": "int32", "shape": [4, 4], "offset": 0, "names": ["a", "b"]}}


def test_false_switches_off_what_a_scene_switched_on(server):
    plain = server.picture(BOX, size=32)
    grounded = BOX | {"effects": {"ground": True}}
    assert (server.picture(grounded, size=32, ground=None) != plain).any()
    assert (server.picture(grounded, size=32, ground=False) == plain).all()


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (b"{", "not valid JSON"),
        (b"\xff\x00", "not valid JSON"),
        (b"[1]", "not a JSON object"),
        (b'{"id": 1e999}', "too large"),
        pytest.param(b'{"id":' + b"[" * 100_000 + b"]" * 100_000 + b"}", "nested too deeply", id="deep"),
        pytest.param(b" " * (65 << 20) + b"{}", "limit of 64 MiB", id="long"),
        ({}, "needs an 'input'"),
        ({"command": "batch"}, "not a command that is served"),
        ({"command": "rendr"}, "'render'"),
        ({"command": 1}, "give a string"),
        ({"input": "box.obj", "size": 8}, "put it in 'flags'"),
        ({"input": "box.obj", "flags": ["--size"]}, "not an object"),
        ({"input": "box.obj", "flags": {"azimut": 8}}, "--azimuth"),
        ({"input": "box.obj", "flags": {"shadows": "yes"}}, "true or false"),
        ({"input": "box.obj", "flags": {"size": -1}}, "--size"),
        ({"input": "box.obj", "flags": {"passes": []}}, "the list is empty"),
        ({"input": "box.obj", "flags": {"device": "cpu"}}, "give it to 'headlight serve'"),
        ({"input": "box.obj", "flags": {"output": "-"}}, "name a file"),
        ({"input": "box.obj", "flags": {"cameras": "c.json"}, "arrays": "a"}, "give an output"),
        ({"input": "box.obj", "arrays": "box.obj"}, "one of the inputs"),
        ({"input": "box.obj", "folder": "nowhere"}, "nowhere"),
        ({"input": "box.obj\0"}, "null character"),
        ({"input": "-"}, "name a file"),
        ({"input": "missing.obj"}, "missing.obj: no such file"),
        ({"input": {"objects": [{"shap": "box"}]}}, "'shape'"),
        ({"command": "info", "input": "box.obj", "arrays": "a"}, "gives no arrays"),
        ({"command": "compare", "input": "a.png"}, "two paths"),
    ],
)
def test_a_bad_request_gets_an_error_and_the_next_is_served(server, request_, words):
    assert words in server.ask(request_, status=2)["error"]
    assert server.ask({"command": "info", "input": "box.obj"})["triangles"] == 12


def test_any_damage_to_a_request_gets_one_answer(server):
    generator = random.Random(1)
    whole = {
        "id": 1,
        "command": "info",
        "input": BOX,
        "folder": ".",
        "flags": {"set": {"ambient": [1, 0, 0]}},
    }
    values = [None, True, -1, 0.5, "", "\udc80", "\ud800", "=", [], [[]], [None], {}, {"": {}}, [1, "a"]]
    for _ in range(500):
        request = json.loads(json.dumps(whole))
        holder = generator.choice([request, request["flags"]])
        key = generator.choice([*holder, "pass", "vary", "textures", "ortho", "size"])
        holder[key] = generator.choice(values)
        line = json.dumps(request).encode()
        cut = generator.randrange(1, 8 * len(line))
        server.send(line[:cut] + line[cut + 1 :])
        answer = json.loads(server.process.stdout.readline())
        assert answer["exit_status"] in (0, 2) and ("error" in answer) == (answer["exit_status"] == 2), answer


def test_blank_lines_windows_line_ends_and_a_last_line_with_no_end(headlight):
    lines = '\ufeff{"id": 1}\r\n\r\n\n{"id": 2}'
    assert [json.loads(line)["id"] for line in headlight.run("serve", input=lines).stdout.splitlines()] == [
        1,
        2,
    ]


@pytest.mark.parametrize("name", ["caf\udce9.obj", "\U0001f480\udcff.obj", "a\\udc80.obj"])
def test_a_name_that_is_not_utf8(headlight, server, name):
    headlight.write(name, cube().obj())
    assert server.ask({"command": "info", "input": name})["input"] == name


def test_paths_start_from_the_requests_folder(headlight, server):
    headlight.write("sub/box.obj", dome().obj())
    settle()
    for folder, triangles in [("sub", 18), (".", 12), (str(headlight.folder / "sub"), 18)]:
        assert server.ask({"command": "info", "input": "box.obj", "folder": folder})["triangles"] == triangles
        answer = server.ask({"input": "box.obj", "folder": folder, "flags": {"size": 4}})
        assert (headlight.folder / folder / answer["output"]).exists()


@pytest.mark.parametrize("command", ["render", "info"])
def test_confine_holds_for_every_request(headlight, command):
    headlight.write("outside.obj", cube().obj())
    headlight.write("in/inside.obj", cube().obj())
    server = Client(headlight, "--confine", "in")
    request = {"command": command, "flags": {"size": 4}, "folder": "in"}
    server.ask(request | {"input": {"objects": [{"model": "inside.obj"}]}})
    server.ask(request | {"input": "../outside.obj"})
    refusal = server.ask(request | {"input": {"objects": [{"model": "../outside.obj"}]}}, 2)
    assert "--confine" in refusal["warnings"][0]
    server.close()


def test_a_model_a_texture_and_an_environment_are_read_once(headlight):
    write_textured(headlight, 200)
    headlight.write("sky.exr", exr(np.ones((2, 4, 3))))
    headlight.write("other.png", np.full((2, 2, 3), 9))
    settle()
    scene = {"objects": [{"model": "t.obj"}, {"shape": "box", "material": {"texture": "other.png"}}]}
    request = {"input": scene, "flags": {"size": 8, "shading": "pbr", "environment": "sky.exr"}}
    lines = "".join(json.dumps(request) + "\n" for _ in range(3))
    headlight.run(
        "serve", input=lines, before=["strace", "-f", "-e", "trace=openat,bind,listen", "-o", "calls"]
    )
    calls = (headlight.folder / "calls").read_text()
    assert [calls.count(f'{name}"') for name in ("t.obj", "t.mtl", "t.bmp", "other.png", "sky.exr")] == [
        1
    ] * 5
    assert "bind(" not in calls and "listen(" not in calls


@pytest.mark.parametrize("pause", [lambda: None, settle], ids=["at once", "later"])
def test_a_changed_file_is_read_again(headlight, server, pause):
    write_textured(headlight, 0)
    stamp = (headlight.folder / "t.bmp").stat().st_mtime_ns
    for level in range(10, 200, 30):
        headlight.write("t.bmp", np.full((2, 2, 3), level))
        os.utime(headlight.folder / "t.bmp", ns=(stamp, stamp))
        pause()
        assert server.picture("t.obj", **FLAT)[4, 4, 0] == level


def test_a_kept_model_repeats_its_warnings_until_the_cause_is_gone(headlight, server):
    write_textured(headlight, 77)
    (headlight.folder / "t.bmp").rename(headlight.folder / "away")
    settle()
    request = {"input": "t.obj", "flags": {"size": 4}}
    first = server.ask(request, 4)["warnings"]
    assert "t.bmp" in first[0] and server.ask(request, 4)["incomplete"] == first
    assert "--strict" in server.ask({"input": "t.obj", "flags": {"strict": True}}, 2)["error"]
    (headlight.folder / "away").rename(headlight.folder / "t.bmp")
    assert server.ask(request)["warnings"] == []
    settle()
    server.ask(request)
    assert "one of the inputs" in server.ask(request | {"arrays": "t.bmp"}, 2)["error"]


def test_a_kept_model_whose_damaged_texture_was_not_drawn_at_first(headlight, server):
    write_textured(headlight, 0)
    headlight.write("t.bmp", image_file(np.zeros((64, 64, 3)))[:60])
    settle()
    server.arrays("t.obj", size=4, passes=["depth"])
    for _ in range(2):
        assert (
            "a texture is left out" in server.ask({"input": "t.obj", "flags": {"size": 4}}, 4)["warnings"][0]
        )


def test_a_warm_server_draws_what_a_new_command_does(headlight, server):
    write_textured(headlight, [200, 90, 10])
    shutil.copytree(SCENES / "assets", headlight.folder / "assets")
    headlight.write("dome.glb", plain_gltf(dome(), {"pbrMetallicRoughness": {"roughnessFactor": 0.3}}).glb())
    settle()
    choices = {
        "size": [24, 40], "shadows": [True], "soft-shadows": [True], "ground": [True], "ground-softness": [2],
        "azimuth": [70], "up": ["z"], "color": ["red"], "shading": ["flat", "pbr"], "no-textures": [True],
        "environment": ["orange", "teal"], "look": ["clay", "cad"], "light-direction": ["1,-1,0"], "occlusion": [True],
        "set": ["objects.0.normals=faceted", "objects.0.material.opacity=0.5", "objects.0.material.sides=front"],
    }  # fmt: skip
    generator = random.Random(2)
    for source in ("t.obj", "assets/rocket.obj", "dome.glb"):
        flags = {"size": 24, "shadows": True, "ground": True}
        for name in generator.sample(sorted(choices), len(choices)):
            flags[name] = generator.choice(choices[name])
            words = [f"--{key}" if value is True else f"--{key}={value}" for key, value in flags.items()]
            assert (server.picture(source, **flags) == headlight.render(source, *words)).all(), words
            if name != "size" and generator.random() < 0.6:
                del flags[name]


@pytest.mark.skipif(not limited("--as"), reason="the sanitizers hold back what is freed")
def test_memory_stays_flat_over_ten_thousand_requests(headlight, server):
    write_textured(headlight, 100)
    for i in range(100):
        headlight.write(f"{i}.obj", dome(5 + i % 9).obj())

    def ask(i):
        scene = {"objects": [{"shape": "sphere", "detail": 4 + i % 50, "material": {"diffuse": i / 10_000}}]}
        source = [f"{i // 5 % 100}.obj", "t.obj", scene, f"missing-{i}.obj", "box.obj"][i % 5]
        flags = {
            "size": 8 + i % 7,
            "azimuth": i,
            "lenient": True,
            "shadows": i % 50 == 0,
            "passes": ["color", "depth"][: 1 + i % 2],
        }
        server.ask({"id": i, "input": source, "flags": flags, "arrays": "a"}, 2 if i % 5 == 3 else 0)

    for i in range(1000):
        ask(i)
    warm = server.resident_mib()
    for i in range(1000, 10_000):
        ask(i)
    assert server.resident_mib() - warm < 4


def test_it_ends_in_the_middle_of_a_job_when_its_client_does(headlight):
    client = Client(headlight)
    client.ask({"input": BOX, "flags": {"size": 4}})
    client.send({"command": "orbit", "input": BOX, "flags": {"frames": 100_000, "output": "turn.mp4"}})
    client.process.stdout.close()
    wait_until_gone(client.process.pid)
    client.process.stdin.close()
    client.process.wait()
    assert headlight.names() == ["scene.png"]
