"""What to do at the bench in one round: what to measure, and what each answer would mean."""

from __future__ import annotations

from dataclasses import dataclass

from ragrid_core.evidence.facts import EdgeFact
from ragrid_core.evidence.power import Needs
from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.meek import propagate
from ragrid_core.graphs.mixed import Arc, MixedGraph, edge
from ragrid_core.projects.project import Project
from ragrid_core.wording import counted

# Counting what follows copies the graph twice for each gene measured.
_MOST_EDGES_COPIED = 500_000


@dataclass(frozen=True)
class Measure:
    gene: str
    if_responds: str
    if_silent: str
    samples: int | None


@dataclass(frozen=True)
class Task:
    target: str
    measures: tuple[Measure, ...]

    @property
    def samples(self) -> int | None:
        """Enough for the weakest link that has a figure."""
        return max((each.samples for each in self.measures if each.samples), default=None)


def in_question(fact: EdgeFact) -> bool:
    """Whether an experiment at either end is still worth reading."""
    return not fact.directed or fact.basis in ("learned", "repair") or bool(fact.doubt)


def has_amounts(project: Project) -> bool:
    """Whether there are measurements from which to say how many samples are needed."""
    return project.study is not None and not project.study.categorical


def tasks_of(project: Project) -> list[Task]:
    """For the open round, or else the one being planned."""
    planned, targets = project.planned, project.plan.targets
    graph, facts = planned.knowledge.essential, planned.edges
    edges = Adjacency(graph)
    tests = sum(len(edges.adjacent[name]) for name in targets)
    counting = 2 * tests * (graph.edge_count + len(graph.vertices)) <= _MOST_EDGES_COPIED
    needs = None
    if planned.study is not None and has_amounts(planned):
        groups = (*planned.study.groups, *(t.group for t in planned.trials if t.group))
        needs = Needs(planned.study, groups, edges, tests)

    def measure(target: str, gene: str) -> Measure:
        fact = facts[edge(target, gene)]
        meanings = (
            _meaning(arc, fact, graph if counting else None)
            for arc in ((target, gene), (gene, target))
        )
        samples = needs.samples(target, gene) if needs else None
        return Measure(gene, next(meanings), next(meanings), samples)

    def task(target: str) -> Task:
        neighbours = sorted(edges.adjacent[target])
        asked = [gene for gene in neighbours if in_question(facts[edge(target, gene)])]
        return Task(target, tuple(measure(target, gene) for gene in asked or neighbours))

    return [task(target) for target in targets]


def _meaning(arc: Arc, fact: EdgeFact, graph: MixedGraph | None) -> str:
    arrow = " → ".join(arc)
    if fact.directed:
        kind = "shaky arrow" if fact.shaky else "arrow"
        return f"{arrow}, which {'confirms' if fact.ends == arc else 'goes against'} the {kind}"
    if graph is None:
        return arrow
    edges = Adjacency(graph)
    edges.direct(*arc)
    more = len(propagate(edges, [arc]))
    return arrow + f", and {counted(more, 'more arrow follows', 'more arrows follow')}" * bool(more)
