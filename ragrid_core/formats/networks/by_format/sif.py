"""Cytoscape's SIF: a source, a relation, then any number of targets."""

from __future__ import annotations

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.annotations import (
    KIND_WORDS,
    Annotations,
    links_of,
    lone_vertices,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.edge_tables.header import named_ends, score_columns
from ragrid_core.formats.networks.shared.relations import SIGNS, is_relation, relation_marks
from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.numbers import parse_value
from ragrid_core.formats.tables.table import MOST_TITLE_LINES, Table, title_note
from ragrid_core.formats.tables.text import shown, split_lines, trimmed
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted


def is_tabbed_sif(lines: list[str], named_sif: bool) -> bool:
    """Strict enough to be asked first: such a file's names may look like any other format."""
    rows = [line.split("\t") for line in lines]
    if not rows or any(len(row) < 2 or not row[0] for row in rows):
        return False
    related = [row for row in rows if any(row[1:])]
    if not related:
        # Lone names, or another format with a stray tab after each line.
        return named_sif or not any(" -" in line or "," in line for line in lines[1:])
    return all(row[2:] and row[1] in KIND_WORDS.values() and not any(row[3:]) for row in related)


def is_sif(table: Table) -> bool:
    """Whether the second column holds relations, rather than names."""
    rows = [row for row in table.rows[:2000] if any(row[2:])]
    if len(rows) * 2 < sum(any(row[1:]) for row in table.rows[:2000]) or not rows:
        return False
    if sum(is_relation(row[1]) for row in rows) * 2 > len(rows):
        return True
    sources, middles, thirds = ({row[place] for row in rows} for place in range(3))
    if any(is_relation(c) or c in SIGNS or parse_value(c, True) is not None for c in thirds):
        return False
    targets = {cell for row in rows for cell in row[2:]}
    few = len(middles) < len(thirds) or not sources.isdisjoint(targets)
    return few and len(middles) <= 50 and middles.isdisjoint(sources | targets)


def sif_rows(text: str) -> list[NumberedRow]:
    """SIF has no quoting, and one tab anywhere makes tabs the only separator."""
    separator = "\t" if "\t" in text else None
    rows = []
    for number, line in enumerate(split_lines(text), 1):
        cells = [cell for cell in map(trimmed, line.split(separator)) if cell]
        if cells and not (cells[0].startswith("#") and "\t" not in line):
            rows.append((number, cells))
    return rows


def read_sif(rows: list[NumberedRow], draft: Draft) -> None:
    all_rows, rows = rows, _without_heading(rows, draft)
    marks = relation_marks((row[1] for _, row in rows if len(row) > 2), draft.dialogue)
    has_heading = len(rows) < len(all_rows) or any(score_columns(row) for _, row in rows[:1])
    numbers = 0
    for line, row in rows:
        if len(row) == 2:
            raise ReadError(
                f"Line {line}, {shown(' '.join(row))}, has a source and a relation but no target. "
                "Add the target. If a name holds a space, put tabs between the columns."
            )
        draft.add_vertex(row[0])
        for target in row[2:]:
            draft.add_edge(row[0], marks[row[1]], target)
        numbers += _ends_in_a_score(row, has_heading=has_heading)
    if numbers * 2 > len(rows):
        raise ReadError(
            f"Found a number after the target, or in its place, on {counted(numbers, 'line')}. SIF "
            "would take it for a name. Correct the columns, or set the format to edge-list."
        )


def write_sif(graph: MixedGraph, _: Annotations) -> bytes:
    lines = [f"{one}\t{KIND_WORDS[mark]}\t{other}\n" for one, mark, other in links_of(graph)]
    # The tab keeps a space in a lone name from being read as a separator.
    lines += [f"{vertex}\t\n" for vertex in lone_vertices(graph)]
    return "".join(lines).encode()


def _ends_in_a_score(row: list[str], *, has_heading: bool) -> bool:
    last = parse_value(row[-1], True)
    if last is None or parse_value(row[0], True) is not None:
        return False
    # A lone target may be named by a number, unless a heading shows this to be another table.
    return len(row) > 3 or (has_heading and not last.is_integer())


def _without_heading(rows: list[NumberedRow], draft: Draft) -> list[NumberedRow]:
    """Drops a header, or a title: leading lines that share no relation or name with the rest."""
    related = [len(row) > 2 and is_relation(row[1]) for _, row in rows[:200]]
    start = related.index(True) if True in related[:MOST_TITLE_LINES] else 0
    if not start and rows and not related[0] and named_ends(rows[0][1]):
        start = 1
    top = [row for _, row in rows[:start]]
    if all(len(row) == 1 for row in top):
        return rows
    later = {cell for _, row in rows[start:] for cell in row}
    is_header = named_ends(top[-1]) is not None
    if not is_header and (len(rows) - start < 3 or any(later.intersection(row) for row in top)):
        return rows
    draft.dialogue.notes.append(title_note(top))
    return rows[start:]
