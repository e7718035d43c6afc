"""From the groups of a study to one score, in a way that survives batch effects.

A condition says two things: how genes vary together within it, and how its means differ from the
controls'. The first always counts. The second counts for as many samples as the condition's batch
effect leaves it worth: all of them where there is none, and about one where it is large.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, log

import numpy as np
from numpy.typing import NDArray

from ragrid_core.discovery.moments import (
    Table,
    centred,
    in_order_of_value,
    products,
    regression,
    spreads_of,
)
from ragrid_core.discovery.scores import Floats, Score, amounts_score
from ragrid_core.discovery.search import Parents
from ragrid_core.discovery.study import Group, Study

Mask = NDArray[np.bool_]

_FEW = 5
"""With fewer samples than this, a condition is too small to stand on its own."""
_MEDIAN_SQUARE = 0.455
"""Of a standard normal variable."""


@dataclass(frozen=True, eq=False)
class Condition:
    rows: Table
    targets: frozenset[int] = frozenset()
    knockout: bool = True
    control: bool = True
    baseline: int = 0
    """Conditions with the same number have their means compared."""
    batch: float = 0.0
    """The variance of its batch effect, over that of a gene's own noise."""
    wobble: Floats | None = None
    """The standard deviation of its batch effect, gene by gene."""

    @property
    def worth(self) -> float:
        """How many samples its means count for."""
        return 1 / (1 / len(self.rows) + self.batch)

    @property
    def mean(self) -> Floats:
        result: Floats = self.rows.mean(axis=0, dtype=float)
        return result


def conditions_of(study: Study) -> list[Condition]:
    """Each centred on its own means, unless it is too small for that."""
    place = {name: index for index, name in enumerate(study.names)}
    groups = [
        (group, group.block.values[in_order_of_value(group.block.values)])
        for group in study.groups
        if len(group.block)
    ]
    conditions = []
    for number, (group, rows) in enumerate(sorted(groups, key=lambda pair: _rank(*pair))):
        few = len(rows) < _FEW
        control = group.control and not group.targets and not few
        conditions.append(
            Condition(
                rows,
                frozenset(place[name] for name in group.targets),
                group.perturbation == "knockout",
                control,
                baseline=number if control else -1,
                batch=0.0 if control or few else inf,
            )
        )
    return conditions


def _rank(group: Group, rows: Table) -> tuple[object, ...]:
    """By contents, so that the order in which conditions came cannot reach the resamples."""
    return sorted(group.targets), not group.control, group.perturbation, rows[:_FEW].tolist()


def has_shifts(conditions: Sequence[Condition]) -> bool:
    return len(conditions) > 1 and any(map(_has_shift, conditions))


def _has_shift(condition: Condition) -> bool:
    """What an unmeasured target does to the means looks like a hidden cause, and is not used."""
    return bool(condition.targets) or len(condition.rows) < _FEW


def with_batches_judged(conditions: Sequence[Condition], dag: Parents | None) -> list[Condition]:
    """A shift that the network does not explain is a batch effect.

    With no network yet, the typical gene's shift is taken for one.
    """
    score = score_of(conditions)
    families = dag or [[] for _ in range(score.genes)]
    matrices = (score.scatters[matrix] for matrix in score.scatter_of)
    fits = [regression(m, gene, families[gene]) for gene, m in enumerate(matrices)]
    units = spreads_of(_Rows(conditions).total)
    noise = np.sqrt([fit.unexplained for fit in fits] / np.maximum(score.samples, 1))

    def unexplained(mean: Floats) -> Floats:
        scaled = mean / units
        predicted = [fit.weights @ scaled[up] for fit, up in zip(fits, families, strict=True)]
        result: Floats = (scaled - predicted) / noise
        return result

    levels = [unexplained(condition.mean) for condition in conditions]
    baselines = [
        (condition.baseline, level, 1 / len(condition.rows))
        for condition, level in zip(conditions, levels, strict=True)
        if condition.control
    ] or [(-1, np.median(levels, axis=0), 0.0)]

    def judged(condition: Condition, level: Floats) -> Condition:
        others = [gene for gene in range(score.genes) if gene not in condition.targets]
        if not _has_shift(condition) or not others:
            return condition
        options = []
        for baseline, expected, error in baselines:
            squares = np.square(level - expected)[others]
            variance = squares.mean() if dag else np.median(squares) / _MEDIAN_SQUARE
            # Rounded, since the last digits of a regression differ between processors.
            options.append((float(f"{variance - error - 1 / len(condition.rows):.2g}"), baseline))
        excess, baseline = min(options)
        batch = max(excess, 0.0)
        wobble = (np.sqrt(batch) * noise * units).astype(np.float32).astype(float)
        return replace(condition, baseline=baseline, batch=batch, wobble=wobble)

    return [judged(*pair) for pair in zip(conditions, levels, strict=True)]


def halved(conditions: Sequence[Condition], seed: int, number: int) -> list[Condition]:
    """A random half of each condition. Halves 0 and 1 share no sample, nor do 2 and 3, and so on.

    Every half has the same batch effect, so each is given a further one of the same size. Without
    that, an arrow that rests on a batch effect would come out firm.
    """
    rng = np.random.default_rng([seed, number // 2])
    halves = []
    for condition in conditions:
        size = len(condition.rows)
        parts = np.split(rng.permutation(size), [(size + rng.integers(2)) // 2])
        rows = condition.rows[np.sort(parts[number % 2])]
        if condition.wobble is not None:
            shift = condition.wobble * rng.standard_normal(rows.shape[1]) * (-1) ** number
            rows += shift.astype(rows.dtype)
        if len(rows):
            halves.append(replace(condition, rows=rows, batch=2 * condition.batch))
    return halves


def score_of(
    conditions: Sequence[Condition], least_strength: float = 0.0, strictness: float = 1.0
) -> Score:
    """A target is scored without its own means, and if it was knocked out without its own rows."""
    rows = _Rows(conditions)
    genes = len(rows.total)
    targets = sorted(set().union(*(condition.targets for condition in conditions)))
    scatters = np.empty((len(targets) + 1, genes, genes))
    scatter_of, samples = np.zeros(genes, np.int64), np.full(genes, rows.freedom(None))
    scatters[0] = rows.total
    for matrix, target in enumerate(targets, 1):
        np.subtract(rows.total, products(rows.left_out_for(target)), out=scatters[matrix])
        scatter_of[target], samples[target] = matrix, rows.freedom(target)
    spreads = spreads_of(rows.total)
    scatters /= np.outer(spreads, spreads)
    # BIC's penalty, and as much again as it takes to allow for the number of pairs.
    for_pairs = 2 * log(genes)
    # Much under that allowance, chance links would flood a wide table, and slow its search.
    penalty = max(strictness * (log(rows.freedom(None) + 1) + for_pairs), for_pairs - 1)
    return amounts_score(scatters, scatter_of, samples, penalty, least_strength)


def within(conditions: Sequence[Condition]) -> Table:
    """All the samples, each less the means of its own condition."""
    return np.concatenate([centred(condition.rows) for condition in conditions])


class _Rows:
    """The centred samples, and one more row for each condition's means."""

    def __init__(self, conditions: Sequence[Condition]) -> None:
        self.conditions = conditions
        self.sizes = np.array([len(condition.rows) for condition in conditions])
        self.worth = np.array([condition.worth for condition in conditions])
        self.baselines = np.array([condition.baseline for condition in conditions])
        self.shifts = np.array([condition.mean for condition in conditions])
        for compared in self._compared(self.worth > 0):
            self.shifts[compared] -= self._sum(compared) / self.worth[compared].sum()
        self.between = self.shifts * np.sqrt(self.worth)[:, None]
        self.total = products(within(conditions))
        if len(conditions) > 1:
            self.total += products(self.between)

    def left_out_for(self, target: int) -> Table:
        hit = self._hit(target)
        own = [centred(c.rows) for c in self.conditions if c.knockout and target in c.targets]
        # The other conditions' means are now compared with a new average.
        averages = [
            [self._sum(compared) / np.sqrt(self.worth[compared].sum())]
            for compared in self._compared((self.worth > 0) & ~hit)
        ]
        return np.concatenate([*own, self.between[hit], *averages])

    def freedom(self, target: int | None) -> float:
        hit = self._hit(target)
        cut = hit & [condition.knockout for condition in self.conditions]
        shares = self.worth / self.sizes
        means = (shares[each].sum() - 1 for each in self._compared((self.worth > 0) & ~hit))
        return float((self.sizes[~cut] - 1).sum() + sum(max(count, 0) for count in means))

    def _hit(self, target: int | None) -> Mask:
        return np.array([target in condition.targets for condition in self.conditions])

    def _compared(self, among: Mask) -> list[Mask]:
        return [among & (self.baselines == each) for each in np.unique(self.baselines[among])]

    def _sum(self, among: Mask) -> Floats:
        total: Floats = (self.shifts[among] * self.worth[among, None]).sum(axis=0)
        return total
