"""The wheel's `headlight` command. It stands outside the package so that it starts without NumPy."""

from __future__ import annotations

import os
import sys

BUNDLED_PROGRAM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "headlight/bundle/bin/headlight")


def program_environment() -> dict[str, str]:
    """The extras put the converters into this Python."""
    return {**os.environ, "HEADLIGHT_PYTHON": os.environ.get("HEADLIGHT_PYTHON") or sys.executable}


def main() -> None:
    os.execve(BUNDLED_PROGRAM, ["headlight", *sys.argv[1:]], program_environment())
