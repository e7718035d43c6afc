"""The dashboard's speed in Chromium, with the server and the browser on the same machine."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import networkx as nx
import numpy as np
import psutil

import ragrid_core
from benchmarks.markdown import Sections, SkippedError
from pages.shared.server import COOKIE
from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Group, Recipe, Scale, Study
from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.policy import Policy
from ragrid_core.projects.store.shelf import Shelf
from ragrid_core.projects.store.tab import Tab
from ragrid_core.projects.store.work import Work
from tests.browser.driver import CHROMIUM, PATIENCE_MS, ROOT, User, chromium, serving

Row = list[str]

_MOVES = 7
_STARTS = 5
_USERS = 20
_GRAPHS = ((20, 1.0), (100, 1.0), (500, 0.3), (500, 1.0))
_RAGRID = [sys.executable, "-m", "ragrid_core"]
# The driver adds `--port N --no-browser`, which Streamlit spells otherwise.
_BARE_STREAMLIT = """import sys; from streamlit.web.cli import main
main(["run", "bare.py", "--server.port", sys.argv[2], "--server.address=127.0.0.1",
      "--server.headless=true", "--browser.gatherUsageStats=false"])"""
_NUMBER_IS_SHOWN = "document.querySelector('[data-testid=stMetricValue]')"
_GRAPH_IS_DRAWN = """() => [...document.querySelectorAll('.st-key-graph div')]
    .some((host) => host.shadowRoot?.querySelector('.vis-network'))"""

# From the user's action to the frame after both the sentence and the picture have changed.
_STOPWATCH = """() => {
    const state = () => [
        document.querySelector('.st-key-answer p')?.textContent,
        window.frame?.view.printed?.[0].join()
            ?? JSON.stringify(document.querySelector('.js-plotly-plot')?.data),
    ];
    const before = state();
    window.stopwatch = new Promise((stop) => {
        let began;
        const start = (event) => { began ??= event.timeStamp; };
        for (const kind of ['pointerup', 'keydown']) addEventListener(kind, start, true);
        const look = () => state().every((now, index) => now && now !== before[index])
            ? requestAnimationFrame(() => stop((performance.now() - began) / 1000))
            : requestAnimationFrame(look);
        look();
    });
}"""


def _browser() -> Any:
    if CHROMIUM is None:
        raise SkippedError("Install Chromium, or set CHROMIUM to its path.")
    return chromium()


def redraws() -> Iterator[Row]:
    yield ["Vertices / edges", "Action", "Median (s)", "Slowest (s)", "Over not saving"]
    with (
        _browser() as browser,
        serving() as (url, _),
        serving([*_RAGRID, "--keep-nothing"]) as (unsaved_url, _),
    ):
        user, unsaved = User(browser, url), User(browser, unsaved_url)
        for order, density in _GRAPHS:
            # On the largest, the two take turns, so that a busy machine slows both alike.
            users = [user, unsaved] if (order, density) == _GRAPHS[-1] else [user]
            for each in users:
                each.open().click("Generate", "radio")
                each.type_number("Variables", order).type_number("Density", density)
                each.click("Generate graph")
            size = f"{order} / {user.metric('Undirected edges')}"
            for actions in zip(*map(_actions, users), strict=True):
                turns = zip(*(seconds for _, seconds in actions), strict=True)
                ours, *others = zip(*turns, strict=True)
                ratio = f"{median(ours) / median(others[0]):.2f}" if others else ""
                yield [size, actions[0][0], f"{median(ours):.2f}", f"{max(ours):.2f}", ratio]


def _actions(user: Any) -> Iterator[tuple[str, Iterator[float]]]:
    press = user.page.keyboard.press
    user.go("Design").type_number("Budget", 0)
    plus = user.page.get_by_test_id("stNumberInputStepUp").first
    yield "Design: raise the budget", (_timed(user, plus.click) for _ in range(_MOVES))
    user.go("What if").page.get_by_role("slider").focus()
    moves = (_timed(user, partial(press, "ArrowLeft")) for _ in range(_MOVES - 1))
    yield "What if: move the slider", moves
    user.click("Choose my own targets", "radio")
    names = user.graph("view.data.nodes.map((node) => node.name)")[:_MOVES]
    clicks = (partial(user.page.mouse.click, *user.vertex_point(name)) for name in names)
    yield "What if: click a vertex", (_timed(user, click) for click in clicks)


def _timed(user: Any, act: Callable[[], None]) -> float:
    frames = user.page.locator(".ragrid-graph")
    frames.evaluate_all("([frame]) => { window.frame = frame; }")
    user.page.evaluate(_STOPWATCH)
    act()
    seconds: float = user.page.evaluate("window.stopwatch")
    user.settle()
    return seconds


def start_up() -> Iterator[Row]:
    """RAGRID_EARLIER names a checkout of another version, which is then timed too."""
    with _browser() as browser, TemporaryDirectory() as empty:
        Path(empty, "bare.py").write_text("import streamlit as st; st.metric('Nothing', 0)")
        bare = [sys.executable, "-c", _BARE_STREAMLIT]
        starts = {
            "`ragrid` to the first graph": (_RAGRID, ROOT, _GRAPH_IS_DRAWN),
            "Streamlit alone to one number": (bare, Path(empty), _NUMBER_IS_SHOWN),
        }
        if earlier := os.environ.get("RAGRID_EARLIER"):
            starts["The earlier version"] = (_RAGRID, Path(earlier), _GRAPH_IS_DRAWN)
        turns = [[_start(browser, *each) for each in starts.values()] for _ in range(_STARTS)]
    ours = median(turn[0] for turn in turns)
    yield ["From", "Median (s)", "Slowest (s)", "`ragrid` over this"]
    for name, seconds in zip(starts, zip(*turns, strict=True), strict=True):
        middle = median(seconds)
        yield [name, f"{middle:.2f}", f"{max(seconds):.2f}", f"{ours / middle:.2f}"]


def _start(browser: Any, command: list[str], folder: Path, finished: str) -> float:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    began = perf_counter()
    with serving(command, folder) as (url, _):
        page.goto(url, wait_until="commit")
        page.wait_for_function(finished, polling=50, timeout=PATIENCE_MS)
        seconds = perf_counter() - began
        page.close()
    return seconds


def saving() -> Iterator[Row]:
    """A page does this once it is drawn."""
    yield ["Project", "Store (MB)", "First save (s)", "A click's save (s)", "Reopening (s)"]
    network = Network(generate("chordal", 500, seed=0))
    genes = network.given.vertices
    block = Block.of(np.random.default_rng(0).normal(size=(20_000, len(genes))))
    scale = Scale(centres=(0.0,) * len(genes), spreads=(1.0,) * len(genes))
    plain = Project(f"500 genes, {network.given.edge_count:,} edges", network)
    study = Study(genes, (Group(block),), scale)
    measured = replace(plain, name="The same with 20,000 samples", study=study, recipe=Recipe())
    for project in (plain, measured):
        with TemporaryDirectory() as folder:
            shelf = Shelf.of(Policy(Path(folder, "own.sqlite3")), "token")
            tab, seconds = Tab(shelf), []
            for budget in range(_MOVES + 1):
                began = perf_counter()
                tab.put(Work(project.changed(budget=budget)))
                tab.save()
                seconds.append(perf_counter() - began)
            began = perf_counter()
            assert Tab(shelf).work == tab.work
            times = (seconds[0], median(seconds[1:]), perf_counter() - began)
            megabytes = shelf.policy.path.stat().st_size / 10**6
            yield [project.name, f"{megabytes:.1f}", *(f"{each:.3f}" for each in times)]


def many_users() -> Iterator[Row]:
    """Each user's targets must be those that the library gives for that user's own graph."""
    yield ["Round", "Users with their own right plan", "Graphs kept", "Errors", "Server (MB)"]
    with _browser() as browser, TemporaryDirectory() as home, serving(home=home) as (url, server):
        users = [User(browser, url).open().click("Paste", "radio") for _ in range(_USERS)]
        for turn in range(3):
            dags = [generate("chordal", 60, seed=turn * _USERS + i) for i in range(_USERS)]
            for user, dag in zip(users, dags, strict=True):
                text = "\n".join(f"{a} -- {b}" for a, b in dag.directed)
                user.page.get_by_role("textbox", name="One edge a line").fill(text)
            _all_at_once(users, "Read this")
            _all_at_once(users, "Plan experiments")
            right = kept = 0
            for user, dag in zip(users, dags, strict=True):
                targets = ragrid_core.design(nx.Graph(dag.directed)).targets
                right += user.highlighted() == [f"{n}· {t}" for n, t in enumerate(targets, 1)]
                kept += _kept_for(user, home).network.given == dag.skeleton()
                user.go("Graph")
            errors = sum(len(user.script_errors) for user in users)
            megabytes = psutil.Process(server.pid).memory_info().rss / 2**20
            shares = (f"{count} of {_USERS}" for count in (right, kept))
            yield [str(turn + 1), *shares, str(errors), f"{megabytes:.0f}"]


def _kept_for(user: Any, home: str) -> Project:
    token = next(each["value"] for each in user.context.cookies() if each["name"] == COOKIE)
    return Tab(Shelf.of(Policy(Path(home, "projects", "own.sqlite3")), token)).work.project


def _all_at_once(users: list[Any], button: str) -> None:
    """Every browser presses the button at the same moment by the clock."""
    buttons = [user.page.get_by_role("button", name=button).first for user in users]
    moment = users[0].page.evaluate("Date.now()") + 5000
    for each in buttons:
        each.evaluate("(b, at) => { setTimeout(() => b.click(), at - Date.now()); }", moment)
    users[0].page.wait_for_function("(at) => Date.now() > at + 1000", arg=moment)
    for user in users:
        user.settle()


SECTIONS: Sections = {
    "redraw": ("Redrawing", redraws),
    "start": ("Start-up", start_up),
    "saving": ("Saving", saving),
    "users": ("Twenty users at once", many_users),
}
