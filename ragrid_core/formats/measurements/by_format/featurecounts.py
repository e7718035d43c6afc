"""Subread's featureCounts: six columns about each gene, then one of counts for each BAM file."""

from __future__ import annotations

import re

from ragrid_core.formats.measurements.by_format.plain import read_cells
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.table import Source, text_table

_COMMAND = re.compile(r'\A"?# Program:featureCounts.*')
_HEADER = re.compile(r"^\W?Geneid\W+Chr\W+Start\W+End\W+Strand\W+Length\b", re.MULTILINE)


def claims(text: str) -> bool:
    return bool(_COMMAND.match(text) or _HEADER.search(text, 0, 1_000_000))


def read(source: Source, request: Request) -> Measurements:
    # Chr, Start, End and Strand list every exon, so semicolons outnumber the separators.
    header = re.search(r"Geneid\"?([\t,;])", source.text)
    text = _COMMAND.sub("", source.text, count=1)
    return read_cells(text_table(text, header[1] if header else None), request)
