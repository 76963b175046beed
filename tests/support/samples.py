"""One cube, written in each format that has a parser of the project's own."""

import base64
import json
import struct

import numpy as np

from fbx import posed_fbx
from interchange import (
    amf,
    amf_color,
    amf_object,
    dxf,
    dxf_block,
    dxf_faces,
    dxf_mesh,
    dxf_polyface,
    entity,
    pcd,
    x3d,
    x3d_faces,
)
from meshes import cube
from three_mf import archive, mesh_object, model_xml

CUBE = cube()
# From a text to its bytes, as editors and exporters save it.
SAVINGS = {
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "loose": lambda text: (text.replace("\n", " \n\n").replace(" ", "\u00a0")).encode(),
}
COMPONENT_TYPES = {
    "int8": 5120,
    "uint8": 5121,
    "int16": 5122,
    "uint16": 5123,
    "uint32": 5125,
    "float32": 5126,
}


def lines(rows, prefix=""):
    return "".join(prefix + " ".join(map(str, row)) + "\n" for row in np.asarray(rows).tolist())


def text_stl(mesh):
    facets = "".join(
        f"facet normal 0 0 0\nouter loop\n{lines(mesh.positions[t], 'vertex ')}endloop\nendfacet\n"
        for t in mesh.triangles
    )
    return f"solid my vertex part\n{facets}endsolid my vertex part\n"


def binary_stl(mesh, header=b"", count=None, spare=0):
    facets = np.zeros(
        len(mesh.triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")]
    )
    facets["corners"], facets["spare"] = mesh.positions[mesh.triangles], spare
    return header.ljust(80) + struct.pack("<I", len(facets) if count is None else count) + facets.tobytes()


def ply(elements, form="ascii", comments=""):
    """`elements` maps a name to a dict of property names to arrays; a 2D array is a list."""
    names = {"u1": "uchar", "u2": "ushort", "i4": "int", "u4": "uint", "f4": "float", "f8": "double"}
    order = ">" if "big" in form else "<"
    header, body = f"ply\nformat {form} 1.0\n{comments}", b""
    for name, properties in elements.items():
        header += f"element {name} {len(next(iter(properties.values())))}\n"
        header += "".join(
            f"property {'list uchar ' * (v.ndim - 1)}{names[v.dtype.str[1:]]} {k}\n"
            for k, v in properties.items()
        )
        for row in zip(*properties.values(), strict=True):
            values = [x for v in row for x in ([np.uint8(len(v)), *v] if v.ndim else [v])]
            if form == "ascii":
                body += (" ".join(map(str, values)) + "\n").encode()
            else:
                body += b"".join(np.array(v, v.dtype.newbyteorder(order)).tobytes() for v in values)
    return (header + "end_header\n").encode() + body


def ply_elements(mesh, precision="f4", **more):
    vertex = dict(zip("xyz", mesh.positions.astype(precision).T, strict=True))
    return {"vertex": vertex | more, "face": {"vertex_indices": mesh.triangles.astype("i4")}}


def off(mesh):
    return f"OFF\n{len(mesh.positions)} {len(mesh.triangles)} 0\n{lines(mesh.positions)}{lines(mesh.triangles, '3 ')}"


def msh_xml(mesh):
    indices, coords = (
        ",".join(map(str, values.ravel().tolist())) for values in (mesh.triangles, mesh.positions)
    )
    material = "<material><color>1,1,1,1</color><shininess>9</shininess></material>"
    return f"<mesh>\n<buffers><buffer>{material}\n<indices>{indices}</indices>\n<coords>{coords}</coords>\n</buffer></buffers></mesh>\n"


class Gltf:
    """Builds a file with one buffer."""

    def __init__(self):
        self.json, self.buffer = {"asset": {"version": "2.0"}}, b""

    def add(self, array, item):
        self.json.setdefault(array, []).append(item)
        return len(self.json[array]) - 1

    def view(self, data, **keys):
        index = self.add(
            "bufferViews", {"buffer": 0, "byteOffset": len(self.buffer), "byteLength": len(data), **keys}
        )
        self.buffer += data + b"\0" * (-len(data) % 4)
        return index

    def accessor(self, values, dtype="float32", **keys):
        values = np.asarray(values, dtype)
        kind = "SCALAR" if values.ndim == 1 else "MAT4" if values.ndim == 3 else f"VEC{values.shape[1]}"
        view = self.view(values.tobytes())
        return self.add(
            "accessors",
            {
                "bufferView": view,
                "componentType": COMPONENT_TYPES[dtype],
                "count": len(values),
                "type": kind,
                **keys,
            },
        )

    def primitive(self, mesh, material=None, **attributes):
        if mesh.uvs is not None:
            attributes.setdefault("TEXCOORD_0", self.accessor(mesh.uvs * [1, -1] + [0, 1]))
        if mesh.normals is not None:
            attributes["NORMAL"] = self.accessor(mesh.normals)
        primitive = {
            "attributes": {"POSITION": self.accessor(mesh.positions), **attributes},
            "indices": self.accessor(mesh.triangles.ravel(), "uint16"),
        }
        return primitive | ({} if material is None else {"material": self.add("materials", material)})

    def node(self, primitive, **keys):
        self.add("nodes", {"mesh": self.add("meshes", {"primitives": [primitive]}), **keys})
        return self

    def texture(self, data, **sampler):
        image = self.add("images", {"bufferView": self.view(data)})
        return {"index": self.add("textures", {"source": image, "sampler": self.add("samplers", sampler)})}

    def channel(self, target, times, values, interpolation="LINEAR", clip="move"):
        """`target` is a node and a path, or a pointer. `values` has each key's numbers in any shape."""
        clips = self.json.setdefault("animations", [])
        if clip not in [each["name"] for each in clips]:
            clips.append({"name": clip, "samplers": [], "channels": []})
        animation = next(each for each in clips if each["name"] == clip)
        if isinstance(target, str):
            target = {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": target}}}
        else:
            target = {"node": target[0], "path": target[1]}
        values = np.asarray(values, float)
        is_vector = values.ndim > 1 and target["path"] != "weights"
        output = self.accessor(values.reshape(-1, values.shape[-1]) if is_vector else values.ravel())
        animation["channels"].append({"sampler": len(animation["samplers"]), "target": target})
        animation["samplers"].append(
            {"input": self.accessor(times), "output": output, "interpolation": interpolation}
        )
        return self

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.buffer).decode()
        return json.dumps({**self.json, "buffers": [{"byteLength": len(self.buffer), "uri": uri}]}, indent=1)

    def glb(self):
        text = json.dumps({**self.json, "buffers": [{"byteLength": len(self.buffer)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = (
            struct.pack("<I4s", len(text), b"JSON")
            + text
            + struct.pack("<I4s", len(self.buffer), b"BIN\0")
            + self.buffer
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def saved(headlight, gltf, name="m.glb"):
    return headlight.write(name, gltf.glb())


def put(document, pointer, value):
    *steps, last = pointer.split("/")[1:]
    for step in steps:
        document = document[int(step)] if isinstance(document, list) else document.setdefault(step, {})
    document[int(last) if isinstance(document, list) else last] = value


def plain_gltf(mesh, material=None):
    gltf = Gltf()
    return gltf.node(gltf.primitive(mesh, material))


def posed_gltf():
    """The cube, morphed up by 1 through a sparse accessor, then moved by 10 along X by its one joint. It has a clip."""
    gltf = Gltf()
    primitive = gltf.primitive(
        CUBE,
        {},
        JOINTS_0=gltf.accessor(np.zeros((8, 4)), "uint8"),
        WEIGHTS_0=gltf.accessor([[255, 0, 0, 0]] * 8, "uint8", normalized=True),
    )
    indices = {"bufferView": gltf.view(bytes(range(8))), "componentType": 5121}
    sparse = {
        "count": 8,
        "indices": indices,
        "values": {"bufferView": gltf.view(np.float32([[0, 2, 0]] * 8).tobytes())},
    }
    primitive["targets"] = [
        {
            "POSITION": gltf.add(
                "accessors", {"componentType": 5126, "count": 8, "type": "VEC3", "sparse": sparse}
            )
        }
    ]
    inverse_bind = np.eye(4)
    inverse_bind[3, 0] = -5
    gltf.add("skins", {"joints": [2], "inverseBindMatrices": gltf.accessor([inverse_bind])})
    gltf.node(primitive, skin=0, weights=[0.5], translation=[0, 0, 99])
    gltf.json["nodes"] += [{"translation": [12, 0, 0], "children": [2]}, {"translation": [3, 0, 0]}]
    gltf.channel((2, "rotation"), [0, 1], [[0, 0, 0, 1], [0, 1, 0, 0]])
    gltf.channel((0, "weights"), [0, 2], [[0, 0, 1], [1, 1, 0]], "CUBICSPLINE")
    gltf.channel("/materials/0/emissiveFactor", [0, 1], [[0, 0, 0], [1, 1, 0]], "STEP")
    return gltf


COLORED = ply_elements(CUBE, **{name: np.arange(8, dtype="u1") * 30 for name in ("red", "green", "blue")})
CLOUD = np.array(
    [(*point, 0xFF8000) for point in CUBE.positions], [*((axis, "f4") for axis in "xyz"), ("rgb", "u4")]
)
SAMPLES = {
    "cube.obj": CUBE.obj().encode(),
    "cube.off": off(CUBE).encode(),
    "cube.msh.xml": msh_xml(CUBE).encode(),
    "text.stl": text_stl(CUBE).encode(),
    "binary.stl": binary_stl(CUBE),
    "text.ply": ply(COLORED),
    "binary.ply": ply(
        {**COLORED, "face": COLORED["face"] | {"texcoord": np.ones((12, 6), "f4")}}, "binary_big_endian"
    ),
    "binary.3mf": archive(model_xml(mesh_object(CUBE))),
    "cube.gltf": plain_gltf(CUBE).text().encode(),
    "posed.glb": posed_gltf().glb(),
    "text.fbx": posed_fbx(CUBE).text().encode(),
    "binary.fbx": posed_fbx(CUBE).binary(),
    "cube.amf": amf(
        amf_object(CUBE, own=amf_color([1, 0, 0]))
        + '<constellation id="2"><instance objectid="1"><deltax>3</deltax><rz>90</rz></instance></constellation>'
    ).encode(),
    "cube.dxf": dxf(
        dxf_faces(CUBE, (8, "walls")) + entity("INSERT", (2, "b"), (10, [3, 0, 0]), (70, 2), (44, 3)),
        dxf_block("b", dxf_polyface(CUBE) + dxf_mesh(CUBE)),
        entity("LAYER", (2, "walls"), (62, 30)),
    ).encode(),
    "cube.x3d": x3d(
        f'<Shape DEF="s"><Appearance><Material diffuseColor="1 0 0"/></Appearance>{x3d_faces(CUBE)}</Shape>\n'
        '<Transform translation="3 0 0" rotation="0 1 0 1"><Shape USE="s"/><Shape><Cone/></Shape></Transform>\n'
        '<Shape><ElevationGrid xDimension="2" zDimension="2" height="0 1 0 1"/></Shape>'
    ).encode(),
    "text.pcd": pcd(CLOUD),
    "binary.pcd": pcd(CLOUD, "binary"),
    "binary-packed.pcd": pcd(CLOUD, "binary_compressed"),
    "cube.xyz": lines(np.hstack([CUBE.positions, np.full((8, 3), 200)])).encode(),
}
