"""How much each method can take, and about how long it needs."""

from __future__ import annotations

from math import isqrt, log

import numpy as np

from ragrid_core.discovery.moments import centred, correlations
from ragrid_core.discovery.study import Recipe, Study
from ragrid_core.discovery.threads import cores
from ragrid_core.errors import LimitError
from ragrid_core.wording import counted

MOST_GENES = 2000
MOST_CATEGORICAL_GENES = 200
MOST_LIBRARY_GENES = 150
FEWEST_SAMPLES = 5
SPARE_SAMPLES = 3
"""GES and PC need this many samples beyond the number of genes."""
_MOST_BYTES = 1_200_000_000
"""For all the searches that run at once."""
_LONG_SECONDS = 10.0


class TooManyGenesError(LimitError):
    """At most `most` genes can be chosen from this table."""

    def __init__(self, cause: str, most: int) -> None:
        self.most = most
        super().__init__(f"{cause} Pick at most {most:,} genes, by name or by variance.")


def check_genes(genes: int, categorical: bool = False) -> None:
    most = MOST_CATEGORICAL_GENES if categorical else MOST_GENES
    if genes > most:
        kind = " from categories" if categorical else ""
        raise TooManyGenesError(
            f"Learning a network of {genes:,} genes{kind} would take too long.", most
        )


def check_size(study: Study, method: str) -> None:
    genes, targets = len(study.names), _targets(study)
    check_genes(genes, study.categorical)
    most = isqrt(_MOST_BYTES // (8 * (targets + 1)))
    if genes > most:
        cause = f"{genes:,} genes with {targets:,} perturbed would need too much memory."
        raise TooManyGenesError(cause, most)
    most = min(MOST_LIBRARY_GENES, study.samples - SPARE_SAMPLES)
    if method != "boss" and genes > most:
        if most == MOST_LIBRARY_GENES:
            cause = f"{method.upper()} would take too long on {genes:,} genes"
        else:
            cause = f"{method.upper()} needs more samples than genes, and has {study.samples:,}"
        raise TooManyGenesError(f"{cause}; the method BOSS can take them all.", most)


def threads_for(study: Study) -> int:
    """Every core, unless memory would not stretch to that."""
    genes = len(study.names)
    each = (8 * (_targets(study) + 4) + 28) * genes**2 + 6 * study.samples * genes
    return max(min(cores(), _MOST_BYTES // each), 1)


def usual_work(genes: int, categorical: bool) -> float:
    """Multiplications enough for a search of a sparse network, with a few restarts."""
    return 1e9 if categorical else 1e8 + 1500.0 * genes**2


def seconds_for(study: Study, recipe: Recipe) -> float:
    """A rough estimate. Compiling is no part of it, and is reported when it happens."""
    genes, samples = len(study.names), study.samples
    searches = 1 + recipe.resamples / threads_for(study)
    if recipe.method != "boss":
        each = 4e-5 * genes**3 if recipe.method == "ges" else 6e-4 * genes**2
        if study.categorical:
            each = genes**2 * (0.015 if recipe.method == "ges" else 5e-7 * samples)
        return 3 + searches * each
    if study.categorical:
        each = 5e-8 * samples * genes**2
    else:
        each = (1e-6 + 2e-8 * _targets(study) + 3e-11 * samples) * genes**2
        each += (2e-4 + 2e-3 * _tangle(study)) * genes
    return (searches + 2) * each


def time_warning(study: Study, recipe: Recipe) -> str:
    """Empty unless the wait will be long."""
    seconds = seconds_for(study, recipe)
    if seconds < _LONG_SECONDS:
        return ""
    if seconds < 55:
        wait = f"{5 * round(seconds / 5)} seconds"
    else:
        wait = counted(round(float(f"{seconds / 60:.2g}")), "minute")
    quicker = " Fewer resamples or fewer genes are quicker." * (
        seconds > 60 and recipe.resamples > 0
    )
    return f"Learning will take roughly {wait}.{quicker}"


def _tangle(study: Study) -> float:
    """The share of pairs that are clearly correlated, in a corner of the table."""
    if not study.samples:
        return 0.0
    largest = max((group.block for group in study.groups), key=len).values
    rows = centred(largest[:: len(largest) // 1000 + 1, :100])
    evidence = np.square(correlations(rows))[np.triu_indices(rows.shape[1], 1)] * len(rows) / 2
    return float((evidence > 2 * log(len(study.names))).mean())


def _targets(study: Study) -> int:
    return len({name for group in study.groups for name in group.targets})
