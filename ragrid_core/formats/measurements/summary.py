"""Figures for every gene of a matrix that may be too large to make dense."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.progress import report

Tile = Any
"""Some of the samples, with all genes: a NumPy array or a SciPy CSC array."""

_VALUES_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Summary:
    missing: NDArray[np.float64]
    lowest: NDArray[np.float64]
    highest: NDArray[np.float64]
    variance: NDArray[np.float64]
    totals: NDArray[np.float64]
    """For each sample."""
    whole: bool


def summarise(tiles: Sequence[Tile]) -> Summary:
    samples, genes = sum(tile.shape[0] for tile in tiles), tiles[0].shape[1]
    stored, missing, sums, squares = np.zeros((4, genes))
    lowest, highest = np.full(genes, np.inf), np.full(genes, -np.inf)
    totals, whole = np.zeros(samples), True
    with np.errstate(over="ignore", invalid="ignore"):
        for rows, columns, values in _entries(tiles):
            stored += np.bincount(columns, minlength=genes)
            gaps = np.isnan(values)
            missing += np.bincount(columns[gaps], minlength=genes)
            np.fmin.at(lowest, columns, values)
            np.fmax.at(highest, columns, values)
            values[gaps] = 0
            sums += np.bincount(columns, values, genes)
            totals += np.bincount(rows, values, samples)
            whole = whole and bool((values == np.rint(values)).all())
        present = np.maximum(samples - missing, 1)
        means, zeros = sums / present, samples - stored
        for _, columns, values in _entries(tiles):
            squares += np.bincount(columns, np.nan_to_num(values - means[columns]) ** 2, genes)
        variance = (squares + np.where(zeros > 0, zeros * means**2, 0)) / present
    lowest[zeros > 0] = np.minimum(lowest, 0)[zeros > 0]
    highest[zeros > 0] = np.maximum(highest, 0)[zeros > 0]
    return Summary(missing, lowest, highest, variance, totals, whole)


def _entries(
    tiles: Sequence[Tile],
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]]:
    """The row, column and value of all that is stored, a few columns at a time."""
    top = 0
    for done, tile in enumerate(tiles):
        height, width = tile.shape
        step = max(1, _VALUES_AT_ONCE * width // max(tile.size, 1))
        for left in range(0, width, step):
            report("Summing up the genes", (done + left / width) / len(tiles))
            part = tile[:, left : left + step]
            places = np.arange(left, left + part.shape[1])
            if isinstance(part, np.ndarray):
                rows, columns = np.repeat(np.arange(height), len(places)), np.tile(places, height)
                yield top + rows, columns, part.astype(float, order="C").ravel()
            else:
                columns = np.repeat(places, np.diff(part.indptr))
                yield top + part.indices.astype(np.intp), columns, part.data.astype(float)
        top += height
