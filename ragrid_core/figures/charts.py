"""Charts of a plan, its outcome and its budget."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ragrid_core.figures import palette
from ragrid_core.figures.plotting import (
    MOST_MARKS,
    Chart,
    Trace,
    axis,
    bars,
    chart,
    counting_axis,
    error_bars,
    line,
    text,
)
from ragrid_core.planning.comparing.budgets import BudgetCurve
from ragrid_core.planning.gains.chances import Spread
from ragrid_core.planning.outcome import Tally
from ragrid_core.planning.plan import Plan, steps_of

_MOST_NAMED_TICKS = 15


def _basis(plan: Plan) -> str:
    if plan.exact:
        return "exact"
    return "biased estimate" if plan.biased else "estimate, 95% intervals"


def _plan_line(name: str, plan: Plan, x: Sequence[float], **style: Any) -> Trace:
    margins = [0.0, *(step.total_margin for step in steps_of(plan))]
    trace = line(name, [0, *x], [0.0, *plan.curve], margins=margins, **style)
    names = ["", *map(text, plan.targets)]
    return trace | {"text": names, "hovertemplate": "%{text} %{y:,.2f} edges"}


def _target_axis(targets: Sequence[str]) -> Trace:
    if len(targets) > _MOST_NAMED_TICKS:
        return axis("Experiment")
    ticks = [f"{number}· {text(name)}" for number, name in enumerate(targets, 1)]
    return axis("Experiment", tickvals=list(range(1, len(ticks) + 1)), ticktext=ticks)


def total_gain_chart(plan: Plan, baselines: Mapping[str, Sequence[float]]) -> Chart:
    traces = [_plan_line("This plan", plan, range(1, len(plan.targets) + 1))]
    for rival, (name, curve) in enumerate(baselines.items()):
        traces.append(line(name, range(len(curve) + 1), [0.0, *curve], rival=rival))
    x = counting_axis("Number of experiments", len(plan.targets))
    y = axis("Edges settled, on average", range=[0, plan.counted * 1.05])
    return chart(traces, f"Total gain ({_basis(plan)})", x, y)


def marginal_gain_chart(plan: Plan, baselines: Mapping[str, Sequence[float]]) -> Chart:
    steps = steps_of(plan)
    added = bars("This plan", range(1, len(steps) + 1), [step.adds for step in steps], palette.GAIN)
    added["error_y"] = error_bars([step.adds_margin for step in steps], palette.KNOWN)
    traces = [added | {"hovertemplate": "%{y:,.2f} edges"}]
    for rival, (name, curve) in enumerate(baselines.items()):
        gains = np.diff([0.0, *curve]).tolist()
        traces.append(line(name, range(1, len(curve) + 1), gains, rival=rival))
    title = f"What each experiment adds ({_basis(plan)})"
    return chart(traces, title, _target_axis(plan.targets), axis("Extra edges, on average"))


def spread_chart(outcomes: Spread) -> Chart:
    width = -(-len(outcomes.chances) // MOST_MARKS)
    starts = np.arange(0, len(outcomes.chances), width)
    middles = (outcomes.worst + starts + (width - 1) / 2).tolist()
    trace = bars("", middles, np.add.reduceat(outcomes.chances, starts).tolist(), palette.GAIN)
    return chart(
        [trace | {"hovertemplate": "%{x} edges: %{y:.1%}<extra></extra>", "width": 0.85 * width}],
        f"How it could turn out ({'exact' if outcomes.exact else 'estimate'})",
        counting_axis("Edges settled", len(outcomes.chances)),
        axis("Chance", tickformat=".0%"),
    )


def outcome_chart(rows: Sequence[Tally], total: int) -> Chart:
    steps = range(1, len(rows) + 1)
    direct = np.cumsum([row.direct for row in rows]).tolist()
    propagated = np.cumsum([row.propagated for row in rows]).tolist()
    traces = [
        bars(stroke.label, steps, counts, stroke.colour, pattern)
        for stroke, counts, pattern in (
            (palette.STROKES["direct"], direct, ""),
            (palette.STROKES["propagated"], propagated, "/"),
            (palette.STROKES["open"], [row.still_open for row in rows], "."),
        )
    ]
    x, y = _target_axis([row.target for row in rows]), axis("Edges", range=[0, total])
    return chart(traces, "Running totals", x, y, barmode="stack")


def budget_chart(
    curve: BudgetCurve,
    chosen: Plan,
    others: Mapping[str, tuple[Plan, Sequence[float]]],
    priced: bool,
) -> Chart:
    """Greedy's whole curve, the plan at the budget chosen, and other plans with what they spend."""
    traces = [_plan_line("Greedy", curve.plan, curve.spent)]
    for rival, (name, (plan, spent)) in enumerate(others.items()):
        colour = palette.EXPERIMENT if name == "Your plan" else ""
        traces.append(_plan_line(name, plan, spent, rival=rival, colour=colour))
    here = line("Your budget", [chosen.cost], [chosen.gain])
    ring = {"symbol": "circle-open", "size": 18, "line": {"width": 3}, "color": palette.GAIN}
    traces.append(here | {"mode": "markers", "marker": ring})
    x = counting_axis("Total cost" if priced else "Number of experiments", max(curve.spent or [0]))
    y = axis("Edges settled, on average", range=[0, chosen.counted * 1.08])
    return chart(traces, f"Gain against budget ({_basis(chosen)})", x, y)
