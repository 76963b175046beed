"""Writes the fuzzers' first inputs, from the same samples that the tests use."""

import sys
from pathlib import Path

from program import ROOT
from samples import SAMPLES

seeds = {
    **SAMPLES,
    "a.mtl": b"newmtl m\nKa 1 1 1\nKd 0,5 .2 1\nNs 9\nd 0.5\nTr 1\nPr .3\nmap_Kd -s 2 2 -clamp on a b.png\nbump -bm 2 c.png\n",
    "a.suite": (ROOT / "tests/goldens/suite.yaml").read_bytes(),
    "a.yaml": (ROOT / "tests/goldens/shapes.yaml").read_bytes(),
    "b.yaml": b"duration: 2*pi\ncamera: c\ncameras: {c: {position: [sin(t), 2, 3], fov: 40}}\nmaterials: {m: &m {diffuse: '#123'}}\n"
    b"objects: [{name: a, children: [{shape: box, material: {<<: *m, opacity: t/2}}]}]\nlights: [{type: spot, attach: a}]\n",
}
for name, content in seeds.items():
    path = Path(sys.argv[1]) / name.split(".", 1)[1].replace("glb", "gltf") / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
