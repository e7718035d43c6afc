"""Beside genes in rows: which columns of numbers are no samples."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ragrid_core.formats.measurements import headings
from ragrid_core.formats.tables.cells import Cells
from ragrid_core.formats.tables.footers import SUMMARY
from ragrid_core.wording import counted, listed

_GROUP_SUMMARY = re.compile(
    r"(mean|average|avg|median|stdev)[ _.(-].+|.+[ _.-](mean|average|avg|median|stdev)", re.I
)
# What programs give for each sample: figures of quality, and then values, the best first.
_QUALITY = (
    r"((razor \+ )?unique )?peptides|sequence coverage|cov|conf_(lo|hi)|bead_stde(rr|v)|avg_nbeads"
    r"|((unique|total) )?(spectral|ms/ms|reporter intensity|abundances?) count"
)
_VALUES = (
    r"(max)?lfq[ .]intensity", r"reporter[ .]intensity[ .]corrected", r"abundances \(normalized\)",
    "tpm", "[fr]pkm", "cpm", "avg_signal", r"(read[ _.]?|raw[ _.]?)?counts?",
    r"(reporter[ .])?intensity", "abundance", "ibaq",
)  # fmt: skip
_MEASURES = [
    re.compile(rf"^({measure})[ _.:-]+|[ _.:-]({measure})$", re.I)
    for measure in (_QUALITY, *_VALUES)
]
_MOST_MEASURED_COLUMNS = 10_000
_FEWEST_GENES_TO_COMPARE, _MOST_GENES_TO_COMPARE, _OUTER_COLUMNS = 50, 2000, 15
_ALIKE, _UNLIKE = 0.8, 0.5


def sample_columns(header: Sequence[str], numeric: Sequence[int], notes: list[str]) -> list[int]:
    """Of the columns of numbers, those that neither describe the genes nor sum up samples."""
    places = [place for place in numeric if not _describes(header[place])]
    summaries = {place for place in places if _GROUP_SUMMARY.fullmatch(header[place])}
    # Where most columns are averages, they are all that the table has of its samples.
    if len(summaries) * 2 < len(places):
        places = [place for place in places if place not in summaries]
    if best := _best_measure(header, places):
        notes.append(
            f"The table has several figures for each sample. Read {counted(len(best), 'column')} "
            f"of one kind: {listed((header[place] for place in best), 2)}. To use another kind, "
            "delete these."
        )
    return best or places


def _describes(heading: str) -> bool:
    return bool(
        headings.GENE_ANNOTATION.fullmatch(heading)
        or headings.TEST_FIGURE.search(heading)
        or SUMMARY.fullmatch(heading)
    )


def _best_measure(header: Sequence[str], places: Sequence[int]) -> list[int]:
    """Empty unless the same samples come with two measures, as A_count and A_fpkm do."""
    samples: list[dict[str, int]] = [{} for _ in _MEASURES]
    for place in places if len(places) <= _MOST_MEASURED_COLUMNS else ():
        for measure, found in zip(_MEASURES, samples, strict=True):
            if (name := measure.sub("", header[place], count=1)) != header[place]:
                found[name] = place
                break
    for found in samples[1:]:
        shared = max(len(found.keys() & other.keys()) for other in samples if other is not found)
        if shared >= max(2, len(found) / 2):
            return list(found.values())
    return []


def note_odd_samples(cells: Cells, samples: Sequence[int], notes: list[str]) -> None:
    """Samples agree on which genes are high, and annotation under an unknown heading does not."""
    genes = len(cells.rows) - 1
    if genes < _FEWEST_GENES_TO_COMPARE or len(samples) < 4:
        return
    outer = sorted({*samples[:_OUTER_COLUMNS], *samples[-_OUTER_COLUMNS:]})
    ranks = _standard_ranks(cells.numbers[1 :: -(-genes // _MOST_GENES_TO_COMPARE), outer])
    agreement = _standard_ranks(np.median(ranks, axis=1, keepdims=True))[:, 0] @ ranks
    odd = [cells.text(0, outer[at]) for at in np.flatnonzero(agreement < _UNLIKE)]
    if odd and np.median(agreement) > _ALIKE:
        notes.append(
            f"Read as samples, though unlike the others: {listed(odd, 5)}. Delete any column that "
            "describes the genes, or whose sample failed."
        )


def _standard_ranks(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Scaled so that the product of two columns is their rank correlation."""
    ranks = np.array([np.searchsorted(np.sort(each), each) for each in values.T], float).T
    ranks -= ranks.mean(axis=0)
    ranks /= np.maximum(np.linalg.norm(ranks, axis=0), 1e-9)
    return ranks
