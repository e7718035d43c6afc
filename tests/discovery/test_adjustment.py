"""Batches, library sizes and hidden factors, against the network that lies under them."""

import numpy as np
import pytest

from benchmarks.testbeds import as_counts, with_factor, with_noise
from ragrid_core.discovery.factors import shared_factor
from ragrid_core.discovery.preparation import prepare
from ragrid_core.discovery.simulation import dense_organism, sparse_organism
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import read_measurements
from tests.discovery.studies import graph_of, study_of, table
from tests.support import DATA, needs_data

ORGANISM = sparse_organism(0, 30)
NAMES, CLEAN = ORGANISM.dag.vertices, ORGANISM.measure(1000, 0)


def false_links(study, **recipe):
    links = set(graph_of(study, **recipe).skeleton().undirected)
    assert len(links) > 0.8 * ORGANISM.dag.edge_count
    return len(links - set(ORGANISM.dag.skeleton().undirected))


@pytest.mark.parametrize("column", [["one", "two", "three", "four"] * 250, CLEAN[::-1, 0].round(3)])
def test_adjusting_for_a_column_leaves_the_residuals_of_least_squares(column):
    words = isinstance(column[0], str)
    design = np.equal.outer(column, column[:4]) * 1.0 if words else np.vander(column, 2)
    values = (CLEAN + design @ np.random.default_rng(0).normal(size=(len(design.T), 30))).round(4)
    read = table(batch=column, **dict(zip(NAMES, values.T.tolist(), strict=True)))
    adjusted = prepare(read, adjust_for=["batch"])
    residuals = values - design @ np.linalg.lstsq(design, values)[0]
    found = adjusted.study.groups[0].block.values * adjusted.study.scale.spreads
    assert np.allclose(found, residuals[adjusted.rows[0]], atol=1e-4)
    assert adjusted.notes == (f"Adjusted for batch ({'4 groups' if words else 'an amount'}).",)
    assert false_links(adjusted.study) <= 2
    assert false_links(prepare(read, columns=NAMES).study) > 15


@pytest.mark.parametrize(
    "name, message", [("Batch", "Did you mean batch"), ("batch", "too few to adjust for batch")]
)
def test_a_column_that_cannot_be_adjusted_for_is_refused(name, message):
    read = table(a=CLEAN[:8, 0], b=CLEAN[:8, 1], batch=list("uuvvwwxx"))
    with pytest.raises(RagridError, match=message):
        prepare(read, adjust_for=[name])


def test_a_hidden_factor_is_noticed_and_can_be_adjusted_for():
    study = study_of(with_factor(CLEAN, np.random.default_rng(0)), NAMES)
    assert "seems to move most genes together" in shared_factor(study).sentence
    assert false_links(study) > 30
    assert false_links(study, adjust_for_factor=True) <= 5


@needs_data
def test_the_state_of_stimulated_cells_is_noticed():
    read = read_measurements(DATA / "expression" / "BL--ExpressionData.csv", genes_in_rows=True)
    assert shared_factor(prepare(read).study).variance == pytest.approx(0.33, abs=0.02)


def test_library_size_is_noticed_unless_counts_are_normalised():
    counts = as_counts(CLEAN, np.random.default_rng(0))
    assert shared_factor(study_of(counts, log=True)) is not None
    assert shared_factor(study_of(counts, normalise=True)) is None


@pytest.mark.parametrize("bed", [dense_organism, sparse_organism])
def test_a_network_alone_is_not_taken_for_a_factor(bed):
    for seed in range(4):
        values = bed(seed).measure(300, seed)
        assert shared_factor(study_of(values)) is None
    assert shared_factor(study_of(with_noise(CLEAN, np.random.default_rng(0)))) is None
