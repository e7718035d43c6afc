"""The engine's speed and memory. Each run has a process of its own, which remembers nothing."""

from __future__ import annotations

import os
import resource
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any, Literal

import networkx as nx

from benchmarks.markdown import Sections, SkippedError
from ragrid_core import caches, design, read_graph
from ragrid_core.equivalence import links
from ragrid_core.graphs.generators import generate

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
Row = list[str]
Maker = Callable[[], Any]
Kernels = Literal["absent", "on disk", "in memory"]
_RUNS = 3


@dataclass(frozen=True)
class Run:
    size: str
    seconds: float
    megabytes: float
    yardstick: float
    proven: bool

    @property
    def ratio(self) -> float:
        return self.seconds / self.yardstick


def against_yardstick() -> Iterator[Row]:
    graphs: dict[str, Maker] = {
        f"Generated at {order:,}, seed {seed}": partial(_generated, order, 1.0, seed)
        for order in (100, 1000)
        for seed in range(3)
    }
    graphs |= {path.stem: partial(_listed, path) for path in sorted(DATA.glob("chordal/*.gr"))}
    yield [
        *("Graph", "Vertices / edges", "Yardstick (s)"),
        *("Cold (s)", "Cold ratio", "Warm (s)", "Warm ratio"),
    ]
    for name, make in graphs.items():
        timed = partial(_run, make, yardstick=True, budget=10, sampler="uniform")
        colds = sorted((timed("absent") for _ in range(_RUNS)), key=lambda run: run.ratio)
        cold, warm = colds[_RUNS // 2], timed("in memory")
        figures = (text for r in (cold, warm) for text in (f"{r.seconds:.3f}", f"{r.ratio:.1f}"))
        yield [name, cold.size, f"{warm.yardstick:.3f}", *figures]


def growth() -> Iterator[Row]:
    yield ["Vertices / edges", "N", "Cold (s)", "Cold (MB)", "Warm (s)", "Warm (MB)"]
    for order, samples in ((2000, 1000), (20_000, 1000), (20_000, 10_000)):
        timed = partial(_run, partial(_generated, order, 0.3, 0), budget=20, samples=samples)
        cold, warm = timed("absent") if samples <= 1000 else None, timed("on disk")
        yield [warm.size, f"{samples:,}", *(_cost(cold) if cold else ["", ""]), *_cost(warm)]


def hard_shapes() -> Iterator[Row]:
    shapes: dict[str, Maker] = {
        "Star": partial(nx.star_graph, 5000),
        "Path": partial(nx.path_graph, 5000),
        "Complete graph": partial(nx.complete_graph, 200),
        "One-edge components": partial(nx.caveman_graph, 5000, 2),
        "Triangles: 6^6,000 DAGs, which has 4,669 digits": partial(nx.caveman_graph, 6000, 3),
    }
    yield ["Shape", "Vertices / edges", "Seconds", "Peak (MB)"]
    for name, make in shapes.items():
        run = _run(make, "on disk", budget=10)
        yield [name, run.size, *_cost(run)]


def real_networks() -> Iterator[Row]:
    if not DATA.is_dir():
        raise SkippedError("../shared/data is absent.")
    yield ["File", "Seconds to read, repair and plan", "Peak (MB)"]
    for pattern in ("dream3/*100_Ecoli1.txt", "gnw/*.tsv"):
        for path in sorted(DATA.glob(pattern)):
            yield [path.name, *_cost(_run(path, "absent", budget=5))]


def best_plans() -> Iterator[Row]:
    yield ["Vertices", "Proven within 20 s", "Median (s)", "Slowest (s)"]
    for order in (50, 100):
        makers = (partial(_generated, order, 1.0, seed) for seed in range(10))
        runs = [_run(make, "absent", budget=5, algorithm="optimal") for make in makers]
        seconds = [run.seconds for run in runs]
        proven = f"{sum(run.proven for run in runs)} of {len(runs)}"
        yield [str(order), proven, f"{median(seconds):.2f}", f"{max(seconds):.2f}"]


SECTIONS: Sections = {
    "yardstick": ("Against the yardstick", against_yardstick),
    "growth": ("Growth with size and with N", growth),
    "shapes": ("Hard shapes", hard_shapes),
    "real": ("Real networks", real_networks),
    "best": ("Proving the best plan", best_plans),
}


def _cost(run: Run) -> Row:
    return [f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]


def _generated(order: int, density: float, seed: int) -> Any:
    return nx.Graph(generate("chordal", order, density=density, seed=seed).directed)


def _listed(path: Path) -> Any:
    return nx.parse_edgelist(path.read_text().splitlines()[2:])


def _run(source: Maker | Path, kernels: Kernels, **options: Any) -> Run:
    if kernels != "absent":
        links.load()
    with TemporaryDirectory() as empty, ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(_measure, source, kernels, empty, **options).result()


def _measure(
    source: Maker | Path, kernels: Kernels, empty: str, *, yardstick: bool = False, **options: Any
) -> Run:
    if kernels == "absent":
        os.environ["NUMBA_CACHE_DIR"] = empty
    elif kernels == "in memory":
        links.load()
    graph = None if isinstance(source, Path) else source()
    ours, theirs = [], []
    for _ in range(_RUNS if kernels == "in memory" else 1):
        caches.clear()
        began = perf_counter()
        read = read_graph(source, repair=True) if isinstance(source, Path) else graph
        plan = design(read, **options)
        ours.append(perf_counter() - began)
        theirs.append(_yardstick(graph) if yardstick else 0.0)
    size = f"{len(graph):,} / {len(graph.edges):,}" if graph else ""
    return Run(size, median(ours), _peak_megabytes(), median(theirs), plan.proven_best)


def _peak_megabytes() -> float:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    # On Linux, getrusage would also count what the parent process held.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10


def _yardstick(graph: Any) -> float:
    """The compiled package builds its sampler and draws 1,000 orders, and does nothing else."""
    import cliquepicking

    arcs = list(nx.convert_node_labels_to_integers(graph).to_directed().edges)
    began = perf_counter()
    sampler = cliquepicking.MecSampler(arcs)
    for _ in range(1000):
        sampler.sample_order()
    return perf_counter() - began
