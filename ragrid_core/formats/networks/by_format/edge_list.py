"""Edge lists, DREAM's and GeneNetWeaver's among them: one row for each pair."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks import edge_header
from ragrid_core.formats.networks.shared.annotations import (
    ARROWS_KNOWN,
    KIND_WORDS,
    Annotations,
    is_yes,
    links_of,
    lone_vertices,
)
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.edge_tables.layout import Layout, Rows, choose_layout
from ragrid_core.formats.networks.edge_tables.values import Marks, above_threshold, kind_marks
from ragrid_core.formats.tables.delimited import find_separator
from ragrid_core.formats.tables.table import MOST_TITLE_LINES, Table, title_note, write_csv
from ragrid_core.formats.tables.text import shown
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted

_CYTOSCAPE_NAME = re.compile(r"(.{1,200}?) \(([^()]+)\) (.+)")
_ROW_START = re.compile(r'\n *+"?\w')


def read_edge_list(table: Table, draft: Draft) -> None:
    dialogue = draft.dialogue
    counts_first = _starts_with_counts(table)
    rows = _below_header(with_cytoscape_ends(table), counts_first, dialogue)
    layout = choose_layout(rows, dialogue)
    marks: Marks = ["bare"] * len(rows.body)
    if layout.kind:
        marks = kind_marks(layout.kind, dialogue, layout.direction == "undirected")
    if layout.score:
        marks = above_threshold(marks, layout.score, dialogue)
    for line, one, mark, other in zip(
        rows.lines, layout.source.cells, marks, layout.target.cells, strict=True
    ):
        if not one:
            raise ReadError(
                f"Line {line} has no name in {layout.source.title}. Fill it in, remove the line, "
                "or choose other columns."
            )
        if mark and other:
            draft.add_edge(one, mark, other)
        elif one not in draft.vertices or other not in draft.vertices:
            draft.add_vertex(one)
            draft.add_vertex(other or one)
    draft.bare = _bare_reading(layout, counts_first)
    titles = [cell.lower() for cell in rows.header]
    if {"from", "to"} <= set(titles) and (not layout.kind or _is_score(layout)):
        # bnlearn writes an undirected edge as two opposite rows.
        draft.two_way = "undirected"
    if ARROWS_KNOWN in titles:
        draft.arrows_known = any(map(is_yes, rows.column(titles.index(ARROWS_KNOWN)).cells))


def check_pair_count(text: str) -> None:
    """With no third column every row is an edge, so a long file can be refused unread."""
    most = limits.MOST_EDGES + limits.MOST_VERTICES + MOST_TITLE_LINES
    if text.count("\n") <= most:
        return
    separator = find_separator(text).strip(" ") or None
    lines = text.split("\n", 200)[:200]
    is_pairs = all(len(line.split(separator)) <= 2 for line in lines)
    if is_pairs and next(islice(_ROW_START.finditer(text), most, None), None):
        raise limits.too_many("edges", limits.MOST_EDGES)


def write_edge_list(graph: MixedGraph, annotations: Annotations) -> bytes:
    links = [(one, other, KIND_WORDS[mark]) for one, mark, other in links_of(graph)]
    links += [(vertex, "", "") for vertex in lone_vertices(graph)]
    extras: dict[str, list[object]] = {
        "status": [annotations.status(one, other) for one, other, _ in links],
        "source_experiment": [annotations.experiments.get(one) for one, _, _ in links],
        "target_experiment": [annotations.experiments.get(other) for _, other, _ in links],
        ARROWS_KNOWN: ["yes" * annotations.arrows_known] * len(links),
        # Notes go in a cell, since a comment line would trip Excel, R and Cytoscape.
        "graph_notes": ["; ".join(annotations.notes), *[""] * (len(links) - 1)],
    }
    used = {title: cells for title, cells in extras.items() if any(cells)}
    body = [[*link, *cells] for link, *cells in zip(links, *used.values(), strict=True)]
    return write_csv([["source", "target", "kind", *used], *body])


def with_cytoscape_ends(table: Table) -> Table:
    """Cytoscape's edge table has no column for either end, only names such as `A (pp) B`."""
    header = [cell.lower() for cell in table.rows[0]]
    if "name" not in header or edge_header.named_ends(header):
        return table
    place = header.index("name")
    rows = [[*table.rows[0], "source", "target"]]
    for row in table.rows[1:]:
        found = len(row) == len(header) and _CYTOSCAPE_NAME.fullmatch(row[place])
        if not found:
            return table
        rows.append([*row, found[1], found[3]])
    return replace(table, rows=rows) if len(rows) > 1 else table


def _below_header(table: Table, counts_first: bool, dialogue: Dialogue) -> Rows:
    start = edge_header.header_row(table)
    if counts_first:
        note = "The first row was read as the numbers of vertices and edges, not as an edge."
        guess = Guess("yes", "notable", note)
    else:
        guess = edge_header.guess_header(table) if start is None else Guess("yes")
    answers = {"yes": "Yes, it names the columns", "no": "No, it is an edge"}
    has_header = dialogue.one("header", "Is the first row a header?", answers, guess) == "yes"
    if start:
        dialogue.notes.append(title_note(table.rows[:start]))
    start = start or 0
    header = table.rows[start] if has_header else []
    start += has_header
    body, lines = table.rows[start:], table.line_numbers[start:]
    if header in body:
        dialogue.notes.append(f"Skipped {counted(body.count(header), 'repeat')} of the header.")
        lines = [line for line, row in zip(lines, body, strict=True) if row != header]
        body = [row for row in body if row != header]
    if not body:
        raise ReadError(
            f"The file has a header, {shown(', '.join(header))}, but no edges below it. If that "
            "row is an edge, set header to no."
        )
    if header and all(len(row) == len(header) + 1 and row[0].isdigit() for row in body):
        # R leaves its column of row numbers out of the header.
        header = ["", *header]
    return Rows(table, [] if counts_first else header, body, lines)


def _starts_with_counts(table: Table) -> bool:
    """Benchmark files (.gr) begin with the numbers of vertices and edges, then a blank line."""
    rows, lines = table.rows, table.line_numbers
    if len(rows) < 3 or rows[0][1:] != [str(len(rows) - 1)] or lines[1] == lines[0] + 1:
        return False
    cells = [cell for row in rows for cell in row]
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return max(map(int, cells[2:])) <= int(cells[0]) and lines[2] == lines[1] + 1


def _is_score(layout: Layout) -> bool:
    return layout.kind is not None and layout.kind.is_numeric() and not layout.kind.is_flags()


def _bare_reading(layout: Layout, counts_first: bool) -> Guess:
    if counts_first:
        return Guess("undirected", "notable", "Files of this kind hold edges with no direction.")
    if layout.direction == "undirected":
        note = (
            f"Neither {layout.source.title} nor {layout.target.title} is named as the cause, so "
            "the edges were read as having no direction."
        )
        return Guess("undirected", "notable", note)
    if layout.direction or (layout.kind and (layout.kind.is_signs() or layout.kind.is_flags())):
        return Guess("directed")
    note = (
        "The file does not say whether its edges have directions. Each was read as an arrow from "
        "the first name to the second."
    )
    return Guess("directed", "notable", note)
