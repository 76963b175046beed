"""FBX, COLLADA and 3DS."""

import re
import subprocess

import numpy as np
import pytest

from meshes import dome
from program import EXECUTABLE, assert_close
from samples import SAVINGS


def converted(headlight, ending, statements):
    headlight.write("m.mtl", f"newmtl m\nKs 0 0 0\n{statements}\n")
    headlight.write("m.obj", "mtllib m.mtl\nusemtl m\n" + dome().obj())
    form = ["-ffbxa"] if ending == "fbx" else []  # Assimp 5.2.5 cannot read the binary FBX that it writes.
    subprocess.run(
        ["assimp", "export", "m.obj", f"m.{ending}", *form],
        cwd=headlight.folder,
        check=True,
        capture_output=True,
    )
    return headlight.folder / f"m.{ending}"


@pytest.mark.parametrize(
    "statements", ["Kd 0.9 0.4 0.1", "Kd 1 1 1\nmap_Kd t.png"], ids=["coloured", "textured"]
)
@pytest.mark.parametrize("ending", ["fbx", "dae", "3ds"])
def test_a_converted_model_looks_like_its_source(headlight, ending, statements):
    headlight.write("t.png", np.array([[[250, 0, 0], [0, 250, 0]], [[0, 0, 250], [90, 90, 90]]]))
    path = converted(headlight, ending, statements)
    # Assimp writes 3DS without turning it to that format's Z up.
    expected = headlight.render(
        "m.obj",
        "--size",
        64,
        "--shading",
        "flat",
        "--specular",
        "none",
        "--up",
        "z" if ending == "3ds" else "y",
    )
    assert (
        np.abs(
            headlight.render(path, "--size", 64, "--shading", "flat", "--specular", "none", "--strict")
            - expected
        ).mean()
        < 0.2
    )


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("ending", ["fbx", "dae"])
def test_encodings_and_line_ends(headlight, ending, saving):
    headlight.write("t.png", np.array([[[250, 0, 0], [0, 250, 0]]]))
    clean = converted(headlight, ending, "map_Kd t.png")
    saved = headlight.write(f"saved.{ending.upper()}", SAVINGS[saving](clean.read_text()))
    assert_close(headlight.render(saved, "--size", 32, "--strict"), headlight.render(clean, "--size", 32), 0)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r">([^<\s][^<]*)<", r">\n\t\1\n\t<", text),
        lambda text: re.sub(r"(<float_array[^>]*>\s*\S+) ", r"\1<!-- note -->", text),
        lambda text: re.sub(r"(?<=[ >-]\d)\.(?=\d)", ",", text),
    ],
    ids=["values on lines of their own", "comments", "decimal commas"],
)
def test_collada_spelling(headlight, change):
    text = converted(headlight, "dae", "Kd 0.9 0.4 0.1").read_text().replace("Y_UP", "Z_UP")
    assert change(text) != text
    clean, saved = (headlight.render(headlight.write("m.dae", t), "--size", 32) for t in (text, change(text)))
    assert_close(saved, clean, 0)


def test_broken_collada_is_refused_with_its_line(headlight):
    headlight.write("m.dae", "<COLLADA>\n<asset>\n</COLLADA>\n")
    assert headlight.refuse("info", "m.dae").startswith("m.dae:3: this is not valid XML")


@pytest.mark.parametrize("ending", ["fbx", "dae", "3ds"])
def test_a_file_that_is_cut_short_is_refused(headlight, ending):
    whole = converted(headlight, ending, "").read_bytes()
    for share in (0.01, 0.3, 0.6, 0.9):
        headlight.write(f"cut.{ending}", whole[: int(len(whole) * share)])
        assert headlight.refuse("info", f"cut.{ending}").startswith(f"cut.{ending}:")


def test_assimp_and_libzip_are_not_loaded_at_the_start():
    libraries = subprocess.run(["ldd", EXECUTABLE], capture_output=True, text=True, check=True).stdout
    assert "epoxy" in libraries and "assimp" not in libraries and "libzip" not in libraries
