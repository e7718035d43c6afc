from collections import Counter
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chisquare

from ragrid_core import caches
from ragrid_core.equivalence import sampling
from ragrid_core.equivalence.dags import from_orders
from ragrid_core.equivalence.fast import fast_orders
from ragrid_core.equivalence.sampling import Draw, Source, by_number, class_of, ensemble_of
from ragrid_core.errors import LimitError, RagridError
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph
from tests.support import arcs_in, atlas, brute_members, graph, with_knowledge

FAN = "ab bc cd ea eb ec ed"


def drawn(essential, sampler, samples, seed=0):
    [part] = ensemble_of(essential, sampler, samples, seed).parts
    known = frozenset(essential.directed)
    return [arcs | known for dags in part.choosing for arcs in arcs_in(part.component, dags)]


@pytest.mark.parametrize("sampler", ["uniform", "root-picking"])
@pytest.mark.parametrize(
    "text",
    [
        "ab",
        FAN,
        "ab ac bc bd be bf cd ce cf de ef",
        "ab bc cd de ef fg",
        "ac ad bc bd cd a>b",
        "a>c b>c ab ad bd cd ae be ce de df ef",
    ],
)
def test_the_unbiased_samplers_pass_a_chi_square_test(sampler, text):
    dags = brute_members(graph(text))
    counts = Counter(drawn(graph(text), sampler, 200 * len(dags)))
    assert set(counts) == set(dags)
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_the_same_test_catches_the_fast_sampler():
    assert chisquare(list(Counter(drawn(graph(FAN), "fast", 8000)).values())).pvalue < 1e-6


def test_the_fast_sampler_only_returns_members_of_the_class():
    for essential in [*atlas(5), graph(FAN), graph("ac ad bc bd cd a>b")]:
        assert set(drawn(essential, "fast", 100)) <= set(brute_members(essential))


def test_the_fast_sampler_flips_a_coin_for_one_edge():
    assert len(set(drawn(graph("ab"), "fast", 50))) == 2


@pytest.mark.parametrize(
    "essential",
    [
        generate("chordal", 300, seed=1).skeleton(),
        generate("chordal", 90, density=20, seed=2).skeleton(),
        with_knowledge(40, 3, arrows=3),
        # A separator of over 64 vertices takes a second machine word.
        MixedGraph.of(
            undirected=set(combinations([f"g{i:03}" for i in range(140)], 2)) - {("g000", "g001")}
        ),
    ],
)
def test_the_anchors_from_clique_picking_are_those_that_the_orders_imply(essential):
    for part in ensemble_of(essential, "uniform", 60, 0).parts:
        [dags] = part.choosing
        again = from_orders(part.component.shape, dags.vertex[1:])
        for table in ("up", "anchor", "bundle"):
            np.testing.assert_array_equal(getattr(dags, table), getattr(again, table))


def test_a_seed_fixes_the_samples_and_fresh_ones_differ():
    essential = generate("chordal", 30).skeleton()
    first = drawn(essential, "uniform", 50)
    caches.clear()
    assert drawn(essential, "uniform", 50) == first != drawn(essential, "uniform", 50, seed=1)
    [part] = ensemble_of(essential, "uniform", 50, 0).parts
    assert arcs_in(part.component, next(iter(part.fresh))) != first


def test_chunks_that_are_not_kept_come_back_the_same():
    whole = class_of(essential := graph("pq qr rs tp tq tr ts"))
    [component], [picking] = whole.components, whole.pickings

    def arcs(draw):
        return [sorted(each) for dags in draw for each in arcs_in(component, dags)]

    listing = Draw(picking.count, 4, partial(by_number, picking), keep=False)
    assert sorted(arcs(listing)) == sorted(map(sorted, brute_members(essential)))
    sample = Draw(77, 8, partial(Source(picking, "uniform").sample, (0,)), keep=False)
    assert sample.chunk(0) is not sample.chunk(0)
    assert arcs(sample) == arcs(sample)
    assert len(arcs(sample)) == 77
    assert arcs(sample)[:8] != arcs(sample)[8:16]


def test_auto_lists_small_components_and_samples_large_ones():
    essential = MixedGraph.of(undirected=[*combinations("abcdefghijkl", 2), ("x", "y")])
    assert [part.exact for part in ensemble_of(essential, "auto", 100, 0).parts] == [False, True]


def test_exact_lists_over_50000_dags_and_refuses_far_more():
    nine = generate("complete", 9).skeleton()
    [part] = ensemble_of(nine, "exact", 2, 0).parts
    orders = np.hstack([dags.vertex for dags in part.choosing])
    assert len(np.unique(9 ** np.arange(10) @ orders)) == class_of(nine).size == 362_880
    with pytest.raises(LimitError, match=r"479,001,600 possible DAGs.*uniform"):
        ensemble_of(generate("complete", 12).skeleton(), "exact", 2, 0)


@pytest.mark.parametrize("sampler", ["root-picking", "fast"])
def test_the_papers_samplers_stop_and_point_to_uniform(sampler):
    with pytest.raises(LimitError, match="uniform"):
        drawn(generate("complete", 120).skeleton(), sampler, 10)


def test_the_fast_sampler_gives_up_when_it_does_not_settle():
    [tree] = class_of(generate("tree", 60).skeleton()).components
    with pytest.raises(LimitError, match="uniform"):
        fast_orders(tree.shape, 10, np.random.default_rng(0), most_effort=100_000)


def test_too_many_samples_are_refused_beforehand_with_an_n_that_fits():
    essential = generate("tree", 1000).skeleton()
    with pytest.raises(LimitError, match="N = 200,000 would fit"):
        ensemble_of(essential, "uniform", 500_000, 0)
    assert ensemble_of(essential, "uniform", 200_000, 0).cells == sampling.MOST_CELLS


@pytest.mark.parametrize("settings", [("best", 10, 0), ("auto", 1, 0), ("auto", 10, -1)])
def test_bad_settings_are_refused(settings):
    with pytest.raises(RagridError):
        ensemble_of(graph("ab"), *settings)
