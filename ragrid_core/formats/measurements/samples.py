"""The one way in for measurements: a file of any format, or a DataFrame."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.by_format.anndata import read_anndata
from ragrid_core.formats.measurements.by_format.dataframe import read_frame
from ragrid_core.formats.measurements.differential import refuse_differential
from ragrid_core.formats.measurements.layout.genes import NoTableError
from ragrid_core.formats.measurements.layout.orientation import OrientationError
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.measurements.opening import open_source
from ragrid_core.formats.measurements.registry import format_of
from ragrid_core.formats.tables.table import Source
from ragrid_core.wording import listed

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Measurements", "OrientationError", "measurements_of", "read_measurements"]


def read_measurements(
    source: bytes | Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    genes_in_rows: bool | None = None,
    label_columns: Collection[str] = (),
    known_genes: Collection[str] = (),
    genes_wanted: int | None = None,
) -> Measurements:
    """Every choice made about the file is told in `notes`.

    With `genes_in_rows` left as None the table decides, or `OrientationError` asks. Names in
    `known_genes` show where the genes are, and `genes_wanted` is how many will be kept, if not all.
    `label_columns` are labels even if they hold numbers. In AnnData, `sheet` names a layer.

    >>> table = read_measurements(b"perturbation,Raf,Mek\\ncontrol,1.5,2\\nRaf,0.25,1")
    >>> table.labels, table.matrix(["Raf"]).tolist()
    ({'perturbation': ('control', 'Raf')}, [[1.5], [0.25]])
    """
    request = Request(genes_in_rows, tuple(label_columns), tuple(known_genes), genes_wanted)
    opened = open_source(source, sheet, encoding)
    if not isinstance(opened, Source):
        return read_anndata(opened, sheet, request)
    if opened.book is None or sheet:
        return _read_source(opened, request)
    return _read_first_sheet(opened, opened.book.sheets, request)


def _read_first_sheet(source: Source, sheets: Sequence[str], request: Request) -> Measurements:
    """The first that holds measurements, since a workbook often opens with a page of notes."""
    failures = []
    for sheet in source.filled_sheets():
        try:
            table = _read_source(sheet, request)
        except NoTableError as error:
            failures.append(error)
            continue
        if len(sheets) == 1:
            return table
        others = listed((name for name in sheets if name != table.sheet), 5)
        note = f"Read the sheet “{table.sheet}”. The workbook also has {others} (--sheet)."
        return replace(table, notes=(note, *table.notes))
    raise failures[0] if failures else NoTableError("The workbook is empty.")


def _read_source(opened: Source, request: Request) -> Measurements:
    found = format_of(opened.text)
    if found.genes_in_rows:
        if request.genes_in_rows is False:
            raise ReadError(
                f"This is {found.phrase}, in which each row is a gene. Leave out "
                "--genes-in-columns."
            )
        request = replace(request, genes_in_rows=True)
    else:
        refuse_differential(opened.table.rows[:3])
    table = found.read(opened, request)
    return replace(
        table,
        notes=opened.notes + table.notes,
        format=found.name,
        sheets=opened.book.sheets if opened.book else (),
        sheet=opened.sheet,
    )


def measurements_of(
    frame: pd.DataFrame,
    *,
    genes_in_rows: bool | None = None,
    label_columns: Collection[str] = (),
    known_genes: Collection[str] = (),
    genes_wanted: int | None = None,
) -> Measurements:
    """As `read_measurements`. An index other than row numbers names the samples, or the genes."""
    refuse_differential([[str(name) for name in frame.columns]])
    return read_frame(frame, Request(genes_in_rows, label_columns, known_genes, genes_wanted))
