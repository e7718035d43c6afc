"""The rows of an array or a list of edges, as Python prints them."""

from __future__ import annotations

import re

from ragrid_core.formats import limits
from ragrid_core.formats.tables.table import Table

_OPENING = re.compile(r"\s*+(?:(?:np\.)?(?:array|matrix|\w*Edge\w*View)\()?(?:[\[{]\s*+(?=[\[(]))?")
_CLOSING = re.compile(r"[\]}]?(?:,\s*dtype=\w+)?\)?\s*\Z")
_CELL = re.compile(
    r"""'([^'\\\n]*+)'|"([^"\\\n]*+)"|(-?\d[\d.]*+(?:[eE][-+]?\d++)?|True|False)"""
    r"|\{(?:'weight': ([-+\d.e]++))?[^{}]*+\}"
)
_ROW = re.compile(rf"[\[(]((?:\s*+(?:{_CELL.pattern})(?=[\s,\])])\s*+,?)++)[\])]\s*+,?\s*+")


def printed_rows(text: str) -> Table | None:
    """None unless they make up the whole text.

    >>> printed_rows("[('Raf', 'Mek'), ('Mek', 'Erk')]").rows
    [['Raf', 'Mek'], ['Mek', 'Erk']]
    """
    opening = _OPENING.match(text)
    position = opening.end() if opening else 0
    rows: list[list[str]] = []
    lines = [1 + text.count("\n", 0, position)]
    while row := _ROW.match(text, position):
        rows.append([cell.strip() for cell in map("".join, _CELL.findall(row[1])) if cell.strip()])
        lines.append(lines[-1] + row[0].count("\n"))
        position = row.end()
        if len(rows) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)
    if not rows or min(map(len, rows)) < 2 or not _CLOSING.match(text, position):
        return None
    return Table(rows, lines[:-1], notes=("Read a printed list or array, one row to a bracket.",))
