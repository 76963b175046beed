"""Makes the Gaussian splats that the benchmark reads, as the trainers write them."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


def write_splats(path: Path, centres: Values, groups: dict[str, Values], opacities: Values) -> str:
    names = ["x", "y", "z", "opacity", *(f"{k}_{i}" for k, v in groups.items() for i in range(v.shape[1]))]
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(centres)}\n"
    header += "".join(f"property float {name}\n" for name in names) + "end_header\n"
    rows = np.column_stack([centres, np.log(opacities / (1 - opacities)), *groups.values()]).astype("<f4")
    partial = path.with_suffix(".partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    partial.write_bytes(header.encode() + rows.tobytes())
    return str(partial.rename(path))


def splat_torus(path: Path, count: int) -> str:
    """A thick, furry ring with harmonics of degree 3. The splats come in no order."""
    if path.exists():
        return str(path)
    random = np.random.default_rng(1)
    u, v = random.uniform(0, 2 * np.pi, (2, count))
    tube = 0.45 + random.normal(0, 0.02, count)
    ring = 1 + tube * np.cos(v)
    groups = {
        "f_dc": np.stack([np.sin(3 * u), np.sin(5 * v), np.cos(7 * u)], axis=1)
        + random.normal(0, 0.3, (count, 3)),
        "f_rest": random.normal(0, 0.05, (count, 45)),
        "scale": random.normal(np.log(0.004), 0.6, (count, 3)),
        "rot": random.normal(size=(count, 4)),
    }
    groups["rot"] /= np.linalg.norm(groups["rot"], axis=1, keepdims=True)
    centres = np.stack([ring * np.cos(u), ring * np.sin(u), tube * np.sin(v)], axis=1)
    return write_splats(path, centres, groups, random.uniform(0.02, 0.98, count))


def uncompressed(source: Path, path: Path) -> str:
    """F3D does not read SuperSplat's compressed form. This takes one that has no harmonics."""
    if path.exists() or not source.exists():
        return str(path)
    header, body = source.read_bytes().split(b"end_header\n", 1)
    chunk_count = int(header.split(b"element chunk ")[1].split()[0])
    words = np.frombuffer(body, "<u4", offset=chunk_count * 72).reshape(-1, 4)
    bounds = np.frombuffer(body, "<f4", chunk_count * 18).reshape(-1, 3, 2, 3)[np.arange(len(words)) // 256]

    def shares(column: int, *bits: int) -> Values:
        shifts = np.cumsum([0, *bits[:0:-1]])[::-1]
        return np.stack(
            [(words[:, column] >> s) % 2**b / (2**b - 1) for s, b in zip(shifts, bits, strict=True)], 1
        )

    def within(group: int, values: Values) -> Values:
        return np.asarray(bounds[:, group, 0] * (1 - values) + bounds[:, group, 1] * values)

    color, others = shares(3, 8, 8, 8, 8), (shares(1, 10, 10, 10) - 0.5) * 2**0.5
    is_largest = np.arange(4) == words[:, 1:2] >> 30
    turns = np.zeros((len(words), 4))
    turns[~is_largest], turns[is_largest] = others.ravel(), np.sqrt(1 - (others**2).sum(axis=1))
    groups = {
        "f_dc": (within(2, color[:, :3]) - 0.5) / 0.28209479,
        "scale": within(1, shares(2, 11, 10, 11)),
        "rot": turns,
    }
    return write_splats(path, within(0, shares(0, 11, 10, 11)), groups, color[:, 3].clip(1e-6, 1 - 1e-6))
