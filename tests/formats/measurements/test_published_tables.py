"""Real files, against what pandas and h5py read from them."""

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.differential import read_differential
from ragrid_core.formats.measurements.samples import OrientationError, read_measurements
from tests.support import DATA, needs_data

pytestmark = needs_data


def by_pandas(name, **options):
    return pd.read_csv(DATA / name, **options)


def assert_same(table, frame):
    assert table.names == tuple(frame.columns)
    np.testing.assert_allclose(table.matrix(table.names), frame.to_numpy(), rtol=1e-12)


@pytest.mark.parametrize(
    "name, separator",
    [
        ("sachs/sachs.data.txt", "\t"),
        ("sachs/conditions/1. cd3cd28.csv", ","),
        ("sachs/conditions/4. cd3cd28+g0076.csv", ","),
        ("dream4/insilico_size100_1_knockouts.tsv", "\t"),
        ("causal-learn/data_discrete_asia.txt", " "),
        ("causal-learn/data_linear_10.txt", "\t"),
    ],
)
def test_tables_of_samples(name, separator):
    table = read_measurements(DATA / name)
    assert_same(table, by_pandas(name, sep=separator))
    assert (table.notes, table.looks_like_counts) == ((), False)
    assert table.looks_categorical == ("discrete" in name)


def test_an_excel_97_workbook():
    name = "sachs/conditions/1. cd3cd28"
    assert_same(read_measurements(DATA / f"{name}.xls"), by_pandas(f"{name}.csv"))


def test_single_cells_under_a_blank_corner():
    name = "expression/BL--ExpressionData.csv"
    with pytest.raises(OrientationError, match=r"CLEC4E.*LPS_1h_S10"):
        read_measurements(DATA / name)
    frame, table = (
        by_pandas(name, index_col=0).T,
        read_measurements(DATA / name, genes_in_rows=True),
    )
    assert_same(table, frame)
    assert table.most_variable(20) == tuple(frame.var().nlargest(20).index)


def test_a_screen_in_anndata():
    path = DATA / "expression/devel.h5ad"
    table = read_measurements(path)
    with h5py.File(path) as file:
        parts = tuple(file[f"X/{part}"][()] for part in ("data", "indices", "indptr"))
        labels = file["obs/condition/categories"].asstr()[()][file["obs/condition/codes"][()]]
    expected = sparse.csr_array(parts, shape=(5961, 500)).toarray()
    np.testing.assert_array_equal(table.matrix(table.names), expected)
    assert table.labels["condition"] == tuple(labels)
    assert not table.looks_like_counts


def test_deseq2():
    name = "expression/condition_treated_results.csv"
    table, frame = read_differential(DATA / name), by_pandas(name, index_col=0)
    found = table.groups[""]
    assert (table.tool, table.filtered, found.genes) == ("DESeq2", False, tuple(frame.index))
    np.testing.assert_allclose(
        [found.log2_fold_change, found.standard_error, found.p_value, found.adjusted_p_value],
        frame[["log2FoldChange", "lfcSE", "pvalue", "padj"]].T,
        rtol=1e-12,
    )
    with pytest.raises(ReadError, match="differential expression from DESeq2"):
        read_measurements(DATA / name)


def test_seurat():
    table = read_differential(DATA / "expression/marker_genes.csv")
    groups = dict(list(by_pandas("expression/marker_genes.csv").groupby("cluster")))
    assert (table.tool, table.filtered, set(table.groups)) == ("Seurat", True, set(groups))
    for label, rows in groups.items():
        assert table.groups[label].genes == tuple(rows.gene)
        np.testing.assert_allclose(table.groups[label].adjusted_p_value, rows.p_val_adj, rtol=1e-12)
