#!/usr/bin/env python3
"""Times knightloop's sweep beside DYNAHAM and Graphillion, and prints a table for docs/performance.md.

Each program runs as a whole process on one thread, under a limit on its address space. A peer whose
path is not given is skipped. Every count is compared with knightloop's. Run it on an idle machine.
"""

import argparse
import json
import os
import random
import re
import resource
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from harness import BINARY, require

Kind = Literal["Closed tours", "Open tours", "Cycles of every length", "Paths between opposite corners"]
STEPS = {"knight": {(1, 2)}, "king": {(0, 1), (1, 1)}, "wazir": {(0, 1)}}

# Reads the links as JSON. An open tour is a cycle through one more vertex, linked to every cell.
GRAPHILLION = """
import json, sys
from graphillion import GraphSet
links = [tuple(link) for link in json.load(open(sys.argv[1]))]
GraphSet.set_universe(links, traversal="as-is")
if sys.argv[2] == "corners":
    print(GraphSet.paths(0, max(map(max, links))).len())
else:
    print(GraphSet.cycles(is_hamilton=sys.argv[2] == "tours").len())
"""


@dataclass(frozen=True)
class Problem:
    kind: Kind
    columns: int
    rows: int
    # If it is given, knightloop gets the board as a list of edges, shuffled and with other names.
    piece: str | None = None
    is_torus: bool = False

    def __str__(self) -> str:
        board = f"{self.columns}x{self.rows}{' torus' if self.is_torus else ''}"
        return f"{self.kind}, {board}" + (f", {self.piece}, shuffled" if self.piece else "")

    def distance(self, gap: int, side: int) -> int:
        return min(abs(gap), side - abs(gap)) if self.is_torus else abs(gap)

    def is_move(self, down: int, across: int) -> bool:
        sides = self.distance(down, self.rows), self.distance(across, self.columns)
        return (min(sides), max(sides)) in STEPS[self.piece or "knight"]

    @property
    def cells(self) -> int:
        return self.rows * self.columns

    def links(self) -> list[tuple[int, int]]:
        """The moves, between cells that are numbered along the shorter side first."""
        places = [divmod(cell, self.columns) for cell in range(self.cells)]
        return [
            (a, b)
            for a, (row, column) in enumerate(places)
            for b, (other_row, other_column) in enumerate(places)
            if a < b and self.is_move(row - other_row, column - other_column)
        ]


PROBLEMS = [
    Problem("Closed tours", 6, 7),
    Problem("Closed tours", 6, 8),
    Problem("Closed tours", 7, 8),
    Problem("Open tours", 6, 6),
    Problem("Cycles of every length", 5, 8),
    Problem("Cycles of every length", 6, 6),
    Problem("Closed tours", 8, 8, "king"),
    Problem("Closed tours", 7, 7, "wazir", is_torus=True),
    Problem("Paths between opposite corners", 12, 12, "wazir"),
    Problem("Paths between opposite corners", 6, 6, "knight"),
]


@dataclass(frozen=True)
class Attempt:
    """A command, and how to read the count from what it prints."""

    command: list[str]
    count: Callable[[str], int]


@dataclass(frozen=True)
class Timing:
    count: int
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def knightloop(problem: Problem, folder: Path) -> Attempt:
    names = random.Random(1).sample(range(1000), problem.cells)
    subject = ["--board", f"{problem.columns}x{problem.rows}"]
    if problem.piece:
        lines = [f"{names[a]} {names[b]}\n" for a, b in problem.links()]
        random.Random(2).shuffle(lines)
        (folder / "edges.txt").write_text("".join(lines))
        subject = ["--graph", str(folder / "edges.txt")]
    paths = {
        "Closed tours": [],
        "Open tours": ["--open"],
        "Cycles of every length": ["all"],
        "Paths between opposite corners": ["all", "--from", str(names[0]), "--to", str(names[-1])],
    }
    options = ["--equivalence", "none", "--only", "cycles", "--method", "sweep", "--threads", "1"]
    return Attempt([BINARY, "count", *paths[problem.kind], *subject, *options], lambda text: int(text.split()[-2]))


def graphbase(problem: Problem) -> str:
    """The board in the Stanford GraphBase's text format. A negative checksum is not checked."""
    arcs, latest = [], ["0"] * problem.cells
    for link in problem.links():
        for tail, tip in (link, link[::-1]):
            arcs.append(f"V{tip},{latest[tail]},1")
            latest[tail] = f"A{len(arcs) - 1}"
    lines = [
        f"* GraphBase graph (util_types ZZZZZZZZZZZZZZ,{problem.cells}V,{len(arcs)}A)",
        f'"knight",{problem.cells},{len(arcs)}',
        "* Vertices",
        *(f'"{cell}",{arc}' for cell, arc in enumerate(latest)),
        "* Arcs",
        *arcs,
        "* Checksum -1",
    ]
    return "\n".join(lines) + "\n"


def dynaham(problem: Problem, programs: dict[Kind, Path | None], folder: Path) -> Attempt | None:
    program = programs.get(problem.kind)
    if program is None or problem.piece:
        return None
    (folder / "board.gb").write_text(graphbase(problem))
    # It reports on the first m cells for every m. The whole board is the last.
    return Attempt(
        [str(program), str(folder / "board.gb")],
        lambda text: int(re.findall(rf"There are (\d+) Hamiltonian {problem.cells}-", text)[-1]),
    )


def graphillion(problem: Problem, python: Path | None, folder: Path) -> Attempt | None:
    if python is None:
        return None
    hub = [(cell, problem.cells) for cell in range(problem.cells) if problem.kind == "Open tours"]
    (folder / "links.json").write_text(json.dumps(sorted(problem.links() + hub)))
    what = {"Cycles of every length": "all", "Paths between opposite corners": "corners"}.get(problem.kind, "tours")
    return Attempt([str(python), "-c", GRAPHILLION, str(folder / "links.json"), what], int)


def time_once(attempt: Attempt, gigabytes: float, seconds: int) -> Timing | str:
    """The CPU time and peak memory of a command, or how it failed."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 1e9),) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    environment = {**os.environ, "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as printed:
        process = subprocess.Popen(
            attempt.command, stdout=printed, stderr=subprocess.DEVNULL, env=environment, preexec_fn=limit
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        used, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6
        if process.returncode != 0:
            return f"no count after {used:.0f} s, {megabytes:.0f} MB"
        printed.seek(0)
        return Timing(attempt.count(printed.read()), used, megabytes)


def row(problem: Problem, attempts: list[Attempt | None], options: argparse.Namespace) -> str:
    """Rounds are interleaved, and a program that has failed is not tried again."""
    timings: list[list[Timing]] = [[] for _ in attempts]
    failures = {place: "" for place, attempt in enumerate(attempts) if attempt is None}
    for _ in range(options.peer_rounds):
        for place, attempt in enumerate(attempts):
            if attempt is not None and place not in failures:
                result = time_once(attempt, options.gigabytes, options.seconds)
                if isinstance(result, str):
                    failures[place] = result
                else:
                    timings[place].append(result)
    name = str(problem)
    require(0 not in failures, f"knightloop counts: {name}")
    require(len({timing.count for each in timings for timing in each}) == 1, f"the programs agree: {name}")
    medians = {
        place: Timing(each[0].count, statistics.median(t.seconds for t in each), max(t.megabytes for t in each))
        for place, each in enumerate(timings)
        if place not in failures
    }
    best = min((timing.seconds for place, timing in medians.items() if place > 0), default=None)
    cells = [str(medians.get(place) or failures[place]) for place in range(len(attempts))]
    return f"| {name} | {' | '.join(cells)} | {'' if best is None else f'{best / medians[0].seconds:.0f}'} |"


def existing(text: str) -> Path:
    if not os.access(text, os.X_OK):
        raise argparse.ArgumentTypeError(f"{text} is not a program")
    return Path(text).absolute()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dynaham", type=existing, metavar="PATH", help="Knuth's DYNAHAM, for closed tours")
    parser.add_argument("--dynahamp", type=existing, metavar="PATH", help="Knuth's DYNAHAMP, for open tours")
    parser.add_argument("--graphillion", type=existing, metavar="PYTHON", help="a Python that can import graphillion")
    parser.add_argument("--gigabytes", type=float, default=4, help="the address space of each process (default: 4)")
    parser.add_argument("--seconds", type=int, default=60, help="the CPU time of each process (default: 60)")
    parser.add_argument("--peer-rounds", type=int, default=1, metavar="N", help="take the median of N (default: 1)")
    parser.add_argument("--boards", nargs="+", metavar="RxC", help="only the problems of these boards")
    parser.add_argument("--shuffled", action="store_true", help="only the problems that are given as lists of edges")
    options = parser.parse_args()
    programs: dict[Kind, Path | None] = {"Closed tours": options.dynaham, "Open tours": options.dynahamp}
    print("| problem | knightloop | DYNAHAM | Graphillion | times faster than the best |\n|---|---|---|---|---|")
    for problem in PROBLEMS:
        is_named = options.boards is None or f"{problem.columns}x{problem.rows}" in options.boards
        if is_named and (problem.piece or not options.shuffled):
            with tempfile.TemporaryDirectory() as folder:
                peers = [
                    dynaham(problem, programs, Path(folder)),
                    graphillion(problem, options.graphillion, Path(folder)),
                ]
                print(row(problem, [knightloop(problem, Path(folder)), *peers], options), flush=True)


if __name__ == "__main__":
    main()
