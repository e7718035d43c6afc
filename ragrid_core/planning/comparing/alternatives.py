"""Targets that could stand in for those of a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.planning.question import Question

NEARLY = 0.8
_MOST_OFFERED = 5


@dataclass(frozen=True)
class Worth:
    """What one more target adds."""

    value: float
    """Of the objective. With no doubt and no faint edge it equals `edges`."""
    edges: float
    checks: int
    """Shaky arrows."""


@dataclass(frozen=True)
class Swap:
    """The changes in a plan when `name` replaces one target, and the others are kept."""

    name: str
    change: float
    """In its value."""
    edges: float
    checks: int


class _Additions:
    def __init__(self, question: Question, *, fresh: bool) -> None:
        self.coverage = Coverage(question, fresh=fresh)
        self._unweighted = self.coverage
        if question.counted_faint:
            self._unweighted = Coverage(replace(question, faint=frozenset()), fresh=fresh)

    def to(self, targets: Sequence[str]) -> tuple[Floats, Floats, Floats]:
        """The fields of `Worth`, for every vertex."""
        doubts = self.coverage.doubts
        checks = doubts.by_vertex(doubts.shaky & ~doubts.checked(targets))
        return self.coverage.marginals(targets), self._unweighted.edge_marginals(targets), checks

    def swaps(self, budget: float, targets: Sequence[str], target: str, share: float) -> list[Swap]:
        coverage = self.coverage
        others = [name for name in targets if name != target]
        value, edges, checks = self.to(others)
        own = coverage.numbers([target])
        usable = coverage.allowed & (coverage.costs <= coverage.question.spare(budget, others))
        usable[coverage.numbers(targets)] = False
        near = np.flatnonzero(usable & (value > 0) & (value >= share * value[own].sum() - 1e-9))
        return [
            Swap(
                coverage.names[vertex],
                float(value[vertex] - value[own].sum()),
                float(edges[vertex] - edges[own].sum()),
                int(checks[vertex] - checks[own].sum()),
            )
            for vertex in near[np.argsort(-value[near], kind="stable")][:_MOST_OFFERED]
        ]


def alternatives(
    question: Question, budget: float, targets: Sequence[str]
) -> dict[str, list[Swap]]:
    """For each target, the affordable stand-ins that keep most of what it alone contributes."""
    additions = _Additions(question, fresh=False)
    return {
        target: additions.swaps(budget, targets, target, NEARLY)
        for target in targets
        if target not in question.constraints.require and target in additions.coverage.index
    }


def substitutes(
    question: Question, budget: float, targets: Sequence[str], target: str
) -> list[Swap]:
    """The best affordable stand-ins for one target, however much they would lose."""
    return _Additions(question, fresh=False).swaps(budget, targets, target, 0)


def worth_of_each(question: Question, targets: Sequence[str]) -> dict[str, Worth]:
    """Of every allowed vertex that is not yet a target."""
    additions = _Additions(question, fresh=True)
    coverage, taken = additions.coverage, set(targets)
    columns = (column.tolist() for column in additions.to(targets))
    rows = zip(coverage.names, coverage.allowed, *columns, strict=True)
    return {
        name: Worth(value, edges, int(checks))
        for name, allowed, value, edges, checks in rows
        if allowed and name not in taken
    }


def what_each_adds(question: Question, targets: Sequence[str]) -> dict[str, float]:
    return {name: worth.value for name, worth in worth_of_each(question, targets).items()}
