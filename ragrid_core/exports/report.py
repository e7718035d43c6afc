"""One HTML file that holds the whole plan and opens offline."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from html import escape

from ragrid_core.figures.charts.plans import gain_charts, spread_chart
from ragrid_core.figures.charts.plotting import Chart, chart_script, chart_style, plotly_script
from ragrid_core.figures.publishing import picture_html
from ragrid_core.figures.tables import TABLE_CSS, table_html
from ragrid_core.planning.gains.chances import spread
from ragrid_core.projects import comparisons, explaining, summary, trust
from ragrid_core.projects.methods import methods_paragraph
from ragrid_core.projects.project import Project
from ragrid_core.wording import big_number, counted

_STYLE = """
body { max-width: 960px; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 sans-serif; }
h1 { overflow-wrap: anywhere; }
h3 { margin-bottom: 0; }
.answer { padding: 1rem; border-radius: 8px; background: #d9f2e8; font-size: 19px; }
.ragrid-chart { margin: 1rem 0; }
@media print { .ragrid-table.long { max-height: none; } .ragrid-rows { display: none; } }
"""
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
_MOST_EXPLAINED = 20
_MOST_EDGES = 10_000


def report_html(project: Project) -> str:
    title = escape(project.name) + " (simulated)" * project.simulated
    planned = project.planned
    judgement, charts = _judgement(planned)
    sections = {
        "The network": [picture_html(project), _points(_about_network(planned))],
        "Why these genes?": _reasons(planned),
        "How good is the plan?": judgement,
        "Rounds so far": _rounds(project),
        "Every edge, as it stands now": _edges(project),
        "Repairs": [_points(project.network.all_repairs)],
        "Assumptions": [_points(summary.ASSUMPTIONS)],
        "Methods": [_paragraph(methods_paragraph(project))],
    }
    body = [
        f"<h1>Experiment plan: {title}</h1>",
        f'<p class="answer">{escape(summary.headline(project))}</p>',
        _points(summary.small_print(project)),
    ]
    if project.plan.targets:
        body.append(table_html(summary.plan_table(planned, project.plan), "The plan"))
    for heading, parts in sections.items():
        if content := "\n".join(filter(None, parts)):
            body.append(f"<h2>{heading}</h2>\n{content}")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Ran-GrID plan: {title}</title>"
        f"<style>{TABLE_CSS}{chart_style()}{_STYLE}</style></head><body><main>"
        + "\n".join(body)
        + f"</main>{_chart_scripts(charts)}</body></html>"
    )


def _about_network(project: Project) -> list[str]:
    counts = summary.Counts.of(project.network, project.knowledge.essential)
    return [
        f"{counted(counts.vertices, 'variable')}, {counts.directed:,} directed and "
        f"{counts.undirected:,} undirected edges. Possible DAGs: {big_number(counts.class_size)}.",
        summary.meaning(project.network),
        trust.firmness(project),
        *project.notes,
    ]


def _reasons(project: Project) -> Iterator[str]:
    targets = project.plan.targets
    for number, target in enumerate(targets[:_MOST_EXPLAINED], 1):
        why = explaining.reasons(project, target)
        yield f"<h3>{number}· {escape(target)}</h3>"
        yield _paragraph(explaining.reasons_sentence(project, why))
        yield _points(
            [*explaining.reasons_points(project, why), explaining.substitutes_sentence(why)]
        )
    if len(targets) > _MOST_EXPLAINED:
        yield _paragraph("The dashboard's Design page explains the other targets.")


def _judgement(project: Project) -> tuple[list[str], dict[str, Chart]]:
    """The section's parts, and the charts that belong in them."""
    plan = project.plan
    if not plan.targets:
        return [], {}
    charts, sentences = gain_charts(project), [comparisons.baselines_note(project)]
    if plan.counted:
        outcomes = spread(project.question, plan.targets)
        sentences.insert(0, summary.spread_sentence(outcomes, plan.counted))
        charts["spread"] = spread_chart(project, outcomes)
    places = (f'<div id="chart-{key}"></div>' for key in charts)
    return [_paragraph(" ".join(sentences)), *places], charts


def _rounds(project: Project) -> Iterator[str]:
    if project.rounds:
        yield table_html(comparisons.rounds_table(project), "Rounds so far")
    if project.results:
        rows = [["Perturbed", "Measured", "Result"]]
        for entry in project.results:
            response = entry.response + " (simulated)" * entry.simulated
            rows.append([entry.target, entry.neighbour, response])
        yield f"<h3>Results</h3>{table_html(rows, 'Results')}"


def _edges(project: Project) -> Iterator[str]:
    facts = trust.in_name_order(project)
    if facts:
        yield table_html(trust.edges_table(project, facts[:_MOST_EDGES]), "Every edge")
    yield _points(
        [
            f"These are the first {_MOST_EDGES:,} of {len(facts):,}." * (len(facts) > _MOST_EDGES),
            trust.SUPPORT * project.has_support,
            trust.STRENGTH * (project.network.learned is not None),
        ]
    )


def _chart_scripts(charts: dict[str, Chart]) -> str:
    if not charts:
        return ""
    calls = []
    for key, chart in charts.items():
        # No name can close the script.
        data = json.dumps(chart.data()).replace("<", "\\u003c")
        calls.append(f"showChart(document.getElementById('chart-{key}'), {data}, () => Plotly);")
    scripts = plotly_script().read_text("utf-8"), "\n".join([chart_script(), *calls])
    return "".join(f"<script>{script}</script>" for script in scripts)


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _points(items: Iterable[object]) -> str:
    points = "".join(f"<li>{escape(str(item))}</li>" for item in items if item)
    return points and f"<ul>{points}</ul>"
