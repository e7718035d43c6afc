import gzip
import subprocess
import sys
from html import escape
from itertools import permutations

import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.door import FORMATS, OPTIONS, read_bytes
from tests.formats.samples import (
    NETWORK,
    SAMPLES,
    choice,
    edges,
    needs,
    noted,
    read,
    required,
    workbook,
)
from tests.support import ROOT

SAVED = {
    "plain": str.encode,
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16-be unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "doubled returns": lambda text: text.replace("\n", "\r\r\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "stray spaces": lambda text: (" " + text.replace("\n", " \n ")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "fenced": lambda text: f"```text\n{text}```\n".encode(),
    "accents apart": lambda text: text.replace("É", "E\u0301").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_is_recognised_however_it_was_saved(name, form):
    reading = read_bytes(SAVED[form](SAMPLES[name]), "network.txt", needs(name))
    assert (reading.format, reading.graph, required(reading)) == (FORMATS[name], NETWORK, [])


@pytest.mark.parametrize("name", FORMATS)
def test_any_format_can_be_read_as_undirected(name):
    reading = read(SAMPLES[name], edges="undirected")
    assert (reading.graph, required(reading)) == (NETWORK.skeleton(), [])


@pytest.mark.parametrize(
    "text", [*SAMPLES.values(), "a,b,0.5\nb,a,0.7\nb,c,0.1", "gene1,gene2,kind\na,b,->\nb,c,"]
)
def test_confirming_every_choice_keeps_the_graph_and_the_choices(text):
    first = read(text)
    second = read_bytes(text.encode(), "", {c.option: c.chosen for c in first.choices})
    assert second.graph == first.graph
    assert [(c.option, c.chosen, c.urgency) for c in second.choices] == [
        (c.option, c.chosen, c.urgency.replace("required", "notable")) for c in first.choices
    ]
    assert {c.option for c in first.choices} <= set(OPTIONS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edges": "both"}, "directed and undirected"),
        ({"format": "pdf"}, "dot, edge-list"),
        ({"encoding": "rot13"}, "utf-8, "),
        ({"source-column": "gene"}, r"1 \(source\), 2 \(target\)"),
        ({"threshold": "high"}, "Use a number"),
        ({"treshold": "1"}, "Did you mean threshold"),
    ],
)
def test_an_unknown_option_lists_the_valid_ones(options, message):
    with pytest.raises(ReadError, match=message):
        read_bytes(b"source,target,score\nA,B,0.5\nB,C,0.7", "", options)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"# nothing\n", "only comments"),
        (b"Raf\nMek\n", "not an edge"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x01\x02\x03", "a picture"),
        (bytes(range(30)), "neither text nor"),
        (b"\xd0\xcf\x11\xe0 rest", "damaged"),
        (b"PK\x03\x04 rest", "damaged"),
        (gzip.compress(b"A -> B\n" * 50, mtime=0)[:-9], "cut short"),
        (b"<html><body>Not found</body></html>", "a web page"),
        (b"A -> B\nB -> \x1bC", "Line 2 holds a control character"),
        ("é -> è\nà -> b\n".encode() + b"c -> \xe9", "line 3"),
    ],
)
def test_what_is_no_graph_is_explained(data, message):
    with pytest.raises(ReadError, match=message):
        read_bytes(data)


def test_everything_dropped_or_merged_is_counted():
    reading = read("A -> A\nA -> B\nA -> B\nB -- A\nC -- B\nB -- C\ntp53 -> TP53\nLone")
    assert reading.notes == (
        "Dropped 1 self-loop, on A.",
        "Merged 2 repeated edges.",
        "Kept only the arrow for 1 pair given both with and without a direction.",
        "Kept 1 vertex with no edges: Lone.",
        "These names differ only by case or by look-alike letters, and were kept apart: "
        "TP53 / tp53.",
    )
    assert reading.first_edges == ("A → B", "C — B", "tp53 → TP53")


def test_the_first_five_edges_are_in_the_files_order():
    reading = read("g -> f -> e -- d <- c -> b -> a")
    assert reading.first_edges == ("g → f", "f → e", "e — d", "c → d", "c → b")


def test_a_guessed_code_page_is_shown_and_can_be_changed():
    data = "NF-κB -> IL-6".encode("cp1253")
    assert choice(read(data), "encoding").urgency == "notable"
    assert edges(data, encoding="windows-1253") == "NF-κB>IL-6"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Café", "mac-roman"), ("Белок киназа", "cp1251"), ("Müller’s", "cp1252")],
)
def test_code_pages_are_guessed(name, encoding):
    assert edges(f"{name} -> B".encode(encoding)) == f"{name}>B"


def test_the_sheet_that_holds_a_graph_is_found_and_can_be_changed():
    data = workbook(
        About=[["Made by", "our lab"], ["Version", "two"]],
        Empty=[],
        First=[["Our screen"], [], [None, "From", "To"], [None, 7, "007"]],
        Second=[["A -> B"], ["B -- C"]],
    )
    reading = read(data)
    assert reading.graph.directed == (("7", "007"),)
    assert noted(reading, "1 title line")
    assert (choice(reading, "sheet").chosen, choice(reading, "sheet").urgency) == (
        "First",
        "notable",
    )
    assert edges(data, sheet="second") == "A>B B-C"
    with pytest.raises(ReadError, match="About, Empty, First, Second"):
        read(data, sheet="Third")
    with pytest.raises(ReadError, match="empty"):
        read(data, sheet="Empty")


def test_reading_text_loads_no_heavy_library():
    script = (
        "import sys; from ragrid_core.formats.networks.door import read_bytes; read_bytes(b'a,b');"
        "print({'pandas', 'pydot', 'openpyxl', 'charset_normalizer'} & set(sys.modules))"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True
    )
    assert result.stdout.strip() == "set()"


def test_a_code_page_whose_only_sign_is_a_hard_space():
    assert edges("A\xa0-> B".encode("cp1252")) == "A>B"


def test_an_accent_stored_apart_makes_no_second_vertex_in_a_workbook():
    assert edges(workbook(S=[["from", "to"], ["a", "É"], ["E\u0301", "b"]])) == "a>É É>b"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("from,to\n1-Mar,B\nB,Sep-02", "spreadsheet has put in place of a name: 1-Mar and Sep-02"),
        ("from,to\n#REF!,B\nB,#N/A", "spreadsheet has put in place of a name: #N/A and #REF!"),
        ("from,to\nA,B (x", "unmatched bracket"),
    ],
)
def test_names_that_look_damaged_are_pointed_out(text, note):
    assert noted(read(text), note)


@pytest.mark.parametrize(
    "vertex",
    ["p38 MAPK", "IL-6", "p44/42", "HLA-A*02*01", "NF-κB", "NA", "007", "1e3", "<b>x", "=A1"],
)
# A name in a formula is an R identifier.
@pytest.mark.parametrize("name", sorted(set(FORMATS) - {"formulas"}))
def test_names_stay_exactly_that_text_in_every_format(name, vertex):
    quoted = name in ("causal-learn", "dagitty", "bif")
    spelled = (
        f'"{vertex}"'
        if quoted
        else escape(vertex)
        if name in ("graphml", "xgmml", "kgml")
        else vertex
    )
    graph = read(SAMPLES[name].replace("Érk", spelled), **needs(name)).graph
    assert set(graph.directed) == {("Raf", "Mek"), ("Mek", vertex), ("PKA", "Mek")}


@pytest.mark.parametrize(
    ("name", "fixed"), [("arrow-text", 0), ("sif", 0), ("edge-list", 1), ("matrix", 1)]
)
def test_the_order_of_rows_makes_no_difference(name, fixed):
    lines = SAMPLES[name].splitlines()
    for rows in permutations(lines[fixed:]):
        assert read("\n".join([*lines[:fixed], *rows]), **needs(name)).graph == NETWORK
