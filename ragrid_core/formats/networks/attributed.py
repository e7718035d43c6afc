"""Graphs whose nodes have ids and attributes: finding the names, and reading the relations."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.draft import Draft, WrittenMark
from ragrid_core.formats.networks.relations import MARKS, is_relation, relation_marks
from ragrid_core.formats.tables.text import shown, trimmed
from ragrid_core.wording import counted, listed

Attributes = dict[str, str]

_NAME_KEYS = ("name", "shared name", "shared_name", "label", "v_name", "nodelabel", "vertex.names")
_RELATION_KEYS = ("interaction", "shared interaction", "shared_interaction")
_MOST_OFFERED = 40


@dataclass
class AttributedGraph:
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[tuple[str, WrittenMark, str, str]] = field(default_factory=list)
    """Source id, the mark that the format itself gives, target id, relation."""

    def add_node(self, node: str, attributes: Attributes) -> None:
        self.nodes.setdefault(node, {}).update(attributes)
        if len(self.nodes) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)

    def add_edge(self, source: str, mark: WrittenMark, target: str, relation: str = "") -> None:
        self.edges.append((source, mark, target, relation))
        if len(self.edges) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)

    def fill(self, draft: Draft) -> None:
        names = _names(self.nodes, draft.dialogue)
        for name in names.values():
            draft.add_vertex(name)
        # A relation can take away a direction, but cannot give one where the file has none.
        open_to_question = (relation for _, mark, _, relation in self.edges if mark != "--")
        meanings = relation_marks(open_to_question, draft.dialogue)
        for source, mark, target, relation in self.edges:
            if source not in names or target not in names:
                raise ReadError(
                    f"An edge refers to {shown(target if source in names else source)}, which is "
                    "not the id of any node. Add the node, or remove the edge."
                )
            if relation.lower() in MARKS:
                mark = MARKS[relation.lower()]
            elif meanings.get(relation) == "--":
                mark = "--"
            draft.add_edge(names[source], mark, names[target])


def relation_of(attributes: Attributes) -> str:
    folded = {key.lower(): " ".join(value.split()) for key, value in attributes.items()}
    for key in _RELATION_KEYS:
        if folded.get(key):
            return folded[key]
    # Cytoscape's GML keeps the relation in the label, where other programs put anything at all.
    others = (folded.get(key, "") for key in ("kind", "label"))
    return next(filter(is_relation, others), "")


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
    if len(offered) > 1:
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
        node: " ".join(map(trimmed, trimmed(held.get(key, "")).split("\n"))) or trimmed(node)
        for node, held in nodes.items()
    }


def _shared(names: dict[str, str]) -> list[str]:
    return sorted(name for name, count in Counter(names.values()).items() if count > 1)
