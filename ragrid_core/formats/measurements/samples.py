"""A table of measurements as it was read, before any gene is chosen."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.columns import Column, read_column
from ragrid_core.formats.measurements.layout import (
    Grid,
    arrange,
    has_header,
    hints_at_genes_in_rows,
    holds_sample_names,
)
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.table import read_table
from ragrid_core.formats.tables.text import shown
from ragrid_core.lazy import cached_property
from ragrid_core.progress import report
from ragrid_core.wording import counted, listed

if TYPE_CHECKING:
    import pandas as pd

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 30
_CLEAR_SKEW = 1.0


@dataclass(frozen=True, eq=False)
class Measurements:
    columns: Mapping[str, Column]
    samples: int
    strays: Mapping[str, str]
    """For each column of numbers that also holds text: the first such cell, and where it is."""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    notes: tuple[str, ...] = ()
    looks_transposed: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        """In the file's order."""
        return tuple(self.columns)

    @cached_property
    def looks_categorical(self) -> bool:
        return all(column.looks_categorical for column in self.columns.values())

    @cached_property
    def looks_skewed(self) -> bool:
        """Nothing is negative, and the typical gene has a long tail of high values."""
        varying = [column.present for column in self.columns.values() if column.levels > 1]
        if self.looks_categorical or not varying or any(values.min() < 0 for values in varying):
            return False
        shrunk = (values / values.max() for values in varying)
        skews = [(((values - values.mean()) / values.std()) ** 3).mean() for values in shrunk]
        return bool(np.median(skews) > _CLEAR_SKEW)

    def preview(self) -> pd.DataFrame:
        """The first rows as they were understood."""
        import pandas as pd

        def first_cells(column: Column) -> list[object]:
            values = column.values[:_PREVIEW_ROWS].tolist()
            if not column.words:
                return list(values)
            return [None if np.isnan(code) else column.words[int(code)] for code in values]

        names = self.names[:_PREVIEW_COLUMNS]
        return pd.DataFrame({name: first_cells(self.columns[name]) for name in names})

    def most_variable(self, count: int) -> tuple[str, ...]:
        """Largest variance first, leaving out columns that could not be used."""
        return self._by_spread[: max(count, 0)]

    @cached_property
    def _by_spread(self) -> tuple[str, ...]:
        usable = [
            (-column.spread, name)
            for name, column in self.columns.items()
            if column.levels > 1 and not column.mostly_missing and not column.strays
        ]
        return tuple(name for _, name in sorted(usable))


def read_measurements(
    data: bytes,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    genes_in_rows: bool = False,
) -> Measurements:
    """Every choice made about the file is told in `notes`."""
    table = read_table(data, sheet=sheet, encoding=encoding)
    notes = list(table.notes)
    grid = arrange(table, genes_in_rows, notes)
    header, columns = _split_header(grid, notes)
    samples = len(columns[0].values)
    skipped = len(grid.rows) - samples
    places = _variables(header, columns, notes)
    if len(places) < 2:
        raise ReadError(
            "The table has fewer than two columns of measurements. It needs a row of gene names "
            "and a row of numbers or categories for each sample. Check the file and the sheet."
        )
    named = dict(zip(_distinct([header[place] for place in places], notes), places, strict=True))
    strays = {
        name: f"{shown(text)} on {grid.place(row + skipped, place)}"
        for name, place in named.items()
        for row, text in columns[place].strays[:1]
    }
    if strays:
        cells = listed((f"{name} ({cell})" for name, cell in strays.items()), 5)
        notes.append(
            f"There is text among the numbers in {cells}. Correct those cells, write NA in them, "
            "or leave the gene out."
        )
    if missing := sum(columns[place].missing for place in places):
        notes.append(
            f"Found {counted(missing, 'cell')} with no value (blank, NA, * or the like). A sample "
            "is left out if it lacks a value for any chosen gene."
        )
    labels = [] if 0 in places or genes_in_rows else [row[0] for row in grid.rows[skipped:]]
    return Measurements(
        {name: columns[place] for name, place in named.items()},
        samples,
        strays,
        table.sheets,
        table.sheet,
        tuple(notes),
        hints_at_genes_in_rows(header, labels),
    )


def _split_header(grid: Grid, notes: list[str]) -> tuple[list[str], list[Column]]:
    first, kind = grid.rows[0], "column" if grid.transposed else "row"
    columns = _read_columns(grid.rows[1:], grid.decimal_comma)
    if has_header(first, columns, grid.decimal_comma):
        numbers = [cell for cell in first if parse_number(cell, grid.decimal_comma) is not None]
        if len(numbers) * 2 >= len(first):
            some = listed(numbers, 3)
            notes.append(f"The numbers in the first {kind} ({some}) were read as gene names.")
        return first, columns
    notes.append(
        f"The first {kind} ({listed(first, 3)}) looks like measurements, not names, so the genes "
        f"are called X1, X2 and so on by position. To name them, add a {kind} of names that are "
        "not plain numbers."
    )
    names = [f"X{place + 1}" for place in range(len(first))]
    return names, _read_columns(grid.rows, grid.decimal_comma)


def _read_columns(rows: list[list[str]], decimal_comma: bool) -> list[Column]:
    columns = []
    for place, cells in enumerate(zip(*rows, strict=True)):
        report("Reading the measurements", place / len(rows[0]))
        columns.append(read_column(cells, decimal_comma))
    return columns


def _variables(header: list[str], columns: list[Column], notes: list[str]) -> list[int]:
    """The positions of the columns to learn from. The others are noted."""
    labels = {
        place
        for place, column in enumerate(columns)
        if holds_sample_names(header[place], column, first=place == 0)
    }
    rest = [place for place in range(len(header)) if place not in labels]
    unnamed = {place for place in rest if not header[place]}
    # No method here mixes words with amounts, so a treatment column beside genes has to go.
    has_amounts = any(not columns[p].words and not columns[p].looks_categorical for p in rest)
    worded = {
        place
        for place in set(rest) - unnamed
        if columns[place].words and (has_amounts or not columns[place].looks_categorical)
    }
    for places, reason in [
        (labels, "as sample names"),
        (unnamed, "for having no name"),
        (worded, "as text, not measurements"),
    ]:
        if places:
            headings = listed(header[place] or f"column {place + 1}" for place in sorted(places))
            notes.append(f"Set aside {reason}: {headings}.")
    return [place for place in rest if place not in unnamed and place not in worded]


def _distinct(names: list[str], notes: list[str]) -> list[str]:
    taken = set(names)
    last_copy: dict[str, int] = {}
    result = []
    for name in names:
        copy = last_copy.get(name, 0) + 1
        while copy > 1 and f"{name} ({copy})" in taken:
            copy += 1
        last_copy[name] = copy
        result.append(name if copy == 1 else f"{name} ({copy})")
    if renamed := [name for name in result if name not in taken]:
        notes.append(
            f"Some names are used more than once. The later ones are kept apart as "
            f"{listed(renamed)}; leave them out if they measure the same gene."
        )
    return result
