"""Greedy, round by round."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.comparing.alternatives import what_each_adds
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.greedy import GreedyRun
from ragrid_core.planning.question import Question

GUARANTEE = 1 - 1 / math.e


@dataclass(frozen=True)
class Round:
    gains: dict[str, float]
    """Of every vertex not yet taken: what General Greedy evaluates."""
    asked: frozenset[str]
    """What lazy greedy evaluates."""
    chosen: str


def greedy_rounds(essential: MixedGraph, budget: int) -> list[Round]:
    question = Question(essential)
    coverage = Coverage(question)
    run = GreedyRun(coverage, (), lazy=True)
    return [
        Round(
            what_each_adds(question, run.targets),
            frozenset(coverage.names[asked] for asked in run.asked[-1]),
            coverage.names[vertex],
        )
        for vertex, _ in run.rounds(budget)
    ]
