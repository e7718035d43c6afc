"""GML. networkx refuses the repeated edges and labels that Cytoscape writes, and any accent."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.annotations import is_yes
from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    DRAWN,
    AttributedGraph,
    Attributes,
    Connection,
    stated_mark,
    without_entities,
)
from ragrid_core.formats.networks.shared.dialogue import Guess
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.relations import is_relation
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown

_OPENING = re.compile(
    r'^(?:[ \t]*+(?:Creator|Version)\s++(?:"[^"\n]*+"|\S++))*+[ \t]*+graph\s*+\[',
    re.MULTILINE | re.IGNORECASE,
)
_TOKEN = re.compile(r'"[^"]*+"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
_KEYWORDS = ("id", "source", "target", "directed")
# Whether the source end has an arrowhead, and the target end, by the value of "arrow".
_ARROW = {
    "none": (False, False),
    "last": (False, True),
    "first": (True, False),
    "both": (True, True),
}


def signature(source: Source) -> object:
    return _OPENING.search(source.code)


def read(source: Source, draft: Draft) -> None:
    text, graph = source.text, AttributedGraph(labels_relate=True)
    inner: dict[str, Attributes] = {}
    drawn: list[WrittenMark | None] = []
    for path, block, position in _blocks(text):
        if path == ["graph"]:
            _declare(block.get("directed"), graph, drawn)
            if _OPENING.search(text, position):
                draft.note("Read only the first of the file's graphs.")
            break
        if path == ["graph", "node"]:
            _require(block, ("id",), text, position)
            if label := inner.get("labelgraphics", {}).get("text"):
                block.setdefault("label", label)
            if is_yes(block.get("isGroup", "")):
                graph.scenery.add(block["id"])
            graph.add_node(block.pop("id"), block)
        elif path == ["graph", "edge"]:
            _require(block, ("source", "target"), text, position)
            drawn.append(_drawn(inner.get("graphics", {})))
            graph.add_edge(
                block["source"], stated_mark(block.get("directed")), block["target"], block
            )
        if len(path) == 3:
            inner.setdefault(path[2], block)
        elif len(path) == 2:
            inner = {}
    graph.fill(draft)


def _declare(directed: str | None, graph: AttributedGraph, drawn: list[WrittenMark | None]) -> None:
    if directed is None:
        note = "The file has no line “directed 1”, so its edges were read as having no direction."
        graph.bare = Guess("undirected", "notable", note)
    else:
        graph.declare(directed=is_yes(directed))
    if any(drawn) and graph.bare.value == "directed":
        # yEd calls every graph directed, and says nothing of an end that has no arrowhead.
        graph.edges = [
            each if _speaks_for_itself(each, mark) else each._replace(mark=mark or "--")
            for each, mark in zip(graph.edges, drawn, strict=True)
        ]


def _speaks_for_itself(connection: Connection, drawn: WrittenMark | None) -> bool:
    has_relation = is_relation(connection.attributes.get("label", "x"))
    return connection.mark == "--" or (drawn is None and has_relation)


def _drawn(graphics: Attributes) -> WrittenMark | None:
    if graphics.get("arrow") in _ARROW:
        return DRAWN[_ARROW[graphics["arrow"]]]
    at_source, at_target = graphics.get("sourceArrow"), graphics.get("targetArrow")
    if at_source or at_target:
        return DRAWN[at_source not in (None, "none"), at_target not in (None, "none")]
    return None


def _blocks(text: str) -> Iterator[tuple[list[str], Attributes, int]]:
    """Each bracketed list as it closes: the keys that lead to it, its plain values, its place."""
    opening = _OPENING.search(text)
    if not opening:
        raise ReadError("The file has no “graph [”, so it is not GML. Choose another format.")
    path: list[str] = []
    blocks: list[Attributes] = [{}]
    key = None
    for found in _TOKEN.finditer(text, opening.start()):
        token = found[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and path:
            yield path, blocks.pop(), found.start()
            path.pop()
        elif key is None and token[0] not in '[]"':
            key = token
        elif key is None or token in ("]", '"'):
            raise ReadError(
                f"Line {_line(text, found.start())} has {shown(token)} where GML expects a key "
                "and its value. Check the brackets and quotation marks near it."
            )
        elif token == "[":
            path.append(key.lower())
            blocks.append({})
            key = None
            if len(path) > limits.MOST_DEPTH:
                raise limits.too_deep()
        else:
            value = without_entities(token.strip('"'))
            blocks[-1][key.lower() if key.lower() in _KEYWORDS else key] = value
            key = None
    raise ReadError("The GML file ends before its brackets close. Export it again.")


def _require(block: Attributes, keys: tuple[str, ...], text: str, position: int) -> None:
    for key in keys:
        if key not in block:
            raise ReadError(
                f"The node or edge that ends on line {_line(text, position)} has no {key}. Add it."
            )


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


FORMAT = Format("gml", "GML", read, signature, flags=ATTRIBUTE_FLAGS)
