from dataclasses import replace

import pytest

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import Entry
from ragrid_core.figures import palette
from ragrid_core.figures.scenes import (
    changes_scene,
    conflict_scene,
    fault_scene,
    outcome_scene,
    played_scene,
    project_scene,
)
from ragrid_core.graphs.network import Network
from ragrid_core.planning.outcome import play, tally
from ragrid_core.planning.question import Constraints
from ragrid_core.projects.changes import changes_in
from ragrid_core.projects.opening import example_project
from ragrid_core.projects.project import Project
from tests.figures.pictured import drawn, expected, learned_project, legend, lines, stars
from tests.support import graph, with_knowledge


def styles(picture):
    return {ends: stroke.label for ends, (stroke, _) in lines(picture).items()}


def test_the_expected_picture_numbers_targets_and_draws_no_unknown_direction():
    picture = drawn(expected(example_project("Asia chest clinic"), ["smoke"]))
    assert [node.label for node in picture.nodes if node.kind == "target"] == ["1· smoke"]
    assert sorted((stroke.label, s.heads) for stroke, s in lines(picture).values()) == [
        *[("Known before", 1)] * 5,
        ("Stays open", 0),
        *[("Sure to be settled", 0)] * 2,
    ]


@pytest.mark.parametrize("seed", range(10))
def test_the_legend_and_the_table_of_an_outcome_agree(seed):
    essential = with_knowledge(14, seed, arrows=1)
    [truth] = class_of(essential).dags(1, seed)
    experiments = play(essential, truth, essential.vertices[:2])
    picture = drawn(outcome_scene(essential, experiments, title=""))
    rows = tally(essential, experiments)
    counts = {
        "Known before": len(essential.directed),
        "Shown by an experiment": sum(row.direct for row in rows),
        "Follows by Meek's rules": sum(row.propagated for row in rows),
        "Direction open": rows[-1].still_open,
    }
    assert legend(picture) == {label: count for label, count in counts.items() if count}
    arrows = {tuple(ends.split(">")) for ends in lines(picture) if ">" in ends}
    assert arrows <= set(truth.directed)
    for ends, (stroke, segment) in lines(picture).items():
        if stroke.label == "Shown by an experiment":
            assert segment.note.removeprefix("Shown by perturbing ") in ends.split(">")


def test_support_and_strength_show_in_the_line_and_in_its_tooltip():
    picture = drawn(project_scene(learned_project()))
    assert legend(picture) == {
        "Learned, firm": 1,
        "Learned, shaky": 2,
        "Direction open": 2,
        "Also wavy: a shaky link": 1,
        "Also thin and pale: faint": 1,
    }
    shown = lines(picture)
    assert {ends for ends, (stroke, _) in shown.items() if stroke.wavy} == {"b>c", "c>d", "yz"}
    assert shown["c>d"][0].width < shown["b>c"][0].width
    assert "Support for the arrow: 40% (shaky). Strength: 25.0%." in shown["b>c"][1].note
    assert "Support for the link: 50%" in shown["yz"][1].note
    assert legend(drawn(project_scene(learned_project(0))))["Learned, not resampled"] == 3


@pytest.mark.parametrize("resamples", [0, 10])
def test_no_picture_of_a_learned_network_says_known_or_sure(resamples):
    project = learned_project(resamples)
    essential = project.knowledge.essential
    experiments = play(essential, class_of(essential).dags(1, 0)[0], ["y"])
    played = played_scene(project, experiments, title="Outcome")
    for scene in (project_scene(project), expected(project, ["y"]), played):
        picture = drawn(scene)
        words = " ".join([picture.title, *legend(picture), *(s.note for s in picture.segments)])
        assert "learned" in picture.title
        assert "known" not in words.lower()
        assert "sure" not in words.lower()


def test_the_legend_counts_the_shaky_arrows_that_the_plan_checks():
    project = learned_project()
    picture, plan = drawn(expected(project, ["b"])), project.evaluated(["b"])
    assert styles(picture)["b>c"] == "Shaky arrow that the plan checks"
    assert legend(picture)["Shaky arrow that the plan checks"] == plan.checked == 1
    assert legend(picture)["Learned, shaky"] == plan.doubtful - plan.checked


def test_the_legend_counts_what_the_plan_counts_whatever_is_drawn():
    project = stars().changed(constraints=Constraints(focus_genes=("hub0", "hub1")))
    counts = legend(drawn(expected(project, ["hub0"])))
    assert counts == {"Sure to be settled": 30, "Stays open": 31, "Open, not of interest": 134}
    assert project.plan.counted == 30 + 31


def test_an_arrow_that_an_experiment_turned_round_is_drawn_as_it_now_is():
    project = learned_project().with_entries([Entry("c", "b", "responded")])
    assert styles(drawn(project_scene(project)))["c>b"] == "Shown by an experiment"
    assert styles(drawn(expected(project, ["y"])))["c>b"] == "Shown by an earlier experiment"


def test_what_rests_on_simulated_results_is_marked():
    entry = Entry("a", "b", "responded", simulated=True)
    picture = drawn(project_scene(Project("", Network(graph("ab bc xy"))).with_entries([entry])))
    assert {ends for ends, (stroke, _) in lines(picture).items() if stroke.double} == {"a>b", "b>c"}
    assert legend(picture)["Also doubled: simulated"] == 2
    assert "simulated" in picture.title


def test_a_fault_is_picked_out_and_its_repair_is_counted_apart():
    ring = Project("", Network(graph("ab bc cd ad de")))
    assert legend(drawn(fault_scene(ring))) == {"At fault": 4, "Direction open": 1}
    repaired = ring.with_network(ring.network.repaired())
    assert legend(drawn(project_scene(repaired))) == {"Direction open": 5, "Added by repair": 1}


def test_a_rounds_changes_include_the_edges_that_are_gone():
    changes = {"confirmed": [("a", "c")], "reversed": [("c", "b")], "gone": [("d", "a")]}
    shown = styles(drawn(changes_scene(learned_project(), changes | {"new": [("x", "y")]}, "")))
    assert shown == {
        "a>c": "Confirmed",
        "b>c": "Reversed",
        "ad": "Gone",
        "xy": "New",
        "yz": "Still open",
        "c>d": "Learned, shaky",
    }


def test_the_legend_after_a_round_counts_that_rounds_directions_alone():
    project = Project("", Network(graph("ab bc xy yz zw")))
    project = project.with_entries([Entry("a", "b", "responded")]).with_round_finished()
    project = project.with_entries([Entry("x", "y", "responded")])
    changes = changes_in(project, 1)
    counts = legend(drawn(changes_scene(project, {"directed": changes.directed}, "")))
    assert counts["Directed by experiment"] == changes.direct == 1
    assert counts["Directed by inference"] == len(changes.directed) - changes.direct == 2
    assert counts["Shown by an earlier experiment"] == 1


def test_a_conflict_shows_each_claim_and_its_source():
    claims = [(("b", "a"), "a responded to b"), (("c", "b"), "b responded to c")]
    shown = lines(drawn(conflict_scene(graph("a>b bc ac cd"), claims)))
    assert set(shown) == {"b>>a", "c>b", "ac"}
    assert shown["c>b"][1].note == "c → b: b responded to c."


def test_styles_that_share_a_picture_differ_in_more_than_colour():
    now = "added repaired known shaky unresampled firm open"
    after = f"{now} propagated direct confirmed new reversed gone"
    for names in (after, f"{now} aside possible likely checked certain followed shown"):
        strokes = [palette.STROKES[name] for name in names.split()]
        assert len({replace(s, label="", colour="") for s in strokes}) == len(strokes)
