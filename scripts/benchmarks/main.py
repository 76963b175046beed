"""Times Headlight and its peers in turns. Their pictures are left in build/benchmark, to be looked at."""

import argparse
import os
import subprocess
from pathlib import Path

from measure import HEADER, race, rows, x_server
from workloads import FOLDER, HEADLIGHT, WORKLOADS


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next(
        (line.split(": ")[1] for line in lines if line.startswith("model name")), "unknown processor"
    )
    versions = output_of(
        "dpkg-query", "-W", "-f", "${Package} ${Version}, ", "libgl1-mesa-dri", "f3d", "python3-vtk9"
    )
    return (
        f"{len(os.sched_getaffinity(0))} cores of {processor}; {versions} {output_of(HEADLIGHT, '--version')}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("workloads", nargs="*", help=f"some of: {', '.join(WORKLOADS)} (all)")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each program (5)")
    arguments = parser.parse_args()
    if unknown := set(arguments.workloads) - set(WORKLOADS):
        parser.error(f"unknown workloads: {', '.join(unknown)}")

    print(describe_machine() + "\n\n" + HEADER, flush=True)
    with x_server() as display:
        for name in arguments.workloads or WORKLOADS:
            entrants = WORKLOADS[name]({"DISPLAY": display})
            race(entrants, FOLDER / name, arguments.rounds)
            print("\n".join(rows(name, entrants)), flush=True)


if __name__ == "__main__":
    main()
