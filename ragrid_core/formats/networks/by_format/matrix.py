"""Adjacency matrices of 0 and 1 or of weights, square or of regulators by targets."""

from __future__ import annotations

import re

from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.grid import Frame, Grid
from ragrid_core.formats.networks.shared.matrices import grid_of
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.numbers import parse_value
from ragrid_core.formats.tables.table import Table
from ragrid_core.wording import counted

Weights = dict[tuple[str, str], float]

_COLUMNS_REGULATE = re.compile(r"col\w* +regulators", re.IGNORECASE)
_CORNER = re.compile(r"\bregulators?\b|\bTFs?\W+(?:target|gene)", re.IGNORECASE)
_PRINTED_CPDAG = re.compile(r"Adjacency Matrix .amat. .* of type .cpdag.")
_ONE_TRIANGLE = "Only one triangle is filled, as is usual when pairs have no direction."


def shape(source: Source) -> bool:
    """Regulators by other targets look like measurements, unless --matrix or the corner tells."""
    table = source.table
    if frame := source.frame:
        is_told = any(map(source.options.get, ("matrix", "threshold", "edges")))
        return is_told or not _could_be_knockouts(table, frame)
    is_told = bool(source.options.get("matrix") or _CORNER.search(table.rows[0][0]))
    if not is_told or source.names_its_ends or len(table.rows) < 2 or len(table.rows[0]) < 3:
        return False
    values = [parse_value(cell, table.decimal_comma) for cell in table.rows[1][1:] if cell]
    has_names = any(parse_value(row[0], True) is None for row in table.rows[1:50])
    return len(values) > 1 and None not in values and has_names


def read(source: Source, draft: Draft) -> None:
    dialogue = draft.dialogue
    grid = grid_of(source, draft)
    cells = _strong_cells(grid, dialogue)
    is_square = set(grid.row_names) == set(grid.column_names)
    draft.two_way = "undirected"
    draft.bare = Guess("directed")
    one_way = next(((a, b) for a, b in cells if (b, a) not in cells), None)
    pairs = list(cells)
    if one_way and dialogue.given("edges") != "undirected":
        triangular = is_square and _is_triangular(grid, cells)
        guess = _likely_direction(one_way, grid, source, triangular)
        if triangular and guess.urgency == "required" and not dialogue.given("matrix"):
            draft.bare = Guess("directed", "notable", _ONE_TRIANGLE)
        if _ask_direction(one_way, guess, dialogue) == "column-to-row":
            pairs = [(column, row) for row, column in cells]
    draft.add_edges([a for a, _ in pairs], ["bare"] * len(pairs), [b for _, b in pairs])


def _could_be_knockouts(table: Table, frame: Frame) -> bool:
    """With one sample for each gene's knockout, measurements are square and 0 on the diagonal."""
    if frame.left or not frame.top or len(frame.column_names) < 10:
        return False
    corner = [
        [parse_value(cell, table.decimal_comma) for cell in row[:10]] for row in table.rows[1:11]
    ]
    sizes = {value for row in corner for value in row if value and value > 0}
    # A symmetric matrix would repeat each of them.
    return len(sizes) > 70


def _strong_cells(grid: Grid, dialogue: Dialogue) -> Weights:
    sizes = [abs(value) for (row, column), value in grid.entries.items() if row != column]
    guess = Guess("0")
    if set(sizes) - {1}:
        possible = len(grid.row_names) * (len(grid.column_names) - 1)
        span = f"The weights run from {min(sizes):g} to {max(sizes):g}, ignoring signs."
        guess = Guess("0", "notable", f"{span} Every weight other than 0 was read as an edge.")
        if len(sizes) > 0.9 * possible and len(set(sizes)) > 1:
            note = f"{span} Nearly every pair has one, so the file does not say which are edges."
            guess = Guess("0", "required", note)
    elif not dialogue.given("threshold"):
        return grid.entries
    question = "Keep the edges with a weight of at least what, ignoring its sign?"
    threshold = dialogue.number("threshold", question, guess)
    kept = {cell: value for cell, value in grid.entries.items() if abs(value) >= threshold}
    if dropped := len(grid.entries) - len(kept):
        dialogue.notes.append(f"Dropped {counted(dropped, 'weight')} below {threshold:g}.")
    return kept


def _is_triangular(grid: Grid, cells: Weights) -> bool:
    place = {name: number for number, name in enumerate(grid.column_names)}
    return len({place[row] < place[column] for row, column in cells if row != column}) == 1


def _likely_direction(cell: tuple[str, str], grid: Grid, source: Source, triangular: bool) -> Guess:
    if _PRINTED_CPDAG.match(source.start):
        return Guess("column-to-row", "notable", "pcalg's amat.cpdag points from column to row.")
    row, column = cell
    note = (
        f"The cell in row {row}, column {column} may mean {row} → {column} or {column} → {row}, "
        "and programs differ."
    )
    if triangular:
        note += " If the pairs have no direction, use --edges undirected instead."
    if _COLUMNS_REGULATE.search(grid.corner):
        return Guess("column-to-row", "required", f"{note} Its corner cell suggests column to row.")
    return Guess("row-to-column", "required", note)


def _ask_direction(cell: tuple[str, str], guess: Guess, dialogue: Dialogue) -> str:
    row, column = cell
    answers = {
        "row-to-column": f"Row to column: {row} → {column} (bnlearn, networkx, GENIE3)",
        "column-to-row": f"Column to row: {column} → {row} (pcalg, GRNsight)",
    }
    return dialogue.one("matrix", "Which way do the matrix's edges point?", answers, guess)


FORMAT = Format(
    "matrix", "Adjacency matrix", read, shape=shape, flags=("header", "matrix", "threshold")
)
