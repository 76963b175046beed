"""The Slurm script, on a real cluster of one node on loopback that the test starts and stops."""

import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from meshes import cube
from program import EXECUTABLE, ROOT, children_once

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
MaxArraySize=2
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


@pytest.fixture(scope="module")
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


def start(headlight, cluster, *words):
    command = [ROOT / "scripts/headlight-slurm", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=headlight.folder, env=cluster, process_group=0, **pipes)


def finish(process, status):
    output, errors = process.communicate(timeout=300)
    assert process.returncode == status, errors
    return output, errors


def slurm(cluster, *command):
    return subprocess.check_output(command, env=cluster, text=True).split()


def held_jobs(headlight, cluster, process):
    while not (
        jobs := slurm(cluster, "squeue", "--noheader", "--format=%F", f"--name={headlight.folder.name}")
    ):
        assert process.poll() is None, process.communicate()
        time.sleep(0.1)
    return jobs


def test_shards_are_submitted_merged_and_finished_by_a_second_run(headlight, cluster):
    """There are more shards than one array may have."""
    folder = "-my 'models' {x} $(y) 木"
    for name in "abc":
        headlight.write(f"{folder}/{name}.obj", cube().obj())
    headlight.write(f"{folder}/d.obj", "f 1 2 3")
    flags = ["--size", "16", "--report", "mine.jsonl", "--index", "index.html"]

    def submit(status):
        said = finish(
            start(headlight, cluster, "3", "work %a", "--time=5", "--", *flags, "--", folder), status
        )
        report = (headlight.folder / "work %a/report.jsonl").read_text()
        assert report == (headlight.folder / "mine.jsonl").read_text()
        return said[0], [line["status"] for line in map(json.loads, report.splitlines())]

    assert submit(2) == ("3 ok, 1 failed, 0 skipped\n", ["ok", "ok", "ok", "failed"])
    headlight.write(f"{folder}/d.obj", cube().obj())
    assert submit(0)[1] == ["skipped", "skipped", "skipped", "ok"]
    assert headlight.names("renders") == [".headlight", "a.png", "b.png", "c.png", "d.png"]
    assert (headlight.folder / "index.html").read_text().count("<img") == 4
    assert "d.obj:1" in (headlight.folder / "work %a/earlier/1/shard-0.log").read_text()


def test_the_inputs_are_listed_once(headlight, cluster):
    for name in "bcd":
        headlight.write(f"in/{name}.obj", cube().obj())
    process = start(
        headlight, cluster, "2", "work", "--hold", "-J", headlight.folder.name, "--", "in", "--size", "8"
    )
    (job,) = held_jobs(headlight, cluster, process)
    slurm(cluster, "scontrol", "release", f"{job}_0")
    wait_until((headlight.folder / "work/shard-0.status").exists, Path(cluster["SLURM_CONF"]).parent)
    headlight.write("in/a.obj", cube().obj())
    slurm(cluster, "scontrol", "release", f"{job}_1")
    assert finish(process, 0)[0] == "3 ok, 0 failed, 0 skipped\n"
    assert headlight.names("renders") == [".headlight", "b.png", "c.png", "d.png"]


def test_a_refusal_is_shown(headlight, cluster):
    headlight.write("a.obj", cube().obj())
    errors = finish(start(headlight, cluster, "2", "work", "--partition=none", "--", "a.obj"), 3)[1]
    assert "nvalid partition" in errors and "sbatch refused" in errors and "did not finish" not in errors


def test_slurms_own_words_are_shown(headlight, cluster):
    headlight.write("a.obj", cube().obj())
    flags = ["a.obj", "--mode", "orbit", "--frames", "50000", "--size", "8"]
    process = start(headlight, cluster, "1", "work", "-J", headlight.folder.name, "--", *flags)
    wait_until((headlight.folder / "renders/a/0000.png").exists, Path(cluster["SLURM_CONF"]).parent)
    slurm(cluster, "scancel", f"--name={headlight.folder.name}")
    output, errors = finish(process, 3)
    assert "CANCELLED" in errors and "shard 0 did not finish" in errors and "1 failed" in output


def test_ctrl_c_cancels_the_jobs(headlight, cluster):
    headlight.write("a.obj", cube().obj())
    process = start(headlight, cluster, "3", "work", "--hold", "-J", headlight.folder.name, "--", "a.obj")
    held_jobs(headlight, cluster, process)
    os.killpg(process.pid, signal.SIGINT)
    finish(process, -signal.SIGINT)
    assert slurm(cluster, "squeue", "--noheader", f"--name={headlight.folder.name}") == []


def test_an_incomplete_picture_is_no_unfinished_shard(headlight, cluster):
    headlight.write("a.obj", cube().obj() + "f 1 2")
    output, errors = finish(start(headlight, cluster, "1", "work", "--", "a.obj", "--size", "8"), 4)
    assert "1 incomplete" in output and "did not finish" not in errors


def test_a_job_is_cancelled_on_the_cluster_that_took_it(headlight):
    headlight.write("a.obj", cube().obj())
    headlight.write("bin/sbatch", "#!/bin/sh\necho '77;far-2'\nexec sleep 60\n").chmod(0o755)
    headlight.write("bin/scancel", '#!/bin/sh\necho "$@" >cancelled\n').chmod(0o755)
    headlight.write("bin/scontrol", "#!/bin/sh\n").chmod(0o755)
    environment = {**os.environ, "PATH": f"{headlight.folder}/bin:/usr/bin:/bin", "HEADLIGHT": EXECUTABLE}
    process = start(headlight, environment, "1", "work", "--", "a.obj")
    children_once(process, lambda: any(path.read_text() for path in headlight.folder.glob("work/*.id")))
    process.terminate()
    finish(process, -signal.SIGTERM)
    assert (headlight.folder / "cancelled").read_text() == "--clusters=far-2 77\n"
