"""The one way to draw a chart: Plotly's JSON, shown by Plotly's script through view/."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from ragrid_core.figures import palette
from ragrid_core.formats.tables.table import write_csv

Trace = dict[str, Any]

MOST_MARKS = 60
_DASHES = ("dash", "dot", "dashdot", "longdash", "longdashdot")
_MARKERS = ("square", "diamond", "triangle-up", "x", "star")
_CLEAR = "rgba(0, 0, 0, 0)"
_GRID = "rgba(128, 128, 128, 0.25)"


@dataclass(frozen=True)
class Chart:
    title: str
    traces: Sequence[Trace]
    layout: Trace

    def rows(self) -> list[list[object]]:
        """Every point that is drawn, under a header."""
        x, y = (self.layout[name].get("title", {}).get("text", "") for name in ("xaxis", "yaxis"))
        rows: list[list[object]] = [["Series", x, y, "Margin (95%)", "Label", "Chart"]]
        for trace in self.traces:
            blank = [""] * len(trace["y"])
            errors = trace.get("error_y", {})
            margins = errors["array"] if errors.get("visible") else blank
            points = trace.get("x", blank), trace["y"], margins, trace.get("text", blank)
            rows += ([trace.get("name", ""), *point] for point in zip(*points, strict=True))
        header, *body = ([_cell(value) for value in row] for row in rows)
        return [header, *([*row, self.title] for row in body)]

    def data(self) -> dict[str, Any]:
        """For `showChart`."""
        return {
            "title": self.title,
            "heading": text(self.title),
            "file": "-".join(re.findall(r"\w+", self.title.lower()))[:80] or "chart",
            "traces": list(self.traces),
            "layout": self.layout,
            "csv": write_csv(self.rows()).decode(),
        }


def _cell(value: object) -> object:
    if isinstance(value, str):
        return html.unescape(value)
    return round(value, 6) if isinstance(value, float) else value


def text(name: str) -> str:
    """Plotly reads a subset of HTML in every label."""
    return html.escape(name, quote=False)


def chart(traces: Sequence[Trace], title: str, x: Trace, y: Trace, **layout: Any) -> Chart:
    """The title is plain text. Users' names anywhere else go through `text`."""
    both = {"automargin": True, "fixedrange": True, "gridcolor": _GRID, "zerolinecolor": _GRID}
    usual = {
        "xaxis": {**both, "showgrid": False, "zeroline": False, **x},
        "yaxis": {**both, "rangemode": "tozero", **y},
        "height": 310,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "bargap": 0.4,
        "font": {"family": "Arial, Helvetica, sans-serif", "size": 13, "color": palette.INK},
        "paper_bgcolor": _CLEAR,
        "plot_bgcolor": _CLEAR,
    }
    return Chart(title, traces, usual | layout)


def axis(title: str, **more: Any) -> Trace:
    return {"title": {"text": title, "standoff": 8}, **more}


def counting_axis(title: str, most: float) -> Trace:
    return axis(title, dtick=1) if most <= 12 else axis(title)


def line(
    name: str,
    x: Sequence[float],
    y: Sequence[float],
    *,
    margins: Sequence[float] = (),
    rival: int | None = None,
    colour: str = "",
) -> Trace:
    """Ours is solid green. Rivals are grey, and differ by dashes and markers."""
    colour = colour or (palette.GAIN if rival is None else palette.RIVAL)
    dash = "solid" if rival is None else _DASHES[rival % len(_DASHES)]
    marker = "circle" if rival is None else _MARKERS[rival % len(_MARKERS)]
    return {
        "type": "scatter",
        "mode": "lines+markers" if len(x) <= MOST_MARKS else "lines",
        "name": text(name),
        "x": list(x),
        "y": list(y),
        "line": {"color": colour, "dash": dash, "width": 3 if rival is None else 2},
        "marker": {"symbol": marker, "size": 7},
        "error_y": error_bars(margins, colour),
        "hovertemplate": "%{x}: %{y:,.2f}",
    }


def bars(name: str, x: Sequence[Any], y: Sequence[float], colour: str, pattern: str = "") -> Trace:
    return {
        "type": "bar",
        "name": text(name),
        "x": list(x),
        "y": list(y),
        "marker": {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
        "textposition": "none",
    }


def error_bars(margins: Sequence[float], colour: str) -> Trace:
    return {"array": list(margins), "visible": any(margins), "color": colour, "thickness": 1.5}


def plotly_script() -> Path:
    """The copy that comes with the Python package, so that nothing is fetched."""
    return Path(str(files("plotly")), "package_data", "plotly.min.js")


@cache
def chart_script() -> str:
    """Defines `showChart`."""
    return files("ragrid_core.figures.charts").joinpath("view/show.js").read_text("utf-8")


@cache
def chart_style() -> str:
    return files("ragrid_core.figures.charts").joinpath("view/frame.css").read_text("utf-8")
