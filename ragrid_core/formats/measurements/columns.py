"""The genes of a table, each a column of numbers or of categories."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import LimitError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements.summary import Summary, Tile, summarise
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.numbers import Kind, is_missing
from ragrid_core.lazy import cached_property

MOST_LEVELS = 20
"""The most categories that one variable may have."""
_MOST_CODES = 5
"""Whole numbers of more kinds than this are taken for counts, unless the user says otherwise."""


@dataclass(frozen=True, eq=False)
class Column:
    values: NDArray[np.float64]
    """NaN where there is no value. Words are numbered in alphabetical order."""
    words: tuple[str, ...] = ()
    """Empty for a column of numbers."""
    strays: int = 0
    """How many cells hold text, in a column of numbers."""

    @cached_property
    def present(self) -> NDArray[np.float64]:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def levels(self) -> int:
        return len(np.unique(self.present))

    @property
    def missing(self) -> int:
        return len(self.values) - len(self.present) - self.strays

    @property
    def mostly_missing(self) -> bool:
        return self.missing * 2 > len(self.values)

    @property
    def whole(self) -> bool:
        return bool((self.present % 1 == 0).all())

    @property
    def continuous(self) -> bool:
        """Fractions that hardly repeat, which cannot stand for groups."""
        return not self.whole and self.levels > max(len(self.present) / 2, _MOST_CODES)

    @property
    def looks_categorical(self) -> bool:
        if self.words:
            return self.levels <= min(MOST_LEVELS, len(self.present) / 2)
        return self.whole and self.levels <= _MOST_CODES


@dataclass(frozen=True, eq=False)
class Columns(Mapping[str, Column]):
    """One matrix, dense or sparse, from which a gene's column is made when it is asked for."""

    places: Mapping[str, int]
    tiles: Sequence[Tile]
    """They cover the matrix, and the last holds its last sample and gene."""
    words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    strays: Mapping[str, int] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Column:
        return Column(self.matrix([name])[:, 0], self.words.get(name, ()), self.strays.get(name, 0))

    def __contains__(self, name: object) -> bool:
        return name in self.places

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)

    @property
    def samples(self) -> int:
        return int(self.tiles[-1].rows.stop)

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.tiles)

    def matrix(self, names: Iterable[str]) -> NDArray[np.float64]:
        places = np.array([self.places[name] for name in names], np.intp)
        if len(places) * self.samples > limits.MOST_CHOSEN_VALUES:
            most = limits.MOST_CHOSEN_VALUES // self.samples
            raise LimitError(
                f"{len(places):,} genes in {self.samples:,} samples would need too much memory. "
                f"Pick at most {most:,} genes, by name or by variance."
            )
        values = np.empty((self.samples, len(places)))
        for tile in self.tiles:
            inside = np.flatnonzero((places >= tile.left) & (places < tile.columns.stop))
            if len(inside):
                part = tile.values[:, places[inside] - tile.left]
                at = slice(None) if len(inside) == len(places) else inside
                values[tile.rows, at] = part if tile.dense else part.toarray()
        return values

    def spreads(self) -> dict[str, float]:
        """For each usable gene its variance; for words, the chance that two samples differ."""
        summary = self.summary
        usable = (summary.lowest < summary.highest) & (summary.missing * 2 <= self.samples)
        spreads = {
            name: float(summary.variance[place])
            for name, place in self.places.items()
            if usable[place] and name not in self.strays
        }
        for name in spreads.keys() & self.words.keys():
            codes = self[name].present.astype(int)
            spreads[name] = float(1 - ((np.bincount(codes) / len(codes)) ** 2).sum())
        return spreads


def are_codes(numbers: NDArray[np.float64], places: Sequence[int]) -> bool:
    """Whether all these columns look categorical. A table of amounts is given up at once."""
    step = max(1, 100_000 // len(numbers))
    for start in range(0, len(places), step):
        ordered = np.sort(numbers[:, places[start : start + step]], axis=0)
        if (ordered % 1 > 0).any() or (ordered[1:] > ordered[:-1]).sum(axis=0).max() >= _MOST_CODES:
            return False
    return True


def column_of(cells: Cells, place: int) -> Column:
    """Numbers if at least half of the filled cells are, else words."""
    if not cells.worded[place]:
        return Column(cells.numbers[:, place], (), int((cells.kinds[:, place] == Kind.TEXT).sum()))
    texts = cells.column(place)
    words = sorted(word for word in set(texts) if not is_missing(word))
    codes = {word: code for code, word in enumerate(words)}
    return Column(np.array([codes.get(text) for text in texts], dtype=float), tuple(words))
