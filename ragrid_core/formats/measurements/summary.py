"""Figures for every gene of a matrix that may be too large to make dense."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ragrid_core.progress import report

Floats = NDArray[np.float64]

_VALUES_AT_ONCE = 500_000


class Tile(NamedTuple):
    """A rectangle of a matrix of samples by genes."""

    values: Any
    """A NumPy array, or a SciPy CSC array with no entry stored twice."""
    top: int = 0
    left: int = 0

    @property
    def rows(self) -> slice:
        return slice(self.top, self.top + self.values.shape[0])

    @property
    def columns(self) -> slice:
        return slice(self.left, self.left + self.values.shape[1])

    @property
    def dense(self) -> bool:
        return isinstance(self.values, np.ndarray)

    @property
    def gaps(self) -> int:
        return int(np.isnan(self.values if self.dense else self.values.data).sum())


@dataclass(frozen=True, eq=False)
class Summary:
    missing: Floats
    lowest: Floats
    highest: Floats
    variance: Floats
    totals: Floats
    """For each sample."""
    whole: bool


def summarise(tiles: Sequence[Tile]) -> Summary:
    samples, genes = tiles[-1].rows.stop, tiles[-1].columns.stop
    present, means, squares = np.zeros((3, genes))
    lowest, highest = np.full(genes, np.inf), np.full(genes, -np.inf)
    totals, whole = np.zeros(samples), True
    with np.errstate(over="ignore", invalid="ignore"):
        for strip in _strips(tiles):
            at, part = strip.columns, _summary_of(strip)
            lowest[at] = np.fmin(lowest[at], part.lowest)
            highest[at] = np.fmax(highest[at], part.highest)
            totals[strip.rows] += part.totals
            whole = whole and part.whole
            # Chan's update, since a sum of raw squares loses a small spread round a large mean.
            share = part.present / np.maximum(present[at] + part.present, 1)
            shift = part.means - means[at]
            squares[at] += part.squares + shift * present[at] * share * shift
            means[at] += shift * share
            present[at] += part.present
    variance = np.where(np.isnan(squares), np.inf, squares) / np.maximum(present, 1)
    return Summary(samples - present, lowest, highest, variance, totals, whole)


def _strips(tiles: Sequence[Tile]) -> Iterator[Tile]:
    """A few columns at a time."""
    for done, tile in enumerate(tiles):
        width = tile.values.shape[1]
        step = max(1, _VALUES_AT_ONCE * width // max(tile.values.size, 1))
        for left in range(0, width, step):
            report("Summing up the genes", (done + left / width) / len(tiles))
            yield Tile(tile.values[:, left : left + step], tile.top, tile.left + left)


class _Part(NamedTuple):
    present: Floats
    means: Floats
    squares: Floats
    """Of the distances from the mean."""
    lowest: Floats
    highest: Floats
    totals: Floats
    whole: bool


def _summary_of(strip: Tile) -> _Part:
    height, width = strip.values.shape
    if strip.dense:
        values = np.array(strip.values, float, order="F").ravel("F")
        starts = np.arange(width + 1) * height
    else:
        values, starts = strip.values.data.astype(float), strip.values.indptr
    stored = np.diff(starts)
    zeros = height - stored

    def by_gene(function: np.ufunc, entries: NDArray[Any]) -> Floats:
        result = np.zeros(width)
        result[stored > 0] = function.reduceat(entries, starts[:-1][stored > 0], dtype=float)
        return result

    lowest, highest = by_gene(np.fmin, values), by_gene(np.fmax, values)
    gaps = np.isnan(values)
    present = height - (by_gene(np.add, gaps) if gaps.any() else np.zeros(width))
    values[gaps] = 0
    means = by_gene(np.add, values) / np.maximum(present, 1)
    distances = values - np.repeat(means, stored)
    distances[gaps] = 0
    if strip.dense:
        totals = values.reshape(width, height).sum(axis=0)
    else:
        totals = np.bincount(strip.values.indices, values, height).astype(float)
    return _Part(
        present,
        means,
        by_gene(np.add, distances * distances) + zeros * means * means,
        np.where(zeros, np.fmin(lowest, 0), lowest),
        np.where(zeros, np.fmax(highest, 0), highest),
        totals,
        bool((values == np.rint(values)).all()),
    )
