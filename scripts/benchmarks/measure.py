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


@dataclass
class Entrant:
    """A command that writes its pictures into the folder that it is run in."""

    name: str
    command: list[str]
    environment: dict[str, str] = field(default_factory=dict)
    status: int = 0
    seconds: list[float] = field(default_factory=list)
    peak_mib: float = 0
    picture_bytes: int = 0
    failure: str = ""

    def run(self, folder: Path) -> float:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        start = time.perf_counter()
        result = subprocess.run(
            ["/usr/bin/time", "-q", "-f", "%M", "-o", "peak.txt", *self.command],
            cwd=folder,
            env={**os.environ, **self.environment},
            capture_output=True,
            text=True,
        )
        elapsed = time.perf_counter() - start
        if result.returncode != self.status:
            self.failure = (result.stderr.strip().splitlines() or [f"exit status {result.returncode}"])[-1]
            return elapsed
        self.peak_mib = max(self.peak_mib, int((folder / "peak.txt").read_text()) / 1024)
        self.picture_bytes = sum(path.stat().st_size for path in folder.rglob("*.png"))
        return elapsed

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)


def race(entrants: list[Entrant], folder: Path, rounds: int) -> None:
    """The first round is not counted: it fills the file and shader caches."""
    for round_number in range(rounds + 1):
        for index, entrant in enumerate(entrants):
            if not entrant.failure:
                seconds = entrant.run(folder / f"{index}-{entrant.name.split()[0].lower()}")
                entrant.seconds += [seconds] if round_number > 0 else []


HEADER = (
    "| workload | program | median s | spread s | peak MiB | PNG KiB | time ÷ Headlight's |\n"
    + "|---" * 7
    + "|"
)


def rows(workload: str, entrants: list[Entrant]) -> Iterator[str]:
    for e in entrants:
        if e.failure:
            yield f"| {workload} | {e.name} | did not run: {e.failure} | | | | |"
        else:
            yield (
                f"| {workload} | {e.name} | {e.median:.2f} | {min(e.seconds):.2f}–{max(e.seconds):.2f} "
                f"| {e.peak_mib:.0f} | {e.picture_bytes // 1024} | {e.median / entrants[0].median:.2f} |"
            )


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
