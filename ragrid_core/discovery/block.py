"""A table of numbers that never changes, and is known by its contents."""

from __future__ import annotations

import hashlib
import zlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ragrid_core.lazy import cached_property

_SINGLE = np.dtype("<f4")


class Block:
    """Samples by genes, in single precision. Comparing two, or hashing one, costs nothing."""

    def __init__(self, digest: str, values: NDArray[np.float32]) -> None:
        self.digest, self.values = digest, values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Block) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @classmethod
    def of(cls, table: ArrayLike) -> Block:
        values = np.array(table, _SINGLE, order="C", ndmin=2)
        values.flags.writeable = False
        contents = hashlib.sha256(repr(values.shape).encode())
        contents.update(values.reshape(-1).data)
        return cls(contents.hexdigest()[:32], values)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def packed(self) -> bytes:
        """The first byte of every number, then the second, and so on, which compresses better."""
        planes = self.values.reshape(-1).view(np.uint8).reshape(-1, _SINGLE.itemsize).T
        return zlib.compress(planes.tobytes(), 1)

    @classmethod
    def unpacked(cls, packed: bytes, rows: int, columns: int) -> Block:
        """Raises ValueError if `packed` is not a table of that shape."""
        size = rows * columns * _SINGLE.itemsize
        try:
            planes = zlib.decompressobj().decompress(packed, size + 1)
        except zlib.error as error:
            raise ValueError(str(error)) from None
        if len(planes) != size:
            raise ValueError("the table has another size")
        numbers = np.frombuffer(planes, np.uint8).reshape(_SINGLE.itemsize, -1).T.copy()
        return cls.of(numbers.view(_SINGLE).reshape(rows, columns))
