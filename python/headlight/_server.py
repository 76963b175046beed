"""A running `headlight serve`."""

from __future__ import annotations

import contextlib
import fcntl
import json
import os
import shutil
import signal
import subprocess
import tempfile
from typing import IO, Any

import numpy as np

from headlight_command import BUNDLED_PROGRAM, program_environment

from ._errors import Error, InputError, MachineError, error_for
from ._picture import Array

# A file of arrays up to this size keeps its memory for the next request.
KEPT_BYTES = 64 << 20


class ServerDied(Exception):
    def __init__(self, error: Error) -> None:
        self.error = error


def find_program() -> str:
    chosen = os.environ.get("HEADLIGHT_EXECUTABLE")
    found = chosen or (BUNDLED_PROGRAM if os.path.exists(BUNDLED_PROGRAM) else shutil.which("headlight"))
    if not found:
        raise MachineError(
            "the headlight program was not found; install the wheel, or set HEADLIGHT_EXECUTABLE"
        )
    return found


def plain(value: Any) -> Any:
    """For what the json module does not know."""
    if isinstance(value, (os.PathLike, bytes)):
        return os.fsdecode(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"a {type(value).__name__} cannot be passed on")


class SharedFile:
    """A file with no name, which the server inherits. It goes when both processes have ended."""

    def __init__(self) -> None:
        has_memfd = hasattr(os, "memfd_create")
        with open(os.memfd_create("headlight"), "rb") if has_memfd else tempfile.TemporaryFile() as made:
            # Where a standard stream is closed, the file gets its number, which the server needs for its own.
            self.file: IO[bytes] = os.fdopen(fcntl.fcntl(made, fcntl.F_DUPFD_CLOEXEC, 3), "r+b", buffering=0)
        self.descriptor = self.file.fileno()
        self.path = f"/proc/self/fd/{self.descriptor}"
        self._content: bytes | None = None

    def holding(self, content: bytes) -> str:
        """Its path. The same content is not written again, so the server keeps what it made of it."""
        if content != self._content:
            self.file.truncate(0)
            written = 0
            while written < len(content):
                written += os.pwrite(self.descriptor, memoryview(content)[written:], written)
            self._content = content
        return self.path

    def array(self, layout: dict[str, Any]) -> Array:
        array = np.empty(layout["shape"], layout["dtype"])
        room, done = array.data.cast("B"), 0
        while done < len(room):
            count = os.preadv(self.descriptor, [room[done:]], layout["offset"] + done)
            if count == 0:
                raise MachineError("the program wrote fewer pixels than it said; try again")
            done += count
        return array

    def free_if_large(self) -> None:
        if os.fstat(self.descriptor).st_size > KEPT_BYTES:
            self.file.truncate(0)


class Server:
    def __init__(self, flags: list[str]) -> None:
        self.flags = flags
        self.has_answered = False
        program = find_program()
        self._files = self.arrays, self.mesh, self.texture, self._errors = [SharedFile() for _ in range(4)]
        try:
            self._process = subprocess.Popen(
                [program, "serve", *flags],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors.file,
                pass_fds=[shared.descriptor for shared in (self.arrays, self.mesh, self.texture)],
                env=program_environment() if program == BUNDLED_PROGRAM else None,
                # Ctrl-C is for Python to act on.
                start_new_session=True,
            )
        except OSError as error:
            for shared in self._files:
                shared.file.close()
            raise MachineError(f"cannot start {program}: {error.strerror}; install Headlight again") from None
        assert self._process.stdin and self._process.stdout
        self._requests, self._answers = self._process.stdin, self._process.stdout

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        try:
            unsent = memoryview(json.dumps(request, default=plain, allow_nan=False).encode() + b"\n")
        except (TypeError, ValueError) as error:
            raise InputError(f"{error}; give finite numbers, strings, paths, lists and dicts") from None
        try:
            with contextlib.suppress(BrokenPipeError):
                while unsent:
                    unsent = unsent[self._requests.write(unsent) :]
            pieces = [b""]
            while not pieces[-1].endswith(b"\n"):
                pieces.append(self._answers.read(1 << 16))
                if not pieces[-1]:
                    raise ServerDied(self._cause_of_death())
        except BaseException:
            self.stop()  # After Ctrl-C, its next answer would be to this request.
            raise
        self.has_answered = True
        answer: dict[str, Any] = json.loads(b"".join(pieces))
        return answer

    def take_messages(self) -> str:
        """What it has written to standard error since the last call."""
        self._errors.file.seek(0)
        text = self._errors.file.read().decode(errors="replace")
        self._errors.file.seek(0)
        self._errors.file.truncate()
        return text

    def _cause_of_death(self) -> Error:
        status, said = self._process.wait(), self.take_messages().strip()
        if status > 0:
            return error_for(status, said or f"the renderer ended with exit status {status}")
        return MachineError(
            f"the renderer ended with signal {-status} ({signal.strsignal(-status) if status else 'unknown'}); "
            f"the input may be damaged, or too large for this machine's memory\n{said}".strip()
        )

    @property
    def is_stopped(self) -> bool:
        return self._answers.closed

    def stop(self) -> None:
        """It ends, with its own children, as soon as nobody reads its answers."""
        self._close_files()
        try:
            self._process.wait(5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def disown(self) -> None:
        """In a forked child, whose copies of the pipes would keep the parent's server alive."""
        self._process.returncode = 0
        self._close_files()

    def _close_files(self) -> None:
        for file in (self._requests, self._answers, *(shared.file for shared in self._files)):
            file.close()
