"""A graph's edges as sets that an algorithm can change while it works."""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter

from ragrid_core.graphs.mixed import MixedGraph


class Adjacency:
    def __init__(self, graph: MixedGraph) -> None:
        self.open = {vertex: set(others) for vertex, others in graph.neighbours.items()}
        self.parents = {vertex: set(others) for vertex, others in graph.parents.items()}
        self.children: dict[str, set[str]] = {vertex: set() for vertex in graph.vertices}
        for tail, arcs in groupby(graph.directed, itemgetter(0)):
            self.children[tail].update(map(itemgetter(1), arcs))
        self.adjacent = {
            v: self.open[v].union(self.parents[v], self.children[v]) for v in self.open
        }

    def direct(self, tail: str, head: str) -> None:
        self.open[tail].discard(head)
        self.open[head].discard(tail)
        self.parents[head].add(tail)
        self.children[tail].add(head)

    def join(self, one: str, other: str) -> None:
        for sets in (self.open, self.adjacent):
            sets[one].add(other)
            sets[other].add(one)

    def remove(self, vertex: str) -> set[str]:
        """Takes the vertex out, and returns the vertices that were adjacent to it."""
        others = self.adjacent[vertex]
        for sets in (self.open, self.adjacent, self.parents, self.children):
            for other in others:
                sets[other].discard(vertex)
            del sets[vertex]
        return others

    def colliding(self, tail: str, head: str) -> set[str]:
        """The parents of `head` that would form a v-structure with tail -> head."""
        return self.parents[head] - self.adjacent[tail] - {tail}
