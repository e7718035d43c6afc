"""Pathway Commons's extended SIF: one edge a line with its evidence, then a table of the nodes."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.relations import relation_marks
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.table import bare_table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

_HEADER = re.compile(r"PARTICIPANT_A\W+INTERACTION_TYPE\W+PARTICIPANT_B\b", re.IGNORECASE)
_RELATION = re.compile(
    r"controls-[a-z-]+|in-complex-with|interacts-with|neighbor-of|catalysis-precedes|reacts-with"
    r"|chemical-affects|used-to-produce|consumption-controlled-by"
)


def signature(source: Source) -> bool:
    return any(_HEADER.match(line.strip('#" ')) for line in source.lines[:10])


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
    firsts = [row[0].lstrip("# ").upper() for row in table.rows]
    start = firsts.index("PARTICIPANT_A") + 1 if "PARTICIPANT_A" in firsts else 0
    end = firsts.index("PARTICIPANT", start) if "PARTICIPANT" in firsts[start:] else len(rows)
    edges = [(line, row) for line, row in rows[start:end] if row[0].upper() != "PARTICIPANT_A"]
    for line, row in edges:
        if len(row) < 3 or not all(row[:3]):
            raise ReadError(
                f"Line {line}, {shown(' '.join(row))}, lacks a participant or its interaction "
                "type. Give all three, with tabs between them."
            )
    marks = relation_marks((row[1] for _, row in edges), draft.dialogue)
    for _, row in edges:
        draft.add_edge(row[0], marks[row[1]], row[2])
    if start > 1:
        draft.note(f"Skipped {counted(start - 1, 'line')} above the header.")
    if any(row[3:] for _, row in edges):
        draft.note("Did not use the columns of evidence after each edge.")
    if described := len(rows[end + 1 :]):
        draft.note(f"Skipped the table that describes {counted(described, 'participant')}.")


FORMAT = Format(
    "extended-sif",
    "Pathway Commons extended SIF",
    read,
    signature,
    shape,
    ("undirected-relations",),
)
