"""The meshes and textures of the four lighting lessons in scenes/."""

import math
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from shared import Array, ObjWriter, Point, blend, lettering, save_image, smoothstep

ROCKET_MATERIALS = "".join(
    f"newmtl {name}\nKd {color}\nKs 0.8 0.8 0.8\nNs {shininess}\n"
    for name, color, shininess in [
        ("hull", "0.92 0.9 0.85", 24),
        ("paint", "0.95 0.2 0.12", 40),
        ("steel", "0.45 0.47 0.52", 60),
        ("glass", "0.2 0.55 1", 90),
    ]
)


def lathe(profile: list[tuple[float, float]], segments: int) -> Iterator[list[Point]]:
    """Quads of (radius, height) pairs turned about Y."""

    def point(radius: float, height: float, step: int) -> Point:
        angle = 2 * math.pi * step / segments
        return (radius * math.sin(angle), height, radius * math.cos(angle))

    for lower, upper in zip(profile, profile[1:], strict=False):
        for i in range(segments):
            yield [point(*lower, i), point(*lower, i + 1), point(*upper, i + 1), point(*upper, i)]


def rocket(path: Path) -> None:
    def hull(low: float, high: float, steps: int) -> list[tuple[float, float]]:
        return [(0.62 * (1 - ((y + 0.1) / 1.4) ** 2) ** 0.8, y) for y in np.linspace(low, high, steps)]

    porthole = [(0.28, 0.5), (0.28, 0.62), (0.26, 0.65), (0.22, 0.65), (0.2, 0.63)]
    pane = [(0.2, 0.63), (0.14, 0.675), (0.07, 0.7), (0.0, 0.705)]
    obj = ObjWriter()
    for material, quads in [
        ("hull", lathe(hull(-0.9, 0.7, 13), 32)),
        ("steel", lathe([(0, -1.12), (0.36, -1.12), (0.26, -0.95), *hull(-0.9, 0, 1)], 32)),
        ("steel", ([(x, 0.1 - z, y) for x, y, z in quad] for quad in lathe(porthole, 24))),
        ("glass", ([(x, 0.1 - z, y) for x, y, z in quad] for quad in lathe(pane, 24))),
        ("paint", lathe(hull(0.7, 1.2999, 8), 32)),
    ]:
        obj.use(material)
        for quad in quads:
            obj.polygon(quad)
    fin = [(0.55, -0.2), (0.4, -0.85), (0.72, -0.95), (0.9, -1.3), (0.98, -1.3), (0.95, -0.7)]
    for angle in (math.radians(a) for a in (60, 180, 300)):
        s, c = math.sin(angle), math.cos(angle)
        left, right = ([(r * s + side * c, y, r * c - side * s) for r, y in fin] for side in (-0.04, 0.04))
        obj.polygon(left)
        obj.polygon(right[::-1])
        for i in range(len(fin)):
            obj.polygon([left[i], left[i - 1], right[i - 1], right[i]])
    obj.save(path, ROCKET_MATERIALS)


def vase(path: Path) -> None:
    rings, segments = 48, 72
    height, angle = np.meshgrid(
        np.linspace(0, 1, rings), np.arange(segments) / segments * 2 * math.pi, indexing="ij"
    )
    radius = (0.5 + 0.3 * np.sin(height * 6.2 - 0.5)) * (1 + 0.07 * np.sin(8 * angle + 7 * height))
    radius[0], height[0] = 0, height[1]
    coords = np.stack([radius * np.sin(angle), height * 2 - 1, radius * np.cos(angle)], axis=-1)
    indices = []
    for ring in range(rings - 1):
        for i in range(segments):
            a, b = ring * segments + i, ring * segments + (i + 1) % segments
            indices += [a, b, b + segments, a, b + segments, a + segments]

    def listed(values: Iterable[float]) -> str:
        return ",".join(f"{round(v, 3) + 0:g}" for v in values)

    path.write_text(
        "<!-- Made by scripts/make-assets. -->\n<mesh>\n<buffers>\n<buffer>\n"
        "<material><color>0.72,0.7,0.66,1</color><shininess>90</shininess></material>\n"
        f"<indices>{listed(indices)}</indices>\n<coords>{listed(coords.ravel())}</coords>\n</buffer>\n</buffers>\n</mesh>\n"
    )


def blob(path: Path) -> None:
    """A subdivided octahedron with bulges, coarse enough for highlights to fall between its vertices."""
    cells = 5
    indices: dict[tuple[int, int, int], int] = {}
    faces = []
    for sx, sy, sz in [(x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)]:
        for i in range(cells):
            for j in range(cells - i):
                upright, hanging = [(i, j), (i + 1, j), (i, j + 1)], [(i + 1, j), (i + 1, j + 1), (i, j + 1)]
                for triangle in [upright] + [hanging] * (i + j < cells - 1):
                    corners = [
                        indices.setdefault((a * sx, b * sy, (cells - a - b) * sz), len(indices))
                        for a, b in triangle
                    ]
                    faces.append(corners[:: sx * sy * sz])
    points = np.sin(np.array(list(indices)) / cells * math.pi / 2)
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    x, y, z = points.T
    points *= (1 + 0.16 * np.sin(3 * x + 0.5) * np.cos(3 * y) + 0.1 * np.sin(3 * z + 2 * y))[:, None]
    lines = ["OFF", "# Made by scripts/make-assets.", f"{len(points)} {len(faces)} 0"]
    lines += [" ".join(f"{v:.4f}" for v in point) for point in points] + [
        f"3 {a} {b} {c}" for a, b, c in faces
    ]
    path.write_text("\n".join(lines) + "\n")


def cube(path: Path) -> None:
    obj = ObjWriter()
    x, y, z = np.eye(3)
    for face, (right, up) in enumerate([(x, y), (-z, y), (-x, y), (z, y), (x, -z), (x, z)]):
        corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
        points = [np.cross(right, up) + right * (2 * u - 1) + up * (2 * v - 1) for u, v in corners]
        obj.polygon(
            [(p[0], p[1], p[2]) for p in points],
            [((face % 3 + u) / 3, (1 - face // 3 + v) / 2) for u, v in corners],
        )
    obj.save(path)


def distance_to_border(side: int) -> Array:
    steps = np.minimum(np.arange(side) + 0.5, side - np.arange(side) - 0.5) / side
    return np.asarray(np.minimum.outer(steps, steps))


def atlas() -> Array:
    colors = [
        (0.6, 0.24, 0.2),
        (0.6, 0.46, 0.16),
        (0.22, 0.48, 0.3),
        (0.2, 0.36, 0.6),
        (0.5, 0.28, 0.55),
        (0.4, 0.4, 0.42),
    ]
    faces = []
    for number, color in enumerate(colors, 1):
        face = blend(np.zeros((192, 192, 3)) + 0.12, color, smoothstep(0.04, 0.05, distance_to_border(192)))
        faces.append(blend(face, (0.85, 0.85, 0.8), lettering(str(number), 192, 0.7)))
    return np.vstack([np.hstack(faces[:3]), np.hstack(faces[3:])])


def main() -> None:
    folder = Path(sys.argv[1])
    rocket(folder / "rocket.obj")
    vase(folder / "vase.msh.xml")
    blob(folder / "blob.off")
    cube(folder / "cube.obj")
    save_image(atlas(), folder / "atlas.png")
    tile = blend(
        np.zeros((128, 128, 3)) + 0.36, (0.52, 0.52, 0.52), smoothstep(0.005, 0.02, distance_to_border(128))
    )
    save_image(np.tile(tile, (2, 2, 1)), folder / "tiles.png")


if __name__ == "__main__":
    main()
