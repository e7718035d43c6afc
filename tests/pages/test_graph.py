import pytest
from streamlit.testing.v1 import AppTest

from tests.support import ROOT

SACHS = ["11", "0", "17", "336"]


@pytest.mark.parametrize("page", ["graph", "design", "outcome", "what_if", "results", "learn"])
def test_every_page_works_when_opened_first(page):
    cold = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    cold.switch_page(f"pages/{page}.py").run()
    assert "Sachs" in cold.caption[0].value
    assert not (cold.exception or cold.error)


def test_an_example_and_a_generated_graph_show_their_counts(app):
    assert app.counts == SACHS
    assert app.set("Start from", "An example").click("Asia").counts == ["8", "5", "3", "6"]
    app.set("Start from", "My network").set("Bring a network", "Generate")
    app.set("Shape", "complete").set("Variables", 5)
    assert app.click("Generate graph").counts == ["5", "0", "10", "120"]


def test_the_first_screen_says_what_it_is_for_and_offers_three_ways_in(app):
    assert "Ran-GrID finds the few experiments" in app.text
    assert "confirm the direction of all 17 edges, so their arrows are hidden." in app.text
    assert app.widget("Start from").options == ["An example", "My network", "My measurements"]


def test_arrows_are_hidden_or_trusted(app):
    assert app.paste("A -> B -> C").counts == ["3", "0", "2", "3"]
    assert app.set("**Every link was given an arrow", "known").counts == ["3", "2", "0", "1"]
    assert "nothing left to learn" in app.text


def test_a_damaged_or_newer_project_is_explained(app):
    assert "newer Ran-GrID" in app.upload("p.json", b'{"ragrid_project": 99}').text
    assert "damaged" in app.upload("p.json", b'{"ragrid_project": 1, "gra').text
    assert app.counts == SACHS


def test_choosing_draw_opens_an_empty_page_and_loses_nothing(path):
    assert path.set("Bring a network", "Draw").work.project.network.graph.vertices == ()
    assert path.click("Undo").counts == ["7", "0", "6", "7"]
