"""Writes AMF, DXF, X3D, COLLADA and PCD."""

import struct

import numpy as np


def words(values):
    return " ".join(map(str, np.ravel(values).tolist()))


def amf_color(rgb):
    return "<color><r>{}</r><g>{}</g><b>{}</b></color>".format(*rgb)


def amf_object(mesh, volumes=("",), own=""):
    """Each volume is all the triangles, after what is given for it."""
    vertices = "".join(
        f"<vertex><coordinates><x>{x}</x><y>{y}</y><z>{z}</z></coordinates></vertex>\n"
        for x, y, z in mesh.positions
    )
    triangles = "".join(
        f"<triangle><v1>{a}</v1><v2>{b}</v2><v3>{c}</v3></triangle>\n" for a, b, c in mesh.triangles
    )
    listed = "".join(f'<volume materialid="7">{start}{triangles}</volume>' for start in volumes)
    return f'<object id="1">{own}<mesh><vertices>\n{vertices}</vertices>{listed}</mesh></object>'


def amf(content):
    return f'<?xml version="1.0"?>\n<amf unit="millimeter">\n{content}\n</amf>\n'


def entity(kind, *groups):
    """Each group is a code and a value. A point takes its three codes."""
    text = f"  0\n{kind}\n"
    for code, value in groups:
        for axis, part in enumerate(np.ravel(value).tolist()):
            text += f"{code + axis * 10:3}\n{part}\n"
    return text


def dxf_faces(mesh, *groups):
    return "".join(
        entity("3DFACE", *groups, *enumerate(mesh.positions[[*t, t[2]]], 10)) for t in mesh.triangles
    )


def dxf_polyface(mesh):
    points = "".join(entity("VERTEX", (10, point), (70, 192)) for point in mesh.positions)
    faces = "".join(entity("VERTEX", (70, 128), *enumerate((t + 1) * [1, -1, 1], 71)) for t in mesh.triangles)
    return entity("POLYLINE", (70, 64)) + points + faces + entity("SEQEND")


def dxf_mesh(mesh):
    listed = np.insert(mesh.triangles, 0, 3, axis=1).ravel()
    points = [(92, len(mesh.positions)), *((10, point) for point in mesh.positions)]
    return entity(
        "MESH",
        (100, "AcDbSubDMesh"),
        *points,
        (93, len(listed)),
        *((90, n) for n in listed),
        (94, 0),
        (95, 0),
        (90, 0),
    )


def dxf_block(name, content, base=(0, 0, 0)):
    return entity("BLOCK", (2, name), (10, base)) + content + entity("ENDBLK")


def dxf(entities, blocks="", layers=""):
    sections = {"TABLES": layers, "BLOCKS": blocks, "ENTITIES": entities}
    return "".join(
        entity("SECTION", (2, name)) + text + entity("ENDSEC") for name, text in sections.items()
    ) + entity("EOF")


def x3d_faces(mesh, fields="", children=""):
    indices = words(np.insert(mesh.triangles, 3, -1, axis=1))
    return f'<IndexedFaceSet coordIndex="{indices}" {fields}>\n<Coordinate point="{words(mesh.positions)}"/>{children}</IndexedFaceSet>'


def x3d(scene):
    return f'<?xml version="1.0"?>\n<X3D profile="Interchange" version="3.3">\n<Scene>\n{scene}\n</Scene></X3D>\n'


def collada_source(name, values, params="X Y Z"):
    named = "".join(
        f'<param name="{each}" type="{"float4x4" if each == "TRANSFORM" else "float"}"/>'
        for each in params.split()
    )
    return (
        f'<source id="{name}"><float_array id="{name}-a" count="{np.size(values)}">{words(values)}</float_array>\n'
        f'<technique_common><accessor source="#{name}-a" count="{len(values)}" stride="{np.size(values[0])}">{named}'
        "</accessor></technique_common></source>\n"
    )


def collada_primitive(kind, count, content, material="red"):
    return f'<{kind} count="{count}" material="{material}"><input semantic="VERTEX" source="#v" offset="0"/>{content}</{kind}>\n'


def collada(positions, primitives, libraries="", nodes="", instance='instance_geometry url="#g"', inner=""):
    """It has the materials "red" and "blue"."""
    colors = {"red": "1 0 0 1", "blue": "0 0 1 1"}
    effects = "".join(
        f'<effect id="{name}-e"><profile_COMMON><technique sid="t"><lambert><diffuse><color>{color}</color></diffuse>'
        "</lambert></technique></profile_COMMON></effect>\n"
        for name, color in colors.items()
    )
    materials = "".join(
        f'<material id="{name}"><instance_effect url="#{name}-e"/></material>' for name in colors
    )
    bound = "".join(f'<instance_material symbol="{name}" target="#{name}"/>' for name in colors)
    return (
        '<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">\n'
        f"<library_effects>{effects}</library_effects><library_materials>{materials}</library_materials>\n"
        f'<library_geometries><geometry id="g"><mesh>{collada_source("p", positions)}'
        f'<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>\n{primitives}</mesh></geometry></library_geometries>\n'
        f'{libraries}<library_visual_scenes><visual_scene id="s">{nodes}<node id="n"><{instance}>{inner}'
        f"<bind_material><technique_common>{bound}</technique_common></bind_material></{instance.split()[0]}></node>"
        '</visual_scene></library_visual_scenes>\n<scene><instance_visual_scene url="#s"/></scene></COLLADA>\n'
    )


def collada_animation(name, target, times, values, interpolation="LINEAR", tangents=()):
    """`tangents` are those that go in and those that go out."""
    sources = {"INPUT": times, "OUTPUT": values} | dict(
        zip(("IN_TANGENT", "OUT_TANGENT"), tangents, strict=False)
    )
    kinds = (
        f'<source id="{name}-INTERPOLATION"><Name_array id="{name}-k" count="{len(times)}">{f"{interpolation} " * len(times)}'
        f'</Name_array><technique_common><accessor source="#{name}-k" count="{len(times)}"><param name="I" type="name"/>'
        "</accessor></technique_common></source>\n"
    )
    inputs = "".join(
        f'<input semantic="{each}" source="#{name}-{each}"/>' for each in [*sources, "INTERPOLATION"]
    )
    return (
        f'<animation id="{name}">'
        + "".join(collada_source(f"{name}-{each}", numbers, "X") for each, numbers in sources.items())
        + kinds
        + f'<sampler id="{name}-s">{inputs}</sampler><channel source="#{name}-s" target="{target}"/></animation>\n'
    )


def collada_frame():
    """A square of side 2 with a hole of side 1."""
    outline = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
    return collada(
        np.vstack([outline, outline / 2]),
        collada_primitive("polygons", 1, "<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph>"),
    )


def pcd(points, encoding="ascii"):
    """`points` is an array with named fields."""
    kinds = [points.dtype[name] for name in points.dtype.names]
    header = (
        f"# .PCD v0.7\nVERSION 0.7\nFIELDS {' '.join(points.dtype.names)}\nSIZE {words([k.base.itemsize for k in kinds])}\n"
        f"TYPE {words([k.base.kind.upper() for k in kinds])}\nCOUNT {words([k.itemsize // k.base.itemsize for k in kinds])}\n"
        f"WIDTH {len(points)}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS {len(points)}\nDATA {encoding}\n"
    ).encode()
    if encoding == "ascii":
        return header + "".join(" ".join(map(words, point)) + "\n" for point in points).encode()
    if encoding == "binary":
        return header + points.tobytes()
    columns = b"".join(points[name].tobytes() for name in points.dtype.names)
    # LZF with only literal runs.
    runs = b"".join(
        bytes([len(columns[i : i + 32]) - 1]) + columns[i : i + 32] for i in range(0, len(columns), 32)
    )
    return header + struct.pack("<II", len(runs), len(columns)) + runs
