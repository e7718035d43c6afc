import pytest

from ragrid_core.projects.store.policy import Policy
from ragrid_core.projects.store.shelf import Shelf


@pytest.fixture
def shelf(tmp_path):
    return Shelf.of(Policy(tmp_path / "projects" / "own.sqlite3"), "token")
