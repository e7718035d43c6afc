"""Tetrad's text format, which causal-learn also prints."""

from __future__ import annotations

import re

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.formats.networks.shared.annotations import (
    Annotations,
    links_of,
    read_comment,
    read_remark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.relations import ARROWS
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown, split_lines, trimmed
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted, listed

_HEADING = re.compile(r"^[ \t]*+Graph +(Nodes|Edges) *:", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(r"\d+\.\s+")
_MARK = re.compile(r"\s([<o-]-[>o-]|\.[-.]\.)\s")
_TAGS = re.compile(r" (?:(?:dd|nl|pd|pl)(?!\S)|[\[(])")
# Tetrad stops at the blank line after the edges, so our own section does not trouble it.
_OURS = "# Ran-GrID notes"
_ON_AN_EDGE = re.compile(r"# edge (\d{1,8}): ")
_WRITTEN = {"->": "-->", "--": "---", "<->": "<->", "o->": "o->", "o-o": "o-o"}


def signature(source: Source) -> object:
    return _HEADING.search(source.code)


def read(source: Source, draft: Draft) -> None:
    section = ""
    declared: set[str] = set()
    skipped = absent = 0
    for number, line in enumerate(map(trimmed, split_lines(source.text)), 1):
        if heading := _HEADING.match(line):
            section, line = heading[1].lower(), line[heading.end() :].strip()
        if not line:
            continue
        if section == "ours" or (section == "edges" and line == _OURS):
            section = "ours"
            _read_note(line, draft)
        elif section == "nodes":
            declared.update(_declare(line, draft))
        elif section == "edges" and (_MARK.search(line) or _NUMBER.match(line) or ":" not in line):
            absent += not _add_edge(line, number, declared, draft)
        else:
            # Attributes, triples and other sections follow the edges.
            section = ""
            skipped += 1
    if absent:
        draft.note(f"Skipped {counted(absent, 'pair')} marked “...”, meaning no edge.")
    if skipped:
        draft.note(f"Skipped {counted(skipped, 'line')} outside the lists of nodes and edges.")
    if declared and (strangers := sorted(draft.vertices - declared)):
        draft.note(
            f"Added {counted(len(strangers), 'name')} found in the edges but not under Graph "
            f"Nodes: {listed(strangers, 5)}."
        )


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    for name in graph.vertices:
        if ";" in name or _is_bracketed(name) or _MARK.search(f" {name} ") or _HEADING.match(name):
            raise RagridError(
                f"Tetrad text has no quoting, so it cannot hold the name {shown(name)}. Rename it, "
                "or choose another format."
            )
    nodes = [f"({name})" if name in annotations.unobserved else name for name in graph.vertices]
    # With no semicolon, a comma or a space in a lone name would split it.
    lines = ["Graph Nodes:", ";".join(nodes) + ";" * (len(nodes) == 1), "", "Graph Edges:"]
    notes = annotations.comments()
    for number, (one, mark, other) in enumerate(links_of(graph), 1):
        lines.append(f"{number}. {one} {_WRITTEN[mark]} {other}")
        if remark := annotations.remark(one, other):
            notes.append(f"# edge {number}: {remark}")
    return "\n".join([*lines, *(["", _OURS, *notes] if notes else []), ""]).encode()


def _is_bracketed(name: str) -> bool:
    return name[0] + name[-1] in ("()", "[]")


def _declare(line: str, draft: Draft) -> list[str]:
    """A latent variable is listed in round brackets, and a selection variable in square ones."""
    separator = ";" if ";" in line else "," if "," in line else None
    names = []
    for name in filter(None, map(trimmed, line.split(separator))):
        if _is_bracketed(name):
            name = name[1:-1]
            draft.unobserved.add(name)
        names.append(name)
    draft.add_vertices(names)
    return names


def _add_edge(line: str, number: int, declared: set[str], draft: Draft) -> bool:
    """False for a pair that resampling lists as having no edge."""
    numbering = _NUMBER.match(line)
    parts = _MARK.split(line[numbering.end() :] if numbering else line, maxsplit=1)
    mark = parts[1] if len(parts) == 3 else ""
    if mark.startswith("."):
        return False
    if mark not in ARROWS:
        cause = "implies selection bias" if mark else "is not an edge that can be read"
        raise ReadError(
            f"Line {number}, {shown(line)}, {cause}. "
            "Write it as 1. A --> B, with one of -->, <--, ---, <->, o-> and o-o."
        )
    # Tags such as "dd nl" may follow the second name, which may itself hold spaces.
    rest = parts[2].strip()
    cuts = [len(rest), *reversed([gap.start() for gap in re.finditer(r"\s+", rest[:300])])]
    untagged = _TAGS.split(rest, maxsplit=1)[0]
    other = next((rest[:cut] for cut in cuts if rest[:cut] in declared), untagged)
    draft.add_edge(parts[0].strip(), ARROWS[mark], other)
    return True


def _read_note(line: str, draft: Draft) -> None:
    read_comment(line, draft)
    if (found := _ON_AN_EDGE.match(line)) and 0 < (number := int(found[1])) <= len(draft.ones):
        read_remark(line, draft.ones[number - 1], draft.others[number - 1], draft)


FORMAT = Format(
    "tetrad", "Tetrad text", read, signature, writer=Writer(".tetrad", "Tetrad text", write)
)
