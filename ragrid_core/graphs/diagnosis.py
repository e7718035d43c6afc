"""What is wrong with a graph that no DAG fits, in plain words and with the part to draw."""

from __future__ import annotations

from dataclasses import dataclass

from ragrid_core.graphs.chordal import is_chordal_chain
from ragrid_core.graphs.extension import stuck_part
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import counted, listed

_MOST_NAMED = 12
# Edges looked at while narrowing a fault down. Past it, the part shown is right but not smallest.
_NARROWING_EFFORT = 300_000


@dataclass(frozen=True)
class Problem:
    title: str
    message: str
    part: MixedGraph


def diagnose(graph: MixedGraph) -> list[Problem]:
    """One example of each kind of fault; empty exactly when some DAG fits."""
    problems = [_hidden_causes(graph)] if graph.confounded else []
    if is_chordal_chain(graph):
        return problems
    stuck = stuck_part(MixedGraph(graph.vertices, graph.directed, graph.undirected))
    if not stuck.vertices:
        return problems
    if loop := _feedback_loop(stuck):
        problems.append(loop)
        # With the loop in the way, only faults that involve no arrow can be told apart from it.
        stuck = stuck_part(MixedGraph(stuck.vertices, undirected=stuck.undirected))
        if not stuck.vertices or graph.induced(_narrowed(stuck).vertices).directed:
            return problems
    part = _narrowed(stuck)
    return [*problems, _conflict(part) if part.directed else _chordless_cycle(part)]


def _hidden_causes(graph: MixedGraph) -> Problem:
    names = listed((" ".join(link) for link in graph.confounded), most=6)
    return Problem(
        "Hidden common causes",
        f"{counted(len(graph.confounded), 'edge')} may stand for a hidden common cause: {names}. "
        "The method assumes that there is no hidden common cause.",
        MixedGraph.of(confounded=graph.confounded),
    )


def _feedback_loop(graph: MixedGraph) -> Problem | None:
    import networkx as nx

    arrows = nx.DiGraph(graph.directed)
    tangles = [group for group in nx.strongly_connected_components(arrows) if len(group) > 1]
    if not tangles:
        return None
    tangle = min(tangles, key=min)
    start = min(tangle)
    routes = nx.single_source_shortest_path(arrows, start) if len(tangle) < 2000 else {}
    ends = sorted(tangle.intersection(arrows.predecessors(start)))
    shortest_end = min(ends, key=lambda end: len(routes.get(end, ())))
    cycle = nx.shortest_path(arrows, start, shortest_end)
    caught = sum(map(len, tangles))
    more = f" In all, {caught:,} variables lie on such cycles." if caught > len(cycle) else ""
    return Problem(
        "Feedback loop",
        f"The arrows form a cycle: {_round(cycle, ' → ')}.{more} The method assumes no feedback.",
        MixedGraph.of(directed=zip(cycle, [*cycle[1:], start], strict=True)),
    )


def _chordless_cycle(part: MixedGraph) -> Problem:
    if _is_ring(part):
        ring = [part.vertices[0], part.neighbours[part.vertices[0]][0]]
        while (step := min(set(part.neighbours[ring[-1]]) - {ring[-2]})) != ring[0]:
            ring.append(step)
        where = _round(ring, " — ")
    else:
        where = f"among {listed(part.vertices, _MOST_NAMED)}"
    return Problem(
        "Ring with no shortcut",
        f"Undirected edges form a chordless cycle, a ring with no shortcut: {where}. Any way of "
        "directing it makes a loop, or a collision that observation would have shown. Correlation "
        "and interaction networks often have such rings: they are not a class of causal graphs. "
        "If you have the measurements, learn the graph from the data instead.",
        part,
    )


def _is_ring(graph: MixedGraph) -> bool:
    paired = all(len(others) == 2 for others in graph.neighbours.values())
    return paired and not graph.directed and len(graph.components) == 1


def _conflict(part: MixedGraph) -> Problem:
    arrows = listed((f"{tail} → {head}" for tail, head in part.directed), _MOST_NAMED)
    lines = listed((f"{one} — {other}" for one, other in part.undirected), _MOST_NAMED)
    return Problem(
        "Conflicting arrows",
        f"No DAG fits: given {arrows}, every way of directing {lines} makes a loop, or a "
        "collision of two unlinked causes that the graph does not show.",
        part,
    )


def _round(cycle: list[str], link: str) -> str:
    shown = cycle if len(cycle) <= _MOST_NAMED else [*cycle[:_MOST_NAMED], "…"]
    return link.join([*shown, cycle[0]])


def _narrowed(stuck: MixedGraph) -> MixedGraph:
    """A smaller part that no DAG fits either, by dropping ever shorter runs of vertices."""
    effort = 0
    run = len(stuck.vertices) // 2
    while run and not _is_ring(stuck):
        untried = _outermost_first(stuck)
        while untried and effort < _NARROWING_EFFORT:
            dropped, untried = untried[:run], untried[run:]
            effort += stuck.edge_count
            smaller = stuck_part(stuck.induced(set(stuck.vertices).difference(dropped)))
            if smaller.vertices:
                stuck = smaller
                untried = [vertex for vertex in untried if vertex in stuck.neighbours]
        run = min(run // 2, len(stuck.vertices) // 2)
    return stuck


def _outermost_first(graph: MixedGraph) -> list[str]:
    neighbours = graph.skeleton().neighbours
    reached = [graph.vertices[0]]
    seen = set(reached)
    for vertex in reached:
        reached += [other for other in neighbours[vertex] if other not in seen]
        seen.update(neighbours[vertex])
    return [vertex for vertex in graph.vertices if vertex not in seen] + reached[::-1]
