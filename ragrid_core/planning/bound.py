"""A ceiling on the gain of every plan, from diminishing returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.planning.greedy import gain_per_cost

_MOST_PREFIXES = 12


class _Prefix(NamedTuple):
    gained: Floats
    """By part."""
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
    prefixes = []
    for length in sorted(set(lengths.tolist())):
        gained = np.zeros(len(coverage.parts))
        for part, own in coverage.grouped(targets[:length]).items():
            gained[part] = coverage.parts[part].mean_gain(own)
        prefixes.append(_Prefix(gained, coverage.marginals(targets[:length]) * candidates))
    if question.priced:
        return min(_priced_bound(coverage, prefix, spare) for prefix in prefixes)
    return _counted_bound(coverage, prefixes, int(min(spare, len(coverage.names))))


def best_fill(gains: Floats, costs: Floats, spare: float) -> float:
    """The fractional knapsack."""
    order = np.argsort(-gain_per_cost(gains, costs))
    spent_before = np.cumsum(costs[order]) - costs[order]
    taken = np.divide(
        spare - spent_before, costs[order], out=np.ones(len(order)), where=costs[order] > 0
    )
    return float(gains[order] @ taken.clip(0, 1))


def _counted_bound(coverage: Coverage, prefixes: list[_Prefix], count: int) -> float:
    """Each part takes whichever prefix bounds it best, for each number of targets in it.

    The least of concave bounds is concave, so the largest steps share the targets out best.
    """
    secured = prefixes[0].gained
    ceilings = np.min([_ceilings(coverage, prefix)[2] for prefix in prefixes], axis=0)
    parts = np.sort(coverage.part_of)
    steps = np.diff(ceilings, prepend=0.0)
    firsts = np.flatnonzero(np.diff(parts, prepend=-1))
    steps[firsts] = ceilings[firsts] - secured
    return float(secured.sum() + np.sort(steps)[::-1][:count].sum())


def _priced_bound(coverage: Coverage, prefix: _Prefix, spare: float) -> float:
    order, before, after = _ceilings(coverage, prefix)
    gains, useful = prefix.marginals[order], after - before
    share = np.divide(useful, gains, out=np.zeros_like(gains), where=gains > 0)
    return float(prefix.gained.sum()) + best_fill(useful, coverage.costs[order] * share, spare)


def _ceilings(coverage: Coverage, prefix: _Prefix) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Each part's vertices, best value first, and the most it can gain before and after each."""
    order = np.lexsort((-gain_per_cost(prefix.marginals, coverage.costs), coverage.part_of))
    parts, gains = coverage.part_of[order], prefix.marginals[order]
    before = np.cumsum(gains) - gains
    before += prefix.gained[parts] - before[np.searchsorted(parts, parts)]
    totals = np.array([part.counted.total for part in coverage.parts], float)[parts]
    return order, np.minimum(before, totals), np.minimum(before + gains, totals)
