"""One browser tab's work, with Undo, kept in step with the store and so with other tabs."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from secrets import token_hex
from threading import Lock, RLock, Timer

from ragrid_core.errors import RagridError
from ragrid_core.projects.opening import example_project
from ragrid_core.projects.store.database import StoreError
from ragrid_core.projects.store.packing import Packer, unpack
from ragrid_core.projects.store.shelf import ConflictError, Listing, Shelf, tidy
from ragrid_core.projects.store.work import Work

_MOST_UNDOS = 30
# A page saves once it is drawn. This is for one that is slow, is stopped, or redraws only a part.
_MOST_SECONDS_UNSAVED = 0.5


@dataclass(frozen=True)
class _Step:
    action: str
    key: str
    work: Work


class Tab:
    """Without a `shelf`, nothing is kept. No failure to save is raised: it becomes `trouble`."""

    def __init__(self, shelf: Shelf | None, trouble: str = "") -> None:
        self.shelf, self.name = shelf, _new_key()
        self.trouble = trouble
        """Why the work is not being kept."""
        self.notice = ""
        """What happened to the work that the user did not ask for."""
        self.set_aside: list[str] = []
        self._example = Work(example_project())
        self.key, self.work = _new_key(), self._example
        self._history: list[_Step] = []
        self._revisions: dict[str, str] = {}
        self._unsaved: dict[str, Work] = {}
        self._packer = Packer()
        # A change must never wait for the disk, so the two have a lock each.
        self._changing, self._storing = Lock(), RLock()
        if shelf is not None:
            try:
                tidy(shelf.policy)
            except StoreError as error:
                self.trouble = str(error)
            self._open_latest()

    @property
    def is_new(self) -> bool:
        return self.work is self._example and not self._revisions and not self._history

    @property
    def last_action(self) -> str:
        return self._history[-1].action if self._history else ""

    def put(self, work: Work, action: str = "", *, continues: bool = False) -> None:
        """One that `continues` the same action just before it is undone together with that."""
        with self._changing:
            if work != self.work:
                if not (continues and action == self.last_action):
                    self._remember(action)
                self._show(self.key, work)
            elif self.work is not self._example:
                self.work = work

    def start(self, work: Work, action: str, leaving: Work | None = None) -> None:
        """Begins another project. The one before is kept as it is, or as `leaving`."""
        with self._changing:
            self._remember(action)
            leaving = leaving or self.work
            if self.shelf and (leaving is not self.work or leaving == self._example):
                self._unsaved[self.key] = leaving
            self._show(_new_key(), work)

    def undo(self) -> None:
        with self._changing:
            if self._history:
                step = self._history.pop()
                self._show(step.key, step.work)

    def save(self) -> None:
        with self._storing:
            with self._changing:
                unsaved = list(self._unsaved.items())
            for key, work in unsaved:
                try:
                    self._write(key, work)
                    self.trouble = ""
                except StoreError as error:
                    self.trouble = str(error)
                with self._changing:
                    tried_again = self.trouble and key == self.key
                    if self._unsaved.get(key) is work and not tried_again:
                        del self._unsaved[key]
                        if self.trouble and work != self._example:
                            self._warn_if_only_undo_has(key)
            if unsaved:
                self._look_for_stores_set_aside()

    def catch_up(self) -> None:
        """Takes up what another tab has done to this project, unless this one has changed it."""
        if self.shelf is None or not self._storing.acquire(blocking=False):
            return
        try:
            with suppress(StoreError):
                known = self._revisions.get(self.key)
                if (
                    known
                    and not self._unsaved
                    and (stored := self.shelf.revision(self.key)) != known
                ):
                    self._follow(gone=stored is None)
        finally:
            self._storing.release()

    def recent(self) -> list[Listing]:
        self.save()
        return self.shelf.listings() if self.shelf else []

    def open(self, key: str) -> None:
        with self._storing:
            self.save()
            work = self._read(key)
            with self._changing:
                self._history = []
                if self._unsaved.pop(self.key, None):
                    self._remember("opening")
                left, self.key, self.work = self.key, key, work
                self.notice = self.trouble = ""
                self._warn_if_only_undo_has(left)
            self._touch()

    def rename(self, key: str, name: str) -> None:
        if not (name := " ".join(name.split())):
            raise RagridError("A project needs a name. Type one.")
        if key == self.key:
            self.put(self.work.renamed(name), "renaming")
            return
        with self._storing:
            self._forget(key)
            self._write(key, self._read(key).renamed(name))
            self._touch()

    def copy(self, key: str) -> None:
        with self._storing:
            work = self.work if key == self.key else self._read(key, follow=False)
            self._write(_new_key(), work.renamed(f"{work.project.name} (copy)"))
            self._touch()

    def delete(self, key: str) -> None:
        with self._storing:
            self._kept.delete(key)
            self._forget(key)
            if key == self.key:
                self.key, self.work, self._history = _new_key(), self._example, []
                self.trouble = self.notice = ""
                self._open_latest()

    def dismiss(self) -> None:
        if self.set_aside:
            with suppress(StoreError):
                self._kept.mark_told(self.set_aside)
        self.notice, self.set_aside = "", []

    @property
    def _kept(self) -> Shelf:
        if self.shelf is None:
            raise StoreError("No projects are kept.")
        return self.shelf

    def _remember(self, action: str) -> None:
        if action:
            self._history = [*self._history, _Step(action, self.key, self.work)][-_MOST_UNDOS:]

    def _warn_if_only_undo_has(self, key: str) -> None:
        if steps := [step for step in self._history if step.key == key]:
            self.notice = (
                f"“{steps[-1].work.project.name}” could not be saved as you left it. To keep it, "
                "press Undo until it is back, and then Save project."
            )

    def _show(self, key: str, work: Work) -> None:
        self.key, self.work, self.notice = key, work, ""
        if self.shelf is not None:
            # Last in the order, so that it is the one that a new tab opens.
            self._unsaved.pop(key, None)
            self._unsaved[key] = work
            Timer(_MOST_SECONDS_UNSAVED, self.save).start()

    def _forget(self, key: str) -> None:
        with self._changing:
            while any(step.key == key for step in self._history):
                del self._history[0]
            self._unsaved.pop(key, None)
            self._revisions.pop(key, None)

    def _read(self, key: str, *, follow: bool = True) -> Work:
        revision, parts = self._kept.read(key)
        if revision is None:
            raise StoreError("That project is no longer kept. Another tab may have deleted it.")
        work = unpack(revision, parts)
        if follow:
            self._revisions[key] = revision
        return work

    def _write(self, key: str, work: Work) -> None:
        if key != self.key and work == self._example:
            if base := self._revisions.pop(key, None):
                self._kept.delete(key, base)
            return
        record = self._packer.pack(work)
        try:
            self._kept.write(key, record, self._revisions.get(key))
            self._revisions[key] = record.revision
        except ConflictError:
            self._branch(key, work)

    def _branch(self, key: str, work: Work) -> None:
        old, fresh = work.project.name, _new_key()
        name = f"{old} (second tab)"
        with self._changing:
            latest = self._unsaved.pop(key, work).renamed(name)
            self._unsaved[fresh] = latest
            self._history = [
                replace(step, key=fresh, work=step.work.renamed(name)) if step.key == key else step
                for step in self._history
            ]
            if key == self.key:
                self.key, self.work = fresh, latest
            self.notice = (
                f"Another tab had changed “{old}”, so the work here is now a copy, “{name}”. "
                "Both are under Projects."
            )
        self._write(fresh, latest)

    def _follow(self, *, gone: bool) -> None:
        key, before = self.key, self.work
        name = before.project.name
        if gone:
            del self._revisions[key]
            self._look_for_stores_set_aside()
            if not self.set_aside:
                self.notice = (
                    f"“{name}” was deleted in another tab, or has expired. If you change it here, "
                    "it is kept again."
                )
            return
        revision, parts = self._kept.read(key)
        with suppress(RagridError):
            work = unpack(revision or "", parts)
            with self._changing:
                if revision and self.work is before:
                    self.work, self._revisions[key] = work, revision
                    # Undoing this tab's steps would now undo the other's too.
                    self._history = []
                    self.notice = f"“{name}” was changed in another tab, and is up to date here."

    def _open_latest(self) -> None:
        try:
            for latest in self.recent()[:1]:
                try:
                    self.open(latest.key)
                except RagridError as error:
                    self.notice = (
                        f"“{latest.name}” could not be opened, and was left as it is. {error}"
                    )
        except StoreError as error:
            self.trouble = str(error)
        self._look_for_stores_set_aside()

    def _touch(self) -> None:
        with suppress(StoreError):
            self._kept.touch(self.key)

    def _look_for_stores_set_aside(self) -> None:
        with suppress(StoreError):
            told, self.set_aside = self.set_aside, self._kept.untold()
            if self.set_aside != told and not self.is_new:
                with self._changing:
                    self._unsaved.setdefault(self.key, self.work)


def _new_key() -> str:
    return token_hex(8)
