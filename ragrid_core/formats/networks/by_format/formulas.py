"""Formulas as lavaan and ggdag write them: an effect, a tilde, then its causes."""

from __future__ import annotations

import re
from itertools import product

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown, split_lines

_TERM = r"(?:[-\w.]++\s*+\*\s*+)?+\w[\w./-]*+"
_SUM = rf"{_TERM}(?:\s*+\+\s*+{_TERM})*+"
_FORMULA = re.compile(rf"({_SUM})\s*+(=~|~~|~)\s*+({_SUM})\s*+,?")
_MARKS: dict[str, WrittenMark] = {"~": "<-", "=~": "->", "~~": "<->"}


def signature(source: Source) -> bool:
    lines = [line for line in map(_code, source.lines) if line]
    return sum(bool(_FORMULA.fullmatch(line.rstrip("+ "))) for line in lines) * 2 > len(lines)


def read(source: Source, draft: Draft) -> None:
    held = ""
    for number, line in enumerate(map(_code, split_lines(source.text)), 1):
        if line.endswith("+"):
            held += line
        elif line:
            formula = _FORMULA.fullmatch(held + line)
            if not formula:
                raise ReadError(
                    f"Line {number}, {shown(line)}, is not a formula that can be read. Write it as "
                    "Mek ~ Raf + PKA, or put # before it."
                )
            _add(_names(formula[1]), formula[2], _names(formula[3]), draft)
            held = ""
    if held:
        raise ReadError("The last formula ends in +. Add its last term.")


def _code(line: str) -> str:
    return line.partition("#")[0].strip()


def _names(terms: str) -> list[str]:
    """A factor before * labels or fixes the coefficient, and 1 stands for the intercept."""
    names = (term.rpartition("*")[2].strip() for term in terms.split("+"))
    return [name for name in names if name not in ("0", "1")]


def _add(left: list[str], operator: str, right: list[str], draft: Draft) -> None:
    draft.add_vertices((*left, *right))
    if operator == "=~":
        draft.unobserved.update(left)
    for one, other in product(left, right):
        # A ~~ A is a variance.
        if one != other or operator != "~~":
            draft.add_edge(one, _MARKS[operator], other)


FORMAT = Format("formulas", "lavaan formulas", read, signature)
