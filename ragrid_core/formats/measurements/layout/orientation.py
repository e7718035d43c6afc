"""Which way up a table lies, when both its rows and its columns have names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements import headings
from ragrid_core.formats.measurements.headings import is_control
from ragrid_core.formats.measurements.measured import Request
from ragrid_core.wording import listed

# A table this narrow, with more rows than columns, is far more often the usual way up.
_MOST_GENES_UNASKED, _SPARE_ROWS = 150, 3
_FEWEST_ROWS_OF_GENES = 1000


class OrientationError(ReadError):
    """Nothing tells whether the genes are the rows or the columns, so the user has to."""

    def __init__(self, rows: Sequence[str], columns: Sequence[str]) -> None:
        self.rows, self.columns = tuple(rows[:3]), tuple(columns[:3])
        self.question = (
            f"Which are the genes: the rows ({listed(rows, 3)}) or the columns "
            f"({listed(columns, 3)})? The table does not say."
        )
        super().__init__(f"{self.question} Add --genes-in-rows or --genes-in-columns.")


@dataclass(frozen=True)
class Margins:
    """The names around a table's numbers."""

    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    labelled_rows: bool
    """A column of conditions says that each row is a sample."""
    labelled_columns: bool
    positions: bool
    """Each row has a place on a chromosome."""


@dataclass(frozen=True)
class Orientation:
    genes_in_rows: bool = False
    note: str = ""
    doubtful: bool = False


def orient(margins: Margins, request: Request) -> Orientation:
    rows, columns = margins.rows, margins.columns
    in_rows, in_columns = request.matches(rows), request.matches(columns)
    if in_rows and not in_columns:
        return _turned("the rows bear the names of the genes")
    if margins.labelled_rows or len(set(rows)) * 2 <= len(rows) or (in_columns and not in_rows):
        return Orientation()
    controls_down, controls_across = any(map(is_control, rows)), any(map(is_control, columns))
    if in_rows or _are_targets(rows, columns):
        if not controls_down and (controls_across or in_rows > in_columns):
            return _turned("the columns are named after the genes that were perturbed")
        return Orientation(
            note="The rows are named after genes too. Each row was read as an experiment on that "
            "gene, and each column as a gene that was measured. If it is the other way round, "
            "use --genes-in-rows."
        )
    reason = _sign_of_genes_in_rows(margins, controls_down)
    against = _sign_of_samples_in_rows(margins) or (controls_down and not reason)
    if reason and not against:
        return _turned(reason)
    suspect = bool(reason) or _mostly(headings.SHORT_SAMPLE_NAME, columns)
    if against and not suspect:
        return Orientation()
    genes = min(len(columns), request.genes_wanted or len(columns))
    too_few_to_be_samples = len(columns) < 2 + _SPARE_ROWS and not suspect
    if genes > min(_MOST_GENES_UNASKED, len(rows) - _SPARE_ROWS) and not too_few_to_be_samples:
        raise OrientationError(rows, columns)
    return Orientation(
        note=f"The columns ({listed(columns, 3)}) were read as genes, and the rows "
        f"({listed(rows, 3)}) as samples. If each row is a gene, use --genes-in-rows.",
        doubtful=suspect or len(rows) >= _FEWEST_ROWS_OF_GENES or genes < len(columns),
    )


def _turned(reason: str) -> Orientation:
    return Orientation(
        True, f"Each row was read as a gene, because {reason}. If not, use --genes-in-columns."
    )


def _are_targets(rows: Sequence[str], columns: Sequence[str]) -> bool:
    """Whether most rows are named after columns, as A, A+B or A_KO are."""
    genes = {column.casefold() for column in columns}
    labels = [row.casefold() for row in rows if not is_control(row)]
    named = sum(not genes.isdisjoint([label, *re.split(r"[-+_ ]", label)]) for label in labels)
    return named * 2 > len(labels)


def _sign_of_genes_in_rows(margins: Margins, controls_down: bool) -> str:
    targets = controls_down and headings.LOOSE_CONDITION_HEADING.fullmatch(margins.corner)
    if margins.labelled_columns:
        return "a row gives the condition of each column"
    if headings.GENE_HEADING.fullmatch(margins.corner) and not targets:
        return f"the names stand under “{margins.corner}”"
    if margins.positions:
        return "each has a place on a chromosome"
    if _mostly(headings.SAMPLE_NAME, margins.columns):
        return f"the columns are named like samples ({listed(margins.columns, 2)})"
    if _mostly(headings.GENE_ID, margins.rows):
        return f"the rows are named like genes ({listed(margins.rows, 2)})"
    return ""


def _sign_of_samples_in_rows(margins: Margins) -> bool:
    # UCSC Xena writes "sample" in the corner for the names beside it, not those below.
    heads_columns = _mostly(headings.SAMPLE_ID, margins.columns)
    return (
        (bool(headings.SAMPLE_HEADING.fullmatch(margins.corner)) and not heads_columns)
        or _mostly(headings.SAMPLE_NAME, margins.rows)
        or _mostly(headings.SHORT_SAMPLE_NAME, margins.rows)
        or _mostly(headings.GENE_ID, margins.columns)
    )


def _mostly(pattern: re.Pattern[str], names: Sequence[str]) -> bool:
    return sum(bool(pattern.fullmatch(name)) for name in names) * 2 > len(names)
