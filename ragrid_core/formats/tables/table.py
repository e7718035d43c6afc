"""Tables as people save them, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress
from numbers import Number

from ragrid_core.errors import ReadError
from ragrid_core.formats.tables.delimited import split_rows
from ragrid_core.formats.tables.footers import count_footers
from ragrid_core.formats.tables.headers import commented_header, count_titles
from ragrid_core.formats.tables.numbers import decimal_mark
from ragrid_core.formats.tables.text import ENCODINGS, Decoded, decode, shown, unpack
from ragrid_core.formats.tables.workbook import Workbook, is_workbook
from ragrid_core.lazy import cached_property
from ragrid_core.wording import counted

# Leading apostrophes count too, so that adding one and removing one are exact opposites.
_FORMULA = re.compile(r"'*+(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_GUARD = re.compile("'" + _FORMULA.pattern.removeprefix("'*+"))


@dataclass(frozen=True)
class Table:
    rows: list[list[str]]
    """Never empty. Rows keep their own lengths: R writes a header one cell short."""
    line_numbers: list[int]
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    decimal_comma: bool = False
    notes: tuple[str, ...] = ()
    separator: str = ""
    """A space stands for any run of blanks. A sheet has none."""


class Source:
    """A file's bytes, opened as text or as a workbook, and parsed no further than is asked for."""

    def __init__(
        self,
        data: bytes,
        *,
        sheet: str | None = None,
        encoding: str | None = None,
        book: Workbook | None = None,
    ) -> None:
        """`book` is the workbook in `data`, if it is open already."""
        self.data = unpack(data)
        self.book = book or (Workbook(self.data) if is_workbook(self.data) else None)
        self._sheet, self._encoding = sheet, encoding
        refuse_unused(None if self.book else sheet, encoding if self.book else None)

    @cached_property
    def sheet(self) -> str | None:
        """The one that was asked for, or else the first that holds anything."""
        if self.book is None:
            return None
        for name in [self.book.find(self._sheet)] if self._sheet else self.book.sheets:
            if self.book.rows(name)[0]:
                return name
        raise ReadError("The sheet is empty. Choose a sheet or a file that holds the table.")

    def filled_sheets(self) -> Iterator[Source]:
        """The workbook opened at each sheet that holds anything."""
        for name in self.book.sheets if self.book else ():
            if self.book and self.book.rows(name)[0]:
                yield Source(self.data, sheet=name, book=self.book)

    @cached_property
    def text(self) -> str:
        """A sheet has tabs between its cells."""
        if self.book is None or self.sheet is None:
            return self._decoded.text
        rows = dict(self.book.rows(self.sheet)[0])
        return "\n".join("\t".join(rows.get(line, ())) for line in range(1, max(rows) + 1))

    @property
    def notes(self) -> tuple[str, ...]:
        if self.book or not self._decoded.guessed:
            return ()
        return (
            "The file does not name its encoding, and was read as "
            f"{ENCODINGS[self._decoded.encoding]}. If names look wrong, save it as UTF-8.",
        )

    @cached_property
    def table(self) -> Table:
        sheet = self.book and self.sheet and sheet_table(self.book, self.sheet, merged_across=True)
        return sheet or text_table(self.text)

    @cached_property
    def _decoded(self) -> Decoded:
        return decode(self.data, self._encoding)


def refuse_unused(sheet: str | None, encoding: str | None) -> None:
    if sheet:
        raise ReadError("The file is not a workbook, so it has no sheets. Leave out --sheet.")
    if encoding:
        raise ReadError("The file is not text, so it needs no encoding. Leave out --encoding.")


def read_table(data: bytes, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """Delimited text, or one sheet of a workbook: by default the first that holds anything."""
    source = Source(data, sheet=sheet, encoding=encoding)
    return replace(source.table, notes=source.notes + source.table.notes)


def sheet_table(book: Workbook, sheet: str, *, merged_across: bool = False) -> Table | None:
    numbered, notes = book.rows(sheet, merged_across=merged_across)
    if not numbered:
        return None
    table = _tidy([row for _, row in numbered], [line for line, _ in numbered], "", notes)
    return replace(table, sheets=book.sheets, sheet=sheet)


def text_table(text: str, separator: str | None = None) -> Table:
    rows, lines, comments, separator = split_rows(text, separator)
    if len(comments) == len(rows):
        raise ReadError("The file is empty, or holds only comments. Choose another file.")
    if (header := commented_header(rows, comments, separator)) is not None:
        comments.remove(header)
    notes = []
    if skipped := set(comments):
        notes.append(
            f"Skipped {counted(len(comments), 'comment line')} starting with #, the first on "
            f"line {lines[comments[0]]}."
        )
        kept = [place not in skipped for place in range(len(rows))]
        rows, lines = list(compress(rows, kept)), list(compress(lines, kept))
    if _GUARD.search(text):
        rows = [[_unguarded(cell) for cell in row] for row in rows]
    # Most lists of edges have no mark at all, and searching their cells would take long.
    marked = "." in text or '"' in text or ("," in text and separator != ",")
    return _tidy(rows, lines, separator, notes, marked=marked)


def bare_table(text: str, separator: str | None = None) -> Table:
    """For a format that has no titles, comments or totals, so that every row counts."""
    rows, lines, _, separator = split_rows(text, separator)
    if not rows:
        raise ReadError("The file's table has no rows. Export or download it again.")
    mark, _ = _decimal_mark(rows, separator)
    return Table(rows, lines, decimal_comma=mark == ",", separator=separator)


def title_note(titles: Sequence[Sequence[str]]) -> str:
    first = " ".join(filter(None, titles[0]))
    return f"Skipped {counted(len(titles), 'title line')} at the top: {shown(first)}."


def write_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """An apostrophe keeps text from becoming a formula; `read_table` takes it off again."""
    out = io.StringIO()
    # Quoting all text keeps a semicolon, a tab or a leading # from changing how it is read.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_guarded(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _guarded(cell: object) -> object:
    if cell is None or isinstance(cell, Number):
        return cell
    text = str(cell)
    return "'" + text if _FORMULA.match(text) else text


def _unguarded(cell: str) -> str:
    return cell[1:].strip() if cell[:1] == "'" and _FORMULA.match(cell) else cell


def _tidy(
    rows: list[list[str]],
    lines: list[int],
    separator: str,
    notes: list[str],
    *,
    marked: bool = True,
) -> Table:
    top = list(zip(lines[:200], rows, strict=False))
    if titles := count_titles(top, separator):
        notes.append(title_note(rows[:titles]))
    rows, lines = _without_empty_columns(rows[titles:]), lines[titles:]
    mark, doubtful = _decimal_mark(rows if marked else [], separator)
    if footers := count_footers(rows, mark == ","):
        notes += [
            f"Skipped line {line}, a row of totals or averages: {shown(row[0])}."
            for line, row in zip(lines[-footers:], rows[-footers:], strict=True)
        ]
        rows, lines = _without_empty_columns(rows[:-footers]), lines[:-footers]
    if doubtful:
        meaning = "a decimal mark" if mark == "," else "a thousands separator"
        notes.append(f"The comma in numbers such as {doubtful} was read as {meaning}.")
    return Table(
        rows,
        lines,
        decimal_comma=mark == ",",
        notes=tuple(notes),
        separator=separator,
    )


def _decimal_mark(rows: list[list[str]], separator: str) -> tuple[str, str]:
    marked = (row for row in rows if "." in (text := "".join(row)) or "," in text)
    return decimal_mark(chain.from_iterable(marked), "." if separator == "," else ",")


def _without_empty_columns(rows: list[list[str]]) -> list[list[str]]:
    empty = set(range(max(map(len, rows))))
    for row in rows:
        empty.difference_update([place for place, cell in enumerate(row) if cell])
        if not empty:
            return rows
    return [[cell for place, cell in enumerate(row) if place not in empty] for row in rows]
