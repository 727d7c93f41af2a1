"""Single paths: tours, longest uncrossed paths, and puzzles."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._keywords import Cell, Pair, Piece, Progress, checked
from ._native import Path
from ._progress import shown

if TYPE_CHECKING:
    from typing_extensions import Unpack


def tour(
    board: str | Pair | None = None,
    *,
    start: Cell | None = None,
    end: Cell | None = None,
    through: str | Iterable[str | Iterable[Cell]] | None = None,
    method: str = "auto",
    seed: int = 0,
    progress: Progress = True,
    **keywords: Unpack[Piece],
) -> Path:
    """One path through every cell of a board or a shape. It closes, unless it is `open` or has an `end`.

    `method` is "auto", "warnsdorff" or "divide". The same `seed` gives the same tour. `count` describes the other
    keywords. It raises NoPath with the reason if there is none, and NoResult if the search cannot tell.

    >>> tour("8x8", start="a1", end="h1").squares[::63]
    ('a1', 'h1')
    >>> tour("5x5")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    knightloop.NoPath: there is no such tour: ...
    """
    own = {"board": board, "start": start, "end": end, "through": through, "method": method, "seed": seed}
    with shown("searching", progress) as report:
        return _native.tour(checked("tour", keywords, Piece, **own), report)


def longest(
    board: str | Pair,
    *,
    open: bool = False,
    leaper: str | Pair | None = None,
    method: str = "auto",
    memory: int | str | None = None,
    progress: Progress = True,
) -> Path:
    """A longest path of a board that never crosses itself, proved so by the search.

    `method` is "auto", "sweep" or "backtrack". It raises NoPath if the board has none, and MemoryError before it
    starts if the search is expected to need more than `memory`.

    >>> len(longest("6x6")), len(longest("6x6", open=True))
    (12, 18)
    """
    with shown("searching", progress) as report:
        keywords = {"board": board, "open": open, "leaper": leaper, "method": method, "memory": memory}
        return _native.longest(keywords, report)


@dataclass(frozen=True)
class Puzzle:
    """A grid with some move numbers of a tour, . for an empty cell and x for a hole. `str` gives the grid."""

    grid: str
    leaper: Pair = (1, 2)
    open: bool = False
    answer: Path | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return self.grid

    def _keywords(self) -> dict[str, Any]:
        return {"leaper": self.leaper, "open": self.open}

    def _repr_svg_(self) -> str:
        return _native.draw([(self.grid, self._keywords(), None)], {"captions": True}, "svg").decode()


def puzzles(
    number: int,
    board: str | Pair | None = None,
    *,
    seed: int = 0,
    clues: int | None = None,
    progress: Progress = True,
    **keywords: Unpack[Piece],
) -> list[Puzzle]:
    """Several puzzles as `puzzle` sets them. `draw` makes a worksheet of them.

    >>> len(set(puzzles(3, "5x5", open=True)))
    3
    """
    own = {"number": number, "board": board, "seed": seed, "clues": clues}
    with shown("setting puzzles", progress) as report:
        made = _native.puzzles(checked("puzzles", keywords, Piece, **own), report)
    return [Puzzle(grid.rstrip("\n"), answer.leaper, answer.open, answer) for grid, answer in made]


def puzzle(
    board: str | Pair | None = None,
    *,
    seed: int = 0,
    clues: int | None = None,
    progress: Progress = True,
    **keywords: Unpack[Piece],
) -> Puzzle:
    """A puzzle with exactly one completion. It has as many numbers as `clues`, or else none that can be dropped.

    The same `seed` gives the same puzzle. `count` describes the other keywords.

    >>> riddle = puzzle("6x6", seed=1)
    >>> solve(riddle) == riddle.answer
    True
    """
    checked("puzzle", keywords, Piece)
    return puzzles(1, board, seed=seed, clues=clues, progress=progress, **keywords)[0]


def _stated(puzzle: Puzzle | Path | str, keywords: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """A puzzle's text, and the keywords with what it says of itself."""
    if isinstance(puzzle, Puzzle):
        return puzzle.grid, puzzle._keywords() | keywords
    if isinstance(puzzle, Path):
        has_board = keywords["board"] is not None or keywords.get("shape") is not None
        own: dict[str, Any] = {} if has_board else {"board": puzzle.board, "without": puzzle.holes}
        return str(puzzle), {"leaper": puzzle.leaper} | keywords | own
    if not isinstance(puzzle, str):
        raise TypeError(f"puzzle must be a Puzzle, a Path or a string, not {puzzle!r:.60}")
    return puzzle, keywords


def solve(
    puzzle: Puzzle | Path | str,
    board: str | Pair | None = None,
    *,
    progress: Progress = True,
    **keywords: Unpack[Piece],
) -> Path:
    """Completes a puzzle, a grid of numbers and dots, or the first cells of a tour on a `board`.

    It raises NoPath with the reason if that cannot be done, and NoResult if the search cannot tell.

    >>> solve("a1 b3 c1", "6x6").squares[:3]
    ('a1', 'b3', 'c1')
    """
    with shown("solving", progress) as report:
        return _native.solve(*_stated(puzzle, checked("solve", keywords, Piece, board=board)), report)


def count_solutions(
    puzzle: Puzzle | Path | str,
    board: str | Pair | None = None,
    *,
    progress: Progress = True,
    **keywords: Unpack[Piece],
) -> int:
    """The number of completions of what `solve` takes. It raises NoResult if they are too many to find one by one.

    >>> count_solutions("a1 b3", "5x5", open=True)
    152
    """
    with shown("solving", progress) as report:
        stated = _stated(puzzle, checked("count_solutions", keywords, Piece, board=board))
        return _native.count_solutions(*stated, report)
