"""A suite's patterns, 'vary', modes, passes and bounds, and the workers that run its cases."""

import os
import signal
import zipfile

import numpy as np
import pytest
from PIL import Image

from meshes import cube
from program import children_once, pixels
from samples import SAMPLES, plain_gltf
from suites import box, case, statuses, write_suite

SLOW = ["--size", "1500", "--samples", "64", "--soft-shadows"]


def goldens(headlight, folder="in/goldens"):
    """Without the records of the models."""
    root = headlight.folder / folder
    files = (path for path in root.rglob("*") if path.is_file() and not path.name.endswith(".model.json"))
    return sorted(str(path.relative_to(root)) for path in files)


def drawn(headlight, *arguments):
    return headlight.render("in/cube.obj", "--size", 32, *arguments)


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("parts/**/*.obj", ["B.OBJ", "a.obj", "deep/er/c.obj"]),
        ("parts/**.obj", ["B.OBJ", "a.obj", "deep/er/c.obj"]),
        ("parts/*.obj", ["B.OBJ", "a.obj"]),
        ("parts\\*.{off, obj}", ["B.OBJ", "a.obj", "a.off"]),
        ("parts/**", ["B.OBJ", "a.obj", "a.off", "deep/er/c.obj", "two.zip/x.obj", "two.zip/y.obj"]),
        ("p*/d???/**/[a-c].obj", ["parts/deep/er/c.obj"]),
        ("../in/parts/a.*", ["a.obj", "a.off"]),
        ("parts/*.yaml", ["scene.yaml"]),
        ("*.{json,obj}", ["cube.obj"]),
    ],
)
def test_a_pattern_gives_each_file_a_golden(headlight, pattern, names):
    for name in ("a.obj", "B.OBJ", "deep/er/c.obj", "._a.obj", ".git/d.obj"):
        headlight.write(f"in/parts/{name}", box())
    headlight.write("in/parts/a.off", SAMPLES["cube.off"])
    headlight.write("in/parts/a.mtl", "")
    headlight.write("in/parts/scene.yaml", "objects: [{shape: box}]")
    (headlight.folder / "in/parts/deep/loop").symlink_to("..")
    with zipfile.ZipFile(headlight.folder / "in/parts/two.zip", "w") as archive:
        for name in "xy":
            archive.writestr(f"{name}.obj", box())
    suite = write_suite(headlight, [case("all", input=pattern)])
    assert list(statuses(headlight.json("test", suite, "--update"))) == [f"all/{name}" for name in names]
    assert goldens(headlight) == [f"all/{name}.png" for name in names]


@pytest.mark.parametrize("has_records", [True, False])
def test_names_are_stable_and_a_model_that_is_gone_is_told_of(headlight, has_records):
    suite = write_suite(headlight, [case("p", input="parts/*.obj", vary={"azimuth": [0, 90]})])
    for name in "bc":
        headlight.write(f"in/parts/{name}.obj", box())
    headlight.run("test", suite, "--update")
    for record in [] if has_records else list(headlight.folder.rglob("*.model.json")):
        record.unlink()
    (headlight.folder / "in/parts/b.obj").rename(headlight.folder / "in/parts/a.obj")
    result = headlight.json("test", suite, "--summary", "s.md", "--report", "r.html", status=1)
    assert all("p/b.obj/azimuth=0" in (headlight.folder / name).read_text() for name in ("s.md", "r.html"))
    expected = {"a": "failed", "c": "passed"} | ({"b": "failed"} if has_records else {})
    assert statuses(result) == {
        f"p/{name}.obj/azimuth={angle}": status for name, status in expected.items() for angle in (0, 90)
    }
    assert len(result["unused_goldens"]) == (0 if has_records else 2)
    headlight.run("test", suite, "--update")
    assert ("b.obj" in headlight.names("in/goldens/p")) != has_records


def test_a_pattern_that_matches_nothing_is_an_error_but_a_real_name_is_no_pattern(headlight):
    headlight.write("in/part [1]*.obj", box())
    suite = write_suite(headlight, [case("none", input="parts/**/*.stl"), case("odd", input="part [1]*.obj")])
    result = headlight.json("test", suite, "--update", status=2)
    assert statuses(result) == {"none": "error", "odd": "updated"}
    assert (
        "suite.json:1:" in result["cases"][0]["message"]
        and "'parts/**/*.stl' matches no" in result["cases"][0]["message"]
    )


def test_any_name_or_value_stays_inside_the_goldens(headlight):
    for name in ('a:"b"\n', "é" * 125):
        headlight.write(f"in/parts/{name}.obj", box())
    headlight.write("red.png", np.full((2, 2, 3), [255, 0, 0]))
    suite = write_suite(
        headlight, [case("p", input="parts/*"), case("v", vary={"background": ["../red.png"]})]
    )
    headlight.run("test", suite, "--update", "--strict")
    first, long, last = goldens(headlight)
    assert (first, last) == ("p/a%3A%22b%22%0A.obj.png", "v/background=..%2Fred.png.png") and long.startswith(
        "p/ééé"
    )
    assert headlight.json("test", suite)["passed"] == 3


def test_a_pattern_stays_in_the_confinement(headlight):
    headlight.write("secret/hidden-name.obj", box())
    said = headlight.refuse(
        "test", write_suite(headlight, [case("a", input="../secret/*")]), "--confine", "in"
    )
    assert "--confine blocks it" in said and "hidden-name" not in said


def test_vary_multiplies_and_wins_over_args(headlight):
    vary = {"camera.elevation": [5, 50], "color": ["red", [0, 0.5, 1]], "wireframe": [False]}
    suite = write_suite(headlight, [case("a", "--elevation", 20, "--color", "tan", "--wireframe", vary=vary)])
    assert headlight.json("test", suite, "--update")["updated"] == 4
    for elevation in (5, 50):
        for color in ("red", "[0,0.5,1]"):
            golden = f"in/goldens/a/camera.elevation={elevation},color={color},wireframe=false.png"
            assert (
                pixels(headlight.folder / golden)
                == drawn(headlight, "--elevation", elevation, "--color", color)
            ).all()
    assert headlight.json("test", suite, "--filter", "a")["passed"] == 4
    assert headlight.json("test", suite, "--filter", "*=red,*")["passed"] == 2
    assert headlight.json("test", suite, "--filter", "a", "--filter", "b")["notes"] == [
        "--filter: 'b' selects no case"
    ]


def test_vary_turns_any_switch_on_and_off(headlight):
    headlight.run(
        "test", write_suite(headlight, [case("a", "--ortho", vary={"ortho": [True, False]})]), "--update"
    )
    for value, flags in (("true", ["--ortho"]), ("false", [])):
        assert (
            pixels(headlight.folder / f"in/goldens/a/ortho={value}.png") == drawn(headlight, *flags)
        ).all()


def test_a_vary_that_changes_nothing_is_noted(headlight):
    result = headlight.json("test", write_suite(headlight, [case("a", vary={"time": [1, 2]})]), "--update")
    assert len(result["notes"]) == 1 and "--time has no effect" in result["notes"][0]


def test_a_turntable_with_passes_has_the_files_of_its_command(headlight):
    suite = write_suite(
        headlight, [case("a", "--turn", 100, mode="orbit", frames=3, passes=["depth", "part"])]
    )
    headlight.run("test", suite, "--update")
    headlight.run(
        "orbit",
        "in/cube.obj",
        "--size",
        32,
        "--turn",
        100,
        "--frames",
        3,
        "--pass",
        "color,depth,part",
        "-o",
        "own",
    )
    assert goldens(headlight, "in/goldens/a") == goldens(headlight, "own")
    assert headlight.json("compare", "in/goldens/a", "own", "--exact")["passed"] == 9
    for selection in ([], ["--shard", "1/2"]):
        assert headlight.json("test", suite, *selection)["unused_goldens"] == []

    np.save(
        headlight.folder / "in/goldens/a/0002.depth.npy",
        np.load(headlight.folder / "own/0002.depth.npy") * 1.001,
    )
    headlight.write("in/goldens/a/0001.part.json", '["other"]')
    (failure,) = headlight.json("test", suite, "--diff", "d", status=1)["cases"]
    assert "2 of 12 goldens fail ('0001.part.json', '0002.depth.npy')" in failure["message"]
    assert headlight.names("d/a") == ["0002.depth.actual.png", "0002.depth.diff.png"]
    before = (headlight.folder / "in/goldens/a/0000.png").stat().st_ino
    assert "wrote 2 goldens" in headlight.run("test", suite, "--update").stdout
    assert (
        headlight.json("test", suite)["match"]
        and (headlight.folder / "in/goldens/a/0000.png").stat().st_ino == before
    )


def test_a_clip_fails_if_only_a_late_frame_changes(headlight):
    def write_clip(late):
        scales = [[1, 1, 1], [1, 1, 1], [late, 1, 1], [1, 1, 1]]
        headlight.write("in/m.glb", plain_gltf(cube()).channel((0, "scale"), [0, 2, 3, 4], scales).glb())

    suite = write_suite(headlight, [case("a", "--animation", 0, input="m.glb", mode="animate")])
    write_clip(0.8)
    headlight.run("test", suite, "--update")
    write_clip(0.5)
    assert "1 of 4 goldens fails ('0003.png')" in headlight.run("test", suite, status=1).stdout


def test_a_data_set_s_cameras_name_the_goldens(headlight):
    suite = write_suite(headlight, [case("a", "--from-cameras", "set/transforms.json", mode="views")])
    headlight.run(
        "views",
        "in/cube.obj",
        "--size",
        20,
        "--frames",
        2,
        "-o",
        "in/set/v{frame}.png",
        "--cameras",
        "in/set/transforms.json",
    )
    headlight.run("test", suite, "--update")
    assert headlight.json("compare", "in/goldens/a", "in/set")["passed"] == 2


def test_floats_have_their_own_tolerance(headlight):
    def status(tolerance):
        suite = write_suite(headlight, [case("a", passes="depth", tolerance=tolerance)])
        return headlight.run("test", suite, status=None).returncode

    headlight.run("test", write_suite(headlight, [case("a", "--pass", "depth")]), "--update")
    depth = headlight.folder / "in/goldens/a.depth.npy"
    np.save(depth, np.load(depth) + 0.1)
    assert [status(tolerance) for tolerance in (4, 0.09, 0.11, [4, 0.11], 1.0)] == [1, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("scale", "shift", "sentence"),
    [
        (1000, 0, "is 1000 times as large: it measures 2000 x 2000 x 2000, not 2 x 2 x 2;"),
        (1, [1000, 0, 0], "has moved by (1000, 0, 0);"),
        (0.5, [0, -3, 0], "not 2 x 2 x 2, and has moved by (0, -3, 0);"),
        (1.011, 0, "is 1.011 times as large"),
        (1, [0, 0, 0.021], "has moved by (0, 0, 0.021)"),
        (1.009, 0, "has moved by up to 0.0156 "),
        (1, 0.019, "has moved by up to 0.0329 "),
        (1.001, 0, None),
        (1, 0.001, None),
    ],
)
@pytest.mark.parametrize("mode", ["render", "orbit"])
def test_a_model_that_was_moved_or_scaled_fails(headlight, mode, scale, shift, sentence):
    def run(*flags, status=0, **keys):
        return headlight.run(
            "test",
            write_suite(headlight, [case("a", input="m.obj", mode=mode, **keys)]),
            *flags,
            status=status,
        ).stdout

    headlight.write("in/m.obj", box())
    run("--update")
    headlight.write("in/m.obj", box(scale, shift))
    run(check_bounds=False)
    assert (sentence or "1 passed") in run(status=1 if sentence else 0)
    run("--update")
    run()


def test_a_golden_with_no_bounds_passes_as_before(headlight):
    suite = write_suite(headlight, [case("a", input="m.obj")])
    headlight.write("in/m.obj", box([1, 2, 3], 4))
    headlight.run("test", suite, "--update")
    golden = Image.open(headlight.folder / "in/goldens/a.png")
    assert list(map(float, golden.text["Bounds"].split())) == [3, 2, 1, 5, 6, 7]
    headlight.write("in/goldens/a.png", np.asarray(golden))
    (headlight.folder / "in/goldens/a.model.json").unlink()
    headlight.write("in/m.obj", box([10, 20, 30]))
    assert headlight.json("test", suite)["passed"] == 1


@pytest.mark.parametrize(
    "ignore", [[2, 3, 4, 5], "2,3,4,5", [[0, 0, 1, 1], "2,3,4,5"], [0, 0, 1, 1, 2, 3, 4, 5], "mask.png"]
)
def test_ignore(headlight, ignore):
    headlight.run("test", write_suite(headlight, [case("a")]), "--update")
    golden, mask = pixels(headlight.folder / "in/goldens/a.png"), np.zeros((32, 32))
    golden[3:8, 2:6] = mask[3:8, 2:6] = 255
    headlight.write("in/goldens/a.png", golden)
    headlight.write("in/mask.png", mask)
    headlight.run("test", write_suite(headlight, [case("a", ignore=[2, 3, 4, 4])]), status=1)
    headlight.run("test", write_suite(headlight, [case("a", ignore=[2, 3, 4, 4])], ignore=[2, 7, 4, 1]))
    headlight.run("test", write_suite(headlight, [case("a", ignore=ignore)]), "--report", "r.html")
    assert "pixels ignored, in" in (headlight.folder / "r.html").read_text()


def test_a_bad_mask_does_not_cost_the_golden(headlight):
    headlight.run("test", write_suite(headlight, [case("a")]), "--update")
    before = (headlight.folder / "in/goldens/a.png").read_bytes()
    headlight.write("in/small.png", np.zeros((4, 4)))
    headlight.write("in/bad.png", "damaged")
    for mask, message in (
        ("small.png", "32x32, and this is 4x4"),
        ("bad.png", "not an image"),
        ("gone.png", "was not found"),
    ):
        suite = write_suite(headlight, [case("a", "--color", "red", ignore=mask)])
        assert message in headlight.run("test", suite, "--update", status=2).stdout
    assert (headlight.folder / "in/goldens/a.png").read_bytes() == before


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ([case("a", vary={"azimuth": []})], "has no values"),
        ([case("a", vary=["azimuth"])], "expected a map of lists"),
        ([case("a", vary={"azimuth": [1, 1]})], "two cases are named 'a/azimuth=1'"),
        ([case("a", vary={"azimuht": [1]})], "did you mean 'azimuth'?"),
        (
            [case("a", vary={key: list(range(100)) for key in ("azimuth", "elevation", "time")})],
            "than the limit",
        ),
        ([case("a", mode="orbt")], "did you mean 'orbit'?"),
        ([case("a", "--frames", 3, mode="orbit", frames=2)], "both 'frames' and --frames"),
        ([case("a", "--max-diff", 3)], "the key 'max_diff'"),
        ([case("a", input="../in")], "write '../in/**/*'"),
        ([case("a", frames=2)], "a still has one frame"),
        ([case("a", "--spin")], "--spin is not for the mode 'render'"),
        ([case("a", passes=["deep"])], "'deep' is not a pass"),
        ([case("a", ignore=[1, 2, 3])], "is not a rectangle"),
        ([case("a", mode="orbit"), case("a/0001")], "both have the golden 'a/0001.png'"),
    ],
)
def test_a_mistake_is_told_with_its_place(headlight, cases, message):
    result = headlight.run("test", write_suite(headlight, cases), "--update", status=2)
    assert message in result.stdout + result.stderr and "goldens" not in headlight.names("in")
    assert "suite.json:1:" in result.stdout + result.stderr


def test_shards_split_the_cases_and_any_number_of_jobs_gives_the_same(headlight):
    suite = write_suite(headlight, [case("a", vary={"azimuth": list(range(7))})])
    shards = [
        list(statuses(headlight.json("test", suite, "--update", "--shard", f"{i}/3"))) for i in range(3)
    ]
    assert [len(names) for names in shards] == [3, 2, 2]
    assert sorted(name for names in shards for name in names) == [f"a/azimuth={i}" for i in range(7)]
    one, four = (headlight.json("test", suite, "--jobs", jobs) for jobs in (1, 4))
    assert one == four and one["passed"] == 7
    assert headlight.json("test", suite, "--shard", "8/9")["cases"] == []


def test_a_case_that_crashes_or_hangs_costs_only_itself(headlight):
    suite = write_suite(headlight, [case("slow", *SLOW, mode="orbit", frames=500), case("b")])
    result = headlight.json("test", suite, "--update", "--jobs", 1, "--timeout", 6, status=2)
    assert (
        statuses(result) == {"slow": "error", "b": "updated"}
        and "passed the timeout" in result["cases"][0]["message"]
    )

    process = headlight.start("test", suite, "--jobs", 1, "--junit", "junit.xml")
    while not (workers := children_once(process, lambda: True)) or not has_context(workers[0]):
        pass
    os.kill(workers[0], signal.SIGSEGV)
    assert process.wait() == 2
    junit = (headlight.folder / "junit.xml").read_text()
    assert 'tests="2" failures="0" errors="1"' in junit and "ended its worker" in junit


def has_context(worker):
    with open(f"/proc/{worker}/maps") as maps:
        return "libEGL" in maps.read()


def test_init_writes_a_suite_that_finds_new_models_too(headlight):
    headlight.write("my models/notes.txt", "")
    assert "there is no model" in headlight.refuse("test", "--init", "my models")
    headlight.write("my models/a: [b].obj", box())
    headlight.write("my models/in/c.off", SAMPLES["cube.off"])
    assert headlight.run("test", "--init", "my models").stdout == "my models/suite.yaml\n"
    assert "would overwrite" in headlight.refuse("test", "--init", "my models")
    assert headlight.json("test", "my models/suite.yaml", "--update", "--strict")["updated"] == 2
    headlight.write("my models/new.obj", box())
    result = headlight.json("test", "my models/suite.yaml", status=1)
    assert (result["passed"], statuses(result)["models/new.obj"]) == (2, "failed")
    suite = headlight.folder / "my models/suite.yaml"
    suite.write_text(suite.read_text().replace("# vary", "vary"))
    assert headlight.json("test", suite, "--update")["updated"] == 12
