import pytest

from ragrid_core.evidence.directions import Entry
from tests.pages.projects import using


@pytest.fixture
def design(path):
    return path.go("design").set("Budget", 2)


def test_the_sentence_and_the_table_give_the_known_gains(design):
    assert "Perturb D and B. On average this settles 5.14 of the 6" in design.text
    assert design.table("What each target adds")[1:] == [
        ["1", "D", "4.29", "4.29", "71.4%"],
        ["2", "B", "0.86", "5.14", "85.7%"],
    ]


def test_the_search_finds_the_best_plan_and_a_new_budget_drops_it(design):
    assert "settles 5.43 of the 6" in design.click("Search for the best plan").text
    assert "Proven best" in design.text
    assert "Perturb D. On average this settles 4.29" in design.set("Budget", 1).text


def test_a_budget_larger_than_needed_stops_and_says_so(design):
    assert "nothing is left to gain" in design.set("Budget", 7).text


@pytest.mark.parametrize(
    ("sampler", "label"),
    [("exact", "Exact:"), ("uniform", "Estimated: 95%"), ("fast", "with a biased sampler")],
)
def test_each_sampler_is_labelled(design, sampler, label):
    assert label in design.within("menu-Method", "Sampler", sampler).text


def test_a_refused_sampler_leaves_the_way_back(app):
    app.set("Bring a network", "Generate").set("Shape", "complete").click("Generate graph")
    app.go("design").within("menu-Method", "Sampler", "exact")
    assert "Choose the auto or the uniform sampler" in app.text
    assert "Perturb" in app.click("Undo method change").text


def test_barred_and_required_targets_and_edges_of_interest(design):
    assert "Perturb C and F" in design.set("Cannot be perturbed", ["D", "E"]).text
    assert "Perturb A and " in design.within("menu-Priorities", "Must be included", ["A"]).text
    design.within("menu-Priorities", "Count only the edges around", ["F"])
    assert "Perturb A and F. On average this settles 2.00 of the 2 edges of interest" in design.text


def test_uploaded_costs_make_the_budget_a_cost(design):
    costs = ("costs.csv", b"gene,cost\nD,5\nC,0.5\n", "text/csv")
    assert "Perturb C and E, at a cost of 1.5" in design.within("menu-Costs", "Or up", costs).text


def test_the_spread(design):
    assert "Guaranteed: at least 4 of the 6" in design.tab("details", "Best and worst case").text


def test_why_a_gene_and_one_click_to_swap_it(design):
    design.set("Why this gene?", "D")
    assert "D settles 4.29 edges on average (4 in the worst case, 6 in the best)" in design.text
    assert "Directly, 2 edges: its links with C and E." in design.text
    assert "By Meek's rules, 2.29 edges on average" in design.text
    design.set("Why this gene?", "B").click("Swap for **F**: just as good")
    assert "Perturb D and F. On average this settles 5.14" in design.text
    assert "You chose these targets" in design.text
    design.set("Why this gene?", "D").click("Swap for **C**: gains 0.29 edges")
    assert "Perturb C and F. On average this settles 5.43" in design.text
    assert "Perturb D and B." in design.click("Go back to the suggested plan").text


def test_barring_a_gene_keeps_the_rest_of_a_chosen_plan(design):
    design.set("Why this gene?", "B").click("Swap for **F**")
    assert "Perturb C and F." in design.set("Why this gene?", "D").click("Bar D").text
    assert design.widget("Cannot be perturbed").value == ["D"]


def test_a_required_gene_is_not_swapped_but_can_be_barred(design):
    design.within("menu-Priorities", "Must be included", ["A"]).set("Why this gene?", "A")
    assert not [button for button in design.app.button if button.label.startswith("Swap")]
    assert "Perturb D and B." in design.click("Bar A").text


def test_n_says_when_it_has_no_effect_and_offers_to_sample(design):
    assert "N has no effect here" in design.within("menu-Method", "Samples", 200).text
    design.within("menu-Method", "Sample anyway", True)
    assert "from 200 fresh samples" in design.text
    assert "N has no effect" not in design.tab("menu-Method", True).text


def test_a_round_that_has_started_keeps_its_plan(design):
    before = design.table("What each target adds")
    using(design, design.work.project.with_entries([Entry("D", "C", "responded")]))
    assert "finish this one on the Results page" in design.text
    assert design.table("What each target adds") == before
    assert not design.app.number_input
    assert "Next best: F (just as good)" in design.set("Why this gene?", "B").text
    assert "the round after it" in design.go("what_if").text


def test_a_new_graph_leaves_no_stale_plan_or_constraint(design):
    design.set("Cannot be perturbed", ["B"]).go("graph").paste("A -- B -- C")
    assert "Perturb B. On average this settles 2.00 of the 2" in design.go("design").text


def test_a_plan_that_settles_everything_gives_way_to_a_smaller_one(app):
    app.paste("A -- B -- C -- D -- E").go("design")
    assert "Perturb C, A and D. On average this settles 4.00 of the 4" in app.text
    assert "You can learn as much with only 2 experiments: B and D." in app.text
    assert app.go("what_if").table("Budgets needed")[-1] == ["95%", "2 experiments"]
    app.go("design").click("Use that plan")
    assert "Perturb B and D. On average this settles 4.00 of the 4" in app.text
    assert "as much with only" not in app.text
