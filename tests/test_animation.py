"""Time in scenes, and animation files as other decoders read them."""

import contextlib
import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from decoders import decode_with_ffmpeg, decode_with_pillow, frames_of, probe
from program import SCENES, Program, assert_close, children_once, filled, pixels

MOVING = {
    "image": {"size": [97, 65], "background": "#304878"},
    "duration": 2,
    "objects": [
        {
            "shape": "sphere",
            "position": ["2*sin(pi*t)", 0, 0],
            "material": {"diffuse": ["0.6 + 0.3*cos(pi*t)", 0.6, 0.2]},
        },
        {"shape": "box", "position": [0, -1.5, 0], "rotation": [0, "45*t", 0]},
    ],
}
CLEAR = ["--background", "transparent"]


@pytest.fixture(autouse=True)
def scene(headlight):
    return headlight.write("s.json", MOVING)


def test_a_frame_equals_the_still_at_its_time(headlight):
    frames = frames_of(headlight, "animate", "s.json", "--frames", 8, *CLEAR)
    for i in (0, 3, 7):
        assert (headlight.render("s.json", "--time", i / 4, *CLEAR) == frames[i]).all()
    assert len({frame.tobytes() for frame in frames}) == 8
    assert all(0.02 < edge < 0.98 for frame in frames for edge in filled(frame))


def test_a_still_past_the_duration_is_not_cut(headlight):
    picture = headlight.render("s.json", "--set", "objects.0.position=t,0,0", "--time", 9, *CLEAR)
    assert (
        all(0.02 < edge < 0.98 for edge in filled(picture)) and (picture[..., 1] > picture[..., 2] + 60).any()
    )


def test_an_orbit_runs_time_and_its_last_frame_leads_into_the_first(headlight):
    placed = ["--set", "camera={position: [0, 3, 12], target: [0, 0, 0]}"]
    frames = frames_of(headlight, "orbit", "s.json", "--fps", 2, *placed)
    assert len(frames) == 4
    for i in range(5):
        still = headlight.render("s.json", "--time", i / 2, "--azimuth", 90 * i, *placed)
        assert np.abs(still - frames[i % 4]).mean() < 0.01


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("1/(t - 1)", "gives no finite number at t = 1"),
        ("sqrt(1 - t)", "at t = 1.5"),
        ("2*", "not a number or an expression"),
        ("sin(x)", "'sin(x)'"),
    ],
)
def test_a_bad_expression_names_its_line_before_any_frame_is_written(headlight, expression, message):
    headlight.write(
        "bad.yaml", f"duration: 2\nobjects:\n  - shape: box\n    position: [0, {expression}, 0]\n"
    )
    said = headlight.refuse("animate", "bad.yaml", "--frames", 4)
    assert said.startswith("bad.yaml:4:19: ") and message in said
    assert headlight.names() == ["bad.yaml", "s.json"]


def test_duration_takes_no_t_and_a_list_may_hold_a_comma(headlight):
    assert "without t" in headlight.refuse("animate", "s.json", "--set", "duration=t")
    headlight.write("a.yaml", "objects: [{shape: box, position: [max(t, 2), 0, 0]}]")
    assert headlight.json("info", "a.yaml")["bounds"]["min"][0] == 1.5


@pytest.mark.parametrize("flags", [[], CLEAR], ids=["opaque", "transparent"])
@pytest.mark.parametrize("ending", ["apng", "webp", "gif"])
def test_looping_formats(headlight, ending, flags):
    expected = frames_of(headlight, "animate", "s.json", "--frames", 6, *flags)
    headlight.run("animate", "s.json", "--frames", 6, "--fps", 30, "-o", f"a.{ending}", *flags)
    frames, durations, loop = decode_with_pillow(headlight.folder / f"a.{ending}")
    assert frames.shape == expected.shape and loop == 0
    assert sum(durations) == pytest.approx(200) and all(abs(d - 100 / 3) < 7 for d in durations)
    solid = expected[..., 3] >= (128 if ending == "gif" else 1)
    assert ((frames[..., 3] > 0) == solid).all()
    if ending == "gif":
        assert np.abs(frames - expected)[solid][:, :3].mean() < 2.5
        assert flags or (frames[:, 0, 0] == [0x30, 0x48, 0x78, 255]).all()
    else:
        assert (frames[solid] == expected[solid]).all()


def test_ffmpeg_reads_the_webp_bitstream_too(headlight):
    """Pillow decodes WebP with the library that encodes it; ffmpeg has a decoder of its own, for stills."""
    expected = frames_of(headlight, "animate", "s.json", "--frames", 2)
    headlight.run("animate", "s.json", "--frames", 2, "-o", "a.webp")
    data = (headlight.folder / "a.webp").read_bytes()
    assert int.from_bytes(data[4:8], "little") == len(data) - 8
    at = 44
    for frame in expected:
        size = int.from_bytes(data[at + 4 : at + 8], "little")
        assert data[at : at + 4] == b"ANMF"
        still = b"RIFF" + (size - 12).to_bytes(4, "little") + b"WEBP" + data[at + 24 : at + 8 + size]
        assert (decode_with_ffmpeg(headlight.write("frame.webp", still))[0] == frame).all()
        at += 8 + size
    assert at == len(data)


def test_a_gif_neither_flickers_nor_bands(headlight):
    flags = ["animate", SCENES / "spotlights.yaml", "--size", "160x90", "--frames", 6]
    expected = frames_of(headlight, *flags)
    headlight.run(*flags, "-o", "a.gif")
    frames = decode_with_pillow(headlight.folder / "a.gif")[0]
    unchanged = (expected[1:] == expected[:-1]).all(axis=-1)
    assert unchanged.sum() > 1000 and (frames[1:] == frames[:-1])[unchanged].all()
    # A band is an error that does not average out over a patch.
    patches = (frames - expected)[:, :88].reshape(6, 11, 8, 20, 8, 4).mean(axis=(2, 4))
    assert np.percentile(np.abs(patches).max(axis=-1), 95) < 3


def test_mp4(headlight):
    expected = frames_of(headlight, "animate", "s.json", "--fps", 5)
    name = "-a 'b'; $(c):%d.mp4"
    headlight.run("animate", "s.json", "--fps", 5, f"--output={name}")
    path = headlight.folder / name
    stream = probe(path)["streams"][0]
    assert [stream[key] for key in ("codec_name", "pix_fmt", "width", "height", "avg_frame_rate")] == [
        "h264",
        "yuv420p",
        98,
        66,
        "5/1",
    ]
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")
    frames = decode_with_ffmpeg(path)[:, :65, :97]
    assert len(frames) == 10 and np.abs(frames - expected).mean() < 2
    assert_close(frames[0, 2, 2], expected[0, 2, 2], 3)
    assert "no transparency" in headlight.refuse("animate", "s.json", "-o", "a.mp4", *CLEAR)


def test_webm_keeps_alpha(headlight):
    expected = frames_of(headlight, "animate", "s.json", "--fps", 5, *CLEAR)
    headlight.run("animate", "s.json", "--fps", 5, "-o", "a.webm", *CLEAR)
    path = headlight.folder / "a.webm"
    assert probe(path)["streams"][0]["codec_name"] == "vp9" and float(probe(path)["format"]["duration"]) == 2
    # ffmpeg's own VP9 decoder did not write the file, but only libvpx reads its alpha.
    assert np.abs(decode_with_ffmpeg(path) - expected)[expected[..., 3] == 255].mean() < 6
    assert np.abs(decode_with_ffmpeg(path, "-c:v", "libvpx-vp9") - expected)[..., 3].mean() < 2


@pytest.mark.parametrize("ending", ["gif", "mp4", "webm"])
def test_the_same_bytes_twice(headlight, ending):
    for name in "ab":
        headlight.run("animate", "s.json", "--frames", 5, "-o", f"{name}.{ending}")
    assert (headlight.folder / f"a.{ending}").read_bytes() == (headlight.folder / f"b.{ending}").read_bytes()


def test_jpeg_and_standard_output(headlight):
    expected = headlight.render("s.json")
    assert (
        headlight.run("render", "s.json", "-o", "-", text=False).stdout
        == (headlight.folder / "picture.png").read_bytes()
    )
    headlight.run("render", "s.json", "-o", "a.JPG")
    assert Image.open(headlight.folder / "a.JPG").format == "JPEG"
    assert np.abs(pixels(headlight.folder / "a.JPG") - expected).mean() < 1.5
    assert "no transparency" in headlight.refuse("render", "s.json", "-o", "b.jpg", *CLEAR)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "apt-get install ffmpeg"),
        ("echo no such codec >&2; exit 1", "no such codec"),
        ("echo half >&3; /bin/cat >/dev/null; exit 1", "exit status 1"),
    ],
)
def test_a_missing_or_failing_encoder_leaves_the_earlier_file(tmp_path, script, message):
    headlight = Program(tmp_path, PATH=str(tmp_path / "bin"))
    if script:
        headlight.write("bin/ffmpeg", f"#!/bin/sh\n{script}\n").chmod(0o755)
    earlier = headlight.write("out/a.mp4", "earlier")
    assert message in headlight.refuse("animate", "s.json", "--frames", 20, "-o", earlier, status=3)
    assert headlight.names("out") == ["a.mp4"] and earlier.read_text() == "earlier"


@pytest.mark.parametrize("ending", ["gif", "apng", "webp", "mp4", "webm"])
def test_ctrl_c_leaves_no_file_and_no_child(headlight, ending):
    flags = ["--set", "objects.0.shape=box", "--frames", 20000]
    process = headlight.start("animate", "s.json", *flags, "-o", f"out/a.{ending}")

    def has_written():
        # The output has no name yet. Any descriptor may close between the listing and the look at it.
        for link in Path(f"/proc/{process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                if "/out/" in os.readlink(link) and link.stat().st_size:
                    return True
        return False

    children = children_once(process, has_written)
    assert len(children) == (ending in ("mp4", "webm"))
    process.send_signal(signal.SIGINT)
    assert process.wait() == -signal.SIGINT
    assert headlight.names("out") == [] and not any(Path(f"/proc/{child}").exists() for child in children)


@pytest.mark.parametrize("output", ["frames", "a.gif", "a.apng", "a.webp", "a.mp4", "a.webm"])
def test_memory_does_not_grow_with_the_number_of_frames(headlight, output):
    """Keeping the frames would take 33 MiB more."""
    flags = ["--set", "objects.0.shape=box", "--size", 128, "--samples", 1, "-o", output]
    headlight.run("animate", "s.json", "--frames", 1, *flags)
    few, many = (headlight.peak_memory("animate", "s.json", "--frames", count, *flags) for count in (60, 600))
    assert many < few + 6


def with_ffmpeg_wrapped(headlight, lines):
    headlight.write("bin/ffmpeg", f'#!/bin/bash\n{lines}\nexec {shutil.which("ffmpeg")} "$@"\n').chmod(0o755)
    headlight.environment["PATH"] = f"{headlight.folder}/bin:{os.environ['PATH']}"


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("libva error: no version information available", 0),
        ("Error writing trailer: No space left on device", 3),
    ],
)
def test_only_an_encoders_word_of_loss_costs_the_video(headlight, line, status):
    with_ffmpeg_wrapped(headlight, f"echo '{line}' >&2")
    assert line in headlight.run("animate", "s.json", "--frames", 2, "-o", "a.mp4", status=status).stderr
    assert ("a.mp4" in headlight.names()) == (status == 0)
    assert status != 0 or len(decode_with_ffmpeg(headlight.folder / "a.mp4")) == 2


@pytest.mark.parametrize("ending", ["mp4", "webm"])
def test_the_frames_carry_the_colour_tags(headlight, ending):
    """From 7.1 on, ffmpeg passes over the options for them, so here they are taken away."""
    with_ffmpeg_wrapped(headlight, "set -- $(sed -E 's/ -color(space|_[a-z]+) [^ ]+//g' <<<\"$*\")")
    headlight.run("animate", "s.json", "--frames", 2, "-o", f"a.{ending}")
    tags = subprocess.check_output(
        ["ffprobe", "-v", "error", "-show_streams", headlight.folder / f"a.{ending}"], text=True
    )
    assert {"color_space=bt709", "color_primaries=bt709", "color_transfer=iec61966-2-1"} <= set(tags.split())


def test_no_webp_frame_is_so_short_that_browsers_slow_it(headlight):
    assert (
        "lower --fps"
        in headlight.run("animate", "s.json", "--frames", 12, "--fps", 120, "-o", "a.webp").stderr
    )
    pieces = (headlight.folder / "a.webp").read_bytes().split(b"ANMF")[1:]
    assert {int.from_bytes(piece[16:19], "little") for piece in pieces} == {11, 12}


def test_frames_last_as_long_as_the_scene_says(headlight):
    headlight.write("long.json", {"duration": 8, "objects": [{"shape": "box", "rotation": [0, "10*t", 0]}]})
    headlight.run("animate", "long.json", "--frames", 8, "--size", 32, "-o", "a.gif")
    assert decode_with_pillow(headlight.folder / "a.gif")[1] == [1000] * 8
