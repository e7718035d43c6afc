import random
from dataclasses import replace
from functools import cache
from itertools import combinations
from statistics import fmean

import pytest

from ragrid_core.errors import RagridError
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.planning.comparing.alternatives import alternatives, what_each_adds, worth_of_each
from ragrid_core.planning.comparing.baselines import (
    baseline_checks,
    baseline_curves,
    highest_degree,
)
from ragrid_core.planning.comparing.budgets import budget_curve
from ragrid_core.planning.comparing.reasons import reasons_for
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.chances import spread
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.plan import evaluate, steps_of
from ragrid_core.planning.question import Constraints, Doubt, Estimation, Question
from ragrid_core.planning.search.full_cover import full_cover
from ragrid_core.planning.search.optimal import search
from tests.planning.questions import (
    brute_doubts,
    brute_outcomes,
    brute_settled,
    brute_worth,
    doubted,
)
from tests.support import graph

SEEDS = range(30)


@cache
def brute_values(seed):
    question, budget = doubted(seed)
    plans = (plan for plan in brute_outcomes(question) if question.cost_of(*plan) <= budget)
    return {plan: brute_worth(question, plan)[0] for plan in plans}


def shaky(*weighted):
    return tuple(Doubt(edge(*ends), weight, True) for ends, weight in weighted)


@pytest.mark.parametrize("seed", SEEDS)
def test_greedy_keeps_the_constraints_its_guarantee_and_its_bound(seed):
    question, budget = doubted(seed)
    values = brute_values(seed)
    plan = design(question, budget)
    assert plan.targets == design(question, budget, "greedy").targets
    assert plan.value == pytest.approx(values[frozenset(plan.targets)])
    best = max(values.values())
    assert (0.5 if question.priced else 0.632) * best <= plan.value
    assert best <= plan.value + plan.gap + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_each_step_says_what_it_settles_and_what_it_checks(seed):
    question, budget = doubted(seed)
    plan = design(question, budget)
    before = (0, 0, 0)
    for row, step in enumerate(steps_of(plan)):
        after = brute_worth(question, plan.targets[: row + 1])
        assert (plan.value_curve[row], step.total, step.checked) == pytest.approx(after)
        added = [new - old for new, old in zip(after, before, strict=True)]
        assert [step.adds_value, step.adds, step.checks] == pytest.approx(added)
        before = after
    assert (plan.value, plan.gain, plan.checked) == pytest.approx(before)
    weights = [doubt.weight for doubt in brute_doubts(question, plan.targets)]
    assert plan.doubt_gain == pytest.approx(sum(weights))
    assert (plan.counted, plan.doubtful) == brute_worth(question, question.essential.vertices)[1:]
    assert spread(question, plan.targets).worst == min(
        map(len, brute_settled(question, plan.targets))
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_both_searches_find_the_best_plan(seed):
    question, budget = doubted(seed)
    values, plan = brute_values(seed), design(question, budget, "optimal")
    assert (plan.value, plan.proven_best) == (pytest.approx(max(values.values())), True)
    required = question.constraints.require
    for branching in (False, True):
        targets, ceiling = search(Coverage(question), budget, required, 600, branching=branching)
        assert [values[frozenset(targets)], ceiling] == pytest.approx([plan.value] * 2, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cheapest_plan_that_settles_and_checks_all_it_can(seed):
    question, _ = doubted(seed)
    certain = {
        plan: set.intersection(*each) | {d.ends for d in brute_doubts(question, plan) if d.shaky}
        for plan, each in brute_outcomes(question).items()
    }
    reachable = max(certain.values(), key=len)
    cover = full_cover(question)
    assert cover.proven
    assert certain[frozenset(cover.targets)] == reachable
    assert set(cover.blocked) == set(question.counted) - reachable
    assert set(cover.unchecked) == set(question.doubtful) - reachable
    assert cover.cost == min(question.cost_of(*p) for p in certain if certain[p] == reachable)


def test_a_cover_of_very_many_doubts_has_no_target_to_spare_and_claims_no_proof():
    pairs = random.Random(0).sample(list(combinations([f"g{i:03}" for i in range(200)], 2)), 500)
    doubts = shaky(*((pair, 0.5) for pair in pairs))
    cover = full_cover(Question(MixedGraph.of(directed=pairs), doubts=doubts))
    ends_taken = [set(cover.targets).intersection(pair) for pair in pairs]
    assert all(ends_taken)
    assert all({target} in ends_taken for target in cover.targets)
    assert not cover.proven


@pytest.mark.parametrize("seed", SEEDS)
def test_what_each_adds_and_why_each_target_is_there(seed):
    question, budget = doubted(seed)
    targets = design(question, budget).targets
    whole = brute_worth(question, targets)

    def change(plan):
        return [new - old for new, old in zip(brute_worth(question, plan), whole, strict=True)]

    for name, worth in worth_of_each(question, targets).items():
        expected = pytest.approx(change([*targets, name]), abs=1e-8)
        assert [worth.value, worth.edges, worth.checks] == expected
        assert what_each_adds(question, targets)[name] == worth.value
    for row, target in enumerate(targets):
        why = reasons_for(question, budget, targets, target)
        before, after = (brute_settled(question, targets[:n]) for n in (row, row + 1))
        added = [new - old for new, old in zip(after, before, strict=True)]
        chances = {pair: fmean(pair in each for each in added) for pair in set().union(*added)}
        assert dict(why.direct) == pytest.approx({p: c for p, c in chances.items() if target in p})
        assert dict(why.direct + why.propagated) == pytest.approx(chances)
        assert (why.worst, why.best) == (min(map(len, added)), max(map(len, added)))
        assert (why.adds, why.exact) == (pytest.approx(fmean(map(len, added))), True)
        before, after = (set(brute_doubts(question, targets[:n])) for n in (row, row + 1))
        assert set(why.doubts) == {doubt for doubt in after - before if doubt.weight}

        others = frozenset(targets) - {target}
        free = set(question.essential.vertices) - {*targets, *question.constraints.exclude}
        changes = {v: change(others | {v}) for v in free if question.cost_of(*others, v) <= budget}
        useful = [value for value, _, _ in changes.values() if value > change(others)[0] + 1e-9]
        best = sorted(useful, reverse=True)[:5]
        assert [swap.change for swap in why.substitutes] == pytest.approx(best, abs=1e-8)
        for swap in why.substitutes:
            expected = pytest.approx(changes[swap.name], abs=1e-8)
            assert [swap.change, swap.edges, swap.checks] == expected
        near = alternatives(question, budget, targets).get(target, [])
        assert tuple(near) == why.substitutes[: len(near)]


def test_reasons_from_samples_say_so_and_add_up_to_the_row_of_the_plan():
    question = Question(generate("chordal", 60).skeleton())
    plan = design(question, 3)
    for step in steps_of(plan):
        why = reasons_for(question, 3, plan.targets, step.target)
        assert (why.adds, why.exact, len(why.substitutes)) == (pytest.approx(step.adds), False, 5)
        assert why.worst < why.adds < why.best
    with pytest.raises(RagridError, match="X99 is not in the plan"):
        reasons_for(question, 3, plan.targets, "X99")


@pytest.mark.parametrize("seed", [0, 1, 5, 7, 10, 14])
def test_the_random_baseline_is_the_mean_over_every_choice(seed):
    question, _ = doubted(seed)
    rules = question.constraints
    doubts = [d for d in brute_doubts(question, question.essential.vertices) if d.weight]
    pairs = (*question.essential.undirected, *(doubt.ends for doubt in doubts))
    pool = {end for pair in pairs for end in pair} - {*rules.exclude, *rules.require}
    for count in (1, 2, 3):
        choices = combinations(sorted(pool), count - len(rules.require))
        _, edges, checks = zip(
            *(brute_worth(question, rules.require + c) for c in choices), strict=True
        )
        assert baseline_curves(question, count)["Random choice"][-1] == pytest.approx(fmean(edges))
        assert baseline_checks(question, count)["Random choice"][-1] == pytest.approx(fmean(checks))


def test_with_no_undirected_edge_there_is_still_a_plan():
    doubts = shaky(("ac", 0.5), ("bc", 0.25), ("cd", 0.25), ("de", 0.5), ("fe", 0.125))
    question = Question(graph("a>c b>c c>d d>e f>e"), doubts=doubts)
    plan = design(question, 3)
    assert (plan.targets, plan.gain, plan.ratio, plan.exhausted) == (("c", "e"), 0, 0, True)
    assert (plan.checked_curve, plan.doubtful, plan.value_curve) == ((3, 5), 5, (1, 1.625))
    assert highest_degree(question, 2) == ("c", "d")
    assert baseline_checks(question, 2)["Most connected first"] == (3, 4)
    curve = budget_curve(question)
    assert (curve.plan.targets, curve.checking(0.6), curve.checking(1)) == (("c", "e"), 1, 2)
    assert design(question.edges_only(), 3).targets == ()


def test_faint_edges_count_in_full_but_do_not_soak_up_the_plan():
    essential = graph("ha hb hc hd xy")
    question = Question(essential, faint=frozenset(essential.undirected[:4]))
    plan = design(question, 2)
    assert (plan.targets, plan.curve, plan.ratio) == (("x", "h"), (1, 5), 1)
    assert plan.value_curve == pytest.approx((1, 1.4))


def test_sums_that_are_equal_on_paper_tie_and_the_first_name_wins():
    assert 0.1 + 0.2 > 0.3
    doubts = shaky(("ab", 0.3), ("xz", 0.1), ("yz", 0.2))
    for order in (doubts, doubts[::-1]):
        for algorithm in ("lazy", "greedy", "optimal"):
            question = Question(graph("a>b x>z y>z"), doubts=order)
            assert design(question, 1, algorithm).targets == ("a",)


def test_faint_edges_in_a_large_sampled_component_weigh_a_tenth():
    essential = generate("chordal", 80, seed=3).skeleton()
    whole = Question(essential, estimation=Estimation("uniform", 300))
    for faint in (essential.undirected[::5], essential.undirected[20:]):
        plan = design(replace(whole, faint=frozenset(faint)), 12)
        of_faint = evaluate(
            replace(whole, constraints=Constraints(focus_edges=faint)), plan.targets
        )
        assert plan.curve == evaluate(whole, plan.targets).curve
        expected = [a - 0.9 * b for a, b in zip(plan.curve, of_faint.curve, strict=True)]
        assert plan.value_curve == pytest.approx(expected)
