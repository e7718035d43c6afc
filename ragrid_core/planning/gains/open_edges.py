"""The edges that experiments leave open in many DAGs, and what each further experiment would add.

Everything is a sweep over the places of `Dags`, one NumPy step a place, across all DAGs at once.
An experiment cuts each link to an anchor whose path it lies on. The edges still open are those
between vertices that uncut links join, so what is left is again a `Dags`, and a smaller one.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ragrid_core.equivalence.components import Pair, Shape
from ragrid_core.equivalence.dags import Dags, Ints

# Flat indices are eight bytes a cell, so they are made a few rows at a time.
_BLOCK_CELLS = 16_384


@dataclass(frozen=True)
class Counted:
    """Which edges count: all but those `listed`, or those alone, whichever list is shorter."""

    all_but: bool
    listed: tuple[Pair, ...]
    total: int

    @classmethod
    def of(cls, shape: Shape, wanted: Collection[Pair]) -> Counted:
        skipped = shape.arrows
        if len(wanted) < len(shape.edges):
            skipped += tuple(sorted(set(shape.edges).difference(wanted)))
        if len(skipped) < len(wanted):
            return cls(True, skipped, len(wanted))
        return cls(False, tuple(wanted), len(wanted))


@dataclass(frozen=True)
class OpenEdges:
    dags: Dags
    all_but: bool
    bottom: Ints
    top: Ints
    """The ends of each listed edge's path, one row an edge; both 0 once it is settled."""

    @classmethod
    def of(cls, dags: Dags, counted: Counted) -> OpenEdges:
        return cls(dags, counted.all_but, *edge_paths(dags, counted.listed))

    @property
    def nbytes(self) -> int:
        """At most."""
        return 4 * self.dags.up.nbytes + 2 * self.top.nbytes

    def counts(self) -> NDArray[np.int64]:
        """How many counted edges are open in each DAG."""
        listed: NDArray[np.int64] = (self.bottom > 0).sum(axis=0, dtype=np.int64)
        if not self.all_but:
            return listed
        every: NDArray[np.int64] = self._open_parents().sum(axis=0, dtype=np.int64)
        return every - listed

    def gains(self) -> NDArray[np.float64]:
        """For each vertex, the open edges that its experiment would settle, summed over DAGs.

        One more entry, last, has all the open edges.
        """
        dags = self.dags
        # An edge adds 1 at its bottom and is taken off again above its top.
        through = self._open_parents() if self.all_but else np.zeros(dags.up.shape, np.int32)
        ending = self._edges_by_top() if self.all_but else np.zeros_like(through)
        sign = np.int32(-1 if self.all_but else 1)
        all_open = through.sum(dtype=np.int64) + int(sign) * np.count_nonzero(self.bottom)
        for rows in _blocks(self.bottom):
            np.add.at(through.ravel(), _flat(self.bottom[rows]), sign)
            np.add.at(ending.ravel(), _flat(self.top[rows]), sign)
        flat_through = through.ravel()
        for place, up in _links(dags.up, upward=True):
            flat_through[up] += through[place] - ending[place]
        totals = np.zeros(dags.size + 1)
        for rows in _blocks(through):
            totals += np.bincount(dags.vertex[rows].ravel(), through[rows].ravel(), len(totals))
        totals[-1] = all_open
        return totals

    def after(self, targets: Collection[int]) -> OpenEdges:
        dags = self.dags
        last = last_target(dags, targets)
        linked = last < dags.anchor
        kept = linked.copy()
        for rows in _blocks(linked):
            kept.ravel()[_flat(dags.anchor[rows] * linked[rows])] = True
        kept[0] = False
        moved = np.cumsum(kept, axis=0, dtype=dags.up.dtype)
        shape = (int(moved[-1].max()) + 1, dags.count)
        vertex = np.full(shape, dags.size, dags.vertex.dtype)
        up, anchor, bundle = (np.zeros(shape, a.dtype) for a in (dags.up, dags.anchor, dags.bundle))
        for rows in _blocks(kept):
            old = np.flatnonzero(kept[rows])
            columns = old % dags.count
            new = moved[rows].take(old).astype(np.intp) * dags.count + columns
            stays = linked[rows].take(old)
            vertex.ravel()[new] = dags.vertex[rows].take(old)
            bundle.ravel()[new] = dags.bundle[rows].take(old) * stays
            for before, after in ((dags.up, up), (dags.anchor, anchor)):
                link = (before[rows].take(old) * stays).astype(np.intp)
                after.ravel()[new] = moved.take(link * dags.count + columns)
        still_open = _at(last, self.bottom) < self.top
        some = still_open.any(axis=1)
        bottom, top = (_at(moved, (end * still_open)[some]) for end in (self.bottom, self.top))
        return OpenEdges(Dags(dags.size, vertex, up, anchor, bundle), self.all_but, bottom, top)

    def _open_parents(self) -> NDArray[np.int32]:
        parents = self.dags.bundle.astype(np.int32)
        flat = parents.ravel()
        for place, anchor in _links(self.dags.anchor):
            parents[place] += flat[anchor]
        return parents

    def _edges_by_top(self) -> NDArray[np.int32]:
        # A bundle's parents are also parents of every vertex that hangs below it by anchors.
        hanging = np.ones(self.dags.up.shape, np.int32)
        flat = hanging.ravel()
        for place, anchor in _links(self.dags.anchor, upward=True):
            flat[anchor] += hanging[place]
        hanging *= self.dags.bundle
        # Working downward, each row is read and cleared before its own edges are added to it.
        for rows in _blocks(hanging):
            edges = hanging[rows].copy()
            hanging[rows] = 0
            np.add.at(flat, _flat(self.dags.anchor[rows]).ravel(), edges.ravel())
        return hanging


def last_target(dags: Dags, targets: Collection[int]) -> Ints:
    """For each place, the place of the last target on the path of last parents down to it."""
    is_target = np.zeros(dags.size + 1, bool)
    is_target[list(targets)] = True
    last = np.empty_like(dags.up)
    places = np.arange(len(last), dtype=last.dtype)[:, None]
    for rows in _blocks(last):
        last[rows] = is_target.take(dags.vertex[rows]) * places[rows]
    flat = last.ravel()
    for place, up in _links(dags.up):
        np.maximum(last[place], flat[up], out=last[place])
    return last


def open_groups(dags: Dags, targets: Collection[int]) -> Ints:
    """A label for each vertex in each DAG. An edge stays open where its ends' labels are equal."""
    cut = last_target(dags, targets) >= dags.anchor
    label = cut * np.arange(len(cut), dtype=dags.up.dtype)[:, None]
    for place, anchor in _links(dags.anchor):
        np.maximum(label[place], label.ravel()[anchor], out=label[place])
    return dags.by_vertex(label)


def path_sums(dags: Dags, values: Ints, bottom: Ints, top: Ints) -> Ints:
    """The sum of the vertices' `values` along each path."""
    sums: Ints = np.append(values, np.zeros(1, values.dtype))[dags.vertex]
    for place, up in _links(dags.up):
        sums[place] += sums.ravel()[up]
    return _at(sums, bottom) - _at(sums, _at(dags.up, top))


def edge_paths(dags: Dags, edges: Collection[Pair]) -> tuple[Ints, Ints]:
    """The bottom and the top of the path of experiments that orient each edge, in each DAG."""
    bottom, top = np.zeros((2, len(edges), dags.count), dags.up.dtype)
    if not edges:
        return bottom, top
    places, ends = dags.places(), np.array(list(edges))
    jumps = [dags.anchor]
    while (further := _at(jumps[-1], jumps[-1])).any():
        jumps.append(further)
    for rows in _blocks(bottom):
        one, other = places[ends[rows, 0]], places[ends[rows, 1]]
        tail = np.minimum(one, other)
        bottom[rows] = reached = np.maximum(one, other)
        # The top is the first of the head's successive anchors that does not come after the tail.
        for jump in reversed(jumps):
            landing = _at(jump, reached)
            reached = np.where(landing > tail, landing, reached)
        top[rows] = _at(dags.anchor, reached)
    return bottom, top


def _blocks(table: NDArray[np.generic]) -> list[slice]:
    step = max(_BLOCK_CELLS // table.shape[1], 1)
    return [slice(first, first + step) for first in range(0, len(table), step)]


def _flat(places: Ints) -> NDArray[np.intp]:
    flat = places.astype(np.intp)
    flat *= places.shape[1]
    flat += np.arange(places.shape[1])
    return flat


def _at(table: Ints, places: Ints) -> Ints:
    result = np.empty(places.shape, table.dtype)
    for rows in _blocks(places):
        result[rows] = table.take(_flat(places[rows]))
    return result


def _links(links: Ints, *, upward: bool = False) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Each place with its links as flat indices: sources first, or last if `upward`."""
    direction = -1 if upward else 1
    for rows in _blocks(links)[::direction]:
        flat = _flat(links[rows])
        yield from zip(range(len(links))[rows][::direction], flat[::direction], strict=True)
