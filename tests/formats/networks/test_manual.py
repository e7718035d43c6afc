"""The examples in docs/formats.md do what it says."""

import re

import pytest

from ragrid_core.formats.networks.door import FORMATS, OPTIONS, read_bytes
from ragrid_core.formats.networks.writing import WRITERS
from ragrid_core.graphs.diagnosis import diagnose
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.repair import find_repair
from tests.formats.samples import read, required
from tests.support import ROOT

MANUAL = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
GRAPHS = re.findall(r"```text\n(.*?)```", MANUAL, re.DOTALL)
FLAGS = [
    dict(re.findall(r"--(\S+) (\S+)", flags))
    for flags in re.findall(r"^`(--format .*?)`", MANUAL, re.MULTILINE)
]
REPAIRS = {
    "Removes arrows": "cut-loop",
    "Adds undirected": "add",
    "Directs": "direct",
    "Removes the edge": "drop-hidden",
    "Reads it as `A -> B`": "trust-arrow",
    "Reads it as `A -- B`": "trust-line",
}


@pytest.mark.parametrize(
    ("text", "flags"), list(zip(GRAPHS, FLAGS, strict=True)), ids=range(len(FLAGS))
)
def test_each_example_is_recognised_and_holds_the_stated_graph(text, flags):
    reading = read_bytes(text.encode(), "", flags | {"format": ""})
    assert reading.graph == MixedGraph.of(directed=[("Raf", "Mek"), ("Mek", "Erk"), ("PKA", "Mek")])
    assert (reading.format, required(reading)) == (FORMATS[flags["format"]], [])


def test_each_fault_gets_the_stated_name_and_repair():
    rows = re.findall(r"^\| `(A .+?)` \| (.+?) \| (.+?) \|$", MANUAL, re.MULTILINE)
    for (text, title, repair), (words, action) in zip(rows, REPAIRS.items(), strict=True):
        graph = read(text).graph
        assert [problem.title for problem in diagnose(graph)] == [title]
        assert repair.startswith(words)
        assert [change.action for change in find_repair(graph)] == [action]


def test_every_format_option_and_writer_is_covered():
    rows = re.findall(r"^\| .+? \| \[(.+?)\]\(#.+ \| `([\w-]+)` \|$", MANUAL, re.MULTILINE)
    assert {name: label for label, name in rows} == FORMATS
    assert [option for option in OPTIONS if f"`--{option}" not in MANUAL] == []
    assert [ending for ending in WRITERS if f"| `{ending}` |" not in MANUAL] == []
