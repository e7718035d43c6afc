"""GML. networkx refuses the repeated edges and labels that Cytoscape writes, and any accent."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.annotations import is_yes
from ragrid_core.formats.networks.shared.attributed import AttributedGraph, Attributes, relation_of
from ragrid_core.formats.networks.shared.dialogue import Guess
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.tables.text import shown

OPENING = re.compile(r"^[ \t]*graph\s*+\[", re.MULTILINE | re.IGNORECASE)
_TOKEN = re.compile(r'"[^"]*+"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: str, draft: Draft) -> None:
    graph = AttributedGraph()
    directed = None
    for path, block, position in _blocks(text):
        if path == ["graph"]:
            directed = block.get("directed")
            break
        if path == ["graph", "node"]:
            _require(block, ("id",), text, position)
            graph.add_node(block.pop("id"), block)
        elif path == ["graph", "edge"]:
            _require(block, ("source", "target"), text, position)
            graph.add_edge(block["source"], "bare", block["target"], relation_of(block))
    if directed is None:
        note = "The file has no line “directed 1”, so its edges were read as having no direction."
        draft.bare = Guess("undirected", "notable", note)
    elif not is_yes(directed):
        draft.bare = Guess("undirected")
    graph.fill(draft)


def _blocks(text: str) -> Iterator[tuple[list[str], Attributes, int]]:
    """Each bracketed list as it closes: the keys that lead to it, its plain values, its place."""
    opening = OPENING.search(text)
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
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
            blocks[-1][key.lower() if key.lower() in ("id", "source", "target") else key] = value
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
