"""A table of measurements as it was read, before any gene is chosen."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ragrid_core.formats.measurements.columns import MOST_LEVELS, Column, Columns
from ragrid_core.lazy import cached_property
from ragrid_core.wording import listed

if TYPE_CHECKING:
    import pandas as pd

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 8, 30
_CLEAR_SKEW = 1.0
_GENES_FOR_SKEW = 150


@dataclass(frozen=True)
class Request:
    """What the caller knows about a table. `read_measurements` explains each field."""

    genes_in_rows: bool | None = None
    label_columns: Collection[str] = ()
    known_genes: Collection[str] = ()
    genes_wanted: int | None = None

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(gene.casefold() for gene in self.known_genes)

    def matches(self, names: Iterable[str]) -> int:
        """How many of the known genes are among these names."""
        return len(self._known.intersection(map(str.casefold, names))) if self._known else 0


@dataclass(frozen=True, eq=False)
class Measurements:
    columns: Columns
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """What describes the samples and is no gene: by heading, one text for each sample."""
    sample_names: tuple[str, ...] = ()
    strays: Mapping[str, str] = field(default_factory=dict)
    """For each column of numbers that also holds text: the first such cell, and where it is."""
    notes: tuple[str, ...] = ()
    genes_in_rows: bool = False
    """How the file was read."""
    looks_transposed: bool = False
    """It was read with genes in columns, though its shape suggests otherwise."""
    format: str = "Table"
    sheets: tuple[str, ...] = ()
    sheet: str | None = None

    @cached_property
    def names(self) -> tuple[str, ...]:
        """In the file's order."""
        return tuple(self.columns)

    @property
    def samples(self) -> int:
        return self.columns.samples

    @property
    def totals(self) -> NDArray[np.float64]:
        """Each sample's sum over all genes: for counts, its library size."""
        return self.columns.summary.totals

    def matrix(self, names: Iterable[str]) -> NDArray[np.float64]:
        """A new array of samples by genes, with NaN where there is no value."""
        return self.columns.matrix(names)

    @cached_property
    def looks_categorical(self) -> bool:
        # The gene with the highest value is the likeliest to end the search.
        places = np.argsort(-self.columns.summary.highest).tolist()
        return all(self.columns[self.names[place]].looks_categorical for place in places)

    @cached_property
    def looks_like_counts(self) -> bool:
        summary = self.columns.summary
        if self.columns.words or not summary.whole or summary.lowest.min() < 0:
            return False
        # In a handful of samples every gene has few values, as a category has.
        handful = self.samples <= MOST_LEVELS < summary.highest.max()
        return bool(handful) or not self.looks_categorical

    @cached_property
    def looks_skewed(self) -> bool:
        """Nothing is negative, and the typical gene has a long tail of high values."""
        summary = self.columns.summary
        varies = summary.lowest < summary.highest
        if self.looks_categorical or not varies.any() or summary.lowest[varies].min() < 0:
            return False
        names = sorted(self.names[place] for place in np.flatnonzero(varies))
        some = self.matrix(names[:: -(-len(names) // _GENES_FOR_SKEW)])
        some /= np.nanmax(some, axis=0)
        some -= np.nanmean(some, axis=0)
        skews = np.nanmean(some * some * some, axis=0) / np.nanmean(some * some, axis=0) ** 1.5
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
        spreads = self.columns.spreads()
        # Rounded, so that the order of the rows cannot decide between equal variances.
        return tuple(sorted(spreads, key=lambda name: (-float(f"{spreads[name]:.9e}"), name)))


def distinct(names: Sequence[str], notes: list[str]) -> list[str]:
    """
    >>> distinct(["TP53", "MYC", "TP53"], [])
    ['TP53', 'MYC', 'TP53 (2)']
    """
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
            "Some names are used more than once. The later ones are kept apart as "
            f"{listed(renamed)}; leave them out if they measure the same gene."
        )
    return result
