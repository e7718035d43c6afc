"""DOT is read and written as Graphviz itself has it."""

import json
import shutil
import subprocess
from itertools import pairwise

import pytest

from ragrid_core.formats.networks.writing import write_graph
from ragrid_core.graphs.mixed import MixedGraph
from tests.formats.samples import AWKWARD, read

pytestmark = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")


def drawn(data):
    """The names and arrowheads in Graphviz's own picture."""
    picture = json.loads(subprocess.check_output(["dot", "-Tjson"], input=data))
    names = {
        node["_gvid"]: " ".join(step["text"] for step in node["_ldraw_"] if step["op"] == "T")
        for node in picture["objects"][picture["_subgraph_cnt"] :]
    }
    arrows, lines = [], []
    for edge in picture.get("edges", []):
        ends = names[edge["tail"]], names[edge["head"]]
        if "_tdraw_" in edge:
            arrows.append(ends[::-1])
        elif "_draw_" in edge:
            (arrows if "_hdraw_" in edge else lines).append(ends)
    return MixedGraph.of(vertices=names.values(), directed=arrows, undirected=lines)


def test_graphviz_draws_the_names_that_were_written():
    names = [*AWKWARD, "R&amp;D", "R&D", "&#945;", "%3", "_%3", "%", "\\G", "a\\\\"]
    graph = MixedGraph.of(directed=pairwise(names), undirected=[("%3", "NA")])
    data = write_graph(graph, ".dot")
    assert drawn(data) == read(data).graph == graph


@pytest.mark.parametrize(
    "text",
    [
        "digraph /* c */ G // d\n{ a -> b }",
        'digraph { edge [dir=back]; a -> b; b -> c [dir=""]; c -> d [dir=sideways] }',
        "strict digraph { a -> b; edge [dir=none]; a -> b; b -> c; b -> c [dir=back] }",
        "strict graph { a -- b [dir=forward]; b -- a }",
        "digraph { a -> b [key=k]; a -> b [key=k, dir=back] }",
        "digraph { subgraph s { edge [dir=none]; a } subgraph s { b -> c } subgraph s {} -> d }",
        "digraph { { edge [dir=none] } a -> { b -> c } }",
        'digraph { a; node [label="\\N!"]; b; a -> b -> c }',
        'digraph { a [label="x\\ny\\l"]; b [label="q\\\\n &beta;"]; a -> b }',
        'digraph { a [shape=record, label="{<p> x|y \\| z}"]; a:p -> b }',
        "digraph { a [label=<<TABLE><TR><TD>x</TD><TD>y&amp;</TD></TR></TABLE>>]; a -> b }",
        'DiGraph { NODE [shape=box]; "a" + "b" -> -1.5 -> "c\\\nd"; e -> f [style=invis] }',
    ],
)
def test_we_read_what_graphviz_draws(text):
    assert read(text).graph == drawn(text.encode())
