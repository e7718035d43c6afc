"""GraphML, as Cytoscape, yEd, igraph, Gephi and networkx write it.

networkx refuses a graph that mixes directed and undirected edges, and expands XML entities.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from xml.etree.ElementTree import Element

from ragrid_core.formats.networks.shared.annotations import (
    EDGE_TYPES,
    GRAPH_TYPES,
    KIND_WORDS,
    NODE_TYPES,
    Annotations,
    Value,
    as_text,
    links_of,
    read_settings,
)
from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    DRAWN,
    AttributedGraph,
    Attributes,
    stated_mark,
)
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.markup import children, elements, required, tag_of
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted

_KEYS = {
    "graph": GRAPH_TYPES,
    "node": {"name": "string"} | NODE_TYPES,
    "edge": {"interaction": "string"} | EDGE_TYPES,
}


@dataclass
class _Keys:
    titles: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, Attributes] = field(default_factory=lambda: {owner: {} for owner in _KEYS})

    def declare(self, key: Element) -> None:
        title = self.titles[key.get("id", "")] = key.get("attr.name") or key.get("id", "")
        for default in children(key, "default"):
            for owner, held in self.defaults.items():
                if key.get("for", "all") in (owner, "all"):
                    held[title] = default.text or ""

    def attributes(self, element: Element) -> Attributes:
        held = dict(self.defaults[tag_of(element)])
        for data in children(element, "data"):
            key = data.get("key", "")
            held[self.titles.get(key, key)] = data.text or ""
            for part in data.iter():
                # yEd's desktop and online editors keep the label in different places.
                text = part.get("Text") or part.text or ""
                if tag_of(part) in ("NodeLabel", "Label", "Label.Text") and text.strip():
                    held.setdefault("NodeLabel", text)
        return held


def signature(source: Source) -> bool:
    return source.xml_root == "graphml"


def read(source: Source, draft: Draft) -> None:
    graph, keys = AttributedGraph(), _Keys()
    directed: list[bool] = []
    graphs = hyperedges = 0
    for is_start, tag, element in elements(source.text, "graphml", "GraphML"):
        if is_start:
            if tag == "graph":
                graphs += not directed
                directed.append(element.get("edgedefault", "").lower() != "undirected")
                if graphs == len(directed) == 1:
                    graph.declare(directed=directed[0])
        elif tag == "key":
            keys.declare(element)
        elif tag == "graph":
            directed.pop()
            read_settings(keys.attributes(element), draft)
        elif tag == "node" and directed and graphs == 1:
            graph.add_node(required(element, "id"), keys.attributes(element))
            if any(True for _ in children(element, "graph")):
                graph.scenery.add(required(element, "id"))
            element.clear()
        elif tag == "edge" and directed and graphs == 1:
            one, other = required(element, "source"), required(element, "target")
            graph.add_edge(one, _mark(element, directed), other, keys.attributes(element))
            element.clear()
        elif tag == "hyperedge":
            hyperedges += 1
    if graphs > 1:
        draft.note(f"Read only the first of the file's {graphs} graphs.")
    if hyperedges:
        draft.note(f"Skipped {counted(hyperedges, 'hyperedge')}.")
    graph.add_ends_if_no_nodes()
    graph.fill(draft)


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    # An undirected edge among arrows is told by its interaction alone: networkx refuses a file
    # that uses GraphML's own directed="false" for it.
    default = "directed" if graph.directed or graph.confounded else "undirected"
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
            for owner, types in _KEYS.items()
            for name, kind in types.items()
        ),
        f'  <graph edgedefault="{default}">{_data(annotations.of_graph())}',
    ]
    for vertex in graph.vertices:
        data = _data({"name": vertex, **annotations.of_node(vertex)})
        lines.append(f'    <node id="{escape(vertex)}">{data}</node>')
    for one, mark, other in links_of(graph):
        data = _data({"interaction": KIND_WORDS[mark], **annotations.of_edge(one, other)})
        lines.append(f'    <edge source="{escape(one)}" target="{escape(other)}">{data}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _data(values: Mapping[str, Value]) -> str:
    return "".join(
        f'<data key="{key}">{escape(as_text(value))}</data>' for key, value in values.items()
    )


def _mark(element: Element, directed: list[bool]) -> WrittenMark:
    """`directed` is the default of each graph that the edge lies in, the outermost first."""
    mark = stated_mark(element.get("directed"))
    if mark == "--" or (mark == "bare" and not directed[-1]):
        return "--" if mark == "--" or directed[0] else "bare"
    for part in element.iter():
        if tag_of(part) == "Arrows":
            return DRAWN[part.get("source", "none") != "none", part.get("target") != "none"]
    return "->"


FORMAT = Format(
    "graphml",
    "GraphML",
    read,
    signature,
    flags=ATTRIBUTE_FLAGS,
    writer=Writer(".graphml", "GraphML", write),
)
