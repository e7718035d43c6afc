"""The columns of an edge list that say whether each row is an edge, and of which kind."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.edge_tables.header import words
from ragrid_core.formats.networks.reading import Urgency
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import WrittenMark
from ragrid_core.formats.networks.shared.relations import SIGNS, relation_marks
from ragrid_core.formats.networks.shared.scores import Scores
from ragrid_core.formats.tables.numbers import MISSING, parse_value
from ragrid_core.formats.tables.text import shown
from ragrid_core.lazy import cached_property
from ragrid_core.wording import counted

Marks = list[WrittenMark | None]
"""One for each row; None where the row is no edge."""

_NO_NUMBER = MISSING | {"-"}
_SIGN_WORDS = {"sign", "mor", "mode", "effect", "regulation"}
_ZERO_ROWS = {"keep": "An edge, of unknown sign or size", "skip": "No edge"}


@dataclass(frozen=True)
class Column:
    title: str
    heading: str
    cells: list[str]
    lines: Sequence[int]
    decimal_comma: bool

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    @cached_property
    def is_numeric(self) -> bool:
        filled = [cell for cell in self.cells[:500] if cell.lower() not in _NO_NUMBER]
        numbers = sum(parse_value(cell, self.decimal_comma) is not None for cell in filled)
        return numbers * 2 > len(filled) and SIGNS.isdisjoint(set(filled) - {"?"})

    @cached_property
    def is_flags(self) -> bool:
        return self.is_numeric and all(n in (-1, 0, 1, None) for n in self._parsed.values())

    @cached_property
    def is_signs(self) -> bool:
        return not SIGNS.isdisjoint(self.distinct) and self.distinct - {"", "0", "1"} <= SIGNS

    @property
    def tells_signs(self) -> bool:
        """Whether it says if each edge activates or represses, which only an arrow can."""
        is_named = not _SIGN_WORDS.isdisjoint(words(self.heading))
        return self.is_signs or (self.is_flags and (is_named or -1 in self._parsed.values()))

    @cached_property
    def _parsed(self) -> dict[str, float | None]:
        return {cell: parse_value(cell, self.decimal_comma) for cell in self.distinct}

    def numbers(self) -> list[float | None]:
        faults = {c for c, n in self._parsed.items() if n is None and c.lower() not in _NO_NUMBER}
        if faults:
            place = next(place for place, cell in enumerate(self.cells) if cell in faults)
            raise ReadError(
                f"Line {self.lines[place]} has {shown(self.cells[place])} in {self.title}, which "
                "otherwise holds numbers. Correct it, or set kind-column to none."
            )
        return list(map(self._parsed.__getitem__, self.cells))


def kind_marks(column: Column, dialogue: Dialogue, undirected: bool, urgency: Urgency) -> Marks:
    bare: Marks = ["bare"] * len(column.cells)
    if column.is_signs:
        return _without_zeros(bare, [cell == "0" for cell in column.cells], column, dialogue)
    if column.is_numeric:
        if "directed" in words(column.heading) and column.is_flags:
            return ["bare" if flag is None else "->" if flag else "--" for flag in column.numbers()]
        return scored(bare, column, dialogue, urgency)
    blank = {cell for cell in column.distinct if cell.lower() in MISSING}
    meanings = relation_marks(column.distinct - blank, dialogue, undirected=undirected)
    return [meanings.get(cell, "bare") for cell in column.cells]


def scored(marks: Marks, column: Column, dialogue: Dialogue, urgency: Urgency) -> Marks:
    numbers = column.numbers()
    if missing := numbers.count(None):
        dialogue.notes.append(
            f"Kept {counted(missing, 'row')} with no number in {column.title}, the first on line "
            f"{column.lines[numbers.index(None)]}."
        )
    scores = Scores(numbers, column.title, column.heading)
    is_p_value = (dialogue.given("keep") or scores.strong_end().value) == "low"
    if 0 in scores.sizes and not is_p_value:
        marks = _without_zeros(marks, [number == 0 for number in numbers], column, dialogue)
    is_constant = len(scores.sizes) == 1 and min(scores.sizes).is_integer()
    if column.is_flags or is_constant or (len(scores.sizes) == 1 and urgency != "required"):
        if not (dialogue.given("threshold") or dialogue.given("keep")):
            return marks
        urgency = "quiet"
    passing = scores.passing(dialogue, urgency)
    return [mark if passes else None for mark, passes in zip(marks, passing, strict=True)]


def _without_zeros(marks: Marks, zeros: list[bool], column: Column, dialogue: Dialogue) -> Marks:
    if not (count := sum(zeros)):
        return marks
    rows = counted(count, "row")
    if not column.tells_signs:
        guess = Guess("skip" if column.is_flags else "keep")
    elif count * 2 > len(zeros) and _SIGN_WORDS.isdisjoint(words(column.heading)):
        note = f"Most rows have 0 in {column.title}, so 0 was read as no edge, not an unknown sign."
        guess = Guess("skip", "notable", note)
    else:
        guess = Guess("keep", "notable", f"Kept {rows} with a sign of 0, as edges of unknown sign.")
    question = f"What does 0 in {column.title} mean?"
    if dialogue.one("zero-rows", question, _ZERO_ROWS, guess) == "keep":
        return marks
    dialogue.notes.append(f"Skipped {rows} marked 0, meaning no edge.")
    return [None if zero else mark for mark, zero in zip(marks, zeros, strict=True)]
