"""What a written graph carries besides its edges, and how that is read back."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from ragrid_core.formats.networks.reading import EdgeRecord
from ragrid_core.formats.networks.shared.draft import UNPRINTABLE, Draft
from ragrid_core.formats.networks.shared.links import Link
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge

Value = str | int | float | bool

KIND_WORDS = {"->": "directed", "--": "undirected", "<->": "bidirected", "o->": "o->", "o-o": "o-o"}
ARROWS_KNOWN, SIMULATED = "arrows_known", "graph_simulated"
GRAPH_TYPES = {"notes": "string", ARROWS_KNOWN: "boolean", SIMULATED: "boolean"}
NODE_TYPES = {"experiment": "int", "unobserved": "boolean"}
EDGE_TYPES = {
    "status": "string",
    "basis": "string",
    "support": "double",
    "shaky": "boolean",
    "strength": "double",
    "simulated": "boolean",
}
_KNOWN_LINE, _SIMULATED_LINE, _UNOBSERVED = "# arrows: known", "# simulated: yes", "# unobserved: "
_SETTING = re.compile(r"(\w+)=([^\s,\]]+)")


class Fact(Protocol):
    """What is kept of the project's account of an edge. It reads back as an `EdgeRecord`."""

    @property
    def basis(self) -> str: ...
    @property
    def support(self) -> float | None: ...
    @property
    def shaky(self) -> bool: ...
    @property
    def strength(self) -> float | None: ...
    @property
    def simulated(self) -> bool: ...


@dataclass(frozen=True)
class Annotations:
    experiments: Mapping[str, int]
    """Each target's place in the plan, from 1."""
    edge_status: Mapping[Edge, str]
    notes: Sequence[str]
    arrows_known: bool
    edge_facts: Mapping[Edge, Fact]
    unobserved: Collection[str]
    positions: Mapping[str, tuple[float, float]]
    simulated: bool

    def of_graph(self) -> dict[str, Value]:
        held: dict[str, Value] = {
            "notes": "\n".join(self.notes),
            ARROWS_KNOWN: self.arrows_known,
            SIMULATED: self.simulated,
        }
        return {key: value for key, value in held.items() if value}

    def comments(self) -> list[str]:
        """For formats with room only for lines of text. `read_comment` takes them back."""
        return [
            *[_KNOWN_LINE] * self.arrows_known,
            *[_SIMULATED_LINE] * self.simulated,
            *(f"# note: {note}" for note in self.notes),
            *(f"# experiment {place}: {name}" for name, place in self.experiments.items()),
            *(_UNOBSERVED + name for name in sorted(self.unobserved)),
        ]

    def of_node(self, name: str) -> dict[str, Value]:
        held = {"experiment": self.experiments.get(name), "unobserved": name in self.unobserved}
        return {key: value for key, value in held.items() if value}

    def of_edge(self, one: str, other: str) -> dict[str, Value]:
        pair = edge(one, other)
        held: dict[str, Value | None] = {"status": one_line(self.edge_status.get(pair, "")) or None}
        if fact := self.edge_facts.get(pair):
            held |= {
                "basis": fact.basis,
                "support": _rounded(fact.support),
                "shaky": bool(fact.shaky),
                "strength": _rounded(fact.strength),
                "simulated": fact.simulated or None,
            }
        return {key: value for key, value in held.items() if value is not None}

    def remark(self, one: str, other: str, **more: Value) -> str:
        """For formats with room only for a line of text: known [basis=learned, shaky=false]."""
        held = self.of_edge(one, other) | more
        status = held.pop("status", "")
        settings = ", ".join(f"{key}={as_text(value)}" for key, value in held.items())
        return f"{status} [{settings}]".strip() if held else str(status)


def read_comment(line: str, draft: Draft) -> None:
    line = line.strip()
    draft.arrows_known |= line.lower() == _KNOWN_LINE
    draft.simulated |= line.lower() == _SIMULATED_LINE
    if line.startswith(_UNOBSERVED):
        draft.unobserved.add(line.removeprefix(_UNOBSERVED))


def read_settings(held: Mapping[str, str], draft: Draft) -> None:
    draft.arrows_known |= is_yes(held.get(ARROWS_KNOWN, ""))
    draft.simulated |= is_yes(held.get(SIMULATED, ""))


def read_remark(remark: str, one: str, other: str, draft: Draft) -> None:
    start = remark.rfind("[basis=")
    held = dict(_SETTING.findall(remark, start)) if start >= 0 else {}
    read_settings(held, draft)
    if record := record_of(held):
        draft.edge_facts[edge(one, other)] = record


def has_records(keys: Collection[str]) -> bool:
    """Whether these attributes or columns are ours, and so `strength` is no score to cut by."""
    return "basis" in keys and "shaky" in keys


def record_of(held: Mapping[str, str]) -> EdgeRecord | None:
    if not has_records(held) or not held["basis"]:
        return None
    support, strength = (_share(held.get(key, "")) for key in ("support", "strength"))
    simulated = is_yes(held.get("simulated", ""))
    return EdgeRecord(held["basis"], support, is_yes(held["shaky"]), strength, simulated)


def _rounded(share: float | None) -> float | None:
    return None if share is None else round(float(share), 6)


def _share(text: str) -> float | None:
    number = parse_number(text.replace(",", "."), False)
    return number if number is not None and 0 <= number <= 1 else None


def as_text(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def one_line(text: str) -> str:
    return re.sub(" +", " ", UNPRINTABLE.sub(" ", text)).strip()


def is_yes(text: str) -> bool:
    return text.strip().lower() in ("true", "yes", "1", "t")


def links_of(graph: MixedGraph) -> Iterator[Link]:
    yield from ((tail, "->", head) for tail, head in graph.directed)
    yield from ((one, "--", other) for one, other in graph.undirected)
    yield from graph.confounded


def lone_vertices(graph: MixedGraph) -> list[str]:
    joined = {name for one, _, other in links_of(graph) for name in (one, other)}
    return [vertex for vertex in graph.vertices if vertex not in joined]
