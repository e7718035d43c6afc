"""Takes the effect of measured columns, such as batch or library size, out of every gene."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ragrid_core.discovery.scores import Floats, Integers
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.columns import MOST_LEVELS
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.formats.tables.numbers import is_missing, parse_number
from ragrid_core.wording import counted, did_you_mean, listed

_SAMPLES_AN_EFFECT = 3
"""With fewer, so little would be left of the genes that chance would pass for links."""


@dataclass(frozen=True, eq=False)
class Covariate:
    name: str
    values: Floats
    """NaN where a sample has none."""
    kinds: int = 0
    """How many groups the values stand for, or 0 for an amount."""

    @property
    def description(self) -> str:
        return f"{self.name} ({counted(self.kinds, 'group') if self.kinds else 'an amount'})"

    def among(self, rows: Integers) -> Covariate:
        return replace(self, values=self.values[rows])

    def design(self) -> Floats:
        present = self.values[~np.isnan(self.values)]
        if self.kinds:
            return np.equal.outer(self.values, np.unique(present)).astype(float)
        return self.values[:, None] / float(np.abs(present).max(initial=0) or 1.0)


def covariate(measurements: Measurements, name: str, log: bool) -> Covariate:
    """Words and a few whole numbers are groups. An amount is logged if the genes are."""
    if name in measurements.labels:
        values, words = _from_text(measurements.labels[name])
    elif name in measurements.strays:
        raise RagridError(
            f"{name} has text among its numbers: {measurements.strays[name]}. Correct that, or do "
            "not adjust for it."
        )
    elif name in measurements.columns:
        values, words = measurements.columns[name].values, bool(measurements.columns[name].words)
    else:
        known = [*measurements.labels, *measurements.names]
        hint = did_you_mean(name, known) or " Check its spelling."
        raise RagridError(f"The table has no column named {name} to adjust for.{hint}")
    seen = np.unique(values[~np.isnan(values)])
    few = len(seen) <= min(MOST_LEVELS, len(values) / _SAMPLES_AN_EFFECT)
    if words or (few and (seen % 1 == 0).all()):
        return Covariate(name, values, len(seen))
    return Covariate(name, np.log2(values) if log and (seen > 0).all() else values)


def _from_text(cells: Sequence[str]) -> tuple[Floats, bool]:
    """The values, and whether they number words."""
    texts = sorted({cell for cell in cells if not is_missing(cell)})
    numbers = {text: parse_number(text, False) for text in texts}
    words = None in numbers.values()
    meanings = {text: code for code, text in enumerate(texts)} if words else numbers
    return np.array([meanings.get(cell) for cell in cells], dtype=float), words


def take_out(covariates: Sequence[Covariate], values: Floats, groups: Sequence[Integers]) -> None:
    """In place. The effects are fitted within `groups`, so that what sets those apart is kept."""
    if sum(max(each.kinds - 1, 1) for each in covariates) * _SAMPLES_AN_EFFECT > len(values):
        raise RagridError(
            f"{counted(len(values), 'sample')} are too few to adjust for "
            f"{listed(each.description for each in covariates)}. Choose a column whose groups "
            "have several samples each."
        )
    design = np.hstack([each.design() for each in covariates])
    values[np.any([np.isnan(each.values) for each in covariates], axis=0)] = np.nan
    measured = ~np.isnan(values).all(axis=0)
    complete = np.asarray(~np.isnan(values).any(axis=1, where=measured))
    if not complete.any():
        return
    design -= design[complete].mean(axis=0)
    inside = np.zeros_like(design)
    for own in (own[complete[own]] for own in groups):
        if len(own):
            inside[own] = design[own] - design[own].mean(axis=0)
    # What does not vary within any group cannot be told from the groups, and is left in.
    inside[:, np.abs(inside).max(axis=0) < 1e-12] = 0
    effects = np.linalg.pinv(inside[complete], 1e-10) @ values[complete]
    values -= design @ effects
