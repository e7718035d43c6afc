"""The paper's two baselines. Like the plan, they take the required targets and no barred one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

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
_DEGREE, _RANDOM = "Most connected first", "Random choice"


def candidates(question: Question) -> list[str]:
    """The vertices worth perturbing that are neither barred nor required."""
    fixed = {*question.constraints.exclude, *question.constraints.require}
    return [name for name in question.worth_perturbing if name not in fixed]


def highest_degree(question: Question, count: int) -> tuple[str, ...]:
    """The paper's MaxDeg: the vertices with the most undirected edges, and shaky arrows."""
    neighbours = question.essential.neighbours
    shaky = Counter(end for ends in question.doubtful for end in ends)
    ranked = sorted(candidates(question), key=lambda name: -len(neighbours[name]) - shaky[name])
    return (*question.constraints.require, *ranked)[:count]


def random_curve(question: Question, count: int) -> tuple[float, ...]:
    """The paper's Rand: the mean gain of 1, 2, ... `count` targets, over every random choice."""
    coverage = Coverage(question.edges_only(), fresh=True)
    required = question.constraints.require[:count]
    secured = [coverage.gain(required[: done + 1]) for done in range(len(required))]
    pool = candidates(question)
    return _drawing(secured, _edges_by_reach(coverage, pool), len(pool), count)


def random_checks(question: Question, count: int) -> tuple[float, ...]:
    """The same for the number of shaky arrows checked."""
    required = question.constraints.require[:count]
    secured = [len(question.checked_by(required[: done + 1])) for done in range(len(required))]
    pool = set(candidates(question))
    left = set(question.doubtful).difference(question.checked_by(required))
    by_reach = np.bincount([len(pool.intersection(ends)) for ends in left], minlength=1)
    return _drawing(secured, by_reach.astype(float), len(pool), count)


def _drawing(
    secured: Sequence[float], by_reach: Floats, pool: int, count: int
) -> tuple[float, ...]:
    """What L of the candidates would earn is missed with a hypergeometric chance."""
    curve = list(secured)
    reach = np.arange(len(by_reach))
    missed = np.ones(len(reach))
    for drawn in range(min(count - len(secured), pool)):
        missed *= np.clip(1 - reach / (pool - drawn), 0, 1)
        curve.append((secured[-1] if secured else 0) + float((by_reach * (1 - missed)).sum()))
    return tuple(curve)


def _edges_by_reach(coverage: Coverage, pool: list[str]) -> Floats:
    """Of the edges that the required leave open, how many 0, 1, ... of `pool` would orient."""
    beyond = len(pool) + 1
    worth = np.zeros(len(coverage.names), np.int64)
    worth[coverage.numbers(pool)] = 1
    worth[coverage.numbers(coverage.question.constraints.require)] = beyond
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
        _DEGREE: evaluate(question, highest_degree(question, count)).curve,
        _RANDOM: random_curve(question, count),
    }


def baseline_checks(question: Question, count: int) -> dict[str, tuple[float, ...]]:
    """The shaky arrows that the same baselines check."""
    return {
        _DEGREE: evaluate(question, highest_degree(question, count)).checked_curve,
        _RANDOM: random_checks(question, count),
    }
