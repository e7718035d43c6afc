import re
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest

from ragrid_core.figures.publishing import network_svg, picture_html, plan_svg
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.opening import example_project
from ragrid_core.projects.project import Project
from tests.figures.pictured import learned_project, stars
from tests.support import graph


def texts(svg):
    return {each.text: each for each in fromstring(svg.encode()).findall(".//{*}text")}


def middle(text):
    return complex(float(text.get("x")), float(text.get("y")))


def test_the_plan_has_its_names_title_and_legend_as_text():
    project = example_project()
    words = set(texts(plan_svg(project)))
    assert words >= {"1· PKA", "2· PIP2", "3· PKC", "Mek", "80%", "Sure to be settled (13)"}
    assert "Expected: each edge's chance of being settled" in words
    assert set(texts(network_svg(project))) >= set(project.network.graph.vertices)
    assert "Learned, shaky (2)" in texts(network_svg(learned_project()))


def test_odd_names_stay_text_and_nothing_can_run_or_load():
    names = ["<script>alert(1)</script>", "R&amp;D", '"><image href="x"/>', "]]>", "β-cat 基因"]
    project = Project("", Network(MixedGraph.of(undirected=[("bell\a", name) for name in names])))
    svg = network_svg(project)
    assert set(texts(svg)) >= {*names, "bell\ufffd"}
    elements = list(fromstring(svg.encode()).iter())
    assert {e.tag.partition("}")[2] for e in elements} == {
        "svg",
        "title",
        "g",
        "rect",
        "path",
        "text",
    }
    assert not [name for e in elements for name in e.attrib if re.search("^on|href|style", name)]
    assert picture_html(project).count("</script>") == 1


def test_dragged_positions_hold_and_an_arrowhead_is_at_the_effect():
    positions = (("a", 300, 0), ("b", 0, 0), ("c", 0, 200))
    svg = network_svg(Project("", Network(graph("a>b c"), True), positions=positions))
    a, b, c = (middle(texts(svg)[name]) for name in "abc")
    assert (a - b, c - b) == (pytest.approx(300), pytest.approx(200j))
    [tip] = re.findall(r'd="M([-\d.]+),[^"]*z"', svg)
    assert 0 < float(tip) - b.real < 20


@pytest.mark.parametrize("step", [(140, 0), (0, 70), (100, 60)])
def test_a_line_passes_round_a_name_that_lies_between_its_ends(step):
    positions = tuple((name, k * step[0], k * step[1]) for k, name in enumerate("abc"))
    svg = network_svg(Project("", Network(graph("ab bc ac")), positions=positions))
    root = fromstring(svg)
    [course] = [
        group.find("{*}path").get("d")
        for group in root.findall(".//{*}g")
        if group.findtext("{*}title", "").startswith("a — c")
    ]
    start, pull, end = (complex(*map(float, p.split(","))) for p in re.split("[Q ]", course[1:]))
    box = root.findall("{*}g[@id='network']//{*}rect")[1]
    x, y, width, height = (float(box.get(name)) for name in ("x", "y", "width", "height"))
    curve = [(1 - t) ** 2 * start + 2 * t * (1 - t) * pull + t**2 * end for t in np.linspace(0, 1)]
    assert not [p for p in curve if x < p.real < x + width and y < p.imag < y + height]


@pytest.mark.parametrize("project", [stars(), Project("", Network(MixedGraph(())))])
def test_every_box_lies_within_the_page(project):
    root = fromstring(network_svg(project))
    picture = root.find("{*}g[@id='network']")
    shift = map(float, re.findall(r"[-\d.]+", picture.get("transform")))
    for moved, axis, size in zip(shift, "xy", ("width", "height"), strict=True):
        boxes = picture.findall(".//{*}rect")
        ends = [float(b.get(axis)) + k * float(b.get(size)) for b in boxes for k in (0, 1)]
        assert all(0 < moved + end < float(root.get(size)) for end in [*ends, *[0] * (not ends)])
