"""Turns arrays into the bytes of files that the program reads."""

from __future__ import annotations

import os
from collections.abc import Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._picture import Array, encode_png, is_image, pixels_of

MESH_KEYWORDS = ("vertices", "faces", "colors", "normals", "uvs")
PLY_TYPES = {"f4": "float", "f8": "double"}


@dataclass
class MeshFile:
    content: bytes
    texture: Any = None
    is_gltf: bool = False


def table(name: str, values: Any, widths: tuple[int, ...] | None, rows: int | None = None) -> Array:
    """Checks that it has numbers in rows of one of these widths."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is not a table of numbers ({error}); give rows of one length") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} holds {array.dtype}; give numbers, in rows of one length")
    fits = array.ndim == 2 and (array.shape[1] in widths if widths else 3 <= array.shape[1] <= 255)
    if not fits or rows not in (None, len(array)):
        width = " or ".join(map(str, widths or (3,)))
        raise InputError(
            f"{name} has the shape {array.shape}; give {'N' if rows is None else rows} x {width}"
        )
    return array


def unit_colors(name: str, array: Array) -> Array:
    """From 0 to 1. Whole numbers are given from 0 to 255."""
    most = 1 if array.dtype.kind == "f" else 255
    if array.size > 0 and not (array.min() >= -1e-3 and array.max() <= most + 1e-3):
        raise InputError(
            f"{name} runs from {array.min()} to {array.max()}; give floats from 0 to 1, or whole numbers from 0 to 255"
        )
    return np.asarray(np.clip(array / most, 0, 1), dtype="<f4")


def face_table(faces: Any, vertex_count: int) -> Array:
    array = table("faces", faces, None)
    if array.dtype.kind == "f":
        raise InputError("faces holds floats; give whole numbers, the indices of vertices")
    if array.min() < 0 or array.max() >= vertex_count:
        raise InputError(
            f"faces runs from {array.min()} to {array.max()}, and there are {vertex_count} vertices; count them from 0"
        )
    return array


def ply_element(name: str, columns: list[tuple[str, Array]]) -> tuple[str, bytes]:
    """The header's lines and the rows. Each column has its properties' names, or a whole declaration."""
    header = f"element {name} {len(columns[0][1])}\n"
    for names, values in columns:
        if names.startswith("property"):
            header += names + "\n"
        else:
            kind = PLY_TYPES[values.dtype.str[1:]]
            header += "".join(f"property {kind} {each}\n" for each in names.split()[: values.shape[1]])
    return header, np.hstack([np.ascontiguousarray(values).view(np.uint8) for _, values in columns]).tobytes()


def ply_file(
    vertices: Any = None,
    faces: Any = None,
    colors: Any = None,
    normals: Any = None,
    uvs: Any = None,
    colors_are_faces: bool = False,
) -> bytes:
    if vertices is None:
        raise InputError(
            "there is nothing to draw; give a path, a scene, a trimesh object, or vertices= and faces="
        )
    points = table("vertices", vertices, (3,))
    if len(points) == 0:
        raise InputError("vertices is empty; give at least one")
    per_vertex = [("x y z", points.astype("<f4" if points.dtype == np.float32 else "<f8"))]
    for name, values, names in (("normals", normals, "nx ny nz"), ("uvs", uvs, "s t")):
        if values is not None:
            per_vertex.append((names, table(name, values, (len(names.split()),), len(points)).astype("<f4")))

    per_face = []
    if faces is not None and not (isinstance(faces, Sized) and len(faces) == 0):
        corners = np.ascontiguousarray(face_table(faces, len(points)), dtype="<u4")
        counts = np.full((len(corners), 1), corners.shape[1], np.uint8)
        per_face = [("property list uchar uint vertex_indices", np.hstack([counts, corners.view(np.uint8)]))]
    if colors is not None:
        rows = len(table("colors", colors, (3, 4)))
        fits_faces = per_face and rows == len(faces) and (colors_are_faces or rows != len(points))
        columns = per_face if fits_faces else per_vertex
        values = table("colors", colors, (3, 4), len(columns[0][1]))
        # As floats, since the reader takes bytes that are all 0 or 1 for those.
        columns.append(("red green blue alpha", unit_colors("colors", values)))

    elements = [
        ply_element(name, each) for name, each in (("vertex", per_vertex), ("face", per_face)) if each
    ]
    header = (
        "ply\nformat binary_little_endian 1.0\n" + "".join(lines for lines, _ in elements) + "end_header\n"
    )
    return b"".join([header.encode(), *(data for _, data in elements)])


def texture_file(texture: Any) -> bytes | None:
    """None for a texture that is in a file already."""
    if texture is None or isinstance(texture, (str, bytes, os.PathLike)):
        return None
    pixels = pixels_of(texture)
    if pixels.dtype.kind in "iuf" and pixels.dtype != np.uint8:
        pixels = np.round(unit_colors("texture", pixels) * 255).astype(np.uint8)
    if not is_image(pixels) or pixels.ndim == 4:
        raise InputError(
            f"texture has the shape {pixels.shape}; give a path, or height x width x 3 or 4 numbers"
        )
    return encode_png(pixels)
