"""Writes FBX 7, as text or binary."""

import base64
import struct
import zlib

import numpy as np

SECOND = 46186158000


class Record:
    def __init__(self, name, *values):
        self.name = name
        self.values = [value for value in values if not isinstance(value, Record)]
        self.children = [value for value in values if isinstance(value, Record)]

    def text(self):
        def spelled(value):
            if isinstance(value, np.ndarray):
                return f"*{value.size} {{\na: {','.join(map(str, value.ravel().tolist()))}\n}}"
            if isinstance(value, bytes):
                return f', "{base64.b64encode(value).decode()}"'
            return '"' + "::".join(value.split("\0\1")[::-1]) + '"' if isinstance(value, str) else str(value)

        body = " {\n" + "".join(child.text() for child in self.children) + "}" if self.children else ""
        return f"{self.name}: {', '.join(map(spelled, self.values))}{body}\n"

    def binary(self, start, offset_type):
        def packed(value):
            if isinstance(value, np.ndarray):
                kind = "d" if value.dtype.kind == "f" else "i"
                data = value.astype(kind).tobytes()
                is_deflated = value.size > 8
                data = zlib.compress(data) if is_deflated else data
                return kind.encode() + struct.pack("<III", value.size, is_deflated, len(data)) + data
            if isinstance(value, str | bytes):
                kind, data = (b"S", value.encode()) if isinstance(value, str) else (b"R", value)
                return kind + struct.pack("<I", len(data)) + data
            return (
                b"L" + struct.pack("<q", value) if isinstance(value, int) else b"D" + struct.pack("<d", value)
            )

        head = struct.Struct(f"<3{offset_type}B")
        values = b"".join(map(packed, self.values))
        body = self.name.encode() + values
        for child in self.children:
            body += child.binary(start + head.size + len(body), offset_type)
        body += bytes(head.size if self.children else 0)
        return head.pack(start + head.size + len(body), len(self.values), len(values), len(self.name)) + body


def properties(values):
    """An underscore in "Lcl_Scaling" stands for its space."""
    rows = [
        Record(
            "P", name.replace("Lcl_", "Lcl "), "", "", "A", *(value if isinstance(value, list) else [value])
        )
        for name, value in values.items()
    ]
    return Record("Properties70", *rows)


def layer(kind, array, values, mapping="ByVertice", name=""):
    return Record(
        f"LayerElement{kind}",
        0,
        Record("Name", name),
        Record("MappingInformationType", mapping),
        Record("ReferenceInformationType", "Direct"),
        Record(array, np.asarray(values)),
    )


class Fbx:
    def __init__(self, creator="FBX SDK", **settings):
        self.head = [
            Record("FBXHeaderExtension", Record("FBXVersion", 7400), Record("Creator", creator)),
            Record("GlobalSettings", properties(settings)),
        ]
        self.objects, self.connections = [], []

    def connect(self, source, owner, slot=None):
        self.connections.append(
            Record("C", "OP", source, owner, slot) if slot else Record("C", "OO", source, owner)
        )

    def add(self, group, kind, owner, *records, name="a", slot=None, **values):
        # Ids that differ only past a double's 53 bits.
        identity = 2**60 + len(self.objects)
        self.objects.append(Record(group, identity, f"{name}\0\1{group}", kind, properties(values), *records))
        self.connect(identity, owner, slot)
        return identity

    def node(self, parent=0, kind="Null", **values):
        return self.add("Model", kind, parent, **values)

    def mesh(self, mesh, *layers, parent=0, **values):
        """The node and its geometry."""
        node = self.node(parent, "Mesh", **values)
        corners = mesh.triangles.copy()
        corners[:, -1] = ~corners[:, -1]
        arrays = Record("Vertices", mesh.positions.astype(float)), Record("PolygonVertexIndex", corners)
        return node, self.add("Geometry", "Mesh", node, *arrays, *layers)

    def texture(self, material, slot, path, content=None, **values):
        texture = self.add("Texture", "", material, Record("RelativeFilename", path), slot=slot, **values)
        if content:
            self.add("Video", "Clip", texture, Record("RelativeFilename", path), Record("Content", content))

    def stack(self, name, start=0, stop=0):
        """Its first layer."""
        stack = self.add(
            "AnimationStack", "", 1, name=name, LocalStart=int(start * SECOND), LocalStop=int(stop * SECOND)
        )
        return self.add("AnimationLayer", "", stack)

    def curve(self, animation_layer, target, slot, channel, times, values, flags=4, data=(0, 0, 0, 0)):
        """All keys have the same flags and data."""
        node = self.add("AnimationCurveNode", "", animation_layer)
        self.connect(node, target, slot)
        keys = (
            Record("KeyTime", np.array(times, float) * SECOND),
            Record("KeyValueFloat", np.array(values, float)),
            Record("KeyAttrFlags", np.array([flags])),
            Record("KeyAttrDataFloat", np.array(data, float)),
            Record("KeyAttrRefCount", np.array([len(times)])),
        )
        self.add("AnimationCurve", "", node, *keys, slot=f"d|{channel}")

    def records(self):
        return [*self.head, Record("Objects", *self.objects), Record("Connections", *self.connections)]

    def text(self):
        return "; FBX 7.4.0 project file\n" + "".join(record.text() for record in self.records())

    def binary(self, version=7400):
        data = b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", version)
        for record in self.records():
            data += record.binary(len(data), "Q" if version >= 7500 else "I")
        return data + bytes(25 if version >= 7500 else 13)


def posed_fbx(mesh):
    """The mesh, lifted by 1 through half a blend shape, then moved by 10 along X by its one joint. It has a clip."""
    fbx = Fbx()
    node, geometry = fbx.mesh(mesh, layer("UV", "UV", mesh.positions[:, :2] * 1.0))
    fbx.add("Material", "", node, DiffuseColor=[1.0, 0.5, 0.0])
    every = Record("Indexes", np.arange(len(mesh.positions)))
    channel = fbx.add(
        "Deformer", "BlendShapeChannel", fbx.add("Deformer", "BlendShape", geometry), DeformPercent=50.0
    )
    fbx.add(
        "Geometry", "Shape", channel, every, Record("Vertices", np.tile([0.0, 2, 0], len(mesh.positions)))
    )
    to_joint = np.eye(4)
    to_joint[3, 0] = -5
    weights = Record("Weights", np.ones(len(mesh.positions)))
    cluster = fbx.add(
        "Deformer",
        "Cluster",
        fbx.add("Deformer", "Skin", geometry),
        every,
        weights,
        Record("Transform", to_joint),
    )
    fbx.connect(
        fbx.node(fbx.node(Lcl_Translation=[12.0, 0, 0]), "LimbNode", Lcl_Translation=[3.0, 0, 0]), cluster
    )
    clip = fbx.stack("move")
    fbx.curve(clip, node, "Lcl Rotation", "X", [0, 1, 2], [0, 90, 30], flags=0x6108)
    fbx.curve(clip, channel, "DeformPercent", "DeformPercent", [0, 2], [0, 100])
    return fbx
