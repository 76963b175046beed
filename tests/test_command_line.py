"""Exit statuses, streams, help, and what happens when the machine is at fault."""

import os
import pty
import resource

import pytest

from meshes import cube
from program import BUNDLE, Program, pixels


@pytest.fixture(autouse=True)
def model(headlight):
    return headlight.write("models/my cube.obj", cube().obj())


def test_a_good_run_writes_name_png_and_with_q_says_nothing(headlight, model):
    result = headlight.run("render", model, "-q")
    assert result.stdout == result.stderr == ""
    assert pixels(headlight.folder / "my cube.png").shape == (1024, 1024, 4)


def test_json_and_timings(headlight, model):
    result = headlight.json("orbit", model, "--frames", 2, "--size", "20x10", "-o", "a/b/f{frame}.png")
    assert result["outputs"] == ["a/b/f0000.png", "a/b/f0001.png"] and headlight.names("a/b") == [
        "f0000.png",
        "f0001.png",
    ]
    assert (result["width"], result["height"], result["warnings"]) == (20, 10, [])
    assert "no such file" in headlight.json("render", "gone.obj", status=2)["error"]
    assert "ms  draw" in headlight.run("render", model, "--size", 8, "-v").stderr


def test_help_has_examples(headlight):
    assert headlight.run("--version").stdout.startswith("headlight 0.")
    overview = headlight.run("--help").stdout
    for line in overview.split("Commands:\n")[1].split("\n\n")[0].splitlines():
        assert f"Examples:\n  headlight {line.split()[0]}" in headlight.run(line.split()[0], "--help").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Usage"),
        (["rendr"], "did you mean 'render'?"),
        (["render"], "needs INPUT"),
        (["render", "MODEL", "other.obj"], "one argument too many"),
        (["render", "MODEL", "--sise", "4"], "did you mean '--size'?"),
        (["render", "MODEL", "--size"], "--size needs a value"),
        (["render", "MODEL", "--size", "10x"], "--size: this is not a size"),
        (["render", "MODEL", "--color", "reddish"], "--color: 'reddish' is not a colour"),
        (["render", "MODEL", "--set", "camera.fob=3"], "did you mean 'fov'?"),
        (["render", "MODEL", "--set", "objects.3.scale=2"], "there is no item '3'"),
        (["render", "MODEL", "--set", "nonsense"], "not KEY=VALUE"),
        (["render", "MODEL", "--device", "gpu"], "is not a device"),
        (["render", "MODEL", "-o", "x.bmp"], "a still is a .png"),
        (["orbit", "MODEL", "--frames", "0"], "--frames: '0' is out of range"),
        (["orbit", "MODEL", "-o", "one.png"], "give a folder"),
        (["render", "models"], "this is a folder"),
    ],
)
def test_wrong_usage_is_status_2(headlight, model, arguments, message):
    assert message in headlight.refuse(*[model if a == "MODEL" else a for a in arguments])
    assert headlight.names() == ["models"]


def test_values_and_names_may_start_with_a_dash(headlight, model):
    model.rename(headlight.folder / "-m.obj")
    headlight.run("render", "--up", "-z", "--azimuth", "-30", "--size=8", "--", "-m.obj")
    assert "-m.png" in headlight.names()


uses_system_driver = pytest.mark.skipif(BUNDLE is not None, reason="the bundled driver cannot be hidden")


@uses_system_driver
@pytest.mark.parametrize(
    "environment", [{"__EGL_VENDOR_LIBRARY_FILENAMES": "/none"}, {"GALLIUM_DRIVER": "none"}], ids=str
)
def test_no_driver_is_status_3_with_the_packages_to_install(tmp_path, model, environment):
    # With "cpu", the program would name the Gallium driver itself.
    broken = Program(tmp_path, HEADLIGHT_DEVICE="auto", **environment)
    said = broken.refuse("render", model, status=3)
    assert "libgl1-mesa-dri" in said and len(said.splitlines()) == 1
    assert "libgl1-mesa-dri" in broken.run("doctor", status=3).stdout
    assert broken.json("info", model)["triangles"] == 12
    assert "no such file" in broken.refuse("render", "gone.obj")
    assert broken.names() == ["models"]


@uses_system_driver
def test_a_missing_egl_library_is_not_an_abort(tmp_path, model):
    broken = Program(tmp_path, LD_LIBRARY_PATH=str(tmp_path / "lib"))
    broken.write("lib/libEGL.so.1", "not a library")
    assert "libegl1" in broken.refuse("render", model, status=3)


def test_a_child_process_gets_the_users_environment(headlight, model):
    headlight.write("bin/ffmpeg", "#!/bin/sh\n/bin/cat /proc/$$/environ >seen\n").chmod(0o755)
    headlight.environment = {"PATH": str(headlight.folder / "bin"), "GALLIVM_PERF": "nopt"}
    headlight.run("orbit", model, "--size", 8, "--frames", 2, "-o", "turn.mp4", status=None)
    seen = (headlight.folder / "seen").read_text().split("\0")[:-1]
    assert seen == [f"{name}={value}" for name, value in headlight.environment.items()]


def test_devices(tmp_path, model):
    headlight = Program(
        tmp_path, DISPLAY=":99", HOME="/proc/none", XDG_CACHE_HOME="/proc/none", HEADLIGHT_DEVICE="77"
    )
    assert "there is no device 77" in headlight.refuse("render", model, status=3)
    assert headlight.run("render", model, "--size", 8, "--device", "cpu").stderr == ""
    report = headlight.json("doctor", "--device", "cpu")
    assert report["ok"] and report["devices"][report["device"]]["software"]


def test_the_tests_second_driver_really_is_another(on_each_driver):
    assert on_each_driver.json("doctor")["renderer"].startswith(on_each_driver.environment["GALLIUM_DRIVER"])


def test_an_output_that_cannot_be_written_is_status_3_and_keeps_the_earlier_one(headlight, model):
    assert "cannot write" in headlight.refuse("render", model, "--size", 8, "-o", f"{model}/x.png", status=3)
    earlier = headlight.write("out/x.png", "earlier")
    headlight.environment["MESA_SHADER_CACHE_DISABLE"] = "true"
    result = headlight.run(
        "render",
        model,
        "-o",
        earlier,
        status=3,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)),
    )
    assert "cannot write" in result.stderr
    assert earlier.read_text() == "earlier" and headlight.names("out") == ["x.png"]


def test_a_progress_bar_shows_only_on_a_terminal(headlight, model):
    arguments = ["orbit", model, "--frames", 3, "--size", 8]
    assert headlight.run(*arguments).stderr == ""
    ours, theirs = pty.openpty()
    assert headlight.start(*arguments, stderr=theirs).wait() == 0
    shown = os.read(ours, 4096).decode()
    assert "1/3" in shown and "left" in shown


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        (["render", "a.obj", "--out", "x"], "'--output'?"),
        (["render", "a.obj", "--bg", "red"], "'--background'?"),
        (["render", "a.obj", "--set", "objects.0.material.color=red"], "'diffuse'?"),
        (["turntable", "a.obj"], "'orbit'?"),
        (["render", "."], "headlight batch"),
        (["render", "a.obj", "a.obj"], "headlight batch"),
    ],
)
def test_a_natural_guess_gets_the_right_hint(headlight, words, hint):
    headlight.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")
    assert hint in headlight.refuse(*words)


def test_what_is_idle_or_stale_gets_a_note(headlight):
    scene = {
        "objects": [{"shape": "box"}],
        "lights": [{"type": "directional", "shadow": True}],
        "image": {"size": 16},
    }
    headlight.write("s.json", scene)
    assert headlight.run("render", "s.json", "--pass", "mask").stdout == "s.mask.png\n"
    first, second = headlight.json("render", "s.json")["notes"]
    assert "shadows are off" in first and "s.mask.png: this pass is from an earlier run" in second
    assert headlight.json("sheet", "s.json", "--vary", "shadows=false,true")["notes"] == []
    assert headlight.json("orbit", "s.json", "--duration", 0.1)["frames"] == 3
