from __future__ import annotations

import sys
import warnings
from typing import Any


class Error(Exception):
    """Any failure of Headlight's."""


class InputError(Error, ValueError):
    """A file, an array or a keyword is wrong. The command would end with status 2."""


class MachineError(Error, RuntimeError):
    """No driver works, a file cannot be written, or the program died. The command would end with status 3."""


class IncompleteError(Error):
    """The picture is blank, or lacks geometry or a map. The command would end with status 4.

    `picture` is what the call returns with `lenient=True`.
    """

    def __init__(self, message: str, picture: Any = None) -> None:
        super().__init__(message)
        self.picture = picture


class InputWarning(UserWarning):
    """A part of the input is unusable. With `strict=True` it is an InputError."""


def error_for(status: int, message: str) -> Error:
    return InputError(message) if status == 2 else MachineError(message)


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
