"""bnlearn's model string, [A][B][C|A:B], alone or inside a printed network."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown

_TERM = re.compile(r"\s*+\[([^\[\]]++)\]")
_MODEL = re.compile(r"^[ \t]*+model:\s*+(?=\[)", re.MULTILINE)
_PREFIX = re.compile(r"""\s*+(?:(?:\[1\] +|(?:[\w.]+ *(?:<-|=) *)?(?:model2network\()?)["'])?""")
_ENDING = re.compile(r"""\s*+["']?\)?\s*+\Z""")
_KNITTED = re.compile(r"^[ \t]*+#+>?", re.MULTILINE)
_ARCS = re.compile(r"^\s*+arcs: +(\d{1,9})\b", re.MULTILINE)
_NO_MODEL = ("partially directed graph", "undirected graph")


def signature(source: Source) -> bool:
    text = _KNITTED.sub("", source.start)
    if _MODEL.search(text):
        return True
    first = _TERM.match(text, _start(text))
    # R prints [,1] [,2] above a matrix.
    return bool(first and not first[1].startswith(",") and _TERM.match(text, first.end()))


def read(source: Source, draft: Draft) -> None:
    text = _KNITTED.sub("", source.text)
    printed = _MODEL.search(text)
    position = printed.end() if printed else _start(text)
    families = []
    while term := _TERM.match(text, position):
        # R wraps a long string wherever the line is full.
        child, _, given = "".join(map(str.strip, term[1].split("\n"))).partition("|")
        families.append((child.strip(), [name.strip() for name in given.split(":") if given]))
        draft.add_vertex(child.strip())
        position = term.end()
    if printed and families and families[0][0] in _NO_MODEL:
        raise ReadError(
            "This printed bnlearn network has undirected edges, so R shows no model string. Save "
            'its edges with write.csv(arcs(x), "edges.csv").'
        )
    if not families or not (printed or _ENDING.match(text, position)):
        raise ReadError(
            f"The model string has {shown(text[position:].strip())} where a term such as [C|A:B] "
            "is expected. Copy the whole of modelstring(x) again."
        )
    for child, parents in families:
        for parent in parents:
            if parent not in draft.vertices:
                raise ReadError(
                    f"The model string gives {child} the parent {shown(parent)}, which has no term "
                    "of its own. Correct the name, or copy the whole string again."
                )
            draft.add_edge(parent, "->", child)
    if printed:
        _check_summary(text[position:], draft)


def _start(text: str) -> int:
    prefix = _PREFIX.match(text)
    return prefix.end() if prefix else 0


def _check_summary(summary: str, draft: Draft) -> None:
    if (arcs := _ARCS.search(summary)) and int(arcs[1]) != len(draft.marks):
        raise ReadError(
            f"The printed network has {arcs[1]} arcs, but its model string holds "
            f"{len(draft.marks)}. Copy the whole of modelstring(x) again."
        )
    draft.note("Read the model string, and skipped the rest of the printed network.")


FORMAT = Format("model-string", "bnlearn model string", read, signature)
