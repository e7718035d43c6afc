"""Starts the dashboard on loopback, and uses it in Chromium as a person would."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
PATIENCE_MS = int(os.environ.get("RAGRID_PATIENCE", "120")) * 1000
expect.set_options(timeout=PATIENCE_MS)
# Naming any replaces Playwright's own list, so the first two lines repeat what matters of it. The
# others are parts of a window that nobody sees, which cost seconds for each visitor.
_FEATURES_OFF = (
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,PaintHolding,"
    "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,"
    "PreconnectToSearch,InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,"
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup"
)


@contextmanager
def serving(
    command=(sys.executable, "-m", "ragrid_core"), cwd=ROOT, env=None, *, home=None, port=None
):
    """Yields the address and the process. Work is kept in `home`, or else in a temporary folder."""
    port = port or free_port()
    arguments = [*command, "--port", str(port), "--no-browser"]
    with TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        env = {**(env or os.environ), "RAGRID_HOME": str(home or temporary)}
        with subprocess.Popen(arguments, cwd=cwd, env=env, stdout=subprocess.DEVNULL) as server:
            try:
                deadline = time.monotonic() + PATIENCE_MS / 1000
                while not _listening(port):
                    assert server.poll() is None, "the dashboard did not start"
                    assert time.monotonic() < deadline, "the dashboard never listened"
                    time.sleep(0.02)
                yield f"http://127.0.0.1:{port}", server
            finally:
                server.kill()


def free_port():
    """Below the ports that systems give to outgoing connections, so that it stays free."""
    while True:
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", 20_000 + secrets.randbelow(12_000)))
            return probe.getsockname()[1]


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        flags = ["--disable-quic", "--disable-gpu", f"--disable-features={_FEATURES_OFF}"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser
        browser.close()


class User:
    def __init__(self, browser, url, *, size=(1366, 768), theme="light", album=None, page=None):
        """With an `album` folder, every step leaves a screenshot there.

        Without a `page` to take over, the user has a new browser profile.
        """
        if page is None:
            context = browser.new_context()
            context.add_init_script(path=Path(__file__).with_name("idle.js"))
            page = context.new_page()
        self.page, self.context = page, page.context
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=theme)
        self.page.set_default_timeout(PATIENCE_MS)
        self.url, self.album = url, album
        self.outside_requests, self.script_errors = [], []
        self.page.on("request", self._note_request)
        self.page.on("pageerror", self._note_error)

    def tab(self):
        """The same person, in another tab."""
        other = User(None, self.url, album=self.album, page=self.context.new_page())
        other.outside_requests, other.script_errors = self.outside_requests, self.script_errors
        return other

    def leave(self):
        """Returns the page, wiped of all but the scripts that it has compiled."""
        for other in self.context.pages:
            if other is not self.page:
                other.close()
        self.page.remove_listener("request", self._note_request)
        self.page.remove_listener("pageerror", self._note_error)
        if self.page.url.startswith("http"):
            self.page.evaluate("sessionStorage.clear(), localStorage.clear()")
        self.page.goto("about:blank")
        self.page.unroute_all()
        self.page.mouse.move(0, 0)
        self.context.set_offline(False)
        self.context.clear_cookies()
        return self.page

    def _note_error(self, error):
        self.script_errors.append(str(error))

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            self.outside_requests.append(request.url)

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        expect(self.page.get_by_role("button", name="Save project").first).to_be_visible()
        return self.settle()

    def settle(self):
        """Waits until the server has answered and the page is drawn."""
        self.page.evaluate("restartIdleWatch()")
        self.page.wait_for_function("isIdle()")
        expect(self.page.get_by_test_id("stException")).to_have_count(0, timeout=1)
        if self.album:
            self.album.mkdir(parents=True, exist_ok=True)
            self.page.screenshot(path=self.album / f"{len(list(self.album.iterdir())):02}.png")
        return self

    def reconnected(self):
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        return self.settle()

    @contextmanager
    def offline(self):
        """Going offline only stalls a socket that is open, so that is closed too."""
        self.context.set_offline(True)
        self.page.evaluate("cutConnection()")
        yield
        self.context.set_offline(False)
        self.reconnected()

    def go(self, title):
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True)
        if not link.count():
            self.page.get_by_test_id("stTopNavSection").filter(visible=True).first.click()
            link = self.page.get_by_role("link", name=title).filter(visible=True)
        link.first.click()
        return self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).filter(visible=True).first.click()
        return self.settle()

    def press_text(self, text):
        self.page.get_by_text(text).filter(visible=True).first.click()
        return self.settle()

    def upload(self, path, within=None):
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            (within or self.page).locator("input[type=file]").first.set_input_files(path)
        return self.settle()

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).filter(visible=True).first.click()
        path = Path(folder) / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def type_number(self, label, value):
        field = self.page.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")
        return self.settle()

    def pick(self, label, option):
        """By keyboard alone, in a list of one or many."""
        field = self.page.get_by_role("combobox", name=label)
        field.focus()
        field.press("ControlOrMeta+a")
        field.press_sequentially(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()
        if field.get_attribute("aria-expanded") == "true":
            self.page.keyboard.press("Escape")
        return self.settle()

    def paste(self, text):
        self.click("Paste", "radio")
        self.page.get_by_role("textbox", name="One edge a line").fill(text)
        return self.click("Read this")

    def mark(self, neighbour, response):
        answers = self.page.get_by_role("radiogroup", name=f"{neighbour} when")
        answers.get_by_role("radio", name=response, exact=True).click()
        return self.settle()

    def slide(self, label, steps):
        self.page.get_by_role("slider", name=label).focus()
        for _ in range(abs(steps)):
            self.page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
        return self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        return self

    @property
    def answer(self):
        return self.page.locator(".st-key-answer").inner_text().replace("\u2060", "")

    def metric(self, label):
        box = self.page.get_by_test_id("stMetric").filter(
            has=self.page.get_by_text(label, exact=True)
        )
        return box.get_by_test_id("stMetricValue").inner_text()

    def graph(self, expression):
        """Evaluates JavaScript on the `view` of the first graph."""
        frame = self.page.locator(".ragrid-graph").first
        return frame.evaluate(f"({{ view }}) => {expression}")

    def vertex_point(self, name):
        frame = self.page.locator(".ragrid-graph").first
        frame.scroll_into_view_if_needed()
        return frame.evaluate(
            """({ view }, name) => {
                const id = view.data.nodes.findIndex((node) => node.name === name);
                const point = view.network.canvasToDOM(view.network.getPosition(id));
                const box = view.canvas.getBoundingClientRect();
                return [box.left + point.x, box.top + point.y];
            }""",
            name,
        )

    def click_vertex(self, name):
        self.page.mouse.click(*self.vertex_point(name))
        return self.settle()

    def highlighted(self):
        targets = "view.data.nodes.filter((node) => node.kind === 'target')"
        return sorted(self.graph(f"{targets}.map((node) => node.label)"))
