"""The top of a table: titles, and a header that is commented out, doubled or one cell short."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from statistics import median_high

from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.numbers import is_missing, parse_number

MOST_TITLE_LINES = 30


def count_titles(numbered: list[NumberedRow], separator: str) -> int:
    """Leading rows that have too few cells, or too many words, to belong to the table."""
    widths = [_filled(row) for _, row in numbered]
    wide = [width for width in widths if width > 1]
    if not wide:
        return 0
    usual = median_high(wide[len(wide) // 2 :])
    regular = Counter(widths)[usual] >= max(2, len(widths) / 2)
    for place, width in enumerate(widths[: MOST_TITLE_LINES + 1]):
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


def commented_header(rows: list[list[str]], comments: list[int], separator: str) -> int | None:
    """Its place, if any. STRING, BioGRID and others put a # before the header."""
    skipped = set(comments)
    top = range(min(len(rows), len(comments) + MOST_TITLE_LINES))
    first = next((p for p in top if p not in skipped and _filled(rows[p]) > 1), 0)
    if first - 1 not in skipped:
        return None
    comment, row = rows[first - 1], rows[first]
    looks_like_prose = separator != "\t" and comment[0].startswith("# ")
    has_words = comment[0] != "#" or separator != " "
    # A spreadsheet ends both lines with the same empty cells.
    width = filled_length(row) if len(comment) == len(row) else len(row)
    return first - 1 if has_words and not looks_like_prose and _filled(comment) >= width else None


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
