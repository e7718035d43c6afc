import gzip

import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.costs import read_costs
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.table import read_table, write_csv
from tests.formats.samples import noted, workbook
from tests.support import ROOT


def test_titles_blank_rows_and_padding_are_removed():
    table = read_table(gzip.compress(b"Run 7;;;\n;;;\n; Raf ;Mek;\n;1,5;2\n\n;3;4,25;\n"))
    assert table.rows == [["Raf", "Mek"], ["1,5", "2"], ["3", "4,25"]]
    assert (table.line_numbers, table.decimal_comma) == ([3, 4, 6], True)
    assert table.notes == ("Skipped 1 title line at the top: “Run 7”.",)


def test_rs_short_header_is_kept():
    assert read_table(b'"a" "b c"\n"s1" 1 2\n"s2" 3 4').rows[0] == ["a", "b c"]


def test_a_header_over_mostly_blank_columns_is_kept():
    assert read_table(b"a,b,c,d,e\n1,2,,,\n3,4,,,").rows[0] == list("abcde")


def test_twenty_thousand_columns():
    rows = [[f"g{place}" for place in range(20_000)], ["1.5"] * 20_000, ["2.5"] * 20_000]
    assert read_table("\n".join(map("\t".join, rows)).encode()).rows == rows


def test_a_comma_that_could_mean_either_is_pointed_out():
    table = read_table(b"a;b\n1,234;2,500")
    assert table.decimal_comma
    assert noted(table, "1,234 was read as a decimal mark")
    assert not read_table(b'a,b\n"1,234",2.5').decimal_comma


@pytest.mark.parametrize(
    ("cell", "decimal_comma", "number"),
    [
        ("1e3", False, 1000),
        ("−2.5", False, -2.5),
        ("1,234.5", False, 1234.5),
        ("1\u202f234,5", True, 1234.5),
        ("1.234", True, 1234),
        ("0.125", True, 0.125),
        ("1,5E-3", True, 0.0015),
        ("1,5", False, None),
        ("1_000", False, None),
        ("inf", False, None),
        ("NaN", True, None),
        ("", False, None),
    ],
)
def test_numbers(cell, decimal_comma, number):
    assert parse_number(cell, decimal_comma) == number


def test_written_text_cannot_become_a_formula_and_reads_back():
    cells = ["=A1", "+1", "-x", "@sum", "'=A1", "'plain", "#a", "a;b", 'a,"b"']
    data = write_csv([cells, [-1.5, 2, None, *cells[3:]]])
    assert data.startswith("""\ufeff"'=A1","'+1","'-x","'@sum","''=A1","'plain",""".encode())
    assert b"\r\n-1.5,2," in data
    assert read_table(data).rows == [cells, ["-1.5", "2", "", *cells[3:]]]


@pytest.mark.parametrize(
    "data",
    [
        b"Raf,2.5\nMek,0",
        b"Name\tCost in 2024\nRaf\t2.5\nMek\t0\nRaf\t2.50",
        "Prices\nGene;Preis\nRaf;2,5 €\nMek;0".encode("cp1252"),
        b"cost,gene\n2.5,Raf\n0,Mek",
        b'"gene" "cost"\n"1" "Raf" 2.5\n"2" "Mek" 0',
        b"Raf,2.5\nMek,0\nTotal,2.5",
        workbook(S=[["Raf", 2.5], ["Mek", 0]]),
    ],
    ids=range(7),
)
def test_costs(data):
    assert read_costs(data) == {"Raf": 2.5, "Mek": 0}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Raf,-1\nMek,2", "Line 1 gives “Raf” the cost “-1”"),
        (b"Raf,inf\nMek,2", "Line 1 gives"),
        (b"Raf,nan\nMek,2", "Line 1 gives"),
        (b"Raf,about 5\nMek,2", "Line 1 gives"),
        (b"Raf,#REF!\nMek,2", "Line 1 gives"),
        (b"Raf,1\nMek,much", "Line 2 gives"),
        (b"Raf,1\nMek,2\nRaf,3", "Lines 1 and 3"),
        (b"Raf,1\nMek", "Line 2 of the costs needs"),
        (b"Raf,1\nMek,2,5", "Line 2 of the costs has more cells"),
        (b"Raf,2,5\nMek,1,5", "decimal comma"),
        (b"name,cost", "no costs"),
        (b"Raf\t1,200\nMek\t800", "could mean 1.2 or 1200"),
        ("Raf;1.200 €\nMek;800 €".encode(), "could mean 1.2 or 1200"),
    ],
)
def test_faulty_costs_name_the_line(data, message):
    with pytest.raises(ReadError, match=message):
        read_costs(data)


@pytest.mark.parametrize("text", ['Raf,"$1,200"\nMek,$0.50', "Raf;1.200 €\nMek;0,50 €"])
def test_costs_with_thousands(text):
    assert read_costs(text.encode()) == {"Raf": 1200, "Mek": 0.5}


def test_the_manuals_costs():
    example = (ROOT / "docs" / "tables.md").read_text("utf-8").split("```")[1]
    assert read_costs(example.removeprefix("text").encode()) == {"Raf": 2.5, "Mek": 0.5}
