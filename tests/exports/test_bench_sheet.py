"""The bench sheet says what to measure, and comes back as results."""

import csv
import io

import pytest

from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_results
from ragrid_core.exports.bench_sheet import bench_sheet
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import recorded, reviewed
from tests.pages.projects import learned
from tests.support import graph

PATH = Project("Path", Network(graph("ab bc cd de ef fg"))).with_targets("c")


def rows_of(project):
    return list(csv.DictReader(io.StringIO(bench_sheet(project, ".csv").decode("utf-8-sig"))))


def filled(project, *answers, worked="", separator=","):
    rows, text = rows_of(project), io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=separator)
    writer.writeheader()
    for row, answer in zip(rows, answers, strict=True):
        writer.writerow(row | {"response": answer, "perturbation worked": worked})
    file, genes = LabFile("sheet.csv", text.getvalue().encode()), project.network.graph.vertices
    delivery = read_results([file], genes, Labelling(), TableOptions())
    return recorded(project, reviewed(project, delivery))


def meanings(project):
    return [
        (row["measure"], row["if it responds"], row["if it does not"]) for row in rows_of(project)
    ]


def test_each_answer_is_given_its_meaning_and_what_follows():
    assert meanings(PATH) == [
        ("b", "c → b, and 1 more arrow follows", "b → c, and 4 more arrows follow"),
        ("d", "c → d, and 3 more arrows follow", "d → c, and 2 more arrows follow"),
    ]
    assert "samples (estimated)" not in rows_of(PATH)[0]


def test_a_learned_arrow_is_there_to_be_checked():
    assert meanings(learned(open_path=False).with_targets("A")) == [
        ("H", "A → H, which confirms the shaky arrow", "H → A, which goes against the shaky arrow")
    ]


def test_the_sheet_of_an_open_round_stays_as_it_was_printed():
    begun = PATH.with_entries([Entry("c", "d", "responded")])
    assert bench_sheet(begun, ".html") == bench_sheet(PATH, ".html")
    assert {row["round"] for row in rows_of(begun.with_round_finished())} == {"2"}


@pytest.mark.parametrize(
    ("answers", "options", "observed"),
    [
        (("no", "yes"), {}, {("b", "c"), ("c", "d")}),
        (("No", "Responded"), {"separator": ";", "worked": "yes"}, {("b", "c"), ("c", "d")}),
        (("unclear", "yes"), {}, {("c", "d")}),
        (("", "yes"), {}, {("c", "d")}),
        (("no", "yes"), {"worked": "no"}, set()),
    ],
)
def test_filled_in_it_loads_as_results(answers, options, observed):
    assert set(filled(PATH, *answers, **options).knowledge.observed) == observed


@pytest.mark.parametrize(
    ("answers", "message"), [(("", ""), "no answers yet"), (("yes", "perhaps"), "Line 3.*perhaps")]
)
def test_a_sheet_that_is_not_understood_is_refused(answers, message):
    with pytest.raises(RagridError, match=message):
        filled(PATH, *answers)


@pytest.mark.parametrize("name", ["<b>x</b>", "=1+1", "-a", "007", "NA", "p44/42", "a,b", "A+B"])
def test_odd_names_stay_text_and_come_back_whole(name):
    links = [(name, "y"), ("y", "z")]
    project = Project("<i>", Network(MixedGraph.of(undirected=links)))
    page = bench_sheet(project.with_targets([name]), ".html")
    assert b"<i>" not in page
    assert b"<b>" not in page
    assert not rows_of(project.with_targets([name]))[0]["target"].startswith("=")
    assert (name, "y") in filled(project.with_targets([name]), "yes").knowledge.observed
    assert ("y", name) in filled(project.with_targets("y"), "yes", "yes").knowledge.observed


def test_simulated_results_mark_the_next_sheet():
    project = PATH.with_entries([Entry("c", "d", "responded", True)]).with_round_finished()
    assert all(b"simulated" in bench_sheet(project, form) for form in (".html", ".csv"))


def test_no_sheet_is_written_without_a_plan_or_in_another_form():
    with pytest.raises(RagridError, match="without a plan"):
        bench_sheet(Project("Done", Network(graph("a>b c>b"))), ".csv")
    with pytest.raises(RagridError, match=r"\.html or \.csv"):
        bench_sheet(PATH, ".pdf")
