"""Graphs whose nodes have ids and attributes: finding the names, relations and scores."""

from __future__ import annotations

import html
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.edge_tables.header import score_columns
from ragrid_core.formats.networks.shared.annotations import has_records, is_yes, record_of
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import UNSTATED, Draft, WrittenMark
from ragrid_core.formats.networks.shared.relations import MARKS, is_relation, relation_marks
from ragrid_core.formats.networks.shared.scores import SCORE_FLAGS, Scores
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.text import composed, shown, trimmed
from ragrid_core.graphs.mixed import edge
from ragrid_core.wording import counted, listed

Attributes = dict[str, str]

ATTRIBUTE_FLAGS = ("names", "undirected-relations", *SCORE_FLAGS)
DRAWN: dict[tuple[bool, bool], WrittenMark] = {
    (False, False): "--",
    (False, True): "->",
    (True, False): "<-",
    (True, True): "<->",
}
"""By whether an arrowhead is drawn at the source, and at the target."""
_NAME_KEYS = ("name", "shared name", "shared_name", "label", "v_name", "nodelabel", "vertex.names")
_RELATION_KEYS = ("interaction", "shared interaction", "shared_interaction")
_MOST_OFFERED = 40
_ENTITY = re.compile(r"&#?\w{1,10};")


class Connection(NamedTuple):
    source: str
    mark: WrittenMark
    """Bare where the edge does not state its own."""
    target: str
    attributes: Attributes


@dataclass
class AttributedGraph:
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Connection] = field(default_factory=list)
    bare: Guess = UNSTATED
    scenery: set[str] = field(default_factory=set)
    """Nodes that only group others or shape the drawing. They count only if they have edges."""
    labels_relate: bool = False
    """Cytoscape's GML keeps the relation in the label, where other programs put anything at all."""

    def add_node(self, node: str, attributes: Attributes) -> None:
        self.nodes.setdefault(node, {}).update(attributes)
        if len(self.nodes) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)

    def add_edge(self, source: str, mark: WrittenMark, target: str, held: Attributes) -> None:
        self.edges.append(Connection(source, mark, target, held))
        if len(self.edges) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)

    def declare(self, *, directed: bool) -> None:
        """What the file says of all the edges that do not speak for themselves."""
        self.bare = Guess("directed" if directed else "undirected")

    def add_ends_if_no_nodes(self) -> None:
        for connection in () if self.nodes else self.edges:
            self.add_node(connection.source, {})
            self.add_node(connection.target, {})

    def fill(self, draft: Draft) -> None:
        self._drop_scenery(draft)
        names = _names(self.nodes, draft.dialogue)
        draft.add_vertices(names.values())
        for node, held in self.nodes.items():
            if is_yes(held.get("unobserved", "")) or is_yes(held.get("latent", "")):
                draft.unobserved.add(names[node])
        for end in (end for source, _, target, _ in self.edges for end in (source, target)):
            if end not in names:
                raise ReadError(
                    f"An edge refers to {shown(end)}, which is not the id of any node. Add the "
                    "node, or remove the edge."
                )
        draft.bare = self.bare
        marked = zip(self.edges, self._marks(draft.dialogue), strict=True)
        for (source, _, target, held), mark in compress(marked, self._passing(draft.dialogue)):
            draft.add_edge(names[source], mark, names[target])
            if record := record_of(held):
                draft.edge_facts[edge(names[source], names[target])] = record

    def _drop_scenery(self, draft: Draft) -> None:
        idle = self.scenery & self.nodes.keys()
        if idle := idle and idle.difference(*((c.source, c.target) for c in self.edges)):
            self.nodes = {node: held for node, held in self.nodes.items() if node not in idle}
            draft.note(f"Skipped {counted(len(idle), 'node')} used only for grouping or layout.")

    def _marks(self, dialogue: Dialogue) -> list[WrittenMark]:
        """A relation can take a direction away, but gives one only where the file is silent."""
        undirected = self.bare.value == "undirected" and dialogue.given("edges") != "directed"
        relations = [_relation_of(c.attributes, self.labels_relate) for c in self.edges]
        pairs = list(zip((connection.mark for connection in self.edges), relations, strict=True))
        settled = ("--", "bare") if undirected else ("--",)
        meanings = relation_marks((r for mark, r in set(pairs) if mark not in settled), dialogue)

        def read(mark: WrittenMark, relation: str) -> WrittenMark:
            if relation.lower() in MARKS:
                return MARKS[relation.lower()]
            if mark in settled:
                return mark
            is_open = mark == "bare" and self.bare is UNSTATED
            return meanings[relation] if is_open or meanings[relation] == "--" else mark

        reading = {pair: read(*pair) for pair in set(pairs)}
        return [reading[pair] for pair in pairs]

    def _passing(self, dialogue: Dialogue) -> list[bool]:
        """Every edge drawn in such a file is meant, so a threshold is offered but not needed."""
        keys = list({key: None for connection in self.edges for key in connection.attributes})
        for key in () if has_records(keys) else (keys[place] for place in score_columns(keys)):
            numbers = [parse_number(c.attributes.get(key, ""), False) for c in self.edges]
            scores = Scores(numbers, f"the edges' {shown(key)}", key)
            if scores.sizes:
                return scores.passing(dialogue, "quiet")
        return [True] * len(self.edges)


def stated_mark(directed: str | None) -> WrittenMark:
    """From an edge's own `directed`, if it has one."""
    return "bare" if not directed else "->" if is_yes(directed) else "--"


def without_entities(text: str) -> str:
    """Only those that end in a semicolon: `html.unescape` would also change R&para."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _relation_of(attributes: Attributes, labels_relate: bool) -> str:
    folded = {key.lower(): value for key, value in attributes.items()}
    for key in _RELATION_KEYS:
        if folded.get(key):
            return " ".join(folded[key].split())
    kind, label = (" ".join(folded.get(key, "").split()) for key in ("kind", "label"))
    if kind and is_relation(kind):
        return kind
    is_reversal = MARKS.get(label.lower()) == "<-"
    return label if label and labels_relate and is_relation(label) and not is_reversal else ""


def _names(nodes: dict[str, Attributes], dialogue: Dialogue) -> dict[str, str]:
    keys = Counter(key for held in nodes.values() for key, value in held.items() if value.strip())
    likely = [key for wanted in _NAME_KEYS for key in keys if key.lower() == wanted]
    offered = list(dict.fromkeys([*likely, "id", *sorted(keys)]))[:_MOST_OFFERED]
    if dialogue.given("names") in keys:
        offered.append(dialogue.given("names"))
    named = {key: _named_by(key, nodes) for key in [*likely, "id"]}
    best = next((key for key, names in named.items() if not _shared(names)), "id")
    guess = Guess(best)
    if likely and best != likely[0]:
        repeated = listed(_shared(named[likely[0]]), 3)
        note = f"Several nodes have the same {likely[0]} ({repeated}), so they are named by {best}."
        guess = Guess(best, "notable", note)
    if len(offered) > 1 or dialogue.given("names"):
        question = "Which attribute holds the names?"
        best = dialogue.one("names", question, {key: key for key in offered}, guess)
    names = _named_by(best, nodes)
    if best != "id" and (unnamed := len(nodes) - keys[best]):
        dialogue.notes.append(f"Used the id of {counted(unnamed, 'node')} with no {best}.")
    if shared := _shared(names):
        merged = counted(len(shared), "name")
        dialogue.notes.append(f"Merged the nodes that share {merged}: {listed(shared, 5)}.")
    return names


def _named_by(key: str, nodes: dict[str, Attributes]) -> dict[str, str]:
    """A label drawn on two lines is one name."""
    return {
        node: composed(
            " ".join(map(trimmed, trimmed(held.get(key, "")).split("\n"))) or trimmed(node)
        )
        for node, held in nodes.items()
    }


def _shared(names: dict[str, str]) -> list[str]:
    return sorted(name for name, count in Counter(names.values()).items() if count > 1)
