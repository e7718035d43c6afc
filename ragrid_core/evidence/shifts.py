"""How far each gene moved under one condition, and how far it might have moved by chance.

Chance has two parts: sampling, and a batch effect that shifts every gene of a condition by its own
amount. The second is estimated from the genes that the perturbation does not explain.
"""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ragrid_core.lazy import cached_property

Floats = NDArray[np.float64]

# For a normal sample: the median of z², and what a median-based spread is worth in plain samples.
_MEDIAN_SQUARE = 0.4549
_MEDIAN_EFFICIENCY = 0.37
_FEWEST_BYSTANDERS = 4
_FEWEST_RAW_BYSTANDERS = 10
_SPARE_CONTROLS = 10
# A small pathway can truly move as a whole. With fewer bystanders than this, a drift beyond this
# many control SDs is taken for that, not for a batch effect.
_BYSTANDERS_TO_TRUST, _WIDEST_UNTRUSTED_BATCH = 15, 0.75


@contextmanager
def _allowing_gaps() -> Iterator[None]:
    """A gene with no values gives NaN, which is read later as "not measured"."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", RuntimeWarning)
        yield


@dataclass(frozen=True, eq=False)
class Shifts:
    """By gene, in the values' own unit. NaN where there is nothing to compare."""

    effect: Floats
    error: Floats
    freedom: Floats
    spread: Floats
    """The controls' standard deviation."""
    broad: bool = False
    """Whether most genes moved too far for that to be taken as a batch effect."""

    def p_value(self, gene: int) -> float:
        from scipy.special import stdtr

        return 2 * float(stdtr(self.freedom[gene], -abs(self.effect[gene]) / self.error[gene]))

    def margin(self, gene: int) -> float:
        """Half the width of the 95% interval."""
        from scipy.special import stdtrit

        return float(stdtrit(self.freedom[gene], 0.975) * self.error[gene])

    def measured(self, gene: int) -> bool:
        return bool(np.isfinite(self.effect[gene]) and 0 < self.error[gene] < np.inf)


class Controls:
    """`reference` gives the level to compare with. `batches`, each centred, give the scatter."""

    def __init__(self, reference: Floats, batches: Sequence[Floats]) -> None:
        self.reference = reference
        with _allowing_gaps():
            self.level = np.nanmean(reference, axis=0)
            self.count = np.isfinite(reference).sum(axis=0)
            self.centred = np.vstack([batch - np.nanmean(batch, axis=0) for batch in batches])
            present = np.array([np.isfinite(batch).sum(axis=0) for batch in batches])
            self.freedom = np.maximum(present - 1, 0).sum(axis=0)
            self.variance = np.nansum(self.centred**2, axis=0) / self.freedom

    def shifts(self, values: Floats, involved: Collection[int]) -> Shifts:
        """`involved` are the targets and their neighbours, which say nothing of the batch."""
        with _allowing_gaps():
            count = np.isfinite(values).sum(axis=0)
            effect = np.nanmean(values, axis=0) - self.level
            # The larger variance, since a few cells that all read zero are not precise.
            own = np.fmax(np.nanvar(values, axis=0, ddof=1), self.variance)
            control = np.where(self.variance > 0, self.variance, own)
            sampling = own / count + control / self.count
            spread = np.sqrt(control)
            bystanders = np.isfinite(effect / spread) & (sampling > 0)
            bystanders[list(involved)] = False
            common, batch = self._batch(
                effect / spread, sampling / control, bystanders, len(values)
            )
            widest = _WIDEST_UNTRUSTED_BATCH**2
            broad = bool(batch > widest and bystanders.sum() < _BYSTANDERS_TO_TRUST)
            batch = widest if broad else batch
            total = sampling + batch * control
            # Satterthwaite's rule, since the batch's size may rest on few genes.
            freedom = total**2 / (
                sampling**2 / (self.freedom + count - 1)
                + (batch * control * (not broad)) ** 2
                / max(_MEDIAN_EFFICIENCY * bystanders.sum(), 1)
            )
            return Shifts(effect - common * spread, np.sqrt(total), freedom, spread, broad)

    def least_slope(self, cause: int, effect: int, others: Sequence[Sequence[int]]) -> float:
        """The least that `effect` would move for each unit of `cause`, were that the direction.

        Each of `others` is a set of genes that might confound the two. The slope is the end of the
        95% interval nearest zero under any of them, so 0 where the controls leave it in doubt.
        """
        ends = []
        for held in others:
            table = self.centred[:, [effect, cause, *held]]
            table = table[np.isfinite(table).all(axis=1)]
            if (freedom := min(self.freedom[effect], len(table) - 1) - len(held) - 1) < 5:
                return 0.0
            inverse = np.linalg.pinv(table[:, 1:].T @ table[:, 1:])
            slopes = inverse @ table[:, 1:].T @ table[:, 0]
            noise = ((table[:, 0] - table[:, 1:] @ slopes) ** 2).sum() / freedom
            margin = 2 * np.sqrt(noise * inverse[0, 0])
            ends += [slopes[0] - margin, slopes[0] + margin]
        return float(min(ends, key=abs)) if min(ends) * max(ends) > 0 else 0.0

    @cached_property
    def _precision(self) -> tuple[NDArray[np.intp], Floats, int] | None:
        """Of the genes that vary, scaled to variance 1, if there are controls enough."""
        genes = np.flatnonzero(self.variance > 0)
        table = self.centred[:, genes] / np.sqrt(self.variance[genes])
        table = table[np.isfinite(table).all(axis=1)]
        if not len(genes) or len(table) < 2 * len(genes) + _SPARE_CONTROLS:
            return None
        correlation = table.T @ table / len(table)
        return genes, np.linalg.inv(correlation + 1e-6 * np.eye(len(genes))), len(table)

    def _batch(
        self, shift: Floats, sampling: Floats, bystanders: NDArray[np.bool_], samples: int
    ) -> tuple[float, float]:
        """A shift common to all genes, and the variance of each gene's own, in control SDs."""
        if self._precision is None or not np.isfinite(shift[self._precision[0]]).all():
            if bystanders.sum() < _FEWEST_RAW_BYSTANDERS:
                return 0.0, 0.0
            ones = np.ones(bystanders.sum())
            return _unexplained(shift[bystanders], sampling[bystanders], ones, ones)
        # Most genes of a small network may lie downstream, and truly move. But a real effect
        # travels along the controls' own correlations, so each gene is predicted from the others.
        genes, precision, controls = self._precision
        if (used := bystanders[genes]).sum() < _FEWEST_BYSTANDERS:
            return 0.0, 0.0
        diagonal, pull = np.diag(precision), precision @ shift[genes]
        leverage = (shift[genes] @ pull - pull**2 / diagonal) / controls
        noise = (1 / samples + 1 / len(self.reference) + leverage) / diagonal
        noise *= (controls / (controls - len(genes))) ** 2
        weights = precision[used] / diagonal[used, None]
        left = (pull / diagonal)[used]
        return _unexplained(left, noise[used], weights.sum(axis=1), (weights**2).sum(axis=1))


def _unexplained(left: Floats, noise: Floats, lift: Floats, reach: Floats) -> tuple[float, float]:
    """Fits left ~ N(common * lift, noise + batch * reach), by medians, which outliers leave be."""
    common = 0.0
    if len(each := (left / lift)[np.abs(lift) > 0.5]) >= _FEWEST_BYSTANDERS - 1:
        middle = float(np.median(each))
        agreed = np.abs(each - middle).max() < abs(middle) / 2
        common = middle if agreed or len(each) >= _FEWEST_RAW_BYSTANDERS else 0.0
    batch = np.median(((left - common * lift) ** 2 / _MEDIAN_SQUARE - noise) / reach)
    return common, max(float(batch), 0.0)


def against_the_rest(conditions: Sequence[Floats]) -> list[Shifts]:
    """For a screen with no controls: most perturbations leave most genes alone."""
    with _allowing_gaps():
        means = np.array([np.nanmean(values, axis=0) for values in conditions])
        count = np.isfinite(means).sum(axis=0)
        effects = means - np.nanmedian(means, axis=0)
        scatter = np.sqrt(np.nanmedian(effects**2, axis=0) / _MEDIAN_SQUARE)
        scatter = np.where(scatter > 0, scatter, np.nanstd(means, axis=0))
        within = np.nanmean([np.nanvar(values, axis=0, ddof=1) for values in conditions], axis=0)
        spread = np.sqrt(np.fmax(within, scatter**2))
        return [
            Shifts(
                effect,
                np.sqrt(np.fmax(scatter**2, within / len(values)) * (1 + np.pi / 2 / count)),
                np.maximum(_MEDIAN_EFFICIENCY * (count - 1), 1),
                spread,
            )
            for effect, values in zip(effects, conditions, strict=True)
        ]
