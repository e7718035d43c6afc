"""The scores and the search, against least squares, brute force and causal-learn."""

from itertools import combinations, permutations
from math import log

import numpy as np
import pytest

from ragrid_core.discovery.conditions import Condition, score_of
from ragrid_core.discovery.moments import products
from ragrid_core.discovery.scores import categories_score, family_cost
from ragrid_core.discovery.search import Search
from ragrid_core.discovery.simulation import sparse_organism
from ragrid_core.discovery.triangles import ease_triangles


def scored(score, gene, parents):
    merits = np.zeros(score.genes)
    return family_cost(score, gene, np.array(parents, int), len(parents), merits), merits


def least_squares_cost(values, gene, parents, reliefs):
    samples, genes = values.shape
    values = (values - values.mean(axis=0)) / values.std(axis=0)
    fitted = values[:, parents] @ np.linalg.lstsq(values[:, parents], values[:, gene])[0]
    penalty = log(samples) + 2 * log(genes)
    prices = sum(penalty / (samples - 1.5 - count) for count in range(len(parents)))
    misfit = log(np.square(values[:, gene] - fitted).mean())
    return (samples - 1) * (misfit + prices) - reliefs[gene, parents].sum()


def five_genes(seed):
    values = sparse_organism(seed, 5, 2.5).measure(120, seed)
    score = score_of([Condition(values)])
    score.reliefs[0, 1:4] = score.reliefs[1:4, 0] = 6 * (seed % 2)
    return values, score


def subsets(genes):
    return [list(some) for size in range(len(genes) + 1) for some in combinations(genes, size)]


@pytest.mark.parametrize("seed", range(2))
def test_costs_and_moves_agree_with_least_squares(seed):
    values, score = five_genes(seed)
    for parents in subsets(range(1, 5)):
        cost, merits = scored(score, 0, parents)
        assert cost == pytest.approx(
            least_squares_cost(values, 0, parents, score.reliefs), abs=1e-3
        )
        for other in range(1, 5):
            moved = least_squares_cost(values, 0, sorted({*parents} ^ {other}), score.reliefs)
            assert abs(moved - cost) < 0.2 or (merits[other] > 0) == (moved < cost)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_finds_the_best_of_all_dags(seed):
    values, score = five_genes(seed)
    costs = {
        (gene, frozenset(parents)): least_squares_cost(values, gene, parents, score.reliefs)
        for gene in range(5)
        for parents in subsets([other for other in range(5) if other != gene])
    }
    best = min(
        sum(
            min(costs[gene, frozenset(parents)] for parents in subsets(order[:place]))
            for place, gene in enumerate(order)
        )
        for order in permutations(range(5))
    )
    dag = Search(5, seed, np.zeros(2, np.int64)).run(score, 100, 1e9)
    assert sum(costs[gene, frozenset(up)] for gene, up in enumerate(dag)) == pytest.approx(best)


@pytest.mark.parametrize("parents", [[], [1], [1, 3], [1, 2, 3, 4]])
def test_bdeu_agrees_with_causal_learn(parents):
    from causallearn.score.LocalScoreFunction import local_score_BDeu

    levels = np.array([2, 3, 4, 5, 3])
    codes = np.random.default_rng(0).integers(levels, size=(40, 5))
    score = categories_score(codes.astype(np.uint8), levels)
    ours = [scored(score, 0, each)[0] for each in (parents, [2])]
    theirs = [local_score_BDeu(codes.astype(float), 0, each) for each in (parents, [2])]
    assert ours[0] - ours[1] == pytest.approx(-2 * (theirs[0] - theirs[1]))


def test_sums_of_products_do_not_depend_on_the_order_of_adding():
    rows = np.random.default_rng(0).normal(size=(500, 7)) * 10.0 ** np.arange(-3, 4)
    assert np.array_equal(products(rows), products(rows[::-1]))
    assert np.allclose(products(rows).diagonal(), np.square(rows).sum(axis=0), rtol=1e-6)


def test_only_a_network_of_triangles_eases_links_between_parents():
    score = score_of([Condition(np.random.default_rng(0).normal(size=(300, 12)))])
    colliders = [[], [], *([gene - 2, 0] for gene in range(3, 13))]
    assert not ease_triangles(score, [[], [], [0, 1], *[[]] * 9], 1.0)
    assert not score.reliefs.any()
    assert ease_triangles(score, [[], [0], *colliders[2:]], 1.0)
    assert np.array_equal(score.reliefs, score.reliefs.T)
    assert np.flatnonzero(score.reliefs[0]).tolist() == list(range(1, 11))
    assert not score.reliefs[1:, 1:].any()
