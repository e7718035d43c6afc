"""The connected groups of undirected edges, which are the independent parts of a class.

Chordality is by maximum cardinality search (Tarjan and Yannakakis, 1984). networkx has a test and
a clique finder, but both are quadratic or worse.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ragrid_core.lazy import cached_property

Pair = tuple[int, int]


@dataclass(frozen=True)
class Shape:
    """A connected graph on the vertices 0, 1, ... Equal shapes share their work."""

    neighbours: tuple[tuple[int, ...], ...]
    """Along undirected edges, in order."""
    arrows: tuple[Pair, ...] = ()
    """Known directions between the component's own vertices."""

    @property
    def size(self) -> int:
        return len(self.neighbours)

    @cached_property
    def edge_count(self) -> int:
        return sum(map(len, self.neighbours)) // 2

    @cached_property
    def edges(self) -> tuple[Pair, ...]:
        """The undirected edges."""
        return tuple((a, b) for a, near in enumerate(self.neighbours) for b in near if a < b)

    @cached_property
    def adjacent(self) -> list[list[int]]:
        adjacent = [list(near) for near in self.neighbours]
        for tail, head in self.arrows:
            adjacent[tail].append(head)
            adjacent[head].append(tail)
        return adjacent

    @cached_property
    def search(self) -> tuple[list[int], list[list[int]]]:
        """The order of visits, and for each vertex its neighbours visited earlier, in order."""
        return _cardinality_search(self.adjacent if self.arrows else self.neighbours)

    @cached_property
    def chordal(self) -> bool:
        earlier = self.search[1]
        as_sets = {last: {last, *earlier[last]} for last in {seen[-1] for seen in earlier if seen}}
        return all(as_sets[seen[-1]].issuperset(seen) for seen in earlier if seen)


@dataclass(frozen=True)
class Component:
    names: tuple[str, ...]
    shape: Shape


def split(
    neighbours: Mapping[str, Sequence[str]], arcs: Iterable[tuple[str, str]]
) -> list[Component]:
    groups = _connected(neighbours)
    home = {name: index for index, group in enumerate(groups) for name in group}
    number = {name: place for group in groups for place, name in enumerate(group)}
    arrows: list[list[Pair]] = [[] for _ in groups]
    for tail, head in arcs if groups else ():
        if tail in home and home[tail] == home.get(head):
            arrows[home[tail]].append((number[tail], number[head]))
    shapes: dict[Shape, Shape] = {}
    components = []
    for group, inside in zip(groups, arrows, strict=True):
        numbered = (tuple(map(number.__getitem__, neighbours[name])) for name in group)
        shape = Shape(tuple(numbered), tuple(inside))
        components.append(Component(tuple(group), shapes.setdefault(shape, shape)))
    return components


def _connected(neighbours: Mapping[str, Sequence[str]]) -> list[list[str]]:
    seen: set[str] = set()
    groups = []
    for start, near in neighbours.items():
        if near and start not in seen:
            seen.add(start)
            group = [start]
            for vertex in group:
                if not seen.issuperset(neighbours[vertex]):
                    fresh = set(neighbours[vertex]) - seen
                    seen |= fresh
                    group += fresh
            groups.append(sorted(group))
    return groups


def _cardinality_search(adjacent: Sequence[Sequence[int]]) -> tuple[list[int], list[list[int]]]:
    earlier: list[list[int]] = [[] for _ in adjacent]
    visited = [False] * len(adjacent)
    # Starting from a hub puts the dense core at the root of the clique tree.
    waiting = [sorted(range(len(adjacent)), key=lambda vertex: len(adjacent[vertex]))]
    order = []
    while waiting:
        if not waiting[-1]:
            waiting.pop()
            continue
        vertex = waiting[-1].pop()
        if visited[vertex]:
            continue
        visited[vertex] = True
        order.append(vertex)
        waiting.append([])
        for other in adjacent[vertex]:
            if not visited[other]:
                seen = earlier[other]
                seen.append(vertex)
                waiting[len(seen)].append(other)
    return order, earlier
