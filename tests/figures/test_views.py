from itertools import combinations, pairwise

import numpy as np
import pytest

from ragrid_core.figures.placing.choosing import Sight
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene, project_scene
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.mixed import MixedGraph
from tests.figures.pictured import drawn, expected, stars
from tests.support import graph


def overlaps(picture):
    return [
        (a.name, b.name)
        for a, b in combinations(picture.nodes, 2)
        if 2 * abs(a.x - b.x) < a.width + b.width and 2 * abs(a.y - b.y) < a.height + b.height
    ]


@pytest.mark.parametrize("shape", ["chordal", "tree", "path", "complete"])
def test_no_two_boxes_overlap_even_with_a_long_name(shape):
    pairs = (*generate(shape, 39).directed, ("X01", "a very long name " * 3))
    assert overlaps(drawn(known_scene(MixedGraph.of(undirected=pairs)))) == []


def test_a_close_up_accounts_for_every_neighbour_of_each_target():
    project = stars()
    scene = expected(project, ["hub5", "hub0"])
    view, neighbours = scene.view(), project.network.graph.neighbours
    assert len(view.links) <= 40
    for hub in ("hub5", "hub0"):
        folded = [name for fold in view.folds.values() if fold.hub == hub for name in fold.members]
        assert (
            sorted([*folded, *(n for n in neighbours[hub] if n in view.links)]) == neighbours[hub]
        )
    named = {node.label for node in drawn(scene).nodes if node.always}
    assert named == {"1· hub5", "2· hub0", "+20 more", "+15 more"}
    assert view.caption.startswith(f"Showing {len(view.links)} of 201 genes: around hub5 and hub0")


def test_the_whole_network_folds_a_hubs_leaves_but_not_a_target():
    picture = drawn(expected(stars(), ["leaf0.07"]), "whole")
    counts = sorted(node.label for node in picture.nodes if node.kind == "fold")
    assert counts == [f"+{count} more" for count in (29, 31, 32, 33, 34, 35)]
    named = {node.name for node in picture.nodes if node.always}
    assert named == {"leaf0.07", *(f"hub{number}" for number in range(6))}


def test_with_no_target_a_large_picture_opens_on_what_is_undecided():
    colliders = [(f"{cause}{n}", f"c{n}") for n in range(20) for cause in "pq"]
    mixed = MixedGraph.of(directed=colliders, undirected=["AB", "BC"])
    scene = known_scene(mixed)
    assert set(scene.view().positions) == set(scene.view("undecided").positions) == set("ABC")
    assert set(scene.view(around="c7").positions) == {"c7", "p7", "q7"}
    assert (len(scene.view("whole").positions), scene.view("whole").caption) == (63, "")
    assert "hub5" in project_scene(stars()).view().hubs


def test_a_huge_graph_is_cut_down_and_says_so():
    path = MixedGraph.of(undirected=pairwise(map(str, range(2500))))
    assert view_of(path).caption.startswith("Showing 1,000 of 2,500 genes: the best connected")


def test_a_gene_that_is_looked_for_is_marked_among_its_nearest_and_absent_targets_are_named():
    scene = known_scene(generate("path", 200).skeleton())
    scene.number(["X001", "X101"])
    scene.point_out("X100")
    picture = drawn(scene, around="X100")
    nodes = {node.name: node for node in picture.nodes}
    assert set(nodes) == {f"X{number:03}" for number in range(84, 116)}
    assert [name for name, node in nodes.items() if picture.fills[node.fill].halo] == ["X100"]
    assert nodes["X101"].kind == "target"
    assert picture.caption.endswith("Not shown: 1· X001.")
    assert len(view_of(stars().network.graph, Sight(around="hub5")).positions) == 36


def test_dragged_genes_stay_put_through_edits_and_newcomers_find_room():
    before = view_of(graph("ab bc cd"))
    positions = before.fixed((), {"a": (500, 400)})
    after = view_of(graph("ab bc cd ad de df xy"), positions=positions)
    assert {name: after.positions[name] for name in "abcd"} == before.positions | {"a": (500, 400)}
    places = after.positions.values()
    assert all(abs(a - x) > 45 or abs(b - y) > 31 for (a, b), (x, y) in combinations(places, 2))


def test_a_gene_dragged_in_one_view_is_there_in_every_other():
    project = stars().changed(positions=(("hub5", -700, 90),))
    views = [expected(project, ["hub5"]).view(), project_scene(project).view("whole")]
    assert [view.positions["hub5"] for view in views] == [(-700, 90)] * 2


def test_on_a_phone_the_picture_is_upright():
    scene = expected(stars(), ["hub5", "hub4", "hub3"])
    desk, phone = (list(scene.view(tall=tall).positions.values()) for tall in (False, True))
    (desk_width, desk_height), (width, height) = np.ptp(desk, axis=0), np.ptp(phone, axis=0)
    assert desk_width > desk_height
    assert width < min(height, desk_width)


def test_a_close_up_of_a_dense_network_is_not_a_tangle():
    scene = known_scene(generate("chordal", 200).skeleton())
    scene.number(scene.view().skeleton.vertices[-3:])
    assert 10 < len(scene.view().links) <= len(scene.view().skeleton.undirected) < 50


def test_a_rare_kind_of_line_stands_out_in_a_crowd():
    scene = known_scene(generate("complete", 30).skeleton())
    scene.direct(("X01", "X02"), "direct")
    picture = drawn(scene)
    weights = dict(zip((stroke.label for stroke in picture.strokes), picture.weights, strict=True))
    assert 1 > weights["Shown by an experiment"] > weights["Direction open"]
