"""Where a table keeps its names: the header, the sample names, and which way round it lies."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.columns import Column, is_missing, read_column
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.table import Table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted, listed

_SAMPLE_HEADING = re.compile(
    r"(sample|cell|patient|subject|obs|observation|row|replicate)s?[ _.-]?(id|name|number|no)?"
    r"|id|index|name|barcode|unnamed: 0",
    re.IGNORECASE,
)
_GENE_HEADING = re.compile(
    r"(gene|protein|probe|transcript|feature|ensembl|entrez|symbol|orf)s?"
    r"([ _.-]?(gene|id|name|symbol)s?)*|id_ref",
    re.IGNORECASE,
)
_SAMPLE_NAME = re.compile(
    r"(sample|cell|patient|gsm|srr|rep|replicate|ctrl|control|s)[ _.-]?\d+", re.IGNORECASE
)
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|median|sd):?", re.IGNORECASE)
_FEWEST_ROWS_OF_GENES = 1000


@dataclass(frozen=True)
class Grid:
    """Rows of one length, with samples in rows."""

    rows: list[list[str]]
    lines: list[int]
    """The line in the file of each row or, once transposed, of each column."""
    transposed: bool
    decimal_comma: bool

    def place(self, row: int, column: int) -> str:
        return f"line {self.lines[column if self.transposed else row]}"


def arrange(table: Table, genes_in_rows: bool, notes: list[str]) -> Grid:
    rows, lines = list(table.rows), list(table.line_numbers)
    while len(rows) > 1 and _is_footer(rows[-1], rows[0], table.decimal_comma):
        notes.append(f"Skipped line {lines.pop()}, which is no sample: {shown(rows.pop()[0])}.")
    if len(rows) < 2 or max(map(len, rows)) < 2:
        raise ReadError(
            "This is not a table of measurements. It needs a row of gene names, at least two "
            "columns, and a row for each sample."
        )
    if (spare := _spare_header(rows, table.decimal_comma)) is not None:
        text = shown(" ".join(rows.pop(spare)))
        notes.append(f"Skipped line {lines.pop(spare)}, a second row of headings: {text}.")
    if _lacks_corner(rows, table.decimal_comma):
        rows[0] = ["", *rows[0][: max(map(len, rows)) - 1]]
        notes.append("The header is one cell short, so its names start at the second column.")
    rows = _squared(rows, lines, table.separator)
    if genes_in_rows:
        rows = _transposed(rows, table.decimal_comma, notes)
    return Grid(rows, lines, genes_in_rows, table.decimal_comma)


def has_header(first_row: Sequence[str], columns: Sequence[Column], decimal_comma: bool) -> bool:
    """Whether `first_row` names `columns`, which were read from the rows below it."""
    corner = first_row[0]
    if _is_heading(corner) or (not corner and holds_sample_names(corner, columns[0])):
        return True
    numeric = [cell for cell, column in zip(first_row, columns, strict=True) if not column.words]
    for cell, column in zip(first_row, columns, strict=True):
        if column.words:
            if column.looks_categorical and not numeric and cell not in column.words:
                return True
        elif parse_number(cell, decimal_comma) is None and not is_missing(cell):
            return True
    if not numeric:
        return not any(column.looks_categorical for column in columns)
    # Gene numbers such as 7157 or 007, above measurements that are not whole.
    return (
        all(cell.isdigit() or cell == "NA" for cell in numeric)
        and len(set(numeric)) == len(numeric)
        and not any(column.whole for column in columns if not column.words)
    )


def holds_sample_names(heading: str, column: Column, *, first: bool = True) -> bool:
    distinct = column.levels == len(column.values)
    if column.words:
        return first and (not heading or _is_heading(heading) or not column.looks_categorical)
    if _is_heading(heading):
        return column.whole and (first or distinct)
    if not (first and distinct and column.whole):
        return False
    counts_rows = column.values[0] in (0, 1) and (column.values[1:] - column.values[:-1] == 1).all()
    return not heading or bool(counts_rows and len(column.values) >= 10)


def hints_at_genes_in_rows(header: Sequence[str], labels: Sequence[str]) -> bool:
    """`labels` is the first column, where it holds names."""

    def like_samples(names: Sequence[str]) -> bool:
        return sum(bool(_SAMPLE_NAME.fullmatch(name)) for name in names) * 2 > len(names)

    if not labels or like_samples(labels):
        return False
    if _GENE_HEADING.fullmatch(header[0]) or like_samples(header[1:]):
        return True
    named = not all(label.isdigit() for label in labels)
    tall = len(labels) >= max(_FEWEST_ROWS_OF_GENES, len(header))
    return named and tall and header[0].lower() in ("", "id", "name")


def _is_heading(cell: str) -> bool:
    return bool(_SAMPLE_HEADING.fullmatch(cell) or _GENE_HEADING.fullmatch(cell))


def _is_footer(row: list[str], header: list[str], decimal_comma: bool) -> bool:
    remark = not any(row[1:]) and " " in row[0] and parse_number(row[0], decimal_comma) is None
    return (remark and len(header) > 1) or bool(_SUMMARY.fullmatch(row[0]))


def _spare_header(rows: list[list[str]], decimal_comma: bool) -> int | None:
    """Of two rows of words above numbers, the one that gives groups or units and not names."""

    def numbers(row: list[str]) -> int:
        return sum(parse_number(cell, decimal_comma) is not None for cell in row)

    if len(rows) < 3 or numbers(rows[0] + rows[1]) or numbers(rows[2]) * 2 <= len(rows[2]):
        return None
    upper, lower = ({cell for cell in row if not is_missing(cell)} for row in rows[:2])
    if len(upper) == len(lower) or all(map(is_missing, rows[1][1:])):
        return None
    return 0 if len(upper) < len(lower) else 1


def _filled_length(row: list[str]) -> int:
    return next((place + 1 for place in range(len(row) - 1, -1, -1) if row[place]), 0)


def _lacks_corner(rows: list[list[str]], decimal_comma: bool) -> bool:
    """R leaves out the cell above the row names."""
    header, body = rows[0], rows[1:]
    width = _filled_length(header) + 1
    if not header[0] or _is_heading(header[0]):
        return False
    if sum(_filled_length(row) == width for row in body) * 2 <= len(body):
        return False
    labels = read_column([row[0] for row in body], decimal_comma)
    # A spreadsheet pads the short header, which then also fits a last column with no name.
    named = len(header) < width or holds_sample_names(header[0], labels)
    return named and labels.whole and labels.levels == len(body)


def _squared(rows: list[list[str]], lines: list[int], separator: str) -> list[list[str]]:
    width = len(rows[0]) if separator else max(map(len, rows))
    for row, line in zip(rows, lines, strict=True):
        # Between spaces a blank cell leaves no trace, so its column cannot be told.
        if _filled_length(row) > width or (separator == " " and len(row) < width):
            raise ReadError(
                f"Line {line} has {counted(len(row), 'cell')}, but line {lines[0]} has {width}. "
                "Give every column a name and every row one cell a column, with NA where there "
                "is no value."
            )
    return [row[:width] + [""] * (width - len(row)) for row in rows]


def _transposed(rows: list[list[str]], decimal_comma: bool, notes: list[str]) -> list[list[str]]:
    """Descriptions beside the gene names would otherwise turn into samples."""
    turned = [list(column) for column in zip(*rows, strict=True)]
    worded = {
        place
        for place, cells in enumerate(turned[1:], 1)
        if read_column(cells[1:200], decimal_comma).words
    }
    if not worded or len(worded) == len(turned) - 1:  # all words: a table of categories
        return turned
    headings = listed(turned[place][0] or f"column {place + 1}" for place in sorted(worded))
    notes.append(f"Set aside as text, not measurements: {headings}.")
    return [cells for place, cells in enumerate(turned) if place not in worded]
