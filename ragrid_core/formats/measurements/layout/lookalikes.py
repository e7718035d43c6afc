"""Tables of numbers whose rows are no samples, though they would pass for them."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements import headings
from ragrid_core.formats.measurements.columns import column_of
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.text import shown

_MOST_COLUMNS = 40
_EDGE_ENDS = re.compile(r"(source|from|regulator|tf)\t(target|to)", re.IGNORECASE)
_FEWEST_IN_A_SQUARE = 4
_AS_NETWORK = "Open it as a network instead, on the Graph page or with ragrid inspect."


def refuse_long(cells: Cells) -> None:
    """A row for each value, or for each edge."""
    if len(cells.columns) > _MOST_COLUMNS:
        return
    header, body = cells.row(0), cells.below(1)
    if _EDGE_ENDS.fullmatch("\t".join(header[:2])) and body.worded[:2].all():
        causes, effects = column_of(body, 0), column_of(body, 1)
        if not (effects.looks_categorical or set(causes.words).isdisjoint(effects.words)):
            raise ReadError(f"This is a list of edges, not of samples. {_AS_NETWORK}")
    numeric = [header[place] for place in np.flatnonzero(~body.worded).tolist()]
    values = list(filter(headings.VALUE_HEADING.fullmatch, numeric))
    repeating = [
        header[place]
        for place in np.flatnonzero(body.worded).tolist()
        if 1 < len(set(body.column(place))) <= len(body.rows) / 2
    ]
    genes = list(filter(headings.MEASURED_HEADING.fullmatch, repeating))
    if values and genes and not any(map(headings.is_control, body.column(header.index(genes[0])))):
        raise ReadError(
            f"This is a long table, with one value a row: genes under {shown(genes[0])} and values "
            f"under {shown(values[0])}. Give each gene a column and each sample a row, as a pivot "
            "table in Excel or pivot_wider in R does."
        )


def refuse_square(values: NDArray[np.float64]) -> None:
    """Genes by genes. A screen may be square too, but is neither symmetric nor nearly all zeros."""
    size = values.shape[1]
    if not _FEWEST_IN_A_SQUARE <= size <= len(values) <= size + 1:
        return
    # A header of numbers will have been taken for one more row.
    values = values[-size:]
    with np.errstate(all="ignore"):
        differ = np.abs(values - values.T) > 1e-6 * np.abs(values)
    # Tetrad and others write one triangle only.
    mirrored = not differ.any() and np.isfinite(np.fmax(values, values.T)).mean() > 0.7
    if not values.diagonal().any() and np.count_nonzero(values) * 2 <= values.size:
        raise ReadError(f"This is a network's matrix, not a table of samples. {_AS_NETWORK}")
    if mirrored:
        raise ReadError(
            "This is a symmetric matrix, as of correlations, and holds no samples. Choose the "
            "measurements that it was computed from."
        )
