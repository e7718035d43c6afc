"""dagitty's model code, with or without its dag { }, and inside a call in R."""

from __future__ import annotations

import re

from ragrid_core.formats.networks.shared.attributed import ATTRIBUTE_FLAGS
from ragrid_core.formats.networks.shared.dot_graphs import read_statements
from ragrid_core.formats.networks.shared.dot_syntax import OPENING
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.source import Source

_HIDING = ("latent", "l", "unobserved", "u", "selected", "s")
_CALL = re.compile(r"""\bdagitty\(\s*+(?:x *= *)?(?:'([^']*+)'|"((?:[^"\\]|\\.)*+)")\s*\)""")
_OWN_SYNTAX = re.compile(
    r'\[ *(?:(?:exposure|outcome|latent|unobserved|adjusted|selected) *[,\]]|pos *= *")'
    r"|(?:->|<-) *\{[^{}\n]*\}"
)


def signature(source: Source) -> bool:
    code = source.code
    if opening := OPENING.search(code):
        return not opening["kind"].lower().endswith("graph")
    return bool(_CALL.search(code) or (_OWN_SYNTAX.search(code) and re.search("->|<-", code)))


def read(source: Source, draft: Draft) -> None:
    text = source.text
    if call := _CALL.search(text):
        text = "\n" * text.count("\n", 0, call.start()) + (call[1] or call[2] or "").replace(
            '\\"', '"'
        )
        draft.note("Read the graph inside dagitty(), and skipped the R code around it.")
    if not OPENING.search(re.sub(r"/\*.*?(?:\*/|\Z)", "", text[:100_000], flags=re.DOTALL)):
        text = f"dag {{ {text}\n}}"
    read_statements(text, draft, _HIDING)


FORMAT = Format("dagitty", "dagitty", read, signature, flags=ATTRIBUTE_FLAGS)
