"""From the table as read to numbers that a search can use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ragrid_core.discovery.redundancy import collinear, relabelled
from ragrid_core.errors import LimitError, RagridError
from ragrid_core.formats.measurements.columns import MOST_LEVELS
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.wording import counted, did_you_mean, listed

MOST_VARIABLES = 150
"""About half a minute for the default method, whose time grows as the cube: docs/learning.md."""
SPARE_SAMPLES = 3
"""Fisher's z needs this many samples beyond the number of genes."""
_SAMPLES_FOR_COMFORT = 100


@dataclass(frozen=True, eq=False)
class Observations:
    names: tuple[str, ...]
    """Sorted, so that the order of a file's columns cannot change what is learned."""
    values: NDArray[np.float64]
    """A row for each sample, with no gaps."""
    categorical: bool
    notes: tuple[str, ...] = ()


class UnusableColumnsError(RagridError):
    """Learning can go ahead without `columns`."""

    def __init__(self, faults: Mapping[str, str]) -> None:
        self.columns = tuple(sorted(faults))
        reasons = [f"{name} {faults[name]}." for name in self.columns[:10]]
        if hidden := len(faults) - len(reasons):
            reasons.append(f"{counted(hidden, 'other column')} cannot be used either.")
        way_out = f"Leave out {listed(self.columns)}, or correct the table."
        super().__init__(" ".join([*reasons, way_out]))


class TooManyGenesError(LimitError):
    """At most `most` genes can be chosen from this table."""

    def __init__(self, cause: str, most: int) -> None:
        self.most = most
        super().__init__(f"{cause} Pick at most {most:,} genes, by name or by variance.")


def prepare(
    measurements: Measurements,
    *,
    columns: Sequence[str] | None = None,
    log: bool = False,
    categorical: bool | None = None,
) -> Observations:
    """With `categorical` left as None, the chosen columns decide."""
    names = _chosen(measurements, columns)
    _check_size(len(names), measurements.samples, measurements.samples)
    if categorical is None:
        chosen = [measurements.columns[name] for name in names]
        coded = not log and all(column.looks_categorical for column in chosen)
        categorical = coded or any(column.words for column in chosen)
    faults = {name: why for name in names if (why := _fault(measurements, name, categorical))}
    names = [name for name in names if name not in faults]
    if len(names) < 2:
        raise UnusableColumnsError(faults)

    values = np.column_stack([measurements.columns[name].values for name in names])
    values, notes = _complete_rows(names, values)
    if categorical:
        notes.append(
            "The values were treated as categories" + (", so no logs were taken." if log else ".")
        )
    elif log:
        values = _logs(names, values, notes)
    varies = values.min(axis=0) < values.max(axis=0)
    faults |= dict.fromkeys(compress(names, ~varies), "has the same value in every complete sample")
    repeats = relabelled if categorical else collinear
    faults |= repeats(list(compress(names, varies)), values[:, varies])
    if faults:
        raise UnusableColumnsError(faults)
    if len(values) < _SAMPLES_FOR_COMFORT:
        notes.append(f"With only {len(values)} samples, expect some edges to be missed or wrong.")
    return Observations(tuple(names), values, categorical, tuple(notes))


def _chosen(measurements: Measurements, columns: Sequence[str] | None) -> list[str]:
    names = sorted(set(measurements.names if columns is None else columns))
    for name in names:
        if name not in measurements.columns:
            hint = did_you_mean(name, measurements.names) or " Check its spelling."
            raise RagridError(f"The table has no measurements named {name}.{hint}")
    if len(names) < 2:
        raise RagridError("A network needs at least two genes. Choose more.")
    return names


def _check_size(genes: int, complete: int, samples: int) -> None:
    most = min(MOST_VARIABLES, complete - SPARE_SAMPLES)
    if genes <= most:
        return
    have = counted(samples, "sample")
    if complete < samples:
        have = f"the {complete:,} of {have} that have no missing value"
    if most < 2:
        raise RagridError(
            f"No network can be learned from {have}. It takes at least {2 + SPARE_SAMPLES}, and "
            "hundreds for a good one. Add samples, leave out genes that lack values, or switch "
            "to genes in rows if the table lies that way."
        )
    if most == MOST_VARIABLES:
        cause = f"Learning a network of {genes:,} genes would take too long."
    else:
        cause = (
            f"{genes:,} genes are too many for {have}: without more samples than genes, any gene "
            "can be predicted from the others by chance."
        )
    raise TooManyGenesError(cause, most)


def _fault(measurements: Measurements, name: str, categorical: bool) -> str:
    column = measurements.columns[name]
    if name in measurements.strays:
        return f"has text among its numbers: {measurements.strays[name]}"
    if column.mostly_missing:
        return f"has no value in {column.missing:,} of {measurements.samples:,} samples"
    if column.levels < 2:
        return "has the same value in every sample"
    if categorical and column.levels > MOST_LEVELS:
        return f"has {column.levels:,} different values, too many to treat as categories"
    if column.words and not categorical:
        return "holds words, which can only be treated as categories"
    return ""


def _complete_rows(
    names: list[str], values: NDArray[np.float64]
) -> tuple[NDArray[np.float64], list[str]]:
    gaps = np.isnan(values)
    complete = values[~gaps.any(axis=1)]
    _check_size(len(names), len(complete), len(values))
    if not gaps.any():
        return complete, []
    by_gene = sorted(zip(-gaps.sum(axis=0), names, strict=True))
    worst = listed((f"{-count:,} in {name}" for count, name in by_gene if count), 5)
    return complete, [
        f"Left out {len(values) - len(complete):,} of {len(values):,} samples because of "
        f"{counted(int(gaps.sum()), 'missing value')} ({worst})."
    ]


def _logs(names: list[str], values: NDArray[np.float64], notes: list[str]) -> NDArray[np.float64]:
    lowest = values.min(axis=0)
    if (lowest < 0).any():
        raise RagridError(
            f"Logs cannot be taken, because there are negative values in "
            f"{listed(compress(names, lowest < 0))}. The table may hold logs already: turn logs "
            "off, or leave those genes out."
        )
    notes.append("Logs were taken.")
    if (lowest == 0).any():
        notes.append(
            f"Zero has no log, and there are zeros in {listed(compress(names, lowest == 0))}. "
            "Half of such a gene's smallest positive value was first added to all its values."
        )
    # Unlike adding 1, this gives the same network whatever the unit of measurement.
    smallest = values.min(axis=0, where=values > 0, initial=max(values.max(), 1.0))
    result: NDArray[np.float64] = np.log2(values + np.where(lowest == 0, smallest / 2, 0))
    return result
