"""Which way up a table lies, and what in it is no gene."""

import numpy as np
import pandas as pd
import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.samples import OrientationError
from tests.formats.measurements.specimens import read, told, values_of

GENES = ("TP53", "MYC", "EGFR", "KRAS", "PVALB", "MAX")
MICE = [f"m{number}" for number in range(24)]
TABLE = pd.DataFrame(np.random.default_rng(0).poisson(200, (24, 6)), MICE, GENES)
TURNED = TABLE.T
ENTREZ = [7157, 4609, 1956, 3845, 5816, 4149]


def is_the_table(table):
    return (table.names, values_of(table)) == (GENES, TABLE.to_numpy().tolist())


def noise(rows, columns, corner="", row="r{}", column="k{}"):
    values = np.random.default_rng(1).random((rows, columns)).round(2)
    names = [row.format(at) for at in range(rows)], [column.format(at) for at in range(columns)]
    return pd.DataFrame(values, *names).rename_axis(corner).to_csv()


def beside(**columns):
    """The turned table, with these columns first and no index."""
    return pd.DataFrame(columns, index=GENES).join(TURNED).to_csv(index=False)


@pytest.mark.parametrize(
    "text",
    [
        TURNED.rename_axis("gene").to_csv(),
        TURNED.rename_axis("hgnc_symbol").to_csv(),
        TURNED.set_axis([f"SRR{number}" for number in range(24)], axis=1).to_csv(),
        beside(Hugo_Symbol=GENES, Entrez_Gene_Id=ENTREZ),
        beside(chr=1, start=range(100, 106), end=range(900, 906), Symbol=GENES),
        TURNED.rename_axis("gene").reset_index().to_csv(),
        TURNED.rename_axis("gene").reset_index().set_axis([3, 9, 14, 20, 33, 41]).to_csv(),
        TURNED.assign(baseMean=200.5, SD=14.5, pvalue=0.5, Total=9).rename_axis("gene").to_csv(),
        TABLE.set_index([["wt", "ko"] * 12, MICE])
        .rename_axis(index=["group", "sample"], columns="gene")
        .T.to_csv(),
        TABLE.assign(condition=["control", "MYC"] * 12).T.to_csv(),
        TURNED.assign(gene=GENES).to_csv(index=False),
        TURNED.assign(symbol=GENES).reset_index(drop=True).to_csv(),
    ],
    ids=range(12),
)
def test_a_table_that_shows_its_genes_to_be_rows_is_turned_with_the_reason(text):
    table = read(text)
    assert is_the_table(table)
    assert "Each row was read as a gene, because" in told(table)
    assert is_the_table(read(text, genes_in_rows=True))


def test_ids_stay_the_names_unless_the_known_genes_are_symbols():
    text = TURNED.rename_axis("symbol").reset_index().set_axis(ENTREZ).to_csv()
    assert read(text, genes_in_rows=True).names == tuple(map(str, ENTREZ))
    assert is_the_table(read(text, known_genes=["myc"]))


@pytest.mark.parametrize(
    "text",
    [
        TURNED.to_csv(),
        TURNED.to_csv(sep="\t", index_label=False),
        TURNED.set_axis(range(1, 25), axis=1).rename_axis("Molecule").to_csv(),
    ],
    ids=["pandas", "R", "numbered samples"],
)
def test_where_nothing_tells_the_user_is_asked(text):
    with pytest.raises(OrientationError, match="--genes-in-rows or --genes-in-columns") as asked:
        read(text)
    assert asked.value.rows == GENES[:3]
    assert is_the_table(read(text, genes_in_rows=True))
    assert is_the_table(read(text, known_genes=["MYC"]))
    assert read(text, genes_in_rows=False).samples == 6


@pytest.mark.parametrize("rows, columns, wanted", [(153, 150, None), (9, 6, None), (40, 400, 37)])
def test_a_table_with_three_more_rows_than_genes_up_to_150_is_read_with_a_note(
    rows, columns, wanted
):
    table = read(noise(rows, columns), genes_wanted=wanted)
    assert table.samples == rows
    assert "If each row is a gene, use --genes-in-rows" in told(table)
    for shape in [(rows - 1, columns), (rows + 200, columns + 150)]:
        with pytest.raises(OrientationError):
            read(noise(*shape), genes_wanted=wanted and wanted + 150 * (shape[0] > rows))


@pytest.mark.parametrize(
    "names",
    [
        {"corner": "sample"},
        {"corner": "perturbation"},
        {"row": "cell_{}"},
        {"row": "AAACCTGAGAAGGCCT-{}"},
        {"row": "{}"},
        {"column": "ENSG{:011}"},
    ],
    ids=str,
)
def test_a_wide_table_that_shows_its_rows_to_be_samples_needs_no_question(names):
    table = read(noise(10, 200, **names))
    assert (table.samples, len(table.names)) == (10, 200)


def test_a_last_column_of_targets_leaves_a_screen_as_it_lies():
    assert read(TABLE.iloc[:6].assign(gene=GENES).to_csv(index=False)).names == GENES
    assert is_the_table(read(TABLE.assign(gene=["control", *MICE[1:]]).to_csv(index=False)))


def test_rows_named_after_the_columns_are_a_screen():
    table = read(noise(8, 8, corner="gene", row="k{}"))
    assert (table.genes_in_rows, table.labels["gene"]) == (False, table.names)


@pytest.mark.parametrize(
    "heading", ["batch", "Replicate", "nCount_RNA", "percent.mt", "library_size", "Total"]
)
def test_a_figure_about_the_samples_is_no_gene_unless_it_is_asked_for(heading):
    text = TABLE.assign(**{heading: [9000.5, 2000] * 12}).to_csv(sep=";", decimal=",")
    table = read(text)
    assert is_the_table(table)
    assert table.labels[heading] == ("9000.5", "2000") * 12
    assert f"describe the samples: {heading}" in told(table)
    assert heading in read(text, known_genes=[heading, "MYC"]).names


def test_among_categories_a_batch_is_one_more_variable():
    assert read((TABLE % 2).assign(batch=[1, 2] * 12).to_csv()).names == (*GENES, "batch")


@pytest.mark.parametrize(
    "text",
    [
        pd.concat([TABLE, TABLE.describe()]).to_csv(),
        pd.concat([TABLE, TABLE.agg(["mean", "sem"]).set_axis(["Avg", "SEM"])]).to_csv(),
        pd.concat([TABLE, TABLE.agg(["std"]).set_axis(["SD"])]).to_csv(),
        pd.concat([TABLE, TABLE.agg(["sum"])]).to_csv(index=False),
    ],
    ids=["describe", "average", "spread", "unlabelled sums"],
)
def test_rows_that_sum_up_are_no_samples(text):
    table = read(text)
    assert is_the_table(table)
    assert "Skipped line 26" in told(table)


def test_a_last_sample_that_only_happens_to_be_a_sum_stays():
    assert read("a,b", *["0,0"] * 6, "1,3", "1,3").samples == 8
    assert read("a,b", "1,0", "0,1", "1,0", "0,1", "0,0", "0,0", "2,2").samples == 7


def test_row_numbers_that_r_wrote_twice_are_no_gene():
    numbers = range(1, 25)
    assert is_the_table(
        read(TABLE.set_axis(numbers).rename_axis("X").reset_index().set_axis(numbers).to_csv())
    )


def test_a_long_table_is_refused_as_such():
    long = TABLE.reset_index().melt("index", var_name="Target Name", value_name="Ct")
    with pytest.raises(ReadError, match=r"long table.*“Target Name”.*“Ct”.*pivot"):
        read(long.assign(Tm=80.5).to_csv(index=False))


def test_a_screen_that_measures_a_gene_called_ct_is_no_long_table():
    screen = TABLE.rename(columns={"MYC": "ct"}).assign(gene=["control", "ct"] * 12)
    assert read(screen.to_csv()).samples == 24


@pytest.mark.parametrize(
    "frame, expected",
    [(TABLE, True), (TABLE + 0.5, False), (TABLE - 200, False), (TABLE % 3, False)],
    ids=["counts", "fractions", "negative", "categories"],
)
def test_raw_counts_are_recognised(frame, expected):
    assert read(frame.to_csv()).looks_like_counts is expected
