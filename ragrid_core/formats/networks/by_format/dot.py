"""Graphviz's DOT, and dagitty's dialect of it."""

from __future__ import annotations

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.annotations import ARROWS_KNOWN, Annotations, is_yes, links_of
from ragrid_core.formats.networks.shared.attributed import AttributedGraph
from ragrid_core.formats.networks.shared.dot_syntax import OPENING, Connection, Node, Parser
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.relations import ARROWS
from ragrid_core.formats.tables.text import shown
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted, listed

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
_STYLES = {
    "->": [],
    "--": ["dir=none"],
    "<->": ["dir=both"],
    "o->": ["dir=both", "arrowtail=odot"],
    "o-o": ["dir=both", "arrowtail=odot", "arrowhead=odot"],
}


def read_dot(text: str, draft: Draft) -> None:
    graph = AttributedGraph()
    parser = Parser(text)
    latent: dict[str, None] = {}
    invisible = 0
    for statement in parser.statements():
        if isinstance(statement, Node):
            graph.add_node(statement.name, _label(statement))
            if "latent" in statement.attributes:
                latent[statement.name] = None
        elif not isinstance(statement, Connection):
            draft.arrows_known |= statement.key == ARROWS_KNOWN and is_yes(statement.value)
        elif "invis" in statement.attributes.get("style", ""):
            invisible += 1
        else:
            graph.add_edge(statement.one, _mark(statement), statement.other)
    notes = draft.dialogue.notes
    if invisible:
        notes.append(f"Skipped {counted(invisible, 'invisible edge')}, used only for layout.")
    if latent:
        notes.append(
            f"Read {counted(len(latent), 'latent variable')} like any other: {listed(latent, 5)}."
        )
    if OPENING.search(parser.rest()):
        notes.append("Read only the first of the file's graphs.")
    elif "->" in parser.rest() or "--" in parser.rest():
        raise ReadError(
            f"There are edges after the graph's closing brace: {shown(parser.rest())}. Move them "
            "inside it."
        )
    graph.fill(draft)


def write_dot(graph: MixedGraph, annotations: Annotations) -> bytes:
    lines = [f"// note: {note}" for note in annotations.notes]
    lines += [f"{ARROWS_KNOWN}=true;"] * annotations.arrows_known
    for vertex in graph.vertices:
        place = annotations.experiments.get(vertex)
        style = [f"experiment={place}", f'xlabel="{place}"', "peripheries=2"] if place else []
        lines.append(_statement(_quoted(vertex), style))
    for one, mark, other in links_of(graph):
        status = annotations.status(one, other)
        style = _STYLES[mark] + [f"status={_quoted(status)}"] * bool(status)
        lines.append(_statement(f"{_quoted(one)} -> {_quoted(other)}", style))
    return "".join(["digraph {\n", *(f"  {line}\n" for line in lines), "}\n"]).encode()


def _statement(subject: str, attributes: list[str]) -> str:
    return f"{subject} [{', '.join(attributes)}];" if attributes else f"{subject};"


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _label(node: Node) -> dict[str, str]:
    if "label" not in node.attributes:
        return {}
    label = node.attributes["label"].replace("\\N", node.name)
    return {"label": label.replace("\\n", "\n").replace("\\l", "\n").replace("\\r", "\n")}


def _mark(connection: Connection) -> WrittenMark:
    arrow = connection.arrow.replace("@", "o")
    if arrow not in ARROWS:
        raise ReadError(
            f"The edge {connection.one} {connection.arrow} {connection.other} implies selection "
            "bias, which the method does not allow. Change it to an arrow or to --."
        )
    if arrow not in ("->", "--"):
        return ARROWS[arrow]
    attributes = connection.attributes
    direction = attributes.get("dir", "forward" if arrow == "->" else "none").lower()

    def shape(end: str, drawn_when: str) -> str:
        given = attributes.get(end, "").lower() if direction in (drawn_when, "both") else "none"
        return given if given in ("none", "odot") else "arrow"

    return _DRAWN[shape("arrowtail", "back"), shape("arrowhead", "forward")]
