"""What the asset generators have in common."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

Array = NDArray[np.float64]
Point = tuple[float, float, float]


def smoothstep(low: float, high: float, values: Array) -> Array:
    share = np.clip((values - low) / (high - low), 0, 1)
    return np.asarray(share * share * (3 - 2 * share))


def blend(under: Array, over: Sequence[float], share: Array) -> Array:
    return np.asarray(under + (np.array(over) - under) * share[..., None])


def lettering(text: str, side: int, height: float) -> Array:
    """The coverage of centred text in a square, `height` being the font's size as a share of the side."""
    picture = Image.new("L", (side, side))
    font = ImageFont.truetype("DejaVuSans-Bold.ttf", round(side * height))
    ImageDraw.Draw(picture).text((side / 2, side / 2), text, fill=255, font=font, anchor="mm")
    return np.asarray(picture, dtype=np.float64) / 255


def save_image(colors: Array, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.round(np.clip(colors, 0, 1) * 255).astype(np.uint8)).save(
        path, quality=88, optimize=True
    )


class ObjWriter:
    """Collects polygons, sharing equal vertices. Normals are left for the reader to compute."""

    def __init__(self) -> None:
        self.positions: dict[str, int] = {}
        self.uvs: dict[str, int] = {}
        self.statements: list[str] = []

    def use(self, material: str) -> None:
        self.statements.append(f"usemtl {material}")

    def polygon(self, points: Iterable[Point], uvs: Sequence[tuple[float, float]] | None = None) -> None:
        def index(table: dict[str, int], values: Iterable[float]) -> int:
            return table.setdefault(" ".join(f"{round(v, 4) + 0.0:g}" for v in values), len(table) + 1)

        corners = [
            f"{index(self.positions, point)}" + (f"/{index(self.uvs, uvs[i])}" if uvs else "")
            for i, point in enumerate(points)
        ]
        self.statements.append("f " + " ".join(corners))

    def save(self, path: Path, materials: str = "") -> None:
        lines = ["# Made by scripts/make-assets."]
        path.parent.mkdir(parents=True, exist_ok=True)
        if materials:
            path.with_suffix(".mtl").write_text(materials)
            lines.append(f"mtllib {path.stem}.mtl")
        lines += [f"v {text}" for text in self.positions] + [f"vt {text}" for text in self.uvs]
        path.write_text("\n".join(lines + self.statements) + "\n")
