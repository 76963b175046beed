"""The program behind a Renderer: threads, crashes, Ctrl-C, workers and its end."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import headlight as hl
from meshes import QUAD
from server import servers, wait_until_gone

pytestmark = pytest.mark.usefixtures("python_folder")
BOX = {"objects": [{"shape": "box"}]}
ENDLESS = {"frames": 100_000, "size": 16, "soft_shadows": True, "spin": True}


def test_one_program_serves_all_calls_and_all_threads(renderer):
    expected = [renderer.render("box.obj", size=16, azimuth=10 * i) for i in range(12)]
    (first,) = servers()
    with ThreadPoolExecutor(4) as threads:
        drawn = list(threads.map(lambda i: renderer.render("box.obj", size=16, azimuth=10 * i), range(12)))
    assert np.array_equal(drawn, expected) and servers() == [first]
    renderer.close()
    assert servers() == []


def test_it_survives_a_crash_between_calls(renderer):
    expected = renderer.render(vertices=QUAD.positions, faces=QUAD.triangles, size=8)
    os.kill(servers()[0], signal.SIGKILL)
    assert np.array_equal(renderer.render(vertices=QUAD.positions, faces=QUAD.triangles, size=8), expected)
    assert len(servers()) == 1


def test_a_call_that_always_crashes_is_an_error_and_the_next_works(renderer):
    renderer.render(BOX, size=4)
    done = threading.Event()

    def kill_all():
        while not done.wait(0.2):
            for pid in servers():
                os.kill(pid, signal.SIGKILL)

    killer = threading.Thread(target=kill_all)
    killer.start()
    try:
        with pytest.raises(hl.MachineError, match="signal 9"):
            renderer.orbit(BOX, **ENDLESS)
    finally:
        done.set()
        killer.join()
    assert renderer.render(BOX, size=4).shape == (4, 4, 4)


def run_python(code, **options):
    return subprocess.Popen(
        [sys.executable, "-W", "error", "-c", code], stdout=subprocess.PIPE, text=True, **options
    )


CHILD = f"""
import os, pathlib, signal, headlight
renderer = headlight.Renderer()
renderer.render("box.obj", size=4)
print(pathlib.Path(f"/proc/self/task/{{os.getpid()}}/children").read_text(), flush=True)
def endless(): renderer.orbit("box.obj", **{ENDLESS})
"""


def test_ctrl_c_stops_one_call():
    code = "signal.signal(signal.SIGALRM, signal.default_int_handler); signal.setitimer(0, 0.3)\ntry: endless()\n"
    with run_python(
        CHILD + code + "except KeyboardInterrupt: print(renderer.render('box.obj', size=5).shape)"
    ) as child:
        assert child.stdout.read().splitlines()[1] == "(5, 5, 4)"


@pytest.mark.parametrize("ending", ["", "os._exit(0)", "signal.setitimer(0, 0.3); endless()"])
def test_no_process_outlives_python(ending):
    with run_python(CHILD + ending, stderr=subprocess.STDOUT) as child:
        (line,) = child.stdout.read().splitlines()
    wait_until_gone(int(line))


def test_a_forgotten_renderer_ends_its_program():
    hl.Renderer().render(BOX, size=4)
    gc.collect()
    assert servers() == []


def draw_in_worker(renderer, azimuth, results):
    results.put((azimuth, renderer.render("box.obj", size=16, azimuth=azimuth), servers()))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_get_programs_of_their_own(renderer, method):
    expected = {azimuth: renderer.render("box.obj", size=16, azimuth=azimuth) for azimuth in (0, 20, 40)}
    own = servers()
    context = multiprocessing.get_context(method)
    results = context.Queue()
    workers = [
        context.Process(target=draw_in_worker, args=(renderer, azimuth, results)) for azimuth in expected
    ]
    for worker in workers:
        worker.start()
    for _ in workers:
        azimuth, picture, (theirs,) = results.get(timeout=120)
        assert np.array_equal(picture, expected[azimuth]) and theirs != own[0]
        wait_until_gone(theirs)
    for worker in workers:
        worker.join()
    assert np.array_equal(renderer.render("box.obj", size=16, azimuth=0), expected[0]) and servers() == own
