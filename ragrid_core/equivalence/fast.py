"""The paper's fast sampler (Subroutine 2). It returns members of the class, but not uniformly."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ragrid_core.equivalence.links import Ints
from ragrid_core.errors import LimitError
from ragrid_core.graphs.components import Shape
from ragrid_core.progress import report

# The subroutine has no proven end. Effort is counted in triples looked at, over all samples, with
# each step over the samples costing as much as a few hundred.
_MOST_EFFORT = 100_000_000
_STEP_EFFORT = 400
_MOST_TRIPLES = 5_000


def fast_orders(
    shape: Shape, count: int, rng: np.random.Generator, most_effort: int = _MOST_EFFORT
) -> Ints:
    """One topological order a column."""
    if sum(len(near) * (len(near) - 1) // 2 for near in shape.adjacent) > 3 * _MOST_TRIPLES:
        raise _too_slow()
    pairs = shape.edges + shape.arrows
    corners, sides, allowed = _triples(shape)
    # One spare row stands for the missing side of an open triple. A coin for every edge at the
    # start is the subroutine's first pass, and also serves a component of one edge.
    forward = np.ones((len(pairs) + 1, count), bool)
    forward[: len(shape.edges)] = rng.random((len(shape.edges), count)) < 0.5
    labels = rng.permuted(np.tile(np.arange(shape.size), (count, 1)), axis=1)
    turns = np.argsort(np.sort(labels[:, corners], axis=2) @ shape.size ** np.arange(3)[::-1])

    def broken(triples: Ints, columns: Ints) -> NDArray[np.bool_]:
        pattern = forward[sides[triples], columns[..., None]] @ np.array([1, 2, 4])
        result: NDArray[np.bool_] = ~allowed[triples, pattern]
        return result

    effort = 0
    unfinished = np.arange(count)
    while len(unfinished := unfinished[broken(turns[unfinished], unfinished[:, None]).any(axis=1)]):
        for triples in turns[unfinished].T:
            columns = unfinished
            while len(columns):
                effort += _STEP_EFFORT + len(columns)
                bad = broken(triples, columns)
                triples, columns = triples[bad], columns[bad]
                redrawn = sides[triples]
                coins = (rng.random(redrawn.shape) < 0.5) | (redrawn >= len(shape.edges))
                forward[redrawn, columns[:, None]] = coins
            if effort > most_effort:
                raise _too_slow()
            report("Sampling with the fast sampler", 1 - len(unfinished) / count)
    # The longest path into each vertex gives a topological order.
    depth = np.zeros((shape.size, count), np.intp)
    while True:
        before = depth.copy()
        for row, (a, b) in enumerate(pairs):
            np.maximum(depth[b], (depth[a] + 1) * forward[row], out=depth[b])
            np.maximum(depth[a], (depth[b] + 1) * ~forward[row], out=depth[a])
        if (depth == before).all():
            return np.argsort(depth, axis=0, kind="stable")


def _triples(shape: Shape) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Each triple with two or more edges: its vertices, its edges, and the directions allowed."""
    pairs = shape.edges + shape.arrows
    row = {frozenset(pair): index for index, pair in enumerate(pairs)}
    corners = sorted(
        {
            tuple(sorted((middle, *ends)))
            for middle, near in enumerate(shape.adjacent)
            for ends in combinations(near, 2)
        }
    )
    sides = [[row.get(frozenset(s), len(pairs)) for s in combinations(c, 2)] for c in corners]
    allowed = np.zeros((len(corners), 8), bool)
    for index, rows in enumerate(sides):
        for pattern in range(8):
            heads = [pairs[r][pattern >> bit & 1] for bit, r in enumerate(rows) if r < len(pairs)]
            # Two edges must have different heads, or they collide. Three must not, or they loop.
            allowed[index, pattern] = len(set(heads)) == 2
    return np.array(corners, int).reshape(-1, 3), np.array(sides, int).reshape(-1, 3), allowed


def _too_slow() -> LimitError:
    return LimitError(
        "The fast sampler did not settle on this graph within its limit. Choose the uniform "
        "sampler: it is unbiased, and quick at any size."
    )
