"""Carries what can still be read from a damaged store into the one that takes its place."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

_ROW_TYPES = {
    "projects": (str, str, str, str, float, str),
    "uses": (str, str, str),
    "parts": (str, str, bytes),
}
# A damaged message from SQLite may not even be UTF-8.
_FAULTS = (sqlite3.Error, ValueError, MemoryError)
_DROP_INCOMPLETE = (
    "DELETE FROM projects WHERE (owner, key, revision) NOT IN (SELECT * FROM uses)",
    "DELETE FROM projects WHERE (owner, key) IN (SELECT owner, key FROM uses"
    " WHERE (owner, digest) NOT IN (SELECT owner, digest FROM parts))",
    "DELETE FROM uses WHERE (owner, key) NOT IN (SELECT owner, key FROM projects)",
    "DELETE FROM parts WHERE (owner, digest) NOT IN (SELECT owner, digest FROM uses)",
)


def salvage(damaged: Path, fresh: sqlite3.Connection) -> None:
    """A part with a changed byte comes along too, and is caught when its project is opened."""
    with closing(sqlite3.connect(_unchangeable(damaged), uri=True)) as old:
        with suppress(*_FAULTS):
            # Without this, SQLite reads nothing from a file that was cut short.
            old.execute("PRAGMA writable_schema = ON")
        for table, types in _ROW_TYPES.items():
            whole = (row for row in _rows(old, table) if tuple(map(type, row)) == types)
            marks = ", ".join("?" * len(types))
            fresh.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", whole)
    for statement in _DROP_INCOMPLETE:
        fresh.execute(statement)


def _unchangeable(path: Path) -> str:
    # A Windows share, file://server/..., has to be written with no host: file:////server/...
    address = path.absolute().as_uri().removeprefix("file:")
    return f"file:{'' if address.startswith('///') else '//'}{address}?immutable=1"


def _rows(old: sqlite3.Connection, table: str) -> Iterator[tuple[Any, ...]]:
    """A scan stops at the damage, so there is one from each end, and one through the index."""
    numbers = set()
    for scan in ("NOT INDEXED ORDER BY rowid", "NOT INDEXED ORDER BY rowid DESC", "ORDER BY owner"):
        with suppress(*_FAULTS):
            for (number,) in old.execute(f"SELECT rowid FROM {table} {scan}"):
                numbers.add(number)
    for number in numbers:
        with suppress(*_FAULTS):
            yield from old.execute(f"SELECT * FROM {table} WHERE rowid = ?", [number]).fetchall()
