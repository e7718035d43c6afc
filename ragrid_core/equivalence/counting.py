"""Exact counting by Clique-Picking (Wienöbst, Bannach and Liśkiewicz, 2021).

Every DAG of a component starts with some maximal clique. Once that is picked, the rest falls into
independent *flowers*: subtrees of the clique tree whose links all hold more than the separator
through which the subtree is entered. A flower is counted in the same way as the whole.

Each link leads into one flower in each direction, so all flowers are counted once, innermost
first. Moving the picked clique across a link changes the product over the remaining flowers by a
factor that depends on that link alone, so a flower takes one step a clique.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import factorial, prod

import numpy as np

from ragrid_core.equivalence.arrangements import Arrangements, KnownArrows, count_avoiding
from ragrid_core.equivalence.clique_tree import CliqueTree
from ragrid_core.equivalence.dags import place_type
from ragrid_core.graphs.components import Shape
from ragrid_core.lazy import cached_property
from ragrid_core.progress import report


@dataclass(slots=True)
class _Product:
    """A product of counts that can be divided again: factors of zero are tallied apart.

    A count is zero where known arrows rule a flower out.
    """

    value: int | Fraction
    zeros: int = 0

    def __mul__(self, other: _Product) -> _Product:
        value = self.value * other.value.numerator // other.value.denominator
        return _Product(value, self.zeros + other.zeros)

    def __truediv__(self, other: _Product) -> _Product:
        value = self.value if other.value == 1 else Fraction(self.value, other.value)
        return _Product(value, self.zeros - other.zeros)


@dataclass(slots=True)
class Flower:
    separator: frozenset[int]
    cliques: list[int]
    """The topmost first; each of the others also names the link to its parent."""
    size: int = 0
    """Its vertices, apart from the separator."""
    weights: list[int] = field(default_factory=list)
    """How many of its DAGs start with each clique, if there is a choice."""
    count: int = 0


class CliquePicking:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.tree = tree = CliqueTree(shape)
        self.arrows = KnownArrows(shape.arrows)
        self.below: dict[int, Flower] = {}
        self.above: dict[int, Flower] = {}
        self._orders_by_sizes: dict[tuple[int, ...], int] = {}
        self._down_factor: dict[int, _Product] = {}
        self._turn_factor: dict[int, _Product] = {}

        links_with: dict[int, set[int]] = defaultdict(set)
        by_separator: dict[frozenset[int], list[int]] = defaultdict(list)
        for link in tree.links:
            by_separator[tree.separator[link]].append(link)
            for vertex in tree.separator[link]:
                links_with[vertex].add(link)
        for done, separator in enumerate(sorted(by_separator, key=len, reverse=True)):
            report("Counting the possible DAGs", done / len(by_separator))
            holding = set.intersection(*sorted((links_with[v] for v in separator), key=len))
            entrances = by_separator[separator]
            self._count_flowers(separator, entrances, sorted(holding.difference(entrances)))
        self.whole = Flower(frozenset(), list(range(len(tree.cliques))))
        self._count(self.whole)
        self.count = self.whole.count

    @cached_property
    def entrances(self) -> Entrances:
        return Entrances(self)

    def arrangements(self, flower: Flower, clique: int) -> Arrangements:
        known = flower.separator
        forbidden = [prefix - known for prefix in self._prefixes(flower, clique)]
        return Arrangements(self.tree.cliques[clique] - known, forbidden, self.arrows)

    def _prefixes(self, flower: Flower, clique: int) -> list[frozenset[int]]:
        nested = self.tree.nested[clique]
        return nested[bisect_left(nested, True, key=flower.separator.__lt__) :]

    def _orders(self, flower: Flower, clique: int) -> int:
        if self.arrows.parents:
            return self.arrangements(flower, clique).count()
        known, whole = len(flower.separator), self.tree.cliques[clique]
        sizes = tuple([len(part) - known for part in (*self._prefixes(flower, clique), whole)])
        if sizes not in self._orders_by_sizes:
            self._orders_by_sizes[sizes] = count_avoiding(sizes)
        return self._orders_by_sizes[sizes]

    def _count_flowers(
        self, separator: frozenset[int], entrances: list[int], inner_links: list[int]
    ) -> None:
        parent = self.tree.parent
        flower_of: dict[int, Flower] = {}
        for link in inner_links:
            if parent[link] not in flower_of:
                flower_of[parent[link]] = Flower(separator, [parent[link]])
            flower_of[link] = flower_of[parent[link]]
            flower_of[link].cliques.append(link)
        # What entering at a clique contributes, beyond the links inside its flower.
        factors: dict[int, _Product] = {}
        ends = {end for link in entrances for end in (link, parent[link])}
        for end in ends:
            if end not in factors:
                flower = flower_of.setdefault(end, Flower(separator, [end]))
                rests = self._count(flower)
                total = _Product(flower.count or 1, int(not flower.count))
                factors.update({clique: total / rests[clique] for clique in ends & rests.keys()})
        for link in entrances:
            self.below[link], self.above[link] = flower_of[link], flower_of[parent[link]]
            self._down_factor[link] = factors[link]
            self._turn_factor[link] = factors[parent[link]] / factors[link]

    def _count(self, flower: Flower) -> dict[int, _Product]:
        """Fills the flower in. Returns, for each clique, the count of what picking it leaves."""
        tree = self.tree
        top, *links = flower.cliques
        flower.size = len(tree.cliques[top]) - len(flower.separator)
        if not links and not self.arrows.parents:
            # Most flowers are one clique, all of whose orders count.
            flower.count = factorial(flower.size)
            return {top: _Product(1)}
        down = [self._down_factor[link] for link in links]
        value = prod(f.value.numerator for f in down) // prod(f.value.denominator for f in down)
        rests = {top: _Product(value, sum(factor.zeros for factor in down))}
        for link in links:
            rests[link] = rests[tree.parent[link]] * self._turn_factor[link]
        flower.size += sum(len(tree.cliques[k]) - len(tree.separator[k]) for k in links)
        ruled_out = bool(self.arrows.parents) and any(
            self.arrows.enter(flower.separator, tree.cliques[clique]) for clique in flower.cliques
        )
        flower.weights = [
            0 if ruled_out or rest.zeros else self._orders(flower, k) * int(rest.value)
            for k, rest in rests.items()
        ]
        flower.count = sum(flower.weights)
        return rests


class Entrances:
    """The links as arrays, outermost first: by the size of the separator. Row 0 is the whole."""

    def __init__(self, picking: CliquePicking) -> None:
        tree, kind = picking.tree, place_type(picking.shape.size)
        self.link = [0, *sorted(tree.links, key=lambda link: len(tree.separator[link]))]
        self.of_link = np.argsort(self.link)
        separators = [tree.separator[link] for link in self.link]
        self.separator_size = np.array([len(separator) for separator in separators], kind)
        steps = (np.flatnonzero(np.diff(self.separator_size)) + 1).tolist()
        self.levels = [slice(*ends) for ends in pairwise([*steps, len(self.link)])]
        self.separators = [np.array([*map(list, separators[level])]).T for level in self.levels]
        """For each level, one separator a column."""
        self.first = np.array(tree.first, kind)[self.link]
        self.after = np.array(tree.after, kind)[self.link]
        above = [picking.above.get(link, picking.whole) for link in self.link]
        self.size_above = np.array([flower.size for flower in above], kind)
        self.size_below = np.array([0, *(picking.below[k].size for k in self.link[1:])], kind)
        self.vertex_above = np.array([min(tree.cliques[f.cliques[0]] - f.separator) for f in above])
        """One vertex of the flower above."""
        self.of_vertex = self.of_link[tree.home].astype(kind)
        """The link to the topmost clique that holds each vertex."""
