"""Charts for the lessons and for the paper's experiments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ragrid_core.figures import palette
from ragrid_core.figures.charts.plotting import Chart, axis, bars, chart, error_bars, line, text
from ragrid_core.planning.plan import Plan, margin_of
from ragrid_core.teaching.experiments import Point
from ragrid_core.teaching.paper import PaperExperiment
from ragrid_core.teaching.sampling_checks import SAMPLE_SIZES

_PATTERNS = ("", "/", ".")


def _colour(sampler: str) -> str:
    """The biased sampler is grey, like every rival to the method."""
    return palette.RIVAL if sampler == "fast" else palette.GAIN


def frequency_chart(shares: Mapping[str, Sequence[float]]) -> Chart:
    count = len(next(iter(shares.values())))
    dags = range(1, count + 1)
    traces = [
        bars(sampler, dags, own, _colour(sampler), pattern)
        for (sampler, own), pattern in zip(shares.items(), _PATTERNS, strict=True)
    ]
    fair = line("fair share", [0.5, count + 0.5], [1 / count] * 2, rival=0) | {"mode": "lines"}
    x, y = axis("DAG", dtick=1), axis("Share of draws", tickformat=".0%")
    return chart([*traces, fair], "How often each DAG is drawn", x, y)


def convergence_chart(estimates: Mapping[str, Sequence[Plan]], exact: float) -> Chart:
    traces = [
        line(
            sampler,
            SAMPLE_SIZES,
            [plan.gain for plan in plans],
            margins=[margin_of(plan, plan.standard_error) for plan in plans],
            rival=index or None,
            colour=_colour(sampler),
        )
        for index, (sampler, plans) in enumerate(estimates.items())
    ]
    truth = line("exact", SAMPLE_SIZES, [exact] * len(SAMPLE_SIZES), rival=0) | {"mode": "lines"}
    x = axis("Samples (N)", type="log", tickvals=SAMPLE_SIZES)
    y = axis("Estimated gain", rangemode="normal")
    return chart([*traces, truth], "The estimate as N grows (95% intervals)", x, y)


def experiment_chart(experiment: PaperExperiment, points: Sequence[Point]) -> Chart:
    traces = []
    by_name = isinstance(points[0].x, str)
    for index, series in enumerate(dict.fromkeys(point.series for point in points)):
        own = [point for point in points if point.series == series]
        ratios, margins = [p.ratio for p in own], [p.margin for p in own]
        if by_name:
            colour = palette.RIVAL if index else palette.GAIN
            trace = bars(series, [text(str(p.x)) for p in own], ratios, colour, _PATTERNS[index])
            traces.append(trace | {"error_y": error_bars(margins, palette.KNOWN)})
        else:
            xs = [float(point.x) for point in own]
            traces.append(
                line(series, xs, ratios, margins=margins, rival=index - 1 if index else None)
            )
    x = axis(experiment.x, type="category" if by_name else "linear")
    y = axis("Share of edges oriented", range=[0, 1.03])
    return chart(traces, f"{experiment.title} (95% intervals)", x, y, height=400)
