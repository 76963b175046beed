"""The ways in which an orbit turns, and the files that people post of it."""

import io
import subprocess

import numpy as np
import pytest
from PIL import Image

from browser import opened
from decoders import decode_with_ffmpeg, decode_with_pillow, frames_of, probe
from poses import WEDGE
from program import SCENES, assert_close, filled, pixels
from samples import plain_gltf

CLEAR = ["--background", "transparent"]
SMALL = ["--size", "40x30"]
# A textured ball among smooth shapes, which has far more colours than a GIF.
COLORFUL = {
    "objects": [
        {"shape": "knot", "material": {"diffuse": "orange"}},
        {"shape": "torus", "position": [0, -1, 0], "material": {"diffuse": "teal"}},
        {"shape": "sphere", "position": [1.5, 0, 0], "material": {"texture": "t.png"}},
    ]
}


@pytest.fixture(autouse=True)
def models(headlight):
    headlight.write("m.obj", WEDGE.obj())
    headlight.write("t.png", np.random.default_rng(1).integers(0, 256, (16, 32, 3)))
    headlight.write("colorful.json", COLORFUL)


@pytest.mark.parametrize(
    ("flags", "angles"),
    [
        ([], [0, 90, 180, 270]),
        (["--turn", -360], [0, -90, -180, -270]),
        (["--turn", 100], [0, 25, 50, 75]),
        (["--turn", -60, "--bounce"], [0, -30, -60, -30]),
    ],
)
def test_how_far_it_turns(headlight, flags, angles):
    camera = [*SMALL, "--set", "camera={position: [0, 2, 7], target: [0, 0, 0]}"]
    for frame, angle in zip(
        frames_of(headlight, "orbit", "m.obj", "--frames", 4, *camera, *flags), angles, strict=True
    ):
        assert_close(frame, headlight.render("m.obj", *camera, "--azimuth", angle), 1)


@pytest.mark.parametrize("axis", "xyz")
def test_a_spin_turns_the_model_about_its_middle_and_leaves_its_stage(headlight, axis):
    stage = {
        "camera": {"position": [3, 4, 8], "target": [0, 0, 0]},
        "lights": [{"type": "point", "position": [5, 5, 0]}],
        "objects": [{"shape": "box", "position": [-1.5, 0, 0]}],
    }
    flags = [*SMALL, "--shadows"]
    frames = frames_of(
        headlight,
        "orbit",
        "m.obj",
        "--scene",
        headlight.write("stage.json", stage),
        "--spin",
        "--axis",
        axis,
        "--frames",
        5,
        *flags,
    )
    middle = np.ptp(WEDGE.positions, axis=0) / 2
    model = {"model": "m.obj", "position": (-middle).tolist()}
    stage["objects"].append(
        {
            "position": middle.tolist(),
            "rotation": [-72 * (each == axis) for each in "xyz"],
            "children": [model],
        }
    )
    assert_close(frames[1], headlight.render(stage, *flags), 1)


@pytest.mark.parametrize(
    "flags", [["--spin"], ["--axis", "x"], ["--axis", "z", "--ortho"], ["--spin", "--turn", 70, "--bounce"]]
)
def test_a_spin_stays_in_frame(headlight, flags):
    edges = np.array(
        [
            filled(frame)
            for frame in frames_of(headlight, "orbit", "m.obj", "--size", 80, "--frames", 16, *CLEAR, *flags)
        ]
    )
    assert edges.min() > 0.03 and edges.max() < 0.97 and max(1 - edges.min(), edges.max()) > 0.9


def test_under_the_studio_rig_a_spin_looks_like_an_orbit(headlight):
    orbit = ["orbit", "m.obj", "--frames", 3, *SMALL, "--samples", 1]
    assert_close(frames_of(headlight, *orbit, "--spin"), frames_of(headlight, *orbit), 1)


@pytest.mark.parametrize("name", ["s.png", "s.webp"])
@pytest.mark.parametrize(("background", "empty"), [("transparent", [0, 0, 0, 0]), ("red", [255, 0, 0, 255])])
def test_a_sprite_sheet(headlight, name, background, empty):
    orbit = ["orbit", "m.obj", "--frames", 7, *SMALL, "--background", background]
    cells = [*frames_of(headlight, *orbit), *[np.full((30, 40, 4), empty)] * 2]
    assert headlight.json(*orbit, "--columns", 3, "-o", name)["outputs"] == [name]
    assert_close(
        pixels(headlight.folder / name), np.vstack([np.hstack(cells[i : i + 3]) for i in (0, 3, 6)]), 0
    )
    headlight.run(*orbit, "--columns", 10)
    assert_close(pixels(headlight.folder / "m.png"), np.hstack(cells[:7]), 0)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--columns 4 -o a.gif", "--columns makes one picture"),
        ("--columns 4 -o f{frame}.png", "--columns makes one picture"),
        ("--columns 40", "past the limit"),
        ("--columns 4 -o a.webp", "WebP holds at most"),
        ("--columns 0", "--columns"),
        ("--columns 4 --pass depth", "give -o a folder"),
        ("-o a.png", "add --columns"),
        ("--axis w", "not an axis"),
        ("--quality 0", "--quality"),
        ("--quality 101", "--quality"),
        ("--turn half", "--turn"),
    ],
)
def test_bad_flags(headlight, words, message):
    before = headlight.names()
    assert message in headlight.refuse("orbit", "m.obj", *words.split())
    assert headlight.names() == before


def test_frames_and_a_duration_set_the_rate(headlight):
    def seconds(*flags, model="m.obj"):
        headlight.run(
            "animate", model, *SMALL, "--frames", 12, "--set", "camera.azimuth=9*t", "-o", "a.gif", *flags
        )
        return sum(decode_with_pillow(headlight.folder / "a.gif")[1]) / 1000

    assert seconds("--duration", 2) == 2
    assert seconds("--duration", 2, "--fps", 10) == 1.2
    assert seconds() == 0.4
    clip = headlight.write(
        "m.glb", plain_gltf(WEDGE).channel((0, "scale"), [0, 1.5], [[1, 1, 1], [2, 1, 1]]).glb()
    )
    assert seconds("--animation", 0, model=clip) == 1.5
    assert (
        headlight.json("orbit", "m.obj", *SMALL, "--frames", 12, "--duration", 2, "-o", "a.mp4")["notes"]
        == []
    )
    assert float(probe(headlight.folder / "a.mp4")["format"]["duration"]) == 2


def test_animating_what_never_moves_gets_a_note(headlight):
    assert "the frames are all alike" in headlight.run("animate", "m.obj", *SMALL, "--frames", 2).stderr


def psnr(actual, expected):
    return 10 * np.log10(255**2 / np.mean((actual - expected)[..., :3] ** 2.0))


@pytest.mark.parametrize("name", ["a.webp", "a.mp4", "a.webm", "f{frame}.jpg", "f{frame}.webp"])
def test_quality_trades_bytes_for_likeness(headlight, name):
    orbit = ["orbit", "colorful.json", "--size", 128, "--frames", 4]
    expected = frames_of(headlight, *orbit)

    def result(quality):
        paths = [
            headlight.folder / each
            for each in headlight.json(*orbit, "-o", name, "--quality", quality)["outputs"]
        ]
        is_video = name.endswith((".mp4", ".webm"))
        frames = (
            decode_with_ffmpeg(paths[0])
            if is_video
            else decode_with_pillow(paths[0])[0]
            if len(paths) == 1
            else np.stack([pixels(p) for p in paths])
        )
        return sum(path.stat().st_size for path in paths), psnr(frames, expected)

    sizes, likeness = np.transpose([result(quality) for quality in (1, 60, 100)])
    assert (np.diff(sizes) > 0).all() and (np.diff(likeness) > 0).all() and likeness[1] > 26


def test_a_lossy_webp_is_small_and_keeps_its_alpha(headlight):
    orbit = ["orbit", "colorful.json", "--size", 256, "--frames", 4]
    for flags in ([], CLEAR):
        headlight.run(*orbit, *flags, "-o", "whole.webp")
        headlight.run(*orbit, *flags, "-o", "lossy.webp", "--quality", 75)
        whole, lossy = (headlight.folder / name for name in ("whole.webp", "lossy.webp"))
        assert lossy.stat().st_size < whole.stat().st_size / (3 if flags else 4)
        assert_close(decode_with_pillow(lossy)[0][..., 3], decode_with_pillow(whole)[0][..., 3], 0)


def test_a_still_as_webp(headlight):
    expected = headlight.render("colorful.json", *SMALL, *CLEAR)
    headlight.run("render", "colorful.json", *SMALL, *CLEAR, "-o", "a.webp")
    assert_close(pixels(headlight.folder / "a.webp"), expected, 0)
    for command in (["render"], ["sheet", "--vary", "fov=20,40"]):
        assert "--quality has no effect" in headlight.run(*command, "m.obj", *SMALL, "--quality", 50).stderr
        assert headlight.json(*command, "m.obj", *SMALL, "--quality", 50, "-o", "b.webp")["notes"] == []
        assert (headlight.folder / "b.webp").read_bytes()[12:16] == b"VP8 "


@pytest.mark.parametrize(
    "words",
    [
        ["orbit", "colorful.json"],
        ["orbit", "colorful.json", "--ground", "--background", "white..navy"],
        ["orbit", "colorful.json", *CLEAR],
        ["orbit", "m.obj", "--ground"],
        ["animate", SCENES / "spotlights.yaml"],
    ],
)
def test_a_gif_is_no_larger_and_no_worse_than_ffmpegs(headlight, words):
    words = [*words, "--size", 200, "--frames", 12]
    expected = frames_of(headlight, *words, "-o", "f")
    headlight.run(*words, "-o", "ours.gif")
    graph = "split[a][b];[a]palettegen[p];[b][p]paletteuse"
    subprocess.run(
        ["ffmpeg", "-v", "error", "-i", "f/%04d.png", "-vf", graph, "theirs.gif"],
        cwd=headlight.folder,
        check=True,
    )
    ours, theirs = (headlight.folder / name for name in ("ours.gif", "theirs.gif"))
    assert ours.stat().st_size <= theirs.stat().st_size
    is_opaque = expected[..., 3] >= 128
    decoded = decode_with_ffmpeg(ours)
    assert ((decoded[..., 3] > 0) == is_opaque).all()
    errors = [
        np.mean((each - expected)[is_opaque][:, :3] ** 2) for each in (decoded, decode_with_ffmpeg(theirs))
    ]
    assert errors[0] <= errors[1]


def test_a_transparent_gif_has_no_black_blob(headlight):
    orbit = ["orbit", "m.obj", "--size", 64, "--frames", 2, *CLEAR]
    assert "the ground is left out" in headlight.run(*orbit, "--ground", "-o", "a.gif").stderr
    assert (
        (decode_with_pillow(headlight.folder / "a.gif")[0][..., 3] > 0)
        == (frames_of(headlight, *orbit)[..., 3] >= 128)
    ).all()


class Viewer:
    """It tells which frame is shown by what is on the screen."""

    def __init__(self, page, frames, folder):
        self.page, self.frames, self.screen = page, frames, folder / "screen.png"
        self.box = page.value("document.querySelector('img').getBoundingClientRect().toJSON()")

    def shown(self):
        self.page.value("document.querySelector('img:not([hidden])').decode()")
        self.page.screenshot(self.screen)
        x, y = (int(self.box[name]) for name in "xy")
        return int(
            np.argmin(
                [np.abs(pixels(self.screen)[y : y + 200, x : x + 400] - each).mean() for each in self.frames]
            )
        )

    def path(self, distance):
        return [
            {"x": self.box["x"] + 200 + distance * share, "y": self.box["y"] + 100} for share in (0, 0.5, 1)
        ]

    def drag(self, distance):
        points = self.path(distance)
        for kind, point in zip(["Pressed", "Moved", "Moved", "Released"], [*points, points[-1]], strict=True):
            self.page.call(
                "Input.dispatchMouseEvent",
                type=f"mouse{kind}",
                button="left",
                buttons=int(kind != "Released"),
                **point,
            )

    def swipe(self, distance):
        for kind, points in zip(
            ["Start", "Move", "Move", "End"], [*([each] for each in self.path(distance)), []], strict=True
        ):
            self.page.call("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=points)


def test_the_viewer_turns_by_keys_drag_and_touch(headlight):
    orbit = ["orbit", "m.obj", "--size", "400x200", "--frames", 8]
    frames = frames_of(headlight, *orbit)
    assert headlight.json(*orbit, "-o", "alone/turn.html")["outputs"] == ["alone/turn.html"]
    assert headlight.names("alone") == ["turn.html"]
    with opened(headlight.folder / "alone/turn.html") as page:
        viewer = Viewer(page, frames, headlight.folder)
        assert viewer.shown() == 0
        page.press("ArrowRight", "ArrowRight")
        assert viewer.shown() == 2
        page.press(*["ArrowLeft"] * 3)
        assert viewer.shown() == 7
        viewer.drag(100)
        assert viewer.shown() == 5
        page.call("Input.dispatchMouseEvent", type="mouseMoved", **viewer.path(-150)[-1])
        assert viewer.shown() == 5
        viewer.swipe(-200)
        assert viewer.shown() == 1


def test_the_viewer_of_a_part_turn_stops_at_its_ends(headlight):
    orbit = ["orbit", "m.obj", "--size", "400x200", "--frames", 4, "--turn", -90]
    headlight.run(*orbit, "-o", "turn.html", "--quality", 80)
    with opened(headlight.folder / "turn.html") as page:
        viewer = Viewer(page, frames_of(headlight, *orbit), headlight.folder)
        page.press("ArrowLeft")
        assert viewer.shown() == 0
        viewer.drag(500)
        assert viewer.shown() == 3


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("m.png", "--columns 2 --spin --axis x --background white..black"),
        ("m.webp", "--quality 60 --turn 90 --bounce --duration 3"),
        ("m.html", "--background t.png"),
    ],
)
def test_a_batch_writes_the_same_bytes(headlight, name, words):
    headlight.write("in/m.glb", plain_gltf(WEDGE).channel((0, "scale"), [0, 1], [[1, 1, 1], [2, 1, 1]]).glb())
    flags = [*words.split(), *SMALL, "--frames", 4, "--animation", 0]
    headlight.run("orbit", "in/m.glb", *flags, "-o", name)
    output = "out" if name == "m.png" else name.replace("m.", "out/{name}.")
    batch = [
        "batch",
        "in",
        "--mode",
        "orbit",
        *flags,
        "-o",
        output,
        "--index",
        "index.html",
        "--resume",
        "--confine",
        "in",
    ]
    assert "no effect" not in headlight.run(*batch).stderr
    written = headlight.folder / "out" / name
    assert written.read_bytes() == (headlight.folder / name).read_bytes()
    assert f'href="out/{name}"' in (headlight.folder / "index.html").read_text()
    stamp = written.stat().st_mtime_ns
    headlight.run(*batch)
    assert written.stat().st_mtime_ns == stamp


def test_a_sprite_sheet_goes_to_standard_output(headlight):
    result = headlight.run("views", "m.obj", *SMALL, "--frames", 6, "--columns", 3, "-o", "-", text=False)
    assert Image.open(io.BytesIO(result.stdout)).size == (120, 60)
