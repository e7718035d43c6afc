"""Results on a learned network, where an experiment outranks what was learned.

Only arrows set by hand, and firm ones from perturbed samples, can contradict a result.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ragrid_core.evidence.directions import Entry, Knowledge, apply_results, fits
from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.extension import peel, would_collide
from ragrid_core.graphs.learned import Learned, is_shaky
from ragrid_core.graphs.meek import close
from ragrid_core.graphs.mixed import Arc, MixedGraph, edge
from ragrid_core.graphs.network import Network


def knowledge_of(network: Network, entries: Sequence[Entry]) -> Knowledge:
    before, learned = network.essential, network.learned
    usable = [entry for entry in entries if entry.arc is not None]
    if learned is None or not usable:
        return apply_results(before, usable)
    standing = [arc for arc in network.graph.directed if _stands(arc, learned)]
    conflicts = _loops(standing, usable)
    usable = [entry for entry in usable if not any(entry in group for group in conflicts)]
    shown = tuple(dict.fromkeys(entry.arc for entry in usable if entry.arc is not None))
    if fits(before, usable):
        after, inferred, guessed = *close(before.with_arrows(shown)), []
    else:
        certain = [*standing, *shown]
        arrows = [*certain, *_surviving_colliders(before, certain, learned)]
        guessed = _forced(before.skeleton().with_arrows(arrows), set(before.directed))
        after, inferred = close(before.skeleton().with_arrows([*arrows, *guessed]))
    earlier = set(before.directed)
    return Knowledge(
        after,
        shown,
        tuple(step for step in inferred if step.arc not in earlier),
        tuple(conflicts),
        tuple(arc for arc in guessed if arc not in earlier),
    )


def _stands(arc: Arc, learned: Learned) -> bool:
    link = learned.by_ends.get(edge(*arc))
    if link is None:
        return True
    return not set(arc).isdisjoint(learned.perturbed) and not is_shaky(learned.support(link, arc))


class _Arrows:
    def __init__(self, arcs: Iterable[Arc]) -> None:
        self.children: dict[str, list[str]] = defaultdict(list)
        for arc in arcs:
            self.add(arc)

    def add(self, arc: Arc) -> None:
        self.children[arc[0]].append(arc[1])

    def loop_closed_by(self, arc: Arc) -> list[Arc]:
        """The rest of the shortest cycle that the arrow would close, or nothing."""
        goal, start = arc
        routes, waiting = {start: [start]}, deque([start])
        while waiting and goal not in routes:
            vertex = waiting.popleft()
            for child in self.children[vertex]:
                if child not in routes:
                    routes[child] = [*routes[vertex], child]
                    waiting.append(child)
        return list(pairwise(routes.get(goal, ())))


def _loops(standing: list[Arc], entries: list[Entry]) -> list[tuple[Entry, ...]]:
    arrows, fixed = _Arrows(standing), set(standing)
    by_arc: dict[Arc, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.arc is not None and entry.arc not in fixed:
            by_arc[entry.arc].append(entry)
    conflicts = []
    for arc, sayers in by_arc.items():
        if loop := arrows.loop_closed_by(arc):
            others = [step for step in loop if step not in fixed]
            for tail, head in others:
                arrows.children[tail].remove(head)
            conflicts.append((*(entry for step in others for entry in by_arc[step]), *sayers))
        else:
            arrows.add(arc)
    return conflicts


def _surviving_colliders(before: MixedGraph, certain: list[Arc], learned: Learned) -> list[Arc]:
    """Observation directs edges only through v-structures, and one falls with either arm."""
    edges, arrows = Adjacency(before), _Arrows(certain)

    def doubt(arc: Arc) -> float:
        link = learned.by_ends.get(edge(*arc))
        return -(learned.support(link, arc) or 0) if link else -1

    arms = sorted((arc for arc in before.directed if edges.colliding(*arc)), key=doubt)
    kept = set()
    for arc in arms:
        if not arrows.loop_closed_by(arc):
            arrows.add(arc)
            kept.add(arc)
    return [
        (tail, head)
        for tail, head in sorted(kept)
        if any((other, head) in kept for other in edges.colliding(tail, head))
    ]


def _forced(graph: MixedGraph, preferred: set[Arc]) -> list[Arc]:
    """Arrows without which no DAG would fit, as many of them `preferred` as is easily found."""
    edges = Adjacency(graph)
    peel(edges, graph.vertices)

    def blocking(sink: str) -> list[Arc]:
        return [(n, sink) for n in sorted(edges.open[sink]) if would_collide(edges, n, sink)]

    def harm(sink: str) -> tuple[int, int, str]:
        arcs = blocking(sink)
        return sum(arc[::-1] in preferred for arc in arcs), len(set(arcs) - preferred), sink

    forced = []
    while edges.adjacent:
        sink = min((vertex for vertex, below in edges.children.items() if not below), key=harm)
        forced += blocking(sink)
        peel(edges, sorted(edges.remove(sink)))
    return forced
