"""UsdPreviewSurface as glTF materials. Each map goes into `extras`, since it may be any channel of any image."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

from pxr import UsdShade

import channel
from glb import Glb, Json
from usd_layers import Layers

WRAPS = {"clamp": 33071, "black": 33071, "mirror": 33648}


@dataclass
class Look:
    """A glTF material, and the primvars that a mesh must supply to it."""

    index: int = 0
    uv_names: list[str] = field(default_factory=list)
    color_name: str | None = None
    # For each input whose map is not drawn, or not whole, the warning that says why.
    losses: dict[str, str] = field(default_factory=dict)


def floats(value: Any, length: int) -> list[float]:
    numbers = [float(value)] * length if isinstance(value, (int, float)) else [float(each) for each in value]
    return [number if math.isfinite(number) else 0.0 for number in (numbers + [1.0] * length)[:length]]


class Materials:
    def __init__(self, glb: Glb, layers: Layers, time: Any) -> None:
        self.glb, self.layers, self.time = glb, layers, time
        self.looks: dict[Any, Look] = {}
        self.images: dict[int, int] = {}

    @staticmethod
    def source(shader: Any, name: str) -> Any:
        """The attribute that an input's value comes from, through any node graphs."""
        given = shader.GetInput(name)
        found = given.GetValueProducingAttributes() if given else []
        return found[0] if found else None

    def value(self, shader: Any, name: str, default: Any) -> Any:
        source = self.source(shader, name)
        value = source.Get(self.time) if source else None
        return default if value is None else value

    def upstream(self, shader: Any, name: str, kind: str) -> Any:
        """The shader of this kind that is connected to an input."""
        source = self.source(shader, name)
        if not source or not source.GetName().startswith("outputs:"):
            return None
        other = UsdShade.Shader(source.GetPrim())
        return other if other and kind in str(other.GetIdAttr().Get()) else None

    def image(self, texture: Any, role: str, look: Look) -> int | None:
        source = self.source(texture, "file")
        name, referrer = self.layers.asset_of(source, self.time) if source else ("", 0)
        if not name:
            return None
        found = channel.fetch("image", name.replace("<UDIM>", "1001"), referrer)
        if found is None:
            cure = "put it beside the model or correct the path"
            look.losses[role] = f"texture {channel.quoted(name)} was not found, so it is left out; {cure}"
            return None
        if "<UDIM>" in name:
            cut = f"of the UDIM texture {channel.quoted(name)}, only tile 1001 is drawn; bake it to one image"
            if any(
                channel.fetch("name", name.replace("<UDIM>", str(tile)), referrer)
                for tile in range(1002, 1101)
            ):
                look.losses[role] = cut
        if found[0] not in self.images:
            self.images[found[0]] = self.glb.add(
                "images", {"name": name, "bufferView": self.glb.add_view(found[1])}
            )
        return self.images[found[0]]

    def placement(self, texture: Any, look: Look) -> Json:
        """Which UVs a texture uses, and how it moves them. In glTF, v runs down."""
        info: Json = {}
        moved = self.upstream(texture, "st", "UsdTransform2d")
        if moved:
            angle = math.radians(self.value(moved, "rotation", 0))
            scale, shift = (
                floats(self.value(moved, "scale", 1), 2),
                floats(self.value(moved, "translation", 0), 2),
            )
            offset = [shift[0] - scale[1] * math.sin(angle), 1 - shift[1] - scale[1] * math.cos(angle)]
            info["extensions"] = {
                "KHR_texture_transform": {"offset": offset, "rotation": angle, "scale": scale}
            }
        reader = self.upstream(moved or texture, "in" if moved else "st", "UsdPrimvarReader")
        name = str(self.value(reader, "varname", "st")) if reader else "st"
        if name not in look.uv_names:
            look.uv_names.append(name)
        return {**info, "texCoord": look.uv_names.index(name)}

    def mapped(self, surface: Any, name: str, default: Any, look: Look) -> tuple[list[float], Json | None]:
        """An input's three values, and the map that they multiply."""
        texture = self.upstream(surface, name, "UsdUVTexture")
        own = surface.GetInput(name).Get(self.time) if surface.GetInput(name) else None
        image = self.image(texture, name, look) if texture else None
        if image is None:
            return floats(self.value(surface, name, default if own is None else own), 3), None
        wraps = {key: WRAPS.get(str(self.value(texture, key, "")), 10497) for key in ("wrapS", "wrapT")}
        index = self.glb.add("textures", {"source": image, "sampler": self.glb.add("samplers", wraps)})
        part = "rgba".find(self.source(surface, name).GetBaseName()[0])
        info = {"index": index, "channel": max(part, 0), **self.placement(texture, look)}
        if name == "normal":
            return [1.0] * 3, info
        if any(floats(self.value(texture, "bias", 0), 4)):
            channel.warn("a texture's bias is left out; bake it into the image")
        scale = floats(self.value(texture, "scale", 1), 4)
        return (scale[:3] if name.endswith("Color") else [scale[max(part, 0)]] * 3), info

    def preview_surface(self, surface: Any) -> Look:
        look = Look()
        inputs = {
            "diffuse": ("diffuseColor", 0.18),
            "emissive": ("emissiveColor", 0),
            "metallic": ("metallic", 0),
            "roughness": ("roughness", 0.5),
            "opacity": ("opacity", 1),
            "occlusion": ("occlusion", 1),
            "normal": ("normal", 1),
        }
        read = {key: self.mapped(surface, name, default, look) for key, (name, default) in inputs.items()}
        values = {key: value for key, (value, _) in read.items()}
        maps = {key: info for key, (_, info) in read.items() if info}
        if reader := self.upstream(surface, "diffuseColor", "UsdPrimvarReader"):
            look.color_name, values["diffuse"] = str(self.value(reader, "varname", "displayColor")), [1.0] * 3
        threshold = float(self.value(surface, "opacityThreshold", 0))
        # At opacity 0, a preview surface is glass: it keeps its reflections.
        opacity = (
            values["opacity"][0] if threshold > 0 or "opacity" in maps else max(values["opacity"][0], 0.1)
        )
        material = {
            "pbrMetallicRoughness": {
                "baseColorFactor": [*values["diffuse"], opacity],
                "metallicFactor": 0
                if self.value(surface, "useSpecularWorkflow", 0)
                else values["metallic"][0],
                "roughnessFactor": values["roughness"][0],
            },
            "emissiveFactor": values["emissive"],
            "alphaMode": "MASK"
            if threshold > 0
            else "BLEND"
            if opacity < 1 or "opacity" in maps
            else "OPAQUE",
            "alphaCutoff": threshold,
            "doubleSided": True,
            "extras": {
                "maps": maps,
                "losses": {
                    key: look.losses[name] for key, (name, _) in inputs.items() if name in look.losses
                },
            },
        }
        look.index = self.glb.add("materials", material)
        return look

    def display_color(self, is_translucent: bool) -> Look:
        """For a mesh with no material."""
        if is_translucent not in self.looks:
            values = {"metallicFactor": 0, "roughnessFactor": 0.5}
            material = {
                "pbrMetallicRoughness": values,
                "doubleSided": True,
                "alphaMode": "BLEND" if is_translucent else "OPAQUE",
            }
            self.looks[is_translucent] = Look(self.glb.add("materials", material), color_name="displayColor")
        return self.looks[is_translucent]

    def bound_to(self, prim: Any) -> Look | None:
        material = UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial(UsdShade.Tokens.preview)[0]
        material = material or UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial(UsdShade.Tokens.full)[0]
        if not material:
            return None
        own = material.GetPrim()
        key = (own.GetPrimInPrototype() if own.IsInstanceProxy() else own).GetPath()
        if key not in self.looks:
            surfaces = (material.ComputeSurfaceSource(context)[0] for context in ("", "mtlx"))
            surface = next(
                (s for s in surfaces if s and "UsdPreviewSurface" in str(s.GetIdAttr().Get())), None
            )
            if not surface:
                channel.warn(
                    "materials with no UsdPreviewSurface are drawn in their display colour; export them with one"
                )
                return None
            self.looks[key] = self.preview_surface(surface)
        return self.looks[key]
