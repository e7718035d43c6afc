"""Meek's four rules (Meek, 1995), with a reason for each edge they orient."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.chordal import is_chordal_chain
from ragrid_core.graphs.mixed import Arc, MixedGraph


@dataclass(frozen=True)
class Orientation:
    arc: Arc
    rule: int
    forced_by: tuple[Arc, ...]

    @property
    def reason(self) -> str:
        tail, head = self.arc
        first, last = self.forced_by[0], self.forced_by[-1]
        given = " and ".join(f"{a} → {b}" for a, b in self.forced_by)
        reverse = f"{head} → {tail}"
        if self.rule == 1:
            trouble = f"make the unlinked {first[0]} and {head} collide at {tail}"
        elif self.rule == 2:
            trouble = "close a loop"
        elif self.rule == 3:
            trouble = (
                f"close a loop, or make the unlinked {first[0]} and {last[0]} collide at {tail}"
            )
        else:
            trouble = f"close a loop, or make the unlinked {first[0]} and {head} collide at {tail}"
        return f"Given {given}, the arrow {reverse} would {trouble}. So it is {tail} → {head}."


def close(graph: MixedGraph) -> tuple[MixedGraph, list[Orientation]]:
    """The graph with every direction that its arrows imply. Some DAG must fit it."""
    if not graph.directed or not graph.undirected or is_chordal_chain(graph):
        return graph, []
    found = propagate(Adjacency(graph), graph.directed)
    return (graph.with_arrows(step.arc for step in found) if found else graph), found


def propagate(edges: Adjacency, new_arcs: Iterable[Arc]) -> list[Orientation]:
    """Orients in `edges` all that follows from `new_arcs`, which must be in it already."""
    found = []
    waiting = deque(new_arcs)
    while waiting:
        a, b = waiting.popleft()
        if not (edges.open[a] or edges.open[b]):
            continue
        consequences = _consequences(edges, a, b)
        for step in sorted(consequences, key=lambda step: (step.rule, step.arc, step.forced_by)):
            tail, head = step.arc
            if head in edges.open[tail]:
                edges.direct(tail, head)
                found.append(step)
                waiting.append(step.arc)
    return found


def _consequences(edges: Adjacency, a: str, b: str) -> Iterator[Orientation]:
    """Every use of a rule in which a -> b is one of the forcing arrows."""
    open_, adjacent = edges.open, edges.adjacent
    for c in open_[b] - adjacent[a]:
        yield Orientation((b, c), 1, ((a, b),))
    for c in open_[a] & edges.children[b]:
        yield Orientation((a, c), 2, ((a, b), (b, c)))
    for c in open_[b] & edges.parents[a]:
        yield Orientation((c, b), 2, ((c, a), (a, b)))
    if not (beside := open_[a] & adjacent[b]):
        return
    for c in edges.colliding(a, b):
        for x in beside & open_[b] & open_[c]:
            yield Orientation((x, b), 3, ((a, b), (c, b)))
    for c in edges.children[b] - adjacent[a]:
        for x in beside & open_[c]:
            yield Orientation((x, c), 4, ((a, b), (b, c)))
    # Rule 4 with a -> b as its second arrow. If x and a are joined by an arrow instead, rule 2
    # orients x -> b, or c -> x, after which rule 1 does.
    for c in edges.parents[a] - adjacent[b]:
        for x in beside & open_[b] & open_[c]:
            yield Orientation((x, b), 4, ((c, a), (a, b)))
