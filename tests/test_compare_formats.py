"""'compare' on what 8 bits and one frame cannot hold. Pillow, NumPy and ffmpeg write the files."""

import struct
import subprocess

import numpy as np
import pytest
from PIL import Image

from meshes import SQUARE
from program import ROOT, Program, assert_close, needs_softpipe, pixels
from textures import exr

SHAPES = ROOT / "tests/goldens/shapes.yaml"
ANIMATIONS = ["gif", "apng", "webp"]


def compared(headlight, *arguments):
    result = headlight.json("compare", *arguments, status=None)
    headlight.run("compare", *arguments, status=0 if result["match"] else 1)
    return result


def deep_png(headlight, name, levels):
    Image.fromarray(np.asarray(levels, "i4")).save(headlight.folder / name)
    assert (headlight.folder / name).read_bytes()[24] == 16
    return name


def array(headlight, name, values):
    (headlight.folder / name).parent.mkdir(exist_ok=True)
    np.save(headlight.folder / name, values)
    return name


def moving_square(count=4):
    frames = np.full((count, 24, 32, 3), 40, "u1")
    for i, frame in enumerate(frames):
        frame[8:14, 4 + 5 * i : 10 + 5 * i] = [250, 120, 0]
    return frames


def animation(headlight, name, frames, duration=50, loop=0, **options):
    first, *rest = map(Image.fromarray, frames)
    kind = "png" if name.endswith("apng") else None
    first.save(
        headlight.folder / name,
        kind,
        save_all=True,
        append_images=rest,
        duration=duration,
        loop=loop,
        lossless=True,
        **options,
    )
    return name


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_16_bit_pngs_of_levels_1_and_250_differ(headlight, flags):
    a, e = (deep_png(headlight, f"{level}.png", np.full((8, 8), level)) for level in (1, 250))
    result = compared(headlight, a, e, *flags)
    assert (result["match"], result["different_pixels"], result["max_difference"]) == (False, 64, 249)
    assert compared(headlight, a, e, *flags, "--tolerance", 249)["match"]
    assert not compared(headlight, a, e, *flags, "--tolerance", 248)["match"]


@pytest.mark.parametrize(("kind", "channels", "white"), [("P6", 3, 65535), ("P5", 1, 65535), ("P6", 3, 1023)])
def test_a_deep_pnm_as_a_picture_and_as_a_texture(headlight, kind, channels, white):
    levels = np.random.default_rng(4).integers(0, white - 9, (300, 300, channels))

    def written(name, values):
        return headlight.write(
            name, f"{kind}\n# a\n300 300 {white}\n".encode() + values.astype(">u2").tobytes()
        )

    deep = written("a.ppm", levels)
    plain = headlight.write("a.png", np.broadcast_to(np.round(levels * 255 / white), (300, 300, 3)))
    assert compared(headlight, deep, plain, "--exact", "--tolerance", 1)["match"]
    assert compared(headlight, deep, written("b.ppm", levels + 3), "--exact")["different_pixels"] == 300 * 300
    square = headlight.write("m.obj", SQUARE)
    assert_close(*(headlight.render(square, "--size", 64, "--texture", path) for path in (deep, plain)), 1)
    assert "cut short" in headlight.refuse("compare", deep, written("cut.ppm", levels[1:]))


@pytest.mark.parametrize(("kind", "channels", "white"), [("P6", 3, 15), ("P5", 1, 85), ("P5", 1, 1)])
def test_a_pnm_whose_white_is_below_255(headlight, kind, channels, white):
    levels = np.random.default_rng(5).integers(0, white + 1, (20, 30, channels), "u1")
    content = f"{kind}\n30 20 {white}\n".encode() + levels.tobytes()
    shallow = headlight.write("a.ppm", content)
    plain = headlight.write("a.png", np.broadcast_to(levels * (255 // white), (20, 30, 3)))
    assert compared(headlight, shallow, plain, "--exact", "--tolerance", 0)["match"]
    square = headlight.write("m.obj", SQUARE)
    assert_close(*(headlight.render(square, "--size", 64, "--texture", path) for path in (shallow, plain)), 0)
    assert "cut short" in headlight.refuse("compare", plain, headlight.write("cut.ppm", content[:-1]))


def test_16_bits_against_8_are_compared_at_8(headlight):
    deep = deep_png(headlight, "deep.png", np.full((8, 8), 100 * 257))
    assert compared(headlight, deep, headlight.write("same.png", np.full((8, 8), 100)))["match"]
    assert (
        compared(headlight, deep, headlight.write("other.png", np.full((8, 8), 105)))["max_difference"] == 5
    )


@pytest.mark.parametrize("kind", ANIMATIONS)
def test_animations_that_differ_after_their_first_frame(headlight, kind):
    changed = moving_square()
    changed[2, 18:21, 3:5] = 255
    expected = animation(headlight, f"e.{kind}", moving_square())
    assert "all 4 frames match" in compared(headlight, expected, expected)["message"]
    result = compared(headlight, animation(headlight, f"a.{kind}", changed), expected, "--diff", "d.png")
    assert (result["match"], result["frame"], result["bounds"]) == (
        False,
        2,
        {"min": [3, 18], "max": [4, 20]},
    )
    assert "1 of 4 frames differs" in result["message"]
    assert pixels(headlight.folder / "d.png")[18, 3].tolist() == [255, 0, 0, 255]


@pytest.mark.parametrize("kind", ANIMATIONS)
@pytest.mark.parametrize(
    ("count", "options", "message"),
    [
        (4, {"duration": [50, 50, 80, 50]}, "frame 2 shows for 80 ms, not 50"),
        (3, {}, "it has 3 frames, not 4"),
        (4, {"loop": 2}, "not for ever"),
    ],
)
def test_so_does_their_timing(headlight, kind, count, options, message):
    actual = animation(headlight, f"a.{kind}", moving_square(count), **options)
    result = compared(headlight, actual, animation(headlight, f"e.{kind}", moving_square()))
    assert not result["match"] and message in result["message"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.gif", {"disposal": 1}),
        ("a.gif", {"disposal": 2}),
        ("a.gif", {"interlace": True, "optimize": False}),
        ("a.apng", {"disposal": 1}),
        ("a.apng", {"disposal": [0, 2, 0, 0]}),
        ("a.apng", {"blend": 1}),
        ("a.webp", {"minimize_size": True}),
    ],
)
def test_frames_are_compared_as_they_show_however_they_are_stored(headlight, name, options):
    whole = animation(headlight, "e.webp", moving_square(), kmin=0, kmax=1)
    assert compared(headlight, animation(headlight, name, moving_square(), **options), whole, "--exact")[
        "match"
    ]


@pytest.mark.parametrize("kind", ["f4", "f2"])
def test_an_exr_is_compared_above_one_and_below_zero(headlight, kind):
    light = np.full((6, 8, 3), [4.0, -2, 0.5])
    expected = headlight.write("e.exr", exr(light, kind))
    assert compared(headlight, headlight.write("a.exr", exr(light)), expected, "--exact")["match"]
    light[2, 3] += [0.25, 0, 0]
    light[4, 5] += [0, 0.5, 0]
    actual = headlight.write("a.exr", exr(light, kind))
    result = compared(headlight, actual, expected)
    assert (result["different_pixels"], result["max_difference"], result["worst_pixel"]) == (2, 0.5, [5, 4])
    assert compared(headlight, actual, expected, "--tolerance", 0.3)["different_pixels"] == 1
    assert compared(headlight, actual, expected, "--tolerance", 1)["match"]


@pytest.mark.parametrize("compression", ["rle", "zip1", "zip16"])
def test_a_compressed_exr(headlight, compression):
    light = np.random.default_rng(1).integers(0, 9, (40, 21, 3)) / 2
    planes = light.transpose(2, 0, 1)[[1, 2, 0]].astype("<f4").tobytes()
    command = f"ffmpeg -v error -f rawvideo -pix_fmt gbrpf32le -s 21x40 -i - -compression {compression} a.exr"
    subprocess.run(command.split(), input=planes, cwd=headlight.folder, check=True)
    assert compared(headlight, "a.exr", headlight.write("e.exr", exr(light)), "--exact")["match"]
    light[39, 20, 2] += 1
    assert compared(headlight, "a.exr", headlight.write("e.exr", exr(light)), "--exact")["worst_pixel"] == [
        20,
        39,
    ]


@pytest.mark.parametrize("kind", ["<f2", "<f4", ">f8", "u1", ">i2", "<u4", "<i8"])
@pytest.mark.parametrize("shape", [(6, 9), (6, 9, 3), (54,), (2, 3, 9)])
def test_arrays_of_any_type_shape_and_order(headlight, kind, shape):
    values = np.random.default_rng(2).integers(0, 100, shape)
    expected = array(headlight, "e.npy", values.astype("f4"))
    assert compared(headlight, array(headlight, "a.npy", np.asfortranarray(values.astype(kind))), expected)[
        "match"
    ]
    values.flat[-2] += 3
    result = compared(headlight, array(headlight, "a.npy", values.astype(kind)), expected)
    assert (result["different_pixels"], result["max_difference"]) == (1, 3)


def test_an_array_has_a_tolerance_in_its_own_units(headlight):
    a, e = (array(headlight, f"{value}.npy", np.full((4, 4), value)) for value in (0.0001, 0.0002))
    assert (
        not compared(headlight, a, e)["match"] and not compared(headlight, a, e, "--tolerance", 9e-5)["match"]
    )
    assert compared(headlight, a, e, "--tolerance", 1.1e-4)["match"]


def test_neither_a_far_background_nor_rounding_hides_a_change(headlight):
    near, far = (
        array(headlight, f"{z}.npy", np.pad([[float(z)]], 9, constant_values=1e10)) for z in (1, 500)
    )
    assert compared(headlight, near, far)["max_difference"] == 499
    assert not compared(headlight, *(array(headlight, f"{i}.npy", [2**62 + i]) for i in (0, 1)))["match"]


def test_what_is_no_number_equals_only_itself(headlight):
    odd = array(headlight, "odd.npy", [np.nan, np.inf, 1])
    assert compared(headlight, odd, odd)["match"]
    plain = array(headlight, "plain.npy", [0, 1e9, 1])
    assert compared(headlight, odd, plain, "--tolerance", 1e20)["different_pixels"] == 2
    assert (
        "the shape (3), not the shape (1, 3)"
        in compared(headlight, odd, array(headlight, "row.npy", [[0, 1, 1]]))["message"]
    )


def test_folders_whose_arrays_differ_fail_and_name_what_was_left(headlight):
    for folder, depth in (("a", 1), ("e", 1.5)):
        headlight.write(f"{folder}/x.png", np.zeros((4, 4)))
        array(headlight, f"{folder}/x.depth.npy", np.full((4, 4), depth, "f4"))
        headlight.write(f"{folder}/.headlight/receipt", "")
    headlight.write("a/run.log", "")
    headlight.write("e/in/cameras.json", "{}")
    result = compared(headlight, "a", "e", "--report", "r.html", "--summary", "s.md")
    assert {case["name"]: case["match"] for case in result["cases"]} == {"x.png": True, "x.depth.npy": False}
    assert result["not_compared"] == ["in/cameras.json", "run.log"]
    for text in (
        headlight.run("compare", "a", "e", status=1).stdout,
        *((headlight.folder / name).read_text() for name in ("r.html", "s.md")),
    ):
        assert "run.log" in text and "in/cameras.json" in text
    loose = compared(headlight, "a", "e", "--tolerance", 4)
    assert not loose["match"] and "give another with a point" in loose["notes"][0]
    assert compared(headlight, "a", "e", "--tolerance", 4, "--tolerance", 1.0)["match"]
    assert not compared(headlight, "a", "e", "--tolerance", 4, "--tolerance", 0.4)["match"]


def test_a_mask_s_numbers_are_equal_or_not(headlight):
    a, e = (headlight.write(f"{number}.mask.png", np.full((4, 4), number)) for number in (1, 2))
    assert compared(headlight, a, e)["different_pixels"] == 16


@needs_softpipe
def test_the_passes_of_two_drivers_match_and_a_surface_that_moved_does_not(tmp_path):
    flags = ["--size", 200, "--samples", 1, "--pass", "color,depth,position,normal,mask,part"]
    flags += ["--set", "camera={position: [3, 3, 8], target: [0, 0, 0]}"]
    for driver in ("llvmpipe", "softpipe"):
        Program(tmp_path, GALLIUM_DRIVER=driver).run("render", SHAPES, *flags, "-o", f"{driver}/x.png")
    headlight = Program(tmp_path)
    assert compared(headlight, "llvmpipe", "softpipe")["passed"] == 6
    headlight.run("render", SHAPES, *flags, "--set", "objects.2.position=0.2,0.1,1.41", "-o", "moved/x.png")
    assert not compared(headlight, "llvmpipe/x.depth.npy", "moved/x.depth.npy")["match"]


@pytest.mark.parametrize("kind", [*ANIMATIONS, "exr", "npy", "png"])
def test_a_file_that_is_cut_short_is_never_a_pass(headlight, kind):
    values = np.random.default_rng(3).integers(0, 255, (3, 24, 32, 3))
    writers = {
        "exr": lambda name: headlight.write(name, exr(values[0])),
        "npy": lambda name: array(headlight, name, values),
        "png": lambda name: deep_png(headlight, name, values[0, ..., 0] * 200),
    }
    writers.get(kind, lambda name: animation(headlight, name, values.astype("u1")))(f"whole.{kind}")
    whole = (headlight.folder / f"whole.{kind}").read_bytes()
    for share in (0.01, 0.3, 0.9):
        cut = headlight.write(f"cut.{kind}", whole[: int(len(whole) * share)])
        assert f"cut.{kind}: " in headlight.refuse("compare", cut, cut)


def test_a_tolerance_that_cannot_apply_is_refused(headlight):
    picture = headlight.write("a.png", np.zeros((4, 4)))
    for amount in (0.5, 256, -1):
        assert "--tolerance" in headlight.refuse("compare", picture, picture, "--tolerance", amount)


def tiff(values, order="<", is_planar=False, tile=None):
    """An uncompressed TIFF of height x width x channels, in strips of three rows or in square tiles."""
    height, width, channels = values.shape
    rows, columns = (tile, tile) if tile else (3, width)
    padded = np.pad(values, [(0, -height % rows if tile else 0), (0, -width % columns), (0, 0)])
    blocks = [
        plane[y : y + rows, x : x + columns].astype(values.dtype.newbyteorder(order)).tobytes()
        for plane in (np.split(padded, channels, 2) if is_planar else [padded])
        for y in range(0, height, rows)
        for x in range(0, width, columns)
    ]
    sizes = list(map(len, blocks))
    starts = (8 + np.cumsum([0, *sizes[:-1]])).tolist()
    tags = {
        256: [width],
        257: [height],
        258: [8 * values.itemsize],
        262: [2 if channels >= 3 else 1],
        277: [channels],
    }
    tags |= {284: [1 + is_planar], 339: ["uif".index(values.dtype.kind) + 1]}
    tags |= (
        {322: [tile], 323: [tile], 324: starts, 325: sizes}
        if tile
        else {273: starts, 278: [rows], 279: sizes}
    )
    body, entries = b"".join(blocks), b""
    for tag, numbers in sorted(tags.items()):
        entries += struct.pack(
            f"{order}HHII", tag, 4, len(numbers), numbers[0] if len(numbers) == 1 else 8 + len(body)
        )
        body += struct.pack(f"{order}{len(numbers)}I", *numbers)
    head = (b"II" if order == "<" else b"MM") + struct.pack(f"{order}HI", 42, 8 + len(body))
    return head + body + struct.pack(f"{order}H", len(tags)) + entries + bytes(4)


def test_a_tiff_of_16_bits_is_compared_at_that_depth(headlight):
    for name, level in (("a.tif", 1000), ("e.tif", 1400), ("e.png", 1000)):
        Image.fromarray(np.full((4, 4), level, "u2")).save(headlight.folder / name)
    result = compared(headlight, "a.tif", "e.tif", "--exact")
    assert (result["match"], result["different_pixels"], result["max_difference"]) == (False, 16, 400)
    assert compared(headlight, "a.tif", "e.png", "--exact", "--tolerance", 0)["match"]


@pytest.mark.parametrize(
    "layout", [{"order": ">"}, {"is_planar": True}, {"tile": 16}, {"tile": 16, "is_planar": True}], ids=str
)
@pytest.mark.parametrize(("kind", "channels"), [("u2", 3), ("f4", 1), ("i2", 2), ("u1", 5)])
def test_every_sample_of_a_tiff_counts_however_it_is_laid_out(headlight, layout, kind, channels):
    values = np.random.default_rng(1).integers(0, 200, (20, 37, channels)).astype(kind)
    headlight.write("e.tif", tiff(values))
    values[18, 35, -1] += 3
    result = compared(headlight, headlight.write("a.tif", tiff(values, **layout)), "e.tif", "--exact")
    assert (result["different_pixels"], result["worst_pixel"], result["max_difference"]) == (1, [35, 18], 3)


def test_folders_compare_tiffs_with_all_their_pages_and_linked_folders(headlight):
    for folder, level in (("a", 0), ("e", 90)):
        headlight.write(f"{folder}-shots/x.png", np.full((4, 4), level))
        headlight.write(f"{folder}/README.md", folder)
        pages = [Image.new("L", (4, 4), value) for value in (0, level)]
        pages[0].save(
            headlight.folder / folder / "scan.TIFF",
            save_all=True,
            append_images=pages[1:],
            compression="tiff_lzw",
        )
        (headlight.folder / folder / "linked").symlink_to(f"../{folder}-shots")
        (headlight.folder / folder / "loop").symlink_to(".")
    result = compared(headlight, "a", "e")
    assert {case["name"]: case["status"] for case in result["cases"]} == {
        "linked/x.png": "failed",
        "scan.TIFF": "failed",
    }
    assert result["cases"][1]["frame"] == 1 and result["not_compared"] == ["README.md"]


@pytest.mark.parametrize("name", ["turn.mp4", "turn.webm", "sky.hdr", "photo.avif"])
def test_a_file_that_is_not_decoded_passes_only_with_the_same_bytes(headlight, name):
    for folder in "ae":
        headlight.write(f"{folder}/{name}", "one")
    assert compared(headlight, "a", "e", "--diff", "d")["passed"] == 1
    headlight.write(f"a/{name}", "two")
    assert "its bytes differ" in headlight.run("compare", "a", "e", status=2).stdout
    (headlight.folder / "a" / name).unlink()
    headlight.run("compare", "a", "e", status=1)


@pytest.mark.parametrize("green", [0, 60])
def test_a_fringe_is_no_edge_noise_but_a_blend_of_the_two_sides_is(headlight, green):
    expected = np.indices((64, 64, 3))[1] // 4 % 2 * 240
    actual = expected.copy()
    actual[::4, 3::8] += [60 - green, 60, 60 - green]
    result = compared(headlight, headlight.write("a.png", actual), headlight.write("e.png", expected))
    assert (result["different_pixels"], result["edge_noise_pixels"]) == ((128, 0) if green else (0, 128))
