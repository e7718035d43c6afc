"""Cytoscape's JSON (.cyjs), and the node-link JSON of networkx and D3."""

from __future__ import annotations

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    AttributedGraph,
    stated_mark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.json_graphs import (
    EXPORT,
    Object,
    attributes_of,
    declare_direction,
    id_of,
    objects,
)
from ragrid_core.formats.networks.shared.source import Source


def signature(source: Source) -> bool:
    document = source.json if source.is_json else None
    if isinstance(document, list):
        return any(isinstance(e, dict) and _is_edge(_data(e)) for e in document)
    if not isinstance(document, dict) or "edgesSet" in document:
        return False
    return not document.keys().isdisjoint(("elements", "nodes", "edges", "links"))


def read(source: Source, draft: Draft) -> None:
    document = source.json
    nodes, edges = _nodes_and_edges(document)
    graph = AttributedGraph(labels_relate=True)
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
    for (one, other), element in zip(ends, edges, strict=True):
        held = attributes_of(element)
        mark = "bare" if directed is False else stated_mark(held.get("directed"))
        graph.add_edge(ids.get(one, one), mark, ids.get(other, other), held)
    graph.add_ends_if_no_nodes()
    graph.fill(draft)


def _nodes_and_edges(document: object) -> tuple[list[Object], list[Object]]:
    holder = document.get("elements", document) if isinstance(document, dict) else document
    if not isinstance(holder, dict):
        elements = [_data(element) for element in objects(holder, "nodes or edges")]
        return [e for e in elements if not _is_edge(e)], list(filter(_is_edge, elements))
    lists = {key for key, value in holder.items() if isinstance(value, list) and value}
    if holder.keys().isdisjoint(("edges", "links")) and lists != {"nodes"}:
        raise ReadError(f"The JSON has no list of nodes or edges that can be read. {EXPORT}")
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


FORMAT = Format("cytoscape-json", "Cytoscape JSON", read, signature, flags=ATTRIBUTE_FLAGS)
