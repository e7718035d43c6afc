"""Edge lists, DREAM's and the databases' among them: one row for each pair."""

from __future__ import annotations

from itertools import compress, product

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.edge_tables.evidence import holds_pairs
from ragrid_core.formats.networks.edge_tables.layout import Layout, choose_layout
from ragrid_core.formats.networks.edge_tables.lists import is_plural, listed_names
from ragrid_core.formats.networks.edge_tables.rows import Rows, rows_of
from ragrid_core.formats.networks.edge_tables.values import Marks, kind_marks, scored
from ragrid_core.formats.networks.reading import Urgency
from ragrid_core.formats.networks.shared.annotations import (
    ARROWS_KNOWN,
    EDGE_TYPES,
    KIND_WORDS,
    NODE_TYPES,
    SIMULATED,
    Annotations,
    as_text,
    is_yes,
    links_of,
    lone_vertices,
    read_settings,
    record_of,
)
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import UNSTATED, Draft
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.scores import SCORE_FLAGS
from ragrid_core.formats.networks.shared.source import COLUMN_FLAGS, Source
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.wording import counted

_ENDS = ("source", "target")


def shape(source: Source) -> bool:
    """A header that names both ends, or else lines that begin with two names, and few others."""
    if source.names_its_ends:
        return True
    return holds_pairs(source.table)


def read(source: Source, draft: Draft) -> None:
    dialogue = draft.dialogue
    rows = rows_of(source, dialogue)
    layout = choose_layout(rows, dialogue)
    _add_rows(rows, layout, _marks(rows, layout, dialogue), draft)
    draft.bare = _bare_reading(rows, layout)
    kind = layout.kind
    if {"from", "to"} <= set(rows.headings) and (not kind or kind.is_numeric > kind.is_flags):
        # bnlearn writes an undirected edge as two opposite rows.
        draft.two_way = "undirected"
    if rows.are_ours:
        _read_annotations(rows, layout, draft)


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    links = [(one, other, KIND_WORDS[mark]) for one, mark, other in links_of(graph)]
    links += [(vertex, "", "") for vertex in lone_vertices(graph)]
    edges = [annotations.of_edge(one, other) for one, other, _ in links]
    nodes = {name: annotations.of_node(name) for name in (*graph.vertices, "")}
    extras: dict[str, list[object]] = {key: [held.get(key) for held in edges] for key in EDGE_TYPES}
    for key, (place, end) in product(NODE_TYPES, enumerate(_ENDS)):
        extras[f"{end}_{key}"] = [nodes[link[place]].get(key) for link in links]
    extras[ARROWS_KNOWN] = ["yes" if annotations.arrows_known else None] * len(links)
    extras[SIMULATED] = ["yes" if annotations.simulated else None] * len(links)
    # Notes go in a cell, since a comment line would trip Excel, R and Cytoscape.
    extras["graph_notes"] = ["; ".join(annotations.notes) or None, *[None] * (len(links) - 1)]
    used = {
        title: [as_text(cell) if isinstance(cell, bool) else cell for cell in cells]
        for title, cells in extras.items()
        if cells.count(None) < len(cells)
    }
    body = [[*link, *cells] for link, *cells in zip(links, *used.values(), strict=True)]
    return write_csv([[*_ENDS, "kind", *used], *body])


def _marks(rows: Rows, layout: Layout, dialogue: Dialogue) -> Marks:
    marks: Marks = ["bare"] * len(rows.body)
    urgency: Urgency = "notable" if rows.database else "required"
    if kind := layout.kind:
        marks = kind_marks(kind, dialogue, layout.direction == "undirected", urgency)
    if layout.score:
        marks = scored(marks, layout.score, dialogue, urgency)
    if rows.database and rows.database.mutual:
        marks = ["both" if mark == "<->" else mark for mark in marks]
    if layout.votes:
        shares = layout.votes.numbers()
        outvoted = [share is not None and share < 0.5 for share in shares]
        marks = [None if lost else mark for mark, lost in zip(marks, outvoted, strict=True)]
        dialogue.notes.append(
            f"Skipped {counted(sum(outvoted), 'row')} with under 0.5 in {layout.votes.title}: in "
            "bnlearn's boot.strength, the opposite arrow was found more often."
        )
    return marks


def _add_rows(rows: Rows, layout: Layout, marks: Marks, draft: Draft) -> None:
    ones, others = _names(rows, layout, draft)
    lists = {} if rows.are_ours else listed_names(layout.source, layout.target, draft.dialogue)
    names = {*ones, *others} if rows.database else layout.source.distinct | layout.target.distinct
    draft.add_vertices(part for name in names - {""} for part in lists.get(name, (name,)))
    if None in marks or "" in names:
        kept = list(map(all, zip(ones, marks, others, strict=True)))
        ones, marks, others = (
            list(compress(ones, kept)),
            list(compress(marks, kept)),
            list(compress(others, kept)),
        )
    written = list(filter(None, marks))
    if not lists:
        draft.add_edges(ones, written, others)
        return
    for one, mark, other in zip(ones, written, others, strict=True):
        firsts, seconds = lists.get(one, [one]), lists.get(other, [other])
        if len(firsts) * len(seconds) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)
        for first, second in product(firsts, seconds):
            draft.add_edge(first, mark, second)


def _names(rows: Rows, layout: Layout, draft: Draft) -> tuple[list[str], list[str]]:
    """The two ends of each row, with nothing where a name is absent."""
    ones, others = layout.source.cells, layout.target.cells
    if rows.database:
        unnamed = sum(
            not {one, other}.isdisjoint(("", "-")) for one, other in zip(ones, others, strict=True)
        )
        if unnamed:
            draft.note(f"Found no edge in {counted(unnamed, 'row')} with no name at one end.")
            ones, others = (["" if name == "-" else name for name in end] for end in (ones, others))
    elif "" in layout.source.distinct and not is_plural(layout.source):
        raise ReadError(
            f"Line {rows.lines[ones.index('')]} has no name in {layout.source.title}. Fill it in, "
            "remove the line, or choose other columns."
        )
    if rows.database and layout.kind and "NA" in layout.kind.distinct:
        # ggdag gives a vertex with no children a row of NA.
        pairs = zip(others, layout.kind.cells, strict=True)
        others = ["" if name == kind == "NA" else name for name, kind in pairs]
    return ones, others


def _read_annotations(rows: Rows, layout: Layout, draft: Draft) -> None:
    if {"basis", "source_unobserved", "target_unobserved"}.isdisjoint(rows.headings):
        read_settings(dict(zip(rows.headings, rows.body[0], strict=False)), draft)
        return
    for row, one, other in zip(rows.body, layout.source.cells, layout.target.cells, strict=True):
        held = dict(zip(rows.headings, row, strict=False))
        read_settings(held, draft)
        draft.unobserved.update(held[e] for e in _ENDS if is_yes(held.get(f"{e}_unobserved", "")))
        if record := record_of(held):
            draft.edge_facts[edge(one, other)] = record


def _bare_reading(rows: Rows, layout: Layout) -> Guess:
    kind = layout.kind
    if rows.counts_first:
        return Guess("undirected", "notable", "Files of this kind hold edges with no direction.")
    if layout.direction != "undirected":
        is_plain = layout.direction or (kind and (kind.is_signs or kind.is_flags))
        return Guess("directed") if is_plain else UNSTATED
    if kind and kind.tells_signs:
        note = (
            f"The signs in {kind.title} suggest that the first name acts on the second, so the "
            "edges were read as arrows."
        )
        return Guess("directed", "notable", note)
    note = (
        f"Neither {layout.source.title} nor {layout.target.title} is named as the cause, so the "
        "edges were read as having no direction."
    )
    return Guess("undirected", "notable", note)


FORMAT = Format(
    "edge-list",
    "Edge list",
    read,
    shape=shape,
    flags=(
        "header",
        *COLUMN_FLAGS,
        "split-cells",
        "zero-rows",
        "undirected-relations",
        *SCORE_FLAGS,
    ),
    writer=Writer(".csv", "CSV edge list", write),
)
