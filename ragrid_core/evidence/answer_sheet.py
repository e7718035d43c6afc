"""Reading a bench sheet that the lab has filled in."""

from __future__ import annotations

from collections.abc import Collection

from ragrid_core.errors import ReadError
from ragrid_core.evidence.conditions import Answers, Condition
from ragrid_core.evidence.directions import Response
from ragrid_core.evidence.labels import meaning_of
from ragrid_core.formats.tables.table import read_table
from ragrid_core.formats.tables.text import shown

TARGET, MEASURE, RESPONSE, WORKED = "target", "measure", "response", "perturbation worked"
_YES = ("yes", "y", "true", "1")
_NO = ("no", "n", "false", "0")
_RESPONSES: dict[str, Response] = {
    **dict.fromkeys(("responded", "changed", "up", "down", *_YES), "responded"),
    **dict.fromkeys(("did not respond", "no change", "unchanged", *_NO), "did not respond"),
    **dict.fromkeys(("unclear", "?", "na", "n/a"), "unclear"),
}
_VERDICTS: dict[str, bool | None] = {
    **dict.fromkeys(("worked", *_YES), True),
    **dict.fromkeys(("failed", *_NO), False),
    **dict.fromkeys(("unclear", "?", "na", "n/a"), None),
}
_MOST_BYTES = 5 * 2**20


def read_answer_sheet(
    data: bytes, source: str, genes: Collection[str], sheet: str | None, encoding: str | None
) -> list[Condition] | None:
    """None where the file is no bench sheet."""
    try:
        table = (
            read_table(data, sheet=sheet, encoding=encoding) if len(data) < _MOST_BYTES else None
        )
    except ReadError:
        return None
    header = [cell.casefold() for cell in table.rows[0]] if table and table.rows else []
    if table is None or not {TARGET, MEASURE, RESPONSE}.issubset(header):
        return None
    answers: dict[str, dict[str, Response]] = {}
    verdicts: dict[str, bool | None] = {}
    for cells, line in zip(table.rows[1:], table.line_numbers[1:], strict=True):
        row = dict(zip(header, cells, strict=False))
        target, gene = row.get(TARGET, ""), row.get(MEASURE, "")
        said, worked = (row.get(key, "").casefold() for key in (RESPONSE, WORKED))
        if not said and not worked:
            continue
        if not target or (said and not gene):
            raise ReadError(f"Line {line} has an answer, but lacks its target or gene. Add it.")
        if said and said not in _RESPONSES:
            raise _unknown(said, line, "responded, did not respond or unclear")
        if worked and worked not in _VERDICTS:
            raise _unknown(worked, line, "yes or no")
        own = answers.setdefault(target, {})
        twice = bool(said) and own.setdefault(gene, _RESPONSES[said]) != _RESPONSES[said]
        if twice or (
            worked and verdicts.setdefault(target, _VERDICTS[worked]) != _VERDICTS[worked]
        ):
            raise ReadError(f"Line {line} contradicts an earlier line for {target}. Correct one.")
    if not answers:
        raise ReadError(
            f"This bench sheet has no answers yet. In its column “{RESPONSE}”, write responded, "
            "did not respond or unclear."
        )
    return [
        Condition(
            target,
            source,
            Answers(tuple(sorted(own.items()))),
            meaning_of(target, genes),
            worked=verdicts.get(target),
        )
        for target, own in answers.items()
    ]


def _unknown(text: str, line: int, choices: str) -> ReadError:
    return ReadError(f"Line {line} of the bench sheet says {shown(text)}. Write {choices}.")
