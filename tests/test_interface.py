"""The public interface. A change that fails here breaks programs written for a release."""

import logging

import networkx as nx
import numpy as np
import pytest

from ragrid_core import RagridError, design, evaluate, learn, list_edges, read_graph, record, save
from tests.lab import CHAIN, samples


def test_a_plan_has_its_documented_attributes():
    plan = design(nx.path_graph(3), budget=2, samples=1000, sampler="auto", seed=0)
    expected = {
        "targets": (1,),
        "gain": 2,
        "ratio": 1,
        "curve": (2,),
        "counted": 2,
        "cost": 1,
        "exact": True,
        "standard_error": 0,
        "interval": (2, 2),
        "biased": False,
        "repaired": False,
        "gap": 0,
        "proven_best": True,
        "exhausted": True,
    }
    assert {name: getattr(plan, name) for name in expected} == expected
    assert plan.evaluations >= 3


def test_a_digraph_is_the_true_dag():
    assert design(nx.DiGraph([("a", "b"), ("b", "c")]), 1).gain == 2
    assert design(nx.DiGraph([("a", "b"), ("c", "b")]), 1).targets == ()


def test_constraints_take_the_callers_own_nodes():
    path = nx.path_graph([(0, 0), (0, 1), (0, 2)])
    assert design(path, 1, exclude=[(0, 1)]).targets == ((0, 0),)
    assert design(path, 1, require=[(0, 2)]).targets == ((0, 2),)
    assert design(path, 2, costs={(0, 1): 3}).targets == ((0, 0), (0, 2))
    assert design(path, 1, focus_edges=[((0, 1), (0, 0))]).counted == 1
    assert evaluate(nx.path_graph(["Raf", "Mek"]), "Raf", samples=np.int64(50)).gain == 1


def test_a_file_is_read_with_the_commands_options_and_its_repair_is_logged(tmp_path, caplog):
    file = tmp_path / "edges.csv"
    file.write_text("source,target\nA,B\nB,C\nC,A\n")
    assert design(read_graph(file, edges="undirected"), 1).gain == pytest.approx(7 / 3)
    with pytest.raises(RagridError, match="cycle"):
        read_graph(file)
    with caplog.at_level(logging.INFO, "ragrid_core"):
        assert design(read_graph(str(file), repair=True), 1).repaired
    assert "to break a feedback loop" in caplog.text
    with pytest.raises(TypeError, match="edgs"):
        read_graph(file, edgs="undirected")


def test_a_table_goes_round_the_loop_as_a_frame_or_as_a_path(tmp_path):
    table = samples(CHAIN, count=300).drop(columns="perturbation")
    table.to_csv(file := tmp_path / "cells.csv", index=False)
    first = learn(table)
    assert list_edges(first) == list_edges(learn(file)) == list_edges(learn(str(file)))
    assert design(first, 1).targets == ("c",)
    knockout = samples(CHAIN, "c").assign(perturbation="guide 7")
    save(record(first, knockout, perturbed={"guide 7": "c"}), saved := tmp_path / "project.json")
    assert [(e["from"], e["to"], e["basis"]) for e in list_edges(read_graph(saved))] == [
        ("a", "b", "learned"),
        ("b", "c", "experiment"),
        ("c", "d", "experiment"),
        ("d", "e", "learned"),
    ]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design(nx.cycle_graph(4)), "chordless cycle"),
        (lambda: design([("a", "b")]), "networkx"),
        (lambda: design(nx.Graph([(1, "1")])), "both written 1"),
        (lambda: design(nx.path_graph(3), "many"), "Give a number"),
        (lambda: design(nx.path_graph(3), samples=2.5), "whole numbers"),
        (lambda: design(nx.path_graph(3), sampler="best"), "no sampler"),
        (lambda: design(nx.path_graph(3), algorithm="best"), "no algorithm"),
        (lambda: design(nx.path_graph(3), objective="best"), "no objective"),
        (lambda: learn(np.zeros((9, 3))), "a path or a pandas DataFrame"),
        (lambda: learn("absent.csv"), "absent.csv"),
        (lambda: learn(samples(CHAIN), resamples=-1), "resamples"),
        (lambda: record(nx.path_graph(3)), "at least one table"),
        (lambda: evaluate(nx.path_graph(["TP53", "MDM2"]), ["tp53"]), "Did you mean TP53"),
    ],
)
def test_bad_input_raises_our_own_error(call, words):
    with pytest.raises(RagridError, match=words):
        call()
