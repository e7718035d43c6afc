"""Tetrad text, DOT, dagitty, SIF and BIF."""

import pytest

from ragrid_core.errors import ReadError
from tests.formats.samples import SAMPLES, choice, edges, noted, read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Graph Nodes:\nA,B,C\n\nGraph Edges:\n\n1. A --> B dd nl\n2. C --- B\n", "A>B B-C"),
        ("Graph Nodes:\nA;p38 MAPK\nGraph Edges:\n1. A --> p38 MAPK [no edge]:0.1", "A>p38 MAPK"),
        (
            "Graph Nodes:\nA;B;C\nGraph Edges:\n1. A <-> B\n2. B o-> C\n3. C o-o A",
            "A<->B Ao-oC Bo->C",
        ),
        ("Graph Nodes:\nA;B\nGraph Edges:\n1. A <-- B\n\nTriples:\nA --> B\n<A, B, C>", "B>A"),
        ("Graph Nodes:\nA;B\n\nGraph Edges:\n", ""),
        ("Graph Edges:\n1. A --> p38 MAPK dd nl", "A>p38 MAPK"),
        ("dag { A -> B <- C ; C -- D ; A <-> D }", "A>B C>B C-D A<->D"),
        (
            'dag {\nbb="0,0,1,1"\n"p38 MAPK" [exposure,pos="1,2"]\n"p38 MAPK"->IL-6\n}',
            "p38 MAPK>IL-6",
        ),
        ("pdag { {A B} -> {C -> D} }", "A>C A>D B>C B>D C>D"),
        ("pag { A @-> B @-@ C }", "Ao->B Bo-oC"),
        ("graph { A -- B -- C }", "A-B B-C"),
        ("/*\ndigraph { B -> A }\n*/\ndigraph { A -> B }", "A>B"),
        ("/* c */ strict digraph x {\n// A -> Z\nA:p:n -> B, C\n}", "A>B A>C"),
        ("digraph { A -> B [dir=none]; B -> C [dir=back]; C -> D [dir=both] }", "C>B A-B C<->D"),
        ("digraph { subgraph s { edge [dir=none]; A -> B } B -> C }", "B>C A-B"),
        ("digraph { A -> B [arrowhead=tee]; B -> C [arrowhead=none] }", "A>B B-C"),
        ("digraph { 0 [label=X]; 1 [label=<<b>Y</b>>]; 0 -> 1 [dir=both arrowtail=none] }", "X>Y"),
        ('digraph { node [label="\\N"]; "a\\"b" + "c" -> D; D -> E [style=invis] }', 'a"bc>D'),
        ("A pd B C\nB pp C\nLone", "A>B A>C B-C"),
        ("p38 MAPK\tpd\tIL 6\t\t\nB\tactivates\tp38 MAPK", "B>p38 MAPK p38 MAPK>IL 6"),
        ("A drives B\nB drives C", "A>B B>C"),
        ('"A" "pd" "B"\n"B" "pp" "C"', "A>B B-C"),
        ("Our yeast network\nA pd B\nB pd C\nC pd D", "A>B B>C C>D"),
        ('network "n" {}\nvariable "a" {}\nvariable "b" {}\nprobability ( "b" "a" ) {}', "a>b"),
        ("network n {}\nvariable a {} variable b {}\n// probability ( b | a ) {}\n", ""),
    ],
)
def test_statements(text, expected):
    assert edges(text) == expected


def test_sif_shows_how_each_relation_was_read():
    text = "A pd B\nB pp C\nLone"
    relations = choice(read(text), "undirected-relations")
    assert (relations.kind, relations.chosen, relations.urgency) == ("many", "pp", "notable")
    assert relations.note == "Relations read: pd as directed; pp as having no direction."
    assert edges(text, undirected_relations="") == edges(text, undirected_relations="none")
    assert edges(text, undirected_relations="") == "A>B B>C"
    assert edges(text, undirected_relations="pd\tpp") == "A-B B-C"
    assert edges(text, undirected_relations="pd,pp") == "A-B B-C"
    assert "Lone" in read(text).graph.vertices


def test_the_extension_settles_a_doubtful_sif():
    assert edges("A drives B", "one.sif") == "A>B"


def test_a_latent_variable_is_pointed_out():
    assert noted(read("dag { U [latent] U -> A }"), "1 latent or selection variable")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Graph Nodes:\nA;B\nGraph Edges:\n1. A ~~> B", "Line 4"),
        ("digraph {\nA -> B\nB -> ;\n}", "Line 3"),
        ("digraph { A -> B", "closing brace"),
        ("digraph { A -> B } B -> C", "after the graph"),
        ("pag { A --@ B }", "selection bias"),
        ("A pd B\nB pd\nC pd D", "Line 2, .* no target"),
        ("A pd B 0.5\nB pd C 0.7", "number after the target"),
        ("target,kind,score\nA,directed,0.9\nB,directed,0.7", "or in its place"),
        (SAMPLES["bif"][:-3], "cut short"),
        (SAMPLES["bif"].replace("| Mek", "| Mec"), "“Mec”, which is not declared"),
    ],
)
def test_faults_are_explained(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)
