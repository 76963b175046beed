"""Draws Gaussian splats with libf3d, from Headlight's own cameras. Its arguments are MODEL CAMERAS BLENDING."""

import json
import math
import sys
from pathlib import Path

import f3d

model, cameras, blending = sys.argv[1:]
meta = json.loads(Path(cameras).read_text())
engine = f3d.Engine.create_egl()
engine.window.size = meta["w"], meta["h"]
engine.options.update(
    {
        "render.background.color": (0.21, 0.22, 0.25),
        "render.effect.blending.mode": blending,
        "model.point_sprites.type": "gaussian",
        "model.point_sprites.absolute_size": True,
        "model.point_sprites.size": 1,
        "model.coloring": "direct",
    }
)
engine.scene.add(model)
field = math.degrees(2 * math.atan(meta["h"] / 2 / meta["fl_y"]))
for number, frame in enumerate(meta["frames"]):
    _, up, back, position = zip(*frame["transform_matrix"][:3], strict=True)
    target = tuple(at - step for at, step in zip(position, back, strict=True))
    engine.window.camera.state = f3d.CameraState(position, target, up, field)
    engine.window.render_to_image().save(f"{number:04}.png")
