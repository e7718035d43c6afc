"""The cheapest plan that settles every counted edge whatever the truth, and checks shaky arrows.

Any edge may be the first in the causal order, and then only its own ends orient it. So the plan is
a vertex cover. Known arrows inside a component can rule that out; there the listed DAGs decide.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ragrid_core.caches import remembered
from ragrid_core.graphs.chordal import is_chordal
from ragrid_core.graphs.components import Component
from ragrid_core.graphs.mixed import Edge, MixedGraph
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.greedy import gain_per_cost
from ragrid_core.planning.question import Question
from ragrid_core.planning.search.cover_sets import CoverSets, cover_sets
from ragrid_core.planning.search.integer_program import cheapest_cover

_TIME_LIMIT = 10.0
# Shaky arrows form any graph at all, and the solver would spend its whole limit on many of them.
_MOST_DOUBTS_SOLVED = 400


@dataclass(frozen=True)
class FullCover:
    targets: tuple[str, ...]
    """They settle all that can be settled for certain; the required ones are among them."""
    cost: float
    proven: bool
    """That no cheaper plan does, and that the blocked edges really can stay open."""
    blocked: tuple[Edge, ...]
    """Edges that barred targets put out of certain reach."""
    unchecked: tuple[Edge, ...] = ()
    """Shaky arrows with both ends barred."""


@remembered(16)
def full_cover(question: Question) -> FullCover:
    coverage = Coverage(question)
    barred, required = set(question.constraints.exclude), question.constraints.require
    parts = coverage.ensemble.parts
    with_arrows = {index for index, part in enumerate(parts) if part.component.shape.arrows}
    by_listing = sorted(index for index in with_arrows if parts[index].exact)
    edges = [
        pair
        for pair in question.counted
        if coverage.home[pair[0]][0] not in by_listing and set(pair).isdisjoint(required)
    ]
    blocked = [pair for pair in edges if barred.issuperset(pair)]
    edges = [pair for pair in edges if not barred.issuperset(pair)]
    sets = cover_sets(coverage, by_listing).without(coverage.numbers(required))
    if question.doubtful:
        # A doubt can link two components, so they can no longer be covered one by one.
        sets += _pairs(coverage, [*edges, *question.doubtful]).without(coverage.numbers(required))
        many = len(question.doubtful) > _MOST_DOUBTS_SOLVED
        chosen, proven = (_thrifty(coverage, sets), False) if many else _solved(coverage, sets)
    else:
        chosen, proven = _vertex_cover(coverage, edges)
        more, also_proven = _solved(coverage, sets)
        chosen, proven = chosen + more, proven and also_proven
    if by_listing:
        blocked += _left_open(question, [*required, *chosen], by_listing)
    targets = (*required, *sorted(chosen))
    proven &= len(by_listing) == len(with_arrows)
    unchecked = tuple(filter(barred.issuperset, question.doubtful))
    return FullCover(targets, question.cost_of(*targets), proven, tuple(sorted(blocked)), unchecked)


def _vertex_cover(coverage: Coverage, edges: list[Edge]) -> tuple[list[str], bool]:
    barred = set(coverage.question.constraints.exclude)
    forced = {end for pair in edges if not barred.isdisjoint(pair) for end in pair} - barred
    graph = MixedGraph.of(undirected=(pair for pair in edges if forced.isdisjoint(pair)))
    if is_chordal(graph):
        spared = {
            n for c in graph.components for n in _dearest_independent_set(c, coverage.question)
        }
        return [*forced, *(name for name in graph.vertices if name not in spared)], True
    chosen, proven = _solved(coverage, _pairs(coverage, graph.undirected))
    return [*forced, *chosen], proven


def _pairs(coverage: Coverage, pairs: Sequence[Edge]) -> CoverSets:
    ends = np.array([coverage.numbers(pair) for pair in pairs], np.intp)
    return CoverSets.of_pairs(coverage, ends, np.ones(len(pairs)))


def _thrifty(coverage: Coverage, sets: CoverSets) -> list[str]:
    """From all vertices, spares one after another: first those that meet least for their cost."""
    size = len(coverage.names)
    taken = np.bincount(sets.vertices, minlength=size) > 0
    while True:
        meeting = np.bincount(sets.rows, taken[sets.vertices], len(sets.weights))[sets.rows]
        spare = taken & (np.bincount(sets.vertices, meeting == 1, size) == 0)
        if not spare.any():
            return [coverage.names[vertex] for vertex in np.flatnonzero(taken)]
        needed = np.unique(sets.rows[(taken & ~spare)[sets.vertices]])
        unmet = np.bincount(sets.vertices, ~np.isin(sets.rows, needed), size)
        candidates = np.flatnonzero(spare)
        worth = gain_per_cost(unmet[candidates].astype(float), coverage.costs[candidates])
        taken[candidates[worth.argmin()]] = False


def _dearest_independent_set(chordal: Component, question: Question) -> set[str]:
    """Frank's algorithm (1975), linear along a perfect elimination order."""
    adjacent, (order, earlier) = chordal.shape.neighbours, chordal.shape.search
    left = [question.cost_of(name) for name in chordal.names]
    marked = []
    for vertex in reversed(order):
        if left[vertex] > 0 and not math.isclose(left[vertex], 0, abs_tol=1e-12):
            marked.append(vertex)
            for other in earlier[vertex]:
                left[other] -= left[vertex]
    spared: set[int] = set()
    # The pass over all vertices spares free ones that the cover can do without.
    for vertex in (*reversed(marked), *order):
        if spared.isdisjoint(adjacent[vertex]):
            spared.add(vertex)
    return {chordal.names[vertex] for vertex in spared}


def _solved(coverage: Coverage, sets: CoverSets) -> tuple[list[str], bool]:
    reachable, rows = np.unique(sets.rows, return_inverse=True)
    if not len(reachable):
        return [], True
    sets = CoverSets(rows, sets.vertices, sets.weights[reachable])
    chosen, proven = cheapest_cover(sets, coverage.costs, time.monotonic() + _TIME_LIMIT)
    return [coverage.names[vertex] for vertex in chosen], proven


def _left_open(question: Question, targets: list[str], parts: list[int]) -> list[Edge]:
    chances, home = edge_chances(question, targets), question.ensemble.home
    return [pair for pair in question.counted if home[pair[0]][0] in parts and chances[pair] < 1]
