"""Which columns of an edge list hold the two names, the kind and the score."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import median_low

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.edge_tables.evidence import refuse_other_tables
from ragrid_core.formats.networks.edge_tables.header import kind_columns, named_ends, score_columns
from ragrid_core.formats.networks.edge_tables.rows import Rows
from ragrid_core.formats.networks.edge_tables.values import Column
from ragrid_core.formats.networks.reading import Urgency
from ragrid_core.formats.networks.shared.annotations import has_records
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.relations import SIGN_UNKNOWN, SIGNS, is_relation
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import listed

_MOST_KINDS = 50


@dataclass(frozen=True)
class Layout:
    source: Column
    target: Column
    kind: Column | None
    score: Column | None
    votes: Column | None
    """How often bnlearn's resamples found the arrow this way round."""
    direction: str
    """What the header says: directed, undirected or nothing."""


def choose_layout(rows: Rows, dialogue: Dialogue) -> Layout:
    if rows.width < 2:
        raise ReadError(
            f"Line {rows.lines[0]}, {shown(rows.body[0][0])}, is not an edge, and nor is any "
            "other. Give two names a line, or write arrows such as A -> B."
        )
    ends = named_ends(rows.header)
    usual = (ends.source, ends.target) if ends else _unnamed_ends(rows)
    told = any(map(dialogue.given, ("format", "source-column", "target-column")))
    if not ends and not told:
        refuse_other_tables(rows, usual, dialogue)
    if not dialogue.given("kind-column"):
        _check_row_lengths(rows)
    labels = {
        str(place + 1): rows.heading(place) or f"Column {place + 1}" for place in range(rows.width)
    }
    urgency = "quiet" if ends else _doubt(rows, usual)
    source, target = (
        int(dialogue.one(f"{end}-column", question, labels, _end_guess(rows, place, urgency))) - 1
        for end, question, place in (
            ("source", "Which column holds the first name (the cause)?", usual[0]),
            ("target", "Which column holds the second name (the effect)?", usual[1]),
        )
    )
    if source == target:
        # Swapping the columns takes two clicks, and the first must not end in an error.
        if dialogue.given("source-column") and dialogue.given("target-column"):
            raise ReadError("Both names would come from one column. Choose two different columns.")
        source, target = usual[::-1]
        dialogue.restate("source-column", str(source + 1))
        dialogue.restate("target-column", str(target + 1))
    others = [place for place in range(rows.width) if place not in (source, target)]
    kind, score = _value_columns(rows, others, labels, dialogue)
    votes = None
    if rows.headings[-4:] == ["from", "to", "strength", "direction"] and kind == rows.width - 2:
        votes = rows.width - 1 if rows.column(rows.width - 1).is_numeric else None
    unused = [rows.title(place) for place in others if place not in (kind, score, votes)]
    if unused and not rows.are_ours:
        lead = f"Recognised the columns of {rows.database.name}. " if rows.database else ""
        dialogue.notes.append(f"{lead}Did not use {listed(unused, 3 if lead else 5)}.")
    return Layout(
        rows.column(source),
        rows.column(target),
        None if kind is None else rows.column(kind),
        None if score is None else rows.column(score),
        None if votes is None else rows.column(votes),
        ends.direction if ends else "",
    )


def _end_guess(rows: Rows, place: int, urgency: Urgency) -> Guess:
    note = f"The file does not say which columns hold the names; {rows.title(place)} was taken."
    return Guess(str(place + 1), urgency, "" if urgency == "quiet" else note)


def _unnamed_ends(rows: Rows) -> tuple[int, int]:
    if rows.width < 3:
        return 0, 1
    first, second, third = map(rows.column, range(3))
    counting = any(
        first.cells == [str(start + place) for place in range(len(rows.body))] for start in (0, 1)
    )
    unnamed = bool(rows.header) and not rows.header[0]
    if counting and (unnamed or not (second.is_numeric or third.is_numeric)):
        return 1, 2
    return (0, 2) if all(is_relation(cell) for cell in second.cells if cell) else (0, 1)


def _doubt(rows: Rows, ends: tuple[int, int]) -> Urgency:
    if rows.width == 2 or (ends == (0, 1) and (rows.width == 3 or _are_kinds(rows.column(2)))):
        return "quiet"
    one, other = (rows.column(place).distinct for place in ends)
    return "required" if rows.width > 3 and one.isdisjoint(other) else "notable"


def _are_kinds(column: Column) -> bool:
    """TRRUST has Unknown beside Activation and Repression."""
    filled = column.distinct - {""}
    if column.is_signs or not 0 < len(filled) <= _MOST_KINDS:
        return column.is_signs
    strange = {cell.lower() for cell in filled if not is_relation(cell)}
    return len(strange) < len(filled) and strange <= SIGNS | SIGN_UNKNOWN


def _check_row_lengths(rows: Rows) -> None:
    """A separator inside a name shifts the cells after it, and would make a false edge."""
    spaced = rows.table.separator == " "
    if not (spaced or rows.header) or max(rows.lengths) <= max(2, len(rows.header)):
        return
    width = len(rows.header)
    if not named_ends(rows.header):
        lengths = [len(row) for row in rows.body if len(row) > 1]
        width = max(width, median_low(lengths or [2]))
    for line, row in zip(rows.lines, rows.body, strict=True):
        if len(row) > width and any(row[width:]):
            raise ReadError(
                f"Line {line}, {shown((rows.table.separator or ' ').join(row))}, has more cells "
                f"than the {width} expected. Put double quotes around a name or number that "
                "holds the separator, or save the file with tabs between the columns."
            )


def _value_columns(
    rows: Rows, others: list[int], labels: dict[str, str], dialogue: Dialogue
) -> tuple[int | None, int | None]:
    if not others:
        return None, None
    scores = [
        place
        for place in score_columns(rows.header)
        if place in others and rows.column(place).is_numeric and not has_records(rows.headings)
    ]
    guess = _guess_kind(rows, others, scores, bool(dialogue.given("kind-column")))
    answers = {"none": "None: every row is an edge"}
    answers |= {str(place + 1): labels[str(place + 1)] for place in others}
    question = "Which column gives each edge's kind, sign or score?"
    answer = dialogue.one("kind-column", question, answers, guess)
    if answer == "none":
        return None, None
    kind = int(answer) - 1
    is_score = kind in scores or (rows.column(kind).is_numeric and not rows.column(kind).is_flags)
    return kind, scores[0] if scores and not is_score else None


def _guess_kind(rows: Rows, others: list[int], scores: list[int], answered: bool) -> Guess:
    if (database := rows.database) and database.kind:
        if (place := database.place(rows.header, database.kind)) in others:
            return Guess(str(place + 1))
    elif database:
        return Guess(str(scores[0] + 1) if scores else "none")
    for place in kind_columns(rows.header):
        column = rows.column(place)
        if (
            scores
            and rows.headings[place] == "direction"
            and "strength" in rows.headings
            and column.is_numeric
        ):
            continue
        if place in others and (column.is_flags or not column.is_numeric):
            return Guess(str(place + 1))
    if scores:
        return Guess(str(scores[0] + 1))
    candidates = [place for place in others if place > 0][: 20 if rows.header else 1]
    for place in candidates:
        if _are_kinds(rows.column(place)):
            return Guess(str(place + 1))
    if not candidates or (rows.header and rows.width > 3):
        return Guess("none")
    place = candidates[0]
    column = rows.column(place)
    note = f"Read {column.title} as saying whether each row is an edge, and of which kind."
    if column.is_numeric:
        return Guess(str(place + 1), "notable" if rows.header else "quiet", note)
    if rows.header:
        return Guess("none")
    kinds = column.distinct - {""}
    if not answered and (clash := kinds & {cell for row in rows.body for cell in row[:2]}):
        raise ReadError(
            f"Line {rows.lines[column.cells.index(min(clash))]} has a third name, "
            f"{shown(min(clash))}. Give two names a line, or set kind-column to none to use only "
            "the first two columns."
        )
    return Guess(str(place + 1), "notable", note) if len(kinds) <= _MOST_KINDS else Guess("none")
