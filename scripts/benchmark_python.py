"""The part of the benchmark that times the Python package, which must be installed, beside the command."""

import statistics
import subprocess
import sys
import time

from harness import BINARY, output

# For each row: a statement, how often it is repeated once it is warm, and the command to compare it with.
ROWS = [
    ("kl.count(16)", 1, "count 16"),
    ("for path in kl.paths(12): pass", 1, "list 12"),
    ("kl.count(8)", 50, "count 8"),
    ('kl.tour("8x8")', 50, "tour --board 8x8"),
]


def python_seconds(statement: str, times: int) -> float:
    """A statement that runs once pays for choosing the kernel, as the command does."""
    setup = "import knightloop as kl" + (f"\n{statement}" if times > 1 else "")
    script = f"import timeit; print(timeit.timeit({statement!r}, {setup!r}, number={times}) / {times})"
    return float(output(sys.executable, "-c", script))


def command_seconds(arguments: str) -> float:
    began = time.perf_counter()
    subprocess.run([BINARY, *arguments.split()], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began


def python_table(rounds: int) -> None:
    print("| Python | seconds | the command | seconds | ratio |\n|---|---|---|---|---|")
    for statement, times, arguments in ROWS:
        samples = [(python_seconds(statement, times), command_seconds(arguments)) for _ in range(rounds)]
        ours, theirs = map(statistics.median, zip(*samples, strict=True))
        print(f"| `{statement}` | {ours:.3g} | `{arguments}` | {theirs:.3g} | {ours / theirs:.2f} |")
