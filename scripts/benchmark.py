#!/usr/bin/env python3
"""Times knightloop beside a baseline, as whole processes, and prints the tables of docs/performance.md.

Rounds are interleaved, and each figure is the median of its rounds. Run it on an idle machine.
"""

import argparse
import os
import resource
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from harness import BINARY, output, require, yard

# The arguments, and the most that they may cost in units of the baseline's time for k=12.
TARGETS: dict[str, float | None] = {
    "count 8": 0.1,
    "count 16 --threads 1": 5,
    "count 16 --threads 1 --kernel avx2": 7.5,
    "count 16 --threads 1 --kernel portable": None,
    "count 16 --threads 1 --method burnside": None,
    "count 18 --threads 1": 150,
    "count 18 --threads 1 --method burnside": 5,
    "count 16 --threads 1 --by symmetry": None,
    "count 16 --threads 1 --by box": None,
    "count 14 --threads 1 --by crossings": 10,
    "count 14 --threads 1 --equivalence cells": None,
    "count 36 --threads 1 --board 6x6 --equivalence none": None,
    "count 42 --threads 1 --board 3x14 --equivalence none": None,
    "list 14 --threads 1": 5,
    "list 16 --threads 1 --sample 100 --seed 1": None,
    "list 20 --limit 10": None,
}


def together(*commands: list[str]) -> float:
    """The seconds until all of the commands have ended."""
    began = time.perf_counter()
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    require(not any([process.wait() for process in processes]), f"{commands} succeed")
    return time.perf_counter() - began


def knightloop(arguments: str) -> list[str]:
    return [BINARY, *arguments.split()]


def over_tcp() -> float:
    with yard() as place:
        began = time.perf_counter()
        coordinator = subprocess.Popen(
            knightloop("coordinator 16 --state s --listen 127.0.0.1:0"),
            cwd=place.path,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        place.processes.append(coordinator)
        assert coordinator.stderr
        url = coordinator.stderr.readline().split()[-1]
        workers = [place.start(BINARY, "worker", url, "--threads", 1) for _ in range(2)]
        require("344680960" in coordinator.communicate()[0], "the coordinator has the total")
        require(not any(worker.wait() for worker in workers), "the workers end well")
        return time.perf_counter() - began


def usage_of(arguments: str) -> resource.struct_rusage:
    return os.wait4(subprocess.Popen(knightloop(arguments), stdout=subprocess.DEVNULL).pid, 0)[2]


def timer(*commands: list[str]) -> Callable[[], float]:
    return lambda: together(*commands)


def targets(baseline: list[str], rounds: int) -> None:
    has_avx2 = "avx2: ok" in output(BINARY, "selftest")
    rows = [arguments for arguments in TARGETS if has_avx2 or "avx2" not in arguments]
    single = "count 16 --threads 1"
    pipe = ["sh", "-c", '"$0" list 14 --limit 1000000 | "$0" classify --format json', BINARY]
    timers = {
        "baseline": timer(baseline),
        "processes": timer(knightloop(single), knightloop(single)),
        "threads": timer(knightloop("count 16 --threads 2")),
        "tcp": over_tcp,
        "classify": timer(pipe),
    } | {arguments: timer(knightloop(arguments)) for arguments in rows}
    samples = [{name: measure() for name, measure in timers.items()} for _ in range(rounds)]
    took = {name: statistics.median(sample[name] for sample in samples) for name in timers}
    unit, units = took["baseline"], [sample["baseline"] for sample in samples]
    print(f"The baseline takes {unit:.2f} s for k=12 (from {min(units):.2f} to {max(units):.2f} s).\n")
    print("| command | seconds | baseline units | target |\n|---|---|---|---|")
    for arguments in rows:
        target, ratio = TARGETS[arguments], took[arguments] / unit
        verdict = "" if target is None else f"{target:g}" + ("" if ratio <= target else ", MISSED")
        print(f"| `{arguments}` | {took[arguments]:.3g} | {ratio:.3g} | {verdict} |")
    print(f"| `classify` on a million paths | {took['classify']:.3g} | {took['classify'] / unit:.3g} | |\n")
    speed_up, ideal = took[single] / took["threads"], 2 * took[single] / took["processes"]
    print(f"Two threads: {speed_up:.2f} times as fast, {speed_up / ideal:.0%} of two processes' {ideal:.2f}.")
    print(f"Over TCP: {took['tcp']:.2f} s, against {took['threads']:.2f} s in one process.")
    print(f"Peak memory of `count 16 --threads 2`: {usage_of('count 16 --threads 2').ru_maxrss / 1024:.0f} MB.")


def table_1(longest: int) -> None:
    print("\n| k | Algorithm 1 | Algorithm 2, plain | Algorithm 2, tuned |\n|---|---|---|---|")
    for length in range(6, longest + 1, 2):
        ways = ["--method algorithm1", "--kernel reference", ""]
        times = [together(knightloop(f"count {length} --threads 1 {way}")) for way in ways]
        print(f"| {length} | " + " | ".join(f"{seconds:.3g} s" for seconds in times) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "baseline",
        nargs="?",
        type=Path,
        help="a plain C++ Algorithm 2 that takes k as its argument (default: our reference kernel)",
    )
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--table-1", type=int, default=12, metavar="K", help="the longest length of the paper's table")
    options = parser.parse_args()
    with yard() as place:
        baseline = knightloop("count 12 --threads 1 --kernel reference")
        if options.baseline:
            output("g++", "-O2", "-std=c++20", options.baseline, "-o", place.path / "plain")
            baseline = [str(place.path / "plain"), "12"]
        targets(baseline, options.rounds)
    table_1(options.table_1)


if __name__ == "__main__":
    main()
