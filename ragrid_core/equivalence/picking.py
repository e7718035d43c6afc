"""Builds DAGs by Clique-Picking, all columns at once: uniformly at random, or each exactly once.

Each link of the clique tree is crossed once in a DAG, in one direction, as the entrance of a
flower. Entrance 0 stands for the whole component. The clique picked in a flower gives a *block* of
consecutive places, and the flowers inside it follow the block.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from ragrid_core.equivalence.arrangements import Arrangements
from ragrid_core.equivalence.counting import CliquePicking, Flower
from ragrid_core.equivalence.dags import Dags, place_type, vertex_at_places
from ragrid_core.equivalence.links import Ints
from ragrid_core.progress import report

_WORD = 64


class Chooser(Protocol):
    """Makes each choice for the given columns."""

    count: int

    def pick(self, weights: Sequence[int], columns: Ints) -> Ints: ...

    def arrange(self, arrangements: Arrangements, columns: Ints) -> Ints: ...


class AtRandom:
    def __init__(self, count: int, rng: np.random.Generator) -> None:
        self.count, self._rng = count, rng

    def pick(self, weights: Sequence[int], columns: Ints) -> Ints:
        # Counts overflow floats. Their leading 53 bits are all that a random float can tell apart.
        shift = max(max(weights).bit_length() - 53, 0)
        ends = np.cumsum([float(weight >> shift) for weight in weights])
        return np.searchsorted(ends / ends[-1], self._rng.random(len(columns)), side="right")

    def arrange(self, arrangements: Arrangements, columns: Ints) -> Ints:
        return arrangements.draw(len(columns), self._rng)


class ByNumber:
    """Reads each column's number as digits, one a choice, so that every DAG has one number."""

    def __init__(self, numbers: range) -> None:
        self.count = len(numbers)
        self._unread = np.array(numbers, np.int64)

    def pick(self, weights: Sequence[int], columns: Ints) -> Ints:
        sizes = np.array(weights, np.int64)
        ends = np.cumsum(sizes)
        rest, digit = np.divmod(self._unread[columns], ends[-1])
        picked = np.searchsorted(ends, digit, side="right")
        self._unread[columns] = (rest + 1) * sizes[picked] + digit - ends[picked]
        return picked

    def arrange(self, arrangements: Arrangements, columns: Ints) -> Ints:
        every = arrangements.every()
        self._unread[columns], digit = np.divmod(self._unread[columns], len(every))
        return np.take(every, digit, axis=0)


def build(picking: CliquePicking, chooser: Chooser) -> Dags:
    return _Builder(picking, chooser).dags()


class _Builder:
    def __init__(self, picking: CliquePicking, chooser: Chooser) -> None:
        self.picking, self.tree, self.chooser = picking, picking.tree, chooser
        self.columns = np.arange(chooser.count)
        self.kind = place_type(picking.shape.size)
        self.outermost_first = sorted(self.tree.links, key=lambda k: len(self.tree.separator[k]))
        self.preorder = np.array(self.tree.first, self.kind)
        by_entrance = (len(self.tree.cliques), chooser.count)
        self.upward = np.zeros(by_entrance, bool)
        self.host = np.zeros(by_entrance, self.kind)
        """The entrance of the innermost flower around each link."""
        self.host_pick = np.zeros(by_entrance, self.kind)
        self.block_size = np.zeros(by_entrance, self.kind)
        by_vertex = (picking.shape.size, chooser.count)
        self.block_of = np.zeros(by_vertex, self.kind)
        self.rank = np.zeros(by_vertex, self.kind)

    def dags(self) -> Dags:
        self._enter(0, self.picking.whole, self.columns)
        for link in self._reporting(self.outermost_first, 0):
            picked = self.host_pick[link]
            self.upward[link] = (self.tree.first[link] <= picked) & (picked < self.tree.after[link])
            for flower, columns in self._sides(link):
                self._enter(link, flower, columns)
        start = self._block_starts()
        places = np.take_along_axis(start, self.block_of, axis=0) + self.rank
        return self._linked(places, start)

    def _reporting(self, links: Sequence[int], stage: int) -> Iterator[int]:
        for done, link in enumerate(links):
            if done % 512 == 0:
                report("Building possible DAGs", (stage + done / len(links)) / 2)
            yield link

    def _sides(self, link: int) -> Iterator[tuple[Flower, Ints]]:
        upward = np.flatnonzero(self.upward[link])
        if len(upward):
            yield self.picking.above[link], upward
        if len(upward) < len(self.columns):
            downward = np.flatnonzero(~self.upward[link]) if len(upward) else self.columns
            yield self.picking.below[link], downward

    def _cells(self, rows: list[int], columns: Ints) -> tuple[Ints | list[int], Ints | slice]:
        if len(columns) == len(self.columns):
            return rows, slice(None)
        return np.array(rows)[:, None], columns

    def _enter(self, entrance: int, flower: Flower, columns: Ints) -> None:
        if len(flower.cliques) == 1:
            self._fill_block(entrance, flower, flower.cliques[0], columns)
            return
        picked = np.take(flower.cliques, self.chooser.pick(flower.weights, columns))
        inside = self._cells(flower.cliques[1:], columns)
        self.host[inside] = entrance
        self.host_pick[inside] = self.preorder[picked]
        for clique in np.flatnonzero(np.bincount(picked)).tolist():
            self._fill_block(entrance, flower, clique, columns[picked == clique])

    def _fill_block(self, entrance: int, flower: Flower, clique: int, columns: Ints) -> None:
        vertices = sorted(self.tree.cliques[clique] - flower.separator)
        cells = self._cells(vertices, columns)
        self.block_of[cells] = entrance
        self.block_size[entrance, cells[1]] = len(vertices)
        if len(vertices) > 1:
            arrangements = self.picking.arrangements(flower, clique)
            self.rank[cells] = self.chooser.arrange(arrangements, columns).T

    def _flat_host(self, link: int) -> Ints:
        flat: Ints = self.host[link].astype(np.intp) * len(self.columns) + self.columns
        return flat

    def _block_starts(self) -> Ints:
        start = np.ones_like(self.host)
        used = self.block_size.ravel().copy()
        # Links crossed upward, deepest first, then those crossed downward: wherever the picked
        # clique is, that takes each link after those which lead to it.
        turned = np.flatnonzero(self.upward.any(axis=1)).tolist()
        crossings = [(link, self.picking.above[link], True) for link in reversed(turned)]
        crossings += [(link, self.picking.below[link], False) for link in self.tree.links]
        for link, flower, upward in crossings:
            columns = np.flatnonzero(self.upward[link] == upward)
            host = self._flat_host(link)[columns]
            start[link][columns] = offset = used[host]
            used[host] = offset + flower.size
        for link in self.outermost_first:
            start[link] += start.ravel()[self._flat_host(link)]
        return start

    def _linked(self, places: Ints, start: Ints) -> Dags:
        size, count = places.shape
        # Within a block, each vertex hangs on the one before. The loop sets each block's first.
        up = np.repeat(np.r_[0, np.arange(size)].astype(self.kind)[:, None], count, axis=1)
        anchor = up.copy()
        bundle = (up > 0).astype(np.min_scalar_type(max(map(len, self.tree.cliques))))
        shared = np.array([len(separator) for separator in self.tree.separator], self.kind)
        for link in self._reporting(self.tree.links, 1):
            parents = places[list(self.tree.separator[link])]
            host_start = start.ravel()[self._flat_host(link)]
            inherited = _leading_run(parents, host_start)
            new = len(parents) - shared.take(self.host[link]) - inherited
            # A flower whose parents are exactly the start of the block hangs on the last of them.
            hangs = new == 0
            first = start[link].astype(np.intp) * count + self.columns
            up.ravel()[first] = parents.max(axis=0)
            anchor.ravel()[first] = host_start + inherited - hangs
            bundle.ravel()[first] = new + hangs
        return Dags(size, vertex_at_places(places), up, anchor, bundle)


def _leading_run(places: Ints, start: Ints) -> Ints:
    """For each column, how many of start, start + 1, ... it holds before one is missing."""
    # Earlier places wrap round to large offsets, and shifting that far gives 0.
    offsets = places - start
    word = np.min_scalar_type(2 ** min(len(places), _WORD) - 1).type
    near = np.minimum(offsets, _WORD).astype(word) if word is not np.uint64 else offsets
    held = np.bitwise_or.reduce(word(1) << near, axis=0)
    run: Ints = np.bitwise_count(held & ~(held + word(1))).astype(places.dtype)
    if len(places) > _WORD and (full := run == _WORD).any():
        run[full] += _leading_run(places[:, full], start[full] + _WORD)
    return run
