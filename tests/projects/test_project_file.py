import codecs
import gzip
import json
import random
from pathlib import Path

import pytest

from ragrid_core.errors import RagridError, ReadError
from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.graphs.repair import Change
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.projects.opening import open_bytes
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import VERSION, write_project
from ragrid_core.projects.rounds import KeptPlan, Round
from tests.support import graph

SAMPLES = Path(__file__).parent
VERSION_1 = (SAMPLES / "version-1.json").read_bytes()
VERSION_2 = (SAMPLES / "version-2.json").read_bytes()


def reopened(data):
    return open_bytes(data, "any name.txt", {}).project


def test_every_version_has_a_sample():
    assert len(list(SAMPLES.glob("version-*.json"))) == VERSION


def test_version_1_opens_whole():
    given = MixedGraph.of(
        vertices=["lone"],
        directed=[("c", "NF-κB")],
        undirected=["ab", "bc", "cd", "ad", "de", "ef", "fg", "gh"],
        confounded=[("a", "<->", "h")],
    )
    repairs = (Change("drop-hidden", ("a", "h")), Change("add", ("b", "d")))
    results = (
        Entry("g", "h", "responded"),
        Entry("g", "f", "did not respond"),
        Entry("e", "d", "unclear"),
    )
    project = reopened(VERSION_1)
    assert project.results == results
    assert project == Project(
        name="Screen.txt",
        network=Network(given, True, repairs, (Change("cut-loop", ("NF-κB", "a")),)),
        notes=("A note on the source.",),
        budget=3.5,
        algorithm="greedy",
        estimation=Estimation("exact", 500, 7),
        constraints=Constraints(
            ("d",), ("a",), (("b", 2.5), ("c", 0.5)), (("a", "b"), ("e", "f")), ("c",)
        ),
        rounds=(Round(KeptPlan(("g", "e")), 3.5, results, finished=True),),
        own_targets=("c", "e"),
        pinned=(("b",), ("a", "f")),
        kept=KeptPlan(("a", "c", "e"), True, 0.0, 7, True),
    )
    assert project.plan.gain == pytest.approx(json.loads(VERSION_1)["plan"]["gain"])


def test_version_2_opens_whole():
    project, saved = reopened(VERSION_2), json.loads(VERSION_2)
    assert {
        fact.ends: (fact.basis, fact.support, fact.simulated) for fact in project.edges.values()
    } == {
        ("a", "b"): ("experiment", 1, True),
        ("b", "c"): ("experiment", 0.8, False),
        ("c", "d"): ("experiment", 1, False),
        ("d", "NF-κB"): ("learned", 0.8, False),
    }
    first, second = project.rounds
    assert (first.finished, first.before.graph.directed, second.finished) == (True, (), False)
    groups = (*project.study.groups, first.trials[0].group)
    assert [group.block.values.shape for group in groups] == [(150, 5), (40, 5)]
    assert groups[1].block.values[:, 3].mean() == pytest.approx(-2.0986, abs=0.01)
    again = json.loads(write_project(project))
    assert again.pop("blocks").keys() == saved.pop("blocks").keys()
    assert {key: again[key] for key in saved} == saved


def test_version_2_keeps_the_keys_of_version_1():
    old, new = json.loads(VERSION_1), json.loads(write_project(reopened(VERSION_1)))
    for key, value in old.items():
        if key == "plan":
            assert {name: new[key][name] for name in value} == value | {
                "gain": pytest.approx(value["gain"])
            }
        elif key != "ragrid_project":
            assert new[key] == value, key


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: codecs.BOM_UTF8 + data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: json.dumps(json.loads(data), indent=4, sort_keys=True).encode(),
        gzip.compress,
    ],
)
def test_a_project_that_an_editor_resaved_is_the_same(resave):
    assert reopened(resave(VERSION_1)) == reopened(VERSION_1)


def test_a_project_in_a_code_page_is_refused_rather_than_renamed():
    with pytest.raises(ReadError, match="Save it as UTF-8"):
        reopened(VERSION_1.decode().encode("cp1253"))


def test_reopening_gives_the_same_sampled_plan():
    network = Network(generate("chordal", 60, density=2, seed=1))
    project = Project("g", network, budget=4, estimation=Estimation("uniform", 200, 3))
    again = reopened(write_project(project))
    assert (again.plan, again.truth) == (project.plan, project.truth)
    assert write_project(again) == write_project(project)
    assert len(again.changed(budget=2).plan.targets) == 2


@pytest.mark.parametrize(
    "project",
    [
        Project("needs repair", Network(graph("a>b b>c c>a"))),
        Project("too poor", Network(graph("ab")), budget=0, constraints=Constraints((), ("a",))),
    ],
)
def test_work_with_no_plan_yet_still_saves(project):
    assert reopened(write_project(project)) == project


def test_a_newer_file_asks_for_an_update():
    with pytest.raises(ReadError, match=r"newer Ran-GrID.*Update"):
        reopened(json.dumps({"ragrid_project": VERSION + 1}).encode())


@pytest.mark.parametrize("length", range(25, len(VERSION_1) - 2, 97))
def test_a_file_cut_short_is_called_damaged(length):
    with pytest.raises(ReadError, match="damaged"):
        reopened(VERSION_1[:length])


@pytest.mark.parametrize("sample", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_any_value_in_any_place_gives_a_plan_or_our_own_error(sample):
    rng = random.Random(0)
    odd = [None, True, -1, 0, 2.5, 1e308, 10**400, "", "a", "h", "\ud800", [], {}, [[]], ["a", "a"]]
    outcomes = set()
    for _ in range(1500):
        holder = document = json.loads(sample)
        while True:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.85):
                break
            holder = holder[key]
        holder[key] = rng.choice(odd)
        try:
            project = reopened(json.dumps(document).encode())
            outcomes.add(project.plan.gain >= 0 and bool(write_project(project)))
        except RagridError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
