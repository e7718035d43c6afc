"""What a condition's label says was perturbed."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ragrid_core.formats.measurements.headings import (
    CONDITION_HEADING,
    LOOSE_CONDITION_HEADING,
    PERTURBATION_HEADING,
    is_control,
)

# The plus of a cell type, as in “CD4+ T”, joins nothing.
_JOINER = re.compile(r"\s*[;,|]\s*|\s+\+\s*|\+(?=\S)")
_PREFIX = re.compile(r"(sg|si|sh|ko|kd|Δ)[ _.-]?(.+)", re.IGNORECASE)
_SUFFIX = re.compile(
    r"(.+?)(?:[ _.-]?(?:ko|kd|knock-?out|knock-?down|Δ)(?:[ _.-]?\d+)?"
    r"|[ _.-](?:sg|g|guide|rep)[ _.-]?\d+|_\d+|[ _.-]vs[ _.-].+)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Meaning:
    control: bool = False
    targets: tuple[str, ...] = ()
    unmatched: tuple[str, ...] = ()
    guessed: bool = False
    """Whether a gene's name was found inside a longer label, as in sgTP53."""

    @property
    def understood(self) -> bool:
        return self.control or bool(self.targets)


def meaning_of(label: str, genes: Collection[str], controls: Collection[str] = ()) -> Meaning:
    """`controls` are labels that the user has named as such.

    >>> meaning_of("A+ctrl", "AB").targets, meaning_of("A+Z", "AB").unmatched
    (('A',), ('Z',))
    """

    def marks_control(text: str) -> bool:
        return text in controls or (text not in genes and is_control(text))

    if marks_control(label):
        return Meaning(control=True)
    parts = [label] if label in genes else list(filter(None, _JOINER.split(label)))
    if parts and all(map(marks_control, parts)):
        return Meaning(control=True)
    found = {part: _gene_in(part, genes) for part in parts if not marks_control(part)}
    return Meaning(
        targets=tuple(sorted({gene for gene in found.values() if gene})),
        unmatched=tuple(part for part, gene in found.items() if not gene),
        guessed=any(gene not in ("", part) for part, gene in found.items()),
    )


def _gene_in(part: str, genes: Collection[str]) -> str:
    prefixed, suffixed = _PREFIX.fullmatch(part), _SUFFIX.fullmatch(part)
    readings = (part, prefixed[2] if prefixed else part, suffixed[1] if suffixed else part)
    return next((name for name in readings if name in genes), "")


def condition_column(
    labels: Mapping[str, Sequence[str]], genes: Collection[str], named: Collection[str] = ()
) -> str | None:
    """The heading of the column that holds the conditions. `named` are labels that flags give."""

    def understood(heading: str) -> list[bool]:
        distinct = set(labels[heading]) - {""}
        return [text in named or meaning_of(text, genes).understood for text in distinct]

    def headed(kind: re.Pattern[str]) -> list[str]:
        return [heading for heading in labels if kind.fullmatch(heading)]

    usual = [*headed(PERTURBATION_HEADING), *headed(CONDITION_HEADING)]
    for heading in [*usual, *headed(LOOSE_CONDITION_HEADING)]:
        if any(understood(heading)):
            return heading
    for heading in labels:
        known = understood(heading)
        if not set(named).isdisjoint(labels[heading]) or sum(known) >= max(2, len(known) / 2):
            return heading
    return next(iter(usual), None)
