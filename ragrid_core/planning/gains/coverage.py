"""The gain of any set of targets, component by component, on one set of DAGs."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from cachetools import LRUCache
from numpy.typing import NDArray

from ragrid_core.equivalence.components import Pair
from ragrid_core.equivalence.sampling import Draw
from ragrid_core.errors import LimitError
from ragrid_core.lazy import cached_property
from ragrid_core.planning.gains.open_edges import Counted, OpenEdges
from ragrid_core.planning.question import Question
from ragrid_core.progress import report

Floats = NDArray[np.float64]
Targets = frozenset[int]

_MOST_LISTED_CELLS = 60_000_000

# Moving the budget asks again about sets of targets that were just seen.
_answers: LRUCache[tuple[Any, ...], tuple[NDArray[Any], int]] = LRUCache(
    100_000_000, getsizeof=lambda entry: entry[1]
)
# One more click or one more unit of budget goes on from what the last question left open.
_left_open: LRUCache[tuple[int, Counted], tuple[Targets, tuple[OpenEdges, ...]]] = LRUCache(8)
_BYTES_WORTH_KEEPING = range(100_000, 10_000_000)
_lock = threading.Lock()


class PartCoverage:
    """One component. It keeps what its latest targets left open, since greedy only adds."""

    def __init__(self, draw: Draw, counted: Counted, wanted: list[Pair], exact: bool) -> None:
        self.draw, self.counted, self.wanted, self.exact = draw, counted, wanted, exact
        self._latest: Targets | None = None
        self._open: list[OpenEdges] = []

    def marginals(self, targets: Targets) -> Floats:
        """What each vertex would add. Sums are whole numbers, so equal gains compare equal."""
        return self._remembered("marginals", targets, self._marginals)[:-1]

    def mean_gain(self, targets: Targets) -> float:
        """The mean of `settled`, which costs nothing more once the marginals are known."""
        still_open = self._remembered("marginals", targets, self._marginals)[-1]
        return self.counted.total - float(still_open)

    def settled(self, targets: Targets) -> NDArray[np.int32]:
        """How many counted edges the targets orient in each DAG."""
        if not targets or not self.counted.total:
            return np.zeros(self.draw.count, np.int32)
        return self._remembered("settled", targets, self._settled)

    def _marginals(self, targets: Targets) -> Floats:
        totals = []
        for done, chunk in enumerate(self._left_by(targets)):
            report("Weighing each target", done / len(self._open))
            totals.append(chunk.gains())
        result: Floats = np.sum(totals, axis=0) / self.draw.count
        return result

    def _settled(self, targets: Targets) -> NDArray[np.int32]:
        still_open = np.concatenate([chunk.counts() for chunk in self._left_by(targets)])
        return (self.counted.total - still_open).astype(np.int32)

    def _left_by(self, targets: Targets) -> list[OpenEdges]:
        latest, self._latest = self._latest, None
        key = (self.draw.serial, self.counted)
        if latest is None:
            with _lock:
                latest, chunks = _left_open.get(key, (None, ()))
            self._open = list(chunks)
        if latest is None or not latest <= targets:
            self._open = []
            for dags in self.draw:
                chunk = OpenEdges.of(dags, self.counted)
                self._open.append(chunk.after(targets) if targets else chunk)
        elif latest != targets:
            # In place, so that old and new are never both held in full.
            for index in range(len(self._open)):
                report("Following the consequences", index / len(self._open))
                self._open[index] = self._open[index].after(targets - latest)
        self._latest = targets
        if sum(chunk.nbytes for chunk in self._open) in _BYTES_WORTH_KEEPING:
            with _lock:
                _left_open[key] = targets, tuple(self._open)
        return self._open

    def _remembered(
        self, what: str, targets: Targets, compute: Callable[[Targets], NDArray[Any]]
    ) -> NDArray[Any]:
        key = (what, self.draw.serial, self.counted, targets)
        with _lock:
            entry = _answers.get(key)
        if entry is None:
            answer = compute(targets)
            entry = answer, answer.nbytes + 64 * (len(targets) + len(self.counted.listed)) + 500
            with _lock:
                _answers[key] = entry
        return entry[0]


class Coverage:
    """The whole graph. Its vertices are those with an undirected edge, in name order."""

    def __init__(self, question: Question, *, fresh: bool = False) -> None:
        self.question = question
        self.ensemble = ensemble = question.ensemble
        self.home = home = ensemble.home
        wanted = [list(part.component.shape.edges) for part in ensemble.parts]
        if len(question.counted) < len(question.essential.undirected):
            wanted = [[] for _ in ensemble.parts]
            for one, other in question.counted:
                wanted[home[one][0]].append((home[one][1], home[other][1]))
        self.parts = [
            PartCoverage(
                part.fresh if fresh else part.choosing,
                Counted.of(part.component.shape, pairs),
                pairs,
                part.exact,
            )
            for part, pairs in zip(ensemble.parts, wanted, strict=True)
        ]
        self._check_size()
        self.names = sorted(home)
        self.index = {name: index for index, name in enumerate(self.names)}
        self.members = [[self.index[n] for n in part.component.names] for part in ensemble.parts]

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        barred = set(self.question.constraints.exclude)
        return np.array([name not in barred for name in self.names], bool)

    @cached_property
    def costs(self) -> Floats:
        return np.array([self.question.costs.get(name, 1.0) for name in self.names], float)

    @cached_property
    def part_of(self) -> NDArray[np.intp]:
        return np.array([self.home[name][0] for name in self.names], np.intp)

    def grouped(self, targets: Iterable[str]) -> dict[int, Targets]:
        """The targets of each part that has any, by their numbers there."""
        groups: dict[int, set[int]] = {}
        for name in targets:
            if name in self.home:
                part, number = self.home[name]
                groups.setdefault(part, set()).add(number)
        return {part: frozenset(numbers) for part, numbers in groups.items()}

    def gain(self, targets: Iterable[str]) -> float:
        return sum(self.parts[part].mean_gain(own) for part, own in self.grouped(targets).items())

    def marginals(self, targets: Iterable[str]) -> Floats:
        groups = self.grouped(targets)
        result = np.zeros(len(self.names))
        for index, (part, members) in enumerate(zip(self.parts, self.members, strict=True)):
            if part.counted.total:
                report("Weighing each target", index / len(self.parts))
                result[members] = part.marginals(groups.get(index, frozenset()))
        return result

    def _check_size(self) -> None:
        cells = sum(len(part.counted.listed) * part.draw.count for part in self.parts)
        if cells > _MOST_LISTED_CELLS:
            fitting = self.question.estimation.samples * _MOST_LISTED_CELLS // cells
            raise LimitError(
                "Following so many single edges would need too much memory. Choose the uniform "
                f"sampler with N of at most {fitting:,}, or fewer edges of interest."
            )
