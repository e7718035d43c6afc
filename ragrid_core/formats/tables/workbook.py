"""The cells of an Excel workbook, as text."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.text import composed, shown, trimmed
from ragrid_core.wording import counted

_EXCEL_ROWS = 2**20


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ReadError(
            "This is an old .xls workbook, or one with a password. Save it as .xlsx with no "
            "password, or as CSV."
        )
    return data.startswith(b"PK\x03\x04")


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _as_read_error():
            # zipfile never yields more than the size that an entry declares.
            entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
            limits.check_size(sum(entry.file_size for entry in entries))
            if not any(entry.filename.startswith("xl/") for entry in entries):
                raise ReadError(
                    "This is a zip archive, but not an .xlsx workbook. Unpack it and choose the "
                    "file inside, or export the table as CSV or .xlsx."
                )
            # openpyxl refuses XML entities by itself once defusedxml is installed.
            from openpyxl import load_workbook

            self._book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            in_view_first = sorted(self._book.worksheets, key=lambda s: s.sheet_state != "visible")
            self.sheets: tuple[str, ...] = tuple(sheet.title for sheet in in_view_first)

    def find(self, sheet: str) -> str:
        for name in (sheet, *self.sheets):
            if name in self.sheets and name.strip().casefold() == sheet.strip().casefold():
                return name
        raise ReadError(
            f"The workbook has no sheet named {shown(sheet)}. Use one of: {', '.join(self.sheets)}."
        )

    def rows(self, sheet: str) -> tuple[list[NumberedRow], list[str]]:
        """The rows that hold anything, and notes on them."""
        rows = []
        dates = []
        cell_count = 0
        with _as_read_error():
            cells = self._book[sheet]
            # Some programs record a wrong size, which would cut the sheet short.
            cells.reset_dimensions()
            for number, values in enumerate(cells.iter_rows(values_only=True), 1):
                cell_count += len(values)
                if number > _EXCEL_ROWS:
                    raise limits.too_many("rows in a sheet", _EXCEL_ROWS)
                if cell_count > limits.MOST_CELLS:
                    raise limits.too_many("cells", limits.MOST_CELLS)
                row = ["" if value is None else _text(value) for value in values]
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


def _text(value: object) -> str:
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
    # A damaged workbook makes openpyxl and zipfile raise errors of nearly every type.
    except Exception as error:
        raise ReadError(
            "The workbook is damaged, or is not an ordinary .xlsx file. Open it in Excel and "
            "save it again, or export the sheet as CSV."
        ) from error
