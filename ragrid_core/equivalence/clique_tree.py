"""A rooted clique tree of a connected chordal graph."""

from __future__ import annotations

from ragrid_core.graphs.components import Shape


class CliqueTree:
    """Clique 0 is the root, and parents come first. Link `c` joins clique `c` to its parent."""

    def __init__(self, shape: Shape) -> None:
        order, earlier = shape.search
        members: list[list[int]] = [[]]
        self.home = home = [0] * shape.size
        """The topmost clique that holds each vertex."""
        self.parent = [0]
        self.separator: list[frozenset[int]] = [frozenset()]
        for vertex in order:
            seen = earlier[vertex]
            if len(seen) < len(members[-1]):
                members.append(list(seen))
                self.parent.append(home[seen[-1]])
                self.separator.append(frozenset(seen))
            members[-1].append(vertex)
            home[vertex] = len(members) - 1
        self.cliques = [frozenset(clique) for clique in members]
        self.links = range(1, len(members))
        self.first, self.after = self._preorder_spans()
        self.nested = self._nested_separators()

    def _preorder_spans(self) -> tuple[list[int], list[int]]:
        """Clique `k` lies below link `c` when first[c] <= first[k] < after[c]."""
        sizes = [1] * len(self.cliques)
        for link in reversed(self.links):
            sizes[self.parent[link]] += sizes[link]
        first, after = [0] * len(sizes), [1] * len(sizes)
        for link in self.links:
            first[link] = after[self.parent[link]]
            after[self.parent[link]] += sizes[link]
            after[link] = first[link] + 1
        return first, after

    def _nested_separators(self) -> list[list[frozenset[int]]]:
        """For each clique, the separators on the way from the root that it holds, least first."""
        nested: list[list[frozenset[int]]] = [[]]
        for link in self.links:
            own = self.separator[link]
            nested.append([*(above for above in nested[self.parent[link]] if above < own), own])
        return nested
