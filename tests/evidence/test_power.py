"""The bench sheet's sample numbers, held against Student's t."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.testbeds import frame_of, intake
from ragrid_core.evidence.power import FALL, POWER, Needs
from ragrid_core.graphs.adjacency import Adjacency
from tests.support import graph


def needs(correlation, tests=1):
    """Of 20,000 controls in which a and b are correlated by exactly this much."""
    noise = np.random.default_rng(0).standard_normal((20_000, 2))
    a, other = np.linalg.qr(noise - noise.mean(axis=0))[0].T
    b = correlation * a + np.sqrt(1 - correlation**2) * other
    study = intake(frame_of("ab", np.column_stack([100 * a, 3000 * b]))).study
    return Needs(study, study.groups, Adjacency(graph("ab")), tests)


def power(shift, samples, level):
    freedom = 2 * samples - 2
    return stats.nct.sf(stats.t.isf(level / 2, freedom), freedom, shift * np.sqrt(samples / 2))


@pytest.mark.parametrize(("correlation", "tests"), [(0.4, 10), (-0.3, 10), (0.15, 5), (0.3, 200)])
def test_the_number_is_enough_and_half_of_it_is_not(correlation, tests):
    samples, shift = needs(correlation, tests).samples("a", "b"), FALL * abs(correlation)
    assert power(shift, samples // 2, 0.05 / tests) < POWER <= power(shift, samples, 0.05 / tests)


@pytest.mark.parametrize("correlation", [0, 0.04])
def test_a_faint_link_has_no_number(correlation):
    assert needs(correlation).samples("a", "b") is None


def test_a_gene_that_was_never_measured_has_no_number():
    assert needs(0.5).samples("a", "z") is None
