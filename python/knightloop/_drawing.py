"""Pictures."""

from __future__ import annotations

import itertools
import pathlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._finding import Puzzle
from ._keywords import File, Outline, Pair, checked
from ._native import Path
from ._reading import read

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Past these a browser takes minutes to show the sheet.
MOST_PATHS = 20_000
MOST_CELLS = 1_000_000


class Drawing:
    """A picture that `draw` has made. A notebook shows it."""

    def __init__(self, items: list[Path | Puzzle], keywords: dict[str, Any]) -> None:
        self._items = [item if isinstance(item, Path) else (item.grid, item._keywords(), item.answer) for item in items]
        self._keywords = keywords
        self._svg = self.render("svg").decode()

    def render(self, format: str) -> bytes:
        """The bytes of an "svg", "png" or "pdf" file."""
        return _native.draw(self._items, self._keywords, format)

    def save(self, file: File) -> None:
        """Writes it in the format that the file's extension names."""
        path = pathlib.Path(file).expanduser()
        path.write_bytes(self.render(path.suffix[1:] or "svg"))

    def __repr__(self) -> str:
        figures = len(self._items) or 1
        return f"<Drawing of {figures} figure{'s' * (figures > 1)}>"

    def _repr_svg_(self) -> str:
        return self._svg


def draw(
    paths: Path | Puzzle | Iterable[Path | Puzzle] | str = (),
    *,
    title: str | None = None,
    labels: str | None = None,
    crossings: bool | None = None,
    captions: bool = True,
    paper: str = "a4",
    board: str | Pair | None = None,
    **keywords: Unpack[Outline],
) -> Drawing:
    """One path on its board, a sheet of many, a worksheet of puzzles, or without any an empty `board` or `shape`.

    `labels` is "moves", "squares" or "none", and `crossings` says whether they are ringed. By default both are
    chosen to suit the paths. `paper` is "a4" or "letter" for a PDF's pages, or "fit" to crop any format.

    >>> import knightloop as kl
    >>> sheet = kl.draw(kl.paths(6), title="The cycles of six cells")
    >>> sheet, sheet.render("pdf")[:4]
    (<Drawing of 25 figures>, b'%PDF')
    """
    style = {"title": title, "labels": labels, "crossings": crossings, "captions": captions, "paper": paper}
    settings = checked("draw", keywords, Outline, board=board, **style)
    if isinstance(paths, str):
        return Drawing([*read(paths, board=board, **keywords)], style)
    items = list(itertools.islice([paths] if isinstance(paths, Path | Puzzle) else paths, MOST_PATHS + 1))
    for item in items:
        if not isinstance(item, Path | Puzzle):
            raise TypeError(f"paths must hold paths of a board, or puzzles, not {item!r:.60}")
    if len(items) > MOST_PATHS or sum(len(item) for item in items if isinstance(item, Path)) > MOST_CELLS:
        raise ValueError(f"the limit for a sheet is {MOST_PATHS} paths and {MOST_CELLS} cells; draw a sample()")
    return Drawing(items, settings)
