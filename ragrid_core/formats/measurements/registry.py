"""Every format of measurements that is text or a sheet, in the order in which they are tried."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.by_format import (
    featurecounts,
    gct,
    htseq,
    series_matrix,
    soft,
)
from ragrid_core.formats.measurements.by_format.plain import read_plain
from ragrid_core.formats.measurements.differential import differential_phrase
from ragrid_core.formats.measurements.hdf5.archive import hdf5_phrase, is_hdf5
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.measurements.unread import unread_text
from ragrid_core.formats.tables.table import Source, text_table
from ragrid_core.formats.tables.text import decode
from ragrid_core.formats.tables.workbook import is_workbook

_GLIMPSE = 20_000


@dataclass(frozen=True)
class Format:
    name: str
    phrase: str
    """As in "This is ..."."""
    claims: Callable[[str], bool]
    read: Callable[[Source, Request], Measurements]
    genes_in_rows: bool = True
    """Whether the format itself says so."""


PLAIN = Format("Table", "a table", lambda text: True, read_plain, genes_in_rows=False)
FORMATS = (
    Format("GCT", "a GCT file", gct.claims, gct.read),
    Format("GEO series matrix", "a GEO series matrix", series_matrix.claims, series_matrix.read),
    Format("GEO SOFT", "a GEO SOFT file", soft.claims, soft.read),
    Format("featureCounts", "featureCounts output", featurecounts.claims, featurecounts.read),
    Format("HTSeq", "HTSeq output", htseq.claims, htseq.read),
    PLAIN,
)


def format_of(text: str) -> Format:
    if unread := unread_text(text):
        unread.refuse()
    return next(each for each in FORMATS if each.claims(text))


def measurement_format(data: bytes) -> str | None:
    """What unpacked bytes are, if a glance shows that they are measurements or results.

    >>> measurement_format(b"#1.2\\n2\\t2\\nName\\tDescription"), measurement_format(b"a,b\\n1,2")
    ('a GCT file', None)
    """
    if is_hdf5(data):
        return hdf5_phrase(data)
    if is_workbook(data):
        return None
    try:
        ends = data if len(data) <= 2 * _GLIMPSE else data[:_GLIMPSE] + data[-_GLIMPSE:]
        text = decode(ends).text
        found = next(each for each in FORMATS if each.claims(text))
        if found is not PLAIN:
            return found.phrase
        return differential_phrase(text_table("\n".join(text.split("\n")[:40])).rows[:3])
    except RagridError:
        return None
