"""What a peer script is asked to draw. Its arguments are SIZE FRAMES ZOOM MODEL..."""

import os
import sys
from pathlib import Path

SIZE, FRAMES = int(sys.argv[1]), int(sys.argv[2])
# The peers fit the bounding sphere; this moves them in, until the model covers as much as in Headlight's picture.
ZOOM = float(sys.argv[3])
MODELS = [Path(name) for name in sys.argv[4:]]
SAVES_LAST_ONLY = "SAVES_LAST_ONLY" in os.environ
BACKGROUND = (0.21, 0.22, 0.25)

Vector = tuple[float, float, float]


def towards_camera_and_up(model: Path) -> tuple[Vector, Vector]:
    """Headlight's default view. It takes Z to be up in an STL file."""
    return ((0.47, -0.81, 0.34), (0, 0, 1)) if model.suffix == ".stl" else ((0.47, 0.34, 0.81), (0, 1, 0))


def picture_name(model: Path, frame: int) -> str:
    return f"{model.stem}-{frame:04}.png"
