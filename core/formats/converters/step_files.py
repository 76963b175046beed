"""Joins a STEP assembly and the further files that hold its parts into one text, in which no string is a path.

Open CASCADE would open such files by itself, past --confine, and cascadio's build of it then loses their shapes.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass

import channel

STRING = rb"'(?:[^']|'')*'"
COMMENT_OR_STRING = re.compile(rb"/\*.*?\*/|" + STRING, re.DOTALL)
ENTITY = re.compile(rb"#(\d+)\s*=\s*(\w*)((?:" + STRING + rb"|[^';])*);")
STRING_OR_REFERENCE = re.compile(rb"(" + STRING + rb")|#(\d+)")
PART_NAME = re.compile(rb"'((?:[^']|'')*\.ste?p)'", re.IGNORECASE)
NAMES_PART = re.compile(rb"(?:DOCUMENT(?:_FILE)?|IDENTIFICATION_ASSIGNMENT)\s*\([^;]*\.ste?p'", re.IGNORECASE)


@dataclass
class Entity:
    number: int
    text: bytes
    refers_to: list[int]


class Entities:
    """A file's entities by their type, with their numbers raised by `offset`."""

    def __init__(self, text: bytes, offset: int) -> None:
        def renumbered(match: re.Match[bytes]) -> bytes:
            return match[1] or b"#%d" % (int(match[2]) + offset)

        self.of: dict[str, list[Entity]] = defaultdict(list)
        self.lines: list[bytes] = []
        self.last = offset
        for match in ENTITY.finditer(text):
            self.lines.append(line := STRING_OR_REFERENCE.sub(renumbered, match[0]))
            number, *others = (int(digits) for _, digits in STRING_OR_REFERENCE.findall(line) if digits)
            self.last = max(self.last, number)
            if others:
                self.of[match[2].decode().upper()].append(Entity(number, line, others))

    def pairs(self, kind: str) -> list[tuple[int, int]]:
        return [(each.refers_to[0], other) for each in self.of[kind] for other in each.refers_to[1:]]

    def shapes(self) -> dict[int, int]:
        """Each product definition's shape representation."""
        owners = {each.number: each.refers_to[0] for each in self.of["PRODUCT_DEFINITION_SHAPE"]}
        return {owners[a]: shape for a, shape in self.pairs("SHAPE_DEFINITION_REPRESENTATION") if a in owners}

    def file_names(self) -> dict[int, bytes]:
        """By the document's number. An identification that is assigned to it wins over its own."""
        named = [(each.number, each) for each in self.of["DOCUMENT"] + self.of["DOCUMENT_FILE"]]
        named += [
            (each.refers_to[-1], each) for each in self.of["APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"]
        ]
        return {number: match[1] for number, each in named if (match := PART_NAME.search(each.text))}

    def parts_elsewhere(self) -> dict[int, bytes]:
        """The file of each product definition, as AP203, AP214 and AP242 name it."""
        shapes, names = self.shapes(), self.file_names()
        links = self.pairs("APPLIED_DOCUMENT_REFERENCE")
        for each in self.of["PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"]:
            links += [(document, each.number) for document in each.refers_to]
        documents = {each.number: each.refers_to[0] for each in self.of["PROPERTY_DEFINITION"]}
        owners = {shape: definition for definition, shape in shapes.items()}
        links += [
            (documents.get(a, 0), owners.get(b, 0))
            for a, b in self.pairs("PROPERTY_DEFINITION_REPRESENTATION")
        ]
        return {part: names[document] for document, part in links if document in names and part in shapes}


class Assembly:
    def __init__(self) -> None:
        self.lines: list[bytes] = []
        self.last = 0
        # Each file's top product definitions with their shapes; None while it is being read.
        self.tops: dict[int, dict[int, int] | None] = {}

    def add(self, entity: str) -> int:
        self.last += 1
        self.lines.append(f"#{self.last}={entity};".encode())
        return self.last

    def add_file(self, text: bytes, number: int) -> None:
        self.tops[number] = None
        entities = Entities(checked(text, number), self.last)
        self.lines += entities.lines
        self.last = entities.last
        shapes = entities.shapes()
        for holder, name in entities.parts_elsewhere().items():
            for part, shape in self.tops_of(name.replace(b"\\\\", b"\\"), number).items():
                usage = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{holder},#{part},$)")
                owner = self.add(f"PRODUCT_DEFINITION_SHAPE('','',#{usage})")
                link = self.add(f"SHAPE_REPRESENTATION_RELATIONSHIP('','',#{shape},#{shapes[holder]})")
                self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{link},#{owner})")
        usages = entities.of["NEXT_ASSEMBLY_USAGE_OCCURRENCE"]
        used = {each.number for each in usages} | {each.refers_to[-1] for each in usages}
        self.tops[number] = {part: shape for part, shape in shapes.items() if part not in used}

    def tops_of(self, name: bytes, referrer: int) -> dict[int, int]:
        found = channel.fetch("layer", name, referrer)
        if found is None:
            written = channel.quoted(name.decode(errors="replace"))
            channel.lose(
                f"the part {written} was not found, so it is left out; put it beside the assembly", referrer
            )
            return {}
        number, content = found
        if number not in self.tops:
            self.add_file(content, number)
        if (tops := self.tops[number]) is None:
            raise channel.Refusal("the assembly holds itself; export it again", number)
        return tops


def checked(text: bytes, number: int) -> bytes:
    """Without its comments."""
    if b"END-ISO-10303-21" not in text[-4096:].upper() and b"END-ISO-10303-21" not in text:
        raise channel.Refusal(
            "it has no 'END-ISO-10303-21', so it is cut short or not STEP; copy it again", number
        )
    return COMMENT_OR_STRING.sub(lambda match: b" " if match[0].startswith(b"/*") else match[0], text)


def joined(text: bytes) -> bytes:
    text = checked(text, 0)
    if NAMES_PART.search(text) and (first := ENTITY.search(text)):
        assembly = Assembly()
        assembly.add_file(text, 0)
        text = text[: first.start()] + b"\n".join(assembly.lines) + b"\nENDSEC;\nEND-ISO-10303-21;\n"
    return re.sub(STRING, lambda match: match[0].replace(b"/", b"_").replace(b"\\", b"_"), text)
