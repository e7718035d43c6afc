"""CX2, the current format of NDEx and Cytoscape. Attributes are declared, and may have aliases."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping

from ragrid_core.formats.networks.shared.annotations import (
    EDGE_TYPES,
    GRAPH_TYPES,
    KIND_WORDS,
    NODE_TYPES,
    Annotations,
    links_of,
    read_settings,
)
from ragrid_core.formats.networks.shared.attributed import (
    ATTRIBUTE_FLAGS,
    AttributedGraph,
    Attributes,
    stated_mark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.json_graphs import (
    Object,
    aspects,
    attributes_of,
    first_aspects,
    id_of,
)
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.graphs.mixed import MixedGraph

_SHAPES = {
    "EDGE_TARGET_ARROW_SHAPE": {
        "->": "triangle",
        "<->": "triangle",
        "o->": "triangle",
        "o-o": "open_circle",
    },
    "EDGE_SOURCE_ARROW_SHAPE": {"<->": "triangle", "o->": "open_circle", "o-o": "open_circle"},
}


def signature(source: Source) -> bool:
    return "CXVersion" in first_aspects(source)


def read(source: Source, draft: Draft) -> None:
    parts, graph = aspects(source.json), AttributedGraph()
    of_node, of_edge = (_resolver(parts, kind) for kind in ("nodes", "edges"))
    for node in parts.get("nodes", []):
        graph.add_node(id_of(node, "id", "nodes"), of_node(node))
    for element in parts.get("edges", []):
        held = of_edge(element)
        one, other = id_of(element, "s", "edges"), id_of(element, "t", "edges")
        graph.add_edge(one, stated_mark(held.get("directed")), other, held)
    for settings in parts.get("networkAttributes", []):
        read_settings(attributes_of(settings), draft)
    graph.fill(draft)


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    ids = {name: number for number, name in enumerate(graph.vertices)}
    places = _places(graph, annotations)
    about = {"name": "Ran-GrID graph", **annotations.of_graph()}
    about["description"] = " ".join(annotations.notes).replace("&", "&amp;").replace("<", "&lt;")
    parts: dict[str, list[Object]] = {
        "attributeDeclarations": [
            {
                "networkAttributes": _declared(
                    {"name": "string", "description": "string"} | GRAPH_TYPES
                ),
                "nodes": _declared({"name": "string"} | NODE_TYPES),
                "edges": _declared({"interaction": "string"} | EDGE_TYPES),
            }
        ],
        "networkAttributes": [about],
        "nodes": [
            {"id": ids[name], "x": x, "y": y, "v": {"name": name, **annotations.of_node(name)}}
            for name, (x, y) in places.items()
        ],
        "edges": [
            {
                "id": number,
                "s": ids[one],
                "t": ids[other],
                "v": {"interaction": KIND_WORDS[mark], **annotations.of_edge(one, other)},
            }
            for number, (one, mark, other) in enumerate(links_of(graph))
        ],
        "visualProperties": [_style(annotations)],
    }
    document = [
        {"CXVersion": "2.0", "hasFragments": False},
        {"metaData": [{"name": name, "elementCount": len(part)} for name, part in parts.items()]},
        *({name: part} for name, part in parts.items()),
        {"status": [{"error": "", "success": True}]},
    ]
    pieces = ",\n".join(json.dumps(piece, ensure_ascii=False) for piece in document)
    return f"[{pieces}]\n".encode()


def _resolver(parts: dict[str, list[Object]], kind: str) -> Callable[[Object], Attributes]:
    """Gives an element's attributes under their full names, with the declared defaults."""
    names, defaults = {}, {}
    for declarations in parts.get("attributeDeclarations", []):
        declared = declarations.get(kind)
        for name, about in declared.items() if isinstance(declared, dict) else ():
            held = attributes_of(about)
            names[held.get("a", name)] = name
            if "v" in held:
                defaults[name] = held["v"]
    return lambda element: (
        defaults
        | {names.get(key, key): text for key, text in attributes_of(element.get("v")).items()}
    )


def _declared(types: Mapping[str, str]) -> Object:
    return {name: {"d": "integer" if kind == "int" else kind} for name, kind in types.items()}


def _places(graph: MixedGraph, annotations: Annotations) -> dict[str, tuple[float, float]]:
    """Where the user put each gene, or else on a ring: with no place, all would be drawn as one."""
    turn, radius = 2 * math.pi / len(graph.vertices), max(150, 15 * len(graph.vertices))
    return {
        name: annotations.positions.get(name)
        or (round(radius * math.cos(place * turn), 1), round(radius * math.sin(place * turn), 1))
        for place, name in enumerate(graph.vertices)
    }


def _style(annotations: Annotations) -> Object:
    def by(attribute: str, kind: str, looks: Mapping[object, object]) -> Object:
        pairs = [{"v": value, "vp": look} for value, look in looks.items()]
        return {
            "type": "DISCRETE",
            "definition": {"attribute": attribute, "type": kind, "map": pairs},
        }

    ends = {
        end: by("interaction", "string", {KIND_WORDS[mark]: look for mark, look in looks.items()})
        for end, looks in _SHAPES.items()
    }
    label = {"type": "PASSTHROUGH", "definition": {"attribute": "name", "type": "string"}}
    ringed = by("experiment", "integer", dict.fromkeys(annotations.experiments.values(), 5.0))
    return {
        "default": {
            "network": {"NETWORK_BACKGROUND_COLOR": "#FFFFFF"},
            "node": {"NODE_BACKGROUND_COLOR": "#DDE6F0", "NODE_BORDER_WIDTH": 1.0},
            "edge": {"EDGE_WIDTH": 2.0},
        },
        "nodeMapping": {"NODE_LABEL": label, "NODE_BORDER_WIDTH": ringed},
        "edgeMapping": ends | {"EDGE_LINE_STYLE": by("shaky", "boolean", {True: "dashed"})},
    }


FORMAT = Format(
    "cx2",
    "NDEx CX2",
    read,
    signature,
    flags=ATTRIBUTE_FLAGS,
    writer=Writer(".cx2", "CX2 for Cytoscape and NDEx", write),
)
