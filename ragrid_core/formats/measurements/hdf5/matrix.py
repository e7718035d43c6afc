"""AnnData's matrix X, read a block of cells at a time and kept sparse where it is."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements.hdf5.archive import (
    DAMAGED,
    Archive,
    Node,
    attribute,
    is_group,
)
from ragrid_core.formats.measurements.summary import Tile
from ragrid_core.progress import report

_VALUES_A_TILE = 8_000_000
_TASK = "Reading the cells"


def shape_of(matrix: Node) -> tuple[int, int]:
    if is_group(matrix):
        shape = matrix.attrs.get("shape", matrix.attrs.get("h5sparse_shape", ()))
    else:
        shape = matrix.shape
    samples, genes = map(int, shape)
    if samples < 1 or genes < 2:
        raise ReadError("The AnnData file has no cells, or fewer than two genes. Choose another.")
    if samples > limits.MOST_SAMPLES:
        raise limits.too_many("cells or samples", limits.MOST_SAMPLES)
    if genes > limits.MOST_GENES:
        raise limits.too_many("genes", limits.MOST_GENES)
    return samples, genes


def read_tiles(file: Archive, matrix: Node) -> Iterator[Tile]:
    stored = 0
    for tile in _sparse(file, matrix) if is_group(matrix) else _dense(file.admit(matrix)):
        _check_stored(stored := stored + tile.values.size)
        yield tile


def _dense(matrix: Node) -> Iterator[Tile]:
    samples, genes = matrix.shape
    # Whole chunks, or each would be unpacked again for every block that it reaches into.
    chunk = matrix.chunks[0] if matrix.chunks else 1
    step = max(1, _VALUES_A_TILE // (genes * chunk)) * chunk
    for top in range(0, samples, step):
        report(_TASK, top / samples)
        _check_stored(min(step, samples) * genes)
        block = _numbers(matrix[top : top + step])
        if np.count_nonzero(block) * 4 > block.size:
            yield Tile(np.asfortranarray(block), top)
        else:
            from scipy.sparse import csc_array

            yield Tile(csc_array(block), top)


def _sparse(file: Archive, matrix: Node) -> Iterator[Tile]:
    from scipy.sparse import csc_array, csr_array

    samples, genes = shape_of(matrix)
    encoding = attribute(matrix, "encoding-type") or attribute(matrix, "h5sparse_format")
    data, indices = file.find("data", matrix), file.find("indices", matrix)
    starts = file.array(file.find("indptr", matrix)).astype(np.int64)
    _check_stored(int(starts[-1]))
    data, indices = file.admit(data), file.admit(indices)
    lines = {"csr": samples, "csc": genes}.get(encoding.removesuffix("_matrix"))
    if lines is None or len(starts) != lines + 1 or starts[0] or (np.diff(starts) < 0).any():
        raise ReadError(DAMAGED)

    def part(kind: Any, first: int, end: int, shape: tuple[int, int]) -> Any:
        stored = slice(starts[first], starts[end])
        pointers = (starts[first : end + 1] - starts[first]).astype(np.int32)
        places = _as_int32(indices[stored])
        tile = kind((_numbers(data[stored]), places, pointers), shape=shape)
        # SciPy trusts the indices, and would write outside its arrays.
        tile.check_format(full_check=True)
        tile = tile.tocsc()
        tile.sum_duplicates()
        return tile

    step = max(1, _VALUES_A_TILE * lines // max(int(starts[-1]), 1))
    for first in range(0, lines, step):
        report(_TASK, first / lines)
        end = min(first + step, lines)
        if encoding.startswith("csc"):
            yield Tile(part(csc_array, first, end, (samples, end - first)), left=first)
        else:
            yield Tile(part(csr_array, first, end, (end - first, genes)), top=first)


def _as_int32(indices: NDArray[Any]) -> NDArray[np.int32]:
    if indices.dtype.kind not in "iu" or int(indices.max(initial=0)) >= 2**31:
        raise ReadError(DAMAGED)
    return indices.astype(np.int32, copy=False)


def _numbers(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind not in "fiub":
        raise ReadError("The matrix of the AnnData file holds no numbers. Write it again.")
    if values.dtype.kind != "f":
        return values.astype(np.float32 if np.abs(values).max(initial=0) < 2**24 else float)
    values = values.astype(np.float32 if values.dtype.itemsize <= 4 else float, copy=False)
    values[np.isinf(values)] = np.nan
    return values


def _check_stored(values: int) -> None:
    if values > limits.MOST_STORED_VALUES:
        raise limits.too_many("stored values", limits.MOST_STORED_VALUES)
