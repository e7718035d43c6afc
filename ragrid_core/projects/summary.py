"""A project in words and figures. The dashboard, the report and the command say the same things."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.discovery.study import FACTOR_SEEN
from ragrid_core.equivalence.sampling import class_of
from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.mixed import MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.planning.gains.chances import Spread
from ragrid_core.planning.plan import Plan, steps_of
from ragrid_core.projects.doubts import outweighed
from ragrid_core.projects.project import Project
from ragrid_core.wording import amount, counted, listed, percent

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
    if network.learned is not None:
        return "These edges were learned from measurements, so they are a hypothesis."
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


def share_of(part: int, whole: int, noun: str) -> str:
    """
    >>> share_of(2, 5, "edge"), share_of(5, 5, "edge"), share_of(0, 5, "edge")
    ('2 of the 5 edges', 'all 5 edges', 'none of the 5 edges')
    """
    if part == whole:
        return {1: f"the one {noun}", 2: f"both {noun}s"}.get(whole, f"all {whole:,} {noun}s")
    if whole == 1:
        return f"no {noun}"
    return f"{f'{part:,}' if part else 'none'} of the {counted(whole, noun)}"


def only_checks(plan: Plan) -> bool:
    """Whether all its worth lies in doubts, so that nothing is averaged."""
    return bool(plan.doubt_gain) and not plan.gain


def gain_phrase(plan: Plan, focused: bool = False) -> str:
    edges = "edges of interest" if focused else "undirected edges"
    figure = f"{plan.gain:,.2f} of the {plan.counted:,} {edges} ({percent(plan.ratio)})"
    return figure if plan.exact else f"about {figure}"


def checks_phrase(plan: Plan) -> str:
    return f"{plan.checked:,} of the {counted(plan.doubtful, 'doubtful arrow')}"


def yield_phrase(plan: Plan, focused: bool = False, ending: str = "s") -> str:
    """Both parts of what a plan is worth: such as "settles ... and checks ..."."""
    checks = f"check{ending} {checks_phrase(plan)}" * bool(plan.doubtful)
    parts = [f"settle{ending} {gain_phrase(plan, focused)}" * bool(plan.counted), checks]
    if only_checks(plan):
        untouched = share_of(0, plan.counted, "undirected edge") + " of interest" * focused
        parts = [
            checks or f"check{ending} firm arrows that a few resamples disagreed on",
            f"settle{ending} {untouched}" * bool(plan.counted),
        ]
    return ", and ".join(filter(None, parts)) or f"settle{ending} nothing"


def headline(project: Project) -> str:
    plan, question = project.plan, project.planned.question
    if not plan.targets:
        return _why_no_plan(project.planned)
    cost = f", at a cost of {amount(plan.cost)}" if question.priced else ""
    lead = "This" if only_checks(plan) or not plan.counted else "On average this"
    if not plan.counted and not question.doubts:
        return _why_no_plan(project.planned)
    return (
        f"Perturb {listed(plan.targets, 12)}{cost}. {lead} {yield_phrase(plan, question.focused)}."
    )


def _why_no_plan(project: Project) -> str:
    plan, question = project.plan, project.question
    if not question.essential.edge_count:
        return "The network has no edges, so there is nothing left to learn from an experiment."
    if not plan.counted and not plan.doubtful and (plan.exhausted or not question.doubts):
        which = "edge of interest" if question.focused else "edge"
        if project.network.learned is None:
            return f"There is nothing left to learn: every {which} already has a direction."
        why = "the paper's objective takes them as right"
        if project.objective != "paper":
            why = "none is shaky" if project.has_support else "none was resampled to find doubts"
        return f"There is nothing to plan: every {which} has a direction, and {why}."
    if project.kept is not None and not project.kept.exhausted and project.kept.gap is None:
        return "No experiment was planned for this round."
    if not plan.exhausted:
        return "The budget does not cover any useful experiment. Raise the budget."
    if not all(project.repeat_reasons.values()):
        return (
            "No new target would reveal anything. To settle what came out unclear, ask for a "
            "repeat with more samples, or allow more targets."
        )
    return "No allowed target would reveal anything. Allow more targets."


def accuracy(plan: Plan, samples: int, *, learned: bool = False) -> str:
    proviso = ", if the learned network is right" * learned
    if plan.exact:
        return f"Exact{proviso}: averaged over every set of directions (DAG) that fits."
    low, high = plan.interval
    interval = f"95% interval {low:,.2f} to {high:,.2f}, from {samples:,} fresh samples"
    if plan.biased:
        return (
            f"Estimated with a biased sampler{proviso}: {interval}. It does not allow for the bias."
        )
    return f"Estimated{proviso}: {interval}."


def quality(plan: Plan, searched: bool, *, learned: bool = False) -> str:
    if plan.gap is None or not plan.targets:
        return ""
    scope = " for these samples" * (not plan.exact) + ", if the learned network is right" * learned
    if plan.proven_best:
        return f"Proven best{scope}: no plan within the budget does better."
    lead = "Best found before the search reached its limit. " if searched else ""
    # Rounded up, so that the bound stays true.
    gap = -(-plan.gap * 100 // 1) / 100
    verb = "settles or checks" if plan.doubt_gain else "settles"
    weighed = " (a check counts as one minus the support)" * bool(plan.doubt_gain)
    return f"{lead}The best possible plan {verb} at most {gap:,.2f} more edges{weighed}{scope}."


def stop_note(plan: Plan) -> str:
    if not (plan.exhausted and plan.targets):
        return ""
    where = "" if plan.exact else " in the sampled DAGs"
    return f"The plan stops short of the budget: nothing is left to gain{where}."


def _shakiness(project: Project) -> str:
    if not project.has_support:
        return ""
    facts = project.edges.values()
    mostly = 2 * sum(fact.shaky for fact in facts) > len(facts)
    return "Most of this learned network is shaky, so it is only a first guess." * mostly


def _factor_note(project: Project) -> str:
    if not any(note.startswith(FACTOR_SEEN) for note in project.notes):
        return ""
    return (
        "A shared factor was not adjusted for, so these targets may merely follow it. Learn again "
        "with the adjustment before you spend on them."
    )


def _doubts_note(project: Project) -> str:
    """Why a plan on a learned network says nothing of doubtful arrows."""
    if not project.has_support or project.plan.doubtful or not project.plan.targets:
        return ""
    arrows = [fact for fact in project.edges.values() if fact.shaky and fact.directed]
    if not arrows:
        return "No arrow is shaky, so there is no doubtful one to check."
    if not (shaky := sum(bool(fact.doubt) for fact in arrows)):
        return "Experiments have set every shaky arrow, so none is checked again."
    if project.objective == "paper":
        return f"As in the paper, it takes {share_of(shaky, shaky, 'shaky arrow')} as right."
    return "No shaky arrow is among the edges of interest."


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
        project.unobserved and f"Not observed, so never targets: {listed(project.unobserved)}.",
        (done := project.planned.done)
        and f"Uses the results of {counted(len(done), 'experiment')}.",
    ]
    return [note for note in notes if isinstance(note, str)]


def repeat_notes(project: Project) -> list[str]:
    """Why a gene that was perturbed is in the plan again, or is not."""
    reasons = project.planned.repeat_reasons
    notes = [
        f"{name} is proposed again because {reasons[name]}."
        for name in project.plan.targets
        if reasons.get(name)
    ]
    if resting := [name for name, reason in reasons.items() if not reason]:
        notes.append(
            f"Not proposed again, as the same experiment would stay unclear: {listed(resting, 6)}."
        )
    return notes


def plan_table(project: Project, plan: Plan) -> Table:
    """For the screen. `exports.files` has the same table as plain numbers."""
    priced = project.question.priced

    def figure(value: float, margin: float) -> str:
        return f"{value:,.2f}" + ("" if plan.exact else f" ± {margin:,.2f}")

    doubts = bool(plan.doubtful)
    adds = "Settles" if doubts else "Adds"
    rows = [["#", "Target", adds, "Total", "Share", *["Checks"] * doubts, *["Cost"] * priced]]
    for number, step in enumerate(steps_of(plan), 1):
        rows.append(
            [
                str(number),
                step.target + " (repeat)" * (step.target in project.planned.done),
                figure(step.adds, step.adds_margin),
                figure(step.total, step.total_margin),
                percent(step.total / max(plan.counted, 1)),
                *[counted(step.checks, "arrow")] * doubts,
                *[amount(project.question.cost_of(step.target))] * priced,
            ]
        )
    return [row[:2] + row[5:] for row in rows] if doubts and not plan.gain else rows


def origin_notes(project: Project) -> list[str]:
    """What any figure about this project has to own up to."""
    simulated = "Simulated: this rests on made-up data, not on the lab's." * project.simulated
    return list(filter(None, [simulated, repair_note(project.network)]))


def small_print(project: Project, *, conflicts: bool = True) -> list[str]:
    """All that qualifies the headline."""
    plan = project.plan
    learned = project.network.learned is not None
    measured = bool(plan.targets) and not only_checks(plan)
    notes = [
        *origin_notes(project),
        _shakiness(project.planned),
        _factor_note(project) * bool(plan.targets),
        f"Round {project.round_number} has started, so its plan stays put." * project.round_open,
        "You chose these targets." * project.chosen,
        accuracy(plan, project.estimation.samples, learned=learned) * measured,
        quality(plan, project.searched, learned=learned),
        stop_note(plan),
        _doubts_note(project.planned),
        *constraint_notes(project),
        *repeat_notes(project),
        *(conflict_notes(project) if conflicts else ()),
    ]
    return list(filter(None, notes))


def conflict_notes(project: Project, most: int = 3) -> list[str]:
    conflicts = project.knowledge.conflicts
    notes = [conflict_sentence(entries) for entries in conflicts[:most]]
    if hidden := len(conflicts) - len(notes):
        notes.append(
            f"{counted(hidden, 'more conflict is', 'more conflicts are')} not used either."
        )
    return notes + outweighed_notes(project, most)


def outweighed_notes(project: Project, most: int = 3) -> list[str]:
    if not (entries := outweighed(project.trials, project.edges)):
        return []
    arrows = (" → ".join(project.edges[edge(*entry.pair)].ends) for entry in entries)
    return [
        f"{listed(map(str, entries), most)}, yet all the samples together favour "
        f"{listed(arrows, most)}. Feedback, an off-target effect or a batch effect can do that, "
        "so do not rely on either direction."
    ]


def conflict_sentence(entries: Sequence[Entry]) -> str:
    named = "; ".join(map(str, entries))
    if len(entries) == 1:
        return f"This result contradicts the graph, and is not used: {named}."
    return f"No DAG fits these results together, so they are not used: {named}."
