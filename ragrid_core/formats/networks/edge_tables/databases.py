"""Exports whose headings are known, so that nothing about their columns has to be guessed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Database:
    """Headings are in lower case. Every row is an edge, so a threshold is never needed."""

    name: str
    ends: tuple[str, str]
    directed: bool
    kind: str = ""
    also: tuple[str, ...] = ()
    """Further headings by which it is known."""
    mutual: bool = False
    """Whether <-> means that each acts on the other, rather than a hidden common cause."""

    def place(self, header: Sequence[str], heading: str) -> int:
        return _headings(header).index(heading)


_DATABASES = (
    Database("SIGNOR", ("entitya", "entityb"), True, "effect"),
    Database("BioGRID", ("official symbol interactor a", "official symbol interactor b"), False),
    Database("BioGRID", ("official_symbol_a", "official_symbol_b"), False),
    Database("MITAB", ("id(s) interactor a", "id(s) interactor b"), False),
    Database("MITAB", ("id interactor a", "id interactor b"), False),
    Database("Reactome FI", ("gene1", "gene2"), False, "direction", ("annotation",), mutual=True),
    Database("ggdag", ("name", "to"), True, "direction"),
)


def database_of(header: Sequence[str]) -> Database | None:
    headings = {"", *_headings(header)}
    return next((d for d in _DATABASES if headings.issuperset((*d.ends, d.kind, *d.also))), None)


def _headings(header: Sequence[str]) -> list[str]:
    return [cell.strip('#" ').lower() for cell in header[:100]]
