"""The simulated lab, and the race that is run in it."""

import io

import pandas as pd
import pytest

from ragrid_core.errors import RagridError
from ragrid_core.projects.demonstration import DEFAULT_LAB, PLAN, lab_after, race, wrong_arrows
from ragrid_core.projects.project_file import read_project, write_project
from ragrid_core.projects.recording import without_simulated
from ragrid_core.teaching.simulated_lab import Lab, rival_targets
from tests.support import graph

LAB = Lab.of(*DEFAULT_LAB)


def results(lab, targets, number=1):
    return pd.read_csv(io.BytesIO(lab.results(targets, number).source), index_col="perturbation")


def test_a_target_gets_the_same_samples_whoever_chose_it_and_new_ones_each_round():
    alone = results(LAB, ["X03"])
    assert alone.equals(results(LAB, ["X01", "X03"]).loc["X03"])
    assert not alone.equals(results(LAB, ["X03"], 2))


@pytest.mark.parametrize(("effect", "mean"), [("knockout", -2), ("knockdown", -2), ("failed", 0)])
def test_a_perturbation_lowers_its_target_unless_it_failed(effect, mean):
    own = results(Lab.of(*DEFAULT_LAB, effect), ["X03"])["X03"]
    assert (len(own), own.mean()) == (60, pytest.approx(mean, abs=0.4))


def test_rivals_pass_over_lone_genes_and_those_done():
    learned = graph("ab ac ad bc z")
    assert rival_targets("Highest degree", learned, ["a"], 2, 0) == ["b", "c"]
    assert sorted(rival_targets("Random", learned, ["a"], 9, 0)) == ["b", "c", "d"]


def test_an_unknown_lab_is_refused():
    with pytest.raises(RagridError, match="no simulated lab"):
        Lab.of("huge", 1)


def test_the_race_is_fair_and_experiments_put_arrows_right():
    project = lab_after(*DEFAULT_LAB, 1)
    scores = race(project)
    assert len({own[0] for own in scores.values()}) == 1
    assert {own[1].experiments for own in scores.values()} == {2}
    before, after = scores[PLAN]
    assert after.right > before.right
    assert len(wrong_arrows(project)) == after.wrong < before.wrong


def test_a_saved_lab_is_still_simulated_and_can_be_cleared():
    project = read_project(write_project(lab_after(*DEFAULT_LAB, 1)))
    assert all(trial.simulated for trial in project.trials)
    assert without_simulated(project).edges == lab_after(*DEFAULT_LAB, 0).edges
