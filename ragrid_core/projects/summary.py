"""A project in words and figures. The dashboard, the report and the command say the same things."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.planning.comparing.alternatives import Swap
from ragrid_core.planning.gains.chances import Spread
from ragrid_core.planning.outcome import Tally
from ragrid_core.planning.plan import Plan, steps_of
from ragrid_core.projects.project import Project
from ragrid_core.wording import amount, counted, listed, percent

CITATION = (
    "Ghassami, Salehkaleybar, Kiyavash and Bareinboim. Budgeted Experiment Design for Causal "
    "Structure Learning. ICML 2018."
)
ASSUMPTIONS = (
    "The graph's links are right, with no feedback loop and no hidden common cause.",
    "Every DAG (complete set of directions) that fits the graph is equally likely.",
    "An experiment perturbs one variable, and shows without error which neighbours respond.",
    "The experiments of a round are chosen together, before any result is seen.",
)
MOST_IMPLIED_NAMED = 3

Table = list[list[str]]


@dataclass(frozen=True)
class Counts:
    vertices: int
    directed: int
    undirected: int
    added: int
    """Edges that a repair made up. The other counts leave them out."""
    class_size: int

    @classmethod
    def of(cls, network: Network, essential: MixedGraph) -> Counts:
        directed = sum(edge(*arc) not in network.added for arc in essential.directed)
        undirected = sum(pair not in network.added for pair in essential.undirected)
        added = essential.edge_count - directed - undirected
        return cls(len(essential.vertices), directed, undirected, added, class_of(essential).size)


def meaning(network: Network) -> str:
    """How the arrows were understood."""
    if network.truth is not None:
        return (
            "Every edge came with an arrow, so this is taken as the true network. The plan is for "
            "what observation alone would show of it (its essential graph)."
        )
    if not network.graph.directed:
        return "No edge came with an arrow, so every direction is still to be found."
    arrows = (f"{step.arc[0]} → {step.arc[1]}" for step in network.implied)
    implied = f" Meek's rules add {listed(arrows, MOST_IMPLIED_NAMED)}." if network.implied else ""
    return f"The arrows given are taken as known.{implied}"


def repair_note(network: Network) -> str:
    changes = counted(len(network.all_repairs), "change")
    return f"This graph was repaired ({changes})." if network.all_repairs else ""


def gain_phrase(plan: Plan, focused: bool = False) -> str:
    edges = "edges of interest" if focused else "undirected edges"
    figure = f"{plan.gain:,.2f} of the {plan.counted:,} {edges} ({percent(plan.ratio)})"
    return figure if plan.exact else f"about {figure}"


def headline(project: Project) -> str:
    plan, question = project.plan, project.question
    if not plan.counted:
        which = "edge of interest" if question.focused else "edge"
        return f"There is nothing left to learn: every {which} already has a direction."
    if not plan.targets:
        if plan.exhausted:
            return "No allowed target would reveal anything. Allow more targets."
        return "The budget does not cover any useful experiment. Raise the budget."
    cost = f", at a cost of {amount(plan.cost)}" if question.priced else ""
    return (
        f"Perturb {listed(plan.targets, 12)}{cost}. On average this settles "
        f"{gain_phrase(plan, question.focused)}."
    )


def accuracy(plan: Plan, samples: int) -> str:
    if plan.exact:
        return "Exact: averaged over every set of directions (DAG) that fits."
    low, high = plan.interval
    interval = f"95% interval {low:,.2f} to {high:,.2f}, from {samples:,} fresh samples"
    if plan.biased:
        return f"Estimated with a biased sampler: {interval}. It does not allow for the bias."
    return f"Estimated: {interval}."


def quality(plan: Plan, searched: bool) -> str:
    if plan.gap is None or not plan.targets:
        return ""
    scope = "" if plan.exact else " for these samples"
    if plan.proven_best:
        return f"Proven best{scope}: no plan within the budget does better."
    lead = "Best found before the search reached its limit. " if searched else ""
    # Rounded up, so that the bound stays true.
    gap = -(-plan.gap * 100 // 1) / 100
    return f"{lead}The best possible plan settles at most {gap:,.2f} more edges{scope}."


def stop_note(plan: Plan) -> str:
    if not (plan.exhausted and plan.targets):
        return ""
    where = "" if plan.exact else " in the sampled DAGs"
    return f"The plan stops short of the budget: nothing is left to gain{where}."


def spread_sentence(outcomes: Spread, total: int) -> str:
    everything = f"the chance of settling every one is {percent(outcomes.everything)}"
    if outcomes.exact:
        return (
            f"Guaranteed: at least {outcomes.worst:,} of the {total:,} edges, whatever the truth; "
            f"{everything}."
        )
    return (
        f"Estimated from samples: the worst case seen settles {outcomes.worst:,} of the {total:,} "
        f"edges, and worse is possible; {everything}."
    )


def constraint_notes(project: Project) -> list[str]:
    rules = project.constraints
    focus = [
        *(f"{a} — {b}" for a, b in rules.focus_edges),
        *(f"edges at {g}" for g in rules.focus_genes),
    ]
    notes = [
        rules.exclude and f"Cannot be perturbed: {listed(rules.exclude)}.",
        rules.require and f"Must be included: {listed(rules.require)}.",
        focus and f"Only these count: {listed(focus)}.",
        project.question.priced and "Targets differ in cost, and the budget is a total cost.",
        project.results and f"Uses the results of {counted(len(project.done), 'experiment')}.",
    ]
    return [note for note in notes if isinstance(note, str)]


def plan_table(project: Project, plan: Plan) -> Table:
    """For the screen. `exports.files` has the same table as plain numbers."""
    priced = project.question.priced

    def figure(value: float, margin: float) -> str:
        return f"{value:,.2f}" + ("" if plan.exact else f" ± {margin:,.2f}")

    rows = [["#", "Target", "Adds", "Total", "Share", *["Cost"] * priced]]
    for number, step in enumerate(steps_of(plan), 1):
        rows.append(
            [
                str(number),
                step.target + " (repeat)" * (step.target in project.done),
                figure(step.adds, step.adds_margin),
                figure(step.total, step.total_margin),
                percent(step.total / max(plan.counted, 1)),
                *[amount(project.question.cost_of(step.target))] * priced,
            ]
        )
    return rows


def alternatives_table(swaps: dict[str, list[Swap]]) -> Table:
    def described(swap: Swap) -> str:
        change = "just as good" if abs(swap.change) < 1e-9 else f"{swap.change:+,.2f} edges"
        return f"{swap.name} ({change})"

    rows = [
        [name, ", ".join(map(described, near)) or "None comes close"]
        for name, near in swaps.items()
    ]
    return [["Instead of", "You could take"], *rows]


def method_name(project: Project) -> str:
    if project.searched:
        return "a search for the best plan, started from the greedy one"
    lazy = "lazy " if project.algorithm == "lazy" else ""
    if project.question.priced:
        return (
            f"{lazy}Greedy+Max (Yaroslavtsev, Zhou and Avdiukhin, 2020), which reaches at least "
            "half of the best gain"
        )
    return f"the {lazy}greedy algorithm, which reaches at least 63% (1 − 1/e) of the best gain"


def methods_paragraph(project: Project) -> str:
    how = project.estimation
    if project.plan.exact:
        averaging = "exactly, by listing every DAG of each undirected component"
    else:
        averaging = (
            f"from {how.samples:,} DAGs (sampler: {how.sampler}; seed {how.seed}), and the "
            "reported gain from as many fresh ones"
        )
    sentences = [
        f"Single-variable experiments were chosen with Ran-GrID under a budget of "
        f"{amount(project.budget)}, to orient the most edges on average over the DAGs that fit the "
        f"essential graph, using {method_name(project)}.",
        f"Expected gains were computed {averaging}.",
        *constraint_notes(project),
        repair_note(project.network),
        f"Method: {CITATION}",
    ]
    return " ".join(filter(None, sentences))


def small_print(project: Project, *, conflicts: bool = True) -> list[str]:
    """All that qualifies the headline."""
    plan = project.plan
    notes = [
        accuracy(plan, project.estimation.samples) if plan.targets else "",
        quality(plan, project.searched),
        stop_note(plan),
        repair_note(project.network),
        *constraint_notes(project),
        *(conflict_sentence(entries) for entries in project.knowledge.conflicts if conflicts),
    ]
    return list(filter(None, notes))


def outcome_sentence(rows: Sequence[Tally], total: int) -> str:
    if not rows:
        return f"Before any experiment, {counted(total, 'edge is', 'edges are')} open."
    direct, propagated = sum(row.direct for row in rows), sum(row.propagated for row in rows)
    return (
        f"After {counted(len(rows), 'experiment')}, {direct + propagated:,} of the {total:,} open "
        f"edges are settled: {direct:,} directly and {propagated:,} by Meek's rules."
    )


def conflict_sentence(entries: Sequence[Entry]) -> str:
    named = "; ".join(map(str, entries))
    if len(entries) == 1:
        return f"This result contradicts the graph, and is not used: {named}."
    return f"No DAG fits these results together, so they are not used: {named}."
