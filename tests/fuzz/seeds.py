"""Writes the fuzzers' first inputs, from the same samples that the tests use."""

import gzip
import io
import json
import random
import struct
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from cameras import Pinhole, colmap_binary, colmap_text
from interchange import collada_animation, collada_frame
from program import ROOT
from samples import CUBE, SAMPLES
from splats import Splats
from textures import dds, etc1s, exr, ktx2, turned_image, zstandard
from three_mf import archive, assembly, mesh_object, model_xml


def written(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def animation(kind):
    first, *rest = (Image.fromarray(np.eye(6, k=i, dtype="u1") * 200).convert("RGBA") for i in range(3))
    return written(lambda file: first.save(file, kind, save_all=True, append_images=rest, duration=50))


noise = random.Random(1).randbytes(1024)
splats = Splats.random(1, 3, degree=1)
images = {"left/a.jpg": Pinhole(), "right/a.jpg": Pinhole(fx=9)}
seeds = {
    "splats.ply": splats.ply(),
    "text-splats.ply": splats.ply("ascii"),
    "packed-splats.ply": splats.compressed_ply()[0],
    "a.splat": Splats.random(1, 60).dot_splat()[0],
    **{f"{version}.spz": gzip.decompress(splats.spz(version)[0]) for version in (2, 3)},
    "4.spz": splats.spz(4)[0],
    "a.colmap": b"@@@".join(colmap_binary(images)),
    "b.colmap": b"@@@".join(colmap_text(images))
    .replace(b"PINHOLE", b"RADIAL", 1)
    .replace(b"54.8\n", b"0.1 -2\n", 1),
    "a.transforms": json.dumps(
        {"frames": [c.frame(name) for name, c in images.items()], "k1": -0.5, "p1": 0.1}
    ).encode(),
    "b.transforms": json.dumps(
        {
            "camera_angle_x": 0.7,
            "distortion_params": [1, 2, 0, 0, 0, 0],
            "applied_transform": [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, -1, 0]],
            "frames": [{"file_path": "../r_0", "transform_matrix": Pinhole().to_world.round(3).tolist()}],
        }
    ).encode(),
    **SAMPLES,
    **{f"{kind}.exif": turned_image(kind) for kind in ("jpeg", "png", "webp", "tiff")},
    "a.collada": collada_frame().encode(),
    "b.collada": (
        '<COLLADA><node id="n"><rotate sid="r">0 0 1 0</rotate><matrix sid="m"/></node><library_animations>'
        + collada_animation("a", "n/r.ANGLE", [0, 2], [0, 2], "BEZIER", ([0, 3], [2, 0]))
        + collada_animation("b", "n/m", [0, 2], [range(16), range(1, 17)])
        + "</library_animations></COLLADA>"
    ).encode(),
    "c.yaml": b"objects: [{shape: box, scale: {keys: [[0, 1], [2, [t, 2, 3]]], ease: smooth}}]\nimage: {size: 8, background: red..tan}\n",
    "a.container": gzip.compress(SAMPLES["cube.obj"]),
    "b.container": archive(SAMPLES["cube.x3d"], {"a/t.png": ""}, "a/m.x3d"),
    "a.ktx2": etc1s([1, 2, 3], 4, [1] * 16),
    "b.ktx2": ktx2(32, 32, noise, model=166),
    "c.ktx2": ktx2(8, 8, zstandard(noise), vulkan=37, scheme=2),
    "a.dds": dds(8, 8, noise[:64], b"DX10", dxgi=83),
    "b.dds": dds(4, 4, noise[:32], bits=16, masks=(0xF800, 0x7E0, 0x1F, 0)),
    "a.mtl": b"newmtl m\nKa 1 1 1\nKd 0,5 .2 1\nNs 9\nd 0.5\nTr 1\nPr .3\nmap_Kd -s 2 2 -clamp on a b.png\nbump -bm 2 c.png\n",
    "a.3mf": model_xml(
        '<basematerials id="2"><base displaycolor="#FF330080"/></basematerials>'
        '<m:colorgroup id="3"><m:color color="#0033FF"/><m:color color="#123456"/></m:colorgroup>'
        '<m:compositematerials id="4" matid="2" matindices="0 0"><m:composite values="1 2"/></m:compositematerials>'
        '<m:texture2d id="5" path="/t.png"/><m:texture2dgroup id="6" texid="5"><m:tex2coord u="0" v="1"/></m:texture2dgroup>'
        '<m:multiproperties id="7" pids="2 6"><m:multi pindices="0 0"/></m:multiproperties>'
        + mesh_object(
            CUBE,
            8,
            'pid="4"',
            lambda i: ['pid="3" p1="0" p2="1"', 'pid="7" p1="0"', 'paint_color="0C81"'][i % 3],
        )
        + assembly(1, 'objectid="8" p:path="/3D/3dmodel.model" transform="1 0 0 0 1 0 0 0 1 2 0 0"')
    ).encode(),
    **{
        f"{switches}.raster": struct.pack(
            "<2HI34f",
            99,
            70,
            switches,
            *[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1.2, -1, 0, 0, 0.8, 3],
            *[-2, -2, 0, 2, -1, 1, 0, 9, 5, 0, 0, 0, 1e-20, 1, 0, 1e30, 0, -1e30],
        )
        for switches in (0, 1, 0x25, 0x101, 0x200, 0xF001)
    },
    **{f"{kind}.frames": animation(kind) for kind in ("gif", "png", "webp")},
    "ppm.frames": b"P6 2 #\n2 1023\n" + noise[:24],
    "exr.frames": exr(np.ones((3, 2, 4))),
    "npy.frames": written(lambda file: np.save(file, np.ones((3, 2, 3), ">f4", order="F"))),
    "b.suite": b"cases: [{name: a, input: '**/*.{obj,yaml}', mode: orbit, frames: 2, passes: [depth], tolerance: [1, .5],\n"
    b"  ignore: [0, 0, 1, 1, m.png], vary: {azimuth: [0, 9], color: [[1, 0, 0]]}}, {name: b, input: a, vary: {a: ..}}]\n",
    "a.suite": (ROOT / "tests/goldens/suite.yaml").read_bytes(),
    "a.yaml": (ROOT / "tests/goldens/shapes.yaml").read_bytes(),
    "b.yaml": b"duration: 2*pi\ncamera: c\ncameras: {c: {position: [sin(t), 2, 3], fov: 40}}\nmaterials: {m: &m {diffuse: '#123'}}\n"
    b"objects: [{name: a, children: [{shape: box, material: {<<: *m, opacity: t/2}}]}]\nlights: [{type: spot, attach: a}]\n",
}
for name, content in seeds.items():
    path = Path(sys.argv[1]) / name.split(".", 1)[1].replace("glb", "gltf") / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
