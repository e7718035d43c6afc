"""GraphML, GML and JSON, whose nodes have ids and attributes."""

import json

import networkx as nx
import pytest

from ragrid_core.errors import ReadError
from tests.formats.samples import SAMPLES, choice, edges, noted, read


def graphml(body, default="directed"):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">'
        f'<graph edgedefault="{default}">{body}</graph></graphml>'
    )


def pair(first, second, inside=""):
    return graphml(
        f'<node id="1">{first}</node><node id="2">{second}</node>'
        f'<edge source="1" target="2">{inside}</edge>'
    )


@pytest.mark.parametrize("key", ["name", "shared name", "label", "v_name"])
def test_names_come_from_an_attribute(key):
    text = pair(f'<data key="{key}">A</data>', f'<data key="{key}">B</data>')
    assert (edges(text), edges(text, names="id")) == ("A>B", "1>2")


def test_yed_labels_and_arrowheads():
    first, second = (
        f'<data key="d"><y:Shape><y:NodeLabel>{name}<y:Model/></y:NodeLabel></y:Shape></data>'
        for name in ("p38\nMAPK", "B")
    )
    line = '<data key="e"><y:Arrows source="none" target="none"/></data>'
    assert (edges(pair(first, second)), edges(pair(first, second, line))) == (
        "p38 MAPK>B",
        "B-p38 MAPK",
    )


def test_nodes_with_one_name_are_merged_only_when_asked():
    text = pair(*['<data key="label">A</data>'] * 2)
    assert (edges(text), choice(read(text), "names").urgency) == ("1>2", "notable")
    merged = read(text, names="label")
    assert merged.graph.vertices == ("A",)
    assert noted(merged, "Merged the nodes")


def test_graphml_mixes_directed_and_undirected_edges():
    body = '<edge source="A" target="B"/><edge source="B" target="C" directed="true"/>'
    assert edges(graphml(body, "undirected")) == "B>C A-B"


def test_graphml_follows_its_declared_encoding():
    text = '<?xml version="1.0" encoding="windows-1253"?>' + graphml('<node id="NF-κB"/>')
    reading = read(text.encode("cp1253"))
    assert (reading.graph.vertices, choice(reading, "encoding").urgency) == (("NF-κB",), "quiet")


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: json.dumps(nx.cytoscape_data(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph)),
    ],
)
def test_what_networkx_writes(write):
    links = [("NF-κB", 'a "b" & c'), ("NF-κB", "007", {"interaction": "pp"})]
    assert edges(write(nx.DiGraph(links))) == 'NF-κB>a "b" & c 007-NF-κB'
    assert edges(write(nx.Graph(links))) == '007-NF-κB NF-κB-a "b" & c'


def test_gml_may_repeat_an_edge_and_keep_its_relation_in_the_label():
    nodes = 'node [ id 0 label "A" graphics [ id 9 ] ] node [ id 1 label "B" ]'
    repeated = 'edge [ source 0 target 1 label "pp" ] ' * 2
    reading = read(f'Creator "x"\ngraph\n[ directed 1 {nodes} {repeated} ]')
    assert reading.graph.undirected == (("A", "B"),)
    assert noted(reading, "Merged 1 repeated edge")


def test_json_elements_may_be_one_list_and_ids_numbers():
    text = '[{"data": {"id": 1e3}}, {"data": {"id": 2}}, {"data": {"source": 1e3, "target": 2}}]'
    assert edges(text) == "1e3>2"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SAMPLES["graphml"][:-15], "not valid XML"),
        (SAMPLES["graphml"].replace('target="n2"', 'target="n9"'), "“n9”, which is not the id"),
        (graphml("<node/>"), "has no id"),
        (SAMPLES["gml"][:-2], "ends before"),
        ("graph [\nedge [ source 1 ] ]", "line 2 has no target"),
        ('{"elements": \n[,]}', "Line 2 is not valid JSON"),
        ('// made by hand\n{"nodes": []}', "Line 1 is not valid JSON"),
        ('{"colour": "red"}', "no list of nodes"),
        ('[{"CXVersion": "2.0"}]', "no vertices or edges"),
    ],
)
def test_faults_are_explained(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)
