"""Cytoscape's JSON (.cyjs), and the node-link JSON of networkx and D3."""

from __future__ import annotations

import json

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.attributed import AttributedGraph, Attributes, relation_of
from ragrid_core.formats.networks.shared.dialogue import Guess
from ragrid_core.formats.networks.shared.draft import Draft


def read_cytoscape_json(text: str, draft: Draft) -> None:
    document = _parse(text)
    graph = AttributedGraph()
    elements = [_attributes(element) for element in _elements(document)]
    has_nodes = not all("source" in element and "target" in element for element in elements)
    for place, element in enumerate(elements):
        if "source" in element and "target" in element:
            graph.add_edge(element["source"], "bare", element["target"], relation_of(element))
            for end in () if has_nodes else ("source", "target"):
                graph.add_node(element[end], {})
        elif "id" in element and not ("source" in element or "target" in element):
            graph.add_node(element.pop("id"), element)
        elif "name" in element or "id" in element:
            # D3 refers to a node that has no id by its place in the list.
            graph.add_node(element.pop("id", str(place)), element)
        else:
            raise ReadError(
                f"Element {place + 1} of the JSON has neither an id nor a source and a target. "
                "Export the network from Cytoscape as Cytoscape.js JSON, GraphML or SIF."
            )
    if isinstance(document, dict) and document.get("directed") is False:
        draft.bare = Guess("undirected")
    graph.fill(draft)


def _parse(text: str) -> object:
    try:
        # Numbers stay text, so that an id or name such as 1e3 keeps its spelling.
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except RecursionError:
        raise limits.too_deep() from None
    except json.JSONDecodeError as error:
        raise ReadError(
            f"Line {error.lineno} is not valid JSON ({error.msg}). Correct it, or export the "
            "file again."
        ) from None


def _elements(document: object) -> list[object]:
    holder = document.get("elements", document) if isinstance(document, dict) else document
    if isinstance(holder, list):
        return holder
    if isinstance(holder, dict):
        parts = [holder[key] for key in ("nodes", "edges", "links") if holder.get(key) is not None]
        if parts and all(isinstance(part, list) for part in parts):
            return [element for part in parts for element in part]
    raise ReadError(
        "The JSON has no list of nodes or edges. Export the network from Cytoscape as "
        "Cytoscape.js JSON, GraphML or SIF."
    )


def _attributes(element: object) -> Attributes:
    data = element.get("data", element) if isinstance(element, dict) else None
    if not isinstance(data, dict):
        return {}
    return {key: value for key, value in data.items() if isinstance(value, str)}
