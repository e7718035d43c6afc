"""GEO's series matrix: lines that start with ! describe the samples, and one table follows."""

from __future__ import annotations

import re
from dataclasses import replace

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.layout.geo import NO_VALUES, described, split_attribute
from ragrid_core.formats.measurements.layout.stated import Labels, read_stated
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.headers import filled_length
from ragrid_core.formats.tables.table import Source, bare_table
from ragrid_core.wording import counted

_START = re.compile(r'\s*"?!S(?:eries|ample)_\w+"?[\t,;]')
_DESCRIPTION = re.compile(r'^"?!.*', re.MULTILINE)


def claims(text: str) -> bool:
    return bool(_START.match(text)) or "!series_matrix_table_begin" in text


def read(source: Source, request: Request) -> Measurements:
    lines = _DESCRIPTION.findall(source.text)
    numbers = _DESCRIPTION.sub("", source.text)
    if "\n" not in numbers.strip():
        raise ReadError(f"The table of this GEO series matrix has no rows. {NO_VALUES}")
    if (
        "!series_matrix_table_begin" in source.text
        and "!series_matrix_table_end" not in source.text
    ):
        raise ReadError("The GEO series matrix is cut short. Download it again.")
    table = bare_table(numbers)
    samples = range(1, filled_length(table.rows[0]))
    note = f"Read {counted(len(lines), 'line')} of GEO's description, starting with !, as labels."
    labels = _labels(lines, table.separator, len(samples))
    return read_stated(replace(table, notes=(note,)), request, [0], samples, labels=labels)


def _labels(lines: list[str], separator: str, samples: int) -> Labels:
    attributes: list[list[tuple[str, str]]] = [[] for _ in range(samples)]
    for line in lines:
        if line.lstrip('"').startswith("!Sample_") and line.count('"') % 2 == 0:
            key, *values = bare_table(line, separator).rows[0]
            for sample, value in zip(attributes, values, strict=False):
                sample.append(split_attribute(key, value))
    return described(attributes)
