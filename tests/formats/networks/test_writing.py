import csv
import io
import json
import random

import networkx as nx
import pydot
import pytest

from ragrid_core.errors import RagridError
from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.formats.networks.reading import EdgeRecord
from ragrid_core.formats.networks.writing import WRITERS, write_graph
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.projects.opening import open_bytes
from tests.formats.samples import AWKWARD, required
from tests.support import graph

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


@pytest.mark.parametrize("extension", WRITERS)
def test_a_learned_and_simulated_graph_comes_back_so_labelled(extension):
    facts = {
        ("a", "b"): EdgeRecord("learned", 0.55, True, 0.25),
        ("b", "c"): EdgeRecord("experiment", 1.0, False, None, True),
        ("c", "d"): EdgeRecord("learned"),
    }
    data = write_graph(graph("b>a b>c cd"), extension, edge_facts=facts, simulated=True, **PLAN)
    assert all(word in data for word in (b"support", b"0.55", b"shaky"))
    opened = open_bytes(data, "", {})
    assert (opened.reading.graph, opened.reading.edge_facts) == (graph("b>a b>c cd"), facts)
    assert required(opened.reading) == []
    assert opened.project.simulated
    assert (opened.project.edges["a", "b"].support, opened.project.edges["a", "b"].shaky) == (
        0.55,
        True,
    )


@pytest.mark.parametrize("extension", sorted(set(WRITERS) - {".sif"}))
def test_a_latent_variable_comes_back_and_is_never_a_target(extension):
    data = write_graph(graph("ab bc bd"), extension, unobserved=["b"])
    project = open_bytes(data, "", {}).project
    assert (project.unobserved, project.simulated) == (("b",), False)
    assert project.plan.targets and "b" not in project.plan.targets


def test_causal_learn_reads_our_tetrad_text(tmp_path):
    from causallearn.utils.TXT2GeneralGraph import txt2generalgraph

    (tmp_path / "g.txt").write_bytes(write_graph(graph("a>b bc d"), ".tetrad", **PLAN))
    theirs = txt2generalgraph(str(tmp_path / "g.txt"))
    assert sorted(map(str, theirs.get_graph_edges())) == ["a --> b", "b --- c"]
    assert theirs.get_node_names() == list("abcd")


def test_cx2_declares_every_attribute_that_it_uses():
    facts = {("a", "b"): EdgeRecord("learned", 0.5, True, 0.25)}
    first, *rest = json.loads(write_graph(graph("a>b bc d"), ".cx2", edge_facts=facts, **PLAN))
    parts = {name: part for piece in rest for name, part in piece.items()}
    assert (first["CXVersion"], parts["status"][0]["success"]) == ("2.0", True)
    assert all(len(parts[each["name"]]) == each["elementCount"] for each in parts["metaData"])
    types = {"string": str, "integer": int, "double": float, "boolean": bool}
    for kind, declared in parts["attributeDeclarations"][0].items():
        for element in parts[kind]:
            held = element.get("v", element)
            assert all(type(value) is types[declared[key]["d"]] for key, value in held.items())


@pytest.mark.parametrize("name", sorted(NOT_IN_TETRAD))
def test_a_name_that_tetrad_text_cannot_hold_is_refused(name):
    with pytest.raises(RagridError, match="no quoting"):
        write_graph(MixedGraph.of(vertices=[name]), ".tetrad")
