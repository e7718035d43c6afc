import pickle
import subprocess
import sys

import numpy as np
import pytest

from ragrid_core.discovery.learning import learn
from ragrid_core.discovery.preparation import Observations, prepare
from ragrid_core.discovery.search import Job
from ragrid_core.discovery.simulation import simulate_table
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.progress import listening
from tests.support import ROOT, graph

DAG = MixedGraph.of(directed=[("=A1", "007"), ("007", "NF-κB"), ("NA", "NF-κB")])
TABLE = simulate_table(DAG)
LARGE = Observations(
    tuple(f"g{gene:03}" for gene in range(150)),
    np.random.default_rng(0).normal(size=(160, 150)),
    categorical=False,
)


class Stop(BaseException):
    pass


@pytest.fixture
def workers(monkeypatch):
    started, start = [], subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", recording)
    return started


def test_a_table_gives_its_essential_graph_from_any_folder(tmp_path, monkeypatch, capfd):
    (tmp_path / "random.py").write_text("raise SystemExit('a script of the user')")
    monkeypatch.chdir(tmp_path)
    assert learn(prepare(read_measurements(TABLE))) == MixedGraph.of(
        directed=[("007", "NF-κB"), ("NA", "NF-κB")], undirected=[("=A1", "007")]
    )
    assert capfd.readouterr() == ("", "")


def test_the_order_of_columns_changes_nothing():
    # So few samples leave close calls, which order could tip.
    table = simulate_table(graph("a>b a>c b>c b>d c>d d>e a>e e>f c>f"), samples=25)
    lines = table.decode("utf-8-sig").splitlines()
    mirrored = "\n".join(",".join(line.split(",")[::-1]) for line in lines).encode()
    one, other = (learn(prepare(read_measurements(data)), seed=3) for data in (table, mirrored))
    assert one == other
    assert one.edge_count > 0


def test_a_listener_that_raises_ends_the_search(workers):
    def stop_once_under_way(task, share):
        if "scores so far" in task:
            raise Stop

    with listening(stop_once_under_way), pytest.raises(Stop):
        learn(LARGE, method="ges")
    assert workers[0].returncode not in (None, 0)


def test_a_worker_that_is_killed_is_explained(workers):
    with (
        listening(lambda task, share: workers[0].kill()),
        pytest.raises(RagridError, match=r"ended early.*fewer genes"),
    ):
        learn(LARGE)


def test_a_failure_in_the_search_is_explained():
    twins = Observations(("a", "b"), np.array([[1.0, 1.0], [-1.0, -1.0]] * 2), categorical=False)
    with pytest.raises(RagridError, match=r"singular.*Try another method"):
        learn(twins, method="pc")


def test_a_worker_ends_when_nobody_listens():
    command = [sys.executable, "-m", "ragrid_core.discovery.worker"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        run.stdout.close()
        pickle.dump(Job(LARGE.names, LARGE.values, False, "ges"), run.stdin)
    assert run.returncode == 1


@pytest.mark.parametrize(
    "options, message",
    [({"method": "magic"}, "Choose from boss, ges, pc"), ({"alpha": 0}, "between 0 and 1")],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(RagridError, match=message):
        learn(LARGE, **options)


def test_importing_does_not_load_causal_learn():
    code = "import sys, ragrid_core.discovery.learning; print('causallearn' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"
