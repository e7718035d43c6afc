"""How fast and how right learning is: `python -m benchmarks.discovery [SECTION...] [--seeds N]`.

No setting was chosen on these seeds.
"""

from __future__ import annotations

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from subprocess import DEVNULL, Popen
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.markdown import Sections, print_table
from benchmarks.testbeds import (
    BEDS,
    Values,
    arrows,
    as_counts,
    frame_of,
    intake,
    learned,
    measured,
    with_factor,
    with_noise,
)
from ragrid_core.discovery.conditions import conditions_of
from ragrid_core.discovery.factors import shared_factor
from ragrid_core.discovery.library import Request, library_graph
from ragrid_core.discovery.search import compile_search
from ragrid_core.discovery.simulation import Organism, right_and_wrong, sparse_organism
from ragrid_core.discovery.study import Recipe
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.projects.learning import Intake
from ragrid_core.projects.opening import open_path

Rows = Iterator[Sequence[str]]
Spoiler = Callable[[Values, np.random.Generator], Values]

SEEDS = range(9000, 9016)
SPOILED: dict[str, tuple[Spoiler, dict[str, Any]]] = {
    "Clean": (lambda values, _: values, {}),
    "Measurement noise": (with_noise, {}),
    "Counts, normalised": (as_counts, {"normalise": True}),
    "Counts, only logged": (as_counts, {"log": True}),
    "A hidden factor": (with_factor, {}),
}
REMEDIES: dict[str, tuple[str, dict[str, Any]]] = {
    "Measurement noise": ("least strength 0.02", {"least_strength": 0.02}),
    "Counts, normalised": ("least strength 0.02", {"least_strength": 0.02}),
    "Counts, only logged": ("adjusted for the factor", {"adjust_for_factor": True}),
    "A hidden factor": ("adjusted for the factor", {"adjust_for_factor": True}),
}
_SUPPORT_COLUMNS = (
    "True edges",
    "Right arrows",
    "Of those, firm",
    "Wrong arrows",
    "Of those, firm",
)


@dataclass(frozen=True)
class Run:
    seconds: float
    processor_seconds: float
    megabytes: float
    graph: MixedGraph


def support(seeds: Sequence[int] = SEEDS) -> Rows:
    yield "Test bed", *_SUPPORT_COLUMNS
    for name, bed in BEDS.items():
        yield name, *_supports([(bed(s), _taken(bed(s), 300, s)) for s in seeds])


def broken_assumptions(seeds: Sequence[int] = SEEDS) -> Rows:
    yield "Data", *_SUPPORT_COLUMNS
    for kind in SPOILED:
        cases = [(sparse_organism(s), _taken(sparse_organism(s), 1000, s, kind)) for s in seeds]
        yield kind, *_supports(cases)
        if kind in REMEDIES:
            remedy, recipe = REMEDIES[kind]
            yield f"{kind}, {remedy}", *_supports(cases, **recipe)


def warning(seeds: Sequence[int] = SEEDS) -> Rows:
    """Over every test bed."""
    yield "Data", "Warned, 300 samples", "Warned, 3,000 samples"
    cases = [(bed(seed), seed) for bed in BEDS.values() for seed in seeds]
    for kind in SPOILED:
        warned = (
            sum(shared_factor(_taken(o, size, s, kind).study) is not None for o, s in cases)
            for size in (300, 3000)
        )
        yield kind, *(f"{count} of {len(cases)}" for count in warned)


def methods(seeds: Sequence[int] = SEEDS) -> Rows:
    yield "Test bed", "Method", "Right arrows", "Wrong arrows", "Valid graphs"
    for name in ("dense, 30 genes", "sparse, 30 genes"):
        cases = [(BEDS[name](seed).dag, _taken(BEDS[name](seed), 300, seed)) for seed in seeds]
        for method in ("boss", "ges", "pc"):
            found = [(_graph_by(method, taken), truth) for truth, taken in cases]
            right, wrong = np.sum([right_and_wrong(*pair) for pair in found], axis=0)
            valid = sum(consistent_order(graph) is not None for graph, _ in found)
            yield name, f"`{method}`", str(right), str(wrong), f"{valid} of {len(found)}"


def against_flop(seeds: Sequence[int] = SEEDS) -> Rows:
    """Our whole command, from start-up to the saved project, against their search alone."""
    yield "1,000 genes, 2,000 samples", "Seconds", "CPU seconds", "Right minus wrong arrows"
    flop = import_module("flopsearch").flop
    compile_search()
    ours, theirs = [], []
    for seed in seeds:
        organism = sparse_organism(seed, 1000)
        truth, values = organism.dag, measured(organism, 2000, seed).round(4)
        run = _command(truth.vertices, values, "--resamples", "0")
        right, wrong = right_and_wrong(run.graph, truth)
        ours.append((run.seconds, run.processor_seconds, right - wrong))
        start = np.array([time.perf_counter(), time.process_time()])
        marks = flop(values, 2.0, restarts=0)
        spent = np.array([time.perf_counter(), time.process_time()]) - start
        arcs = [(truth.vertices[a], truth.vertices[b]) for a, b in np.argwhere(marks == 1)]
        right, wrong = right_and_wrong(MixedGraph.of(directed=arcs), truth)
        theirs.append((*spent, right - wrong))
    means = np.mean(ours, axis=0), np.mean(theirs, axis=0)
    for name, figures in zip(("`ragrid learn`", "`flopsearch`"), means, strict=True):
        yield name, *(f"{figure:,.1f}" for figure in figures)
    yield "Ratio", *(f"{ratio:.2f}" for ratio in means[0] / means[1])


def cost(seeds: Sequence[int] = SEEDS) -> Rows:
    yield "Table", "Resamples", "What is timed", "Seconds", "CPU seconds", "Peak MB"
    compile_search()
    for name in ("dense, 30 genes", "sparse, 30 genes"):
        cases = [_taken(BEDS[name](seed), 300, seed) for seed in seeds]
        start = np.array([time.perf_counter(), time.process_time()])
        for taken in cases:
            learned(taken)
        spent = np.array([time.perf_counter(), time.process_time()]) - start
        yield (
            f"{name}, 300 samples",
            "30",
            "Learning",
            *(f"{s / len(cases):.2f}" for s in spent),
            "",
        )
    for name, organism, samples, resamples in (
        ("dense, 30 genes", BEDS["dense, 30 genes"](seeds[0]), 300, "30"),
        ("sparse, 2,000 genes", sparse_organism(seeds[0], 2000), 2000, "4"),
    ):
        values = measured(organism, samples, seeds[0]).round(4)
        run = _command(organism.dag.vertices, values, "--resamples", resamples)
        figures = f"{run.seconds:.1f}", f"{run.processor_seconds:.1f}", f"{run.megabytes:,.0f}"
        yield f"{name}, {samples:,} samples", resamples, "The command", *figures


def _taken(organism: Organism, samples: int, seed: int, kind: str = "Clean") -> Intake:
    spoil, options = SPOILED[kind]
    values = spoil(measured(organism, samples, seed), np.random.default_rng([seed, 4]))
    return intake(frame_of(organism.dag.vertices, values), **options)


def _supports(cases: Sequence[tuple[Organism, Intake]], **recipe: Any) -> list[str]:
    counts = [arrows(learned(taken, **recipe), organism.dag) for organism, taken in cases]
    cells = [f"{sum(organism.dag.edge_count for organism, _ in cases):,}"]
    for found, firm in np.sum(counts, axis=0).reshape(2, 2):
        cells += [f"{found:,}", f"{firm:,} ({firm / max(found, 1):.0%})"]
    return cells


def _graph_by(method: str, taken: Intake) -> MixedGraph:
    if method == "boss":
        return learned(taken, resamples=0).network.graph
    study = taken.study
    return library_graph(Request(study.names, conditions_of(study), False, Recipe(method)))


def _command(names: Sequence[str], values: Values, *flags: str) -> Run:
    with TemporaryDirectory() as folder:
        table, out = Path(folder, "table.csv"), Path(folder, "learned.json")
        np.savetxt(table, values, "%.4f", ",", header=",".join(names), comments="")
        command = [sys.executable, "-m", "ragrid_core", "learn", str(table), "--out", str(out)]
        start = time.perf_counter()
        with Popen([*command, *flags], stdout=DEVNULL, stderr=DEVNULL) as process:
            usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - start
        graph = open_path(out, {}, arrows=None, repair=False).project.network.graph
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, usage.ru_utime + usage.ru_stime, megabytes, graph)


_SEEDED: dict[str, tuple[str, Callable[..., Rows]]] = {
    "support": ("Support, with 300 samples", support),
    "assumptions": (
        "When the assumptions fail: sparse, 50 genes, 1,000 samples",
        broken_assumptions,
    ),
    "warning": ("The warning of a shared factor", warning),
    "methods": ("The three methods", methods),
    "learning": ("Time and memory of learning", cost),
    "flop": ("Learning, against flopsearch", against_flop),
}
SECTIONS: Sections = dict(_SEEDED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*")
    parser.add_argument("--seeds", type=int, default=len(SEEDS))
    parser.add_argument("--first", type=int, default=SEEDS[0])
    asked = parser.parse_args()
    if not _SEEDED.keys() >= set(asked.sections):
        parser.error(f"choose from: {' '.join(_SEEDED)}")
    for name in asked.sections or _SEEDED:
        title, measure = _SEEDED[name]
        print_table(title, measure(range(asked.first, asked.first + asked.seeds)))


if __name__ == "__main__":
    main()
