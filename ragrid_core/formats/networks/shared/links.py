"""A file's edges as arrays, so that a million are merged and sorted in about a second."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ragrid_core.graphs.mixed import MixedGraph

Mark = Literal["->", "--", "<->", "o->", "o-o", "bare"]
"""A bare pair is two names with nothing to say whether their order matters."""
Link = tuple[str, Mark, str]
Mask = NDArray[np.bool_]
Numbers = NDArray[np.int64]

# The order of the two ends matters for the first three.
MARKS: tuple[Mark, ...] = ("->", "o->", "bare", "--", "<->", "o-o")


@dataclass(frozen=True)
class Links:
    """In the file's order. A name stands for its place in `names`, a mark for its in MARKS."""

    names: list[str]
    ones: Numbers
    marks: Numbers
    others: Numbers

    @classmethod
    def of(cls, names: list[str], ones: list[str], marks: list[Mark], others: list[str]) -> Links:
        return cls(names, _places(ones, names), _places(marks, MARKS), _places(others, names))

    def __len__(self) -> int:
        return len(self.marks)

    def __iter__(self) -> Iterator[Link]:
        for one, mark, other in zip(self.ones, self.marks, self.others, strict=True):
            yield self.names[one], MARKS[mark], self.names[other]

    def where(self, chosen: Mask | Numbers) -> Links:
        return Links(self.names, self.ones[chosen], self.marks[chosen], self.others[chosen])

    def marked(self, mark: Mark) -> Mask:
        return np.equal(self.marks, MARKS.index(mark))

    def loops(self) -> Mask:
        return np.equal(self.ones, self.others)

    def with_mark(self, mark: Mark, chosen: Mask | bool = True) -> Links:
        return replace(self, marks=np.where(chosen, MARKS.index(mark), self.marks))

    def merged(self) -> Links:
        """The first of each set of repeats."""
        keys = np.where(self.marks < 3, self._arcs(), self._pairs()) * len(MARKS) + self.marks
        if np.diff(np.sort(keys)).all():
            return self
        return self.where(np.sort(np.unique(keys, return_index=True)[1]))

    def both_ways(self) -> Mask:
        """The arrows whose opposite is there too. Repeats must have been merged."""
        arrows, pairs = self.marked("->"), self._pairs()
        ordered = np.sort(pairs[arrows])
        return arrows & np.isin(pairs, ordered[1:][np.diff(ordered) == 0])

    def under_arrows(self) -> Mask:
        """The undirected edges whose ends an arrow also joins."""
        lines, pairs = self.marked("--"), self._pairs()
        return lines & np.isin(pairs, pairs[self.marked("->")]) if lines.any() else lines

    def lone_names(self) -> list[str]:
        lone = np.ones(len(self.names), dtype=bool)
        lone[self.ones] = lone[self.others] = False
        return [self.names[place] for place in np.flatnonzero(lone)]

    def graph(self) -> MixedGraph:
        """There must be no loop, repeat, bare pair or line under an arrow left."""
        names = np.array(self.names, dtype=object)

        def ends(keys: Numbers) -> tuple[tuple[str, str], ...]:
            ones, others = np.divmod(np.sort(keys), len(names))
            return tuple(zip(names[ones].tolist(), names[others].tolist(), strict=True))

        arrows, lines = self.marked("->"), self.marked("--")
        rest = self.where(~arrows & ~lines)
        marked = [(a, m, b) for a, m, b in rest if m == "<->" or m == "o->" or m == "o-o"]
        return MixedGraph(
            tuple(self.names),
            ends(self._arcs()[arrows]),
            ends(self._pairs()[lines]),
            MixedGraph.of(confounded=marked).confounded,
        )

    def _arcs(self) -> Numbers:
        return self._keys(self.ones, self.others)

    def _pairs(self) -> Numbers:
        low, high = np.minimum(self.ones, self.others), np.maximum(self.ones, self.others)
        return self._keys(low, high)

    def _keys(self, firsts: Numbers, seconds: Numbers) -> Numbers:
        keys: Numbers = firsts * len(self.names) + seconds
        return keys


def _places(items: Sequence[str], among: Sequence[str]) -> Numbers:
    place = {item: number for number, item in enumerate(among)}
    return np.fromiter(map(place.__getitem__, items), np.int64, len(items))
