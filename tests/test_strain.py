"""Slow clients, long jobs and refused threads against the real binary."""

import os
import shutil
import socket
import subprocess
from pathlib import Path

import pytest
from puppet import Puppet

from harness import BINARY, eventually, output


def connect(url, request):
    host, port = url.removeprefix("http://").split(":")
    peer = socket.socket()
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    peer.settimeout(60)
    peer.connect((host, int(port)))
    peer.sendall(request)
    return peer


def resident_bytes(process):
    return int(Path(f"/proc/{process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def test_downloads_that_stall_hold_little_of_the_ledger(place):
    coordinator, url = place.coordinator(18, "--method", "algorithm2", "--state", "s", "--stay", "--replicas", 4)
    for name in "abcd":
        worker = Puppet(url, name * 128)
        worker.me.threads, worker.me.kernel, worker.me.version = 256, "k" * 128, "v" * 128
        while jobs := worker.claim():
            worker.report(jobs, 1)
    ledger = output("curl", "-sf", f"{url}/ledger.jsonl")
    exported = output(BINARY, "ledger", "export", "--state", place.path / "s")
    assert sorted(ledger.splitlines()) == sorted(exported.splitlines()) and len(ledger) > 2e6
    before = resident_bytes(coordinator)
    readers = [connect(url, b"GET /ledger.jsonl HTTP/1.1\r\nHost: h\r\n\r\n") for _ in range(24)]
    assert all(reader.recv(12) == b"HTTP/1.1 200" for reader in readers)
    assert place.status(url)[0]["complete"] and resident_bytes(coordinator) - before < len(ledger) * len(readers) / 3


def test_a_peer_that_stops_in_mid_request_is_dropped(place):
    _, url = place.coordinator(8, "--state", "s")
    post = b"POST /knightloop.v1.Coordinator/Report HTTP/1.1\r\nHost: h\r\nContent-Length: 99\r\n"
    beginnings = [b"", b"PRI", post, post + b"\r\n", post + b"Content-Type: application/grpc\r\n\r\n"]
    for peer in [connect(url, beginning) for beginning in beginnings]:
        while peer.recv(4096):
            pass
    assert place.status(url)[0]["done"] == 0


def test_a_long_job_stops_when_its_run_is_paused(place):
    _, url = place.coordinator(22, "--method", "algorithm2", "--state", "s")
    worker = place.start(BINARY, "worker", url, "--threads", 1)

    def is_searching():
        return any("(search) R" in stat.read_text() for stat in Path(f"/proc/{worker.pid}/task").glob("*/stat"))

    eventually("a running job", lambda: place.status(url)[0]["workers"] and is_searching())
    output(BINARY, "pause", url)
    eventually("an idle thread", lambda: not is_searching(), seconds=15)
    assert place.status(url)[0]["done"] == 0 and worker.poll() is None


@pytest.mark.skipif(os.geteuid() != 0, reason="it needs a user whose threads are all its own")
@pytest.mark.parametrize(
    "command",
    ["count 8 --state s --threads 2", "coordinator 8 --state s --listen 127.0.0.1:0", "list 8 --threads 4"],
)
def test_a_refused_thread_is_an_error_and_never_a_panic(place, command):
    place.path.chmod(0o777)
    binary, user = shutil.copy(BINARY, place.path), 60_000 + os.getpid() % 5000
    confined = ["setpriv", f"--reuid={user}", f"--regid={user}", "--clear-groups", "prlimit"]
    if "--state" in command:
        output(*confined, binary, "count", 8, "--state", "s", cwd=place.path)
    for threads in range(1, 40):
        arguments = [*confined, f"--nproc={threads}", binary, *command.split()]
        ended = subprocess.run(arguments, cwd=place.path, capture_output=True, text=True, timeout=60)
        assert "panicked" not in ended.stderr and "damaged" not in ended.stderr, ended
        if ended.returncode == 0:
            assert "480" in ended.stdout or len(ended.stdout.splitlines()) == 480
            return
        assert ended.returncode == 1 and "thread" in ended.stderr, ended
    pytest.fail("no number of threads was enough")
