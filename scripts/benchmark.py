#!/usr/bin/env python3
"""Times knightloop as whole processes, and prints the tables of docs/performance.md.

Rounds are interleaved, and each figure is the median of its rounds. Run it on an idle machine.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmark_python import python_table

from harness import BINARY, ROOT, output, require, yard

BASELINE = "count 12 --threads 1 --kernel reference"
PLACED = "--threads 1 --equivalence none --only cycles"
SHIFTED = "--threads 1 --open --equivalence translation"
COMMANDS = [
    "count 8",
    "count 16 --threads 1",
    "count 16 --threads 1 --kernel portable",
    "count 16 --threads 1 --method burnside",
    "count 18 --threads 1",
    "count 16 --threads 1 --by symmetry",
    "count 16 --threads 1 --by box",
    "count 14 --threads 1 --by crossings",
    "list 14 --threads 1",
    "list 16 --threads 1 --sample 100 --seed 1",
    *(f"list 24 --threads 1 --symmetry {group}" for group in ("C4", "D2-axis", "D2-diagonal", "D4")),
    f"count --board 6x8 {PLACED}",
    f"count --board 7x8 {PLACED}",
    f"count --board 6x6 --open {PLACED}",
    f"count 4..40 --board 5x8 {PLACED}",
    f"count 4..36 --board 6x6 {PLACED}",
    "longest --board 8x8",
    "tour --board 1000x1000",
    "tour --board 1000x1000 --from 3,4 --to 900,800",
    "tour --shape reference/ring-30x30.txt",
    "puzzle --board 8x8",
    "solve --file reference/puzzle-8x8.txt",
    f"count 19 {SHIFTED} --only paths",
    f"count --board 6x6 --open --magic columns {PLACED}",
]
# These take up to minutes, and run once.
LONG_COMMANDS = [
    "longest --board 9x9",
    "longest --board 9x9 --open",
    f"count 17 {SHIFTED} --only uncrossed",
    f"count --board 4x18 --open --magic columns {PLACED}",
]
# These are compared with an earlier binary.
COMPARED = [
    "count 16",
    "count 20",
    "count 20 --only cycles",
    "count 20 --only uncrossed",
    "count --board 8x8 --equivalence none --only cycles",
]
LONG_COMPARED = ["count 22"]
# A problem for each search that has vectors.
VECTOR_SEARCHES = [
    "count 16 --method algorithm2",
    "count 14 --open --method algorithm2",
    "count 18 --method burnside",
    "count 18 --method doubling --only cycles",
    "count 30 --method orbits --symmetry C2",
]
# For each method, a problem that takes several seconds; and a campaign that mixes methods.
PACED = [
    "12 --method algorithm1",
    "18 --method algorithm2",
    "20 --method burnside",
    "20 --method doubling --only cycles",
    "--board 8x8 --method orbits --symmetry C2 --only cycles",
    "20 --method sweep --only uncrossed",
    "--board 8x8 --method sweep --only cycles",
    "--board 6x8; 18; --board 3x100 --equivalence none",
]
# The time left may be out by this factor.
MOST_PACE_RATIO = 3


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


def measure(*command: str | Path) -> tuple[float, float]:
    """A process's seconds and its peak megabytes."""
    began = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    require(status == 0, f"{command} succeeds")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def medians(commands: list[tuple[str, ...]], rounds: int) -> dict[tuple[str, ...], tuple[float, float]]:
    samples = [{command: measure(*command) for command in dict.fromkeys(commands)} for _ in range(rounds)]
    return {
        command: (statistics.median(sample[command][0] for sample in samples), samples[0][command][1])
        for command in commands
    }


def command_table(rows: list[str], rounds: int, baseline: Path | None) -> None:
    unit = (str(baseline), "12") if baseline else tuple(knightloop(BASELINE))
    took = medians([unit, *(tuple(knightloop(row)) for row in rows)], rounds)
    print(f"The baseline takes {took[unit][0]:.2f} s.\n\n| command | seconds | units | MB |\n|---|---|---|---|")
    for row in rows:
        seconds, megabytes = took[tuple(knightloop(row))]
        print(f"| `{row}` | {seconds:.3g} | {seconds / took[unit][0]:.3g} | {megabytes:.0f} |")


def comparison(rows: list[str], rounds: int, earlier: Path) -> None:
    pairs = {row: [(binary, *row.split(), "--threads", "1") for binary in (BINARY, str(earlier))] for row in rows}
    took = medians([command for pair in pairs.values() for command in pair], rounds)
    print("| command | seconds | MB | the earlier binary's seconds | ratio |\n|---|---|---|---|---|")
    for row, (new, old) in pairs.items():
        (seconds, megabytes), before = took[new], took[old][0]
        print(f"| `{row}` | {seconds:.3g} | {megabytes:.0f} | {before:.3g} | {seconds / before:.2f} |")


def kernel_table(rounds: int) -> None:
    def command(row: str, kernel: str) -> tuple[str, ...]:
        return tuple(knightloop(f"{row} --threads 1 --kernel {kernel}"))

    def works(kernel: str) -> bool:
        return subprocess.run(command("count 4", kernel), capture_output=True, check=False).returncode == 0

    kernels = list(filter(works, ["auto", "avx512", "avx2", "portable"]))
    took = medians([command(row, kernel) for row in VECTOR_SEARCHES for kernel in kernels], rounds)
    print("| command | " + " | ".join(f"`{kernel}`" for kernel in kernels) + " |\n|---|" + "---|" * len(kernels))
    for row in VECTOR_SEARCHES:
        print(f"| `{row}` | " + " | ".join(f"{took[command(row, kernel)][0]:.3g} s" for kernel in kernels) + " |")


def reading(rounds: int, earlier: Path | None) -> None:
    """Times `classify` on a million lines. Neighbours in a listing start alike, which makes them easy to part."""
    binaries = [BINARY, *([str(earlier)] if earlier else [])]
    print("| a million lines | seconds | the earlier binary |\n|---|---|---|")
    with yard() as place:
        # The lines stay out of this process, whose size later children would report as their own.
        file = place.path / "paths"
        for name, then in [("as listed", "cat"), ("shuffled", 'shuf --random-source "$0"')]:
            output("sh", "-c", f'"$0" list 14 --sample 1000000 --seed 1 | {then} > "$1"', BINARY, file)
            took = medians([(each, "classify", "--format", "json", "--file", str(file)) for each in binaries], rounds)
            print(f"| {name} | " + " | ".join(f"{seconds:.3g}" for seconds, _ in took.values()) + " |")


def scaling(rounds: int) -> None:
    single = knightloop("count 16 --threads 1")
    timers: list[Callable[[], float]] = [
        lambda: together(single),
        lambda: together(single, single),
        lambda: together(knightloop("count 16 --threads 2")),
        over_tcp,
    ]
    samples = [[timer() for timer in timers] for _ in range(rounds)]
    one, processes, threads, tcp = map(statistics.median, zip(*samples, strict=True))
    print(f"Two threads: {one / threads:.2f} times as fast; two processes do {2 * one / processes:.2f} times the work.")
    print(f"Over TCP: {tcp:.2f} s, against {threads:.2f} s in one process.")


def time_left() -> None:
    """Compares what `status` promises with what was left, from a tenth of the time until the last second."""
    print("| problem | seconds | least, and greatest, of promised over true time left |\n|---|---|---|")
    failed = []
    for campaign in PACED:
        with yard() as place:
            _, url = place.coordinator("--state", "s", "--stay")
            for problem in campaign.split(";"):
                output(BINARY, "submit", url, *problem.split())
            began, promises = time.perf_counter(), []
            place.start(BINARY, "worker", url, "--threads", 1)
            while runs := [run for run in place.status(url) if run["state"] != "done"]:
                promises.append((time.perf_counter() - began, runs[-1].get("seconds_left")))
                time.sleep(0.1)
            whole = time.perf_counter() - began
        ratios = [(left or 0) / (whole - at) for at, left in promises if whole / 10 <= at <= whole - 1]
        least, greatest = min(ratios, default=0), max(ratios, default=0)
        print(f"| `{campaign}` | {whole:.3g} | {least:.2f} to {greatest:.2f} |")
        if least < 1 / MOST_PACE_RATIO or greatest > MOST_PACE_RATIO:
            failed.append(campaign)
    require(not failed, f"the time left is within {MOST_PACE_RATIO} times of the truth, for {failed}")


def table_1(longest: int) -> None:
    print("| k | Algorithm 1 | Algorithm 2, plain | Algorithm 2, tuned |\n|---|---|---|---|")
    for length in range(6, longest + 1, 2):
        ways = ["--method algorithm1", "--kernel reference", ""]
        times = [together(knightloop(f"count {length} --threads 1 {way}")) for way in ways]
        print(f"| {length} | " + " | ".join(f"{seconds:.3g} s" for seconds in times) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline", nargs="?", type=Path, help=f"a C++ Algorithm 2 that takes k (default: {BASELINE})")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--table-1", type=int, default=12, metavar="K", help="the longest length of the paper's table")
    parser.add_argument("--earlier", type=Path, metavar="BINARY", help="another knightloop, to compare with")
    parser.add_argument(
        "--only",
        metavar="PARTS",
        help="some of commands,long,earlier,earlier-long,kernels,reading,scaling,pace,prices,python,paper,peers",
    )
    options, for_peers = parser.parse_known_args()
    with yard() as place:
        baseline = place.path / "plain" if options.baseline else None
        if baseline:
            output("g++", "-O2", "-std=c++20", options.baseline, "-o", baseline)
        parts: dict[str, Callable[[], object]] = {
            "commands": lambda: command_table(COMMANDS, options.rounds, baseline),
            "long": lambda: command_table(LONG_COMMANDS, 1, baseline),
            "earlier": lambda: comparison(COMPARED, options.rounds, options.earlier) if options.earlier else None,
            "earlier-long": lambda: comparison(LONG_COMPARED, 1, options.earlier) if options.earlier else None,
            "kernels": lambda: kernel_table(options.rounds),
            "reading": lambda: reading(options.rounds, options.earlier),
            "scaling": lambda: scaling(options.rounds),
            "pace": time_left,
            "prices": lambda: subprocess.run([sys.executable, ROOT / "scripts/prices.py", "check"], check=True),
            "python": lambda: python_table(options.rounds),
            "paper": lambda: table_1(options.table_1),
            "peers": lambda: subprocess.run([sys.executable, ROOT / "scripts/peers.py", *for_peers], check=True),
        }
        for name in options.only.split(",") if options.only else parts:
            require(name in parts, f"{name} is one of {', '.join(parts)}")
            parts[name]()
            print(flush=True)


if __name__ == "__main__":
    main()
