"""The Results page: answers by hand, result files, contradictions, rounds and the demonstration."""

import csv
import io

import numpy as np

from ragrid_core.discovery.simulation import Organism
from ragrid_core.exports.bench_sheet import bench_sheet
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.projects.demonstration import DEFAULT_LAB
from ragrid_core.teaching.simulated_lab import Lab
from tests.pages.projects import learned, using
from tests.support import DATA, needs_data

CHAIN = Organism.of(MixedGraph.of(directed=zip("ABCDEF", "BCDEFG", strict=True)))


def samples(conditions, names="ABCDEFG", heading="perturbation"):
    """From A → B → … → G. `conditions` gives, by label, the genes that truly were knocked out."""
    rng, rows = np.random.default_rng(0), [(heading, *names)]
    for label, targets in {"control": "", **conditions}.items():
        rows += (
            (label, *row) for row in CHAIN.measure(200, rng, targets=targets).round(3).tolist()
        )
    return write_csv(rows)


def load(app, **files):
    box = app.app.file_uploader[0]
    box.set_value([(f"{name}.csv", data, "text/csv") for name, data in files.items()])
    return app.run()


def arrows(app):
    return {tail + head for tail, head in app.work.project.knowledge.essential.directed}


def test_results_shrink_the_class_and_a_conflict_loses_nothing(path):
    path.go("results").set("Which gene", "D").set("C when D", "did not respond")
    assert "leaving 3 of the 7 possible DAGs" in path.text
    path.set("E when D", "did not respond")
    assert "No DAG fits these results together" in path.text
    assert "These say C → D and E → D, so two genes with no link" in path.text
    assert path.widget("C when D").value == path.widget("E when D").value == "did not respond"
    assert "leaving 3 of the 7" in path.click("Mark as unclear: E did not").text
    assert "No results are entered yet" in path.click("Remove this experiment").text
    assert "leaving 3 of the 7" in path.click("Undo removal").text


def test_a_plan_stays_put_until_its_round_is_finished_and_a_round_can_be_undone(path):
    path.go("design").set("Budget", 1).go("results").set("C when D", "did not respond")
    assert path.work.project.plan.targets == ("D",)
    assert [path.widget(f"{name} when D").value for name in "CE"] == ["did not respond", None]
    text = path.set("E when D", "responded").click("Finish round 1").text
    assert "directed 4 open edges (2 by experiment, 2 by inference)" in text
    assert "Next round: Perturb B." in text
    assert path.table("What the round changed")[-1] == ["Still open", "2", "A — B and B — C"]
    path.tab("history", "Rounds").widget("Undo round 1").click()
    path.tab("history", "Rounds")
    assert "No results are entered yet. The plan: Perturb D." in path.text


def test_files_are_reviewed_and_corrected_before_anything_changes(path):
    before = path.go("results").work.project
    data = samples({"sgD": "D", "B": "", "drug": "F"})
    text = load(path, lab=data, broken=b"\x00\x01\x02").text
    assert "broken.csv: " in text
    assert "**sgD** · 200 samples · Worked: D fell" in text
    assert "**B** · 200 samples · Seems to have failed" in text
    assert "**drug** · 200 samples · Its name matches no gene" in text
    path.click("Remove broken.csv").set("Target of drug", ["F"])
    assert "**drug** · 200 samples · Worked: F fell" in path.text
    assert "Worked, as you say" in path.set("Verdict on B", "yes").text
    path.set("Kind of B", "left out")
    assert path.work.project == before
    assert path.reloaded().go("results").widget("Target of drug").value == ["F"]

    path.click("Record these results")
    assert arrows(path) == {"CD", "DE", "EF", "FG"}
    assert path.work.project.done == ("F", "D")
    load(path, again=data).set("Kind of B", "left out")
    assert "recorded before, so they are not counted again" in path.text
    assert path.widget("Record these results").disabled


def test_a_failed_perturbation_settles_nothing(path):
    assert "did not clearly move in D" in load(path.go("results"), lab=samples({"D": ""})).text
    assert "changed no edge" in path.click("Record these results").text


def test_gene_names_are_matched_to_the_network_and_remembered(path):
    data = samples({"d": "D"}, names=[*"abcd", "ENSG05", *"fg"])
    assert "has none of the network's genes" in load(path.go("results"), lab=data).text
    path.click("Read a as A").set("Genes to match", 0).set("E in the files", "ENSG05")
    assert "**d** · 200 samples · Worked: D fell" in path.text
    assert arrows(path.click("Record these results")) == {"CD", "DE", "EF", "FG"}
    assert "recorded before" in load(path, lab=data).text


def test_a_filled_in_bench_sheet_is_recorded(path):
    path.go("design").set("Budget", 1).go("results")
    header, *rows = csv.reader(
        io.StringIO(bench_sheet(path.work.project, ".csv").decode("utf-8-sig"))
    )
    for row in rows:
        row[header.index("response")] = {"C": "no", "E": "yes"}[row[1]]
    load(path, sheet=write_csv([header, *rows]))
    assert arrows(path.click("Record these results")) == {"CD", "DE", "EF", "FG"}


def test_an_experiment_outranks_a_learned_arrow(app):
    using(app, learned(open_path=False)).go("results").set("Which gene", "H")
    assert "reversed 1 arrow" in app.set("D when H", "responded").text
    assert "HD" in arrows(app)


def test_a_result_against_a_given_arrow_waits_for_a_choice(app):
    app.paste("A -> B <- C\nD -- E").go("results").set("Which gene", "B")
    assert "This says B → A, but A → B was given" in app.set("A when B", "responded").text
    assert "AB" in arrows(app)
    assert "BA" in arrows(app.click("Trust the lab"))
    assert not app.work.project.knowledge.conflicts


def test_two_experiments_that_disagree_wait_for_a_choice(path):
    path.go("results").set("Which gene", "A").set("B when A", "responded")
    path.set("Which gene", "B").set("A when B", "responded")
    assert "Each gene moved the other" in path.text
    path.click("Remove this link")
    assert ("A", "B") not in path.work.project.edges


@needs_data
def test_real_differential_expression_directs_an_edge(app):
    app.paste("FBgn0039155 -- FBgn0025111").go("results")
    load(app, treated=(DATA / "expression" / "condition_treated_results.csv").read_bytes())
    assert "from DESeq2" in app.text
    assert app.widget("Record these results").disabled
    app.set("Target of treated", ["FBgn0039155"])
    assert app.table("Responses")[1][:2] == ["FBgn0025111", "+2.90 ± 0.25"]
    assert arrows(app.click("Record these results")) == {"FBgn0039155FBgn0025111"}


def test_demonstrated_results_are_marked_and_cleared_in_one_click(app):
    app.paste("A -> B -> C -> D -> E -> F -> G").go("design").set("Budget", 1).go("results")
    assert "leaving 3 of the 7" in app.click("Demonstrate").text
    assert "Round 2 (simulated) directed" in app.click("Demonstrate").text
    assert "No edge is still open" in app.text
    app.click("Clear simulated results")
    assert app.work.project.rounds == ()
    assert "simulated" not in app.text.lower()


def test_the_simulated_lab_runs_from_the_graph_page_and_as_a_lesson(app):
    app.set("Start from", "An example").click("Try the whole loop").go("results")
    app.click("Run round 1")
    true = set(Lab.of(*DEFAULT_LAB).truth.directed)
    right = len(true.intersection(app.work.project.knowledge.essential.directed))
    score = f"After 2 experiments, {right} of the {len(true)} hidden arrows are found"
    assert score in app.text
    assert score in app.lesson("loop").click("Next").text
