"""Reading and classifying paths."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._keywords import File, Pair, Piece, checked, text_of
from ._native import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack


def read(
    text: str | None = None,
    *,
    file: File | None = None,
    board: str | Pair | None = None,
    input: str = "auto",
    width: int | None = None,
    **keywords: Unpack[Piece],
) -> list[Path]:
    """The paths in a text or a file: chess squares, cell numbers, pairs, grids of move numbers, JSON or PGN.

    Paths must close unless they are `open`. `input` names the layout, as "lines", "grid" or "list", and `width` is
    that of the board which numbers the cells. Both are needed only where a text can be read in two ways. `count`
    describes the other keywords. The first invalid path raises ValueError, which names its line.

    >>> (path,) = read("e4 f2 d1 e3 c4 b6 c8 a7 b5 c3")
    >>> path.canonical, path.crossings
    ((2, 15, 28, 49, 62, 41, 50, 27, 14, 23), 1)
    """
    settings = checked("read", keywords, Piece, board=board, input=input, width=width)
    if file is not None and text is None:
        return _native.read(text_of(file), settings)
    if file is not None or not isinstance(text, str):
        raise TypeError("read() takes either a string, or file=")
    return _native.read(text, settings)


def classify(paths: Path | Iterable[Path] | str) -> list[dict[str, Any]]:
    """A row for each path, with the fields of `knightloop classify --format json` other than its line.

    Equivalent paths have the same "class", counted from 1. A text is read as by `read`.

    >>> [(row["symmetry"], row["class"]) for row in classify(read("a1 b3 d4 c2") + read("d1 c3 a4 b2"))]
    [('D2-diagonal', 1), ('D2-diagonal', 1)]
    """
    classes: dict[object, int] = {}
    rows = []
    for path in read(paths) if isinstance(paths, str) else [paths] if isinstance(paths, Path) else paths:
        if not isinstance(path, Path):
            raise TypeError(f"paths must hold Path objects, not {path!r:.60}")
        row = {
            "length": len(path),
            "canonical": list(path.canonical),
            "symmetry": path.symmetry,
            "crossings": path.crossings,
            "box": path.box,
            "class": classes.setdefault((path.canonical, path.leaper, path.open), len(classes) + 1),
            "tour": path.tour,
            "magic": path.magic,
        }
        rows.append(row | {"closed": path.closed} if path.open else row)
    return rows
