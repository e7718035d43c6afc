import numpy as np
import pytest

from ragrid_core.discovery.simulation import Organism, simulate_table
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import read_measurements
from tests.support import graph

COLLIDER = graph("b>a c>a")


def test_the_table_reads_back_cleanly():
    table = read_measurements(simulate_table(COLLIDER, samples=50))
    assert (table.names, table.samples, table.notes) == (("a", "b", "c"), 50, ())


def test_the_seed_decides_the_table():
    assert simulate_table(COLLIDER) == simulate_table(COLLIDER) != simulate_table(COLLIDER, seed=1)


def test_only_joined_genes_are_correlated():
    strength = abs(np.corrcoef(Organism.of(COLLIDER).measure(5000, 0).T))
    assert min(strength[0, 1], strength[0, 2]) > 0.3
    assert strength[1, 2] < 0.05


@pytest.mark.parametrize(
    "effect, mean, spread", [("knockout", -2, 0.5), ("knockdown", -2, 1), ("failed", 0, 1)]
)
def test_a_perturbation_moves_its_target_and_not_the_causes(effect, mean, spread):
    values = Organism.of(COLLIDER).measure(5000, 0, targets="a", effect=effect)
    assert values.mean(axis=0) == pytest.approx([mean, 0, 0], abs=0.05)
    assert values.std(axis=0) == pytest.approx([spread, 1, 1], abs=0.05)


@pytest.mark.parametrize("text", ["ab b>c", "a>b b>c c>a"])
def test_only_a_dag_can_be_simulated(text):
    with pytest.raises(RagridError, match="every edge is an arrow"):
        simulate_table(graph(text))
