"""The numbers of each condition, on one scale, and whether the project has seen them before."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ragrid_core.discovery.adjustment import covariate, take_out
from ragrid_core.discovery.block import Block
from ragrid_core.discovery.scaling import rescaled
from ragrid_core.discovery.study import Study
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Answers, Condition, Samples
from ragrid_core.evidence.result_files import FEWEST_TO_LEARN_FROM, TableOptions
from ragrid_core.evidence.shifts import Floats
from ragrid_core.formats.measurements.samples import Measurements

_MOST_BYSTANDERS = 300
_GENES_IN_A_FINGERPRINT = 50
_WIDEST_CHANGE_OF_SPREAD = 8


def on_study_scale(study: Study, samples: Sequence[Samples], options: TableOptions) -> list[Floats]:
    scale = study.scale
    for asked, done, what in (
        (options.log, scale.log_offsets, "logs"),
        (options.normalise, scale.library_size, "normalising"),
    ):
        if asked and done is None:
            raise RagridError(
                f"The project's measurements were learned without {what}, and results must be on "
                f"the same scale. Do without {what} here, or learn again with it."
            )
    adjusted = tuple(sorted({*scale.adjusted_for, *options.adjust_for}))
    study = replace(study, scale=replace(scale, adjusted_for=adjusted))
    result: dict[int, Floats] = {}
    for table, own in _by_table(samples):
        for name in options.adjust_for:
            covariate(table, name, False)  # refuses a column that the table lacks
        labels = np.full(table.samples, "", object)
        for index in own:
            labels[samples[index].rows] = str(index)
        by_label = rescaled(study, table, labels.tolist())
        result |= {index: by_label[str(index)] for index in own}
    values = [result[index] for index in range(len(samples))]
    if not study.categorical:
        _check_units(values, study)
    return values


def on_own_scale(
    wanted: Collection[str], samples: Sequence[Samples], options: TableOptions
) -> tuple[list[str], list[Floats]]:
    """For a project with no measurements: the `wanted` genes, and others to judge batches by."""
    tables = _by_table(samples)
    shared = set.intersection(*(set(table.names) for table, _ in tables))
    others = sorted(shared.difference(wanted))
    genes = sorted({*wanted, *others[:: len(others) // _MOST_BYSTANDERS + 1]})
    matrices = [_numbers(table, genes) for table, _ in tables]
    logged = options.log or options.normalise
    if logged and any((matrix < 0).any() for matrix in matrices):
        raise RagridError(
            "Logs cannot be taken, because there are negative values. The table may hold logs "
            "already: turn logs off."
        )
    if options.normalise:
        size = np.median(np.concatenate([table.totals for table, _ in tables]))
        for (table, _), matrix in zip(tables, matrices, strict=True):
            matrix *= (size / np.where(table.totals > 0, table.totals, np.nan))[:, None]
    if logged:
        every = np.vstack(matrices)
        least = np.nan_to_num(every.min(axis=0, where=every > 0, initial=np.inf), posinf=1.0)
        offsets = 1.0 if options.normalise else (every == 0).any(axis=0) * least / 2
        matrices = [np.log2(np.where(m + offsets > 0, m + offsets, np.nan)) for m in matrices]
    result: dict[int, Floats] = {}
    for (table, own), matrix in zip(tables, matrices, strict=True):
        if covariates := [covariate(table, name, logged) for name in options.adjust_for]:
            take_out(covariates, matrix, [samples[index].rows for index in own])
        result |= {index: matrix[samples[index].rows] for index in own}
    return genes, [result[index] for index in range(len(samples))]


def fingerprints(conditions: Sequence[Condition]) -> list[str]:
    numbers: dict[int, Floats] = {}
    found = []
    for condition in conditions:
        data = condition.data
        # Two targets can give the same few numbers, so the label tells those apart.
        apart = not condition.whole_file and condition.samples < FEWEST_TO_LEARN_FROM
        contents: list[object] = [condition.label * apart]
        if isinstance(data, Samples):
            if id(data.table) not in numbers:
                names = sorted(data.table.names)
                step = len(names) // _GENES_IN_A_FINGERPRINT + 1
                numbers[id(data.table)] = data.table.matrix(names[::step])
            contents += sorted(_row_keys(numbers[id(data.table)][data.rows]))
        elif isinstance(data, Answers):
            contents += [data.responses, condition.worked]
        else:
            changes = data.comparison.log2_fold_change.round(4).tolist()
            contents += sorted(zip(data.comparison.genes, map(str, changes), strict=True))
        found.append(hashlib.sha256(repr(contents).encode()).hexdigest()[:32])
    return found


class HeldSamples:
    """The samples that a project has learned from, which a growing file may bring again."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        keyed = ((set(_row_keys(block.values)), len(block)) for block in blocks)
        # Where values are so coarse that samples repeat, an equal row proves nothing.
        self._sets = [rows for rows, count in keyed if 2 * len(rows) > count]

    def new_among(self, values: Floats) -> Floats:
        keys = _row_keys(values)
        own = set(keys)
        old = set[bytes]().union(*(s for s in self._sets if len(s & own) >= 0.9 * len(s)))
        return values[[key not in old for key in keys]] if old else values


def _row_keys(values: np.ndarray) -> list[bytes]:
    with np.errstate(over="ignore"):
        return [row.tobytes() for row in np.ascontiguousarray(values, "<f4") + np.float32(0)]


def _by_table(samples: Sequence[Samples]) -> list[tuple[Measurements, list[int]]]:
    tables: dict[int, tuple[Measurements, list[int]]] = {}
    for index, each in enumerate(samples):
        tables.setdefault(id(each.table), (each.table, []))[1].append(index)
    return list(tables.values())


def _numbers(table: Measurements, genes: Sequence[str]) -> Floats:
    """A gene that the table lacks, or gives in words, is all gaps."""
    usable = [name in table.columns and not table.columns[name].words for name in genes]
    values = np.full((table.samples, len(genes)), np.nan)
    if any(usable):
        values[:, usable] = table.matrix(n for n, ok in zip(genes, usable, strict=True) if ok)
    return values


def _check_units(conditions: Sequence[Floats], study: Study) -> None:
    """A batch shifts genes a little. It does not stretch them all, as other units would."""
    largest = max(conditions, key=len)
    measured = ~np.isnan(largest).all(axis=0)
    usual = max((group.block for group in study.groups), key=len).values.std(axis=0)
    if len(largest) < FEWEST_TO_LEARN_FROM or (measured := measured & (usual > 0)).sum() < 3:
        return
    stretch = float(np.median(np.nanstd(largest[:, measured], axis=0) / usual[measured]))
    if not 1 / _WIDEST_CHANGE_OF_SPREAD < stretch < _WIDEST_CHANGE_OF_SPREAD:
        raise RagridError(
            f"Most genes vary about {stretch:.2g} times as much here as in the project's "
            "measurements, so the units seem to differ. Give the results as the first table was "
            "given: both raw, or both logged."
        )
