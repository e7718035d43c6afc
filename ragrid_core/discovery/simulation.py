"""Made-up measurements and experiments from a known network."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import RagridError
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph

Effect = Literal["knockout", "knockdown", "failed"]
Seed = int | np.random.Generator

BATCH_SPREAD = 0.5
"""The usual size of a batch effect, in standard deviations."""
_WEAKEST_EFFECT, _STRONGEST_EFFECT = 0.5, 1.0
_FALL, _KNOCKOUT_SPREAD = 2.0, 0.5


@dataclass(frozen=True)
class _Mechanism:
    gene: int
    parents: tuple[int, ...]
    weights: tuple[float, ...]
    noise: float


@dataclass(frozen=True)
class Organism:
    """A hidden truth: each gene is a weighted sum of its parents, plus Gaussian noise.

    Every gene has variance 1 when unperturbed, so that its spread does not give the order away.
    """

    dag: MixedGraph
    mechanisms: tuple[_Mechanism, ...]
    """In causal order."""

    @classmethod
    def of(cls, dag: MixedGraph, seed: Seed = 0) -> Organism:
        order = None if dag.undirected or dag.confounded else consistent_order(dag)
        if order is None:
            raise RagridError(
                "Measurements can be simulated only from a network in which every edge is an arrow "
                "and there is no feedback loop. Choose another network."
            )
        rng = np.random.default_rng(seed)
        position = {name: index for index, name in enumerate(dag.vertices)}
        effects: list[dict[int, float]] = [{} for _ in order]
        for tail, head in dag.directed:
            weight = rng.choice([-1, 1]) * rng.uniform(_WEAKEST_EFFECT, _STRONGEST_EFFECT)
            effects[position[head]][position[tail]] = weight
        correlations = np.zeros((len(order), len(order)))
        mechanisms = []
        for gene in (position[name] for name in order):
            parents, weights = list(effects[gene]), np.array(list(effects[gene].values()))
            shared = (weights[:, None] * correlations[parents]).sum(axis=0)
            noise = float(1 / np.sqrt(1 + (weights * shared[parents]).sum()))
            correlations[gene] = correlations[:, gene] = shared * noise
            correlations[gene, gene] = 1
            scaled = tuple((weights * noise).tolist())
            mechanisms.append(_Mechanism(gene, tuple(parents), scaled, noise))
        return cls(dag, tuple(mechanisms))

    def measure(
        self,
        samples: int,
        seed: Seed,
        *,
        targets: Collection[str] = (),
        effect: Effect = "knockout",
        batch: float = 0.0,
    ) -> NDArray[np.float64]:
        """A row for each sample, and a column for each of `dag.vertices`.

        A knockout cuts a target from its parents and sets it near -2. A knockdown lowers it by 2.
        `batch` is the spread of a shift that each gene's readings get. To make several conditions,
        pass them all one generator as `seed`.
        """
        self.dag.check_names(targets)
        rng = np.random.default_rng(seed)
        columns = rng.standard_normal((len(self.mechanisms), samples))
        for mechanism in self.mechanisms:
            column = columns[mechanism.gene]
            hit = self.dag.vertices[mechanism.gene] in targets
            if hit and effect == "knockout":
                column *= _KNOCKOUT_SPREAD
            else:
                column *= mechanism.noise
                for parent, weight in zip(mechanism.parents, mechanism.weights, strict=True):
                    column += weight * columns[parent]
            if hit and effect != "failed":
                column -= _FALL
        return columns.T + rng.normal(0, batch, len(columns))


def dense_organism(seed: int, genes: int = 30) -> Organism:
    """On the paper's random chordal graph, which observation alone cannot direct."""
    return Organism.of(generate("chordal", genes, seed=seed), np.random.default_rng([seed, 1]))


def sparse_organism(seed: int, genes: int = 50, neighbours: float = 2.0) -> Organism:
    """On a random DAG in which every pair is as likely to be joined as any other."""
    rng = np.random.default_rng([seed, 2])
    names = [f"X{label + 1:0{len(str(genes))}}" for label in rng.permutation(genes)]
    joined = np.argwhere(np.triu(rng.random((genes, genes)) < neighbours / (genes - 1), 1))
    arcs = [(names[tail], names[head]) for tail, head in joined]
    return Organism.of(MixedGraph.of(vertices=names, directed=arcs), rng)


def right_and_wrong(graph: MixedGraph, truth: MixedGraph) -> tuple[int, int]:
    """How many of the graph's arrows the truth has, and how many it has not."""
    right = len(set(graph.directed) & set(truth.directed))
    return right, len(graph.directed) - right


def simulate_table(dag: MixedGraph, *, samples: int = 1000, seed: int = 0) -> bytes:
    """A CSV file with a column for each vertex and a row for each sample."""
    if samples < 2 or seed < 0:
        raise RagridError("Ask for at least 2 samples, with a seed that is not negative.")
    rng = np.random.default_rng(seed)
    values = Organism.of(dag, rng).measure(samples, rng)
    return write_csv([dag.vertices, *values.round(4).tolist()])
