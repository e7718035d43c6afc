"""From a question and a budget to a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ragrid_core.errors import RagridError
from ragrid_core.planning.bound import upper_bound
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.greedy import greedy
from ragrid_core.planning.plan import Plan, measured
from ragrid_core.planning.question import Question
from ragrid_core.planning.search.optimal import TOLERANCE, search

ALGORITHMS = {
    "lazy": "Improved (lazy) greedy",
    "greedy": "General greedy",
    "optimal": "Search for the best plan",
}
DEFAULT_TIME_LIMIT = 20.0


def design(
    question: Question,
    budget: float,
    algorithm: str = "lazy",
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Plan:
    if algorithm not in ALGORITHMS:
        raise RagridError(
            f"There is no algorithm named {algorithm}. Choose from {', '.join(ALGORITHMS)}."
        )
    if not time_limit > 0:
        raise RagridError(f"The time limit is {time_limit}. Give a number of seconds above 0.")
    question.check_budget(budget)
    question.ensemble.speed_up()
    coverage = Coverage(question)
    selection = greedy(coverage, budget, lazy=algorithm != "greedy")
    targets = selection.targets
    ceiling = upper_bound(coverage, budget, targets)
    if algorithm == "optimal" and ceiling > coverage.gain(targets) + TOLERANCE:
        targets, searched_ceiling = search(coverage, budget, targets, time_limit)
        ceiling = min(ceiling, searched_ceiling)
    gap = ceiling - coverage.gain(targets)
    exhausted = _exhausted(coverage, budget, targets)
    del coverage  # Frees the choosing DAGs before the fresh ones are drawn.
    return replace(
        measured(question, targets),
        evaluations=selection.evaluations,
        gap=gap if gap > TOLERANCE else 0.0,
        exhausted=exhausted,
    )


def _exhausted(coverage: Coverage, budget: float, targets: Sequence[str]) -> bool:
    question = coverage.question
    unspent = budget - question.cost_of(*targets)
    could_buy = unspent > 1e-9 if question.priced else unspent >= 1
    return could_buy and not (coverage.marginals(targets) * coverage.allowed).any()
