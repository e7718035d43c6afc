"""AnnData's .h5ad, in the encodings from before version 0.7 to today's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements import unread
from ragrid_core.formats.measurements.columns import Columns
from ragrid_core.formats.measurements.hdf5.archive import (
    DAMAGED,
    Archive,
    Node,
    attribute,
    bounds_for,
    is_group,
    opened,
)
from ragrid_core.formats.measurements.hdf5.isolation import isolated
from ragrid_core.formats.measurements.hdf5.matrix import read_tiles, shape_of
from ragrid_core.formats.measurements.headings import GENE_HEADING, LOOSE_CONDITION_HEADING
from ragrid_core.formats.measurements.layout.genes import note_gaps
from ragrid_core.formats.measurements.layout.margins import is_label
from ragrid_core.formats.measurements.measured import Measurements, Request, distinct
from ragrid_core.formats.measurements.summary import Tile
from ragrid_core.formats.tables.text import shown
from ragrid_core.formats.tables.workbook import cell_text
from ragrid_core.progress import report
from ragrid_core.wording import listed

_OTHER_KINDS = {
    "row_attrs": unread.LOOM,
    "mod": unread.MUDATA,
    "assays": unread.H5SEURAT,
    "matrix/barcodes": unread.TENX,
}
_INDEX = ""


def read_anndata(source: bytes | Path, matrix: str | None, request: Request) -> Measurements:
    """`matrix` is X, raw or the name of a layer."""
    bounds = bounds_for(source)
    return assembled(*isolated(anndata_parts, (source, matrix, request), bounds, DAMAGED))


def anndata_parts(source: bytes | Path, wanted: str | None, request: Request) -> Iterator[Any]:
    """Measurements with no values yet, and then the tiles of values."""
    notes: list[str] = []
    with opened(source) as file:
        _check_kind(file)
        if request.genes_in_rows:
            raise ReadError(
                "This is an AnnData file, in which each row is a cell or a sample. Leave out "
                "--genes-in-rows."
            )
        paths = _matrices(file)
        chosen = _chosen(tuple(paths), wanted, notes)
        matrix = file.find(paths[chosen])
        samples, genes = shape_of(matrix)
        var = paths[chosen].removesuffix("X") + "var" if chosen == "raw" else "var"
        labels = dict(_frame(file, "obs", samples))
        sample_names = labels.pop(_INDEX, ())
        request = replace(request, known_genes=request.known_genes or _targets(labels, request))
        names = _gene_names(dict(_frame(file, var, genes)), genes, request, notes)
        places = {name: place for place, name in enumerate(distinct(names, notes))}
        yield Measurements(
            Columns(places, []),
            labels,
            sample_names,
            notes=tuple(notes),
            format="AnnData",
            sheets=tuple(paths),
            sheet=chosen,
        )
        yield from read_tiles(file, matrix)


def assembled(empty: Measurements, *tiles: Tile) -> Measurements:
    notes = list(empty.notes)
    note_gaps(sum(tile.gaps for tile in tiles), notes)
    return replace(empty, columns=replace(empty.columns, tiles=tiles), notes=tuple(notes))


def _check_kind(file: Archive) -> None:
    for path, kind in _OTHER_KINDS.items():
        if file.find(path) is not None:
            kind.refuse()
    if file.find("obs") is None or file.find("var") is None:
        # Before version 3, Cell Ranger named the group after the genome.
        old_tenx = any(file.find(f"{name}/barcodes") is not None for name in list(file.root)[:9])
        (unread.TENX if old_tenx else unread.OTHER_HDF5).refuse()


def _matrices(file: Archive) -> dict[str, str]:
    """The name of each matrix in the file, and its path."""
    layers = file.find("layers")
    named = [(name, f"layers/{name}") for name in (layers if is_group(layers) else ())]
    return {
        name: path
        for name, path in [("X", "X"), *named, ("raw", "raw/X"), ("raw", "raw.X")]
        if (node := file.find(path)) is not None and attribute(node, "encoding-type") != "null"
    }


def _chosen(names: tuple[str, ...], wanted: str | None, notes: list[str]) -> str:
    if not names:
        raise ReadError("The AnnData file has no matrix of values. Write it again with its X.")
    if wanted and wanted not in names:
        raise ReadError(
            f"The AnnData file has no matrix named {shown(wanted)}. Use one of: {', '.join(names)}."
        )
    chosen = wanted or names[0]
    if others := [name for name in names if name != chosen]:
        notes.append(
            f"The values are those of {chosen}. The file also holds {listed(others)}, which can be "
            "chosen as a sheet is (--sheet)."
        )
    return chosen


def _targets(labels: dict[str, tuple[str, ...]], request: Request) -> set[str]:
    """A screen often has Ensembl IDs for its index, and names its targets by their symbols."""
    return {
        target
        for heading, texts in labels.items()
        if is_label(heading, request) or LOOSE_CONDITION_HEADING.fullmatch(heading)
        for text in set(texts)
        for target in text.split("+")
    }


def _gene_names(
    columns: dict[str, tuple[str, ...]], genes: int, request: Request, notes: list[str]
) -> list[str]:
    index = columns.get(_INDEX) or [f"X{place + 1}" for place in range(genes)]
    headings = [_INDEX, *filter(GENE_HEADING.fullmatch, columns)]
    best = max(headings, key=lambda heading: request.matches(columns.get(heading, ())))
    if best:
        notes.append(f"The genes are named as in {best}.")
    names = zip(columns.get(best, index), index, strict=True)
    return [name or other or f"X{place + 1}" for place, (name, other) in enumerate(names)]


def _frame(file: Archive, name: str, length: int) -> Iterator[tuple[str, tuple[str, ...]]]:
    """The columns of obs or var as text, with the index under no heading."""
    frame = file.find(name)
    if is_group(frame):
        index = attribute(frame, "_index") or "_index"
        order = _texts(np.atleast_1d(frame.attrs.get("column-order", list(frame))))
        headings = list(dict.fromkeys([index, *order]))
    else:
        records = file.array(frame)
        headings = list(records.dtype.names or ())
        index = "index" if "index" in headings else "".join(headings[:1])
    if len(headings) * length > 3 * limits.MOST_CELLS:
        raise limits.too_many(f"annotations in {name}", 3 * limits.MOST_CELLS)
    for done, heading in enumerate(headings):
        report("Reading the annotations", done / len(headings))
        if is_group(frame):
            texts = _column(file, frame, heading)
        elif (levels := file.find(f"uns/{heading}_categories")) is not None:
            texts = _decoded(records[heading], _texts(file.array(levels)))
        else:
            texts = _texts(records[heading])
        if not texts:
            continue
        if len(texts) != length:
            raise ReadError(DAMAGED)
        if heading == index:
            yield _INDEX, tuple(texts)
        if heading not in ("_index", "index", _INDEX):
            yield heading, tuple(texts)


def _column(file: Archive, frame: Node, heading: str) -> list[str] | None:
    """None for a column in an encoding that holds no single value a row."""
    node = file.find(heading, frame)
    if node is None:
        return None
    if not is_group(node):
        levels = file.find(f"__categories/{heading}", frame)
        if levels is None:
            return _texts(file.array(node))
        return _decoded(file.array(node), _texts(file.array(levels)))
    if (codes := file.find("codes", node)) is not None:
        levels = file.find("categories", node)
        names = _masked(file, levels) if is_group(levels) else _texts(file.array(levels))
        return _decoded(file.array(codes), names)
    return _masked(file, node)


def _masked(file: Archive, node: Node) -> list[str] | None:
    if (values := file.find("values", node)) is None:
        return None
    texts, gaps = _texts(file.array(values)), file.array(file.find("mask", node)).tolist()
    return texts and ["" if gap else text for text, gap in zip(texts, gaps, strict=True)]


def _decoded(codes: NDArray[Any], levels: list[str] | None) -> list[str]:
    # The code -1 stands for no value.
    texts: list[str] = np.array([*(levels or ()), ""], dtype=object)[codes].tolist()
    return texts


def _texts(values: NDArray[Any]) -> list[str]:
    if values.ndim != 1:
        return []
    if values.dtype.kind in "OSU":
        return [
            cell_text(value.decode(errors="replace") if isinstance(value, bytes) else value)
            for value in values.tolist()
        ]
    levels, codes = np.unique(values, return_inverse=True)
    # NumPy prints a float32 as short as it was typed.
    texts = [str(level).removesuffix(".0") for level in levels]
    return _decoded(codes, ["" if text == "nan" else text for text in texts])
