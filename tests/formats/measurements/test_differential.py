import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.differential import read_differential
from ragrid_core.formats.measurements.registry import measurement_format
from ragrid_core.formats.measurements.samples import measurements_of
from tests.formats.measurements.specimens import DIFFERENTIAL, SPECIMENS, read, told
from tests.formats.samples import workbook


def results(*lines, **options):
    return read_differential("\n".join(lines).encode(), **options)


@pytest.mark.parametrize("tool", DIFFERENTIAL)
def test_each_programs_table_gives_the_same_figures(tool):
    table = results(DIFFERENTIAL[tool])
    found = table.groups[""]
    assert (table.tool, found.genes, table.filtered) == (tool, ("Mek", "Erk"), tool == "Seurat")
    errors = [np.nan] * 2 if tool in ("Seurat", "scanpy") else [0.25, 1]
    np.testing.assert_array_equal(
        [found.log2_fold_change, found.standard_error, found.p_value, found.adjusted_p_value],
        [[-2, 0.5], errors, [0.001, 0.6], [0.002, np.nan]],
    )


@pytest.mark.parametrize("tool", DIFFERENTIAL)
@pytest.mark.parametrize("genes_in_rows", [None, True, False])
def test_it_is_named_and_never_offered_as_samples(tool, genes_in_rows):
    phrase = f"a table of differential expression from {tool}"
    assert measurement_format(DIFFERENTIAL[tool].encode()) == phrase
    with pytest.raises(ReadError, match=f"{phrase}.*ragrid record"):
        read(DIFFERENTIAL[tool], genes_in_rows=genes_in_rows)


@pytest.mark.parametrize(
    "header, origin",
    [
        ("logFC.groupB logFC.groupC logCPM LR PValue FDR", " from edgeR"),
        ("BvsA CvsA AveExpr F P.Value adj.P.Val", " from limma"),
        ("baseMean log2FoldChange lfcSE svalue", " from DESeq2"),
        ("myAUC avg_diff power avg_log2FC pct.1 pct.2", " from Seurat"),
        ("ctrl_p_val ctrl_avg_log2FC stim_p_val stim_avg_log2FC", ""),
        ("FoldChange p-value", ""),
    ],
)
def test_tests_that_are_not_of_one_comparison_are_neither_samples_nor_results(header, origin):
    frame = pd.DataFrame(0.5, ["Raf", "Mek"], header.split())
    assert results(frame.to_csv()) is None
    for reading in (lambda: read(frame.to_csv()), lambda: measurements_of(frame)):
        with pytest.raises(ReadError, match=rf"expression{origin} \(.*each comparison needs"):
            reading()


@pytest.mark.parametrize(
    "text", [*SPECIMENS.values(), "source,target,logFC,pvalue\nRaf,Mek,2,0.01"], ids=range(9)
)
def test_samples_and_networks_are_not_taken_for_it(text):
    assert results(text) is None


def test_another_programs_table_is_read_without_a_name():
    table = results("gene,log2(fold_change),p_value", "Mek,-inf,0.001", "Erk,1,0.5")
    assert (table.tool, table.groups[""].log2_fold_change.tolist()) == ("", [-np.inf, 1])


def test_an_exact_test_gives_the_error_that_its_p_value_implies():
    found = results(",logFC,logCPM,PValue", f"Mek,-2,5,{2 * norm.sf(4)}").groups[""]
    assert found.standard_error.tolist() == pytest.approx([0.5])


def test_old_seurats_natural_logs_become_log2():
    table = results(",p_val,avg_logFC,p_val_adj", f"Mek,0.01,{np.log(8)},0.02")
    assert table.groups[""].log2_fold_change.tolist() == pytest.approx([3])


@pytest.mark.parametrize("heading", ["cluster", "group", "perturbation", "grna_target"])
def test_a_column_tells_comparisons_apart(heading):
    rows = ["Mek,0.01,2,Raf,Mek", "Erk,0.5,1,Raf,Erk", "Mek.1,0.02,3,PKA,Mek"]
    table = results(f",pvalue,log2FC,{heading},gene", *rows)
    genes = {label: found.genes for label, found in table.groups.items()}
    assert (genes, table.filtered) == ({"Raf": ("Mek", "Erk"), "PKA": ("Mek",)}, True)


def test_each_sheet_of_results_is_a_comparison():
    header = ["gene", "logFC", "FDR"]
    data = workbook(
        Notes=[["Run of May"]], Raf=[header, ["Mek", 2, 0.5]], PKA=[header, ["Mek", 3, 1]]
    )
    groups = read_differential(data).groups
    assert {name: each.log2_fold_change[0] for name, each in groups.items()} == {"Raf": 2, "PKA": 3}


def test_the_known_genes_choose_the_column_of_names():
    lines = ["gene_id,symbol,logFC,FDR", "ENSG1,Mek,2,0.5"]
    assert results(*lines).groups[""].genes == ("ENSG1",)
    assert results(*lines, known_genes=["MEK"]).groups[""].genes == ("Mek",)
    assert results("target,logFC,FDR", "Mek,2,0.5").groups[""].genes == ("Mek",)


def test_a_gene_given_twice_is_read_once_with_a_note():
    table = results("gene,logFC,FDR", "Mek,2,0.01", "Erk,1,0.5", "Mek,5,0.9", ",1,1")
    assert table.groups[""].log2_fold_change.tolist() == [2, 1]
    assert "the first was read: Mek" in told(table)
    assert "1 row with no gene name" in told(table)


@pytest.mark.parametrize(
    "lines, message",
    [
        (["gene,logFC,FDR", "Mek,2,3.5"], "Line 2 has “3.5” under “FDR”.*between 0 and 1"),
        (["gene,logFC,FDR", "Mek,up,0.5"], "Line 2 has “up” under “logFC”"),
        (["gene,logFC,FDR"], "has no rows"),
        ([",logFC,FDR", "1,2,0.5", "2,1,0.5"], "does not name its genes"),
        (["gene,logFC,FDR", *["Mek,2,0.5", "Erk,2,0.5"] * 2], "several comparisons"),
    ],
)
def test_faults_are_named(lines, message):
    with pytest.raises(ReadError, match=message):
        results(*lines)
