"""Small learned projects whose doubts can be counted by hand, and a way to put one in use."""

from dataclasses import replace

from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project


def learned(*, open_path):
    """Four arrows into H, three of them shaky; two into K, one shaky; perhaps X — Y — Z too."""
    supports = {"AH": 3, "BH": 5, "CH": 6, "DH": 10, "EK": 4, "FK": 10}
    lines = [("X", "Y"), ("Y", "Z")] * open_path
    links = [Link(tuple(arc), 0.3, 10, count) for arc, count in supports.items()]
    links += [Link(pair, strength, 10) for pair, strength in zip(lines, (0.3, 0.01), strict=False)]
    graph = MixedGraph.of(directed=map(tuple, supports), undirected=lines)
    network = Network(graph, arrows_known=True, learned=Learned(tuple(links), 10))
    return Project("Cells", network, budget=2)


def using(app, project):
    app.app.session_state.tab.put(replace(app.work, project=project), "change")
    return app.run()
