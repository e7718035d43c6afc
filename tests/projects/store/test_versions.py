"""A store that a released version wrote opens whole in every later one. Never edit a sample."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Group, Recipe, Scale, Study
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.trials import Finding, Trial
from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.planning.question import Constraints
from ragrid_core.projects.project import Project
from ragrid_core.projects.rounds import KeptPlan, Round
from ragrid_core.projects.store.database import VERSION, files_set_aside
from ragrid_core.projects.store.shelf import Shelf
from ragrid_core.projects.store.tab import Tab
from ragrid_core.projects.store.work import Held, Work
from tests.projects.store.works import change, everything_on, names
from tests.support import graph

SAMPLES = Path(__file__).parent
MATRIX = b",a,b\na,0,1\nb,0,0\n"


def block(samples):
    return Block.of(np.arange(samples * 3).reshape(samples, 3) / 8)


def learned(text, *perturbed):
    links = (Link(("a", "b"), 0.5, 30, 2, 1), Link(("b", "c"), 0.25, 21, 0, 4))
    return Network(graph(text), bool(perturbed), learned=Learned(links, 30, perturbed))


KNOCKOUT = Trial(
    "a KO",
    "week 1.csv",
    "0123",
    ("a",),
    verdict="worked",
    samples=4,
    findings=(Finding("b", "responded", "It fell.", -2.5, 0.5, 0.001, (1.0, 2.0), (3.0, 4.0)),),
    group=Group(block(4), ("a",), control=False),
)
SCREEN = Work(
    Project(
        "NF-κB screen",
        learned("a>b b>c", "a"),
        ("Learned from cells.csv.",),
        rounds=(
            Round(KeptPlan(("a",)), 1, (), (KNOCKOUT,), finished=True, before=learned("ab bc")),
            Round(KeptPlan(("b",), chosen=True), 2, (Entry("b", "c", "unclear"),)),
        ),
        positions=(("a", 10, -20),),
        study=Study(("a", "b", "c"), (Group(block(9)),), Scale(None, None, (0, 1, 2), (1, 2, 4))),
        recipe=Recipe("boss", 0.05, 7, 30),
    ),
    held={"results": Held((("week 2.csv", b"perturbation,a,b,c\nb,1,0,3\n"),), {"log": True})},
)
# Its graph is large enough to be a part by itself, and an edit waits for a repair.
PATH = Work(
    Project(
        "A long path",
        Network(MixedGraph.of(undirected=((f"g{n}", f"g{n + 1}") for n in range(300)))),
        budget=4.5,
        constraints=Constraints(exclude=("g1",), costs=(("g2", 2.5),)),
        kept=KeptPlan(("g7", "g9"), searched=True, gap=0.5, evaluations=12),
    ),
    draft=Project("A long path", Network(graph("a>b b>c c>a"))),
)


def test_version_1_opens_whole_and_can_be_worked_on(shelf):
    shelf.policy.path.parent.mkdir()
    shutil.copyfile(SAMPLES / "version-1.sqlite3", shelf.policy.path)
    assert names(shelf) == ["NF-κB screen", "A long path"]
    assert everything_on(shelf) == {"NF-κB screen": SCREEN, "A long path": PATH}
    change(Tab(shelf), budget=8)
    assert Tab(shelf).work.project == replace(SCREEN.project, budget=8)

    asked = Tab(Shelf.of(shelf.policy, "another browser")).work
    assert (asked.source.name, asked.source.data, asked.waits) == ("matrix.csv", MATRIX, True)
    assert (asked.project.name, asked.draft_is_new) == ("Before the matrix", True)
    assert files_set_aside(shelf.policy.path) == []


def test_every_version_has_a_sample():
    expected = {f"version-{number}.sqlite3" for number in range(1, VERSION + 1)}
    assert {path.name for path in SAMPLES.glob("*.sqlite3")} == expected
