"""trimesh's objects as files. trimesh is imported only once one of them has been given."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._meshes import MeshFile, ply_file

# What trimesh gives a mesh that has UVs and no texture.
PLACEHOLDER = np.full((2, 2, 4), [100, 100, 100, 255])


@dataclass
class Appearance:
    """Of a mesh or a point cloud with no glTF material. Colours are sRGB bytes."""

    colors: Any = None
    colors_are_faces: bool = False
    uvs: Any = None
    texture: Any = None


def is_trimesh(source: Any) -> bool:
    return any(kind.__module__.startswith("trimesh.") for kind in type(source).__mro__)


def appearance_of(geometry: Any) -> Appearance | None:
    """None for what only a GLB can hold."""
    import trimesh

    if not isinstance(geometry, (trimesh.Trimesh, trimesh.PointCloud)):
        return None
    visual = geometry.visual
    if not hasattr(visual, "material"):
        colors = getattr(visual, f"{visual.kind}_colors", ())
        return Appearance(colors if len(colors) > 0 else None, visual.kind == "face")
    if not isinstance(visual.material, trimesh.visual.material.SimpleMaterial):
        return None
    image = visual.material.image
    if image is None:
        return Appearance(np.tile(visual.material.diffuse, (len(geometry.vertices), 1)), uvs=visual.uv)
    is_placeholder = image.size == (2, 2) and np.array_equal(image, PLACEHOLDER)
    return Appearance(uvs=visual.uv, texture=None if is_placeholder else image)


def given_normals(mesh: Any) -> Any:
    """Those of its file, or None. trimesh keeps them where it caches its own, which smooth every edge."""
    if not hasattr(mesh, "faces") or "vertex_normals" not in mesh._cache:
        return None
    import trimesh

    computed = trimesh.Trimesh(mesh.vertices, mesh.faces, process=False).vertex_normals
    return None if np.allclose(mesh.vertex_normals, computed, rtol=0, atol=1e-9) else mesh.vertex_normals


def in_linear_light(colors: Any) -> Any:
    values = np.asarray(colors) / 255
    rgb = values[:, :3]
    values[:, :3] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.round(values * 255).astype(np.uint8)


def for_gltf(geometry: Any) -> Any:
    """A copy that looks in a GLB as it does alone. trimesh would export sRGB as linear, and its own normals."""
    import trimesh

    look = appearance_of(geometry)
    colors = None if look is None or look.colors is None else in_linear_light(look.colors)
    if isinstance(geometry, trimesh.PointCloud):
        return trimesh.PointCloud(geometry.vertices, colors)
    if not isinstance(geometry, trimesh.Trimesh):
        return geometry
    vertices, faces, normals = geometry.vertices, geometry.faces, given_normals(geometry)
    visual = geometry.visual.copy() if look is None else None
    if look is not None and look.texture is not None:
        matte = trimesh.visual.material.PBRMaterial(baseColorTexture=look.texture, metallicFactor=0.0)
        visual = trimesh.visual.TextureVisuals(look.uvs, matte)
    if look is not None and look.colors_are_faces and colors is not None:
        corners = faces.ravel()
        vertices, normals = vertices[corners], None if normals is None else normals[corners]
        faces, colors = np.arange(len(corners)).reshape(-1, 3), np.repeat(colors, 3, axis=0)
    return trimesh.Trimesh(
        vertices, faces, vertex_normals=normals, vertex_colors=colors, visual=visual, process=False
    )


def trimesh_file(source: Any) -> MeshFile:
    import trimesh

    if source.is_empty:
        raise InputError("the trimesh object is empty; give one with vertices")
    if hasattr(source, "as_boxes"):
        source = source.as_boxes()
    if look := appearance_of(source):
        faces, normals = getattr(source, "faces", None), given_normals(source)
        content = ply_file(source.vertices, faces, look.colors, normals, look.uvs, look.colors_are_faces)
        return MeshFile(content, look.texture)
    whole = source if isinstance(source, trimesh.Scene) else trimesh.Scene(source)
    scene = trimesh.Scene(graph=whole.graph.copy())
    scene.geometry.update({name: for_gltf(geometry) for name, geometry in whole.geometry.items()})
    return MeshFile(scene.export(file_type="glb"), is_gltf=True)
