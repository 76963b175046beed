"""Runs the executable and reads what it wrote."""

import csv
import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
SCENES = ROOT / "scenes"
EXECUTABLE = os.environ.get("HEADLIGHT_EXECUTABLE", str(ROOT / "build/headlight"))
# The folder of the unpacked archive, if the executable is that one's.
BUNDLE = Path(EXECUTABLE).parents[1] if (Path(EXECUTABLE).parent / "../lib/headlight").is_dir() else None
needs_softpipe = pytest.mark.skipif(BUNDLE is not None, reason="the bundled Mesa has no softpipe")


def shared_table(name):
    """The rows of a .tsv among the public test files, or none without them."""
    table = SHARED / name
    return list(csv.DictReader(table.read_text().splitlines(), delimiter="\t")) if table.exists() else []


def limited(limit):
    """The words that run a command under a prlimit. The sanitizers take far more time and address space."""
    return [] if Path(EXECUTABLE).parent.name == "sanitized" else ["prlimit", limit]


def pixels(path):
    """Height x width x RGBA, as ints that can be subtracted."""
    with Image.open(path) as picture:
        return np.asarray(picture.convert("RGBA")).astype(int)


def filled(picture):
    """The left, right, top and bottom of what is not transparent, as shares of the picture."""
    rows, columns = np.nonzero(picture[..., 3])
    height, width = picture.shape[:2]
    return columns.min() / width, (columns.max() + 1) / width, rows.min() / height, (rows.max() + 1) / height


def assert_close(actual, expected, levels=2):
    errors = np.abs(np.asarray(actual, dtype=float) - expected)
    assert errors.max() <= levels, (
        f"{(errors > levels).sum()} of {errors.size} values are off, by up to {errors.max()}"
    )


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def children_once(process, holds):
    """Waits for a condition while the process runs, and gives the ids of its children then."""
    while not holds():
        assert process.poll() is None, f"it ended first, with status {process.returncode}"
        time.sleep(0.005)
    listing = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    return [int(word) for word in listing.read_text().split()]


class Program:
    def __init__(self, folder, **environment):
        self.folder = folder
        # Where these tests themselves run under GitHub Actions, the program would annotate each failure.
        self.environment = {**os.environ, "GITHUB_ACTIONS": "", **environment}

    def write(self, name, content):
        """Text, bytes, an array of pixels, or anything else as JSON."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, np.ndarray):
            Image.fromarray(content.astype(np.uint8)).save(path)
        elif isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def start(self, *arguments, **options):
        command = [EXECUTABLE, *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.folder, env=self.environment, **options)

    def run(self, *arguments, status=0, before=(), **options):
        options = {"text": True, "errors": "replace", **options} if options.get("text", True) else options
        command = [*before, EXECUTABLE, *map(str, arguments)]
        result = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, timeout=600, **options
        )
        assert status is None or result.returncode == status, (result.stderr, result.stdout[:2000])
        return result

    def shell(self, script, check=True):
        """Runs shell text that finds the program on its PATH, and that can make git commits."""
        names = {
            f"GIT_{who}_{what}": "a@localhost"
            for who in ("AUTHOR", "COMMITTER")
            for what in ("NAME", "EMAIL")
        }
        environment = {
            **self.environment,
            **names,
            "PATH": f"{Path(EXECUTABLE).parent}:/usr/bin:/bin",
            "HOME": "/nowhere",
        }
        return subprocess.run(
            ["sh", "-ec", script],
            cwd=self.folder,
            env=environment,
            check=check,
            capture_output=True,
            text=True,
        )

    def json(self, *arguments, status=0):
        return json.loads(self.run(*arguments, "--json", status=status).stdout)

    def refuse(self, *arguments, status=2):
        """The message of a run that must fail."""
        return self.run(*arguments, status=status).stderr

    def render(self, source, *flags):
        """The picture of a file, or of a scene given as a dict."""
        if isinstance(source, dict):
            source = self.write("scene.json", source)
        self.run("render", source, "-o", "picture.png", *flags)
        return pixels(self.folder / "picture.png")

    def bounds(self, source, *flags):
        """The least and the greatest corner of an input that has no fault."""
        box = self.json("info", source, "--strict", *flags)["bounds"]
        return np.array([box["min"], box["max"]])

    def peak_memory(self, *arguments):
        """In MiB."""
        self.run(*arguments, before=["/usr/bin/time", "-f", "%M", "-o", "memory.txt"])
        return int((self.folder / "memory.txt").read_text()) / 1024

    def names(self, folder="."):
        return sorted(path.name for path in (self.folder / folder).iterdir())
