"""The same answers with or without compiled code, and with any number of threads."""

import os
import subprocess
import sys
import threading
from functools import partial

import numpy as np
import pytest

from ragrid_core import caches
from ragrid_core.equivalence.links import compiled, load
from ragrid_core.equivalence.sampling import Draw, Source, class_of
from ragrid_core.graphs.generators import generate
from ragrid_core.planning.comparing.baselines import baseline_curves
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.gains.coverage import PartCoverage
from ragrid_core.planning.question import Estimation, Question
from ragrid_core.progress import listening, report, side_by_side
from tests.support import ROOT, with_knowledge

SAMPLED = Estimation("uniform", 200)
DENSE = generate("chordal", 120, density=2, seed=1).skeleton()


def both_ways(compute):
    answers = []
    for used in (False, True):
        caches.clear()
        with compiled(used):
            answers.append(compute())
    return answers


@pytest.mark.parametrize(
    "question",
    [
        Question(DENSE, estimation=SAMPLED),
        Question(DENSE, estimation=SAMPLED, faint=frozenset(DENSE.undirected[::3])),
        Question(generate("tree", 300).skeleton()),
        Question(with_knowledge(40, 3, arrows=3), estimation=SAMPLED),
        Question(generate("chordal", 12).skeleton(), estimation=Estimation("root-picking", 50)),
    ],
    ids=["sampled", "faint", "listed", "known arrows", "from orders"],
)
def test_compiled_code_gives_the_same_plan_to_the_last_digit(question):
    def answers():
        plan = design(question, 12)
        return plan, edge_chances(question, plan.targets), baseline_curves(question, 3)

    plain, quick = both_ways(answers)
    assert plain == quick


def test_chunks_in_threads_give_what_they_give_one_after_another():
    [part], [picking] = Question(DENSE).ensemble.parts, class_of(DENSE).pickings

    def answers():
        draw = Draw(230, 50, partial(Source(picking, "uniform").sample, (0,)), keep=False)
        coverage = PartCoverage(part, draw, None, 1)
        plans = [frozenset(range(count)) for count in (1, 30, 60, 2)]
        return np.hstack([np.r_[coverage.marginals(p), coverage.settled(p)] for p in plans])

    np.testing.assert_array_equal(*both_ways(answers))


@pytest.mark.parametrize("threaded", [False, True])
def test_a_listener_stops_jobs_in_any_thread_and_is_called_in_its_own(threaded):
    callers = set()

    def listener(task, share):
        callers.add(threading.current_thread())
        raise KeyboardInterrupt

    def endless(index):
        while True:
            report("Working", 0)

    with pytest.raises(KeyboardInterrupt), listening(listener):
        side_by_side("Working", endless, 5, threaded=threaded)
    assert callers == {threading.current_thread()}
    with pytest.raises(ZeroDivisionError):
        side_by_side("Working", lambda index: 1 / index, 5, threaded=threaded)


def imports_numba(calls, **environment):
    code = f"import sys, networkx as nx; from ragrid_core import *; {calls}; "
    command = [sys.executable, "-c", code + "print('numba' in sys.modules)"]
    return b"True" in subprocess.check_output(command, cwd=ROOT, env=os.environ | environment)


LARGE = "nx.star_graph(999), samples=3000, sampler='uniform'"


def test_the_first_plan_of_a_fresh_install_does_not_import_the_compiler(tmp_path):
    assert not imports_numba(f"design({LARGE}, budget=1)", NUMBA_CACHE_DIR=str(tmp_path))


def test_once_the_kernels_are_on_disk_only_a_large_sampled_plan_loads_them():
    load()
    small = "design(nx.path_graph(100), 1, sampler='uniform')"
    large_but_exact = "design(nx.complete_graph(9), 1, sampler='exact')"
    assert not imports_numba(f"{small}; {large_but_exact}")
    assert imports_numba(f"evaluate({LARGE}, targets=[])")
