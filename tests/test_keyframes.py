"""Keyframes, wherever a scene takes an expression."""

import pytest

from program import SCENES, assert_close

BASE = {
    "image": {"size": 48},
    "camera": {"position": [3, 3, 8], "target": [0, 0, 0]},
    "objects": [{"shape": "box", "scale": 2}],
    "lights": [{"type": "point", "color": "orange", "position": [2, 5, 4]}],
}


@pytest.mark.parametrize(
    ("ease", "time", "share"),
    [
        ("linear", -3, 0),
        ("linear", 1.5, 0.25),
        ("linear", 3.5, 0.5),
        ("linear", 9, 0),
        ("smooth", 1.5, 0.15625),
        ("step", 2.99, 0),
        ("step", 3, 1),
    ],
)
def test_eases_and_ends(headlight, ease, time, share):
    keys = f"objects.0.position={{keys: [[1, [0, 0, 0]], [3, [2, 1, 0]], [4, [0, 0, 0]]], ease: {ease}}}"
    expected = headlight.render(BASE, "--set", f"objects.0.position={2 * share},{share},0")
    assert_close(headlight.render(BASE, "--set", keys, "--time", time), expected, 0)


@pytest.mark.parametrize(
    ("key", "start", "end", "middle"),
    [
        ("objects.0.rotation", "[0, 0, 0]", "[0, 450, 20]", "0,225,10"),
        ("objects.0.scale", "1", "[3, 1, 2]", "2,1,1.5"),
        ("objects.0.material.diffuse", "red", "'#0000ff'", "0.5,0,0.5"),
        ("objects.0.material.opacity", "0", "max(t, 0.5)", "0.5"),
        ("objects.0.material.texture_scale", "1", "[5, 3]", "3,2"),
        ("camera.fov", "20", "60", "40"),
        ("ambient", "0", "[1, 0, 0]", "0.5,0,0"),
        ("lights.0.diffuse", "0", "1", "0.5"),
        ("lights.0.diffuse", "blue", "lime", "0,0.5,0.5"),
        ("lights.0.position.0", "-9", "1", "-4"),
    ],
)
def test_each_kind_of_value(headlight, key, start, end, middle):
    texture = ["--set", f"objects.0.material.texture={min((SCENES / 'assets').glob('*.png'))}"] * (
        "texture" in key
    )
    expected = headlight.render(BASE, *texture, "--set", f"{key}={middle}")
    flags = [*texture, "--set", f"{key}={{keys: [[0, {start}], [2, {end}]]}}", "--time", 1]
    assert_close(headlight.render(BASE, *flags), expected, 0)
    assert (headlight.render(BASE, *texture) != expected).any()
    assert headlight.json("render", "scene.json", *flags)["notes"] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "camera:\n  fov:\n    keys:\n    - [1, 20]\n    - [0.5, 30]",
            "s.yaml:6:7: the keys are out of order",
        ),
        ("camera: {fov: {keys: [[0, 20], [0, 30]]}}", "out of order"),
        ("camera: {fov: {keys: [[0, 20], [1, 300]]}}", "300 is out of range"),
        ("camera: {fov: {keys: []}}", "expected a list of keys"),
        ("camera: {fov: {ease: step}}", "expected a list of keys"),
        ("camera: {position: {keys: [[0, 1, 2, 3]]}}", "[time, value]"),
        ("camera: {position: {keys: [[0, 1]]}}", "expected three numbers"),
        ("camera: {fov: {keys: [[0, 20]], ease: smoth}}", "smooth"),
        ("camera: {fov: {keys: [[0, 20]], easing: step}}", "unknown key 'easing'"),
        ("duration: {keys: [[0, 2]]}", "cannot change with time"),
    ],
)
def test_bad_keyframes(headlight, text, message):
    assert message in headlight.refuse(
        "info", headlight.write("s.yaml", f"objects: [{{shape: box}}]\n{text}\n")
    )
