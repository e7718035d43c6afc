import csv
import io

import plotly.graph_objects as go
import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import Entry
from ragrid_core.figures.charts import plans as charts
from ragrid_core.figures.tables import table_html
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.planning.comparing.budgets import budget_curve
from ragrid_core.planning.gains.chances import spread
from ragrid_core.planning.outcome import play
from ragrid_core.planning.question import Estimation
from ragrid_core.projects.opening import example_project
from ragrid_core.projects.outcomes import running_totals
from ragrid_core.projects.project import Project
from tests.pages.projects import learned
from tests.support import with_knowledge


def saved(chart):
    return list(csv.reader(io.StringIO(chart.data()["csv"].removeprefix("\ufeff"))))


def of_a_plan(project):
    curve = budget_curve(project.question)
    return charts.gain_charts(project) | charts.budget_charts(project, curve, {}, reach=20)


def test_charts_are_valid_plotly_and_estimates_carry_intervals():
    project = example_project().changed(estimation=Estimation("uniform"))
    for chart in of_a_plan(project).values():
        assert "estimate" in chart.title
        assert go.Figure(list(chart.traces), chart.layout).data[0].error_y.visible
        assert any(float(row[3] or 0) for row in saved(chart)[1:])
    outcomes = charts.spread_chart(project, spread(project.question, project.plan.targets))
    assert sum(outcomes.traces[0]["y"]) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(10))
def test_the_chart_of_an_outcome_counts_every_edge_once(seed):
    essential = with_knowledge(14, seed, arrows=1)
    [truth] = class_of(essential).dags(1, seed)
    project = Project("", Network(essential, arrows_known=True), budget=2)
    experiments = play(essential, truth, project.plan.targets)
    totals = running_totals(project, experiments)
    chart = charts.outcome_charts(project, totals, drawn=True)["outcome"]
    direct, propagated, still_open = (bar["y"][-1] for bar in chart.traces)
    assert direct == sum(not set(project.plan.targets).isdisjoint(e) for e in essential.undirected)
    assert propagated == sum(len(experiment.propagated) for experiment in experiments)
    assert direct + propagated + still_open == len(essential.undirected)
    assert "one possible outcome" in chart.title


def test_a_charts_csv_has_what_is_drawn_and_keeps_names_as_text():
    name = "=A1 <b>&"
    star = MixedGraph.of(undirected=[(name, leaf) for leaf in "abc"])
    chart = charts.gain_charts(Project("", Network(star), budget=1))["total"]
    assert chart.traces[0]["text"] == ["", "=A1 &lt;b&gt;&amp;"]
    assert saved(chart)[2] == ["This plan", "1", "3.0", "", f"'{name}", chart.title]
    assert len(saved(chart)) == 1 + sum(len(trace["y"]) for trace in chart.traces)


def test_doubts_get_their_own_charts_and_every_chart_says_what_it_rests_on():
    found = of_a_plan(learned(open_path=True))
    assert found["total"].traces[0]["y"] == [0, 0, 2]
    assert found["total-checks"].traces[0]["y"] == [0, 3, 3]
    assert found["budgets-checks"].traces[0]["y"] == [0, 3, 3, 4]
    assert all("learned network" in chart.title for chart in found.values())
    assert all(key.endswith("checks") for key in of_a_plan(learned(open_path=False)))
    made_up = Entry("PKA", "PKC", "did not respond", simulated=True)
    later = example_project().with_entries([made_up]).with_round_finished()
    assert all("simulated" in chart.title for chart in of_a_plan(later).values())


@pytest.mark.parametrize(("rows", "scrolls"), [(20, False), (21, True)])
def test_a_table_is_whole_or_says_that_it_scrolls(rows, scrolls):
    html = table_html([["#"], *([number] for number in range(rows))], "Targets")
    assert ('ragrid-table long"' in html, "21 rows: scroll" in html) == (scrolls, scrolls)
