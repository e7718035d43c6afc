"""Real files, from the command line to the answers that another program gave."""

import pytest

from tests.formats.published import NETWORKS
from tests.support import DATA, EXPECTED, needs_data

pytestmark = needs_data

ANSWERED = [name for name in EXPECTED if not name.startswith("chordal/")]
IMPERFECT = [name for name in NETWORKS if name not in EXPECTED]
# What each file leaves unclear.
ANSWERS = {
    "dream4/DREAM4_Example_InSilico_Size10_1.txt": ["--threshold", "0.5"],
    "xlsx/21-genes_31-edges_Schade-data_input.xlsx": ["--matrix", "column-to-row"],
    "xlsx/co_exp_result.xlsx": ["--threshold", "0"],
}


@pytest.mark.parametrize("name", ANSWERED)
def test_counts_and_best_gains(ragrid, name):
    expected = EXPECTED[name]
    file = (DATA / name, *expected.get("options", ()))
    counts = ragrid.facts("inspect", *file)
    for key in ("vertices", "directed", "undirected", "class_size"):
        assert counts[key] == expected[key]
    for budget, gain in expected.get("best_gain", {}).items():
        best = ragrid.facts("design", *file, "--budget", budget, "--algorithm", "optimal")
        assert best["gain"] == pytest.approx(gain, abs=1e-6)
        assert (best["exact"], best["proven_best"]) == (True, True)
    if sampled := expected.get("sampled"):
        ours = ragrid.facts("evaluate", *file, "--targets", *sampled["targets"])
        error = (ours["standard_error"] ** 2 + sampled["standard_error"] ** 2) ** 0.5
        assert ours["gain"] == pytest.approx(sampled["gain"], abs=4 * error)


@pytest.mark.parametrize("name", IMPERFECT)
def test_every_other_file_loads_or_is_explained_and_then_repaired(ragrid, name):
    file = (DATA / name, *ANSWERS.get(name, ()))
    faulty = ragrid.run("inspect", *file) != 0
    assert not faulty or "add --repair" in ragrid.err
    facts = ragrid.facts("design", *file, "--budget", 3, "--repair")
    assert facts["repaired"] == faulty
    assert (facts["gain"] > 0) == (facts["undirected"] > 0)


def test_pc_on_the_sachs_measurements(ragrid, tmp_path):
    out = tmp_path / "sachs.json"
    facts = ragrid.facts("learn", DATA / "sachs/sachs.data.txt", "--out", out, "--method", "pc")
    assert (facts["directed"], facts["undirected"]) == (2, 6)
