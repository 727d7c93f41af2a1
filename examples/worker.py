#!/usr/bin/env python3
"""A knightloop worker written from coordinator.proto alone. It is slow: try it on `knightloop coordinator 8`.

usage: worker.py HOST:PORT [NAME]

It needs grpcio and grpcio-tools, and takes the token from KNIGHTLOOP_TOKEN. It serves the paper's problem, and sends
no heartbeats, which is safe: a result needs no lease.
"""

import itertools
import os
import secrets
import sys
from collections.abc import Iterator
from pathlib import Path

import grpc

Cell = tuple[int, int]
MOVES = [(down, across) for down in range(-2, 3) for across in range(-2, 3) if abs(down * across) == 2]


def halves(path: list[Cell], end: Cell, moves_left: int) -> Iterator[list[Cell]]:
    if moves_left == 0:
        yield from [path] if path[-1] == end else []
        return
    for down, across in MOVES:
        cell = (path[-1][0] + down, path[-1][1] + across)
        if cell > path[0] and cell[1] >= 0 and cell not in path:
            yield from halves([*path, cell], end, moves_left - 1)


def minimal_sequence(cycle: list[Cell]) -> list[Cell]:
    sequences = []
    for flip_rows, flip_columns, order in itertools.product((1, -1), repeat=3):
        image = [(row * flip_rows, column * flip_columns) for row, column in (cell[::order] for cell in cycle)]
        top, left = min(row for row, _ in image), min(column for _, column in image)
        image = [(row - top, column - left) for row, column in image]
        for cells in (image, image[::-1]):
            first = cells.index(min(cells))
            sequences.append(cells[first:] + cells[:first])
    return min(sequences)


def is_uncrossed(cycle: list[Cell]) -> bool:
    def separates(a: Cell, b: Cell, *ends: Cell) -> bool:
        one, other = ((b[0] - a[0]) * (end[1] - a[1]) - (b[1] - a[1]) * (end[0] - a[0]) for end in ends)
        return one * other < 0

    moves = itertools.pairwise([*cycle, cycle[0]])
    return not any(separates(*p, *q) and separates(*q, *p) for p, q in itertools.combinations(moves, 2))


def tally(length: int, start: int, end: int) -> dict[str, str]:
    paths = list(halves([divmod(start - 1, length + 1)], divmod(end - 1, length + 1), length // 2))
    joined = (out + back[-2:0:-1] for out, back in itertools.product(paths, repeat=2))
    cycles = [cycle for cycle in joined if len(set(cycle)) == length and cycle == minimal_sequence(cycle)]
    return {"class": "total", "cycles": str(len(cycles)), "uncrossed": str(sum(map(is_uncrossed, cycles)))}


def main(address: str, name: str = "python") -> None:
    # By its full path, the file would be looked for in the package `knightloop`, where that is installed.
    sys.path.append(str(Path(__file__).resolve().parent.parent / "proto/proto/knightloop/v1"))
    messages, services = grpc.protos_and_services("coordinator.proto")
    coordinator = services.CoordinatorStub(grpc.insecure_channel(address))
    token = [("authorization", f"Bearer {os.environ.get('KNIGHTLOOP_TOKEN', '')}")]
    me = messages.Worker(process=secrets.randbits(64), name=name, protocol=1, version="1", kernel="python", threads=1)
    while not (claim := coordinator.Claim(messages.ClaimRequest(worker=me, idle_threads=1), metadata=token)).complete:
        runs, results = {run.fingerprint: run for run in claim.runs}, []
        for job in claim.jobs:
            run = runs[job.run]
            kind = (run.plan, run.leaper, run.board, run.equivalence, run.by, job.term, job.slices)
            if kind != (1, "1,2", "", "symmetry", "", "minimal", 1):
                sys.exit("this worker serves only whole jobs of the paper's problem")
            results.append(messages.JobResult(job=job, tally=[tally(run.length, job.start, job.end)]))
        if coordinator.Report(messages.ReportRequest(worker=me, results=results), metadata=token).complete:
            break
    coordinator.Release(messages.ReleaseRequest(worker=me), metadata=token)


if __name__ == "__main__":
    main(*sys.argv[1:])
