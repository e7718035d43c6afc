"""Small pieces of work, and short ways to keep them."""

from dataclasses import replace
from random import Random

from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.tab import Tab
from ragrid_core.projects.store.work import Held, Work
from tests.support import graph


def work(name, upload_bytes=0):
    """The upload depends on the name and the size alone."""
    data = Random(name).randbytes(upload_bytes)
    held = {"learn": Held((("cells.csv", data),), {"log": True})} if data else {}
    return Work(Project(name, Network(graph("ab bc cd"))), held=held)


def keeping(shelf, *works):
    tab = Tab(shelf)
    for each in works:
        tab.start(each, "upload")
        tab.save()
    return tab


def change(tab, **changes):
    tab.put(replace(tab.work, project=tab.work.project.changed(**changes)), "change")
    tab.save()


def names(shelf):
    return [listing.name for listing in shelf.listings()]


def everything_on(shelf):
    """By name. It is read as a user would, in a new tab."""
    tab, found = Tab(shelf), {}
    for listing in reversed(tab.recent()):
        tab.open(listing.key)
        found[listing.name] = tab.work
    return found
