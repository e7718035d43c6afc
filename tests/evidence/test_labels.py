import pytest

from ragrid_core.evidence.labels import condition_column, meaning_of

GENES = {"TP53", "MDM2", "CD4", "NT", "Raf+Mek", "SIX1"}


@pytest.mark.parametrize(
    ("label", "targets", "unmatched", "guessed"),
    [
        ("TP53", ("TP53",), (), False),
        ("TP53+MDM2", ("MDM2", "TP53"), (), False),
        ("TP53 + ctrl", ("TP53",), (), False),
        ("TP53;BRCA1", ("TP53",), ("BRCA1",), False),
        ("sgTP53", ("TP53",), (), True),
        ("TP53_KO_2", ("TP53",), (), True),
        ("TP53_vs_control", ("TP53",), (), True),
        ("tp53", (), ("tp53",), False),
        ("SIX1", ("SIX1",), (), False),
        ("NT", ("NT",), (), False),
        ("Raf+Mek", ("Raf+Mek",), (), False),
        ("CD4+ T", (), ("CD4+ T",), False),
    ],
)
def test_what_a_label_says_was_perturbed(label, targets, unmatched, guessed):
    meaning = meaning_of(label, GENES)
    assert (meaning.targets, meaning.unmatched, meaning.guessed) == (targets, unmatched, guessed)
    assert not meaning.control


@pytest.mark.parametrize("label", ["control", "CTRL", "non-targeting", "NT", "ctrl+ctrl"])
def test_the_usual_names_of_controls(label):
    assert meaning_of(label, {"TP53"}).control


def test_the_conditions_are_in_the_column_that_names_genes():
    labels = {"condition": ["day 1", "day 2"], "target_gene": ["TP53", "non-targeting"]}
    assert condition_column(labels, GENES) == "target_gene"
    assert condition_column({"batch": ["x", "y"]}, GENES) is None
