import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.reading import MeasurementsError
from tests.formats.samples import choice, edges, noted, read, required, workbook


@pytest.mark.parametrize(
    "text",
    [
        "A,B\nB,C",
        "A;B\nB;C",
        "A\tB\nB\tC",
        "A   B\n B C",
        "A|B\nB|C",
        '"A", "B"\n"B", "C"',
        "A,B,,\n,,,\nB,C,,",
        "sep=;\nA;B\nB;C",
        "SOURCE , Target\nA , B\nB , C",
        "target,source\nB,A\nC,B",
        "regulatoryGene\ttargetGene\nA\tB\nB\tC",
        "source,TF,target\nTRRUST,A,B\nTRRUST,B,C",
        "gene,regulator\nB,A\nC,B",
        "Our network\n\nfrom,to\nA,B\nB,C",
        "Our network, March 2024\nfrom,to\nA,B\nB,C",
        "Our small gene network\nA B\nB C",
        "Regulator -> target\nA B\nB C\nA B",
        "# exported today\nA B\nB C",
        "#source\ttarget\nA\tB\nB\tC",
        "from,to\nA,B\nfrom,to\nB,C",
        '"","from","to"\n"1","A","B"\n"2","B","C"',
        '"from" "to"\n"1" "A" "B"\n"2" "B" "C"',
        '"","V1","V2"\n"1","A","B"\n"2","B","C"',
        "V1,V2\nA,B\nB,C",
        '     from to\n[1,] "A"  "B"\n[2,] "B"  "C"',
        "| from | to |\n|:---|---|\n| A | B |\n| B | C |",
        "from | to\n--- | ---\nA | B\nB | C",
        ",0,1\n0,A,B\n1,B,C",
        "A B {}\nB C {'weight': 2, 'x': 1}",
        "left,right,present\nA,B,1\nB,C,1\nA,C,0",
        "A,B,TRUE\nB,C,TRUE\nA,C,FALSE",
        "A,B,1\nB,C,1\nTotal,,2",
        "A,B,->\nC,B,<-",
        "A,pd,B\nB,pd,C",
        "from,to,year,pmid\nA,B,2001,123\nB,C,2002,456",
        "SUID,interaction,name\n7,pd,A (pd) B\n8,pd,B (pd) C",
    ],
)
def test_layouts(text):
    reading = read(text)
    assert (edges(text), reading.graph.vertices) == ("A>B B>C", ("A", "B", "C"))
    assert required(reading) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Gene1,Gene2\nGene2,Gene3", "Gene1>Gene2 Gene2>Gene3"),
        ("gene1,gene2\ngene3,gene4", "gene1>gene2 gene3>gene4"),
        ("X1,X2\nX3,X4", "X1>X2 X3>X4"),
        ("TF,Target\nTF,Other", "TF>Other TF>Target"),
        ("source,target\nsource,x", "source>x"),
        ("0,1\n1,2\n2,3", "0>1 1>2 2>3"),
        ("1 2\n2 3", "1>2 2>3"),
        ("1,2\n#1,3\n2,3", "1>2 2>3"),
        ("#1,B\nB,C\n#2,C", "#1>B #2>C B>C"),
        ("1 2 1\n2 3 1\n1 3 0", "1>2 2>3"),
        ("1 2 1\n2 3 1\n3 4 1\n1 4 0", "1>2 2>3 3>4"),
        ("alpha,beta\n1,2\n2,3\n3,4", "1>2 2>3 3>4"),
        ("Stoff,Ziel\nG1,G2\nG2,G3\nG3,G4", "G1>G2 G2>G3 G3>G4"),
        ("BCR--ABL1\tSTAT5\nSTAT5\tMYC", "BCR--ABL1>STAT5 STAT5>MYC"),
        ("from,to,weight\n0,1,1\n2,0,1\n1,2,0", "0>1 2>0"),
        ("3 2\n\n1 2\n2 3", "1-2 2-3"),
    ],
)
def test_headers_and_edges_are_told_apart(text, expected):
    assert edges(text) == expected


def test_a_first_row_that_could_be_either_is_shown_and_can_be_changed():
    text = "Stoff,Ziel\nRaf,Mek"
    assert choice(read(text), "header").urgency == "notable"
    assert (edges(text), edges(text, header="yes")) == ("Raf>Mek Stoff>Ziel", "Raf>Mek")


@pytest.mark.parametrize("header", ["node1,node2", "Gene 1,Gene 2", "proteinA,proteinB"])
def test_numbered_headers_mean_undirected(header):
    text = f"{header}\nB,A"
    assert (edges(text), edges(text, edges="directed")) == ("A-B", "B>A")


def test_two_bare_columns_are_directed_and_stressed_when_also_chordal():
    chordal, square = (choice(read(t), "edges") for t in ("A B\nB C", "A B\nB C\nC D\nA D"))
    assert (chordal.chosen, chordal.urgency, square.urgency) == ("directed", "notable", "notable")
    assert "chordal" in chordal.note
    assert "chordal" not in square.note
    assert choice(read("source,target\nA,B"), "edges").urgency == "quiet"


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("from,to\nA,B\nB,A", "undirected"),
        ("from,to,sign\nA,B,+\nB,A,-", "feedback"),
        ("regulator,target\nA,B\nB,A", "feedback"),
        ("A\tB\t1\nB\tA\t1", "feedback"),
    ],
)
def test_pairs_given_both_ways(text, default):
    reading = read(text)
    both_ways = choice(reading, "two-way")
    assert (both_ways.chosen, both_ways.urgency, reading.notes) == (default, "notable", ())
    assert (edges(text, two_way="undirected"), edges(text, two_way="feedback")) == (
        "A-B",
        "A>B B>A",
    )


def test_a_zero_row_is_no_edge_but_names_its_vertices():
    reading = read("G1\tG2\t1\nG2\tG1\t0\nG1\tG3\t0")
    assert (reading.graph.directed, reading.graph.vertices) == ((("G1", "G2"),), ("G1", "G2", "G3"))
    assert noted(reading, "2 rows marked 0")


def test_every_sign_is_an_edge():
    assert edges("a\tb\t-\nb\tc\t+\nc\td\t+-\nd\te\t?") == "a>b b>c c>d d>e"
    assert edges("a b -\nb c -") == edges("a b -1\nb c 1") == "a>b b>c"


@pytest.mark.parametrize(
    "text",
    [
        "A\tB\t0.9\nB\tC\t-0.6\nC\tD\t0.1",
        "A;B;0,9\nB;C;-0,6\nC;D;0,1",
        "A B 0,9\nB C -0,6\nC D 0,1",
        'A,B,"0,9"\nB,C,"-0,6"\nC,D,"0,1"',
        "source,target,kind,score\nA,B,pd,0.9\nB,C,pd,0.6\nC,D,pd,0.1",
        "source,target,p.value\nA,B,0\nB,C,0.6\nC,D,0.9",
        workbook(
            S=[["TF", "Target", "Importance"], ["A", "B", 0.9], ["B", "C", 0.6], ["C", "D", 0.1]]
        ),
    ],
    ids=range(7),
)
def test_a_confidence_needs_a_threshold(text):
    assert required(read(text)) == ["threshold"]
    assert required(read(text, threshold="0,6")) == []
    assert edges(text, threshold="0.6") == "A>B B>C"
    assert required(read(text, kind_column="none")) == []
    assert edges(text, kind_column="none") == "A>B B>C C>D"


def test_a_column_gives_each_edges_kind():
    assert edges("from,to,type\nA,B,directed\nB,C,Undirected\nC,D,<->") == "A>B B-C C<->D"
    assert edges("from,to,directed\nA,B,TRUE\nB,C,FALSE") == "A>B B-C"
    text = "source,interaction,target\nA,pd,B\nB,pp,C"
    assert (edges(text), edges(text, undirected_relations="pd")) == ("A>B B-C", "B>C A-B")


def test_columns_are_chosen_by_name_or_number():
    text = "source,target,other\nA,B,C"
    assert edges(text, source_column="Other", target_column="1") == "C>A"
    swapped = read(text, source_column="2")
    assert (swapped.first_edges, choice(swapped, "target-column").chosen) == (("B → A",), "1")


def test_a_wide_table_with_no_clue_asks_for_its_columns():
    text = "a,b,c,d\ne,f,g,h\ni,j,k,l"
    assert required(read(text)) == ["source-column", "target-column"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\nA,B\n,C", "Line 3 has no name"),
        ("A B\np38 MAPK C\nC D", "Line 2, .* more cells"),
        ("source,target,score\nA,B,0,5", "Line 2, .* more cells"),
        ("A,B,1\nB,C,one\nC,D,0", "Line 2 has “one”"),
        ('A,B\n"C,D\nE,F', "Line 2 has a quotation mark"),
        ("A,B,C\nB,C,D\nC,D", "third name"),
        ("source,target", "no edges below"),
        ("a,+\nb,-", "signs or kinds"),
        ('A,"B\nC"\nD,E', "line break"),
    ],
)
def test_a_faulty_row_is_named(text, message):
    with pytest.raises(ReadError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Raf\tMek\tErk\n26.4\t13.2\t8.8\n35.9\t16.5\t12.3\n59.4\t44.1\t14.6",
        "Raf;Mek\n1,5;2,5\n3,1;4,2",
        "0.1 0.2\n0.3 0.4\n0.5 0.6",
        "sample,Raf,Mek\ns1,12,40\ns2,7,33\ns3,9,21",
        "gene,s1,s2,s3\nRaf,1.5,2,3\nMek,4,5.5,6\nErk,7,8,9.5",
        "id,symbol,s1,s2,s3\ne1,Raf,1.5,2,3\ne2,Mek,4,5.5,6",
        "Raf,Mek,Erk\n12,40,7\n15,33,9\n11,21,8\n19,25,3",
        "smoke,lung\n" + "yes,no\nno,no\nyes,yes\n" * 5,
        "X1 X2 X3\n" + "1 2 1\n2 1 1\n1 1 2\n" * 5,
        "a,b,c,d\n0,1,0,1\n1,1,0,0\n0,0,1,1\n1,0,1,0\n1,1,1,0\n0,1,1,1",
        "gene,cost\nRaf,2.5\nMek,1",
    ],
)
def test_measurements_are_not_taken_for_a_graph(text):
    with pytest.raises(MeasurementsError, match="Learn the graph from the data"):
        read(text)


def test_the_user_can_insist_that_numbers_are_names():
    assert edges("1.1,1.2\n1.2,1.3", format="edge-list") == "1.1>1.2 1.2>1.3"
