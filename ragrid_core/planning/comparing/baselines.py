"""The paper's two baselines. Like the plan, they take the required targets and no barred one."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ragrid_core.equivalence.dags import Dags
from ragrid_core.planning.gains.coverage import Coverage, Floats, PartCoverage
from ragrid_core.planning.gains.open_edges import edge_paths, path_sums
from ragrid_core.planning.plan import evaluate
from ragrid_core.planning.question import Question
from ragrid_core.progress import report

# A sampled component's random baseline uses as many of its DAGs as make this many edges.
_MOST_PATHS = 400_000
_FEWEST_DAGS = 50


def candidates(question: Question) -> list[str]:
    """The vertices that have an undirected edge and are neither barred nor required."""
    fixed = {*question.constraints.exclude, *question.constraints.require}
    neighbours = question.essential.neighbours
    return [name for name, others in neighbours.items() if others and name not in fixed]


def highest_degree(question: Question, count: int) -> tuple[str, ...]:
    """The paper's MaxDeg: the vertices with the most undirected edges."""
    neighbours = question.essential.neighbours
    ranked = sorted(candidates(question), key=lambda name: -len(neighbours[name]))
    return (*question.constraints.require, *ranked)[:count]


def random_curve(question: Question, count: int) -> tuple[float, ...]:
    """The paper's Rand: the mean gain of 1, 2, ... `count` targets, over every random choice.

    An edge that L of the n candidates would orient is missed with a hypergeometric chance, so no
    choices need drawing.
    """
    coverage = Coverage(question, fresh=True)
    required = question.constraints.require[:count]
    curve = [coverage.gain(required[: done + 1]) for done in range(len(required))]
    secured = curve[-1] if curve else 0.0
    pool = candidates(question)
    edges_by_reach = _edges_by_reach(coverage, pool)
    reach = np.arange(len(edges_by_reach))
    missed = np.ones(len(reach))
    for drawn in range(min(count - len(required), len(pool))):
        missed *= np.clip(1 - reach / (len(pool) - drawn), 0, 1)
        curve.append(secured + float(edges_by_reach @ (1 - missed)))
    return tuple(curve)


def _edges_by_reach(coverage: Coverage, pool: list[str]) -> Floats:
    """Of the edges that the required leave open, how many 0, 1, ... of `pool` would orient."""
    beyond = len(pool) + 1
    worth = np.zeros(len(coverage.names), np.int64)
    worth[[coverage.index[name] for name in pool]] = 1
    required = [name for name in coverage.question.constraints.require if name in coverage.index]
    worth[[coverage.index[name] for name in required]] = beyond
    result = np.zeros(beyond)
    for index, (part, members) in enumerate(zip(coverage.parts, coverage.members, strict=True)):
        report("Working out the random baseline", index / len(coverage.parts))
        tally, seen = np.zeros(len(members) + 1), 0
        for dags in _enough_dags(part):
            reach = path_sums(dags, worth[members], *edge_paths(dags, part.wanted))
            tally += np.bincount(reach[reach < beyond], minlength=len(tally))
            seen += dags.count
        result[: len(tally)] += tally[:beyond] / seen
    return result


def _enough_dags(part: PartCoverage) -> Iterator[Dags]:
    step = max(_MOST_PATHS // max(len(part.wanted), 1), _FEWEST_DAGS)
    for dags in part.draw:
        for first in range(0, dags.count, step):
            yield dags.columns(slice(first, first + step))
            if not part.exact:
                return


def baseline_curves(question: Question, count: int) -> dict[str, tuple[float, ...]]:
    """Both baselines for as many experiments as the plan has. They pay no heed to cost."""
    return {
        "Most connected first": evaluate(question, highest_degree(question, count)).curve,
        "Random choice": random_curve(question, count),
    }
