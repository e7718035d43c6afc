"""One hidden factor that moves most genes together, as library size or cell state does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ragrid_core.discovery.conditions import Condition, conditions_of, within
from ragrid_core.discovery.moments import centred, correlations, products, regression, spreads_of
from ragrid_core.discovery.scores import Floats
from ragrid_core.discovery.search import Parents
from ragrid_core.discovery.study import FACTOR_SEEN, Study

_FEWEST_GENES, _FEWEST_SAMPLES = 8, 30
_GENES_LOOKED_AT, _SAMPLES_LOOKED_AT = 300, 3000
_NEIGHBOURS = 3
_CLEAR_Z = 2.0
_LEAST_CORRELATION = 0.1
_STEPS = 15
# Neighbours stand in for a strong factor, or for one of several. So fewer genes need follow it
# beyond them if it reaches nearly all, which in all but a small network no cascade does.
_WIDE_GENES, _WIDE_LOADING, _WIDE_REACH, _WIDE_SHARE = 20, 0.3, 0.8, 0.28


@dataclass(frozen=True)
class SharedFactor:
    variance: float
    """The share of all the variation that goes with it."""

    @property
    def sentence(self) -> str:
        return (
            f"{FACTOR_SEEN}: it accounts for about {self.variance:.0%} of their variation. "
            "Unless it is adjusted for, many learned links will be false, even firm ones."
        )


def shared_factor(study: Study) -> SharedFactor | None:
    """None unless most genes follow the others' common trend beyond their own nearest neighbours.

    In a network, a gene's neighbours account for its ties to the rest, however far those reach.
    Under a shared factor they do not.
    """
    if study.categorical or len(study.names) < _FEWEST_GENES or not study.samples:
        return None
    conditions = conditions_of(study)
    rows = within(conditions)
    freedom = min(len(rows), _SAMPLES_LOOKED_AT) * (1 - len(conditions) / len(rows))
    if freedom < _FEWEST_SAMPLES:
        return None
    some = _spaced(len(rows), _SAMPLES_LOOKED_AT), _spaced(len(study.names), _GENES_LOOKED_AT)
    ties = correlations(rows[np.ix_(*some)])
    trend = _main_direction(ties)
    least = max(_CLEAR_Z / np.sqrt(freedom), _LEAST_CORRELATION)
    share = float(np.mean([_follows(ties, trend, gene) > least for gene in range(len(ties))]))
    variance = float(trend @ ties @ trend)
    reach = np.mean(np.abs(trend) * np.sqrt(variance) > max(_WIDE_LOADING, least))
    wide = len(ties) >= _WIDE_GENES and reach > _WIDE_REACH
    found = share > (_WIDE_SHARE if wide else 0.5)
    return SharedFactor(round(variance / len(ties), 3)) if found else None


def _spaced(count: int, most: int) -> list[int]:
    taken = min(count, most)
    return [step * count // taken for step in range(taken)]


def _main_direction(ties: Floats) -> Floats:
    direction: Floats = ties[np.argmax(np.square(ties).sum(axis=0).round(6))]
    for _ in range(2 * _STEPS):
        direction = ties @ direction
        direction /= np.linalg.norm(direction) or 1.0
    return direction


def _follows(ties: Floats, trend: Floats, gene: int) -> float:
    """Its correlation with the others' trend, given the few genes that predict it best."""
    others = trend * np.sign(trend[gene])
    others[gene] = 0
    with_trend = ties @ others
    trend_left = float(others @ with_trend)
    left, with_gene = ties.diagonal().copy(), ties[gene].copy()
    taken: list[Floats] = []
    for _ in range(_NEIGHBOURS):
        help_ = np.square(with_gene) / np.maximum(left, 1e-6)
        help_[gene] = 0
        best = int(np.argmax(help_))
        scale = np.sqrt(max(left[best], 1e-6))
        row = (ties[best] - sum(earlier[best] * earlier for earlier in taken)) / scale
        taken.append(row)
        trend_part = with_trend[best] / scale
        left, with_gene = left - row * row, with_gene - row[gene] * row
        with_trend, trend_left = with_trend - trend_part * row, trend_left - trend_part**2
    return float(with_trend[gene] / np.sqrt(max(left[gene] * trend_left, 1e-12)))


def without_factor(conditions: Sequence[Condition], dag: Parents | None) -> list[Condition]:
    """The samples as they would vary together if the factor had stood still.

    The factor is fitted by EM as one more parent of every gene, beside those in `dag`. It is known
    only roughly, so its estimate is shrunk, not removed: removing it would tie the genes together
    anew.
    """
    scatter = products(within(conditions))
    units = spreads_of(scatter)
    ties = scatter / np.outer(units, units)
    families = dag or [[] for _ in ties]
    # The factor's estimate is `recipe @ sample`, and `doubt` is its variance about that.
    recipe, doubt = _main_direction(ties), 1.0
    for _ in range(_STEPS):
        loadings = ties @ recipe / np.sqrt(recipe @ ties @ recipe + doubt)
        rest = ties - np.outer(loadings, loadings)
        recipe, precision = np.zeros(len(ties)), 1.0
        for gene, parents in enumerate(families):
            fit = regression(rest, gene, parents)
            direct = loadings[gene] - fit.weights @ loadings[parents]
            recipe[gene] += direct / fit.unexplained
            recipe[parents] -= fit.weights * direct / fit.unexplained
            precision += direct**2 / fit.unexplained
        recipe, doubt = recipe / precision, 1 / precision
    variance = max(float(recipe @ ties @ recipe), 1e-12)
    removal = (1 - np.sqrt(doubt / (variance + doubt))) * (ties @ recipe) / variance
    # Rounded, since the last digits of a regression differ between processors.
    recipe, removal = recipe.round(5) / units, removal.round(5) * units

    def adjusted(condition: Condition) -> Condition:
        estimates = (centred(condition.rows) * recipe).sum(axis=1)
        rows = condition.rows - np.outer(estimates, removal)
        return replace(condition, rows=rows.astype(np.float32))

    return [adjusted(condition) for condition in conditions]
