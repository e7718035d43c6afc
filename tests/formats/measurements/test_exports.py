"""Tables laid out as common programs write them, and tables that only look like samples."""

import numpy as np
import pandas as pd
import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.samples import measurements_of
from tests.formats.measurements.specimens import read, told, values_of

RNG = np.random.default_rng(0)
GENES = tuple(f"ZNF{number}" for number in range(60))
SAMPLES = [f"{organ}{number}" for organ in ("liver", "brain") for number in range(4)]
COUNTS = pd.DataFrame(RNG.poisson(RNG.lognormal(5, 1.5, (60, 1)), (60, 8)), columns=SAMPLES)
OTHER = COUNTS / 8
FIGURES = RNG.integers(1, 5000, 60)
BY_SAMPLE = COUNTS.set_axis(GENES).T.iloc[:, :4]


def joined(*parts):
    frames = [pd.DataFrame(part, COUNTS.index) for part in parts]
    return pd.concat(frames, axis=1).to_csv(sep="\t", index=False)


def figures(*headings):
    return dict.fromkeys(headings, FIGURES)


EXPORTS = {
    "Cuffdiff": joined(
        {"gene_id": GENES, "class_code": "-"},
        OTHER.add_suffix("_conf_lo"),
        COUNTS.add_suffix("_FPKM"),
    ),
    "Ballgown": joined(
        {"t_id": range(1, 61), "chr": 1, "strand": "+", **figures("start", "num_exons")},
        {"gene_name": GENES},
        OTHER.add_prefix("cov."),
        COUNTS.add_prefix("FPKM."),
    ),
    "counts and TPM": joined(
        {"gene_id": GENES}, OTHER.add_suffix("_count"), COUNTS.add_suffix("_tpm")
    ),
    "MaxQuant": joined(
        {"Protein IDs": GENES, **figures("Peptides", "Score", "Intensity")},
        OTHER.add_prefix("Razor + unique peptides "),
        OTHER.add_prefix("Intensity "),
        COUNTS.add_prefix("LFQ intensity "),
        {"id": range(60)},
    ),
    "DIA-NN": joined({"Protein.Group": GENES, **figures("N.Proteotypic.Sequences")}, COUNTS),
    "Illumina": joined({"ID_REF": GENES}, COUNTS, (OTHER * 0).add_suffix(".Detection Pval")),
    "HOMER": joined(
        {"Transcript/RepeatID": GENES, "chr": "chr1", **figures("start", "end", "Copies")}, COUNTS
    ),
    "BioMart": joined(
        {"Gene stable ID": GENES, **figures("Gene end (bp)", "Gene % GC content")}, COUNTS
    ),
    "Xena": joined({"sample": GENES}, COUNTS.add_prefix("TCGA-")),
    "group means": joined({"gene": GENES}, COUNTS, figures("mean_liver", "brain avg")),
    "PCL": joined({"YORF": GENES, "GWEIGHT": 1}, COUNTS).replace(
        "\n", "\nEWEIGHT\t" + "\t1" * 8 + "\n", 1
    ),
}


@pytest.mark.parametrize("program", EXPORTS)
def test_only_the_samples_are_read_and_no_flag_is_needed(program):
    table = read(EXPORTS[program])
    assert (table.names, values_of(table)) == (GENES, COUNTS.T.to_numpy().tolist())
    assert "unlike the others" not in told(table)


def test_a_class_that_many_genes_share_does_not_name_them():
    text = joined({"CodeClass": "Endogenous", "Name": GENES}, COUNTS)
    assert read(text, genes_in_rows=True).names == GENES


@pytest.mark.parametrize(
    "rename", ["{}_mean".format, lambda name: name.replace("liver", "high_intensity_")]
)
def test_samples_that_are_only_named_like_figures_stay(rename):
    assert read(joined({"gene": GENES}, COUNTS.rename(columns=rename))).samples == 8


def test_annotation_under_an_unknown_heading_is_pointed_out():
    table = read(joined({"gene": GENES, **figures("Laenge")}, COUNTS))
    assert "unlike the others: Laenge." in told(table)
    unrelated = pd.DataFrame(np.random.default_rng(1).random((60, 8)), columns=SAMPLES)
    assert "unlike" not in told(read(joined({"gene": GENES}, unrelated)))


def test_names_that_excel_made_dates_of_are_pointed_out():
    assert "a name: 1-Mar." in told(read(joined({"gene": ["1-Mar", *GENES[1:]]}, COUNTS)))


def test_a_category_spelled_in_two_ways_is_pointed_out():
    assert "categories of b differ" in told(read("a,b", *["on,on", "off,off"] * 3, "on,On"))


def test_htseq_with_every_cell_quoted():
    assert read('"a","1","2"', '"b","3","9"', '"__no_feature","5","6"').names == ("a", "b")


def test_files_joined_end_to_end_lose_their_later_headers():
    table = read(BY_SAMPLE.to_csv() * 2)
    assert values_of(table) == BY_SAMPLE.to_numpy().tolist() * 2
    assert "repeated, on line 10" in told(table)
    assert read(*["m1,1.5,2"] * 3).samples == read(*["1,2"] * 3).samples == 3


@pytest.mark.parametrize("heading", ["perturbation", "condition", "cluster", "total"])
def test_a_measurement_that_is_only_named_like_a_label_stays(heading):
    frame = BY_SAMPLE.assign(**{heading: np.arange(8) / 7})
    assert read(frame.to_csv()).names == tuple(frame.columns)


def test_a_spread_below_numbered_genes_is_no_sample():
    frame = BY_SAMPLE.set_axis([7157, 4609, 1956, 3845], axis=1)
    text = pd.concat([frame, frame.agg(["std"])]).rename_axis("sample").to_csv()
    assert read(text).samples == 8


CORRELATIONS = COUNTS.corr()
ADJACENCY = pd.DataFrame(np.eye(8, k=1), SAMPLES, SAMPLES)
EDGES = pd.DataFrame({"source": GENES[:-1], "target": GENES[1:], "weight": 0.5, "rank": range(59)})


@pytest.mark.parametrize(
    "frame, message",
    [
        (CORRELATIONS, "symmetric matrix"),
        (CORRELATIONS.where(np.tri(8, dtype=bool)), "symmetric matrix"),
        (CORRELATIONS.reset_index(drop=True), "symmetric matrix"),
        (ADJACENCY, "a network's matrix"),
        (ADJACENCY + ADJACENCY.T, "a network's matrix"),
        (ADJACENCY.astype(int).set_axis(range(11, 19), axis=1).reset_index(drop=True), "network"),
        (EDGES, "a list of edges"),
        (BY_SAMPLE.astype(str) + "%", r"text such as “\d+%” under “ZNF3”"),
    ],
    ids=range(8),
)
def test_what_only_looks_like_samples_is_named(frame, message):
    for reading in (
        lambda: read(frame.to_csv(index=frame.index[0] != 0)),
        lambda: measurements_of(frame),
    ):
        with pytest.raises(ReadError, match=message):
            reading()


def test_a_square_screen_of_knockouts_is_no_network():
    screen = COUNTS.iloc[:8].set_axis(SAMPLES) * (1 - np.eye(8))
    assert read(screen.to_csv()).samples == 8
