"""How well a plan finds what is wrong or open in a learned network."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from benchmarks.markdown import Sections
from benchmarks.testbeds import BEDS, frame_of, intake, learned, measured, touched
from ragrid_core.projects.project import OBJECTIVES

SEEDS = range(7000, 7032)
"""No choice in the planner was made on these."""


def five_targets(seeds: Sequence[int] = SEEDS) -> Iterator[list[str]]:
    yield ["Data", "Greedy, knowing the truth", "With doubts", "The paper's objective"]
    for name, make in BEDS.items():
        counts = []
        for seed in seeds:
            organism = make(seed)
            table = frame_of(organism.dag.vertices, measured(organism, 300, seed))
            project = learned(intake(table))
            counts.append([touched(project.changed(objective=o), organism.dag) for o in OBJECTIVES])
        (doubts, knowing), (paper, _) = np.sum(counts, axis=0)
        yield [name, str(knowing), *(f"{n} ({n / knowing:.0%})" for n in (doubts, paper))]


SECTIONS: Sections = {"doubts": ("Wrong or open edges that five targets touch", five_targets)}
