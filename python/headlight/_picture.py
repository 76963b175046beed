from __future__ import annotations

import os
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError

Array = np.ndarray[Any, np.dtype[Any]]


def is_image(pixels: Array) -> bool:
    """Whether it is one picture of bytes, or a stack of them."""
    has_channels = pixels.ndim in (3, 4) and 1 <= pixels.shape[-1] <= 4
    return pixels.dtype == np.uint8 and pixels.size > 0 and (pixels.ndim == 2 or has_channels)


def pixels_of(image: Any) -> Array:
    """An array as it is, or the colours of one of Pillow's images, whose own array may index a palette."""
    is_coded = getattr(image, "mode", None) in ("1", "P", "PA", "CMYK", "YCbCr", "HSV")
    return np.asarray(image.convert("RGBA") if is_coded else image)


def encode_png(pixels: Array, fps: float = 30) -> bytes:
    """A stack of pictures gives an animated PNG. This spares the wheel a dependency on Pillow."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    def compressed(frame: Array) -> bytes:
        return zlib.compress(np.pad(frame.reshape(height, -1), ((0, 0), (1, 0))).tobytes(), 3)

    frames = np.asarray(pixels) if pixels.ndim == 4 else np.atleast_3d(np.asarray(pixels))[None]
    count, height, width, channels = frames.shape
    color_type = (0, 4, 2, 6)[channels - 1]
    chunks = [chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, color_type, 0, 0, 0))]
    if count > 1:
        chunks.append(chunk(b"acTL", struct.pack(">II", count, 0)))
    delay = min(max(round(1000 / fps), 1), 65535)
    for index, frame in enumerate(frames):
        if count > 1:
            control = (max(2 * index - 1, 0), width, height, 0, 0, delay, 1000, 0, 0)
            chunks.append(chunk(b"fcTL", struct.pack(">IIIIIHHBB", *control)))
        if index == 0:
            chunks.append(chunk(b"IDAT", compressed(frame)))
        else:
            chunks.append(chunk(b"fdAT", struct.pack(">I", 2 * index) + compressed(frame)))
    return b"".join([b"\x89PNG\r\n\x1a\n", *chunks, chunk(b"IEND", b"")])


class Picture(Array):
    """An array of bytes that shows itself in Jupyter. The frames of a turntable play."""

    fps: float = 30
    """The speed at which frames play."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a PNG, which is animated if there are several frames."""
        if Path(path).suffix.lower() not in (".png", ".apng") or not is_image(self):
            raise InputError(
                f"{path}: save() writes a picture as a .png; for other kinds, render with output="
            )
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(encode_png(self, self.fps))

    def _repr_png_(self) -> bytes | None:
        return encode_png(self, self.fps) if is_image(self) else None

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False, /) -> Any:
        """Arithmetic gives plain arrays and numbers."""
        return array[()] if array.ndim == 0 else array.view(np.ndarray)
