"""The edges that experiments leave open in many DAGs, and what each further experiment would add.

Everything is a sweep over the places of `Dags`, across all DAGs at once. An experiment cuts each
link to an anchor whose path it lies on. The edges still open are those between vertices that uncut
links join, so what is left is again a `Dags`, and in time a much smaller one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ragrid_core.equivalence.dags import Dags, row_numbers
from ragrid_core.equivalence.links import Ints, Links, blocks
from ragrid_core.graphs.components import Pair, Shape

# Dropping the settled vertices costs about a round, so it waits until no DAG needs over this share.
_SHARE_LEFT = 0.55
_FEW_CELLS = 5_000


@dataclass(frozen=True)
class Counted:
    """What each edge weighs, in whole units: `usual`, plus an `extra` for each one `listed`."""

    usual: int
    listed: tuple[Pair, ...]
    extra: tuple[int, ...]
    total: int

    @classmethod
    def of(cls, shape: Shape, weights: Mapping[Pair, int] | None = None) -> Counted:
        """With no `weights`, every undirected edge weighs 1."""
        if weights is None and not shape.arrows:
            return cls(1, (), (), shape.edge_count)
        weights = dict.fromkeys(shape.edges, 1) if weights is None else weights
        every = {pair: weights.get(pair, 0) for pair in shape.edges}
        every |= dict.fromkeys(shape.arrows, 0)
        [(usual, _)] = Counter(every.values()).most_common(1)
        extra = {pair: weight - usual for pair, weight in every.items() if weight != usual}
        return cls(usual, tuple(extra), tuple(extra.values()), sum(every.values()))


@dataclass(frozen=True)
class OpenEdges:
    size: int
    vertex: Links
    up: Links
    anchor: Links
    bundle: Ints
    """A link that is cut has anchor and bundle 0."""
    usual: int
    bottom: Ints
    top: Ints
    """The ends of each listed edge's path, one row an edge; both 0 once it is settled."""
    extra: NDArray[np.int32]
    most_links: int
    """Uncut in any one DAG, when the tables were last made smaller."""

    @classmethod
    def of(cls, dags: Dags, counted: Counted) -> OpenEdges:
        links = Links(dags.vertex), Links(dags.up), Links(dags.anchor)
        paths = edge_paths(dags, counted.listed)
        extra = np.array(counted.extra, np.int32)[:, None]
        return cls(dags.size, *links, dags.bundle, counted.usual, *paths, extra, dags.size)

    def weights(self) -> NDArray[np.int32]:
        """What the open edges weigh in each DAG."""
        total: NDArray[np.int32] = self._open_parents().sum(axis=0, dtype=np.int32)
        return total + self._open_extra().sum(axis=0, dtype=np.int32) if len(self.extra) else total

    def gains(self) -> NDArray[np.int64]:
        """For each vertex, the open edges that its experiment would settle, summed over DAGs.

        One more entry, last, has all the open edges.
        """
        # An edge adds its weight at its bottom, and is taken off again above its top.
        ending, through = self._edges_by_top(), self._open_parents()
        if len(self.extra):
            extra = self._open_extra()
            Links(self.bottom).add(extra, through)
            Links(self.top).add(extra, ending)
        all_open = through.sum(axis=0, dtype=np.int32).sum(dtype=np.int64)
        through -= ending
        self.up.sum_up(through)
        through += ending
        totals = self.vertex.tally(through, self.size + 1)
        totals[-1] = all_open
        return totals

    def after(self, targets: Collection[int]) -> OpenEdges:
        last = last_target(self.vertex.rows, self.up, self.size, targets)
        linked = last < self.anchor.rows
        left = replace(self, anchor=Links(self.anchor.rows * linked), bundle=self.bundle * linked)
        if len(self.extra):
            still_open = Links(self.bottom).read(last) < self.top
            some = still_open.any(axis=1)
            bottom, top = ((end * still_open)[some] for end in (self.bottom, self.top))
            left = replace(left, bottom=bottom, top=top, extra=self.extra[some])
        most = int(linked.sum(axis=0, dtype=last.dtype).max())
        if linked.size > _FEW_CELLS and most < _SHARE_LEFT * self.most_links:
            return left._without_settled(linked, most)
        return left

    def _without_settled(self, linked: NDArray[np.bool_], most_links: int) -> OpenEdges:
        kind = self.up.rows.dtype
        kept = self.anchor.write(np.ones(linked.shape, kind), linked.astype(kind))
        kept[0] = 0
        moved = running_sum(kept)
        shape = (int(moved[-1].max()) + 1, linked.shape[1])
        moved *= kept
        old_places = Links(moved).write(row_numbers(moved), np.zeros(shape, kind))
        old_places[0] = 0
        old = Links(old_places)
        anchor = Links(old.read(self.anchor.rows)).read(moved)
        return replace(
            self,
            vertex=Links(old.read(self.vertex.rows)),
            up=Links(Links(old.read(self.up.rows) * (anchor > 0)).read(moved)),
            anchor=Links(anchor),
            bundle=old.read(self.bundle.astype(kind, copy=False)),
            bottom=Links(self.bottom).read(moved),
            top=Links(self.top).read(moved),
            most_links=most_links,
        )

    def _open_extra(self) -> NDArray[np.int32]:
        return (self.bottom > 0) * self.extra

    def _open_parents(self) -> Ints:
        weights: Ints = np.multiply(self.bundle, self.usual, dtype=np.int32)
        return self.anchor.sum_down(weights) if self.usual else weights

    def _edges_by_top(self) -> Ints:
        ending = np.zeros(self.bundle.shape, np.int32)
        if self.usual:
            # A bundle's parents are also parents of every vertex that hangs below it by anchors.
            hanging = self.anchor.sum_up(np.full(ending.shape, self.usual, np.int32))
            hanging *= self.bundle
            self.anchor.add(hanging, ending)
        return ending


def running_sum(table: Ints) -> Ints:
    """`cumsum` down the rows, which is several times slower on a wide table."""
    sums = table.copy()
    for above, row in pairwise(sums):
        row += above
    return sums


def last_target(vertex: Ints, up: Links, size: int, targets: Collection[int]) -> Ints:
    """For each place, the place of the last target on the path of last parents down to it."""
    if len(targets) == 1:
        is_target = vertex == next(iter(targets))
    else:
        wanted = np.isin(np.arange(size + 1), list(targets))
        is_target = np.concatenate([wanted.take(vertex[rows]) for rows in blocks(vertex)])
    return up.max_down(is_target * np.arange(len(vertex), dtype=vertex.dtype)[:, None])


def open_groups(dags: Dags, targets: Collection[int]) -> Ints:
    """A label for each vertex in each DAG. An edge stays open where its ends' labels are equal."""
    cut = last_target(dags.vertex, Links(dags.up), dags.size, targets) >= dags.anchor
    label = cut * np.arange(len(cut), dtype=dags.up.dtype)[:, None]
    return dags.by_vertex(Links(dags.anchor).max_down(label))


def path_sums(dags: Dags, values: Ints, bottom: Ints, top: Ints) -> Ints:
    """The sum of the vertices' `values` along each path."""
    sums = Links(dags.up).sum_down(np.append(values, np.zeros(1, values.dtype))[dags.vertex])
    return Links(bottom).read(sums) - Links(Links(top).read(dags.up)).read(sums)


def edge_paths(dags: Dags, edges: Collection[Pair]) -> tuple[Ints, Ints]:
    """The bottom and the top of the path of experiments that orient each edge, in each DAG."""
    bottom, top = np.zeros((2, len(edges), dags.count), dags.up.dtype)
    if not edges:
        return bottom, top
    places, ends = dags.places(), np.array(list(edges))
    jumps = [dags.anchor]
    while (further := Links(jumps[-1]).read(jumps[-1])).any():
        jumps.append(further)
    for rows in blocks(bottom):
        one, other = places[ends[rows, 0]], places[ends[rows, 1]]
        tail = np.minimum(one, other)
        bottom[rows] = reached = np.maximum(one, other)
        # The top is the first of the head's successive anchors that does not come after the tail.
        for jump in reversed(jumps):
            landing = Links(reached).read(jump)
            reached = np.where(landing > tail, landing, reached)
        top[rows] = Links(reached).read(dags.anchor)
    return bottom, top
