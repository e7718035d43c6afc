import random

import networkx as nx
import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.overruling import knowledge_of
from ragrid_core.graphs.essential import essential_graph
from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from tests import brute_force
from tests.support import graph


def learned(essential):
    links = tuple(map(Link, essential.skeleton().undirected))
    return Network(essential, arrows_known=True, learned=Learned(links))


def test_an_experiment_outranks_a_learned_arrow_and_all_that_followed_from_it():
    network, entry = learned(graph("a>c b>c c>d d>e")), Entry("a", "c", "did not respond")
    assert knowledge_of(network, [entry]).essential == graph("c>a bc cd de")


def test_an_experiment_that_agrees_leaves_the_rest_standing():
    network = learned(graph("a>c b>c c>d"))
    assert knowledge_of(network, [Entry("a", "c", "responded")]).essential == network.essential


def test_a_given_arrow_is_not_overruled():
    network, entry = Network(graph("a>c b>c"), True), Entry("c", "a", "responded")
    knowledge = knowledge_of(network, [entry])
    assert (knowledge.essential, knowledge.conflicts) == (network.essential, ((entry,),))


def test_experiments_that_make_a_loop_are_set_aside_together():
    loop = [Entry(*pair, "responded") for pair in ("ab", "bc", "ca")]
    other = Entry("c", "d", "responded")
    knowledge = knowledge_of(learned(graph("ab bc ac cd")), [*loop, other])
    assert ([set(group) for group in knowledge.conflicts], knowledge.observed) == (
        [set(loop)],
        (("c", "d"),),
    )


@pytest.mark.parametrize("seed", range(60))
def test_however_wrong_the_learned_arrows_true_results_are_kept_and_some_dag_fits(seed):
    rng = random.Random(seed)
    pairs = [("abcdef"[a], "abcdef"[b]) for a, b in nx.gnm_random_graph(6, 8, seed).edges]

    def some_dag():
        order = rng.sample("abcdef", 6)
        return MixedGraph.of(directed=[tuple(sorted(pair, key=order.index)) for pair in pairs])

    network, truth = learned(essential_graph(some_dag())), set(some_dag().directed)
    entries = [
        Entry(target, other, "responded" if (target, other) in truth else "did not respond")
        for target in rng.sample(network.graph.vertices, 2)
        for other in network.graph.skeleton().neighbours[target]
    ]
    knowledge = knowledge_of(network, entries)
    after = knowledge.essential
    assert (knowledge.conflicts, after.skeleton()) == ((), network.graph.skeleton())
    assert {entry.arc for entry in entries} <= set(after.directed)
    members = set(brute_force.members(after.undirected, after.directed))
    assert {frozenset(dag.directed) for dag in class_of(after).dags(1000)} == members != set()
