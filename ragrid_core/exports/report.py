"""One HTML file that holds the whole plan and opens offline."""

from __future__ import annotations

import json
from collections.abc import Iterable
from html import escape

from ragrid_core.figures import charts
from ragrid_core.figures.plotting import chart_script, chart_style, plotly_script
from ragrid_core.figures.publishing import picture_html
from ragrid_core.figures.tables import TABLE_CSS, table_html
from ragrid_core.planning.comparing.alternatives import alternatives
from ragrid_core.planning.comparing.baselines import baseline_curves
from ragrid_core.planning.gains.chances import spread
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project
from ragrid_core.wording import big_number

_STYLE = """
body { max-width: 960px; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 sans-serif; }
.answer { padding: 1rem; border-radius: 8px; background: #d9f2e8; font-size: 19px; }
@media print { .ragrid-table.long { max-height: none; } .ragrid-rows { display: none; } }
"""
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)


def report_html(project: Project) -> str:
    plan, question, network = project.plan, project.question, project.network
    counts = summary.Counts.of(network, question.essential)
    outcomes = spread(question, plan.targets)
    baselines = baseline_curves(question, len(plan.targets))
    figures = [
        charts.total_gain_chart(plan, baselines),
        charts.marginal_gain_chart(plan, baselines),
        charts.spread_chart(outcomes),
    ]
    swaps = alternatives(question, project.budget, plan.targets)
    body = [
        f"<h1>Experiment plan: {escape(project.name)}</h1>",
        f'<p class="answer">{escape(summary.headline(project))}</p>',
        _points(summary.small_print(project)),
        table_html(summary.plan_table(project, plan), "The plan"),
        "<h2>The graph</h2>" + picture_html(project),
        _points(
            [
                f"{counts.vertices:,} variables, {counts.directed:,} directed and "
                f"{counts.undirected:,} undirected edges.",
                f"Possible DAGs: {big_number(counts.class_size)}.",
                summary.meaning(network),
                *project.notes,
            ]
        ),
        "<h2>How good is the plan?</h2>",
        f"<p>{escape(summary.spread_sentence(outcomes, plan.counted))}</p>",
        *(f'<div id="chart{index}"></div>' for index in range(len(figures))),
        "<h2>Alternatives</h2>" + table_html(summary.alternatives_table(swaps), "Alternatives"),
        _section("Repairs", network.all_repairs),
        _section("Results so far", project.results),
        _section("Assumptions", summary.ASSUMPTIONS),
        f"<h2>Methods</h2><p>{escape(summary.methods_paragraph(project))}</p>",
    ]
    calls = (
        f"showChart(document.getElementById('chart{index}'), {_data(chart.data())}, () => Plotly);"
        for index, chart in enumerate(figures)
    )
    scripts = [plotly_script().read_text("utf-8"), "\n".join([chart_script(), *calls])]
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Ran-GrID plan: {escape(project.name)}</title>"
        f"<style>{TABLE_CSS}{chart_style()}{_STYLE}</style></head><body><main>"
        + "\n".join(body)
        + "</main>"
        + "".join(f"<script>{script}</script>" for script in scripts)
        + "</body></html>"
    )


def _points(items: Iterable[object]) -> str:
    return "<ul>" + "".join(f"<li>{escape(str(item))}</li>" for item in items) + "</ul>"


def _section(title: str, items: tuple[object, ...]) -> str:
    return f"<h2>{title}</h2>{_points(items)}" if items else ""


def _data(value: object) -> str:
    """JSON that no name can use to close the script."""
    return json.dumps(value).replace("<", "\\u003c")
