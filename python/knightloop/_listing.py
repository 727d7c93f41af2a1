"""Lists and samples."""

from __future__ import annotations

import itertools
import secrets
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._graphs import name_nodes
from ._keywords import Graph, Listing, checked
from ._native import Path
from ._progress import shown

if TYPE_CHECKING:
    from typing_extensions import Unpack


class GraphPath(tuple[Hashable, ...]):
    """A path of a graph, as the tuple of its nodes. A cycle does not repeat its first."""

    __slots__ = ()

    @property
    def cells(self) -> tuple[Hashable, ...]:
        """Its nodes, under the name that a `Path` has for them."""
        return tuple(self)


@overload
def paths(
    k: int | str | None = None, *, limit: int | None = None, graph: None = None, **keywords: Unpack[Listing]
) -> Iterator[Path]: ...
@overload
def paths(
    k: int | str | None = None, *, limit: int | None = None, graph: Graph, **keywords: Unpack[Listing]
) -> Iterator[GraphPath]: ...
def paths(
    k: int | str | None = None, *, limit: int | None = None, graph: Graph | None = None, **keywords: Unpack[Listing]
) -> Iterator[Any]:
    """Each path that `count` counts with the same keywords, in the order of `knightloop list`.

    The search keeps just ahead of the reader, and ends when the iterator is dropped or has given `limit` paths.
    `uncrossed` keeps only the paths that never cross themselves. With `any_order`, that and `symmetry` may change
    the order, which skips more of the search.

    >>> sum(path.crossings == 0 for path in paths(8))
    178
    >>> [path.box for path in paths(8, symmetry="D4")]
    ['3x3', '5x5', '7x7', '7x7']
    >>> list(paths(graph=[("a", "b"), ("b", "c"), ("c", "a")]))
    [('a', 'b', 'c')]
    """
    return _listed(k, checked("paths", keywords, Listing, graph=graph, limit=limit))


@overload
def sample(
    n: int, k: int | str | None = None, *, seed: int | None = None, graph: None = None, **keywords: Unpack[Listing]
) -> list[Path]: ...
@overload
def sample(
    n: int, k: int | str | None = None, *, seed: int | None = None, graph: Graph, **keywords: Unpack[Listing]
) -> list[GraphPath]: ...
def sample(
    n: int,
    k: int | str | None = None,
    *,
    seed: int | None = None,
    graph: Graph | None = None,
    **keywords: Unpack[Listing],
) -> list[Any]:
    """`n` of those `paths`, drawn uniformly and without repeats, or all of them if there are fewer.

    They come in the order of the whole list. The same `seed` draws the same sample, here and in the command.

    >>> tours = sample(3, board="6x6", seed=1)
    >>> [len(tour) for tour in tours], tours == sample(3, board="6x6", seed=1)
    ([36, 36, 36], True)
    """
    if n is None:
        raise TypeError("n must be a whole number, not None")
    seed = secrets.randbits(64) if seed is None else seed
    return list(_listed(k, checked("sample", keywords, Listing, graph=graph, n=n, seed=seed)))


def _listed(k: int | str | None, keywords: dict[str, Any]) -> Iterator[Any]:
    nodes = name_nodes(keywords, wants_tours=k is None)
    search = _native.Batches(keywords | {"k": k})

    def batches() -> Iterator[Sequence[Any]]:
        with shown("listing", keywords.get("progress")) as report:
            while (batch := search.next(report)) is not None:
                yield batch

    listed = itertools.chain.from_iterable(batches())
    if keywords["graph"] is None:
        return listed
    return (GraphPath(nodes.get(name, name) for name in names) for names in listed)
