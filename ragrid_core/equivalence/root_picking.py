"""The paper's unbiased sampler (Subroutine 1), corrected."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from math import prod

import numpy as np

from ragrid_core.equivalence.links import Ints
from ragrid_core.errors import LimitError
from ragrid_core.graphs.components import Shape
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.meek import close
from ragrid_core.graphs.mixed import Arc, MixedGraph
from ragrid_core.progress import report

# Edges oriented while counting, which is a few seconds of work.
_MOST_EFFORT = 600_000
_DEEPEST = 100

Group = tuple[str, ...]


class RootPicking:
    def __init__(self, shape: Shape) -> None:
        pairs = [(str(a), str(b)) for a, b in shape.edges + shape.arrows]
        self._skeleton = MixedGraph.of(undirected=pairs)
        self._reversed_arrows = {(str(head), str(tail)) for tail, head in shape.arrows}
        self._rests: dict[Group, list[list[Group]]] = {}
        self._weights: dict[Group, list[int]] = {}
        self._effort = 0
        self.count = self._count(self._skeleton, 0)

    def _count(self, graph: MixedGraph, depth: int) -> int:
        """The sum of the paper's W over the roots of a connected graph."""
        group = graph.vertices
        if group not in self._weights:
            self._effort += len(group) * (len(graph.undirected) + 4)
            if self._effort > _MOST_EFFORT or depth > _DEEPEST:
                raise LimitError(
                    "The root-picking sampler would take too long on this graph. Choose the "
                    "uniform sampler: it is unbiased too, and quick at any size."
                )
            rests, weights = [], []
            for root in group:
                report("Counting by root-picking", self._effort / _MOST_EFFORT)
                # The paper stops at FLOWED, which leaves too much open. Meek's rules must follow.
                rooted, _ = close(graph.with_arrows(_flowed(root, graph)))
                parts = _parts_in_order(rooted)
                counts = (self._count(graph.induced(p), depth + 1) for p in parts if len(p) > 1)
                agrees = self._reversed_arrows.isdisjoint(rooted.directed)
                weights.append(prod(counts) if agrees else 0)
                rests.append(parts)
            self._rests[group], self._weights[group] = rests, weights
        return sum(self._weights[group])

    def orders(self, count: int, rng: np.random.Generator) -> Ints:
        """The paper's RANDEDGE, as one topological order a column."""
        ends = {
            group: [total / sum(weights) for total in accumulate(weights)]
            for group, weights in self._weights.items()
            if any(weights)
        }
        orders = []
        for done in range(count):
            report("Sampling by root-picking", done / count)
            order, waiting = [], [self._skeleton.vertices]
            while waiting:
                group = waiting.pop()
                if len(group) == 1:
                    order.append(int(group[0]))
                else:
                    waiting += self._rests[group][bisect_right(ends[group], rng.random())][::-1]
            orders.append(order)
        return np.array(orders).T


def _flowed(root: str, graph: MixedGraph) -> list[Arc]:
    distance = {root: 0}
    reached = [root]
    for vertex in reached:
        for other in graph.neighbours[vertex]:
            if other not in distance:
                distance[other] = distance[vertex] + 1
                reached.append(other)
    return [(a, b) for a in reached for b in graph.neighbours[a] if distance[a] < distance[b]]


def _parts_in_order(rooted: MixedGraph) -> list[Group]:
    """The undirected components and the lone vertices, each after its parents."""
    part_of = {vertex: part.names for part in rooted.components for vertex in part.names}
    order = consistent_order(rooted) or []
    return list(dict.fromkeys(part_of.get(vertex, (vertex,)) for vertex in order))
