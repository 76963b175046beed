"""Sequences and animation files, as other programs read them."""

import json
import subprocess

import numpy as np
from PIL import Image, ImageSequence

from program import pixels


def frames_of(headlight, *arguments):
    return np.stack([pixels(headlight.folder / name) for name in headlight.json(*arguments)["outputs"]])


def decode_with_pillow(path):
    with Image.open(path) as picture:
        frames = [
            (np.asarray(f.convert("RGBA")).astype(int), f.info["duration"])
            for f in ImageSequence.Iterator(picture)
        ]
        return np.stack([f for f, _ in frames]), [duration for _, duration in frames], picture.info["loop"]


def probe(path):
    command = [
        "ffprobe",
        "-v",
        "error",
        "-count_frames",
        "-show_streams",
        "-show_format",
        "-of",
        "json",
        path,
    ]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def decode_with_ffmpeg(path, *decoder):
    stream = probe(path)["streams"][0]
    command = [
        "ffmpeg",
        "-v",
        "error",
        *decoder,
        "-i",
        path,
        "-sws_flags",
        "accurate_rnd+full_chroma_int",
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgba",
        "-",
    ]
    raw = subprocess.run(command, capture_output=True, check=True).stdout
    return np.frombuffer(raw, np.uint8).reshape(-1, stream["height"], stream["width"], 4).astype(int)


def decode_exr(path):
    """Height x width x RGBA, by ffmpeg's own decoder."""
    stream = probe(path)["streams"][0]
    command = ["ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", stream["pix_fmt"], "-"]
    raw = subprocess.run(command, capture_output=True, check=True).stdout
    green, blue, red, *alpha = np.frombuffer(raw, "<f4").reshape(-1, stream["height"], stream["width"])
    return np.stack([red, green, blue, alpha[0] if alpha else np.ones_like(red)], axis=-1)
