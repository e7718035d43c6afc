from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.network import Network
from ragrid_core.planning.comparing.budgets import budget_curve
from ragrid_core.planning.gains.chances import spread
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.planning.search.full_cover import full_cover
from ragrid_core.projects import comparisons, summary
from ragrid_core.projects.project import Project
from tests.support import graph

PATH = Project("path", Network(graph("ab bc cd de ef fg")), budget=2)


def small_print(project):
    return " ".join(summary.small_print(project))


def test_a_searched_plan_lasts_until_something_that_it_depends_on_changes():
    best = PATH.with_best_plan(10)
    assert best.changed(own_targets=("a",)).plan == best.plan != PATH.plan
    assert best.changed(budget=3).changed(budget=2).plan == PATH.plan


def test_an_edit_drops_only_what_named_the_missing_edge():
    rules = Constraints(exclude=("a",), focus_edges=(("a", "b"), ("c", "d")))
    entries = (Entry("b", "a", "responded"), Entry("b", "c", "unclear"))
    project = PATH.changed(constraints=rules).with_entries(entries)
    edited = project.with_network(project.network.edited("remove", "a", "b"))
    assert edited.constraints == Constraints(exclude=("a",), focus_edges=(("c", "d"),))
    assert edited.results == entries[1:]


def test_a_required_target_is_not_required_again_in_the_next_round():
    project = PATH.changed(constraints=Constraints(require=("g",)))
    assert "g" in project.plan.targets
    assert (
        "g" in (running := project.with_entries([Entry("g", "f", "did not respond")])).plan.targets
    )
    assert "g" not in running.with_round_finished().plan.targets


def test_the_basis_of_each_figure_is_stated():
    assert small_print(PATH).startswith("Exact")
    assert "Proven best:" in small_print(PATH.with_best_plan(10))
    sampled = PATH.changed(estimation=Estimation("uniform"))
    assert "about" in summary.headline(sampled)
    assert "Estimated: 95% interval" in small_print(sampled)
    assert "Proven best for these samples" in small_print(sampled.with_best_plan(10))
    assert "biased" in small_print(PATH.changed(estimation=Estimation("fast")))
    assert "repaired" in small_print(Project("", Network(graph("ab bc cd ad")).repaired()))
    assert "nothing is left to gain" in small_print(PATH.changed(budget=6))


def test_only_an_exact_worst_case_is_called_a_guarantee():
    for sampler, lead in (("auto", "Guaranteed: at least 4 of the 6"), ("uniform", "Estimated")):
        question = PATH.changed(estimation=Estimation(sampler)).question
        assert summary.spread_sentence(spread(question, "db"), 6).startswith(lead)


def test_barred_targets_that_put_a_goal_out_of_reach_are_blamed():
    rules = Constraints(exclude=("c", "d"))
    project = Project("", Network(graph("ab cd")), constraints=rules)
    question = project.question
    assert comparisons.budgets_table(question, budget_curve(question), [50, 80])[1:] == [
        ["50%", "1 experiment"],
        ["80%", "Out of reach: barred targets cap it at 50.0%"],
    ]
    sentence = comparisons.full_cover_sentence(project, full_cover(question))
    assert "is out of reach: barred targets can leave c — d open" in sentence
