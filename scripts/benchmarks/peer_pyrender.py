"""Draws with pyrender as its guide to offscreen rendering does: trimesh reads, and one renderer is kept."""

import numpy as np
import pyrender
import trimesh
from PIL import Image

import peer_job as job

FOV = np.radians(30)
renderer = pyrender.OffscreenRenderer(job.SIZE, job.SIZE)

for model in job.MODELS:
    mesh = trimesh.load_mesh(model)
    scene = pyrender.Scene(bg_color=job.BACKGROUND, ambient_light=(0.1, 0.1, 0.1))
    scene.add(pyrender.Mesh.from_trimesh(mesh))
    camera = scene.add(pyrender.PerspectiveCamera(yfov=FOV))
    scene.add(pyrender.DirectionalLight(intensity=3), parent_node=camera)
    towards_camera, up = job.towards_camera_and_up(model)
    right = trimesh.unitize(np.cross(up, towards_camera))
    pose = np.eye(4)
    pose[:3, :3] = np.transpose([right, np.cross(towards_camera, right), towards_camera])
    centre = mesh.bounds.mean(axis=0)
    pose[:3, 3] = centre + pose[:3, 2] * np.linalg.norm(mesh.extents) / 2 / np.sin(FOV / 2) / job.ZOOM
    for frame in range(job.FRAMES):
        turn = trimesh.transformations.rotation_matrix(2 * np.pi * frame / job.FRAMES, up, centre)
        scene.set_pose(camera, turn @ pose)
        color, _ = renderer.render(scene)
        if frame == job.FRAMES - 1 or not job.SAVES_LAST_ONLY:
            Image.fromarray(color).save(job.picture_name(model, frame))
