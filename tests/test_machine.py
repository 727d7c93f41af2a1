"""Other CPUs, a clock that jumps, and the disk's real calls."""

import os
import platform
import re
import subprocess
from pathlib import Path

import pytest

from harness import BINARY, eventually, output

K12 = "k=12: 350286 cycles, 64877 uncrossed\n"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it emulates x86 CPUs")
@pytest.mark.parametrize(
    ("cpu", "chosen", "lacking"),
    [
        ("qemu64", "portable", "avx2"),
        ("SandyBridge", "portable", "avx2"),
        ("Haswell", "avx2", "avx512"),
    ],
)
def test_dispatch_on_an_older_cpu(place, cpu, chosen, lacking):
    emulated = ["qemu-x86_64", "-cpu", cpu, BINARY, "count", "12"]
    assert output(*emulated, "--double-check", "--ledger", place.path / "l").startswith(K12.strip())
    assert set(re.findall('"kernel":"(.*?)"', (place.path / "l").read_text())) == {chosen}
    refused = subprocess.run([*emulated, "--kernel", lacking], capture_output=True, text=True)
    assert refused.returncode == 2 and "lacks" in refused.stderr


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it reads x86 code")
def test_no_kernel_uses_the_instructions_that_early_zen_runs_slowly():
    functions = [code for code in output("objdump", "-d", BINARY).split("\n\n") if "knightloop_search" in code[:300]]
    assert any("vpshufb" in code for code in functions)
    assert not any(re.search(r"\t(pdep|pext) ", code) for code in functions)


@pytest.mark.parametrize("jump", ["+400d", "-400d"])
def test_leases_ignore_the_wall_clock(place, jump):
    clock = place.path / "clock"
    clock.write_text("+0")
    env = os.environ | {
        "LD_PRELOAD": str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))),
        "FAKETIME_TIMESTAMP_FILE": str(clock),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
    }
    coordinator = place.start(
        BINARY, "coordinator", 20, "--state", "s", "--lease", 3, "--listen", "127.0.0.1:0", env=env
    )
    url = place.url(coordinator)
    worker = place.start(BINARY, "worker", url, "--kernel", "reference", "--threads", 1)
    eventually("a lease", lambda: [each for each in place.status(url)[0]["workers"] if each["leases"]])
    dates = [output("curl", "-sI", url).partition("date: ")[2][:16]]
    worker.kill()
    clock.write_text(jump)
    assert place.status(url)[0]["workers"][0]["leases"] == 1
    eventually("the lease's end", lambda: not place.status(url)[0]["workers"], seconds=30)
    dates.append(place.log(coordinator).splitlines()[-1][:4])
    assert dates[1].isdigit() and dates[1] not in dates[0]


def test_the_database_is_synced_before_each_acknowledgement(place):
    trace = ["strace", "-f", "-y", "-o", "calls", "-e", "trace=pwrite64,fdatasync,fsync"]
    assert output(*trace, BINARY, "count", 12, "--state", "s", cwd=place.path) == K12
    calls = re.findall(r"(\w+)\(\d+<.*?/s/(db/db|acknowledged\.jsonl)>", (place.path / "calls").read_text())
    # The count of acknowledged lines is written just before workers are answered.
    before = [calls[i - 1] for i, call in enumerate(calls) if call[1] == "acknowledged.jsonl"]
    assert len(before) > 2 and set(before) == {("fdatasync", "db/db")}


def test_a_disk_that_is_really_full_stops_the_run_until_it_has_room(place):
    script = """
        mkdir disk && mount -t tmpfs -o size=100k none disk
        "$0" count 12 --state disk/s; echo "exit $?"
        mount -o remount,size=20m disk && "$0" count 12 --state disk/s
    """
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, BINARY]
    ended = subprocess.run(command, cwd=place.path, capture_output=True, text=True, timeout=120)
    assert ended.stdout == f"exit 1\n{K12}"
    assert "No space left" in ended.stderr and "panicked" not in ended.stderr
