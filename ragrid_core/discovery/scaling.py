"""Puts a table's values on a study's scale, and later files on the same one.

The functions that choose a scale change `values` in place, since a table may be large.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ragrid_core.discovery.adjustment import covariate, take_out
from ragrid_core.discovery.scores import Floats, Integers
from ragrid_core.discovery.study import Scale, Study
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.wording import listed

_LOGS_ALREADY = "The table may hold logs already: turn {} off, or leave those genes out."
_OTHER_UNITS = "Give the values as they were measured, in the units of the project's own table."


def rows_by_label(conditions: Sequence[str] | None, rows: Integers) -> dict[str, Integers]:
    """For each label in order, the places in `rows` of its samples."""
    places: dict[str, list[int]] = {}
    for place, row in enumerate(rows.tolist()):
        places.setdefault("" if conditions is None else conditions[row], []).append(place)
    return {label: np.array(places[label]) for label in sorted(places)}


def encode(values: Floats, words: Sequence[Sequence[str]]) -> Scale:
    levels = []
    for column, own in zip(values.T, words, strict=True):
        seen, column[:] = np.unique(column, return_inverse=True)
        levels.append(tuple(_level(value, own) for value in seen))
    return Scale(levels=tuple(levels))


def normalise_to(names: Sequence[str], values: Floats, totals: Floats, notes: list[str]) -> Scale:
    _refuse_negative(names, values, _LOGS_ALREADY.format("normalising"))
    if (totals < 0).any():
        raise RagridError(
            "Some samples have a negative total, so these are not counts. Do not normalise."
        )
    size = float(f"{np.median(totals):.6g}")
    values *= (size / totals)[:, None]
    np.log2(values + 1, out=values)
    notes.append(f"Each sample was scaled to a total of {size:,g}, then 1 added and logs taken.")
    return Scale(size, (1.0,) * len(names))


def take_logs(names: Sequence[str], values: Floats, notes: list[str]) -> Scale:
    _refuse_negative(names, values, _LOGS_ALREADY.format("logs"))
    zeros = values.min(axis=0) == 0
    notes.append("Logs were taken.")
    if zeros.any():
        notes.append(
            f"Zero has no log, and there are zeros in {listed(compress(names, zeros))}. "
            "Half of such a gene's smallest positive value was first added to all its values."
        )
    # Unlike adding 1, this gives the same network whatever the unit of measurement.
    offsets = np.where(zeros, values.min(axis=0, where=values > 0, initial=values.max()) / 2, 0)
    values += offsets
    np.log2(values, out=values)
    return Scale(log_offsets=tuple(offsets.tolist()))


def standardise(values: Floats, scale: Scale) -> Scale:
    """Mean 0 and variance 1, without squaring a number that could overflow."""
    sizes = np.maximum(values.max(axis=0), -values.min(axis=0))
    sizes[sizes == 0] = 1
    values /= sizes
    centres, spreads = values.mean(axis=0), values.std(axis=0)
    spreads[spreads < 1e-15] = 1
    values -= centres
    values /= spreads
    return replace(
        scale, centres=tuple((centres * sizes).tolist()), spreads=tuple((spreads * sizes).tolist())
    )


def rescaled(
    study: Study, measurements: Measurements, conditions: Sequence[str] | None = None
) -> dict[str, Floats]:
    """For each label, a later file's samples by `study.names`. NaN is a gap, or a missing gene.

    The file is adjusted for those of the study's columns that it has.
    """
    scale, values = study.scale, np.full((measurements.samples, len(study.names)), np.nan)
    for gene, name in enumerate(study.names):
        if name in measurements.columns:
            levels = scale.levels[gene] if scale.levels else None
            values[:, gene] = _read(measurements, name, levels)
    if scale.log_offsets is not None:
        _refuse_negative(study.names, values, _OTHER_UNITS)
        if scale.library_size is not None:
            totals = np.where(measurements.totals > 0, measurements.totals, np.nan)
            values *= (scale.library_size / totals)[:, None]
        values += scale.log_offsets
        values = np.log2(np.where(values == 0, _under_the_least(study, values), values))
    if scale.centres:
        values = (values - scale.centres) / scale.spreads
    groups = rows_by_label(conditions, np.arange(len(values)))
    present = {*measurements.labels, *measurements.columns}
    logged = scale.log_offsets is not None
    if covariates := [
        covariate(measurements, n, logged) for n in scale.adjusted_for if n in present
    ]:
        take_out(covariates, values, list(groups.values()))
    return {label: values[own] for label, own in groups.items()}


def _read(measurements: Measurements, name: str, levels: Sequence[str] | None) -> Floats:
    column = measurements.columns[name]
    if not levels:
        if column.words:
            raise RagridError(
                f"{name} holds words here, but amounts in the project. {_OTHER_UNITS}"
            )
        return column.values
    codes = np.full(len(column.values), np.nan)
    for value in np.unique(column.present):
        if (level := _level(value, column.words)) not in levels:
            raise RagridError(
                f"{name} has the value {level}, but the project knows it only as "
                f"{listed(levels)}. Use the same categories."
            )
        codes[column.values == value] = levels.index(level)
    return codes


def _level(value: float, words: Sequence[str]) -> str:
    return words[int(value)] if words else f"{value:.15g}"


def _under_the_least(study: Study, values: Floats) -> Floats:
    """What stands for a zero, as after a knockout, in a gene that had none before."""
    lowest = np.min([g.block.values.min(axis=0, initial=0) for g in study.groups], axis=0)
    before = np.exp2(lowest * np.array(study.scale.spreads) + study.scale.centres)
    result: Floats = np.minimum(before, values.min(axis=0, where=values > 0, initial=np.inf)) / 2
    return result


def _refuse_negative(names: Sequence[str], values: Floats, way_out: str) -> None:
    if (negative := np.asarray((values < 0).any(axis=0))).any():
        raise RagridError(
            "Logs cannot be taken, because there are negative values in "
            f"{listed(compress(names, negative))}. {way_out}"
        )
