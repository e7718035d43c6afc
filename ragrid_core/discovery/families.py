"""Every family (a gene and its parents) that a search has met, each scored only once.

A family is known by its number. It keeps its cost, and its moves: the genes that would be better
added or dropped. Choosing parents for a new order is then a walk from family to family.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ragrid_core.compiling import inner
from ragrid_core.discovery.scores import MOST_PARENTS, Floats, Integers, Score, family_cost

TOLERANCE = 1e-6
"""Equivalent DAGs tie exactly, so a gain must pass this, or rounding would pick the winner."""

# Family 0 stands for any that there was no room for, and costs infinitely much.
_NO_ROOM = 0
_GENE_BITS = 12
_GENE_MASK = (1 << _GENE_BITS) - 1
_MERIT_STEPS = (1 << (31 - _GENE_BITS)) - 2


class Families(NamedTuple):
    size: Integers
    """One number: how many there are."""
    costs: Floats
    keys: Integers
    """The exclusive or of the gene's salt and its parents' salts."""
    salts: Integers
    slots: NDArray[np.int32]
    """A hash table from keys to families."""
    bounds: Integers
    """Family f's parents start at entries[bounds[2f]], and its moves at entries[bounds[2f + 1]]."""
    entries: NDArray[np.int32]
    """A move holds its merit in the high bits, and its gene in the low ones."""
    concerns: NDArray[np.uint8]
    """For each family, a bit for each gene that is among its parents or its moves."""
    parents: Integers
    merits: Floats


def room_for(genes: int) -> Families:
    most = 20_000 + 128 * genes
    return Families(
        np.zeros(1, np.int64),
        np.empty(most),
        np.empty(most, np.int64),
        np.random.default_rng(0).integers(2**63, size=(2, genes)),
        np.empty(2 ** (2 * most).bit_length(), np.int32),
        np.empty(2 * most + 1, np.int64),
        np.empty(16 * most + 3 * genes**2, np.int32),
        np.empty((most, (genes + 7) // 8), np.uint8),
        np.empty(MOST_PARENTS + 1, np.int64),
        np.empty(genes),
    )


@inner
def forget(families: Families) -> None:
    for slot in range(len(families.slots)):
        families.slots[slot] = _NO_ROOM
    for byte in range(families.concerns.shape[1]):
        families.concerns[_NO_ROOM, byte] = 0
    families.bounds[0] = families.bounds[1] = families.bounds[2] = 0
    families.costs[_NO_ROOM] = np.inf
    families.size[0] = 1


@inner
def nearly_full(families: Families) -> bool:
    size = families.size[0]
    share = max(size / len(families.costs), families.bounds[2 * size] / len(families.entries))
    return bool(share > 0.8)


@inner
def copy_parents(families: Families, family: int, into: Integers) -> None:
    """In rising order, and ended by -1."""
    first, end = families.bounds[2 * family], families.bounds[2 * family + 1]
    for entry in range(first, end):
        into[entry - first] = families.entries[entry]
    into[end - first] = -1


@inner
def family_of(families: Families, score: Score, gene: int, parents: Integers) -> int:
    """`parents` is as `copy_parents` leaves it."""
    key, count = families.salts[0, gene], np.int64(0)
    while parents[count] >= 0:
        key ^= families.salts[1, parents[count]]
        count += 1
    slot = _slot_of(families, key)
    if families.slots[slot] != _NO_ROOM:
        return int(families.slots[slot])
    family, entries, merits = families.size[0], families.entries, families.merits
    end = families.bounds[2 * family]
    if family == len(families.costs) or end + count + len(merits) > len(entries):
        return _NO_ROOM

    families.costs[family] = family_cost(score, gene, parents, int(count), merits)
    concerns = families.concerns[family]
    for byte in range(len(concerns)):
        concerns[byte] = 0
    for j in range(count):
        entries[end] = parents[j]
        concerns[parents[j] >> 3] |= 1 << (parents[j] & 7)
        end += 1
    families.bounds[2 * family + 1] = end
    for other in range(len(merits)):
        if merits[other] > 0:
            entries[end] = (1 + int(min(merits[other], 1.0) * _MERIT_STEPS)) << _GENE_BITS | other
            concerns[other >> 3] |= 1 << (other & 7)
            end += 1
    families.bounds[2 * family + 2] = end
    families.keys[family], families.slots[slot] = key, family
    families.size[0] += 1
    return int(family)


@inner
def settled(families: Families, score: Score, gene: int, family: int, ranks: Integers) -> int:
    """Drops the parents that rank after the gene, then makes the best move while there is one."""
    bounds, entries, own = families.bounds, families.entries, ranks[gene]
    while True:
        move, forced = 0, False
        for entry in range(bounds[2 * family], bounds[2 * family + 1]):
            if ranks[entries[entry]] > own:
                move, forced = entries[entry], True
        if not forced:
            for entry in range(bounds[2 * family + 1], bounds[2 * family + 2]):
                move = max(move, entries[entry] * (ranks[entries[entry] & _GENE_MASK] < own))
            if not move:
                return family
        other = move & _GENE_MASK
        after = int(
            families.slots[_slot_of(families, families.keys[family] ^ families.salts[1, other])]
        )
        if after == _NO_ROOM:
            _toggle(families, family, other)
            after = family_of(families, score, gene, families.parents)
        if not forced and not families.costs[after] < families.costs[family] - TOLERANCE:
            return family
        family = after


@inner
def _slot_of(families: Families, key: int) -> int:
    """Where the key is, or else where it belongs."""
    slots, mask = families.slots, len(families.slots) - 1
    slot = key & mask
    while slots[slot] != _NO_ROOM and families.keys[slots[slot]] != key:
        slot = (slot + 1) & mask
    return slot


@inner
def _toggle(families: Families, family: int, other: int) -> None:
    """Leaves in `families.parents` those of `family`, with `other` added or dropped."""
    count, placed = 0, False
    for entry in range(families.bounds[2 * family], families.bounds[2 * family + 1]):
        parent = families.entries[entry]
        if parent > other and not placed:
            families.parents[count] = other
            count += 1
        placed = placed or parent >= other
        if parent != other:
            families.parents[count] = parent
            count += 1
    if not placed:
        families.parents[count] = other
        count += 1
    families.parents[count] = -1
