"""The one owner of what is remembered from one request to the next.

All users of a server share it, so a key is a value that decides the answer, and an answer is never
changed. Each shelf is bounded, and drops what was used least recently.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar

from cachetools import LRUCache

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")

_lock = threading.Lock()
_shelves: list[LRUCache[Hashable, Any]] = []


class Shelf(Generic[_Value]):
    """Holds `most` values, or with `size` as many as have sizes that add up to `most`."""

    def __init__(self, most: int, size: Callable[[_Value], int] | None = None) -> None:
        self._size = size
        self._entries: LRUCache[Hashable, tuple[_Value, int]] = LRUCache(most, lambda e: e[1])
        with _lock:
            _shelves.append(self._entries)

    def get(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """No lock is held while computing, so one user's long plan never stalls another's."""
        with _lock:
            entry = self._entries.get(key)
        if entry is None:
            value = compute()
            entry = value, self._size(value) if self._size else 1
            if entry[1] <= self._entries.maxsize:
                with _lock:
                    entry = self._entries.setdefault(key, entry)
        return entry[0]


def remembered(
    most: int, size: Callable[[Any], int] | None = None
) -> Callable[[Callable[_Arguments, _Value]], Callable[_Arguments, _Value]]:
    """Gives a function a shelf of its own, keyed by its arguments."""

    def decorate(compute: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
        shelf: Shelf[_Value] = Shelf(most, size)

        @wraps(compute)
        def recall(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Value:
            return shelf.get((args, tuple(kwargs.items())), lambda: compute(*args, **kwargs))

        return recall

    return decorate


def clear() -> None:
    with _lock:
        for entries in _shelves:
            entries.clear()
