"""Radiance .hdr files, written here from the format's description."""

import itertools

import numpy as np
import pytest

from meshes import SQUARE
from pbr import encoded
from program import assert_close

RGBE = np.dstack([np.random.default_rng(1).integers(8, 256, (4, 3, 3)), np.full((4, 3), 127)])
RGBE = RGBE.repeat(2, axis=0).repeat(300, axis=1).astype(np.uint8)
USUAL = "FORMAT=32-bit_rle_rgbe\n"


def flat(row):
    return row.tobytes()


def pixel_runs(row):
    data = b""
    for pixel, run in itertools.groupby(map(bytes, row)):
        repeats = len(list(run)) - 1
        data += pixel + b"".join(b"\1\1\1" + bytes([n]) for n in repeats.to_bytes(2, "little").rstrip(b"\0"))
    return data


def channel_runs(row):
    data = b"\2\2" + len(row).to_bytes(2, "big")
    for channel in row.T:
        for piece in np.array_split(channel, len(row) // 70 + 1):
            data += (
                bytes([128 + len(piece), piece[0]]) if len(set(piece)) == 1 else bytes([len(piece), *piece])
            )
    return data


def radiance(pixels=RGBE, header=USUAL, axes=("-Y", "+X"), pack=flat):
    pixels = pixels[:: -1 if "+Y" in axes else 1, :: -1 if "-X" in axes else 1]
    pixels = pixels.transpose(1, 0, 2) if "X" in axes[0] else pixels
    size = f"{axes[0]} {pixels.shape[0]} {axes[1]} {pixels.shape[1]}"
    return f"#?RADIANCE\n{header}\n{size}\n".encode() + b"".join(map(pack, pixels))


def backdrop(headlight, content, *flags):
    headlight.write("sky.hdr", content)
    scene = {
        "objects": [{"shape": "box", "scale": 0.1}],
        "camera": {"position": [0, 0, 1], "fov": 150},
        "shading": {"tone_map": "none"},
        "environment": {"source": "sky.hdr", "visible": True},
    }
    return headlight.render(scene, "--size", 24, "--strict", *flags)[..., :3]


@pytest.mark.parametrize("pack", [flat, pixel_runs, channel_runs])
def test_every_order_and_packing_gives_one_picture(headlight, pack):
    expected = backdrop(headlight, radiance())
    assert expected.std() > 10
    for axes in [("-Y", "+X"), ("+Y", "+X"), ("-Y", "-X"), ("+X", "+Y"), ("-X", "-Y")]:
        assert (backdrop(headlight, radiance(axes=axes, pack=pack)) == expected).all(), axes


@pytest.mark.parametrize(
    ("header", "light"),
    [
        ("", [0.5, 0.5, 0.5]),
        ("EXPOSURE=2\nEXPOSURE=  1.25e0\n", [0.2, 0.2, 0.2]),
        ("COLORCORR=1 2 4\r\n# EXPOSURE=9\n", [0.5, 0.25, 0.125]),
    ],
)
@pytest.mark.parametrize("width", [2, 5000])
def test_what_the_pixels_were_multiplied_by_is_undone(headlight, header, light, width):
    picture = backdrop(headlight, radiance(np.full((2, width, 4), 128, np.uint8), USUAL + header))
    assert_close(picture[0, 0], encoded(light), 1)


@pytest.mark.parametrize(
    ("header", "named"),
    [
        ("FORMAT=32-bit_rle_xyze\n", "XYZE"),
        (USUAL + "PRIMARIES=.708 .292 .17 .797 .131 .046 .3127 .329\n", "PRIMARIES"),
    ],
)
def test_what_is_not_read_is_named(headlight, header, named):
    headlight.write("sky.hdr", radiance(header=header))
    assert named in headlight.refuse(
        "info", headlight.write("m.obj", SQUARE), "--environment", "sky.hdr", "--strict"
    )


@pytest.mark.parametrize("pack", [pixel_runs, channel_runs])
def test_a_damaged_file_is_read_or_refused(headlight, pack):
    random, sound = np.random.default_rng(2), radiance(pack=pack)
    headlight.write("m.obj", SQUARE)
    for _ in range(25):
        data = bytearray(sound)
        data[random.integers(len(data))] = random.integers(256)
        headlight.write("sky.hdr", bytes(data))
        assert headlight.run("info", "m.obj", "--environment", "sky.hdr", status=None).returncode in (0, 2)
        headlight.write("sky.hdr", sound[: random.integers(len(sound))])
        assert "sky.hdr" in headlight.refuse("info", "m.obj", "--environment", "sky.hdr")
