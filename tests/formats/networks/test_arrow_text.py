import pytest

from ragrid_core.errors import ReadError
from tests.formats.samples import choice, edges, noted, read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A -> B -> C -> A", "A>B B>C C>A"),
        ("A -- B -- C -- D -- A", "A-B A-D B-C C-D"),
        ("A -> B -- C <- D", "A>B D>C B-C"),
        ("A->B\nB<-C\nC--D", "A>B C>B C-D"),
        ("A → B ← C — D", "A>B C>B C-D"),
        ("1. A --> B\n2. B --- C", "A>B B-C"),
        ("- A -> B\n- B -| C", "A>B B>C"),
        ("A <-> B\nB o-> C\nD <-o C\nD o-o E", "A<->B Bo->C Co->D Do-oE"),
        ("Rho->Rock\no->p", "Rho>Rock o>p"),
        ("A -> B; B -> C;", "A>B B>C"),
        ("A -> B, C -> D", "A>B C>D"),
        ("A, B -> C, D", "A>C A>D B>C B>D"),
        ("1,25-D3 -> VDR", "1,25-D3>VDR"),
        ("A -> B\nB - C", "A>B B-C"),
        ("A - B\nB - C", "A-B B-C"),
        ("# a -> b\nA -> B  # or B -> A\n// c -> d", "A>B"),
        ('"a -> b" -> "c # \\"d\\""', 'a -> b>c # "d"'),
        ("“p38, active” -> B", "p38, active>B"),
        ("A\t->\tB", "A>B"),
        ("CD4- ==> B", "CD4->B"),
        ('c.35G>A -> "age > 50"', "c.35G>A>age > 50"),
        ("source -> target", "source>target"),
    ],
)
def test_arrows(text, expected):
    assert edges(text) == expected


@pytest.mark.parametrize(
    "name",
    ["p38 MAPK", "IL-6", "p44/42", "HLA-A*02*01", "NF-κB", "NA", "007", "1e3", "<b>x", "=A1", "5'"],
)
def test_names_stay_exactly_that_text_at_either_end(name):
    assert read(f"{name} -> Z\nY -- {name}").graph.vertices == tuple(sorted([name, "Y", "Z"]))
    assert read(f"{name},Z\nY,{name}").graph.vertices == tuple(sorted([name, "Y", "Z"]))


def test_opposite_arrows_are_feedback_unless_the_user_says_otherwise():
    assert edges("A -> B -> A") == "A>B B>A"
    assert choice(read("A -> B -> A"), "two-way").urgency == "notable"
    assert edges("A -> B -> A", two_way="undirected") == "A-B"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("C ->", "no name at one end"),
        ("C -> -> D", "no name at one end"),
        ('"C -> D', "never closed"),
        ('C -> "D" E', "two names"),
        ("C ->> D", "unknown kind"),
        ("C > D", "unknown kind"),
        ("C>D", "unknown kind"),
        ("C ---- D", "unknown kind"),
        ("C -o D", "unknown kind"),
        ("C |- D", "unknown kind"),
        ("C ⇌ D", "unknown kind"),
        ("C ===> D", "unknown kind"),
        ("C <<- D", "unknown kind"),
        ("C -> D ~> E", "unknown kind"),
        ("C -> D, E, F -> G", "list of names"),
    ],
)
def test_a_faulty_line_is_named(line, message):
    with pytest.raises(ReadError, match=f"Line 2, .*{message}"):
        read(f"A -> B\n{line}")


@pytest.mark.parametrize("name", ["B (inhibits)", "B [color=red]", "B 0.5", "B: weak", "B + C"])
def test_a_name_that_may_hold_a_remark_is_pointed_out(name):
    reading = read(f"A -> {name}")
    assert reading.graph.vertices == ("A", name)
    assert noted(reading, f"one name each: “{name}”")
    assert read(f'A -> "{name}"').notes == ()


@pytest.mark.parametrize("line", ["B ?? C", "B –– X", "X regulates C", "B C"])
def test_an_edge_without_an_arrow_is_not_taken_for_a_lone_vertex(line):
    with pytest.raises(ReadError, match=r"Line 2, .* has no arrow"):
        read(f"A -> B\n{line}\nC -> D")
    assert line in read(f'A -> B\n"{line}"\nC -> D').graph.vertices
