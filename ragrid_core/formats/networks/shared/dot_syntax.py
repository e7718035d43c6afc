"""The grammar that DOT and dagitty share.

pydot takes over 3 s for 2,000 edges, and knows none of dagitty's arrows.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.attributed import Attributes
from ragrid_core.formats.tables.text import shown

_SKIPPED = re.compile(r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_GAP = r"(?:\s++|//[^\n]*+|/\*.{0,2000}?\*/){0,50}+"
OPENING = re.compile(
    rf"^[ \t]*+(?P<strict>strict\b{_GAP})?(?P<kind>digraph|graph|dag|pdag|mag|pag)\b{_GAP}"
    rf'(?:"(?:[^"\\]|\\.){{0,500}}+"|<[^<>]{{0,500}}>|[\w.%-]++)?{_GAP}\{{',
    re.MULTILINE | re.IGNORECASE | re.DOTALL,
)
_TOKEN = re.compile(
    _SKIPPED.pattern + r'(?:(?P<quoted>"(?:[^"\\]|\\.)*+")'
    r"|(?P<arrow><->|<-@|@->|@-@|@--|--@|->|<-|--)"
    r"|(?P<word>(?:[^\s{}\[\];,=:\"<>@+/-]|-(?![->])|/(?![/*]))(?:[^\s{}\[\];,=:\"<>@/-]"
    r"|-(?![->])|/(?![/*]))*+)"
    r"|(?P<sign>.)|(?P<end>\Z))",
    re.DOTALL,
)
# A doubled backslash stays doubled, since a label gives it a meaning of its own.
_ESCAPE = re.compile(r'\\(")|(\\\\)|\\\n')
_ANGLE = re.compile("[<>]")


class Html(str):
    """A value in angle brackets."""


@dataclass
class _Scope:
    """A graph or subgraph. One that has a name may be opened again."""

    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)
    named: dict[str, _Scope] = field(default_factory=dict)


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
    defaults: Attributes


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
        self.is_strict = bool(opening["strict"])
        self._text = text
        self._seen: set[str] = set()
        self._start = self._end = opening.end()
        self._kind = self._token = ""
        self._advance()

    def statements(self) -> Iterator[Statement]:
        return self._block(_Scope(), {"node": {}, "edge": {}}, 1)

    def rest(self) -> str:
        """What follows the graph, once it has been read."""
        return self._text[self._start :].strip(" \t\n;")

    def _block(
        self, scope: _Scope, outer: dict[str, Attributes], depth: int
    ) -> Iterator[Statement]:
        """Up to the closing brace. `outer` holds the defaults of the graphs around it."""
        if depth > limits.MOST_DEPTH:
            raise limits.too_deep()
        defaults = {kind: outer[kind] | own for kind, own in scope.defaults.items()}
        while not self._take("}"):
            if self._take(";") or self._take(","):
                continue
            keyword = self._token.lower() if self._kind == "word" else ""
            if keyword in ("edge", "node", "graph") and self._next_is("["):
                self._advance()
                attributes = self._attributes()
                if keyword == "graph":
                    yield from (Setting(*pair) for pair in attributes.items())
                else:
                    defaults[keyword].update(attributes)
                    scope.defaults[keyword].update(attributes)
            elif self._kind in ("word", "quoted") and self._next_is("="):
                key = self._value()
                self._advance()
                yield Setting(key, self._value())
            else:
                yield from self._chain(scope, defaults, depth)

    def _chain(
        self, scope: _Scope, defaults: dict[str, Attributes], depth: int
    ) -> Iterator[Statement]:
        groups: list[dict[str, None]] = []
        arrows: list[str] = []
        while len(groups) == len(arrows):
            inner = _Scope()
            if is_subgraph := self._kind == "word" and self._token.lower() == "subgraph":
                self._advance()
                if self._kind in ("word", "quoted"):
                    inner = scope.named.setdefault(self._value(), inner)
            if self._take("{"):
                yield from self._block(inner, defaults, depth + 1)
            elif not is_subgraph:
                inner.members = self._names()
                # Defaults reach only the nodes that are first named after them.
                for name in [name for name in inner.members if name not in self._seen]:
                    self._seen.add(name)
                    yield Node(name, dict(defaults["node"]))
            groups.append(inner.members)
            scope.members.update(inner.members)
            if self._kind == "arrow":
                arrows.append(self._token)
                self._advance()
        attributes = self._attributes()
        if attributes and not arrows:
            yield from (Node(name, attributes) for name in groups[0])
        for left, arrow, right in zip(groups, arrows, groups[1:], strict=False):
            if len(left) * len(right) > limits.MOST_EDGES:
                raise limits.too_many("edges", limits.MOST_EDGES)
            for one, other in product(left, right):
                yield Connection(one, arrow, other, attributes, dict(defaults["edge"]))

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
            pieces.append(_ESCAPE.sub(lambda found: found[1] or found[2] or "", self._token[1:-1]))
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
                return Html(inside)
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
