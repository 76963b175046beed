"""Flags and lights that have no effect, and the words of other programs."""

import re
from xml.etree import ElementTree

import pytest

from meshes import SQUARE, cube


@pytest.fixture(autouse=True)
def inputs(headlight):
    headlight.write("m.obj", cube().obj())
    headlight.write("moving.json", {"objects": [{"shape": "box", "rotation": [0, "9*t", 0]}]})
    headlight.write("pbr.json", {"objects": [{"shape": "box", "material": {"metallic": 1}}]})


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        ("views m.obj --frames 1 --elevation 5 --azimuth 5 --fps 5 --zoom 2", "--azimuth --elevation --fps"),
        ("views m.obj --frames 1 --fps 5 -o a.gif", ""),
        ("orbit m.obj --frames 1 --fps 5 --duration 2 --elevation 5", "--duration --fps"),
        ("orbit m.obj --fps 1 --duration 2", ""),
        ("orbit m.obj --frames 1 --fps 5 --columns 1 --quality 9", "--fps --quality"),
        ("batch m.obj --spin --turn 9 --columns 2", "--columns --spin --turn"),
        ("render m.obj --nerf --time 1 --fov 20 --ortho", "--fov --nerf --time"),
        ("render moving.json --time 1 --duration 2 --fov 20", ""),
        ("render m.obj --pass depth --samples 16 --shadows --zoom 2", "--samples --shadows"),
        ("render m.obj --shading unlit --shadows --specular phong --ground", "--shadows --specular"),
        ("sheet m.obj --zoom 3 --specular phong --vary zoom=1,2 --vary shading=toon,phong", "--zoom"),
        ("batch m.obj --hemisphere --seed 2 --fps 3 --fov 9 --ortho", "--fov --fps --hemisphere --seed"),
        ("batch m.obj --mode views --frames 1 --elevation 5 --seed 2", "--elevation"),
        ("batch m.obj pbr.json --set shading.exposure=1", ""),
        ("info m.obj --no-textures --shadows", "--shadows --size"),
    ],
)
def test_a_flag_with_no_effect_is_named(headlight, command, idle):
    notes = headlight.json(*command.split(), "--size", 8, "--strict")["notes"]
    assert sorted(re.findall(r"(--[\w .-]+?) has no effect", "\n".join(notes))) == idle.split()


@pytest.mark.parametrize(
    ("light", "cure"),
    [
        ({"type": "spot", "position": [0, 6, 2]}, "'target'"),
        ({"type": "spot", "position": [0, 6, 2], "target": [0, 0, 0]}, None),
        ({"type": "spot", "position": [0, 6, 2], "target": [4.9, 0, 4.9], "cutoff": 0.1}, None),
        ({"type": "spot", "position": [0, 6, 2], "direction": [0, "-t", -1]}, None),
        ({"type": "point", "position": [0, 500, 0], "attenuation": [0, 0, 1]}, "'attenuation'"),
        ({"type": "point", "position": [0, 5, 0], "attenuation": [0, 0, 1]}, None),
    ],
)
def test_a_light_that_reaches_nothing_is_named(headlight, light, cure):
    headlight.write(
        "s.json", {"objects": [{"shape": "box"}, {"shape": "plane", "scale": 10}], "lights": [light]}
    )
    notes = headlight.json("orbit", "s.json", "--frames", 2, "--size", 8)["notes"]
    assert [("reaches nothing" in note, cure in note, "s.json:1:" in note) for note in notes] == (
        [(True,) * 3] if cure else []
    )


def test_a_signed_axis_and_a_colour_without_its_hash(headlight):
    headlight.write("m.obj", SQUARE)
    for given, meant in [
        ("--up +z", "--up z"),
        ("--color ff8800", "--color #ff8800"),
        ("--color 808080 --background F80", "--color #808080 --background #ff8800"),
        ("--color 1e0", "--color white"),
    ]:
        pictures = [
            headlight.render("m.obj", "--size", 16, "--strict", *flags.split()) for flags in (given, meant)
        ]
        assert (pictures[0] == pictures[1]).all(), given


@pytest.mark.parametrize(
    ("command", "ours"),
    [
        ("render m.obj --hdri sky.hdr", "--environment"),
        ("render m.obj --no-background", "--background transparent"),
        ("orbit m.obj --loop", "loops for ever"),
        ("render m.obj --loop", "headlight orbit"),
        ("render m.obj --tone-mapping", "--tone-map"),
        ("views m.obj --poses p.json", "--cameras"),
        ("test suite.yaml --update-snapshots", "use --update"),
    ],
)
def test_another_programs_flag_points_to_ours(headlight, command, ours):
    assert ours in headlight.refuse(*command.split())


def test_junit_has_the_warnings(headlight):
    headlight.write("m.obj", "mtllib <gone>.mtl\n" + SQUARE)
    headlight.write("suite.yaml", "cases: [{name: m, input: m.obj, args: [--size, 8]}]")
    said = headlight.run("test", "suite.yaml", "--update", "--junit", "j.xml", "--diff", "d").stderr
    assert (
        "'<gone>.mtl' was not found"
        in ElementTree.parse(headlight.folder / "j.xml").find(".//testcase/system-err").text
    )
    assert "--diff has no effect" in said
