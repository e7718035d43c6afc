import pytest

from ragrid_core.errors import ReadError
from tests.formats.samples import choice, edges, noted, read, required, workbook


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (",A,B,C\nA,0,1,0\nB,0,0,1\nC,0,0,0", "ABC"),
        ("gene,A,B,C\nC,0,0,0\nA,0,1,0\nB,0,0,1", "ABC"),
        ('"A" "B" "C"\n"A" 0 1 0\n"B" 0 0 1\n"C" 0 0 0', "ABC"),
        ("A,B,C\n0,1,0\n0,0,1\n0,0,0", "ABC"),
        ("A,0,1,0\nB,0,0,1\nC,0,0,0", "ABC"),
        (",A,B,C\n0,0,1,0\n1,0,0,1\n2,0,0,0", "ABC"),
        (",a,b,c\nA,0,1,0\nB,0,0,1\nC,0,0,0", "ABC"),
        ("Title\n;A;B;C\nA;0;0,5;0\nB;0;0;-1,5\nC;0;0;0", "ABC"),
        (",A,B,C\nA,,1,\nB,,NA,1\nC,,,", "ABC"),
        (",A,B,C\nA,FALSE,TRUE,FALSE\nB,FALSE,FALSE,TRUE\nC,FALSE,FALSE,FALSE", "ABC"),
        (",B,C\nA,1,0\nB,0,1", "ABC"),
        ('"","1","2","3"\n"1",0,1,0\n"2",0,0,1\n"3",0,0,0', "123"),
        ("     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 0 0 1\n[3,] 0 0 0", "123"),
        ("4,8,9\n0,1,0\n0,0,1\n0,0,0", "489"),
        ("0 1 0\n0 0 1\n0 0 0", ["X1", "X2", "X3"]),
        ("Gene1,Gene2,Gene3\n0,1,0\n0,0,1\n0,0,0", ["Gene1", "Gene2", "Gene3"]),
        (",TF,Target,Z\nTF,0,1,0\nTarget,0,0,1\nZ,0,0,0", ["TF", "Target", "Z"]),
        (
            workbook(S=[[None, "A", "B", "C"], ["A", 0, 1, 0], ["B", 0, 0, 1.0], ["C", 0, 0, 0]]),
            "ABC",
        ),
    ],
    ids=range(18),
)
def test_the_direction_of_an_asymmetric_matrix_must_be_given(text, names):
    a, b, c = names
    assert required(read(text)) == ["matrix"]
    assert edges(text, matrix="row-to-column") == f"{a}>{b} {b}>{c}"
    assert edges(text, matrix="column-to-row") == f"{b}>{a} {c}>{b}"


def test_each_direction_is_previewed():
    labels = dict(choice(read("A,B\n0,1\n0,0"), "matrix").answers)
    assert "A → B" in labels["row-to-column"]
    assert "B → A" in labels["column-to-row"]


def test_both_cells_set_is_undirected():
    text = "A,B,C\n0,1,0\n1,0,1\n0,1,0"
    assert (edges(text), required(read(text))) == ("A-B B-C", [])
    assert edges(text, two_way="feedback") == "A>B B>A B>C C>B"


def test_a_full_matrix_of_weights_needs_a_threshold():
    text = ",A,B,C\nA,1,0.8,0.1\nB,0.8,1,-0.7\nC,0.1,-0.7,1"
    assert required(read(text)) == ["threshold"]
    assert edges(text, threshold="0.5") == "A-B B-C"


def test_blank_cells_are_counted():
    assert noted(read(",A,B\nA,NA,1\nB,,0"), "2 blank or NA cells")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 -1\n1 0", "X1>X2"),
        ("0 1 0\n-1 0 -1\n0 -1 0", "X2>X1 X2-X3"),
        ("0.0e+00 -1.0e+00 0\n1.0e+00 0 1\n0 1 0", "X1>X2 X2<->X3"),
        ("0 2 0\n1 0 2\n0 2 0", "X1o->X2 X2o-oX3"),
    ],
)
def test_causal_learn_marks_need_no_question(text, expected):
    reading = read(text)
    assert (reading.format, edges(text), required(reading)) == ("causal-learn matrix", expected, [])


def test_signs_are_not_taken_for_causal_learn_marks():
    assert edges("0 -1 0\n0 0 1\n0 0 0", matrix="row-to-column") == "X1>X2 X2>X3"
    assert edges(",A,B,C\nA,0,-1,0\nB,-1,0,1\nC,0,1,0") == "A-B B-C"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (",A,B\nA,0,one\nB,0,0", {}, "Line 2 of the matrix has “one” under “B”"),
        ("A,B,C\n#REF!,1,0\n0,0,1\n0,0,0", {}, "Line 2 of the matrix has “#REF!”"),
        ("A,A,B\n0,1,0\n0,0,1\n0,0,0", {}, "“A” twice"),
        ("0 1 0\n0 0\n0 0 0", {}, "Line 2 of the matrix has 2 values"),
        ("0 1 0\n0 0 1", {"format": "matrix"}, "not a square matrix"),
        ("0 1\n0 0", {"format": "causal-learn"}, "1 and 0 for X1 and X2"),
    ],
)
def test_a_faulty_matrix_is_explained(text, options, message):
    with pytest.raises(ReadError, match=message):
        read(text, **options)
