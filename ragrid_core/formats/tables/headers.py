"""The top of a table: titles, and a header that is commented out, doubled or one cell short."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from statistics import median_high

from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.numbers import is_missing, parse_number


def count_titles(numbered: list[NumberedRow], separator: str, most: int) -> int:
    """Leading rows that have too few cells, or too many words, to belong to the table."""
    widths = [_filled(row) for _, row in numbered]
    wide = [width for width in widths if width > 1]
    if not wide:
        return 0
    usual = median_high(wide[len(wide) // 2 :])
    regular = Counter(widths)[usual] >= max(2, len(widths) / 2)
    for place, width in enumerate(widths[: most + 1]):
        last = place + 1 == len(widths)
        set_apart = not last and numbered[place + 1][0] > numbered[place][0] + 1
        too_few = width == 1 or width * 2 < usual or (set_apart and width < usual - 1)
        too_many = separator == " " and regular and width > max(widths[place + 1 :][-100:] or [0])
        if last or not (too_few or (too_many and _is_prose(numbered, place))):
            return place
    return 0


def _is_prose(numbered: list[NumberedRow], place: int) -> bool:
    """A long first line that shares its names with later ones is data, however odd."""
    words = [word for word in numbered[place][1] if not word.isdigit()]
    later = {word for _, row in numbered[place + 2 :] for word in row}
    return len(words) > 1 and later.isdisjoint(words)


def is_commented_header(comment: list[str], first_row: list[str], separator: str) -> bool:
    """STRING, BioGRID and others put a # before the header."""
    looks_like_prose = separator != "\t" and comment[0].startswith("# ")
    has_words = comment[0] != "#" or separator != " "
    return has_words and not looks_like_prose and _filled(comment) >= len(first_row) > 1


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def filled_length(row: Sequence[str]) -> int:
    return next((place + 1 for place in range(len(row) - 1, -1, -1) if row[place]), 0)


def is_one_cell_short(rows: Sequence[Sequence[str]]) -> bool:
    """R leaves out the cell above its row names."""
    width = filled_length(rows[0]) + 1
    longer = sum(filled_length(row) == width for row in rows[1:])
    return bool(rows[0][0]) and longer * 2 > len(rows) - 1


def spare_header(rows: Sequence[Sequence[str]], decimal_comma: bool) -> int | None:
    """Of two rows of words above numbers, the one that gives groups or units and not names."""

    def numbers(row: Sequence[str]) -> int:
        return sum(parse_number(cell, decimal_comma) is not None for cell in row)

    if len(rows) < 3 or numbers(rows[1]) or numbers(rows[0]):
        return None
    if numbers(rows[2]) * 2 <= len(rows[2]):
        return None
    upper, lower = ({cell for cell in row if not is_missing(cell)} for row in rows[:2])
    if len(upper) == len(lower) or all(map(is_missing, rows[1][1:])):
        return None
    return 0 if len(upper) < len(lower) else 1
