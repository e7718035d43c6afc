"""Dragging, editing, large networks and saving, on the canvas itself."""

import json
from types import SimpleNamespace
from xml.etree.ElementTree import parse

import pytest
from playwright.sync_api import expect

from ragrid_core.figures.painting.drawing import Segment
from ragrid_core.figures.painting.routes import routes

CAMERA = "[view.network.getScale(), view.network.getViewPosition(), view.network.getPositions()]"
NAMED = "view.data.nodes.filter((_, id) => view.spots[id].named).map((node) => node.label)"
LINKS = """view.data.segments.map(([tail, head, , heads]) =>
    view.data.nodes[tail].name + '>'.repeat(heads) + view.data.nodes[head].name).sort().join(' ')"""


def drag(user, start, by):
    mouse = user.page.mouse
    mouse.move(*start)
    mouse.down()
    mouse.move(start[0] + by[0], start[1] + by[1], steps=5)
    mouse.up()
    return user.settle()


def between(user, one, other):
    ends = zip(user.vertex_point(one), user.vertex_point(other), strict=True)
    return [(a + b) / 2 for a, b in ends]


def courses(user):
    """Each line's start and bow: as the screen has them, and as an SVG would for those boxes."""
    spots, segments, lines = user.graph("[view.spots, view.data.segments, view.routes]")
    boxes = [SimpleNamespace(label=spot.get("named"), **spot) for spot in spots]
    found = routes([Segment(*segment) for segment in segments], boxes)
    pairs = [pair for pair in zip(lines, found, strict=True) if pair[0]["length"]]
    return (
        [line[part] for line, _ in pairs for part in ("x", "y", "bow")],
        [part for _, route in pairs for part in (route.start.real, route.start.imag, route.bow)],
    )


def keys(user, *pressed):
    for key in pressed:
        user.page.keyboard.press(key)
    return user.settle()


def test_the_camera_and_dragged_genes_hold_on_every_page_and_in_what_is_saved(user, tmp_path):
    user.open().paste("A -- B -- C -- D -- E").click("Plan experiments").type_number("Budget", 1)
    (x, y), other = user.vertex_point("A"), user.vertex_point("B")
    natural = user.graph(CAMERA)[2]
    drag(user, (x, y), (0, 80))
    assert user.vertex_point("A") == pytest.approx([x, y + 80], abs=2)
    assert user.vertex_point("B") == other
    tooltip = user.page.locator(".vis-tooltip")
    user.page.mouse.move(*between(user, "A", "B"))
    expect(tooltip).to_contain_text("A — B: 60.0%")

    fitted = user.graph(CAMERA)
    moved = drag(user, (other[0], other[1] - 70), (20, 20)).click("Zoom out").graph(CAMERA)
    assert [a == b for a, b in zip(fitted, moved, strict=True)] == [False, False, True]
    assert user.type_number("Budget", 2).graph(CAMERA) == moved
    user.page.mouse.move(*between(user, "A", "B"))
    expect(tooltip).to_contain_text("A — B: 100")
    assert user.go("Outcome").graph(CAMERA) == moved

    drop = moved[2]["0"]["y"] - moved[2]["1"]["y"]
    texts = parse(user.download("Save as SVG", tmp_path)).findall(".//{*}text")
    heights = {text.text[-1]: float(text.get("y")) for text in texts if text.text[-1] in "AB"}
    assert heights["A"] - heights["B"] == pytest.approx(drop, abs=2)
    saved = json.loads(user.download("Save project", tmp_path).read_bytes())["positions"]
    heights = {name: y for name, _, y in saved}
    assert heights["A"] - heights["B"] == drop
    assert user.click("Tidy").graph(CAMERA)[2] == natural


def test_a_graph_is_drawn_from_nothing_by_mouse_and_by_keys_and_never_jumps(user):
    user.open().click("Draw", "radio")
    box = user.page.locator(".ragrid-graph .canvas").bounding_box()
    corners = {"A": (200, 80), "B": (400, 80), "C": (400, 240)}
    places = {name: [box["x"] + x, box["y"] + y] for name, (x, y) in corners.items()}
    for place in places.values():
        user.page.mouse.click(*place)
        keys(user, "Enter")
    user.click_vertex("A").click_vertex("B").click_vertex("B").click_vertex("C")
    assert user.graph(LINKS) == "AB BC"

    # All at once, without waiting for the server: a gene, and the links that close a ring.
    keys(user, "n", "D", "Enter")
    keys(user, *(key for name in "CDDA" for key in ("n", name, "Enter")))
    assert user.graph(LINKS) == "AB AD BC CD"
    user.sees("At fault (4)")
    for name, place in places.items():
        assert user.vertex_point(name) == pytest.approx(place, abs=2)
    assert keys(user, "Delete").graph(LINKS) == "AB BC CD"
    assert keys(user, "ControlOrMeta+z").graph(LINKS) == "AB AD BC CD"
    keys(user, "n", "D", "Enter", "Delete")
    assert (user.graph(LINKS), user.metric("Genes or variables")) == ("AB BC", "3")

    user.page.mouse.click(*between(user, "A", "B"))
    assert user.click("A → B").graph(LINKS) == "A>B B>C"
    assert keys(user, "r").graph(LINKS) == "B>A BC"
    assert keys(user, "u").graph(LINKS) == "AB BC"
    keys(user, "Escape", "ArrowUp", "ArrowLeft", "Enter", "ArrowRight", "ArrowDown", "Enter", "d")
    assert user.graph(LINKS) == "A>C AB BC"
    keys(user, "ArrowDown", "Shift+ArrowRight")
    assert user.vertex_point("C") == pytest.approx([places["C"][0] + 20, places["C"][1]], abs=2)


def test_a_large_network_opens_on_its_targets_and_names_more_on_zooming(user):
    pairs = (f"hub{hub} -- leaf{hub}.{leaf}" for hub in range(4) for leaf in range(20 + hub))
    user.open().paste("\n".join(pairs)).click("Plan experiments").type_number("Budget", 2)
    assert {"1· hub3", "2· hub2", "+8 more"} <= set(user.graph(NAMED))
    user.sees("Sure to be settled (45)")
    close_up = user.graph(NAMED)

    fold = "view.spots[view.data.nodes.findIndex((node) => node.label === '+8 more')]"
    spot = user.graph(fold)
    user.page.locator(".ragrid-graph .canvas").click(position={"x": spot["x"], "y": spot["y"]})
    assert len(user.settle().graph("view.data.nodes")) == 24
    assert user.pick("Find a gene", "leaf0.3").graph("view.data.caption").count("leaf0.3") == 1
    assert sorted(user.go("Outcome").graph(NAMED)) == sorted(close_up)

    frame = user.page.locator(".ragrid-graph").element_handle()
    user.page.set_viewport_size({"width": 390, "height": 800})
    user.page.wait_for_function("(frame) => frame.view.data.tall", arg=frame)
    assert len(user.settle().graph(NAMED)) == user.graph("view.spots.length") < len(close_up)
    far = user.click("Whole network", "radio").graph(NAMED)
    on_screen, in_a_file = courses(user)
    assert on_screen == pytest.approx(in_a_file)
    assert any(on_screen[2::3])
    assert {"1· hub3", "2· hub2", "hub1", "hub0"} <= set(far)
    dots = """view.spots.filter(({ x, y, named }) => !named && x > 0 && y > 0
        && x < view.canvas.clientWidth && y < view.canvas.clientHeight).length"""
    assert user.graph(dots) > 0
    for _ in range(5):
        user.page.get_by_role("button", name="Zoom in").click()
    assert user.settle().graph(dots) == 0
