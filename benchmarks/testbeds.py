"""Simulated measurements with a known truth, learned as the product learns them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ragrid_core.discovery.simulation import Organism, dense_organism, sparse_organism
from ragrid_core.discovery.study import Recipe
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_samples
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.projects.learning import (
    GeneChoice,
    Intake,
    conditions_in,
    intake_of,
    learned_project,
)
from ragrid_core.projects.project import Project

Values = NDArray[np.float64]

BEDS: dict[str, Callable[[int], Organism]] = {
    "dense, 30 genes": dense_organism,
    "sparse, 30 genes": lambda seed: sparse_organism(seed, 30),
    "sparse, 50 genes": sparse_organism,
}


def measured(organism: Organism, samples: int, seed: int) -> Values:
    return organism.measure(samples, np.random.default_rng([seed, 3]))


def with_noise(values: Values, rng: np.random.Generator) -> Values:
    return values + rng.normal(0, 0.5, values.shape)


def with_factor(values: Values, rng: np.random.Generator) -> Values:
    loadings = rng.choice([-1, 1], values.shape[1]) * rng.uniform(0.5, 1, values.shape[1])
    shared: Values = np.outer(rng.standard_normal(len(values)), loadings)
    return values + shared


def as_counts(values: Values, rng: np.random.Generator) -> Values:
    """Poisson, with a typical mean of 20, in libraries whose sizes vary by a log SD of 0.5."""
    depth = rng.lognormal(0, 0.5, (len(values), 1))
    level = rng.lognormal(np.log(20), 0.5, values.shape[1])
    return rng.poisson(depth * level * np.exp(0.5 * values)).astype(float)


def intake(frame: pd.DataFrame, how: Labelling | None = None, **options: Any) -> Intake:
    file, how, chosen = LabFile("table", frame), how or Labelling(), TableOptions(**options)
    delivery = conditions_in([(file, read_samples(file, how, chosen))], how)
    return intake_of(delivery, GeneChoice(), chosen)


def frame_of(names: Sequence[str], values: Values) -> pd.DataFrame:
    return pd.DataFrame(values, columns=list(names))


def labelled_frame(names: Sequence[str], conditions: Mapping[str, Values]) -> pd.DataFrame:
    parts = (frame_of(names, own).assign(perturbation=key) for key, own in conditions.items())
    return pd.concat(parts, ignore_index=True)


def learned(taken: Intake, **recipe: Any) -> Project:
    return learned_project("table", taken, replace(Recipe(), **recipe))


def arrows(project: Project, truth: MixedGraph) -> NDArray[np.int64]:
    """How many are right, right and firm, wrong, and wrong and firm."""
    counts, true = np.zeros(4, np.int64), set(truth.directed)
    for fact in project.edges.values():
        if fact.directed:
            first = 0 if fact.ends in true else 2
            counts[first : first + 2] += 1, not fact.shaky
    return counts


def touched(project: Project, truth: MixedGraph, budget: int = 5) -> tuple[int, int]:
    """The wrong or open edges that the plan touches, and that greedy does, knowing the truth."""
    true = set(truth.directed)
    bad = [set(f.ends) for f in project.edges.values() if not f.directed or f.ends not in true]
    targets, left = set(project.changed(budget=budget).plan.targets), bad
    for _ in range(budget):
        counts = {gene: sum(gene in ends for ends in left) for gene in truth.vertices}
        best = max(counts, key=counts.__getitem__)
        left = [ends for ends in left if best not in ends]
    return sum(bool(ends & targets) for ends in bad), len(bad) - len(left)
