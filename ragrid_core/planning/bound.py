"""A ceiling on the gain of every plan, from diminishing returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.planning.greedy import gain_per_cost

_MOST_PREFIXES = 12


class _Groups:
    """Sets of vertices whose gains are independent: the parts, joined where a doubt links two."""

    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        leader = np.arange(len(coverage.names))
        for members in coverage.members:
            leader[members] = members[0]
        for one, other in coverage.doubts.ends.tolist():
            if leader[one] != leader[other]:
                leader[leader == leader[other]] = leader[one]
        self.of_vertex = np.unique(leader, return_inverse=True)[1]
        self._of_part = self.of_vertex[[members[0] for members in coverage.members]]
        self.totals = self._sums([part.total for part in coverage.parts], coverage.doubts.weights)

    def gained(self, targets: Sequence[str]) -> Floats:
        coverage = self._coverage
        by_part = [0.0] * len(coverage.parts)
        for part, own in coverage.grouped(targets).items():
            by_part[part] = coverage.parts[part].mean_gain(own)
        return self._sums(by_part, coverage.doubts.weights * coverage.doubts.checked(targets))

    def _sums(self, by_part: list[float], by_doubt: Floats) -> Floats:
        groups = np.r_[self._of_part, self.of_vertex[self._coverage.doubts.ends[:, 0]]]
        return np.bincount(groups, np.r_[by_part, by_doubt]).astype(float, copy=False)


class _Prefix(NamedTuple):
    groups: _Groups
    gained: Floats
    """By group."""
    marginals: Floats


def upper_bound(coverage: Coverage, budget: float, targets: Sequence[str]) -> float:
    """No plan beats a set's gain plus the best marginal gains, given it, that the budget buys.

    That holds for any set, so it is tried on prefixes of `targets`, which start with the required.
    """
    question = coverage.question
    required = question.constraints.require
    spare = question.spare(budget, required)
    candidates = coverage.allowed & (coverage.costs <= spare)
    lengths = np.linspace(len(required), len(targets), _MOST_PREFIXES).round().astype(int)
    groups = _Groups(coverage)
    prefixes = [
        _Prefix(groups, groups.gained(targets[:n]), coverage.marginals(targets[:n]) * candidates)
        for n in sorted(set(lengths.tolist()))
    ]
    if question.priced:
        return min(_priced_bound(coverage, prefix, spare) for prefix in prefixes)
    return _counted_bound(coverage, prefixes, int(min(spare, len(coverage.names))))


def best_fill(gains: Floats, costs: Floats, spare: float) -> float:
    """The fractional knapsack."""
    order = np.argsort(-gain_per_cost(gains, costs), kind="stable")
    spent_before = np.cumsum(costs[order]) - costs[order]
    taken = np.divide(
        spare - spent_before, costs[order], out=np.ones(len(order)), where=costs[order] > 0
    )
    return float((gains[order] * taken.clip(0, 1)).sum())


def _counted_bound(coverage: Coverage, prefixes: list[_Prefix], count: int) -> float:
    """Each group takes whichever prefix bounds it best, for each number of targets in it.

    The least of concave bounds is concave, so the largest steps share the targets out best.
    """
    secured = prefixes[0].gained
    ceilings = np.min([_ceilings(coverage, prefix)[2] for prefix in prefixes], axis=0)
    groups = np.sort(prefixes[0].groups.of_vertex)
    steps = np.diff(ceilings, prepend=0.0)
    firsts = np.flatnonzero(np.diff(groups, prepend=-1))
    steps[firsts] = ceilings[firsts] - secured
    return float(secured.sum() + np.sort(steps)[::-1][:count].sum())


def _priced_bound(coverage: Coverage, prefix: _Prefix, spare: float) -> float:
    order, before, after = _ceilings(coverage, prefix)
    gains, useful = prefix.marginals[order], after - before
    share = np.divide(useful, gains, out=np.zeros_like(gains), where=gains > 0)
    return float(prefix.gained.sum()) + best_fill(useful, coverage.costs[order] * share, spare)


def _ceilings(coverage: Coverage, prefix: _Prefix) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Each group's vertices, best value first, and the most it can gain before and after each."""
    of_vertex = prefix.groups.of_vertex
    order = np.lexsort((-gain_per_cost(prefix.marginals, coverage.costs), of_vertex))
    groups, gains = of_vertex[order], prefix.marginals[order]
    before = np.cumsum(gains) - gains
    before += prefix.gained[groups] - before[np.searchsorted(groups, groups)]
    totals = prefix.groups.totals[groups]
    return order, np.minimum(before, totals), np.minimum(before + gains, totals)
