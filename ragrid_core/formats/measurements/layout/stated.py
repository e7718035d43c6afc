"""A table of genes in rows whose format states where everything is, so nothing is guessed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.layout.genes import measurements_in
from ragrid_core.formats.measurements.measured import Measurements, Request, distinct
from ragrid_core.formats.tables.cells import cells_of
from ragrid_core.formats.tables.table import Table
from ragrid_core.wording import listed

Labels = Sequence[tuple[str, Sequence[str]]]


def read_stated(
    table: Table,
    request: Request,
    naming: Sequence[int],
    samples: Sequence[int],
    label_rows: int = 0,
    labels: Labels = (),
) -> Measurements:
    """`naming` are the columns that describe the genes, the best for names first.

    `label_rows` rows under the header describe the samples, as do `labels`.
    """
    cells = cells_of(table.rows, table.line_numbers, table.separator, table.decimal_comma)
    header, notes = cells.row(0), list(table.notes)
    if not samples or len(cells.rows) < 2 + label_rows:
        raise ReadError("The file's table has no rows or no samples. Download it again.")
    best = max(naming, key=lambda place: request.matches(cells.column(place)))
    if best:
        notes.append(f"The genes are named as in {header[best]}.")
    if rest := sorted(set(range(len(header))) - {best, *samples}):
        described = listed(header[place] or f"column {place + 1}" for place in rest)
        notes.append(f"Set aside as annotation, not measurements: {described}.")
    names = tuple(header[place] for place in samples)
    above = [cells.row(row) for row in range(1, 1 + label_rows)]
    described_by = [
        ("sample", names),
        *((row[0], [row[place] for place in samples]) for row in above),
        *labels,
    ]
    titles = distinct([title for title, _ in described_by], [])
    turned = cells.below(1 + label_rows).transposed().with_rows([best, *samples])
    genes = measurements_in(turned, request, notes, stated=True)
    texts = {title: tuple(texts) for title, (_, texts) in zip(titles, described_by, strict=True)}
    return replace(genes, labels=texts, sample_names=names)
