"""Charts of what came back from the lab."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ragrid_core.evidence.trials import Finding, Trial
from ragrid_core.figures import palette
from ragrid_core.figures.charts.plotting import (
    Chart,
    Trace,
    axis,
    chart,
    counting_axis,
    error_bars,
    line,
    text,
)
from ragrid_core.projects.demonstration import Score

MOST_GENES = 10
_APART, _SCATTER = 0.2, 0.05
_SIGNS = {"responded": "responded", "did not respond": "stayed put", "unclear": "unclear"}


def plottable(trial: Trial) -> list[Finding]:
    return [finding for finding in trial.findings if finding.effect is not None]


def response_chart(trial: Trial, findings: Sequence[Finding]) -> Chart:
    """Each gene's perturbed samples beside its controls, with the effect and its interval."""
    names = [text(finding.gene) for finding in findings]
    sampled = any(finding.perturbed for finding in findings)
    traces = []
    if sampled:
        control, perturbed = [f.control for f in findings], [f.perturbed for f in findings]
        traces += [
            _dots("Control", names, control, -_APART, palette.KNOWN, "circle-open"),
            _dots("Perturbed", names, perturbed, _APART, palette.EXPERIMENT, "circle"),
        ]
    colour = palette.PROPAGATION if sampled else palette.EXPERIMENT
    effects = {
        "type": "scatter",
        "mode": "markers",
        "name": "Effect, with 95% interval",
        "x": list(range(len(findings))),
        "y": [finding.effect for finding in findings],
        "text": names,
        "marker": {"color": colour, "symbol": "diamond", "size": 10},
        "error_y": error_bars([finding.margin or 0.0 for finding in findings], colour),
        "hovertemplate": "%{text}: %{y:+.2f}<extra></extra>",
    }
    ticks = [
        f"{name}<br>{'target' if f.gene in trial.targets else _SIGNS[f.response]}"
        for name, f in zip(names, findings, strict=True)
    ]
    return chart(
        [*traces, effects],
        f"{trial.label}: perturbed against control" + " (simulated)" * trial.simulated,
        {"tickvals": effects["x"], "ticktext": ticks, "range": [-0.6, len(findings) - 0.4]},
        axis(f"Change ({trial.unit})"),
        showlegend=True,
    )


def race_charts(scores: Mapping[str, Sequence[Score]], height: int) -> dict[str, Chart]:
    """Right and wrong arrows, round by round. The first of `scores` is ours."""

    def one(kind: str) -> Chart:
        counts = {who: [getattr(score, kind) for score in own] for who, own in scores.items()}
        traces = [
            line(who, range(len(own)), own, rival=place - 1 if place else None)
            for place, (who, own) in enumerate(counts.items())
        ]
        rounds = max(len(traces[0]["x"]) - 1, 3)
        return chart(
            traces,
            f"{kind.capitalize()} arrows (simulated)",
            counting_axis("Round", rounds) | {"range": [-0.1, rounds + 0.1]},
            counting_axis("Arrows", 2 * max(map(max, counts.values()))),
            height=height,
        )

    return {f"race-{kind}": one(kind) for kind in ("right", "wrong")}


def _dots(
    name: str,
    genes: Sequence[str],
    values: Sequence[Sequence[float]],
    offset: float,
    colour: str,
    symbol: str,
) -> Trace:
    points = [
        (place + offset + _SCATTER * (rank % 3 - 1), value, genes[place])
        for place, own in enumerate(values)
        for rank, value in enumerate(own)
    ]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [point[0] for point in points],
        "y": [point[1] for point in points],
        "text": [point[2] for point in points],
        "marker": {"color": colour, "symbol": symbol, "size": 6, "opacity": 0.8},
        "hovertemplate": "%{text}: %{y:+.2f}",
    }
