"""From the statements of DOT or dagitty to a graph, as each would draw it."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.annotations import is_yes, read_settings
from ragrid_core.formats.networks.shared.attributed import (
    AttributedGraph,
    Attributes,
    without_entities,
)
from ragrid_core.formats.networks.shared.dot_syntax import OPENING, Connection, Html, Node, Parser
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.relations import ARROWS
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

# The shape drawn at the tail, then at the head.
_DRAWN: dict[tuple[str, str], WrittenMark] = {
    ("none", "none"): "--",
    ("none", "arrow"): "->",
    ("arrow", "none"): "<-",
    ("arrow", "arrow"): "<->",
    ("odot", "arrow"): "o->",
    ("arrow", "odot"): "<-o",
    ("odot", "odot"): "o-o",
    # Pathway diagrams draw catalysis with a circle.
    ("none", "odot"): "->",
    ("odot", "none"): "<-",
}
_BREAK = re.compile(r"<(?:br|/td|/tr)\b[^<>]*>", re.IGNORECASE)
_RECORD_SIGN = re.compile(r"(\\.)|<[^<>]*>|[{}|]")
_LABEL_ESCAPE = re.compile(r"\\(.)")


def read_statements(text: str, draft: Draft, hiding: Collection[str]) -> None:
    """`hiding` names the attributes that mark a latent or selection variable."""
    parser = Parser(text)
    nodes: dict[str, Attributes] = {}
    connections: dict[object, Connection] = {}
    for place, statement in enumerate(parser.statements()):
        if isinstance(statement, Node):
            nodes.setdefault(statement.name, {}).update(statement.attributes)
        elif not isinstance(statement, Connection):
            read_settings({statement.key: statement.value}, draft)
        else:
            key = _identity(statement, parser.is_strict) or place
            if earlier := connections.get(key):
                statement = replace(earlier, attributes=earlier.attributes | statement.attributes)
            connections[key] = statement
        if len(nodes) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)
        if len(connections) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)
    if OPENING.search(parser.rest()):
        draft.note("Read only the first of the file's graphs.")
    elif "->" in parser.rest() or "--" in parser.rest():
        raise ReadError(
            f"There are edges after the graph's closing brace: {shown(parser.rest())}. Move them "
            "inside it."
        )
    graph = _with_nodes(nodes, hiding)
    for each in connections.values():
        held = each.defaults | each.attributes
        if "invis" not in held.get("style", ""):
            # To Graphviz a weight is a matter of layout, but networkx keeps scores there.
            graph.add_edge(_plain(each.one), _mark(each, held), _plain(each.other), held)
    if invisible := len(connections) - len(graph.edges):
        draft.note(f"Skipped {counted(invisible, 'invisible edge')}, used only for layout.")
    graph.fill(draft)


def _identity(connection: Connection, is_strict: bool) -> object:
    """In a strict graph, or under one key, an edge that is stated again changes the first."""
    if not is_strict and "key" not in connection.attributes:
        return None
    ends = [connection.one, connection.other]
    key = "" if is_strict else connection.attributes["key"]
    return (*(sorted(ends) if connection.arrow == "--" else ends), connection.arrow, key)


def _with_nodes(nodes: dict[str, Attributes], hiding: Collection[str]) -> AttributedGraph:
    graph = AttributedGraph()
    labelled = any(held.get("label", "\\N") != "\\N" for held in nodes.values())
    for name, held in nodes.items():
        kept = {"label": _label(name, held)} if labelled else {}
        if any(is_yes(held.get(key, "")) for key in hiding):
            kept["unobserved"] = "true"
        graph.add_node(_plain(name), kept)
        if "invis" in held.get("style", ""):
            graph.scenery.add(_plain(name))
    return graph


def _plain(name: str) -> str:
    return _drawn_html(name) if isinstance(name, Html) else name.replace("\\\\", "\\")


def _drawn_html(markup: str) -> str:
    return " ".join(without_entities(re.sub("<[^<>]*>", "", _BREAK.sub(" ", markup))).split())


def _label(name: str, held: Attributes) -> str:
    label = held.get("label", "\\N")
    if isinstance(label, Html):
        return _drawn_html(label) or _plain(name)
    if label == "\\N" or not label.strip():
        return _plain(name)
    if held.get("shape", "").lower() in ("record", "mrecord"):
        label = " ".join(_RECORD_SIGN.sub(lambda sign: sign[1] or " ", label).split())
    meanings = {"N": _plain(name), "n": "\n", "l": "\n", "r": "\n"}
    return without_entities(_LABEL_ESCAPE.sub(lambda sign: meanings.get(sign[1], sign[1]), label))


def _mark(connection: Connection, held: Attributes) -> WrittenMark:
    arrow = connection.arrow.replace("@", "o")
    if arrow not in ARROWS:
        raise ReadError(
            f"The edge {connection.one} {connection.arrow} {connection.other} implies selection "
            "bias, which the method does not allow. Change it to an arrow or to --."
        )
    if arrow not in ("->", "--"):
        return ARROWS[arrow]
    direction = held.get("dir", "").lower()
    if direction not in ("forward", "back", "both", "none"):
        direction = "forward" if arrow == "->" else "none"

    def shape(end: str, drawn_when: str) -> str:
        given = held.get(end, "").lower() if direction in (drawn_when, "both") else "none"
        return given if given in ("none", "odot") else "arrow"

    return _DRAWN[shape("arrowtail", "back"), shape("arrowhead", "forward")]
