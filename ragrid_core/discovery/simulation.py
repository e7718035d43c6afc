"""Made-up measurements from a known network."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import RagridError
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.mixed import MixedGraph

_WEAKEST_EFFECT, _STRONGEST_EFFECT = 0.5, 1.0


def simulate_table(dag: MixedGraph, *, samples: int = 1000, seed: int = 0) -> bytes:
    """A CSV file with a column for each vertex and a row for each sample."""
    values = simulate_values(dag, samples=samples, seed=seed)
    return write_csv([dag.vertices, *values.round(4).tolist()])


def simulate_values(dag: MixedGraph, *, samples: int, seed: int) -> NDArray[np.float64]:
    """Each column is a weighted sum of its parents plus Gaussian noise, scaled to variance 1.

    Without the scaling, variance would grow along each path until deep columns were near copies.
    """
    order = None if dag.undirected or dag.confounded else consistent_order(dag)
    if order is None:
        raise RagridError(
            "Measurements can be simulated only from a network in which every edge is an arrow "
            "and there is no feedback loop. Choose another network."
        )
    if samples < 2 or seed < 0:
        raise RagridError("Ask for at least 2 samples, with a seed that is not negative.")
    rng = np.random.default_rng(seed)
    position = {name: index for index, name in enumerate(dag.vertices)}
    effects: dict[str, list[tuple[int, float]]] = {name: [] for name in dag.vertices}
    for tail, head in dag.directed:
        weight = rng.choice([-1, 1]) * rng.uniform(_WEAKEST_EFFECT, _STRONGEST_EFFECT)
        effects[head].append((position[tail], weight))
    columns = rng.standard_normal((len(order), samples))
    for name in order:
        column = columns[position[name]]
        for parent, weight in effects[name]:
            column += weight * columns[parent]
        column /= column.std()
    return columns.T
