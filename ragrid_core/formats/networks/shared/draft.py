"""What every reader fills in, and the steps that all formats share from there to a graph."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, cast

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.reading import EdgeRecord, Reading
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.links import MARKS, Links, Mark
from ragrid_core.formats.tables.names import doubts_about
from ragrid_core.formats.tables.text import shown
from ragrid_core.graphs.chordal import is_chordal
from ragrid_core.graphs.mixed import Edge, edge
from ragrid_core.wording import counted, listed

WrittenMark = Mark | Literal["<-", "<-o", "both"]
"""Both is an arrow each way."""

UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
UNSTATED = Guess(
    "directed",
    "notable",
    "The file does not say whether its edges have directions. Each was read as an arrow from the "
    "first name to the second.",
)
_SYMBOLS = {"->": "→", "--": "—", "<->": "↔", "o->": "o→", "o-o": "o—o"}
_TWO_WAY = {"undirected": "One edge of unknown direction", "feedback": "A feedback loop"}


@dataclass
class Draft:
    dialogue: Dialogue
    vertices: set[str] = field(default_factory=set)
    ones: list[str] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    bare: Guess = UNSTATED
    """How to read a bare pair."""
    two_way: str = "feedback"
    arrows_known: bool = False
    simulated: bool = False
    unobserved: set[str] = field(default_factory=set)
    edge_facts: dict[Edge, EdgeRecord] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.dialogue.notes.append(text)

    def add_vertex(self, name: str) -> None:
        self.add_vertices((name,))

    def add_vertices(self, names: Iterable[str]) -> None:
        self.vertices.update(names)
        if len(self.vertices) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)

    def add_edge(self, one: str, mark: WrittenMark, other: str) -> None:
        if mark == "both":
            self.add_edge(one, "->", other)
        if mark == "both" or mark == "<-":
            one, mark, other = other, "->", one
        elif mark == "<-o":
            one, mark, other = other, "o->", one
        self.ones.append(one)
        self.marks.append(mark)
        self.others.append(other)
        self.add_vertices((one, other))
        if len(self.marks) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)

    def add_edges(self, ones: list[str], marks: list[WrittenMark], others: list[str]) -> None:
        """Between vertices that have been added already."""
        if len(self.marks) + len(marks) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)
        if not set(marks).issubset(MARKS):
            for one, mark, other in zip(ones, marks, others, strict=True):
                self.add_edge(one, mark, other)
            return
        self.ones += ones
        self.marks += cast(list[Mark], marks)
        self.others += others

    def expect_lines_if_symmetric(self) -> None:
        """For lists of neighbours, which give an undirected edge at both of its ends."""
        pairs = set(zip(self.ones, self.others, strict=True))
        if all((other, one) in pairs for one, other in pairs):
            self.bare, self.two_way = Guess("directed"), "undirected"

    def finish(self, format_label: str) -> Reading:
        self._check_names()
        links = Links.of(sorted(self.vertices), self.ones, self.marks, self.others)
        links = self._without_repeats(self._with_directions(self._without_self_loops(links)))
        links = self._without_lines_under_arrows(self._settle_two_way(links))
        self._note_names(links)
        if self.simulated:
            self.note("Simulated: the file records that this graph rests on made-up data.")
        joined = {edge(one, other) for one, _, other in links} if self.edge_facts else set()
        return Reading(
            links.graph(),
            format_label,
            tuple(self.dialogue.choices),
            tuple(self.dialogue.notes),
            tuple(f"{one} {_SYMBOLS[mark]} {other}" for one, mark, other in islice(links, 5)),
            self.arrows_known,
            tuple(sorted(self.unobserved & self.vertices)),
            {pair: fact for pair, fact in self.edge_facts.items() if pair in joined},
            self.simulated,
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

    def _without_self_loops(self, links: Links) -> Links:
        loops = [one for one, _, _ in links.where(links.loops())]
        if loops:
            self.note(
                f"Dropped {counted(len(loops), 'self-loop')}, on {listed(dict.fromkeys(loops), 5)}."
            )
        return links.where(~links.loops())

    def _with_directions(self, links: Links) -> Links:
        bare, lines = links.marked("bare"), links.marked("--")
        if lines.all():
            self._check_nothing_to_direct(links)
            return links
        guess = self.bare if bare.any() else Guess("directed")
        if guess.value == "undirected" and not (bare | lines).all():
            # The file has arrows of its own, and only the user may discard those.
            links, guess = links.with_mark("--", bare), Guess("directed")
        elif guess.value == "directed" and guess.urgency != "quiet" and _is_chordal(links):
            note = (
                f"{guess.note} Check this: without directions the file is also a valid (chordal) "
                "network, and its plan may be quite different."
            )
            guess = replace(guess, note=note)
        answers = {
            "directed": "Yes, from the first name to the second"
            if bare.all()
            else "Yes, as the file gives them",
            "undirected": "No, every direction is unknown",
        }
        question = "Do the edges have directions?"
        if self.dialogue.one("edges", question, answers, guess) == "undirected":
            return links.with_mark("--")
        if self.dialogue.given("edges") and (left := int(links.marked("--").sum())):
            self.note(
                f"Left {counted(left, 'edge')} undirected, since the file's own mark or relation "
                "says that there is no direction."
            )
        return links.with_mark("->", links.marked("bare"))

    def _check_nothing_to_direct(self, links: Links) -> None:
        options = self.dialogue.options
        if links and options.get("edges") == "directed" and "undirected-relations" not in options:
            raise ReadError(
                "--edges directed cannot apply: the file marks every edge as having no direction. "
                "Leave the flag out, or give the edges arrows in the file."
            )

    def _without_repeats(self, links: Links) -> Links:
        merged = links.merged()
        if repeats := len(links) - len(merged):
            self.note(f"Merged {counted(repeats, 'repeated edge')}.")
        return merged

    def _settle_two_way(self, links: Links) -> Links:
        both = links.both_ways()
        if not both.any():
            return links
        one, _, other = min(links.where(both))
        note = (
            f"Found {counted(int(both.sum()) // 2, 'pair')} given both ways, such as {one} and "
            f"{other}. Each was read as {_TWO_WAY[self.two_way].lower()}."
        )
        question = "What does a pair given both ways mean?"
        guess = Guess(self.two_way, "notable", note)
        if self.dialogue.one("two-way", question, _TWO_WAY, guess) == "feedback":
            return links
        return links.with_mark("--", both).merged()

    def _without_lines_under_arrows(self, links: Links) -> Links:
        covered = links.under_arrows()
        if count := int(covered.sum()):
            self.note(
                f"Kept only the arrow for {counted(count, 'pair')} given both with and without a "
                "direction."
            )
        return links.where(~covered)

    def _note_names(self, links: Links) -> None:
        if lone := links.lone_names():
            self.note(
                f"Kept {counted(len(lone), 'vertex', 'vertices')} with no edges: {listed(lone, 5)}."
            )
        if hidden := sorted(self.unobserved & self.vertices):
            self.note(
                f"Found {counted(len(hidden), 'latent or selection variable')}, kept in the graph "
                f"but never offered as a target: {listed(hidden, 5)}."
            )
        self.dialogue.notes += doubts_about(self.vertices)


def _is_chordal(links: Links) -> bool:
    return is_chordal(links.with_mark("--").merged().graph())
