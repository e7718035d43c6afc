"""networkx's adjacency lists: a vertex and its neighbours on one line, or on one line each."""

from __future__ import annotations

import re

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.scores import SCORE_FLAGS, Scores
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.text import shown, split_lines

Lists = list[tuple[str, list[str]]]

_STAMP = re.compile(r"^# GMT \w{3} \w{3} +\d", re.MULTILINE)
_COLON = re.compile(r"[^:,<>{}]+:(?:\s[^:<>{}]*)?")
_COUNTED = re.compile(r"(.+?)\s(\d{1,7})")
_NEIGHBOUR = re.compile(r"([^{]+?)\s\{(?:.*?'weight': ([-+\d.e]+))?.*\}")


def signature(source: Source) -> bool:
    if _STAMP.search(source.start, 0, 1000) or _is_multiline(source.lines):
        return True
    # Unlike settings, which have colons too, some neighbours head a line of their own.
    lists = _lists(source) if _has_colons(source) else []
    heads = {head for head, _ in lists}
    return sum(not heads.isdisjoint(rest) for _, rest in lists) * 4 > len(lists)


def shape(source: Source) -> bool:
    """Every name heads exactly one line, and the lines are of several lengths."""
    if source.names_its_ends or any(map(source.options.get, ("kind-column", "header"))):
        return False
    if source.ending == ".adjlist":
        return True
    table = source.table
    lengths = {len(row) - row.count("") for row in table.rows[:2000]}
    if len(lengths) < 2 or max(lengths) < 3:
        return False
    lists = _lists(source)
    heads = {head for head, _ in lists}
    return len(heads) == len(lists) and all(
        heads.issuperset(rest) and len(set(rest)) == len(rest) for _, rest in lists
    )


def read(source: Source, draft: Draft) -> None:
    if _is_multiline(source.lines):
        _read_multiline(source.text, draft)
    else:
        for head, rest in _lists(source):
            draft.add_vertices((head, *rest))
            draft.add_edges([head] * len(rest), ["bare"] * len(rest), rest)
    draft.expect_lines_if_symmetric()


def _lists(source: Source) -> Lists:
    """The table is no help here: it would take a short first line for a title."""
    if source.sheet:
        rows = source.sheet.rows
    elif _has_colons(source):
        between = r":\s|:$|," if "," in source.text else r":?\s|:$"
        rows = [re.split(between, line.partition("#")[0]) for line in split_lines(source.text)]
    else:
        separator = source.table.separator.strip(" ") or None
        lines = (line.partition("#")[0] for line in split_lines(source.text))
        rows = [line.split(separator) for line in lines]
    filled = ([cell.strip() for cell in row if cell.strip()] for row in rows)
    return [(row[0], row[1:]) for row in filled if row]


def _has_colons(source: Source) -> bool:
    """As in “Raf: Mek, Erk”."""
    return all(_COLON.fullmatch(line) for line in source.lines if "#" not in line)


def _is_multiline(lines: list[str]) -> bool:
    data = [line.strip() for line in lines if not line.lstrip().startswith("#")]
    first = next((place for place, line in enumerate(data) if line.endswith("}")), 0)
    return first > 0 and all(map(_COUNTED.fullmatch, data[:first]))


def _read_multiline(text: str, draft: Draft) -> None:
    head, owed = "", 0
    edges: list[tuple[str, str, float | None]] = []
    for number, line in enumerate(map(str.strip, split_lines(text)), 1):
        if not line or line.startswith("#"):
            continue
        found = (_NEIGHBOUR if owed else _COUNTED).fullmatch(line[:2000])
        if not found:
            wanted = f"a neighbour of {head}" if owed else "a name and its number of neighbours"
            raise ReadError(f"Line {number}, {shown(line)}, should be {wanted}. Export it again.")
        draft.add_vertex(found[1].strip())
        if owed:
            edges.append((head, found[1].strip(), parse_number(found[2] or "", False)))
            owed -= 1
        else:
            head, owed = found[1].strip(), int(found[2])
    if owed:
        raise ReadError("The adjacency list ends in the middle of a vertex. Export it again.")
    scores = Scores([weight for _, _, weight in edges], "the edges' weights")
    passing = scores.passing(draft.dialogue, "quiet") if scores.sizes else [True] * len(edges)
    for (one, other, _), passes in zip(edges, passing, strict=True):
        if passes:
            draft.add_edge(one, "bare", other)


FORMAT = Format("adjacency-list", "Adjacency list", read, signature, shape, SCORE_FLAGS)
