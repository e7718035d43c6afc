import random
from itertools import combinations, pairwise, permutations
from math import factorial

import cliquepicking
import pytest

from ragrid_core.equivalence.arrangements import Arrangements, KnownArrows
from ragrid_core.equivalence.root_picking import RootPicking
from ragrid_core.equivalence.sampling import class_of
from ragrid_core.errors import LimitError
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.meek import close
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import digits
from tests.support import (
    EXPECTED,
    atlas,
    brute_members,
    chordal_benchmark,
    four_vertex_classes,
    four_vertex_graphs,
    needs_data,
    with_knowledge,
)


def listed(essential):
    return sorted(sorted(dag.directed) for dag in class_of(essential).dags(10**6))


def test_listing_gives_each_dag_of_every_chordal_graph_of_up_to_six_vertices_once():
    for essential in atlas(6):
        assert listed(essential) == sorted(map(sorted, brute_members(essential)))


def test_listing_respects_the_arrows_of_every_four_vertex_graph():
    lists = {essential: listed(essential) for essential in four_vertex_classes()}
    for mixed in four_vertex_graphs():
        if dags := brute_members(mixed):
            assert lists[close(mixed)[0]] == sorted(map(sorted, dags)), mixed


def test_the_353_graphs_of_up_to_seven_vertices_have_29771_dags_by_both_methods():
    counts = [class_of(essential).size for essential in atlas(7)]
    assert (len(counts), sum(counts)) == (353, 29_771)
    assert counts == [RootPicking(class_of(each).components[0].shape).count for each in atlas(7)]


@pytest.mark.parametrize("seed", range(40))
def test_counts_with_known_arrows_equal_those_of_root_picking(seed):
    whole = class_of(with_knowledge(14, seed, arrows=1 + seed % 5))
    counts = [RootPicking(part.shape).count for part in whole.components]
    assert [picking.count for picking in whole.pickings] == counts


@pytest.mark.parametrize("seed", range(30))
def test_counts_equal_the_cliquepicking_packages(seed):
    essential = generate("chordal", 10 + 7 * seed, density=0.5 + seed % 4, seed=seed).skeleton()
    edges = class_of(essential).components[0].shape.edges
    assert class_of(essential).size == cliquepicking.mec_size([*edges, *(e[::-1] for e in edges)])


@needs_data
@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("chordal/")])
def test_counts_of_the_benchmark_graphs(name):
    assert digits(class_of(chordal_benchmark(name)).size) == EXPECTED[name]["class_size"]


def test_shapes_that_break_naive_code():
    names = [f"g{i}" for i in range(5001)]
    assert class_of(MixedGraph.of(undirected=pairwise(names))).size == 5001
    assert class_of(MixedGraph.of(undirected=(("hub", name) for name in names))).size == 5002
    assert class_of(MixedGraph.of(undirected=combinations(names[:200], 2))).size == factorial(200)
    pairs = class_of(MixedGraph.of(undirected=((f"a{i}", f"b{i}") for i in range(15_000)))).size
    assert pairs == 2**15_000
    assert (len(digits(pairs)), digits(pairs)[-6:]) == (4516, f"{pow(2, 15_000, 10**6):06}")


def test_a_large_clique_with_a_known_chain_is_counted_exactly():
    names = [f"g{i:02}" for i in range(30)]
    given = MixedGraph.of(undirected=combinations(names, 2), directed=pairwise(names[:8]))
    assert class_of(close(given)[0]).size == factorial(30) // factorial(8)


@pytest.mark.parametrize("seed", range(25))
def test_orders_of_a_clique_are_those_that_keep_the_arrows_and_avoid_the_prefixes(seed):
    rng = random.Random(seed)
    arrows = rng.sample(list(combinations(rng.sample(range(6), 6), 2)), seed % 5)
    prefixes = [frozenset(range(size)) for size in sorted(rng.sample(range(1, 6), seed % 3))]
    allowed = [
        ranks
        for ranks in permutations(range(6))
        if all(ranks[a] < ranks[b] for a, b in arrows)
        and not any(max(ranks[v] for v in prefix) < len(prefix) for prefix in prefixes)
    ]
    orders = Arrangements(frozenset(range(6)), prefixes, KnownArrows(arrows))
    assert orders.count() == len(allowed)
    assert sorted(map(tuple, orders.every().tolist())) == allowed


def test_arrows_that_cannot_be_counted_are_refused():
    with pytest.raises(LimitError, match="Too many known arrows"):
        KnownArrows([(0, 2), (1, 2), (1, 3)], most_subsets=1).count(frozenset(range(5)))


def test_a_very_long_known_chain_inside_a_clique_does_not_overflow_the_stack():
    arrows = KnownArrows(pairwise(range(700)))
    assert arrows.count(frozenset(range(701))) == 701
