"""The package leaves the interpreter as it was: its threads, its signals and its forks."""

import gc
import multiprocessing
import os
import pty
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import knightloop as kl

# Left alone, each of these would take hours, so only the interrupt lets its test end.
ENDLESS = {
    "count": lambda progress: kl.count(18, method="algorithm1", progress=progress),
    "sample": lambda progress: kl.sample(1, 22, progress=progress),
    "longest": lambda progress: kl.longest("9x9", open=True, method="backtrack", progress=progress),
}


def our_threads():
    names = [comm.read_text().strip() for comm in Path("/proc/self/task").glob("*/comm") if comm.exists()]
    return [name for name in names if name in ("search", "knightloop")]


def wait_until_our_threads_have_ended():
    # The traceback of an earlier test may still hold a list.
    gc.collect()
    deadline = time.monotonic() + 60
    while our_threads():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("name", ENDLESS)
def test_long_work_lets_other_threads_run_and_ends_at_an_interrupt(name):
    has_begun = threading.Event()
    # This thread can send the signal only if it gets the GIL.
    threading.Thread(target=lambda: has_begun.wait(60) and os.kill(os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[name](lambda share, seconds_left: has_begun.set())
    wait_until_our_threads_have_ended()


def test_an_interrupted_count_keeps_its_results(command):
    def interrupt(share, seconds_left):
        if share:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        kl.count(18, method="algorithm2", threads=1, state="state", progress=interrupt)
    wait_until_our_threads_have_ended()
    assert '"cycles"' in command("ledger export --state state")


def test_a_list_that_is_dropped_stops_its_search():
    paths = kl.paths(20)
    assert len(next(paths)) == 20
    del paths
    wait_until_our_threads_have_ended()


def test_no_signal_handler_is_set_and_an_unfinished_list_does_not_hold_up_the_exit():
    script = """
def handled():
    return [line for line in open("/proc/self/status") if line.startswith(("SigCgt", "SigIgn"))]
import threading
threading.Thread().start()  # The C library takes a signal for itself with the first thread.
before = handled()
import knightloop as kl
kl.count(8, state="state")
unfinished = kl.paths(20)
next(unfinished)
assert handled() == before
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_a_terminal_shows_a_bar():
    ours, theirs = pty.openpty()
    script = "import knightloop as kl; kl.count(20, method='algorithm2', threads=1)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"% in " not in shown:
            shown += os.read(ours, 1000)
        process.kill()
    os.close(ours)
    # The advice to take a quicker method comes first.
    assert shown.splitlines()[-1].startswith(b"counting [")


def count_and_find(k):
    return kl.count(k, state=f"state-{k}").cycles, next(kl.paths(k))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_count_with_directories_after_their_parent_has(method):
    first = count_and_find(4)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(count_and_find, [4, 6]).get(120) == [first, (25, next(kl.paths(6)))]
        with pytest.raises(ValueError, match="7"):
            pool.apply_async(count_and_find, [7]).get(120)
