"""Textures are decoded late, and only if they are drawn."""

import re

import numpy as np
import pytest

from meshes import HEAD_ON, SQUARE
from program import pixels
from server import Client, settle


@pytest.fixture
def square(headlight):
    """Its colour map is green, and its metallic map is cut short."""
    headlight.write("green.png", np.full((4, 4, 3), [0, 255, 0]))
    noise = headlight.write("cut.png", np.random.default_rng(0).integers(0, 255, (32, 32, 3)))
    noise.write_bytes(noise.read_bytes()[:900])
    headlight.write("a.mtl", "newmtl m\nmap_Kd green.png\nPr 0.5\nmap_Pm cut.png\n")
    return headlight.write("a.obj", "mtllib a.mtl\nusemtl m\n" + SQUARE)


@pytest.mark.parametrize("flags", [["--shading", "phong"], ["--look", "clay"], ["--pass", "depth"]], ids=str)
def test_a_map_that_is_not_drawn_is_not_decoded(headlight, square, flags):
    assert "cut.png" not in headlight.run("render", square, "--size", 8, *flags).stderr
    assert "cut.png" in headlight.refuse("render", square, "--size", 8, "--strict", *flags)


def test_info_checks_every_map(headlight, square):
    assert "cut.png" in headlight.run("info", square).stderr


def test_a_damaged_map_gives_the_picture_of_a_file_without_it(headlight, square):
    assert headlight.run("render", square, "--size", 8, status=4).stderr.count("a texture is left out") == 1
    damaged = headlight.render(square, *HEAD_ON, "--lenient")
    headlight.write("a.mtl", "newmtl m\nmap_Kd green.png\nPr 0.5\n")
    assert (headlight.render(square, *HEAD_ON) == damaged).all()


@pytest.mark.parametrize("option", ["", "-mm 0.1 0.5"])
def test_an_empty_file_is_a_damaged_map(headlight, square, option):
    headlight.write("empty.png", b"")
    headlight.write("a.mtl", f"newmtl m\nmap_Kd {option} empty.png\n")
    assert "the image is empty" in headlight.refuse("render", square, "--size", 8, status=4)
    assert "the image is empty" in headlight.refuse("info", square, "--strict")
    shape = headlight.write("s.json", {"objects": [{"shape": "box", "material": {"texture": "empty.png"}}]})
    assert "the image is empty" in headlight.refuse("render", shape, "--size", 8, "--strict")


def test_a_texture_that_was_uploaded_can_be_uploaded_again_in_linear_light(headlight, square):
    headlight.write("a.mtl", "newmtl m\nmap_Kd green.png\n")
    headlight.run("sheet", square, *HEAD_ON, "--vary", "shading=phong,pbr", "-o", "sheet.png")
    sheet = pixels(headlight.folder / "sheet.png").reshape(-1, 4)
    for model in ("phong", "pbr"):
        middle = headlight.render(square, *HEAD_ON, "--shading", model)[16, 16]
        assert middle[1] > middle[0] + 80 and (sheet == middle).all(axis=1).any()


def test_a_damaged_map_that_the_reader_itself_looks_at_is_left_out(headlight, square):
    headlight.write("a.mtl", "newmtl m\nmap_Kd green.png\nbump cut.png\n")
    assert headlight.run("render", square, "--size", 8, status=4).stderr.count("a texture is left out") == 1
    damaged = headlight.render(square, *HEAD_ON, "--lenient")
    headlight.write("a.mtl", "newmtl m\nmap_Kd green.png\n")
    assert (headlight.render(square, *HEAD_ON) == damaged).all()


def test_only_the_model_with_the_damaged_map_is_read_again(headlight, square):
    headlight.write("b.mtl", "newmtl m\nmap_Kd green.png\n")
    headlight.write("b.obj", "mtllib b.mtl\nusemtl m\n" + SQUARE)
    scene = headlight.write("s.json", {"objects": [{"model": "a.obj"}, {"model": "b.obj"}]})
    stages = headlight.run("render", scene, "--size", 8, "--verbose", status=4).stderr
    assert [len(re.findall(rf"read \S*{name}", stages)) for name in ("a.obj", "b.obj")] == [2, 1]


def test_a_server_tells_of_a_damaged_map_in_just_the_jobs_that_draw_it(headlight, square):
    settle()
    server = Client(headlight)
    for shading in ("phong", "pbr", "phong", "pbr"):
        request = {"input": "a.obj", "flags": {"size": 8, "shading": shading, "output": "a.png"}}
        answer = server.ask(request, status=4 if shading == "pbr" else 0)
        assert ("cut.png" in str(answer)) == (shading == "pbr")
    assert server.close() == 0
