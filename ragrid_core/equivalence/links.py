"""The few ways to follow links between the rows of a table, in all its columns at once.

Sampling and gains are stated in these. Each has a NumPy form, and a compiled one that is used once
it is in memory. They handle whole numbers alone, so the two agree exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from ragrid_core.compiling import compile_in_background, inner, kernel
from ragrid_core.lazy import cached_property

Ints = NDArray[np.integer[Any]]

# Flat indices are eight bytes a cell, so those of a large table are made a few rows at a time.
_BLOCK_CELLS = 65_536
_KEPT_CELLS = 1_500_000
# Links are never out of range, and NumPy takes a third less time if it need not refuse any.
_UNCHECKED: Final = "wrap"
_MAX_DOWN, _SUM_DOWN, _ADD, _CLAIM, _READ, _WRITE = range(6)

_forced: ContextVar[bool | None] = ContextVar("compiled", default=None)


class Links:
    """`rows[r, c]` is the row that cell (r, c) links to, in the same column.

    The sweeps work in place, and need every link to lead to an earlier row or to row 0.
    """

    def __init__(self, rows: Ints) -> None:
        self.rows = rows

    def max_down(self, values: Ints) -> Ints:
        """Each value becomes the largest on its chain of links."""
        if not self._ran_compiled(_MAX_DOWN, values, values):
            self._fold_down(np.maximum, values)
        return values

    def sum_down(self, values: Ints) -> Ints:
        """Each value becomes the sum of its chain of links. Row 0 must hold zeros."""
        if not self._ran_compiled(_SUM_DOWN, values, values):
            self._fold_down(np.add, values)
        return values

    def sum_up(self, values: Ints) -> Ints:
        """Each value becomes the sum of all whose chains reach it. Row 0 ends up meaningless."""
        if not self._ran_compiled(_ADD, values, values):
            cells, width = values.ravel(), values.shape[1]
            starts = range(values.size - width, 0, -width)
            for start, (row, links) in zip(starts, self._with_rows(values, -1), strict=False):
                # Given cells that overlap the row, NumPy would copy the whole table.
                np.add.at(cells[:start], links, row)
        return values

    def add(self, values: Ints, table: Ints) -> None:
        """Adds each value to the cell of `table` that it links to."""
        if not self._ran_compiled(_ADD, values, table):
            for rows, links in self._blocks():
                np.add.at(table.ravel(), links.ravel(), values[rows].ravel())

    def claim(self, values: Ints, table: Ints) -> Ints:
        """Adds row after row, and each value becomes what it found in `table`."""
        if not self._ran_compiled(_CLAIM, values, table):
            cells = table.ravel()
            for row, links in self._with_rows(values):
                found = cells.take(links, mode=_UNCHECKED)
                cells[links] = found + row
                row[:] = found
        return values

    def read(self, table: Ints) -> Ints:
        """The cells of `table` that the links lead to."""
        values = np.empty(self.rows.shape, table.dtype)
        if not self._ran_compiled(_READ, values, table):
            for rows, links in self._blocks():
                table.take(links, None, values[rows], _UNCHECKED)
        return values

    def write(self, values: Ints, table: Ints) -> Ints:
        """Puts each value in the cell of `table` that it links to."""
        if not self._ran_compiled(_WRITE, values, table):
            for rows, links in self._blocks():
                table.ravel()[links] = values[rows]
        return table

    def tally(self, values: Ints, size: int) -> NDArray[np.int64]:
        """For each of `size` rows, the sum of the values that link to it, over all columns."""
        totals = np.zeros(size, np.int64)
        if self._suits(np.int32, values):
            _tally(self.rows, values, totals)
        else:
            for rows in blocks(values):
                np.add.at(totals, self.rows[rows].ravel(), values[rows].astype(np.int64).ravel())
        return totals

    def _fold_down(self, combine: np.ufunc, values: Ints) -> None:
        take, linked = values.ravel().take, np.empty_like(values[0])
        for row, links in self._with_rows(values):
            combine(row, take(links, None, linked, _UNCHECKED), out=row)

    def _ran_compiled(self, step: int, values: Ints, table: Ints) -> bool:
        if self._suits(np.uint16, values, table):
            _follow_places(step, self.rows, values, table)
        elif self._suits(np.int32, values, table):
            _follow_counts(step, self.rows, values, table)
        else:
            return False
        return True

    def _suits(self, kind: type[np.integer[Any]], *tables: Ints) -> bool:
        return (
            is_compiled()
            and self.rows.dtype == np.uint16
            and all(table.dtype == kind for table in tables)
            and all(table.flags.carray for table in (self.rows, *tables))
        )

    @cached_property
    def _flat(self) -> NDArray[np.intp]:
        return _flat(self.rows)

    def _blocks(self, direction: int = 1) -> Iterator[tuple[slice, NDArray[np.intp]]]:
        kept = self.rows.size <= _KEPT_CELLS
        for rows in blocks(self.rows)[::direction]:
            yield rows, self._flat[rows] if kept else _flat(self.rows[rows])

    def _with_rows(self, values: Ints, direction: int = 1) -> Iterator[tuple[Ints, Ints]]:
        return chain.from_iterable(
            zip(values[rows][::direction], links[::direction], strict=True)
            for rows, links in self._blocks(direction)
        )


def blocks(table: NDArray[np.generic]) -> list[slice]:
    """Runs of rows small enough for the processor's cache."""
    step = max(_BLOCK_CELLS // max(table.shape[1], 1), 1)
    return [slice(first, first + step) for first in range(0, len(table), step)]


def _flat(rows: Ints) -> NDArray[np.intp]:
    flat = np.multiply(rows, rows.shape[1], dtype=np.uint32)
    flat += np.arange(rows.shape[1], dtype=np.uint32)
    return flat.astype(np.intp)


def is_compiled() -> bool:
    forced = _forced.get()
    return _FORMS[-1].loaded if forced is None else forced


def speed_up() -> None:
    """Loads the compiled forms if they are on disk, or else has them made for a later call."""
    if all(form.ready for form in _FORMS):
        load()
    else:
        compile_in_background(__name__)


def load() -> None:
    """Waits for the compiler if need be."""
    for form in _FORMS:
        form.load()


@contextmanager
def compiled(used: bool) -> Iterator[None]:
    """Insists on one form, even if that means waiting for the compiler."""
    token = _forced.set(used)
    try:
        yield
    finally:
        _forced.reset(token)


@inner
def _follow(step: int, links: Any, values: Any, table: Any) -> None:
    height, width = links.shape
    for turn in range(height):
        row = height - 1 - turn if step == _ADD else turn
        if step == _MAX_DOWN:
            for c in range(width):
                values[row, c] = max(values[row, c], table[links[row, c], c])
        elif step == _SUM_DOWN:
            for c in range(width):
                values[row, c] += table[links[row, c], c]
        elif step == _ADD:
            for c in range(width):
                table[links[row, c], c] += values[row, c]
        elif step == _CLAIM:
            for c in range(width):
                found = table[links[row, c], c]
                table[links[row, c], c] = found + values[row, c]
                values[row, c] = found
        elif step == _READ:
            for c in range(width):
                values[row, c] = table[links[row, c], c]
        else:
            for c in range(width):
                table[links[row, c], c] = values[row, c]


@kernel("void(i8, u2[:, ::1], u2[:, ::1], u2[:, ::1])")
def _follow_places(step: int, links: Any, values: Any, table: Any) -> None:
    _follow(step, links, values, table)


@kernel("void(i8, u2[:, ::1], i4[:, ::1], i4[:, ::1])")
def _follow_counts(step: int, links: Any, values: Any, table: Any) -> None:
    _follow(step, links, values, table)


@kernel("void(u2[:, ::1], i4[:, ::1], i8[::1])")
def _tally(links: Any, values: Any, totals: Any) -> None:
    height, width = links.shape
    for row in range(height):
        for c in range(width):
            totals[links[row, c]] += values[row, c]


_FORMS = (_follow_places, _follow_counts, _tally)
