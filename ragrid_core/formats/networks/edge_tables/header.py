"""Whether an edge list has a header, and what its words say about each column."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ragrid_core.formats.networks.edge_tables.databases import database_of
from ragrid_core.formats.networks.shared.dialogue import Guess
from ragrid_core.formats.networks.shared.relations import SIGNS, is_relation
from ragrid_core.formats.tables.headers import MOST_TITLE_LINES
from ragrid_core.formats.tables.numbers import MISSING, parse_number
from ragrid_core.formats.tables.table import Table
from ragrid_core.formats.tables.text import shown

# In order of trust: beside "regulator", a column called "source" names a database.
_SOURCES = (
    *("regulator", "regulatory", "tf", "transcription", "from", "parent", "cause", "upstream"),
    *("kinase", "mirna", "source", "src", "origin", "start"),
)
_TARGETS = (
    *("target", "tgt", "tg", "regulated", "to", "child", "downstream", "substrate"),
    *("destination", "dest", "dst", "effect", "end"),
)
_THINGS = frozenset(
    {"gene", "node", "vertex", "protein", "variable", "var", "interactor", "entity", "factor"}
    | {"name", "id", "symbol", "genesymbol", "official", "preferred", "label"}
)
_GLUED = re.compile("|".join(sorted({*_SOURCES, *_TARGETS, *_THINGS}, key=len, reverse=True)))
_KINDS = (
    *("kind", "directed", "interaction", "relation", "relationship", "direction", "arrow", "edge"),
    *("type", "sign", "effect", "mode", "regulation", "mor"),
)
P_VALUES = ("p", "pvalue", "pval", "padj", "fdr", "q", "qvalue")
_SCORES = (
    *("confidence", "score", "strength", "probability", "prob", "importance", "weight"),
    *("correlation", "corr", "cor", "value", *P_VALUES),
)
_CYTOSCAPE_NAME = re.compile(r"(.{1,200}?) \(([^()]+)\) (.+)")
_EDGE_NAMES = ("name", "shared name", "edge", "id", "canonicalname")
_DEFAULT_NAMES = re.compile(r"(v|x|col|column|field)[ _.]?1\t\1[ _.]?2|0\t1", re.IGNORECASE)


@dataclass(frozen=True)
class Ends:
    source: int
    target: int
    direction: Literal["directed", "undirected"]


def words(cell: str) -> list[str]:
    """
    >>> words("#regulatoryGene_1"), words("SOURCENODE")
    (['regulatory', 'gene', '1'], ['source', 'node'])
    """
    found: list[str] = []
    for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[^\W_]", cell[:80]):
        word = word.lower()
        parts = _GLUED.findall(word)
        rest = word.removeprefix("".join(parts))
        if rest in ("", "s") or (rest in "ab" and parts):
            found += [*(parts or [word]), *rest.replace("s", "")]
        else:
            found.append(word)
    return found


def named_ends(header: Sequence[str]) -> Ends | None:
    """The two columns of names, if the header's words point them out."""
    if database := database_of(header):
        one, other = (database.place(header, each) for each in database.ends)
        return Ends(one, other, "directed" if database.directed else "undirected")
    split = [words(cell) for cell in header[:100]]
    source, target = _role(split, _SOURCES), _role(split, _TARGETS)
    if source is not None and target is not None:
        return Ends(source, target, "directed")
    for place, cell in enumerate(split):
        for first, second in ("12", "ab"):
            partner = [second if word == first else word for word in cell]
            if first in cell and set() < set(cell) - {first} <= _THINGS and partner in split:
                return Ends(place, split.index(partner), "undirected")
    things = [place for place, cell in enumerate(split) if cell and _THINGS.issuperset(cell)]
    if len(things) == 1 and len(header) <= 4:
        if source is not None and set(split[source]) - _THINGS <= {"regulator", "tf", "parent"}:
            return Ends(source, things[0], "directed")
        if target is not None and "target" in split[target]:
            return Ends(things[0], target, "directed")
    return None


def kind_columns(header: Sequence[str]) -> list[int]:
    """Columns that may say what kind each edge is, the likeliest first."""
    allowed = {*_KINDS, "shared", "is", "of"}
    split = [set(words(cell)) for cell in header[:100]]
    found = [
        p for word in _KINDS for p, cell in enumerate(split) if word in cell and cell <= allowed
    ]
    return list(dict.fromkeys(p for p in found if split[p] != {"edge"} or len(header) <= 4))


def score_columns(header: Sequence[str]) -> list[int]:
    split = [words(cell) for cell in header[:100]]
    return [
        place
        for word in _SCORES
        for place, cell in enumerate(split)
        if word in cell or f"{word}s" in cell
    ]


def with_cytoscape_ends(table: Table) -> Table:
    """Cytoscape's edge table has no column for either end, only names such as `A (pp) B`."""
    header, body = table.rows[0], table.rows[1:100]
    if not body or " (" not in "".join(body[0]) or named_ends(header):
        return table
    headings = [cell.lower() for cell in header]
    for place in sorted(range(len(header)), key=lambda place: headings[place] != "name"):
        added = [["source", "target", "relation"]]
        for row in table.rows[1:]:
            if not (found := len(row) == len(header) and _CYTOSCAPE_NAME.fullmatch(row[place])):
                break
            added.append([found[1], found[3], found[2]])
        else:
            if headings[place] in _EDGE_NAMES or any(is_relation(row[2]) for row in added[1:100]):
                width = 2 if "interaction" in headings else 3
                rows = [row + more[:width] for row, more in zip(table.rows, added, strict=True)]
                return replace(table, rows=rows)
    return table


def header_row(table: Table) -> int | None:
    """Where a header that names both ends stands. A title above it may be as wide as the table."""
    for place, row in enumerate(table.rows[:MOST_TITLE_LINES]):
        ends = named_ends(row)
        if ends and not _is_an_edge(row, ends, table.rows[:place] + table.rows[place + 1 :]):
            # Further down, it is two lists pasted together, and the rows above it are edges.
            names = {cell for row in table.rows[place + 1 :] for cell in row[:2]} if place else ()
            return (
                None if any(cell in names for row in table.rows[:place] for cell in row) else place
            )
    return None


def guess_header(table: Table) -> Guess:
    """For a first row whose words do not name the ends."""
    first, rest = table.rows[0], table.rows[1:]
    quoted = shown(", ".join(first))
    names = {cell for row in rest if row != first for cell in row[:2]}
    is_edge = Guess("no", "notable", f"The first row, {quoted}, was read as an edge, not a header.")
    is_header = Guess("yes", "notable", f"The first row, {quoted}, was read as a header.")
    if not rest:
        return Guess("no")
    if not first[0] or re.match(r"#(?!\d)", first[0]):
        return is_header
    if names.intersection(first[:2]):
        return is_edge if named_ends(first) else Guess("no")
    for place in range(2, min(len(rest[0]), 10)):
        column = [row[place] if place < len(row) else "" for row in rest[:50]]
        if all(is_value(cell, table) for cell in column):
            above = first[place] if place < len(first) else ""
            if above.lower() not in MISSING:
                return Guess("no") if is_value(above, table) else is_header
            if place == 2 and len(rest) > 2:
                return is_header
    if _DEFAULT_NAMES.fullmatch("\t".join(first[:2])):
        # R's V1,V2 and pandas's 0,1 are a header, unless the other names are made the same way.
        stem = first[0][:-1]
        alike = any(name.startswith(stem) and name[len(stem) :].isdigit() for name in names)
        return Guess("no") if alike else is_header
    if any(map(str.isdigit, "".join(first[:2]))):
        return Guess("no")
    all_numbers = all(parse_number(name, table.decimal_comma) is not None for name in names)
    if all_numbers or (len(rest) > 2 and all(re.search(r"\d", name) for name in names)):
        return is_header
    return is_edge if min(map(len, first[:2])) > 1 else Guess("no")


def _role(split: list[list[str]], role: Sequence[str]) -> int | None:
    allowed = _THINGS.union(role)
    fitting = [(place, cell) for place, cell in enumerate(split) if allowed.issuperset(cell)]
    return next((place for word in role for place, cell in fitting if word in cell), None)


def is_value(cell: str, table: Table) -> bool:
    return cell in SIGNS or is_relation(cell) or parse_number(cell, table.decimal_comma) is not None


def _is_an_edge(row: list[str], ends: Ends, others: list[list[str]]) -> bool:
    """Gene1,Gene2 is an edge when the other rows hold Gene2 or Gene3."""
    if database_of(row):
        return False
    rest = [cell for place, cell in enumerate(row) if place not in (ends.source, ends.target)]
    if (kind_columns(rest) or score_columns(rest)) and not all(map(is_relation, rest)):
        return False
    pair = (row[ends.source], row[ends.target])
    if tuple(map(str.lower, pair)) in (("source", "target"), ("from", "to")):
        return False
    names = (
        cell
        for other in others
        if other != row
        for cell in other[: max(ends.source, ends.target) + 1]
    )
    if ends.direction == "undirected":
        stem = pair[0][:-1]
        return any(name.startswith(stem) and name[len(stem) :].isalnum() for name in names)
    return any(name in pair for name in names)
