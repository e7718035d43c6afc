"""How well samples stand for a class."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ragrid_core.equivalence.sampling import Draw, ensemble_of
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.plan import Plan, evaluate
from ragrid_core.planning.question import Estimation, Question

SAMPLE_SIZES = (10, 30, 100, 300, 1000, 3000)
REPEATS = 200


def frequencies(connected: MixedGraph, sampler: str, samples: int, seed: int) -> list[float]:
    """How often the sampler draws each DAG of a graph with one component."""
    [listing] = ensemble_of(connected, "exact", 2, 0).parts
    [sampled] = ensemble_of(connected, sampler, samples, seed).parts
    ends = np.array(listing.component.shape.edges)

    def directions(draw: Draw) -> list[bytes]:
        tables = (dags.places() for dags in draw)
        return [row.tobytes() for at in tables for row in (at[ends[:, 0]] < at[ends[:, 1]]).T]

    drawn = Counter(directions(sampled.choosing))
    return [drawn[dag] / sampled.choosing.count for dag in sorted(directions(listing.choosing))]


def distance_from_uniform(shares: Sequence[float]) -> float:
    """The total variation distance."""
    return sum(abs(share - 1 / len(shares)) for share in shares) / 2


def estimates(graph: MixedGraph, target: str, sampler: str, seed: int) -> list[Plan]:
    return [
        evaluate(Question(graph, estimation=Estimation(sampler, samples, seed)), [target])
        for samples in SAMPLE_SIZES
    ]


def theorem_2_samples(edges: int, error: float, risk: float) -> int:
    """Enough for one estimate to be within a share `error` of the truth, but for chance `risk`."""
    return math.floor(edges * (2 + error) / error**2 * math.log(2 / risk)) + 1


def theorem_3_samples(edges: int, budget: int, shortfall: float, risk: float) -> int:
    """Enough for greedy to reach 1 - 1/e - `shortfall` of the best gain, but for chance `risk`."""
    return theorem_2_samples(edges, shortfall / (4 * budget), risk / (4 * budget**2))


def error_seen(connected: MixedGraph, target: str, samples: int, risk: float) -> float:
    """The relative error that all but a share `risk` of repeated uniform estimates stay within."""
    coverage = Coverage(Question(connected, estimation=Estimation("exact")))
    [(part, own)] = coverage.grouped([target]).items()
    values, counts = np.unique(coverage.parts[part].settled(own), return_counts=True)
    chances = counts / counts.sum()
    # Drawing from the listed class is what the uniform sampler does, and takes any N at once.
    repeats = np.random.default_rng(0).multinomial(samples, chances, REPEATS) @ values / samples
    errors = abs(repeats / (values @ chances) - 1)
    return float(np.quantile(errors, 1 - risk, method="higher"))
