"""Small questions of every kind, and their answers by brute force."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations
from statistics import fmean

from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.question import Constraints, Doubt, Question
from tests import brute_force
from tests.support import brute_members, with_knowledge


@cache
def constrained(seed):
    """A small question with constraints of every kind, and a budget."""
    rng = random.Random(seed)
    essential = with_knowledge(8, seed, arrows=int(seed % 4 == 0), density=0.7)
    if len(essential.undirected) < 3:
        essential = essential.skeleton()
    names = rng.sample(essential.vertices, 8)
    rules = Constraints(
        exclude=tuple(names[: seed % 3]),
        require=tuple(names[3 : 3 + (seed % 5 == 0)]),
        costs=tuple((n, rng.choice([0, 0.5, 1, 1.5, 2, 3])) for n in names) if seed % 2 else (),
        focus_edges=tuple(rng.sample(essential.undirected, 3)) if seed % 7 == 0 else (),
    )
    return Question(essential, rules), rng.choice([3, 3.5, 4] if seed % 2 else [1, 2, 3])


@cache
def brute_outcomes(question):
    """For every permitted set of targets, the counted edges settled in each possible truth."""
    rules, dags = question.constraints, brute_members(question.essential)
    free = [
        name for name in question.essential.vertices if name not in rules.exclude + rules.require
    ]
    plans = [
        (*rules.require, *chosen)
        for size in range(len(free) + 1)
        for chosen in combinations(free, size)
    ]
    return {
        frozenset(plan): [
            {edge(*arc) for arc in arcs}.intersection(question.counted)
            for arcs in brute_force.learned(dags, plan).values()
        ]
        for plan in plans
    }


def doubted(seed):
    """A constrained question that also has doubts, faint edges, and vertices with arrows alone."""
    question, budget = constrained(seed)
    rng = random.Random(seed)
    essential = question.essential
    if seed % 6 == 5:
        essential = essential.with_arrows(sorted(brute_members(essential)[0]))
    # Arrows into a sink change no other edge.
    essential = essential.with_arrows((tail, "sink") for tail in rng.sample(essential.vertices, 4))
    supports = {edge(*arc): rng.choice([3, 12, 18, 21, 28, 30]) / 30 for arc in essential.directed}
    doubts = tuple(Doubt(ends, 1 - support, support < 0.9) for ends, support in supports.items())
    faint = frozenset(pair for pair in essential.undirected if rng.random() < seed % 4 / 3)
    rules = question.constraints
    if rules.focus_edges:
        rules = replace(
            rules,
            focus_genes=("sink",) * (seed % 2),
            focus_edges=(*rules.focus_edges, doubts[0].ends),
        )
    return Question(essential, rules, doubts=doubts, faint=faint), budget


def of_interest(question, pair):
    rules = question.constraints
    named = pair in rules.focus_edges or any(end in rules.focus_genes for end in pair)
    return named or not (rules.focus_edges or rules.focus_genes)


def brute_doubts(question, targets):
    return [d for d in question.doubts if of_interest(question, d.ends) and {*d.ends} & {*targets}]


def brute_settled(question, targets):
    """For each possible truth, the edges of interest that the targets settle."""
    dags = brute_members(question.essential)
    learned = brute_force.learned(dags, targets)
    edges = ({edge(*arc) for arc in learned[dag]} for dag in dags)
    return [{pair for pair in each if of_interest(question, pair)} for each in edges]


def brute_worth(question, targets):
    """The objective, the edges settled, and the shaky arrows checked."""
    settled, doubts = brute_settled(question, targets), brute_doubts(question, targets)
    faint = fmean(len(each & question.faint) for each in settled)
    edges = fmean(map(len, settled))
    value = edges - 0.9 * faint + sum(doubt.weight for doubt in doubts)
    return value, edges, sum(doubt.shaky for doubt in doubts)
