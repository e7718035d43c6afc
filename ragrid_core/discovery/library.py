"""GES and PC, from causal-learn. They run in child processes, so that they can be stopped."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ragrid_core.compiling import end_with_parent, start_child
from ragrid_core.discovery.conditions import Condition, halved, within
from ragrid_core.discovery.moments import Table, correlations
from ragrid_core.discovery.study import Recipe
from ragrid_core.discovery.threads import SECONDS_BETWEEN_REPORTS, progress_text
from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.progress import report

_MODULES = {
    "ges": "causallearn.search.ScoreBased.GES",
    "pc": "causallearn.search.ConstraintBased.PC",
}
_GES_PENALTY = 1.0
"""Twice BIC's, which makes fewer errors."""
_SEARCHES_A_CHILD = 8
"""A child takes seconds to start, which pays only if it has this many to do."""
_TAIL, _HEAD = -1, 1
_WAY_OUT = "Try another method, or fewer genes."


@dataclass(frozen=True, eq=False)
class Request:
    names: tuple[str, ...]
    conditions: Sequence[Condition]
    categorical: bool
    recipe: Recipe


def library_graphs(request: Request, workers: int) -> list[MixedGraph]:
    """The graph of all the samples, then one for each resample. No DAG need fit those of PC."""
    searches = request.recipe.resamples + 1
    children = max(min(workers, searches // _SEARCHES_A_CHILD), 1)
    found: dict[int, MixedGraph | str] = {}

    def follow(child: subprocess.Popen[bytes], numbers: range) -> None:
        assert child.stdin is not None and child.stdout is not None
        try:
            pickle.dump((request, numbers), child.stdin)
            child.stdin.flush()
            for number in numbers:
                found[number] = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            found[-1] = f"The search was ended early, perhaps because memory ran out. {_WAY_OUT}"

    task = f"Searching with {request.recipe.method.upper()}"
    with ExitStack() as stack:
        pool = stack.enter_context(ThreadPoolExecutor(children))
        followers = []
        for first in range(children):
            child = _start()
            stack.callback(_end, child)
            followers.append(pool.submit(follow, child, range(first, searches, children)))
        while True:
            running = wait(followers, SECONDS_BETWEEN_REPORTS).not_done
            if failures := [each for each in found.copy().values() if isinstance(each, str)]:
                raise RagridError(failures[0])
            if not running:
                return [each for _, each in sorted(found.items()) if isinstance(each, MixedGraph)]
            report(progress_text(task, len(found), searches), len(found) / searches)


def _start() -> subprocess.Popen[bytes]:
    try:
        return start_child(__name__, "_serve")
    except OSError as error:
        raise RagridError(
            f"The search could not be started ({error}). Restart Ran-GrID and try again."
        ) from error


def _end(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    with suppress(OSError), child:
        pass


def _serve() -> None:
    """In the child: a request comes in, and a graph or a message goes out for each search."""
    # Whatever a library prints must not land among the answers.
    with os.fdopen(os.dup(1), "wb") as channel:
        os.dup2(2, 1)
        request, numbers = pickle.load(sys.stdin.buffer)
        # Before the input is watched: on Windows, loading a library would wait for that thread.
        with suppress(ImportError):
            import_module(_MODULES[request.recipe.method])
        end_with_parent()
        for number in numbers:
            pickle.dump(_answer(request, number), channel)
            channel.flush()


def _answer(request: Request, number: int) -> MixedGraph | str:
    try:
        return library_graph(request, number)
    except ImportError as error:
        return (
            f"The causal-learn library could not be loaded ({error}). Install it with: "
            "pip install causal-learn"
        )
    except Exception as error:
        if number:  # a half may be too small to learn from, and then supports nothing
            return MixedGraph.of(vertices=request.names)
        return f"The search failed on this table ({str(error)[:200]}). {_WAY_OUT}"


def library_graph(request: Request, number: int = 0) -> MixedGraph:
    """From all the samples, or with a `number` from that resample."""
    conditions = request.conditions
    if number:
        conditions = halved(conditions, request.recipe.seed, number - 1)
    rows = conditions[0].rows if request.categorical else within(conditions)
    varying = np.flatnonzero(np.ptp(rows, axis=0))
    ends = _marks(rows[:, varying].astype(float), request.categorical, request.recipe)

    def pairs(first: int, second: int) -> list[tuple[str, str]]:
        marked = varying[np.argwhere((ends == first) & (second == ends.T))]
        return [(request.names[a], request.names[b]) for a, b in marked]

    return MixedGraph.of(
        vertices=request.names,
        directed=pairs(_TAIL, _HEAD),
        undirected=pairs(_TAIL, _TAIL),
        confounded=[(a, "<->", b) for a, b in pairs(_HEAD, _HEAD)],
    )


def _marks(rows: Table, categorical: bool, recipe: Recipe) -> Any:
    """At [a, b], the mark at a on the edge between a and b."""
    library = import_module(_MODULES[recipe.method])
    if recipe.method == "pc":
        test = "chisq" if categorical else "fisherz"
        return library.pc(rows, recipe.alpha, test, stable=True, show_progress=False).G.graph
    if categorical:
        return library.ges(rows, "local_score_BDeu")["G"].graph
    return library.ges(cov=correlations(rows), n=len(rows), lambda_value=_GES_PENALTY)["G"].graph
