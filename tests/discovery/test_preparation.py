import numpy as np
import pytest

from ragrid_core.discovery.preparation import TooManyGenesError, UnusableColumnsError, prepare
from ragrid_core.discovery.scaling import rescaled
from ragrid_core.errors import RagridError
from tests.discovery.studies import table

A, B, C = np.random.default_rng(0).uniform(0.1, 3, size=(3, 120)).round(4)
ON_OFF, HIGH_LOW = ["on", "off"] * 60, ["high", "high", "low"] * 40


def values_of(prepared):
    """In the table's order and units, or their logs."""
    [group], scale = prepared.study.groups, prepared.study.scale
    return (group.block.values * scale.spreads + scale.centres)[np.argsort(prepared.rows[0])].T


def test_columns_are_sorted_by_name():
    prepared = prepare(table(c=C, a=A, b=B), columns=["c", "a"])
    assert prepared.study.names == ("a", "c")
    assert np.allclose(values_of(prepared), [A, C], atol=1e-5)
    assert (prepared.study.categorical, prepared.notes) == (False, ())


def test_samples_with_gaps_are_left_out_and_counted():
    gappy = table(a=["", "NA", *A[2:]], b=["*", *B[1:]], c=C)
    prepared = prepare(gappy)
    assert np.allclose(values_of(prepared)[2], C[2:], atol=1e-5)
    assert prepared.notes == (
        "Left out 2 of 120 samples because of 3 missing values (2 in a and 1 in b).",
    )
    assert prepare(gappy, columns=["b", "c"]).study.samples == 119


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
    assert prepare(measured, columns=list(rest)).study.names == ("a", "b")


def test_genes_that_hardly_vary_are_left_out_of_a_large_table_only():
    flat = {"c": [0] * 120, "d": [1] * 120, "e": [3] + [0] * 119, "f": [5] + [0] * 119}
    with pytest.raises(UnusableColumnsError, match=r"^Each of c and d has the same value"):
        prepare(table(a=A, b=B, **flat))
    others = np.random.default_rng(0).normal(size=(150, 120)).round(3).tolist()
    large = table(**flat, **{f"g{gene}": column for gene, column in enumerate(others)})
    with pytest.raises(UnusableColumnsError, match=r"^c has the same value"):
        prepare(large, required=["c"])
    prepared = prepare(large)
    assert len(prepared.study.names) == 150
    assert prepared.notes == (
        "Left out 2 genes with the same value throughout: c and d.",
        "Left out 2 genes with the same value in nearly every sample: e and f.",
    )


def test_too_many_genes_can_be_picked_by_variance():
    values = np.random.default_rng(0).normal(size=(2001, 12)).round(3).tolist()
    measured = table(**{f"g{gene}": column for gene, column in enumerate(values)})
    with pytest.raises(TooManyGenesError, match=r"2,001 genes.*by name or by variance") as caught:
        prepare(measured)
    chosen = measured.most_variable(caught.value.most)
    assert len(prepare(measured, columns=chosen).study.names) == 2000


def test_counts_are_scaled_to_the_median_total_and_logged():
    counts = np.random.default_rng(0).poisson(9, (3, 21))
    totals = counts.sum(axis=0)
    prepared = prepare(table(a=counts[0], b=counts[1], c=counts[2]), normalise=True)
    assert np.allclose(values_of(prepared), np.log2(counts / totals * np.median(totals) + 1))


def test_a_later_file_is_put_on_the_scale_of_the_first():
    prepared = prepare(table(a=A, b=B), log=True)
    later = rescaled(prepared.study, table(b=B, a=4 * A))[""][prepared.rows[0]]
    shifts = (later - prepared.study.groups[0].block.values) * prepared.study.scale.spreads
    assert np.allclose(shifts, [2, 0], atol=1e-5)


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
    prepared = prepare(table(a=[0, 2, 3, 7, 15], b=[8, 1, 4, 2, 16]), log=True)
    assert (2 ** values_of(prepared)).round(4).tolist() == [[1, 3, 4, 8, 16], [8, 1, 4, 2, 16]]
    assert "there are zeros in a." in " ".join(prepared.notes)


def test_skewed_values_are_noted_unless_logs_are_taken():
    skewed = table(a=np.exp(3 * A), b=np.exp(3 * B))
    assert "skewed, and no logs were taken" in prepare(skewed).notes[0]
    assert prepare(skewed, log=True).notes == ("Logs were taken.",)


def test_logs_of_negative_values_are_refused():
    with pytest.raises(RagridError, match=r"negative values in b\..*turn logs off"):
        prepare(table(a=A, b=B - 1), log=True)


def test_categories_are_recognised_and_can_be_overruled():
    coded = table(a=[0, 1] * 60, b=[1, 2, 3] * 40)
    assert prepare(coded).study.categorical
    assert not prepare(coded, categorical=False).study.categorical
    assert prepare(table(a=ON_OFF, b=HIGH_LOW)).study.categorical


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
