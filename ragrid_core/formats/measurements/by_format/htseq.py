"""htseq-count: a row for each gene, often with no header, then the reads that fit no gene."""

from __future__ import annotations

import re
from dataclasses import replace

from ragrid_core.formats.measurements.by_format.plain import read_cells
from ragrid_core.formats.measurements.headings import heads_names
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.table import Source

_COUNTER = re.compile(r'\n"?(?:__)?no_feature"?[\t,; ]+"?\d')


def claims(text: str) -> bool:
    return "no_feature" in text and bool(_COUNTER.search(text))


def read(source: Source, request: Request) -> Measurements:
    table = source.table
    first = table.rows[0]
    if first[0] and first[-1].isdigit() and not heads_names(first[0]):
        # The leading words are the gene's ID and whatever --additional-attr added.
        words = next(place for place, cell in enumerate(first[1:], 1) if cell.isdigit())
        numbers = (f"sample {number}" for number in range(1, len(first) - words + 1))
        header = ["gene", *[""] * (words - 1), *numbers]
        table = replace(table, rows=[header, *table.rows], line_numbers=[0, *table.line_numbers])
    return read_cells(table, request)
