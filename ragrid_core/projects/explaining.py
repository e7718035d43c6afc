"""Which genes are worth an experiment, why one is in the plan, and how to swap or bar it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ragrid_core.graphs.mixed import Edge
from ragrid_core.planning.comparing.alternatives import Swap, substitutes
from ragrid_core.planning.comparing.reasons import Reasons, reasons_for
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import Table
from ragrid_core.wording import counted, listed, percent

_MOST_NAMED = 6
MOST_SUBSTITUTES = 3
_ROUNDING = 1e-9


def testable_edges(project: Project) -> tuple[Edge, ...]:
    """Those that are open or in doubt, whatever the constraints and the objective."""
    if not project.has_support:
        return project.knowledge.essential.undirected
    return tuple(sorted(p for p, fact in project.edges.items() if fact.doubt or not fact.directed))


def testable_genes(project: Project) -> list[str]:
    ends = {name for pair in testable_edges(project) for name in pair}
    return sorted(ends.difference(project.unobserved))


def reasons(project: Project, target: str) -> Reasons:
    return reasons_for(project.question, project.budget, project.plan.targets, target)


def reasons_sentence(project: Project, why: Reasons) -> str:
    first = project.plan.targets[0] == why.target
    parts = []
    if why.best and why.worst == why.best and why.exact:
        parts.append(f"settles {counted(why.best, 'edge')} in every case")
    elif why.best:
        about, seen = ("", "") if why.exact else ("about ", " seen in the samples")
        parts.append(
            f"settles {about}{why.adds:,.2f} edges on average ({why.worst:,} in the worst "
            f"case{seen}, {why.best:,} in the best)"
        )
    if shaky := sum(doubt.shaky for doubt in why.doubts):
        parts.append(f"checks {counted(shaky, 'doubtful arrow')}")
    elif why.doubts:
        parts.append(f"checks {counted(len(why.doubts), 'firm arrow')} again")
    lead = "" if first else "Beyond the targets before it, "
    sentence = f"{lead}{why.target} {' and '.join(parts) or 'adds nothing'}."
    if why.target in project.constraints.require:
        return f"{sentence} You asked for it to be included."
    if repeated := project.repeat_reasons.get(why.target):
        return f"{sentence} It is proposed again because {repeated}."
    return sentence


def reasons_points(project: Project, why: Reasons) -> list[str]:
    """The edges behind the sentence, with the first few of each kind named."""
    points = []
    if why.direct:
        others = (one if other == why.target else other for (one, other), _ in why.direct)
        points.append(f"Directly, {_expected(why.direct)}: its links with {_named(others)}.")
    if why.propagated:
        named = (f"{' — '.join(pair)} ({percent(chance)})" for pair, chance in why.propagated)
        points.append(f"By Meek's rules, {_expected(why.propagated)}: {_named(named)}.")
    if shaky := [project.edges[doubt.ends] for doubt in why.doubts if doubt.shaky]:
        named = (f"{' → '.join(fact.ends)} ({fact.support:.0%})" for fact in shaky)
        points.append(f"Doubtful arrows, with their support: {_named(named)}.")
    return points


def names_every_edge(why: Reasons) -> bool:
    """Whether `reasons_points` leaves none out."""
    return max(map(len, (why.direct, why.propagated, why.doubts))) <= _MOST_NAMED + 1


def _named(items: Iterable[str]) -> str:
    """A last name takes no more room than "1 more"."""
    names = list(items)
    return listed(names, _MOST_NAMED + (len(names) == _MOST_NAMED + 1))


def reasons_table(project: Project, why: Reasons) -> Table:
    rows = [["Edge", "How", "Chance that it takes this experiment"]]
    for how, chances in (("Settled directly", why.direct), ("By Meek's rules", why.propagated)):
        rows += ([" — ".join(pair), how, percent(chance)] for pair, chance in chances)
    for fact in (project.edges[doubt.ends] for doubt in why.doubts):
        rows.append([" → ".join(fact.ends), f"Checked (support {fact.support:.0%})", "100%"])
    return rows


def _expected(chances: Sequence[tuple[Edge, float]]) -> str:
    """An edge that an earlier target may have settled counts for less than one."""
    total = sum(chance for _, chance in chances)
    if total > len(chances) - _ROUNDING:
        return counted(len(chances), "edge")
    return f"{total:,.2f} edges on average"


def swap_phrase(swap: Swap) -> str:
    """What the whole plan would lose or gain."""
    changes = [
        (swap.edges, f"{abs(swap.edges):,.2f} edges"),
        (swap.checks, counted(abs(swap.checks), "check")),
    ]
    lost = listed(words for change, words in changes if change < -_ROUNDING)
    won = listed(words for change, words in changes if change > _ROUNDING)
    if lost or won:
        return ", ".join(filter(None, (lost and f"loses {lost}", won and f"gains {won}")))
    if abs(swap.change) < _ROUNDING:
        return "just as good"
    return f"as many edges, but {'less' if swap.change < 0 else 'more'} in need of a test"


def substitutes_sentence(why: Reasons) -> str:
    swaps = why.substitutes[:MOST_SUBSTITUTES]
    named = "; ".join(f"{swap.name} ({swap_phrase(swap)})" for swap in swaps)
    return f"Next best: {named}." if named else ""


def swapped(project: Project, target: str, substitute: str) -> Project:
    return project.with_targets(substitute if t == target else t for t in project.plan.targets)


def barred(project: Project, target: str) -> Project:
    """A plan that the user chose keeps its other targets. Any other is made afresh."""
    rules = project.constraints
    still_required = tuple(name for name in rules.require if name != target)
    exclude = tuple(dict.fromkeys((*rules.exclude, target)))
    after = project.changed(constraints=replace(rules, exclude=exclude, require=still_required))
    if not project.chosen:
        return after
    targets = project.plan.targets
    best = [swap.name for swap in substitutes(after.question, after.budget, targets, target)[:1]]
    place = targets.index(target)
    rest = (*targets[:place], *best, *targets[place + 1 :])
    return after.with_targets(rest) if rest else after
