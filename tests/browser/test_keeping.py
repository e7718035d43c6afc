"""No reload, second tab, restart, kill or bad disk loses a user's work."""

import json
import os
import sqlite3
import stat
import sys
from contextlib import closing
from random import Random

import pytest
from playwright.sync_api import expect

from pages.shared.server import COOKIE
from ragrid_core.projects.project_file import read_project
from ragrid_core.teaching.simulated_lab import Lab
from tests.browser.conftest import COMMAND

PATH = "A -- B -- C -- D -- E -- F -- G"
MOST_FILE_BYTES = 400_000


def with_files_limited(on_excess):
    """The system refuses to write past a size, or with SIG_DFL kills the server as it tries."""
    code = (
        "import resource, signal, sys; from ragrid_core.command.main import main; "
        f"signal.signal(signal.SIGXFSZ, signal.{on_excess}); "
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0)); "
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({MOST_FILE_BYTES},) * 2); sys.exit(main())"
    )
    return [sys.executable, "-B", "-c", code]


@pytest.fixture
def large_file(tmp_path):
    """A small network, in a file that is larger than the limit."""
    path = tmp_path / "large.txt"
    path.write_text(f"# {Random(0).randbytes(MOST_FILE_BYTES).hex()}\nX -- Y -- Z\n")
    return path


def budget(user):
    return user.page.get_by_role("spinbutton", name="Budget")


def rows(user):
    return user.page.locator("[class*=st-key-recent-row-menu]")


def names(user):
    return rows(user).locator("strong").all_inner_texts()


def press(user, row, label):
    rows(user).nth(row).get_by_role("button", name=label).click()
    return user.settle()


def test_work_follows_its_browser_through_reloads_and_tabs_and_no_other(visitor, server):
    user = visitor(server[0]).open().paste(PATH).click("Plan experiments").type_number("Budget", 1)
    assert user.open("design").highlighted() == ["1· D"]
    (cookie,) = (each for each in user.context.cookies() if each["name"] == COOKIE)
    assert (len(cookie["value"]), cookie["httpOnly"]) == (43, True)
    assert user.page.url == f"{user.url}/design"

    stranger = visitor(server[0]).open().click("Projects").sees("Nothing yet")
    assert "Pasted graph" not in stranger.page.inner_text("body")

    other = user.tab().open("design").type_number("Budget", 2)
    user.go("Outcome").sees("was changed in another tab").go("Design")
    expect(budget(user)).to_have_value("2")

    other.type_number("Budget", 3)
    user.pick("Cannot be perturbed", "D").sees("the work here is now a copy")
    assert names(user.click("Projects")) == ["Pasted graph (second tab)", "Pasted graph"]
    expect(budget(user)).to_have_value("2")
    expect(budget(other.open("design"))).to_have_value("3")
    other.sees("In use: Pasted graph")
    assert "second tab" not in other.page.locator(".st-key-heading").inner_text()


def test_a_lost_connection_mends_itself_and_exploring_leaves_the_plan_alone(user, tmp_path):
    user.open().paste(PATH).go("What if").click("Choose my own targets", "radio")
    user.click_vertex("A").click("Make this my plan").click("Change the budget", "radio")
    user.slide("Budget", -1).sees("Only a trial")

    with user.offline():
        expect(user.page.get_by_role("slider")).to_be_disabled()
    saved = read_project(user.download("Save project", tmp_path).read_bytes())
    assert (saved.plan.targets, saved.chosen, saved.budget) == (("A",), True, 3)
    assert user.open("design").highlighted() == ["1· A"]
    user.go("What if").slide("Budget", -1).click("Use this budget")
    expect(budget(user.go("Design"))).to_have_value("2")
    assert "1· A" not in user.highlighted()


def test_recent_projects_reopen_rename_copy_and_leave_no_trace(user, server_home):
    folder = server_home / "projects"

    def stored():
        return (folder / "own.sqlite3").read_bytes()

    user.open().paste("Unpublished1 -- B -- C")
    user.click("An example", "radio").click("Asia chest clinic").click("Projects")
    assert names(user.sees("Nothing expires")) == ["Asia chest clinic", "Pasted graph"]
    press(user, 1, "Rename").page.get_by_role("textbox", name="New name").fill("*My* screen")
    press(user.click("Keep this name"), 1, "Copy")
    assert names(user) == ["Asia chest clinic", "*My* screen (copy)", "*My* screen"]
    assert press(user, 2, "Open").metric("Genes or variables") == "3"

    press(user.click("Projects"), 0, "Delete").click("Delete for good")
    assert names(user) == ["Asia chest clinic", "*My* screen (copy)"]
    assert b"Unpublished1" in stored()
    press(user, 1, "Delete").click("Delete for good")
    assert b"Unpublished1" not in stored()
    assert b"*My* screen" not in stored()

    assert all(each["value"].encode() not in stored() for each in user.context.cookies())
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in (folder, *folder.iterdir())}
    assert os.name != "posix" or modes == {"projects": 0o700, "own.sqlite3": 0o600}


def test_a_learned_project_and_its_rounds_outlive_the_server(visitor, own_server, tmp_path):
    lab = Lab.of("small", 1)
    first, second = lab.truth.vertices[:2]

    def on_disk(file):
        (tmp_path / file.name).write_bytes(file.source)
        return tmp_path / file.name

    def saved():
        return user.download("Save project", tmp_path).read_bytes()

    with own_server(COMMAND, home=tmp_path) as (url, _):
        user = visitor(url).open().upload(on_disk(lab.measurements())).click("Learn the network")
        user.go("Results").upload(on_disk(lab.results([first], 1)))
        user.click("Record these results").click("Finish round 1")
        before = saved()
        user.upload(on_disk(lab.results([second], 2))).sees("Record these results")

    with own_server(COMMAND, home=tmp_path):
        user.reconnected().sees("In use: simulated-measurements.csv (learned)")
        assert json.loads(saved()) == json.loads(before)
        user.click("Record these results").click("Finish round 2")
        project = read_project(saved())
    assert [each.targets for each in project.rounds] == [(first,), (second,)]
    groups = [*project.study.groups, *(trial.group for trial in project.trials)]
    assert [group.block.values.shape for group in groups] == [(300, 20), (60, 20), (60, 20)]


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot limit the size of a file")
def test_a_kill_in_mid_write_a_full_disk_and_a_bad_store(visitor, own_server, large_file, tmp_path):
    """The page is never reloaded: it must recover by itself from each restart."""
    store = tmp_path / "projects" / "own.sqlite3"
    with own_server(with_files_limited("SIG_DFL"), home=tmp_path) as (url, server):
        user = visitor(url).open().paste("A -- B -- C").click("Upload", "radio")
        size = store.stat().st_size
        user.page.locator("input[type=file]").first.set_input_files(large_file)
        user.sees("Connection error")
        assert server.wait(1) < 0
    assert store.stat().st_size > size
    assert store.with_name("own.sqlite3-journal").stat().st_size > 0

    with own_server(with_files_limited("SIG_IGN"), home=tmp_path):
        user.reconnected().sees("In use: Pasted graph")
        saved = read_project(user.download("Save project", tmp_path).read_bytes())
        assert saved.network.given.vertices == ("A", "B", "C")
        user.upload(large_file.rename(tmp_path / "again.txt")).sees("In use: again.txt")
        user.sees("Your work is not being saved")
        user.click("Undo upload").sees("In use: Pasted graph")
        expect(user.page.get_by_text("not being saved")).to_have_count(0)

        with closing(sqlite3.connect(store)) as connection:
            connection.execute("PRAGMA user_version = 99")
        for spoil, news in ((None, "written by a newer Ran-GrID"), (b"garbage" * 99, "is damaged")):
            if spoil:
                store.write_bytes(spoil)
            before = store.read_bytes()
            user.go("Results" if spoil else "Outcome").sees(news).click("Got it")
            assert before in [path.read_bytes() for path in store.parent.glob("own-*")]
            expect(user.page.get_by_text(news)).to_have_count(0)
        assert names(user.click("Projects")) == ["Pasted graph"]


def test_a_class_has_stated_limits_on_space_and_age(visitor, own_server, large_file, tmp_path):
    command = [*COMMAND, "--keep-days", "7", "--keep-mb", "5"]
    with own_server(command, home=tmp_path) as (url, _):
        user = visitor(url).open().paste(PATH).click("Upload", "radio").upload(large_file)
        user.sees("keeps at most 0.5 MB for one browser").click("Projects")
        assert names(user.sees("deleted 7 days after you last used it")) == ["Pasted graph"]
        with closing(sqlite3.connect(tmp_path / "projects" / "class.sqlite3")) as db, db:
            db.execute("UPDATE projects SET used = used - 8 * 86400")
        user.open().click("Projects").sees("Nothing yet")


def test_a_server_can_keep_nothing(visitor, own_server, tmp_path):
    with own_server([*COMMAND, "--keep-nothing"], home=tmp_path) as (url, _):
        user = visitor(url).open().paste(PATH).sees("In use: Pasted graph (not kept)")
        user.click("Projects").sees("This server keeps nothing")
        assert COOKIE not in [cookie["name"] for cookie in user.context.cookies()]
    assert list(tmp_path.iterdir()) == []


def test_with_nowhere_to_write_streamlit_run_works_and_says_so(visitor, own_server, large_file):
    # The driver adds `--port N --no-browser`, which Streamlit spells otherwise.
    code = (
        "import sys; from streamlit.web.cli import main; "
        "main(['run', 'app.py', '--server.headless', 'true', '--server.port', sys.argv[2]])"
    )
    with own_server([sys.executable, "-c", code], home=large_file) as (url, _):
        user = visitor(url).open().sees("Your work is not being saved").sees("cannot be written to")
        assert user.paste(PATH).metric("Genes or variables") == "7"
