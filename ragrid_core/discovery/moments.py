"""Sums of products that are the same on every processor, and the regressions made from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.discovery.scores import Floats

Table = NDArray[np.floating[Any]]

_ROWS_AT_ONCE = 2048
_RIDGE = 1e-9


def products(rows: Table) -> Floats:
    """`rows.T @ rows`, to eight digits.

    Each column is first rounded to whole numbers whose squares sum to under 2⁵³. Every partial sum
    is then exact, so it does not matter in what order BLAS adds them, or on how many threads.
    """
    total = np.zeros((rows.shape[1], rows.shape[1]))
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        part = rows[start : start + _ROWS_AT_ONCE].astype(float)
        unit = np.ldexp(1.0, np.frexp(np.sqrt(np.square(part).sum(axis=0)))[1] - 26)
        np.rint(part / unit, out=part)
        part *= unit
        total += part.T @ part
    return total


def centred(rows: Table) -> Table:
    result: Table = rows - rows.mean(axis=0, dtype=float).astype(rows.dtype) if len(rows) else rows
    return result


def spreads_of(scatter: Floats) -> Floats:
    """What to divide by for a diagonal of ones. A gene that never varies is left as it is."""
    diagonal = scatter.diagonal()
    return np.sqrt(np.where(diagonal > 0, diagonal, 1.0))


def correlations(rows: Table) -> Floats:
    """Of rows that are centred already."""
    scatter = products(rows)
    spreads = spreads_of(scatter)
    scatter /= np.outer(spreads, spreads)
    return scatter


def in_order_of_value(rows: Table) -> NDArray[np.intp]:
    """An order of the rows that does not depend on the one they came in."""
    keys = np.ascontiguousarray(rows + 0.0, rows.dtype.newbyteorder(">"))
    return np.argsort(keys.view(f"V{keys.shape[1] * keys.itemsize}").ravel(), kind="stable")


@dataclass(frozen=True, eq=False)
class Regression:
    weights: Floats
    unexplained: float
    strengths: Floats
    """The share that each parent explains of what the others leave."""


def regression(scatter: Floats, gene: int, parents: Sequence[int]) -> Regression:
    """`scatter` should have a diagonal of about 1."""
    family = [*parents, gene]
    inverse = np.linalg.inv(scatter[np.ix_(family, family)] + _RIDGE * np.eye(len(family)))
    shared, own = inverse[-1, :-1], abs(inverse[-1, -1])
    return Regression(-shared / own, 1 / own, shared**2 / (own * abs(inverse.diagonal()[:-1])))
