import random
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest

from ragrid_core.errors import InvalidGraphError, LimitError, RagridError
from ragrid_core.graphs.chordal import is_chordal
from ragrid_core.graphs.diagnosis import diagnose
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.graphs.repair import find_repair
from tests.support import brute_members, four_vertex_graphs, graph


@pytest.mark.parametrize(
    ("text", "named", "part"),
    [
        ("a>b b>c c>a c>d", "a → b → c → a", "abc"),
        ("a>b b>a bc", "a → b → a", "ab"),
        ("ab bc cd da de", "a — b — c — d — a", "abcd"),
        ("a>b bc d>c ce", "b — c", "abcd"),
    ],
)
def test_a_fault_is_named_and_narrowed_to_its_own_vertices(text, named, part):
    [problem] = diagnose(graph(text))
    assert named in problem.message
    assert "".join(problem.part.vertices) == part
    with pytest.raises(InvalidGraphError, match=named):
        _ = Network(graph(text)).essential


def test_a_ring_explains_that_a_correlation_network_is_not_a_class():
    [problem] = diagnose(graph("ab bc cd da"))
    assert "Correlation" in problem.message
    assert "learn the graph from the data" in problem.message


def test_a_loop_and_a_ring_are_both_reported():
    titles = [problem.title for problem in diagnose(graph("a>b b>a cd de ef fc"))]
    assert titles == ["Feedback loop", "Ring with no shortcut"]


def test_a_very_long_ring_is_reported_briefly():
    names = [f"g{i:04}" for i in range(3000)]
    [problem] = diagnose(MixedGraph.of(undirected=pairwise([*names, names[0]])))
    assert len(problem.part.vertices) == 3000
    assert "g0000 — g0001" in problem.message
    assert len(problem.message) < 600


def test_hidden_causes_are_explained_and_repaired():
    given = MixedGraph.of(confounded=[("a", "<->", "b"), ("c", "o->", "b"), ("c", "o-o", "d")])
    [problem] = diagnose(given)
    assert "no hidden common cause" in problem.message
    assert "a <-> b" in problem.message
    repaired = Network(given).repaired()
    assert repaired.graph == graph("a c>b cd")
    assert repaired.truth is None
    assert len(repaired.repairs) == 3


def test_every_four_vertex_graph_is_judged_as_brute_force_does_and_can_be_repaired():
    for mixed in four_vertex_graphs():
        problems = diagnose(mixed)
        assert bool(problems) != bool(brute_members(mixed)), mixed
        assert not any(brute_members(problem.part) for problem in problems)
        repaired = Network(mixed).repaired()
        assert brute_members(repaired.graph), mixed
        assert bool(repaired.repairs) == bool(problems)


@pytest.mark.parametrize(
    ("text", "action"),
    [("a>b b>c c>a", "cut-loop"), ("ab bc cd da", "add"), ("a>b bc d>c", "direct")],
)
def test_the_textbook_faults_take_one_change(text, action):
    assert [change.action for change in Network(graph(text)).repaired().repairs] == [action]


@pytest.mark.parametrize("seed", range(30))
def test_any_tangle_is_valid_after_repair_and_every_change_is_listed(seed):
    rng = random.Random(seed)
    pairs = list(permutations([f"g{i}" for i in range(rng.randint(6, 40))], 2))
    given = MixedGraph.of(
        directed=rng.sample(pairs, rng.randint(0, 30)),
        undirected=rng.sample(pairs, rng.randint(1, 30)),
    )
    network = Network(given).repaired()
    assert not network.problems
    changed = set(given.directed) ^ set(network.graph.directed)
    changed |= set(network.graph.undirected) - set(given.undirected)
    assert changed == {change.ends for change in network.repairs}


@pytest.mark.parametrize("seed", range(10))
def test_no_arrow_cut_from_a_loop_could_be_put_back(seed):
    arcs = [(str(a), str(b)) for a, b in nx.gnm_random_graph(15, 45, seed, directed=True).edges]
    network = Network(MixedGraph.of(directed=arcs)).repaired()
    assert nx.is_directed_acyclic_graph(nx.DiGraph(network.truth.directed))
    for change in network.repairs:
        assert not nx.is_directed_acyclic_graph(nx.DiGraph([*network.graph.directed, change.ends]))


def test_a_hopeless_repair_is_refused():
    grid = MixedGraph.of(undirected=((str(a), str(b)) for a, b in nx.grid_2d_graph(5, 5).edges))
    with pytest.raises(LimitError, match="learn the graph"):
        find_repair(grid, most_changes=5)


def test_chordality_agrees_with_networkx_on_every_graph_of_up_to_seven_vertices():
    for each in nx.graph_atlas_g()[1:]:
        ours = MixedGraph.of(undirected=((str(a), str(b)) for a, b in each.edges))
        assert is_chordal(ours) == nx.is_chordal(each)


def test_editing_adds_directs_undirects_and_removes():
    network = Network(graph("ab bc")).edited("direct", "a", "b")
    assert network.essential == graph("a>b b>c")
    assert network.edited("undirect", "a", "b").essential == graph("ab bc")
    assert network.edited("undirect", "c", "d").graph == graph("a>b bc cd")
    assert network.edited("remove", "c", "b").essential == graph("a>b c")
    with pytest.raises(RagridError, match="no edge between a and c"):
        network.edited("remove", "a", "c")


def test_directing_the_last_open_edge_is_knowledge_and_not_a_hidden_truth():
    assert Network(graph("ab")).edited("direct", "a", "b").essential == graph("a>b")


def test_editing_a_true_dag_changes_the_graph_as_drawn():
    dag = MixedGraph.of(directed=combinations("abc", 2))
    assert Network(dag).edited("direct", "c", "a").essential == graph("c>a ab bc")


def test_an_edited_graph_still_owns_up_to_its_repair():
    repaired = Network(graph("ab bc cd da")).repaired()
    edited = repaired.edited("undirect", "a", "e")
    assert (edited.all_repairs, edited.added) == (repaired.repairs, repaired.added)
