"""The paper's General Greedy (Algorithm 1) and Improved, lazy Greedy (Algorithm 2)."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.progress import report


@dataclass(frozen=True)
class Selection:
    targets: tuple[str, ...]
    evaluations: int
    """How many marginal gains the algorithm asked for."""


class GreedyRun:
    """A growing set of targets, and the marginal gains given them."""

    def __init__(self, coverage: Coverage, start: Sequence[str], *, lazy: bool) -> None:
        self.coverage = coverage
        self.targets = list(start)
        self.asked: list[set[int]] = [set()]
        """The vertices whose gain each round asked for."""
        self._lazy = lazy
        self._groups = coverage.grouped(start)
        self._edge_gains = coverage.edge_marginals(start)
        self._gains = coverage.with_doubts(self._edge_gains, start)
        self._stale_parts: set[int] = set()
        self._free = coverage.allowed.copy()
        self._free[coverage.numbers(start)] = False
        self._bounds: dict[bool, list[tuple[float, int]]] = {}

    @property
    def evaluations(self) -> int:
        return sum(map(len, self.asked))

    def best(self, spare: float, *, per_cost: bool) -> int | None:
        """The affordable vertex that adds most, the first by name of equals; None if none adds."""
        candidates = self._free & (self.coverage.costs <= spare)
        if not candidates.any():
            return None
        if self._lazy and per_cost in self._bounds:
            return self._best_lazily(candidates.item, per_cost)
        self._refresh(*self._stale_parts)
        vertices = np.flatnonzero(candidates)
        self.asked[-1].update(vertices.tolist())
        scores = self._scores(vertices, per_cost)
        if self._lazy:
            self._bounds[per_cost] = sorted(zip((-scores).tolist(), vertices.tolist(), strict=True))
        return int(vertices[scores.argmax()]) if scores.max() > 0 else None

    def _best_lazily(self, is_candidate: Callable[[int], bool], per_cost: bool) -> int | None:
        # Gains only shrink, so an old gain is a bound, and a current one on top is the best.
        bounds = self._bounds[per_cost]
        current = set()
        while bounds and bounds[0][0] < 0:
            vertex = bounds[0][1]
            if not is_candidate(vertex):
                heapq.heappop(bounds)
            elif vertex in current:
                return vertex
            else:
                current.add(vertex)
                score = self.gain(vertex)
                if per_cost and score:
                    cost = self.coverage.costs.item(vertex)
                    score = score / cost if cost else np.inf
                heapq.heapreplace(bounds, (-score, vertex))
        return None

    def gain(self, vertex: int) -> float:
        self.asked[-1].add(vertex)
        part, _ = self.coverage.home.get(self.coverage.names[vertex], (-1, 0))
        if part in self._stale_parts:
            self._refresh(part)
        return self._gains.item(vertex)

    def add(self, vertex: int) -> None:
        name = self.coverage.names[vertex]
        for part, own in self.coverage.grouped([name]).items():
            self._groups[part] = self._groups.get(part, frozenset()) | own
            self._stale_parts.add(part)
        self._free[vertex] = False
        self.targets.append(name)
        self.asked.append(set())
        self._refresh()

    def rounds(self, budget: float) -> Iterator[tuple[int, float]]:
        """Adds the best gain per cost until nothing fits or adds.

        Before each addition it yields the vertex and what is left of the budget.
        """
        question = self.coverage.question
        spare = question.spare(budget, self.targets)
        while (vertex := self.best(spare, per_cost=True)) is not None:
            report("Choosing targets", 1 - spare / budget if 0 < budget < np.inf else 0)
            yield vertex, spare
            self.add(vertex)
            spare -= self.coverage.costs.item(vertex)

    def _refresh(self, *parts: int) -> None:
        for part in parts:
            marginals = self.coverage.parts[part].marginals(self._groups[part])
            self._edge_gains[self.coverage.members[part]] = marginals
        self._gains = self.coverage.with_doubts(self._edge_gains, self.targets)
        self._stale_parts.difference_update(parts)

    def _scores(self, vertices: NDArray[np.intp], per_cost: bool) -> Floats:
        gains = self._gains[vertices]
        return gain_per_cost(gains, self.coverage.costs[vertices]) if per_cost else gains


def gain_per_cost(gains: Floats, costs: Floats) -> Floats:
    return np.divide(gains, costs, out=np.where(gains > 0, np.inf, 0.0), where=costs > 0)


def greedy(coverage: Coverage, budget: float, *, lazy: bool = True) -> Selection:
    """With equal costs, the paper's greedy: at least 1 - 1/e of the best gain.

    With unequal costs, Greedy+Max (Yaroslavtsev, Zhou and Avdiukhin, 2020): at least half. It
    follows gain per cost, and also tries ending each prefix with the largest gain that fits.
    """
    run = GreedyRun(coverage, coverage.question.constraints.require, lazy=lazy)
    priced = coverage.question.priced
    gained, best_gain, best_ending = 0.0, 0.0, []
    for vertex, spare in run.rounds(budget):
        if priced and (largest := run.best(spare, per_cost=False)) is not None:
            if (total := gained + run.gain(largest)) > best_gain:
                best_gain, best_ending = total, [*run.targets, coverage.names[largest]]
            gained += run.gain(vertex)
    if best_gain <= gained * (1 + 1e-12):
        return Selection(tuple(run.targets), run.evaluations)
    topped_up = GreedyRun(coverage, best_ending, lazy=lazy)
    for _ in topped_up.rounds(budget):
        pass
    return Selection(tuple(topped_up.targets), run.evaluations + topped_up.evaluations)
