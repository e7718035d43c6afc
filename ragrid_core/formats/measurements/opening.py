"""From a path or bytes to a text, a workbook or an HDF5 file, within the limits."""

from __future__ import annotations

import zlib
from contextlib import suppress
from pathlib import Path

from ragrid_core.errors import LimitError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements.hdf5.archive import is_hdf5
from ragrid_core.formats.measurements.unread import refuse_folder, refuse_foreign
from ragrid_core.formats.tables.table import Source, refuse_unused
from ragrid_core.formats.tables.text import unpack


def open_source(
    source: bytes | Path, sheet: str | None, encoding: str | None
) -> Source | bytes | Path:
    """An HDF5 file stays as it is, since it is read piece by piece."""
    if isinstance(source, Path):
        source = _contents(source)
    if isinstance(source, bytes) and not is_hdf5(source):
        source = _unpacked(source)
        if not is_hdf5(source):
            refuse_foreign(source)
            return Source(source, sheet=sheet, encoding=encoding)
    refuse_unused(None, encoding)
    return source


def _unpacked(data: bytes) -> bytes:
    try:
        return unpack(data)
    except LimitError as error:
        raise _too_large(data, error) from None


def _check_size(start: bytes, size: int) -> None:
    try:
        limits.check_size(size)
    except LimitError as error:
        raise _too_large(start, error) from None


def _too_large(start: bytes, error: LimitError) -> LimitError:
    # GEO hands out .h5ad.gz, and only the plain file can be read piece by piece.
    with suppress(zlib.error):
        if is_hdf5(zlib.decompressobj(wbits=31).decompress(start[:4096], 8)):
            return LimitError(
                "This is a gzipped HDF5 file, too large to be unpacked in memory. Unpack it, and "
                "choose the .h5ad file inside."
            )
    return LimitError(f"{error} Or save it as AnnData (.h5ad), which may be far larger.")


def _contents(path: Path) -> bytes | Path:
    try:
        if path.is_dir():
            refuse_folder(path)
        with path.open("rb") as file:
            start = file.read(4096)
            if is_hdf5(start) and path.is_file():
                return path
            refuse_foreign(start)
            _check_size(start, path.stat().st_size)
            data = start + file.read(limits.MOST_BYTES)
    except OSError as error:
        raise ReadError(f"Cannot open {path}: {error.strerror}. Check the path.") from None
    return data
