import numpy as np
import pytest

from ragrid_core.discovery.preparation import (
    MOST_VARIABLES,
    TooManyGenesError,
    UnusableColumnsError,
    prepare,
)
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.formats.tables.table import write_csv

A, B, C = np.random.default_rng(0).lognormal(size=(3, 120)).round(4)
ON_OFF, HIGH_LOW = ["on", "off"] * 60, ["high", "high", "low"] * 40


def table(**columns):
    return read_measurements(write_csv([list(columns), *zip(*columns.values(), strict=True)]))


def random_table(samples, genes):
    values = np.random.default_rng(0).normal(size=(genes, samples)).round(3)
    return table(**{f"g{gene}": column for gene, column in enumerate(values)})


def test_columns_are_sorted_by_name():
    observations = prepare(table(c=C, a=A, b=B), columns=["c", "a"])
    assert observations.names == ("a", "c")
    assert observations.values.T.tolist() == [A.tolist(), C.tolist()]
    assert (observations.categorical, observations.notes) == (False, ())


def test_samples_with_gaps_are_left_out_and_counted():
    gappy = table(a=["", "NA", *A[2:]], b=["*", *B[1:]], c=C)
    observations = prepare(gappy)
    assert observations.values[:, 2].tolist() == C[2:].tolist()
    assert observations.notes == (
        "Left out 2 of 120 samples because of 3 missing values (2 in a and 1 in b).",
    )
    assert len(prepare(gappy, columns=["b", "c"]).values) == 119


@pytest.mark.parametrize(
    "column, reason",
    [
        ([0.1] * 120, "z has the same value in every sample"),
        ((A * 2.54).round(3), "z is proportional to a"),
        (A - 3 * B, "z can be calculated from a and b"),
        (["NA"] * 100 + list(C[:20]), "z has no value in 100 of 120 samples"),
        (["<0.1", *C[1:]], "z has text among its numbers: “<0.1” on line 2"),
    ],
)
def test_an_unusable_column_is_named(column, reason):
    with pytest.raises(UnusableColumnsError, match=reason) as caught:
        prepare(table(z=column, a=A, b=B))
    assert caught.value.columns == ("z",)


def test_dropping_the_named_columns_once_is_enough():
    measured = table(a=A, b=["", *B[1:]], c=2 * A, d=-A, e=[1] * 120, f=[5] + [0] * 119)
    with pytest.raises(UnusableColumnsError) as caught:
        prepare(measured)
    rest = set(measured.names) - set(caught.value.columns)
    assert prepare(measured, columns=list(rest)).names == ("a", "b")


@pytest.mark.parametrize(
    "samples, genes, most, cause",
    [
        (12, 30, 9, "more samples than genes"),
        (8, 20_000, 5, "20,000 genes are too many for 8 samples"),
        (200, MOST_VARIABLES + 1, MOST_VARIABLES, "too long"),
    ],
)
def test_too_many_genes_can_be_picked_by_variance(samples, genes, most, cause):
    measured = random_table(samples, genes)
    with pytest.raises(TooManyGenesError, match=f"{cause}.*by name or by variance") as caught:
        prepare(measured)
    assert caught.value.most == most
    assert prepare(measured, columns=measured.most_variable(most)).values.shape == (samples, most)
    assert measured.preview().shape == (8, 30)


def test_too_few_complete_samples_are_explained():
    with pytest.raises(RagridError, match="the 0 of 120 samples that have no missing value"):
        prepare(table(a=[*A[:60], *["NA"] * 60], b=[*["NA"] * 60, *B[60:]]))


@pytest.mark.parametrize(
    "columns, message", [(["tp53", "b"], "Did you mean TP53"), (["b", "b"], "at least two")]
)
def test_a_wrong_choice_of_genes_is_refused(columns, message):
    with pytest.raises(RagridError, match=message):
        prepare(table(TP53=A, b=B), columns=columns)


def test_logs_shift_only_genes_with_zeros():
    observations = prepare(table(a=[0, 2, 3, 7, 15], b=[8, 1, 4, 2, 16]), log=True)
    assert (2**observations.values.T).round(9).tolist() == [[1, 3, 4, 8, 16], [8, 1, 4, 2, 16]]
    assert "there are zeros in a." in " ".join(observations.notes)


def test_logs_of_negative_values_are_refused():
    with pytest.raises(RagridError, match=r"negative values in b\..*turn logs off"):
        prepare(table(a=A, b=B - 1), log=True)


def test_categories_are_recognised_and_can_be_overruled():
    coded = table(a=[0, 1] * 60, b=[1, 2, 3] * 40)
    assert prepare(coded).categorical
    assert not prepare(coded, categorical=False).categorical
    assert prepare(table(a=ON_OFF, b=HIGH_LOW)).categorical


@pytest.mark.parametrize(
    "columns, categorical, reason",
    [
        ({"a": A, "b": B}, True, "too many to treat as categories"),
        ({"a": ON_OFF, "b": HIGH_LOW}, False, "holds words"),
        ({"a": ON_OFF, "b": [0, 1] * 60}, None, "b groups the samples exactly as a does"),
    ],
)
def test_unusable_categories_are_named(columns, categorical, reason):
    with pytest.raises(UnusableColumnsError, match=reason):
        prepare(table(**columns), categorical=categorical)
