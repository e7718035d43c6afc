import html
import re

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Widget

from ragrid_core.projects.store.policy import Policy
from ragrid_core.projects.store.shelf import Shelf
from ragrid_core.projects.store.tab import Tab
from tests.support import ROOT


class Dashboard:
    """AppTest, driven by the labels that a user reads."""

    def __init__(self, shelf=None):
        """With a `shelf`, the work is kept there."""
        # Beside pages/, AppTest makes every run a cold start, whose redirect would drop clicks.
        self.app = AppTest.from_string((ROOT / "app.py").read_text(), default_timeout=120)
        # Given none, AppTest reads every installed package in search of components, for a second.
        self.app._bidi_component_manager = BidiComponentManager()
        self.shelf = shelf
        self.app.session_state.tab = Tab(shelf)
        self.run()

    def run(self):
        self.app.run()
        assert not self.app.exception
        return self

    @property
    def work(self):
        return self.app.session_state.tab.work

    def reloaded(self):
        return Dashboard(self.shelf)

    def go(self, page):
        self.app.switch_page(str(ROOT / "pages" / f"{page}.py"))
        return self.run()

    def lesson(self, name):
        self.app.query_params["lesson"] = name
        return self.go("learn")

    def widget(self, label):
        return next(
            each
            for each in self.app.main
            if isinstance(each, Widget) and unescaped(each.label).startswith(label)
        )

    def set(self, label, value):
        self.widget(label).set_value(value)
        return self.run()

    def click(self, label):
        return self.set(label, True)

    def within(self, menu, label, value):
        """AppTest cannot click a popover or a tab, so this opens one through its key."""
        self.app.session_state[menu] = True
        self.run().app.session_state[menu] = True
        return self.set(label, value)

    def tab(self, key, name):
        self.app.session_state[key] = name
        return self.run()

    def paste(self, text):
        self.set("Start from", "My network")
        self.set("Bring a network", "Paste").widget("One edge a line").set_value(text)
        return self.click("Read this")

    def upload(self, name, data):
        self.set("Start from", "My network").set("Bring a network", "Upload")
        return self.set("A network, a table", (name, data, "application/octet-stream"))

    @property
    def counts(self):
        return [metric.value for metric in self.app.metric]

    @property
    def text(self):
        kinds = ("success", "info", "warning", "error", "markdown", "caption", "header")
        return unescaped("\n".join(each.value for kind in kinds for each in self.app.get(kind)))

    def table(self, label):
        body = next(e.proto.body for e in self.app.get("html") if f'"{label}"' in e.proto.body)
        rows = (re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row) for row in body.split("<tr")[1:])
        return [[html.unescape(cell) for cell in row] for row in rows]


def unescaped(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).replace("\u2060", "")


@pytest.fixture
def app(tmp_path):
    """Whatever a test does to the project must come back from the store."""
    dashboard = Dashboard(Shelf.of(Policy(tmp_path / "kept" / "own.sqlite3"), "token"))
    yield dashboard
    dashboard.app.session_state.tab.save()
    kept = Tab(dashboard.shelf)
    assert (kept.trouble, kept.notice) == ("", "")
    assert (kept.work.project, kept.work.draft) == (dashboard.work.project, dashboard.work.draft)


@pytest.fixture
def path(app):
    """The seven-vertex path, whose gains are known in closed form."""
    return app.paste("A -- B -- C -- D -- E -- F -- G")
