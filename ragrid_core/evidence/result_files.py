"""From the lab's files to conditions."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.evidence.answer_sheet import read_answer_sheet
from ragrid_core.evidence.conditions import (
    Condition,
    Delivery,
    Differential,
    Labelling,
    Samples,
    labelled,
)
from ragrid_core.evidence.labels import condition_column, meaning_of
from ragrid_core.formats.measurements.differential import is_differential, read_differential
from ragrid_core.formats.measurements.samples import (
    Measurements,
    measurements_of,
    read_measurements,
)
from ragrid_core.wording import counted, did_you_mean, listed

FEWEST_TO_LEARN_FROM = 10
"""A condition's samples are centred before learning, which leaves little of fewer."""
_FEWEST_IN_A_SQUARE_SCREEN = 5
_SMALL_FILE = 5 * 2**20


@dataclass(frozen=True, eq=False)
class LabFile:
    name: str
    source: Any
    """Bytes, a Path or a pandas DataFrame."""

    @property
    def stem(self) -> str:
        return Path(self.name.removesuffix(".gz")).stem


@dataclass(frozen=True)
class TableOptions:
    sheet: str | None = None
    encoding: str | None = None
    genes_in_rows: bool | None = None
    log: bool = False
    normalise: bool = False
    adjust_for: tuple[str, ...] = ()


def read_results(
    files: Sequence[LabFile], genes: Collection[str], how: Labelling, options: TableOptions
) -> Delivery:
    conditions: list[Condition] = []
    notes: list[str] = []
    for file in files:
        try:
            found, said = _conditions_in(file, genes, how, options)
        except RagridError as error:
            raise ReadError(f"{file.name}: {error}") from None
        conditions += found
        notes += [f"{file.name}: {note}" if len(files) > 1 else note for note in said]
    return labelled(Delivery(tuple(conditions), tuple(notes)), how, genes)


def read_samples(
    file: LabFile,
    how: Labelling,
    options: TableOptions,
    known_genes: Collection[str] = (),
    genes_wanted: int | None = None,
) -> Measurements:
    hints: dict[str, Any] = {
        "genes_in_rows": options.genes_in_rows,
        "label_columns": list(filter(None, [how.condition_column])),
        "known_genes": known_genes,
        "genes_wanted": genes_wanted,
    }
    if isinstance(file.source, bytes | Path):
        return read_measurements(
            file.source, sheet=options.sheet, encoding=options.encoding, **hints
        )
    return measurements_of(file.source, **hints)


def conditions_of(
    table: Measurements, file: LabFile, genes: Collection[str], how: Labelling
) -> tuple[list[Condition], list[str]]:
    """With notes on where the labels were found. A table with none is one condition."""
    heading = how.condition_column or condition_column(table.labels, genes, how.labels)
    if heading is not None and heading not in table.labels:
        hint = did_you_mean(heading, table.labels)
        raise ReadError(
            f"The table has no column named {heading}.{hint} Its columns of labels are: "
            f"{listed(table.labels) or 'none'}."
        )
    if heading is not None:
        labels = table.labels[heading]
        notes = [f"The conditions are in the column “{heading}”." if heading else ""]
    elif not how.perturbed and _is_square_screen(table):
        labels = table.names
        notes = [
            "The rows have no labels, but each gene is lowest in the row of its own number, so "
            "row 1 is taken as the perturbation of the first gene, and so on."
        ]
    else:
        everything = Samples(table, np.arange(table.samples))
        meaning = meaning_of(file.stem, genes)
        return [Condition(file.stem, file.name, everything, meaning, whole_file=True)], []
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(label, []).append(row)
    if blank := rows.pop("", None):
        notes.append(f"Left out {counted(len(blank), 'sample')} with no condition.")
    if not rows:
        raise ReadError(f"The column “{heading}” is empty. Give each sample its condition.")
    conditions = [
        Condition(label, file.name, Samples(table, np.array(own)), meaning_of(label, genes))
        for label, own in sorted(rows.items())
    ]
    return _merged(conditions, how.labels), list(filter(None, notes))


def _conditions_in(
    file: LabFile, genes: Collection[str], how: Labelling, options: TableOptions
) -> tuple[list[Condition], list[str]]:
    source = file.source
    if not isinstance(source, bytes | Path) and is_differential([*map(str, source.columns)]):
        source = source.to_csv().encode()
    if isinstance(source, Path) and source.is_file() and source.stat().st_size < _SMALL_FILE:
        source = source.read_bytes()
    if isinstance(source, bytes | Path):
        sheet, encoding = options.sheet, options.encoding
        if isinstance(source, bytes) and (
            answers := read_answer_sheet(source, file.name, genes, sheet, encoding)
        ):
            return answers, ["Read as a bench sheet."]
        if found := read_differential(source, sheet=sheet, encoding=encoding, known_genes=genes):
            origin = f" from {found.tool}" if found.tool else ""
            return [
                Condition(
                    label or file.stem,
                    file.name,
                    Differential(comparison, found.filtered),
                    meaning_of(label or file.stem, genes),
                    whole_file=len(found.groups) == 1,
                )
                for label, comparison in found.groups.items()
            ], [f"Read as differential expression{origin}.", *found.notes]
    table = read_samples(file, how, options, known_genes=genes)
    conditions, notes = conditions_of(table, file, genes, how)
    return conditions, [*table.notes, *notes]


def _is_square_screen(table: Measurements) -> bool:
    """As DREAM's are."""
    if table.samples != len(table.names) or table.samples < _FEWEST_IN_A_SQUARE_SCREEN:
        return False
    values = table.matrix(table.names)
    lower = (values < np.diag(values)).sum(axis=0)
    higher = (values > np.diag(values)).sum(axis=0)
    return bool(np.mean((lower <= table.samples // 10) & (2 * higher >= table.samples)) >= 0.7)


def _merged(conditions: list[Condition], named: set[str]) -> list[Condition]:
    """Replicates that are labelled apart, as TP53_1 and TP53_2, are one condition."""
    alike: dict[object, list[Condition]] = {}
    for each in conditions:
        meaning = each.meaning
        small = meaning.understood and each.samples < FEWEST_TO_LEARN_FROM
        together = small and each.label not in named
        key = (meaning.control, meaning.targets, meaning.unmatched) if together else each
        alike.setdefault(key, []).append(each)

    def joined(group: list[Condition]) -> Condition:
        parts = [each.data for each in group if isinstance(each.data, Samples)]
        rows = np.sort(np.concatenate([part.rows for part in parts]))
        label = listed((each.label for each in group), 3)
        return replace(group[0], label=label, data=Samples(parts[0].table, rows))

    return [joined(group) for group in alike.values()]
