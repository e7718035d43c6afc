"""The structure of a Bayesian network in BIF. Its probabilities are passed over."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted, listed

_OPENING = re.compile(r"^[ \t]*+(?:network|variable)\s[^{}\n]{0,200}+\s*+\{", re.MULTILINE)
_COMMENT = re.compile(r'("[^"\n]*")|(?<!:)//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_BRACE = re.compile(r'"[^"\n]*"|[{}]')
_HEADING = re.compile(r"network\b.*|variable\s++(.+)|probability\s*+\((.+)\)", re.DOTALL)
_NAME = re.compile(r'"([^"]*)"|([^\s,|"]+)')


def signature(source: Source) -> object:
    return _OPENING.search(source.code)


def read(source: Source, draft: Draft) -> None:
    text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), source.text)
    families = []
    for heading, position in _headings(text):
        found = _HEADING.fullmatch(heading)
        if not found:
            raise ReadError(
                f"Line {_line(text, position)} opens a block, {shown(heading)}, that is no "
                "network, variable or probability. Correct it, or save the file again."
            )
        if found[1]:
            draft.add_vertex(found[1].strip('"').strip())
        elif found[2]:
            families.append(([q.strip() or bare for q, bare in _NAME.findall(found[2])], position))
    without_table = set(draft.vertices)
    for names, position in families:
        for name in names:
            if name not in draft.vertices:
                raise ReadError(
                    f"Line {_line(text, position)} gives a probability for {shown(name)}, which is "
                    "not declared. Correct the name, or add a variable block for it."
                )
        without_table.difference_update(names[:1])
        for parent in names[1:]:
            draft.add_edge(parent, "->", names[0])
    if without_table:
        draft.note(
            f"Found no probability block, and so no parents, for "
            f"{counted(len(without_table), 'variable')}: {listed(sorted(without_table), 5)}."
        )


def _headings(text: str) -> Iterator[tuple[str, int]]:
    """What stands before each outermost block, and where that block opens."""
    opening = _OPENING.search(text)
    depth, start = 0, opening.start() if opening else 0
    for brace in _BRACE.finditer(text, start):
        if brace[0] == "{":
            if not depth:
                yield text[start : brace.start()].strip(" \t\n;"), brace.start()
            depth += 1
        elif brace[0] == "}":
            depth, start = depth - 1, brace.end()
        if depth < 0:
            break
    if depth or text[start:].strip(" \t\n;"):
        raise ReadError(
            "The BIF file's braces do not match, so it may be cut short. Save it again."
        )


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


FORMAT = Format("bif", "BIF", read, signature)
