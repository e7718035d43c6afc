"""The one graph type."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import repeat
from operator import itemgetter
from typing import Literal

from ragrid_core.errors import RagridError
from ragrid_core.graphs.components import Component, split
from ragrid_core.lazy import cached_property
from ragrid_core.wording import did_you_mean

Arc = tuple[str, str]
"""Tail, then head."""
Edge = tuple[str, str]
"""An undirected edge, its ends in name order."""
Mark = Literal["<->", "o->", "o-o"]
Confounded = tuple[str, Mark, str]
"""An edge that allows a hidden common cause. It can be read and repaired, but not planned on."""


def edge(one: str, other: str) -> Edge:
    return (one, other) if one < other else (other, one)


def _in_order(others: dict[str, set[str]]) -> tuple[tuple[str, str], ...]:
    """Sorting each vertex's names is several times quicker than sorting all the pairs."""
    pairs: list[tuple[str, str]] = []
    for one in sorted(others):
        others[one].discard(one)
        pairs += zip(repeat(one), sorted(others[one]))
    return tuple(pairs)


@dataclass(frozen=True)
class MixedGraph:
    """Named vertices, arrows and undirected edges; not always a graph that some DAG fits.

    Every field is sorted, so nothing downstream depends on the order of a file's rows. Make one
    with `MixedGraph.of`.
    """

    vertices: tuple[str, ...]
    directed: tuple[Arc, ...] = ()
    undirected: tuple[Edge, ...] = ()
    confounded: tuple[Confounded, ...] = ()

    @classmethod
    def of(
        cls,
        *,
        vertices: Iterable[str] = (),
        directed: Iterable[Arc] = (),
        undirected: Iterable[Edge] = (),
        confounded: Iterable[Confounded] = (),
    ) -> MixedGraph:
        """Drops self-loops, merges repeats, and lets an arrow replace an undirected edge.

        Opposite arrows both stay: they are a feedback loop.
        """
        heads: dict[str, set[str]] = defaultdict(set)
        later: dict[str, set[str]] = defaultdict(set)
        for tail, head in directed:
            heads[tail].add(head)
        for a, b in undirected:
            if not (heads and (b in heads.get(a, ()) or a in heads.get(b, ()))):
                if a < b:
                    later[a].add(b)
                else:
                    later[b].add(a)
        marked = {(a, m, b) if m == "o->" or a < b else (b, m, a) for a, m, b in confounded}
        ends = (heads, later, *heads.values(), *later.values(), *((a, b) for a, _, b in marked))
        return cls(
            tuple(sorted(set(vertices).union(*ends))),
            _in_order(heads),
            _in_order(later),
            tuple(sorted(link for link in marked if link[0] != link[2])),
        )

    @property
    def edge_count(self) -> int:
        return len(self.directed) + len(self.undirected) + len(self.confounded)

    @cached_property
    def neighbours(self) -> dict[str, list[str]]:
        """Each vertex's neighbours along undirected edges, in name order."""
        result: dict[str, list[str]] = {vertex: [] for vertex in self.vertices}
        for one, other in self.undirected:
            result[one].append(other)
            result[other].append(one)
        return result

    def induced(self, vertices: Collection[str]) -> MixedGraph:
        kept = set(vertices)
        return MixedGraph(
            tuple(sorted(kept)),
            tuple((a, b) for a, b in self.directed if a in kept and b in kept),
            tuple((a, b) for a, b in self.undirected if a in kept and b in kept),
            tuple((a, m, b) for a, m, b in self.confounded if a in kept and b in kept),
        )

    def with_arrows(self, arcs: Iterable[Arc]) -> MixedGraph:
        return MixedGraph.of(
            vertices=self.vertices,
            directed=(*self.directed, *arcs),
            undirected=self.undirected,
            confounded=self.confounded,
        )

    def skeleton(self) -> MixedGraph:
        return MixedGraph.of(
            vertices=self.vertices,
            undirected=(*self.undirected, *self.directed, *((a, b) for a, _, b in self.confounded)),
        )

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        """Each vertex's parents, in name order."""
        result: dict[str, list[str]] = {vertex: [] for vertex in self.vertices}
        for tail, head in self.directed:
            result[head].append(tail)
        return result

    @cached_property
    def causal_order(self) -> list[str] | None:
        """The vertices, each after its parents; None if the arrows form a cycle."""
        children = dict(Counter(map(itemgetter(0), self.directed)))
        sinks_first = [vertex for vertex in self.vertices if vertex not in children]
        for vertex in sinks_first:
            for parent in self.parents[vertex]:
                children[parent] = left = children[parent] - 1
                if not left:
                    sinks_first.append(parent)
        return sinks_first[::-1] if len(sinks_first) == len(self.vertices) else None

    @cached_property
    def components(self) -> list[Component]:
        """The groups of two or more vertices that undirected edges join, each in name order."""
        return split(self.neighbours, self.directed)

    def check_names(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.neighbours:
                hint = did_you_mean(name, self.vertices) or " Check its spelling."
                raise RagridError(f"The graph has nothing named {name}.{hint}")

    @cached_property
    def _hash(self) -> int:
        return hash((self.vertices, self.directed, self.undirected, self.confounded))

    def __hash__(self) -> int:
        # Graphs key the caches, and hashing a large one afresh on every click would be felt.
        return self._hash
