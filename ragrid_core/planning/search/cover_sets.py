"""Planning as weighted maximum coverage, written out for a solver."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import LimitError
from ragrid_core.planning.gains.coverage import Coverage, Floats
from ragrid_core.planning.gains.open_edges import edge_paths, path_sums
from ragrid_core.progress import report

_MOST_PATHS = 25_000_000
_MOST_ENTRIES = 15_000_000


@dataclass(frozen=True)
class CoverSets:
    """Set `rows[i]` holds vertex `vertices[i]`. Any one of a set's vertices earns its weight."""

    rows: NDArray[np.intp]
    vertices: NDArray[np.intp]
    weights: Floats

    @classmethod
    def of_pairs(cls, coverage: Coverage, ends: NDArray[np.intp], weights: Floats) -> CoverSets:
        """A set for each row of `ends`, with those of the two that are allowed."""
        allowed = coverage.allowed[ends.ravel()]
        return cls(np.arange(len(ends)).repeat(2)[allowed], ends.ravel()[allowed], weights)

    def __add__(self, other: CoverSets) -> CoverSets:
        return CoverSets(
            np.r_[self.rows, other.rows + len(self.weights)],
            np.r_[self.vertices, other.vertices],
            np.r_[self.weights, other.weights],
        )

    def without(self, vertices: Iterable[int]) -> CoverSets:
        """The sets that these vertices leave unearned."""
        left = np.ones(len(self.weights), bool)
        for vertex in vertices:
            left[self.rows.compress(self.vertices == vertex)] = False
        kept = np.flatnonzero(left.take(self.rows))
        rows = (np.cumsum(left) - 1).take(self.rows.take(kept))
        return CoverSets(rows, self.vertices.take(kept), self.weights.compress(left))


def cover_sets(coverage: Coverage, parts: Iterable[int]) -> CoverSets:
    """For each counted edge in each DAG, the allowed vertices that orient it; equal sets merged."""
    parts = list(parts)
    _check(sum(len(coverage.parts[p].wanted) * coverage.parts[p].draw.count for p in parts))
    # Sets are told apart by sums of random 64-bit tags, which is far cheaper than writing them out.
    tags = np.random.default_rng(0).integers(2**64, size=len(coverage.names), dtype=np.uint64)
    tags *= coverage.allowed
    rows, vertices, weights = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [np.zeros(0)]
    sets = entries = 0
    for done, index in enumerate(parts):
        report("Writing out the choices", done / len(parts))
        part, members = coverage.parts[index], coverage.members[index]
        for dags in part.draw if part.wanted else ():
            bottom, top = edge_paths(dags, part.wanted)
            keys = path_sums(dags, tags[members], bottom, top)
            _, first, same = np.unique(keys.ravel(), return_index=True, return_inverse=True)
            units = np.bincount(same, np.repeat(list(part.wanted.values()), dags.count))
            row, column = sets + np.arange(len(first)), first % dags.count
            place, end = bottom.ravel()[first], top.ravel()[first]
            while len(row):
                vertex = members[dags.vertex[place, column]]
                rows.append(row[coverage.allowed[vertex]])
                vertices.append(vertex[coverage.allowed[vertex]])
                entries += len(row)
                _check(entries, _MOST_ENTRIES)
                more = place != end
                row, column, end = row[more], column[more], end[more]
                place = dags.up[place[more], column]
            weights.append(units / (part.draw.count * part.unit))
            sets += len(first)
    return CoverSets(np.concatenate(rows), np.concatenate(vertices), np.concatenate(weights))


def _check(size: int, limit: int = _MOST_PATHS) -> None:
    if size > limit:
        raise LimitError(
            "This graph is too large to search for the best plan. Use the greedy plan, which comes "
            "with a bound, or the uniform sampler with a smaller N."
        )
