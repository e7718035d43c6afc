"""What each experiment costs: rows of name and cost."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.tables.headers import is_one_cell_short
from ragrid_core.formats.tables.numbers import MISSING, decimal_mark, parse_number
from ragrid_core.formats.tables.table import Table, read_table
from ragrid_core.formats.tables.text import shown

_COST_HEADER = re.compile(r"cost|price", re.IGNORECASE)
_NAME_HEADER = re.compile(r"name|gene|vertex|node|target|protein|variable", re.IGNORECASE)
_NOT_A_HEADER = re.compile(r"[-+−$€£¥.,#?\d]|inf(inity)?$|(?!.*(cost|price)).*\d", re.IGNORECASE)
_CURRENCY = "$€£¥ \xa0\u202f"
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


def read_costs(data: bytes) -> dict[str, float]:
    """
    >>> read_costs(b"gene;cost\\nRaf;2,5\\nMek;1")
    {'Raf': 2.5, 'Mek': 1.0}
    """
    table = read_table(data)
    start, name_column, cost_column = _layout(table)
    costs: dict[str, float] = {}
    first_lines: dict[str, int] = {}
    width = max(2, len(table.rows[0]) + (table.separator == " " and start))
    rows = table.rows[start:]
    amounts = ["".join(row[cost_column : cost_column + 1]).strip(_CURRENCY) for row in rows]
    decimal_comma = _has_decimal_comma(amounts, table.separator)
    for line, row, amount in zip(table.line_numbers[start:], rows, amounts, strict=True):
        if len(row) <= max(name_column, cost_column) or not row[name_column]:
            raise ReadError(f"Line {line} of the costs needs a name and a cost, as in Raf,2.5.")
        if any(row[width:]):
            raise ReadError(
                f"Line {line} of the costs has more cells than the first line. Write decimals "
                "with a point, and put quotes around a name that holds a comma or a space."
            )
        name = row[name_column]
        cost = parse_number(amount, decimal_comma)
        if cost is None or cost < 0:
            raise ReadError(
                f"Line {line} gives {shown(name)} the cost {shown(row[cost_column])}. A cost "
                "must be a finite number, zero or more."
            )
        if costs.setdefault(name, cost) != cost:
            raise ReadError(
                f"Lines {first_lines[name]} and {line} give {shown(name)} different costs. "
                "Keep one of them."
            )
        first_lines.setdefault(name, line)
    if not costs:
        raise ReadError("The file holds no costs. Give one name and cost a line, as in Raf,2.5.")
    return costs


def _has_decimal_comma(amounts: list[str], separator: str) -> bool:
    """Refuses 1,200 where neither another cost nor the separator tells 1.2 from 1200."""
    marked = [amount for amount in amounts if "," in amount or "." in amount]
    if marked and separator != "," and all(map(_EITHER_WAY.fullmatch, marked)):
        for amount in marked:
            if "," in amount or separator == ";":
                small, large = (re.sub("[.,]", mark, amount) for mark in (".", ""))
                raise ReadError(
                    f"The cost {shown(amount)} could mean {float(small):g} or {large}. Write "
                    "costs with no thousands separator, and not with exactly three decimals."
                )
    return decimal_mark(marked, ".")[0] == ","


def _layout(table: Table) -> tuple[int, int, int]:
    """The first row of costs, the column of names and the column of costs."""
    first = table.rows[0]
    if len(first) < 2 or _NOT_A_HEADER.match(first[1]) or first[1].lower() in MISSING:
        if len(first) > 2 and table.separator == "," and first[1].isdigit() and first[2].isdigit():
            raise ReadError(
                f"Line {table.line_numbers[0]} of the costs seems to have a decimal comma between "
                "commas. Write decimals with a point, as in Raf,2.5."
            )
        return 0, 0, 1
    places = range(len(first))
    cost = next((place for place in reversed(places) if _COST_HEADER.search(first[place])), 1)
    others = [place for place in places if place != cost]
    name = next((place for place in others if _NAME_HEADER.search(first[place])), others[0])
    # R leaves its column of row numbers out of the header.
    shift = table.separator == " " and is_one_cell_short(table.rows)
    return 1, name + shift, cost + shift
