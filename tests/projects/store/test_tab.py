"""What a tab keeps, and how tabs and browsers get along."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from random import Random
from threading import Event

import numpy as np
import pytest

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Group, Recipe, Scale, Study
from ragrid_core.errors import RagridError
from ragrid_core.projects.opening import open_bytes
from ragrid_core.projects.store.shelf import Shelf
from ragrid_core.projects.store.tab import Tab
from ragrid_core.projects.store.work import MOST_HELD_MEGABYTES, Held, Source, Work
from tests.projects.store.works import change, everything_on, keeping, names, work


def refuse_large_parts(shelf):
    with closing(sqlite3.connect(shelf.policy.path)) as db, db:
        large = "WHEN length(new.data) > 10000 BEGIN SELECT RAISE(FAIL, 'written again'); END"
        db.execute(f"CREATE TRIGGER again BEFORE INSERT ON parts {large}")


def test_a_visit_alone_keeps_nothing_and_a_changed_example_is_kept(shelf):
    tab = keeping(shelf)
    tab.save()
    assert (tab.is_new, names(shelf)) == (True, [])
    change(tab, budget=5)
    assert Tab(shelf).work.project.budget == 5


def test_a_change_is_written_even_if_the_page_never_finishes(shelf, monkeypatch):
    written, write = Event(), Shelf.write
    monkeypatch.setattr(Shelf, "write", lambda *given: (write(*given), written.set()))
    Tab(shelf).start(work("Screen"), "upload")
    assert written.wait(60)


def test_a_question_about_a_file_still_waits_after_a_reload(shelf):
    data = b",a,b\na,0,1\nb,0,0\n"
    opened = open_bytes(data, "matrix.csv", {})
    waiting = Work(work("Old").project, opened.project, Source(data, "matrix.csv", {}), True)
    waiting = replace(waiting, source=replace(waiting.source, reading=opened.reading))
    keeping(shelf, waiting)
    assert waiting.unanswered
    assert Tab(shelf).work == waiting


def test_a_click_does_not_write_a_large_upload_again(shelf):
    tab = keeping(shelf, work("Screen", 10**6))
    refuse_large_parts(shelf)
    change(tab, budget=7)
    tab.rename(tab.key, "Renamed")
    tab.copy(tab.key)
    tab.save()
    assert (tab.trouble, tab.set_aside) == ("", [])
    assert {each.project.budget for each in everything_on(shelf).values()} == {7}
    assert 10**6 < shelf.policy.path.stat().st_size < 1.1 * 10**6


def test_a_click_does_not_write_the_measurements_again(shelf):
    values = np.random.default_rng(0).normal(size=(50_000, 4))
    study = Study(tuple("abcd"), (Group(Block.of(values)),), Scale(None, None, (0,) * 4, (1,) * 4))
    tab = keeping(shelf, Work(replace(work("Screen").project, study=study, recipe=Recipe())))
    refuse_large_parts(shelf)
    change(tab, budget=7)
    assert (tab.trouble, tab.set_aside) == ("", [])
    reloaded = Tab(shelf)
    change(reloaded, budget=8)
    assert (reloaded.trouble, reloaded.set_aside) == ("", [])
    assert (Tab(shelf).work.project.study.groups[0].block.values == values.astype("f4")).all()


def test_an_upload_too_large_to_keep_is_left_out_and_its_project_is_not(shelf):
    held = Held((("cells.h5ad", bytes(10**6)),) * (MOST_HELD_MEGABYTES + 1))
    keeping(shelf, replace(work("Screen"), held={"learn": held}))
    assert (Tab(shelf).work, shelf.listings()[0].about) == (work("Screen"), "4 genes")


def test_undo_goes_back_across_projects_and_is_kept(shelf):
    tab = keeping(shelf, work("First"))
    change(tab, budget=1)
    tab.start(work("Second"), "example")
    tab.undo()
    tab.undo()
    tab.save()
    assert Tab(shelf).work == work("First")
    assert names(shelf) == ["First", "Second"]


def test_a_tab_follows_another_and_cannot_undo_its_work(shelf):
    one = keeping(shelf, work("Screen"))
    change(one, budget=1)
    change(Tab(shelf), budget=2)
    one.catch_up()
    assert (one.work.project.budget, one.last_action) == (2, "")
    assert "changed in another tab" in one.notice


def test_the_same_change_in_two_tabs_is_no_conflict(shelf):
    for tab in (keeping(shelf, work("Screen")), Tab(shelf)):
        change(tab, budget=2)
    assert names(shelf) == ["Screen"]


def test_a_project_deleted_elsewhere_returns_only_if_it_is_changed(shelf):
    one, other = keeping(shelf, work("Screen")), Tab(shelf)
    other.delete(other.key)
    one.catch_up()
    one.save()
    assert "deleted in another tab" in one.notice
    assert names(shelf) == []
    change(one, budget=9)
    assert Tab(shelf).work.project.budget == 9


@pytest.mark.parametrize("seed", range(5))
def test_in_any_order_of_events_no_change_is_overwritten(shelf, seed):
    """Each change adds a note, so a lost one is a note that no project has."""
    random, made = Random(seed), set()
    tabs = [keeping(shelf, work("Screen")), Tab(shelf), Tab(shelf)]
    for number in map(str, range(40)):
        tab = random.choice(tabs)
        match random.choice(["change", "change", "save", "catch up", "open", "copy"]):
            case "change":
                project = tab.work.project
                tab.put(Work(project.changed(notes=(*project.notes, number))), "change")
                made.add(number)
            case "save":
                tab.save()
            case "catch up":
                tab.catch_up()
            case "open":
                tab.open(random.choice(tab.recent()).key)
            case "copy":
                tab.copy(tab.key)
    for tab in tabs:
        tab.save()
    reader, kept = Tab(shelf), set()
    for listing in reader.recent():
        reader.open(listing.key)
        kept.update(reader.work.project.notes)
    assert kept == made


def test_twenty_browsers_at_once_on_a_new_store_each_keep_their_own(shelf):
    def visit(number):
        own = Shelf.of(shelf.policy, f"token {number}")
        tab = keeping(own, work(f"User {number}"))
        change(tab, budget=number)
        return tab.trouble, names(own), Tab(own).work.project.budget

    with ThreadPoolExecutor(20) as pool:
        assert list(pool.map(visit, range(20))) == [("", [f"User {n}"], n) for n in range(20)]


def test_knowing_a_projects_key_gives_another_browser_nothing(shelf):
    key = keeping(shelf, work("Screen", 100)).key
    stranger = Tab(Shelf.of(shelf.policy, "../token"))
    for attempt in (stranger.open, stranger.copy, lambda key: stranger.rename(key, "Mine")):
        with pytest.raises(RagridError, match="no longer kept"):
            attempt(key)
    stranger.start(work("Screen", 100), "upload")
    stranger.save()
    stranger.delete(stranger.key)
    stranger.delete(key)
    assert everything_on(shelf) == {"Screen": work("Screen", 100)}


def test_deleting_removes_the_bytes_and_frees_the_space_once_no_copy_needs_them(shelf):
    screen = work("Screen", 10**6)
    piece = screen.held["learn"].files[0][1][500_000:500_040]
    tab = keeping(shelf, screen)
    tab.copy(tab.key)
    tab.delete(tab.key)
    assert tab.work == screen.renamed("Screen (copy)")
    assert piece in shelf.policy.path.read_bytes()
    tab.delete(tab.key)
    tab.undo()
    tab.save()
    assert piece not in shelf.policy.path.read_bytes()
    assert shelf.policy.path.stat().st_size < 100_000


@pytest.mark.parametrize("leave", ["start", "open"])
def test_leaving_work_that_could_not_be_saved_is_told_and_can_be_undone(shelf, leave):
    shelf = replace(shelf, policy=replace(shelf.policy, days=1, megabytes=1))
    small = keeping(shelf, work("Small")).key
    tab = keeping(shelf, work("Large", 200_000))
    assert "at most 0.1 MB" in tab.trouble
    tab.open(small) if leave == "open" else tab.start(work("Next"), "example")
    tab.save()
    assert tab.trouble == ""
    assert "“Large” could not be saved" in tab.notice
    tab.undo()
    assert tab.work == work("Large", 200_000)
