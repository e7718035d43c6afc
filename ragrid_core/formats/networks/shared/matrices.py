"""What the kinds of matrix share: finding the grid, and reading marks for an edge's two ends."""

from __future__ import annotations

from collections.abc import Mapping

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.grid import Frame, Grid, find_frame, read_grid
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.numbers import parse_value
from ragrid_core.wording import counted, listed

Cells = tuple[float, float]
"""M[A, B] and M[B, A]."""


def grid_of(source: Source, draft: Draft) -> Grid:
    table, header = source.noted_table(draft.dialogue), draft.dialogue.given("header")
    frame = find_frame(table, header)
    if frame is None and header != "no" and len(table.rows) > 1 and len(table.rows[0]) > 1:
        # Regulators against targets, with no name on both sides.
        sides = [row[0] for row in table.rows[1:]]
        if not table.rows[0][0] or any(parse_value(s, table.decimal_comma) is None for s in sides):
            short = len(table.rows[0]) < len(table.rows[1])
            frame = Frame(1, 1, sides, table.rows[0] if short else table.rows[0][1:])
    if frame is None:
        raise ReadError(
            f"The table has {counted(len(table.rows), 'row')} and "
            f"{counted(max(map(len, table.rows)), 'column')}, which is not a square matrix. Give "
            "one row and one column for each vertex, or choose another format."
        )
    grid = read_grid(table, frame)
    draft.add_vertices((*grid.row_names, *grid.column_names))
    if not (grid.has_header or grid.has_row_names):
        draft.note("The matrix has no names, so its vertices are X1, X2 and so on.")
    if one_side := sorted(set(grid.row_names) ^ set(grid.column_names)):
        draft.note(
            f"Found {counted(len(one_side), 'name')} on only one side of the matrix: "
            f"{listed(one_side, 5)}."
        )
    if grid.has_header and not set(grid.column_names).issubset(table.rows[0]):
        draft.note("Matched the columns' names to the rows' names, ignoring case.")
    if grid.blanks:
        draft.note(f"Read {counted(grid.blanks, 'blank or NA cell')} as no edge.")
    return grid


def mark_pairs(source: Source, codes: set[int]) -> set[Cells]:
    """The pairs of facing cells, if all are among `codes` and none faces a 0. Otherwise none."""
    table, frame = source.table, source.frame
    if frame is None:
        return set()
    cells: set[str] = set()
    for row in table.rows[frame.top :]:
        cells.update(row[frame.left :])
        if len(cells) >= 10:
            return set()
    values = {parse_value(cell, table.decimal_comma) or 0 for cell in cells}
    if not values <= {0, *codes} or values <= {0, 1}:
        return set()
    entries = read_grid(table, frame).entries
    pairs = {(value, entries.get((b, a), 0)) for (a, b), value in entries.items()}
    return set() if any(0 in pair for pair in pairs) else pairs


def read_marks(source: Source, draft: Draft, edges: Mapping[Cells, WrittenMark], key: str) -> None:
    """`key` tells the user what each number stands for."""
    entries = grid_of(source, draft).entries
    done = set()
    for (one, other), value in entries.items():
        if (other, one) in done:
            continue
        done.add((one, other))
        cells = value, entries.get((other, one), 0)
        if cells not in edges:
            raise ReadError(
                f"The matrix gives {cells[0]:g} and {cells[1]:g} for {one} and {other}, which is "
                f"no edge that can be read. Use {key}, or set the format to matrix. A circle "
                "facing a tail implies selection bias, which the method does not allow."
            )
        draft.add_edge(one, edges[cells], other)
