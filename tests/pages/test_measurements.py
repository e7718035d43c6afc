"""From an uploaded table to a learned network, by the labels that a user reads."""

import numpy as np

from benchmarks.testbeds import with_factor
from ragrid_core.discovery.simulation import Organism, sparse_organism
from ragrid_core.formats.tables.table import write_csv
from tests.support import graph

COLLIDER = graph("a>c b>c c>d")
VALUES = Organism.of(COLLIDER).measure(400, 0).round(3)


def upload(app, rows):
    app.set("Start from", "My measurements")
    return app.set("A table of measurements", [("table.csv", write_csv(rows), "text/csv")])


def learned(app):
    return app.click("Learn the network").work.project.network.graph


def test_a_simulated_table_gives_its_network_back(app):
    app.set("Start from", "My measurements").click("Try a simulated table")
    assert "8 variables in 1,000 samples" in app.text
    assert "will take roughly" not in app.text
    app.click("Learn the network")
    assert app.counts[:3] == ["8", "5", "3"]
    app.click("Change the settings").set("Resamples", 0).click("Learn the network")
    assert app.work.project.network.learned.resamples == 0


def test_an_unusable_gene_is_named_and_left_out_in_one_click(app):
    rows = [[*row, 1] for row in VALUES.tolist()]
    rows[0][:2] = "", 0.1 + 0.2
    upload(app, [[*"abcd", "flat"], *rows])
    assert "flat has the same value in every sample" in app.text
    assert app.table("The first rows of your table")[1][:2] == ["missing", "0.3"]
    assert learned(app.click("Leave them out")) == COLLIDER


def test_a_table_that_could_lie_either_way_is_asked_about_and_too_many_genes_are_cut(app):
    values = np.random.default_rng(0).normal(size=(200, 160)).round(2).tolist()
    header = ["", *(f"ko{column}x" for column in range(160))]
    upload(app, [header, *([f"wt{row}y", *cells] for row, cells in enumerate(values))])
    assert "Which are the genes" in app.text
    assert "200 variables in 160 samples" in app.click("The rows are genes").text
    assert app.table("The first rows of your table")[1][0] == "ko0x"
    assert "Pick at most 150 genes" in app.set("Method", "ges").text
    app.set("How many of the most variable", 12).click("Use the most variable genes")
    assert len(learned(app.set("Method", "boss")).vertices) == 12


def test_a_shared_factor_is_warned_of_before_and_after_unless_it_is_adjusted_for(app):
    organism, warning = sparse_organism(0, 20), "seems to move most genes together"
    values = with_factor(organism.measure(500, 0), np.random.default_rng(0))
    upload(app, [organism.dag.vertices, *values.round(3).tolist()])
    assert warning in app.text
    flooded = learned(app.set("Resamples", 0))
    assert warning in app.text
    adjusted = learned(app.click("Change the settings").set("Adjust for the shared factor", True))
    assert warning not in app.text
    assert adjusted.edge_count < 1.3 * organism.dag.edge_count < flooded.edge_count
