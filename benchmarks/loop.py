"""How right the whole loop is: `python -m benchmarks.loop [PART...] [--seeds N] [--first SEED]`.

Everything goes in as files, and is learned, planned and recorded with the product's defaults.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import ragrid_core
from benchmarks.markdown import print_table
from ragrid_core.discovery.simulation import BATCH_SPREAD, Effect, right_and_wrong, sparse_organism
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import edge
from ragrid_core.projects.demonstration import (
    PLAN,
    demonstrated,
    first_learned,
    lab_project,
    race,
    with_experiments,
)
from ragrid_core.projects.opening import open_path
from ragrid_core.projects.project import Project
from ragrid_core.teaching.simulated_lab import KINDS, RIVALS, Lab
from tests.support import DATA

Rows = Iterator[Sequence[str]]

SEEDS = range(7000, 7016)
EXPERIMENTS, DEMONSTRATED_ROUNDS = 5, 3
# The lab, what its perturbations do, the batch effect, and the percentages required.
BEDS: dict[str, tuple[str, Effect, float, int, int | None]] = {
    "dense, knockouts": ("dense", "knockout", 0, 78, 11),
    "sparse, knockouts": ("sparse", "knockout", 0, 88, 4),
    "sparse, knockouts with batch effects": ("sparse", "knockout", BATCH_SPREAD, 88, 4),
    "sparse, knockdowns": ("sparse", "knockdown", 0, 88, 4),
    "sparse, knockdowns that all failed": ("sparse", "failed", 0, 60, None),
}
SACHS = DATA / "sachs" / "conditions"
SACHS_TARGETS = {
    "3. cd3cd28+aktinhib.csv": "pakts473",
    "4. cd3cd28+g0076.csv": "PKC",
    "5. cd3cd28+psitect.csv": "PIP2",
    "6. cd3cd28+u0126.csv": "pmek",
    "7. cd3cd28+ly.csv": "PIP3",
}
# The reference's names, where they are more than the files' in lower case.
SACHS_NAMES = {
    "praf": "raf",
    "pmek": "mek",
    "plcg": "plc",
    "p44/42": "erk",
    "pakts473": "akt",
    "pjnk": "jnk",
}
SCREEN_GENES, SCREEN_TARGETS, SCREEN_CELLS, CELLS_A_TARGET = 200, 50, 20_000, 300


def simulated(seeds: Sequence[int] = SEEDS) -> Rows:
    yield "Test bed", "Before: right, wrong", "After: right, wrong", "Required", "Met"
    for name, (kind, effect, batch, least_right, most_wrong) in BEDS.items():
        shares = []
        for seed in seeds:
            lab, before = Lab.of(kind, seed, effect, batch), _planned(kind, seed)
            after = with_experiments(before, lab, before.plan.targets)
            counts = [right_and_wrong(p.knowledge.essential, lab.truth) for p in (before, after)]
            shares.append(100 * np.array(counts) / lab.truth.edge_count)
        was, now = np.mean(shares, axis=0)
        limit = was[1] + 1 if most_wrong is None else most_wrong
        met = now[0] >= least_right and now[1] <= limit
        yield name, _pair(was), _pair(now), _pair((least_right, limit)), _yes(met)


def sachs() -> Rows:
    yield "Way in", "Links", "Outside the reference", "PKC → P38", "PKC → Jnk", "Met"
    known = set(_opened(DATA / "sachs" / "sachs.2005.ground.truth.graph.txt").edges)
    control, others = SACHS / "1. cd3cd28.csv", [SACHS / name for name in SACHS_TARGETS]
    ways = {
        "All six learned at once": ragrid_core.learn(
            control, *others, log=True, perturbed=SACHS_TARGETS
        ),
        "Control learned, five recorded": ragrid_core.record(
            ragrid_core.learn(control, log=True), *others, perturbed=SACHS_TARGETS
        ),
    }
    for way, project in ways.items():
        assert isinstance(project, Project)
        links = {edge(*(SACHS_NAMES.get(n, n.lower()) for n in pair)) for pair in project.edges}
        arrows = [("PKC", name) in project.knowledge.essential.directed for name in ("P38", "pjnk")]
        met = len(links) >= 8 and len(links - known) <= 2 and all(arrows)
        yield way, str(len(links)), str(len(links - known)), *map(_yes, (*arrows, met))


def dream4() -> Rows:
    yield "Screen", "Open edges", "Firm new arrows", "Wrong", "Contradictions", "Met"
    for number in (1, 2):
        stem = DATA / "dream4" / f"insilico_size100_{number}"
        before = _opened(Path(f"{stem}_goldstandard.tsv"))
        after = ragrid_core.record(before, f"{stem}_knockouts.tsv")
        assert isinstance(after, Project)
        was, true = before.knowledge.essential, set(before.network.graph.directed)
        firm = {fact.ends for fact in after.edges.values() if fact.directed and not fact.shaky}
        new = firm.difference(was.directed)
        counts = len(was.undirected), len(new), len(new - true), len(after.knowledge.conflicts)
        met = bool(new) and len(new - true) <= 0.05 * len(new)
        yield f"Size 100, network {number}", *map(str, counts), _yes(met)


def large_screen() -> Rows:
    yield "Screen", "Seconds", "CPU seconds", "Peak MB", "Right, wrong", "Met"
    organism, rng = sparse_organism(SEEDS[0], SCREEN_GENES), np.random.default_rng(SEEDS[0])
    truth, controls = organism.dag, SCREEN_CELLS - SCREEN_TARGETS * CELLS_A_TARGET
    rows: list[Sequence[object]] = [("perturbation", *truth.vertices)]
    rows += (("control", *cell) for cell in organism.measure(controls, rng).round(4).tolist())
    for target in truth.vertices[:SCREEN_TARGETS]:
        cells = organism.measure(CELLS_A_TARGET, rng, targets=[target])
        rows += ((target, *cell) for cell in cells.round(4).tolist())
    with TemporaryDirectory() as folder:
        table, out = Path(folder, "screen.csv"), Path(folder, "screen.json")
        table.write_bytes(write_csv(rows))
        command = [sys.executable, "-m", "ragrid_core", "learn", str(table), "--out", str(out)]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - start
        graph = _opened(out).knowledge.essential
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    yield (
        f"{SCREEN_GENES} genes, {SCREEN_TARGETS} targets, {SCREEN_CELLS:,} cells",
        *(f"{figure:,.0f}" for figure in (seconds, usage.ru_utime + usage.ru_stime, peak)),
        _pair([100 * count / truth.edge_count for count in right_and_wrong(graph, truth)]),
        _yes(seconds <= 300 and peak <= 4096),
    )


def rivals(seeds: Sequence[int] = SEEDS) -> Rows:
    """The demonstration, as its page runs it."""
    yield "Lab", "Before: right, wrong", PLAN, *RIVALS
    for kind, (title, _) in KINDS.items():
        shares = []
        for seed in seeds:
            project = lab_project(kind, seed)
            for _ in range(DEMONSTRATED_ROUNDS):
                project = demonstrated(project)
            scores = race(project)
            ends = [scores[PLAN][0], *(own[-1] for own in scores.values())]
            edges = Lab.of(kind, seed).truth.edge_count
            shares.append([(100 * end.right / edges, 100 * end.wrong / edges) for end in ends])
        yield title, *map(_pair, np.mean(shares, axis=0))


@cache
def _planned(kind: str, seed: int) -> Project:
    return first_learned(Lab.of(kind, seed)).changed(budget=EXPERIMENTS)


def _opened(path: Path) -> Project:
    """With any loops cut."""
    return open_path(path, {}, arrows=None, repair=True).project


def _pair(percentages: Sequence[float]) -> str:
    return ", ".join(f"{each:.1f}%" for each in percentages)


def _yes(met: bool) -> str:
    return "yes" if met else "no"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--seeds", type=int, default=len(SEEDS))
    parser.add_argument("--first", type=int, default=SEEDS[0])
    asked = parser.parse_args()
    seeds = range(asked.first, asked.first + asked.seeds)
    parts = {
        "simulated": ("Five experiments in a simulated lab", simulated(seeds)),
        "sachs": ("Sachs, logged", sachs()),
        "dream4": ("DREAM4 knockouts", dream4()),
        "screen": ("A large screen", large_screen()),
        "rivals": ("Three rounds of two experiments", rivals(seeds)),
    }
    if not parts.keys() >= set(asked.parts):
        parser.error(f"choose from: {' '.join(parts)}")
    for name in asked.parts or parts:
        if name in ("sachs", "dream4") and not DATA.is_dir():
            print(f"{parts[name][0]}: skipped, as ../shared/data is absent.")
        else:
            print_table(*parts[name])


if __name__ == "__main__":
    main()
