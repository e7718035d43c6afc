"""Opening an HDF5 file that may be damaged or hostile, and reading arrays from it."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import LimitError, RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements import unread
from ragrid_core.formats.measurements.hdf5.isolation import Bounds
from ragrid_core.formats.tables.text import shown

Node = Any
"""An h5py group or dataset."""

DAMAGED = "The AnnData file is damaged or cut short. Download it again, or write it again."
# A dense matrix that is nearly all zeros shrinks about a hundredfold.
_MOST_SHRINKING = 400


def is_hdf5(data: bytes) -> bool:
    return data.startswith(b"\x89HDF\r\n\x1a\n")


def hdf5_phrase(data: bytes) -> str:
    """What kind of HDF5 file this is, judged by the names in it, without opening it."""
    start = data[:100_000]
    if b"row_attrs" in start:
        return unread.LOOM.phrase
    return "an AnnData file" if b"obs\0" in start or b"anndata" in start else "an HDF5 file"


class Archive:
    """Follows no link, and unpacks no more than the file's size can account for."""

    def __init__(self, root: Node, size: int) -> None:
        self.root = root
        self._allowance = _most_unpacked(size)

    def find(self, path: str, group: Node = None) -> Node:
        """None if there is no such thing."""
        import h5py

        node = self.root if group is None else group
        for name in path.split("/"):
            link = node.get(name, getlink=True) if name and is_group(node) else None
            if link is None:
                return None
            if not isinstance(link, h5py.HardLink):
                raise _outside(name)
            node = node[name]
        if not is_group(node) and (node.is_virtual or node.external):
            raise _outside(path)
        return node

    def admit(self, dataset: Node) -> Node:
        """A dataset that may be read whole, or in pieces."""
        if dataset is None or is_group(dataset):
            raise ReadError(DAMAGED)
        values = max(math.prod(dataset.shape), math.prod(dataset.chunks or ()))
        self._allowance -= values * dataset.dtype.itemsize
        if self._allowance < 0:
            raise LimitError(
                "The file unpacks to far more than its size can hold, which is past the limit. "
                "Write it again with a sparse matrix, or without compression."
            )
        return dataset

    def array(self, dataset: Node) -> NDArray[Any]:
        return np.asarray(self.admit(dataset)[()])


def is_group(node: Node) -> bool:
    return hasattr(node, "keys")


def attribute(node: Node, name: str) -> str:
    value = node.attrs.get(name, "")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


@contextmanager
def opened(source: bytes | Path) -> Iterator[Archive]:
    import h5py

    try:
        with h5py.File(io.BytesIO(source) if isinstance(source, bytes) else source, "r") as root:
            yield Archive(root, _size(source))
    except RagridError:
        raise
    except MemoryError:
        raise limits.no_memory() from None
    # A file that is not what it declares makes h5py and SciPy raise errors of nearly every type.
    except Exception as error:
        if "plugin" in str(error) or "filter" in str(error):
            raise ReadError(
                "The AnnData file is damaged, or compressed in an unusual way. Write it again "
                'with write_h5ad(file, compression="gzip").'
            ) from error
        raise ReadError(DAMAGED) from error


def bounds_for(source: bytes | Path) -> Bounds:
    size = _size(source)
    if size > limits.MOST_SINGLE_CELL_BYTES:
        raise LimitError(
            f"The file is larger than {limits.MOST_SINGLE_CELL_BYTES // 2**30} GB, which is the "
            "limit. Keep only the cells or genes that you are studying."
        )
    return Bounds(seconds=10 + size / 5e6, memory=2**30 + 2 * _most_unpacked(size))


def _size(source: bytes | Path) -> int:
    return len(source) if isinstance(source, bytes) else source.stat().st_size


def _most_unpacked(size: int) -> int:
    return max(limits.MOST_BYTES, _MOST_SHRINKING * size)


def _outside(name: str) -> ReadError:
    return ReadError(
        f"{shown(name)} in the HDF5 file is a link to data kept elsewhere, which is not followed. "
        "Write the file again, so that it holds everything itself."
    )
