"""Finding a matrix in a table, with or without names along its sides."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.numbers import MISSING, parse_value
from ragrid_core.formats.tables.table import Table
from ragrid_core.formats.tables.text import shown

_BLANK = MISSING | {"-"}


@dataclass(frozen=True)
class Grid:
    row_names: list[str]
    column_names: list[str]
    entries: dict[tuple[str, str], float]
    """Every cell that is not zero, by row and column, in the file's order."""
    has_header: bool
    has_row_names: bool
    corner: str
    blanks: int


@dataclass(frozen=True)
class Frame:
    """Where the numbers begin, and the names around them."""

    top: int
    left: int
    row_names: list[str]
    column_names: list[str]


def find_frame(table: Table, header: str = "") -> Frame | None:
    """`header` is the user's yes or no, if any."""
    rows = table.rows
    first = rows[0]
    width = max(map(len, rows[1:] or rows))
    sides = [row[0] for row in rows]
    # One stray word in a column of numbers is a fault to report, not a row's name.
    filled = [cell for cell in sides[1:200] if cell.lower() not in _BLANK]
    lettered = sum(_is_number(cell, table) for cell in filled) * 2 < len(filled)
    if header != "no" and len(rows) > 1:
        across = first if len(first) == width - 1 else first[1:]
        corner = len(first) == width - 1 or not _is_number(first[0], table)
        if len(across) == len(rows) - 1 and (corner or lettered):
            if set(across) == set(sides[1:]):
                return Frame(1, 1, sides[1:], across)
            spelling = {side.casefold(): side for side in sides[1:]}
            if sorted(spelling) == sorted(name.casefold() for name in across):
                return Frame(1, 1, sides[1:], [spelling[name.casefold()] for name in across])
        if len(first) == len(rows) - 1 >= width and not lettered:
            return Frame(1, 0, first, first)
        if not lettered and len(across) == len(rows) - 1 and not first[0]:
            # pandas and R number the rows of a matrix that has only column names.
            return Frame(1, 1, across, across)
        if lettered and corner and not set(across).isdisjoint(sides[1:]):
            return Frame(1, 1, sides[1:], across)
    if header != "yes":
        if len(first) == width == len(rows) and all(_is_number(cell, table) for cell in first):
            names = [f"X{place + 1}" for place in range(width)]
            return Frame(0, 0, names, names)
        if lettered and len(first) == width == len(rows) + 1 and _is_number(first[1], table):
            return Frame(0, 1, sides, sides)
    return None


def is_matrix(table: Table, frame: Frame) -> bool:
    """Whether the cells inside the frame look like edges, rather than names or measurements."""
    corner = [row[frame.left :][:60] for row in table.rows[frame.top :][:60]]
    cells = [cell for row in corner for cell in row if cell.lower() not in _BLANK]
    values = [parse_value(cell, table.decimal_comma) for cell in cells]
    named_twice = frame.top and frame.left and set(frame.row_names) == set(frame.column_names)
    if named_twice and values.count(None) * 2 <= len(values):
        return True
    if not values or values.count(None) > max(len(values) // 10, len(values) > 8):
        return False
    if set(values) <= {-1, 0, 1, None} and (frame.left or len(corner) < 3):
        return 0 in values or bool(frame.top and frame.left)
    diagonal = [
        parse_value(row[place], table.decimal_comma) or 0
        for place, row in enumerate(corner)
        if place < len(row)
    ]
    if frame.row_names != frame.column_names:
        return values.count(0) * 2 > len(values) or _has_no_self_edges(table, frame)
    if len(corner) <= 3:
        numbered = frame.top and not frame.left and _is_number(table.rows[0][0], table)
        return (not any(diagonal) or _is_correlation(corner)) and not (numbered and len(corner) < 3)
    mostly_zero = values.count(0) * 2 > len(values)
    return diagonal.count(0) * 4 >= len(diagonal) * 3 or mostly_zero or _is_correlation(corner)


def read_grid(table: Table, frame: Frame) -> Grid:
    for names in (frame.row_names, frame.column_names):
        if len(names) > limits.MOST_VERTICES:
            raise limits.too_many("vertices", limits.MOST_VERTICES)
        name, count = Counter(names).most_common(1)[0]
        if count > 1 or "" in names:
            fault = "a row or column with no name" if "" in names else f"{shown(name)} twice"
            raise ReadError(f"The matrix has {fault}. Give each row and column its own name.")
    entries = {}
    blanks = 0
    body = zip(
        frame.row_names, table.rows[frame.top :], table.line_numbers[frame.top :], strict=True
    )
    for row_name, row, line in body:
        cells = row[frame.left :]
        width = len(frame.column_names)
        if any(cells[width:]) or (len(cells) < width and table.separator == " "):
            raise ReadError(
                f"Line {line} of the matrix has {len(cells)} values where {width} are expected. "
                "Give every row one value for each column."
            )
        blanks += max(width - len(cells), 0)
        zeros = {cell for cell in set(cells) if parse_value(cell, table.decimal_comma) == 0}
        for column_name, cell in zip(frame.column_names, cells, strict=False):
            if cell in zeros:
                continue
            if (value := parse_value(cell, table.decimal_comma)) is not None:
                entries[row_name, column_name] = value
            elif cell.lower() in _BLANK:
                blanks += 1
            else:
                raise ReadError(
                    f"Line {line} of the matrix has {shown(cell)} under {shown(column_name)}, "
                    "which is not a number. Use 0 for no edge and 1 for an edge."
                )
        # Twice the edges, since an undirected one fills two cells.
        if len(entries) > 2 * limits.MOST_EDGES + limits.MOST_VERTICES:
            raise limits.too_many("edges", limits.MOST_EDGES)
    named = bool(frame.top), bool(frame.left)
    corner = table.rows[0][0] if all(named) else ""
    return Grid(frame.row_names, frame.column_names, entries, *named, corner, blanks)


def _has_no_self_edges(table: Table, frame: Frame) -> bool:
    """GENIE3's regulators are among its targets, and each has 0 against itself."""
    places = {name: frame.left + place for place, name in enumerate(frame.column_names)}
    rows = zip(frame.row_names, table.rows[frame.top :], strict=True)
    own = ["".join(row[places[name] :][:1]) for name, row in rows if name in places]
    is_within = len(own) == min(len(frame.row_names), len(places))
    return is_within and not any(parse_value(cell, table.decimal_comma) for cell in own)


def _is_number(cell: str, table: Table) -> bool:
    return parse_value(cell, table.decimal_comma) is not None


def _is_correlation(corner: list[list[str]]) -> bool:
    size = len(corner)
    if size < 3 or any(len(row) < size for row in corner):
        return False
    mirrored = all(corner[a][b][:6] == corner[b][a][:6] for a in range(size) for b in range(a))
    return mirrored and all(parse_value(corner[a][a], True) == 1 for a in range(size))
