"""Databases' tables, and what networkx, bnlearn, pcalg, Cytoscape and KEGG write."""

import json
import random

import networkx as nx
import pytest

from ragrid_core.errors import ReadError
from ragrid_core.graphs.mixed import MixedGraph
from tests.formats.samples import SAMPLES, edges, noted, read, required

BY_NETWORKX = {
    "pajek": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "adjacency JSON": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "node-link JSON": lambda graph: json.dumps(nx.node_link_data(graph)),
    "dictionary of lists": lambda graph: json.dumps(nx.to_dict_of_lists(graph)),
    "dictionary of dictionaries": lambda graph: json.dumps(nx.to_dict_of_dicts(graph)),
    "adjacency list": lambda graph: "\n".join(nx.generate_adjlist(graph)),
    "multi-line list": lambda graph: "\n".join(nx.generate_multiline_adjlist(graph)),
}


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("form", BY_NETWORKX)
def test_random_graphs_from_networkx(form, directed):
    for seed in range(20):
        pairs = nx.gnm_random_graph(8, 12, seed=seed).edges
        names = random.Random(seed).sample(["TP53", "MYC", "Raf", "IL-6", "007", *"abc"], 8)
        graph = (nx.DiGraph if directed else nx.Graph)((names[a], names[b]) for a, b in pairs)
        graph.add_nodes_from(names)
        told = {"edges": "undirected"} if form.endswith(" list") and not directed else {}
        kind = "directed" if directed else "undirected"
        expected = MixedGraph.of(vertices=names, **{kind: graph.edges})
        assert read(BY_NETWORKX[form](graph), **told).graph == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A\tB\tRepression\t229\nA\tC\tUnknown\t171\nD\tE\tActivation\t1;2", "A>B A>C D>E"),
        ("A\tB\t1\nB\tC\t0\nC\tD\t-1", "A>B B>C C>D"),
        ("A\tB\t+\nB\tC\t0\nC\tD\t-", "A>B B>C C>D"),
        ("A B 1\nB A 0\nA C 0\nC A 0\nB C -1\nC B 0", "A>B B>C"),
        ("source,target,is_directed,is_stimulation\nA,B,1,1\nB,C,0,0", "A>B B-C"),
        (
            "Gene1,Gene2,Annotation,Direction,Score\nA,B,complex,-,1\nB,C,x,<->,1\nC,D,y,-|,0.9",
            "B>C C>B C>D A-B",
        ),
        ("ENTITYA;ENTITYB;EFFECT;SCORE\nA;B;unknown;0.2\nB;C;form complex;0.4", "A>B B>C"),
        ("Official Symbol Interactor A,Official Symbol Interactor B\nA,B\nA,-\nC,-", "A-B"),
        ("#ID(s) interactor A\tID(s) interactor B\tTaxid\nx:A\tx:B\t9606", "x:A-x:B"),
        ("node,parents\nA,\nB,A;C\nC,", "A>B C>B"),
        ("TF,targets\nTP53,MDM2 BAX", "TP53>BAX TP53>MDM2"),
        ('from,to\n"1,25-D3",VDR', "1,25-D3>VDR"),
        ("TP53\tinhibited by\tMDM2\nMYC\tactivates\tTP53", "MDM2>TP53 MYC>TP53"),
        ("n1 typeA n2\nn2 typeB n3 n4\nn0", "n1>n2 n2>n3 n2>n4"),
        ("A\tcontrols-expression-of\tB\tKEGG\t1;2\nB\tneighbor-of\tC\tPID\t3", "A>B B-C"),
        ("[('A', 'B', {'weight': 1}), ('B', 'C', {'weight': 1})]", "A>B B>C"),
        ('[1] "[A][B|A]"', "A>B"),
        ('dag <- model2network("[A][B|A]")', "A>B"),
        ("##   model:\n##    [A][C][B|\n##    A:C]\n##   nodes: 3\n##   arcs: 2", "A>B C>B"),
        ("B ~ a*A +\n  C\nA ~~ A\nA ~~ C", "A>B C>B A<->C"),
        ("Adjacency Matrix 'amat' (2 x 2) of type ‘cpdag’:\n  a b\na . .\nb 1 .", "a>b"),
        (",A,B,C\nA,0,2,0\nB,1,0,1\nC,0,1,0", "Ao->B Bo-oC"),
        ("*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3", "1>2 1>3 2-3"),
        ('*Vertices 2\n1 "p38 MAPK"\n2 B\n*Matrix\n0 1\n0 0', "p38 MAPK>B"),
        ("*Vertices 3 1\n*Matrix\n1 1", "1-2 1-3"),
        ('*Vertices 2\n*Arcs :1 "binds"\n1 2\n*Partition p\n*Vertices 2\n1\n1', "1-2"),
        (
            '<graph directed="1" xmlns:cy="urn:c"><node id="1" label="x"><att name="name" '
            'value="A"/></node><node id="2" label="y"><att name="name" value="B"/></node>'
            '<edge source="2" target="1" cy:directed="0"/></graph>',
            "A-B",
        ),
        (
            '[{"nodes": [{"@id": 1}, {"@id": 2}]}, {"edges": [{"@id": 3, "s": 2, "t": 1}]}, '
            '{"edgeAttributes": [{"po": [3], "n": "directed", "v": "false"}]}]',
            "1-2",
        ),
        (
            '[{"CXVersion": "2.0"}, {"attributeDeclarations": [{"edges": {"interaction": {"a": "i",'
            ' "v": "binds"}}}]}, {"nodes": [{"id": 1}, {"id": 2}, {"id": 3}]}, {"edges": [{"s": 1,'
            ' "t": 2}, {"s": 2, "t": 3, "v": {"i": "inhibits"}}]}]',
            "2>3 1-2",
        ),
    ],
    ids=lambda value: value[:25],
)
def test_it_is_read_with_no_question(text, expected):
    assert (edges(text), required(read(text))) == (expected, [])


def test_bnlearns_resamples_vote_on_each_direction():
    text = "from,to,strength,direction\nA,B,1,0.9\nB,A,1,0.1\nB,C,0.9,0.5\nC,B,0.9,0.5\nA,C,0.1,1"
    assert edges(text, threshold="0.5") == "A>B B-C"


def test_regulators_by_other_targets():
    text = ",G1,G2,G3\nTF1,1,0,1\nTF2,0,1,0"
    assert edges(text, matrix="row-to-column") == "TF1>G1 TF1>G3 TF2>G2"
    assert required(read("regulator" + text)) == ["matrix"]


def test_kgml_skips_what_is_no_edge_between_genes():
    extra = (
        '<entry id="8" name="path:x" type="map"/><relation entry1="0" entry2="8" type="PPrel"/>'
        '<relation entry1="0" entry2="2"><subtype name="missing interaction"/></relation>'
        '<relation entry1="0" entry2="3"><subtype name="binding/association"/></relation>'
    )
    text = SAMPLES["kgml"].replace("</pathway>", extra + "</pathway>")
    assert edges(text) == "Mek>Érk PKA>Mek Raf>Mek PKA-Raf"
    assert noted(read(text), "1 map link")
    assert "hsa:0>hsa:1" in edges(text, names="id")


@pytest.mark.parametrize(
    ("text", "hidden"),
    [
        ("dag { U [u] S [selected] U -> A -> S }", ("S", "U")),
        ("U [latent]\nU -> A", ("U",)),
        ("g <- dagitty('dag {\nU [unobserved]\nU -> A\n}')", ("U",)),
        ("Graph Nodes:\nA;(L);[S]\n\nGraph Edges:\n1. L --> A\n2. A --> S", ("L", "S")),
        ("F =~ A + B", ("F",)),
    ],
)
def test_latent_and_selection_variables_are_marked(text, hidden):
    assert read(text).unobserved == hidden


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Arcs\n1 3", "Line 3, .* vertex 3"),
        ("*Vertices 2\n*Arcs\n1", "Line 3, .* only one end"),
        ("[A][B|A:C]", "parent “C”"),
        ("[A][B|A][C|", "where a term"),
        ("model:\n [A][B|A]\narcs: 3", "has 3 arcs"),
        ("B ~ A\nC ~ B\nD ~ log(C)", "Line 3"),
        (",A,B\nA,0,1\nB,3,0", "selection bias"),
        ("Graph Nodes:\nA;B\nGraph Edges:\n1. A o-- B", "selection bias"),
        ("A 2\nB {}", "ends in the middle"),
        (SAMPLES["cx"].replace("true", "false"), "failed part way"),
        (SAMPLES["extended-sif"].replace("\tMek\tKEGG", "", 1), "Line 3, .* lacks a participant"),
        (SAMPLES["bif"].replace("probability ( Érk", "probabilty ( Érk"), "opens a block"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_explained(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (0, 2, 1, 3)])
@pytest.mark.parametrize("space", "_ ")
def test_extended_sif_is_read_by_its_headings(order, space):
    header = ["Participant_A", "Interaction_Type", "Participant_B", "Data_Source"]
    rows = [
        [heading.replace("_", space) for heading in header],
        ["Raf", "controls-state-change-of", "Mek", "SomeDB"],
        ["Mek", "in-complex-with", "Erk", "SomeDB"],
    ]
    text = "\n".join("\t".join(row[place] for place in order) for row in rows)
    assert read(text).graph == MixedGraph.of(directed=[("Raf", "Mek")], undirected=[("Erk", "Mek")])


@pytest.mark.parametrize("top", ["", "My export\t\t\t\n\n", "# From the lab\nMy export\n"])
@pytest.mark.parametrize("end", ["\n", "\t\n"])
def test_a_commented_header_is_found_under_titles_and_before_empty_cells(top, end):
    header = "#ID\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\tSystem"
    rows = [header, "1\tRaf\tMek\tPCA", "2\tMek\tErk\tPCA"]
    found = read(top + "".join(row + end for row in rows)).graph
    assert found == MixedGraph.of(undirected=[("Mek", "Raf"), ("Erk", "Mek")])
