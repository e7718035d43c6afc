"""Results on a given graph, judged against the truth that made the data."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ragrid_core import RagridError, record
from ragrid_core.discovery.simulation import Organism, sparse_organism
from ragrid_core.evidence.shifts import Controls
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from tests.lab import CHAIN, arrows, samples, screen
from tests.support import graph

PATH = nx.path_graph("abcde")


def responses(project):
    return {f.gene: f.response for trial in project.trials for f in trial.findings}


def test_a_shift_has_the_error_of_a_two_sample_t_test():
    rng = np.random.default_rng(0)
    usual, own = rng.normal(0, 1, (40, 1)), rng.normal(1, 2, (40, 1))
    shifts = Controls(usual, [usual]).shifts(own, [0])
    assert shifts.p_value(0) == pytest.approx(stats.ttest_ind(own, usual).pvalue[0])


def test_a_response_and_a_silence_that_could_have_been_heard_both_direct_an_edge():
    after = record(PATH, screen(CHAIN, "c"))
    assert responses(after) == {"c": "responded", "b": "did not respond", "d": "responded"}
    assert arrows(after) == {"bc", "cd", "de"}


def test_silence_in_a_few_samples_is_unclear():
    after = record(PATH, screen(CHAIN, "e", controls=5, count=4), worked="e")
    assert (responses(after)["d"], arrows(after)) == ("unclear", set())


def test_a_slight_change_that_the_link_cannot_explain_is_unclear():
    table = screen(CHAIN, "e", seed=2)
    table.loc[table.perturbation == "e", "d"] += 0.35
    assert responses(record(PATH, table))["d"] == "unclear"


def test_a_failed_perturbation_settles_nothing():
    after = record(PATH, screen(CHAIN, "c", effect="failed"))
    assert ([trial.verdict for trial in after.trials if trial.targets], arrows(after)) == (
        ["failed"],
        set(),
    )


def test_the_user_may_overrule_the_check_either_way():
    table = screen(CHAIN, "c")
    assert arrows(record(PATH, table, failed="c")) == set()
    inhibited = table.assign(c=samples(CHAIN, count=len(table), seed=9)["c"])
    assert arrows(record(PATH, inhibited)) == set()
    assert arrows(record(PATH, inhibited, worked="c")) == {"cd", "de"}


def test_a_target_that_was_not_measured_is_noted_and_still_directs_its_responders(caplog):
    with caplog.at_level("INFO", "ragrid_core"):
        assert arrows(record(PATH, screen(CHAIN, "c").drop(columns="c"))) == {"cd", "de"}
    assert "Not measured, so its perturbation was not checked: c" in caplog.text


def test_a_response_is_not_credited_to_one_of_two_targets_that_could_both_cause_it():
    organism = Organism.of(graph("a>b b>c a>c"), 3)
    after = record(nx.complete_graph("abc"), screen(organism, "a+b"))
    assert (responses(after)["c"], arrows(after)) == ("unclear", set())


@pytest.mark.parametrize("batch", [0, 0.5])
def test_few_of_the_directions_are_wrong_even_with_batch_effects(batch):
    said = wrong = 0
    for seed in range(700, 706):
        organism = sparse_organism(seed)
        before = Project("", Network(organism.dag))
        after = record(
            before, screen(organism, *before.changed(budget=6).plan.targets, batch=batch)
        )
        shown = {entry.arc for entry in after.results if entry.arc}
        said, wrong = said + len(shown), wrong + len(shown - set(organism.dag.directed))
    assert said >= 30
    assert wrong <= 0.05 * said


def test_a_screen_with_no_controls_compares_each_row_with_the_rest():
    names = [f"g{number:02}" for number in range(30)]
    values = np.random.default_rng(0).normal(10, 0.1, (30, 30))
    np.fill_diagonal(values, 0)
    values[3, 4] = 5
    table = pd.DataFrame(values, columns=names)
    line = nx.path_graph(names[2:6])
    for given in (table, table.assign(perturbation=names)):
        assert arrows(record(line, given)) == {"g03g04", "g04g05"}


def test_a_cell_type_that_passes_for_a_response_is_named_and_can_be_adjusted_for(caplog):
    table = screen(CHAIN, "e", seed=2)
    table["guide"] = table.perturbation + (table.index % 3).astype(str)
    table["cell type"] = np.where((table.perturbation == "e") | (table.index % 2), "K562", "A549")
    table["d"] += 3 * (table["cell type"] == "K562")
    with caplog.at_level("INFO", "ragrid_core"):
        assert "ed" in arrows(record(PATH, table))
        assert "differ from the controls in cell type," in caplog.text
        caplog.clear()
        assert arrows(record(PATH, table, adjust_for="cell type")) == {"de"}
        assert "differ from the controls" not in caplog.text


@pytest.mark.parametrize(
    ("table", "how", "words"),
    [
        (screen(CHAIN, "c", controls=0), {}, "no controls"),
        (
            screen(CHAIN, "c").rename(columns=lambda n: n.upper() if len(n) == 1 else n),
            {},
            "A for a",
        ),
        (screen(CHAIN, "C"), {}, "not known which gene.*c for C"),
        (screen(CHAIN, "c"), {"control": "contrl"}, "Did you mean control"),
        (screen(CHAIN, "c"), {"condition_column": "guide"}, "no column named guide"),
        (screen(CHAIN, "c"), {"log": True}, "negative values"),
        (screen(CHAIN, "c"), {"perturbation": "drug"}, "knockout or a knockdown"),
    ],
)
def test_results_that_cannot_be_used_are_refused_with_the_cause(table, how, words):
    with pytest.raises(RagridError, match=words):
        record(PATH, table, **how)


@pytest.mark.parametrize(
    "text",
    [
        ",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj\nc,9,-3,.2,-15,1e-40,1e-38\n"
        "d,9,2,.2,10,1e-20,1e-18\nb,9,0.9,.2,4,1e-5,NA\na,9,0,.2,0,.9,.95\n",
        ",logFC,logCPM,PValue,FDR\nc,-3,5,1e-40,1e-38\nd,2,5,1e-20,1e-18\nb,0.1,5,.7,.9\n",
        ",logFC,AveExpr,t,P.Value,adj.P.Val,B\nc,-3,5,-15,1e-40,1e-38,9\nd,2,5,10,1e-20,1e-18,8\n"
        "b,0.1,5,.4,.7,.9,-3\n",
        "p_val,avg_log2FC,pct.1,pct.2,p_val_adj,cluster,gene\n1e-40,-3,.1,.9,1e-38,c,c\n"
        "1e-20,2,.9,.5,1e-18,c,d\n",
        "group,names,scores,logfoldchanges,pvals,pvals_adj\nc,c,-15,-3,1e-40,1e-38\n"
        "c,d,10,2,1e-20,1e-18\nc,b,.4,.1,.7,.9\n",
    ],
    ids=["DESeq2", "edgeR", "limma", "Seurat", "scanpy"],
)
def test_in_differential_expression_only_a_response_directs_an_edge(text, tmp_path):
    (file := tmp_path / "results.csv").write_text(text)
    after = record(PATH, file, perturbed="c")
    assert responses(after) == {"c": "responded", "d": "responded", "b": "unclear"}
    assert arrows(after) == {"cd", "de"}
