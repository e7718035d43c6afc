"""Cutting text into rows and cells.

pandas wants rows of one width, and `csv.Sniffer` is misled by titles and decimal commas.
"""

from __future__ import annotations

import csv
import gc
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, compress, repeat
from typing import NamedTuple

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.names import EXCEL_ERROR
from ragrid_core.formats.tables.text import split_lines, trimmed

NumberedRow = tuple[int, list[str]]

_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[ \t,;]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|""){0,2000}+"')
_DECIMAL = re.compile(r"(?<![^\s;|])[-+−]?[\d.]*+,\d++(?:[eE][-+]?\d+)?(?![^\s;|])")
# networkx ends each line of an edge list with a dictionary.
_ATTRIBUTES = re.compile(r" \{(?:'[^{}\n]*)?\} *$", re.MULTILINE)
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_COMMENT = re.compile(rf"\s*+(?!{EXCEL_ERROR})#")
_NUMBERED = re.compile(r"#\d+")
# R prints [1,] and [,1] where a matrix has no names.
_R_ROW = re.compile(r"^ *\[1,\] ", re.MULTILINE)
_R_INDEX = re.compile(r"(?<!\S)\[(?:(\d+),|,(\d+))\](?!\S)")
_BLANKS = " \t\x0b\x1c\x1d\x1e\x1f"
_END = "\x00"


class Split(NamedTuple):
    rows: list[list[str]]
    """Those that hold anything, comments included."""
    line_numbers: list[int]
    comments: list[int]
    """Which of the rows are comments."""
    separator: str


def split_rows(text: str, separator: str | None = None) -> Split:
    if _R_ROW.search(text, 0, 100_000):
        text = _R_INDEX.sub(r"\1\2", text)
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() - 1 :], hint[1]
    else:
        separator = separator or find_separator(text)
    if separator == " " and "{" in text:
        text = _ATTRIBUTES.sub("", text)
    if text.count(separator) > limits.MOST_CELLS:
        raise limits.too_many("cells", limits.MOST_CELLS)
    lines = split_lines(text)
    with no_collection():
        rows, numbers = _cut(text, lines, separator)
        filled = list(map(any, rows))
        rows, numbers = list(compress(rows, filled)), list(compress(numbers, filled))
    comments = _comments(rows, numbers, lines, separator) if "#" in text else []
    return Split(rows, numbers, comments, separator)


def _comments(
    rows: list[list[str]], numbers: list[int], lines: list[str], separator: str
) -> list[int]:
    marked = [place for place, row in enumerate(rows) if row[0][:1] == "#"]
    comments = [place for place in marked if _COMMENT.match(lines[numbers[place] - 1])]
    if not comments or separator == " " or any(row[0].isdigit() for row in rows):
        return comments
    # Mouse #1 is a name, but among numbered vertices #1 is a line that was commented out.
    return [at for at in comments if not (_NUMBERED.fullmatch(rows[at][0]) and any(rows[at][1:]))]


def find_separator(text: str) -> str:
    """The mark that most lines share; a space stands for any run of blanks.

    >>> [find_separator(text) for text in ("a;0,5", "p38 MAPK,b", "a b 0,5", '"a;b",c')]
    [';', ',', ' ', ',']
    """
    start = "\n".join(line[:5000] for line in text.lstrip().split("\n", 200)[:200])
    start = _QUOTED.sub("x", _ATTRIBUTES.sub("", start))
    lines = [line.strip(" ") for line in start.split("\n") if not _COMMENT.match(line)]
    lines = [line for line in lines if line.strip() and re.search(r"[\s,;|]", line)]
    lines = [_DECIMAL.sub("0", line) if re.search(r"[\s;|]", line) else line for line in lines]
    lines = [re.sub(r"([,;])\t", r"\1", line) for line in lines]

    def spread(mark: str) -> tuple[int, bool, int]:
        counts = [line.rstrip("\t").count(mark) for line in lines]
        return sum(map(bool, counts)), mark == "\t", 0 if mark == "|" else sum(counts)

    best = max("\t;,|", key=spread)
    if lines and spread(best)[0] * 2 >= len(lines):
        return best
    return "\t" if lines and all("\t" in line for line in lines) else " "


@contextmanager
def no_collection() -> Iterator[None]:
    """Looking for cycles among a million new lists would take longer than making them."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _cut(text: str, lines: list[str], separator: str) -> tuple[list[list[str]], Sequence[int]]:
    """Every row, and the line on which it starts."""
    quoted, most = '"' in text, csv.field_size_limit()
    numbers: Sequence[int] = range(1, len(lines) + 1)
    long_lines = [line for line in lines if len(line) > most]
    if any(line.strip(" ").count(separator) > limits.MOST_GENES for line in long_lines):
        raise limits.too_many("columns", limits.MOST_GENES)
    if separator == " ":
        rows = list(map(_words, lines) if quoted else map(str.split, lines))
    elif quoted or any(max(map(len, line.split(separator))) > most for line in long_lines):
        records = list(_records(lines, separator))
        numbers, rows = [number for number, _ in records], [row for _, row in records]
    else:
        rows = list(map(str.split, lines, repeat(separator)))
    if quoted or not text.isascii() or any(b in text for b in _BLANKS if b != separator):
        strip = str.strip if text.isascii() else trimmed
        for row in rows:
            row[:] = map(strip, row)
    return rows, numbers


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]


def _records(lines: list[str], separator: str) -> Iterator[NumberedRow]:
    # An open quote swallows the rest of the file in silence, the end mark with it.
    ended = chain((line + "\n" for line in lines), [_END])
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    number, last = 1, len(lines)
    try:
        for cells in reader:
            if reader.line_num > last:
                if cells == [_END]:
                    return
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise ReadError(
        f"Line {number} has a quotation mark that is never closed, or a cell far too long. "
        "Close or remove the mark."
    )
