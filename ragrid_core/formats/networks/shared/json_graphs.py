"""The parts of a graph in JSON, whichever program wrote it."""

from __future__ import annotations

from typing import Any

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.annotations import as_text
from ragrid_core.formats.networks.shared.attributed import AttributedGraph, Attributes, stated_mark
from ragrid_core.formats.networks.shared.draft import Draft

Object = dict[str, Any]

_EXPORT = "Export the network again as Cytoscape.js JSON, CX2, GraphML or SIF."


def objects(value: object, what: str) -> list[Object]:
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return value
    raise ReadError(f"The JSON has no list of {what} where one is expected. {_EXPORT}")


def attributes_of(value: object) -> Attributes:
    """The plain values of an object, as text."""
    items = value.items() if isinstance(value, dict) else ()
    return {key: as_text(item) for key, item in items if isinstance(item, str | bool)}


def id_of(element: Object, key: str, what: str) -> str:
    value = element.get(key)
    if not isinstance(value, str):
        raise ReadError(f"One of the JSON's {what} has no {key} as a name or a number. {_EXPORT}")
    return value


def aspects(document: object) -> dict[str, list[Object]]:
    """CX and CX2 are lists of named parts, each of which may come in several pieces."""
    joined: dict[str, list[Object]] = {}
    for piece in objects(document, "CX aspects"):
        for name, items in piece.items():
            if isinstance(items, list):
                joined.setdefault(name, []).extend(item for item in items if isinstance(item, dict))
    if any(status.get("success") is False for status in joined.get("status", ())):
        raise ReadError("The CX file records that its export failed part way. Download it again.")
    return joined


def read_elements(document: object, draft: Draft) -> None:
    """Nodes with an id and edges with a source and a target, in one list or in two."""
    nodes, edges = _nodes_and_edges(document)
    graph = AttributedGraph()
    directed = declare_direction(document, graph)
    for place, node in enumerate(nodes):
        held = attributes_of(node)
        # D3 refers to a node that has no id by its place in the list.
        by_place = "id" not in node and "name" in held
        held.pop("id", None)
        graph.add_node(str(place) if by_place else id_of(node, "id", "nodes"), held)
        graph.scenery.add(held.get("parent", ""))
    ends = [_ends(element) for element in edges]
    ids = _ids_by_place(list(graph.nodes), {end for pair in ends for end in pair})
    for (source, target), element in zip(ends, edges, strict=True):
        held = attributes_of(element)
        mark = "bare" if directed is False else stated_mark(held.get("directed"))
        graph.add_edge(ids.get(source, source), mark, ids.get(target, target), held)
    graph.add_ends_if_no_nodes()
    graph.fill(draft)


def declare_direction(document: object, graph: AttributedGraph) -> bool | None:
    directed = document.get("directed") if isinstance(document, dict) else None
    if not isinstance(directed, bool):
        return None
    graph.declare(directed=directed)
    return directed


def _nodes_and_edges(document: object) -> tuple[list[Object], list[Object]]:
    holder = document.get("elements", document) if isinstance(document, dict) else document
    if not isinstance(holder, dict):
        elements = [_data(element) for element in objects(holder, "nodes or edges")]
        return [e for e in elements if not _is_edge(e)], list(filter(_is_edge, elements))
    lists = {key for key, value in holder.items() if isinstance(value, list) and value}
    if holder.keys().isdisjoint(("edges", "links")) and lists != {"nodes"}:
        raise ReadError(f"The JSON has no list of nodes or edges that can be read. {_EXPORT}")
    nodes, edges, links = (
        [_data(element) for element in objects(holder.get(key) or [], key)]
        for key in ("nodes", "edges", "links")
    )
    return nodes, edges + links


def _data(element: Object) -> Object:
    """Cytoscape wraps everything in `data`. In networkx that may be one attribute among others."""
    data = element.get("data")
    if isinstance(data, dict) and not _is_edge(element):
        return data if "id" not in element or "id" in data or _is_edge(data) else element
    return element


def _is_edge(element: Object) -> bool:
    return {"source", "target"} <= element.keys() or {"from", "to"} <= element.keys()


def _ends(element: Object) -> tuple[str, str]:
    is_from_to = "to" in element and "target" not in element
    one, other = ("from", "to") if is_from_to else ("source", "target")
    return id_of(element, one, "edges"), id_of(element, other, "edges")


def _ids_by_place(ids: list[str], ends: set[str]) -> dict[str, str]:
    """networkx before version 2 gave an edge's ends as places in the list of nodes."""
    by_place = {str(place): node for place, node in enumerate(ids)}
    return by_place if not ends.issubset(ids) and ends <= by_place.keys() else {}
