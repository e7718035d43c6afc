"""A lab that exists only in the computer. It hides a true network, and hands out tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ragrid_core.discovery.simulation import Effect, Organism, dense_organism, sparse_organism
from ragrid_core.errors import RagridError
from ragrid_core.evidence.result_files import LabFile
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import MixedGraph

FIRST_SAMPLES, SAMPLES_AN_EXPERIMENT = 300, 60
# Saved projects name their lab by these keys.
KINDS: dict[str, tuple[str, Callable[[int], Organism]]] = {
    "small": ("Small: 20 genes", partial(dense_organism, genes=20)),
    "dense": ("Tangled: 30 genes", dense_organism),
    "sparse": ("Sparse: 50 genes", sparse_organism),
}
_FIRST, _EXPERIMENTS, _CHOICES = 10, 11, 12


@dataclass(frozen=True)
class Lab:
    organism: Organism
    seed: int
    effect: Effect = "knockout"
    batch: float = 0.0

    @classmethod
    def of(cls, kind: str, seed: int, effect: Effect = "knockout", batch: float = 0.0) -> Lab:
        if kind not in KINDS or seed < 0:
            raise RagridError(f"There is no simulated lab “{kind}” number {seed}. Start another.")
        return cls(KINDS[kind][1](seed), seed, effect, batch)

    @property
    def truth(self) -> MixedGraph:
        return self.organism.dag

    def measurements(self) -> LabFile:
        """Of cells that nothing was done to."""
        values = self.organism.measure(FIRST_SAMPLES, np.random.default_rng([self.seed, _FIRST]))
        rows = [self.truth.vertices, *values.round(4).tolist()]
        return LabFile("simulated-measurements.csv", write_csv(rows))

    def results(self, targets: Iterable[str], number: int) -> LabFile:
        """Of round `number`. A target's samples do not depend on the others, or on who chose it."""
        genes = self.truth.vertices
        rows: list[Sequence[object]] = [("perturbation", *genes)]
        for target in targets:
            self.truth.check_names([target])
            rng = np.random.default_rng([self.seed, _EXPERIMENTS, number, genes.index(target)])
            values = self.organism.measure(
                SAMPLES_AN_EXPERIMENT, rng, targets=[target], effect=self.effect, batch=self.batch
            )
            rows += ((target, *sample) for sample in values.round(4).tolist())
        return LabFile(f"simulated-round-{number}.csv", write_csv(rows))


Links = Mapping[str, Sequence[str]]


def _by_degree(links: Links, _seed: int) -> list[str]:
    return sorted(links, key=lambda name: (-len(links[name]), name))


def _at_random(links: Links, seed: int) -> list[str]:
    names = sorted(links)
    return [names[i] for i in np.random.default_rng([seed, _CHOICES]).permutation(len(names))]


RIVALS: dict[str, Callable[[Links, int], list[str]]] = {
    "Highest degree": _by_degree,
    "Random": _at_random,
}


def rival_targets(
    rival: str, learned: MixedGraph, done: Sequence[str], count: int, seed: int
) -> list[str]:
    """Among the genes that have a link, and have not been perturbed yet."""
    links = learned.skeleton().neighbours
    return [name for name in RIVALS[rival](links, seed) if links[name] and name not in done][:count]
