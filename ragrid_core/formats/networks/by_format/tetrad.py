"""Tetrad's text format, which causal-learn also prints."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.relations import ARROWS
from ragrid_core.formats.tables.text import shown, split_lines, trimmed
from ragrid_core.wording import counted, listed

HEADING = re.compile(r"^[ \t]*Graph +(Nodes|Edges) *:", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(r"\d+\.\s+")
_MARK = re.compile(r"\s([<o-]-[>o-])\s")
_TAGS = re.compile(r" (?:(?:dd|nl|pd|pl)(?!\S)|[\[(])")


def read_tetrad(text: str, draft: Draft) -> None:
    section = ""
    declared: set[str] = set()
    skipped = 0
    for number, line in enumerate(map(trimmed, split_lines(text)), 1):
        if heading := HEADING.match(line):
            section, line = heading[1].lower(), line[heading.end() :].strip()
        if not line:
            continue
        if section == "nodes":
            for name in _node_names(line):
                declared.add(name)
                draft.add_vertex(name)
        elif section == "edges" and (_MARK.search(line) or _NUMBER.match(line) or ":" not in line):
            _add_edge(line, number, declared, draft)
        else:
            # Attributes, triples and other sections follow the edges.
            section = ""
            skipped += 1
    if skipped:
        draft.dialogue.notes.append(
            f"Skipped {counted(skipped, 'line')} outside the lists of nodes and edges."
        )
    if declared and (strangers := sorted(draft.vertices - declared)):
        draft.dialogue.notes.append(
            f"Added {counted(len(strangers), 'name')} found in the edges but not under Graph "
            f"Nodes: {listed(strangers, 5)}."
        )


def _node_names(line: str) -> list[str]:
    separator = ";" if ";" in line else "," if "," in line else None
    names = filter(None, map(trimmed, line.split(separator)))
    # A latent variable is listed in brackets, but named without them in the edges.
    return [name[1:-1] if name[0] == "(" and name[-1] == ")" else name for name in names]


def _add_edge(line: str, number: int, declared: set[str], draft: Draft) -> None:
    numbering = _NUMBER.match(line)
    parts = _MARK.split(line[numbering.end() :] if numbering else line, maxsplit=1)
    if len(parts) < 3 or parts[1] not in ARROWS:
        raise ReadError(
            f"Line {number}, {shown(line)}, is not an edge that can be read. Write it as "
            "1. A --> B, with one of -->, <--, ---, <->, o-> and o-o."
        )
    words = parts[2].split()
    # Tags such as "dd nl" may follow the second name, which may itself hold spaces.
    starts = (" ".join(words[:length]) for length in range(min(len(words), 10), 0, -1))
    untagged = _TAGS.split(" ".join(words), maxsplit=1)[0]
    other = next((start for start in starts if start in declared), untagged)
    draft.add_edge(parts[0].strip(), ARROWS[parts[1]], other)
