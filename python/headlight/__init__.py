"""Pictures of 3D models as NumPy arrays, with no window, X server or GPU.

    picture = headlight.render("model.glb", size=512, azimuth=40)

Keywords are the flags of the `headlight` command. Each of these functions starts the program anew; a `Renderer`
keeps it running.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, overload

from ._comparison import Comparison
from ._errors import Error, IncompleteError, InputError, InputWarning, MachineError
from ._picture import Picture
from ._renderer import Compared, Passes, Renderer, Source

__version__ = "0.2.0"

__all__ = [
    "Comparison",
    "Error",
    "IncompleteError",
    "InputError",
    "InputWarning",
    "MachineError",
    "Passes",
    "Picture",
    "Renderer",
    "compare",
    "diff",
    "orbit",
    "render",
]


@overload
def render(source: Source | None = None, *, passes: None = None, **flags: Any) -> Picture: ...
@overload
def render(source: Source | None = None, *, passes: Sequence[str], **flags: Any) -> Passes: ...
def render(source: Source | None = None, *, passes: Sequence[str] | None = None, **flags: Any) -> Any:
    """Draws a still, as height x width x 4 bytes. See `Renderer.render`."""
    with Renderer() as renderer:
        return renderer.render(source, passes=passes, **flags)


@overload
def orbit(source: Source | None = None, *, passes: None = None, **flags: Any) -> Picture: ...
@overload
def orbit(source: Source | None = None, *, passes: Sequence[str], **flags: Any) -> Passes: ...
def orbit(source: Source | None = None, *, passes: Sequence[str] | None = None, **flags: Any) -> Any:
    """Draws a turntable, as frames x height x width x 4 bytes. See `Renderer.render`."""
    with Renderer() as renderer:
        return renderer.orbit(source, passes=passes, **flags)


def compare(actual: Compared, expected: Compared, **flags: Any) -> Comparison:
    """Holds two arrays, files or folders against each other. The result is true if they match."""
    with Renderer() as renderer:
        return renderer.compare(actual, expected, **flags)


def diff(*inputs: str | os.PathLike[str], **flags: Any) -> Comparison:
    """Holds two versions of a model, or of many, against each other. See `Renderer.diff`."""
    with Renderer() as renderer:
        return renderer.diff(*inputs, **flags)
