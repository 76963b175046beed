from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError
from ._picture import encode_png, is_image, pixels_of


@dataclass(frozen=True)
class Comparison:
    """The verdict on two pictures or models. It is true if they match."""

    match: bool
    message: str
    different_pixels: int | None
    """None for folders, and for pictures that differ in size."""
    max_difference: float | None
    details: dict[str, Any] = field(repr=False)
    """All that the command prints with `--json`."""

    @property
    def distance(self) -> float | None:
        """For `diff` of two models, the largest distance between their surfaces."""
        return float(self.details["distance"]["max"]) if "distance" in self.details else None

    def __bool__(self) -> bool:
        return self.match


def comparison_of(answer: dict[str, Any]) -> Comparison:
    failures = (f"{case['name']}: {case['message']}" for case in answer.get("cases", []) if not case["match"])
    message = answer.get("message") or "\n".join(failures)
    return Comparison(
        answer["match"], message, answer.get("different_pixels"), answer.get("max_difference"), answer
    )


def as_file(compared: Any, stem: Path) -> str:
    """The path of a file, which for an array is written at `stem`: bytes as a picture, other numbers as they are."""
    if isinstance(compared, (str, bytes, os.PathLike)):
        return os.fsdecode(compared)
    array = pixels_of(compared)
    path = stem.with_name(stem.name + (".png" if is_image(array) else ".npy"))
    if is_image(array):
        path.write_bytes(encode_png(array))
    elif array.dtype.kind in "biuf":
        np.save(path, array)
    else:
        raise InputError(
            f"this {type(compared).__name__} cannot be compared; give a path, or one array of numbers"
        )
    return str(path)
