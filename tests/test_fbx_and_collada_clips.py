"""The animations of FBX and COLLADA files."""

import numpy as np
import pytest

from fbx import Fbx, Record, posed_fbx
from interchange import collada, collada_animation, collada_primitive, words
from poses import WEDGE, assert_posed, depth_of, turned
from program import SHARED, shared_table

POINTS = WEDGE.positions
X = np.array([1, 0, 0])
POSES = SHARED / "animated/fbx/poses.tsv"
ROWS = shared_table(POSES)


@pytest.mark.parametrize("row", ROWS, ids=[row["reference"] for row in ROWS])
def test_a_pose_is_that_of_its_authoring_tool(headlight, row):
    reference = POSES.parent / row["reference"]
    points = np.array(
        [line.split()[1:4] for line in reference.read_text().splitlines() if line.startswith("v ")], float
    )
    centre, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
    for side in ([1, 0.8, 2.2], [-2, -0.7, -1.2]):
        camera = (
            f"camera={{position: {(centre + size * np.array(side)).tolist()}, target: {centre.tolist()}}}"
        )
        flags = ["--set", camera, "--size", 200, "--samples", 1]
        expected = depth_of(headlight, reference, *flags)
        actual = depth_of(
            headlight,
            POSES.parent / row["file"],
            *flags,
            "--animation",
            row["clip"],
            "--time",
            row["seconds"],
        )
        assert (expected > 0).sum() > 1000
        assert (np.abs(actual - expected) > size * 1e-3).sum() < (expected > 0).sum() * 0.005


def bezier(points, time):
    """The value of a curve with these four (time, value) points."""
    s = np.linspace(0, 1, 10_001)[:, None]
    a, b, c, d = np.array(points)
    return np.interp(
        time, *((1 - s) ** 3 * a + 3 * s * (1 - s) ** 2 * b + 3 * s**2 * (1 - s) * c + s**3 * d).T
    )


def float_bits(*values):
    return np.float32(values).view("u4").tolist()


@pytest.mark.parametrize(
    ("flags", "data", "expected"),
    [
        (0x2, [0] * 4, 0),
        (0x102, [0] * 4, 2),
        (0x4, [0] * 4, 0.5),
        (0x408, [*float_bits(3, -1), 0, 0], bezier([(0, 0), (2 / 3, 2), (4 / 3, 2 + 2 / 3), (2, 2)], 0.5)),
        (
            0x3000408,
            [*float_bits(3, -1), 1111 | 6666 << 16, 0],
            bezier([(0, 0), (2 / 9, 2 / 3), (2 / 3, 2 + 4 / 3), (2, 2)], 0.5),
        ),
        # An automatic tangent is level at the ends, and between them follows the line through its neighbours.
        (0x2108, [0] * 4, bezier([(0, 0), (2 / 3, 0), (4 / 3, 2 - 2 / 3 * 1 / 4), (2, 2)], 0.5)),
        (0x6108, [0] * 4, bezier([(0, 0), (2 / 3, 0), (4 / 3, 2), (2, 2)], 0.5)),
    ],
)
def test_fbx_interpolations_from_the_start_of_a_stack(headlight, flags, data, expected):
    fbx = Fbx()
    node, _ = fbx.mesh(WEDGE, Lcl_Translation=[9.0, 1, 0])
    fbx.curve(fbx.stack("go", 10, 14), node, "Lcl Translation", "X", [10, 12, 14], [0, 2, 1], flags, data)
    assert_posed(headlight, headlight.write("m.fbx", fbx.text()), 0.5, POINTS + [expected, 1, 0], "go")


def test_fbx_stacks_layers_and_pivots(headlight):
    fbx = Fbx()
    parent = fbx.node(RotationPivot=[1.0, 0, 0])
    node, _ = fbx.mesh(WEDGE, parent=parent)
    fbx.stack("Take 001", 0, 1)
    base = fbx.stack("spin")
    fbx.curve(base, parent, "Lcl Rotation", "Z", [1, 4], [0, 360])
    fbx.curve(base, node, "Lcl Translation", "X", [1], [1])
    added = fbx.add("AnimationLayer", "", base - 1, Weight=50.0)
    fbx.curve(added, node, "Lcl Translation", "X", [1], [2])
    model = headlight.write("m.fbx", fbx.binary())
    assert headlight.json("info", model)["animations"] == [
        {"name": "Take 001", "duration": 1},
        {"name": "spin", "duration": 3},
    ]
    assert_posed(headlight, model, 1, (POINTS + 2 * X - X) @ turned([0, 0, 1], 120).T + X, 1)
    assert "moves nothing" in headlight.run("info", model, "--animation", 0).stderr


def test_fbx_blend_shapes_with_a_weight_for_each_vertex(headlight):
    fbx = Fbx()
    _, geometry = fbx.mesh(WEDGE)
    shares = Record("FullWeights", np.array([100.0, 50]))
    channel = fbx.add("Deformer", "BlendShapeChannel", fbx.add("Deformer", "BlendShape", geometry), shares)
    fbx.add(
        "Geometry",
        "Shape",
        channel,
        Record("Indexes", np.array([1, 2])),
        Record("Vertices", np.array([4.0, 0, 0, 0, 4, 0])),
    )
    fbx.curve(fbx.stack("grow"), channel, "DeformPercent", "DeformPercent", [0, 4], [0, 100])
    assert_posed(
        headlight,
        headlight.write("m.fbx", fbx.binary()),
        1,
        POINTS + [[0, 0, 0], [1, 0, 0], [0, 0.5, 0], [0, 0, 0]],
    )


def test_fbx_visibility(headlight):
    fbx = Fbx()
    clip = fbx.stack("swap", 0, 2)
    for shown, x in ((1.0, 0.0), (0.0, 2.0)):
        node, _ = fbx.mesh(WEDGE, Visibility=shown, Lcl_Translation=[x, 0, 0])
        fbx.curve(clip, node, "Visibility", "Visibility", [0, 1], [shown, 1 - shown], flags=2)
    model = headlight.write("m.fbx", fbx.binary())
    assert_posed(headlight, model, 0.5, POINTS)
    assert_posed(headlight, model, 1.5, POINTS + 2 * X)


@pytest.mark.parametrize(
    ("times", "message"), [([0, 2, 1], "out of order at key 2"), ([0, 1], "its counts disagree")]
)
def test_a_damaged_fbx_curve(headlight, times, message):
    fbx = Fbx()
    fbx.curve(fbx.stack("go"), fbx.mesh(WEDGE, name="wedge")[0], "Lcl Scaling", "X", times, [1, 2, 3])
    line = fbx.text().split("AnimationCurve:")[0].count("\n") + 1
    refusal = headlight.refuse("render", headlight.write("m.fbx", fbx.text()), "--animation", "go")
    assert f"m.fbx:{line}: in 'go', the curve of 'Lcl Scaling' of 'wedge'" in refusal and message in refusal
    headlight.run("info", "m.fbx", "--strict")


def dae(
    animations, transforms='<translate sid="t">0 1 0</translate><rotate sid="r">0 0 1 0</rotate>', clips=""
):
    libraries = f"<library_animations>{animations}</library_animations>{clips}"
    text = collada(POINTS, collada_primitive("triangles", 4, f"<p>{words(WEDGE.triangles)}</p>"), libraries)
    return text.replace('<node id="n">', f'<node id="n" name="wedge">{transforms}')


@pytest.mark.parametrize(
    ("interpolation", "tangents", "expected"),
    [
        ("STEP", (), 0),
        ("LINEAR", (), 0.5),
        ("BEZIER", ([[0, 0], [1, 3]], [[0.2, 2], [0, 0]]), bezier([(0, 0), (0.2, 2), (1, 3), (2, 2)], 0.5)),
        ("BEZIER", ([0, 3], [2, 0]), bezier([(0, 0), (2 / 3, 2), (4 / 3, 3), (2, 2)], 0.5)),
        ("HERMITE", ([[0, 0], [3, -3]], [[0.6, 6], [0, 0]]), bezier([(0, 0), (0.2, 2), (1, 3), (2, 2)], 0.5)),
    ],
)
def test_collada_interpolations(headlight, interpolation, tangents, expected):
    model = headlight.write(
        "m.dae", dae(collada_animation("a", "n/t.X", [0, 2], [0, 2], interpolation, tangents))
    )
    assert_posed(headlight, model, 0.5, POINTS + [expected, 1, 0])


def test_collada_animations_play_together_or_as_clips(headlight):
    both = collada_animation("a", "n/t", [1, 3], [[0, 0, 0], [2, 0, 2]]) + collada_animation(
        "b", "n/r.ANGLE", [1, 5], [0, 400]
    )
    model = headlight.write("m.dae", dae(both))
    assert headlight.json("info", model)["animations"] == [{"name": "", "duration": 4}]
    assert_posed(headlight, model, 1, POINTS @ turned([0, 0, 1], 100).T + [1, 0, 1])
    clip = '<animation_clip id="c" name="late" start="2" end="4.5"><instance_animation url="#b"/></animation_clip>'
    headlight.write("m.dae", dae(both, clips=f"<library_animation_clips>{clip}</library_animation_clips>"))
    assert headlight.json("info", model)["animations"] == [{"name": "late", "duration": 2.5}]
    assert_posed(headlight, model, 1, POINTS @ turned([0, 0, 1], 200).T + [0, 1, 0], "late")


def test_collada_matrices_turn_without_shrinking(headlight):
    end = np.eye(4)
    end[:3, :3], end[:3, 3] = turned([1, 2, 0], 150), [2, 0, 0]
    matrix = f'<matrix sid="m">{words(np.eye(4))}</matrix>'
    model = headlight.write("m.dae", dae(collada_animation("a", "n/m", [0, 2], [np.eye(4), end]), matrix))
    assert_posed(headlight, model, 0.5, POINTS @ turned([1, 2, 0], 37.5).T + X / 2)
    headlight.write("m.dae", dae(collada_animation("a", "n/m(3)(1)", [0, 2], [0, 4]), matrix))
    assert_posed(headlight, model, 0.5, POINTS + [0, 1, 0])


@pytest.mark.parametrize(
    ("target", "times", "message"),
    [
        ("n/t.X", [0, 2, 1], "m.dae:LINE: these keys are out of order"),
        ("n/t", [0, 1, 2], "counts disagree"),
        ("red-e/t", [0, 1, 2], "is not played"),
    ],
)
def test_a_collada_clip_that_cannot_be_played(headlight, target, times, message):
    text = dae(collada_animation("a", target, times, [1, 2, 3]))
    line = text.split('id="a-INPUT-a"')[0].count("\n") + 1
    assert message.replace("LINE", str(line)) in headlight.refuse(
        "info", headlight.write("m.dae", text), "--animation", 0, "--strict"
    )


@pytest.mark.parametrize("name", ["m.fbx", "m.dae"])
def test_any_word_of_a_clip_may_be_wrong(headlight, name):
    curve = collada_animation("a", "n/t.X", [0, 2], [0, 2], "BEZIER", ([0, 3], [2, 0]))
    text, start = (
        (posed_fbx(WEDGE).text(), "AnimationStack") if name == "m.fbx" else (dae(curve), "<animation ")
    )
    random = np.random.default_rng(5)
    digits = [i for i in range(text.index(start), len(text)) if text[i].isdigit()]
    for at in random.choice(digits, 40):
        headlight.write(
            name, text[:at] + random.choice(["", "-", "9e99", "nan", "4000000000", "1, 2"]) + text[at + 1 :]
        )
        result = headlight.run("info", name, "--animation", 0, status=None)
        assert result.returncode == 0 or (result.returncode == 2 and name in result.stderr), result.stderr
