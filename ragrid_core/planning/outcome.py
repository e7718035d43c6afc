"""What the experiments reveal, one after another, if one particular DAG is the truth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.meek import Orientation, propagate
from ragrid_core.graphs.mixed import Arc, Edge, MixedGraph, edge
from ragrid_core.progress import report


@dataclass(frozen=True)
class Experiment:
    target: str
    direct: tuple[Arc, ...]
    propagated: tuple[Orientation, ...]


@dataclass(frozen=True)
class Tally:
    """One experiment's edges. `still_open` is what remains after it."""

    target: str
    direct: int
    propagated: int
    still_open: int


def play(essential: MixedGraph, truth: MixedGraph, targets: Sequence[str]) -> list[Experiment]:
    """An edge is credited to the first experiment that settles it.

    It counts as direct if any of the targets is at an end, as the lab will then observe it.
    """
    edges, perturbed = Adjacency(essential), set(targets)
    true_arcs = set(truth.directed)
    experiments: list[Experiment] = []
    for target in targets:
        report("Following Meek's rules", len(experiments) / len(targets))
        direct = tuple(
            (target, other) if (target, other) in true_arcs else (other, target)
            for other in sorted(edges.open[target])
        )
        for arc in direct:
            edges.direct(*arc)
        steps = propagate(edges, direct)
        direct += tuple(step.arc for step in steps if not perturbed.isdisjoint(step.arc))
        inferred = tuple(step for step in steps if perturbed.isdisjoint(step.arc))
        experiments.append(Experiment(target, direct, inferred))
    return experiments


def cut_short(experiment: Experiment, inferences: int) -> Experiment:
    return replace(experiment, propagated=experiment.propagated[:inferences])


def tally(
    essential: MixedGraph, experiments: Sequence[Experiment], added: frozenset[Edge] = frozenset()
) -> list[Tally]:
    """Edges that a repair added are not counted."""
    still_open = sum(pair not in added for pair in essential.undirected)
    rows = []
    for experiment in experiments:
        direct = sum(edge(*arc) not in added for arc in experiment.direct)
        propagated = sum(edge(*step.arc) not in added for step in experiment.propagated)
        still_open -= direct + propagated
        rows.append(Tally(experiment.target, direct, propagated, still_open))
    return rows
