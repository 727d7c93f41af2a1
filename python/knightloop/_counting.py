"""Counts, tables and b-files."""

from __future__ import annotations

import itertools
import json
import operator
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _forks
from ._graphs import name_nodes
from ._keywords import Counting, checked
from ._progress import shown

if TYPE_CHECKING:
    from typing_extensions import Unpack

Lengths = int | str | Iterable[int] | None

# No board has more cells, so a longer list holds a length that is refused.
MOST_LENGTHS = 256 * 256 + 1


@dataclass(frozen=True, repr=False)
class Count:
    """An established result. A column that was not counted is None, and open paths are in `paths`.

    `methods` are those that agree on every column, and `evidence` gives the methods of each column.
    """

    cycles: int | None
    paths: int | None
    uncrossed: int | None
    methods: tuple[str, ...]
    evidence: dict[str, tuple[str, ...]] = field(hash=False)

    def __repr__(self) -> str:
        columns = "".join(f"{column}={Decimal(getattr(self, column))}, " for column in self.evidence)
        proof = f"methods={self.methods}" if self.methods else f"evidence={self.evidence}"
        return f"Count({columns}{proof})"


def count(k: int | str | None = None, **keywords: Unpack[Counting]) -> Count:
    """Counts the paths of `k` cells, those of "all" lengths, or without `k` the tours.

    Which paths are meant:
        board: "6x8" or (6, 8). Without one, the board is unbounded.
        without: the holes of the board, as "a1 h8" or a list of squares or of pairs (row, column).
        shape: a picture of . and x in place of a board: its rows, a text of several lines, or a file.
        cell, hole: other signs for that picture.
        graph: in place of a board, pairs of nodes, anything with .edges, or a file of edges.
        leaper: the piece, as (1, 2).
        open: whether paths need not close.
        start, end: the ends of an open path. Of a cycle, `start` is any of its cells.
        through: moves that it must make, as "a1 b3 d4" or a list of paths.
        equivalence: "symmetry", "congruence", "translation", "cells" or "none".
        symmetry: the one group to count, such as "C4".
        magic: "rows", "columns" or "both".
        only: the one column to count: "cycles", "paths" or "uncrossed".

    How they are counted:
        method: by default the cheapest.
        double_check: whether two independent methods must agree.
        state, ledger: a directory and a file to keep results in and to resume from, as the command does.
        name: this machine's name in the ledger.
        threads, memory, kernel: by default all cores, three quarters of the memory, and the fastest.
        progress: False for no bar, or a function of the share done and the seconds left. Either may be None.

    It raises MemoryError before it starts if a job is too large, and NoResult if results contradict each other.

    >>> count(10)
    Count(cycles=12000, uncrossed=3034, methods=('algorithm2',))
    >>> count(board="6x6", equivalence="none", only="cycles", double_check=True).cycles
    9862
    >>> count("all", graph=[(0, 1), (1, 2), (2, 0)]).cycles
    1
    """
    ((line, columns),) = _answers(k, checked("count", keywords, Counting, is_single=True), "json")
    row = _row(line)
    evidence = {column: tuple(methods) for column, methods in columns}
    common = tuple(method for method in columns[0][1] if all(method in each for each in evidence.values()))
    return Count(row.get("cycles"), row.get("paths"), row.get("uncrossed"), common, evidence)


def table(k: Lengths = None, *, by: str | None = None, **keywords: Unpack[Counting]) -> list[dict[str, Any]]:
    """The rows that `knightloop count --format json` prints, ready for `pandas.DataFrame`.

    `k` may be a range, a list or "4..16", and one side of the board may be a range, as in "3x1..20". With `by`,
    there is a row for each "symmetry", "box", number of "crossings" or "job". `count` describes the other keywords.

    >>> table(range(4, 7, 2))
    [{'length': 4, 'cycles': 3, 'uncrossed': 3}, {'length': 6, 'cycles': 25, 'uncrossed': 13}]
    >>> {row["symmetry"]: row["cycles"] for row in table(4, by="symmetry")}
    {'C4': 1, 'D2-axis': 1, 'D2-diagonal': 1}
    """
    answers = _answers(k, checked("table", keywords, Counting, by=by), "json")
    return [_row(line) for lines, _ in answers for line in lines.splitlines()]


def bfile(k: Lengths = None, *, uncrossed: bool = False, **keywords: Unpack[Counting]) -> str:
    """The text of a b-file for the OEIS, of all paths or of the `uncrossed` ones.

    Its n is k/2 for cycles, k-1 for open paths, and for a range of boards the side that varies. `table` and `count`
    describe the keywords.

    >>> print(bfile(range(4, 9), uncrossed=True), end="")
    2 3
    3 13
    4 178
    """
    answers = _answers(k, checked("bfile", keywords, Counting, uncrossed=uncrossed), "bfile")
    return "".join(lines for lines, _ in answers)


def _answers(k: Lengths, keywords: dict[str, Any], format: str) -> _forks.Answers:
    name_nodes(keywords, wants_tours=k is None)
    for place in ("state", "ledger"):
        if isinstance(keywords.get(place), str | os.PathLike):
            keywords[place] = os.path.expanduser(keywords[place])  # noqa: PTH111, which would turn "" into "."
    with shown("counting", keywords.pop("progress", None)) as report:
        return _forks.count(_lengths(k), keywords, format, report)


def _lengths(k: Any) -> list[str]:
    """Each value of K, as the command would be given it."""
    if k is None or isinstance(k, str):
        return [] if k is None else [k]
    if isinstance(k, range) and k.step == 1 and k:
        return [f"{k[0]}..{k[-1]}"]
    try:
        each = [k] if hasattr(k, "__index__") and not hasattr(k, "__len__") else itertools.islice(k, MOST_LENGTHS)
        lengths = [str(operator.index(length)) for length in each]
    except TypeError:
        raise TypeError(f"k must be a whole number, several of them or 'all', not {k!r:.60}") from None
    if not lengths:
        raise ValueError(f"k: {k!r} holds no length")
    return lengths


def _row(line: str) -> dict[str, Any]:
    # `int` refuses a text of more than 4300 digits, and `Decimal` does not.
    row: dict[str, Any] = json.loads(line, parse_int=lambda digits: int(Decimal(digits)))
    return row
