"""A study in, a network out, with the strength and the support of every link."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ragrid_core.discovery import links
from ragrid_core.discovery.conditions import (
    Condition,
    conditions_of,
    halved,
    has_shifts,
    score_of,
    with_batches_judged,
)
from ragrid_core.discovery.factors import without_factor
from ragrid_core.discovery.library import Request, library_graphs
from ragrid_core.discovery.moments import in_order_of_value
from ragrid_core.discovery.scores import Integers, categories_score
from ragrid_core.discovery.search import Parents, Search, compile_search, usual_slides
from ragrid_core.discovery.sizes import (
    FEWEST_SAMPLES,
    check_size,
    seconds_for,
    threads_for,
    usual_work,
)
from ragrid_core.discovery.study import Recipe, Study
from ragrid_core.discovery.threads import Job, run_all
from ragrid_core.discovery.triangles import ease_triangles
from ragrid_core.errors import RagridError
from ragrid_core.graphs.extension import consistent_order
from ragrid_core.graphs.learned import Learned
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge
from ragrid_core.graphs.network import Network

__all__ = ["ASSUMPTIONS", "DEFAULT_METHOD", "METHODS", "check", "learn", "seconds_for"]

METHODS = {
    "boss": "BOSS: search for the best causal order",
    "ges": "GES: add, then remove, one edge at a time",
    "pc": "PC: test each pair for independence",
}
DEFAULT_METHOD = Recipe.method
MOST_RESAMPLES = 1000
ASSUMPTIONS = (
    "Learning assumes that there are no hidden common causes (whatever drives two of the measured "
    "genes was measured too) and no feedback loops. The samples should be independent, any "
    "perturbation should be labelled, effects should not cancel out, and, unless the values are "
    "categories, effects should be roughly linear with bell-shaped noise. Real data seldom meet "
    "all of this, so treat the network as a hypothesis."
)

_FITTING_ROUNDS = 2
_EASING_ROUNDS = 2


@dataclass(frozen=True)
class _Effort:
    restarts: int
    patience: float
    """Scales the work after which a search winds up."""
    strictness: float = 1.0
    """Scales the penalty for an edge."""


_QUICK = _Effort(3, 1)
# Half the samples give half the evidence for a link, so it is asked for less.
_ON_A_HALF = replace(_QUICK, strictness=0.55)


@dataclass(frozen=True)
class _Found:
    graph: MixedGraph
    dag: Parents
    strengths: dict[Edge, float]


def check(study: Study, recipe: Recipe) -> None:
    """Raises at once whatever `learn` would refuse."""
    if recipe.method not in METHODS:
        raise RagridError(
            f"There is no method named {recipe.method}. Choose from {', '.join(METHODS)}."
        )
    if not 0 < recipe.alpha < 1:
        raise RagridError("The significance level must be between 0 and 1. The usual one is 0.05.")
    if not 0 <= recipe.resamples <= MOST_RESAMPLES:
        raise RagridError(f"Ask for 0 to {MOST_RESAMPLES:,} resamples. The usual number is 30.")
    if not 0 <= recipe.least_strength < 1:
        raise RagridError("The least strength must be from 0 to under 1. Try 0.02.")
    if study.samples < FEWEST_SAMPLES:
        raise RagridError(
            f"No network can be learned from {study.samples} samples. It takes at least "
            f"{FEWEST_SAMPLES}, and hundreds for a good one. Add samples."
        )
    perturbed = any(group.targets or not group.control for group in study.groups)
    if study.categorical and perturbed:
        raise RagridError(
            "Categories cannot be learned from perturbed samples. Treat the values as amounts, or "
            "learn from the controls alone and then record the other samples as results."
        )
    if study.categorical and recipe.adjust_for_factor:
        raise RagridError(
            "Categories cannot be adjusted for a shared factor. Treat the values as amounts, or "
            "do not adjust."
        )
    if recipe.method != "boss" and perturbed:
        raise RagridError(
            f"{recipe.method.upper()} cannot learn from perturbed samples. Use the method BOSS, or "
            "learn from the controls alone."
        )
    check_size(study, recipe.method)


def learn(study: Study, recipe: Recipe, *, threads: int | None = None) -> Network:
    """The result does not depend on `threads`. PC's graph may be one that no DAG fits."""
    check(study, recipe)
    recipe = replace(recipe, seed=recipe.seed % 2**63)
    threads = threads or threads_for(study)
    conditions = _allowed_for_batches_and_factor(study, recipe)
    # On two genes GES is a search of all orders, and causal-learn has no BDeu score for them.
    if recipe.method == "boss" or (recipe.method == "ges" and len(study.names) == 2):
        genes = len(study.names)
        thorough = _Effort(min(max(3000 // genes, 3), 100), 5)
        jobs = [_job(study, recipe, conditions, thorough)]
        jobs += [_job(study, recipe, conditions, _ON_A_HALF, k) for k in range(recipe.resamples)]
        compile_search()
        found, *resampled = run_all("Learning the network", jobs, threads)
    else:
        found, *resampled = _by_library(study, recipe, conditions, threads)
    targets = {name for group in study.groups if len(group.block) for name in group.targets}
    learned = Learned(
        links.links_of(found.strengths, [each.graph for each in resampled]),
        recipe.resamples,
        tuple(sorted(targets)) if len(conditions) > 1 else (),
    )
    return Network(found.graph, arrows_known=True, learned=learned)


def _allowed_for_batches_and_factor(study: Study, recipe: Recipe) -> list[Condition]:
    """Each is told from a real effect only by a network, so the two are found in turns."""
    if study.categorical:
        rows = np.concatenate([group.block.values for group in study.groups])
        return [Condition(rows[in_order_of_value(rows)])]
    raw = conditions_of(study)

    def allowed(dag: Parents | None) -> list[Condition]:
        conditions = without_factor(raw, dag) if recipe.adjust_for_factor else raw
        return with_batches_judged(conditions, dag) if has_shifts(raw) else conditions

    conditions = allowed(None)
    if recipe.adjust_for_factor or has_shifts(raw):
        compile_search()
        what = "the shared factor" if recipe.adjust_for_factor else "batch effects"
        for step in range(1, _FITTING_ROUNDS + 1):
            task = f"Measuring {what}, step {step} of {_FITTING_ROUNDS}"
            conditions = allowed(run_all(task, [_job(study, recipe, conditions, _QUICK)], 1)[0].dag)
    return conditions


def _job(
    study: Study,
    recipe: Recipe,
    conditions: Sequence[Condition],
    effort: _Effort,
    half: int | None = None,
) -> Job[_Found]:
    run = partial(_by_orders, study, recipe, conditions, effort, half)
    return Job(run, usual_slides(len(study.names), effort.restarts))


def _by_orders(
    study: Study,
    recipe: Recipe,
    conditions: Sequence[Condition],
    effort: _Effort,
    half: int | None,
    signals: Integers,
) -> _Found:
    seed = recipe.seed
    if half is not None:
        conditions, seed = halved(conditions, seed, half), seed + half + 1
    if not conditions:
        return _Found(MixedGraph.of(vertices=study.names), [], {})
    if (levels := study.scale.levels) is not None:
        codes = conditions[0].rows
        score = categories_score(codes.astype(np.uint8), np.array([len(each) for each in levels]))
        gauge = links.categories_gauge(codes)
    else:
        score = score_of(conditions, recipe.least_strength, effort.strictness)
        gauge = links.amounts_gauge(score)
    search = Search(score.genes, seed, signals)
    most_work = effort.patience * usual_work(score.genes, study.categorical)
    dag = search.run(score, effort.restarts, most_work)
    for _ in range(0 if study.categorical else _EASING_ROUNDS):
        if not ease_triangles(score, dag, effort.strictness):
            break
        dag = search.run(score, effort.restarts // 3, most_work / 3)
    dag = links.without_weak(dag, gauge, recipe.least_strength)
    strengths = links.strengths_in(study.names, dag, gauge) if half is None else {}
    return _Found(links.essential_of(study.names, dag, conditions), dag, strengths)


def _by_library(
    study: Study, recipe: Recipe, conditions: Sequence[Condition], threads: int
) -> list[_Found]:
    if study.categorical:
        gauge = links.categories_gauge(conditions[0].rows)
    else:
        gauge = links.amounts_gauge(score_of(conditions))
    found = []
    for graph in library_graphs(
        Request(study.names, conditions, study.categorical, recipe), threads
    ):
        whole = links.dag_in(graph)
        dag = links.without_weak(whole, gauge, recipe.least_strength)
        strengths = links.strengths_in(study.names, dag, gauge)
        if dag != whole and consistent_order(graph) is not None:
            graph = links.essential_of(study.names, dag, conditions)
        elif dag != whole:
            graph = MixedGraph(
                graph.vertices,
                tuple(arc for arc in graph.directed if edge(*arc) in strengths),
                tuple(line for line in graph.undirected if line in strengths),
                tuple(link for link in graph.confounded if edge(link[0], link[2]) in strengths),
            )
        found.append(_Found(graph, dag, strengths))
    return found
