"""Columns, such as cell type or plate, in which a condition's samples are unlike its controls."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Sequence

from ragrid_core.evidence.conditions import Samples

_MOST_KINDS = 50
_FEWEST_SAMPLES = 10
_LEAST_DIFFERENCE = 0.3


def unlike_columns(
    own: Samples, controls: Sequence[Samples], adjusted: Collection[str]
) -> list[str]:
    """Only those that can be adjusted for: every kind in `own` is among the controls too.

    That also leaves out the columns that merely spell the condition, such as the guide's name.
    """
    rows = [row for each in controls if each.table is own.table for row in each.rows.tolist()]
    fewest = min(len(rows), len(own.rows))
    if fewest < _FEWEST_SAMPLES:
        return []
    labels, found = own.table.labels, []
    strata = [tuple(labels[name][row] for name in adjusted if name in labels) for row in rows]
    for heading, cells in labels.items():
        if len(set(zip(strata, (cells[row] for row in rows), strict=True))) == len(set(strata)):
            continue  # it says no more than the columns that are adjusted for
        usual, these = (Counter(cells[row] for row in each) for each in (rows, own.rows.tolist()))
        if not heading or len(usual) > _MOST_KINDS or not these.keys() <= usual.keys():
            continue
        # The share of samples that would have to change kind, which chance keeps near this root.
        apart = sum(abs(these[k] / len(own.rows) - n / len(rows)) for k, n in usual.items()) / 2
        if apart > max(_LEAST_DIFFERENCE, math.sqrt(len(usual) / fewest)):
            found.append(heading)
    return found
