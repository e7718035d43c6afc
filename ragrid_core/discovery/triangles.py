"""How much less evidence is asked for a link between two causes of the same gene.

Such a link decides directions: with it the three genes are a triangle, and without it a collider,
whose arrows spread by Meek's rules. The usual penalty allows for any pair being unlikely to be
linked. Where a network is full of triangles these pairs are not unlikely, and their faint links,
once missed, become confident wrong arrows. So their odds are taken from the network itself.
"""

from __future__ import annotations

from itertools import combinations
from math import log

from ragrid_core.discovery.scores import Score
from ragrid_core.discovery.search import Parents

_SCEPTICISM = 4
"""Colliders that are counted beforehand, so that a triangle or two proves nothing."""
_LEAST_SHARE = 0.2
_USUAL_STRENGTH = 0.02
_LEAST_PENALTY = 1.0


def ease_triangles(score: Score, dag: Parents, strictness: float) -> bool:
    """Sets the score's reliefs from the DAG. False, and no change, if it has few triangles."""
    pairs = {pair for parents in dag for pair in combinations(sorted(parents), 2)}
    closed = sum(a in dag[b] or b in dag[a] for a, b in pairs)
    share = closed / (len(pairs) + _SCEPTICISM)
    if share < _LEAST_SHARE:
        return False
    samples = float(score.samples.max())
    # Twice the log of the odds against a link: those of its weight, then those of the pair.
    penalty = log(1 + _USUAL_STRENGTH * samples) + 2 * log((1 - share) / share)
    floor = -samples * log(1 - score.least_strength)
    relief = score.penalty - max(strictness * max(penalty, _LEAST_PENALTY), floor)
    if relief <= 0:
        return False
    score.reliefs[:] = 0
    for a, b in pairs:
        score.reliefs[a, b] = score.reliefs[b, a] = round(relief, 3)
    return True
