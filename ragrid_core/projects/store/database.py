"""The store's SQLite file: making it, using it in transactions, and setting a bad one aside.

To change the tables or what work.py writes, raise `VERSION`, convert older stores in `_prepare`,
and add a sample to tests/projects/store.
"""

from __future__ import annotations

import os
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from secrets import token_hex
from threading import Lock
from typing import TypeVar

from ragrid_core.errors import RagridError
from ragrid_core.projects.store.salvage import salvage

VERSION = 1
PATIENCE_SECONDS = 10.0

# `owner` is the hash of a browser's token. `data` comes last, so that no query wades through it.
_TABLES = {
    "projects": "owner, key, name, about, used, revision, PRIMARY KEY (owner, key)",
    "parts": "owner, digest, data, PRIMARY KEY (owner, digest)",
    "uses": "owner, key, digest, PRIMARY KEY (owner, key, digest)",
    "told": "owner, file, PRIMARY KEY (owner, file)",
}
_SCHEMA = {f"CREATE TABLE {name} ({columns})" for name, columns in _TABLES.items()}
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CONSTRAINT)
_DISK_FAILED = "The disk may be full or faulty ({})."
_NO_FOLDER = "Ran-GrID's folder cannot be written to ({}). RAGRID_HOME can name another."
_CAUSES = {
    sqlite3.SQLITE_BUSY: "Another program is using the file that it is kept in.",
    sqlite3.SQLITE_FULL: "The disk is full. Saving starts again once there is room.",
    sqlite3.SQLITE_CANTOPEN: _NO_FOLDER,
    sqlite3.SQLITE_READONLY: _NO_FOLDER,
}
_setting_aside = Lock()
_Result = TypeVar("_Result")


class StoreError(RagridError):
    """Work cannot be kept or fetched. The message is the cause, as a sentence."""


class _UnusableError(Exception):
    """Its argument, "damaged" or "newer", goes into the name of the file that is set aside."""


def transact(
    path: Path,
    work: Callable[[sqlite3.Connection], _Result],
    *,
    writes: bool = False,
    patience: float = PATIENCE_SECONDS,
) -> _Result:
    """All of `work` happens or none. If the store proves unusable, it is done on a new one."""
    try:
        for _ in range(2):
            identity = _made(path)
            try:
                return _transact(path, work, writes, patience)
            except _UnusableError as unusable:
                _set_aside(path, identity, str(unusable))
    except OSError as error:
        raise StoreError(_NO_FOLDER.format(error.strerror)) from None
    except (sqlite3.Error, OverflowError) as error:
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, _DISK_FAILED)
        raise StoreError(cause.format(error)) from None
    raise StoreError("The disk damages what is written to it.")


def check(connection: sqlite3.Connection) -> None:
    """Finds damage that would only hide a project. The large parts have digests instead."""
    for table in ("projects", "uses"):
        if connection.execute(f"PRAGMA integrity_check({table})").fetchall() != [("ok",)]:
            raise _UnusableError("damaged")
    kinds = "typeof(name) || typeof(about) || typeof(used) || typeof(revision)"
    if connection.execute(f"SELECT 1 FROM projects WHERE {kinds} != 'texttextrealtext'").fetchall():
        raise _UnusableError("damaged")


def files_set_aside(path: Path) -> list[Path]:
    return sorted(path.parent.glob(f"{path.stem}-*{path.suffix}"))


def _made(path: Path) -> int:
    """Makes the file for its owner alone, as SQLite would not. Its journal follows suit."""
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Exclusive, since closing a second handle on a file would drop SQLite's locks on it.
        with suppress(FileExistsError):
            os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
    status = path.stat()
    if status.st_mode & 0o077 and os.name == "posix":
        # As after a copy from a backup. Some file systems have no permissions to set.
        with suppress(OSError):
            path.chmod(status.st_mode & 0o700)
    return status.st_ino


def _transact(
    path: Path, work: Callable[[sqlite3.Connection], _Result], writes: bool, patience: float
) -> _Result:
    # The default journal, unlike a write-ahead log, keeps no deleted data and suits network drives.
    with closing(sqlite3.connect(path, timeout=patience, isolation_level=None)) as connection:
        connection.text_factory = partial(str, encoding="utf-8", errors="replace")
        try:
            _prepare(connection)
            connection.execute("PRAGMA secure_delete = ON")
            with connection:
                connection.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
                return work(connection)
        except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
            # SQLite's message quotes the damage, which need not be UTF-8.
            garbled = isinstance(error, UnicodeDecodeError) or "file format" in str(error)
            if garbled or getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
                raise _UnusableError("damaged") from None
            raise


def _prepare(connection: sqlite3.Connection) -> None:
    if _layout(connection) == (0, set()):
        connection.execute("PRAGMA auto_vacuum = FULL")
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            for name, columns in _TABLES.items():
                connection.execute(f"CREATE TABLE IF NOT EXISTS {name} ({columns})")
            connection.execute(f"PRAGMA user_version = {VERSION}")
    version, schema = _layout(connection)
    if version != VERSION or not schema >= _SCHEMA:
        raise _UnusableError("newer" if version > VERSION else "damaged")


def _layout(connection: sqlite3.Connection) -> tuple[int, set[str]]:
    # One statement, so that both are read before another thread makes the tables, or both after.
    rows = connection.execute(
        "SELECT user_version, sql FROM pragma_user_version "
        "LEFT JOIN sqlite_master ON type = 'table'"
    ).fetchall()
    return rows[0][0], {sql for _, sql in rows if sql}


def _set_aside(path: Path, identity: int, reason: str) -> None:
    aside = path.with_stem(f"{path.stem}-{reason}-{time.strftime('%Y-%m-%d')}-{token_hex(2)}")
    with _setting_aside:
        # Another thread may have found the same fault, and made a good store since.
        if not path.exists() or path.stat().st_ino != identity:
            return
        # Windows refuses while another thread has the file open. The next use then tries again.
        for ending in ("-journal", "-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{path}{ending}").rename(f"{aside}{ending}")
        if reason == "damaged":
            _made(path)
            with suppress(_UnusableError):
                _transact(path, partial(salvage, aside), True, PATIENCE_SECONDS)
