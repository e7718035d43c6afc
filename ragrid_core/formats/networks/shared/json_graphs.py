"""The parts of a graph in JSON, whichever program wrote it."""

from __future__ import annotations

from typing import Any

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.annotations import as_text
from ragrid_core.formats.networks.shared.attributed import AttributedGraph, Attributes
from ragrid_core.formats.networks.shared.source import Source

Object = dict[str, Any]

EXPORT = "Export the network again as Cytoscape.js JSON, CX2, GraphML or SIF."


def objects(value: object, what: str) -> list[Object]:
    if isinstance(value, list) and all(isinstance(item, dict) for item in value):
        return value
    raise ReadError(f"The JSON has no list of {what} where one is expected. {EXPORT}")


def attributes_of(value: object) -> Attributes:
    """The plain values of an object, as text."""
    items = value.items() if isinstance(value, dict) else ()
    return {key: as_text(item) for key, item in items if isinstance(item, str | bool)}


def id_of(element: Object, key: str, what: str) -> str:
    value = element.get(key)
    if not isinstance(value, str):
        raise ReadError(f"One of the JSON's {what} has no {key} as a name or a number. {EXPORT}")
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


def declare_direction(document: object, graph: AttributedGraph) -> bool | None:
    directed = document.get("directed") if isinstance(document, dict) else None
    if not isinstance(directed, bool):
        return None
    graph.declare(directed=directed)
    return directed


def first_aspects(source: Source) -> set[str]:
    """The names of the first parts, if the JSON is laid out as CX and CX2 are."""
    pieces = source.json[:50] if source.is_json and isinstance(source.json, list) else []
    return {name for piece in pieces if isinstance(piece, dict) for name in piece}
