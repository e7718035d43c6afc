import gzip
import pickle

import numpy as np
import pandas as pd
import pytest

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.registry import FORMATS, measurement_format
from ragrid_core.formats.measurements.samples import measurements_of, read_measurements
from tests.formats.measurements.specimens import (
    COUNTS,
    GENES,
    SAMPLES,
    SPECIMENS,
    read,
    told,
    values_of,
)
from tests.formats.samples import workbook
from tests.support import ROOT

STATED = [name for name in SPECIMENS if name != "Table"]


def as_sheet(text):
    rows = [line.replace('"', "").split("\t") for line in text.splitlines()]
    return workbook(S=[[int(cell) if cell.isdigit() else cell for cell in row] for row in rows])


SAVINGS = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "blank lines": lambda text: f"\n{text}\n\n".encode(),
    "Excel's padding": lambda text: "".join(
        line + "\t" * (10 - line.count("\t")) + "\n" for line in text.splitlines()
    ).encode(),
    "sheet": as_sheet,
}


@pytest.mark.parametrize("name", SPECIMENS)
def test_every_format_gives_the_same_counts_however_it_was_saved(name):
    for saving, save in SAVINGS.items():
        table = read_measurements(save(SPECIMENS[name]))
        assert (table.names, values_of(table)) == (GENES, COUNTS), saving
        assert name.startswith(table.format)
        assert table.totals.tolist() == [19, 76, 27, 84]
        assert table.looks_like_counts


def test_every_format_has_a_specimen_and_a_line_in_the_manual():
    manual = (ROOT / "docs" / "tables.md").read_text("utf-8")
    assert {read(text).format for text in SPECIMENS.values()} == {each.name for each in FORMATS}
    assert [each.name for each in FORMATS if f"\n| {each.name}" not in manual] == []


@pytest.mark.parametrize("name", STATED)
def test_a_format_with_genes_in_rows_takes_one_flag_and_refuses_the_other(name):
    assert values_of(read(SPECIMENS[name], genes_in_rows=True)) == COUNTS
    with pytest.raises(ReadError, match=r"each row is a gene. Leave out --genes-in-columns"):
        read(SPECIMENS[name], genes_in_rows=False)
    assert name.split()[0] in measurement_format(SPECIMENS[name].encode())


@pytest.mark.parametrize("name", [name for name in STATED if "GEO" in name or "1.3" in name])
def test_what_describes_the_samples_is_kept_as_labels(name):
    table = read(SPECIMENS[name])
    assert (table.sample_names, table.labels["genotype"]) == (SAMPLES, ("wt", "wt", "ko", "ko"))


@pytest.mark.parametrize(
    "name, aside",
    [
        ("GCT 1.3", "entrez and landmark"),
        ("GEO SOFT DataSet", "ID_REF and Gene ID"),
        ("featureCounts", "Chr, Start, End, Strand and Length"),
        ("HTSeq", "__no_feature, __ambiguous and __not_aligned"),
    ],
)
def test_annotation_is_set_aside_with_a_note(name, aside):
    assert aside in told(read(SPECIMENS[name]))


def test_known_genes_choose_among_columns_of_names():
    assert read(SPECIMENS["GCT 1.3"], known_genes=["5604"]).names == ("5894", "5604", "5594")
    assert read(SPECIMENS["GEO SOFT series"], known_genes=["1_at"]).names[0] == "0_at"


def test_a_gene_that_is_called_like_a_heading_stays_a_gene_where_the_format_is_stated():
    assert read(SPECIMENS["GCT 1.2"].replace("Raf", "row")).names == ("row", "Mek", "Erk")


def test_a_probe_that_one_sample_lacks_is_a_gap():
    table = read(SPECIMENS["GEO SOFT series"].replace("1_at\t41\tP\n", ""))
    assert np.argwhere(np.isnan(values_of(table))).tolist() == [[1, 1]]


@pytest.mark.parametrize(
    "name, old, new, message",
    [
        ("GCT 1.2", "3\t4", "5\t4", "announces 5 genes and 4 samples, but holds 3 and 4"),
        ("GCT 1.2", "3\t4\n", "", "second line of a GCT file"),
        ("GEO series matrix", "!series_matrix_table_end", "", "cut short"),
        ("GEO SOFT DataSet", "!dataset_table_end", "", "cut short"),
        ("GEO SOFT series", "GSM2\n!Sample_platform_id = GPL1", "GSM2", "mixes 2 platforms"),
        ("GEO SOFT series", "\tVALUE", "\tSIGNAL", "no VALUE column"),
        ("GEO SOFT series", "!sample_table", "!other", "no rows of measurements"),
    ],
)
def test_a_damaged_file_is_refused_for_its_own_fault(name, old, new, message):
    with pytest.raises(ReadError, match=message):
        read(SPECIMENS[name].replace(old, new))


@pytest.mark.parametrize(
    "data, name",
    [
        (gzip.compress(b"X\n\0\0\0\x03\0\x04\x03\x01"), "R data file"),
        (pickle.dumps({"a": 1}), "pickle"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"FCS3.0    58", "flow cytometry"),
        (b"%%MatrixMarket matrix coordinate integer general\n3 4 1\n1 1 5", "Matrix Market"),
        (b"Name\tLength\tEffectiveLength\tTPM\tNumReads\nt1\t9\t8\t1.5\t3", "Salmon"),
        (b"target_id\tlength\teff_length\test_counts\ttpm\nt1\t9\t8\t1.5\t3", "kallisto"),
        (b"N_unmapped\t1\t1\t1\nN_multimapping\t2\t2\t2\ng\t5\t0\t5", "STAR"),
        (b"Status\ta.bam\nAssigned\t100", "summary of a featureCounts"),
        (b'<?xml version="1.0"?>\n<!-- by us -->\n<sbml level="3">', "SBML"),
        (b'<?xml version="1.0"?>\n<rdf:RDF xmlns:bp="x">', "BioPAX"),
        (b'<?xml version="1.0"?><Pathway Name="x">', "GPML"),
        (b'<?xml version="1.0"?>\n<?mso-application x?>\n<Workbook>', "Excel 2003"),
        (b"##fileformat=VCFv4.2\n#CHROM\tPOS\n1\t977", "VCF"),
        (b'#!genome x\n1\thavana\tgene\t5\t90\t.\t+\t.\tgene_id "a";', "GTF"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'[{"a": 1, "b": 2},\n{"a": 3, "b": 5}]', "JSON"),
        (repr(np.arange(20.5, 40).reshape(5, 4)).encode(), "printed NumPy"),
        (repr(pd.DataFrame(np.ones((100, 4)))).encode(), "printed pandas"),
        ("# A tibble: 9 × 2\n a b\n1 1.5 2\n2 3.5 4\n# ℹ 7 more rows".encode(), "printed R"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_refused_by_name(data, name):
    with pytest.raises(ReadError, match=f"^This is .*{name}"):
        read_measurements(data)


@pytest.mark.parametrize(
    "inside, message",
    [("matrix.mtx.gz", "10x Genomics folder"), (".zgroup", "Zarr"), ("a.csv", "is a folder")],
)
def test_a_folder_is_named_for_what_it_holds(tmp_path, inside, message):
    (tmp_path / inside).touch()
    with pytest.raises(ReadError, match=message):
        read_measurements(tmp_path)


def test_a_workbook_is_read_at_its_first_sheet_of_measurements():
    data = workbook(Notes=[["Run of May"]], Blank=[], Counts=[GENES, *COUNTS], More=[GENES])
    table = read_measurements(data)
    assert (table.sheet, values_of(table)) == ("Counts", COUNTS)
    assert "also has Notes, Blank and More" in told(table)
    with pytest.raises(ReadError, match="not a table of measurements"):
        read_measurements(data, sheet="Notes")


@pytest.mark.parametrize(
    "data, options",
    [(SPECIMENS["Table"].encode(), {"sheet": "S"}), (workbook(S=COUNTS), {"encoding": "cp1252"})],
    ids=["sheet", "encoding"],
)
def test_a_flag_that_cannot_apply_is_refused(data, options):
    with pytest.raises(ReadError, match=f"Leave out --{next(iter(options))}"):
        read_measurements(data, **options)


def test_a_dataframe_is_read_as_its_file_is():
    frame = pd.DataFrame(COUNTS, columns=GENES, index=SAMPLES)
    labelled = frame.assign(perturbation=pd.Categorical(["control", "Raf", None, "Raf"]))
    for each in (frame, frame.T, labelled, frame.reset_index(), frame.astype("Int64")):
        table, file = measurements_of(each), read(each.to_csv())
        assert (table.names, values_of(table)) == (file.names, values_of(file)) == (GENES, COUNTS)
    assert measurements_of(labelled).labels["perturbation"] == ("control", "Raf", "", "Raf")


def test_a_dataframes_numbered_samples_are_no_gene():
    frame = pd.DataFrame(COUNTS, columns=pd.Index(GENES, name="Molecule")).T
    assert values_of(measurements_of(frame, genes_in_rows=True)) == COUNTS
