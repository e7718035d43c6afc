"""RAGRID_ALBUM=folder keeps a screenshot of every step. RAGRID_COMMAND tests another install."""

import os
import sys
from functools import partial
from pathlib import Path

import pytest

from tests.browser.driver import CHROMIUM, User, chromium, free_port, serving

COMMAND = (
    [os.environ["RAGRID_COMMAND"]]
    if "RAGRID_COMMAND" in os.environ
    else [sys.executable, "-m", "ragrid_core"]
)


@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium was not found. Install it, or set CHROMIUM to its path")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server_home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="package")
def server(browser, server_home):
    with serving(COMMAND, home=server_home) as running:
        yield running


@pytest.fixture(scope="package")
def own_server(browser):
    """Starts a server for one test. It is always at one address, whose scripts the browser has."""
    return partial(serving, port=free_port())


@pytest.fixture
def cold_url(own_server):
    with own_server(COMMAND) as (url, _):
        yield url


@pytest.fixture(scope="package")
def spare_pages():
    """A page that has shown the dashboard before loads it in half the time."""
    return []


@pytest.fixture
def visitor(browser, spare_pages, request):
    """Makes users. None of them may meet a script error or a request to an outside host."""
    users = []

    def visit(url, **screen):
        folder = os.environ.get("RAGRID_ALBUM")
        album = folder and Path(folder, request.node.name)
        page = spare_pages.pop() if spare_pages else None
        users.append(User(browser, url, album=album, page=page, **screen))
        return users[-1]

    yield visit
    spare_pages += [user.leave() for user in reversed(users) if not user.page.is_closed()]
    for user in users:
        assert (user.script_errors, user.outside_requests) == ([], [])


@pytest.fixture
def user(visitor, server):
    return visitor(server[0])
