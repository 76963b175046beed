import os
import signal
import sys

import pytest

from headlight import Renderer
from meshes import cube
from program import BUNDLE, EXECUTABLE, ROOT, SHARED, Program

# A shell starts a background job with Ctrl-C ignored, and the programs under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def headlight(tmp_path):
    """The real executable, run in an empty folder."""
    return Program(tmp_path)


@pytest.fixture(params=["llvmpipe-cpu", "llvmpipe-gl", "softpipe-gl"])
def on_each_driver(request, tmp_path):
    """Each software driver, with each rasteriser that it can take."""
    driver, rasterizer = request.param.split("-")
    if driver == "softpipe" and ("HEADLIGHT_TEST_MESA" in os.environ or BUNDLE):
        pytest.skip("this Mesa has no usable softpipe")
    return Program(tmp_path, GALLIUM_DRIVER=driver, HEADLIGHT_DEVICE="cpu", HEADLIGHT_RASTERIZER=rasterizer)


@pytest.fixture
def python_folder(headlight, monkeypatch):
    """The Python module runs the executable under test, in a folder with box.obj."""
    monkeypatch.setenv("HEADLIGHT_EXECUTABLE", EXECUTABLE)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.chdir(headlight.folder)
    headlight.write("box.obj", cube().obj())


@pytest.fixture
def renderer(python_folder):
    with Renderer() as running:
        yield running


def from_pypi(name):
    sys.path.extend(map(str, ROOT.glob("build/test-tools/lib/*/site-packages")))
    return pytest.importorskip(name, reason=f"scripts/test installs {name}")


@pytest.fixture(scope="session")
def pycolmap():
    return from_pypi("pycolmap")


@pytest.fixture(scope="session")
def trimesh():
    return from_pypi("trimesh")


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the public test files in ../shared are not there")
    return SHARED
