"""Pairs of pictures, each labelled by how it was made: the same scene on two drivers, or a real change."""

import itertools
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build/comparison"
HEADLIGHT = str(ROOT / "build/headlight")
SHAPES = str(ROOT / "tests/goldens/shapes.yaml")
BUNNY = "/usr/share/glmark2/models/bunny.obj"

SUBJECTS = {
    **{
        name: [str(ROOT / f"scenes/{name}.yaml")]
        for name in ("billiards", "components", "light-spaces", "orbiting-light", "spotlights", "shaders")
    },
    **{model: [SHAPES, "--shading", model] for model in ("unlit", "flat", "gouraud", "phong", "toon", "pbr")},
    "effects": [SHAPES, "--shadows", "--occlusion", "--ground", "--background", "white"],
    "outline": [SHAPES, "--shading", "toon", "--outline", "1.5"],
    "wire": [SHAPES, "--look", "wire"],
    "head-on": [SHAPES, "--ortho", "--azimuth", "0", "--elevation", "0", "--background", "transparent"],
    "rocket": [str(ROOT / "scenes/assets/rocket.obj"), "--look", "product"],
    "bunny": [BUNNY],
    "faceted-bunny": [BUNNY, "--shading", "flat"],
}

# Each is plain to see when the two pictures are flipped.
EDITS = {
    "turn": ["--azimuth", "31"],
    "tilt": ["--elevation", "21"],
    "zoom": ["--zoom", "1.01"],
    "light": ["--set", "lights.0.intensity=0.5"],
    "colour": ["--color", "#c8c0c0"],
    "matte": ["--specular", "none", "--set", "ambient=0.2"],
    "shadows": ["--shadows"],
}


@dataclass
class Pair:
    kind: str
    is_change: bool
    actual: Path
    expected: Path


def drawn(name: str, flags: list[str], **environment: str) -> Path:
    path = FOLDER / f"{name}.png"
    if not path.exists():
        command = [HEADLIGHT, "render", *flags, "--device", "cpu", "-q", "-o", str(path)]
        subprocess.run(command, env={**os.environ, **environment}, check=True)
    return path


def saved(name: str, picture: Image.Image) -> Path:
    picture.save(FOLDER / f"{name}.png")
    return FOLDER / f"{name}.png"


def driver_noise(current_mesa: str) -> Iterator[Pair]:
    drivers = {
        "softpipe": {"GALLIUM_DRIVER": "softpipe", "HEADLIGHT_RASTERIZER": "gl"},
        "the other rasteriser": {"HEADLIGHT_RASTERIZER": "gl"},
        "a current Mesa": {"LD_LIBRARY_PATH": current_mesa, "HEADLIGHT_RASTERIZER": "gl"},
    }
    for (subject, flags), size, samples in itertools.product(SUBJECTS.items(), ("128", "400x300"), "14"):
        name, all_flags = f"{subject}-{size}-{samples}", [*flags, "--size", size, "--samples", samples]
        for number, (driver, environment) in enumerate(drivers.items()):
            # softpipe cannot multisample, and shades each sample instead. That is more than noise.
            kind = "softpipe, 4 samples" if (driver, samples) == ("softpipe", "4") else driver
            yield Pair(
                kind, False, drawn(f"{name}-{number}", all_flags, **environment), drawn(name, all_flags)
            )


def changed_digits() -> Iterator[Pair]:
    """Every two digits of Pillow's 6 x 11 font, on plain grounds and on a picture."""
    picture = Image.open(drawn("phong-400x300-4", [])).convert("RGB")
    grounds = {
        "white": (Image.new("RGB", (96, 32), "white"), (4, 4), "black"),
        "grey": (Image.new("RGB", (96, 32), "#36393f"), (4, 4), "#70747c"),
        "corner": (picture, (4, 4), "white"),
        "model": (picture, (160, 150), "yellow"),
    }
    for name, (ground, place, ink) in grounds.items():
        paths = []
        for digit in range(10):
            lettered = ground.copy()
            ImageDraw.Draw(lettered).text(place, f"score 1{digit}", ink, ImageFont.load_default_imagefont())
            paths.append(saved(f"digit-{name}-{digit}", lettered))
        yield from (Pair("a digit", True, a, b) for a, b in itertools.combinations(paths, 2))


def changed_scenes() -> Iterator[Pair]:
    for subject, samples in itertools.product(("phong", "pbr", "bunny"), "14"):
        name, flags = (
            f"{subject}-400x300-{samples}",
            [*SUBJECTS[subject], "--size", "400x300", "--samples", samples],
        )
        for edit, more in EDITS.items():
            if edit == "colour" and subject != "bunny":
                more = ["--set", "objects.0.material.diffuse=#c8c0c0"]
            yield Pair("the scene", True, drawn(f"{name}-{edit}", flags + more), drawn(name, flags))


def blemishes() -> Iterator[Pair]:
    """Faults of a few pixels or levels, at seeded places."""
    random = np.random.default_rng(1)
    for subject, (kind, height, width, levels) in itertools.product(
        SUBJECTS,
        [
            ("a speck", 1, 1, 60),
            ("a speck", 2, 2, 40),
            ("a thin line", 1, 60, 30),
            ("a faint tint", 60, 60, 4),
        ],
    ):
        expected = drawn(f"{subject}-400x300-4", [])
        pixels = np.array(Image.open(expected).convert("RGBA")).astype(int)
        top, left = random.integers((90, 120), (150, 220))
        patch = pixels[top : top + height, left : left + width]
        patch += np.where(patch > 127, -levels, levels) * [1, 1, 1, patch[..., 3].min() == 0]
        name = f"{subject}-blemish-{height}x{width}"
        yield Pair(kind, True, saved(name, Image.fromarray(pixels.astype(np.uint8))), expected)


def fringes() -> Iterator[Pair]:
    """A green cast on the dark side of edges, which stays within each channel's range in the neighbourhood."""
    for subject, (spacing, strength) in itertools.product(SUBJECTS, [(4, 0.4), (8, 0.2)]):
        expected = drawn(f"{subject}-400x300-4", [])
        pixels = np.array(Image.open(expected).convert("RGBA")).astype(float)
        green = pixels[..., 1]
        room = (
            np.max([np.roll(green, step, (0, 1)) for step in itertools.product((-1, 0, 1), repeat=2)], 0)
            - green
        )
        green += strength * room * ((room > 30) & (np.indices(green.shape).sum(0) % spacing == 0))
        name = f"{subject}-fringe-{spacing}"
        yield Pair("a fringe", True, saved(name, Image.fromarray(pixels.astype(np.uint8))), expected)


def labelled_set(current_mesa: str) -> list[Pair]:
    return [*driver_noise(current_mesa), *changed_digits(), *changed_scenes(), *blemishes(), *fringes()]
