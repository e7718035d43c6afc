"""An edge list's rows, below its titles and its header."""

from __future__ import annotations

from dataclasses import dataclass, field
from operator import itemgetter

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.edge_tables.databases import Database, database_of
from ragrid_core.formats.networks.edge_tables.header import guess_header
from ragrid_core.formats.networks.edge_tables.values import Column
from ragrid_core.formats.networks.shared.annotations import (
    ARROWS_KNOWN,
    KIND_WORDS,
    SIMULATED,
    has_records,
)
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.table import Table, title_note
from ragrid_core.formats.tables.text import shown
from ragrid_core.lazy import cached_property
from ragrid_core.wording import counted

_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Rows:
    table: Table
    header: list[str]
    body: list[list[str]]
    lines: list[int]
    counts_first: bool
    _columns: dict[int, Column] = field(default_factory=dict)

    @cached_property
    def lengths(self) -> set[int]:
        return set(map(len, self.body))

    @cached_property
    def width(self) -> int:
        return min(max(len(self.header), *self.lengths), _MOST_COLUMNS)

    @cached_property
    def headings(self) -> list[str]:
        return [cell.lower() for cell in self.header]

    @cached_property
    def database(self) -> Database | None:
        return database_of(self.header)

    @cached_property
    def are_ours(self) -> bool:
        """Whether Ran-GrID wrote them, though a spreadsheet may have moved the columns since."""
        headings = set(self.headings)
        if not headings.issuperset(("source", "target")):
            return False
        if has_records(headings) or not headings.isdisjoint((ARROWS_KNOWN, SIMULATED)):
            return True
        kinds = {"", *KIND_WORDS.values()}
        return self.headings[2:3] == ["kind"] and self.column(2).distinct <= kinds

    def heading(self, place: int) -> str:
        return self.header[place] if place < len(self.header) else ""

    def title(self, place: int) -> str:
        return f"column {shown(self.heading(place)) if self.heading(place) else place + 1}"

    def column(self, place: int) -> Column:
        if place not in self._columns:
            if place < min(self.lengths):
                cells = list(map(itemgetter(place), self.body))
            else:
                cells = [row[place] if place < len(row) else "" for row in self.body]
            self._columns[place] = Column(
                self.title(place), self.heading(place), cells, self.lines, self.table.decimal_comma
            )
        return self._columns[place]


def rows_of(source: Source, dialogue: Dialogue) -> Rows:
    table, start = source.edge_table, source.header_row
    dialogue.notes += table.notes
    if counts_first := _starts_with_counts(table):
        note = "The first row was read as the numbers of vertices and edges, not as an edge."
        guess = Guess("yes", "notable", note)
    else:
        guess = guess_header(table) if start is None else Guess("yes")
    answers = {"yes": "Yes, it names the columns", "no": "No, it is an edge"}
    has_header = dialogue.one("header", "Is the first row a header?", answers, guess) == "yes"
    if start:
        dialogue.notes.append(title_note(table.rows[:start]))
    start = start or 0
    header = table.rows[start] if has_header else []
    start += has_header
    body, lines = table.rows[start:], table.line_numbers[start:]
    if header in body:
        dialogue.notes.append(f"Skipped {counted(body.count(header), 'repeat')} of the header.")
        lines = [line for line, row in zip(lines, body, strict=True) if row != header]
        body = [row for row in body if row != header]
    if not body:
        raise ReadError(
            f"The file has a header, {shown(', '.join(header))}, but no edges below it. If that "
            "row is an edge, set header to no."
        )
    if header and all(len(row) == len(header) + 1 and row[0].isdigit() for row in body):
        # R leaves its column of row numbers out of the header.
        header = ["", *header]
    return Rows(table, [] if counts_first else header, body, lines, counts_first)


def _starts_with_counts(table: Table) -> bool:
    """Benchmark files (.gr) begin with the numbers of vertices and edges, then a blank line."""
    rows, lines = table.rows, table.line_numbers
    if len(rows) < 3 or rows[0][1:] != [str(len(rows) - 1)] or lines[1] == lines[0] + 1:
        return False
    cells = [cell for row in rows for cell in row]
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return max(map(int, cells[2:])) <= int(cells[0]) and lines[2] == lines[1] + 1
