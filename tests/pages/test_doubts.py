"""A learned network on each page."""

import pytest

from ragrid_core.evidence.directions import Entry
from ragrid_core.projects.summary import small_print
from tests.pages.projects import learned, using


@pytest.fixture
def mixed(app):
    return using(app, learned(open_path=True))


@pytest.fixture
def arrows(app):
    return using(app, learned(open_path=False))


def test_the_graph_page_says_how_much_is_firm_and_lists_each_edge(mixed):
    assert "2 of the 6 arrows and both undirected links are firm" in mixed.text
    assert "known" not in mixed.text
    rows = mixed.tab("edges", True).table("Every edge")
    assert rows[1] == ["A → H", "Learned", "30%", "30.0%", "shaky"]
    assert len(rows) == 9
    faint = mixed.within("edges", "Only those that are", "faint").table("Every edge")
    assert [row[0] for row in faint[1:]] == ["Y — Z"]


def test_both_parts_of_the_plan_are_said_on_every_page(mixed):
    mixed.click("Plan experiments")
    assert "Perturb H and Y." in mixed.text
    assert "and checks 3 of the 4 doubtful arrows" in mixed.text
    assert "H checks 3 doubtful arrows" in mixed.set("Why this gene?", "H").text
    assert "A → H (30%), B → H (50%) and C → H (60%)" in mixed.text
    assert "3 of the 4 doubtful arrows are checked" in mixed.go("outcome").text
    assert mixed.table("Totals after each experiment")[-1] == ["2· Y", "2", "0", "0", "3"]
    assert "would add 1 check" in mixed.go("what_if").text
    assert mixed.table("Budgets needed")[1] == ["80%", "2 experiments", "3 experiments"]


def test_the_papers_objective_is_one_switch_offered_only_where_it_matters(app):
    assert not app.go("design").app.toggle
    using(app, learned(open_path=True)).click("Settle open edges only")
    assert "Perturb Y. On average this settles 2.00 of the 2 undirected edges (100%)." in app.text


def test_there_is_a_plan_where_no_edge_is_undirected(arrows):
    assert "This checks 4 of the 4 doubtful arrows" in arrows.click("Plan experiments").text
    assert "Most of this learned network is shaky" in arrows.text
    arrows.set("Cannot be perturbed", ["H"]).within("menu-Priorities", "Must be included", ["C"])
    assert "Perturb C and A." in arrows.text
    assert "After 2 experiments, 2 of the 4 doubtful arrows" in arrows.go("outcome").text
    assert "With 2 experiments you check 2 of the 4" in arrows.go("what_if").text
    arrows.set("What to vary", "Choose my own targets").set("Your targets", ["C", "K"])
    assert "Your plan checks 2 of the 4 doubtful arrows" in arrows.text


def test_a_plan_that_only_checks_leads_with_that_and_shows_no_zeros(mixed):
    mixed.go("design").set("Budget", 1)
    assert (
        "Perturb H. This checks 3 of the 4 doubtful arrows, and settles none of the 2 undirected "
        "edges." in mixed.text
    )
    assert mixed.table("What each target adds")[1:] == [["1", "H", "3 arrows"]]
    assert "Exact" not in mixed.text
    assert "Proven best, if the learned network is right" in mixed.text
    assert "would check. After 1 experiment, 3 of the 4 doubtful" in mixed.go("outcome").text


def test_costs_and_the_search_for_the_best_plan_weigh_doubts(arrows):
    costs = ("costs.csv", b"gene,cost\nH,2\nA,0.5\nB,0.5\nC,0.5\nE,0.5\n", "text/csv")
    arrows.go("design").within("menu-Costs", "Or up", costs)
    assert "Perturb A, E, B and C, at a cost of 2. This checks 4 of the 4" in arrows.text
    assert "With 2 experiments costing 1 you check 2" in arrows.go("what_if").set("Budget", 1).text


def test_the_papers_objective_is_only_a_trial_in_what_if(mixed):
    mixed.go("design").set("Why this gene?", "H").click("Swap for")
    chosen = mixed.work.project
    mixed.go("what_if").set("Settle open edges only", True)
    assert "you settle 2.00 of the 2 undirected edges (100%) on average." in mixed.text
    assert "it takes all 4 shaky arrows as right" in mixed.text
    assert mixed.work.project == chosen
    assert "Perturb Y." in mixed.click("Use these settings").go("design").text
    assert mixed.widget("Settle open edges only").value


def test_what_if_keeps_the_switch_where_the_papers_objective_leaves_nothing(arrows):
    arrows.go("what_if").set("Settle open edges only", True)
    assert "There is nothing to plan" in arrows.text
    assert "you check 4 of the 4" in arrows.set("Settle open edges only", False).text


def test_a_shaky_arrow_that_an_experiment_has_set_is_not_checked_again():
    entries = [Entry(cause, effect, "responded") for cause, effect in ("AH", "BH", "CH", "EK")]
    project = learned(open_path=True).with_entries(entries).with_round_finished()
    assert (project.plan.targets, project.plan.doubtful) == (("Y",), 0)
    assert not any("of interest" in note for note in small_print(project))
