"""What may happen under a plan: to each edge, and to the total."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ragrid_core.equivalence.sampling import Part
from ragrid_core.graphs.mixed import Edge
from ragrid_core.planning.gains.coverage import Coverage, Floats, Targets
from ragrid_core.planning.gains.open_edges import open_groups
from ragrid_core.planning.question import Question

_EDGES_AT_ONCE = 512


def edge_chances(question: Question, targets: Sequence[str]) -> dict[Edge, float]:
    """Each undirected edge's chance of being settled."""
    coverage = Coverage(question.edges_only(), fresh=True)
    chances = dict.fromkeys(question.essential.undirected, 0.0)
    for index, own in coverage.grouped(targets).items():
        chances |= part_chances(coverage.ensemble.parts[index], own)
    return chances


def part_chances(part: Part, targets: Targets) -> dict[Edge, float]:
    names, edges = part.component.names, part.component.shape.edges
    ends = np.array(edges)
    settled = np.zeros(len(edges))
    for dags in part.fresh if targets else ():
        group = open_groups(dags, targets)
        for first in range(0, len(edges), _EDGES_AT_ONCE):
            one, other = ends[first : first + _EDGES_AT_ONCE].T
            settled[first : first + _EDGES_AT_ONCE] += (group[one] != group[other]).sum(axis=1)
    shares = (settled / part.fresh.count).tolist()
    return dict(zip(((names[a], names[b]) for a, b in edges), shares, strict=True))


@dataclass(frozen=True)
class Spread:
    worst: int
    chances: Floats
    """Of orienting `worst`, `worst` + 1, ... counted edges."""
    everything: float
    exact: bool
    """Only then is `worst` a guarantee."""


def spread(question: Question, targets: Sequence[str]) -> Spread:
    coverage = Coverage(question.edges_only(), fresh=True)
    worst, chances, exact = 0, np.ones(1), True
    for index, own in coverage.grouped(targets).items():
        settled = coverage.parts[index].settled(own)
        worst += int(settled.min())
        chances = np.convolve(chances, np.bincount(settled - settled.min()) / len(settled))
        exact &= coverage.parts[index].exact
    can_settle_all = worst + len(chances) - 1 == len(question.counted)
    return Spread(worst, chances, float(chances[-1]) if can_settle_all else 0.0, exact)
