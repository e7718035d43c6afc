"""A few listed changes after which some DAG fits. Finding the fewest is NP-hard."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from ragrid_core.errors import LimitError
from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.extension import consistent_order, peel, would_collide
from ragrid_core.graphs.mixed import Arc, MixedGraph, edge
from ragrid_core.progress import report

Action = Literal["cut-loop", "drop-hidden", "trust-arrow", "trust-line", "add", "direct"]

_DESCRIPTIONS: dict[Action, str] = {
    "cut-loop": "Removed {0} → {1}, to break a feedback loop",
    "drop-hidden": "Removed {0} ↔ {1}, which stands for a hidden common cause",
    "trust-arrow": "Read {0} o-> {1} as {0} → {1}",
    "trust-line": "Read {0} o-o {1} as {0} — {1}",
    "add": "Added {0} — {1}, a shortcut across a ring; it counts for no gain",
    "direct": "Directed {0} → {1}, a guess that ends a conflict",
}
_MOST_CHANGES = 50_000
# Edges looked at while taking back needless changes.
_PRUNING_EFFORT = 200_000


@dataclass(frozen=True)
class Change:
    action: Action
    ends: Arc

    def __str__(self) -> str:
        return _DESCRIPTIONS[self.action].format(*self.ends)


def find_repair(graph: MixedGraph, most_changes: int = _MOST_CHANGES) -> tuple[Change, ...]:
    readings: dict[str, Action] = {"<->": "drop-hidden", "o->": "trust-arrow", "o-o": "trust-line"}
    changes = [Change(readings[mark], (a, b)) for a, mark, b in graph.confounded]
    loops = _feedback_arcs(apply_changes(graph, changes).directed)
    changes += [Change("cut-loop", arc) for arc in loops]
    acyclic = apply_changes(graph, changes)
    return (*changes, *_pruned(acyclic, _unsticking_changes(acyclic, most_changes)))


def apply_changes(graph: MixedGraph, changes: Sequence[Change]) -> MixedGraph:
    def ends(*actions: Action) -> set[Arc]:
        return {change.ends for change in changes if change.action in actions}

    return MixedGraph.of(
        vertices=graph.vertices,
        directed=set(graph.directed).union(ends("trust-arrow", "direct")) - ends("cut-loop"),
        undirected=ends("trust-line", "add").union(graph.undirected),
    )


def _feedback_arcs(arcs: Iterable[Arc]) -> list[Arc]:
    """Arrows whose removal leaves no cycle, and none of which could be put back."""
    import networkx as nx

    arrows = nx.DiGraph(sorted(arcs))
    removed = []
    for group in nx.strongly_connected_components(arrows):
        if len(group) == 1:
            continue
        inside = sorted((a, b) for a in group for b in arrows.successors(a) if b in group)
        place = {vertex: index for index, vertex in enumerate(_sources_first(inside))}
        kept = nx.DiGraph()
        kept.add_nodes_from(place)
        kept.add_edges_from((a, b) for a, b in inside if place[a] < place[b])
        backward = [(a, b) for a, b in inside if place[a] > place[b]]
        for done, (tail, head) in enumerate(backward):
            report("Breaking feedback loops", done / len(backward))
            if nx.has_path(kept, head, tail):
                removed.append((tail, head))
            else:
                kept.add_edge(tail, head)
    return sorted(removed)


def _sources_first(arcs: list[Arc]) -> list[str]:
    """An order with few backward arrows (Eades, Lin and Smyth, 1993)."""
    edges = Adjacency(MixedGraph.of(directed=arcs))

    def urgency(vertex: str) -> tuple[bool, int, str]:
        ins, outs = len(edges.parents[vertex]), len(edges.children[vertex])
        return bool(ins and outs), ins - outs, vertex

    waiting = sorted(map(urgency, edges.adjacent))
    front: list[str] = []
    back: list[str] = []
    while waiting:
        entry = heapq.heappop(waiting)
        vertex = entry[-1]
        if vertex in edges.adjacent and entry == urgency(vertex):
            (front if edges.children[vertex] else back).append(vertex)
            for other in edges.remove(vertex):
                heapq.heappush(waiting, urgency(other))
    return front + back[::-1]


def _unsticking_changes(graph: MixedGraph, most: int) -> list[Change]:
    """Peels the graph, and whenever that sticks frees a sink with few edges."""
    edges = Adjacency(graph)
    peel(edges, graph.vertices)
    stuck = len(edges.adjacent)
    changes: list[Change] = []
    while edges.adjacent:
        report("Repairing", 1 - len(edges.adjacent) / stuck)
        sinks = [vertex for vertex, children in edges.children.items() if not children]
        likely = heapq.nsmallest(8, sinks, key=lambda vertex: len(edges.open[vertex]))
        sink, fix = min(((s, _fix(edges, s)) for s in likely), key=lambda pair: len(pair[1]))
        changes += fix
        if len(changes) > most:
            raise LimitError(
                f"A repair would need over {most:,} changes, so this is far from a causal "
                "graph. Keep only its strongest edges, or learn the graph from measurements."
            )
        touched = set(edges.adjacent[sink])
        for change in fix:
            one, other = change.ends
            if change.action == "add":
                edges.join(one, other)
                touched |= edges.adjacent[one] & edges.adjacent[other]
        edges.remove(sink)
        peel(edges, sorted(touched - {sink}))
    return changes


def _fix(edges: Adjacency, sink: str) -> list[Change]:
    blocking = sorted(other for other in edges.open[sink] if would_collide(edges, other, sink))
    against_arrows = [other for other in blocking if edges.colliding(other, sink)]
    unlinked = [(a, b) for a, b in combinations(blocking, 2) if b not in edges.adjacent[a]]
    if against_arrows:
        return [Change("direct", (other, sink)) for other in blocking]
    return [Change("add", edge(*pair)) for pair in unlinked]


def _pruned(graph: MixedGraph, changes: list[Change]) -> list[Change]:
    if len(changes) * (graph.edge_count + len(changes)) > _PRUNING_EFFORT:
        return changes
    for change in changes[::-1]:
        without = [other for other in changes if other != change]
        if consistent_order(apply_changes(graph, without)) is not None:
            changes = without
    return changes
