"""Graphviz's DOT."""

from __future__ import annotations

from collections.abc import Mapping

from ragrid_core.formats.networks.shared.annotations import Annotations, Value, as_text, links_of
from ragrid_core.formats.networks.shared.attributed import ATTRIBUTE_FLAGS
from ragrid_core.formats.networks.shared.dot_graphs import read_statements
from ragrid_core.formats.networks.shared.dot_syntax import OPENING
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.graphs.mixed import MixedGraph

_STYLES: dict[str, dict[str, Value]] = {
    "->": {},
    "--": {"dir": "none"},
    "<->": {"dir": "both"},
    "o->": {"dir": "both", "arrowtail": "odot"},
    "o-o": {"dir": "both", "arrowtail": "odot", "arrowhead": "odot"},
}


def signature(source: Source) -> bool:
    opening = OPENING.search(source.code)
    return bool(opening and opening["kind"].lower().endswith("graph"))


def read(source: Source, draft: Draft) -> None:
    read_statements(source.text, draft, ("latent", "unobserved", "selected"))


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    lines = [f"// note: {note}" for note in annotations.notes]
    lines += [f"{key}=true;" for key, value in annotations.of_graph().items() if value is True]
    if annotations.simulated:
        lines.append('label="Simulated";')
    ids = _ids(graph)
    for name in graph.vertices:
        held = annotations.of_node(name)
        if "&" in name or name.startswith("%"):
            # Graphviz would draw R&amp;D as R&D.
            held["label"] = name.replace("&", "&amp;")
        if place := held.get("experiment"):
            held |= {"xlabel": str(place), "peripheries": 2}
        lines.append(_statement(ids[name], held))
    for one, mark, other in links_of(graph):
        held = _STYLES[mark] | annotations.of_edge(one, other)
        if held.get("shaky"):
            held["style"] = "dashed"
        if isinstance(support := held.get("support"), float):
            held["label"] = f"{support:.0%}" + " shaky" * bool(held["shaky"])
        lines.append(_statement(f"{ids[one]} -> {ids[other]}", held))
    return "".join(["digraph {\n", *(f"  {line}\n" for line in lines), "}\n"]).encode()


def _ids(graph: MixedGraph) -> dict[str, str]:
    """Graphviz renumbers any name that begins with %, so such a name needs an id of its own."""
    taken, ids = set(graph.vertices), {}
    for name in graph.vertices:
        own = name
        while own.startswith("%") or (own != name and own in taken):
            own = f"_{own}"
        taken.add(own)
        ids[name] = _quoted(own)
    return ids


def _statement(subject: str, held: Mapping[str, Value]) -> str:
    settings = ", ".join(f"{key}={_value(value)}" for key, value in held.items())
    return f"{subject} [{settings}];" if held else f"{subject};"


def _value(value: Value) -> str:
    is_bare = isinstance(value, int) or value in ("none", "both", "odot")
    return as_text(value) if is_bare else _quoted(str(value))


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


FORMAT = Format(
    "dot", "DOT", read, signature, flags=ATTRIBUTE_FLAGS, writer=Writer(".dot", "DOT", write)
)
