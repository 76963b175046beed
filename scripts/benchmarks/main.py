"""Times Headlight and its peers in turns. Their pictures are left in build/benchmark, to be looked at."""

import argparse
import os
import subprocess
from pathlib import Path

from measure import HEADER, race, rows, x_server
from workloads import FOLDER, HEADLIGHT, PYPI_PYTHON, WORKLOADS


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next(
        (line.split(": ")[1] for line in lines if line.startswith("model name")), "unknown processor"
    )
    debian = output_of("dpkg-query", "-W", "libgl1-mesa-dri", "f3d", "python3-vtk9").replace("\t", " ")
    installed = output_of(PYPI_PYTHON, "-m", "pip", "freeze").replace("==", " ").splitlines()
    pypi = [line for line in installed if line.split()[0] in ("f3d", "vtk", "pyrender", "trimesh")]
    return (
        f"{output_of(HEADLIGHT, '--version')} on {len(os.sched_getaffinity(0))} cores of {processor}\n"
        f"Debian: {', '.join(debian.splitlines())}\nPyPI: {', '.join(pypi)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("workloads", nargs="*", help=f"some of: {', '.join(WORKLOADS)} (all)")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each program (5)")
    parser.add_argument("--cold", action="store_true", help="start each run with an empty shader cache")
    parser.add_argument("--without", action="append", default=[], metavar="NAME", help="leave a peer out")
    arguments = parser.parse_args()
    if unknown := set(arguments.workloads) - set(WORKLOADS):
        parser.error(f"unknown workloads: {', '.join(unknown)}")

    print(describe_machine() + "\n\n" + HEADER, flush=True)
    with x_server() as display:
        for name in arguments.workloads or WORKLOADS:
            entrants = WORKLOADS[name]({"DISPLAY": display})
            entrants = [e for e in entrants if not e.name.startswith(tuple(arguments.without))]
            race(entrants, FOLDER / name, arguments.rounds, arguments.cold)
            print("\n".join(rows(name, entrants)), flush=True)


if __name__ == "__main__":
    main()
