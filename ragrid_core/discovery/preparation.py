"""From the table as read to a study that can be learned from."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ragrid_core.discovery.adjustment import Covariate, covariate, take_out
from ragrid_core.discovery.block import Block
from ragrid_core.discovery.moments import in_order_of_value
from ragrid_core.discovery.redundancy import collinear, relabelled
from ragrid_core.discovery.scaling import (
    encode,
    normalise_to,
    rows_by_label,
    standardise,
    take_logs,
)
from ragrid_core.discovery.scores import Floats, Integers
from ragrid_core.discovery.sizes import FEWEST_SAMPLES, TooManyGenesError, check_genes
from ragrid_core.discovery.study import Group, Scale, Study
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.columns import MOST_LEVELS
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.wording import counted, did_you_mean, listed

__all__ = ["Prepared", "TooManyGenesError", "UnusableColumnsError", "prepare"]

_SAMPLES_FOR_COMFORT = 100
_HAND_PICKED = 150
"""In a table of so few genes each one matters, so none is left out unasked."""
_FEWEST_DETECTIONS = 3
"""Among single cells, two genes seen only in the same cell or two would pass for copies."""


@dataclass(frozen=True, eq=False)
class Prepared:
    study: Study
    notes: tuple[str, ...]
    labels: tuple[str, ...]
    """Each group's condition, in order. One that has no complete sample has no group."""
    rows: tuple[Integers, ...]
    """For each group, which of the table's samples its rows are."""


class UnusableColumnsError(RagridError):
    """Learning can go ahead without `columns`."""

    def __init__(self, faults: Mapping[str, str]) -> None:
        self.columns = tuple(sorted(faults))
        alike: dict[str, list[str]] = {}
        for name in self.columns:
            alike.setdefault(faults[name], []).append(name)
        shown = list(alike.items())[:5]
        reasons = [
            f"{'Each of ' * (len(names) > 1)}{listed(names, 5)} {fault}." for fault, names in shown
        ]
        if hidden := len(faults) - sum(len(names) for _, names in shown):
            reasons.append(f"{counted(hidden, 'other column')} cannot be used either.")
        way_out = f"Leave out {listed(self.columns, 5)}, or correct the table."
        super().__init__(" ".join([*reasons, way_out]))


def prepare(
    measurements: Measurements,
    *,
    columns: Sequence[str] | None = None,
    required: Collection[str] = (),
    log: bool = False,
    categorical: bool | None = None,
    normalise: bool = False,
    adjust_for: Sequence[str] = (),
    conditions: Sequence[str] | None = None,
) -> Prepared:
    """With `categorical` left as None, the chosen columns decide.

    `normalise` scales counts to one library size, and takes logs. `conditions` has a label for
    each sample. Every group is made as a control: the caller says what was done to it. A gene
    that hardly varies is left out of a large table with a note, unless it is `required`.
    """
    log, adjust_for = log or normalise, sorted(set(adjust_for))
    covariates = [covariate(measurements, name, log) for name in adjust_for]
    names = _chosen(measurements, columns, adjust_for)
    _check_samples(measurements.samples, measurements.samples)
    notes: list[str] = []
    if len(names) <= _HAND_PICKED and measurements.format != "AnnData":
        required = names
    constant = _constant(measurements, names)
    names = _without(names, constant.difference(required), "the same value throughout", notes)
    check_genes(len(names))
    if categorical is None:
        chosen = (measurements.columns[name] for name in names)
        coded = not log and not covariates and all(column.looks_categorical for column in chosen)
        categorical = coded or any(measurements.columns[name].words for name in names)
    check_genes(len(names), categorical)
    if categorical and covariates:
        raise RagridError(
            f"Categories cannot be adjusted for {listed(adjust_for)}. Treat the values as amounts, "
            "or learn with that column as one more variable."
        )

    names, values, faults = _usable(measurements, names, categorical)
    totals = measurements.totals if normalise and not categorical else None
    rows = _complete_rows(names, values, covariates, totals, notes)
    # In one order from here on, so that not even rounding depends on the file's.
    rows = rows[in_order_of_value(values[rows])]
    values = values[rows]
    groups = rows_by_label(conditions, rows)
    names, values = _varying(names, values, required, faults, notes)

    if categorical:
        scale = encode(values, [measurements.columns[name].words for name in names])
        logs = ", so no logs were taken." if log else "."
        notes.append(f"The values were treated as categories{logs}")
        faults |= relabelled(names, values)
    elif names:
        scale = Scale() if totals is None else normalise_to(names, values, totals[rows], notes)
        if log and totals is None:
            scale = take_logs(names, values, notes)
        elif not log and measurements.looks_skewed:
            notes.append(
                "The values are skewed, and no logs were taken. A few extreme samples can then "
                "make false arrows, even firm ones, so compare with the network from their logs."
            )
        scale = replace(standardise(values, scale), adjusted_for=tuple(adjust_for))
        if covariates:
            take_out([each.among(rows) for each in covariates], values, list(groups.values()))
            notes.append(f"Adjusted for {listed(each.description for each in covariates)}.")
        faults |= collinear(names, values)
    if faults:
        raise UnusableColumnsError(faults)
    if len(values) < _SAMPLES_FOR_COMFORT:
        notes.append(f"With only {len(values)} samples, expect some edges to be missed or wrong.")
    study = Study(
        tuple(names), tuple(Group(Block.of(values[own])) for own in groups.values()), scale
    )
    return Prepared(study, tuple(notes), tuple(groups), tuple(rows[own] for own in groups.values()))


def _chosen(
    measurements: Measurements, columns: Sequence[str] | None, not_genes: Sequence[str]
) -> list[str]:
    names = sorted(set(measurements.names if columns is None else columns) - set(not_genes))
    for name in names:
        if name not in measurements.columns:
            hint = did_you_mean(name, measurements.names) or " Check its spelling."
            raise RagridError(f"The table has no measurements named {name}.{hint}")
    if len(names) < 2:
        raise RagridError("A network needs at least two genes. Choose more.")
    return names


def _constant(measurements: Measurements, names: list[str]) -> set[str]:
    summary, places = measurements.columns.summary, measurements.columns.places
    constant = summary.lowest == summary.highest
    return {name for name in names if constant[places[name]] and name not in measurements.strays}


def _without(names: list[str], idle: set[str], reason: str, notes: list[str]) -> list[str]:
    """All stay if too few would be left, so that the refusal can name them."""
    if not idle or len(names) - len(idle) < 2:
        return names
    notes.append(f"Left out {counted(len(idle), 'gene')} with {reason}: {listed(sorted(idle), 5)}.")
    return [name for name in names if name not in idle]


def _varying(
    names: list[str],
    values: Floats,
    required: Collection[str],
    faults: dict[str, str],
    notes: list[str],
) -> tuple[list[str], Floats]:
    """The genes that vary enough among the complete samples."""
    raised = np.count_nonzero(values > values.min(axis=0), axis=0)
    fewest = _FEWEST_DETECTIONS if len(values) >= _SAMPLES_FOR_COMFORT else 1
    rare = set(compress(names, raised < fewest)).difference(required)
    kept = set(_without(names, rare, "the same value in nearly every sample", notes))
    constant = kept.intersection(compress(names, raised == 0))
    faults |= dict.fromkeys(constant, "has the same value in every complete sample")
    used = [name in kept and name not in constant for name in names]
    return list(compress(names, used)), values if all(used) else values[:, used]


def _check_samples(complete: int, samples: int) -> None:
    if complete >= FEWEST_SAMPLES:
        return
    have = counted(samples, "sample")
    if complete < samples:
        have = f"the {complete:,} of {have} that have no missing value"
    raise RagridError(
        f"No network can be learned from {have}. It takes at least {FEWEST_SAMPLES}, and "
        "hundreds for a good one. Add samples, leave out genes that lack values, or switch "
        "to genes in rows if the table lies that way."
    )


def _usable(
    measurements: Measurements, names: list[str], categorical: bool
) -> tuple[list[str], Floats, dict[str, str]]:
    """The genes that can be used, their values, and what is wrong with the others."""
    values = measurements.matrix(names)
    gaps = np.isnan(values).sum(axis=0)
    varies = np.fmin.reduce(values) < np.fmax.reduce(values)
    faults = {}
    for name, missing, varying in zip(names, gaps, varies, strict=True):
        column = measurements.columns[name]
        if name in measurements.strays:
            faults[name] = f"has text among its numbers: {measurements.strays[name]}"
        elif missing * 2 > len(values):
            faults[name] = f"has no value in {missing:,} of {len(values):,} samples"
        elif not varying:
            faults[name] = "has the same value in every sample"
        elif categorical and column.levels > MOST_LEVELS:
            faults[name] = (
                f"has {column.levels:,} different values, too many to treat as categories"
            )
        elif column.words and not categorical:
            faults[name] = "holds words, which can only be treated as categories"
    usable = [name not in faults for name in names]
    if sum(usable) < 2:
        raise UnusableColumnsError(faults)
    return list(compress(names, usable)), values[:, usable] if faults else values, faults


def _complete_rows(
    names: list[str],
    values: Floats,
    covariates: Sequence[Covariate],
    totals: Floats | None,
    notes: list[str],
) -> Integers:
    gaps = np.column_stack([np.isnan(values), *(np.isnan(each.values) for each in covariates)])
    complete = ~gaps.any(axis=1)
    if gaps.any():
        headings = [*names, *(each.name for each in covariates)]
        by_gene = sorted(zip(-gaps.sum(axis=0), headings, strict=True))
        worst = listed((f"{-count:,} in {name}" for count, name in by_gene if count), 5)
        notes.append(
            f"Left out {(~complete).sum():,} of {len(values):,} samples because of "
            f"{counted(int(gaps.sum()), 'missing value')} ({worst})."
        )
    if totals is not None and (empty := complete & (totals == 0)).any():
        notes.append(f"Left out {counted(int(empty.sum()), 'sample')} with no counts at all.")
        complete &= ~empty
    _check_samples(int(complete.sum()), len(values))
    return np.flatnonzero(complete)
