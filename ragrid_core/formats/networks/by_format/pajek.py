"""Pajek's .net, which igraph, Gephi and networkx also write."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.attributed import ATTRIBUTE_FLAGS, AttributedGraph
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.text import shown, split_lines

_OPENING = re.compile(r"^[ \t]*\*vertices\s+\d", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


@dataclass
class _Network:
    graph: AttributedGraph = field(default_factory=AttributedGraph)
    section: str = ""
    relation: str = ""
    first_mode: int = 0
    """In a two-mode network, how many vertices are of the first kind."""
    matrix_rows: int = 0

    def begin(self, words: list[str]) -> None:
        self.section, self.matrix_rows = words[0].lower(), 0
        # *Arcs :2 "inhibits"
        self.relation = words[2] if words[2:] and words[1].startswith(":") else ""
        if self.section == "*vertices":
            count = _whole(words[1] if words[1:] else "")
            if count > limits.MOST_VERTICES:
                raise limits.too_many("vertices", limits.MOST_VERTICES)
            self.first_mode = _whole(words[2]) if words[2:] else 0
            self.graph.nodes = {str(number): {} for number in range(1, count + 1)}
        elif self.section not in ("*network", *_EDGE_SECTIONS):
            raise ReadError("begins a section that is not a list of vertices or edges")

    def add(self, words: list[str]) -> None:
        if self.section == "*vertices":
            self.graph.add_node(self._vertex(words[0]), {"label": "".join(words[1:2])})
        elif self.section == "*matrix":
            self._add_matrix_row(words)
        elif self.section not in _EDGE_SECTIONS:
            raise ReadError("is outside the lists of vertices and edges")
        elif self.section.endswith("list"):
            for other in words[1:]:
                self._join(words[0], other.lstrip("-"), "")
        elif len(words) < 2:
            raise ReadError("has only one end of an edge")
        else:
            self._join(words[0], words[1], "".join(words[2:3]))

    def _add_matrix_row(self, words: list[str]) -> None:
        self.matrix_rows += 1
        if len(words) != len(self.graph.nodes) - self.first_mode:
            raise ReadError("does not have one value for each vertex")
        for place, word in enumerate(words, self.first_mode + 1):
            if (weight := parse_number(word, False)) is None:
                raise ReadError("has a value that is not a number")
            if weight:
                self._join(str(self.matrix_rows), str(place), word)

    def _join(self, one: str, other: str, weight: str) -> None:
        is_line = self.section.startswith("*edges") or (
            self.section == "*matrix" and self.first_mode
        )
        mark: WrittenMark = "--" if is_line else "->"
        held = {"interaction": self.relation, "weight": weight}
        self.graph.add_edge(self._vertex(one), mark, self._vertex(other), held)

    def _vertex(self, word: str) -> str:
        if (name := str(_whole(word))) not in self.graph.nodes:
            raise ReadError(f"refers to vertex {name}, but *Vertices gives {len(self.graph.nodes)}")
        return name


def signature(source: Source) -> object:
    return _OPENING.search(source.start)


def read(source: Source, draft: Draft) -> None:
    network = _Network()
    for number, line in enumerate(map(str.strip, split_lines(source.text)), 1):
        if not line or line.startswith(("%", "#")):
            continue
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        is_heading = line.startswith("*")
        if is_heading and network.graph.nodes and words[0].lower() not in _EDGE_SECTIONS:
            draft.note(f"Read only the first network: skipped {shown(line)} and all after it.")
            break
        try:
            (network.begin if is_heading else network.add)(words)
        except ReadError as error:
            raise ReadError(
                f"Line {number}, {shown(line)}, {error}. Correct it, or export the file again."
            ) from None
        if network.section == "*matrix":
            draft.two_way = "undirected"
    network.graph.fill(draft)


def _whole(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 18):
        raise ReadError(f"has {shown(word)} where a vertex's number is expected")
    return int(word)


FORMAT = Format("pajek", "Pajek", read, signature, flags=ATTRIBUTE_FLAGS)
