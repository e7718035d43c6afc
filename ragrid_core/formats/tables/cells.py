"""A table with every cell parsed, as arrays that can be cut and turned without copying text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.headers import filled_length
from ragrid_core.formats.tables.numbers import Kind, parse_cells
from ragrid_core.lazy import cached_property
from ragrid_core.progress import report
from ragrid_core.wording import counted

_CELLS_AT_ONCE = 50_000
_MOST_APART = 50


@dataclass(frozen=True, eq=False)
class Cells:
    numbers: NDArray[np.float64]
    """NaN where a cell holds no number."""
    kinds: NDArray[np.int8]
    """Each cell's `Kind`."""
    source: Callable[[Sequence[int], Sequence[int]], list[str]]
    """The text at these rows and columns of the original, row by row."""
    rows: Sequence[int]
    columns: Sequence[int]
    """Which rows and columns of the original these are."""
    lines: Sequence[int]
    """The line in the file of each row of the original."""
    turned: bool = False

    def row(self, place: int) -> list[str]:
        return self._texts([self.rows[place]], self.columns)

    def column(self, place: int) -> list[str]:
        return self._texts(self.rows, [self.columns[place]])

    def text(self, row: int, column: int) -> str:
        return self._texts([self.rows[row]], [self.columns[column]])[0]

    def line(self, row: int, column: int = 0) -> int:
        return self.lines[self.columns[column] if self.turned else self.rows[row]]

    def transposed(self) -> Cells:
        numbers, kinds = self.numbers.T, self.kinds.T
        return Cells(
            numbers, kinds, self.source, self.columns, self.rows, self.lines, not self.turned
        )

    def below(self, count: int) -> Cells:
        return replace(
            self, numbers=self.numbers[count:], kinds=self.kinds[count:], rows=self.rows[count:]
        )

    def with_rows(self, places: Iterable[int]) -> Cells:
        kept = list(places)
        rows = [self.rows[place] for place in kept]
        return replace(self, numbers=self.numbers[kept], kinds=self.kinds[kept], rows=rows)

    @cached_property
    def worded(self) -> NDArray[np.bool_]:
        """Which columns hold words, rather than numbers with perhaps a few stray texts."""
        numbers = (self.kinds == Kind.NUMBER).sum(axis=0)
        texts = (self.kinds == Kind.TEXT).sum(axis=0)
        dashed = (self.kinds == Kind.DASH).any(axis=0)
        worded: NDArray[np.bool_] = (numbers < texts) | (dashed & (numbers == 0))
        return worded

    def _texts(self, rows: Sequence[int], columns: Sequence[int]) -> list[str]:
        return self.source(columns, rows) if self.turned else self.source(rows, columns)


def cells_of(
    rows: Sequence[list[str]], lines: Sequence[int], separator: str, decimal_comma: bool
) -> Cells:
    """Short rows are filled with blanks."""
    square = _squared(rows, lines, separator)
    height, width = len(square), len(square[0])
    numbers, kinds = np.empty((height, width)), np.empty((height, width), np.int8)
    step = max(1, _CELLS_AT_ONCE // width)
    for top in range(0, height, step):
        report("Reading the table", top / height)
        block = slice(top, top + step)
        numbers[block], kinds[block] = _parsed(square[block], decimal_comma)

    def source(down: Sequence[int], across: Sequence[int]) -> list[str]:
        return [square[row][column] for row in down for column in across]

    return Cells(numbers, kinds, source, range(height), range(width), lines)


def _parsed(
    rows: list[list[str]], decimal_comma: bool
) -> tuple[NDArray[np.float64], NDArray[np.int8]]:
    cells, width = list(chain.from_iterable(rows)), len(rows[0])
    # Columns of names are parsed apart, because a run of plain numbers is the quickest.
    apart = np.flatnonzero(parse_cells(rows[-1], decimal_comma)[1]).tolist()
    names = {place: cells[place::width] for place in apart if len(apart) <= _MOST_APART}
    for place in names:
        cells[place::width] = ["0"] * len(rows)
    numbers, kinds = parse_cells(cells, decimal_comma)
    for place, column in names.items():
        numbers[place::width], kinds[place::width] = parse_cells(column, decimal_comma)
    return numbers.reshape(-1, width), kinds.reshape(-1, width)


def _squared(rows: Sequence[list[str]], lines: Sequence[int], separator: str) -> list[list[str]]:
    width = len(rows[0]) if separator else max(map(len, rows))
    if width * len(rows) > limits.MOST_CELLS:
        raise limits.too_many("cells", limits.MOST_CELLS)
    square = list(rows)
    for place, row in enumerate(rows):
        if len(row) == width:
            continue
        # Between spaces a blank cell leaves no trace, so its column cannot be told.
        if filled_length(row) > width or (separator == " " and len(row) < width):
            raise ReadError(
                f"Line {lines[place]} has {counted(len(row), 'cell')}, but line {lines[0]} has "
                f"{width}. Give every column a name and every row one cell a column, with NA "
                "where there is no value."
            )
        square[place] = row[:width] + [""] * (width - len(row))
    return square
