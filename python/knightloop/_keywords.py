"""The keywords that several functions share, and what must be done to them before the native part reads them."""

import os
import pathlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypedDict

from . import _native

Pair = tuple[int, int]
Cell = str | Pair
File = str | os.PathLike[str]
Progress = bool | Callable[[float | None, float | None], object]


class HasEdges(Protocol):
    """A graph of networkx or of Sage."""

    @property
    def edges(self) -> Any: ...


Graph = HasEdges | Iterable[Sequence[Hashable]] | File


class Outline(TypedDict, total=False):
    """The holes of a board."""

    without: str | Iterable[Cell] | None
    shape: File | Sequence[str] | None
    cell: str | None
    hole: str | None


class Piece(Outline, total=False):
    """What moves on the board, and whether it returns."""

    leaper: str | Pair | None
    open: bool


class Problem(Piece, total=False):
    """Which paths are meant, and what searches for them."""

    board: str | Pair | None
    start: Hashable
    end: Hashable
    through: str | Iterable[Iterable[Hashable]] | None
    equivalence: str | None
    magic: str | None
    symmetry: str | None
    method: str | None
    threads: int | None
    kernel: str | None
    progress: Progress


class Counting(Problem, total=False):
    """How they are counted."""

    graph: Graph | None
    only: str | None
    memory: int | str | None
    double_check: bool
    state: File | None
    ledger: File | None
    name: str | None


class Listing(Problem, total=False):
    """How they are listed."""

    uncrossed: bool
    any_order: bool


def text_of(file: File) -> str:
    return _native.decode(pathlib.Path(file).expanduser().read_bytes())


def checked(function: str, given: Mapping[str, Any], allowed: Any, **others: Any) -> dict[str, Any]:
    """Refuses a keyword that is not of `allowed`, adds the `others`, and reads the picture of a shape."""
    for keyword in given:
        if keyword not in allowed.__optional_keys__:
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}")
    keywords = {**given, **others}
    shape = keywords.get("shape")
    if isinstance(shape, os.PathLike) or (isinstance(shape, str) and "\n" not in shape):
        keywords["shape"] = text_of(shape)
    elif isinstance(shape, list | tuple) and all(isinstance(row, str) for row in shape):
        keywords["shape"] = "\n".join(shape)
    return keywords
