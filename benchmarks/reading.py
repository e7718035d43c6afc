"""A million-edge file to a plan, against networkx only reading it. Each runs in a new process."""

from __future__ import annotations

import os
import random
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.markdown import Sections, SkippedError, print_table
from ragrid_core.formats.limits import MOST_EDGES, MOST_VERTICES

_ROOT = Path(__file__).resolve().parent.parent
_NETWORKX = """
import sys, networkx as nx
with open(sys.argv[1]) as file:
    data = [("score", float)] if next(file).count(",") > 1 else False
    nx.parse_edgelist(file, delimiter=",", create_using=nx.DiGraph, data=data)
"""


class Run(NamedTuple):
    seconds: float
    """Of processor time, which other work on the machine disturbs least."""
    megabytes: float
    status: int


def million_edges() -> Iterator[Sequence[str]]:
    if not hasattr(os, "wait4"):
        raise SkippedError("This system does not report a process's time and memory.")
    yield "File", "networkx reads it", "Ran-GrID plans 5 experiments", "Ratio", "Peak memory"
    pairs = _random_dag(MOST_EDGES)
    scored = [f"{pair},0.{place % 997:03}" for place, pair in enumerate(pairs)]
    files = {
        "1,000,000 arrows, 50,000 genes": ("source,target", pairs, []),
        "The same, with scores": ("source,target,score", scored, ["--threshold", "0"]),
        "2,000,000 arrows: refused": ("source,target", pairs * 2, []),
    }
    with TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        plan = ("-m", "ragrid_core", "design", str(path), "--budget", "5", "--json")
        # A first plan compiles the kernels, once for each installation.
        path.write_text("\n".join(["source,target", *pairs[:30_000]]))
        _run(*plan)
        for title, (header, rows, flags) in files.items():
            path.write_text("\n".join([header, *rows]))
            theirs, ours = _run("-c", _NETWORKX, str(path)), _run(*plan, *flags)
            assert (theirs.status, ours.status) == (0, 2 * (len(rows) > MOST_EDGES))
            ratio = f"{ours.seconds / theirs.seconds:.1f}"
            times = (f"{run.seconds:.1f} s" for run in (theirs, ours))
            yield title, *times, ratio, f"{ours.megabytes:,.0f} MB"


def _random_dag(edges: int) -> list[str]:
    generator = random.Random(0)
    names = [f"G{number}" for number in generator.sample(range(MOST_VERTICES), MOST_VERTICES)]
    pairs: dict[str, None] = {}
    while len(pairs) < edges:
        one, other = generator.randrange(MOST_VERTICES), generator.randrange(MOST_VERTICES)
        if one < other:
            pairs[f"{names[one]},{names[other]}"] = None
    return list(pairs)


def _run(*arguments: str) -> Run:
    quiet = subprocess.DEVNULL
    child = subprocess.Popen([sys.executable, *arguments], cwd=_ROOT, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Run(usage.ru_utime + usage.ru_stime, kilobytes / 1024, child.returncode)


SECTIONS: Sections = {"reading": ("From a large file to a plan", million_edges)}

if __name__ == "__main__":
    for heading, measure in SECTIONS.values():
        print_table(heading, measure())
