"""Sentences and tables that set one plan, budget or round against another."""

from __future__ import annotations

from collections.abc import Iterable

from ragrid_core.planning.comparing.budgets import BudgetCurve
from ragrid_core.planning.plan import Plan
from ragrid_core.planning.question import Question
from ragrid_core.planning.search.full_cover import FullCover
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import Counts, Table, gain_phrase
from ragrid_core.wording import amount, big_number, counted, listed, percent

MOST_NAMED = 10


def open_sentence(project: Project) -> str:
    """How much of a network that was given, not learned, is still to be found."""
    counts = Counts.of(project.network, project.knowledge.essential)
    if not (edges := counts.directed + counts.undirected):
        return "This network has no edges yet."
    if not counts.undirected:
        return "Every edge has a direction already, so there is nothing left to learn."
    share = f"{counts.undirected:,} of the {counted(edges, 'edge')}"
    return f"The direction is still open for {share} in {project.name}."


def spending(question: Question, count: int, cost: float) -> str:
    experiments = counted(count, "experiment")
    return f"{experiments} costing {amount(cost)}" if question.priced else experiments


def budget_sentence(project: Project, curve: BudgetCurve) -> str:
    plan, question = project.plan, project.question
    count = len(plan.targets)
    sentence = (
        f"With {spending(question, count, plan.cost)} you settle "
        f"{gain_phrase(plan, question.focused)} on average."
    )
    gains = (0.0, *curve.plan.curve)
    if question.priced or plan.targets != curve.plan.targets[:count]:
        return sentence
    if count + 1 >= len(gains):
        return f"{sentence} More would add nothing." if curve.complete else sentence
    sentence += f" One more would add {gains[count + 1] - plan.gain:,.2f}"
    if count > 1 and 2 * count < len(gains):
        doubled = gains[2 * count]
        sentence += (
            f"; twice as many would reach {doubled:,.2f} ({percent(doubled / plan.counted)})"
        )
    return f"{sentence}."


def budgets_table(question: Question, curve: BudgetCurve, percentages: Iterable[int]) -> Table:
    rows = [["To settle, on average", "Greedy needs"]]
    for percentage in percentages:
        if (count := curve.reaching(percentage / 100)) is not None:
            need = spending(question, count, curve.spent[count - 1])
        elif not curve.complete:
            need = f"More than {counted(len(curve.spent), 'experiment')}"
        else:
            need = f"Out of reach: barred targets cap it at {percent(curve.plan.ratio)}"
            if not question.constraints.exclude:
                need = f"More than {counted(len(curve.spent), 'experiment')}, for rare DAGs"
        rows.append([f"{percentage}%", need])
    return rows


def full_cover_sentence(question: Question, cover: FullCover) -> str:
    named = listed(cover.targets, MOST_NAMED)
    plan = f"{spending(question, len(cover.targets), cover.cost)}: {named}"
    least = "" if cover.proven else " A smaller plan may exist."
    if not cover.blocked:
        which = "the cheapest plan" if question.priced else "the smallest plan"
        lead = f"{which} has" if cover.proven else "it is enough to do"
        return f"To settle every edge whatever the truth, {lead} {plan}.{least}"
    edges = listed((f"{one} — {other}" for one, other in cover.blocked), 5)
    rest = f" The rest take {plan}.{least}" if cover.targets else ""
    return (
        f"Settling every edge for certain {'is' if cover.proven else 'may be'} out of reach: "
        f"barred targets can leave {edges} open.{rest}"
    )


def own_plan_sentence(project: Project, own: Plan, greedy: Plan) -> str:
    sentence = f"Your plan settles {gain_phrase(own, project.question.focused)} on average."
    if greedy.targets:
        sentence += (
            f" For the same budget, greedy takes {listed(greedy.targets, 6)} and settles "
            f"{greedy.gain:,.2f} ({percent(greedy.ratio)})."
        )
    if barred := [name for name in own.targets if name in project.constraints.exclude]:
        sentence += f" You have marked {listed(barred)} as impossible to perturb."
    return sentence


def progress_sentence(project: Project) -> str:
    if not project.results:
        return "No results are entered yet."
    network = project.network
    before, now = (
        Counts.of(network, network.essential),
        Counts.of(network, project.knowledge.essential),
    )
    return (
        f"Your results settle {before.undirected - now.undirected:,} of the {before.undirected:,} "
        f"undirected edges, leaving {big_number(now.class_size)} of the "
        f"{big_number(before.class_size)} possible DAGs." + " Next round:" * bool(now.undirected)
    )
