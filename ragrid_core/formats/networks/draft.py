"""What every reader fills in, and the steps that all formats share from there to a graph."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Literal

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.reading import Reading
from ragrid_core.formats.tables.names import doubts_about
from ragrid_core.formats.tables.text import shown
from ragrid_core.graphs.chordal import is_chordal
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.wording import counted, listed

Mark = Literal["->", "--", "<->", "o->", "o-o", "bare"]
"""A bare pair is two names with nothing to say whether their order matters."""
WrittenMark = Mark | Literal["<-", "<-o"]
Link = tuple[str, Mark, str]

UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_SYMBOLS = {"->": "→", "--": "—", "<->": "↔", "o->": "o→", "o-o": "o—o"}
_TWO_WAY = {"undirected": "One edge of unknown direction", "feedback": "A feedback loop"}


@dataclass
class Draft:
    dialogue: Dialogue
    vertices: set[str] = field(default_factory=set)
    links: list[Link] = field(default_factory=list)
    bare: Guess = field(default_factory=lambda: Guess("directed"))
    two_way: str = "feedback"
    arrows_known: bool = False

    def add_vertex(self, name: str) -> None:
        self.vertices.add(name)
        if len(self.vertices) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)

    def add_edge(self, one: str, mark: WrittenMark, other: str) -> None:
        self.add_vertex(one)
        self.add_vertex(other)
        if mark == "<-":
            self.links.append((other, "->", one))
        elif mark == "<-o":
            self.links.append((other, "o->", one))
        else:
            self.links.append((one, mark, other))
        if len(self.links) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)

    def finish(self, format_label: str) -> Reading:
        self._check_names()
        links = self._settle_two_way(self._settle_direction(self._without_self_loops()))
        graph = _graph(self.vertices, links)
        self._note_merges(links, graph)
        self._note_names(links)
        return Reading(
            graph,
            format_label,
            tuple(self.dialogue.choices),
            tuple(self.dialogue.notes),
            tuple(islice(_described(links), 5)),
            self.arrows_known,
        )

    def _check_names(self) -> None:
        if not self.vertices:
            raise ReadError("The file holds no vertices or edges. Choose another file or format.")
        if "" in self.vertices:
            raise ReadError("A vertex has an empty name. Give every vertex a name.")
        if broken := [name for name in self.vertices if UNPRINTABLE.search(name)]:
            raise ReadError(
                f"The name {shown(min(broken))} holds a line break, a tab or a control "
                "character. Look for a stray quotation mark or separator near it."
            )

    def _without_self_loops(self) -> list[Link]:
        loops = [one for one, _, other in self.links if one == other]
        if not loops:
            return self.links
        self.dialogue.notes.append(
            f"Dropped {counted(len(loops), 'self-loop')}, on {listed(dict.fromkeys(loops), 5)}."
        )
        return [link for link in self.links if link[0] != link[2]]

    def _settle_direction(self, links: list[Link]) -> list[Link]:
        marks = {mark for _, mark, _ in links}
        if marks <= {"--"}:
            return links
        bare: Mark = "--" if self.bare.value == "undirected" else "->"
        guess = self.bare if "bare" in marks else Guess("directed")
        if bare == "--" and not marks <= {"bare", "--"}:
            # The file has arrows of its own, and only the user may discard those.
            guess = Guess("directed")
        elif "bare" in marks:
            bare = "->"
        if guess.value == "directed" and guess.urgency != "quiet" and _is_chordal(links):
            guess = Guess(
                guess.value,
                guess.urgency,
                f"{guess.note} Check this: without directions the file is also a valid (chordal) "
                "network, and its plan may be quite different.",
            )
        answers = {
            "directed": "Yes, from the first name to the second"
            if marks == {"bare"}
            else "Yes, as the file gives them",
            "undirected": "No, every direction is unknown",
        }
        question = "Do the edges have directions?"
        if self.dialogue.one("edges", question, answers, guess) == "undirected":
            return [(one, "--", other) for one, _, other in links]
        return [(one, bare if mark == "bare" else mark, other) for one, mark, other in links]

    def _settle_two_way(self, links: list[Link]) -> list[Link]:
        arcs = {(one, other) for one, mark, other in links if mark == "->"}
        pairs = {(one, other) for one, other in arcs if one < other and (other, one) in arcs}
        if not pairs:
            return links
        one, other = min(pairs)
        note = (
            f"Found {counted(len(pairs), 'pair')} given both ways, such as {one} and {other}. "
            f"Each was read as {_TWO_WAY[self.two_way].lower()}."
        )
        question = "What does a pair given both ways mean?"
        guess = Guess(self.two_way, "notable", note)
        if self.dialogue.one("two-way", question, _TWO_WAY, guess) == "feedback":
            return links
        settled: list[Link] = []
        for one, mark, other in links:
            if mark != "->" or edge(one, other) not in pairs:
                settled.append((one, mark, other))
            elif (other, one) in arcs:
                # The opposite arrow is half of this edge, so it must not count as a repeat.
                arcs.discard((one, other))
                settled.append((one, "--", other))
        return settled

    def _note_merges(self, links: list[Link], graph: MixedGraph) -> None:
        lines = {edge(one, other) for one, mark, other in links if mark == "--"}
        replaced = len(lines) - len(graph.undirected)
        if repeats := len(links) - replaced - graph.edge_count:
            self.dialogue.notes.append(f"Merged {counted(repeats, 'repeated edge')}.")
        if replaced:
            self.dialogue.notes.append(
                f"Kept only the arrow for {counted(replaced, 'pair')} given both with and "
                "without a direction."
            )

    def _note_names(self, links: list[Link]) -> None:
        joined = set(chain((link[0] for link in links), (link[2] for link in links)))
        if lone := sorted(self.vertices - joined):
            self.dialogue.notes.append(
                f"Kept {counted(len(lone), 'vertex', 'vertices')} with no edges: {listed(lone, 5)}."
            )
        self.dialogue.notes += doubts_about(self.vertices)


def _graph(vertices: set[str], links: list[Link]) -> MixedGraph:
    return MixedGraph.of(
        vertices=vertices,
        directed=[(one, other) for one, mark, other in links if mark == "->"],
        undirected=[(one, other) for one, mark, other in links if mark == "--"],
        confounded=[(a, m, b) for a, m, b in links if m == "<->" or m == "o->" or m == "o-o"],
    )


def _is_chordal(links: list[Link]) -> bool:
    return is_chordal(MixedGraph.of(undirected=[(one, other) for one, _, other in links]))


def _described(links: list[Link]) -> Iterator[str]:
    """The edges that the graph keeps, in the file's order."""
    arrows = {edge(one, other) for one, mark, other in links if mark == "->"}
    seen = set()
    for one, mark, other in links:
        key = (mark, (one, other) if mark in ("->", "o->") else edge(one, other))
        if key not in seen and not (mark == "--" and key[1] in arrows):
            seen.add(key)
            yield f"{one} {_SYMBOLS[mark]} {other}"
