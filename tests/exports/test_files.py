import csv
import io
from html.parser import HTMLParser

import pytest

from ragrid_core.exports.files import export, plan_csv
from ragrid_core.formats.networks.writing import WRITERS
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.opening import example_project, open_bytes
from ragrid_core.projects.project import Project
from tests.support import graph

REPAIRED = Project("ring", Network(graph("ab bc cd ad")).repaired(), budget=1)


def stars(*hubs):
    """Each hub is worth a target."""
    spokes = [(hub, f"{leaf}{index}") for index, hub in enumerate(hubs) for leaf in "xyz"]
    return Project(hubs[0], Network(MixedGraph.of(undirected=spokes)), budget=len(hubs))


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_the_plan_table_holds_plain_numbers():
    header, *rows = rows_of(plan_csv(Project("", Network(graph("ab bc ac")), budget=2)))
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert columns["target"] == ("a", "b")
    assert list(map(float, columns["total"])) == pytest.approx([7 / 3, 3])
    assert set(columns["basis"]) == {"exact"}


def test_no_name_becomes_a_formula():
    project = stars("=A1", "+1", "-2+3", "@SUM(1)")
    for data in (plan_csv(project), export(project, ".csv")):
        cells = [cell for row in rows_of(data) for cell in row]
        assert any("=A1" in cell for cell in cells)
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize("extension", WRITERS)
@pytest.mark.parametrize("name", ["Sachs signalling network", "Asia chest clinic"])
def test_an_exported_plan_reads_back_as_the_same_class(name, extension):
    project = example_project(name)
    again = open_bytes(export(project, extension), f"x{extension}", {}).project
    assert again.network.essential == project.network.essential


# SIF has no room for a note.
@pytest.mark.parametrize("extension", [".html", *sorted(WRITERS.keys() - {".sif"})])
def test_exports_say_that_the_graph_was_repaired(extension):
    assert b"repaired" in export(REPAIRED, extension)
    assert b"repaired" in plan_csv(REPAIRED)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data * (self.lasttag not in ("script", "style"))


def test_the_report_is_whole_fetches_nothing_and_keeps_names_as_text():
    name = "</script><img src=x>"
    page = Page(export(stars(name), ".html").decode())
    assert (page.links, "img" in page.tags, page.tags.count("script")) == ([], False, 3)
    for words in (f"Perturb {name}.", "Guaranteed", "hidden common cause", "ICML 2018"):
        assert words in page.text


def test_a_report_with_nothing_to_learn_says_so():
    project = Project("done", Network(graph("a>c b>c")))
    assert "nothing left to learn" in Page(export(project, ".html").decode()).text
