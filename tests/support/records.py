"""A suite that 'test --init' wrote, and a textured crate, for the tests of records."""

import re

import numpy as np

SUITE = "m/suite.yaml"


def start(headlight, files, keys=""):
    for name, content in files.items():
        headlight.write(f"m/{name}", content)
    headlight.run("test", "--init", "m")
    add_keys(headlight, keys)
    headlight.run("test", SUITE, "--update")


def add_keys(headlight, keys):
    suite = headlight.folder / SUITE
    suite.write_text(re.sub(r"    (max_d|check_|ignore).*\n", "", suite.read_text()) + f"    {keys}\n")


def message_after(headlight, files, status=1):
    for name, content in files.items():
        headlight.write(f"m/{name}", content)
    (case,) = headlight.json("test", SUITE, status=status)["cases"]
    return case["message"]


def number_after(words, message):
    return float(re.search(re.escape(words) + r" (-?[\d.e-]*\d)", message)[1])


def speckled():
    return np.random.default_rng(1).integers(0, 200, (128, 768, 3))


def painted(texture, where, value):
    texture[where] = value
    return texture


def crate_obj(mesh):
    return f"mtllib c.mtl\nusemtl c\n{mesh.obj()}"
