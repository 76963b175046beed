"""Talks to `headlight serve`, and looks at processes."""

import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np


class Client:
    def __init__(self, program, *flags):
        self.folder = program.folder
        self.process = program.start("serve", *flags, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, request):
        line = request if isinstance(request, bytes) else json.dumps(request).encode()
        self.process.stdin.write(line + b"\n")
        self.process.stdin.flush()

    def ask(self, request, status=0):
        self.send(request)
        answer = json.loads(self.process.stdout.readline())
        assert answer["exit_status"] == status, answer
        return answer

    def arrays(self, source, command="render", **flags):
        answer = self.ask({"command": command, "input": source, "flags": flags, "arrays": "arrays.bin"})
        data = (self.folder / "arrays.bin").read_bytes()
        return {
            name: np.ndarray(each["shape"], each["dtype"], data, each["offset"])
            for name, each in answer["arrays"].items()
        }

    def picture(self, source, **flags):
        return self.arrays(source, **flags)["color"]

    def resident_mib(self):
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * 4096 / 2**20

    def close(self):
        self.process.communicate(timeout=60)
        return self.process.returncode


def settle():
    """Files that were written in the last 20 ms are not kept warm."""
    time.sleep(0.03)


def own_children():
    return [
        int(word)
        for task in Path(f"/proc/{os.getpid()}/task").iterdir()
        for word in (task / "children").read_text().split()
    ]


def servers():
    return [pid for pid in own_children() if b"\0serve\0" in Path(f"/proc/{pid}/cmdline").read_bytes()]


def wait_until_gone(pid):
    for _ in range(3000):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] == "Z":
                return
        except (FileNotFoundError, ProcessLookupError):
            return
        time.sleep(0.01)
    raise AssertionError(f"process {pid} is still there")
