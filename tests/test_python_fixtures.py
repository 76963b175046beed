"""The fixtures that the wheel adds to pytest."""

import re
import subprocess
import sys

import pytest

from program import pixels

pytestmark = pytest.mark.usefixtures("python_folder")


def test_the_golden_fixture(headlight):
    def pytest_says(*options, color="red"):
        headlight.write(
            "test_box.py",
            f"""
import pytest
@pytest.mark.parametrize("name", ["a/b", "a:b"])
def test_box(golden, headlight_renderer, name):
    passes = headlight_renderer.render("box.obj", size=16, color="{color}", passes=["color", "depth"])
    golden(passes["color"])
    golden(passes["depth"], "depth", tolerance=0.01)
""",
        )
        command = [
            sys.executable,
            "-m",
            "pytest",
            "-p",
            "headlight_pytest",
            "-p",
            "no:cacheprovider",
            *options,
        ]
        return subprocess.run([*command, "--basetemp=scratch"], capture_output=True, text=True).stdout

    said = pytest_says()
    assert "2 failed" in said and "is missing" in said and "goldens" not in headlight.names()
    assert "2 passed" in pytest_says("--headlight-update")
    assert [name.split(".")[-1] for name in headlight.names("goldens/test_box")] == [
        "png",
        "png",
        "npy",
        "npy",
    ]
    assert "2 passed" in pytest_says()
    said = pytest_says(color="blue")
    assert "2 failed" in said and pixels(re.search(r"differences: (\S+)", said)[1]).shape == (16, 16, 4)
    assert "2 passed" in pytest_says("--headlight-update", color="blue") and "2 failed" in pytest_says()
