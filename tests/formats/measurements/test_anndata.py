"""The files in anndata/ were written by the versions of anndata that they are named after."""

import gzip
import os
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy import sparse

from ragrid_core.errors import LimitError, RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements import summary
from ragrid_core.formats.measurements.hdf5 import matrix
from ragrid_core.formats.measurements.hdf5.isolation import Bounds, isolated
from ragrid_core.formats.measurements.samples import read_measurements
from tests.formats.measurements.specimens import COUNTS, h5ad, read_h5ad, told, values_of

WRITTEN = sorted((Path(__file__).parent / "anndata").glob("*.gz"))
VALUES = np.array([[0, 7, 0], [2, 0, 0], [0, 0, 0], [31, 1, 4]])


@pytest.mark.parametrize("path", WRITTEN, ids=lambda path: path.name)
def test_files_that_anndata_wrote(path):
    data = gzip.decompress(path.read_bytes())
    table = read_h5ad(data)
    assert values_of(table) == VALUES.tolist()
    assert table.sample_names == ("c1", "c2", "c3", "c4")
    assert table.labels["perturbation"] == ("control", "Mek", "", "control")
    assert table.labels["dose"] == ("0", "0.5", "", "2")
    assert table.labels["well"] == ("A1", "B1", "C1", "D1")
    assert table.names == ("Raf", "Mek", "NF-κB"), "as the perturbations name them"
    assert read_h5ad(data, known_genes=["ENSG2"]).names == ("ENSG1", "ENSG2", "ENSG3")
    assert "also holds doubled and raw" in told(table)
    assert values_of(read_h5ad(data, "doubled")) == (2 * VALUES).tolist()
    assert read_h5ad(data, "raw").columns["ENSG4"].values.tolist() == [1, 3, 1, 32]


@pytest.mark.parametrize("encoding", ["dense", "csr", "csc"])
@pytest.mark.parametrize("filled", [0.1, 0.9])
def test_a_matrix_in_many_tiles_has_numpys_figures(encoding, filled, monkeypatch):
    monkeypatch.setattr(matrix, "_VALUES_A_TILE", 40)
    monkeypatch.setattr(summary, "_VALUES_AT_ONCE", 15)
    rng = np.random.default_rng(0)
    values = rng.normal(1, 2, (60, 25)) * (rng.random((60, 25)) < filled)
    values[:, 3], values[:, 24], values[:, 5] = 0, 0, 1e8 + rng.random(60)
    values[7, 2] = values[:, 9] = np.nan
    table = read_h5ad(h5ad(values, encoding))
    found, measured = table.columns.summary, np.arange(25) != 9
    assert len(table.columns.tiles) > 3
    np.testing.assert_array_equal(table.matrix(["g20", "g2", "g11"]), values[:, [20, 2, 11]])
    np.testing.assert_allclose(found.totals, np.nansum(values, axis=1))
    np.testing.assert_array_equal(found.missing, np.isnan(values).sum(axis=0))
    for figure, function in [
        ("variance", np.nanvar),
        ("lowest", np.nanmin),
        ("highest", np.nanmax),
    ]:
        expected = function(values[:, measured], axis=0)
        np.testing.assert_allclose(getattr(found, figure)[measured], expected, rtol=1e-6)
    assert "61 cells with no value" in told(table)


def test_a_sparse_matrix_stays_sparse_until_genes_are_chosen():
    cells, genes = 30_000, 20_000
    one_each = sparse.eye_array(cells, genes, format="csr")
    one_each.data[:] = np.arange(genes) + 1

    def enlarge(file):
        del file["obs/_index"], file["var/_index"]
        for part in ("data", "indices", "indptr"):
            del file[f"X/{part}"]
            file[f"X/{part}"] = getattr(one_each, part)
        file["X"].attrs["shape"] = cells, genes

    data = h5ad(edit=enlarge)
    tracemalloc.start()
    table = read_h5ad(data)
    chosen = table.most_variable(2)
    assert (chosen, table.matrix(chosen).sum()) == (("X20000", "X19999"), 39_999)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < cells * genes / 10
    with pytest.raises(LimitError, match="Pick at most 16,666 genes"):
        table.matrix(table.names)


def replacing(path, value):
    def edit(file):
        file.pop(path, None)
        file[path] = value

    return edit


def declaring(path, shape):
    def edit(file):
        file.pop(path, None)
        file.create_dataset(path, shape, "f4", chunks=True, compression="gzip")

    return edit


@pytest.mark.parametrize(
    "edit, message",
    [
        (replacing("row_attrs/Gene", [1]), "a Loom file"),
        (replacing("mod/rna", [1]), "a MuData file"),
        (replacing("assays/RNA", [1]), "an h5Seurat file"),
        (replacing("matrix/barcodes", [1]), "a 10x Genomics HDF5"),
        (lambda file: file.pop("obs"), "not AnnData"),
        (lambda file: file.pop("X"), "no matrix of values"),
        (replacing("X", [["a", "b", "c"]] * 4), "holds no numbers"),
        (replacing("X/indices", [9] * 10), "damaged"),
        (replacing("X/indices", [-1] * 10), "damaged"),
        (replacing("X/indptr", [0, 9, 2, 5, 10]), "damaged"),
        (replacing("obs/_index", ["c"]), "damaged"),
        (replacing("X", h5py.ExternalLink("other.h5", "/X")), "data kept elsewhere"),
        (replacing("X", h5py.SoftLink("/X")), "data kept elsewhere"),
        (declaring("obs/_index", (10**10,)), "far more than its size"),
        (declaring("X/data", (10**10,)), "far more than its size"),
        (declaring("X", (10**7, 3)), "3,000,000 cells"),
        (declaring("X", (4, 10**7)), "1,000,000 genes"),
        (replacing("X/indptr", [0, 1, 2, 3, 2 * 10**9]), "1,000,000,000 stored values"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_damage_and_bombs_are_refused_by_cause(edit, message):
    with pytest.raises(RagridError, match=message):
        read_h5ad(h5ad(edit=edit))


def test_flags_that_cannot_apply_are_refused():
    with pytest.raises(ReadError, match="Leave out --genes-in-rows"):
        read_h5ad(h5ad(), genes_in_rows=True)
    with pytest.raises(ReadError, match=r"no matrix named “counts”. Use one of: X"):
        read_h5ad(h5ad(), "counts")
    with pytest.raises(ReadError, match="Leave out --encoding"):
        read_measurements(h5ad(), encoding="utf-8")


def test_a_file_is_read_in_a_child_process_past_the_limit_for_text(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    path = tmp_path / "cells.h5ad"
    path.write_bytes(h5ad())
    table = read_measurements(path)
    assert (table.format, values_of(table), table.looks_like_counts) == ("AnnData", COUNTS, True)
    with pytest.raises(LimitError, match=r"gzipped HDF5 file.*Unpack it"):
        read_measurements(gzip.compress(h5ad()))
    with pytest.raises(ReadError, match="damaged or cut short"):
        read_measurements(h5ad()[:3000])


@pytest.mark.parametrize("steps, arguments", [(os.abort, ()), (sum, (range(10**15),))])
def test_a_reader_that_crashes_or_hangs_gives_our_own_error(steps, arguments):
    with pytest.raises(ReadError, match="no good"):
        isolated(steps, arguments, Bounds(seconds=0.1, memory=2**32), "no good")
