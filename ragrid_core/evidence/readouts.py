"""The two kinds of data that a response is judged from: samples, and differential expression."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ragrid_core.evidence.conditions import Differential
from ragrid_core.evidence.responses import FAMILY_ERROR, Test
from ragrid_core.evidence.shifts import Controls, Floats, Shifts
from ragrid_core.evidence.trials import Finding

_LEAST_SHIFT = 0.1
"""In control SDs. With thousands of cells, any drift at all is significant."""
# Two-sided. A perturbation is meant to lower its target, but an inhibitor may raise the reading.
_LEVEL_FOR_A_FALL, _LEVEL_FOR_A_RISE = 0.05, 0.01
# A small fluke taken for a perturbation would direct the target's edges at random.
_SMALL_MOVE, _LEVEL_FOR_A_SMALL_MOVE = 0.5, 0.001
_NARROWED, _FEWEST_TO_SEE_NARROWING = 0.4, 30
_FEWEST_FOR_A_FLOOR = 20
_MOST_PLOTTED = 21


@dataclass(frozen=True, eq=False)
class Slopes:
    """How genes move together in the controls, where that is known."""

    place: Mapping[str, int]
    controls: Controls | None = None
    log2_spreads: Sequence[float] | None = None
    """What one unit of each gene is as a log2 fold change, if the values are logs."""

    def between(self, cause: str, effect: str, held: Sequence[Sequence[str]]) -> float:
        place = self.place
        if self.controls is None or cause not in place or effect not in place:
            return 0.0
        sets = [[place[name] for name in names if name in place] for names in held]
        return self.controls.least_slope(place[cause], place[effect], sets)


@dataclass(frozen=True, eq=False)
class SampleReadout:
    values: Floats
    reference: Floats
    shifts: Shifts
    slopes: Slopes

    def test(self, gene: str) -> Test:
        index, shifts = self.slopes.place.get(gene), self.shifts
        if index is None or not shifts.measured(index):
            return Test(Finding(gene, "unclear", "not measured, or the same in every sample"))
        level, spread = np.nanmean(self.reference[:, index]), shifts.spread[index]
        effect = float(shifts.effect[index] / spread)
        finding = Finding(
            gene,
            "unclear",
            "",
            round(effect, 4),
            round(float(shifts.margin(index) / spread), 4),
            perturbed=_thinned((self.values[:, index] - level) / spread),
            control=_thinned((self.reference[:, index] - level) / spread),
        )
        return Test(finding, shifts.p_value(index), abs(effect) >= _LEAST_SHIFT)

    def moved(self, target: str) -> Finding:
        test = self.test(target)
        finding = test.finding
        if test.p_value is None or finding.effect is None:
            return finding
        index = self.slopes.place[target]
        own, usual = (v[np.isfinite(v)] for v in (self.values[:, index], self.reference[:, index]))
        level = _LEVEL_FOR_A_FALL if finding.effect < 0 else _LEVEL_FOR_A_RISE
        level = _LEVEL_FOR_A_SMALL_MOVE if abs(finding.effect) < _SMALL_MOVE else level
        if test.p_value < level and test.large_enough:
            why = "fell" if finding.effect < 0 else "rose"
        elif _pinned(own, usual):
            why = "hardly varies any more"
        elif len(usual) >= _FEWEST_FOR_A_FLOOR and own.max() <= usual.min() < np.median(usual):
            why = "is as low as it was ever seen"
        else:
            return replace(finding, response="did not respond", why="did not clearly move")
        return replace(finding, response="responded", why=why)

    def slope(self, cause: str, effect: str, held: Sequence[Sequence[str]]) -> float:
        if not (slope := self.slopes.between(cause, effect, held)):
            return 0.0
        place, spread = self.slopes.place, self.shifts.spread
        return float(slope * spread[place[cause]] / spread[place[effect]])


class DifferentialReadout:
    def __init__(self, data: Differential, slopes: Slopes) -> None:
        self._data, self._slopes = data, slopes
        self._rows: dict[str, list[int]] = {}
        for row, gene in enumerate(data.comparison.genes):
            self._rows.setdefault(gene, []).append(row)

    def test(self, gene: str) -> Test:
        table, rows = self._data.comparison, self._rows.get(gene, [])
        if not rows:
            why = "filtered out of the table, which is not silence" * self._data.filtered
            return Test(Finding(gene, "unclear", why or "not in the table"))
        if len(rows) > 1:
            return Test(Finding(gene, "unclear", "in the table more than once"))
        columns = (table.log2_fold_change, table.standard_error, table.p_value)
        effect, error, raw, adjusted = (
            value if math.isfinite(value := float(column[rows[0]])) else None
            for column in (*columns, table.adjusted_p_value)
        )
        if adjusted is None and raw is not None and np.isnan(table.adjusted_p_value).all():
            adjusted = min(raw * len(table.genes), 1.0)
        if adjusted is None:
            return Test(Finding(gene, "unclear", "not tested in the table", effect))
        finding = Finding(gene, "unclear", "", effect, error and 1.96 * error, adjusted)
        return Test(finding, adjusted if raw is None else raw)

    def moved(self, target: str) -> Finding:
        test = self.test(target)
        finding = test.finding
        if test.p_value is None or finding.adjusted_p is None:
            return finding
        fell = (finding.effect or 0) < 0
        # The target was named beforehand, so a fall needs no correction for the other genes.
        if finding.adjusted_p < FAMILY_ERROR or (fell and test.p_value < _LEVEL_FOR_A_FALL):
            return replace(finding, response="responded", why="fell" if fell else "rose")
        return replace(finding, response="did not respond", why="did not clearly move")

    def slope(self, cause: str, effect: str, held: Sequence[Sequence[str]]) -> float:
        slopes = self._slopes
        if slopes.log2_spreads is None or not (slope := slopes.between(cause, effect, held)):
            return 0.0
        spreads, place = slopes.log2_spreads, slopes.place
        return slope * spreads[place[effect]] / spreads[place[cause]]


def _pinned(own: Floats, usual: Floats) -> bool:
    """A knockout also narrows its target, which a batch's shift cannot hide."""
    if min(len(own), len(usual)) < _FEWEST_TO_SEE_NARROWING:
        return False
    narrower = np.abs(own - np.median(own)).mean() / (np.abs(usual - np.median(usual)).mean() or 1)
    return bool(own.var() < _NARROWED * usual.var() and narrower**2 < _NARROWED)


def _thinned(values: Floats) -> tuple[float, ...]:
    values = np.sort(values[np.isfinite(values)])
    count = min(len(values), _MOST_PLOTTED)
    places = ((np.arange(count) + 0.5) * len(values) / max(count, 1)).astype(int)
    return tuple(values[places].round(2).tolist())
