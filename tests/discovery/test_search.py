import numpy as np
import pytest
from ragrid_core.discovery.bdeu import BDeu

from benchmarks.discovery import random_dag, simulate_categories
from ragrid_core.discovery.learning import DEFAULT_METHOD, METHODS
from ragrid_core.discovery.preparation import prepare
from ragrid_core.discovery.search import Job, search
from ragrid_core.discovery.simulation import simulate_values
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.progress import listening
from tests.support import DATA, graph, needs_data

DAG = graph("a>b b>c d>c c>e f")
ESSENTIAL = graph("ab b>c d>c c>e f")


def learned(file, method, log=False):
    seen = prepare(read_measurements((DATA / file).read_bytes()), log=log)
    return search(Job(seen.names, seen.values, seen.categorical, method))


def stored(file):
    ends = np.loadtxt(DATA / "causal-learn" / file)
    tails = [(f"X{a + 1}", f"X{b + 1}", ends[b, a]) for a, b in np.argwhere(ends == -1)]
    return MixedGraph.of(
        vertices=[f"X{place + 1}" for place in range(len(ends))],
        directed=[(a, b) for a, b, mark in tails if mark == 1],
        undirected=[(a, b) for a, b, mark in tails if mark == -1],
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("categorical", [False, True])
def test_each_method_recovers_the_essential_graph_and_reports_progress(method, categorical):
    simulate = simulate_categories if categorical else simulate_values
    # At 0.05, PC keeps a false edge for up to one unjoined pair in twenty, by design.
    job = Job(DAG.vertices, simulate(DAG, samples=3000, seed=0), categorical, method, alpha=0.001)
    shares = []
    with listening(lambda task, share: shares.append(share)):
        assert search(job) == ESSENTIAL
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] < 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("categorical", [False, True])
def test_two_genes_are_enough(method, categorical):
    values = np.array([[0, 0]] * 40 + [[1, 1]] * 40 + [[0, 1], [1, 0]] * 5, dtype=float)
    assert search(Job(("a", "b"), values, categorical, method)) == graph("ab")


def test_the_seed_alone_decides_what_boss_finds():
    dag = random_dag(12, seed=0)
    values = simulate_values(dag, samples=30, seed=0)
    jobs = [Job(dag.vertices, values, False, "boss", seed=seed) for seed in range(6)]
    found = [search(job) for job in jobs]
    assert len(set(found)) > 1
    assert [search(job) for job in jobs] == found


@pytest.mark.parametrize("parents", [[], [1], [3, 1], [1, 2, 3, 4]])
def test_bdeu_agrees_with_causal_learn(parents):
    from causallearn.score.LocalScoreFunction import local_score_BDeu

    values = np.random.default_rng(0).integers([2, 3, 4, 5, 3], size=(40, 5)).astype(float)
    assert BDeu(values).score(0, parents) == pytest.approx(local_score_BDeu(values, 0, parents))


@needs_data
@pytest.mark.parametrize(
    "method, log, directed, undirected",
    [("pc", False, 2, 6), (DEFAULT_METHOD, False, 2, 6), (DEFAULT_METHOD, True, 0, 6)],
)
def test_sachs(method, log, directed, undirected):
    found = learned("sachs/sachs.data.txt", method, log)
    assert (len(found.directed), len(found.undirected)) == (directed, undirected)
    assert consistent_order(found) is not None


@needs_data
@pytest.mark.parametrize("method", ["ges", "boss"])
def test_score_searches_match_the_stored_ges_result(method):
    expected = stored("linear_10_ges_local_score_BIC_none_none.txt")
    assert learned("causal-learn/data_linear_10.txt", method) == expected


@needs_data
def test_pc_finds_the_stored_edges():
    # The stored runs settle conflicting arrows by other rules, so only the edges compare.
    expected = stored("linear_10_pc_fisherz_0.05_stable_0_0.txt")
    assert learned("causal-learn/data_linear_10.txt", "pc").skeleton() == expected.skeleton()


@needs_data
def test_asia_is_read_as_categories_and_its_v_structures_are_found():
    found = learned("causal-learn/data_discrete_asia.txt", DEFAULT_METHOD)
    assert {("X2", "X6"), ("X4", "X6"), ("X5", "X8"), ("X6", "X8")} <= set(found.directed)
    assert found.undirected == (("X3", "X4"), ("X3", "X5"))
