"""The table and the textures of scenes/billiards.yaml and scenes/pool-table.yaml.

The first shows three parts texture to one part lighting, so its textures carry the soft shade that a lamp
overhead would give: darker undersides on the balls, and dark patches on the cloth below them. Those of the
second, in pool-table/, are plain.
"""

import math
import sys
from pathlib import Path

import numpy as np

from shared import Array, ObjWriter, Point, blend, lettering, save_image, smoothstep

RADIUS = 0.03075
HALF_WIDTH, HALF_LENGTH = 0.42, 0.72  # To the cushions' noses.
CUSHION, RAIL, RAIL_HEIGHT, POCKET = 0.04, 0.075, 0.046, 0.054
BED = (1.0, 1.6)
APEX = -0.12
IVORY = (1.0, 1.0, 0.93)
HUES = [
    (1, 0.8, 0),
    (0, 0.17, 0.95),
    (1, 0, 0),
    (0.33, 0, 0.62),
    (1, 0.4, 0),
    (0, 0.55, 0.16),
    (0.5, 0, 0.02),
]

Outline = list[tuple[float, float]]


def ball_centres() -> Outline:
    rack = [((i - row / 2) * 0.0616, APEX - row * 0.0534) for row in range(5) for i in range(row + 1)]
    return [*rack, (0, 0.5)]


def ball_texture(number: int, underside: float, samples: int) -> Array:
    """Latitude and longitude. The number faces +Z and a little upwards. A texel has `samples` along each side."""
    height = 256 * samples
    longitude, latitude = np.meshgrid(
        (np.arange(2 * height) + 0.5) / height * math.pi - math.pi,
        math.pi / 2 - (np.arange(height) + 0.5) / height * math.pi,
    )
    x, y, z = np.cos(latitude) * np.sin(longitude), np.sin(latitude), np.cos(latitude) * np.cos(longitude)
    tilt, roll = math.radians(36), math.radians((number * 47) % 60 - 30)
    front, above = z * math.cos(tilt) + y * math.sin(tilt), y * math.cos(tilt) - z * math.sin(tilt)
    right, up = x * math.cos(roll) + above * math.sin(roll), above * math.cos(roll) - x * math.sin(roll)

    colors: Array = np.zeros((height, 2 * height, 3)) + IVORY
    if number > 0:
        painted = smoothstep(0.6, 0.585, np.abs(up)) if number > 8 else np.ones_like(up)
        colors = blend(colors, (0, 0, 0) if number == 8 else HUES[number % 8 - 1], painted)
        colors = blend(colors, IVORY, smoothstep(0.45, 0.435, np.hypot(right, up)))
        digits = lettering(str(number), 256, 0.3 if number < 10 else 0.24)
        rows, columns = ((np.clip(v * 128 + 128, 0, 255)).astype(int) for v in (-up, right * np.sign(front)))
        colors = blend(colors, (0, 0, 0), digits[rows, columns])
    colors = colors * (underside + (1 - underside) * smoothstep(-0.75, 0.7, y))[..., None]
    return np.asarray(colors.reshape(256, samples, 512, samples, 3).mean(axis=(1, 3)))


def cloth_texture() -> Array:
    x, z = np.meshgrid(np.linspace(-0.5, 0.5, 800) * BED[0], np.linspace(-0.5, 0.5, 1280) * BED[1])
    light = 0.5 + 0.5 * np.exp(-((x / 0.55) ** 2) - ((z + 0.02) / 0.8) ** 2)
    to_cushion = np.minimum(HALF_WIDTH - np.abs(x), HALF_LENGTH - np.abs(z))
    light *= 0.45 + 0.55 * smoothstep(-0.02, 0.03, to_cushion)
    for ball_x, ball_z in ball_centres():
        # The share of an even sky that a sphere hides from a point on the ground.
        light *= 1 - 0.95 * (1 + ((x - ball_x) ** 2 + (z - ball_z) ** 2) / (1.15 * RADIUS) ** 2) ** -2
    light *= 1 + np.random.default_rng(1).normal(0, 0.03, x.shape)
    return np.asarray(light[..., None] * (0.0, 0.6, 0.38))


def weave_texture() -> Array:
    """Threads of uneven shade, in a tile that repeats."""
    random = np.random.default_rng(3)
    threads = random.normal(0, 0.012, (96, 1)) + random.normal(0, 0.012, (1, 96))
    return np.asarray(np.clip(0.86 + threads + random.normal(0, 0.05, (96, 96)), 0, 1))


def wood_texture() -> Array:
    along, across = np.meshgrid(*[np.arange(256) / 256 * 2 * math.pi] * 2)
    random = np.random.default_rng(2)
    grain = np.zeros_like(along)
    for waves in range(3, 60, 2):
        phase, wobble = random.uniform(0, 2 * math.pi, 2)
        grain += np.sin(waves * (across + 0.03 * np.sin(along + wobble)) + phase) / waves**0.6
    return np.asarray((1 + 0.16 * grain)[..., None] * (0.46, 0.22, 0.1))


def pocket_centres() -> Outline:
    x, z = HALF_WIDTH + CUSHION / 2, HALF_LENGTH + CUSHION / 2
    return [(x, z), (-x, z), (-x - CUSHION * 0.6, 0), (-x, -z), (x, -z), (x + CUSHION * 0.6, 0)]


def circle(x: float, z: float, radius: float, count: int, start: float = 0) -> Outline:
    angles = (start + 2 * math.pi * i / count for i in range(count))
    return [(x + radius * math.cos(a), z + radius * math.sin(a)) for a in angles]


def inner_outline() -> Outline:
    """The rail's inner edge: the parts of the pockets' rims that lie outside the cushions' backs."""
    points: Outline = []
    for x, z in pocket_centres():
        rim = circle(x, z, POCKET, 72, start=math.atan2(-z, -x))
        points += [
            p
            for p in rim
            if abs(p[0]) > HALF_WIDTH + CUSHION - 0.003 or abs(p[1]) > HALF_LENGTH + CUSHION - 0.003
        ]
    return points


def outer_outline(inset: float) -> Outline:
    x, z = HALF_WIDTH + CUSHION, HALF_LENGTH + CUSHION
    points: Outline = []
    for quarter, (side_x, side_z) in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        points += circle(x * side_x, z * side_z, RAIL - inset, 32, start=quarter * math.pi / 2)[:9]
    return points


def at_height(outline: Outline, y: float) -> list[Point]:
    return [(x, y, z) for x, z in outline]


def add_wall(obj: ObjWriter, upper: list[Point], lower: list[Point]) -> None:
    for i in range(len(upper)):
        quad = [upper[i - 1], upper[i], lower[i], lower[i - 1]]
        obj.polygon(quad, [(x + z, y * 5) for x, y, z in quad])


def add_rails(obj: ObjWriter) -> None:
    obj.use("wood")
    rings = [
        at_height(outer_outline(inset), RAIL_HEIGHT - drop)
        for inset, drop in [(0.014, 0), (0.007, 0.002), (0.002, 0.007), (0, 0.014), (0, 0.04), (0.02, 0.15)]
    ]
    for upper, lower in zip(rings, rings[1:], strict=False):
        add_wall(obj, upper, lower)
    obj.polygon(rings[-1], [(x, z) for x, _, z in rings[-1]])
    # The top is one polygon that runs round the outside, and back round the inside.
    inner = at_height(inner_outline(), RAIL_HEIGHT)
    top = [*rings[0][4::-1], *rings[0][:3:-1], *inner[23:], *inner[:24]]
    obj.polygon(top, [(z, x * 5) for x, _, z in top])

    obj.use("pocket")
    add_wall(obj, at_height(inner_outline(), 0), inner)
    for x, z in pocket_centres():
        obj.polygon(at_height(circle(x, z, POCKET, 48)[::-1], 0.0006))

    obj.use("sight")
    x, z = HALF_WIDTH + CUSHION + 0.03, HALF_LENGTH + CUSHION + 0.03
    for side in (-1, 1):
        sights = [(side * x, i * HALF_LENGTH / 4) for i in (-3, -2, -1, 1, 2, 3)]
        for centre in sights + [(i * HALF_WIDTH / 2, side * z) for i in (-1, 0, 1)]:
            obj.polygon(at_height(circle(*centre, 0.006, 16)[::-1], RAIL_HEIGHT + 0.0004))


def add_cushions(obj: ObjWriter) -> None:
    obj.use("cushion")
    section = [
        (CUSHION, RAIL_HEIGHT),
        (0.004, 0.043),
        (0.001, 0.0415),
        (0, 0.038),
        (0.018, 0),
    ]  # (back, height)
    pockets = pocket_centres()
    for start, end in zip(pockets, pockets[1:] + pockets[:1], strict=True):
        along = 0 if start[1] == end[1] else 1
        nose = math.copysign((HALF_LENGTH, HALF_WIDTH)[along], start[1 - along])
        ends = []
        for here, there in ((start, end), (end, start)):
            jaw = 0.35 if here[1] == 0 else 0.8
            ring = []
            for back, height in [*section, (CUSHION, 0)]:
                a = here[along] + math.copysign(0.05 + jaw * (CUSHION - back), there[along] - here[along])
                b = nose + math.copysign(back, nose)
                ring.append((a, height, b) if along == 0 else (b, height, a))
            ends.append(ring)
        add_wall(obj, ends[1], ends[0])
        obj.polygon(ends[0])
        obj.polygon(ends[1][::-1])


MATERIALS = """\
newmtl wood
Kd 0.95 0.95 0.95
Ks 0.07 0.06 0.05
Ns 60
map_Kd wood.jpg

newmtl cushion
Kd 0.08 0.36 0.23
Ks 0 0 0

newmtl pocket
Kd 0.03 0.025 0.025
Ks 0 0 0

newmtl sight
Kd 0.9 0.87 0.76
"""


def main() -> None:
    folder, plain = Path(sys.argv[1]) / "billiards", Path(sys.argv[1]) / "pool-table"
    for number in range(16):
        save_image(ball_texture(number, 0.2, 1), folder / f"ball-{number}.png")
        save_image(ball_texture(number, 1, 3), plain / f"ball-{number}.png")
    save_image(weave_texture(), plain / "weave.png")
    save_image(cloth_texture(), folder / "cloth.jpg")
    save_image(wood_texture(), folder / "wood.jpg")
    obj = ObjWriter()
    add_rails(obj)
    add_cushions(obj)
    obj.save(folder / "table.obj", MATERIALS)


if __name__ == "__main__":
    main()
