"""One browser's projects in the store. Nothing here can reach another browser's."""

from __future__ import annotations

import hashlib
import math
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from sqlite3 import Connection

from ragrid_core.projects.store.database import StoreError, check, files_set_aside, transact
from ragrid_core.projects.store.policy import Policy
from ragrid_core.wording import amount

_SECONDS_IN_A_DAY = 86_400
_MEGABYTE = 10**6
_THIS = "owner = ? AND key = ?"


@dataclass(frozen=True)
class Listing:
    key: str
    name: str
    about: str
    used: float
    """When it was last opened or changed."""


@dataclass(frozen=True)
class Record:
    name: str
    about: str
    revision: str
    """The digest of the part that names all the others."""
    parts: Mapping[str, Callable[[], bytes]]
    """By digest. Only those that the store lacks are asked for."""


class ConflictError(Exception):
    """The project was changed by another tab since this one read it."""


@dataclass(frozen=True)
class Shelf:
    policy: Policy
    owner: str

    @classmethod
    def of(cls, policy: Policy, token: str) -> Shelf:
        """Only a hash is kept, so the file does not give away the means to pose as a browser."""
        return cls(policy, hashlib.sha256(token.encode()).hexdigest())

    def listings(self) -> list[Listing]:
        """The one used last comes first."""
        query = "SELECT key, name, about, used FROM projects WHERE owner = ? ORDER BY used DESC"
        rows = transact(self.policy.path, lambda db: db.execute(query, [self.owner]).fetchall())
        return [Listing(*row) for row in rows]

    def revision(self, key: str) -> str | None:
        """A glance, which fails rather than hold up a page while something large is written."""
        return transact(self.policy.path, lambda db: self._revision(db, key), patience=0.02)

    def read(self, key: str) -> tuple[str | None, dict[str, bytes]]:
        """The revision and the parts."""
        query = f"SELECT digest, data FROM uses NATURAL JOIN parts WHERE {_THIS}"
        return transact(
            self.policy.path,
            lambda db: (self._revision(db, key), dict(db.execute(query, [self.owner, key]))),
        )

    def write(self, key: str, record: Record, base: str | None) -> None:
        """`base` is the revision that `record` was made from."""

        def write(db: Connection) -> None:
            stored = self._revision(db, key)
            if stored is None:
                self._drop_damaged(db, record)
            if stored is None or (stored == base and record.revision != base):
                self._replace(db, key, record)
            elif record.revision not in (stored, base):
                raise ConflictError
            self._touch(db, key)

        transact(self.policy.path, write, writes=True)

    def touch(self, key: str) -> None:
        transact(self.policy.path, lambda db: self._touch(db, key), writes=True)

    def delete(self, key: str, revision: str | None = None) -> None:
        """With a `revision`, only if the project is still at it."""

        def delete(db: Connection) -> None:
            if revision in (None, self._revision(db, key)):
                _remove(db, self.owner, key)

        transact(self.policy.path, delete, writes=True)

    def untold(self) -> list[str]:
        """The names of stores that were set aside, unless this browser has dismissed the news."""
        if names := [path.name for path in files_set_aside(self.policy.path)]:
            query = "SELECT file FROM told WHERE owner = ?"
            told = transact(self.policy.path, lambda db: db.execute(query, [self.owner]).fetchall())
            names = [name for name in names if (name,) not in told]
        return names

    def mark_told(self, names: list[str]) -> None:
        rows = [(self.owner, name) for name in names]
        query = "INSERT OR IGNORE INTO told VALUES (?, ?)"
        transact(self.policy.path, lambda db: db.executemany(query, rows), writes=True)

    def _revision(self, db: Connection, key: str) -> str | None:
        row = db.execute(f"SELECT revision FROM projects WHERE {_THIS}", [self.owner, key])
        return next((revision for (revision,) in row.fetchall()), None)

    def _touch(self, db: Connection, key: str) -> None:
        # Later than all the others, even if the clock is coarse or was put back.
        latest = "SELECT max(used) + 0.001 FROM projects WHERE owner = ?"
        db.execute(
            f"UPDATE projects SET used = max(?, ({latest})) WHERE {_THIS}",
            [time.time(), self.owner, self.owner, key],
        )

    def _drop_damaged(self, db: Connection, record: Record) -> None:
        """A new project must not inherit a bad part. Its good one then mends the others too."""
        part = "FROM parts WHERE owner = ? AND digest = ?"
        for digest, make in record.parts.items():
            row = db.execute(f"SELECT data {part}", [self.owner, digest]).fetchone()
            if row and row[0] != make():
                db.execute(f"DELETE {part}", [self.owner, digest])

    def _replace(self, db: Connection, key: str, record: Record) -> None:
        owner = self.owner
        db.execute(f"DELETE FROM uses WHERE {_THIS}", [owner, key])
        db.executemany("INSERT INTO uses VALUES (?, ?, ?)", [(owner, key, d) for d in record.parts])
        _drop_unused_parts(db, owner)
        present = {d for (d,) in db.execute("SELECT digest FROM parts WHERE owner = ?", [owner])}
        new = [(owner, d, make()) for d, make in record.parts.items() if d not in present]
        if math.isfinite(self.policy.megabytes):
            self._check_room(db, sum(len(data) for _, _, data in new))
        db.executemany("INSERT INTO parts VALUES (?, ?, ?)", new)
        db.execute(
            "INSERT OR REPLACE INTO projects VALUES (?, ?, ?, ?, 0, ?)",
            [owner, key, record.name, record.about, record.revision],
        )

    def _check_room(self, db: Connection, needed: int) -> None:
        query = "SELECT total(length(data) * (owner = ?)), total(length(data)) FROM parts"
        mine, everyones = db.execute(query, [self.owner]).fetchone()
        if mine + needed > self.policy.browser_megabytes * _MEGABYTE:
            raise StoreError(
                f"This server keeps at most {amount(self.policy.browser_megabytes)} MB for one "
                "browser. Deleting older projects makes room."
            )
        if everyones + needed > self.policy.megabytes * _MEGABYTE:
            raise StoreError("The space that this server has for everyone's work is full.")


def tidy(policy: Policy) -> None:
    """Checks the store, and deletes whatever has passed the age limit, whoever's it is."""
    oldest = time.time() - policy.days * _SECONDS_IN_A_DAY

    def tidy(db: Connection) -> None:
        check(db)
        query = "SELECT owner, key FROM projects WHERE used < ?"
        for owner, key in db.execute(query, [oldest]).fetchall():
            _remove(db, owner, key)

    transact(policy.path, tidy, writes=True)
    # A store that was set aside holds visitors' work too, and none that is newer than the file.
    for path in files_set_aside(policy.path):
        with suppress(OSError):
            if path.stat().st_mtime < oldest:
                for file in path.parent.glob(f"{path.name}*"):
                    file.unlink()


def all_shelves(policy: Policy) -> list[Shelf]:
    """For whoever can read the file anyway. No page calls this."""
    query = "SELECT DISTINCT owner FROM projects ORDER BY owner"
    rows = transact(policy.path, lambda db: db.execute(query).fetchall())
    return [Shelf(policy, owner) for (owner,) in rows]


def _remove(db: Connection, owner: str, key: str) -> None:
    for table in ("projects", "uses"):
        db.execute(f"DELETE FROM {table} WHERE {_THIS}", [owner, key])
    _drop_unused_parts(db, owner)


def _drop_unused_parts(db: Connection, owner: str) -> None:
    used = "SELECT digest FROM uses WHERE owner = ?"
    db.execute(f"DELETE FROM parts WHERE owner = ? AND digest NOT IN ({used})", [owner, owner])
