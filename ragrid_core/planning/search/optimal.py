"""The search for the best plan, within a time limit.

Few sets, as in real networks, go to an integer program, whatever the budget. With the many sets of
a sampled component its first relaxation alone can outlast the limit, so branch and bound takes
those.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import LimitError
from ragrid_core.planning.bound import best_fill
from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.planning.greedy import gain_per_cost
from ragrid_core.planning.search.cover_sets import CoverSets, cover_sets
from ragrid_core.planning.search.integer_program import most_weight
from ragrid_core.progress import report

TOLERANCE = 1e-6
_FEW_SETS = 2_500
_FEW_SETS_A_VERTEX = 4
_DEEPEST = 400


def search(
    coverage: Coverage,
    budget: float,
    start: Sequence[str],
    time_limit: float,
    *,
    branching: bool | None = None,
) -> tuple[tuple[str, ...], float]:
    """The best targets found, never worse than `start`, and a ceiling on every plan's gain.

    `branching` overrules the choice between branch and bound and the integer program.
    """
    deadline = time.monotonic() + time_limit
    question = coverage.question
    required = question.constraints.require
    try:
        sets = cover_sets(coverage, range(len(coverage.parts)))
    except LimitError:
        # Too large to search: the best found is the greedy plan, and its own bound stands.
        return tuple(start), np.inf
    sets += CoverSets.of_pairs(coverage, coverage.doubts.ends, coverage.doubts.weights)
    sets = sets.without(coverage.numbers(required))
    secured = coverage.gain(required)
    to_beat = coverage.gain(start) - secured
    spare = question.spare(budget, required)
    spare = spare if question.priced else float(np.floor(spare))
    if branching is None:
        few = _FEW_SETS + _FEW_SETS_A_VERTEX * len(coverage.names) + len(coverage.doubts)
        branching = len(sets.weights) > few
    if not branching:
        found, ceiling = most_weight(sets, coverage.costs, spare, deadline)
    else:
        tree = _BranchAndBound(coverage.costs, deadline, time_limit, to_beat)
        tree.explore(sets, coverage.allowed, spare, [], 0.0)
        found, ceiling = tree.best, max(tree.best_gain, tree.unexplored)
    names = [*required, *(coverage.names[vertex] for vertex in _best_first(sets, found))]
    better = question.spare(budget, names) >= 0 and (
        coverage.gain(names) > secured + to_beat + TOLERANCE / 10
    )
    return tuple(names if better else start), secured + ceiling


def _marginals(sets: CoverSets, size: int) -> Floats:
    return np.bincount(sets.vertices, sets.weights[sets.rows], size).astype(float, copy=False)


def _best_first(sets: CoverSets, vertices: list[int]) -> list[int]:
    """In the order that greedy would take them, less any that add nothing."""
    left, ordered = sorted(vertices), []
    while left and (gains := _marginals(sets, left[-1] + 1)[left]).max() > 0:
        ordered.append(left.pop(int(gains.round(9).argmax())))
        sets = sets.without(ordered[-1:])
    return ordered


@dataclass
class _BranchAndBound:
    costs: Floats
    deadline: float
    time_limit: float
    best_gain: float
    best: list[int] = field(default_factory=list)
    unexplored: float = 0.0
    """The highest bound among branches that time ran out on."""

    def explore(
        self, sets: CoverSets, free: NDArray[np.bool_], spare: float, taken: list[int], gain: float
    ) -> None:
        gains = _marginals(sets, len(free))
        candidates = np.flatnonzero(free & (self.costs <= spare) & (gains > 0))
        value = gain_per_cost(gains[candidates], self.costs[candidates])
        candidates = candidates[np.argsort(-value.round(9), kind="stable")]
        gains, costs = gains[candidates], self.costs[candidates]
        everything = float(sets.weights.sum())
        free = free.copy()
        # Branch i takes the i-th candidate and none before it.
        for index, vertex in enumerate(candidates.tolist()):
            bound = gain + min(everything, best_fill(gains[index:], costs[index:], spare))
            if bound <= self.best_gain + TOLERANCE / 10:
                return
            left = self.deadline - time.monotonic()
            if left <= 0 or len(taken) > _DEEPEST:
                self.unexplored = max(self.unexplored, bound)
                return
            report("Searching for the best plan", 1 - left / self.time_limit)
            free[vertex] = False
            with_it, cost = gain + gains[index], costs[index]
            if with_it > self.best_gain + TOLERANCE / 10:
                self.best_gain, self.best = with_it, [*taken, vertex]
            if spare - cost >= costs.min():
                self.explore(sets.without([vertex]), free, spare - cost, [*taken, vertex], with_it)
