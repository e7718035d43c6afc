import gzip
import os
import random
import subprocess
import sys

import pytest

from ragrid_core.command.dashboard import streamlit_arguments
from ragrid_core.discovery.simulation import simulate_table
from ragrid_core.graphs.generators import generate
from tests.support import ROOT, graph

PATH = "a -- b -- c -- d -- e -- f -- g\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text(PATH)


def test_design_prints_the_keys_that_programs_rely_on(ragrid):
    facts = ragrid.facts("design", "path.txt", "--budget", 2)
    expected = {
        "vertices": 7,
        "directed": 0,
        "undirected": 6,
        "class_size": "7",
        "targets": ["d", "b"],
        "gain": pytest.approx(36 / 7),
        "ratio": pytest.approx(6 / 7),
        "curve": pytest.approx([30 / 7, 36 / 7]),
        "exact": True,
        "standard_error": 0,
    }
    assert {key: facts[key] for key in expected} == expected


def test_the_plain_answer_is_a_sentence_with_its_basis(ragrid):
    assert ragrid.run("design", "path.txt", "--budget", 2) == 0
    assert "Perturb d and b. On average this settles 5.14 of the 6" in ragrid.out
    assert "Exact" in ragrid.out


def test_a_long_gzip_file_is_read(ragrid, tmp_path):
    text = "".join(f"hub -- gene{number**3}\n" for number in range(300))
    (tmp_path / "star.txt.gz").write_bytes(gzip.compress(text.encode()))
    assert ragrid.facts("inspect", "star.txt.gz")["undirected"] == 300


def test_optimal_beats_greedy_on_the_path(ragrid):
    facts = ragrid.facts("design", "path.txt", "--budget", 2, "--algorithm", "optimal")
    assert (facts["gain"], facts["proven_best"]) == (pytest.approx(38 / 7), True)


def test_constraints(ragrid, tmp_path):
    flags = ("design", "path.txt", "--budget", 2)
    assert ragrid.facts(*flags, "--exclude", "c", "d", "--require", "g")["targets"][0] == "g"
    assert not {"c", "d"} & set(ragrid.facts(*flags, "--exclude", "c", "d")["targets"])
    assert ragrid.facts(*flags, "--focus-edge", "b", "a")["curve"] == [1]
    (tmp_path / "costs.csv").write_text("gene,cost\nd,5\nc,0.5\ne,0.5\n")
    priced = ragrid.facts(*flags, "--costs", "costs.csv")
    assert (priced["targets"], priced["cost"]) == (["c", "e", "a"], 2)


def test_a_sampled_gain_has_an_error_and_is_near_the_exact_one(ragrid):
    facts = ragrid.facts("evaluate", "path.txt", "--targets", "d", "--sampler", "uniform")
    assert not facts["exact"]
    assert 0 < abs(facts["gain"] - 30 / 7) < 4 * facts["standard_error"]
    assert ragrid.facts("evaluate", "path.txt", "--targets", "d", "--sampler", "fast")["biased"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("inspect missing.txt", "Check the path"),
        ("design path.txt", "--budget 3"),
        ("design path.txt --budget -1", "0 or more"),
        ("design path.txt --budget nan", "0 or more"),
        ("design path.txt --budget 1 --require a b", "Raise the budget"),
        ("design path.txt --budget 1 --samples 0", "from 2 to"),
        ("design path.txt --budget 1 --out plan.pdf", "The choices are"),
        ("design path.txt --budget 1 --out nowhere/plan.csv", "Choose another place"),
        ("evaluate path.txt --targets D", "Did you mean d?"),
        ("--port 70000", "no port 70000"),
        ("--host 0.0.0.0", "the one address"),
    ],
)
def test_bad_input_gets_one_message_and_status_two(ragrid, arguments, words):
    message = ragrid.refusal(*arguments.split())
    assert words in message
    assert message.count("\n") == 1


def test_a_repair_is_never_unasked_and_is_owned_up_to(ragrid, tmp_path):
    (tmp_path / "loop.txt").write_text("A -> B -> C -> A\nC -- D\n")
    message = ragrid.refusal("inspect", "loop.txt")
    assert "A → B → C → A" in message
    assert "--repair" in message
    facts = ragrid.facts("design", "loop.txt", "--budget", 1, "--repair", "--out", "plan.txt")
    assert (facts["repaired"], len(facts["repairs"])) == (True, 1)
    assert facts["repairs"][0] in ragrid.err
    assert "repaired" in (tmp_path / "plan.txt").read_text("utf-8")


def test_arrows_are_the_truth_unless_said_to_be_known(ragrid, tmp_path):
    (tmp_path / "chain.txt").write_text("A -> B -> C\n")
    assert ragrid.facts("inspect", "chain.txt")["undirected"] == 2
    assert ragrid.facts("inspect", "chain.txt", "--arrows", "known")["undirected"] == 0


def test_a_matrix_needs_its_direction(ragrid, tmp_path):
    (tmp_path / "m.csv").write_text(",A,B,C\nA,0,0,1\nB,0,0,1\nC,0,0,0\n")
    assert "--matrix row-to-column" in ragrid.refusal("inspect", "m.csv")
    assert ragrid.facts("inspect", "m.csv", "--matrix", "row-to-column")["class_size"] == "1"
    assert ragrid.facts("inspect", "m.csv", "--matrix", "column-to-row")["class_size"] == "3"


def test_a_saved_project_keeps_its_settings_until_a_flag_changes_one(ragrid):
    flags = ("--budget", 2, "--exclude", "d", "--algorithm", "optimal")
    first = ragrid.facts("design", "path.txt", *flags, "--out", "saved.json")
    assert ragrid.facts("design", "saved.json") == first
    assert ragrid.facts("design", "saved.json", "--budget", 1)["targets"] == ["c"]


def test_learning_writes_a_project_that_can_be_planned_on(ragrid, tmp_path):
    (tmp_path / "table.csv").write_bytes(simulate_table(graph("a>b b>c c>e d>e")))
    learned = ragrid.facts("learn", "table.csv", "--out", "learned.json", "--method", "pc")
    assert (learned["directed"], learned["undirected"], learned["class_size"]) == (2, 2, "3")
    assert "hidden common causes" in ragrid.err
    assert ragrid.facts("design", "learned.json", "--budget", 1)["targets"] == ["b"]


def test_the_plan_depends_on_neither_row_order_nor_hash_seed(tmp_path):
    rows = [(a, b) for a, b in generate("chordal", 60, density=2, seed=5).directed]
    rows += [("r1", "r2"), ("r2", "r3"), ("r3", "r4"), ("r4", "r5"), ("r5", "r1")]
    printed = set()
    for seed in range(3):
        rng = random.Random(seed)
        lines = [" -- ".join(rng.sample(row, 2)) for row in rng.sample(rows, len(rows))]
        (tmp_path / "g.txt").write_text("\n".join(lines))
        command = [sys.executable, "-m", "ragrid_core", "design", "g.txt", "--budget", "6"]
        environment = os.environ | {"PYTHONHASHSEED": str(seed), "PYTHONPATH": str(ROOT)}
        printed.add(subprocess.check_output([*command, "--repair", "--json"], env=environment))
    assert len(printed) == 1


def test_serving_others_allows_only_the_address_given():
    assert streamlit_arguments(None, None, browser=True) == ["run", str(ROOT / "app.py")]
    shared = " ".join(streamlit_arguments(None, "127.0.0.2", browser=True))
    assert "--server.address 127.0.0.2 --server.allowedHosts 127.0.0.2" in shared
