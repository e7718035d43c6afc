"""Small projects and ways to read a drawing, for the tests of pictures."""

from ragrid_core.figures.painting.drawing import drawing
from ragrid_core.figures.scenes import expected_scene
from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.projects.project import Project
from tests.support import graph


def learned_project(resamples=10):
    """a → c is firm, b → c shaky, c → d shaky and faint; x — y is firm, and y — z shaky."""
    links = (
        Link(("a", "c"), 0.3, 10, 10),
        Link(("b", "c"), 0.25, 9, 4),
        Link(("c", "d"), 0.01, 6, 6),
        Link(("x", "y"), 0.5, 10),
        Link(("y", "z"), 0.5, 5),
    )
    network = Network(graph("a>c b>c c>d xy yz"), True, learned=Learned(links, resamples))
    return Project("learned", network)


def stars(hubs=6, leaves=30):
    pairs = [(f"hub{h}", f"leaf{h}.{n:02}") for h in range(hubs) for n in range(leaves + h)]
    return Project("stars", Network(MixedGraph.of(undirected=pairs)), budget=2)


def expected(project, targets):
    return expected_scene(project, targets, edge_chances(project.question, targets))


def drawn(scene, *arguments, **options):
    return drawing(scene.view(*arguments, **options), scene)


def legend(picture):
    keys = (key.label.rpartition(" (") for key in picture.legend)
    return {label: int(count[:-1].replace(",", "")) for label, _, count in keys if label}


def lines(picture):
    """Each line's stroke and segment, by its ends as in 'a>b' or 'ab'."""
    names = [node.name for node in picture.nodes]
    return {
        f"{names[s.tail]}{'>' * s.heads}{names[s.head]}": (picture.strokes[s.stroke], s)
        for s in picture.segments
    }
