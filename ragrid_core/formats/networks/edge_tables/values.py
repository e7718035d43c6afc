"""The columns of an edge list that say whether each row is an edge, and of which kind."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import WrittenMark
from ragrid_core.formats.networks.edge_tables.header import P_VALUES, words
from ragrid_core.formats.networks.shared.relations import SIGNS, relation_marks
from ragrid_core.formats.tables.numbers import MISSING, parse_value
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

Marks = list[WrittenMark | None]
"""One for each row; None where the row is no edge."""


@dataclass(frozen=True)
class Column:
    title: str
    cells: list[str]
    lines: Sequence[int]
    decimal_comma: bool

    def is_numeric(self) -> bool:
        filled = [cell for cell in self.cells[:500] if cell.lower() not in MISSING]
        numbers = sum(parse_value(cell, self.decimal_comma) is not None for cell in filled)
        return numbers * 2 > len(filled) and SIGNS.isdisjoint(set(filled) - {"-", "?"})

    def is_flags(self) -> bool:
        values = {parse_value(cell, self.decimal_comma) for cell in set(self.cells)}
        return self.is_numeric() and values <= {-1, 0, 1, None}

    def is_signs(self) -> bool:
        return not SIGNS.isdisjoint(self.cells) and set(self.cells) - {"", "0", "1"} <= SIGNS

    def numbers(self) -> list[float | None]:
        parsed = {cell: parse_value(cell, self.decimal_comma) for cell in dict.fromkeys(self.cells)}
        for cell, number in parsed.items():
            if number is None and cell.lower() not in MISSING:
                raise ReadError(
                    f"Line {self.lines[self.cells.index(cell)]} has {shown(cell)} in {self.title}, "
                    "which otherwise holds numbers. Correct it, or set kind-column to none."
                )
        return [parsed[cell] for cell in self.cells]


def kind_marks(column: Column, dialogue: Dialogue, undirected: bool) -> Marks:
    if column.is_numeric():
        bare: Marks = ["bare"] * len(column.cells)
        if "directed" in words(column.title) and column.is_flags():
            return ["bare" if flag is None else "->" if flag else "--" for flag in column.numbers()]
        return above_threshold(bare, column, dialogue)
    if column.is_signs():
        return _without_zeros(
            ["bare"] * len(column.cells), [c == "0" for c in column.cells], dialogue
        )
    # Beside words such as "activates", a minus is a sign rather than a plain line.
    kinds = ["" if cell in SIGNS else cell for cell in column.cells]
    meanings = relation_marks(kinds, dialogue, undirected=undirected)
    return [meanings[kind] for kind in kinds]


def above_threshold(marks: Marks, column: Column, dialogue: Dialogue) -> Marks:
    numbers = column.numbers()
    if missing := numbers.count(None):
        dialogue.notes.append(
            f"Kept {counted(missing, 'row')} with no number in {column.title}, the first on line "
            f"{column.lines[numbers.index(None)]}."
        )
    is_p_value = not set(words(column.title)).isdisjoint(P_VALUES)
    if not is_p_value:
        marks = _without_zeros(marks, [number == 0 for number in numbers], dialogue)
    sizes = {abs(number) for number in numbers if number}
    if not sizes or sizes == {1} or (len(set(numbers)) == 1 and min(sizes).is_integer()):
        return marks
    span = f"The numbers in {column.title} run from {min(sizes):g} to {max(sizes):g}"
    if is_p_value:
        question, default = "Keep the edges with a p-value of at most what?", f"{max(1, *sizes):g}"
    else:
        question, default = "Keep the edges with a score of at least what, ignoring its sign?", "0"
    note = f"{span}, and the file does not say which rows count as edges. {default} keeps them all."
    threshold = dialogue.number("threshold", question, Guess(default, "required", note))
    kept: Marks = [
        mark
        if number is None or (number <= threshold if is_p_value else abs(number) >= threshold)
        else None
        for mark, number in zip(marks, numbers, strict=True)
    ]
    if dropped := kept.count(None) - marks.count(None):
        side = "above" if is_p_value else "below"
        dialogue.notes.append(f"Dropped {counted(dropped, 'row')} {side} {threshold:g}.")
    return kept


def _without_zeros(marks: Marks, zeros: list[bool], dialogue: Dialogue) -> Marks:
    if any(zeros):
        dialogue.notes.append(f"Skipped {counted(sum(zeros), 'row')} marked 0, meaning no edge.")
    return [None if zero else mark for mark, zero in zip(marks, zeros, strict=True)]
