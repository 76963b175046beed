"""The Slurm script, on a real cluster of one node on loopback that the test starts and stops."""

import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from meshes import cube
from program import EXECUTABLE, ROOT

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=node Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(holds, home):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline, (home / "log").read_text()
        time.sleep(0.1)


@pytest.fixture
def cluster():
    if os.geteuid() != 0 or not all(map(shutil.which, ["munged", "slurmctld", "slurmd", "sbatch"])):
        pytest.skip("Slurm is not installed, or this is not root")
    with tempfile.TemporaryDirectory() as name, open(Path(name) / "log", "w") as log:
        home = Path(name)
        home.chmod(0o755)
        (home / "key").write_bytes(os.urandom(128))
        (home / "key").chmod(0o600)
        (home / "slurm.conf").write_text(
            CONFIGURATION.format(
                home=home, host=socket.gethostname().split(".")[0], ports=[free_port(), free_port()]
            )
        )
        environment = {**os.environ, "SLURM_CONF": str(home / "slurm.conf"), "HEADLIGHT": EXECUTABLE}
        daemons = []

        def start(*command):
            daemons.append(subprocess.Popen(command, env=environment, stdout=log, stderr=log))

        try:
            files = {
                "socket": "munge.socket",
                "key-file": "key",
                "pid-file": "munge.pid",
                "seed-file": "seed",
            }
            start(
                "munged",
                "--foreground",
                "--force",
                *[f"--{flag}={home / file}" for flag, file in files.items()],
            )
            wait_until((home / "munge.socket").exists, home)
            start("slurmctld", "-D")
            start("slurmd", "-D", "-N", "node")
            wait_until(
                lambda: b"idle" in subprocess.run(["sinfo"], env=environment, capture_output=True).stdout,
                home,
            )
            yield environment
        finally:
            for daemon in reversed(daemons):
                daemon.kill()
                daemon.wait()


def test_shards_are_submitted_merged_and_finished_by_a_second_run(headlight, cluster):
    folder = "-my 'models' {x} $(y) 木"
    for name in "abc":
        headlight.write(f"{folder}/{name}.obj", cube().obj())
    headlight.write(f"{folder}/d.obj", "f 1 2 3")

    def submit(status):
        command = [
            ROOT / "scripts/headlight-slurm",
            "3",
            "work %a",
            "--time=5",
            "--",
            "--size",
            "16",
            "--",
            folder,
        ]
        result = subprocess.run(
            command, cwd=headlight.folder, env=cluster, capture_output=True, text=True, timeout=300
        )
        assert result.returncode == status, result.stderr
        lines = map(json.loads, (headlight.folder / "work %a/report.jsonl").read_text().splitlines())
        return {Path(line["input"]).stem: line["status"] for line in lines}

    assert submit(2) == {"a": "ok", "b": "ok", "c": "ok", "d": "failed"}
    headlight.write(f"{folder}/d.obj", cube().obj())
    assert submit(0) == {"a": "skipped", "b": "skipped", "c": "skipped", "d": "ok"}
    assert headlight.names("renders") == [".headlight", "a.png", "b.png", "c.png", "d.png"]
