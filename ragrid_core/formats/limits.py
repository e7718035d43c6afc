"""How much a file may hold."""

from __future__ import annotations

from ragrid_core.errors import LimitError

MOST_BYTES = 100 * 2**20
MOST_VERTICES = 50_000
MOST_EDGES = 1_000_000
# Above MOST_EDGES, because a DREAM file also lists the pairs that are no edge.
MOST_ROWS = 5_000_000
MOST_CELLS = 60_000_000
MOST_DEPTH = 100
# A single-cell file stays sparse, so it may be far larger than a text file.
MOST_SINGLE_CELL_BYTES = 20 * 2**30
MOST_SAMPLES = 3_000_000
MOST_GENES = 1_000_000
MOST_STORED_VALUES = 1_000_000_000
MOST_CHOSEN_VALUES = 500_000_000


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise LimitError(
            f"The file holds more than {MOST_BYTES / 2**20:g} MB once unpacked, which is the "
            "limit. Keep only the part that you are studying."
        )


def too_many(things: str, most: int) -> LimitError:
    return LimitError(
        f"The file holds more than {most:,} {things}, which is the limit. Keep only the part "
        "that you are studying."
    )


def no_memory() -> LimitError:
    return LimitError(
        "The file does not fit in this computer's memory. Keep fewer cells or genes in it."
    )


def too_deep() -> LimitError:
    return LimitError(
        f"The file is nested more than {MOST_DEPTH} levels deep, which no network needs. "
        "Export it again, or save it as an edge list."
    )
