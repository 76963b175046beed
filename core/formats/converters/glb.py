"""Binary glTF: taking one apart, and putting one together."""

from __future__ import annotations

import json
import struct
from typing import Any

Json = dict[str, Any]


class Glb:
    def __init__(self, data: bytes | None = None) -> None:
        self.json: Json = {"asset": {"version": "2.0"}}
        self.binary = bytearray()
        if data is not None:
            end = 20 + struct.unpack_from("<I", data, 12)[0]
            self.json = json.loads(data[20:end].decode(errors="replace"))
            self.binary = bytearray(data[end + 8 :])

    def add(self, array: str, item: Json) -> int:
        """Appends to a top-level array, and gives the index."""
        items = self.json.setdefault(array, [])
        items.append(item)
        return len(items) - 1

    def add_view(self, data: bytes) -> int:
        view = self.add("bufferViews", {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(data)})
        self.binary += data + bytes(-len(data) % 4)
        return view

    def add_accessor(self, values: Any) -> int:
        """Of a NumPy array: indices if it has one dimension, and else rows of floats."""
        indices = values.ndim == 1
        accessor = {
            "bufferView": self.add_view(values.astype("<u4" if indices else "<f4").tobytes()),
            "componentType": 5125 if indices else 5126,
            "type": "SCALAR" if indices else f"VEC{values.shape[1]}",
            "count": len(values),
        }
        return self.add("accessors", accessor)

    def packed(self) -> bytes:
        self.json["buffers"] = [{"byteLength": len(self.binary)}]
        text = json.dumps(self.json, allow_nan=False).encode()
        text += b" " * (-len(text) % 4)
        header = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(self.binary), len(text), b"JSON")
        return header + text + struct.pack("<I4s", len(self.binary), b"BIN") + self.binary
