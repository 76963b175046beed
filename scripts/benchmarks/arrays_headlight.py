"""Draws views as arrays, one call for each, as a training loop would."""

import headlight
import peer_job as job

with headlight.Renderer() as renderer:
    for frame in range(job.FRAMES):
        picture = renderer.render(job.MODELS[0], size=job.SIZE, azimuth=30 + 360 * frame / job.FRAMES)
picture.save(job.picture_name(job.MODELS[0], 0))
