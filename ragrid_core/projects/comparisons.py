"""Sentences and tables that set one plan, budget or round against another."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from ragrid_core.planning.comparing.alternatives import worth_of_each
from ragrid_core.planning.comparing.budgets import BudgetCurve
from ragrid_core.planning.plan import Plan, steps_of
from ragrid_core.planning.question import Question
from ragrid_core.planning.search.full_cover import FullCover, full_cover
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import Counts, Table, share_of, yield_phrase
from ragrid_core.wording import amount, counted, listed, percent

MOST_NAMED = 10
OWN_PLAN = "Your own targets"
_ROUNDING = 1e-9
_FEWEST_IN_REACH = 50


def open_sentence(project: Project) -> str:
    """How much of a network that was given, not learned, is still to be found."""
    counts = Counts.of(project.network, project.knowledge.essential)
    if not (edges := counts.directed + counts.undirected):
        return "This network has no edges yet. Add genes and links in the picture."
    if not counts.undirected:
        trusted = project.network.only_arrows and project.network.arrows_known
        return "Every edge has a direction already, so there is nothing left to learn." + (
            " To plan how to find those arrows, say below that you are not sure of them." * trusted
        )
    share = share_of(counts.undirected, edges, "edge")
    if project.network.truth is not None:
        return (
            f"In this network, only an experiment can confirm the direction of {share}, so "
            f"{'its arrow is' if counts.undirected == 1 else 'their arrows are'} hidden."
        )
    return f"In this network, {share} still need{'s' * (counts.undirected == 1)} a direction."


def spending(question: Question, count: int, cost: float) -> str:
    experiments = counted(count, "experiment")
    return f"{experiments} costing {amount(cost)}" if question.priced else experiments


def baselines_note(project: Project) -> str:
    question = project.question
    if not (question.counted or question.doubtful):
        return "No edge is open or shaky, so there is no curve to draw."
    kinds = {"undirected edges": question.counted, "doubtful arrows": question.doubtful}
    edges = listed(kind for kind, some in kinds.items() if some)
    return (
        f"The grey lines are two simple ways to choose as many targets: those with the most "
        f"{edges}, or any at random." + " They pay no heed to cost." * question.priced
    )


def budget_sentence(project: Project, curve: BudgetCurve) -> str:
    plan, question = project.plan, project.question
    count = len(plan.targets)
    sentence = (
        f"With {spending(question, count, plan.cost)} you "
        f"{yield_phrase(plan, question.focused, '')}"
        + (" on average." if plan.counted and not plan.doubtful else ".")
    )
    if question.priced:
        return sentence
    steps = steps_of(curve.plan)
    if plan.targets == curve.plan.targets[:count] and count < len(steps):
        name, edges, checks = steps[count].target, steps[count].adds, steps[count].checks
    else:
        worths = worth_of_each(question, plan.targets)
        name = max(worths, key=lambda name: round(worths[name].value, 9), default="")
        if not name or worths[name].value < _ROUNDING:
            return f"{sentence} More would add nothing."
        edges, checks = worths[name].edges, worths[name].checks
    sentence += f" One more, {name}, would add {_figures(plan, edges, checks)}"
    if 1 < count <= len(steps) / 2 and project.kept is None:
        doubled = steps[2 * count - 1]
        sentence += f"; twice as many would reach {_figures(plan, doubled.total, doubled.checked)}"
        if plan.counted and not plan.doubtful:
            sentence += f" ({percent(doubled.total / plan.counted)})"
    return f"{sentence}."


def _figures(plan: Plan, edges: float, checks: int) -> str:
    """Of the parts that the plan has."""
    parts = [
        f"{edges:,.2f} edges" * (edges > _ROUNDING or not plan.doubt_gain + plan.doubtful),
        counted(checks, "check") * bool(checks),
    ]
    return listed(filter(None, parts)) or "only a check of firm arrows"


def reach(project: Project, curve: BudgetCurve) -> float:
    """The largest budget on offer. With hundreds of targets, one more would be lost from sight."""
    near = curve.spent[: max(_FEWEST_IN_REACH, 2 * len(project.plan.targets))]
    return max(*near, project.budget, 1)


def budgets_table(question: Question, curve: BudgetCurve, percentages: Iterable[int]) -> Table:
    plan, cover = curve.plan, full_cover(question)
    whole = not cover.blocked and not cover.unchecked
    aims: dict[str, tuple[Callable[[float], int | None], float]] = {}
    if plan.counted:
        aims["To settle that share of the open edges"] = curve.reaching, plan.ratio
    if plan.doubtful:
        aims["To check that share of the doubts"] = curve.checking, plan.checked / plan.doubtful

    def need(count: int | None, most: float) -> str:
        if whole and (count is None or cover.cost < curve.spent[count - 1]):
            return spending(question, len(cover.targets), cover.cost)
        if count is not None:
            return spending(question, count, curve.spent[count - 1])
        if curve.complete and question.constraints.exclude:
            return f"Out of reach: barred targets cap it at {percent(most)}"
        return f"More than {counted(len(curve.spent), 'experiment')}"

    rows = [
        [f"{goal}%", *(need(first(goal / 100), most) for first, most in aims.values())]
        for goal in percentages
    ]
    return [["Goal", *aims], *rows]


def full_cover_sentence(project: Project, cover: FullCover) -> str:
    question = project.question
    named = listed(cover.targets, MOST_NAMED)
    plan = f"{spending(question, len(cover.targets), cover.cost)}: {named}"
    least = "" if cover.proven else " A smaller plan may exist."
    if not cover.blocked and not cover.unchecked:
        truth = "whatever its direction" if project.network.learned else "whatever the truth"
        aims = [
            f"settle every edge {truth}" * bool(question.counted),
            "check every doubtful arrow" * bool(question.doubtful),
        ]
        which = "the cheapest plan" if question.priced else "the smallest plan"
        lead = f"{which} has" if cover.proven else "it is enough to do"
        return f"To {' and '.join(filter(None, aims))}, {lead} {plan}.{least}"
    left = (
        f"{listed(map(' — '.join, pairs), 5)} {how}"
        for pairs, how in ((cover.blocked, "open"), (cover.unchecked, "unchecked"))
        if pairs
    )
    rest = f" The rest take {plan}.{least}" if cover.targets else ""
    return (
        f"Settling every edge for certain {'is' if cover.proven else 'may be'} out of reach: "
        f"barred targets can leave {', and '.join(left)}.{rest}"
    )


def cheaper_plan(project: Project) -> Plan | None:
    """Where the plan leaves nothing, one that costs less may leave nothing too."""
    plan = project.plan
    if not plan.targets or plan.gain < plan.counted - _ROUNDING or plan.checked < plan.doubtful:
        return None
    cover = full_cover(project.question)
    if not cover.targets or cover.cost > plan.cost - _ROUNDING:
        return None
    other = project.evaluated(cover.targets)
    return other if other.value > plan.value - _ROUNDING else None


def cheaper_sentence(project: Project, other: Plan) -> str:
    cost = spending(project.question, len(other.targets), other.cost)
    return f"You can learn as much with only {cost}: {listed(other.targets, MOST_NAMED)}."


def own_plan_sentence(project: Project, own: Plan, greedy: Plan) -> str:
    lead = "Your plan" if summary.only_checks(own) else "On average your plan"
    sentence = f"{lead} {yield_phrase(own, project.question.focused)}."
    if greedy.targets:
        sentence += (
            f" For the same budget, greedy takes {listed(greedy.targets, 6)} for "
            f"{_figures(greedy, greedy.gain, greedy.checked)}."
        )
    return sentence


def own_plan_notes(project: Project, own: Plan) -> list[str]:
    learned = project.network.learned is not None
    notes = [
        _obstacle(project, own.targets),
        "This is now your plan." * (project.chosen and project.plan.targets == own.targets),
        summary.accuracy(own, project.estimation.samples, learned=learned) * bool(own.counted),
        *summary.origin_notes(project),
    ]
    return list(filter(None, notes))


def can_adopt(project: Project, targets: Sequence[str]) -> bool:
    taken = set(project.plan.targets) == set(targets)
    return bool(targets) and not taken and not _obstacle(project, targets)


def _obstacle(project: Project, targets: Sequence[str]) -> str:
    """Why these targets cannot be the plan; empty if they can."""
    impossible = {*project.constraints.exclude, *project.unobserved}
    if barred := [name for name in targets if name in impossible]:
        return f"{listed(barred)} cannot be perturbed, so this cannot be your plan."
    if missing := [name for name in project.question.constraints.require if name not in targets]:
        return f"To be your plan, it must include {listed(missing)}."
    return ""


def other_plans(project: Project) -> dict[str, Plan]:
    """Those to draw beside greedy's curve."""
    chosen = {f"Pinned {number}": targets for number, targets in enumerate(project.pinned, 1)}
    if project.searched or project.chosen:
        chosen["Your plan"] = project.plan.targets
    if project.own_targets and project.own_targets != chosen.get("Your plan"):
        chosen[OWN_PLAN] = project.own_targets
    return {name: project.evaluated(targets) for name, targets in chosen.items()}


def plans_table(plans: Mapping[str, Plan]) -> Table:
    first = next(iter(plans.values()))
    edges, doubts = bool(first.counted), bool(first.doubtful)
    rows = [["Plan", "Targets", "Cost", *["Edges", "Share"] * edges, *["Checks"] * doubts]]
    for name, plan in plans.items():
        figures = [f"{plan.gain:,.2f}", percent(plan.ratio)] * edges + [str(plan.checked)] * doubts
        rows.append([name, listed(plan.targets, 6), amount(plan.cost), *figures])
    return rows


def rounds_table(project: Project) -> Table:
    rows = [["Round", "Planned", "Perturbed", "State"]]
    for number, each in enumerate(project.rounds, 1):
        failed = [t.label for t in each.trials if t.verdict == "failed"]
        state = [
            "Finished" if each.finished else "Open",
            "simulated" * (each.simulated or project.lab is not None),
            "network learned again" * (each.before is not None),
            f"failed: {listed(failed)}" * bool(failed),
        ]
        names = (listed(targets, 30) or "None" for targets in (each.plan.targets, each.targets))
        rows.append([str(number), *names, "; ".join(filter(None, state))])
    return rows
