"""Numbers as spreadsheets write them, and what stands for no value."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import IntEnum
from itertools import islice

import msgspec
import numpy as np
from numpy.typing import NDArray

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "*", "."})
"""What stands for no value, in lower case."""

# Among words these can be categories, as in none/mild/severe or +/-.
_DASHES = frozenset({"none", "-", "–", "—"})
# As a sign in a network "?" is an edge, but as a measurement it is none.
_UNMEASURED = (MISSING | {"?", "<na>"}) - _DASHES
_TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
_GROUPED = {
    False: re.compile(r"[-+]?[1-9]\d{0,2}(?:[,'’ ]\d{3})+(?:\.\d*)?"),
    True: re.compile(r"[-+]?[1-9]\d{0,2}(?:[.'’ ]\d{3})+(?:,\d*)?"),
}


class Kind(IntEnum):
    """What a cell among measurements holds."""

    NUMBER = 0
    GAP = 1
    DASH = 2
    """A gap among numbers, and a category among words."""
    TEXT = 3


def is_missing(cell: str) -> bool:
    return cell.lower() in _UNMEASURED


def parse_cells(
    cells: Sequence[str], decimal_comma: bool
) -> tuple[NDArray[np.float64], NDArray[np.int8]]:
    """What `parse_number` gives for each cell, with NaN for None, and each cell's `Kind`."""
    numbers = np.array(_plain_numbers(cells, decimal_comma), dtype=float)
    kinds = np.zeros(len(cells), np.int8)
    odd = np.flatnonzero(~np.isfinite(numbers))
    texts = [cells[place] for place in odd.tolist()]
    meanings = {text: _meaning(text, decimal_comma) for text in set(texts)}
    if texts:
        numbers[odd], kinds[odd] = zip(*map(meanings.__getitem__, texts), strict=True)
    return numbers, kinds


def _plain_numbers(cells: Sequence[str], decimal_comma: bool) -> list[float]:
    """NaN for each cell that `float` cannot be trusted with."""
    if decimal_comma:
        cells = ["nan" if "." in cell else cell.replace(",", ".") for cell in cells]
    joined = ",".join(cells)
    # JSON's numbers are among Python's, and this parser gives the same values many times sooner.
    with suppress(msgspec.DecodeError, UnicodeError):
        if len(decoded := msgspec.json.decode(f"[{joined}]", type=list[float])) == len(cells):
            return decoded
    if "_" in joined:
        cells = ["nan" if "_" in cell else cell for cell in cells]
    numbers: list[float] = []
    rest = iter(cells)
    while len(numbers) < len(cells):
        try:
            numbers.extend(map(float, rest))
        except ValueError:
            numbers.append(math.nan)
    return numbers


def _meaning(cell: str, decimal_comma: bool) -> tuple[float, Kind]:
    if (number := parse_number(cell, decimal_comma)) is not None:
        return number, Kind.NUMBER
    if is_missing(cell):
        return math.nan, Kind.GAP
    return math.nan, Kind.DASH if cell.lower() in _DASHES else Kind.TEXT


def parse_number(cell: str, decimal_comma: bool) -> float | None:
    """The finite number in a cell, if there is one.

    >>> parse_number("1.234,5", True), parse_number("−1e3", False), parse_number("NaN", False)
    (1234.5, -1000.0, None)
    """
    if not decimal_comma and "_" not in cell:
        try:
            number = float(cell)
        except ValueError:
            pass
        else:
            return number if math.isfinite(number) else None
    plain = unicodedata.normalize("NFKC", cell).strip().replace("−", "-")
    if _GROUPED[decimal_comma].fullmatch(plain):
        plain = re.sub(r"[^-\d,]" if decimal_comma else r"[^-\d.]", "", plain)
    if decimal_comma:
        plain = plain.replace(",", ".")
    elif plain == cell:
        return None
    return parse_number(plain, False)


def parse_value(cell: str, decimal_comma: bool) -> float | None:
    """A number, with TRUE and FALSE counting as 1 and 0."""
    truth = _TRUTH.get(cell.lower())
    return parse_number(cell, decimal_comma) if truth is None else truth


def decimal_mark(cells: Iterable[str], usual: str) -> tuple[str, str]:
    """The decimal mark that the cells use, and a cell to warn about if they could mean either."""
    votes = {",": 0, ".": 0}
    doubtful = ""
    marked = (cell for cell in cells if ("," in cell or "." in cell) and cell[-1].isdigit())
    for cell in islice(marked, 5000):
        with_comma, with_point = parse_number(cell, True), parse_number(cell, False)
        if with_comma is None or with_point is None:
            votes[","] += with_comma is not None
            votes["."] += with_point is not None
        elif with_comma == with_point:
            votes["."] += 1
        elif "," in cell:
            doubtful = doubtful or cell
    if votes[","] != votes["."]:
        return max(votes, key=votes.__getitem__), ""
    return (usual, doubtful) if doubtful else (".", "")
