"""Counts, lists, finds, classifies and draws knight's paths.

>>> import knightloop as kl
>>> kl.count(8).cycles
480
>>> next(kl.paths(4))
Path('a4 c3 d1 b2', board='4x4')
>>> len(kl.tour("8x8", start="a1", end="h1"))
64

Keywords have the names of the command's options, with `start` and `end` for --from and --to. Bad input raises
ValueError, or TypeError for a value of the wrong kind.
"""

from ._counting import Count, bfile, count, table
from ._drawing import Drawing, draw
from ._finding import Puzzle, count_solutions, longest, puzzle, puzzles, solve, tour
from ._listing import GraphPath, paths, sample
from ._native import VERSION as __version__
from ._native import NoPath, NoResult, Path
from ._reading import classify, read

__all__ = [
    "Count",
    "Drawing",
    "GraphPath",
    "NoPath",
    "NoResult",
    "Path",
    "Puzzle",
    "__version__",
    "bfile",
    "classify",
    "count",
    "count_solutions",
    "draw",
    "longest",
    "paths",
    "puzzle",
    "puzzles",
    "read",
    "sample",
    "solve",
    "table",
    "tour",
]
