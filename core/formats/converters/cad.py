"""STEP and IGES, through Open CASCADE as cascadio builds it."""

import os
import re

import cascadio

import channel
import step_files
from glb import Glb

# The angle between neighbouring facets, in radians: 64 round a cylinder. No length is set, since parts come in any size.
ANGULAR_DEFLECTION = 0.2
RELATIVE_DEFLECTION = 0.01


def convert(data: bytes, kind: str) -> tuple[bytes, str]:
    os.chdir("/proc/self/fdinfo")  # A bare name then leads to no model.
    if kind == "step":
        data = step_files.joined(data)
    elif not re.search(rb"(?m)^.{72}T[ 0]*1\s*$", data[-4096:]):
        raise channel.Refusal("it has no terminate section, so it is cut short or not IGES; copy it again")
    made = cascadio.load(data, kind, RELATIVE_DEFLECTION, ANGULAR_DEFLECTION, tol_relative=True)
    glb = Glb(made) if made else Glb()
    if not glb.json.get("meshes"):
        raise channel.Refusal("Open CASCADE finds no surface in it; export it again with its solids or faces")
    for material in glb.json.get("materials", []):
        # A plain colour comes as glTF's default, a rough metal.
        values = material.setdefault("pbrMetallicRoughness", {})
        if "metallicFactor" not in values and "roughnessFactor" not in values:
            values.update(metallicFactor=0, roughnessFactor=0.5)
        material["doubleSided"] = True
    if kind == "step":  # STEP comes in metres, and IGES in millimetres.
        scene = glb.json["scenes"][glb.json.get("scene", 0)]
        scene["nodes"] = [glb.add("nodes", {"scale": [1000] * 3, "children": scene["nodes"]})]
    return glb.packed(), "Z"
