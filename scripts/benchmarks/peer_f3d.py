"""Draws with libf3d's Python binding: one EGL engine, kept for every frame."""

import f3d

import peer_job as job

engine = f3d.Engine.create_egl()
engine.window.size = job.SIZE, job.SIZE
engine.options["render.background.color"] = job.BACKGROUND

for model in job.MODELS:
    towards_camera, up = job.towards_camera_and_up(model)
    engine.scene.clear()
    engine.scene.add(model)
    camera = engine.window.camera
    camera.state = f3d.CameraState(towards_camera, (0, 0, 0), up, 30)
    camera.reset_to_bounds(0.9)
    camera.dolly(job.ZOOM)
    for frame in range(job.FRAMES):
        engine.window.render_to_image().save(job.picture_name(model, frame))
        # The camera straightens its up vector as it moves, which would tilt the orbit.
        camera.view_up = up
        camera.azimuth(360 / job.FRAMES)
