"""Where a table keeps its names: the header, the names of the rows, and what only describes."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ragrid_core.formats.measurements import headings
from ragrid_core.formats.measurements.columns import Column, column_of
from ragrid_core.formats.measurements.headings import heads_names, is_control
from ragrid_core.formats.measurements.layout.annotation import note_odd_samples, sample_columns
from ragrid_core.formats.measurements.layout.orientation import Margins
from ragrid_core.formats.measurements.measured import Request
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.numbers import Kind
from ragrid_core.wording import listed

_FEWEST_COUNTED = 10
"""So many numbers in order, from the first on, are no measurements."""
_MOST_BESIDE_NAMES = 12


def has_header(cells: Cells) -> bool:
    """Whether the first row names the columns below it."""
    first, body = cells.row(0), cells.below(1)
    if heads_names(first[0]) or (not first[0] and holds_names("", column_of(body, 0))):
        return True
    numeric = np.flatnonzero(~body.worded).tolist()
    if (cells.kinds[0, numeric] >= Kind.DASH).any():
        return True
    if not numeric:
        columns = (column_of(body, place) for place in range(len(first)))
        pairs = zip(first, columns, strict=True)
        new = [cell not in column.words for cell, column in pairs if column.looks_categorical]
        return any(new) or not new
    # Gene numbers such as 7157 or 007, above measurements that are not whole.
    names = [first[place] for place in numeric]
    if len(names) >= _FEWEST_COUNTED and names == [str(at + 1) for at in range(len(names))]:
        return True
    return (
        all(name.isdigit() or name == "NA" for name in names)
        and len(set(names)) == len(names)
        and not any(column_of(body, place).whole for place in numeric)
    )


def holds_names(heading: str, column: Column, *, first: bool = True) -> bool:
    """Whether the column names the rows."""
    distinct = column.levels == len(column.values)
    if column.words:
        return first and (not heading or heads_names(heading) or not column.looks_categorical)
    if heads_names(heading):
        return column.whole and (first or distinct)
    if not (first and distinct and column.whole):
        return False
    return not heading or (_counts_rows(column) and len(column.values) >= _FEWEST_COUNTED)


def holds_conditions(heading: str, body: Cells, place: int) -> bool:
    """Whether the column tells what was done to each sample, even among categories."""
    if headings.PERTURBATION_HEADING.fullmatch(heading):
        return not column_of(body, place).continuous
    kinds = (headings.CONDITION_HEADING, headings.LOOSE_CONDITION_HEADING)
    named = any(kind.fullmatch(heading) for kind in kinds)
    return named and any(map(is_control, set(body.column(place))))


def with_names_first(cells: Cells) -> Cells:
    """R and pandas add a new column last, so the names of the genes may stand after the numbers."""
    header, body = cells.row(0), cells.below(1)
    if len(header) < 3 or body.worded[:2].any():
        return cells
    first = column_of(body, 0)
    if _are_numbered_names(header[0], first) or headings.SAMPLE_HEADING.fullmatch(header[0]):
        return cells
    for place in np.flatnonzero(body.worded).tolist():
        if headings.GENE_HEADING.fullmatch(header[place]):
            names = set(body.column(place))
            if len(names) > 0.9 * len(body.rows) and not any(map(is_control, names)):
                order = [other for other in range(len(header)) if other != place]
                order.insert(holds_names(header[0], first), place)
                return cells.transposed().with_rows(order).transposed()
    return cells


def margins_of(cells: Cells, request: Request) -> Margins | None:
    """None unless the rows have names. The first row is a header."""
    header, body = cells.row(0), cells.below(1)
    place = _naming_column(cells, request)
    names = column_of(body, place)
    if not (names.words or _are_numbered_names(header[place], names)):
        return None
    numeric = [header[at] for at in np.flatnonzero(~body.worded).tolist() if at > place]
    rows = body.column(place)
    return Margins(
        header[place],
        rows,
        numeric or header[place + 1 :],
        labelled_rows=any(is_label(heading, request) for heading in header)
        or (place > 0 and any(map(is_control, set(body.column(0))))),
        labelled_columns=any(is_label(name, request) for name in rows),
        positions=all(
            any(map(kind.fullmatch, header[:_MOST_BESIDE_NAMES]))
            for kind in (headings.CHROMOSOME, headings.START)
        ),
    )


def gene_rows(cells: Cells, request: Request, notes: list[str]) -> Cells:
    """The table turned over, without the columns that describe the genes or sum them up."""
    header, naming = cells.row(0), _naming_column(cells, request)
    worded = _worded_beside_genes(cells)
    if worded[naming + 1 :].all():  # a table of categories
        worded[naming + 1 :] = False
    numeric = [place for place in range(naming + 1, len(header)) if not worded[place]]
    samples = sample_columns(header, numeric, notes)
    aside = sorted(set(range(len(header))) - {naming, *samples})
    if naming:
        notes.append(f"The genes are named as in {header[naming] or f'column {naming + 1}'}.")
    if aside:
        described = listed(header[place] or f"column {place + 1}" for place in aside)
        notes.append(f"Set aside as annotation, not measurements: {described}.")
    note_odd_samples(cells, samples, notes)
    return cells.transposed().with_rows([naming, *samples])


def is_label(heading: str, request: Request) -> bool:
    return heading in request.label_columns or bool(headings.CONDITION_HEADING.fullmatch(heading))


def _worded_beside_genes(cells: Cells) -> NDArray[np.bool_]:
    """Which columns hold words, leaving out the rows that describe the samples."""
    measured = np.flatnonzero((cells.kinds[1:, 1:] == Kind.NUMBER).any(axis=1)) + 1
    return (cells.with_rows(measured.tolist()) if len(measured) else cells.below(1)).worded.copy()


def _naming_column(cells: Cells, request: Request) -> int:
    """The first that can name the rows, unless one beside it holds the known genes."""
    body = cells.below(1)
    header = cells.row(0)[: min(len(cells.columns) - 1, _MOST_BESIDE_NAMES)]
    beside = 1
    while beside < len(header) and (
        body.worded[beside] or headings.GENE_ANNOTATION.fullmatch(header[beside])
    ):
        beside += 1
    places = [place for place in range(1, beside) if body.worded[place]]
    if not places:
        return 0
    first = column_of(body, 0)
    headed = [place for place in places if headings.GENE_HEADING.fullmatch(header[place])]
    names_genes = headings.GENE_HEADING.fullmatch(header[0])
    describes = headings.GENE_ANNOTATION.fullmatch(header[0]) and not names_genes
    counts_rows = _counts_rows(first) and len(body.rows) > 1
    numbers_rows = not (header[0] or first.words or _are_numbered_names("", first))
    if headed and (describes or numbers_rows or counts_rows):
        places = headed
    elif not counts_rows:
        places.insert(0, 0)

    def fitness(place: int) -> tuple[int, bool]:
        # A class or a strand, which many rows share, names none of them.
        shared = body.worded[place] and column_of(body, place).looks_categorical
        return request.matches(body.column(place)), not shared or bool(names_genes and not place)

    return max(places, key=fitness)


def _are_numbered_names(heading: str, column: Column) -> bool:
    """Entrez IDs might be. The row numbers that are left after filtering are small."""
    if not holds_names(heading, column):
        return False
    if headings.GENE_HEADING.fullmatch(heading):
        return True
    return bool(column.present.max(initial=0) > 100 * len(column.values))


def _counts_rows(column: Column) -> bool:
    values = column.values
    return not column.words and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
