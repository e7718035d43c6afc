"""The functions that `ragrid_core` exports."""

from __future__ import annotations

import logging
import operator
from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.planning import design as designing
from ragrid_core.planning.plan import Plan
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.projects.project import Project

_log = logging.getLogger("ragrid_core")


def read_graph(
    path: str | PathLike[str], *, repair: bool = False, arrows: str | None = None, **options: Any
) -> object:
    """Reads a graph file or a saved project, for `design` and `evaluate`.

    `arrows` and `options` are the command's reading flags, with underscores for hyphens: for
    example `edges="undirected"` or `matrix="row-to-column"`. How the file was read, and each change
    that `repair` makes, is logged to the `ragrid_core` logger. The result is opaque. Of a saved
    project it holds the graph and the lab results, but not the constraints or the settings.
    """
    from ragrid_core.formats.networks.door import OPTIONS
    from ragrid_core.projects.opening import open_path

    flags = {}
    for key, value in options.items():
        if (flag := key.replace("_", "-")) not in OPTIONS:
            raise TypeError(f"read_graph() got an unexpected keyword argument {key!r}")
        if value is not None:
            flags[flag] = "\t".join(value) if isinstance(value, list | tuple) else str(value)
    opened = open_path(Path(path), flags, arrows=arrows, repair=repair)
    for note in (*opened.notes, *opened.project.network.repairs):
        _log.info("%s", note)
    opened.project.network.essential  # noqa: B018  (refuses a graph that no DAG fits)
    return opened.project


def design(
    graph: Any,
    budget: float = 3,
    samples: int = 1000,
    sampler: str = "auto",
    seed: int = 0,
    *,
    algorithm: str = "lazy",
    exclude: Iterable[Any] = (),
    require: Iterable[Any] = (),
    costs: Mapping[Any, float] | None = None,
    focus_edges: Iterable[tuple[Any, Any]] = (),
    focus_genes: Iterable[Any] = (),
    time_limit: float = designing.DEFAULT_TIME_LIMIT,
) -> Plan:
    """The targets that orient the most edges on average (Ghassami et al., ICML 2018).

    `graph` is what `read_graph` returns, a chordal networkx `Graph`, or a `DiGraph`, which is taken
    as the true DAG. With `costs` the budget is a total cost, and a vertex left out costs 1. With
    `focus_edges` or `focus_genes`, only those edges and the edges at those vertices count.
    `algorithm="optimal"` searches for the best plan for up to `time_limit` seconds.

    >>> import networkx as nx
    >>> plan = design(nx.path_graph("abcdefg"), budget=2)
    >>> plan.targets, round(plan.gain * 7)
    (('d', 'b'), 36)
    >>> round(design(nx.path_graph("abcdefg"), budget=2, algorithm="optimal").gain * 7)
    38
    """
    constraints = replace(
        _focus(focus_edges, focus_genes),
        exclude=_names(exclude),
        require=_names(require),
        costs=tuple(sorted((str(k), _real(v, f"cost of {k}")) for k, v in (costs or {}).items())),
    )
    project, nodes = _project(graph, constraints, sampler, samples, seed)
    plan = designing.design(project.question, _real(budget, "budget"), algorithm, time_limit)
    return _in_callers_terms(plan, project, nodes)


def evaluate(
    graph: Any,
    targets: Iterable[Any],
    samples: int = 1000,
    sampler: str = "auto",
    seed: int = 0,
    *,
    focus_edges: Iterable[tuple[Any, Any]] = (),
    focus_genes: Iterable[Any] = (),
) -> Plan:
    """The expected gain of the given targets. The other arguments are as for `design`.

    >>> import networkx as nx
    >>> evaluate(nx.complete_graph(4), [0, 1]).curve
    (4.0, 5.5)
    """
    project, nodes = _project(graph, _focus(focus_edges, focus_genes), sampler, samples, seed)
    return _in_callers_terms(project.evaluated(_names(targets)), project, nodes)


def _project(
    graph: Any, constraints: Constraints, sampler: str, samples: int, seed: int
) -> tuple[Project, dict[str, Any]]:
    try:
        estimation = Estimation(sampler, operator.index(samples), operator.index(seed))
    except TypeError:
        raise RagridError("The samples and the seed must be whole numbers.") from None
    if isinstance(graph, Project):
        return replace(graph, constraints=constraints, estimation=estimation), {}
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
    return Project("", network, constraints=constraints, estimation=estimation), nodes


def _in_callers_terms(plan: Plan, project: Project, nodes: dict[str, Any]) -> Plan:
    targets = tuple(nodes.get(name, name) for name in plan.targets)
    return replace(plan, targets=targets, repaired=bool(project.network.all_repairs))


def _focus(edges: Iterable[tuple[Any, Any]], genes: Iterable[Any]) -> Constraints:
    pairs = tuple(edge(str(one), str(other)) for one, other in edges)
    return Constraints(focus_edges=pairs, focus_genes=_names(genes))


def _names(nodes: Iterable[Any]) -> tuple[str, ...]:
    # A bare string is one name, not a list of its letters.
    return (nodes,) if isinstance(nodes, str) else tuple(dict.fromkeys(map(str, nodes)))


def _real(value: Any, what: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise RagridError(f"The {what} is {value!r}. Give a number.") from None
