from itertools import combinations

import pytest

from ragrid_core import caches
from ragrid_core.errors import RagridError
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.comparing.alternatives import alternatives
from ragrid_core.planning.comparing.budgets import budget_curve
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.question import Constraints, Estimation, Question
from ragrid_core.planning.search.full_cover import full_cover
from ragrid_core.planning.search.optimal import search
from ragrid_core.progress import listening
from tests import brute_force
from tests.planning.questions import brute_outcomes, constrained
from tests.support import brute_members, graph

PATH = graph("ab bc cd de ef fg")


def brute_gains(question, budget):
    return {
        plan: sum(map(len, settled)) / len(settled)
        for plan, settled in brute_outcomes(question).items()
        if question.cost_of(*plan) <= budget
    }


@pytest.mark.parametrize("seed", range(60))
def test_greedy_keeps_the_constraints_its_guarantee_and_its_bound(seed):
    question, budget = constrained(seed)
    gains = brute_gains(question, budget)
    plan, general = design(question, budget), design(question, budget, "greedy")
    assert plan.targets == general.targets
    assert plan.evaluations <= general.evaluations
    assert plan.gain == pytest.approx(gains[frozenset(plan.targets)])
    best = max(gains.values())
    assert (0.5 if question.priced else 0.632) * best <= plan.gain
    assert best <= plan.gain + plan.gap + 1e-9


@pytest.mark.parametrize("branching", [False, True], ids=["integer program", "branch and bound"])
@pytest.mark.parametrize("seed", range(60))
def test_the_search_finds_the_best_plan_under_the_constraints(seed, branching):
    question, budget = constrained(seed)
    gains = brute_gains(question, budget)
    plan = design(question, budget, "optimal")
    assert plan.proven_best
    assert gains[frozenset(plan.targets)] == pytest.approx(max(gains.values()))
    required = question.constraints.require
    targets, ceiling = search(Coverage(question), budget, required, 600, branching=branching)
    assert (gains[frozenset(targets)], ceiling) == pytest.approx((plan.gain, plan.gain), abs=1e-6)


@pytest.mark.parametrize("seed", range(60))
def test_the_cheapest_plan_that_settles_all_that_can_be_settled_for_certain(seed):
    question, _ = constrained(seed)
    certain = {plan: set.intersection(*each) for plan, each in brute_outcomes(question).items()}
    reachable = max(certain.values(), key=len)
    cover = full_cover(question)
    assert cover.proven
    assert certain[frozenset(cover.targets)] == reachable
    assert set(cover.blocked) == set(question.counted) - reachable
    assert cover.cost == min(question.cost_of(*p) for p in certain if certain[p] == reachable)


def test_edges_of_interest_that_form_a_ring_are_covered_by_the_solver():
    wheel = graph("ab bc cd de ea ac ad")
    ring = Constraints(focus_edges=tuple(edge(*pair) for pair in ("ab", "bc", "cd", "de", "ea")))
    cover = full_cover(Question(wheel, ring))
    assert (len(cover.targets), cover.proven) == (3, True)


@pytest.mark.parametrize("seed", range(6))
def test_lazy_greedy_picks_the_same_targets_with_fewer_evaluations(seed):
    question = Question(
        generate("chordal", 40, seed=seed).skeleton(), estimation=Estimation("uniform")
    )
    lazy, general = design(question, 6), design(question, 6, "greedy")
    assert lazy.targets == general.targets
    assert lazy.evaluations < general.evaluations == sum(range(35, 41))


@pytest.mark.parametrize("seed", range(3))
def test_the_search_on_samples_equals_trying_every_set(seed):
    essential = generate("chordal", 14, density=2, seed=seed).skeleton()
    question = Question(essential, estimation=Estimation("uniform", 300, seed))
    coverage = Coverage(question)
    best = max(map(coverage.gain, combinations(essential.vertices, 3)))
    assert coverage.gain(design(question, 3, "optimal").targets) == pytest.approx(best)


def test_fifty_vertices_at_budget_five_are_proven():
    assert design(Question(generate("chordal", 50).skeleton()), 5, "optimal", 600).proven_best


def test_a_search_that_runs_out_of_time_says_so_and_its_gap_is_true():
    question = Question(generate("chordal", 50, seed=1).skeleton())
    hurried, best = design(question, 5, "optimal", 1e-9), design(question, 5, "optimal", 600)
    coverage = Coverage(question)
    assert not hurried.proven_best
    assert coverage.gain(best.targets) <= coverage.gain(hurried.targets) + hurried.gap


def test_a_graph_too_large_to_search_keeps_the_greedy_plan_and_its_bound():
    question = Question(generate("complete", 230).skeleton())
    assert design(question, 2, "optimal") == design(question, 2)
    assert not design(question, 2).proven_best


def test_the_bound_alone_proves_a_plan_spread_over_small_components():
    plan = design(Question(graph("ab bc ac de ef gh")), 3)
    assert (plan.gain, plan.proven_best) == (pytest.approx(7 / 3 + 2 + 1), True)


def test_gain_per_cost_alone_would_be_fooled_by_a_cheap_target():
    essential = graph("ha hb hc hd he hf hg xy")
    costs = (*((name, 100.0) for name in "abcdefgy"), ("h", 10.0), ("x", 0.5))
    assert design(Question(essential, Constraints(costs=costs)), 10).targets == ("h",)


def test_decimal_costs_add_up_to_a_decimal_budget():
    rules = Constraints(costs=(("a", 0.1), ("x", 0.2)))
    assert design(Question(graph("ab xy"), rules), 0.3).targets == ("a", "x")


def test_ties_break_by_name_and_greedy_stops_when_nothing_is_left():
    plan = design(Question(graph("yz ba")), 5)
    assert (plan.targets, plan.exhausted, plan.ratio) == (("a", "y"), True, 1)
    assert not design(Question(graph("yz ba")), 2).exhausted


def test_nothing_undirected_is_not_an_error():
    plan = design(Question(graph("a>c b>c")), 3, "optimal")
    assert (plan.targets, plan.gain, plan.ratio, plan.exact) == ((), 0, 0, True)


@pytest.mark.parametrize(
    ("rules", "budget", "message"),
    [
        (Constraints(exclude=("A",)), 1, "Did you mean a"),
        (Constraints(exclude=("a",), require=("a",)), 1, "both barred and required"),
        (Constraints(require=("a", "b")), 1, "need a budget of 2"),
        (Constraints(costs=(("a", -1),)), 1, "cost of a"),
        (Constraints(focus_edges=(("a", "c"),)), 1, "no edge a — c"),
        (Constraints(), float("nan"), "budget is nan"),
    ],
)
def test_impossible_constraints_are_explained(rules, budget, message):
    with pytest.raises(RagridError, match=message):
        design(Question(PATH, rules), budget)


def test_alternatives_give_the_change_in_gain_of_each_swap():
    dags = brute_members(PATH)
    swaps = alternatives(Question(PATH, Constraints(exclude=("g",))), 2, ("d", "b"))
    assert (swaps["b"][0].name, swaps["b"][0].change) == ("f", 0)
    for target, other in (("d", "b"), ("b", "d")):
        for swap in swaps[target]:
            swapped = brute_force.expected_gain(dags, [other, swap.name])
            assert swap.name != "g"
            assert swap.change == pytest.approx(swapped - brute_force.expected_gain(dags, "db"))


def test_the_budget_curve_is_greedy_at_every_budget_and_answers_the_reverse_question():
    curve = budget_curve(Question(PATH))
    assert curve.plan.curve == tuple(design(Question(PATH), k).gain for k in (1, 2, 3))
    assert [curve.reaching(share) for share in (0.7, 0.8, 0.9, 1)] == [1, 2, 3, 3]
    assert (
        budget_curve(Question(graph("ab xy"), Constraints(exclude=("a", "b")))).reaching(0.8)
        is None
    )


def test_a_new_budget_or_constraint_draws_no_new_samples():
    essential, how = generate("chordal", 33).skeleton(), Estimation("uniform", 123)
    rules = Constraints(exclude=essential.vertices[:9], focus_genes=essential.vertices[:20])
    first, later = set(), set()
    caches.clear()
    with listening(lambda task, _: first.add(task)):
        design(Question(essential, estimation=how), 2)
    with listening(lambda task, _: later.add(task)):
        assert len(design(Question(essential, rules, how), 5).targets) == 5
        assert budget_curve(Question(essential, estimation=how)).complete
    assert "Drawing possible DAGs" in first - later


def test_work_stopped_at_any_report_leaves_the_caches_sound():
    class Stop(BaseException):
        pass

    def stop_after(reports):
        def listener(task, share):
            if next(reports, None) is None:
                raise Stop

        return listener

    question = Question(generate("chordal", 21).skeleton(), estimation=Estimation("uniform", 50))
    expected = design(question, 3)
    for reports in range(12):
        caches.clear()
        with pytest.raises(Stop), listening(stop_after(iter(range(reports)))):
            design(question, 3)
        assert design(question, 3) == expected
