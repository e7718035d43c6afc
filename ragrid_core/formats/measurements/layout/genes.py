"""From parsed cells to measurements: which are genes, and which describe the samples."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements import headings
from ragrid_core.formats.measurements.columns import Columns, are_codes, column_of
from ragrid_core.formats.measurements.layout.lookalikes import refuse_long, refuse_square
from ragrid_core.formats.measurements.layout.margins import (
    gene_rows,
    has_header,
    holds_conditions,
    holds_names,
    is_label,
    margins_of,
)
from ragrid_core.formats.measurements.layout.orientation import Orientation, orient
from ragrid_core.formats.measurements.measured import Measurements, Request, distinct
from ragrid_core.formats.measurements.summary import Tile
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.names import overwritten_names
from ragrid_core.formats.tables.numbers import Kind
from ragrid_core.formats.tables.text import shown
from ragrid_core.formats.tables.workbook import cell_text
from ragrid_core.wording import counted, listed

_NAMES, _CONDITIONS, _TEXT = "as sample names", "as labels of samples", "as text, not measurements"
_UNNAMED, _UNASSIGNED = "for having no name", "as reads that belong to no gene"
_FIGURES = "as figures that describe the samples"


class NoTableError(ReadError):
    """There are no measurements here at all, so another sheet may hold them."""

    def __init__(self, cause: str = "This is not a table of measurements.") -> None:
        super().__init__(
            f"{cause} It needs a row of gene names, at least two columns, and a row of numbers or "
            "categories for each sample. Check the file and the sheet."
        )


def way_up(cells: Cells, request: Request, *, named: bool = False) -> Orientation:
    """`named` says that the first row is known to be a header."""
    refuse_long(cells)
    if request.genes_in_rows is not None:
        return Orientation(request.genes_in_rows)
    margins = margins_of(cells, request) if named or has_header(cells) else None
    if margins is None and cells.worded[0]:
        # With no header, the first row is one more gene or sample.
        names = cells.column(0)
        if request.matches(names) and len(set(names)) == len(names):
            return Orientation(True, "Each row was read as a gene, because it bears a gene's name.")
    return orient(margins, request) if margins else Orientation()


def read_lying(
    cells: Cells, way: Orientation, request: Request, notes: list[str], *, named: bool = False
) -> Measurements:
    notes += filter(None, [way.note])
    if way.genes_in_rows:
        cells = gene_rows(cells, request, notes)
    table = measurements_in(cells, request, notes, named=named)
    refuse_square(table.columns.tiles[0].values)
    return replace(table, looks_transposed=way.doubtful)


def measurements_in(
    cells: Cells, request: Request, notes: list[str], *, named: bool = False, stated: bool = False
) -> Measurements:
    """From cells that have a sample in each row. If `stated`, no column names the samples."""
    if len(cells.rows) < 2:
        raise NoTableError
    if len(cells.columns) > limits.MOST_GENES:
        raise limits.too_many("genes", limits.MOST_GENES)
    header, body = _split_header(cells, named or stated, notes)
    naming = {
        place
        for place, heading in enumerate(() if stated else header)
        if (named and body.turned and not place) or _names_samples(heading, body, place)
    }
    aside = _set_aside(header, body, request, naming)
    titles = {place: _heading(header, body, place) for place in sorted(aside)}
    if (
        aside.get(0) == _NAMES
        and not is_label(header[0], request)
        and (body.turned or not header[0])
    ):
        # The corner of a table that was turned over headed the genes.
        titles[0] = "sample"
    for reason in (_NAMES, _CONDITIONS, _FIGURES, _UNNAMED, _TEXT, _UNASSIGNED):
        places = [p for p in titles if aside[p] == reason and (p or not body.turned)]
        if places:
            notes.append(
                f"Set aside {reason}: {listed(_heading(header, body, p) for p in places)}."
            )
    places = [place for place in range(len(header)) if place not in aside]
    if len(places) < 2:
        raise _too_few(header, body, [place for place in titles if aside[place] == _TEXT])
    genes = dict(zip(distinct([header[place] for place in places], notes), places, strict=True))
    notes += overwritten_names(genes)
    columns = _columns(body, genes)
    _note_spellings(columns.words, notes)
    strays = _strays(body, {name: genes[name] for name in columns.strays}, notes)
    note_gaps(columns.tiles[0].gaps - sum(columns.strays.values()), notes)
    labelled = [place for place in titles if aside[place] != _UNNAMED or body.worded[place]]
    texts = [_label_texts(body, place, aside[place]) for place in labelled]
    labels = dict(zip(distinct([titles[place] for place in labelled], []), texts, strict=True))
    names = next((texts[at] for at, place in enumerate(labelled) if aside[place] == _NAMES), ())
    return Measurements(columns, labels, names, strays, tuple(notes), body.turned)


def note_gaps(missing: int, notes: list[str]) -> None:
    if missing:
        notes.append(
            f"Found {counted(missing, 'cell')} with no value (blank, NA, * or the like). A sample "
            "is left out if it lacks a value for any chosen gene."
        )


def _too_few(header: Sequence[str], body: Cells, worded: Sequence[int]) -> NoTableError:
    example = ""
    if worded:
        place = worded[-1]
        text = body.text(int(body.kinds[:, place].argmax()), place)
        example = f", and text such as {shown(text)} under {shown(header[place])}"
    return NoTableError(f"The table has fewer than two columns of measurements{example}.")


def _note_spellings(words: Mapping[str, Sequence[str]], notes: list[str]) -> None:
    mixed = [name for name, each in words.items() if len(set(map(_plain, each))) < len(each)]
    if mixed:
        notes.append(
            f"Some categories of {listed(mixed, 5)} differ only by case or a full stop, and were "
            "kept apart. If they mean the same, spell them the same."
        )


def _plain(word: str) -> str:
    return unicodedata.normalize("NFKC", word).casefold().rstrip(".")


def _label_texts(body: Cells, place: int, reason: str) -> tuple[str, ...]:
    texts = body.column(place)
    if reason != _FIGURES:
        return tuple(texts)
    # Whoever adjusts for these cannot know the file's decimal mark.
    pairs = zip(texts, body.numbers[:, place].tolist(), strict=True)
    return tuple(text if np.isnan(number) else cell_text(number) for text, number in pairs)


def _heading(header: Sequence[str], body: Cells, place: int) -> str:
    return header[place] or f"{'row' if body.turned else 'column'} {place + 1}"


def _split_header(cells: Cells, named: bool, notes: list[str]) -> tuple[list[str], Cells]:
    first, kind = cells.row(0), "column" if cells.turned else "row"
    if named:
        return first, cells.below(1)
    if has_header(cells):
        numbers = [first[place] for place in np.flatnonzero(cells.kinds[0] == Kind.NUMBER)]
        if len(numbers) * 2 >= len(first):
            some = listed(numbers, 3)
            notes.append(f"The numbers in the first {kind} ({some}) were read as gene names.")
        return first, cells.below(1)
    notes.append(
        f"The first {kind} ({listed(first, 3)}) looks like measurements, not names, so the genes "
        f"are called X1, X2 and so on by position. To name them, add a {kind} of names that are "
        "not plain numbers."
    )
    return [f"X{place + 1}" for place in range(len(first))], cells


def _set_aside(
    header: Sequence[str], body: Cells, request: Request, naming: set[int]
) -> dict[int, str]:
    """The columns that are no genes, each with the reason."""
    aside = {}
    for place, heading in enumerate(header):
        if place in naming:
            aside[place] = _NAMES
        elif heading in request.label_columns or holds_conditions(heading, body, place):
            aside[place] = _CONDITIONS
        elif not heading:
            aside[place] = _UNNAMED
        elif headings.UNASSIGNED_READS.fullmatch(heading):
            aside[place] = _UNASSIGNED
    # Old HTSeq wrote no underscores.
    if _UNASSIGNED in aside.values() and "ambiguous" in header:
        aside[header.index("ambiguous")] = _UNASSIGNED
    rest = [place for place in range(len(header)) if place not in aside]
    # Whoever asks for such a column by name gets it as a variable.
    figures = {
        place
        for place in rest
        if _describes_samples(header[place], body, place) and not request.matches([header[place]])
    }
    numeric = [place for place in rest if not body.worded[place] and place not in figures]
    # No method here mixes words with amounts, so a treatment column beside genes has to go.
    has_amounts = not are_codes(body.numbers, numeric)
    for place in rest:
        if body.worded[place]:
            if has_amounts or not column_of(body, place).looks_categorical:
                aside[place] = _TEXT
        elif has_amounts and headings.CONDITION_HEADING.fullmatch(header[place]):
            if not column_of(body, place).continuous:
                aside[place] = _CONDITIONS
        elif has_amounts and place in figures:
            aside[place] = _FIGURES
    return aside


def _describes_samples(heading: str, body: Cells, place: int) -> bool:
    if headings.GROUP_HEADING.fullmatch(heading):
        return not column_of(body, place).continuous
    if heading.lower() == "total":
        # Total protein, say, is a measurement. A library size is at least the sum of the rest.
        with np.errstate(all="ignore"):
            totals, sums = body.numbers[:, place], np.nansum(body.numbers, axis=1)
            return not (totals < 0.9 * (sums - totals)).any()
    return bool(headings.SAMPLE_ANNOTATION.fullmatch(heading))


def _names_samples(heading: str, body: Cells, place: int) -> bool:
    # A header of time points names the samples, though they are not whole numbers.
    if body.turned and place == 0 and (not heading or headings.heads_names(heading)):
        return True
    # R calls its old row numbers X when it reads a file, and writes new ones before them.
    first = place == 0 or (place == 1 and heading == "X")
    if not (first or headings.heads_names(heading)):
        return False
    column = column_of(body, place)
    return not (place and column.words) and holds_names(heading, column, first=first)


def _columns(body: Cells, genes: Mapping[str, int]) -> Columns:
    places = list(genes.values())
    values = body.numbers[:, places]
    texts = (body.kinds == Kind.TEXT).sum(axis=0)
    words, strays = {}, {}
    for at, (name, place) in enumerate(genes.items()):
        if body.worded[place]:
            column = column_of(body, place)
            values[:, at], words[name] = column.values, column.words
        elif texts[place]:
            strays[name] = int(texts[place])
    return Columns({name: at for at, name in enumerate(genes)}, [Tile(values)], words, strays)


def _strays(body: Cells, genes: Mapping[str, int], notes: list[str]) -> dict[str, str]:
    strays = {}
    for name, place in genes.items():
        row = int((body.kinds[:, place] == Kind.TEXT).argmax())
        strays[name] = f"{shown(body.text(row, place))} on line {body.line(row, place)}"
    if strays:
        cells = listed((f"{name} ({cell})" for name, cell in strays.items()), 5)
        notes.append(
            f"There is text among the numbers in {cells}. Correct those cells, write NA in them, "
            "or leave the gene out."
        )
    return strays
