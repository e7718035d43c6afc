"""A store that is cut short, garbled, newer or locked."""

import os
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing, suppress
from dataclasses import replace
from random import Random

import pytest

from ragrid_core.errors import RagridError
from ragrid_core.projects.store.database import StoreError, files_set_aside, transact
from ragrid_core.projects.store.tab import Tab
from tests.projects.store.works import change, everything_on, keeping, names, work
from tests.support import ROOT

WORKS = {name: work(name, 9000) for name in ("First", "Second", "Third")}


def upload_of(name):
    return WORKS[name].held["learn"].files[0][1]


@pytest.fixture
def good(shelf):
    keeping(shelf, *WORKS.values())
    return shelf.policy.path.read_bytes()


def test_a_file_cut_short_is_set_aside_and_its_whole_projects_are_carried_over(shelf, good):
    keeping(shelf, work("Large", 200_000))
    cut = shelf.policy.path.read_bytes()[:200_000]
    shelf.policy.path.write_bytes(cut)
    tab = Tab(shelf)
    (aside,) = files_set_aside(shelf.policy.path)
    assert (tab.set_aside, aside.read_bytes()) == ([aside.name], cut)
    assert everything_on(shelf) == WORKS
    tab.dismiss()
    assert Tab(shelf).set_aside == []


def test_a_changed_byte_in_a_part_is_told_and_the_same_upload_mends_it(shelf, good):
    shelf.policy.path.write_bytes(good.replace(upload_of("Third")[5000:5004], b"oops"))
    tab = Tab(shelf)
    assert "“Third” could not be opened, and was left as it is" in tab.notice
    assert names(shelf) == ["Third", "Second", "First"]
    keeping(shelf, WORKS["Third"].renamed("Again"))
    assert everything_on(shelf) == WORKS | {"Again": WORKS["Third"].renamed("Again")}


def test_no_damage_crashes_a_tab_or_loses_or_changes_work_untold(shelf, good, tmp_path):
    random = Random(0)
    used = [place for place, byte in enumerate(good[:40_000]) if byte]
    for trial in range(60):
        bad, place = bytearray(good), random.choice(used[: random.choice([40, 2000, len(used)])])
        length = random.choice([1, 1, 8, 4096])
        bad[place : place + length] = random.randbytes(length)
        path = tmp_path / str(trial) / "own.sqlite3"
        path.parent.mkdir()
        path.write_bytes(bad)
        tab = Tab(replace(shelf, policy=replace(shelf.policy, path=path)))
        told, found = bool(tab.set_aside or tab.trouble), []
        with suppress(StoreError):
            for listing in tab.recent():
                try:
                    tab.open(listing.key)
                    found.append(tab.work)
                except RagridError:
                    told = True
        assert all(each in WORKS.values() for each in found), trial
        assert told or len(found) == len(WORKS), trial


def test_a_newer_store_is_set_aside_unread_and_open_work_goes_into_a_new_one(shelf, good):
    tab = Tab(shelf)
    with closing(sqlite3.connect(shelf.policy.path)) as connection:
        connection.execute("PRAGMA user_version = 2")
    newer = shelf.policy.path.read_bytes()
    change(tab, budget=8)
    (aside,) = files_set_aside(shelf.policy.path)
    assert "-newer-" in aside.name
    assert (tab.set_aside, aside.read_bytes()) == ([aside.name], newer)
    assert everything_on(shelf) == {"Third": tab.work}


def test_a_process_that_dies_in_mid_write_leaves_the_last_good_state(shelf, good):
    code = """if True:
        import os, pathlib, sys
        from ragrid_core.projects.store.database import transact
        def die(db):
            db.execute("DELETE FROM parts")
            db.execute("INSERT INTO parts VALUES ('', '', randomblob(9e6))")
            os._exit(1)
        transact(pathlib.Path(sys.argv[1]), die, writes=True)"""
    subprocess.run([sys.executable, "-c", code, shelf.policy.path], cwd=ROOT)
    assert not shelf.policy.path.read_bytes().startswith(good)
    assert everything_on(shelf) == WORKS
    assert files_set_aside(shelf.policy.path) == []


def test_a_store_in_use_by_another_program_is_not_taken_for_damaged(shelf, good):
    tab = Tab(shelf)
    with closing(sqlite3.connect(shelf.policy.path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        tab.catch_up()
        with pytest.raises(StoreError, match="Another program"):
            transact(shelf.policy.path, print, patience=0)
    assert (tab.work, tab.notice, files_set_aside(shelf.policy.path)) == (WORKS["Third"], "", [])


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("max_page_count = 1", "The disk is full"), ("query_only = ON", "cannot be written to")],
)
def test_a_write_that_is_refused_names_its_cause_and_changes_nothing(shelf, good, limit, cause):
    def write(db):
        db.execute("DELETE FROM projects")
        db.execute(f"PRAGMA {limit}")
        db.execute("INSERT INTO parts VALUES ('', '', zeroblob(1e6))")

    with pytest.raises(StoreError, match=cause):
        transact(shelf.policy.path, write, writes=True)
    assert everything_on(shelf) == WORKS


def test_saving_resumes_when_the_folder_can_be_written_again(shelf):
    shelf.policy.path.parent.write_text("A file is in the way.")
    tab = keeping(shelf, work("Screen"))
    assert "cannot be written to" in tab.trouble
    shelf.policy.path.parent.unlink()
    tab.save()
    assert (tab.trouble, names(shelf)) == ("", ["Screen"])


@pytest.mark.skipif(os.name != "posix", reason="Windows has other permissions")
def test_a_store_that_was_copied_in_is_closed_to_others(shelf, good):
    shelf.policy.path.chmod(0o644)
    Tab(shelf)
    assert stat.S_IMODE(shelf.policy.path.stat().st_mode) == 0o600
