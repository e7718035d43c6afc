"""The lab's files may call a gene by another name than the network does."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from typing import TypeVar

from ragrid_core.evidence.conditions import Answers, Condition, Delivery, Differential, Samples
from ragrid_core.formats.measurements.samples import Measurements

Aliases = Mapping[str, str]
"""By a gene of the network, its name in the files."""

_Value = TypeVar("_Value")
_NUMBER = re.compile(r"\d+")


def unpaired(delivery: Delivery, genes: Collection[str]) -> tuple[list[str], list[str]]:
    """The genes that some table lacks, and the names in those tables that are no genes."""
    tables = {each.source: each for each in delivery.conditions}.values()
    known, missing, spare = set(genes), set[str](), set[str]()
    for names in (set(_names(each)) for each in tables if not isinstance(each.data, Answers)):
        if known - names and names - known:
            missing |= known - names
            spare |= names - known
    return sorted(missing), sorted(spare)


def likely_aliases(missing: Iterable[str], spare: Iterable[str]) -> dict[str, str]:
    """Names with other numbers are other genes, however alike they look.

    >>> likely_aliases(["Mek", "MAPK1", "Tp53"], ["pmek", "MAPK3", "TP53"])
    {'Mek': 'pmek', 'Tp53': 'TP53'}
    """
    by_numbers: dict[tuple[str, ...], dict[str, str]] = {}
    for name in spare:
        by_numbers.setdefault(tuple(_NUMBER.findall(name)), {})[name.casefold()] = name
    found = {}
    for gene in missing:
        alike = by_numbers.get(tuple(_NUMBER.findall(gene)), {})
        folded = gene.casefold()
        holding = [folded] if folded in alike else [name for name in alike if folded in name]
        if near := get_close_matches(folded, holding, 1, 0.8):
            found[gene] = alike.pop(near[0])
    return found


def renamed(delivery: Delivery, aliases: Aliases) -> Delivery:
    """A table that has the network's own name for a gene keeps that column."""
    if not aliases:
        return delivery
    genes = {name: gene for gene, name in aliases.items()}

    def within(names: Collection[str]) -> dict[str, str]:
        return {name: gene for name, gene in genes.items() if gene not in names}

    @cache
    def table(old: Measurements) -> Measurements:
        own, new = old.columns, within(old.columns)
        columns = replace(
            own,
            places=_rekeyed(own.places, new),
            words=_rekeyed(own.words, new),
            strays=_rekeyed(own.strays, new),
        )
        return replace(old, columns=columns, strays=_rekeyed(old.strays, new))

    def condition(old: Condition) -> Condition:
        data, meaning = old.data, old.meaning
        if isinstance(data, Samples):
            data = replace(data, table=table(data.table))
        elif isinstance(data, Differential):
            new = within(set(data.comparison.genes))
            names = tuple(new.get(name, name) for name in data.comparison.genes)
            data = replace(data, comparison=replace(data.comparison, genes=names))
        targets = {*meaning.targets, *(genes[name] for name in meaning.unmatched if name in genes)}
        unmatched = tuple(name for name in meaning.unmatched if name not in genes)
        meaning = replace(meaning, targets=tuple(sorted(targets)), unmatched=unmatched)
        return replace(old, data=data, meaning=meaning)

    return replace(delivery, conditions=tuple(map(condition, delivery.conditions)))


def _names(condition: Condition) -> Collection[str]:
    data = condition.data
    assert not isinstance(data, Answers)
    return data.table.names if isinstance(data, Samples) else data.comparison.genes


def _rekeyed(values: Mapping[str, _Value], new: Mapping[str, str]) -> dict[str, _Value]:
    return {new.get(name, name): value for name, value in values.items()}
