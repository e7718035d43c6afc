"""What a written graph carries besides its edges."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from ragrid_core.formats.networks.draft import UNPRINTABLE, Link
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge

KIND_WORDS = {"->": "directed", "--": "undirected", "<->": "bidirected", "o->": "o->", "o-o": "o-o"}
ARROWS_KNOWN = "arrows_known"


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
    unobserved: Sequence[str]
    positions: Mapping[str, tuple[float, float]]

    def status(self, one: str, other: str) -> str:
        return one_line(self.edge_status.get(edge(one, other), ""))


def one_line(text: str) -> str:
    return re.sub(" +", " ", UNPRINTABLE.sub(" ", text)).strip()


def is_yes(text: str) -> bool:
    return text.strip().lower() in ("true", "yes", "1")


def links_of(graph: MixedGraph) -> Iterator[Link]:
    yield from ((tail, "->", head) for tail, head in graph.directed)
    yield from ((one, "--", other) for one, other in graph.undirected)
    yield from graph.confounded


def lone_vertices(graph: MixedGraph) -> list[str]:
    joined = {name for one, _, other in links_of(graph) for name in (one, other)}
    return [vertex for vertex in graph.vertices if vertex not in joined]
