"""Made-up results for a plan: from the true network where it is known, or from a simulated lab."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ragrid_core.caches import remembered
from ragrid_core.discovery.simulation import right_and_wrong
from ragrid_core.discovery.study import Recipe
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.directions import entries_from_truth
from ragrid_core.evidence.result_files import TableOptions, read_results, read_samples
from ragrid_core.graphs.mixed import Arc
from ragrid_core.projects.changes import after_round
from ragrid_core.projects.learning import GeneChoice, conditions_in, intake_of, learned_project
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import recorded, reviewed
from ragrid_core.teaching.simulated_lab import RIVALS, Lab, rival_targets
from ragrid_core.wording import counted

DEFAULT_LAB = ("small", 1)
PLAN = "The plan"
_BUDGET = 2


@dataclass(frozen=True)
class Score:
    """Arrows, held against the hidden truth."""

    experiments: int
    right: int
    wrong: int


def can_demonstrate(project: Project) -> bool:
    return (project.truth or project.lab) is not None and bool(_waiting(project))


def demonstrated(project: Project) -> Project:
    """A round that the user has begun keeps their answers, and stays open."""
    targets, truth = _waiting(project), project.truth
    if project.lab is not None:
        filled = with_experiments(project, Lab.of(*project.lab), targets)
    else:
        assert truth is not None
        before = project.planned.knowledge.essential
        entries = (entry for name in targets for entry in entries_from_truth(before, truth, name))
        filled = project.with_entries(entries)
    return filled if project.round_open else filled.with_round_finished()


def first_learned(lab: Lab) -> Project:
    file, how, options = lab.measurements(), Labelling(), TableOptions()
    delivery = conditions_in([(file, read_samples(file, how, options))], how)
    return learned_project(file.name, intake_of(delivery, GeneChoice(), options), Recipe())


@remembered(8)
def lab_project(kind: str, seed: int) -> Project:
    project = first_learned(Lab.of(kind, seed))
    notes = ("Simulated: a made-up lab, whose true network is hidden.", *project.notes)
    name = f"Simulated lab {seed} ({kind})"
    return replace(project, name=name, notes=notes, lab=(kind, seed), budget=_BUDGET)


@remembered(32)
def lab_after(kind: str, seed: int, rounds: int) -> Project:
    """Fewer rounds are run if the plan runs out of targets."""
    if not rounds:
        return lab_project(kind, seed)
    before = lab_after(kind, seed, rounds - 1)
    return demonstrated(before) if can_demonstrate(before) else before


def wrong_arrows(project: Project) -> list[Arc]:
    assert project.lab is not None
    true = set(Lab.of(*project.lab).truth.directed)
    return [arc for arc in project.knowledge.essential.directed if arc not in true]


def with_experiments(project: Project, lab: Lab, targets: Sequence[str]) -> Project:
    """By the way that a real lab's file takes."""
    if not targets:
        return project
    file = lab.results(targets, project.round_number)
    how = Labelling(perturbation="knockout" if lab.effect == "knockout" else "knockdown")
    delivery = read_results([file], project.network.graph.vertices, how, TableOptions())
    return recorded(project, reviewed(project, replace(delivery, simulated=True)))


def with_rival_round(project: Project, lab: Lab, rival: str, count: int) -> Project:
    targets = rival_targets(rival, project.network.graph, project.done, count, lab.seed)
    return with_experiments(project.with_targets(targets), lab, targets).with_round_finished()


def score_of(project: Project, lab: Lab) -> Score:
    experiments = sum(len(each.targets) for each in project.rounds)
    return Score(experiments, *right_and_wrong(project.knowledge.essential, lab.truth))


def race(project: Project) -> dict[str, list[Score]]:
    """Before any round and after each. The rivals get as many experiments in the same lab."""
    assert project.lab is not None
    lab, counts = Lab.of(*project.lab), tuple(len(each.targets) for each in project.rounds)
    stages = {PLAN: [project.at_start_of(0) if counts else project]}
    stages[PLAN] += (after_round(project, index) for index in range(len(counts)))
    for rival in RIVALS:
        stages[rival] = [_rival(*project.lab, rival, counts[:n]) for n in range(len(counts) + 1)]
    return {who: [score_of(each, lab) for each in projects] for who, projects in stages.items()}


def race_sentence(project: Project) -> str:
    assert project.lab is not None
    lab = Lab.of(*project.lab)
    now = score_of(project, lab)
    when = "From measurements alone"
    if now.experiments:
        when = f"After {counted(now.experiments, 'experiment')}"
    return (
        f"{when}, {now.right:,} of the {lab.truth.edge_count:,} hidden arrows are found, and "
        f"{counted(now.wrong, 'arrow is', 'arrows are')} wrong."
    )


@remembered(64)
def _rival(kind: str, seed: int, rival: str, counts: tuple[int, ...]) -> Project:
    if not counts:
        return lab_project(kind, seed)
    before = _rival(kind, seed, rival, counts[:-1])
    return with_rival_round(before, Lab.of(kind, seed), rival, counts[-1])


def _waiting(project: Project) -> list[str]:
    run = project.rounds[-1].targets if project.round_open else ()
    return [name for name in project.plan.targets if name not in run]
