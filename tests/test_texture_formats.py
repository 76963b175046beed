"""PNG, TIFF, EXR, DDS and KTX2, drawn so that a texel is a pixel."""

import io
import struct
import zlib

import numpy as np
import pytest

from meshes import HEAD_ON, QUAD, SQUARE
from pbr import decoded
from program import assert_close, pixels
from samples import Gltf, saved
from textures import bit_fields, dds, etc1s, exr, image_file, ktx2, uastc_ramp, zstandard

RANDOM = np.random.default_rng(1)
IMAGE = RANDOM.integers(0, 256, (8, 8, 3)).astype("u1")
UNLIT = [*HEAD_ON, "--shading", "unlit", "--background", "transparent", "--samples", 1, "--strict"]


def texels(headlight, content, width=8, height=None):
    """The file has no ending, since its content must tell."""
    headlight.write("t", content)
    scale = [width / (height or width), 1, 1]
    scene = {
        "objects": [
            {"model": headlight.write("m.obj", SQUARE).name, "scale": scale, "material": {"texture": "t"}}
        ]
    }
    return headlight.render(scene, *UNLIT, "--size", f"{width}x{height or width}")


def pillows(content):
    return pixels(io.BytesIO(content))


INDICES = np.random.default_rng(2).integers(0, 2, (8, 8))
ROWS = zlib.compress(b"".join(b"\0" + np.packbits(row).tobytes() for row in INDICES))
HEADER = (b"IHDR", struct.pack(">IIBBBBB", 8, 8, 1, 3, 0, 0, 0))
PALETTE = (b"PLTE", IMAGE[0, :2].tobytes())
SLOPPY_PNGS = {
    "a wrong zlib checksum": [HEADER, PALETTE, (b"IDAT", ROWS[:-4] + bytes(4))],
    "an oversized palette": [HEADER, (b"PLTE", IMAGE.tobytes()), (b"tRNS", b"\xff" * 64), (b"IDAT", ROWS)],
    "text amid the data": [HEADER, PALETTE, (b"IDAT", ROWS[:5]), (b"tEXt", b"a\0b"), (b"IDAT", ROWS[5:])],
    "tiny and empty chunks": [HEADER, PALETTE, (b"IDAT", b""), *[(b"IDAT", bytes([byte])) for byte in ROWS]],
    "Apple's bare deflate": [(b"CgBI", bytes(4)), HEADER, PALETTE, (b"IDAT", ROWS[2:-4])],
}


@pytest.mark.parametrize("flaw", SLOPPY_PNGS)
def test_a_png_with_no_checksums_opens_despite(headlight, flaw):
    chunks = [*SLOPPY_PNGS[flaw], (b"IEND", b"")]
    body = b"".join(struct.pack(">I", len(data)) + name + data + bytes(4) for name, data in chunks)
    assert_close(texels(headlight, b"\x89PNG\r\n\x1a\n" + body)[..., :3], IMAGE[0][INDICES], 0)


@pytest.mark.parametrize("compression", ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"])
def test_tiff_with_straight_alpha(headlight, compression):
    image = np.dstack([IMAGE, np.full((8, 8), 153, "u1")])
    assert_close(texels(headlight, image_file(image, "TIFF", compression=compression)), image, 1)


@pytest.mark.parametrize("kind", ["f2", "f4"])
def test_exr_is_linear_and_premultiplied(headlight, kind):
    assert_close(texels(headlight, exr(decoded(IMAGE / 255), kind, (-3, 40)))[..., :3], IMAGE, 1)
    image = np.dstack([decoded(IMAGE / 255), np.ones((8, 8))]) * 0.6
    assert_close(texels(headlight, exr(image, kind)), np.dstack([IMAGE, np.full((8, 8), 153)]), 1)


def test_an_exr_map_that_is_no_colour_keeps_its_numbers(headlight):
    headlight.write("t.exr", exr(np.full((2, 2, 3), 0.2)))
    headlight.write("m.mtl", "newmtl m\nKd 1 1 1\nmap_d t.exr\n")
    headlight.write("m.obj", "mtllib m.mtl\nusemtl m\n" + SQUARE)
    assert_close(headlight.render("m.obj", *UNLIT)[..., 3], 51, 1)


def test_an_exr_environment_lights_as_an_hdr_does(headlight):
    levels = RANDOM.integers(128, 256, (16, 32, 3))
    exponents = RANDOM.integers(125, 131, (16, 32, 1))
    headlight.write(
        "e.hdr",
        b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16 +X 32\n"
        + np.dstack([levels, exponents]).astype("u1").tobytes(),
    )
    headlight.write("e.exr", exr((levels + 0.5) * 2.0 ** (exponents - 136)))
    scene = {
        "shading": {"model": "pbr"},
        "objects": [{"shape": "sphere", "material": {"metallic": 1, "roughness": 0.2}}],
    }
    hdr, same = (headlight.render(scene, "--size", 32, "--environment", name) for name in ("e.hdr", "e.exr"))
    assert_close(same, hdr, 1)
    assert np.abs(headlight.render(scene, "--size", 32) - hdr).max() > 20


@pytest.mark.parametrize(
    ("code", "dxgi"), [(b"DXT1", None), (b"DXT3", None), (b"DXT5", None), (b"ATI2", None), (b"DX10", 83)]
)
def test_dds_blocks_as_pillow_decodes_them(headlight, code, dxgi):
    content = dds(8, 8, RANDOM.bytes(32 if code == b"DXT1" else 64), code, dxgi=dxgi)
    expected = pillows(content)
    picture = texels(headlight, content)
    # BC5 holds the first two parts of a normal.
    channels = 4 if code.startswith(b"DXT") else 2
    assert_close(
        (picture * picture[..., 3:] / 255)[..., :channels],
        (expected * expected[..., 3:] / 255)[..., :channels],
    )


def test_dds_with_one_channel_or_plain_pixels(headlight):
    block = bit_fields((210, 8), (70, 8), *((i % 8, 3) for i in range(16)))
    ramp = np.tile([210, 70, 190, 170, 150, 130, 110, 90], 2).reshape(4, 4, 1)
    assert_close(texels(headlight, dds(4, 4, block, b"ATI1"), 4)[..., :3], ramp, 1)
    packed = ((IMAGE >> [3, 2, 3]) @ [2048, 32, 1]).astype("u2").tobytes()
    content = dds(8, 8, packed, bits=16, masks=(0xF800, 0x7E0, 0x1F, 0))
    assert_close(texels(headlight, content)[..., :3], (IMAGE >> [3, 2, 3]) / [31, 63, 31] * 255, 1)


def test_ktx2_with_plain_pixels(headlight):
    assert_close(texels(headlight, ktx2(8, 8, IMAGE.tobytes(), vulkan=29))[..., :3], IMAGE, 0)
    upwards = ktx2(8, 8, zstandard(IMAGE.tobytes()), vulkan=29, scheme=2, key=b"KTXorientation\0ru\0")
    assert_close(texels(headlight, upwards)[..., :3], IMAGE[::-1], 0)


def test_etc1s(headlight):
    """Five bits repeat to make eight, and row 2 of ETC1's table adds −29, −9, 9 and 29."""
    selectors = RANDOM.integers(0, 4, 16)
    expected = np.clip(np.array([[255, 132, 24]]) + np.array([-29, -9, 9, 29])[selectors, None], 0, 255)
    assert_close(
        texels(headlight, etc1s([31, 16, 3], 2, selectors), 4)[..., :3], expected.reshape(4, 4, 3), 0
    )


@pytest.mark.parametrize("scheme", [0, 2])
def test_uastc(headlight, scheme):
    low, high, weights = np.array([10, 200, 64]), np.array([250, 0, 128]), [1, *RANDOM.integers(0, 4, 15)]
    solid = bit_fields((0x17, 5), (9, 8), (99, 8), (199, 8), (255, 8), length=16)
    level = uastc_ramp(low, high, weights) + solid
    picture = texels(
        headlight, ktx2(8, 4, zstandard(level) if scheme else level, model=166, scheme=scheme), 8, 4
    )
    shares = np.array([0, 21, 43, 64])[weights].reshape(4, 4, 1) / 64
    assert_close(picture[:, :4, :3], low + (high - low) * shares, 1)
    assert_close(picture[:, 4:], [9, 99, 199, 255], 0)


def regions(block):
    """The sets of pixels that share a colour."""
    colors = [tuple(color) for color in block.reshape(16, -1)]
    return frozenset(frozenset(i for i in range(16) if colors[i] == color) for color in colors)


def bc7_partitions(subsets):
    """As Pillow decodes BC7's modes 1 and 2, in which each subset here has its own red."""
    mode, bits = (1, 6) if subsets == 2 else (2, 5)
    reds = [(i // 2 * 9, bits) for i in range(subsets * 2)]
    blocks = [bit_fields((1 << mode, mode + 1), (number, 6), *reds, length=16) for number in range(64)]
    return [regions(pillows(dds(4, 4, block, b"DX10", dxgi=98))) for block in blocks]


@pytest.mark.parametrize(("mode", "count"), [(2, 30), (3, 11), (7, 19)])
def test_each_uastc_partition_is_one_of_bc7s(headlight, mode, count):
    """UASTC keeps the partitions that ASTC shares with BC7. Mode 7 joins two of BC7's three subsets."""
    code, pattern_bits, digit_bits, bits, subsets = {
        2: (0x1D, 5, 0, 4, 2),
        3: (0x03, 4, 29, 2, 3),
        7: (0x07, 5, 28, 3, 2),
    }[mode]
    endpoints = [(i // 6, bits) for i in range(subsets * 6)]
    level = b"".join(
        bit_fields((code, 5), (0, 15), (n, pattern_bits), (0, digit_bits), *endpoints, length=16)
        for n in range(count)
    )
    picture = texels(headlight, ktx2(count * 4, 4, level, model=166), count * 4, 4)
    found = {regions(block) for block in np.hsplit(picture, count)}
    known = set(bc7_partitions(2 if mode == 2 else 3))
    if mode == 7:
        known = {frozenset({alone, frozenset(range(16)) - alone}) for each in known for alone in each}
    assert len(found) == count and found <= known


@pytest.mark.parametrize("kind", ["etc1s", "uastc"])
def test_ktx2_as_basis_universal_decodes_it(headlight, shared, kind):
    expected = pixels(shared / f"field/gltf-ktx2/{kind}.png")
    picture = texels(
        headlight, (shared / f"field/gltf-ktx2/test_{kind}.ktx2").read_bytes(), *expected.shape[1::-1]
    )
    assert_close(picture, expected, 0)


@pytest.mark.parametrize(
    ("extension", "content"),
    [
        ("KHR_texture_basisu", etc1s([31, 16, 3], 2, [2] * 16)),
        ("MSFT_texture_dds", dds(1, 1, bytes([255, 141, 33, 255]), b"DX10", dxgi=28)),
    ],
    ids=["ktx2", "dds"],
)
def test_gltf_takes_them_through_their_extensions(headlight, extension, content):
    gltf = Gltf()
    gltf.add(
        "textures",
        {"extensions": {extension: {"source": gltf.add("images", {"bufferView": gltf.view(content)})}}},
    )
    gltf.json["extensionsRequired"] = [extension]
    gltf.node(gltf.primitive(QUAD, {"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}))
    assert_close(headlight.render(saved(headlight, gltf), *UNLIT), [255, 141, 33, 255], 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (dds(4, 4, bytes(16), b"DX10", dxgi=95), "BC6H is not read"),
        (ktx2(4, 4, bytes(16), vulkan=157), "Vulkan format 157"),
        (exr(np.ones((4, 4, 3)))[:-20], "damaged or cut short"),
        (b"II*\0" + struct.pack("<I", 99), "damaged or cut short"),
    ],
    ids=range(4),
)
def test_what_cannot_be_read_is_named(headlight, content, message):
    headlight.write("t", content)
    assert message in headlight.refuse("info", headlight.write("m.obj", SQUARE), "--texture", "t", "--strict")


@pytest.mark.parametrize(
    "content",
    [
        etc1s([1, 2, 3], 2, [1] * 16),
        ktx2(8, 8, zstandard(RANDOM.bytes(64)), model=166, scheme=2),
        dds(8, 8, RANDOM.bytes(64), b"DXT5"),
    ],
    ids=["etc1s", "uastc", "dds"],
)
def test_a_damaged_image_is_read_or_named(headlight, content):
    random = np.random.default_rng(2)
    headlight.write("m.obj", SQUARE)
    for _ in range(150):
        data = np.frombuffer(content, "u1").copy()
        data[random.integers(12, len(data), 2)] = random.integers(0, 256, 2)
        headlight.write("image", data.tobytes())
        assert all(
            "image" in warning
            for warning in headlight.json("info", "m.obj", "--texture", "image")["warnings"]
        )
