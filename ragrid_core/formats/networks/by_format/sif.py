"""Cytoscape's SIF: a source, a relation, then any number of targets."""

from __future__ import annotations

import re
from itertools import compress

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.edge_tables.header import named_ends, score_columns
from ragrid_core.formats.networks.shared.annotations import (
    KIND_WORDS,
    SIMULATED,
    Annotations,
    Value,
    links_of,
    lone_vertices,
    read_remark,
)
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import UNSTATED, Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.prose import is_unlike_a_name
from ragrid_core.formats.networks.shared.relations import SIGNS, is_relation, relation_marks
from ragrid_core.formats.networks.shared.scores import SCORE_FLAGS, Scores
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.headers import MOST_TITLE_LINES
from ragrid_core.formats.tables.numbers import parse_number, parse_value
from ragrid_core.formats.tables.table import title_note
from ragrid_core.formats.tables.text import shown, split_lines, trimmed
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted

_PREPOSITIONS = ("with", "to", "of", "by")
_REMARK = re.compile(r" \[basis=.*")


def signature(source: Source) -> bool:
    """Our own SIF, whose names may look like any other format."""
    rows = [line.split("\t") for line in source.lines]
    if source.sheet or not rows or any(len(row) < 2 or not row[0] for row in rows):
        return False
    related = [row for row in rows if any(row[1:])]
    if not related:
        # Lone names, or another format with a stray tab after each line.
        others = any(" -" in line or "," in line for line in source.lines[1:])
        return source.ending == ".sif" or not others
    kinds = KIND_WORDS.values()
    return all(r[2:] and _REMARK.sub("", r[1]) in kinds and not any(r[3:]) for r in related)


def shape(source: Source) -> bool:
    """Whether the second column holds relations, rather than names."""
    if source.names_its_ends or source.options.get("kind-column", "none") not in ("", "none"):
        return False
    table = source.table.rows[:2000]
    if source.ending == ".sif" and all(len(row) - row.count("") != 2 for row in table):
        return True
    rows = [_joined(row) for row in table if any(row[2:])]
    if len(rows) * 2 < sum(any(row[1:]) for row in table) or not rows:
        return False
    if sum(is_relation(row[1]) or row[1] in SIGNS for row in rows) * 2 > len(rows):
        return True
    sources, middles, thirds = ({row[place] for row in rows} for place in range(3))
    if any(is_relation(c) or c in SIGNS or parse_value(c, True) is not None for c in thirds):
        return False
    targets = {cell for row in rows for cell in row[2:] if cell}
    is_spaced = source.table.separator == " "
    if is_spaced and any(map(is_unlike_a_name, (sources | middles - SIGNS | targets) - {""})):
        return False
    recur = not sources.isdisjoint(targets)
    if all(parse_number(middle, True) is not None for middle in middles):
        return recur or (
            len(middles) < len(thirds) and (len(table[0]) == 3 or middles <= {"1", "-1"})
        )
    few = len(middles) < len(thirds) or recur
    if is_spaced and any(row[3:] for row in rows) and not middles <= SIGNS:
        # Any sentence has a first word, a second, and others.
        few = len(middles) * 2 <= len(rows) or recur
    return few and len(middles) <= 50 and middles.isdisjoint(targets.union(row[0] for row in table))


def read(source: Source, draft: Draft) -> None:
    every = _rows(source, draft)
    rows = _without_heading(every, draft.dialogue)
    _check_targets(rows, len(rows) < len(every), draft.dialogue)
    draft.add_vertices(name for _, row in rows for name in (row[0], *row[2:]))
    related = [row for _, row in rows if len(row) > 2]
    relations = [_REMARK.sub("", row[1]) if "[" in row[1] else row[1] for row in related]
    marks, passing = _marks(relations, draft)
    for row, relation in compress(zip(related, relations, strict=True), passing):
        for target in row[2:]:
            draft.add_edge(row[0], marks[relation], target)
            if relation != row[1]:
                read_remark(row[1], row[0], target, draft)


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    """How far a learned or simulated edge can be trusted follows its relation: SIF has no more."""
    more: dict[str, Value] = {SIMULATED: True} if annotations.simulated else {}
    lines = []
    for one, mark, other in links_of(graph):
        remark = _REMARK.search(f" {annotations.remark(one, other, status='', **more)}")
        lines.append(f"{one}\t{KIND_WORDS[mark]}{remark[0] if remark else ''}\t{other}\n")
    # The tab keeps a space in a lone name from being read as a separator.
    lines += [f"{vertex}\t\n" for vertex in lone_vertices(graph)]
    return "".join(lines).encode()


def _rows(source: Source, draft: Draft) -> list[NumberedRow]:
    """SIF has no quoting, and one tab anywhere makes tabs the only separator."""
    if not signature(source) and (
        source.table.separator not in (" ", "\t") or source.start[0] == '"'
    ):
        # It has been through a spreadsheet, which adds commas or quotes.
        table = source.noted_table(draft.dialogue)
        cells = ([cell for cell in row if cell] for row in table.rows)
        return list(zip(table.line_numbers, cells, strict=True))
    separator = "\t" if "\t" in source.text else None
    rows, comments = [], 0
    for number, line in enumerate(split_lines(source.text), 1):
        row = [cell for cell in map(trimmed, line.split(separator)) if cell]
        if row and row[0].startswith("#") and "\t" not in line:
            comments += 1
        elif row:
            rows.append((number, row if separator else _joined(row)))
    if comments:
        draft.note(f"Skipped {counted(comments, 'comment line')} starting with #.")
    return rows


def _joined(row: list[str]) -> list[str]:
    """By the letter of SIF, “A interacts with B” has a target called “with”."""
    for end in (3, 4):
        if len(row) > end and row[end - 1] in _PREPOSITIONS:
            return [row[0], " ".join(row[1:end]), *row[end:]]
    return row


def _marks(relations: list[str], draft: Draft) -> tuple[dict[str, WrittenMark], list[bool]]:
    """What each relation means, and which lines pass the threshold if they are numbers."""
    numbers = {
        relation: parse_number(relation.replace(",", "."), False) for relation in set(relations)
    }
    dialogue, passing = draft.dialogue, [True] * len(relations)
    if not numbers or None in numbers.values() or dialogue.given("undirected-relations"):
        return relation_marks(relations, dialogue), passing
    scores = Scores([numbers[relation] for relation in relations], "the relation's place")
    are_signs = scores.sizes <= {0, 1}
    draft.bare = Guess("directed") if are_signs else UNSTATED
    passing = scores.passing(dialogue, "quiet" if are_signs else "notable")
    return dict.fromkeys(numbers, "bare"), passing


def _check_targets(rows: list[NumberedRow], has_heading: bool, dialogue: Dialogue) -> None:
    has_heading = has_heading or any(score_columns(row) for _, row in rows[:1])
    insisted = bool(dialogue.given("format"))
    scored = 0
    for line, row in rows:
        if len(row) == 2:
            raise ReadError(
                f"Line {line}, {shown(' '.join(row))}, has a source and a relation but no target. "
                "Add the target. If a name holds a space, put tabs between the columns."
            )
        last = parse_value(row[-1], True) if len(row) > 3 or has_heading else None
        if last is not None and parse_value(row[0], True) is None:
            # Entrez numbers are names, but a whole number after a lettered target may be a score.
            scored += not last.is_integer() or not (insisted or all(map(str.isdigit, row[2:])))
    if scored * 2 > len(rows):
        raise ReadError(
            f"Found a number after the target, or in its place, on {counted(scored, 'line')}. SIF "
            "would take it for a name. Correct the columns, or set the format to edge-list."
        )


def _without_heading(rows: list[NumberedRow], dialogue: Dialogue) -> list[NumberedRow]:
    """Drops a header, or a title: leading lines that share no relation or name with the rest."""
    related = [len(row) > 2 and is_relation(row[1]) for _, row in rows[:200]]
    start = related.index(True) if True in related[:MOST_TITLE_LINES] else 0
    if not start and rows and not related[0] and named_ends(rows[0][1]):
        start = 1
    top = [row for _, row in rows[:start]]
    if all(len(row) == 1 for row in top):
        start = 0
    else:
        later = {cell for _, row in rows[start:] for cell in row}
        is_short = len(rows) - start < 3 and not named_ends(top[-1])
        start = 0 if is_short or any(later.intersection(row) for row in top) else start
    if start or dialogue.given("header"):
        answers = {"yes": "Yes, a header or a title", "no": "No, it is an edge"}
        answer = dialogue.one("header", "Is the first line a header?", answers, Guess("yes"))
        start = max(start, 1) if answer == "yes" else 0
    if start and rows:
        dialogue.notes.append(title_note([row for _, row in rows[:start]]))
    return rows[start:]


FORMAT = Format(
    "sif",
    "Cytoscape SIF",
    read,
    signature,
    shape,
    ("header", "undirected-relations", *SCORE_FLAGS),
    Writer(".sif", "Cytoscape SIF", write),
)
