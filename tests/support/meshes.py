"""Small meshes for tests, as arrays and as OBJ text."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Mesh:
    positions: np.ndarray
    triangles: np.ndarray
    normals: np.ndarray | None = None
    uvs: np.ndarray | None = None
    colors: np.ndarray | None = None

    def obj(self):
        def rows(keyword, values):
            return (
                [] if values is None else [f"{keyword} {' '.join(map(repr, row))}" for row in values.tolist()]
            )

        def corner(i):
            return f"{i}/{'' if self.uvs is None else i}/{'' if self.normals is None else i}".rstrip("/")

        vertices = self.positions if self.colors is None else np.hstack([self.positions, self.colors])
        faces = ["f " + " ".join(corner(i + 1) for i in triangle) for triangle in self.triangles]
        return "\n".join(rows("v", vertices) + rows("vt", self.uvs) + rows("vn", self.normals) + faces) + "\n"


def dome(cells=3):
    """A coarse, open, bulging patch that faces +Z, so that every shading model looks different on it."""
    u, v = (a.ravel() for a in np.meshgrid(*[np.linspace(0, 1, cells + 1)] * 2))
    x, y = u * 2 - 1, v * 2 - 1
    normals = np.stack([0.7 * x, 0.7 * y, np.ones_like(x)], axis=1)
    corners = [row * (cells + 1) + column for row in range(cells) for column in range(cells)]
    return Mesh(
        positions=np.stack([x, y, 0.35 * (1 - x * x - y * y)], axis=1),
        triangles=np.array(
            [t for c in corners for t in ([c, c + 1, c + cells + 2], [c, c + cells + 2, c + cells + 1])]
        ),
        normals=normals / np.linalg.norm(normals, axis=1, keepdims=True),
        uvs=np.stack([u, v], axis=1),
    )


def cube():
    positions = np.array([[x, y, z] for x in (-1.0, 1.0) for y in (-1.0, 1.0) for z in (-1.0, 1.0)])
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return Mesh(positions, np.array([t for a, b, c, d in quads for t in ([a, b, c], [a, c, d])]))


SQUARE = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"

# The same square. Its first triangle is the lower right one.
QUAD = Mesh(
    np.array([[-1.0, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]),
    np.array([[0, 1, 2], [0, 2, 3]]),
    uvs=np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]]),
)

# Flags under which a 2 x 2 square in the XY plane fills the picture exactly.
HEAD_ON = ["--azimuth", 0, "--elevation", 0, "--ortho", "--set", "camera.height=2", "--size", 32]
