"""Adjacency matrices, plain or with causal-learn's marks for the two ends of an edge."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.grid import Frame, Grid, find_frame, read_grid
from ragrid_core.formats.tables.numbers import parse_value
from ragrid_core.formats.tables.table import Table
from ragrid_core.wording import counted, listed

_TAIL, _HEAD, _CIRCLE = -1, 1, 2
# M[A, B] is the mark at A's end.
_ENDPOINTS: dict[tuple[float, float], WrittenMark] = {
    (_TAIL, _HEAD): "->",
    (_HEAD, _TAIL): "<-",
    (_TAIL, _TAIL): "--",
    (_HEAD, _HEAD): "<->",
    (_CIRCLE, _HEAD): "o->",
    (_HEAD, _CIRCLE): "<-o",
    (_CIRCLE, _CIRCLE): "o-o",
}
_COLUMNS_REGULATE = re.compile(r"col\w* +regulators", re.IGNORECASE)


def has_endpoints(table: Table, frame: Frame) -> bool:
    """Whether the values are causal-learn's marks, rather than signs or weights."""
    cells = {cell for row in table.rows[frame.top :] for cell in row[frame.left :]}
    values = (
        {parse_value(cell, table.decimal_comma) for cell in cells} if len(cells) < 10 else set()
    )
    if not values <= {0, _TAIL, _HEAD, _CIRCLE} or values <= {0, 1}:
        return False
    entries = read_grid(table, frame).entries
    pairs = {(value, entries.get((b, a), 0)) for (a, b), value in entries.items()}
    if any(0 in pair for pair in pairs):
        return False
    unnamed = not (frame.top or frame.left)
    return unnamed or any(one != other for one, other in pairs) or pairs == {(_TAIL, _TAIL)}


def read_endpoint_matrix(table: Table, draft: Draft) -> None:
    entries = _grid(table, draft).entries
    done = set()
    for (one, other), value in entries.items():
        if (other, one) in done:
            continue
        done.add((one, other))
        ends = value, entries.get((other, one), 0)
        if ends not in _ENDPOINTS:
            raise ReadError(
                f"The matrix gives {ends[0]:g} and {ends[1]:g} for {one} and {other}, which is no "
                "edge that can be read. Use -1 for a tail, 1 for an arrowhead and 2 for a circle "
                "facing either a circle or an arrowhead, or set the format to matrix."
            )
        draft.add_edge(one, _ENDPOINTS[ends], other)


def read_matrix(table: Table, draft: Draft) -> None:
    grid = _grid(table, draft)
    cells = _strong_cells(grid, draft.dialogue)
    draft.two_way = "undirected"
    one_way = next(((a, b) for a, b in cells if (b, a) not in cells), None)
    backwards = False
    if one_way and draft.dialogue.given("edges").lower() != "undirected":
        backwards = _ask_direction(one_way, grid, draft.dialogue) == "column-to-row"
    for row, column in cells:
        draft.add_edge(row, "<-" if backwards else "->", column)


def _grid(table: Table, draft: Draft) -> Grid:
    dialogue = draft.dialogue
    header = dialogue.given("header").lower()
    frame = find_frame(table, header)
    if frame is None and header != "no" and len(table.rows) > 1 and len(table.rows[0]) > 1:
        # Regulators against targets, with no name on both sides.
        sides = [row[0] for row in table.rows[1:]]
        if any(parse_value(side, table.decimal_comma) is None for side in sides):
            short = len(table.rows[0]) < len(table.rows[1])
            frame = Frame(1, 1, sides, table.rows[0] if short else table.rows[0][1:])
    if frame is None:
        raise ReadError(
            f"The table has {counted(len(table.rows), 'row')} and "
            f"{counted(max(map(len, table.rows)), 'column')}, which is not a square matrix. Give "
            "one row and one column for each vertex, or choose another format."
        )
    grid = read_grid(table, frame)
    for name in (*grid.row_names, *grid.column_names):
        draft.add_vertex(name)
    if not (grid.has_header or grid.has_row_names):
        dialogue.notes.append("The matrix has no names, so its vertices are X1, X2 and so on.")
    if one_side := sorted(set(grid.row_names) ^ set(grid.column_names)):
        dialogue.notes.append(
            f"Found {counted(len(one_side), 'name')} on only one side of the matrix: "
            f"{listed(one_side, 5)}."
        )
    if grid.has_header and not set(grid.column_names).issubset(table.rows[0]):
        dialogue.notes.append("Matched the columns' names to the rows' names, ignoring case.")
    if grid.blanks:
        dialogue.notes.append(f"Read {counted(grid.blanks, 'blank or NA cell')} as no edge.")
    return grid


def _strong_cells(grid: Grid, dialogue: Dialogue) -> dict[tuple[str, str], float]:
    sizes = [abs(value) for (row, column), value in grid.entries.items() if row != column]
    if len(set(sizes)) <= 1 and not (sizes and sizes[0] != 1):
        return grid.entries
    possible = len(grid.row_names) * (len(grid.column_names) - 1)
    span = f"The weights run from {min(sizes):g} to {max(sizes):g}, ignoring signs."
    if len(sizes) > 0.9 * possible and len(set(sizes)) > 1:
        note = f"{span} Nearly every pair has one, so the file does not say which are edges."
        guess = Guess("0", "required", note)
    else:
        guess = Guess("0", "notable", f"{span} Every weight other than 0 was read as an edge.")
    question = "Keep the edges with a weight of at least what, ignoring its sign?"
    threshold = dialogue.number("threshold", question, guess)
    kept = {cell: value for cell, value in grid.entries.items() if abs(value) >= threshold}
    if dropped := len(grid.entries) - len(kept):
        dialogue.notes.append(f"Dropped {counted(dropped, 'weight')} below {threshold:g}.")
    return kept


def _ask_direction(example: tuple[str, str], grid: Grid, dialogue: Dialogue) -> str:
    row, column = example
    answers = {
        "row-to-column": f"Row to column: {row} → {column} (bnlearn, networkx)",
        "column-to-row": f"Column to row: {column} → {row} (pcalg, GRNsight)",
    }
    note = (
        f"The cell in row {row}, column {column} may mean {row} → {column} or {column} → {row}, "
        "and programs differ."
    )
    guess = Guess("row-to-column", "required", note)
    if _COLUMNS_REGULATE.search(grid.corner):
        guess = Guess("column-to-row", "required", f"{note} Its corner cell suggests the second.")
    return dialogue.one("matrix", "Which way do the matrix's edges point?", answers, guess)
