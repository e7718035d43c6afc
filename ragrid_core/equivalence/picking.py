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
from ragrid_core.equivalence.links import Ints, Links
from ragrid_core.progress import report

_CELLS_AT_ONCE = 262_144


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
        self.kind = kind = place_type(picking.shape.size)
        self.entrances = entrances = picking.entrances
        by_entrance = (len(entrances.link), chooser.count)
        self.upward = np.zeros(by_entrance, bool)
        self.host = np.zeros(by_entrance, kind)
        """The entrance of the innermost flower around each link."""
        self.host_pick = np.zeros(by_entrance, kind)
        # These start out right for a flower of one vertex entered from above, the commonest kind.
        self.block_size = np.ones(by_entrance, kind)
        self.block_of = entrances.of_vertex[:, None].repeat(chooser.count, axis=1)
        self.rank = np.zeros_like(self.block_of)

    def dags(self) -> Dags:
        self._enter(0, self.picking.whole, self.columns)
        for level in self.entrances.levels:
            self._enter_level(level)
        # Each table of a large graph is tens of megabytes, so it goes as soon as it can.
        del self.host_pick
        start = self._block_starts()
        places = Links(self.block_of).read(start) + self.rank
        del self.upward, self.block_size, self.block_of, self.rank
        return self._linked(places, start)

    def _enter_level(self, level: slice) -> None:
        """Flowers with separators of one size never lie inside each other."""
        entrances, picked = self.entrances, self.host_pick[level]
        first, after = entrances.first[level, None], entrances.after[level, None]
        self.upward[level] = upward = (first <= picked) & (picked < after)
        turned = upward.any(axis=1)
        lone_above = turned & (entrances.size_above[level] == 1)
        rows, where = np.nonzero(upward[lone_above])
        rows = level.start + np.flatnonzero(lone_above)[rows]
        self.block_of[entrances.vertex_above[rows], where] = rows
        choosing = (turned & ~lone_above) | (entrances.size_below[level] > 1)
        for done, row in enumerate((level.start + np.flatnonzero(choosing)).tolist()):
            if done % 256 == 0:
                report("Building possible DAGs", row / len(self.host) / 2)
            for flower, columns in self._sides(row):
                if flower.size > 1 and len(columns):
                    self._enter(row, flower, columns)

    def _sides(self, entrance: int) -> list[tuple[Flower, Ints]]:
        link, upward = self.entrances.link[entrance], self.upward[entrance]
        if not len(turned := upward.nonzero()[0]):
            return [(self.picking.below[link], self.columns)]
        downward = (~upward).nonzero()[0]
        return [(self.picking.above[link], turned), (self.picking.below[link], downward)]

    def _cells(self, rows: Ints, columns: Ints) -> tuple[Ints, Ints | slice]:
        return (
            (rows, slice(None)) if len(columns) == len(self.columns) else (rows[:, None], columns)
        )

    def _enter(self, entrance: int, flower: Flower, columns: Ints) -> None:
        if len(flower.cliques) == 1:
            self._fill_block(entrance, flower, flower.cliques[0], columns)
            return
        cliques = np.array(flower.cliques)
        picked = cliques[self.chooser.pick(flower.weights, columns)]
        preorder = self.entrances.first[self.entrances.of_link[picked]]
        cells = self._cells(self.entrances.of_link[cliques[1:]], columns)
        self.host[cells], self.host_pick[cells] = entrance, preorder
        for clique in np.bincount(picked).nonzero()[0].tolist():
            self._fill_block(entrance, flower, clique, columns[picked == clique])

    def _fill_block(self, entrance: int, flower: Flower, clique: int, columns: Ints) -> None:
        vertices = sorted(self.tree.cliques[clique] - flower.separator)
        if len(vertices) == 1:
            self.block_of[vertices[0]][columns] = entrance
            return
        cells = self._cells(np.array(vertices), columns)
        self.block_of[cells] = entrance
        self.block_size[entrance][cells[1]] = len(vertices)
        arrangements = self.picking.arrangements(flower, clique)
        self.rank[cells] = self.chooser.arrange(arrangements, columns).T

    def _block_starts(self) -> Ints:
        # Links crossed upward, deepest first, then those crossed downward: wherever the picked
        # clique is, that takes each link after those which lead to it.
        entrances, used = self.entrances, self.block_size
        downward = entrances.of_link[1:]
        upward = downward[self.upward[downward].any(axis=1)][::-1]
        start = np.zeros_like(self.host)
        for rows, crossed, sizes in (
            (upward, self.upward[upward], entrances.size_above),
            (downward, ~self.upward[downward], entrances.size_below),
        ):
            start[rows] += Links(self.host[rows]).claim(crossed * sizes[rows, None], used) * crossed
        Links(self.host).sum_down(start)
        start += 1
        return start

    def _linked(self, places: Ints, start: Ints) -> Dags:
        size, count = places.shape
        # Within a block, each vertex hangs on the one before. The loop sets each block's first.
        up = np.r_[0, np.arange(size)].astype(self.kind)[:, None].repeat(count, axis=1)
        anchor, bundle = up.copy(), (up > 0).astype(self.kind)
        shared = self.entrances.separator_size
        for rows, separators in self._separators():
            parents, host = places[separators], self.host[rows]
            host_start = Links(host).read(start)
            inherited = _leading_run(parents, host_start)
            new = len(parents) - shared.take(host) - inherited
            # A flower whose parents are exactly the start of the block hangs on the last of them.
            hangs = new == 0
            firsts = Links(start[rows])
            firsts.write(parents.max(axis=0), up)
            firsts.write(host_start + inherited - hangs, anchor)
            firsts.write(new + hangs, bundle)
        bundle = bundle.astype(np.min_scalar_type(shared.max()), copy=False)
        return Dags(size, vertex_at_places(places), up, anchor, bundle)

    def _separators(self) -> Iterator[tuple[slice, Ints]]:
        """A few entrances of one level at a time, with one separator a column."""
        for level, separators in zip(self.entrances.levels, self.entrances.separators, strict=True):
            report("Building possible DAGs", (1 + level.start / len(self.host)) / 2)
            step = max(_CELLS_AT_ONCE // (len(separators) * len(self.columns)), 1)
            for first in range(0, separators.shape[1], step):
                rows = slice(level.start + first, min(level.start + first + step, level.stop))
                yield rows, separators[:, first : first + step]


def _leading_run(places: Ints, start: Ints) -> Ints:
    """How many of start, start + 1, ... the first axis holds before one is missing."""
    one, word = places.dtype.type(1), 8 * places.itemsize
    # Earlier places wrap round to large offsets, and shifting that far gives 0.
    held = np.bitwise_or.reduce(one << (places - start), axis=0)
    run: Ints = np.bitwise_count(held & ~(held + one)).astype(places.dtype)
    if len(places) > word and (full := run == word).any():
        run[full] += _leading_run(places[:, full], start[full] + word)
    return run
