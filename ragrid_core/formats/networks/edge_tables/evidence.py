"""Telling other tables from an edge list whose header does not name its ends."""

from __future__ import annotations

import re
from collections import Counter

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.edge_tables.header import is_value
from ragrid_core.formats.networks.edge_tables.rows import Rows
from ragrid_core.formats.networks.reading import MeasurementsError
from ragrid_core.formats.networks.shared.dialogue import Dialogue
from ragrid_core.formats.networks.shared.prose import are_words, is_sentence, is_unlike_a_name
from ragrid_core.formats.networks.shared.relations import MARKS, SIGNS
from ragrid_core.formats.tables.numbers import MISSING, parse_number
from ragrid_core.formats.tables.table import Table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

_SAMPLE = 500
_DESCRIBES = re.compile(
    r"(?:(?:sample|patient|subject|cell|file|first|last|gene|probe|ensembl|entrez)[ _.]?)?"
    r"(?:sample|patient|subject|barcode|well|id|name|symbol|gene|description|condition|treatment"
    r"|group|batch|tissue|sex|date|email|item|cluster|type|function|pathway|chromosome)s?",
    re.IGNORECASE,
)
_IF_A_NETWORK = "If it is a network, name its columns with --source-column and --target-column."


def holds_pairs(table: Table) -> bool:
    """Whether the lines begin with two names, as against being text that was cut into cells."""
    rows = table.rows[:300]
    pairs = [row for row in rows if len(row) - row.count("") > 1]
    odd = sum(is_unlike_a_name(row[0]) or is_unlike_a_name(row[1].strip("-")) for row in pairs)
    if odd * 3 >= len(pairs):
        return False
    if table.separator in ("\t", "") or all(row[2:] and is_value(row[2], table) for row in pairs):
        return True
    widths = Counter(map(len, pairs))
    if table.separator == " " and max(widths.values()) * 2 <= len(pairs):
        return False
    names = [name for row in pairs for name in row[:2]]
    phrases = sum(name.count(" ") > 1 and are_words(name) for name in names)
    if len(set(names)) < 0.9 * len(names) or sum(map(are_words, names)) * 3 < len(names) * 2:
        return True
    # Plain words, hardly any of them on two lines: only a tidy layout tells them from text.
    if table.separator != " ":
        is_worded = phrases * 3 >= len(names) or any(is_sentence(row[0]) for row in rows)
        return not is_worded or len(rows) == 1
    has_title = any("title" in note for note in table.notes)
    rests = {tuple(row[2:]) for row in pairs}
    is_even = rests == {()} or (len(widths) == 1 and len(rests) * 2 <= len(pairs))
    return is_even and (len(pairs) == 1 or (len(pairs) == len(rows) and not has_title))


def refuse_other_tables(rows: Rows, ends: tuple[int, int], dialogue: Dialogue) -> None:
    _refuse_measurements(rows, ends)
    one, other = map(rows.column, ends)
    for column in (one, other):
        cells = column.cells[1:] or column.cells
        if all(cell in SIGNS or cell.lower() in MARKS for cell in cells):
            raise ReadError(
                f"Found signs or kinds, such as {shown(cells[0])}, where {column.title} should "
                "hold names. Give two names a line, or choose the source and target columns."
            )
    if not one.distinct.isdisjoint(other.distinct):
        return
    first = rows.table.rows[0]
    headings = [first[place] for place in ends if place < len(first)]
    if len({*map(str.lower, headings)}) == 2 and all(map(_DESCRIBES.fullmatch, headings)):
        raise ReadError(
            f"This table describes samples or genes, under {shown(', '.join(first))}, and joins "
            f"none to another. {_IF_A_NETWORK}"
        )
    if len(one.distinct) == len(other.distinct) == len(rows.body) > 3:
        dialogue.notes.append(
            "No name is on two lines, so no two edges meet. Check that the file is a network."
        )


def _refuse_measurements(rows: Rows, ends: tuple[int, int]) -> None:
    width = max(rows.lengths)
    sample = rows.body[:_SAMPLE]
    columns = [
        [row[place] for row in sample if place < len(row)] for place in range(min(width, 50))
    ]
    has_header, decimal_comma = bool(rows.header), rows.table.decimal_comma
    if width > max(ends) and _are_measurements(columns, ends, has_header, decimal_comma):
        raise MeasurementsError(
            f"This looks like a table of measurements ({counted(len(rows.body), 'row')}, "
            f"{counted(width, 'column')}), not a network. Learn the graph from the data instead. "
            f"{_IF_A_NETWORK} If it is a matrix of edges, set --format matrix."
        )


def _are_measurements(
    columns: list[list[str]], ends: tuple[int, int], has_header: bool, decimal_comma: bool
) -> bool:
    numbers = [_numbers(column, decimal_comma) for column in columns]
    one, other = (columns[place] for place in ends)
    numeric_ends = [numbers[place] for place in ends if numbers[place]]
    numeric_columns = sum(map(bool, numbers))
    names = set(one) | set(other)
    shared = set(one) & set(other)
    pairs = set(zip(one, other, strict=False))
    # A few states that recur in every combination: categories, not names.
    if len(pairs) * 2 <= len(one) and len(one) >= 8 and len(names) <= 20:
        return True
    if not numeric_ends:
        # Two columns that name each gene, then its measurements.
        return numeric_columns >= 3 and not shared and len(set(one)) == len(one)
    if any(number < 0 or not number.is_integer() for column in numeric_ends for number in column):
        return True
    if numeric_columns >= 4:
        return True
    if len(numeric_ends) == 1:
        return not shared and len(one) > 1 and (has_header or numbers[ends[1]] != [])
    # Numbered vertices turn up in both columns; counts seldom do.
    return has_header and (numeric_columns > 2 or len(shared) * 5 < len(names)) and len(one) > 2


def _numbers(column: list[str], decimal_comma: bool) -> list[float]:
    """The column's numbers, or none unless nearly every cell is one."""
    filled = [cell for cell in column if cell.lower() not in MISSING]
    parsed = [parse_number(cell, decimal_comma) for cell in filled]
    numbers = [number for number in parsed if number is not None]
    # The first cell may be a header that was not recognised.
    expected = len(filled) - (len(filled) > 2 and parsed[0] is None)
    return numbers if len(numbers) >= 0.8 * expected else []
