"""Telling names from sentences and from pieces of a program."""

from __future__ import annotations

import re

# Short words such as "for", "so" and "to" are left out, since they also name genes of the fly.
_EVERYDAY = re.compile(
    r"(?<![\w-])(?:[Tt]h(?:e|is|at|ese|ere|anks?)|[Yy]our?|[Dd]ear|[Pp]lease|[Hh]ello|[Ww]e|[Oo]ur"
    r"|[Ss]incerely|[Rr]egards|wishes|is|are|was|were|have|has|will|would|it|am|my|me|import|def)"
    r"(?![\w-])"
)
_SENTENCE_END = re.compile(r"[^\W\d_]{2}[.!?]$")
_SYNTAX = re.compile(r"[=:;,*&|~{}()\[\]<>!.]+|[-•]|.*[:,;{(]|>.*")
_SETTING = re.compile(r"[\w.-]+ ?= ?[^=>]|[\w.-]+:(?: [^,;]*)?$|\[\w[\w .-]*\]$")
_GREETING = re.compile(r"(?:Hi|Hello|Dear|Best|Cheers|Thanks|Kind regards)(?:[ ,!][^<>→←-]*)?$")


def is_sentence(text: str) -> bool:
    """
    >>> is_sentence("Thank you for the data"), is_sentence("regulation of the cell cycle")
    (True, False)
    """
    if text.count(" ") < 2:
        return False
    return bool(_SENTENCE_END.search(text[-3:])) or len(_EVERYDAY.findall(text[:500])) > 1


def is_unlike_a_name(text: str) -> bool:
    everyday = _EVERYDAY.match(text) or (" " in text and _EVERYDAY.fullmatch(text.split()[-1]))
    return bool(everyday or _SYNTAX.fullmatch(text) or is_sentence(text))


def are_words(cell: str) -> bool:
    """As in any language, and unlike most symbols, which have digits or more capitals.

    >>> [are_words(cell) for cell in ("Viele Grüße", "Raf", "p53", "MYC")]
    [True, True, False, False]
    """
    parts = cell.rstrip(".,!?").split()
    return all(word.isalpha() and (word[1:].islower() or len(parts) > 1) for word in parts)


def is_prose(lines: list[str]) -> bool:
    """Whether over a third of the lines begin as a sentence or a statement does."""
    starts = [line.strip() for line in lines if not line.lstrip().startswith(("#", "//"))]
    return sum(map(_is_worded, starts)) * 3 > len(starts)


def _is_worded(line: str) -> bool:
    if "\t" in line:
        return any(map(is_sentence, line.split("\t")[:2]))
    if _SETTING.match(line) or _GREETING.match(line):
        return True
    cells = [cell.strip() for cell in re.split("[,;|#]", re.sub('"[^"]*"', "x", line))[:2]]
    return any(is_sentence(cell) or (" " in cell and is_unlike_a_name(cell)) for cell in cells)
