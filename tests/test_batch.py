"""Many inputs at once, and what goes wrong meanwhile."""

import json
import os
import resource
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from browser import opened
from meshes import SQUARE, Mesh, cube, dome
from program import children_once

SMALL = ["--size", 24]
AWKWARD = ["a b", 'it\'s "x"', "{name}{frame}", "-dash", "木 é", "<img src=x onerror=alert(1)>#?%20"]
SLOW = ["--mode", "orbit", "--frames", 150, "--size", 24, "--jobs", 2]


def write_models(headlight, names):
    for i, name in enumerate(names):
        headlight.write(f"in/{name}.obj", Mesh(cube().positions * [1, 1 + i, 1], cube().triangles).obj())


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def statuses(headlight, *arguments, status=0, **options):
    headlight.run("batch", *arguments, "--report", "report.jsonl", status=status, **options)
    lines = [json.loads(line) for line in (headlight.folder / "report.jsonl").read_text().splitlines()]
    return {Path(line["input"]).stem: line["status"] for line in lines}


def is_running(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except OSError:
        return False


def workers_once_drawing(headlight, process):
    return children_once(process, lambda: any(headlight.folder.glob("renders/*/0001.png")))


def test_any_split_gives_the_bytes_of_render(headlight):
    names = [*AWKWARD, "deep/er/x"]
    write_models(headlight, names)
    (headlight.folder / "in/deep/loop").symlink_to("..")
    flags = [*SMALL, "--shadows", "--ground"]
    assert headlight.json("batch", "in", *flags, "--jobs", 1)["ok"] == 7
    assert [
        headlight.json("batch", "in", *flags, "-o", "split", "--jobs", 2, "--shard", f"{i}/3")["ok"]
        for i in range(3)
    ] == [3, 2, 2]
    assert contents(headlight.folder / "split") == contents(headlight.folder / "renders")
    for name in names:
        assert (
            headlight.run("render", f"in/{name}.obj", *flags, "-o", "-", text=False).stdout
            == (headlight.folder / f"renders/{name}.png").read_bytes()
        )


def test_modes_patterns_and_lists(headlight):
    write_models(headlight, ["{frame}", "b.gif"])
    headlight.write("list.txt", "in\\{frame}.obj\r\n\r\nin/b.gif.obj \r\n".encode("utf-16"))
    headlight.run(
        "batch",
        "@list.txt",
        *SMALL,
        "--mode",
        "views",
        "--frames",
        1,
        "--pass",
        "color,depth",
        "--cameras",
        "transforms.json",
    )
    assert (
        headlight.names("renders/{frame}")
        == headlight.names("renders/b.gif")
        == ["0000.depth.npy", "0000.png", "transforms.json"]
    )
    headlight.run(
        "batch",
        "@-",
        *SMALL,
        "--mode",
        "orbit",
        "--frames",
        2,
        "-o",
        "{dir}-{name}.{ext}.mp4",
        input="in/b.gif.obj\n",
    )
    assert "in-b.gif.obj.mp4" in headlight.names()


def test_shared_outputs_and_overwritten_inputs_are_refused(headlight):
    write_models(headlight, ["a"])
    headlight.write("in/deep/a.obj", SQUARE)
    assert "{path}" in headlight.refuse("batch", "in", "-o", "{name}.png") and headlight.names() == ["in"]
    assert "would overwrite" in headlight.refuse("batch", "in/a.obj", "--report", "in/a.obj")
    texture = headlight.write("t.png", np.zeros((2, 2)))
    before = texture.read_bytes()
    headlight.write("t.obj", SQUARE)
    assert "one of the inputs" in headlight.refuse(
        "batch", "t.obj", "--texture", "t.png", *SMALL, "-o", "{name}.png"
    )
    assert "one of the inputs" in headlight.refuse("render", "t.obj", "--texture", "t.png", *SMALL)
    assert texture.read_bytes() == before


@pytest.mark.parametrize("mistake", [["--size", "big"], ["--shading", "fong"], ["--scene", "gone.yaml"]])
def test_a_mistake_in_the_flags_is_told_once(headlight, mistake):
    write_models(headlight, "ab")
    assert headlight.refuse("batch", "in", *mistake).count("\n") == 1 and headlight.names() == ["in"]


def test_a_bad_or_slow_input_costs_only_itself(headlight):
    write_models(headlight, ["a", "z"])
    headlight.write("in/bad.obj", "f 1 2 3")
    headlight.write("slow.json", {"objects": [{"shape": "knot", "detail": 400}], "duration": 3000})
    flags = [
        "in",
        "slow.json",
        "gone.obj",
        *SMALL,
        "--mode",
        "orbit",
        "--fps",
        10,
        "--set",
        "image.samples=1",
        "--timeout",
        6,
        "--jobs",
        1,
    ]
    assert statuses(headlight, *flags, status=2) == {
        "a": "ok",
        "bad": "failed",
        "gone": "failed",
        "slow": "failed",
        "z": "ok",
    }
    report = (headlight.folder / "report.jsonl").read_text()
    assert "bad.obj:1: vertex index 3" in report and "passed the timeout" in report


def test_resume_redraws_what_has_changed(headlight):
    write_models(headlight, ["same", "edited", "halved"])
    for name in ("textured", "lacking"):
        headlight.write(f"in/{name}.obj", f"mtllib {name}.mtl\nusemtl m\n{SQUARE}")
        headlight.write(f"in/{name}.mtl", f"newmtl m\nmap_Kd {name}.png\n")
    headlight.write("in/textured.png", np.zeros((2, 2)))
    flags = ["in", *SMALL, "--mode", "orbit", "--frames", 2, "--resume"]
    for jobs, status in ((2, "ok"), (1, "skipped")):
        found = statuses(headlight, *flags, "--jobs", jobs, status=4)
        assert found.pop("lacking") == "incomplete" and set(found.values()) == {status}
    headlight.write("in/edited.obj", dome().obj())
    for name in ("textured", "lacking"):
        headlight.write(f"in/{name}.png", np.full((2, 2), 99))
    (headlight.folder / "renders/halved/0001.png").unlink()
    assert [name for name, status in statuses(headlight, *flags).items() if status == "skipped"] == ["same"]
    assert set(statuses(headlight, *flags, "--azimuth", 31).values()) == {"ok"}


@pytest.mark.parametrize("mishap", ["a worker is killed", "the batch is killed", "the disk is full"])
def test_a_mishap_leaves_whole_files_and_resume_finishes(headlight, mishap):
    write_models(headlight, "abcd")
    headlight.run("batch", "in", *SLOW, "-o", "undisturbed")
    expected = contents(headlight.folder / "undisturbed")
    if mishap == "the disk is full":
        largest = max(len(data) for name, data in expected.items() if name.endswith(".png")) - 1
        headlight.environment["MESA_SHADER_CACHE_DISABLE"] = "true"
        result = headlight.run(
            "batch",
            "in",
            *SLOW,
            status=3,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest, largest)),
        )
        assert "free some space" in result.stderr
    else:
        process = headlight.start("batch", "in", *SLOW)
        workers = workers_once_drawing(headlight, process)
        os.kill(workers[0] if mishap == "a worker is killed" else process.pid, signal.SIGKILL)
        assert process.wait() == (2 if mishap == "a worker is killed" else -signal.SIGKILL)
        deadline = time.monotonic() + 30
        while any(map(is_running, workers)):
            assert time.monotonic() < deadline
    left = contents(headlight.folder / "renders")
    assert left.items() < expected.items()
    redone = list(statuses(headlight, "in", *SLOW, "--resume").values()).count("ok")
    assert redone == 1 or mishap != "a worker is killed"
    assert contents(headlight.folder / "renders") == expected


def test_the_index_in_a_browser(headlight):
    write_models(headlight, AWKWARD)
    headlight.write("in/z.obj", "v <b>")
    headlight.run("batch", "in", *SMALL, "--index", "out/index.html", status=2)
    with opened(headlight.folder / "out/index.html") as page:
        names = page.value("[...document.querySelectorAll('.name')].map(e => e.textContent)")
        assert names[0] == "in/z.obj" and sorted(names[1:]) == sorted(f"in/{name}.obj" for name in AWKWARD)
        assert (
            page.value("Promise.all([...document.images].map(e => e.decode().then(() => e.naturalWidth)))")
            == [24] * 6
        )
