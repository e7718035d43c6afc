"""What a picture says: a style, a label and a tooltip for each edge and vertex."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal, NamedTuple

from ragrid_core.evidence.facts import EdgeFact
from ragrid_core.figures.placing.choosing import Scope, Sight
from ragrid_core.figures.placing.view import Positions, View, view_of
from ragrid_core.graphs.meek import Orientation
from ragrid_core.graphs.mixed import Arc, Edge, MixedGraph, edge
from ragrid_core.planning.outcome import Experiment
from ragrid_core.projects.project import Project
from ragrid_core.wording import percent

Change = Literal["directed", "confirmed", "reversed", "new", "gone"]

_AFTER_A_ROUND = {
    "open": "Still open",
    "direct": "Directed by experiment",
    "propagated": "Directed by inference",
}


class Line(NamedTuple):
    ends: Arc
    style: str
    heads: int = 0
    """Arrowheads: none, one at the second end, or both."""
    label: str = ""
    note: str = ""


class Box(NamedTuple):
    style: str
    label: str
    note: str = ""


@dataclass
class Scene:
    title: str
    graph: MixedGraph
    lines: dict[Edge, Line]
    boxes: dict[str, Box] = field(default_factory=dict)
    added: Collection[Edge] = ()
    """Edges that a repair made up. They are drawn and counted as that, whatever befalls them."""
    faded: bool = False
    lit: dict[Edge, str] = field(default_factory=dict)
    """Highlights, laid under these edges."""
    facts: Mapping[Edge, EdgeFact] = field(default_factory=dict)
    noted: frozenset[Edge] = frozenset()
    """Arrows that a large picture seeks out, as it does open edges."""
    centres: tuple[str, ...] = ()
    """What a large picture opens on."""
    pointed: tuple[str, ...] = ()
    needed: tuple[str, ...] = ()
    """Genes that a large picture must draw, besides the targets and those pointed out."""
    positions: Positions | None = None
    """None where the picture is not of a project, and so dragging is not saved."""
    renamed: dict[str, str] = field(default_factory=dict)
    """Words for the legend, in place of these styles' own."""
    labels_mean: str = ""

    def direct(self, arc: Arc, style: str, label: str = "", note: str = "") -> None:
        self.lines[edge(*arc)] = Line(arc, style, 1, label, note)

    def infer(self, step: Orientation, label: str = "") -> None:
        self.direct(step.arc, "propagated", label, _reason(step))

    def number(self, targets: Sequence[str]) -> None:
        self.centres = tuple(dict.fromkeys((*targets, *self.centres)))
        for number, name in enumerate(targets, 1):
            self.boxes[name] = Box("target", f"{number}· {name}", f"Target {number}")

    def point_out(self, name: str) -> None:
        self.pointed += (name,)

    def view(
        self,
        scope: Scope = "close",
        around: str | None = None,
        kept: Iterable[str] = (),
        tall: bool = False,
    ) -> View:
        targets = (name for name, box in self.boxes.items() if box.style == "target")
        needed = {*kept, *(() if around else (*targets, *self.pointed, *self.needed))}
        sight = Sight(scope, self.centres, around, tuple(sorted(needed)), tall)
        return view_of(self.graph, sight, self.noted, self.positions or ())


def titled(title: str, project: Project, basis: str = "") -> str:
    """A saved image travels without the page's small print."""
    labels = (
        basis,
        "learned network" * (project.network.learned is not None),
        "repaired graph" * bool(project.network.all_repairs),
        "simulated" * project.simulated,
    )
    return f"{title} ({', '.join(filter(None, labels))})" if any(labels) else title


def known_scene(graph: MixedGraph, added: Collection[Edge] = (), title: str = "") -> Scene:
    lines = {pair: Line(pair, "open") for pair in graph.undirected}
    lines.update({edge(*arc): Line(arc, "known", 1) for arc in graph.directed})
    return Scene(title or "What is known", graph, lines, added=added)


def ruled_out_scene(dag: MixedGraph, title: str) -> Scene:
    return replace(known_scene(dag, title=title), faded=True)


def preview_scene(graph: MixedGraph) -> Scene:
    """Any graph, valid or not, as it was read."""
    lines = {pair: Line(pair, "open") for pair in graph.undirected}
    for arc in graph.directed:
        lines[edge(*arc)] = Line(arc, "arrow", 2 if edge(*arc) in lines else 1)
    for one, mark, other in graph.confounded:
        heads = mark.count(">") + mark.count("<")
        lines[edge(one, other)] = Line((one, other), "arrow" if heads else "open", heads, mark)
    return Scene("As read", graph, lines)


def fault_scene(draft: Project) -> Scene:
    """A graph that no DAG fits, with one example of each fault picked out."""
    parts = [problem.part.skeleton() for problem in draft.network.problems]
    scene = preview_scene(draft.network.graph)
    scene.title, scene.positions = "No set of directions fits this yet", draft.positions
    scene.noted = frozenset(pair for part in parts for pair in part.undirected)
    scene.centres = tuple(dict.fromkeys(name for part in parts for name in part.vertices))
    for pair in scene.noted:
        scene.lines[pair] = scene.lines[pair]._replace(style="fault")
    return scene


def project_scene(project: Project) -> Scene:
    """The network as it now stands, each edge in the style of the reason for it."""
    facts, network = project.edges, project.network
    lines = {
        pair: Line(fact.ends, _style(fact), int(fact.directed)) for pair, fact in facts.items()
    }
    inferred = {edge(*step.arc): step for step in project.knowledge.inferred}
    for pair, step in ({edge(*step.arc): step for step in network.implied} | inferred).items():
        if pair in lines and lines[pair][:2] == (step.arc, "propagated"):
            lines[pair] = lines[pair]._replace(note=_reason(step))
    noted = frozenset(
        pair
        for pair, fact in facts.items()
        if fact.directed and (fact.shaky or fact.basis == "experiment" or pair in inferred)
    )
    boxes = {name: Box("done", f"✓ {name}", "Experiment done") for name in project.done}
    renamed = {} if network.learned is None else {"known": "Given by you"}
    for name in project.failed.intersection(boxes):
        renamed["done"] = "Experiment done (✗: it failed)"
        boxes[name] = Box("done", f"✗ {name}", "Its perturbation failed")
    return Scene(
        titled("What is known" if network.learned is None else "What the data suggest", project),
        project.knowledge.essential,
        lines,
        boxes,
        network.added,
        facts=facts,
        noted=noted,
        positions=project.positions,
        renamed=renamed,
    )


def _style(fact: EdgeFact) -> str:
    if not fact.directed:
        return "open"
    if fact.basis == "learned":
        return "unresampled" if fact.support is None else "shaky" if fact.shaky else "firm"
    styles = {"experiment": "direct", "propagation": "propagated", "repair": "repaired"}
    return styles.get(fact.basis, "known")


def _reason(step: Orientation) -> str:
    return f"Rule {step.rule}. {step.reason}"


def _backdrop(project: Project, title: str) -> Scene:
    """What has happened steps back, so that it is not counted with what is drawn over it."""
    scene = replace(project_scene(project), title=title)
    only_given = project.network.learned is None
    for pair, line in scene.lines.items():
        if line.style == "direct":
            scene.lines[pair] = line._replace(style="shown")
        elif line.style == "propagated":
            style = "known" if only_given and pair not in scene.noted else "followed"
            scene.lines[pair] = line._replace(style=style)
    return scene


def _before_plan(project: Project, targets: Sequence[str], title: str) -> Scene:
    scene, chosen = _backdrop(project, title), set(targets)
    for doubt in project.question.doubts:
        if doubt.shaky and not chosen.isdisjoint(doubt.ends):
            scene.lines[doubt.ends] = scene.lines[doubt.ends]._replace(style="checked")
    scene.number(targets)
    return scene


def expected_scene(
    project: Project, targets: Sequence[str], chances: Mapping[Edge, float]
) -> Scene:
    """Each open edge's chance of being settled. No arrowhead: the direction is not known yet."""
    question = project.question
    ensemble = question.ensemble
    basis = "" if ensemble.exact else "estimated with bias" if ensemble.biased else "estimated"
    what = "what the plan settles and checks"
    what = what if question.doubts else "each edge's chance of being settled"
    scene = _before_plan(project, targets, titled(f"Expected: {what}", project, basis))
    if targets:
        scene.renamed["open"] = "Stays open"
    if project.network.learned is not None:
        scene.renamed["certain"] = "Settled, if the network is right"
    counted, line_for = set(question.counted), cache(_chance_line)
    for pair, chance in chances.items():
        if pair not in counted:
            scene.lines[pair] = Line(pair, "aside")
        elif chance > 0:
            exact = ensemble.parts[ensemble.home[pair[0]][0]].exact
            scene.lines[pair] = Line(pair, *line_for(chance, exact))
    for name in {*project.constraints.exclude, *project.unobserved}.difference(targets):
        scene.boxes[name] = Box("barred", f"× {name}", "Cannot be perturbed")
    return scene


def _chance_line(chance: float, exact: bool) -> tuple[str, int, str, str]:
    note = f"{percent(chance)} chance of being settled" + ("" if exact else " (estimated)")
    if chance == 1:
        return "certain" if exact else "always", 0, "", note
    return "likely" if chance >= 0.5 else "possible", 0, f"{min(max(chance, 0.01), 0.99):.0%}", note


def shade(scene: Scene, gains: Mapping[str, float]) -> Scene:
    """Shades vertices by what they would add."""
    most = max(gains.values(), default=0.0)
    for name, gain in gains.items():
        if gain > 0:
            style = ("adds-little", "adds-some", "adds-most")[min(int(3 * gain / most), 2)]
            scene.boxes[name] = Box(style, f"{name} +{gain:,.1f}", f"Would add {gain:,.2f} edges")
    return scene


def outcome_scene(
    essential: MixedGraph,
    experiments: Sequence[Experiment],
    *,
    title: str,
    lit: bool = False,
    added: Collection[Edge] = (),
) -> Scene:
    """With `lit`, the newest inference is picked out."""
    scene = known_scene(essential, added, title)
    scene.number([experiment.target for experiment in experiments])
    return _played(scene, experiments, lit)


def played_scene(
    project: Project, experiments: Sequence[Experiment], *, title: str, lit: bool = False
) -> Scene:
    """`outcome_scene` for a project, whose arrows may be learned or come from results."""
    targets = [experiment.target for experiment in experiments]
    return _played(_before_plan(project, targets, titled(title, project)), experiments, lit)


def _played(scene: Scene, experiments: Sequence[Experiment], lit: bool) -> Scene:
    if len(experiments) > 1 and any(each.direct for each in experiments):
        scene.labels_mean = "A number on an arrow is the experiment after which it is settled."
    for number, experiment in enumerate(experiments, 1):
        label = str(number) if len(experiments) > 1 else ""
        for arc in experiment.direct:
            target = next(each.target for each in experiments if each.target in arc)
            scene.direct(arc, "direct", label, f"Shown by perturbing {target}")
        for step in experiment.propagated:
            scene.infer(step, label=label)
    if lit and experiments and experiments[-1].propagated:
        light(scene, experiments[-1].propagated[-1])
    return scene


def light(scene: Scene, step: Orientation) -> Scene:
    """Picks out one use of a rule, with the arrows that force it."""
    scene.infer(step)
    scene.lit = {edge(*arc): "forcing" for arc in step.forced_by} | {edge(*step.arc): "newest"}
    scene.needed = tuple(name for pair in scene.lit for name in pair)
    return scene


def changes_scene(project: Project, changes: Mapping[Change, Iterable[Arc]], title: str) -> Scene:
    """The network after a round, with the edges that are gone put back to be seen."""
    scene = _backdrop(project, titled(title, project))
    scene.renamed |= _AFTER_A_ROUND
    scene.centres = project.rounds[-1].targets if project.rounds else ()
    changed = {edge(*ends): change for change, edges in changes.items() for ends in edges}
    for pair, change in changed.items():
        line = scene.lines.get(pair) or Line(pair, change)
        if change == "directed":
            seen = project.edges[pair].basis == "experiment"
            scene.lines[pair] = line._replace(style="direct" if seen else "propagated")
        else:
            scene.lines[pair] = line._replace(style=change, label=change * (change != "confirmed"))
    if gone := [pair for pair in changed if pair not in project.edges]:
        scene.graph = scene.graph.with_arrows(gone)
    scene.noted |= frozenset(changed)
    return scene


def conflict_scene(known: MixedGraph, claims: Iterable[tuple[Arc, str]]) -> Scene:
    """Arrows that cannot all hold, each with its source, among the other edges of their genes."""
    sources: dict[Edge, list[tuple[Arc, str]]] = {}
    for arc, source in claims:
        sources.setdefault(edge(*arc), []).append((arc, source))
    part = known.induced({name for pair in sources for name in pair})
    scene = replace(preview_scene(part), title="These cannot all hold")
    for pair, said in sources.items():
        before = scene.lines.get(pair)
        arcs = {arc for arc, _ in said} | ({before.ends} if before and before.heads else set())
        note = " ".join(f"{tail} → {head}: {source}." for (tail, head), source in said)
        scene.lines[pair] = Line(said[0][0], "conflict", len(arcs), "", note)
    scene.graph = part.with_arrows(sources)
    return scene
