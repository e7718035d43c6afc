"""Columns that repeat what other columns say, and would break the tests of independence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ragrid_core.discovery.moments import correlations
from ragrid_core.wording import listed

# A share of the variance. It is above zero because a copy is usually rounded when saved.
_LEAST_UNEXPLAINED = 1e-5
_LEAST_WEIGHT = 0.01


def collinear(names: Sequence[str], values: NDArray[np.float64]) -> dict[str, str]:
    """Each column that earlier ones determine, with the reason. `values` is standardised."""
    freedom = len(values) - 1
    ties = correlations(values)
    empty = np.square(values).mean(axis=0) < _LEAST_UNEXPLAINED
    faults = dict.fromkeys(compress(names, empty), "has nothing left once it is adjusted")
    if len(names) + 2 > freedom:
        # Any gene of a wide table can be calculated from enough others, so only copies count.
        # Among very few samples, even those may be chance.
        chance = (0.01 / len(names) ** 2) ** (2 / (freedom - 1))
        copies = np.tril(np.square(ties) > 1 - min(_LEAST_UNEXPLAINED, chance), -1)
        for place in np.flatnonzero(copies.any(axis=1) & ~empty).tolist():
            faults[names[place]] = f"is proportional to {names[copies[place].argmax()]}"
        return faults

    # A Cholesky factor that passes over the faulty columns.
    factor = np.zeros_like(ties)
    kept: list[int] = []
    for place in np.flatnonzero(~empty).tolist():
        known = factor[: len(kept), place]
        left = ties[place, place:] - known @ factor[: len(kept), place:]
        if left[0] > _LEAST_UNEXPLAINED * (1 - len(kept) / freedom):
            factor[len(kept), place:] = left / np.sqrt(left[0])
            kept.append(place)
            continue
        weights = np.linalg.solve(factor[: len(kept), kept], known)
        sources = [names[k] for k, w in zip(kept, weights, strict=True) if abs(w) > _LEAST_WEIGHT]
        relation = "is proportional to" if len(sources) == 1 else "can be calculated from"
        faults[names[place]] = f"{relation} {listed(sources, 5)}"
    return faults


def relabelled(names: Sequence[str], values: NDArray[np.float64]) -> dict[str, str]:
    """Each column of categories that groups the samples exactly as an earlier one does."""
    first_with: dict[bytes, str] = {}
    faults = {}
    for name, column in zip(names, values.T, strict=True):
        _, first_seen, codes = np.unique(column, return_index=True, return_inverse=True)
        original = first_with.setdefault(first_seen[codes].tobytes(), name)
        if original != name:
            faults[name] = f"groups the samples exactly as {original} does"
    return faults
