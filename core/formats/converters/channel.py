"""How a converter talks to Headlight, over descriptor 3.

A field is its length in eight bytes, and then its bytes. Headlight first sends the input. The converter then sends
messages of three fields: a request, the number of the file that it is about (an error adds ":LINE"), and its content. It asks for every
further file too, so that archives, --confine and receipts work as they do for other formats.
"""

from __future__ import annotations

import os
import resource
import socket
import sys
from collections.abc import Callable
from types import TracebackType
from typing import NoReturn

STREAM = socket.socket(fileno=3).makefile("rwb")
# The loader and Python 3.13 say these when an allocation fails.
SIGNS_OF_NO_MEMORY = ("failed to map segment", "without exception set", "without setting an exception")


class Refusal(Exception):
    """Bad input. The message reads "cause; cure"."""

    def __init__(self, message: str, file: int = 0, line: int = 0) -> None:
        super().__init__(message)
        self.place = f"{file}:{line}"


def receive() -> bytes:
    return STREAM.read(int.from_bytes(STREAM.read(8), "little"))


def send(request: str, subject: int | str, content: str | bytes) -> None:
    for field in (request, str(subject), content):
        data = field.encode(errors="surrogateescape") if isinstance(field, str) else field
        STREAM.write(len(data).to_bytes(8, "little"))
        STREAM.write(data)
    STREAM.flush()


def warn(message: str, file: int = 0) -> None:
    send("warning", file, message)


def lose(message: str, file: int = 0) -> None:
    """A warning that geometry is left out."""
    send("loss", file, message)


def fetch(kind: str, name: str | bytes, referrer: int) -> tuple[int, bytes] | None:
    """The number of a "layer" or an "image" that a file names. Its bytes come only the first time.

    For a "name", the answer only tells that there is such a file.
    """
    send(kind, referrer, name)
    number, content = receive(), receive()
    return (int(number), content) if number else None


def quoted(text: object) -> str:
    return "'" + " ".join(str(text).split())[:200] + "'"


def fail(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> NoReturn:
    if isinstance(error, Refusal):
        send("error", error.place, str(error))
    elif isinstance(error, MemoryError) or any(words in str(error) for words in SIGNS_OF_NO_MEMORY):
        send("memory", 0, "")
    elif isinstance(error, ImportError):
        send("broken", 0, quoted(error))
    else:
        send("error", 0, f"it cannot be converted ({quoted(error)}); export it again, best as glTF")
    os._exit(1)


def start(mebibytes: float) -> None:
    """Call it before any library is imported."""
    sys.excepthook = fail
    # Each thread's stack and buffers count as memory.
    os.environ.update(
        OPENBLAS_NUM_THREADS="1", PXR_WORK_THREAD_LIMIT=str(min(8, len(os.sched_getaffinity(0))))
    )
    hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
    most = int(mebibytes * 2**20) if hard == resource.RLIM_INFINITY else min(hard, int(mebibytes * 2**20))
    resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def serve(convert: Callable[[bytes, str], tuple[bytes, str]], kind: str) -> NoReturn:
    """`convert` takes the input and its kind, and gives its result. With a GLB come its up axis's letter and any unit."""
    glb, up = convert(receive(), kind)
    send("model", up, glb)
    os._exit(0)
