"""Whole studies, against known truths and the stored answers of other programs."""

import subprocess
import sys
import threading
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.conditions import conditions_of
from ragrid_core.discovery.learning import METHODS, learn
from ragrid_core.discovery.library import Request, library_graph
from ragrid_core.discovery.preparation import prepare
from ragrid_core.discovery.simulation import (
    Organism,
    dense_organism,
    sparse_organism,
)
from ragrid_core.discovery.sizes import seconds_for, time_warning
from ragrid_core.discovery.study import Group, Recipe, Study
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.progress import listening
from tests.discovery.studies import graph_of, study_of
from tests.support import DATA, ROOT, graph, needs_data

DAG, ESSENTIAL = graph("a>b b>c d>c c>e f"), graph("ab b>c d>c c>e f")
AMOUNTS = Organism.of(DAG).measure(2000, 0)


class Stop(BaseException):
    pass


def categories(samples):
    """Of `DAG`: each gene is the OR of its parents, misread one time in six."""
    rng = np.random.default_rng(0)
    a, d, f = rng.random((3, samples)) < 0.4
    flips = rng.random((3, samples)) < 1 / 6
    b = a ^ flips[0]
    c = (b | d) ^ flips[1]
    return np.transpose([a, b, c, d, c ^ flips[2], f]).astype(int)


def direct(names, *groups):
    return Study(tuple(names), tuple(groups))


def noise(samples, genes):
    values = np.random.default_rng(0).normal(size=(samples, genes))
    return direct((f"g{gene:04}" for gene in range(genes)), Group(Block.of(values)))


def in_process(study, method):
    """The library's search without its child process, which takes seconds to start."""
    recipe = Recipe(method, alpha=0.001)
    return library_graph(Request(study.names, conditions_of(study), study.categorical, recipe))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("values", [AMOUNTS, categories(3000)], ids=["amounts", "categories"])
def test_each_method_recovers_the_essential_graph(method, values):
    study = study_of(values, DAG.vertices)
    assert (graph_of(study) if method == "boss" else in_process(study, method)) == ESSENTIAL


def test_ges_gives_supports_from_any_folder_and_prints_nothing(tmp_path, monkeypatch, capfd):
    (tmp_path / "random.py").write_text("raise SystemExit('a script of the user')")
    monkeypatch.chdir(tmp_path)
    network = learn(study_of(AMOUNTS, DAG.vertices), Recipe("ges", resamples=2))
    assert network.graph == ESSENTIAL
    assert [link.linked for link in network.learned.links] == [2] * 4
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", ["boss", "ges"])
def test_two_genes_are_enough(method):
    values = [[0, 0]] * 40 + [[1, 1]] * 40 + [[0, 1], [1, 0]] * 5
    for categorical in (False, True):
        assert graph_of(study_of(values, "ab", categorical=categorical), method=method) == graph(
            "ab"
        )


@pytest.mark.parametrize("categorical", [False, True])
def test_threads_and_the_order_of_rows_and_columns_change_nothing(categorical):
    # So few samples leave close calls, which any of these could tip.
    organism, rng = dense_organism(0, 12), np.random.default_rng(0)
    values, names = organism.measure(80, 0), np.array(organism.dag.vertices)
    values = np.digitize(values, [-0.5, 0.5]) if categorical else values
    rows, columns = rng.permutation(80), rng.permutation(12)
    recipe = Recipe(resamples=10)
    one = learn(study_of(values, names.tolist()), recipe, threads=1)
    shuffled = study_of(values[rows][:, columns], names[columns].tolist())
    assert shuffled.categorical == categorical
    assert learn(shuffled, recipe, threads=5) == one
    assert any(0 < link.linked < 10 for link in one.learned.links)
    assert learn(shuffled, replace(recipe, seed=1)).learned != one.learned


def perturbed(organism, targets, effect="knockout", batch=0.0):
    rng = np.random.default_rng(0)
    groups = [Group(Block.of(organism.measure(300, rng)))]
    for target in targets:
        rows = organism.measure(60, rng, targets=[target], effect=effect, batch=batch)
        groups.append(Group(Block.of(rows), (target,), effect, control=False))
    return direct(organism.dag.vertices, *groups)


def test_the_order_of_conditions_changes_nothing():
    organism = dense_organism(0, 12)
    study = perturbed(organism, [*organism.dag.vertices[:3], organism.dag.vertices[0]], batch=0.5)
    turned = [replace(g, block=Block.of(g.block.values[::-1])) for g in study.groups[::-1]]
    one = learn(study, Recipe(resamples=10))
    assert learn(direct(study.names, *turned), Recipe(resamples=10)) == one
    assert any(0 < link.linked < 10 for link in one.learned.links)


@pytest.mark.parametrize("effect, batch", [("knockout", 0), ("knockout", 0.5), ("knockdown", 0)])
def test_perturbed_samples_direct_a_chain(effect, batch):
    chain = graph("a>b b>c c>d d>e f g h i j k")
    assert graph_of(perturbed(Organism.of(chain), "b", effect, batch)) == chain


def test_the_collider_is_found_under_every_naming():
    values = np.loadtxt(ROOT / "tests/cases/collider-measurements.csv", delimiter=",", skiprows=1)
    for seed, names in enumerate(permutations("abcd")):
        raf, pka, mek, erk = names
        expected = graph(f"{raf}>{mek} {pka}>{mek} {mek}>{erk}")
        assert graph_of(study_of(values, names), seed=seed) == expected


def test_noise_gives_hardly_any_edges():
    assert graph_of(noise(300, 600)).edge_count <= 10


def test_there_may_be_more_genes_than_samples():
    organism = sparse_organism(0, 150)
    found = graph_of(study_of(organism.measure(120, 0), organism.dag.vertices))
    true, links = (set(each.skeleton().undirected) for each in (organism.dag, found))
    assert len(links & true) > 0.7 * len(true)
    assert len(links - true) < 0.1 * len(true)


def test_a_clear_network_is_firm_and_its_strengths_are_partial_correlations():
    learned = learn(study_of(AMOUNTS, DAG.vertices), Recipe()).learned
    assert all(link.linked == 30 for link in learned.links)
    assert learned.support(learned.by_ends["c", "d"], ("d", "c")) >= 0.9
    assert learned.support(learned.by_ends["a", "b"], ("a", "b")) <= 0.1
    precision = np.linalg.inv(np.cov(AMOUNTS[:, 1:4].T))
    expected = precision[1, 2] ** 2 / (precision[1, 1] * precision[2, 2])
    assert learned.by_ends["c", "d"].strength == pytest.approx(expected, abs=1e-3)


def test_a_faint_link_is_marked_and_a_least_strength_removes_it():
    a, b, c = np.random.default_rng(0).normal(size=(3, 4000))
    study = study_of(np.transpose([a, a + b, 0.1 * a + c]), "abc")
    links = learn(study, Recipe(resamples=0)).learned.links
    assert [(link.ends, link.faint) for link in links] == [(("a", "b"), False), (("a", "c"), True)]
    assert graph_of(study, least_strength=0.02) == graph("ab c")


@pytest.mark.parametrize("method, genes", [("boss", 1000), ("ges", 100)])
def test_a_listener_that_raises_ends_every_search(method, genes):
    study, shares = noise(160, genes), []

    def stop_once_under_way(task, share):
        shares.extend([share] * ("searches done" in task))
        if len(shares) == 3:
            raise Stop

    before = set(threading.enumerate())
    with listening(stop_once_under_way), pytest.raises(Stop):
        learn(study, Recipe(method, resamples=1000), threads=2)
    assert shares == sorted(shares)
    assert not [t for t in set(threading.enumerate()) - before if not t.daemon]


@pytest.mark.parametrize(
    "study, recipe, message",
    [
        (noise(20, 3), Recipe("magic"), "Choose from boss, ges, pc"),
        (noise(20, 3), Recipe(alpha=0), "between 0 and 1"),
        (noise(20, 3), Recipe(resamples=-1), "0 to 1,000 resamples"),
        (noise(4, 3), Recipe(), "from 4 samples"),
        (noise(6, 2001), Recipe(), "2,001 genes.*at most 2,000 genes"),
        (noise(200, 151), Recipe("ges"), "BOSS can take them all.*at most 150 genes"),
        (noise(12, 30), Recipe("pc"), "more samples than genes.*at most 9 genes"),
        (perturbed(Organism.of(DAG), "a"), Recipe("pc"), "cannot learn from perturbed"),
    ],
)
def test_what_cannot_be_learned_is_refused(study, recipe, message):
    with pytest.raises(RagridError, match=message):
        learn(study, recipe)


def test_only_a_long_search_is_announced_and_a_tangled_one_is_longer():
    assert time_warning(noise(300, 30), Recipe()) == ""
    plain = noise(300, 600)
    assert "will take roughly" in time_warning(plain, Recipe(resamples=1000))
    values = plain.groups[0].block.values
    tangled = direct(plain.names, Group(Block.of(values + values[::-1, :1])))
    assert seconds_for(tangled, Recipe()) > 2 * seconds_for(plain, Recipe())


def test_importing_loads_neither_causal_learn_nor_numba():
    code = "import sys, ragrid_core.discovery.learning\n"
    code += "print({'causallearn', 'numba'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def shared(file, **options):
    return prepare(read_measurements(DATA / file), **options).study


def stored(file):
    ends = np.loadtxt(DATA / "causal-learn" / file)
    tails = [(f"X{a + 1}", f"X{b + 1}", ends[b, a]) for a, b in np.argwhere(ends == -1)]
    return MixedGraph.of(
        vertices=[f"X{place + 1}" for place in range(len(ends))],
        directed=[(a, b) for a, b, mark in tails if mark == 1],
        undirected=[(a, b) for a, b, mark in tails if mark == -1],
    )


@needs_data
def test_the_stored_results_of_causal_learn_are_found():
    study = shared("causal-learn/data_linear_10.txt")
    expected = stored("linear_10_ges_local_score_BIC_none_none.txt")
    assert graph_of(study) == in_process(study, "ges") == expected
    # The stored runs of PC settle conflicting arrows by other rules, so only the edges compare.
    by_pc = library_graph(Request(study.names, conditions_of(study), False, Recipe("pc")))
    assert by_pc.skeleton() == stored("linear_10_pc_fisherz_0.05_stable_0_0.txt").skeleton()


@needs_data
def test_asia_is_read_as_categories_and_its_colliders_are_found():
    found = graph_of(shared("causal-learn/data_discrete_asia.txt"))
    assert {("X2", "X6"), ("X4", "X6"), ("X5", "X8"), ("X6", "X8")} <= set(found.directed)
    assert found.undirected == (("X3", "X4"), ("X3", "X5"))
