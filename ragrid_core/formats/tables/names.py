"""Names that are kept as written, but may not be what the user meant."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator

from ragrid_core.wording import listed

EXCEL_ERROR = r"#(?:(?i:N/?[ADV])\b|[¡¿]?[A-ZÀ-Þ/0]{3,12}[!?])"
"""In any language: #N/A, #NV, #DIV/0!, #WERT!, #NAME?."""

# What Excel makes of MARCH1, SEPT2, OCT4 and DEC1.
_MONTH = "(?:Mar|Sep|Oct|Dec)"
_OVERWRITTEN = re.compile(rf"{EXCEL_ERROR}|\d\d?-{_MONTH}|{_MONTH}-\d\d")


def doubts_about(names: Collection[str]) -> Iterator[str]:
    spellings = defaultdict(list)
    for name in names:
        spellings[unicodedata.normalize("NFKC", name).casefold()].append(name)
    if alike := sorted(" / ".join(sorted(s)) for s in spellings.values() if len(s) > 1):
        yield (
            "These names differ only by case or by look-alike letters, and were kept apart: "
            f"{listed(alike, 5)}."
        )
    yield from overwritten_names(names)
    if cut := sorted(filter(_has_unmatched_bracket, names)):
        yield (
            f"These names have an unmatched bracket: {listed(cut, 5)}. Check that the file was "
            "read in the right format."
        )


def overwritten_names(names: Collection[str]) -> Iterator[str]:
    if overwritten := sorted(filter(_OVERWRITTEN.fullmatch, names)):
        yield (
            "These look like dates or errors that a spreadsheet has put in place of a name: "
            f"{listed(overwritten, 5)}. Correct them in the file."
        )


def _has_unmatched_bracket(name: str) -> bool:
    return any(
        name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}")
    )
