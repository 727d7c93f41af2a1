"""Graphs. The library knows a node by its name, which here is `str(node)`, as in a file that networkx writes."""

import os
from collections.abc import Hashable, Iterable
from typing import Any

from ._keywords import text_of


def name_nodes(keywords: dict[str, Any], *, wants_tours: bool) -> dict[str, Hashable]:
    """Puts names in place of the nodes in `keywords`, and returns the node of each name."""
    graph = keywords.get("graph")
    nodes: dict[str, Hashable] = {}

    def name(node: Hashable) -> str:
        if nodes.setdefault(str(node), node) != node:
            raise ValueError(f"graph: the nodes {nodes[str(node)]!r} and {node!r} are written alike; rename one")
        return str(node)

    if graph is None:
        return nodes
    if isinstance(graph, str | os.PathLike):
        keywords["graph"] = text_of(graph)
    else:
        keywords["graph"] = [(name(one), name(other)) for one, other in _edges(graph)]
        # A list of edges cannot hold such a node, and without it the tours would be another graph's.
        alone = [node for node in _nodes(graph) if _is_unnamed(node, nodes)] if wants_tours else []
        if alone:
            raise ValueError(f"graph: the node {alone[0]!r} has no edge, so there is no tour; remove it, or give k")
    for end in ("start", "end"):
        if keywords.get(end) is not None:
            keywords[end] = str(keywords[end])
    if not isinstance(keywords.get("through"), str | None):
        keywords["through"] = [_line(path) for path in keywords["through"]]
    return nodes


def _is_unnamed(node: Hashable, nodes: dict[str, Hashable]) -> bool:
    return str(node) not in nodes or nodes[str(node)] != node


def _edges(graph: Any) -> Iterable[tuple[Hashable, Hashable]]:
    if getattr(graph, "is_directed", lambda: False)():
        raise ValueError("graph: it is directed, and paths here have no direction; pass graph.to_undirected()")
    has_edges = hasattr(graph, "edges")
    edges = graph.edges if has_edges else graph
    edges = edges() if has_edges and callable(edges) else edges
    if not isinstance(edges, Iterable):
        raise TypeError(f"graph must be pairs of nodes, or have .edges, not {graph!r:.60}")
    for edge in edges:
        ends = () if isinstance(edge, str) or not isinstance(edge, Iterable) else tuple(edge)
        # networkx and Sage may add an edge's data. In a bare list, a third item may as well be a node.
        if len(ends) != 2 and not (len(ends) == 3 and (has_edges or isinstance(ends[2], dict))):
            raise ValueError(f"graph: {edge!r:.60} is not an edge, which is a pair of nodes")
        yield ends[0], ends[1]


def _nodes(graph: Any) -> Iterable[Hashable]:
    nodes = getattr(graph, "nodes", None) or getattr(graph, "vertices", ())
    return list(nodes() if callable(nodes) else nodes)


def _line(path: Any) -> str:
    """A path as a line of names. Tabs part them, so that a name may hold spaces and commas."""
    if isinstance(path, str):
        return path
    if not isinstance(path, Iterable):
        raise TypeError(f"through must be a list of paths, each a list of nodes, and {path!r} is no path")
    return "\t".join(f'"{node}"' for node in path)
