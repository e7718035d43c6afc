"""Cells that list several names, as in a table of regulons."""

from __future__ import annotations

import re

from ragrid_core.formats.networks.edge_tables.values import Column
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

# 1,25-D3 is one name.
_BETWEEN = re.compile(r"[;|]|,(?!\d\d?['′]?[-,])")
_SYMBOLS = re.compile(r"[A-Z][A-Z\d-]+(?: [A-Z][A-Z\d-]+)+")
_MANY_SYMBOLS = re.compile(r"[A-Z][A-Z\d-]+(?: [A-Z][A-Z\d-]+){2,}")
_PLURAL = re.compile(r"(?i:targets|genes|parents|children|regulators|tfs|sources|substrates)\b")
_ANSWERS = {"yes": "Several names", "no": "One name"}


def is_plural(column: Column) -> bool:
    return bool(_PLURAL.search(column.heading))


def listed_names(source: Column, target: Column, dialogue: Dialogue) -> dict[str, list[str]]:
    """The names in each cell that is to be split."""
    names = source.distinct | target.distinct
    pieces = {name: _pieces(name) for name in filter(_BETWEEN.search, names)}
    # Spaces are far more often inside a name, so only a run of symbols is suspect.
    spaced = _SYMBOLS if is_plural(target) else _MANY_SYMBOLS
    pieces |= {name: name.split() for name in target.distinct if spaced.fullmatch(name)}
    lists = {name: parts for name, parts in pieces.items() if len(parts) > 1}
    if not lists:
        return {}
    plural = any(is_plural(c) and not c.distinct.isdisjoint(lists) for c in (source, target))
    recurring = sum(not names.isdisjoint(parts) for parts in lists.values())
    at_both_ends = any(name in source.distinct and name in target.distinct for name in lists)
    split = plural or (recurring * 2 > len(lists) and not at_both_ends)
    note = (
        f"Found {counted(len(lists), 'cell')} that may list several names, such as "
        f"{shown(min(lists))}. Each was read as {'several names' if split else 'one name'}."
    )
    guess = Guess("yes" if split else "no", "notable", note)
    question = f"What is a cell such as {shown(min(lists))}?"
    return lists if dialogue.one("split-cells", question, _ANSWERS, guess) == "yes" else {}


def _pieces(cell: str) -> list[str]:
    is_printed = cell[0] + cell[-1] in ("[]", "{}")
    parts = _BETWEEN.split(cell[1:-1] if is_printed else cell)
    return list(filter(None, (part.strip(" '\"" if is_printed else None) for part in parts)))
