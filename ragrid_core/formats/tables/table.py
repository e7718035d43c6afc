"""Tables as people save them, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Number
from statistics import median_high

from ragrid_core.errors import ReadError
from ragrid_core.formats.tables.delimited import NumberedRow, split_rows
from ragrid_core.formats.tables.numbers import decimal_mark
from ragrid_core.formats.tables.text import ENCODINGS, decode, shown, unpack
from ragrid_core.formats.tables.workbook import Workbook, is_workbook
from ragrid_core.wording import counted

MOST_TITLE_LINES = 30
# Leading apostrophes count too, so that adding one and removing one are exact opposites.
_FORMULA = re.compile(r"'*+(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_GEO_DESCRIPTION = re.compile("^!.*", re.MULTILINE)
_FIGURE = re.compile(r"[-\d.,$€£¥\s]*")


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


def read_table(data: bytes, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """Delimited text, or one sheet of a workbook: by default the first that holds anything."""
    data = unpack(data)
    if is_workbook(data):
        book = Workbook(data)
        for name in [book.find(sheet)] if sheet else book.sheets:
            if table := sheet_table(book, name):
                return table
        raise ReadError("The sheet is empty. Choose a sheet or a file that holds the table.")
    decoded = decode(data, encoding)
    table = text_table(decoded.text)
    if not decoded.guessed:
        return table
    guess = (
        f"The file does not name its encoding, and was read as {ENCODINGS[decoded.encoding]}. "
        "If names look wrong, save it as UTF-8."
    )
    return replace(table, notes=(guess, *table.notes))


def sheet_table(book: Workbook, sheet: str) -> Table | None:
    rows, notes = book.rows(sheet)
    return replace(_tidy(rows, "", notes), sheets=book.sheets, sheet=sheet) if rows else None


def text_table(text: str) -> Table:
    notes = []
    if "!series_matrix_table_begin" in text:
        text, count = _GEO_DESCRIPTION.subn("", text)
        notes.append(f"Skipped {counted(count, 'line')} of GEO's description, starting with !.")
    rows, comments, separator = split_rows(text)
    if not rows:
        raise ReadError("The file is empty, or holds only comments. Choose another file.")
    above = [comment for comment in comments if comment[0] < rows[0][0]]
    if above and _is_commented_header(above[-1][1], rows[0][1], separator):
        comments.remove(above[-1])
        rows.insert(0, above[-1])
    if comments:
        notes.append(
            f"Skipped {counted(len(comments), 'comment line')} starting with #, the first on "
            f"line {comments[0][0]}."
        )
    if "'" in text:
        rows = [(number, [_unguarded(cell) for cell in row]) for number, row in rows]
    return _tidy(rows, separator, notes)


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


def _is_commented_header(comment: list[str], first_row: list[str], separator: str) -> bool:
    """STRING, BioGRID and others put a # before the header."""
    looks_like_prose = separator != "\t" and comment[0].startswith("# ")
    has_words = comment[0] != "#" or separator != " "
    return has_words and not looks_like_prose and _filled(comment) >= len(first_row) > 1


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _tidy(numbered: list[NumberedRow], separator: str, notes: list[str]) -> Table:
    titles = _count_titles(numbered[:200], separator)
    if titles:
        notes.append(title_note([row for _, row in numbered[:titles]]))
    if _ends_in_totals(numbered[titles:]):
        notes.append(f"Skipped line {numbered.pop()[0]}, a row of totals.")
    rows = _without_empty_columns([row for _, row in numbered[titles:]])
    mark, doubtful = decimal_mark(chain.from_iterable(rows), "." if separator == "," else ",")
    if doubtful:
        meaning = "a decimal mark" if mark == "," else "a thousands separator"
        notes.append(f"The comma in numbers such as {doubtful} was read as {meaning}.")
    return Table(
        rows,
        [number for number, _ in numbered[titles:]],
        decimal_comma=mark == ",",
        notes=tuple(notes),
        separator=separator,
    )


def _count_titles(numbered: list[NumberedRow], separator: str) -> int:
    """Leading rows that have too few cells, or too many words, to belong to the table."""
    widths = [_filled(row) for _, row in numbered]
    wide = [width for width in widths if width > 1]
    if not wide:
        return 0
    usual = median_high(wide[len(wide) // 2 :])
    regular = Counter(widths)[usual] >= max(2, len(widths) / 2)
    for place, width in enumerate(widths[: min(MOST_TITLE_LINES + 1, len(widths))]):
        last = place + 1 == len(widths)
        set_apart = not last and numbered[place + 1][0] > numbered[place][0] + 1
        too_few = width == 1 or width * 2 < usual or (set_apart and width < usual - 1)
        too_many = separator == " " and regular and width > max(widths[place + 1 :][-100:] or [0])
        if last or not (too_few or (too_many and _is_prose(numbered, place))):
            return place
    return 0


def _is_prose(numbered: list[NumberedRow], place: int) -> bool:
    """A long first line that shares its names with later ones is data, however odd."""
    words = [word for word in numbered[place][1] if not word.isdigit()]
    later = {word for _, row in numbered[place + 2 :] for word in row}
    return len(words) > 1 and later.isdisjoint(words)


def _ends_in_totals(numbered: list[NumberedRow]) -> bool:
    label, *sums = numbered[-1][1]
    if len(numbered) < 3 or not re.fullmatch("(grand )?totals?:?", label, re.IGNORECASE):
        return False
    above = [row for _, row in numbered[:-1]]
    if any(label in row for row in above) or not all(map(_FIGURE.fullmatch, sums)):
        return False
    # Under a column with gaps, the figure belongs to a lone vertex that is called Total.
    places = (place for place, cell in enumerate(sums, 1) if cell)
    return any(all(any(row[place : place + 1]) for row in above) for place in places)


def _without_empty_columns(rows: list[list[str]]) -> list[list[str]]:
    empty = set(range(max(map(len, rows))))
    for row in rows:
        empty.difference_update([place for place, cell in enumerate(row) if cell])
        if not empty:
            return rows
    return [[cell for place, cell in enumerate(row) if place not in empty] for row in rows]
