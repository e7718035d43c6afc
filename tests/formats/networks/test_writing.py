import csv
import io
import random

import networkx as nx
import pydot
import pytest

from ragrid_core.errors import RagridError
from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.formats.networks.writing import WRITERS, write_graph
from ragrid_core.graphs.mixed import MixedGraph
from tests.formats.samples import required
from tests.support import graph

AWKWARD = [
    *("p38 MAPK", "IL-6", "p44/42", "HLA-A*02*01", "NF-κB", "NA", "007", "1e3", "<b>x", "=A1"),
    *('say "hi"', '"', "a,b", "a;b", "a -> b", "a--b", "->", "#1", "a # b", "'=x", "'", "-", "+"),
    *("a\\", "a\\nb", "\\N", "a  b", "&amp;", "o", "o-o", "1.", "1. a", "0", "1", "0.5"),
    *("//", "/*", "source", "target", "kind", "directed", "pp", "node", "edge", "subgraph"),
    *("Total", "sep=;", "digraph {", "graph [", "Graph Nodes:", "<?xml", '{"a"', "[]", "```"),
    *("“q”", "x {}", "A (p) B"),
    *("Gene1", "Gene2", "from", "to", "# arrows: known", "# Ran-GrID graph", "network x {"),
]
NOT_IN_TETRAD = {"a;b", "sep=;", "&amp;", "[]", "o-o", "Graph Nodes:"}
PLAN = {
    "targets": ["c", "a"],
    "edge_status": {("a", "b"): "known", ("b", "c"): "settled by c"},
    "notes": ["This graph was repaired", "two\nlines -> <x>"],
    "arrows_known": True,
}


def random_graph(generator):
    names = generator.sample(AWKWARD, generator.randint(2, 6))

    def pairs():
        return [tuple(generator.sample(names, 2)) for _ in range(generator.randint(0, 3))]

    marked = [(a, generator.choice(["<->", "o->", "o-o"]), b) for a, b in pairs()[2:]]
    return MixedGraph.of(vertices=names, directed=pairs(), undirected=pairs(), confounded=marked)


@pytest.mark.parametrize("extension", WRITERS)
def test_awkward_graphs_read_back(extension):
    generator = random.Random(0)
    graphs = [random_graph(generator) for _ in range(200)]
    graphs += [MixedGraph.of(vertices=[name]) for name in AWKWARD]
    graphs += [graph("a>b b>a bc d"), MixedGraph.of(directed=[("source", "target")])]
    if extension == ".tetrad":
        graphs = [each for each in graphs if NOT_IN_TETRAD.isdisjoint(each.vertices)]
    for original in graphs:
        targets = original.vertices[: generator.randint(0, 2)]
        reading = read_bytes(write_graph(original, extension, targets=targets))
        assert (reading.graph, required(reading), reading.arrows_known) == (original, [], False)


def test_the_extension_settles_a_sif_of_lone_names():
    original = MixedGraph.of(vertices=["a", "b -> c", "d,e"])
    assert read_bytes(write_graph(original, ".sif"), "lone.sif").graph == original


@pytest.mark.parametrize("extension", sorted(set(WRITERS) - {".sif"}))
def test_the_plan_is_recorded(extension):
    data = write_graph(graph("a>b bc d"), extension, **PLAN)
    reading = read_bytes(data)
    assert (reading.graph, reading.arrows_known) == (graph("a>b bc d"), True)
    assert all(word in data for word in (b"repaired", b"settled by c", b"experiment"))


def test_other_programs_read_the_exports():
    def written(extension):
        return write_graph(graph("a>b bc d"), extension, **PLAN).decode("utf-8-sig")

    network = nx.parse_graphml(written(".graphml"))
    assert dict(network.nodes(data="experiment")) == {"a": 2, "b": None, "c": 1, "d": None}
    assert network.edges["b", "c"] == {"interaction": "undirected", "status": "settled by c"}
    (drawing,) = pydot.graph_from_dot_data(written(".dot"))
    assert [line.get("dir") for line in drawing.get_edges()] == [None, "none"]
    row = list(csv.DictReader(io.StringIO(written(".csv"))))[1]
    assert (row["kind"], row["status"], row["target_experiment"]) == (
        "undirected",
        "settled by c",
        "1",
    )


@pytest.mark.parametrize("text", ["=A1", "+1", "-x", "@sum"])
def test_no_name_status_or_note_can_become_a_formula(text):
    original = MixedGraph.of(directed=[(text, "b")])
    data = write_graph(original, ".csv", edge_status={(text, "b"): text}, notes=[text])
    row = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))[1]
    assert row == [f"'{text}", "b", "directed", f"'{text}", f"'{text}"]
    assert read_bytes(data).graph == original


@pytest.mark.parametrize(
    ("names", "extension", "message"),
    [
        (["a\tb"], ".sif", "would not read back"),
        ([" a"], ".csv", "would not read back"),
        ([], ".txt", "empty"),
        (["a"], ".png", r"\.txt, \.csv"),
    ],
)
def test_what_cannot_be_written_is_refused(names, extension, message):
    with pytest.raises(RagridError, match=message):
        write_graph(MixedGraph.of(vertices=names), extension)
