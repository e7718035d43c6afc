"""What is said of each learned link: its strength, and how many resamples have it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import exp

import numpy as np

from ragrid_core.discovery.conditions import Condition
from ragrid_core.discovery.moments import Table, regression
from ragrid_core.discovery.scores import Score
from ragrid_core.discovery.search import Parents
from ragrid_core.graphs.essential import essential_graph
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.learned import Link
from ragrid_core.graphs.meek import close
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge

Gauge = Callable[[int, list[int]], list[float]]
"""For a gene and its parents, the strength of each parent."""


def amounts_gauge(score: Score) -> Gauge:
    def gauge(gene: int, parents: list[int]) -> list[float]:
        return list(regression(score.scatters[score.scatter_of[gene]], gene, parents).strengths)

    return gauge


def categories_gauge(codes: Table) -> Gauge:
    """From the conditional mutual information, on the scale of a squared correlation."""

    def entropy(genes: list[int]) -> float:
        cells = np.zeros(len(codes), np.int64)
        for gene in genes:
            cells = np.unique(cells * 256 + codes[:, gene].astype(int), return_inverse=True)[1]
        shares = np.bincount(cells) / len(cells)
        return float(-(shares * np.log(shares)).sum())

    def gauge(gene: int, parents: list[int]) -> list[float]:
        others = [[each for each in parents if each != parent] for parent in parents]
        left = [entropy([*given, gene]) - entropy(given) for given in [parents, *others]]
        return [1 - exp(2 * (left[0] - without)) for without in left[1:]]

    return gauge


def strengths_in(names: Sequence[str], dag: Parents, gauge: Gauge) -> dict[Edge, float]:
    return {
        edge(names[parent], names[gene]): round(min(max(float(strength), 0.0), 1.0), 4)
        for gene, parents in enumerate(dag)
        if parents
        for parent, strength in zip(parents, gauge(gene, parents), strict=True)
    }


def without_weak(dag: Parents, gauge: Gauge, least: float) -> Parents:
    """Drops each gene's weakest parent, for as long as it is under `least`."""
    kept = [list(parents) for parents in dag]
    for gene, parents in enumerate(kept if least else []):
        while parents and min(strengths := np.round(gauge(gene, parents), 9)) < least:
            del parents[int(np.argmin(strengths))]
    return kept


def essential_of(names: Sequence[str], dag: Parents, conditions: Sequence[Condition]) -> MixedGraph:
    """A condition also directs each edge that has just one end among its targets."""
    arcs = [(parent, gene) for gene, parents in enumerate(dag) for parent in parents]
    graph = essential_graph(
        MixedGraph.of(vertices=names, directed=[(names[a], names[b]) for a, b in arcs])
    )
    hit_in: list[set[int]] = [set() for _ in names]
    for number, condition in enumerate(conditions if len(conditions) > 1 else []):
        for target in condition.targets:
            hit_in[target].add(number)
    cut = [(names[a], names[b]) for a, b in arcs if hit_in[a] != hit_in[b]]
    return close(graph.with_arrows(cut))[0] if cut else graph


def dag_in(graph: MixedGraph) -> Parents:
    """A DAG that fits. If none does, the arrows, with the other edges directed by name."""
    place = {name: index for index, name in enumerate(graph.vertices)}
    rank = {name: index for index, name in enumerate(consistent_order(graph) or graph.vertices)}
    lines = [*graph.undirected, *((a, b) for a, _, b in graph.confounded)]
    dag: Parents = [[] for _ in place]
    for tail, head in [*graph.directed, *(sorted(line, key=rank.__getitem__) for line in lines)]:
        dag[place[head]].append(place[tail])
    return dag


def links_of(strengths: dict[Edge, float], resampled: Sequence[MixedGraph]) -> tuple[Link, ...]:
    linked = Counter(pair for graph in resampled for pair in graph.skeleton().undirected)
    arrows = Counter(arc for graph in resampled for arc in graph.directed)
    return tuple(
        Link((a, b), strength, linked[a, b], arrows[a, b], arrows[b, a])
        for (a, b), strength in sorted(strengths.items())
    )
