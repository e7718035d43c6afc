"""Pathway Commons's extended SIF: one edge a line with its evidence, then a table of the nodes."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.relations import relation_marks
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.headers import MOST_TITLE_LINES
from ragrid_core.formats.tables.table import bare_table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

_HEADINGS = ("PARTICIPANT_A", "INTERACTION_TYPE", "PARTICIPANT_B")
_IN_A_LINE = [re.compile(rf"\b{each.replace('_', '[ _]')}\b", re.IGNORECASE) for each in _HEADINGS]
_RELATION = re.compile(
    r"controls-[a-z-]+|in-complex-with|interacts-with|neighbor-of|catalysis-precedes|reacts-with"
    r"|chemical-affects|used-to-produce|consumption-controlled-by"
)


def signature(source: Source) -> bool:
    return any(all(each.search(line[:2000]) for each in _IN_A_LINE) for line in source.lines[:10])


def shape(source: Source) -> bool:
    """Without its header, what follows the target is evidence if it is never a name."""
    rows = source.table.rows[:2000]
    if source.table.separator == " " or not all(r[3:] and _RELATION.fullmatch(r[1]) for r in rows):
        return False
    ends = {name for row in rows for name in (row[0], row[2])}
    evidence = [cell for row in rows for cell in row[3:] if cell]
    looks_cited = any(";" in cell or "://" in cell or cell.isdigit() for cell in evidence)
    return looks_cited and ends.isdisjoint(evidence)


def read(source: Source, draft: Draft) -> None:
    table = source.sheet or bare_table(source.text, "\t" if "\t" in source.start else None)
    rows = list(zip(table.line_numbers, table.rows, strict=True))
    firsts = [_heading(row[0]) for row in table.rows]
    start, places = _header(table.rows)
    end = firsts.index("PARTICIPANT", start) if "PARTICIPANT" in firsts[start:] else len(rows)
    edges = []
    for line, row in rows[start:end]:
        if start and row == table.rows[start - 1]:
            continue
        edges.append([row[place] if place < len(row) else "" for place in places])
        if not all(edges[-1]):
            raise ReadError(
                f"Line {line}, {shown(' '.join(row))}, lacks a participant or its interaction "
                "type. Give all three, with tabs between them."
            )
    marks = relation_marks((relation for _, relation, _ in edges), draft.dialogue)
    for one, relation, other in edges:
        draft.add_edge(one, marks[relation], other)
    if start > 1:
        draft.note(f"Skipped {counted(start - 1, 'line')} above the header.")
    if any(row[3:] for _, row in rows[start:end]):
        draft.note("Did not use the columns of evidence after each edge.")
    if described := len(rows[end + 1 :]):
        draft.note(f"Skipped the table that describes {counted(described, 'participant')}.")


def _header(rows: list[list[str]]) -> tuple[int, list[int]]:
    """The first row below it, and the columns of `_HEADINGS`."""
    for number, row in enumerate(rows[:MOST_TITLE_LINES], 1):
        headings = list(map(_heading, row))
        if set(headings).issuperset(_HEADINGS):
            return number, list(map(headings.index, _HEADINGS))
    return 0, [0, 1, 2]


def _heading(cell: str) -> str:
    return cell.lstrip("# ").upper().replace(" ", "_")


FORMAT = Format(
    "extended-sif",
    "Pathway Commons extended SIF",
    read,
    signature,
    shape,
    ("undirected-relations",),
)
