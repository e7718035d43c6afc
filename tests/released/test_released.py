"""What each release documented still works, and the files that it wrote still open.

A folder here is named by a release's commit. That release itself wrote `written/`, `flags.json`
(from --help) and `answers.json` (each command's --json, or its exit status). Never edit them.
"""

import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import networkx as nx
import pytest

import ragrid_core
from tests.command.conftest import ragrid  # noqa: F401
from tests.pages.conftest import Dashboard

FIRST = Path(__file__).parent / "5f69eb5"
ANSWERS = json.loads((FIRST / "answers.json").read_text("utf-8"))
# A seed repeats a draw within one release. Across them, the samplers promise only the distribution.
DRAWN = {"gain", "ratio", "curve", "standard_error", "interval", "gap", "proven_best"}


@pytest.mark.parametrize("line", ANSWERS)
def test_a_command_gives_the_answer_that_it_gave(line, ragrid, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.chdir(shutil.copytree(FIRST, tmp_path / "files"))
    then = ANSWERS[line]
    if then == 2:
        assert ragrid.refusal(*shlex.split(line)).startswith("ragrid: ")
        return
    now = ragrid.facts(*shlex.split(line))
    for key, value in then.items():
        if key in DRAWN and not then["exact"]:
            assert isinstance(now[key], list) == isinstance(value, list), key
        else:
            assert now[key] == pytest.approx(value, abs=1e-9), key
    if written := re.search(r"--out (\S+)", line):
        assert Path(written[1]).stat().st_size


def test_every_flag_is_still_taken(ragrid, capsys):  # noqa: F811
    for command, flags in json.loads((FIRST / "flags.json").read_text()).items():
        with pytest.raises(SystemExit):
            ragrid.run(*command.split(), "--help")
        assert set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) >= set(flags), command


def test_python_calls_take_the_arguments_that_they_took():
    estimating = {"samples": 1000, "sampler": "auto", "seed": 0}
    focus = {"focus_edges", "focus_genes"}
    choosing = {"algorithm", "exclude", "require", "costs", "time_limit"}
    empty = inspect.Parameter.empty
    for function, leading, keywords in (
        (ragrid_core.design, {"graph": empty, "budget": 3, **estimating}, focus | choosing),
        (ragrid_core.evaluate, {"graph": empty, "targets": empty, **estimating}, focus),
        (ragrid_core.read_graph, {"path": empty}, {"repair", "arrows"}),
    ):
        taken = inspect.signature(function).parameters
        assert [(p.name, p.default) for p in taken.values()][: len(leading)] == [*leading.items()]
        assert taken.keys() >= keywords


def test_the_python_examples_give_what_they_gave():
    graph = nx.path_graph("ABCDEFG")
    plan = ragrid_core.design(graph, budget=3, costs={"D": 5, "C": 2})
    assert isinstance(plan, ragrid_core.Plan)
    assert (plan.targets, round(plan.gain, 2), plan.exact) == (("E", "B", "F"), 5.71, True)
    assert round(ragrid_core.evaluate(graph, ["D"]).ratio, 3) == 0.714
    read = ragrid_core.read_graph(FIRST / "matrix.csv", matrix="column-to-row", arrows="truth")
    assert ragrid_core.design(read, 1).targets == ("B",)
    with pytest.raises(ragrid_core.RagridError):
        ragrid_core.read_graph(FIRST / "loop.csv")


def test_pages_and_lessons_keep_their_addresses():
    dashboard = Dashboard()
    for page in ("graph", "design", "outcome", "what_if", "results", "learn"):
        # Streamlit takes a page's address from its file's name.
        assert dashboard.go(page).app.title
    for lesson in ("observation", "experiment", "meek", "greedy", "sampling", "challenge", "paper"):
        assert dashboard.lesson(lesson).app.session_state.lesson == lesson
