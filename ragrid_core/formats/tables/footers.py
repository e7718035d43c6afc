"""Rows of totals and averages under a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from statistics import pstdev, stdev

from ragrid_core.formats.tables.names import EXCEL_ERROR
from ragrid_core.formats.tables.numbers import MISSING, parse_number

SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|avg|median):?", re.IGNORECASE)
# These are genes as well: sd in the fly, MAX in humans.
_SPREAD = re.compile(r"(sd|std|st\.? ?dev\.?):?", re.IGNORECASE)
_COUNT = re.compile(r"(n|count):?", re.IGNORECASE)
_STATISTIC = re.compile(
    rf"{SUMMARY.pattern}|{_SPREAD.pattern}|{_COUNT.pattern}|(sem?|min|max|cv|\d\d%):?",
    re.IGNORECASE,
)
_FIGURE = re.compile(rf"[-+−\d.,$€£¥%\s]*(\d[eE][-+]?\d+)?|{EXCEL_ERROR}")
_MOST_FOOTERS = 12


def count_footers(rows: Sequence[Sequence[str]], decimal_comma: bool) -> int:
    """How many of the last rows sum up the others."""
    last = reversed(rows[max(2, len(rows) - _MOST_FOOTERS) :])
    named = sum(1 for _ in takewhile(lambda row: _STATISTIC.fullmatch(row[0]), last))
    for count in range(named, 0, -1):
        if _sums_up(rows[-count], rows[:-count], decimal_comma):
            return count
    return 0


def count_remarks(rows: Sequence[Sequence[str]], decimal_comma: bool) -> int:
    """How many of the last rows are only words, which in a network could be a lone vertex."""

    def is_remark(row: Sequence[str]) -> bool:
        lone = not any(row[1:]) and parse_number(row[0], decimal_comma) is None
        return lone and (" " in row[0] or bool(SUMMARY.fullmatch(row[0])))

    return sum(1 for _ in takewhile(is_remark, rows[:0:-1])) if len(rows[0]) > 1 else 0


def _sums_up(row: Sequence[str], above: Sequence[Sequence[str]], decimal_comma: bool) -> bool:
    label, *cells = row
    if any(label in earlier for earlier in above):
        return False
    if _COUNT.fullmatch(label):
        counts = [parse_number(cell, decimal_comma) for cell in cells]
        return len(above) > 3 and counts.count(len(above) - 1) >= max(2, len(cells) / 2)
    if _SPREAD.fullmatch(label):
        # The first row is a header, even of numbers, or else one more sample.
        return any(_gives_spread(row, rows, decimal_comma) for rows in (above[1:], above))
    filled = [place for place, cell in enumerate(cells, 1) if cell.lower() not in MISSING]
    figures = [place for place in filled if _FIGURE.fullmatch(row[place])]
    if not SUMMARY.fullmatch(label) or len(figures) * 4 < len(filled) * 3:
        return False
    # Under a column with gaps, the figure belongs to a lone vertex that is called Total.
    return len(figures) > 1 or any(
        all(any(earlier[place : place + 1]) for earlier in above) for place in figures
    )


def _gives_spread(row: Sequence[str], above: Sequence[Sequence[str]], decimal_comma: bool) -> bool:
    """Whether the first few figures are their columns' standard deviations, as rounded."""
    fits = []
    for place, cell in enumerate(row[:12]):
        if (given := parse_number(cell, decimal_comma)) is None:
            continue
        parsed = (parse_number(each[place], decimal_comma) for each in above if place < len(each))
        column = [number for number in parsed if number is not None and abs(number) < 1e300]
        if len(column) > 1 and min(column) < max(column):
            decimals = len(re.split("[.,]", cell + ".")[1])
            slack = max(0.5 * 10.0**-decimals, abs(given) / 1000)
            fits.append(any(abs(spread(column) - given) <= slack for spread in (stdev, pstdev)))
    return len(fits) > 1 and all(fits)
