"""Several GPUs, broken ones and one that runs out of memory, through a stand-in EGL library."""

import subprocess
from collections import Counter

import pytest

from meshes import cube
from program import BUNDLE, ROOT, Program


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("egl")
    real = subprocess.check_output(["cc", "-print-file-name=libEGL.so.1"], text=True).strip()
    if BUNDLE:
        real = BUNDLE / "lib/headlight/libEGL.so.1"
    options = ["-shared", "-fPIC", "-Wl,-soname,libEGL.so.1", f'-DREAL_EGL="{real}"']
    subprocess.run(
        ["cc", *options, ROOT / "tests/support/stand_in_egl.c", "-o", folder / "libEGL.so.1"], check=True
    )
    return folder


@pytest.fixture
def machine(library, tmp_path):
    def with_gpus(gpus, **environment):
        headlight = Program(tmp_path, STAND_IN_GPUS=gpus, STAND_IN_LOG="egl.log", HEADLIGHT_DEVICE="auto")
        headlight.environment.pop("CUDA_VISIBLE_DEVICES", None)
        paths = [str(library), headlight.environment.get("LD_LIBRARY_PATH", "")]
        headlight.environment |= {"LD_LIBRARY_PATH": ":".join(filter(None, paths)), **environment}
        if BUNDLE:  # Its own libraries come before those on that path.
            headlight.environment["LD_PRELOAD"] = str(library / "libEGL.so.1")
            # It would pass over a GPU whose driver says that it is llvmpipe.
            headlight.environment["force_gl_renderer"] = "a GPU"
        return headlight

    return with_gpus


def workers_by_gpu(headlight, jobs, *flags):
    for i in range(jobs):
        headlight.write(f"in/{i}.obj", cube().obj())
    headlight.run("batch", "in", "--size", 8, "--jobs", jobs, *flags)
    last = dict(line.split() for line in (headlight.folder / "egl.log").read_text().splitlines())
    return Counter(map(int, last.values()))


@pytest.mark.parametrize(("gpus", "working"), [("0123xxxx", [0, 1, 2, 3]), ("x-x-x-x-", [1, 3, 5, 7])])
def test_workers_are_dealt_evenly_over_the_gpus_that_work(machine, gpus, working):
    assert workers_by_gpu(machine(gpus), 8) == dict.fromkeys(working, 2)


@pytest.mark.parametrize(
    ("gpus", "visible", "expected"),
    [
        ("3210x", "0,2", {3: 1, 1: 1}),
        ("x-x--", "1", {3: 2}),
        ("--01", "2,3", {2: 1, 3: 1}),  # The driver has renumbered them already.
        ("012", "GPU-a2a2a2a2-a2a2", {2: 2}),
        ("0123", "1,7,0", {1: 2}),
        ("012", "", {-1: 2}),
        ("012", "-1", {-1: 2}),
        ("012", "NoDevFiles", {-1: 2}),
    ],
)
def test_only_the_gpus_that_a_scheduler_gave_are_used(machine, gpus, visible, expected):
    assert workers_by_gpu(machine(gpus, CUDA_VISIBLE_DEVICES=visible), 2) == expected


def test_doctor_tells_of_a_hidden_gpu_and_its_number_still_picks_it(machine):
    headlight = machine("01", CUDA_VISIBLE_DEVICES="1")
    found = headlight.json("doctor")
    assert found["device"] == 1 and "CUDA_VISIBLE_DEVICES" in found["devices"][0]["problem"]
    assert headlight.json("doctor", "--device", 0)["device"] == 0


def test_running_out_of_the_drivers_memory_costs_one_input(machine):
    headlight = machine("", STAND_IN_WIDTH="77", HEADLIGHT_RASTERIZER="gl")
    for name, size in zip("abc", (77, 20, 30), strict=True):
        headlight.write(f"{name}.json", {"image": {"size": size}, "objects": [{"shape": "box"}]})
    result = headlight.json("batch", "a.json", "b.json", "c.json", "--jobs", 1, status=2)
    assert result["ok"] == 2 and [failure["input"] for failure in result["failures"]] == ["a.json"]
    headlight.write("suite.json", {"cases": [{"name": name, "input": f"{name}.json"} for name in "abc"]})
    cases = headlight.json("test", "suite.json", "--update", status=2)["cases"]
    assert [case["status"] for case in cases] == ["error", "updated", "updated"]


@pytest.mark.parametrize("driver", ["", "d3d12"])
def test_cpu_asks_mesa_for_llvmpipe_and_never_tries_direct3d(headlight, driver):
    headlight.environment |= {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": "loader", "GALLIUM_DRIVER": driver}
    assert headlight.json("doctor", "--device", "cpu")["renderer"].startswith("llvmpipe")
    assert not any("libd3d12" in path.read_text() for path in headlight.folder.glob("loader.*"))


def test_cpu_refuses_a_software_device_that_draws_on_the_gpu(headlight):
    headlight.write("m.obj", cube().obj())
    headlight.environment["force_gl_renderer"] = "D3D12 (a GPU)"
    assert "it is a GPU" in headlight.refuse("render", "m.obj", "--size", 8, "--device", "cpu", status=3)
