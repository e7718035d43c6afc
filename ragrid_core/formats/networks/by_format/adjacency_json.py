"""networkx's adjacency JSON, and its plainer dictionary of each vertex's neighbours."""

from __future__ import annotations

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.attributed import ATTRIBUTE_FLAGS, AttributedGraph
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
    if not isinstance(document, dict):
        return False
    if "adjacency" in document and "nodes" in document:
        return True
    if not document.keys().isdisjoint(("elements", "nodes", "edges", "links")):
        return False
    # A vertex's neighbours are vertices too, which tells this from any other dictionary.
    return all(map(_are_neighbours, document.values())) and any(
        name in document for neighbours in document.values() for name in neighbours
    )


def read(source: Source, draft: Draft) -> None:
    document, graph = source.json, AttributedGraph()
    if isinstance(document, dict) and "adjacency" in document:
        _add_adjacency(document, graph)
    elif isinstance(document, dict) and all(map(_are_neighbours, document.values())):
        for name, neighbours in document.items():
            graph.add_node(name, {})
            for other in neighbours:
                graph.add_node(other, {})
                held = attributes_of(neighbours[other]) if isinstance(neighbours, dict) else {}
                graph.add_edge(name, "bare", other, held)
    else:
        raise ReadError(f"The JSON does not list each vertex's neighbours. {EXPORT}")
    graph.fill(draft)
    if "adjacency" not in document:
        draft.expect_lines_if_symmetric()


def _are_neighbours(value: object) -> bool:
    if isinstance(value, dict):
        return all(isinstance(held, dict) for held in value.values())
    return isinstance(value, list) and all(isinstance(name, str) for name in value)


def _add_adjacency(document: Object, graph: AttributedGraph) -> None:
    nodes, lists = objects(document.get("nodes"), "nodes"), document["adjacency"]
    if not isinstance(lists, list) or len(lists) != len(nodes):
        raise ReadError(f"The JSON does not have one list of neighbours for each node. {EXPORT}")
    undirected = declare_direction(document, graph) is False
    done = set()
    for node, neighbours in zip(nodes, lists, strict=True):
        one = id_of(node, "id", "nodes")
        graph.add_node(one, {key: text for key, text in attributes_of(node).items() if key != "id"})
        for neighbour in objects(neighbours, "neighbours"):
            other = id_of(neighbour, "id", "neighbours")
            # An undirected edge is listed at both of its ends.
            if not (undirected and (other, one) in done):
                graph.add_edge(one, "--" if undirected else "bare", other, attributes_of(neighbour))
                done.add((one, other))


FORMAT = Format("adjacency-json", "networkx adjacency JSON", read, signature, flags=ATTRIBUTE_FLAGS)
