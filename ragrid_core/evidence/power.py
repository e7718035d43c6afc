"""About how many samples an experiment needs for a clear answer, by the test in `responses`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from ragrid_core.discovery.study import Group, Study
from ragrid_core.evidence.responses import FAMILY_ERROR
from ragrid_core.evidence.result_files import FEWEST_TO_LEARN_FROM
from ragrid_core.evidence.shifts import Controls
from ragrid_core.graphs.adjacency import Adjacency

FALL = 2.0
"""How far a perturbation is assumed to lower its target, in the controls' standard deviations."""
POWER = 0.8
MOST_SAMPLES = 1000
# To count as silence, an effect must be this many standard errors short of the predicted one.
_SILENCE = 2.55


class Needs:
    def __init__(self, study: Study, groups: Sequence[Group], edges: Adjacency, tests: int) -> None:
        """`tests` is the number of responses that the whole round will test."""
        batches = [group.block.values.astype(float) for group in groups if group.control]
        self._controls = Controls(batches[0], batches) if batches else None
        self._place = {name: index for index, name in enumerate(study.names)}
        self._edges = edges
        quantile = NormalDist().inv_cdf
        response = quantile(1 - FAMILY_ERROR / 2 / max(tests, 1))
        self._errors = max(response, _SILENCE) + quantile(POWER)

    def samples(self, target: str, gene: str) -> int | None:
        """Perturbed ones, beside as many controls. None where the link is too faint to say."""
        controls, place, edges = self._controls, self._place, self._edges
        if controls is None or target not in place or gene not in place:
            return None
        parents = edges.parents[target] - {gene}
        shared = parents | (edges.adjacent[target] & edges.adjacent[gene])
        held = [[place[n] for n in sorted(own) if n in place] for own in ((), parents, shared)]
        if not (slope := controls.least_slope(place[target], place[gene], held)):
            return None
        spreads = np.sqrt(controls.variance[[place[target], place[gene]]])
        shift = FALL * abs(slope) * spreads[0] / spreads[1]
        needed = max(2 * (self._errors / shift) ** 2, FEWEST_TO_LEARN_FROM)
        step = 5 if needed < 100 else 50
        return step * math.ceil(needed / step) if needed <= MOST_SAMPLES else None
