"""GraphML, as Cytoscape, yEd, igraph, Gephi and networkx write it.

networkx refuses a graph that mixes directed and undirected edges, and expands XML entities.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element, ParseError

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.annotations import (
    ARROWS_KNOWN,
    KIND_WORDS,
    Annotations,
    is_yes,
    links_of,
)
from ragrid_core.formats.networks.shared.attributed import AttributedGraph, Attributes, relation_of
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.tables.text import shown
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted

_KEYS = (
    ("graph", "notes", "string"),
    ("graph", ARROWS_KNOWN, "boolean"),
    ("node", "name", "string"),
    ("node", "experiment", "int"),
    ("edge", "interaction", "string"),
    ("edge", "status", "string"),
)
# Whether yEd draws an arrowhead at the source, and at the target.
_YED_ARROWS: dict[tuple[bool, bool], WrittenMark] = {
    (False, False): "--",
    (True, False): "<-",
    (True, True): "<->",
}


def read_graphml(text: str, draft: Draft) -> None:
    graph = AttributedGraph()
    titles: dict[str, str] = {}
    directed: list[bool] = []
    graphs = hyperedges = 0
    for is_start, tag, element in _elements(text):
        if is_start:
            if tag == "graph":
                graphs += not directed
                directed.append(element.get("edgedefault", "").lower() != "undirected")
        elif tag == "key":
            titles[element.get("id", "")] = element.get("attr.name") or element.get("id", "")
        elif tag == "graph":
            directed.pop()
            draft.arrows_known |= is_yes(_attributes(element, titles).get(ARROWS_KNOWN, ""))
        elif tag in ("node", "edge") and directed and graphs == 1:
            attributes = _attributes(element, titles)
            if tag == "node":
                graph.add_node(_required(element, "id"), attributes)
            else:
                source, target = _required(element, "source"), _required(element, "target")
                mark = _mark(element, directed[-1])
                graph.add_edge(source, mark, target, relation_of(attributes))
            element.clear()
        elif tag == "hyperedge":
            hyperedges += 1
    if graphs > 1:
        draft.dialogue.notes.append(f"Read only the first of the file's {graphs} graphs.")
    if hyperedges:
        draft.dialogue.notes.append(f"Skipped {counted(hyperedges, 'hyperedge')}.")
    for source, _, target, _ in graph.edges if not graph.nodes else ():
        graph.add_node(source, {})
        graph.add_node(target, {})
    graph.fill(draft)


def write_graphml(graph: MixedGraph, annotations: Annotations) -> bytes:
    # An undirected edge among arrows is told by its interaction alone: networkx refuses a file
    # that uses GraphML's own directed="false" for it.
    default = "directed" if graph.directed or graph.confounded else "undirected"
    about = _data(
        notes="\n".join(annotations.notes), arrows_known="true" * annotations.arrows_known
    )
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
            for owner, name, kind in _KEYS
        ),
        f'  <graph edgedefault="{default}">{about}',
    ]
    for vertex in graph.vertices:
        data = _data(name=vertex, experiment=str(annotations.experiments.get(vertex, "")))
        lines.append(f'    <node id="{escape(vertex)}">{data}</node>')
    for one, mark, other in links_of(graph):
        data = _data(interaction=KIND_WORDS[mark], status=annotations.status(one, other))
        lines.append(f'    <edge source="{escape(one)}" target="{escape(other)}">{data}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _data(**values: str) -> str:
    return "".join(
        f'<data key="{key}">{escape(text)}</data>' for key, text in values.items() if text
    )


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _elements(text: str) -> Iterator[tuple[bool, str, Element]]:
    """Each element as it opens and as it closes."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    body = text.lstrip()
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(body), events=("start", "end")):
            if depth == 0 and _tag(element) != "graphml":
                raise ReadError(
                    f"This is XML of the kind {shown(_tag(element))}, not GraphML. Export the "
                    "network as GraphML, SIF or an edge list."
                )
            depth += 1 if event == "start" else -1
            if depth > limits.MOST_DEPTH:
                raise limits.too_deep()
            yield event == "start", _tag(element), element
    except DefusedXmlException:
        raise ReadError(
            "The file declares XML entities, which are refused because they can expand without "
            "limit. Remove its DOCTYPE, or export it again."
        ) from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        raise ReadError(
            f"Line {line} is not valid XML ({str(error).partition(':')[0]}). The file may be cut "
            "short: export it again."
        ) from None


def _required(element: Element, attribute: str) -> str:
    value = element.get(attribute)
    if value is None:
        raise ReadError(
            f"One <{_tag(element)}> has no {attribute}. Add it, or export the file again."
        )
    return value


def _attributes(element: Element, titles: dict[str, str]) -> Attributes:
    attributes = {}
    for data in element:
        if _tag(data) == "data":
            key = data.get("key", "")
            attributes[titles.get(key, key)] = data.text or ""
            for part in data.iter():
                if _tag(part) == "NodeLabel" and (part.text or "").strip():
                    attributes.setdefault("NodeLabel", part.text or "")
    return attributes


def _mark(element: Element, directed: bool) -> WrittenMark:
    if not is_yes(element.get("directed", str(directed))):
        return "--"
    for part in element.iter():
        if _tag(part) == "Arrows":
            heads = part.get("source", "none") != "none", part.get("target") != "none"
            return _YED_ARROWS.get(heads, "->")
    return "->"
