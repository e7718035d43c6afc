"""A pandas DataFrame, read as its CSV file would be."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ragrid_core.formats.measurements.layout.genes import NoTableError, read_lying, way_up
from ragrid_core.formats.measurements.layout.margins import with_names_first
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.numbers import Kind, parse_cells
from ragrid_core.formats.tables.workbook import cell_text

if TYPE_CHECKING:
    import pandas as pd


def read_frame(frame: pd.DataFrame, request: Request) -> Measurements:
    header = [_name(name) for name in frame.columns]
    series = [column for _, column in frame.items()]
    # Filtering or joining frames leaves row numbers that name nothing.
    numbered = frame.index.dtype.kind in "iu" and frame.index.name is None
    if not numbered or request.genes_in_rows:
        levels = range(frame.index.nlevels)
        header[:0] = ["" if name is None else _name(name) for name in frame.index.names]
        series[:0] = [frame.index.get_level_values(level).to_series() for level in levels]
    if len(header) < 2 or not len(frame):
        raise NoTableError
    cells = with_names_first(_cells(header, series))
    way = way_up(cells, request, named=True)
    return read_lying(cells, way, request, [], named=True)


def _cells(header: list[str], series: list[pd.Series]) -> Cells:
    height = len(series[0]) + 1
    numbers = np.empty((height, len(header)), order="F")
    kinds = np.empty(numbers.shape, np.int8, order="F")
    numbers[0], kinds[0] = parse_cells(header, False)
    texts: dict[int, list[str]] = {}
    for place, column in enumerate(series):
        if column.dtype.kind in "fiu":
            numbers[1:, place] = column.to_numpy(dtype=float, na_value=np.nan)
            kinds[1:, place] = np.where(np.isnan(numbers[1:, place]), Kind.GAP, Kind.NUMBER)
        if column.dtype.kind not in "fiu" or np.isinf(numbers[1:, place]).any():
            pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
            texts[place] = ["" if gap else cell_text(value) for value, gap in pairs]
            numbers[1:, place], kinds[1:, place] = parse_cells(texts[place], False)

    def text(row: int, column: int) -> str:
        if row == 0:
            return header[column]
        if column in texts:
            return texts[column][row - 1]
        return "" if kinds[row, column] else cell_text(float(numbers[row, column]))

    def source(down: Sequence[int], across: Sequence[int]) -> list[str]:
        return [text(row, column) for row in down for column in across]

    return Cells(numbers, kinds, source, range(height), range(len(header)), range(1, height + 1))


def _name(name: object) -> str:
    return " ".join(map(_name, name)).strip() if isinstance(name, tuple) else cell_text(name)
