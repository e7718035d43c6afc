"""The structure of a Bayesian network in BIF. Its probabilities are passed over."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted, listed

OPENING = re.compile(r"^[ \t]*(?:network|variable)\s[^{}\n]{0,200}\s?\{", re.MULTILINE)
_COMMENT = re.compile(r'("[^"\n]*")|//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_BLOCK = re.compile(
    r'(?:^|\})[ \t]*(?:variable\s++("[^"\n]*"|[^\s{}]++)|probability\s*+\(([^(){}]*+)\))\s*+\{',
    re.MULTILINE,
)
_NAME = re.compile(r'"([^"]*)"|([^\s,|"]+)')


def read_bif(text: str, draft: Draft) -> None:
    text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    if text.count("{") != text.count("}"):
        raise ReadError(
            "The BIF file's braces do not match, so it may be cut short. Save it again."
        )
    blocks = list(_BLOCK.finditer(text))
    for block in blocks:
        if block[1]:
            draft.add_vertex(block[1].strip('"').strip())
    without_table = set(draft.vertices)
    for block in blocks:
        names = [quoted.strip() or bare for quoted, bare in _NAME.findall(block[2] or "")]
        for name in names:
            if name not in draft.vertices:
                line = text.count("\n", 0, block.end()) + 1
                raise ReadError(
                    f"Line {line} gives a probability for {shown(name)}, which is not declared. "
                    "Correct the name, or add a variable block for it."
                )
        without_table.difference_update(names[:1])
        for parent in names[1:]:
            draft.add_edge(parent, "->", names[0])
    if without_table:
        draft.dialogue.notes.append(
            f"Found no probability block, and so no parents, for "
            f"{counted(len(without_table), 'variable')}: {listed(sorted(without_table), 5)}."
        )
