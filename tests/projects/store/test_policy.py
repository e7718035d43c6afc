"""Where work is kept, how much and for how long, and the way to get it out."""

import os
import sqlite3
import time
from contextlib import closing
from dataclasses import replace

import pytest

from ragrid_core.errors import RagridError
from ragrid_core.projects.project_file import read_project
from ragrid_core.projects.store.exporting import export_kept
from ragrid_core.projects.store.policy import Policy, policy_for
from ragrid_core.projects.store.shelf import Shelf, tidy
from ragrid_core.projects.store.work import file_stem
from tests.projects.store.works import change, keeping, names, work


def age(shelf, name, days):
    with closing(sqlite3.connect(shelf.policy.path)) as db, db:
        db.execute("UPDATE projects SET used = used - ? WHERE name = ?", [days * 86_400, name])


def test_only_a_server_for_others_has_limits_and_it_has_a_file_of_its_own(monkeypatch, tmp_path):
    monkeypatch.setenv("RAGRID_HOME", str(tmp_path))
    folder = tmp_path / "projects"
    assert policy_for("127.0.0.1") == policy_for("localhost") == Policy(folder / "own.sqlite3")
    assert policy_for("192.168.1.20") == Policy(folder / "class.sqlite3", 30, 2000)
    monkeypatch.setenv("RAGRID_KEEP_DAYS", "0.5")
    assert policy_for("127.0.0.1") == Policy(folder / "class.sqlite3", 0.5, 2000)
    monkeypatch.setenv("RAGRID_KEEP_NOTHING", "1")
    assert policy_for("127.0.0.1") is None


@pytest.mark.parametrize("given", ["0", "-1", "nan", "inf", "2 GB"])
def test_a_limit_is_a_number_above_zero(monkeypatch, given):
    monkeypatch.setenv("RAGRID_KEEP_MB", given)
    with pytest.raises(RagridError, match=r"--keep-mb .* above 0"):
        policy_for("127.0.0.1")


def test_age_counts_from_the_last_use_and_only_on_a_server_with_a_limit(shelf):
    keeping(shelf, work("Forgotten"), work("Recent"))
    age(shelf, "Forgotten", 10_000)
    age(shelf, "Recent", 29)
    tidy(shelf.policy)
    assert names(shelf) == ["Recent", "Forgotten"]
    tidy(replace(shelf.policy, days=30))
    assert names(shelf) == ["Recent"]
    assert b"Forgotten" not in shelf.policy.path.read_bytes()
    keeping(shelf)
    tidy(replace(shelf.policy, days=1))
    assert names(shelf) == ["Recent"]


def test_a_store_that_was_set_aside_expires_like_the_work_in_it(shelf):
    keeping(shelf)
    aside = shelf.policy.path.with_stem("own-damaged-2026-01-01-abcd")
    aside.write_text("A student's work")
    os.utime(aside, (time.time() - 31 * 86_400,) * 2)
    for days, stays in ((shelf.policy.days, True), (32, True), (30, False)):
        tidy(replace(shelf.policy, days=days))
        assert aside.exists() == stays


def test_a_full_server_refuses_new_work_and_deletes_nobodys(shelf):
    shelves = [Shelf.of(replace(shelf.policy, days=1, megabytes=1), str(n)) for n in range(11)]
    tabs = [keeping(each, work("Screen", 95_000)) for each in shelves]
    assert [tab.trouble for tab in tabs[:10]] == [""] * 10
    assert "everyone's work is full" in tabs[10].trouble
    change(tabs[0], budget=1)
    tabs[1].delete(tabs[1].key)
    tabs[10].save()
    assert (tabs[0].trouble, tabs[10].trouble) == ("", "")
    assert sum(len(names(each)) for each in shelves) == 10


def test_every_browsers_projects_can_be_written_out_as_project_files(shelf, tmp_path):
    assert "No projects" in next(export_kept(shelf.policy, tmp_path / "out"))
    keeping(shelf, work("../NUL"), work("NF-κB: a/b?"))
    keeping(Shelf.of(shelf.policy, "a lost cookie"), work("../NUL"))
    said = list(export_kept(shelf.policy, tmp_path / "out"))
    files = list((tmp_path / "out").iterdir())
    assert sorted(said) == sorted(map(str, files))
    projects = [read_project(file.read_bytes()) for file in files]
    assert sorted(project.name for project in projects) == ["../NUL", "../NUL", "NF-κB: a/b?"]
    assert {project.network for project in projects} == {work("").project.network}


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("sachs.data.txt", "sachs"),
        ("1. cd3cd28.csv", "1-cd3cd28"),
        ("cells.h5ad (copy)", "cells-copy"),
        ("Dose 2.5", "Dose-2-5"),
        ("../NF-κB: a\\b?", "NF-κB-a-b"),
        ("...", "network"),
    ],
)
def test_a_files_name_is_the_projects_without_endings_or_signs(name, stem):
    assert file_stem(name) == stem
