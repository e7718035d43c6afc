"""Covering problems, solved by SciPy's HiGHS."""

from __future__ import annotations

import threading
import time
from typing import Any

import numpy as np

from ragrid_core.planning.gains.coverage import Floats
from ragrid_core.planning.search.cover_sets import CoverSets
from ragrid_core.progress import report

# HiGHS stops at an absolute gap of 1e-6; scaling puts that well inside our own tolerance.
_SCALE = 100.0
# It looks at the clock only between stages, and is not waited for beyond this.
_GRACE_SECONDS = 2.0


def most_weight(
    sets: CoverSets, costs: Floats, spare: float, deadline: float
) -> tuple[list[int], float]:
    """The affordable vertices found to earn most, and a ceiling on what any could earn."""
    from scipy import sparse

    size, count = len(costs), len(sets.weights)
    earned = sparse.hstack([-_membership(sets, size), sparse.eye_array(count)])
    spending = np.r_[costs, np.zeros(count)][None, :]
    result = _solve(
        np.r_[np.zeros(size), -_SCALE * sets.weights],
        np.r_[np.ones(size), np.zeros(count)],
        [(earned, -np.inf, 0), (spending, -np.inf, spare)],
        deadline,
    )
    bound = result.mip_dual_bound
    return _chosen(result, size), np.inf if bound is None else -bound / _SCALE


def cheapest_cover(sets: CoverSets, costs: Floats, deadline: float) -> tuple[list[int], bool]:
    """Vertices that meet every set, and whether they are proven cheapest. No set may be empty."""
    size = len(costs)
    result = _solve(costs, np.ones(size), [(_membership(sets, size), 1, np.inf)], deadline)
    if result.x is None:
        return np.unique(sets.vertices).tolist(), False
    return np.intersect1d(_chosen(result, size), sets.vertices).astype(int).tolist(), result.success


def _membership(sets: CoverSets, size: int) -> Any:
    from scipy import sparse

    entries = (np.ones(len(sets.rows)), (sets.rows, sets.vertices))
    return sparse.csr_array(entries, shape=(len(sets.weights), size))


def _chosen(result: Any, size: int) -> list[int]:
    return [] if result.x is None else np.flatnonzero(result.x[:size] > 0.5).tolist()


def _solve(objective: Floats, whole: Floats, constraints: list[Any], deadline: float) -> Any:
    from scipy.optimize import Bounds, OptimizeResult, milp

    seconds = max(deadline - time.monotonic(), 0.05)
    outcome: list[Any] = []

    def run() -> None:
        options = {"time_limit": seconds, "mip_rel_gap": 0}
        try:
            result = milp(
                objective,
                integrality=whole,
                bounds=Bounds(0, 1),
                constraints=constraints,
                options=options,
            )
        except Exception as error:
            result = error
        outcome.append(result)

    # HiGHS cannot be interrupted. In a thread, the user can move on and leave it to its limit.
    solver = threading.Thread(target=run, daemon=True)
    solver.start()
    while solver.is_alive():
        if time.monotonic() > deadline + _GRACE_SECONDS:
            return OptimizeResult(x=None, mip_dual_bound=None, success=False)
        report("Searching for the best plan", 1 - (deadline - time.monotonic()) / seconds)
        solver.join(0.1)
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]
