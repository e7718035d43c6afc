import random

import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import RESPONSES, Entry, apply_results, entries_from_truth
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.outcome import play, tally
from tests import brute_force
from tests.support import atlas, brute_members, graph

GRAPHS = [*atlas(5), graph("ab bc ac a>d b>d c>d e>d ef"), graph("ac ad bc bd cd a>b")]


def agreeing(essential, entries):
    arcs = {entry.arc for entry in entries} - {None}
    return {dag for dag in brute_members(essential) if arcs <= dag}


@pytest.mark.parametrize("seed", range(12))
def test_the_class_left_is_exactly_the_dags_that_agree_and_conflicts_are_minimal(seed):
    rng = random.Random(seed)
    for essential in GRAPHS:
        entries = [
            Entry(target, neighbour, rng.choice(RESPONSES))
            for target in rng.sample(essential.vertices, 2)
            for neighbour in essential.neighbours[target]
        ]
        knowledge = apply_results(essential, entries)
        assert bool(knowledge.conflicts) != bool(agreeing(essential, entries))
        for conflict in knowledge.conflicts:
            assert not agreeing(essential, conflict)
            assert all(agreeing(essential, set(conflict) - {entry}) for entry in conflict)
        used = set(entries).difference(*knowledge.conflicts)
        left = {frozenset(dag.directed) for dag in class_of(knowledge.essential).dags(1000)}
        assert left == agreeing(essential, used)
        assert set(knowledge.essential.directed) == frozenset.intersection(*left)


def test_a_collision_that_observation_did_not_show_is_a_conflict():
    entries = [Entry("b", "a", "did not respond"), Entry("b", "c", "did not respond")]
    assert apply_results(graph("ab bc"), entries).conflicts == (tuple(entries),)


def test_outcomes_and_filled_in_results_settle_what_brute_force_says():
    for essential in GRAPHS:
        targets = essential.vertices[:2]
        for dag, learned in brute_force.learned(brute_members(essential), targets).items():
            truth = MixedGraph.of(directed=dag)
            experiments = play(essential, truth, targets)
            direct = [arc for experiment in experiments for arc in experiment.direct]
            inferred = [step.arc for experiment in experiments for step in experiment.propagated]
            assert sorted(direct + inferred) == sorted(learned)
            assert set(direct) == {arc for arc in learned if not set(targets).isdisjoint(arc)}
            still_open = len(essential.undirected) - len(learned)
            assert tally(essential, experiments)[-1].still_open == still_open
            entries = [e for name in targets for e in entries_from_truth(essential, truth, name)]
            assert apply_results(essential, entries).essential == essential.with_arrows(learned)
