"""Choosing targets, and judging given ones."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import edge
from ragrid_core.interface.arguments import names_of, project_of, real, whole
from ragrid_core.planning import design as designing
from ragrid_core.planning.plan import Plan
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.projects.project import OBJECTIVES, Project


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
    objective: str = "doubts",
) -> Plan:
    """The targets that orient the most edges on average (Ghassami et al., ICML 2018).

    `graph` is what `read_graph`, `learn` or `record` returns, a chordal networkx `Graph`, or a
    `DiGraph`, which is taken as the true DAG. With `costs` the budget is a total cost, and a vertex
    left out costs 1. With `focus_edges` or `focus_genes`, only those edges and the edges at those
    vertices count. `algorithm="optimal"` searches for the best plan for up to `time_limit` seconds.
    On a learned graph the plan also checks doubtful arrows, unless `objective="paper"`.

    >>> import networkx as nx
    >>> plan = design(nx.path_graph("abcdefg"), budget=2)
    >>> plan.targets, round(plan.gain * 7)
    (('d', 'b'), 36)
    >>> round(design(nx.path_graph("abcdefg"), budget=2, algorithm="optimal").gain * 7)
    38
    """
    constraints = replace(
        _focus(focus_edges, focus_genes),
        exclude=names_of(exclude),
        require=names_of(require),
        costs=tuple(sorted((str(k), real(v, f"cost of {k}")) for k, v in (costs or {}).items())),
    )
    project, nodes = _asked(graph, constraints, sampler, samples, seed, objective)
    plan = designing.design(project.question, real(budget, "budget"), algorithm, time_limit)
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
    objective: str = "doubts",
) -> Plan:
    """The expected gain of the given targets. The other arguments are as for `design`.

    >>> import networkx as nx
    >>> evaluate(nx.complete_graph(4), [0, 1]).curve
    (4.0, 5.5)
    """
    constraints = _focus(focus_edges, focus_genes)
    project, nodes = _asked(graph, constraints, sampler, samples, seed, objective)
    return _in_callers_terms(project.evaluated(names_of(targets)), project, nodes)


def _asked(
    graph: Any, constraints: Constraints, sampler: str, samples: int, seed: int, objective: str
) -> tuple[Project, dict[str, Any]]:
    estimation = Estimation(sampler, whole(samples, "samples"), whole(seed, "seed"))
    if objective not in OBJECTIVES:
        raise RagridError(f"There is no objective named {objective}. Choose doubts or paper.")
    project, nodes = project_of(graph)
    settings: dict[str, Any] = {"estimation": estimation, "objective": objective}
    return replace(project, constraints=constraints, repeats=(), **settings), nodes


def _in_callers_terms(plan: Plan, project: Project, nodes: dict[str, Any]) -> Plan:
    targets = tuple(nodes.get(name, name) for name in plan.targets)
    return replace(plan, targets=targets, repaired=bool(project.network.all_repairs))


def _focus(edges: Iterable[tuple[Any, Any]], genes: Iterable[Any]) -> Constraints:
    pairs = tuple(edge(str(one), str(other)) for one, other in edges)
    return Constraints(focus_edges=pairs, focus_genes=names_of(genes))
