"""The value of any set of targets, component by component, on one set of DAGs.

With no doubt and no faint edge, the value is the paper's gain.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.caches import Shelf
from ragrid_core.equivalence.links import is_compiled
from ragrid_core.equivalence.sampling import Draw, Part
from ragrid_core.errors import LimitError
from ragrid_core.graphs.components import Pair
from ragrid_core.lazy import cached_property
from ragrid_core.planning.gains.doubts import Doubts
from ragrid_core.planning.gains.open_edges import Counted, OpenEdges
from ragrid_core.planning.question import FAINT_WEIGHT, Question
from ragrid_core.progress import report, side_by_side

Floats = NDArray[np.float64]
Targets = frozenset[int]

_MOST_LISTED_CELLS = 60_000_000
# A second thread takes 200 MB, which would push the largest jobs past 2 GB.
_MOST_CHUNKS_THREADED = 16
# Sums of doubts that are equal on paper differ in the last bits, and must still tie.
_DECIMALS = 9

# Moving the budget asks again about sets of targets that were just seen. Sizes are in bytes.
_answers: Shelf[tuple[NDArray[Any], int]] = Shelf(100_000_000, lambda entry: entry[1])


class PartCoverage:
    """One component. It keeps what its latest targets left open, since greedy only adds."""

    def __init__(self, part: Part, draw: Draw, weights: dict[Pair, int] | None, unit: int) -> None:
        """`weights` has the edges that count, `unit` of them to one edge; None if all count 1."""
        self.draw, self.exact, self.unit = draw, part.exact, unit
        self._shape, self._weights = part.component.shape, weights
        self.counted = Counted.of(self._shape, weights)
        self.total = self.counted.total / unit
        self._latest: Targets | None = None
        self._open: list[OpenEdges] = []

    @cached_property
    def wanted(self) -> dict[Pair, int]:
        return dict.fromkeys(self._shape.edges, 1) if self._weights is None else self._weights

    def marginals(self, targets: Targets) -> Floats:
        """What each vertex would add. Sums are whole numbers, so equal gains compare equal."""
        return self._remembered("marginals", targets, self._marginals)[:-1]

    def mean_gain(self, targets: Targets) -> float:
        """The mean of `settled`, which costs nothing more once the marginals are known."""
        return self.total - float(self._remembered("marginals", targets, self._marginals)[-1])

    def settled(self, targets: Targets) -> NDArray[np.int32]:
        """The weight, in units, of the edges that the targets orient in each DAG."""
        if not targets or not self.total:
            return np.zeros(self.draw.count, np.int32)
        return self._remembered("settled", targets, self._settled)

    def _marginals(self, targets: Targets) -> Floats:
        totals = self._measured(targets, OpenEdges.gains)
        result: Floats = np.sum(totals, axis=0) / (self.draw.count * self.unit)
        return result

    def _settled(self, targets: Targets) -> NDArray[np.int32]:
        still_open: NDArray[np.int32] = np.concatenate(self._measured(targets, OpenEdges.weights))
        return self.counted.total - still_open

    def _measured(
        self, targets: Targets, measure: Callable[[OpenEdges], NDArray[Any]]
    ) -> list[NDArray[Any]]:
        latest, self._latest = self._latest, None
        afresh = latest is None or not latest <= targets
        new = targets if latest is None or afresh else targets - latest
        chunks: list[Any] = [None] * self.draw.chunks if afresh else self._open
        self._open = chunks

        def advance(index: int) -> NDArray[Any]:
            # In place, so that old and new are never both held in full.
            if afresh:
                chunks[index] = OpenEdges.of(self.draw.chunk(index), self.counted)
            if new:
                chunks[index] = chunks[index].after(new)
            return measure(chunks[index])

        threaded = is_compiled() and len(chunks) <= _MOST_CHUNKS_THREADED
        answers = side_by_side("Weighing each target", advance, len(chunks), threaded=threaded)
        self._latest = targets
        return answers

    def _remembered(
        self, what: str, targets: Targets, compute: Callable[[Targets], NDArray[Any]]
    ) -> NDArray[Any]:
        def sized() -> tuple[NDArray[Any], int]:
            answer = compute(targets)
            return answer, answer.nbytes + 64 * (len(targets) + len(self.counted.listed)) + 500

        return _answers.get((what, self.draw.serial, self.counted, self.unit, targets), sized)[0]


class Coverage:
    """The whole graph. Its vertices are those with an undirected edge or a doubt, in name order."""

    def __init__(self, question: Question, *, fresh: bool = False) -> None:
        self.question = question
        self.ensemble = ensemble = question.ensemble
        self.home = ensemble.home
        self.parts = [
            PartCoverage(part, part.fresh if fresh else part.choosing, *weighing)
            for part, weighing in zip(ensemble.parts, self._weighings(), strict=True)
        ]
        self._check_size()
        self.names = question.worth_perturbing
        self.index = {name: index for index, name in enumerate(self.names)}
        self.members = [
            np.array([self.index[name] for name in part.component.names]) for part in ensemble.parts
        ]
        self.doubts = Doubts(question.counted_doubts, self.index)

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        barred = set(self.question.constraints.exclude)
        return np.array([name not in barred for name in self.names], bool)

    @cached_property
    def costs(self) -> Floats:
        return np.array([self.question.costs.get(name, 1.0) for name in self.names], float)

    def numbers(self, names: Iterable[str]) -> list[int]:
        """Of those that are among its vertices."""
        return [self.index[name] for name in names if name in self.index]

    def grouped(self, targets: Iterable[str]) -> dict[int, Targets]:
        """The targets of each part that has any, by their numbers there."""
        groups: dict[int, set[int]] = {}
        for name in targets:
            if name in self.home:
                part, number = self.home[name]
                groups.setdefault(part, set()).add(number)
        return {part: frozenset(numbers) for part, numbers in groups.items()}

    def gain(self, targets: Iterable[str]) -> float:
        targets = tuple(targets)
        edges = sum(self.parts[part].mean_gain(own) for part, own in self.grouped(targets).items())
        return edges + math.fsum(self.doubts.weights[self.doubts.checked(targets)])

    def marginals(self, targets: Iterable[str]) -> Floats:
        targets = tuple(targets)
        return self.with_doubts(self.edge_marginals(targets), targets)

    def edge_marginals(self, targets: Iterable[str]) -> Floats:
        groups = self.grouped(targets)
        result = np.zeros(len(self.names))
        for index, (part, members) in enumerate(zip(self.parts, self.members, strict=True)):
            if part.total:
                report("Weighing each target", index / len(self.parts))
                result[members] = part.marginals(groups.get(index, frozenset()))
        return result

    def with_doubts(self, edge_marginals: Floats, targets: Iterable[str]) -> Floats:
        if not self.doubts:
            return edge_marginals
        return (edge_marginals + self.doubts.marginals(targets)).round(_DECIMALS)

    def _weighings(self) -> list[tuple[dict[Pair, int] | None, int]]:
        question, home, parts = self.question, self.home, self.ensemble.parts
        faint = question.counted_faint
        if not faint and len(question.counted) == len(question.essential.undirected):
            return [(None, 1)] * len(parts)
        units = [1] * len(parts)
        for end, _ in faint:
            units[home[end][0]] = round(1 / FAINT_WEIGHT)
        weights: list[dict[Pair, int]] = [{} for _ in parts]
        for pair in question.counted:
            (part, one), (_, other) = home[pair[0]], home[pair[1]]
            weights[part][one, other] = 1 if pair in faint else units[part]
        return list(zip(weights, units, strict=True))

    def _check_size(self) -> None:
        cells = sum(len(part.counted.listed) * part.draw.count for part in self.parts)
        if cells > _MOST_LISTED_CELLS:
            fitting = self.question.estimation.samples * _MOST_LISTED_CELLS // cells
            raise LimitError(
                "Following so many single edges would need too much memory. Choose the uniform "
                f"sampler with N of at most {fitting:,}, or fewer edges of interest."
            )
