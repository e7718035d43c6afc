"""GenePattern's GCT 1.2, and 1.3 with its rows and columns of annotation."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements.layout.stated import read_stated
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.headers import filled_length
from ragrid_core.formats.tables.table import Source, bare_table
from ragrid_core.wording import counted

_VERSION = re.compile(r'\s*"?#1\.([23])"?[ \t,;]*\n')
_SIZES = re.compile(r"\s*(\d{1,9}(?:([ \t,;])+\d{1,9}){1,3})[ \t,;]*$", re.MULTILINE)


def claims(text: str) -> bool:
    version = _VERSION.match(text)
    # A first comment such as #1.2 could be anything, but not with sizes and a header below it.
    return bool(version and re.compile(r'[\d\s,;]*\n"?[^\d\s]').match(text, version.end() - 1))


def read(source: Source, request: Request) -> Measurements:
    version = _VERSION.match(source.text)
    sizes = version and _SIZES.match(source.text, version.end())
    if not sizes:
        raise ReadError(
            "The second line of a GCT file must give the numbers of genes and samples. Export "
            "the file again, or remove the first line."
        )
    numbers = [int(number) for number in re.findall(r"\d+", sizes[1])]
    genes, samples, about_genes, about_samples = (*numbers, *[1, 0][len(numbers) - 2 :])
    skipped = "\n" * source.text.count("\n", 0, sizes.end())
    table = bare_table(skipped + source.text[sizes.end() :], sizes[2].replace(" ", "\t"))
    found = len(table.rows) - 1 - about_samples, filled_length(table.rows[0]) - 1 - about_genes
    if found != (genes, samples):
        raise ReadError(
            f"The GCT file announces {counted(genes, 'gene')} and {counted(samples, 'sample')}, "
            f"but holds {max(found[0], 0):,} and {max(found[1], 0):,}. If it was cut short, "
            "download it again; if you edited it, correct its second line."
        )
    first = 1 + about_genes
    return read_stated(table, request, range(first), range(first, first + samples), about_samples)
