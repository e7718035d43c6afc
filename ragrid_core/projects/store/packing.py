"""Work as parts that are known by their contents, so that only what changed is written."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import msgspec

from ragrid_core.discovery.block import Block
from ragrid_core.errors import RagridError
from ragrid_core.projects.opening import open_bytes
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import join_project, split_project
from ragrid_core.projects.store.database import StoreError
from ragrid_core.projects.store.shelf import Record
from ragrid_core.projects.store.work import Held, Source, Work

# A kept file is read again at each reload, which only a waiting draft makes worth a long wait.
MOST_SOURCE_BYTES = 10**6
_MOST_INLINE_BYTES = 4096


@dataclass
class _Document:
    """A project file's entries. A large one, such as the graph, is a part by itself."""

    small: dict[str, msgspec.Raw]
    large: dict[str, str]
    blocks: dict[str, tuple[int, int]]


@dataclass
class _Upload:
    files: list[tuple[str, str]]
    settings: dict[str, Any]


@dataclass
class _Contents:
    project: _Document
    draft: _Document | None
    draft_is_new: bool
    source: _Upload | None
    held: dict[str, _Upload]


class Packer:
    """Remembers the digests of the last work's uploads, which take a while to compute."""

    def __init__(self) -> None:
        self._digests: dict[bytes, str] = {}
        self._parts: dict[str, Callable[[], bytes]] = {}

    def pack(self, work: Work) -> Record:
        known, self._digests, self._parts = self._digests, {}, {}

        def upload(files: tuple[tuple[str, bytes], ...], settings: Mapping[str, Any]) -> _Upload:
            for _, data in files:
                self._digests[data] = self._add(data, known.get(data))
            return _Upload([(name, self._digests[data]) for name, data in files], dict(settings))

        source = None
        if (file := work.source) and file.reading:
            wanted = work.draft is not None or len(file.data) <= MOST_SOURCE_BYTES
            source = upload(((file.name, file.data),), file.options) if wanted else None
        contents = _Contents(
            self._document(work.project),
            None if work.draft is None else self._document(work.draft),
            work.draft_is_new,
            source,
            {
                slot: upload(held.files, held.settings)
                for slot, held in work.held.items()
                if not held.too_large_to_keep
            },
        )
        revision = self._add(msgspec.json.encode(contents))
        return Record(work.project.name, work.about, revision, self._parts)

    def _document(self, project: Project) -> _Document:
        text, blocks = split_project(project)
        document = _Document({}, {}, {})
        for key, entry in msgspec.json.decode(text, type=dict[str, msgspec.Raw]).items():
            if len(entry) <= _MOST_INLINE_BYTES:
                document.small[key] = entry
            else:
                document.large[key] = self._add(bytes(entry))
        for digest, block in blocks.items():
            document.blocks[digest] = len(block), block.values.shape[1]
            self._parts[digest] = _packing(block)
        return document

    def _add(self, data: bytes, digest: str | None = None) -> str:
        digest = digest or _digest(data)
        self._parts[digest] = lambda: data
        return digest


def unpack(revision: str, parts: Mapping[str, bytes]) -> Work:
    """SQLite would not notice a changed byte inside a part, so each is checked here."""

    def part(digest: str) -> bytes:
        if _digest(parts[digest]) != digest:
            raise ValueError(digest)
        return parts[digest]

    def project(document: _Document) -> Project:
        blocks = {d: Block.unpacked(parts[d], *shape) for d, shape in document.blocks.items()}
        large = {key: msgspec.Raw(part(digest)) for key, digest in document.large.items()}
        return join_project(msgspec.json.encode(document.small | large), blocks)

    def held(upload: _Upload) -> Held:
        return Held(tuple((name, part(digest)) for name, digest in upload.files), upload.settings)

    try:
        contents = msgspec.json.decode(part(revision), type=_Contents)
        work = Work(
            project(contents.project),
            None if contents.draft is None else project(contents.draft),
            draft_is_new=contents.draft_is_new,
            held={slot: held(upload) for slot, upload in contents.held.items()},
        )
        return work if contents.source is None else _with_source(work, held(contents.source))
    except RagridError:
        raise
    except (KeyError, TypeError, ValueError, msgspec.DecodeError):
        raise StoreError("What was kept of it is damaged.") from None


def _with_source(work: Work, upload: Held) -> Work:
    ((name, data),) = upload.files
    source = Source(data, name, upload.settings)
    try:
        read = replace(source, reading=open_bytes(data, name, source.options).reading)
        restored = replace(work, source=read)
        if restored.waits == (work.draft is not None):
            return restored
        error = "This version of Ran-GrID reads it differently. Upload it again."
    except RagridError as refusal:
        error = str(refusal)
    # A later version may ask other questions of a file. Its old preview must not pass for a graph.
    if work.draft is None or work.waits:
        return work
    return replace(work.without_draft, source=replace(source, error=error))


def _packing(block: Block) -> Callable[[], bytes]:
    return lambda: block.packed


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
