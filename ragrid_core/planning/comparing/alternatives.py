"""Targets that could stand in for those of a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.question import Question

NEARLY = 0.8
_MOST_OFFERED = 5


@dataclass(frozen=True)
class Swap:
    name: str
    change: float
    """In the plan's expected gain, with the other targets kept."""


def alternatives(
    question: Question, budget: float, targets: Sequence[str]
) -> dict[str, list[Swap]]:
    """For each target, the affordable stand-ins that keep most of what it alone contributes."""
    coverage = Coverage(question)
    outside = coverage.allowed & ~np.isin(coverage.names, targets)
    result: dict[str, list[Swap]] = {}
    for target in targets:
        if target in question.constraints.require or target not in coverage.index:
            continue
        others = [name for name in targets if name != target]
        gains = coverage.marginals(others)
        own = gains[coverage.index[target]]
        affordable = coverage.costs <= question.spare(budget, others)
        near = np.flatnonzero(outside & affordable & (gains > 0) & (gains >= NEARLY * own - 1e-9))
        best = near[np.argsort(-gains[near], kind="stable")][:_MOST_OFFERED]
        result[target] = [Swap(coverage.names[v], float(gains[v] - own)) for v in best]
    return result


def what_each_adds(question: Question, targets: Sequence[str]) -> dict[str, float]:
    """The marginal gain of every allowed vertex that is not yet a target."""
    coverage = Coverage(question, fresh=True)
    gains = zip(coverage.names, coverage.marginals(targets).tolist(), coverage.allowed, strict=True)
    taken = set(targets)
    return {name: gain for name, gain, allowed in gains if allowed and name not in taken}
