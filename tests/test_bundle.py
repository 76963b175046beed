"""What holds for the archive's and the wheel's program. scripts/test-archive runs these."""

import os
import shutil
import subprocess

import pytest

from meshes import cube
from program import BUNDLE, ROOT, Program, pixels

pytestmark = pytest.mark.skipif(BUNDLE is None, reason="the program under test is not the archive's")


@pytest.fixture
def with_host_gpu(tmp_path):
    headlight = Program(
        tmp_path, HEADLIGHT_DEVICE="auto", __EGL_VENDOR_LIBRARY_DIRS=str(tmp_path / "vendors")
    )
    headlight.environment.pop("CUDA_VISIBLE_DEVICES", None)
    headlight.environment["force_gl_renderer"] = "a GPU"
    library = tmp_path / "libEGL_gpu.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", ROOT / "tests/support/stand_in_vendor.c", "-o", library], check=True
    )
    headlight.write(
        "vendors/10_gpu.json", {"file_format_version": "1.0.0", "ICD": {"library_path": str(library)}}
    )
    return headlight


def test_a_gpu_of_the_hosts_comes_first_and_cpu_is_the_bundled_driver(with_host_gpu):
    found = with_host_gpu.json("doctor")
    assert [device["bundled"] for device in found["devices"]] == [False, True]
    assert found["ok"] and found["device"] == 0 and not found["bundled"]
    assert found["devices"][0]["version"] != found["devices"][1]["version"]
    assert "with the system's driver" in with_host_gpu.run("doctor").stdout
    assert "device 1, with the bundled driver" in with_host_gpu.run("doctor", "--device", "cpu").stdout


@pytest.mark.parametrize("device", ["auto", "cpu"])
def test_the_hosts_driver_is_loaded_unless_cpu_is_asked_for(with_host_gpu, device):
    with_host_gpu.write("box.obj", cube().obj())
    with_host_gpu.environment |= {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": "loader"}
    with_host_gpu.run("render", "box.obj", "--size", 16, "--device", device)
    loaded = next(with_host_gpu.folder.glob("loader.*")).read_text()
    assert ("libEGL_gpu.so" in loaded) == (device == "auto")
    assert pixels(with_host_gpu.folder / "box.png")[..., :3].std() > 10


def test_a_virtual_gpu_that_the_host_draws_for_in_software_is_passed_over(with_host_gpu):
    del with_host_gpu.environment["force_gl_renderer"]
    found = with_host_gpu.json("doctor")
    assert found["bundled"] and "system's software driver" in found["devices"][0]["problem"]


def test_the_hosts_software_driver_is_never_used(headlight):
    mesa = headlight.write(
        "v.json", {"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_mesa.so.0"}}
    )
    headlight.environment["__EGL_VENDOR_LIBRARY_FILENAMES"] = str(mesa)
    devices = headlight.json("doctor")["devices"]
    assert [device["bundled"] for device in devices if device["software"]] == [True]


@pytest.mark.parametrize(
    "setting", ["__EGL_VENDOR_LIBRARY_FILENAMES=/none", "LIBGL_DRIVERS_PATH=/none", "GALLIUM_DRIVER=d3d12"]
)
def test_settings_for_the_hosts_mesa_do_not_hide_the_bundled_driver(headlight, setting):
    assert (
        "with the bundled driver"
        in headlight.run("doctor", "--device", "cpu", before=["env", setting]).stdout
    )


def test_libraries_on_the_users_path_do_not_replace_the_bundled_ones(headlight):
    for library in (BUNDLE / "lib/headlight").glob("*.so*"):
        for name in (library.name, library.name.replace("-headlight", "")):
            headlight.write(f"modules/{name}", "not a library")
    headlight.environment["LD_LIBRARY_PATH"] = str(headlight.folder / "modules")
    assert headlight.json("doctor", "--device", "cpu")["ok"]


def test_the_hosts_mesa_leaves_the_bundled_drivers_shader_cache_alone(headlight):
    headlight.environment["MESA_SHADER_CACHE_DIR"] = str(headlight.folder / "cache")
    headlight.run("doctor", "--device", "cpu")
    (index,) = headlight.folder.glob("cache/*/index")
    size = index.stat().st_size
    subprocess.run([ROOT / "build/headlight", "doctor"], env=headlight.environment, check=True)
    assert index.stat().st_size == size
    assert len(list(headlight.folder.glob("cache/*/index"))) == 2


@pytest.mark.parametrize("name", ["a b", "a:b", "$ORIGIN é"])
def test_it_runs_from_any_folder_and_through_a_link(tmp_path, name):
    shutil.copytree(BUNDLE / "lib", tmp_path / name / "lib")
    shutil.copytree(BUNDLE / "bin", tmp_path / name / "bin")
    os.symlink(tmp_path / name / "bin/headlight", tmp_path / "link")
    said = subprocess.run(
        [tmp_path / "link", "doctor", "--device=cpu"], capture_output=True, text=True, env={}
    )
    shutil.rmtree(tmp_path / name)
    assert said.returncode == 0 and "bundled driver" in said.stdout, said


def test_the_licences_go_with_it():
    folder = BUNDLE / "share/doc/headlight/licenses"
    for name in ("mesa-llvmpipe", "libllvm22", "assimp", "embree3", "libstdcxx", "draco", "libstb-dev"):
        assert f"| {name} |" in (folder / "README.md").read_text()
        assert sum(path.stat().st_size for path in (folder / name).rglob("*") if path.is_file()) > 500
