"""How right the whole loop is: `python -m benchmarks.loop [PART...] [--seeds N [--first SEED]]`.

Everything goes in as files, and is learned, planned and recorded with the product's defaults.
"""

from __future__ import annotations

import argparse
import logging
import math
import os
import sys
import time
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from subprocess import DEVNULL, Popen
from tempfile import TemporaryDirectory

import numpy as np

import ragrid_core
from benchmarks.markdown import Sections, SkippedError, print_table
from ragrid_core.discovery.simulation import BATCH_SPREAD, Effect, right_and_wrong, sparse_organism
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_results
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import edge
from ragrid_core.projects.bench import tasks_of
from ragrid_core.projects.demonstration import (
    PLAN,
    first_learned,
    lab_after,
    race,
    with_experiments,
)
from ragrid_core.projects.opening import open_path
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import reviewed
from ragrid_core.teaching.simulated_lab import KINDS, RIVALS, Lab
from tests.support import DATA

Rows = Iterator[Sequence[str]]

SEEDS, LAB_NUMBERS = range(7000, 7016), range(1, 9)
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
    _need_data()
    known = set(_opened(DATA / "sachs" / "sachs.2005.ground.truth.graph.txt").edges)
    yield "Way in", "Links", "Outside the reference", "PKC → P38", "PKC → Jnk", "Met"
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
    """An arrow is wrong if the cut network lacks it, even where the cut itself took it out."""
    _need_data()
    yield "Screen", "Open edges", "Firm new arrows", "Wrong", "Of those, cut", "Conflicts", "Met"
    logging.getLogger("ragrid_core").setLevel(logging.ERROR)
    for number in (1, 2):
        stem = DATA / "dream4" / f"insilico_size100_{number}"
        before = _opened(Path(f"{stem}_goldstandard.tsv"))
        after = ragrid_core.record(before, f"{stem}_knockouts.tsv")
        assert isinstance(after, Project)
        was, true = before.knowledge.essential, set(before.network.graph.directed)
        firm = {fact.ends for fact in after.edges.values() if fact.directed and not fact.shaky}
        new = firm.difference(was.directed)
        cut = (new - true).intersection(before.network.given.directed)
        counts = map(len, (was.undirected, new, new - true, cut, after.knowledge.conflicts))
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
        with Popen(command, stdout=DEVNULL, stderr=DEVNULL) as process:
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


def rivals(seeds: Sequence[int] = LAB_NUMBERS) -> Rows:
    """The demonstration, as its page runs it."""
    yield "Lab", "Before: right, wrong", PLAN, *RIVALS
    for kind, (title, _) in KINDS.items():
        shares = []
        for seed in seeds:
            scores = race(lab_after(kind, seed, DEMONSTRATED_ROUNDS))
            ends = [scores[PLAN][0], *(own[-1] for own in scores.values())]
            edges = Lab.of(kind, seed).truth.edge_count
            shares.append([(100 * end.right / edges, 100 * end.wrong / edges) for end in ends])
        yield title, *map(_pair, np.mean(shares, axis=0))


def sample_sizes(seeds: Sequence[int] = SEEDS) -> Rows:
    """Each target is knocked out with the bench sheet's number of samples, and with other numbers.

    Counted is the answer for the link that set the number, which is the target's weakest.
    """
    yield "Lab", "Samples", "Median", "Links", "Clear and right", "Clear and wrong"
    for kind in ("dense", "sparse"):
        for label, scale in (("The sheet's", 1), ("Half", 0.5), ("A quarter", 0.25)):
            trials = [
                each
                for seed in seeds
                for each in answers_with(_planned(kind, seed), Lab.of(kind, seed), scale)
            ]
            sizes, right, wrong = np.transpose(trials)
            shares = (f"{share.mean():.0%}" for share in (right, wrong))
            yield kind, label, f"{np.median(sizes):.0f}", str(len(trials)), *shares


def answers_with(project: Project, lab: Lab, scale: float) -> list[tuple[int, bool, bool]]:
    """For each target: its samples, and whether its weakest true link came out right, or wrong."""
    genes, true, rng = lab.truth.vertices, set(lab.truth.directed), np.random.default_rng(lab.seed)
    files, sizes = list[LabFile](), dict[tuple[str, str], int]()
    for task in tasks_of(project):
        size = math.ceil((task.samples or 10) * scale)
        rows: list[Sequence[object]] = [("perturbation", *genes)]
        for label, targets in (("control", []), (task.target, [task.target])):
            cells = lab.organism.measure(size, rng, targets=targets)
            rows += ((label, *cell) for cell in cells.round(4).tolist())
        files.append(LabFile(f"{len(files)}.csv", write_csv(rows)))
        weakest = (m.gene for m in task.measures if m.samples and m.samples == task.samples)
        sizes |= {(task.target, gene): size for gene in islice(weakest, 1)}
    found = reviewed(project, read_results(files, genes, Labelling(), TableOptions()))
    said = {
        (target, finding.gene): Entry(target, finding.gene, finding.response).arc
        for trial in found.fresh
        for target in trial.targets
        for finding in trial.findings
    }
    return [
        (size, said.get(pair) in true, said.get(pair) not in {None, *true})
        for pair, size in sizes.items()
        if not true.isdisjoint((pair, pair[::-1]))
    ]


def _need_data() -> None:
    if not DATA.is_dir():
        raise SkippedError("../shared/data is absent")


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


SECTIONS: Sections = {
    "loop": ("Five experiments in a simulated lab", simulated),
    "sachs": ("Sachs, logged", sachs),
    "dream4": ("DREAM4 knockouts", dream4),
    "screen": ("A large screen", large_screen),
    "samples": ("The bench sheet's sample numbers", sample_sizes),
    "rivals": ("Three rounds of two experiments", rivals),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--seeds", type=int, help="how many, in place of each part's own")
    parser.add_argument("--first", type=int, default=SEEDS[0])
    asked = parser.parse_args()
    if not SECTIONS.keys() >= set(asked.parts):
        parser.error(f"choose from: {' '.join(SECTIONS)}")
    seeds = range(asked.first, asked.first + (asked.seeds or 0))
    seeded = {"loop": simulated, "samples": sample_sizes, "rivals": rivals}
    for name in asked.parts or SECTIONS:
        title, rows = SECTIONS[name]
        try:
            print_table(title, seeded[name](seeds) if seeds and name in seeded else rows())
        except SkippedError as why:
            print(f"Skipped: {why}.")


if __name__ == "__main__":
    main()
