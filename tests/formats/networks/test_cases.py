"""Each small file in tests/cases was once misread, or refused for the wrong cause."""

import json

import pytest

from ragrid_core.errors import ReadError
from ragrid_core.graphs.mixed import edge
from ragrid_core.projects.opening import open_path
from tests.support import ROOT

FOLDER = ROOT / "tests" / "cases"
CASES = {
    name: case
    for name, case in json.loads((FOLDER / "cases.json").read_text(encoding="utf-8")).items()
    if case["command"] == "inspect"
}


def opened(name):
    flags = CASES[name]["options"]
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    return open_path(FOLDER / name, options, arrows=None, repair=False)


@pytest.mark.parametrize("name", [name for name in CASES if "graph" in CASES[name]])
def test_the_graph_is_read(name):
    expected, found = CASES[name]["graph"], opened(name)
    graph = found.reading.graph
    pairs = {edge(*pair) for pair in (*graph.directed, *graph.undirected)}
    assert (len(graph.vertices), len(pairs)) == (expected["vertices"], expected["edges"])
    if "arrows" in expected:
        assert set(graph.directed) == set(map(tuple, expected["arrows"]))
    assert expected.get("note", "") in " ".join(found.notes)


@pytest.mark.parametrize("name", [name for name in CASES if "graph" not in CASES[name]])
def test_the_refusal_names_the_cause(name):
    try:
        message = " ".join(problem.message for problem in opened(name).project.network.problems)
    except ReadError as error:
        message = str(error)
    assert CASES[name]["refusal"] in message
