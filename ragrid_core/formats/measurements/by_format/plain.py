"""A table as a person or a script made it, which may lie either way up."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import compress

import numpy as np

from ragrid_core.formats.measurements.columns import MOST_LEVELS, column_of
from ragrid_core.formats.measurements.headings import CONDITION_HEADING, heads_names
from ragrid_core.formats.measurements.layout.genes import NoTableError, read_lying, way_up
from ragrid_core.formats.measurements.layout.margins import holds_names, with_names_first
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.cells import Cells, cells_of
from ragrid_core.formats.tables.footers import count_footers, count_remarks
from ragrid_core.formats.tables.headers import filled_length, is_one_cell_short, spare_header
from ragrid_core.formats.tables.numbers import Kind, parse_cells
from ragrid_core.formats.tables.table import Source, Table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import listed

_FEWEST_SUMMED = 5


def read_plain(source: Source, request: Request) -> Measurements:
    return read_cells(source.table, request)


def read_cells(table: Table, request: Request) -> Measurements:
    rows, lines, notes = list(table.rows), list(table.line_numbers), list(table.notes)
    remarks = count_remarks(rows, table.decimal_comma)
    # Totals that stand above a remark were not the last rows when the table was cut.
    totals = count_footers(rows[:-remarks], table.decimal_comma) if remarks else 0
    for _ in range(remarks + totals):
        notes.append(f"Skipped line {lines.pop()}, which is no sample: {shown(rows.pop()[0])}.")
    if len(rows) < 2 or max(map(len, rows)) < 2:
        raise NoTableError
    rows, lines = _without_repeated_header(rows, lines, notes)
    corner = _take_index_name(rows, lines)
    spare = spare_header(rows, table.decimal_comma)
    groups, groups_line = ([], 0) if spare is None else (rows.pop(spare), lines.pop(spare))
    if corner:
        rows[0] = [corner, *rows[0][1:]]
    if _lacks_corner(replace(table, rows=rows)):
        rows[0] = ["", *rows[0][: max(map(len, rows)) - 1]]
        notes.append("The header is one cell short, so its names start at the second column.")
    # Above samples, a second row of headings tells their groups.
    fits = len(groups) == len(rows[0])
    if fits:
        rows.insert(1, groups)
        lines.insert(1, groups_line)
    cells = with_names_first(cells_of(rows, lines, table.separator, table.decimal_comma))
    if _ends_in_sums(cells):
        notes.append(f"Skipped line {lines[-1]}, which holds the sums of the rows above it.")
        cells = cells.with_rows(range(len(rows) - 1))
    without_groups = cells.with_rows([0, *range(2, len(cells.rows))]) if fits else cells
    conditions = fits and CONDITION_HEADING.fullmatch(groups[0])
    way = way_up(cells if conditions else without_groups, request)
    if groups and not (fits and way.genes_in_rows):
        text = shown(" ".join(groups))
        notes.append(f"Skipped line {groups_line}, a second row of headings: {text}.")
        cells = without_groups
    return read_lying(cells, way, request, notes)


def _without_repeated_header(
    rows: list[list[str]], lines: list[int], notes: list[str]
) -> tuple[list[list[str]], list[int]]:
    """Files that were joined end to end each bring theirs."""
    kept = [not place or row != rows[0] for place, row in enumerate(rows)]
    if all(kept):
        return rows, lines
    # Only names above numbers: among categories, or with no header, a sample can repeat.
    other = next(compress(rows[1:], kept[1:]), [])
    above, below = (sum(bool(re.match(r"[-+.]?\d", c)) for c in row) for row in (rows[0], other))
    if above * 2 >= below:
        return rows, lines
    repeats = [str(line) for line, keep in zip(lines, kept, strict=True) if not keep]
    notes.append(f"Skipped the header where it is repeated, on line {listed(repeats, 3)}.")
    return list(compress(rows, kept)), list(compress(lines, kept))


def _take_index_name(rows: list[list[str]], lines: list[int]) -> str:
    """Under two rows of headings, pandas gives the name of its index a row of its own."""
    if len(rows) < 4 or any(rows[2][1:]) or not heads_names(rows[2][0]):
        return ""
    if (parse_cells(rows[1], False)[1] == Kind.NUMBER).any():
        return ""
    del lines[2]
    return rows.pop(2)[0]


def _ends_in_sums(cells: Cells) -> bool:
    """Excel's AutoSum leaves its row without a label."""
    summed = (cells.kinds[-1] == Kind.NUMBER) & (cells.kinds[0] != Kind.NUMBER)
    if len(cells.rows) < _FEWEST_SUMMED + 2 or summed.sum() < 2:
        return False
    last = cells.numbers[-1]
    with np.errstate(all="ignore"):
        for place in np.flatnonzero(summed):
            above = cells.numbers[1:-1, place]
            # One large value among zeros is its own sum.
            if not np.isclose(np.nansum(above), last[place], 1e-3, 0) or last[place] in above:
                return False
    # A few small codes can add up by chance.
    return bool(np.abs(last[summed]).max() > MOST_LEVELS or (last[summed] % 1).any())


def _lacks_corner(table: Table) -> bool:
    header, body = table.rows[0], table.rows[1:]
    if heads_names(header[0]) or not is_one_cell_short(table.rows):
        return False
    firsts = cells_of([row[:1] for row in body], table.line_numbers, "", table.decimal_comma)
    labels = column_of(firsts, 0)
    # A spreadsheet pads the short header, which then also fits a last column with no name.
    named = len(header) == filled_length(header) or holds_names(header[0], labels)
    return named and labels.whole and labels.levels == len(body)
