import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import entries_from_truth
from ragrid_core.graphs.network import Network
from ragrid_core.planning.outcome import play
from ragrid_core.projects.changes import changes_in
from ragrid_core.projects.outcomes import running_totals
from ragrid_core.projects.project import Project
from tests.support import with_knowledge

TABLE = "Totals after each experiment"


def test_the_true_dag_is_stepped_through(app):
    app.paste("A -> B -> C -> D -> E -> F -> G").go("design").set("Budget", 2).go("outcome")
    assert "Outcome if the arrows given are true" in app.text
    assert app.table(TABLE)[1:] == [
        ["1· D", "2", "2", "2"],
        ["2· B", "4", "2", "0"],
    ]
    assert "4 of the 6 open edges are settled: 2 directly and 2 by" in app.click("Back").text
    app.click("Follow experiment 1").set("Edges worked out", 1)
    assert "Rule 1.** Given D → E" in app.text


def test_a_drawn_dag_is_labelled_and_can_be_redrawn(path):
    path.go("design").set("Budget", 1).go("outcome")
    assert "One possible outcome, drawn at random: not a finding" in path.text
    still_open = {path.click("Draw another").table(TABLE)[1][3] for _ in range(12)}
    assert still_open == {"0", "2"}


def test_an_edge_that_followed_counts_as_direct_once_its_own_end_is_perturbed(app):
    assert app.go("outcome").table(TABLE)[1:] == [
        ["1· PKA", "7", "6", "4"],
        ["2· PIP2", "9", "6", "2"],
        ["3· PKC", "13", "2", "2"],
    ]


@pytest.mark.parametrize("seed", range(10))
def test_each_row_counts_what_recording_those_experiments_would(seed):
    essential = with_knowledge(14, seed, arrows=1)
    [truth] = class_of(essential).dags(1, seed)
    project = Project("", Network(essential, arrows_known=True), budget=4)
    recorded = project
    for now in running_totals(project, play(essential, truth, project.plan.targets)):
        recorded = recorded.with_entries(entries_from_truth(essential, truth, now.target))
        changes = changes_in(recorded, 0)
        assert now.direct == changes.direct
        assert now.propagated == len(changes.directed) - changes.direct
        assert now.still_open == len(changes.still_open)
