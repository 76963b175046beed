"""Writes DDS, EXR and KTX2 from their specifications."""

import io
import struct

import numpy as np
from PIL import Image


def dds(width, height, data, code=b"", bits=0, masks=(0, 0, 0, 0), dxgi=None):
    flags = 4 if code else 0x40 | (masks[3] != 0)
    header = struct.pack("<4s7I44x", b"DDS ", 124, 0x1007, height, width, 0, 0, 0)
    header += struct.pack("<II4s5II16x", 32, flags, code, bits, *masks, 0x1000)
    return header + (b"" if dxgi is None else struct.pack("<5I", dxgi, 3, 0, 1, 0)) + data


def exr(values, kind="f4", corner=(0, 0)):
    """Height x width x RGB or RGBA, in uncompressed scan lines."""
    height, width, count = values.shape
    names = sorted("RGBA"[:count])
    window = struct.pack("<4i", *corner, corner[0] + width - 1, corner[1] + height - 1)
    channels = b"".join(
        name.encode() + struct.pack("<xi4xii", 2 if kind == "f4" else 1, 1, 1) for name in names
    )
    attributes = [
        ("channels", "chlist", channels + b"\0"),
        ("compression", "compression", b"\0"),
        ("dataWindow", "box2i", window),
        ("displayWindow", "box2i", window),
        ("lineOrder", "lineOrder", b"\0"),
        ("pixelAspectRatio", "float", struct.pack("<f", 1)),
        ("screenWindowCenter", "v2f", bytes(8)),
        ("screenWindowWidth", "float", struct.pack("<f", 1)),
    ]
    header = b"\x76\x2f\x31\x01\2\0\0\0"
    header += (
        b"".join(f"{name}\0{form}\0".encode() + struct.pack("<i", len(v)) + v for name, form, v in attributes)
        + b"\0"
    )
    rows = [row.T[["RGBA".index(name) for name in names]].astype(kind).tobytes() for row in values]
    rows = [struct.pack("<ii", corner[1] + y, len(row)) + row for y, row in enumerate(rows)]
    offsets = len(header) + 8 * height + len(rows[0]) * np.arange(height, dtype="<u8")
    return header + offsets.tobytes() + b"".join(rows)


def bit_fields(*fields, length=None):
    """Pairs of a value and its number of bits, from the lowest bit up."""
    number = used = 0
    for value, bits in fields:
        number, used = number | int(value) << used, used + bits
    return number.to_bytes(length or (used + 7) // 8, "little")


def ktx2(width, height, level, model=1, vulkan=0, scheme=0, global_data=b"", key=b""):
    descriptor = struct.pack("<IIHHB31x", 44, 0, 2, 40, model)
    keys = struct.pack("<I", len(key)) + key + bytes(-len(key) % 4) if key else b""
    global_at = 104 + len(descriptor) + len(keys)
    header = b"\xabKTX 20\xbb\r\n\x1a\n" + struct.pack("<9I", vulkan, 1, width, height, 0, 0, 1, 1, scheme)
    header += struct.pack("<4I2Q", 104, 44, 148 if key else 0, len(keys), global_at, len(global_data))
    header += struct.pack("<3Q", global_at + len(global_data), len(level), 0)
    return header + descriptor + keys + global_data + level


def zstandard(data):
    """One frame of one raw block."""
    return (
        b"\x28\xb5\x2f\xfd\xa0"
        + struct.pack("<I", len(data))
        + (len(data) << 3 | 1).to_bytes(3, "little")
        + data
    )


def uastc_ramp(low, high, weights):
    """Mode 1: endpoints of 8 bits and weights of 2, of which the first has only its low bit."""
    endpoints = [(value, 8) for pair in zip(low, high, strict=True) for value in pair]
    return bit_fields(
        (0x35, 6), (0, 15), *endpoints, (weights[0], 1), *((w, 2) for w in weights[1:]), length=16
    )


def etc1s(color, intensity, selectors):
    """One block: three values of 5 bits, a row of ETC1's table, and 16 selectors."""

    def table(symbol):
        """A Huffman code in which one symbol is the bit 0. Its lengths, 0 and 1, have the codes 0 and 1."""
        return [(symbol + 1, 14), (19, 5), *((i in (4, 18), 3) for i in range(19)), (0, symbol), (1, 1)]

    # Each channel steps from 16, and so by the second of three codes, which here has 32 symbols of 5 bits.
    five_bits = [(32, 14), (11, 5), *((i == 10, 3) for i in range(11)), (0, 32)]
    steps = [(int(f"{(value - 16) % 32:05b}"[::-1], 2), 5) for value in color]
    palettes = bit_fields(*table(0), *five_bits, *table(0), *table(intensity), (0, 1), (0, 1), *steps)
    patterns = bit_fields((0, 2), (1, 1), *((selector, 2) for selector in selectors))
    codes = bit_fields(*table(3), *table(0), *table(0), *table(0), (64, 13))
    header = struct.pack("<2H4I5I", 1, 1, len(palettes), len(patterns), len(codes), 0, 0, 0, 1, 0, 0)
    return ktx2(4, 4, b"\0", model=163, scheme=1, global_data=header + palettes + patterns + codes)


def image_file(values, kind="png", **options):
    """The bytes that Pillow saves for rows of pixels."""
    Image.fromarray(np.uint8(values)).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def turned_image(kind):
    """3 × 2 pixels, whose EXIF orientation makes them 2 × 3."""
    exif = Image.Exif()
    exif[0x0112] = 6
    return image_file(np.zeros((2, 3, 3)), kind, exif=exif)
