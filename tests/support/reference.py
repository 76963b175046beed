"""The equations of docs/lighting.md as a ray caster in NumPy. It shares nothing with the shaders."""

from dataclasses import dataclass

import numpy as np

DEFAULT_BANDS = [[0.95, 1], [0.5, 0.6], [0.25, 0.4], [-1, 0.2]]


def unit(v):
    return v / np.linalg.norm(v, axis=-1, keepdims=True)


def dot(a, b):
    return np.sum(a * b, axis=-1, keepdims=True)


def triple(value):
    return np.ones(3) * np.array(value, dtype=float)


def pose_of(thing):
    """Scale, then rotation about X, Y and Z, then position."""
    (cx, cy, cz), (sx, sy, sz) = (f(np.radians(thing.get("rotation", [0, 0, 0]))) for f in (np.cos, np.sin))
    about_x = np.array([[1, 0, 0], [0, cx, -sx], [0, sx, cx]])
    about_y = np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
    about_z = np.array([[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]])
    return about_z @ about_y @ about_x @ np.diag(triple(thing.get("scale", 1))), triple(
        thing.get("position", 0)
    )


class Camera:
    def __init__(self, keys):
        self.keys = keys
        self.position = triple(keys["position"])
        back = unit(self.position - triple(keys["target"]))
        right = unit(np.cross(keys.get("up", [0, 1, 0]), back))
        self.axes = np.stack([right, np.cross(back, right), back], axis=1)
        self.orthographic = keys.get("projection") == "orthographic"

    def rays(self, width, height):
        """An origin and a direction through each pixel's centre."""
        x, y = np.meshgrid(
            (np.arange(width) + 0.5 - width / 2) / height, (height / 2 - np.arange(height) - 0.5) / height
        )
        across = np.stack([x, y, 0 * x], axis=-1).reshape(-1, 3) @ self.axes.T
        if self.orthographic:
            return self.position + across * self.keys["height"], across * 0 - self.axes[:, 2]
        spread = 2 * np.tan(np.radians(self.keys.get("fov", 30)) / 2)
        return across * 0 + self.position, unit(across * spread - self.axes[:, 2])

    def towards(self, points):
        return points * 0 + self.axes[:, 2] if self.orthographic else unit(self.position - points)


def cast(origins, directions, corners):
    """For each ray the nearest triangle (or -1), its barycentric weights, and the distance."""
    nearest = np.full(len(origins), np.inf)
    hit, weights = np.full(len(origins), -1), np.zeros((len(origins), 3))
    for index, (a, b, c) in enumerate(corners):
        with np.errstate(all="ignore"):
            p, q = np.cross(directions, c - a), np.cross(origins - a, b - a)
            u, v, t = (
                x / (p @ (b - a)) for x in (dot(origins - a, p)[:, 0], dot(directions, q)[:, 0], q @ (c - a))
            )
            closer = (u >= 0) & (v >= 0) & (u + v <= 1) & (t > 0) & (t < nearest)
            weights[closer] = np.stack([1 - u - v, u, v], axis=1)[closer]
        nearest[closer], hit[closer] = t[closer], index
    return hit, weights, nearest


def light_color(light, key, default):
    value = light.get(key, default)
    return (
        triple(value)
        * (triple(light.get("color", 1)) if np.isscalar(value) else 1)
        * light.get("intensity", 1)
    )


@dataclass
class Reference:
    """A scene of one object, whose model is `mesh` and whose texture, if any, is `texel(uvs)`."""

    scene: dict
    mesh: object
    texel: object = None

    def __post_init__(self):
        self.camera = Camera(self.scene["camera"])
        self.thing = self.scene["objects"][0]
        self.material = self.thing.get("material", {})
        self.shading = self.scene.get("shading", {})
        self.lights = [light for light in self.scene["lights"] if light.get("enabled", True)]

    def arrival(self, light, points):
        """L, falloff and cone."""
        spaces = {"world": (np.eye(3), 0), "camera": (self.camera.axes, self.camera.position)}
        matrix, offset = spaces.get(light.get("attach", "world"), pose_of(self.thing))
        position = triple(light.get("position", 0))
        axis = unit(
            matrix
            @ (
                triple(light["target"]) - position
                if "target" in light
                else light.get("direction", [0, 0, -1])
            )
        )
        ones = np.ones((len(points), 1))
        if light["type"] == "directional":
            return -axis * ones, ones, ones
        towards = matrix @ position + offset - points
        d = np.linalg.norm(towards, axis=1, keepdims=True)
        constant, linear, quadratic = light.get("attenuation", [1, 0, 0])
        cone = ones
        if light["type"] == "spot":
            outer, inner = np.cos(np.radians([light.get("cutoff", 30), light.get("inner", 0)]))
            cosine = dot(-towards / d, axis)
            cone = cosine >= outer if inner == outer else np.clip((cosine - outer) / (inner - outer), 0, 1)
        return towards / d, 1 / (constant + linear * d + quadratic * d * d), cone

    def highlight(self, normals, to_light, to_viewer):
        kind, shininess = self.shading.get("specular", "blinn"), self.material.get("shininess", 32)
        if kind == "none" or shininess == 0:
            return 0
        mirrored = 2 * dot(normals, to_light) * normals - to_light
        alignment = dot(normals, unit(to_light + to_viewer)) if kind == "blinn" else dot(mirrored, to_viewer)
        return np.maximum(alignment, 0) ** shininess * (dot(normals, to_light) > 0)

    def diffuse(self):
        return triple(self.material.get("diffuse", 1 if self.texel or self.mesh.colors is not None else 0.8))

    def terms(self, points, normals, colors):
        """A, D and S, stacked."""
        ambient, diffuse, specular = points * 0 + triple(self.scene.get("ambient", 0)), points * 0, points * 0
        for light in self.lights:
            to_light, falloff, cone = self.arrival(light, points)
            ambient += falloff * cone * light_color(light, "ambient", 0)
            diffuse += (
                falloff * cone * light_color(light, "diffuse", 1) * np.maximum(dot(normals, to_light), 0)
            )
            specular += (
                falloff
                * cone
                * light_color(light, "specular", 1)
                * self.highlight(normals, to_light, self.camera.towards(points))
            )
        ka, ks = (
            triple(self.material.get("ambient", self.diffuse())),
            triple(self.material.get("specular", 0.2)),
        )
        return np.stack([ka * colors * ambient, self.diffuse() * colors * diffuse, ks * specular])

    def toon_level(self, points, normals):
        to_light, _, cone = self.arrival(self.lights[0], points)
        value = cone * np.maximum(dot(normals, to_light), 0)
        bands = self.shading.get("bands", DEFAULT_BANDS)
        return np.select([value > above for above, _ in bands], [level for _, level in bands])

    def combine(self, terms, texel):
        shown = self.shading.get("component", "all")
        a, d, s = (
            term * (shown in ("all", name))
            for term, name in zip(terms, ("ambient", "diffuse", "specular"), strict=True)
        )
        e = triple(self.material.get("emissive", 0)) * (shown == "all")
        mode = self.material.get("texture_mode", "modulate") if self.texel else "modulate"
        if mode == "mix":
            w = self.material.get("texture_mix", 0.75)
            return (1 - w) * (a + d + s + e) + w * texel
        return texel * (a + d + s) + e if mode == "modulate-all" else texel * (a + d) + s + e

    def picture(self):
        """The colours from 0 to 255, and the triangle at each pixel."""
        width, height = self.scene["image"]["size"]
        matrix, offset = pose_of(self.thing)
        to_normal = np.linalg.inv(matrix).T
        mesh = self.mesh
        world = mesh.positions @ matrix.T + offset
        origins, directions = self.camera.rays(width, height)
        hit, weights, _ = cast(origins, directions, world[mesh.triangles])

        seen = hit >= 0
        corners, weights = mesh.triangles[hit[seen]], weights[seen]
        own = mesh.positions[corners]
        face = unit(np.cross(own[:, 1] - own[:, 0], own[:, 2] - own[:, 0]) @ to_normal.T)
        side = -np.sign(dot(face, directions[seen]))
        normals = unit(mesh.normals @ to_normal.T)
        colors = np.ones_like(world) if mesh.colors is None else mesh.colors

        def across(values):
            return np.einsum("pc,pcx->px", weights, values[corners])

        points, smooth, tint = across(world), unit(across(normals)) * side, across(colors)
        model = self.shading.get("model", "phong")
        if model == "gouraud":
            terms = sum(
                weights[:, [i]] * self.terms(world[c], normals[c] * side, colors[c])
                for i, c in enumerate(corners.T)
            )
        elif model == "constant":
            terms = self.terms(world[corners].mean(axis=1), face * side, colors[corners].mean(axis=1))
        elif model in ("flat", "phong"):
            terms = self.terms(points, face * side if model == "flat" else smooth, tint)
        else:
            level = self.toon_level(points, smooth) if model == "toon" else 1
            terms = np.stack([tint * 0, self.diffuse() * tint * level, tint * 0])

        result = np.zeros((len(hit), 3))
        result[seen] = (
            np.clip(self.combine(terms, self.texel(across(mesh.uvs)) if self.texel else 1), 0, 1) * 255
        )
        return result.reshape(height, width, 3), hit.reshape(height, width)


def neighbourhoods(values):
    """The nine shifted copies of a picture."""
    padded = np.pad(values, [(1, 1), (1, 1)] + [(0, 0)] * (values.ndim - 2), mode="edge")
    return np.stack(
        [padded[y : y + values.shape[0], x : x + values.shape[1]] for y in range(3) for x in range(3)]
    )
