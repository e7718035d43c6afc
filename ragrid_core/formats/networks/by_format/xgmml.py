"""XGMML, as Cytoscape writes it."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from ragrid_core.formats.networks.shared.annotations import is_yes
from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    AttributedGraph,
    Attributes,
    stated_mark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.markup import children, elements, required
from ragrid_core.formats.networks.shared.source import Source

_OWN = {"label", "weight"}


def signature(source: Source) -> bool:
    # Tetrad's XML has the same root.
    return source.xml_root == "graph" and "<variables>" not in source.start


def read(source: Source, draft: Draft) -> None:
    graph = AttributedGraph(labels_relate=True)
    depth = 0
    for is_start, tag, element in elements(source.text, "graph", "XGMML"):
        own = {key.rpartition("}")[2]: value for key, value in element.items()}
        if tag == "graph":
            if is_start and not depth and "directed" in own:
                graph.declare(directed=is_yes(own["directed"]))
            depth += 1 if is_start else -1
        # A group lists its members by reference.
        elif not is_start and tag in ("node", "edge") and "href" not in own:
            held = _attributes(element)
            if tag == "edge":
                one, other = required(element, "source"), required(element, "target")
                graph.add_edge(one, stated_mark(own.get("directed")), other, held)
            else:
                name = own.get("id") or own.get("label") or required(element, "id")
                graph.add_node(name, held)
                if any(any(True for _ in children(att, "graph")) for att in element):
                    graph.scenery.add(name)
            element.clear()
    graph.fill(draft)


def _attributes(element: Element) -> Attributes:
    held = {key: text for key, text in element.items() if key in _OWN}
    for att in children(element, "att"):
        if (name := att.get("name")) and (value := att.get("value")) is not None:
            held[name] = value
    return held


FORMAT = Format("xgmml", "XGMML", read, signature, flags=ATTRIBUTE_FLAGS)
