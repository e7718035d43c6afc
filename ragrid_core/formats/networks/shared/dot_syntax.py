"""The grammar that DOT and dagitty share.

pydot takes over 3 s for 2,000 edges, and knows none of dagitty's arrows.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.attributed import Attributes
from ragrid_core.formats.tables.text import shown

OPENING = re.compile(
    r"^[ \t]*+(?:strict\s++)?(?P<kind>digraph|graph|dag|pdag|mag|pag)\b\s*+"
    r'(?:"[^"\n]{0,500}"|[\w.-]++)?\s*+\{',
    re.MULTILINE | re.IGNORECASE,
)
_SKIPPED = re.compile(r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_TOKEN = re.compile(
    _SKIPPED.pattern + r'(?:(?P<quoted>"(?:[^"\\]|\\.)*+")'
    r"|(?P<arrow><->|<-@|@->|@-@|@--|--@|->|<-|--)"
    r"|(?P<word>(?:[^\s{}\[\];,=:\"<>@+/-]|-(?![->])|/(?![/*]))(?:[^\s{}\[\];,=:\"<>@/-]"
    r"|-(?![->])|/(?![/*]))*+)"
    r"|(?P<sign>.)|(?P<end>\Z))",
    re.DOTALL,
)
_ESCAPE = re.compile(r'\\(["\\])|\\\n')
_ANGLE = re.compile("[<>]")


@dataclass(frozen=True)
class Node:
    name: str
    attributes: Attributes


@dataclass(frozen=True)
class Connection:
    one: str
    arrow: str
    other: str
    attributes: Attributes


@dataclass(frozen=True)
class Setting:
    key: str
    value: str


Statement = Node | Connection | Setting


class Parser:
    def __init__(self, text: str) -> None:
        # A comment may share the opening's line, or hold an opening of its own.
        text = _SKIPPED.sub(lambda comments: "\n" * comments[0].count("\n"), text, count=1)
        opening = OPENING.search(text)
        if not opening:
            raise ReadError(
                "The file does not begin with “digraph {”, “graph {” or “dag {”. Add that line, "
                "or choose another format."
            )
        self._text = text
        self._start = self._end = opening.end()
        self._kind = self._token = ""
        self._advance()

    def statements(self) -> Iterator[Statement]:
        return self._block({}, {}, 1)

    def rest(self) -> str:
        """What follows the graph, once it has been read."""
        return self._text[self._start :].strip(" \t\n;")

    def _block(
        self, defaults: Attributes, members: dict[str, None], depth: int
    ) -> Iterator[Statement]:
        """Up to the closing brace. `members` gathers the nodes, for an edge to the whole group."""
        if depth > limits.MOST_DEPTH:
            raise limits.too_deep()
        defaults = dict(defaults)
        while not self._take("}"):
            if self._take(";") or self._take(","):
                continue
            keyword = self._token.lower() if self._kind == "word" else ""
            if keyword in ("edge", "node", "graph") and self._next_is("["):
                self._advance()
                attributes = self._attributes()
                if keyword == "edge":
                    defaults.update(attributes)
                elif keyword == "graph":
                    yield from (Setting(*pair) for pair in attributes.items())
            elif self._kind in ("word", "quoted") and self._next_is("="):
                key = self._value()
                self._advance()
                yield Setting(key, self._value())
            else:
                yield from self._chain(defaults, members, depth)

    def _chain(
        self, defaults: Attributes, members: dict[str, None], depth: int
    ) -> Iterator[Statement]:
        groups: list[dict[str, None]] = []
        arrows: list[str] = []
        while len(groups) == len(arrows):
            group: dict[str, None] = {}
            if self._kind == "word" and self._token.lower() == "subgraph":
                self._advance()
                if self._kind in ("word", "quoted"):
                    self._advance()
            if self._take("{"):
                yield from self._block(defaults, group, depth + 1)
            else:
                group = self._names()
                yield from (Node(name, {}) for name in group)
            groups.append(group)
            members.update(group)
            if self._kind == "arrow":
                arrows.append(self._token)
                self._advance()
        attributes = self._attributes()
        if attributes and not arrows:
            yield from (Node(name, attributes) for name in groups[0])
        attributes = defaults | attributes
        for left, arrow, right in zip(groups, arrows, groups[1:], strict=False):
            if len(left) * len(right) > limits.MOST_EDGES:
                raise limits.too_many("edges", limits.MOST_EDGES)
            yield from (Connection(a, arrow, b, attributes) for a, b in product(left, right))

    def _names(self) -> dict[str, None]:
        """`a, b` is a list, as in Graphviz. A port after a colon is passed over."""
        names: dict[str, None] = {}
        while True:
            names[self._value()] = None
            while self._take(":"):
                self._value()
            if not self._take(",") or self._kind not in ("word", "quoted"):
                return names

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                if not (self._take(",") or self._take(";")):
                    key = self._value()
                    attributes[key] = self._value() if self._take("=") else "true"
        return attributes

    def _value(self) -> str:
        if self._kind == "sign" and self._token == "<":
            return self._html()
        if self._kind == "word":
            word = self._token
            self._advance()
            return word
        pieces: list[str] = []
        while not pieces or self._take("+"):
            if self._kind != "quoted":
                raise self._unexpected()
            pieces.append(_ESCAPE.sub(lambda found: found[1] or "", self._token[1:-1]))
            self._advance()
        return "".join(pieces)

    def _html(self) -> str:
        depth = 0
        for angle in _ANGLE.finditer(self._text, self._start):
            depth += 1 if angle[0] == "<" else -1
            if depth == 0:
                inside = self._text[self._start + 1 : angle.start()]
                self._end = angle.end()
                self._advance()
                return " ".join(re.sub("<[^<>]*>", "", inside).split())
        raise self._unexpected()

    def _advance(self) -> None:
        found = _TOKEN.match(self._text, self._end)
        assert found and found.lastgroup
        self._kind, self._token = found.lastgroup, found[found.lastgroup]
        self._start, self._end = found.span(found.lastgroup)

    def _take(self, sign: str) -> bool:
        taken = self._token == sign
        if taken:
            self._advance()
        return taken

    def _next_is(self, sign: str) -> bool:
        found = _TOKEN.match(self._text, self._end)
        return found is not None and found["sign"] == sign

    def _unexpected(self) -> ReadError:
        if self._kind == "end":
            return ReadError("The graph ends before its closing brace. Add the missing }.")
        line = self._text.count("\n", 0, self._start) + 1
        return ReadError(
            f"Line {line} has {shown(self._token)} where a name is expected. Check the brackets "
            "and arrows near it, and put double quotes around unusual names."
        )
