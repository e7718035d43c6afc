"""The doubts that count, as arrays over numbered vertices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ragrid_core.planning.question import Doubt


class Doubts:
    def __init__(self, doubts: Sequence[Doubt], index: Mapping[str, int]) -> None:
        self._index = index
        self.ends = np.array([[index[end] for end in d.ends] for d in doubts], np.intp)
        self.ends = self.ends.reshape(-1, 2)
        self.weights = np.array([doubt.weight for doubt in doubts], float)
        self.shaky = np.array([doubt.shaky for doubt in doubts], bool)

    def __len__(self) -> int:
        return len(self.weights)

    def checked(self, targets: Iterable[str]) -> NDArray[np.bool_]:
        """Which have a target at an end."""
        taken = np.zeros(len(self._index), bool)
        taken[[self._index[name] for name in targets if name in self._index]] = True
        return taken[self.ends[:, 0]] | taken[self.ends[:, 1]]

    def by_vertex(self, amounts: NDArray[np.generic]) -> NDArray[np.float64]:
        """The sum over each vertex's doubts, added in one order on any processor."""
        both = amounts.astype(float).repeat(2)
        return np.bincount(self.ends.ravel(), both, len(self._index)).astype(float, copy=False)

    def marginals(self, targets: Iterable[str]) -> NDArray[np.float64]:
        return self.by_vertex(self.weights * ~self.checked(targets))
