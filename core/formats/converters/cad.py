"""STEP and IGES, through Open CASCADE as cascadio builds it."""

import os
import re

import cascadio
import channel
from glb import Glb

# The angle between neighbouring facets, in radians: 64 round a cylinder. No length is set, since parts come in any size.
ANGULAR_DEFLECTION = 0.2
RELATIVE_DEFLECTION = 0.01

COMMENT_OR_STRING = re.compile(rb"/\*.*?\*/|'(?:[^']|'')*'", re.DOTALL)
NAMES_FILE = re.compile(rb"(?:DOCUMENT(?:_FILE)?|EXTERNAL_IDENTIFICATION_ASSIGNMENT)\s*\(\s*('[^']*\.ste?p')", re.I)


class StepFiles:
    """An assembly may keep its parts in further files, which Open CASCADE opens by the names that it finds."""

    def __init__(self) -> None:
        self.descriptors: dict[int, int] = {}
        self.unfinished: set[int] = set()

    def path_of(self, name: bytes, referrer: int) -> bytes:
        found = channel.fetch("layer", name.replace(b"\\\\", b"\\"), referrer)
        if found is None:
            written = channel.quoted(name.decode(errors="replace"))
            channel.warn(f"the part {written} was not found, so it is left out; put it beside the assembly", referrer)
            return b""
        number, content = found
        if number in self.unfinished:
            raise channel.Refusal("the assembly holds itself; export it again", number)
        if number not in self.descriptors:
            self.descriptors[number] = os.memfd_create("part")
            with open(self.descriptors[number], "wb", closefd=False) as file:
                file.write(self.rewritten(content, number))
        return b"/proc/self/fd/%d" % self.descriptors[number]

    def rewritten(self, text: bytes, number: int) -> bytes:
        """Its parts' names lead to copies in memory, and no other string in it can be a path."""
        if b"END-ISO-10303-21" not in text[-4096:].upper() and b"END-ISO-10303-21" not in text:
            raise channel.Refusal("it has no 'END-ISO-10303-21', so it is cut short or not STEP; copy it again", number)
        self.unfinished.add(number)
        paths = {name: b"'%s'" % self.path_of(name[1:-1], number) for name in dict.fromkeys(NAMES_FILE.findall(text))}
        self.unfinished.remove(number)

        def replacement(match: re.Match[bytes]) -> bytes:
            if match[0].startswith(b"/*"):
                return b" "
            return paths.get(match[0]) or match[0].replace(b"/", b"_").replace(b"\\", b"_")

        return COMMENT_OR_STRING.sub(replacement, text)


def convert(data: bytes, kind: str) -> tuple[bytes, str]:
    os.chdir("/proc/self/fdinfo")  # A bare name then leads to no model.
    if kind == "step":
        data = StepFiles().rewritten(data, 0)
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
