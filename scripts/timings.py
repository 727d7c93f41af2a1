"""Measures the CPU time of counts, and keeps each one's ledger, for scripts/prices.py."""

import json
import os
import re
import resource
import signal
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path

from harness import BINARY, ROOT

METHODS = ["sweep", "algorithm2", "doubling", "orbits", "burnside", "algorithm1", "simpath"]
SHORTHAND = {"N": "--equivalence none --only cycles", "P": "--open --equivalence none --only paths"}
# `auto` is cut off after so many seconds, and any other method at so many times the quickest so far.
PATIENCE = 10.0
RIVALRY = 3.0
MOST_BYTES = 6 << 30


@dataclass
class Timing:
    """A count on one thread. Its status is negative if it was cut off, and 2 if it was refused."""

    seconds: float
    peak_bytes: int
    status: int


def problems() -> list[str]:
    lines = (ROOT / "reference/priced-problems.txt").read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def arguments(problem: str) -> list[str]:
    return " ".join(SHORTHAND.get(word, word) for word in problem.split()).split()


def ledger_of(directory: Path, problem: str, method: str) -> Path:
    return directory / (re.sub(r"\W+", "-", f"{problem} {method}").strip("-") + ".jsonl")


def run(words: list[str], most_seconds: float) -> Timing:
    def limit() -> None:
        signal.setitimer(signal.ITIMER_PROF, most_seconds)
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))

    quiet = subprocess.DEVNULL
    process = subprocess.Popen([BINARY, *words], stdout=quiet, stderr=quiet, preexec_fn=limit)
    _, status, usage = os.wait4(process.pid, 0)
    return Timing(usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss, os.waitstatus_to_exitcode(status))


def count(directory: Path, problem: str, method: str, most_seconds: float) -> Timing:
    """Counts by one method, unless `directory` has that timing already."""
    ledger = ledger_of(directory, problem, method)
    note = ledger.with_suffix(".json")
    if not note.exists():
        ledger.unlink(missing_ok=True)
        words = ["count", *arguments(problem), "--method", method, "--threads", "1", "--ledger", str(ledger)]
        note.write_text(json.dumps(asdict(run(words, most_seconds))))
    return Timing(**json.loads(note.read_text()))


def race(directory: Path, problem: str) -> dict[str, Timing]:
    """The timings of `auto`, and of each method that serves the problem."""
    timings = {"auto": count(directory, problem, "auto", PATIENCE)}
    for method in METHODS:
        ended = [timing.seconds for timing in timings.values() if timing.status == 0]
        timings[method] = count(directory, problem, method, RIVALRY * min([*ended, PATIENCE / RIVALRY]))
    return {method: timing for method, timing in timings.items() if timing.status != 2}
