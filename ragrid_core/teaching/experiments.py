"""Section 6 of the paper, rerun. A ratio is the share of edges oriented in the true DAG."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ragrid_core.equivalence.sampling import MOST_LISTED
from ragrid_core.errors import RagridError
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.planning.comparing.baselines import highest_degree
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.greedy import greedy
from ragrid_core.planning.outcome import play, tally
from ragrid_core.planning.plan import student_margin
from ragrid_core.planning.question import Estimation, Question
from ragrid_core.progress import listening, report

OURS, DEGREE, RANDOM = "Ran-GrID", "Highest degree", "Random"
_BUDGETS = 6
_ORDERS = (10, 15, 20, 25, 30)
_DENSITIES = (0.5, 1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Size:
    graphs: int = 100
    samples: int = 300
    seed: int = 0


@dataclass(frozen=True)
class Point:
    series: str
    x: float | str
    ratio: float
    margin: float = 0.0
    """Half the width of the 95% interval, over graphs."""
    seconds: float | None = None


def against_budget(size: Size) -> list[Point]:
    ratios: dict[tuple[str, float | str], list[float]] = defaultdict(list)
    for dag, seed in _instances(size, [(20, 1.0)]):
        for method, curve in _three_methods(dag, _BUDGETS, size, seed).items():
            for budget, ratio in enumerate(curve, 1):
                ratios[method, budget].append(ratio)
    return _averaged(ratios)


def against_order(size: Size) -> list[Point]:
    ratios: dict[tuple[str, float | str], list[float]] = defaultdict(list)
    for dag, seed in _instances(size, [(order, 1.0) for order in _ORDERS]):
        for method, curve in _three_methods(dag, 3, size, seed).items():
            ratios[method, len(dag.vertices)].append(curve[-1])
    return _averaged(ratios)


def against_density(size: Size) -> list[Point]:
    runs = []
    for dag, seed in _instances(size, [(20, density) for density in _DENSITIES]):
        essential = dag.skeleton()
        targets = _greedy_targets(essential, _BUDGETS, size, seed)
        runs.append((dag.edge_count, _ratios(essential, dag, targets, _BUDGETS)))
    ratios: dict[tuple[str, float | str], list[float]] = {}
    for index, density in enumerate(_DENSITIES):
        edges, curves = zip(*runs[index * size.graphs : (index + 1) * size.graphs], strict=True)
        # The paper's r: the mean number of edges over the number of pairs.
        series = f"Density {density:g} (r = {np.mean(edges) / 190:.2f})"
        for budget, column in enumerate(zip(*curves, strict=True), 1):
            ratios[series, budget] = list(column)
    return _averaged(ratios)


def against_brute_force(size: Size) -> list[Point]:
    """Brute force scores every pair exactly. Its plan is best on average, not in every truth."""
    ratios: dict[tuple[str, float | str], list[float]] = defaultdict(list)
    seconds: dict[str, float] = defaultdict(float)
    for dag, seed in _instances(size, [(10, 1.0)]):
        essential = dag.skeleton()
        listed = Question(essential, estimation=Estimation("auto", MOST_LISTED, seed))
        began = time.perf_counter()
        ours = _greedy_targets(essential, 2, size, seed)
        between = time.perf_counter()
        with listening(None):
            coverage = Coverage(listed)
            best = max(combinations(essential.vertices, 2), key=coverage.gain)
            ended = time.perf_counter()
            for method, targets in ((OURS, ours), ("Brute force", best)):
                ratios[method, "True DAG"].append(_ratios(essential, dag, targets, 2)[-1])
                ratios[method, "Expected"].append(coverage.gain(targets) / dag.edge_count)
        seconds[OURS] += between - began
        seconds["Brute force"] += ended - between
    return _averaged(ratios, seconds)


def on_networks(networks: Mapping[str, Network], size: Size) -> list[Point]:
    """Budget 5 on true DAGs that the user brings, as the paper does on those of DREAM3."""
    points = []
    for name, network in sorted(networks.items()):
        if network.problems or network.truth is None or not network.essential.undirected:
            raise RagridError(
                f"{name} is not a DAG with edges that observation leaves undirected. Remove it, "
                "and give the DREAM3 gold standards of size 100."
            )
        estimation = Estimation("auto", size.samples, size.seed)
        plan = design(Question(network.essential, estimation=estimation), 5)
        margin = (plan.interval[1] - plan.gain) / plan.counted
        true_ratio = _ratios(network.essential, network.truth, plan.targets, 5)[-1]
        points += [Point("Expected", name, plan.ratio, margin), Point("True DAG", name, true_ratio)]
    return points


def _instances(size: Size, kinds: Sequence[tuple[int, float]]) -> Iterator[tuple[MixedGraph, int]]:
    """Each graph, with a seed for sampling that is independent of the one that made it."""
    for index, (order, density) in enumerate(kinds):
        rng = np.random.default_rng([size.seed, order, int(100 * density)])
        seeds = rng.integers(2**31, size=(size.graphs, 2)).tolist()
        for done, (making, sampling) in enumerate(seeds):
            report("Running the experiment", (index + done / size.graphs) / len(kinds))
            yield generate("chordal", order, density=density, seed=making), sampling


def _greedy_targets(essential: MixedGraph, budget: int, size: Size, seed: int) -> tuple[str, ...]:
    question = Question(essential, estimation=Estimation("uniform", size.samples, seed))
    # The experiment as a whole reports progress; each small plan need not.
    with listening(None):
        return greedy(Coverage(question), budget).targets


def _three_methods(dag: MixedGraph, budget: int, size: Size, seed: int) -> dict[str, list[float]]:
    essential = dag.skeleton()
    shuffled = np.random.default_rng(seed).permutation(dag.vertices).tolist()
    plans = {
        OURS: _greedy_targets(essential, budget, size, seed),
        DEGREE: highest_degree(Question(essential), budget),
        RANDOM: shuffled[:budget],
    }
    return {method: _ratios(essential, dag, targets, budget) for method, targets in plans.items()}


def _ratios(
    essential: MixedGraph, truth: MixedGraph, targets: Sequence[str], budget: int
) -> list[float]:
    with listening(None):
        rows = tally(essential, play(essential, truth, targets))
    ratios = [1 - row.still_open / len(essential.undirected) for row in rows]
    return ratios + ratios[-1:] * (budget - len(ratios))


def _averaged(
    ratios: Mapping[tuple[str, float | str], list[float]],
    seconds: Mapping[str, float] | None = None,
) -> list[Point]:
    points = []
    for (series, x), values in ratios.items():
        error = np.std(values, ddof=1) / np.sqrt(len(values))
        margin = student_margin(float(error), len(values))
        points.append(Point(series, x, float(np.mean(values)), margin, (seconds or {}).get(series)))
    return points
