import io

import numpy as np
import openpyxl
import pytest

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.formats.measurements.samples import OrientationError, read_measurements
from tests.formats.measurements.specimens import read, told

BODY = ["1.5,2.25", "3.5,0.5", "2.5,7.75"]
VALUES = [[1.5, 2.25], [3.5, 0.5], [2.5, 7.75]]


def labelled(labels):
    return [f"{label},{row}" for label, row in zip(labels.split(), BODY, strict=True)]


def test_a_clean_table_needs_no_note():
    table = read("b,a", *BODY)
    assert (table.names, table.samples, table.notes) == (("b", "a"), 3, ())
    assert table.preview().to_numpy().tolist() == VALUES
    assert not (table.looks_transposed or table.looks_categorical or table.looks_skewed)


@pytest.mark.parametrize(
    "header, labels",
    [
        ("mouse,a,b", "m1 m2 m3"),
        (",a,b", "m1 m2 m3"),
        ("mouse,a,b", "#1 #2 #3"),
        (",a,b", "0 1 2"),
        ("Sample ID,a,b", "104 99 731"),
        ("a,b", "m1 m2 m3"),
        ("a,b", "1 2 3"),
        ("a,b,", "m1 m2 m3"),
    ],
)
def test_sample_names_are_set_aside_with_a_note(header, labels):
    table = read(header, *labelled(labels))
    assert table.names == ("a", "b")
    assert table.preview().to_numpy().tolist() == VALUES
    assert "Set aside as sample names" in told(table)


def test_a_gene_of_whole_counts_is_not_taken_for_sample_names():
    assert read("ID1,a,b", *labelled("104 99 731")).names == ("ID1", "a", "b")


def test_a_treatment_column_beside_amounts_is_set_aside():
    table = read("a,diet,b", "1.5,fat,2", "2.5,fat,3.5", "0.5,lean,1", "4,lean,7")
    assert table.names == ("a", "b")
    assert "as text, not measurements: diet" in told(table)


def test_a_column_with_no_name_is_set_aside():
    table = read("a,,b", "1.5,2.5,3.5", "4.5,5.5,7.5")
    assert table.names == ("a", "b")
    assert "no name: column 2" in told(table)


def test_names_stay_exactly_as_written():
    names = ("p38 MAPK", "p44/42", "HLA-A*02*01", "NF-κB", "NA", "007", "1e3", "<b>x", "=A1")
    assert read(",".join(names), *[",".join([cell] * 9) for cell in ("1.5", "2")]).names == names


@pytest.mark.parametrize("header", ["gene,m1,m2,m3", ",GSM1,GSM2,GSM3", "S1,S2,S3"])
def test_genes_in_rows_are_noticed_and_one_switch_turns_them(header):
    lines = [header, "TP53,1.5,3.5,2.5", "MDM2,2.25,0.5,7.75"]
    if header == "S1,S2,S3":
        with pytest.raises(OrientationError):
            read(*lines)
    else:
        assert read(*lines).names == ("TP53", "MDM2")
    table = read(*lines, genes_in_rows=True)
    assert (table.names, table.looks_transposed) == (("TP53", "MDM2"), False)
    assert table.preview().to_numpy().tolist() == VALUES


@pytest.mark.parametrize("label, expected", [("YAL{}W", True), ("sample{}", False), ("{}", False)])
def test_thousands_of_named_rows_hint_at_genes(label, expected):
    rows = [f"{label.format(row)},{row}.5,1.{row}" for row in range(2000)]
    assert read(",liver,brain", *rows).looks_transposed is expected


def test_descriptions_beside_gene_names_do_not_become_samples():
    lines = ["gene,role,x,y,z", "a,kinase,1.5,3.5,2.5", "b,ligase,2.25,0.5,7.75"]
    table = read(*lines, genes_in_rows=True)
    assert table.preview().to_numpy().tolist() == VALUES
    assert "not measurements: role" in told(table)


def test_missing_cells_are_counted():
    table = read("a,b,c", "1.5,,2", "NA,2.5,3", "4,*,1.5", "1,2,3")
    assert "3 cells with no value" in told(table)
    assert table.preview().isna().sum().tolist() == [1, 2, 0]


@pytest.mark.parametrize("stray", ["<0.1", "#DIV/0!", "inf", "1.5x"])
def test_stray_text_is_named_with_its_line(stray):
    assert f"b (“{stray}” on line 5)" in told(read("a,b", *BODY, f"1,{stray}"))


def test_stray_text_keeps_its_line_when_genes_are_in_rows():
    table = read("gene,x,y,z", "a,1,2,3", "b,4,5,low", "c,1,5,2", genes_in_rows=True)
    assert table.strays == {"b": "“low” on line 3"}


def test_repeated_names_are_kept_apart():
    table = read("a,a,a (2)", "1.5,2.5,3.5", "4.5,5.5,7.5")
    assert table.names == ("a", "a (3)", "a (2)")
    assert "more than once" in told(table)


@pytest.mark.parametrize(
    "lines, names",
    [
        (BODY, ("X1", "X2")),
        (["NA,2.5", *BODY], ("X1", "X2")),
        (labelled("m1 m2 m3"), ("X2", "X3")),
        (["1,2", "2,1", "1,1"], ("X1", "X2")),
        (["on,off", "off,on", "on,on", "off,off", "on,off"], ("X1", "X2")),
    ],
)
def test_a_missing_header_is_told_and_loses_no_sample(lines, names):
    table = read(*lines)
    assert (table.names, table.samples) == (names, len(lines))
    assert "looks like measurements, not names" in told(table)


@pytest.mark.parametrize("lines", [["7157,007", *BODY], ["sample,7157,007", "x,10,3", "y,4,8"]])
def test_gene_numbers_are_names_where_the_table_shows_it(lines):
    table = read(*lines)
    assert table.names == ("7157", "007")
    assert "read as gene names" in told(table)


@pytest.mark.parametrize(
    "headers, line", [(["Details,Levels,", "id,a,b"], 1), (["id,a,b", ",ng/ml,ng/ml"], 2)]
)
def test_a_row_of_groups_or_units_is_skipped(headers, line):
    table = read(*headers, *labelled("x y z"))
    assert (table.names, table.preview().to_numpy().tolist()) == (("a", "b"), VALUES)
    assert f"Skipped line {line}" in told(table)


def test_a_row_of_totals_is_no_sample():
    table = read("id,a,b", *labelled("x y z"), "Total,7.5,10.5")
    assert table.samples == 3
    assert "Skipped line 5" in told(table)


@pytest.mark.parametrize(
    "lines, message",
    [
        (["a,b", *BODY, "1,5,2.5"], "Line 5 has 3 cells, but line 1 has 2"),
        (["a b c", "1 2 3", "4 5 6", "7 8", "1 3 5"], "Line 4 has 2 cells"),
        (["a,b"], "not a table of measurements"),
        (["a", "1", "2"], "not a table of measurements"),
        (["from,to", "a,b", "c,d", "e,f"], "fewer than two columns"),
    ],
)
def test_what_is_no_table_of_measurements_is_refused(lines, message):
    with pytest.raises(ReadError, match=message):
        read(*lines)


def test_a_european_spreadsheet_export_reads_the_same():
    text = "Run of May\r\n\r\na;b\r\n1,5;2,25\r\n3,5;0,5\r\n2,5;7,75\r\n"
    assert read_measurements(text.encode("utf-16")).preview().to_numpy().tolist() == VALUES


def test_a_sheet_can_be_chosen():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["read me"])
    sheet = book.create_sheet("levels")
    for row in [["a", "b"], *VALUES]:
        sheet.append(row)
    book.save(file)
    table = read_measurements(file.getvalue(), sheet="levels")
    assert (table.sheets, table.sheet) == (("Sheet", "levels"), "levels")
    assert table.preview().to_numpy().tolist() == VALUES


def test_words_are_categories_and_none_is_one_of_them():
    table = read("pain,test", *["none,+", "mild,-", "none,NA"] * 3)
    assert table.looks_categorical
    assert table.preview().head(2).to_numpy().tolist() == [["none", "+"], ["mild", "-"]]
    assert "3 cells with no value" in told(table)


@pytest.mark.parametrize("shift, expected", [(0, True), (-1, False)])
def test_logs_are_suggested_for_positive_values_with_a_long_tail(shift, expected):
    values = np.random.default_rng(0).lognormal(size=(200, 2)) + shift
    assert read("a,b", *(f"{a},{b}" for a, b in values)).looks_skewed is expected


def test_the_most_variable_genes_leave_out_what_cannot_be_used():
    table = read("flat,low,high,gaps,text", "1,1,10,NA,1", "1,2,50,NA,900", "1,3,90,7,x")
    assert table.most_variable(1) == ("high",)
    assert table.most_variable(9) == ("high", "low")


def test_any_jumble_of_cells_gives_measurements_or_our_own_error():
    rng = np.random.default_rng(0)
    cells = ["", "a", "b", "id", "NA", "-", "1", "2", "0.5", "1e308", "two words", "Total", "²"]
    readable = 0
    for _ in range(600):
        lines = [",".join(rng.choice(cells, rng.integers(3, 5))) for _ in range(rng.integers(1, 7))]
        try:
            table = read(*lines, genes_in_rows=rng.random() < 0.5)
        except RagridError:
            continue
        readable += 1
        assert table.preview().shape == (table.samples, len(table.names))
        assert set(table.most_variable(3)) <= set(table.names)
        assert not (table.looks_skewed and table.looks_categorical)
    assert readable > 20


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#VALUE!", "#SPILL!", "#NV", "#¡REF!"])
def test_a_row_that_starts_with_an_excel_error_is_no_comment(error, separator):
    lines = ["a,b", f"{error},4.5", *BODY, "# checked"]
    table = read(*(line.replace(",", separator) for line in lines))
    assert table.columns["b"].values.tolist() == [4.5, 2.25, 0.5, 7.75]
    assert table.strays == ({} if error == "#N/A" else {"a": f"“{error}” on line 2"})
    assert "1 comment line" in told(table)


def test_a_geo_series_matrix_loses_its_description():
    lines = ['!Series_title\t"A test"', '!Sample_title\t"x"\t"y"\t"z"'] * 20
    lines += ["!series_matrix_table_begin", '"ID_REF"\t"GSM1"\t"GSM2"\t"GSM3"']
    lines += ['"a"\t1.5\t3.5\t2.5', '"b"\t2.25\t0.5\t7.75', "!series_matrix_table_end"]
    assert read(*lines).genes_in_rows
    table = read(*lines, genes_in_rows=True)
    assert (table.names, table.preview().to_numpy().tolist()) == (("a", "b"), VALUES)
    assert "42 lines of GEO's description" in told(table)
