"""How much each method can take, and about how long it needs."""

from __future__ import annotations

from math import isqrt

from ragrid_core.discovery.search import search_is_compiled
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
_COMPILING_SECONDS = 10.0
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


def seconds_for(study: Study, recipe: Recipe) -> float:
    """A rough estimate: a tangled network can take several times as long as a sparse one."""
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
        each = (1e-6 + 2e-8 * _targets(study) + 3e-11 * samples) * genes**2 + 2e-4 * genes
    return searches * each + (0 if search_is_compiled() else _COMPILING_SECONDS)


def time_warning(study: Study, recipe: Recipe) -> str:
    """Empty unless the wait will be long."""
    seconds = seconds_for(study, recipe)
    if seconds < _LONG_SECONDS:
        return ""
    if seconds < 55:
        wait = f"{5 * round(seconds / 5)} seconds"
    else:
        wait = counted(round(float(f"{seconds / 60:.2g}")), "minute")
    sentence = f"Learning will take roughly {wait}"
    if recipe.method == "boss" and not search_is_compiled():
        sentence += ", which includes compiling the search once for this computer"
    quicker = " Fewer resamples or fewer genes are quicker." * (
        seconds > 60 and recipe.resamples > 0
    )
    return f"{sentence}.{quicker}"


def _targets(study: Study) -> int:
    return len({name for group in study.groups for name in group.targets})
