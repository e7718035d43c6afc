"""Telling a table of measurements from an edge list whose header does not name its ends."""

from __future__ import annotations

from ragrid_core.formats.networks.reading import MeasurementsError
from ragrid_core.formats.tables.numbers import MISSING, parse_number
from ragrid_core.wording import counted

_SAMPLE = 500


def refuse_measurements(
    header: list[str], body: list[list[str]], ends: tuple[int, int], decimal_comma: bool
) -> None:
    width = max(map(len, body))
    sample = body[:_SAMPLE]
    columns = [
        [row[place] for row in sample if place < len(row)] for place in range(min(width, 50))
    ]
    if width > max(ends) and _are_measurements(columns, ends, bool(header), decimal_comma):
        raise MeasurementsError(
            f"This looks like a table of measurements ({counted(len(body), 'row')}, "
            f"{counted(width, 'column')}), not a network. Learn the graph from the data instead. "
            "If it is a network, set the format to edge-list or matrix."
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
