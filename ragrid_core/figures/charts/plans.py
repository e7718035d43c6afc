"""Charts of a plan, its outcome and its budget. Open edges and doubtful arrows get one each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ragrid_core.figures import palette
from ragrid_core.figures.charts.plotting import (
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
from ragrid_core.figures.scenes import titled
from ragrid_core.planning.comparing.baselines import baseline_checks, baseline_curves
from ragrid_core.planning.comparing.budgets import BudgetCurve
from ragrid_core.planning.gains.chances import Spread
from ragrid_core.planning.plan import Plan, steps_of
from ragrid_core.projects.comparisons import OWN_PLAN
from ragrid_core.projects.outcomes import Total, touches_open_edges
from ragrid_core.projects.project import Project

_MOST_NAMED_TICKS = 15
_PALE_GAIN = "rgba({}, {}, {}, 0.35)".format(*bytes.fromhex(palette.GAIN[1:]))
_CHECKED = "Doubtful arrows checked"


@dataclass(frozen=True)
class _Part:
    """One of the two things that a plan yields."""

    doubts: bool
    key: str
    name: str
    label: str

    def total(self, plan: Plan) -> int:
        return plan.doubtful if self.doubts else plan.counted

    def curve(self, plan: Plan) -> Sequence[float]:
        return plan.checked_curve if self.doubts else plan.curve

    def title(self, words: str, project: Project) -> str:
        plan = project.plan
        basis = "biased estimate" if plan.biased else "estimate, 95% intervals"
        return titled(words, project, "" if self.doubts else "exact" if plan.exact else basis)

    def line(
        self, name: str, plan: Plan, x: Sequence[float], rival: int | None = None, colour: str = ""
    ) -> Trace:
        margins = [] if self.doubts else [0.0, *(step.total_margin for step in steps_of(plan))]
        points = len(x) + 1
        y = [0.0, *self.curve(plan)][:points]
        trace = line(name, [0, *x], y, margins=margins[:points], rival=rival, colour=colour)
        names = ["", *map(text, plan.targets)]
        return trace | {"text": names[:points], "hovertemplate": "%{text} %{y:,.2~f}"}


_PARTS = (
    _Part(False, "", "Edges settled", "Edges settled, on average"),
    _Part(True, "-checks", _CHECKED, _CHECKED),
)


def _parts(plan: Plan) -> list[_Part]:
    """Those that there are, with the one that the plan is mostly about first."""
    ranked = reversed(_PARTS) if plan.checked > plan.gain else _PARTS
    return [part for part in ranked if part.total(plan)]


def _target_axis(targets: Sequence[str]) -> Trace:
    if len(targets) > _MOST_NAMED_TICKS:
        return axis("Experiment")
    ticks = [f"{number}· {text(name)}" for number, name in enumerate(targets, 1)]
    return axis("Experiment", tickvals=list(range(1, len(ticks) + 1)), ticktext=ticks)


def _target_bars(
    name: str, targets: Sequence[str], heights: Sequence[float], colour: str, pattern: str = ""
) -> Trace:
    trace = bars(name, range(1, len(targets) + 1), heights, colour, pattern)
    return trace | {"text": list(map(text, targets)), "hovertemplate": "%{text} %{y:,.2~f}"}


def gain_charts(project: Project) -> dict[str, Chart]:
    """The running total and each step, beside the paper's two baselines."""
    plan, charts = project.plan, {}
    for part in [part for part in _parts(plan) if any(part.curve(plan))] or _parts(plan):
        rivals = baseline_checks if part.doubts else baseline_curves
        baselines = rivals(project.question, len(plan.targets))
        charts[f"total{part.key}"] = _total_chart(project, part, baselines)
        charts[f"marginal{part.key}"] = _marginal_chart(project, part, baselines)
    return charts


def _total_chart(project: Project, part: _Part, baselines: Mapping[str, Sequence[float]]) -> Chart:
    plan = project.plan
    traces = [part.line("This plan", plan, range(1, len(plan.targets) + 1))]
    for rival, (name, curve) in enumerate(baselines.items()):
        traces.append(line(name, range(len(curve) + 1), [0.0, *curve], rival=rival))
    x = counting_axis("Number of experiments", len(plan.targets))
    title = part.title(f"{part.name}, of {part.total(plan):,}", project)
    return chart(traces, title, x, axis(part.label))


def _marginal_chart(
    project: Project, part: _Part, baselines: Mapping[str, Sequence[float]]
) -> Chart:
    plan = project.plan
    added = _target_bars("This plan", plan.targets, _steps(part.curve(plan)), palette.GAIN)
    # Pale, so that the baselines can be followed across the bars.
    added["marker"] |= {"color": _PALE_GAIN, "line": {"color": palette.GAIN, "width": 1.5}}
    if not part.doubts:
        added["error_y"] = error_bars([s.adds_margin for s in steps_of(plan)], palette.RIVAL)
    traces = [added]
    for rival, (name, curve) in enumerate(baselines.items()):
        traces.append(line(name, range(1, len(curve) + 1), _steps(curve), rival=rival))
    title = part.title(f"What each experiment {'checks' if part.doubts else 'adds'}", project)
    return chart(traces, title, _target_axis(plan.targets), axis(part.label))


def _steps(curve: Sequence[float]) -> list[float]:
    return [float(step) for step in np.diff([0.0, *curve])]


def spread_chart(project: Project, outcomes: Spread) -> Chart:
    width = -(-len(outcomes.chances) // MOST_MARKS)
    starts = np.arange(0, len(outcomes.chances), width)
    middles = (outcomes.worst + starts + (width - 1) / 2).tolist()
    trace = bars("", middles, np.add.reduceat(outcomes.chances, starts).tolist(), palette.GAIN)
    basis = "exact" if outcomes.exact else "biased estimate" if project.plan.biased else "estimate"
    return chart(
        [trace | {"hovertemplate": "%{x} edges: %{y:.1%}<extra></extra>", "width": 0.85 * width}],
        titled("How it could turn out", project, basis),
        counting_axis("Edges settled", len(outcomes.chances)),
        axis("Chance", tickformat=".0%"),
    )


def outcome_charts(project: Project, totals: Sequence[Total], *, drawn: bool) -> dict[str, Chart]:
    """`drawn` says that the truth was picked at random."""
    targets, charts = [now.target for now in totals], {}
    x = _target_axis(targets)
    if totals and touches_open_edges(project):
        traces = [
            _target_bars(stroke.label, targets, counts, stroke.colour, pattern)
            for stroke, counts, pattern in (
                (palette.STROKES["direct"], [now.direct for now in totals], ""),
                (palette.STROKES["propagated"], [now.propagated for now in totals], "/"),
                (palette.STROKES["open"], [now.still_open for now in totals], "."),
            )
        ]
        title = titled("Running totals", project, "one possible outcome" * drawn)
        charts["outcome"] = chart(traces, title, x, axis("Edges"), barmode="stack")
    if totals and (doubtful := project.plan.doubtful):
        checked = _target_bars(_CHECKED, targets, [now.checked for now in totals], palette.GAIN)
        title = titled(f"{_CHECKED} so far, of {doubtful:,}", project)
        charts["outcome-checks"] = chart([checked], title, x, axis(_CHECKED))
    return charts


def budget_charts(
    project: Project, curve: BudgetCurve, others: Mapping[str, Plan], reach: float
) -> dict[str, Chart]:
    """Greedy's curve up to a budget of `reach`, with the plan ringed and others beside it."""
    plan, question, charts = project.plan, project.question, {}
    spending = "Total cost" if question.priced else "Number of experiments"
    near = [spent for spent in curve.spent if spent <= reach]
    for part in _parts(plan):
        traces = [part.line("Greedy", curve.plan, near)]
        for rival, (name, other) in enumerate(others.items()):
            spent = list(accumulate(map(question.cost_of, other.targets)))
            traces.append(
                part.line(name, other, spent, rival, palette.EXPERIMENT * (name == OWN_PLAN))
            )
        here = line("This budget", [plan.cost], part.curve(plan)[-1:] or [0.0])
        ring = {"symbol": "circle-open", "size": 18, "line": {"width": 3}, "color": palette.GAIN}
        traces.append(here | {"mode": "markers", "marker": ring, "cliponaxis": False})
        whole = {"range": [0, part.total(plan) * 1.08]}
        charts[f"budgets{part.key}"] = chart(
            traces,
            part.title(f"{part.name} against budget", project),
            counting_axis(spending, max(near, default=0)),
            axis(part.label, **(whole if len(near) == len(curve.spent) else {})),
        )
    return charts
