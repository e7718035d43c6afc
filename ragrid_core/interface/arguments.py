"""What callers pass, as the core takes it."""

from __future__ import annotations

import logging
import operator
from collections.abc import Iterable
from typing import Any

from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project

LOG = logging.getLogger("ragrid_core")


def project_of(graph: Any) -> tuple[Project, dict[str, Any]]:
    """With the caller's own node for each name, where the graph is networkx's."""
    if isinstance(graph, Project):
        return graph, {}
    if not hasattr(graph, "is_directed"):
        raise RagridError(
            f"Cannot plan on a {type(graph).__name__}. Give a networkx Graph or DiGraph, or what "
            "read_graph returns."
        )
    name = {node: str(node) for node in graph}
    nodes = {text: node for node, text in name.items()}
    if len(nodes) < len(name):
        twice = next(text for node, text in name.items() if nodes[text] != node)
        raise RagridError(f"Two nodes are both written {twice}. Rename one of them.")
    pairs = [(name[one], name[other]) for one, other in graph.edges()]
    arrows, lines = (pairs, []) if graph.is_directed() else ([], pairs)
    network = Network(MixedGraph.of(vertices=nodes, directed=arrows, undirected=lines))
    return Project("network", network), nodes


def names_of(nodes: Iterable[Any]) -> tuple[str, ...]:
    # A bare string is one name, not a list of its letters.
    return (nodes,) if isinstance(nodes, str) else tuple(dict.fromkeys(map(str, nodes)))


def real(value: Any, what: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise RagridError(f"The {what} is {value!r}. Give a number.") from None


def whole(value: Any, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise RagridError(f"For {what}, only whole numbers will do, not {value!r}.") from None
