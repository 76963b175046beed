"""Cameras as NumPy arrays, and as the files of nerfstudio and COLMAP."""

import struct
from dataclasses import dataclass, field

import numpy as np

TURN_OVER = np.diag([1.0, -1, -1, 1])


def looking(position, target=(0, 0, 0), up=(0, 1, 0)):
    """Camera to world, in OpenGL's convention."""
    back = np.subtract(position, target) / np.linalg.norm(np.subtract(position, target))
    right = np.cross(up, back) / np.linalg.norm(np.cross(up, back))
    return np.vstack([np.column_stack([right, np.cross(back, right), back, position]), [0, 0, 0, 1]])


def rotations_of(quaternions):
    """From w, x, y, z, by Rodrigues's formula."""
    unit = quaternions / np.linalg.norm(quaternions, axis=-1, keepdims=True)
    skew = np.cross(np.eye(3), unit[..., None, 1:])
    return np.eye(3) + 2 * unit[..., :1, None] * skew + 2 * skew @ skew


def quaternion_of(rotation):
    """The eigenvector of Bar-Itzhack's matrix, as w, x, y, z."""
    turn = np.array(
        [rotation[2, 1] - rotation[1, 2], rotation[0, 2] - rotation[2, 0], rotation[1, 0] - rotation[0, 1]]
    )
    trace = np.trace(rotation)
    matrix = np.block([[trace, turn], [turn[:, None], rotation + rotation.T - trace * np.eye(3)]])
    return np.linalg.eigh(matrix)[1][:, -1]


@dataclass
class Pinhole:
    to_world: np.ndarray = field(default_factory=lambda: looking([1.5, 1, 4], [0.1, 0, 0], [0.2, 1, 0]))
    width: int = 150
    height: int = 100
    fx: float = 160
    fy: float = 140
    cx: float = 70.3
    cy: float = 54.8

    @property
    def to_camera(self):
        """In OpenCV's convention."""
        return np.linalg.inv(self.to_world @ TURN_OVER)

    def local(self, points):
        return points @ self.to_camera[:3, :3].T + self.to_camera[:3, 3]

    def project(self, points):
        local = self.local(np.asarray(points, float))
        return local[:, :2] / local[:, 2:] * [self.fx, self.fy] + [self.cx, self.cy]

    def keys(self):
        """As a scene's camera."""
        lens = {name: getattr(self, name) for name in ("fx", "fy", "cx", "cy", "width", "height")}
        return {"intrinsics": lens, "matrix": self.to_world.tolist()}

    def frame(self, image):
        lens = {
            "w": self.width,
            "h": self.height,
            "fl_x": self.fx,
            "fl_y": self.fy,
            "cx": self.cx,
            "cy": self.cy,
        }
        return {"file_path": image, "transform_matrix": self.to_world.tolist(), **lens}

    def pose(self):
        return [*quaternion_of(self.to_camera[:3, :3]).tolist(), *self.to_camera[:3, 3].tolist()]


def colmap_text(images):
    """cameras.txt and images.txt, from a dict of names to Pinholes."""
    cameras, poses = "# cameras\n", "# images\n"
    for i, (name, c) in enumerate(images.items(), 1):
        cameras += f"{i} PINHOLE {c.width} {c.height} {c.fx} {c.fy} {c.cx} {c.cy}\n"
        poses += (
            f"{i} {' '.join(map(str, c.pose()))} {i} {name}\n" + ("1.5 2.5 -1 " * 4 if i % 2 else "") + "\n"
        )
    return cameras.encode(), poses.encode()


def colmap_binary(images):
    cameras = poses = struct.pack("<Q", len(images))
    for i, (name, c) in enumerate(images.items(), 1):
        cameras += struct.pack("<iiQQ4d", i, 1, c.width, c.height, c.fx, c.fy, c.cx, c.cy)
        poses += (
            struct.pack("<i7di", i, *c.pose(), i) + name.encode() + struct.pack("<xQddq", 1, 1.5, 2.5, -1)
        )
    return cameras, poses
