"""--shader: what a shader is given, how its mistakes are told, and that it works with everything else."""

import json
import re
import subprocess

import numpy as np
import pytest

from lit_dome import LIGHTS, POSES, check, scene_with
from meshes import HEAD_ON, SQUARE, cube, dome
from program import ROOT, SCENES, assert_close, pixels
from reference import Camera, cast, neighbourhoods, unit

# The classic equation, from the public names alone, for the material below.
BLINN = """
vec3 shade(SurfacePoint p) {
  vec3 sum = ambientLight * p.ambientOcclusion * p.color;
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    float facing = dot(p.normal, light.direction);
    if (facing <= 0.0) continue;
    sum += light.color * p.color * facing;
    sum += light.specular * 0.5 * pow(max(dot(p.normal, normalize(light.direction + p.viewDirection)), 0.0), 14.0);
  }
  return sum;
}
"""
PLAIN = {
    "diffuse": [0.7, 0.5, 0.3],
    "ambient": [0.7, 0.5, 0.3],
    "specular": 0.5,
    "shininess": 14,
    "emissive": 0,
}


def returning(expression):
    return f"vec3 shade(SurfacePoint p) {{ return vec3({expression}); }}\n"


def on_a_square(headlight, source, *flags):
    headlight.write("square.obj", SQUARE)
    headlight.write("mine.glsl", source)
    return headlight.render("square.obj", "--shader", "mine.glsl", *HEAD_ON, *flags)[..., :3]


@pytest.mark.parametrize("pose", POSES)
def test_the_lights_agree_with_the_ray_caster(on_each_driver, pose):
    on_each_driver.write("blinn.glsl", BLINN)
    lights = [{**light, "ambient": 0, "intensity": 0.5} for light in reversed(LIGHTS.values())]
    check(on_each_driver, scene_with(lights, POSES[pose], material=PLAIN, shader="blinn.glsl"))


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
def test_what_a_point_holds(headlight, projection):
    mesh, offset = dome(), np.array([30, -20, 10])
    keys = {
        "position": [37, -11, 50],
        "target": offset.tolist(),
        "projection": projection,
        "fov": 38,
        "height": 26,
    }
    camera = Camera(keys)
    world = mesh.positions * 10 + offset
    origins, directions = camera.rays(64, 48)
    hit, weights, _ = cast(origins, directions, world[mesh.triangles])
    hits = hit.reshape(48, 64)
    steady = ((neighbourhoods(hits) == hits).all(axis=0) & (hits >= 0)).ravel()
    assert steady.sum() > 200

    def across(values):
        return np.einsum("pc,pcx->px", weights[steady], values[mesh.triangles[hit[steady]]])

    points, normals = across(world), unit(across(mesh.normals))
    own = world[mesh.triangles[hit[steady]]]
    faces = unit(np.cross(own[:, 1] - own[:, 0], own[:, 2] - own[:, 0]))
    expected = {
        "p.position / vec3(40, 40, -60) + vec3(0.5, 0.5, 0)": (points - camera.position)
        @ camera.axes
        / [40, 40, -60]
        + [0.5, 0.5, 0],
        "p.worldPosition / vec3(50, -40, 20)": points / [50, -40, 20],
        "p.normal / 2 + 0.5": normals @ camera.axes / 2 + 0.5,
        "p.worldNormal / 2 + 0.5": normals / 2 + 0.5,
        "p.viewDirection / 2 + 0.5": camera.towards(points) @ camera.axes / 2 + 0.5,
        "p.uv, 0": np.pad(across(mesh.uvs), [(0, 0), (0, 1)]),
        "normalize(cross(dFdx(p.position), dFdy(p.position))) / 2 + 0.5": faces @ camera.axes / 2 + 0.5,
    }
    headlight.write("dome.obj", mesh.obj())
    thing = {"model": "dome.obj", "scale": 10, "position": offset.tolist(), "shader": "mine.glsl"}
    scene = {"image": {"size": [64, 48], "samples": 1}, "camera": keys, "objects": [thing]}
    for expression, values in expected.items():
        headlight.write("mine.glsl", returning(expression))
        assert_close(headlight.render(scene).reshape(-1, 4)[steady, :3], values * 255, 1)


def test_the_colour_is_diffuse_times_vertex_colour_times_texture(headlight):
    headlight.write("tinted.obj", re.sub(r"^(v .*)$", r"\1 1 0.5 1", SQUARE, flags=re.M))
    headlight.write("texture.png", np.full((2, 2, 3), [255, 255, 102]))
    headlight.write("mine.glsl", returning("p.color"))
    flags = [
        "--shader",
        "mine.glsl",
        "--color",
        "0.2,0.8,1",
        "--texture",
        "texture.png",
        "--component",
        "ambient",
    ]
    assert_close(headlight.render("tinted.obj", *flags, *HEAD_ON)[..., :3], [51, 102, 102], 0)
    assert_close(
        headlight.render("tinted.obj", *flags, *HEAD_ON, "--no-textures")[..., :3], [51, 102, 255], 0
    )


def test_lights_come_in_the_order_of_the_scene(headlight):
    lights = """lights=[{type: point, position: [0, 0, 1], color: [0.2, 0, 0]}, {type: point, enabled: false},
                        {type: directional, color: [0, 0.6, 0]}]"""
    source = returning("incidentLight(0, p).color.r, incidentLight(1, p).color.g, LIGHT_COUNT / 5.0")
    assert_close(on_a_square(headlight, source, "--set", lights), [51, 153, 102], 0)
    source = returning("incidentLight(LIGHT_COUNT, p).color + incidentLight(-1, p).color + 0.2")
    assert_close(on_a_square(headlight, source, "--set", lights), 51, 0)
    assert_close(on_a_square(headlight, source, "--set", "lights=[]", "--shadows"), 51, 0)


@pytest.mark.parametrize("samples", [1, 4, 16, 64])
def test_pixels_count_from_the_picture_in_any_tile(headlight, samples):
    source = returning("p.pixel.x / resolution.x, p.pixel.y / resolution.y, gl_FragCoord.y / resolution.y")
    flags = ["--size", "2100x8", "--samples", samples, "--set", "objects.0.scale=300"]
    x, y = np.meshgrid((np.arange(2100) + 0.5) / 2100, (np.arange(8) + 0.5) / 8)
    assert_close(on_a_square(headlight, source, *flags), np.stack([x, y, 1 - y], axis=-1) * 255, 1)


@pytest.mark.parametrize(
    "flags",
    [
        ["--shadows"],
        ["--occlusion"],
        ["--ground", "--outline", 2, "--background", "transparent"],
        ["--samples", 64, "--shadows", "--occlusion"],
        ["--set", "objects.0.material.opacity=0.5", "--shadows"],
    ],
    ids=str,
)
def test_effects_act_as_they_do_on_phong(headlight, flags):
    headlight.write("blinn.glsl", BLINN)
    things = [{"shape": "torus", "position": [0, 0.4, 0]}, {"shape": "box", "scale": [2, 0.2, 2]}]
    scene = {"image": {"size": 96}, "objects": [{**thing, "material": PLAIN} for thing in things]}
    expected = headlight.render(scene, *flags)
    assert np.abs(expected - headlight.render(scene)).max() > 20
    assert_close(headlight.render(scene, "--shader", "blinn.glsl", *flags), expected, 1)


def test_points_and_lines_face_the_viewer(headlight):
    headlight.write("wire.obj", "v -1 0 0\nv 1 0 0\nv 0 0.5 0\nl 1 2\np 3\n")
    headlight.write("mine.glsl", returning("p.normal"))
    picture = headlight.render(
        "wire.obj", "--shader", "mine.glsl", *HEAD_ON, "--samples", 1, "--background", "transparent"
    )
    assert picture[..., 3].any(axis=1).sum() >= 3 and (picture[picture[..., 3] > 0] == [0, 0, 255, 255]).all()


def test_discard_shows_the_inside(headlight):
    headlight.write("cube.obj", cube().obj())
    headlight.write(
        "mine.glsl", "vec3 shade(SurfacePoint p) { if (p.worldPosition.z > 0.0) discard; return p.normal; }"
    )
    assert_close(headlight.render("cube.obj", "--shader", "mine.glsl", *HEAD_ON)[16, 16], [0, 0, 255, 255], 0)


def test_time(headlight):
    assert_close(on_a_square(headlight, returning("time / 5"), "--time", 2), 102, 0)
    flags = ["square.obj", "--shader", "mine.glsl", *HEAD_ON]
    assert headlight.json("render", *flags, "--time", 2)["notes"] == []
    headlight.run("animate", *flags, "--frames", 4, "-o", "frames")
    assert [pixels(headlight.folder / f"frames/000{i}.png")[16, 16, 0] for i in range(4)] == [0, 51, 102, 153]


def test_which_shader_or_model_an_object_gets(headlight):
    for name, color in (("scene/red", "1, 0, 0"), ("scene/green", "0, 1, 0"), ("blue", "0, 0, 1")):
        headlight.write(f"{name}.glsl", returning(color))

    def box(x, **keys):
        return {"shape": "box", "position": [x - 2.5, 0, 0], "material": {"diffuse": 1}, **keys}

    things = [
        box(0),
        box(1, shader="green.glsl", shading="toon"),
        box(2, shading="unlit"),
        box(3, shader="none"),
        {"shader": "green.glsl", "children": [box(4), box(5, shading="unlit")]},
    ]
    headlight.write("scene/s.json", {"shading": {"shader": "red.glsl", "model": "unlit"}, "objects": things})

    def colors(*flags):
        picture = headlight.render("scene/s.json", *HEAD_ON, "--size", "24x8", *flags)
        names = {(255, 0, 0): "r", (0, 255, 0): "g", (0, 0, 255): "b", (255, 255, 255): "w"}
        return "".join(names[tuple(pixel)] for pixel in picture[4, 2::4, :3])

    assert colors() == "rgwwgw"
    assert colors("--shader", "blue.glsl") == "bbbbbb"
    assert colors("--shading", "unlit") == colors("--shader", "none") == "wwwwww"
    assert colors("--set", "objects.1.shading=unlit", "--set", "objects.2.shader=blue.glsl") == "rwbwgw"


def test_a_flag_that_a_shader_overrules_is_noted(headlight):
    on_a_square(headlight, returning(1))
    flags = ["square.obj", "--shader", "mine.glsl", "--size", 8]
    for flag, value in (
        ("--shading", "toon"),
        ("--specular", "phong"),
        ("--component", "diffuse"),
        ("--time", 1),
    ):
        assert [note.split()[0] for note in headlight.json("render", *flags, flag, value)["notes"]] == [flag]
    assert "--shader has no effect" in headlight.run("render", *flags, "--pass", "depth").stderr


@pytest.mark.parametrize(
    "source, line, cause",
    [
        ("vec3 shade(SurfacePoint p) {\n  // One.\n  return nothing;\n}\n", 3, "nothing"),
        (
            "#version 330\n/* Two\nlines. */ vec3 shade(SurfacePoint p) {\r\n\r\n  return p.color +;\r\n}",
            5,
            "syntax",
        ),
        ("\nvec4 shade(SurfacePoint p) { return vec4(1); }", 2, "`shade'"),
        ("vec3 shade(SurfacePoint p) {\n  return p.color;\n", 2, "syntax"),
        ("\n\n#error stop\n" + returning(1), 3, "stop"),
        ("\nuniform vec3 tint;\n" + returning("tint"), 2, "nothing sets"),
        ("\nin vec3 vNormal;\n" + returning("vNormal"), 2, "no 'in' variables"),
        ("\nlayout(location = 0) out vec4 color;\n" + returning(1), 2, "no 'out' variables"),
        ("\n" + returning("1 \N{MULTIPLICATION SIGN} 0"), 2, "ASCII"),
        ("\n" + returning("unit(p.normal)"), 2, "'unit'"),
        ("\n" + returning("lights[0].diffuse.rgb"), 2, "`lights'"),
        ("\n" + returning("p.material.diffuse"), 2, "material"),
    ],
)
def test_a_mistake_is_told_with_its_file_and_line(headlight, source, line, cause):
    headlight.write("square.obj", SQUARE)
    headlight.write("mine.glsl", source)
    message = headlight.refuse("orbit", "square.obj", "--shader", "mine.glsl", "--size", 8, "-o", "turn.gif")
    assert message.startswith(f"mine.glsl:{line}: ") and cause in message and "user" not in message
    assert headlight.names() == ["mine.glsl", "square.obj"]


@pytest.mark.parametrize(
    "source", ["", "void main() {}", "vec3 shade(vec3 n) { return n; }", "vec3 shade(SurfacePoint p);"]
)
def test_a_file_without_the_function(headlight, source):
    headlight.write("square.obj", SQUARE)
    headlight.write("mine.glsl", source)
    message = headlight.refuse("render", "square.obj", "--shader", "mine.glsl")
    assert message.startswith("mine.glsl: ") and "vec3 shade(SurfacePoint p)" in message
    assert "warning" not in message


def test_a_file_as_people_save_it(headlight):
    source = "#version 330 core\nprecision highp float;\nuniform float time;\n// Grün \\\n" + returning(
        "0, 0.4, time"
    )
    source = (
        source.replace("(SurfacePoint", "(const in SurfacePoint") + "void unused(out float x) { x = 1.0; }"
    )
    for encoding in ("utf-8-sig", "utf-16", "latin-1"):
        assert_close(
            on_a_square(headlight, source.replace("\n", "\r\n").encode(encoding), "--time", 1),
            [0, 102, 255],
            0,
        )


def test_no_name_of_ours_is_in_the_way(headlight):
    """The shader declares a constant for each word of the program that it becomes part of."""
    headlight.environment["HEADLIGHT_SHADER_DUMP"] = str(headlight.folder / "dump")
    on_a_square(headlight, returning(1), "--shadows")
    program = max((path.read_text() for path in (headlight.folder / "dump").glob("*.frag")), key=len)
    code = re.sub(r"//.*", "", program)
    words = set(
        re.findall(
            r"\b(?:float|int|void|vec\d|mat\d|struct|uniform|#?define|sampler\w+|Light|SurfacePoint) (?=(\w+))",
            code,
        )
    )
    words |= {"vertex", "time", "resolution", "ambientLight", "incidentLight"}
    words -= {"shade", "SurfacePoint"} | set(re.findall(r"\b(?:float|int|i?vec\d|mat\d|sampler\w+)\b", code))
    assert len(words) > 120 and {"main", "unit", "lights", "normal", "exposure", "MIX"} <= words
    source = "".join(f"const float {word} = 0.2;\n" for word in sorted(words) if word != "p")
    source += "vec3 shade(SurfacePoint p) { return vec3(unit + time, p.normal.z, step(0.5, length(p.color)) * normal); }"
    assert_close(on_a_square(headlight, source, "--shadows"), [102, 255, 51], 0)


def test_a_sheet_compares_files(headlight):
    on_a_square(headlight, returning("1, 0, 0"))
    headlight.write("other.glsl", returning("0, 1, 0"))
    headlight.run("sheet", "square.obj", *HEAD_ON, "--vary", "shader=mine.glsl,other.glsl", "-o", "sheet.png")
    sheet = pixels(headlight.folder / "sheet.png")[..., :3]
    red, green = (np.nonzero((sheet == color).all(axis=-1))[1] for color in ([255, 0, 0], [0, 255, 0]))
    assert len(red) == len(green) == 32 * 32 and red.max() < green.min()


def test_a_batch_draws_again_when_the_shader_changes(headlight):
    on_a_square(headlight, returning(1))

    def batch(status=0):
        flags = ["--shader", "mine.glsl", *HEAD_ON, "--resume", "--report", "report.jsonl"]
        headlight.run("batch", "square.obj", *flags, status=status)
        return json.loads((headlight.folder / "report.jsonl").read_text())

    assert [batch()["status"], batch()["status"]] == ["ok", "skipped"]
    headlight.write("mine.glsl", returning(0.4))
    assert batch()["status"] == "ok" and pixels(headlight.folder / "renders/square.png")[16, 16, 0] == 102
    headlight.write("mine.glsl", returning("oops"))
    assert batch(status=2)["error"].startswith("mine.glsl:1: ")
    assert "inputs" in headlight.refuse(
        "batch", "square.obj", "--shader", "mine.glsl", "--report", "mine.glsl"
    )


def test_a_bad_shader_costs_a_suite_only_its_own_case(headlight):
    headlight.write("suite/square.obj", SQUARE)
    headlight.write("suite/bad.glsl", returning("oops"))
    headlight.write("suite/good.glsl", returning(0.4))
    clear = ["--set", "objects.0.material.opacity=0.5"]
    cases = [
        {"name": name, "input": "square.obj", "args": ["--shader", f"{name}.glsl", *HEAD_ON, *more]}
        for name, more in (("bad", clear), ("good", []))
    ]
    headlight.write("suite/suite.json", {"cases": cases})
    bad, good = headlight.json("test", "suite/suite.json", "--update", status=2)["cases"]
    assert bad["message"].startswith("suite/bad.glsl:1: ") and good["status"] == "updated"
    assert_close(pixels(headlight.folder / "suite/goldens/good.png")[..., :3], 102, 0)


def test_confine(headlight):
    headlight.write("secret.glsl", returning(1))
    headlight.write(
        "upload/s.json", {"image": {"size": 8}, "objects": [{"shape": "box", "shader": "../secret.glsl"}]}
    )
    headlight.run("render", "upload/s.json")
    assert "secret.glsl' is outside" in headlight.refuse("render", "upload/s.json", "--confine", "upload")
    headlight.run("render", "upload/s.json", "--confine", "upload", "--shader", "secret.glsl")


def test_the_examples(headlight):
    manual = re.search(r"```glsl\n(.*?)```", (ROOT / "docs/shaders.md").read_text(), re.S)[1]
    shaders = [headlight.write("manual.glsl", manual), *(SCENES / "shaders").glob("*.glsl")]
    pictures = [
        headlight.render(SCENES / "shaders.yaml", "--size", 64, "--shader", each, "--strict")
        for each in shaders
    ]
    assert len({picture.tobytes() for picture in pictures}) == 4


def test_the_validator_refuses_a_continued_line(headlight):
    headlight.environment["HEADLIGHT_SHADER_DUMP"] = str(headlight.folder / "dump")
    on_a_square(headlight, returning(1))
    command = [ROOT / "scripts/check-shaders", headlight.folder / "dump"]
    subprocess.run(command, check=True)
    program = next((headlight.folder / "dump").glob("*.frag"))
    program.write_text(program.read_text() + "#define TWO \\\n  2\n")
    assert "line continuation" in subprocess.run(command, capture_output=True, text=True).stderr
    assert subprocess.run(command, capture_output=True).returncode != 0
