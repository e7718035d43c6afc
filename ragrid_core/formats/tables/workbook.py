"""The cells of an Excel workbook, .xlsx or .xls, as text."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.text import composed, shown, trimmed
from ragrid_core.wording import counted

_EXCEL_ROWS = 2**20
_XLS, _XLSX = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")


class _Range(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0; the ends are left out."""

    top: int
    bottom: int
    left: int
    right: int


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLS, _XLSX))


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _as_read_error():
            self._book = _Xls(data) if data.startswith(_XLS) else _Xlsx(data)
        self.sheets: tuple[str, ...] = self._book.sheets
        """Hidden ones last."""
        self._last: tuple[str, list[NumberedRow], list[_Range], list[str]] | None = None

    def find(self, sheet: str) -> str:
        for name in (sheet, *self.sheets):
            if name in self.sheets and name.strip().casefold() == sheet.strip().casefold():
                return name
        raise ReadError(
            f"The workbook has no sheet named {shown(sheet)}. Use one of: {', '.join(self.sheets)}."
        )

    def rows(
        self, sheet: str, *, merged_across: bool = False
    ) -> tuple[list[NumberedRow], list[str]]:
        """The rows that hold anything, and notes on them.

        A merged cell counts in each of its rows and, if `merged_across`, in each of its columns.
        """
        if self._last is None or self._last[0] != sheet:
            with _as_read_error():
                rows, notes = _as_text(self._book.values(sheet))
                self._last = sheet, rows, self._book.merged(sheet), notes
        _, rows, merged, notes = self._last
        rows = [(number, list(row)) for number, row in rows]
        if filled := _fill(rows, merged, merged_across):
            notes = [*notes, f"Repeated {counted(filled, 'merged cell')} over all that it covers."]
        return rows, list(notes)

    def first_rows(self, sheet: str, count: int) -> list[list[str]]:
        with _as_read_error():
            values = zip(range(count), self._book.values(sheet), strict=False)
            return [row for _, row in _as_text(row for _, row in values)[0]]


class _Xlsx:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        # zipfile never yields more than the size that an entry declares.
        limits.check_size(sum(entry.file_size for entry in self._archive.infolist()))
        names = self._archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            kind = "an OpenDocument file" if "content.xml" in names else "a binary .xlsb workbook"
            raise ReadError(f"This is {kind}. Save the table as .xlsx or CSV.")
        if not any(name.startswith("xl/") for name in names):
            raise ReadError(
                "This is a zip archive, but not an .xlsx workbook. Unpack it and choose the "
                "file inside, or export the table as CSV or .xlsx."
            )
        # openpyxl refuses XML entities by itself once defusedxml is installed.
        from openpyxl import load_workbook

        self._book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        in_view_first = sorted(self._book.worksheets, key=lambda s: s.sheet_state != "visible")
        self.sheets = tuple(sheet.title for sheet in in_view_first)

    def values(self, sheet: str) -> Iterator[Sequence[object]]:
        cells = self._book[sheet]
        # Some programs record a wrong size, which would cut the sheet short.
        cells.reset_dimensions()
        yield from cells.iter_rows(values_only=True)

    def merged(self, sheet: str) -> list[_Range]:
        from openpyxl.utils import range_boundaries

        # openpyxl tells of merged cells only after loading a whole workbook with its styles.
        xml = self._archive.read(self._book[sheet]._worksheet_path)
        found = _MERGED.findall(xml) if b"mergeCell" in xml else []
        corners = (range_boundaries(reference.decode()) for reference in found)
        return [_Range(top, bottom + 1, left - 1, right) for left, top, right, bottom in corners]


class _Xls:
    def __init__(self, data: bytes) -> None:
        import xlrd

        locked = ReadError("The workbook has a password. Save it without one, or as CSV.")
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise locked
        try:
            self._book = xlrd.open_workbook(
                file_contents=data,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise locked from None
            raise
        hidden = dict(zip(self._book.sheet_names(), self._book._sheet_visibility, strict=False))
        self.sheets = tuple(sorted(hidden, key=lambda name: bool(hidden[name])))

    def values(self, sheet: str) -> Iterator[Sequence[object]]:
        for row in self._book.sheet_by_name(sheet).get_rows():
            yield [self._value(cell) for cell in row]

    def merged(self, sheet: str) -> list[_Range]:
        ranges = self._book.sheet_by_name(sheet).merged_cells
        return [_Range(top + 1, bottom + 1, left, right) for top, bottom, left, right in ranges]

    def _value(self, cell: Any) -> object:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_900_000:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _as_text(sheet: Iterator[Sequence[object]]) -> tuple[list[NumberedRow], list[str]]:
    rows = []
    dates = []
    cell_count = 0
    for number, values in enumerate(sheet, 1):
        cell_count += len(values)
        if number > _EXCEL_ROWS:
            raise limits.too_many("rows in a sheet", _EXCEL_ROWS)
        if cell_count > limits.MOST_CELLS:
            raise limits.too_many("cells", limits.MOST_CELLS)
        row = ["" if value is None else cell_text(value) for value in values]
        if any(row):
            rows.append((number, row))
            dates += [number for value in values if isinstance(value, datetime.date)]
    width = max((len(row) for _, row in rows), default=0)
    if width * len(rows) > limits.MOST_CELLS:
        raise limits.too_many("cells", limits.MOST_CELLS)
    for _, row in rows:
        row += [""] * (width - len(row))
    if not dates:
        return rows, []
    return rows, [
        f"Found {counted(len(dates), 'date')}, the first in row {dates[0]}. Excel turns gene "
        "names such as SEPT2 and MARCH1 into dates: check that none was meant as a name."
    ]


def _fill(rows: list[NumberedRow], merged: list[_Range], across: bool) -> int:
    """Excel keeps a merged range's value in its first cell. Returns how many were spread."""
    numbers = [number for number, _ in rows]
    filled = work = 0
    for top, bottom, left, right in merged:
        first, end = bisect_left(numbers, top), bisect_left(numbers, bottom)
        if first >= end or numbers[first] != top or not any(rows[first][1][left : left + 1]):
            continue
        row = rows[first][1]
        # Ranges that overlap, which Excel never writes, could keep this busy for hours.
        work += (end - first) * (max(right - left, 1) if across else 1) + len(row)
        if work > limits.MOST_CELLS:
            raise limits.too_many("merged cells", limits.MOST_CELLS)
        # A row's only text is a title, which must not turn into a header.
        wide = across and len(row) - row.count("") > 1
        width = max(min(right, len(row)) - left, 1) if wide else 1
        for _, covered in rows[first:end]:
            covered[left : left + width] = [row[left]] * width
        filled += (end - first) * width > 1
    return filled


def cell_text(value: object) -> str:
    """A typed value as a spreadsheet shows it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return trimmed(composed(str(value)))


@contextmanager
def _as_read_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except RagridError:
        raise
    # A damaged workbook makes openpyxl, xlrd and zipfile raise errors of nearly every type.
    except Exception as error:
        raise ReadError(
            "The workbook is damaged, or is not an ordinary .xlsx or .xls file. Open it in Excel "
            "and save it again, or export the sheet as CSV."
        ) from error
