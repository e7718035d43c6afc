"""`learn` and `record`, and planning on what they write."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from defusedxml import ElementTree

from ragrid_core.discovery.simulation import dense_organism
from tests.lab import CHAIN, samples, screen
from tests.support import DATA, ROOT, needs_data


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.txt").write_text("a -- b -- c -- d -- e")
    screen(CHAIN, "c").to_csv("screen.csv", index=False)


def arrows(facts):
    return {(e["from"], e["to"]): e["basis"] for e in facts["edges"] if e["directed"]}


def test_results_are_recorded_on_a_plain_graph_file_and_only_once(ragrid):
    facts = ragrid.facts("record", "path.txt", "screen.csv", "--out", "one.json", "--list-edges")
    assert arrows(facts) == {
        ("b", "c"): "experiment",
        ("c", "d"): "experiment",
        ("d", "e"): "propagation",
    }
    assert facts["changes"]["still_open"] == [["a", "b"]]
    read = [(c["label"], c["samples"], c["perturbation"]) for c in facts["conditions"]]
    assert read == [("c", 60, "worked"), ("control", 300, None)]
    again = ragrid.facts("record", "one.json", "screen.csv", "--out", "two.json")
    assert (again["changes"], again["rounds"]) == (None, 1)
    assert json.loads(Path("one.json").read_bytes()) == json.loads(Path("two.json").read_bytes())


def test_one_file_a_condition_and_a_round_that_is_kept_open(ragrid):
    for name, label in (("untreated", "control"), ("drug", "c"), ("e_KO", "e")):
        samples(CHAIN, label, 200).iloc[:, :-1].to_csv(f"{name}.csv", index=False)
    start = ("record", "path.txt", "untreated.csv", "drug.csv", "--out", "p.json", "--keep-open")
    assert "--perturbed" in ragrid.refusal(*start)
    assert not Path("p.json").exists()
    ragrid.facts(*start, "--control", "untreated", "--perturbed", "drug.csv=c")
    more = ("record", "p.json", "untreated.csv", "e_KO.csv", "--control", "untreated")
    facts = ragrid.facts(*more, "--out", "p.json")
    assert (facts["rounds"], facts["conditions"][1]["targets"]) == (1, ["e"])


def test_other_names_for_genes_are_suggested_and_taken_when_told(ragrid):
    Path("upper.txt").write_text("A -- B -- C -- D -- E")
    start = ("record", "upper.txt", "screen.csv", "--out", "p.json", "--list-edges")
    assert "--rename a=A b=B c=C d=D e=E" in ragrid.refusal(*start)
    assert "NAME=GENE" in ragrid.refusal(*start, "--rename", "a")
    facts = ragrid.facts(*start, "--rename", "a=A", "b=B", "c=C", "d=D", "e=E")
    assert set(arrows(facts)) == {("B", "C"), ("C", "D"), ("D", "E")}


def test_a_result_against_a_given_arrow_is_reported_and_not_used(ragrid):
    Path("given.txt").write_text("d -> c\nb -- c")
    facts = ragrid.facts("record", "given.txt", "screen.csv", "--out", "p.json", "--list-edges")
    assert "d responded when c was perturbed" in " ".join(facts["conflicts"])
    assert arrows(facts)["d", "c"] == "given"


def test_a_bench_sheet_that_is_filled_in_loads_as_results(ragrid):
    ragrid.facts("design", "path.txt", "--budget", 1, "--bench-sheet", "sheet.csv")
    assert "no answers yet" in ragrid.refusal("record", "path.txt", "sheet.csv", "--out", "p.json")
    text = Path("sheet.csv").read_text("utf-8")
    text = text.replace('"c","b",""', '"c","b","no"').replace('"c","d",""', '"c","d","Yes"')
    Path("sheet.csv").write_text(text, "utf-8")
    facts = ragrid.facts("record", "path.txt", "sheet.csv", "--out", "p.json", "--list-edges")
    assert set(arrows(facts)) == {("b", "c"), ("c", "d"), ("d", "e")}


def test_a_learned_graph_has_supports_wherever_it_is_written_and_a_plan_that_checks_them(ragrid):
    samples(dense_organism(5, 15), count=200).to_csv("cells.csv", index=False)
    edges = ragrid.facts("learn", "cells.csv", "--out", "p.json", "--list-edges")["edges"]
    assert all(e["shaky"] == (e["support"] < 0.9) for e in edges)
    assert edges == sorted(edges, key=lambda e: (e["from"], e["to"]))
    doubts = ragrid.facts("design", "p.json", "--budget", 2, "--out", "plan.svg")
    at_targets = [e for e in edges if {e["from"], e["to"]} & set(doubts["targets"])]
    checked = [e for e in at_targets if e["directed"]]
    assert doubts["checked"] == sum(e["shaky"] for e in checked) > 0
    assert doubts["doubt_gain"] <= sum(1 - e["support"] for e in checked) + 0.01
    words = " ".join(ElementTree.parse("plan.svg").getroot().itertext()).split()
    assert set(doubts["targets"]) <= set(words)
    paper = ragrid.facts("design", "p.json", "--budget", 2, "--objective", "paper")
    assert (paper["doubt_gain"], paper["value"]) == (0, paper["gain"])
    for ending in ("txt", "csv", "graphml", "dot"):
        ragrid.facts("inspect", "p.json", "--out", f"graph.{ending}")
        again = ragrid.facts("inspect", f"graph.{ending}", "--list-edges")["edges"]
        assert [(e["from"], e["to"], e["shaky"]) for e in again] == [
            (e["from"], e["to"], e["shaky"]) for e in edges
        ]


def test_no_resamples_give_no_support(ragrid):
    facts = ragrid.facts("learn", "screen.csv", "--out", "p.json", "--resamples", 0, "--list-edges")
    assert {e["support"] for e in facts["edges"]} == {None}
    assert arrows(facts)["c", "d"] == "experiment"


def test_greek_names_survive_a_pipe_in_a_windows_code_page():
    Path("greek.txt").write_text("IKK -- NF-κB -- IL6", "utf-8")
    command = [sys.executable, "-m", "ragrid_core", "design", "greek.txt", "--budget", "1"]
    variables = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    assert "Perturb NF-κB." in subprocess.check_output(command, env=variables).decode()
    printed = subprocess.check_output([*command, "--json"], env=variables)
    assert json.loads(printed.decode("cp1252"))["targets"] == ["NF-κB"]


@needs_data
def test_the_sachs_pkc_experiment_shows_what_the_control_cells_could_not(ragrid):
    control, *_ = files = sorted((DATA / "sachs" / "conditions").glob("*.csv"))
    pkc = next(file for file in files if "g0076" in file.name)
    ragrid.facts("learn", control, "--log", "--out", "p.json")
    facts = ragrid.facts(
        "record", "p.json", pkc, "--perturbed", "PKC", "--out", "p.json", "--list-edges"
    )
    assert arrows(facts)["PKC", "P38"] == arrows(facts)["PKC", "pjnk"] == "experiment"
