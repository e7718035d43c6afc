"""Taking values out of a project's JSON, and refusing those that do not belong."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from typing import Any, TypeVar

from ragrid_core.errors import ReadError

_T = TypeVar("_T")
# JSON can spell half a character, which nothing else can show or write.
_SURROGATE = re.compile("[\ud800-\udfff]")


def field_in(section: Any, key: str, kind: type[_T]) -> _T:
    if not isinstance(section, dict) or type(section.get(key)) is not kind:
        raise damaged(f"its entry “{key}” is missing or of the wrong kind")
    value: _T = section[key]
    return value


def number_in(section: dict[str, Any], key: str, least: float = 0, most: float = 1e300) -> float:
    value: float = section.get(key, math.nan)
    if type(value) not in (int, float) or not least <= value <= most:
        raise damaged(f"its entry “{key}” is not a number in range")
    return value


def text_in(section: dict[str, Any], key: str, allowed: Collection[str] | None = None) -> str:
    return checked_texts([section.get(key)], key, allowed)[0]


def names_in(section: Any, key: str, names: set[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(checked_texts(field_in(section, key, list), key, names)))


def checked_texts(values: Any, key: str, allowed: Collection[str] | None = None) -> tuple[str, ...]:
    if not isinstance(values, list):
        raise damaged(f"its entry “{key}” is of the wrong kind")
    for value in values:
        known = isinstance(value, str) and (allowed is None or value in allowed)
        if not known or _SURROGATE.search(value):
            raise damaged(f"its entry “{key}” holds {ascii(value)[:60]}, which does not belong")
    return tuple(values)


def rows_in(section: Any, key: str, *columns: Collection[str]) -> list[Any]:
    rows = field_in(section, key, list)
    for row in rows:
        if not isinstance(row, list) or len(row) != len(columns):
            raise damaged(f"its entry “{key}” has a row of the wrong length")
        for value, allowed in zip(row, columns, strict=True):
            checked_texts([value], key, allowed)
    return [tuple(row) for row in rows]


def damaged(cause: str) -> ReadError:
    return ReadError(f"This saved project is damaged: {cause}. Open an earlier copy of the file.")
