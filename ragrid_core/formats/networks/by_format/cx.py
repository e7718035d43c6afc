"""NDEx's and Cytoscape's CX, in which attributes are aspects apart from the nodes and edges."""

from __future__ import annotations

from collections import defaultdict

from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    AttributedGraph,
    Attributes,
    stated_mark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.json_graphs import (
    Object,
    aspects,
    attributes_of,
    first_aspects,
    id_of,
)
from ragrid_core.formats.networks.shared.source import Source

_ASPECTS = {"numberVerification", "metaData", "nodes", "edges", "networkAttributes"}


def signature(source: Source) -> bool:
    return not _ASPECTS.isdisjoint(first_aspects(source))


def read(source: Source, draft: Draft) -> None:
    parts, graph = aspects(source.json), AttributedGraph()
    of_nodes, of_edges = (
        _by_owner(parts.get(f"{kind}Attributes", [])) for kind in ("node", "edge")
    )
    for node in parts.get("nodes", []):
        own, name = attributes_of(node), id_of(node, "@id", "nodes")
        stated = {"name": own.get("n", ""), "represents": own.get("r", "")}
        graph.add_node(name, of_nodes[name] | {key: text for key, text in stated.items() if text})
    graph.scenery.update(attributes_of(group).get("@id", "") for group in parts.get("cyGroups", []))
    for element in parts.get("edges", []):
        own = attributes_of(element)
        held = of_edges[own.get("@id", "")] | ({"interaction": own["i"]} if "i" in own else {})
        one, other = id_of(element, "s", "edges"), id_of(element, "t", "edges")
        graph.add_edge(one, stated_mark(held.get("directed")), other, held)
    if (networks := len(parts.get("cySubNetworks", []))) > 1:
        draft.note(f"The file is a collection of {networks} networks, which were read as one.")
    graph.fill(draft)


def _by_owner(entries: list[Object]) -> defaultdict[str, Attributes]:
    held: defaultdict[str, Attributes] = defaultdict(dict)
    for entry in entries:
        plain, owners = attributes_of(entry), entry.get("po")
        for owner in owners if isinstance(owners, list) else [owners]:
            if isinstance(owner, str) and "n" in plain and "v" in plain:
                held[owner][plain["n"]] = plain["v"]
    return held


FORMAT = Format("cx", "NDEx CX", read, signature, flags=ATTRIBUTE_FLAGS)
