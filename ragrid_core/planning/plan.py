"""A list of targets with what it is expected to reveal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.question import Question
from ragrid_core.progress import report


@dataclass(frozen=True)
class Plan:
    """Targets in the order chosen, the edges that they orient on average, and what they check."""

    targets: tuple[str, ...]
    gain: float
    curve: tuple[float, ...]
    """The gain after each target."""
    counted: int
    """The undirected edges that count: `ratio` is the gain's share of these."""
    cost: float
    exact: bool
    """Whether every DAG was listed. Otherwise gains are estimates, from fresh samples."""
    standard_error: float
    biased: bool = False
    repaired: bool = False
    evaluations: int = 0
    """How many marginal gains the greedy algorithm asked for."""
    gap: float | None = None
    """No plan within the budget beats our `value` by more than this, on the DAGs that chose it."""
    exhausted: bool = False
    """Whether it stopped with budget to spare, as no allowed target would add anything."""
    doubtful: int = 0
    """The shaky arrows that count."""
    checked: int = 0
    """Those of them that have a target at an end."""
    checked_curve: tuple[int, ...] = ()
    doubt_gain: float = 0.0
    """The summed weights of the doubts that have a target at an end, shaky or not."""
    value: float = 0.0
    """What is maximised: the gain, with faint edges weighing little, plus `doubt_gain`."""
    value_curve: tuple[float, ...] = ()
    _errors: tuple[float, ...] = field(default=(), repr=False)
    _step_errors: tuple[float, ...] = field(default=(), repr=False)
    _samples: int = field(default=0, repr=False)

    @property
    def ratio(self) -> float:
        return self.gain / self.counted if self.counted else 0.0

    @property
    def proven_best(self) -> bool:
        return self.gap == 0

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of `gain`."""
        margin = margin_of(self, self.standard_error)
        return max(self.gain - margin, 0.0), min(self.gain + margin, float(self.counted))


@dataclass(frozen=True)
class Step:
    """One target's row. Margins are half the width of a 95% interval."""

    target: str
    adds: float
    adds_margin: float
    total: float
    total_margin: float
    checks: int
    """The shaky arrows that it is the first to check."""
    checked: int
    adds_value: float


def margin_of(plan: Plan, standard_error: float) -> float:
    return student_margin(standard_error, plan._samples)


def student_margin(standard_error: float, samples: int) -> float:
    """Half the width of a 95% interval."""
    if not standard_error:
        return 0.0
    from scipy.special import stdtrit

    return standard_error * float(stdtrit(samples - 1, 0.975))


def steps_of(plan: Plan) -> list[Step]:
    unit = margin_of(plan, float(any(plan._errors)))
    adds = np.diff([0.0, *plan.curve]).tolist()
    checks = np.diff([0, *plan.checked_curve]).tolist()
    values = np.diff([0.0, *plan.value_curve]).tolist()
    return [
        Step(
            target,
            adds[row],
            plan._step_errors[row] * unit,
            plan.curve[row],
            plan._errors[row] * unit,
            checks[row],
            plan.checked_curve[row],
            values[row],
        )
        for row, target in enumerate(plan.targets)
    ]


def evaluate(question: Question, targets: Sequence[str]) -> Plan:
    """What the given targets are worth."""
    question.essential.check_names(targets)
    question.ensemble.speed_up()
    return measured(question, targets)


def measured(question: Question, targets: Sequence[str]) -> Plan:
    """On DAGs that had no part in choosing the targets."""
    targets = tuple(dict.fromkeys(targets))
    curve, errors, step_errors = _edge_curves(question.edges_only(), targets)
    weighed = _edge_curves(question, targets)[0] if question.counted_faint else curve
    checked, doubt_gains = _doubt_curves(question, targets)
    values = tuple(edges + doubts for edges, doubts in zip(weighed, doubt_gains, strict=True))
    return Plan(
        targets=targets,
        gain=curve[-1] if targets else 0.0,
        curve=tuple(curve),
        counted=len(question.counted),
        cost=question.cost_of(*targets),
        exact=question.ensemble.exact,
        standard_error=errors[-1] if targets else 0.0,
        biased=question.ensemble.biased,
        doubtful=len(question.doubtful),
        checked=checked[-1] if targets else 0,
        checked_curve=tuple(checked),
        doubt_gain=doubt_gains[-1] if targets else 0.0,
        value=values[-1] if targets else 0.0,
        value_curve=values,
        _errors=tuple(errors),
        _step_errors=tuple(step_errors),
        _samples=question.estimation.samples,
    )


def _edge_curves(
    question: Question, targets: Sequence[str]
) -> tuple[list[float], list[float], list[float]]:
    """After each target: the weight of the edges settled, its standard error, and the step's."""
    coverage = Coverage(question, fresh=True)
    so_far: dict[int, frozenset[int]] = {}
    gains: dict[int, float] = {}
    variances: dict[int, float] = {}
    curve, errors, step_errors = [], [], []
    for done, name in enumerate(targets):
        report("Measuring the plan", done / len(targets))
        step_variance = 0.0
        if name in coverage.home:
            index, number = coverage.home[name]
            part, earlier = coverage.parts[index], so_far.get(index, frozenset())
            before = part.settled(earlier) / part.unit
            so_far[index] = earlier | {number}
            after = part.settled(so_far[index]) / part.unit
            gains[index] = float(after.mean())
            if not part.exact:
                # Parts are sampled independently, so their variances add.
                variances[index] = float(after.var(ddof=1)) / len(after)
                step_variance = float((after - before).var(ddof=1)) / len(after)
        curve.append(math.fsum(gains.values()))
        errors.append(math.sqrt(sum(variances.values())))
        step_errors.append(math.sqrt(step_variance))
    return curve, errors, step_errors


def _doubt_curves(question: Question, targets: Sequence[str]) -> tuple[list[int], list[float]]:
    """After each target: the shaky arrows checked, and the weight of all the doubts checked."""
    turn = {name: index for index, name in enumerate(targets)}
    never = len(targets)
    shaky, weights = [0] * (never + 1), [0.0] * (never + 1)
    for doubt in question.counted_doubts:
        first = min(turn.get(end, never) for end in doubt.ends)
        shaky[first] += doubt.shaky
        weights[first] += doubt.weight
    return list(accumulate(shaky[:never])), list(accumulate(weights[:never]))
