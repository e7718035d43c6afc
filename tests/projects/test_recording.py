"""Rounds on a project that holds its measurements."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.testbeds import with_factor
from ragrid_core import RagridError, learn, record
from ragrid_core.discovery.simulation import sparse_organism
from ragrid_core.evidence.directions import Entry
from ragrid_core.figures.scenes import project_scene
from ragrid_core.graphs.network import Network
from ragrid_core.projects import recording
from ragrid_core.projects.changes import changes_in, changes_sentence
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import read_project, write_project
from ragrid_core.projects.round_text import round_notes
from ragrid_core.projects.summary import conflict_notes, small_print
from tests.lab import CHAIN, arrows, samples, screen
from tests.support import graph

PATH = Project("path", Network(graph("ab bc cd de ef fg")), budget=2)
CONTROLS = samples(CHAIN, count=300)


@pytest.fixture(scope="module")
def first():
    return learn(CONTROLS)


@pytest.fixture(scope="module")
def second(first):
    return record(first, samples(CHAIN, "c"))


def test_samples_have_the_network_learned_again(first, second):
    assert (arrows(first), arrows(second)) == (set(), {"bc", "cd", "de"})
    changes = changes_in(second, 0)
    assert (changes.direct, len(changes.directed), changes.still_open) == (2, 3, (("a", "b"),))
    assert set(second.plan.targets) <= {"a", "b"}


def test_a_test_that_the_network_outweighs_is_named(second):
    assert conflict_notes(second) == []
    (trial,) = second.trials
    findings = [replace(f, response="responded") if f.gene == "b" else f for f in trial.findings]
    round_ = replace(second.rounds[0], trials=(replace(trial, findings=tuple(findings)),))
    clashing = second.with_last_round(replace(round_, finished=False))
    (note,) = conflict_notes(clashing)
    assert note.startswith("b responded when c was perturbed, yet all the samples together favour")
    assert "b → c" in note and note in round_notes(clashing)


def test_a_failed_perturbation_is_not_ticked_until_one_works(first):
    failed = record(first, samples(CHAIN, "c", effect="failed"), failed="c")
    assert project_scene(failed).boxes["c"].label == "✗ c"
    assert project_scene(record(failed, samples(CHAIN, "c"))).boxes["c"].label == "✓ c"


def test_learning_from_all_at_once_gives_the_same(second):
    assert learn(screen(CHAIN, "c")).edges == second.edges


def test_the_order_of_rounds_does_not_matter(first, second):
    one_way = record(second, samples(CHAIN, "a"))
    other_way = record(record(first, samples(CHAIN, "a")), samples(CHAIN, "c"))
    assert one_way.edges == other_way.edges
    assert arrows(one_way) == {"ab", "bc", "cd", "de"}


def test_the_same_samples_count_once_however_they_come_again(second):
    again = samples(CHAIN, "c")
    shuffled = again.sample(frac=1, random_state=0)[again.columns[::-1]]
    assert record(second, again) == record(second, shuffled) == second
    grown = record(second, pd.concat([CONTROLS, again, samples(CHAIN, "a")], ignore_index=True))
    assert [trial.label for trial in grown.rounds[1].trials] == ["a"]


def test_a_failed_knockdown_directs_nothing_and_is_proposed_again_with_the_reason(first):
    after = record(first, samples(CHAIN, "c", effect="failed"), perturbation="knockdown")
    assert arrows(after) == set()
    assert "did not work" in after.repeat_reasons["c"]


def test_undoing_a_round_gives_back_the_network_and_the_plan(first, second):
    undone = recording.without_last_round(read_project(write_project(second)))
    assert (undone.network, undone.rounds, undone.plan) == (first.network, (), first.plan)


def test_taking_out_an_early_file_learns_the_later_rounds_again(first, second):
    third = record(second, samples(CHAIN, "e"))
    rest = recording.without_trial(third, third.trials[0])
    assert rest.edges == record(first, samples(CHAIN, "e")).edges


def test_a_saved_project_goes_on_as_the_unsaved_one_does(second):
    reopened, more = read_project(write_project(second)), samples(CHAIN, "a")
    assert record(reopened, more).edges == record(second, more).edges


def test_results_in_other_units_are_refused(first):
    table = samples(CHAIN, "c")
    table[list("abcde")] *= 1000
    with pytest.raises(RagridError, match="units seem to differ"):
        record(first, table)


def test_a_rounds_plan_stays_put_until_it_is_finished():
    running = PATH.with_entries([Entry("d", "e", "responded")])
    assert running.plan == PATH.plan
    assert changes_sentence(running, 0) == (
        "Round 1 has so far directed 3 open edges (1 by experiment, 2 by inference). "
        "3 edges are still open."
    )
    with pytest.raises(RagridError, match="Round 1 has started"):
        running.with_targets("ab")
    assert running.with_round_finished().plan.counted == 3


@pytest.mark.parametrize("given", ["ab bc cd de", "a>b b>c c>d d>e"])
def test_trusting_the_lab_over_the_network_is_undone_with_its_round(given):
    start = Project("path", Network(graph(given)))
    entries = [Entry("b", other, "did not respond") for other in "ac"]
    trusting = recording.believing(start.with_entries(entries), entries)
    changes = changes_in(read_project(write_project(trusting)), 0)
    assert (arrows(trusting), changes.direct, changes.confirmed) == ({"ab", "cb"}, 2, ())
    assert recording.without_last_round(trusting).network == start.network
    edited = trusting.with_network(trusting.network.edited("direct", "e", "f"))
    assert recording.without_last_round(edited).network.given == graph("ab bc cd de e>f")


def test_an_unclear_target_is_proposed_again_only_with_a_reason():
    unclear = [Entry("d", other, "unclear") for other in "ce"]
    after = PATH.with_entries(unclear).with_round_finished()
    assert "d" in PATH.plan.targets
    assert ("d" in after.plan.targets) == bool(after.repeat_reasons["d"])
    asked = after.changed(repeats=("d",))
    assert ("d" in asked.plan.targets, asked.repeat_reasons["d"]) == (
        True,
        "you asked to repeat it",
    )


def test_simulated_results_mark_what_rests_on_them_and_clear_alone():
    real = PATH.with_entries([Entry("f", "g", "responded")]).with_round_finished()
    mixed = real.with_entries([Entry("b", "a", "responded", simulated=True)])
    assert [fact.ends for fact in mixed.edges.values() if fact.simulated] == [("b", "a")]
    cleared = recording.without_simulated(read_project(write_project(mixed)))
    assert (cleared.rounds, cleared.simulated) == (real.rounds, False)


def test_a_plan_still_warns_of_a_shared_factor_after_saving():
    organism = sparse_organism(0, 20)
    values = with_factor(organism.measure(500, 0), np.random.default_rng(0))
    table = pd.DataFrame(values, columns=list(organism.dag.vertices))
    for adjusted in (False, True):
        project = read_project(write_project(learn(table, adjust_for_factor=adjusted)))
        assert project.plan.targets
        assert ("A shared factor was not adjusted" in " ".join(small_print(project))) != adjusted
