"""The way back to kept projects when the browser that owned them has lost its cookie."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ragrid_core.errors import RagridError
from ragrid_core.projects.project_file import write_project
from ragrid_core.projects.store.database import files_set_aside
from ragrid_core.projects.store.packing import unpack
from ragrid_core.projects.store.policy import Policy
from ragrid_core.projects.store.shelf import Listing, Shelf, all_shelves
from ragrid_core.projects.store.work import file_stem


def export_kept(policy: Policy, folder: Path) -> Iterator[str]:
    """Yields a line for each project: the file that it went to, or why it could not."""
    shelves = all_shelves(policy) if policy.path.exists() else []
    if not shelves:
        yield f"No projects are kept in {policy.path}."
    for shelf in shelves:
        for listing in shelf.listings():
            try:
                yield str(_export(shelf, listing, folder))
            except RagridError as error:
                yield f"“{listing.name}” could not be opened. {error}"
            except OSError as error:
                message = f"Cannot write to {folder}: {error.strerror}. Choose another folder."
                raise RagridError(message) from None
    for path in files_set_aside(policy.path):
        yield f"{path} was set aside, and is left out."


def _export(shelf: Shelf, listing: Listing, folder: Path) -> Path:
    revision, parts = shelf.read(listing.key)
    data = write_project(unpack(revision or "", parts).project)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{file_stem(listing.name)}-{listing.key}.ragrid.json"
    path.touch(0o600)
    path.write_bytes(data)
    return path
