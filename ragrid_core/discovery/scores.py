"""How well a set of parents explains a gene: BIC for amounts, and BDeu for categories.

Both give a cost on the scale of -2 log likelihood, and both cost equivalent DAGs the same. Each
also fills in `merits`: for every other gene, a number from 0 to 1 that is positive if adding it to
the parents, or dropping it from them, would lower the cost. Larger is better.
"""

from __future__ import annotations

from math import exp, lgamma, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ragrid_core.compiling import inner

MOST_PARENTS = 48
_NO_VARIANCE = 1e-7

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


class Score(NamedTuple):
    """What the compiled search knows of the data. Amounts have no `codes`."""

    scatters: Floats
    """Sums of products, scaled so that the first matrix has a diagonal of ones."""
    diagonals: Floats
    scatter_of: Integers
    """Which matrix each gene is scored on."""
    samples: Floats
    """Each gene's degrees of freedom."""
    penalty: float
    least_strength: float
    reliefs: NDArray[np.float32]
    """What each pair of genes is let off the penalty. Symmetric, so equivalent DAGs still tie."""
    codes: NDArray[np.uint8]
    """Genes by samples."""
    levels: Integers
    work: Floats
    """One number: about how many multiplications have been spent."""
    # Room to work in, since compiled helpers make no arrays.
    rows: Floats
    cells: Integers
    counts: Integers

    @property
    def genes(self) -> int:
        return max(len(self.samples), len(self.levels))


def amounts_score(
    scatters: Floats, scatter_of: Integers, samples: Floats, penalty: float, least_strength: float
) -> Score:
    return Score(
        scatters,
        scatters.diagonal(axis1=1, axis2=2).copy(),
        scatter_of,
        samples,
        float(penalty),
        float(least_strength),
        np.zeros((len(samples), len(samples)), np.float32),
        np.empty((0, 0), np.uint8),
        np.empty(0, np.int64),
        np.zeros(1),
        np.empty((MOST_PARENTS + 3, max(len(samples), MOST_PARENTS))),
        np.empty(0, np.int64),
        np.empty(0, np.int64),
    )


def categories_score(codes: NDArray[np.uint8], levels: Integers) -> Score:
    """`codes` has a row for each sample."""
    empty = amounts_score(np.empty((0, 0, 0)), np.empty(0, np.int64), np.empty(0), 0.0, 0.0)
    return empty._replace(
        penalty=2 * log(len(codes) * len(levels)),  # roughly what an edge costs
        codes=np.ascontiguousarray(codes.T),
        levels=levels,
        cells=np.empty(len(codes), np.int64),
        counts=np.empty(len(codes) * int(levels.max()) ** 2, np.int64),
    )


@inner
def family_cost(score: Score, gene: int, parents: Integers, count: int, merits: Floats) -> float:
    if len(score.levels):
        score.work[0] += 4.0 * (len(merits) + count * count) * len(score.cells)
        return _bdeu(score, gene, parents, count, merits)
    score.work[0] += len(merits) * (count + 4.0) ** 2 / 2 + count**3
    return _bic(score, gene, parents, count, merits)


@inner
def _bic(score: Score, gene: int, parents: Integers, count: int, merits: Floats) -> float:
    """Takes the parents out of every gene at once, by the rows of a Cholesky factor."""
    matrix, rows, genes = score.scatter_of[gene], score.rows, len(merits)
    scatter, samples, reliefs = score.scatters[matrix], score.samples[gene], score.reliefs[gene]
    left, shared, solved = rows[MOST_PARENTS], rows[MOST_PARENTS + 1], rows[MOST_PARENTS + 2]
    for other in range(genes):
        left[other] = score.diagonals[matrix, other]
        shared[other] = scatter[gene, other]
    cost = 0.0
    for j in range(count):
        parent, row = parents[j], rows[j]
        scale = 1 / sqrt(max(left[parent], _NO_VARIANCE))
        for other in range(genes):
            row[other] = scatter[parent, other] * scale
        for i in range(j):
            weight = rows[i, parent] * scale
            for other in range(genes):
                row[other] -= weight * rows[i, other]
        weight = row[gene]
        for other in range(genes):
            left[other] -= row[other] * row[other]
            shared[other] -= weight * row[other]
        cost += samples * _price(score, samples, j) - reliefs[parent]
    unexplained = max(left[gene], _NO_VARIANCE)

    needed = 1 - exp(-_price(score, samples, count))
    if count == MOST_PARENTS or count + 2 > samples or left[gene] <= _NO_VARIANCE:
        needed = np.inf
    eased = (1 - min(needed, 1.0)) / max(samples, 1.0)
    for other in range(genes):
        room = max(left[other], _NO_VARIANCE) * unexplained
        merits[other] = shared[other] * shared[other] / room - needed + eased * reliefs[other]
    merits[gene] = 0.0

    price = _price(score, samples, count - 1)
    for j in range(count):
        effect, uncertainty = 0.0, 0.0
        for i in range(j, count):
            value = 1.0 if i == j else 0.0
            for h in range(j, i):
                value -= rows[h, parents[i]] * solved[h]
            solved[i] = value / rows[i, parents[i]]
            effect += solved[i] * rows[i, gene]
            uncertainty += solved[i] * solved[i]
        explained = effect * effect / uncertainty
        needed = 1 - exp(reliefs[parents[j]] / max(samples, 1.0) - price)
        merits[parents[j]] = needed - explained / (explained + unexplained)
    return float(cost + samples * log(unexplained))


@inner
def _price(score: Score, samples: float, count: int) -> float:
    """By how much one more parent must lower the log of the variance.

    It rises as parents use the samples up, so that a wide table cannot be explained by chance.
    """
    return max(score.penalty / max(samples - count - 0.5, 0.5), -log(1 - score.least_strength))


@inner
def _bdeu(score: Score, gene: int, parents: Integers, count: int, merits: Floats) -> float:
    """Heckerman, Geiger and Chickering (1995), with a prior that is worth one sample."""
    genes, samples = score.codes.shape
    # The prior on graphs expects one parent a gene.
    price = 2 * log(max(genes - 2.0, 1.0))
    seen, settings = _number_settings(score, parents, count, count)
    misfit = _misfit(score, gene, gene, seen, settings)
    for other in range(genes):
        merits[other] = 0.0
        if other != gene and count < MOST_PARENTS:
            gain = misfit - _misfit(score, gene, other, seen, settings) - price
            merits[other] = gain / (abs(gain) + samples)
    for j in range(count):
        seen, settings = _number_settings(score, parents, count, j)
        gain = misfit - _misfit(score, gene, gene, seen, settings) + price
        merits[parents[j]] = gain / (abs(gain) + samples)
    return misfit + count * price


@inner
def _number_settings(score: Score, parents: Integers, count: int, skip: int) -> tuple[int, float]:
    """Numbers each sample by its parents' values. Returns how many occur, and how many could."""
    cells, numbers = score.cells, score.counts
    seen, settings = 1, 1.0
    for sample in range(len(cells)):
        cells[sample] = 0
    for j in range(count):
        if j == skip:
            continue
        codes, levels = score.codes[parents[j]], score.levels[parents[j]]
        for cell in range(seen * levels):
            numbers[cell] = -1
        seen, settings = 0, settings * levels
        for sample in range(len(cells)):
            cell = cells[sample] * levels + codes[sample]
            if numbers[cell] < 0:
                numbers[cell] = seen
                seen += 1
            cells[sample] = numbers[cell]
    return seen, settings


@inner
def _misfit(score: Score, gene: int, extra: int, seen: int, settings: float) -> float:
    """With `extra` as one more parent, unless it is the gene itself."""
    cells, counts, levels = score.cells, score.counts, score.levels[gene]
    own, added = score.codes[gene], score.codes[extra]
    used = np.int64(extra != gene)
    width = score.levels[extra] if used else 1
    for cell in range(seen * width * levels):
        counts[cell] = 0
    for sample in range(len(cells)):
        counts[(cells[sample] * width + used * added[sample]) * levels + own[sample]] += 1
    prior = 1 / (settings * width)
    of_setting, of_cell = lgamma(prior), lgamma(prior / levels)
    evidence = 0.0
    for setting in range(seen * width):
        total = 0
        for cell in range(setting * levels, (setting + 1) * levels):
            if counts[cell]:
                total += counts[cell]
                evidence += lgamma(counts[cell] + prior / levels) - of_cell
        if total:
            evidence -= lgamma(total + prior) - of_setting
    return -2 * evidence
