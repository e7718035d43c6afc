"""Arrow text: `A -> B -- C`, one edge or chain a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.annotations import (
    Annotations,
    links_of,
    lone_vertices,
    read_comment,
    read_remark,
)
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format, Writer
from ragrid_core.formats.networks.shared.prose import is_sentence
from ragrid_core.formats.networks.shared.relations import ARROWS
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown, split_lines, trimmed
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.wording import listed

_OURS = "# Ran-GrID graph"


def _arrow_pattern(arrow: str) -> str:
    # An o may belong to a name (Rho->Rock), and so may a dash (Bcr–Abl): both need spaces.
    dash = arrow in "—–"
    before = r"(?<=\s)" if dash or arrow[0] == "o" else ""
    after = r"(?!\S)" if dash or arrow[-1] == "o" else ""
    return before + re.escape(arrow) + after


_ARROW = "|".join(map(_arrow_pattern, sorted(ARROWS, key=len, reverse=True)))
_TOKEN = re.compile(
    r'(?P<quoted>(?<![^\s,;>→←-])(?:"(?:[^"\\]|\\.)*+"|“[^“”]*+”))'
    rf"|(?P<comment>(?<!\S)(?:#|//).*)|(?P<arrow>{_ARROW})"
    r"|(?P<comma>(?<!\d),|,(?!\d))|(?P<end>;)"
)
_BULLET = re.compile(r"\s*(?:\d+[.)]|[-*•])\s+(?=[^-<→←\s])")
_HYPHENED = re.compile(r'[^\s"#,;]+(?: - [^\s"#,;]+)+')
_LOOSE_ANGLE = re.compile(r"(?<!\w)[<>]|[<>](?!\w)")
_ARROW_PIECE = re.compile(r"^[-|]|(?<!\S)(?:[-=|~]+o?|o-+)(?!\S)|[←-⇿➔-➾⟰-⟿⤀-⥿⬅]")
_REMARK = re.compile(r"\s[(\[+]|:\s|\s[-+]?\d*\.\d+$|^\{")
_PLAIN_NAME = re.compile(r"\w+(?:[-./*]\w+)*")
_SIMPLE_LINE = re.compile(r"([\w./*]+) (->|--) ([\w./*]+)")

Token = tuple[str, str]


def signature(source: Source) -> bool:
    return bool(source.lines) and source.lines[0].strip(" ") == _OURS


def shape(source: Source) -> bool:
    """Whether the first lines hold more chains than rows of a table."""
    if source.starts_with_edge_header or source.sheet:
        return False
    chains, rows, spaced = [], 0, 0
    for place, line in enumerate(source.lines):
        kinds = [kind.replace("quoted", "name") for kind, _ in _tokens(line)]
        if "name arrow name" in " ".join(kinds) and not _is_cell(line):
            chains.append(place)
        elif kinds:
            rows += bool(re.search(r"\S[\t,;]+ *[^\s,;]", line))
            spaced += " " in line.strip()
    # An arrow on the first line alone may be part of a title.
    return len(chains) >= max(rows, 1) and not (chains == [0] and spaced > 2)


def read(source: Source, draft: Draft) -> None:
    doubtful: dict[str, None] = {}
    alone: dict[str, int] = {}
    for number, line in enumerate(split_lines(source.text), 1):
        if simple := _SIMPLE_LINE.fullmatch(line):
            draft.add_edge(simple[1], ARROWS[simple[2]], simple[3])
            continue
        read_comment(line, draft)
        before = len(draft.ones)
        try:
            for statement in _statements(line):
                _add_chain(statement, draft)
                bare = (name for kind, name in statement if kind == "name")
                doubtful |= dict.fromkeys(filter(_REMARK.search, bare))
                if " -" not in line and " <" not in line:
                    # A->B C->D may be two edges run together.
                    inner = (name for kind, name in statement[1:-1] if kind == "name")
                    doubtful |= dict.fromkeys(name for name in inner if " " in name)
                if len(statement) == 1 and statement[0][0] == "name":
                    alone.setdefault(statement[0][1], number)
        except ReadError as error:
            raise ReadError(
                f"Line {number}, {shown(line)}, {error}. Write edges as A -> B or A -- B, with "
                'double quotes around an unusual name: "A, B" -> C.'
            ) from None
        if "[basis=" in line and len(draft.ones) == before + 1:
            read_remark(line, draft.ones[-1], draft.others[-1], draft)
    _refuse_edges_without_arrows(alone, draft)
    if doubtful:
        draft.note(
            f"Read as one name each: {listed(map(shown, doubtful), 5)}. Put a remark or a weight "
            "after #, and commas between several names."
        )


def write(graph: MixedGraph, annotations: Annotations) -> bytes:
    lines = [_OURS, *annotations.comments()]
    for one, mark, other in links_of(graph):
        remark = annotations.remark(one, other)
        lines.append(f"{_quoted(one)} {mark} {_quoted(other)}" + (f"  # {remark}" * bool(remark)))
    lines += map(_quoted, lone_vertices(graph))
    return "\n".join([*lines, ""]).encode()


def _quoted(name: str) -> str:
    if _PLAIN_NAME.fullmatch(name) and name != "o-o":
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _is_cell(line: str) -> bool:
    """Whether the arrow is inside a table's cell, as in the gene fusion BCR--ABL1."""
    return bool(re.search(r"\w--\w", line) and re.search(r"\S[\t,]\S", line))


def _tokens(line: str) -> Iterator[Token]:
    line = line.strip()
    if _HYPHENED.fullmatch(line):
        line = line.replace(" - ", " -- ")
    start = 0
    for found in _TOKEN.finditer(line):
        if name := trimmed(line[start : found.start()]):
            yield "name", name
        start = found.end()
        if found.lastgroup == "quoted":
            yield "quoted", trimmed(re.sub(r'\\(["\\])', r"\1", found[0][1:-1]))
        elif found.lastgroup != "comment":
            yield str(found.lastgroup), found[0]
    if name := trimmed(line[start:]):
        yield "name", name


def _statements(line: str) -> Iterator[list[Token]]:
    if bullet := _BULLET.match(line):
        line = line[bullet.end() :]
    if '"' in line and re.search(r'(?<!\S)"', _TOKEN.sub(" ", line)):
        raise ReadError("has a quotation mark that is never closed")
    statement: list[Token] = []
    for token in _tokens(line):
        if token[0] == "end":
            yield statement
            statement = []
        else:
            statement.append(token)
    yield statement


def _refuse_edges_without_arrows(alone: dict[str, int], draft: Draft) -> None:
    """Taken as a lone vertex, `B ?? C` or `B regulates C` would lose an edge."""
    joined = {*draft.ones, *draft.others} if alone else set()
    for name, number in alone.items():
        words = name.split()
        known = (words[0] in joined) + (words[-1] in joined) if len(words) > 1 else 0
        if name not in joined and (known == 2 or (known and len(words) > 2)):
            raise ReadError(
                f"Line {number}, {shown(name)}, looks like an edge but has no arrow. Write A -> B "
                "or A -- B. If it is one name, put double quotes around it; if a remark, # before."
            )


def _hides_an_arrow(name: str, *, alone: bool) -> bool:
    """Beside a real arrow, the mutation c.35G>A is a name. So is <b>x anywhere."""
    if name.count("<") != name.count(">") and (alone or _LOOSE_ANGLE.search(name)):
        return True
    return bool(_ARROW_PIECE.search(name))


def _add_chain(tokens: list[Token], draft: Draft) -> None:
    groups: list[list[str]] = [[]]
    arrows = []
    previous = ""
    for kind, text in tokens:
        if kind == "arrow":
            arrows.append(ARROWS[text])
            groups.append([])
        elif kind != "comma":
            if previous in ("name", "quoted") or "\t" in text:
                raise ReadError("has two names with no arrow between them")
            if kind == "name" and _hides_an_arrow(text, alone=len(tokens) == 1):
                raise ReadError("has an arrow of an unknown kind")
            if kind == "name" and is_sentence(text):
                raise ReadError("reads as a sentence, not as names. Put # before a remark")
            groups[-1].append(text)
            draft.add_vertex(text)
        previous = kind
    if arrows and not all(groups):
        raise ReadError("has an arrow with no name at one end")
    if any(len(group) > 2 for group in groups[1:-1]):
        raise ReadError("has a list of names between two arrows, which could mean several things")
    for place, mark in enumerate(arrows):
        # A comma between two arrows starts a new chain; at either end it makes a list.
        left = groups[place] if place == 0 else groups[place][-1:]
        right = groups[place + 1] if place == len(arrows) - 1 else groups[place + 1][:1]
        for one, other in product(left, right):
            draft.add_edge(one, mark, other)


FORMAT = Format(
    "arrow-text", "Arrow text", read, signature, shape, writer=Writer(".txt", "Arrow text", write)
)
