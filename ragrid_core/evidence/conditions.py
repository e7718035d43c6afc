"""The conditions in the lab's files, as read and as the user corrects them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.discovery.study import Perturbation
from ragrid_core.errors import RagridError
from ragrid_core.evidence.directions import Response
from ragrid_core.evidence.labels import Meaning, meaning_of
from ragrid_core.formats.measurements.differential import Comparison
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.wording import did_you_mean, listed

PERTURBATIONS: dict[Perturbation, str] = {
    "knockout": "Knockout or inhibitor: cut off from its causes",
    "knockdown": "Knockdown: lowered, but still follows its causes",
}


@dataclass(frozen=True, eq=False)
class Samples:
    table: Measurements
    rows: NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Differential:
    comparison: Comparison
    filtered: bool
    """Whether a gene may be absent for not having changed."""


@dataclass(frozen=True)
class Answers:
    """From a bench sheet."""

    responses: tuple[tuple[str, Response], ...]


@dataclass(frozen=True, eq=False)
class Condition:
    label: str
    source: str
    data: Samples | Differential | Answers
    meaning: Meaning
    whole_file: bool = False
    """Whether the label is only the file's name."""
    perturbation: Perturbation = "knockout"
    worked: bool | None = None
    """The user's own word. None leaves it to the data."""
    skipped: bool = False

    @property
    def samples(self) -> int:
        return len(self.data.rows) if isinstance(self.data, Samples) else 0

    def answers_to(self, name: str) -> bool:
        if name == self.label:
            return True
        return self.whole_file and PurePath(name).name == self.source


@dataclass(frozen=True, eq=False)
class Delivery:
    """What came back from the lab. Nothing has been changed by it yet."""

    conditions: tuple[Condition, ...]
    notes: tuple[str, ...] = ()
    simulated: bool = False

    def corrected(self, index: int, **changes: Any) -> Delivery:
        conditions = list(self.conditions)
        conditions[index] = replace(conditions[index], **changes)
        return replace(self, conditions=tuple(conditions))


@dataclass(frozen=True)
class Labelling:
    """What the user says of the conditions, by their labels."""

    condition_column: str | None = None
    control: tuple[str, ...] = ()
    perturbed: tuple[str, ...] = ()
    """Each is GENE or LABEL=GENE, where GENE may be A+B."""
    perturbation: Perturbation = "knockout"
    worked: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()
    """Labels or genes."""

    @property
    def labels(self) -> set[str]:
        return {*self.control, *(text.rpartition("=")[0] for text in self.perturbed)} - {""}


def labelled(delivery: Delivery, how: Labelling, genes: Collection[str]) -> Delivery:
    if how.perturbation not in PERTURBATIONS:
        raise RagridError(f"A perturbation is a knockout or a knockdown, not {how.perturbation}.")
    conditions, notes = delivery.conditions, list(delivery.notes)
    meanings = {i: Meaning(control=True) for name in how.control for i in _find(conditions, name)}
    bare, said = [], dict[int, list[str]]()
    for text in how.perturbed:
        label, _, gene = text.rpartition("=")
        if not label or text in genes:
            bare.append(text)
        for index in _find(conditions, label) if label and text not in genes else ():
            said.setdefault(index, []).append(gene)
    if both := sorted(meanings.keys() & said.keys()):
        label = conditions[both[0]].label
        raise RagridError(f"{label} is named both as a control and as perturbed. Choose one.")
    if bare:
        said |= _shared_out(bare, conditions, {*meanings, *said}, notes)
    for index, names in said.items():
        found = [meaning_of(name, genes) for name in names]
        targets = sorted({name for each in found for name in each.targets})
        unmatched = (name for each in found for name in each.unmatched)
        meanings[index] = Meaning(False, tuple(targets), tuple(unmatched))
    result = [
        replace(each, meaning=meanings.get(index, each.meaning), perturbation=how.perturbation)
        for index, each in enumerate(conditions)
    ]
    for verdict, names_given in ((True, how.worked), (False, how.failed)):
        for name in names_given:
            aimed = [i for i, each in enumerate(result) if name in each.meaning.targets]
            for index in aimed or _find(result, name):
                result[index] = replace(result[index], worked=verdict)
    return replace(delivery, conditions=tuple(result), notes=tuple(notes))


def _find(conditions: Sequence[Condition], name: str) -> list[int]:
    if found := [index for index, each in enumerate(conditions) if each.answers_to(name)]:
        return found
    labels = list(dict.fromkeys(each.label for each in conditions))
    raise RagridError(
        f"No condition is labelled {name}.{did_you_mean(name, labels)} The labels are "
        f"{listed(labels)}."
    )


def _shared_out(
    names: list[str], conditions: Sequence[Condition], taken: set[int], notes: list[str]
) -> dict[int, list[str]]:
    """Genes named with no label go to the conditions that have no meaning yet."""
    free = [i for i, each in enumerate(conditions) if i not in taken and not each.meaning.control]
    waiting = [index for index in free if not conditions[index].meaning.targets]
    waiting = waiting or (free if len(free) == 1 else [])
    if len(waiting) == 1:
        return {waiting[0]: names}
    if len(waiting) == len(names) and all(conditions[index].whole_file for index in waiting):
        pairs = (f"{conditions[i].source}: {name}" for i, name in zip(waiting, names, strict=True))
        notes.append(f"The targets were given to the files in order: {'; '.join(pairs)}.")
        return {index: [name] for index, name in zip(waiting, names, strict=True)}
    labels = listed(conditions[index].label for index in waiting or free) or "none"
    raise RagridError(
        f"It is not clear in which condition {listed(names)} was perturbed. Write --perturbed "
        f"LABEL={names[0]}. The labels that could be meant are: {labels}."
    )
