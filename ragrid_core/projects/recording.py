"""Results into a project, and out of it again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ragrid_core.discovery.learning import DEFAULT_METHOD, learn, seconds_for
from ragrid_core.discovery.study import Group, Recipe, Study
from ragrid_core.errors import RagridError
from ragrid_core.evidence.comparing import Background
from ragrid_core.evidence.conditions import Delivery
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.labels import meaning_of
from ragrid_core.evidence.result_files import TableOptions
from ragrid_core.evidence.review import Review, review
from ragrid_core.evidence.trials import Trial
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.rounds import Round
from ragrid_core.wording import listed, near_matches


def reviewed(project: Project, delivery: Delivery, options: TableOptions | None = None) -> Review:
    """How the results would be taken. Nothing changes until they are `recorded`."""
    study = project.study
    facts = project.edges.items()
    background = Background(
        project.knowledge.essential,
        frozenset(pair for pair, fact in facts if fact.directed and fact.basis == "given"),
        study,
        _groups(project),
        frozenset(trial.fingerprint for trial in project.trials),
        learns=study is not None and not study.categorical,
    )
    return review(delivery, background, options or TableOptions())


def check_usable(project: Project, found: Review) -> None:
    """Refuses results of which nothing is known to have been perturbed."""
    pairs = zip(found.delivery.conditions, found.trials, strict=True)
    unknown = [c for c, trial in pairs if trial and not c.meaning.understood]
    genes = project.network.given.neighbours
    nameless = [c for c in unknown if c.whole_file and c.meaning == meaning_of(c.label, genes)]
    aimed = any(condition.meaning.targets for condition in found.delivery.conditions)
    if not nameless and (aimed or not unknown or found.learns_again):
        return
    names = list(dict.fromkeys(n for each in nameless or unknown for n in each.meaning.unmatched))
    labels = [each.label for each in nameless or unknown]
    label = labels[0]
    raise RagridError(
        f"It is not known which gene of the network was perturbed in {listed(labels)}."
        f"{near_matches(names, project.network.given.vertices)} Name it (--perturbed "
        f'"{label}=GENE"), mark the controls (--control "{label}"), or say which column holds '
        "the conditions (--condition-column)."
    )


def recorded(project: Project, found: Review) -> Project:
    """Into the open round, or a new one. New samples have the network learned again."""
    if not found.fresh:
        return project
    project = project.with_round_started()
    last = project.rounds[-1]
    before = last.before or (project.network if found.learns_again else None)
    last = replace(last, trials=(*last.trials, *found.fresh), before=before)
    project = project.with_last_round(last)
    return _learned_again(project) if found.learns_again else project


def seconds_to_record(project: Project, found: Review) -> float:
    if not found.learns_again:
        return 0.0
    return seconds_for(*_whole_study(project, found.fresh))


def without_last_round(project: Project) -> Project:
    """Back to that round's plan, with nothing recorded."""
    return project.at_start_of(len(project.rounds) - 1) if project.rounds else project


def with_round_reopened(project: Project) -> Project:
    return project.with_last_round(replace(project.rounds[-1], finished=False))


def without_simulated(project: Project) -> Project:
    return _without(project, lambda entry: entry.simulated, lambda trial: trial.simulated)


def without_trial(project: Project, trial: Trial) -> Project:
    return _without(project, lambda _: False, lambda other: other == trial)


def without_entries(project: Project, target: str, neighbour: str | None = None) -> Project:
    """Of those entered by hand in the open round."""
    if not project.round_open:
        return project
    last = project.rounds[-1]
    rest = (e for e in last.entries if e.target != target or neighbour not in (None, e.neighbour))
    return _tidied(project.with_last_round(replace(last, entries=tuple(rest))))


def set_aside(project: Project, entry: Entry) -> Project:
    """Marks one result unclear, in whichever round it came."""
    unclear = replace(entry, response="unclear")
    rounds = (r.with_entries([unclear]) if entry in r.results else r for r in project.rounds)
    return project.changed(rounds=tuple(rounds))


def believing(project: Project, conflict: Sequence[Entry]) -> Project:
    """The results overrule the network: their arrows are set in it, repaired if need be."""
    network = project.network
    for arc in filter(None, (entry.arc for entry in conflict)):
        network = network.edited("direct", *arc)
    # The change belongs to the round that brought the contradiction, and is undone with it.
    rounds = list(project.rounds)
    last = max(i for i, each in enumerate(rounds) if not set(conflict).isdisjoint(each.results))
    rounds[last] = replace(rounds[last], before=project.at_start_of(last).network)
    return project.changed(rounds=tuple(rounds)).with_network(network.repaired())


def _without(
    project: Project, entry_goes: Callable[[Entry], bool], trial_goes: Callable[[Trial], bool]
) -> Project:
    rounds = tuple(
        replace(
            each,
            entries=tuple(entry for entry in each.entries if not entry_goes(entry)),
            trials=tuple(trial for trial in each.trials if not trial_goes(trial)),
        )
        for each in project.rounds
    )
    changed = [i for i, (a, b) in enumerate(zip(project.rounds, rounds, strict=True)) if a != b]
    if not changed:
        return project
    if not any(trial.group and trial_goes(trial) for trial in project.trials):
        return _tidied(project.changed(rounds=rounds))
    # Each later round was learned from what is now gone, so those are gone through again.
    project = project.at_start_of(changed[0]).changed(budget=project.budget)
    for each in rounds[changed[0] :]:
        learns = any(trial.group for trial in each.trials)
        again: Round = replace(each, before=project.network if learns else None)
        project = project.changed(rounds=(*project.rounds, again))
        project = _learned_again(project) if learns else project
    return _tidied(project)


def _tidied(project: Project) -> Project:
    """A round left empty goes, and its plan is the plan again."""
    while project.rounds and project.rounds[-1].empty:
        project = without_last_round(project)
    rounds = tuple(each for each in project.rounds if not each.empty)
    return replace(project, rounds=rounds) if len(rounds) < len(project.rounds) else project


def _groups(project: Project, more: Sequence[Trial] = ()) -> tuple[Group, ...]:
    later = (trial.group for trial in (*project.trials, *more) if trial.group)
    return (*project.study.groups, *later) if project.study else ()


def _whole_study(project: Project, more: Sequence[Trial] = ()) -> tuple[Study, Recipe]:
    assert project.study is not None and project.recipe is not None
    # Only the order search can learn from perturbed samples.
    recipe = replace(project.recipe, method=DEFAULT_METHOD)
    return replace(project.study, groups=_groups(project, more)), recipe


def _learned_again(project: Project) -> Project:
    network: Network = learn(*_whole_study(project))
    return project.with_network(network.with_edits_of(project.network))
