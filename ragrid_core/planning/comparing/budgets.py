"""The whole curve of gain against budget, and the budget that reaches a share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from ragrid_core.caches import remembered
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.greedy import GreedyRun
from ragrid_core.planning.plan import Plan, measured
from ragrid_core.planning.question import Question

# Where components are this large, in cells, following the curve to its end would take minutes.
_LARGE_CELLS = 2_000_000
_LONGEST_WHEN_LARGE = 50


@dataclass(frozen=True)
class BudgetCurve:
    plan: Plan
    """Greedy's targets, in order, until nothing is left to gain."""
    spent: tuple[float, ...]
    complete: bool
    """False where the curve was cut short to save time."""
    required: int

    def reaching(self, share: float) -> int | None:
        """How many of the targets reach this share of the edges; None if all do not."""
        return self._first(self.plan.curve, share * self.plan.counted)

    def checking(self, share: float) -> int | None:
        """The same for a share of the shaky arrows."""
        return self._first(self.plan.checked_curve, share * self.plan.doubtful)

    def _first(self, curve: Sequence[float], wanted: float) -> int | None:
        counts = range(max(self.required, 1), len(curve) + 1)
        return next((count for count in counts if curve[count - 1] >= wanted - 1e-9), None)


@remembered(16)
def budget_curve(question: Question) -> BudgetCurve:
    question.ensemble.speed_up()
    coverage = Coverage(question)
    sizes = [
        len(m) * part.draw.count for part, m in zip(coverage.parts, coverage.members, strict=True)
    ]
    longest = _LONGEST_WHEN_LARGE if max(sizes, default=0) > _LARGE_CELLS else math.inf
    required = question.constraints.require
    run = GreedyRun(coverage, required, lazy=True)
    complete = all(len(run.targets) < longest + len(required) for _ in run.rounds(math.inf))
    targets = run.targets
    del run, coverage  # Frees the choosing DAGs before the fresh ones are drawn.
    spent = tuple(accumulate(question.cost_of(name) for name in targets))
    return BudgetCurve(measured(question, targets), spent, complete, len(required))
