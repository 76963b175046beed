"""Makes the large models that the benchmark reads."""

import itertools
import json
from pathlib import Path

import numpy as np


def rippled_torus(path: Path, triangles: int, hub: int = 0) -> str:
    """Writes a closed mesh, as the ending says, unless it is there. `hub` more faces all share one vertex."""
    if path.exists():
        return str(path)
    side = round((triangles / 2) ** 0.5)
    u, v = (a.ravel() for a in np.meshgrid(*[np.arange(side) / side * 2 * np.pi] * 2, indexing="ij"))
    tube = 0.35 + 0.02 * np.sin(24 * u) * np.sin(16 * v)
    ring = 1 + tube * np.cos(v)
    points = np.stack([ring * np.cos(u), ring * np.sin(u), tube * np.sin(v)], axis=1)
    i, j = np.divmod(np.arange(side * side), side)
    a, b, c, d = ((i + di) % side * side + (j + dj) % side for di, dj in [(0, 0), (1, 0), (1, 1), (0, 1)])
    faces = np.stack([a, b, c, a, c, d], axis=1).reshape(-1, 3)
    if hub:
        k = np.arange(hub)
        rim = np.stack([0.6 * np.cos(k / hub * 2 * np.pi), 0.6 * np.sin(k / hub * 2 * np.pi), 0 * k], axis=1)
        faces = np.vstack([faces, np.stack([0 * k + hub, k, (k + 1) % hub], axis=1) + len(points)])
        points = np.vstack([points, rim, [[0, 0, 1]]])

    partial = path.with_suffix(".partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    with partial.open("wb") as file:
        if path.suffix == ".stl":
            facets = np.zeros(
                len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")]
            )
            facets["corners"] = points.astype("<f4")[faces]
            file.write(bytes(80) + len(faces).to_bytes(4, "little") + facets.tobytes())
        elif path.suffix == ".ply":
            rows = np.zeros(len(faces), [("count", "u1"), ("corners", "<i4", 3)])
            rows["count"], rows["corners"] = 3, faces
            header = (
                f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\nproperty float x\nproperty float y\n"
                f"property float z\nelement face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
            )
            file.write(header.encode() + points.astype("<f4").tobytes() + rows.tobytes())
        else:
            file.write(("v %.6f %.6f %.6f\n" * len(points) % tuple(points.ravel().tolist())).encode())
            file.write(("f %d %d %d\n" * len(faces) % tuple((faces + 1).ravel().tolist())).encode())
    return str(partial.rename(path))


def box_places(count: int) -> list[list[float]]:
    side = int(np.ceil(count**0.5))
    return [[1.5 * (i % side), i * 7 % 5 / 2, 1.5 * (i // side)] for i in range(count)]


def box_scene(path: Path, count: int) -> str:
    """A scene file with an object for each box."""
    path.write_text(json.dumps({"objects": [{"shape": "box", "position": at} for at in box_places(count)]}))
    return str(path)


def box_model(path: Path, count: int, is_merged: bool) -> str:
    """A glTF file with a node for each box, or with all their triangles in one mesh."""
    corners = np.array(list(itertools.product([-0.5, 0.5], repeat=3)))
    quads = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
    places = box_places(count)
    copies = np.array(places if is_merged else [[0, 0, 0]])
    points = (corners[quads].reshape(-1, 3) + copies[:, None]).reshape(-1, 3).astype("<f4")
    normals = np.tile(np.repeat(corners[quads].mean(axis=1) * 2, 4, axis=0), (len(copies), 1)).astype("<f4")
    indices = (np.arange(0, len(points), 4)[:, None] + [0, 1, 2, 0, 2, 3]).astype("<u4")
    data = points.tobytes() + normals.tobytes() + indices.tobytes()
    path.with_suffix(".bin").write_bytes(data)
    vectors = {"bufferView": 0, "componentType": 5126, "count": len(points), "type": "VEC3"}
    nodes = [{"mesh": 0}] if is_merged else [{"mesh": 0, "translation": at} for at in places]
    document = {
        "asset": {"version": "2.0"},
        "buffers": [{"uri": path.with_suffix(".bin").name, "byteLength": len(data)}],
        "bufferViews": [
            {"buffer": 0, "byteLength": 2 * points.nbytes, "byteStride": 12},
            {"buffer": 0, "byteOffset": 2 * points.nbytes, "byteLength": indices.nbytes},
        ],
        "accessors": [
            vectors | {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()},
            vectors | {"byteOffset": points.nbytes},
            {"bufferView": 1, "componentType": 5125, "count": indices.size, "type": "SCALAR"},
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2}]}],
        "nodes": nodes,
        "scenes": [{"nodes": list(range(len(nodes)))}],
    }
    path.write_text(json.dumps(document))
    return str(path)
