"""One recorded condition: what was perturbed, whether that worked, and what responded."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ragrid_core.discovery.study import Group, Perturbation
from ragrid_core.evidence.directions import Entry, Response

Verdict = Literal["worked", "failed", "unchecked"]
Unit = Literal["control SDs", "log2 fold change"]


@dataclass(frozen=True)
class Finding:
    """One gene under one condition, against the controls."""

    gene: str
    response: Response
    why: str
    effect: float | None = None
    margin: float | None = None
    """Half the width of the effect's 95% interval."""
    adjusted_p: float | None = None
    perturbed: tuple[float, ...] = ()
    control: tuple[float, ...] = ()
    """For a plot: the values in order, thinned evenly where there are many."""


@dataclass(frozen=True)
class Trial:
    label: str
    source: str
    """The file's name."""
    fingerprint: str
    """The same for the same data, whatever the file's name and order."""
    targets: tuple[str, ...] = ()
    unmatched: tuple[str, ...] = ()
    """Targets that the network lacks."""
    control: bool = False
    perturbation: Perturbation = "knockout"
    verdict: Verdict = "unchecked"
    overruled: bool = False
    """Whether the user gave the verdict."""
    samples: int = 0
    unit: Unit = "control SDs"
    findings: tuple[Finding, ...] = ()
    """Of the targets, then their neighbours."""
    entries: tuple[Entry, ...] = ()
    """Empty where `group` is set: those samples speak through the network learned from them."""
    group: Group | None = None
    simulated: bool = False

    @property
    def responses(self) -> int:
        """How many neighbours responded."""
        return sum(each.response == "responded" for each in self.findings[len(self.targets) :])
