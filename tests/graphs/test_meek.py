import random
from itertools import combinations

import pytest

from ragrid_core.errors import InvalidGraphError
from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.chordal import is_chordal_chain
from ragrid_core.graphs.essential import essential_graph
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.meek import close, propagate
from ragrid_core.graphs.mixed import MixedGraph
from tests import brute_force
from tests.support import brute_members, four_vertex_graphs, graph


@pytest.mark.parametrize(
    ("text", "rule", "arc", "forced_by"),
    [
        ("a>b bc", 1, ("b", "c"), {("a", "b")}),
        ("a>b b>c ac", 2, ("a", "c"), {("a", "b"), ("b", "c")}),
        ("ab ac ad b>d c>d", 3, ("a", "d"), {("b", "d"), ("c", "d")}),
        ("ab ac ad b>c c>d", 4, ("a", "d"), {("b", "c"), ("c", "d")}),
    ],
)
def test_each_rule_is_recorded_with_the_arrows_that_force_it(text, rule, arc, forced_by):
    [step] = close(graph(text))[1]
    assert (step.rule, step.arc, set(step.forced_by)) == (rule, arc, forced_by)
    assert step.reason.endswith(f"So it is {arc[0]} → {arc[1]}.")


def test_rule_3_needs_its_two_causes_to_be_unlinked():
    assert close(graph("ab ac ad bc b>d c>d"))[1] == []


def test_closure_is_what_all_fitting_dags_agree_on_for_every_four_vertex_graph():
    for mixed in four_vertex_graphs():
        if dags := brute_members(mixed):
            closed, steps = close(mixed)
            assert set(closed.directed) == frozenset.intersection(*dags), mixed
            known = set(mixed.directed)
            for step in steps:
                assert known.issuperset(step.forced_by)
                known.add(step.arc)


@pytest.mark.parametrize("seed", range(40))
def test_essential_graph_keeps_the_arrows_common_to_all_equivalent_dags(seed):
    rng = random.Random(seed)
    order = rng.sample("abcdef", 6)
    dag = MixedGraph.of(directed=rng.sample(list(combinations(order, 2)), rng.randint(4, 10)))
    skeleton = {frozenset(arc) for arc in dag.directed}
    colliders = brute_force.colliders(dag.directed, skeleton)
    colliding = {(tail, head) for a, head, b in colliders for tail in (a, b)}
    equivalent = brute_force.members(set(dag.directed) - colliding, colliding)
    essential = essential_graph(dag)
    assert set(essential.directed) == frozenset.intersection(*equivalent)
    assert essential.skeleton() == dag.skeleton()


@pytest.mark.parametrize("seed", range(30))
def test_the_essential_graph_of_a_larger_dag_is_its_v_structures_closed_under_the_rules(seed):
    rng = random.Random(seed)
    arcs = generate("chordal", 40, density=0.3 * (seed % 5), seed=seed).directed
    dag = MixedGraph.of(directed=rng.sample(arcs, len(arcs) - seed % 7))
    colliders = brute_force.colliders(dag.directed, {frozenset(arc) for arc in dag.directed})
    pattern = dag.skeleton().with_arrows((t, head) for a, head, b in colliders for t in (a, b))
    found = propagate(Adjacency(pattern), pattern.directed)
    assert essential_graph(dag) == pattern.with_arrows(step.arc for step in found)
    assert is_chordal_chain(essential_graph(dag))


def test_a_cycle_has_no_essential_graph():
    with pytest.raises(InvalidGraphError, match="cycle"):
        essential_graph(graph("a>b b>c c>a"))
