import random
from fractions import Fraction
from itertools import combinations
from math import comb
from statistics import mean

import networkx as nx
import numpy as np
import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.comparing.baselines import highest_degree, random_curve
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.chances import edge_chances, spread
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.outcome import play, tally
from ragrid_core.planning.plan import evaluate, steps_of
from ragrid_core.planning.question import Constraints, Estimation, Question
from tests import brute_force
from tests.support import (
    EXPECTED,
    arcs_in,
    atlas,
    brute_members,
    chordal_benchmark,
    four_vertex_classes,
    graph,
    needs_data,
    with_knowledge,
)


@pytest.mark.parametrize(
    ("text", "size", "best_one", "greedy_two", "best_two"),
    [
        ("ab bc", 3, "2", "2", "2"),
        ("ab bc ac", 6, "7/3", "3", "3"),
        ("ab bc cd de ef fg", 7, "30/7", "36/7", "38/7"),
        ("ab bc cd ea eb ec ed", 14, "40/7", "47/7", "47/7"),
        ("ab ac ad bc bd cd", 24, "4", "11/2", "11/2"),
        ("ac ad bc bd cd a>b", 12, "11/3", None, "5"),
        ("ab ac bc bd be bf cd ce cf de ef", 54, "215/27", "275/27", "275/27"),
    ],
)
def test_the_table_of_right_answers(text, size, best_one, greedy_two, best_two):
    question = Question(graph(text))
    assert class_of(question.essential).size == size
    assert design(question, 1).gain == pytest.approx(Fraction(best_one))
    assert design(question, 2, "optimal").gain == pytest.approx(Fraction(best_two))
    if greedy_two:
        assert design(question, 2).gain == pytest.approx(Fraction(greedy_two))


@pytest.mark.parametrize(("n", "k"), [(5, 1), (7, 3), (8, 2), (40, 4), (200, 10)])
def test_the_closed_form_for_complete_graphs(n, k):
    essential = generate("complete", n).skeleton()
    plan = evaluate(Question(essential), essential.vertices[:k])
    truth = comb(n, 2) - comb(n - k, 2) * 2 / (k + 2)
    assert plan.gain == pytest.approx(truth, abs=1e-9 + 4 * plan.standard_error)
    assert plan.exact == (n <= 8)


@pytest.mark.parametrize("seed", range(8))
def test_the_closed_form_for_trees(seed):
    essential = generate("tree", n := 20 + 40 * seed, seed=seed).skeleton()
    targets = random.Random(seed).sample(essential.vertices, 4)
    rest = nx.Graph(essential.undirected)
    rest.remove_nodes_from(targets)
    left_open = sum(len(c) * (len(c) - 1) / n for c in nx.connected_components(rest))
    assert evaluate(Question(essential), targets).gain == pytest.approx(n - 1 - left_open)


def assert_marginals_match_brute_force(essential, dags, taken):
    coverage = Coverage(Question(essential))
    expected = [brute_force.expected_gain(dags, [*taken, name]) for name in coverage.names]
    ours = coverage.gain(taken) + coverage.marginals(taken)
    np.testing.assert_allclose(ours, np.array(expected, float), atol=1e-12, err_msg=str(essential))


def test_gains_on_every_chordal_graph_of_up_to_six_vertices():
    for essential in atlas(6):
        for taken in ("", "a", "bd"):
            assert_marginals_match_brute_force(essential, brute_members(essential), taken)


def test_gains_and_best_plans_on_every_four_vertex_mixed_graph():
    for essential, dags in four_vertex_classes().items():
        if len(dags) > 1:
            assert_marginals_match_brute_force(essential, dags, "")
            assert_marginals_match_brute_force(essential, dags, "a")
            best = design(Question(essential), 2, "optimal")
            assert best.gain == pytest.approx(brute_force.best_gain(dags, 2))


@pytest.mark.parametrize("seed", range(25))
def test_tree_paths_orient_what_meeks_rules_do_in_each_sampled_dag(seed):
    essential = with_knowledge(25, seed, arrows=seed % 3)
    rng = random.Random(seed)
    coverage = Coverage(Question(essential, estimation=Estimation("uniform", 15, seed)))
    for part, own in zip(coverage.ensemble.parts, coverage.parts, strict=True):
        names = part.component.names
        [dags] = part.choosing
        numbers = rng.sample(range(len(names)), 2)
        for taken in (numbers[:1], numbers):
            targets = [names[number] for number in taken]
            by_rules = [
                sum(r.direct + r.propagated for r in tally(essential, play(essential, t, targets)))
                for t in map(essential.with_arrows, arcs_in(part.component, dags))
            ]
            assert own.settled(frozenset(taken)).tolist() == by_rules


@pytest.mark.parametrize("seed", range(15))
def test_gain_is_monotone_and_submodular(seed):
    essential = generate("chordal", 30, seed=seed).skeleton()
    coverage = Coverage(Question(essential, estimation=Estimation("uniform", 100, seed)))
    targets = random.Random(seed).sample(essential.vertices, 6)
    gains = [coverage.gain(targets[:count]) for count in range(7)]
    marginals = np.array([coverage.marginals(targets[:count]) for count in range(7)])
    assert gains == sorted(gains)
    assert (np.diff(marginals, axis=0) <= 0).all()
    added = [marginals[i, coverage.index[name]] for i, name in enumerate(targets)]
    np.testing.assert_allclose(np.diff(gains), added, atol=1e-9)


@pytest.mark.parametrize("seed", range(24))
def test_edges_of_interest_chances_and_spread_against_brute_force(seed):
    essential = with_knowledge(7, seed, arrows=seed % 2, density=1)
    if not essential.undirected:
        essential = essential.skeleton()
    rng = random.Random(seed)
    focus = rng.sample(essential.undirected, rng.randint(1, len(essential.undirected)))
    question = Question(essential, Constraints(focus_edges=tuple(focus)))
    targets = rng.sample(essential.vertices, 2)

    def outcomes(chosen):
        learned = brute_force.learned(brute_members(essential), chosen).values()
        return [{edge(*arc) for arc in arcs} for arcs in learned]

    counts = [len(settled.intersection(focus)) for settled in outcomes(targets)]
    assert evaluate(question, targets).gain == pytest.approx(mean(counts))
    assert edge_chances(question, targets) == pytest.approx(
        {
            pair: mean(pair in settled for settled in outcomes(targets))
            for pair in essential.undirected
        }
    )
    ours = spread(question, targets)
    assert (ours.worst, ours.exact) == (min(counts), True)
    np.testing.assert_allclose(ours.chances, np.bincount(counts)[min(counts) :] / len(counts))
    assert ours.everything == pytest.approx(counts.count(len(focus)) / len(counts))
    coverage = Coverage(question)
    for name, gain in zip(coverage.names, coverage.marginals(targets), strict=True):
        more = mean(len(settled.intersection(focus)) for settled in outcomes([*targets, name]))
        assert gain == pytest.approx(more - mean(counts), abs=1e-12)


def test_a_sampled_worst_case_is_no_guarantee():
    question = Question(graph("ab bc cd"), estimation=Estimation("uniform"))
    assert not spread(question, ["b"]).exact


def test_an_edge_added_by_repair_counts_for_nothing():
    question = Question(graph("ab bc cd da ac"), added=frozenset({("a", "c")}))
    plan = evaluate(question, "abcd")
    assert (plan.gain, plan.counted, plan.ratio) == (4, 4, 1)


def test_the_95_percent_interval_covers_the_exact_gain_about_that_often():
    essential = graph("ab ac bc bd be bf cd ce cf de ef xy yz zw")
    covered = []
    for seed in range(400):
        plan = design(Question(essential, estimation=Estimation("uniform", 60, seed)), 2)
        low, high = plan.interval
        covered.append(low <= evaluate(Question(essential), plan.targets).gain <= high)
    assert 0.92 <= mean(covered) <= 0.98


def test_the_gain_reported_is_not_the_optimistic_one_of_the_choosing_samples():
    # By symmetry every target gains the same, so whatever greedy sees beyond that is luck.
    essential = generate("complete", 12).skeleton()
    questions = [Question(essential, estimation=Estimation("uniform", 5, s)) for s in range(150)]
    plans = [design(question, 1) for question in questions]
    in_sample = [Coverage(q).gain(plan.targets) for q, plan in zip(questions, plans, strict=True)]
    truth = comb(12, 2) - comb(11, 2) * 2 / 3
    assert mean(plan.gain for plan in plans) == pytest.approx(truth, abs=1.2)
    assert mean(in_sample) > truth + 3


def test_each_step_has_its_own_margin():
    plan = evaluate(Question(graph("ab bc cd xy"), estimation=Estimation("uniform")), "ax")
    first, second = steps_of(plan)
    assert first.adds_margin == first.total_margin == second.total_margin > 0
    assert (second.adds, second.adds_margin) == (pytest.approx(1), 0)


@needs_data
@pytest.mark.parametrize(
    "name", [n for n in EXPECTED if "chordal/" in n and "sampled" in EXPECTED[n]]
)
def test_sampled_gains_on_the_benchmark_graphs(name):
    expected = EXPECTED[name]["sampled"]
    question = Question(chordal_benchmark(name), estimation=Estimation("uniform", 3000))
    plan = evaluate(question, expected["targets"])
    error = np.hypot(plan.standard_error, expected["standard_error"])
    assert plan.gain == pytest.approx(expected["gain"], abs=4 * error)


@pytest.mark.parametrize("rules", [Constraints(), Constraints(exclude=("b",), require=("e",))])
def test_the_random_baseline_is_the_mean_over_every_choice(rules):
    essential = graph("ab bc ac cd de xy z")
    pool = sorted(set("abcdexy") - {*rules.exclude, *rules.require})
    expected = [
        mean(
            brute_force.expected_gain(brute_members(essential), [*rules.require, *chosen])
            for chosen in combinations(pool, count - len(rules.require))
        )
        for count in range(1, 5)
    ]
    assert random_curve(Question(essential, rules), 4) == pytest.approx(expected)


def test_highest_degree_counts_undirected_edges_and_breaks_ties_by_name():
    essential = graph("ab bc cd ce p>x q>x r>x s>x")
    assert highest_degree(Question(essential), 3) == ("c", "b", "a")
    assert highest_degree(Question(essential, Constraints(exclude=("c",))), 2) == ("b", "a")


def test_an_answer_does_not_depend_on_what_was_asked_before():
    """A tree's gains have a closed form, and this one is large enough for work to be carried on."""
    tree = generate("tree", 300, seed=1).skeleton()
    question, whole = Question(tree), nx.Graph(tree.undirected)
    a, b, c, d = tree.vertices[:4]
    for targets in ([a], [a, b], [a, b, c], [b, c], [b, c, d], [d], [a, d], [a, b, c, d]):
        pieces = nx.connected_components(nx.restricted_view(whole, targets, []))
        still_open = sum(len(piece) * (len(piece) - 1) for piece in pieces) / 300
        assert Coverage(question).gain(targets) == pytest.approx(299 - still_open)


def test_an_edge_at_a_later_target_is_direct_in_the_row_that_settles_it():
    essential, truth = graph("ab bc cd de"), graph("a>b b>c c>d d>e")
    first, second = play(essential, truth, ["a", "e"])
    assert first.direct == (("a", "b"), ("d", "e"))
    assert [step.arc for step in first.propagated] == [("b", "c"), ("c", "d")]
    assert (second.direct, second.propagated) == ((), ())
