"""The orders in which the vertices of one clique may come.

An order must agree with the known arrows, and must not start with a forbidden prefix. The
prefixes are how Clique-Picking avoids counting a DAG under two cliques.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import comb, factorial

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import LimitError
from ragrid_core.graphs.components import Pair
from ragrid_core.lazy import cached_property
from ragrid_core.progress import report

# Counting the orders that agree with arrows is #P-hard, so the subsets visited are limited.
_MOST_SUBSETS = 400_000

Vertices = frozenset[int]


class KnownArrows:
    """Counts and lists the orders of a set of vertices that agree with the arrows among them."""

    def __init__(self, arrows: Iterable[Pair], most_subsets: int = _MOST_SUBSETS) -> None:
        self._most_subsets = most_subsets
        self.parents: dict[int, set[int]] = {}
        self._linked: dict[int, set[int]] = {}
        for tail, head in arrows:
            self.parents.setdefault(head, set()).add(tail)
            self._linked.setdefault(head, set()).add(tail)
            self._linked.setdefault(tail, set()).add(head)
        self._counts: dict[Vertices, int] = {}

    def enter(self, heads: Vertices, whole: Vertices) -> bool:
        """Whether an arrow points into `heads` from the rest of `whole`."""
        return any(
            not (self.parents[head] & whole) <= heads for head in self.parents.keys() & heads
        )

    def chains(self, vertices: Vertices) -> list[Vertices]:
        """The groups of two or more that arrows connect. Their orders are independent."""
        left = self._linked.keys() & vertices
        groups = []
        while left:
            group = [min(left)]
            left.remove(group[0])
            for vertex in group:
                reached = self._linked[vertex] & left
                left -= reached
                group += reached
            if len(group) > 1:
                groups.append(frozenset(group))
        return groups

    def count(self, vertices: Vertices) -> int:
        total, free = 1, len(vertices)
        for group in self.chains(vertices) if self.parents else ():
            total *= comb(free, len(group)) * self._count_connected(group)
            free -= len(group)
        return total * factorial(free)

    def _count_connected(self, group: Vertices) -> int:
        # A stack of our own, since a long chain of arrows would overflow Python's.
        pending = [group]
        while pending:
            if (top := pending.pop()) in self._counts:
                continue
            rests = [top - {source} for source in self._sources(top)]
            if missing := [g for rest in rests for g in self.chains(rest) if g not in self._counts]:
                pending += [top, *missing]
                continue
            if len(self._counts) >= self._most_subsets:
                raise LimitError(
                    "Too many known arrows lie among variables that are all linked to each other: "
                    "the DAGs that agree with them cannot be counted. Make some of those arrows "
                    "undirected, or enter the results that are still unclear."
                )
            report(
                "Counting the DAGs that agree with the arrows",
                len(self._counts) / self._most_subsets,
            )
            self._counts[top] = sum(map(self.count, rests))
        return self._counts[group]

    def _sources(self, vertices: Vertices) -> list[int]:
        return sorted(v for v in vertices if vertices.isdisjoint(self.parents.get(v, ())))

    def nth_order(self, vertices: Vertices, index: int) -> list[int]:
        order = []
        while vertices:
            for source in self._sources(vertices):
                if index < (starting_so := self.count(vertices - {source})):
                    break
                index -= starting_so
            order.append(source)
            vertices -= {source}
        return order


def count_avoiding(sizes: Sequence[int]) -> int:
    """`Arrangements.count` with no arrows, from the sizes of the prefixes and then of the whole."""
    allowed: list[int] = []
    for size in sizes:
        pairs = zip(sizes, allowed, strict=False)
        allowed.append(factorial(size) - sum([ways * factorial(size - n) for n, ways in pairs]))
    return allowed[-1]


@dataclass(frozen=True)
class Arrangements:
    """Orders are given as ranks: one row an order, one column a vertex, by vertex number."""

    vertices: Vertices
    forbidden: Sequence[Vertices]
    """Nested prefixes, least first."""
    arrows: KnownArrows

    def count(self) -> int:
        # Each order that is ruled out is counted under the least prefix that it starts with.
        allowed: list[int] = []
        for whole in (*self.forbidden, self.vertices):
            allowed.append(
                self.arrows.count(whole)
                - sum(
                    ways * self.arrows.count(whole - prefix)
                    for prefix, ways in zip(self.forbidden, allowed, strict=False)
                    if not (self.arrows.parents and self.arrows.enter(prefix, whole))
                )
            )
        return allowed[-1]

    def every(self) -> NDArray[np.intp]:
        ranks = np.zeros((1, 0), np.intp)
        vertices = sorted(self.vertices)
        placed: list[int] = []
        # Inserting parents first means that no partial order is ever a dead end.
        for vertex in self.arrows.nth_order(self.vertices, 0):
            parents = [placed.index(p) for p in self.arrows.parents.get(vertex, ()) if p in placed]
            earliest = ranks[:, parents].max(axis=1, initial=-1) + 1
            rows, slots = np.nonzero(np.arange(len(placed) + 1) >= earliest[:, None])
            shifted = ranks[rows] + (ranks[rows] >= slots[:, None])
            ranks = np.column_stack([shifted, slots])
            placed.append(vertex)
        return self._allowed(ranks[:, [placed.index(vertex) for vertex in vertices]])

    def draw(self, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
        """Uniformly, by rejection. Without arrows at least half of all orders are allowed."""
        drawn = self._allowed(self._shuffled(count + 4 * bool(self.forbidden), rng))
        while len(drawn) < count:
            more = self._allowed(self._shuffled(2 * (count - len(drawn)) + 4, rng))
            drawn = np.concatenate([drawn, more])
        return drawn[:count]

    def _shuffled(self, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
        ranks = np.empty((count, len(self.vertices)), np.intp)
        ranks[:] = np.arange(len(self.vertices))
        rng.permuted(ranks, axis=1, out=ranks)
        for group in self.arrows.chains(self.vertices) if self.arrows.parents else ():
            # NumPy cannot draw integers as large as these counts.
            large = random.Random(int(rng.integers(2**63)))
            total = self.arrows.count(group)
            indices = [large.randrange(total) for _ in range(count)]
            orders: dict[int, list[int]] = {}
            for index in set(indices):
                report("Sampling DAGs that agree with the arrows", len(orders) / count)
                orders[index] = self.arrows.nth_order(group, index)
            columns = np.searchsorted(sorted(self.vertices), [orders[i] for i in indices])
            places = np.sort(np.take_along_axis(ranks, columns, axis=1), axis=1)
            np.put_along_axis(ranks, columns, places, axis=1)
        return ranks

    def _allowed(self, ranks: NDArray[np.intp]) -> NDArray[np.intp]:
        if not self.forbidden:
            return ranks
        by_vertex = ranks.T
        latest = np.zeros(len(ranks), np.intp)
        allowed = np.ones(len(ranks), bool)
        for prefix, columns in zip(self.forbidden, self._prefix_columns, strict=True):
            for column in columns:
                np.maximum(latest, by_vertex[column], out=latest)
            allowed &= latest >= len(prefix)
        return ranks.compress(allowed, axis=0)

    @cached_property
    def _prefix_columns(self) -> list[list[int]]:
        """The columns that each prefix adds to the one before."""
        column = {vertex: index for index, vertex in enumerate(sorted(self.vertices))}
        steps = pairwise([frozenset[int](), *self.forbidden])
        return [[column[vertex] for vertex in prefix - less] for less, prefix in steps]
