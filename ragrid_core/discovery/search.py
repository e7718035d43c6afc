"""The search for the best causal order: BOSS (Andrews et al., 2023), with restarts.

Each gene takes its parents from those before it. A sweep slides every gene in turn through the
whole order, and leaves it where the cost is least.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ragrid_core.compiling import inner, kernel
from ragrid_core.discovery.families import (
    TOLERANCE,
    Families,
    copy_parents,
    family_of,
    forget,
    nearly_full,
    room_for,
    settled,
)
from ragrid_core.discovery.scores import MOST_PARENTS, Floats, Integers, Score, categories_score

Parents = list[list[int]]
"""A DAG: for each gene, the positions of its parents."""

STOP, SLIDES = 0, 1
"""The places in the array by which another thread stops a search, and follows it."""
_NOW, _BEST = 0, 1
# A restart shakes the best order by a few sweeps that accept a worse place, less so each time.
_SHAKES, _PENALTIES_OF_SLACK = 3, 2.0
_WORK_OF_A_STEP = 10.0
_LAST_GAINS = 0.02
"""Once its work is spent, a search ends with the first sweep that gains fewer penalties a gene."""


class _Walk(NamedTuple):
    orders: Integers
    """The present order and the best, and so for the next two."""
    chosen: Integers
    """Each gene's family."""
    parents: Integers
    ranks: Integers
    """Twice each gene's place, so that a sliding gene can rank between two others."""
    changes: Floats
    """For each place that a gene slides to: the change in cost,"""
    outcomes: Integers
    """and its own family and that of the gene it passed."""
    chance: Integers
    signals: Integers


class Search:
    """Each run goes on from the best order of the last, so the score may change in between."""

    def __init__(self, genes: int, seed: int, signals: Integers) -> None:
        self._walk, self._families = _start(genes, seed, signals), room_for(genes)

    def run(self, score: Score, restarts: int, most_work: float) -> Parents:
        """It winds up after `most_work` multiplications, never by the clock, so runs repeat."""
        score.work[0] = 0
        _search(self._walk, self._families, score, restarts, most_work)
        return [row[: row.index(-1)] for row in self._walk.parents[_BEST].tolist()]


def usual_slides(genes: int, restarts: int) -> int:
    return genes * (6 + restarts * (_SHAKES + 2))


def compile_search() -> None:
    _search.load()


def _start(genes: int, seed: int, signals: Integers) -> _Walk:
    rng = np.random.default_rng(seed)
    return _Walk(
        np.tile(rng.permutation(genes), (2, 1)),
        np.zeros((2, genes), np.int64),
        np.full((2, genes, MOST_PARENTS + 1), -1),
        np.empty(genes, np.int64),
        np.empty(genes),
        np.empty((2, genes), np.int64),
        rng.integers(2**62, size=1),
        signals,
    )


def _specimens() -> tuple[_Walk, Families, Score, int, float]:
    score = categories_score(np.zeros((2, 2), np.uint8), np.ones(2, np.int64))
    return _start(2, 0, np.zeros(2, np.int64)), room_for(2), score, 0, 0.0


@kernel(_specimens)
def _search(walk: _Walk, families: Families, score: Score, restarts: int, most_work: float) -> None:
    genes, least, chosen = len(walk.ranks), np.inf, walk.chosen[_NOW]
    for place in range(genes):
        walk.ranks[walk.orders[_NOW, place]] = 2 * place
    _recall(walk, families, score)
    for gene in range(genes):
        _make_room(walk, families, score)
        chosen[gene] = settled(families, score, gene, chosen[gene], walk.ranks)
    for restart in range(restarts + 1):
        shakes = _SHAKES if restart else 0
        while True:
            slack, change = _PENALTIES_OF_SLACK * score.penalty * max(shakes, 0) / _SHAKES, 0.0
            for gene in range(genes):
                if walk.signals[STOP]:
                    return
                _make_room(walk, families, score)
                change += _slide(walk, families, score, gene, slack)
                walk.signals[SLIDES] += 1
            score.work[0] += _WORK_OF_A_STEP * genes * genes
            worthwhile = _LAST_GAINS * score.penalty * genes * (score.work[0] > most_work)
            if shakes <= 0 and change > -TOLERANCE - worthwhile:
                break
            shakes -= 1
        cost = 0.0
        for gene in range(genes):
            cost += families.costs[chosen[gene]]
        source, target = (_NOW, _BEST) if cost < least + TOLERANCE else (_BEST, _NOW)
        least = min(least, cost)
        for place in range(genes):
            walk.orders[target, place] = walk.orders[source, place]
            walk.chosen[target, place] = walk.chosen[source, place]
            walk.ranks[walk.orders[source, place]] = 2 * place
        if score.work[0] > most_work:
            break
    _record(walk, families)


@inner
def _slide(walk: _Walk, families: Families, score: Score, gene: int, slack: float) -> float:
    """Moves the gene to any place that is within `slack` of its best. Returns the change."""
    order, chosen, ranks, changes = walk.orders[_NOW], walk.chosen[_NOW], walk.ranks, walk.changes
    costs, concerns = families.costs, families.concerns
    genes, home = len(order), ranks[gene] // 2
    changes[home] = least = 0.0
    for step in range(-1, 2, 2):
        own, change, place = chosen[gene], 0.0, home + step
        while 0 <= place < genes:
            other = order[place]
            theirs = chosen[other]
            ranks[gene] = 2 * place + step
            if concerns[own, other >> 3] >> (other & 7) & 1:
                change -= costs[own]
                own = settled(families, score, gene, own, ranks)
                change += costs[own]
            if concerns[theirs, gene >> 3] >> (gene & 7) & 1:
                change -= costs[theirs]
                theirs = settled(families, score, other, theirs, ranks)
                change += costs[theirs]
            changes[place], walk.outcomes[0, place], walk.outcomes[1, place] = change, own, theirs
            if change < least:
                least = change
            place += step

    # Choosing by chance among ties lets the search wander among equivalent orders.
    limit, ties = least + slack + TOLERANCE / (2 * genes), 0
    for place in range(genes):
        ties += changes[place] < limit
    target, skip = -1, _draw(walk, ties)
    while skip >= 0:
        target += 1
        skip -= changes[target] < limit

    step = 1 if target > home else -1
    for place in range(home + step, target + step, step):
        other = order[place]
        order[place - step], ranks[other] = other, 2 * (place - step)
        chosen[gene], chosen[other] = walk.outcomes[0, place], walk.outcomes[1, place]
    order[target], ranks[gene] = gene, 2 * target
    return float(changes[target])


@inner
def _make_room(walk: _Walk, families: Families, score: Score) -> None:
    if nearly_full(families):
        _record(walk, families)
        _recall(walk, families, score)


@inner
def _record(walk: _Walk, families: Families) -> None:
    for which in range(2):
        for gene in range(len(walk.ranks)):
            copy_parents(families, walk.chosen[which, gene], walk.parents[which, gene])


@inner
def _recall(walk: _Walk, families: Families, score: Score) -> None:
    """Forgets all families but the recorded ones."""
    forget(families)
    for which in range(2):
        for gene in range(len(walk.ranks)):
            walk.chosen[which, gene] = family_of(families, score, gene, walk.parents[which, gene])


@inner
def _draw(walk: _Walk, count: int) -> int:
    """A number under `count`, from Knuth's linear congruential generator."""
    walk.chance[0] = walk.chance[0] * 6364136223846793005 + 1442695040888963407
    return int((walk.chance[0] >> 33 & 0x7FFFFFFF) % count)
