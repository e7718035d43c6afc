"""What one column of a table holds: numbers, categories or free text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ragrid_core.formats.tables.numbers import MISSING, parse_number
from ragrid_core.lazy import cached_property

MOST_LEVELS = 20
"""The most categories that one variable may have."""
_MOST_CODES = 5
"""Whole numbers of more kinds than this are taken for counts, unless the user says otherwise."""
# Among words these can be categories, as in none/mild/severe or +/-.
_MISSING_AMONG_NUMBERS = {"none", "-", "–", "—"}
_MISSING_ANYWHERE = (MISSING | {"?", "<na>"}) - _MISSING_AMONG_NUMBERS


@dataclass(frozen=True, eq=False)
class Column:
    values: NDArray[np.float64]
    """NaN where there is no value. Words are numbered in alphabetical order."""
    words: tuple[str, ...] = ()
    """Empty for a column of numbers."""
    strays: tuple[tuple[int, str], ...] = ()
    """The position and text of each cell that is no number, in a column of numbers."""

    @cached_property
    def present(self) -> NDArray[np.float64]:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def levels(self) -> int:
        return len(np.unique(self.present))

    @property
    def missing(self) -> int:
        return len(self.values) - len(self.present) - len(self.strays)

    @property
    def mostly_missing(self) -> bool:
        return self.missing * 2 > len(self.values)

    @property
    def whole(self) -> bool:
        return bool((self.present % 1 == 0).all())

    @property
    def looks_categorical(self) -> bool:
        if self.words:
            return self.levels <= min(MOST_LEVELS, len(self.present) / 2)
        return self.whole and self.levels <= _MOST_CODES

    @property
    def spread(self) -> float:
        """The variance; for words, the chance that two samples differ."""
        if not self.words:
            with np.errstate(over="ignore"):
                return float(self.present.var())
        shares = np.bincount(self.present.astype(int)) / len(self.present)
        return float(1 - shares @ shares)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING_ANYWHERE


def read_column(cells: Sequence[str], decimal_comma: bool) -> Column:
    """Numbers if at least half of the filled cells are, else words."""
    values = np.array([parse_number(cell, decimal_comma) for cell in cells], dtype=float)
    unread = np.flatnonzero(np.isnan(values)).tolist()
    texts = [(place, cells[place]) for place in unread if not is_missing(cells[place])]
    strays = tuple(text for text in texts if text[1].lower() not in _MISSING_AMONG_NUMBERS)
    numbers = len(cells) - len(unread)
    if not texts or numbers >= max(len(strays), 1):
        return Column(values, strays=strays)
    words = sorted({cell for cell in cells if not is_missing(cell)})
    codes = {word: code for code, word in enumerate(words)}
    return Column(np.array([codes.get(cell) for cell in cells], dtype=float), tuple(words))
