import datetime
import io

import openpyxl
import pytest
import xlwt

from ragrid_core.errors import ReadError
from ragrid_core.formats.tables.table import read_table
from tests.formats.samples import noted, workbook


def xls(edit=lambda book: None, **sheets):
    book, out = xlwt.Workbook(), io.BytesIO()
    date = xlwt.easyxf(num_format_str="D-MMM")
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for top, row in enumerate(rows):
            for left, cell in enumerate(row):
                sheet.write(top, left, cell, *[date] * isinstance(cell, datetime.date))
    edit(book)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize("write", [workbook, xls])
def test_both_kinds_of_workbook_give_cells_as_excel_shows_them(write):
    rows = [["gene", "x", "y"], [datetime.date(2024, 9, 2), 2.0, 0.1], [], [" NF-κB ", True, "007"]]
    table = read_table(write(Blank=[], Genes=rows))
    assert (table.sheets, table.sheet) == (("Blank", "Genes"), "Genes")
    assert table.rows[1:] == [["2024-09-02", "2", "0.1"], ["NF-κB", "TRUE", "007"]]
    assert table.line_numbers == [1, 2, 4]
    assert noted(table, "SEPT2")
    with pytest.raises(ReadError, match=r"no sheet named “Mice”. Use one of: Blank, Genes"):
        read_table(write(Blank=[], Genes=rows), sheet="Mice")


def test_hidden_sheets_come_last_and_a_merged_cell_counts_in_each_row():
    sheets = {"Old": [["a", "b"]], "New": [["group", "x"], ["wt", 1], [None, 2]]}

    def edit(book):
        book.get_sheet(0).visibility = 1
        book.get_sheet(1).write_merge(1, 2, 0, 0, "wt")

    book, out = openpyxl.load_workbook(io.BytesIO(workbook(**sheets))), io.BytesIO()
    book["Old"].sheet_state = "hidden"
    book["New"].merge_cells("A2:A3")
    book.save(out)
    for data in (out.getvalue(), xls(edit, **sheets)):
        table = read_table(data)
        assert (table.sheets, table.rows[1:]) == (("New", "Old"), [["wt", "1"], ["wt", "2"]])
        assert noted(table, "1 merged cell")


@pytest.mark.parametrize("write", [workbook, xls])
def test_a_workbook_that_is_cut_short(write):
    with pytest.raises(ReadError, match="workbook is damaged"):
        read_table(write(S=[["a", "b"], [1, 2]])[:1500])
