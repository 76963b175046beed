"""A model's record as a file: on other machines, after damage, and in reports."""

import json

import numpy as np
import pytest
from PIL import Image

from cad import Step
from program import Program, needs_softpipe, pixels
from records import SUITE, add_keys, crate_obj, message_after, speckled, start
from samples import binary_stl, plain_gltf
from solids import block, crate, plate, robot


@needs_softpipe
def test_another_driver_passes_unless_something_else_has_changed(headlight):
    start(headlight, {"c.obj": crate_obj(crate()), "c.mtl": "newmtl c\nmap_Kd c.png\n", "c.png": speckled()})
    other = Program(headlight.folder, GALLIUM_DRIVER="softpipe", HEADLIGHT_RASTERIZER="gl")
    assert "as another driver explains" in message_after(other, {}, status=0)
    add_keys(headlight, "args: [--azimuth, 30.5]")
    assert "made with another driver" in message_after(other, {})


def test_another_release_of_a_converter_passes(headlight):
    """A golden of the same cylinder, turned by half a facet, stands in for one that another release tessellated."""
    step = Step()
    step.cylinder(50, 30)
    start(headlight, {"a.step": step.text()})
    golden = headlight.folder / "m/goldens/models/a.step.png"
    headlight.run(
        "render",
        "m/a.step",
        "--size",
        256,
        "--samples",
        16,
        "--set",
        "objects.0.rotation=[0,2.8,0]",
        "-o",
        golden,
    )
    assert "as another tessellation explains" in message_after(headlight, {}, status=0)
    headlight.run("render", "m/a.step", "--size", 256, "--color", "red", "-o", golden)
    message_after(headlight, {})


def test_the_record_is_text_and_survives_a_png_optimiser_and_windows(headlight):
    start(headlight, {"r.glb": robot().glb()})
    golden, record = (
        headlight.folder / f"m/goldens/models/r.glb.{ending}" for ending in ("png", "model.json")
    )
    content = json.loads(record.read_text())
    assert [part["name"] for part in content["parts"]] == ["Arm", "Head"] and content["input"] == "r.glb"
    assert [clip["name"] for clip in content["clips"]] == ["Wave", "Blink"]
    Image.fromarray(pixels(golden).astype("u1")).save(golden)
    record.write_bytes(b"\xef\xbb\xbf" + record.read_bytes().replace(b"\n", b"\r\n"))
    message_after(headlight, {}, status=0)
    assert "lasts 3 s" in message_after(headlight, {"r.glb": robot(seconds=3).glb()})
    assert "the bounds have changed" in message_after(
        headlight, {"r.glb": plain_gltf(block([9, 9, 9])).glb()}
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_record_never_passes_a_change_and_update_mends_it(headlight, seed):
    start(headlight, {"r.glb": robot().glb()})
    record = headlight.folder / "m/goldens/models/r.glb.model.json"
    text, random = bytearray(record.read_bytes()), np.random.default_rng(seed)
    for at in random.integers(200, len(text), 3):
        text[at] = random.choice(list(b"09Az"))
    record.write_bytes(text if seed else b"<<<<<<< HEAD\n" + text)
    headlight.write("m/r.glb", robot(seconds=2).glb())
    assert headlight.run("test", SUITE, status=None).returncode in ((1, 2) if seed else (2,))
    headlight.run("test", SUITE, "--update")
    headlight.run("test", SUITE)


def test_a_report_shows_where_a_hidden_change_is(headlight):
    start(headlight, {"part.stl": binary_stl(plate())})
    headlight.write("m/part.stl", binary_stl(plate(cavity=15)))
    headlight.run("test", SUITE, "--report", "r.html", "--diff", "d", status=1)
    assert 'class="distance"' in (headlight.folder / "r.html").read_text()
    picture = pixels(headlight.folder / "d/models/part.stl.distance.png")[:230]
    assert 10 < (np.abs(picture - [253, 231, 37, 255]).max(2) < 12).sum() < 400
