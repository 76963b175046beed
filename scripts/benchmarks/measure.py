"""Runs whole processes in turns, and tabulates their time and memory."""

import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PIL import Image


@dataclass
class Entrant:
    """A command that writes its pictures into the folder that it is run in."""

    name: str
    command: list[str]
    environment: dict[str, str] = field(default_factory=dict)
    status: int = 0
    # It prints the seconds of its stages, which count in place of the whole process's.
    times_itself: bool = False
    runs: list[list[float]] = field(default_factory=list)
    peak_mib: float = 0
    pictures: list[Path] = field(default_factory=list)
    failure: str = ""

    def run(self, folder: Path, is_cold: bool) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        cache = {"MESA_SHADER_CACHE_DIR": str(folder / "cache")} if is_cold else {}
        start = time.perf_counter()
        result = subprocess.run(
            ["/usr/bin/time", "-q", "-f", "%M", "-o", "peak.txt", *self.command],
            cwd=folder,
            env={**os.environ, **self.environment, **cache},
            capture_output=True,
            text=True,
        )
        elapsed = time.perf_counter() - start
        if result.returncode != self.status:
            self.failure = (result.stderr.strip().splitlines() or [f"exit status {result.returncode}"])[-1]
            return
        self.runs.append([float(word) for word in result.stdout.split()] if self.times_itself else [elapsed])
        self.peak_mib = max(self.peak_mib, int((folder / "peak.txt").read_text()) / 1024)
        self.pictures = sorted(folder.rglob("*.png"))

    @property
    def seconds(self) -> list[float]:
        return [sum(stages) for stages in self.runs]

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def race(entrants: list[Entrant], folder: Path, rounds: int, is_cold: bool) -> None:
    """A first round, which is not counted, fills the file cache, and the shader cache unless `is_cold`."""
    for round_number in range(rounds + 1):
        for index, entrant in enumerate(entrants):
            if round_number == 1:
                entrant.runs.clear()
            if not entrant.failure:
                entrant.run(folder / f"{index}-{entrant.name.split()[0].lower()}", is_cold)


def covered_share(path: Path) -> float:
    with Image.open(path) as picture:
        pixels = np.asarray(picture.convert("RGB"))
    return float((pixels != pixels[0, 0]).any(axis=2).mean())


COLUMNS = ["workload", "program", "median s", "spread s", "peak MiB", "PNG KiB", "covered", "time ratio"]
HEADER = f"| {' | '.join(COLUMNS)} |\n" + "|---" * len(COLUMNS) + "|"


def cells(entrant: Entrant, first: Entrant) -> list[str]:
    if entrant.failure:
        return [entrant.name, f"did not run: {entrant.failure}"]
    name, memory, size, covered = entrant.name, f"{entrant.peak_mib:.0f}", "", ""
    if entrant.times_itself:
        stages = (f"{statistics.median(stage):.3f}" for stage in zip(*entrant.runs, strict=True))
        name, memory = name.format(*stages), ""
    if entrant.pictures:
        size = str(sum(path.stat().st_size for path in entrant.pictures) // 1024)
        covered = f"{statistics.mean(map(covered_share, entrant.pictures)):.0%}"
    spread = f"{min(entrant.seconds):.2f}–{max(entrant.seconds):.2f}"
    ratio = "" if first.failure else f"{entrant.median / first.median:.2f}"
    return [name, f"{entrant.median:.3f}", spread, memory, size, covered, ratio]


def rows(workload: str, entrants: list[Entrant]) -> Iterator[str]:
    for entrant in entrants:
        row = [workload if entrant is entrants[0] else "", *cells(entrant, entrants[0])]
        yield "| " + " | ".join(row + [""] * (len(COLUMNS) - len(row))) + " |"


@contextmanager
def x_server() -> Iterator[str]:
    """An Xvfb on a free display, for the peers that need one. Yields the value for DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1280x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()
