from itertools import combinations, pairwise

import plotly.graph_objects as go
import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.figures import charts
from ragrid_core.figures.drawing import drawing
from ragrid_core.figures.scenes import expected_scene, known_scene, outcome_scene
from ragrid_core.figures.view import view_of
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.comparing.baselines import baseline_curves
from ragrid_core.planning.comparing.budgets import budget_curve
from ragrid_core.planning.gains.chances import edge_chances, spread
from ragrid_core.planning.outcome import play, tally
from ragrid_core.planning.question import Estimation
from ragrid_core.projects.opening import example_project
from tests.support import graph, with_knowledge


def test_the_expected_picture_numbers_targets_and_draws_no_unknown_direction():
    project = example_project("Asia chest clinic").changed(budget=1)
    scene = expected_scene(project, ["smoke"], edge_chances(project.question, ["smoke"]))
    data = drawing(view_of(project.network.essential), scene)
    assert [node["label"] for node in data["nodes"] if node["kind"] == "target"] == ["1· smoke"]
    assert sorted((edge["kind"], edge["arrows"]) for edge in data["edges"]) == [
        *[("certain", "")] * 2,
        *[("known", "to")] * 5,
        ("open", ""),
    ]


@pytest.mark.parametrize("seed", range(10))
def test_the_legend_the_table_and_the_chart_of_an_outcome_agree(seed):
    essential = with_knowledge(14, seed, arrows=1)
    [truth] = class_of(essential).dags(1, seed)
    experiments = play(essential, truth, essential.vertices[:2])
    data = drawing(view_of(essential), outcome_scene(essential, experiments, title=""))
    legend = {stroke["label"]: stroke["count"] for stroke in data["strokes"].values()}
    bars = charts.outcome_chart(tally(essential, experiments), len(essential.undirected)).data
    assert legend.pop("Known before") == len(essential.directed)
    assert {bar.name: bar.y[-1] for bar in bars if bar.y[-1]} == legend
    names = [node["name"] for node in data["nodes"]]
    arrows = {(names[e["from"]], names[e["to"]]) for e in data["edges"] if e["arrows"]}
    assert arrows <= set(truth.directed)


def test_charts_are_valid_plotly_and_estimates_carry_intervals():
    project = example_project().changed(estimation=Estimation("uniform"))
    plan, question = project.plan, project.question
    baselines = baseline_curves(question, 3)
    for figure in (
        charts.total_gain_chart(plan, baselines),
        charts.marginal_gain_chart(plan, baselines),
        charts.budget_chart(budget_curve(question), plan, {}, priced=False),
    ):
        checked = go.Figure(figure.to_dict())
        assert "estimate" in checked.layout.title.text
        assert checked.data[0].error_y.visible
    assert sum(charts.spread_chart(spread(question, plan.targets)).data[0].y) == pytest.approx(1)


@pytest.mark.parametrize("shape", ["chordal", "tree", "path", "complete"])
def test_no_two_vertices_overlap(shape):
    places = view_of(generate(shape, 40)).positions.values()
    assert all(abs(a - x) > 45 or abs(b - y) > 31 for (a, b), (x, y) in combinations(places, 2))


def test_a_view_can_hold_the_undecided_part_or_one_genes_surroundings():
    mixed = graph("ab bc xy a>q r>q q>s")
    assert set(view_of(mixed, whole=False).positions) == set("abcxy")
    assert set(view_of(mixed, around="a").positions) == set("abcq")
    assert view_of(mixed).caption == ""


def test_a_huge_graph_is_cut_down_and_says_so():
    path = MixedGraph.of(undirected=pairwise(map(str, range(2500))))
    assert view_of(path).caption.startswith("Showing 600 of 2,500")


def test_a_gene_that_is_looked_for_is_marked_among_its_nearest_and_absent_targets_are_named():
    path = generate("path", 200).skeleton()
    scene = known_scene(path)
    scene.number(["X001", "X101"])
    scene.point_out("X100")
    data = drawing(view_of(path, whole=False, around="X100"), scene)
    kinds = {node["name"]: node["kind"] for node in data["nodes"]}
    assert set(kinds) == {f"X{number:03}" for number in range(80, 120)}
    assert (kinds["X100"], kinds["X101"]) == ("found", "target")
    assert data["caption"].endswith("Not shown: 1· X001.")
    assert len(view_of(path, whole=True, around="X100").positions) == 200
