"""Where a server keeps work, how much, and for how long."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from ragrid_core.errors import RagridError
from ragrid_core.wording import amount

KEEP_NOTHING, KEEP_DAYS, KEEP_MB = "RAGRID_KEEP_NOTHING", "RAGRID_KEEP_DAYS", "RAGRID_KEEP_MB"
CLASS_DAYS, CLASS_MB = 30, 2000
THIS_COMPUTER = ("127.0.0.1", "localhost", "::1")
_BROWSERS_TO_FILL_IT = 10


@dataclass(frozen=True)
class Policy:
    path: Path
    days: float = math.inf
    """Since a project was last opened or changed."""
    megabytes: float = math.inf

    @property
    def browser_megabytes(self) -> float:
        return self.megabytes / _BROWSERS_TO_FILL_IT

    @property
    def terms(self) -> str:
        """For whoever starts the server."""
        if math.isinf(self.days):
            return f"Work is kept in {self.path}."
        return (
            f"Work is kept in {self.path} for {amount(self.days)} days after its last use: up to "
            f"{amount(self.megabytes)} MB, and {amount(self.browser_megabytes)} MB for one browser."
        )

    @property
    def promise(self) -> str:
        """For a visitor."""
        if math.isinf(self.days):
            return f"Every change is kept for this browser, in {self.path.parent}. Nothing expires."
        return (
            f"This server keeps up to {amount(self.browser_megabytes)} MB for this browser. A "
            f"project is deleted {amount(self.days)} days after you last used it."
        )

    @property
    def way_back(self) -> str:
        """For a visitor who expected to find projects."""
        cause = "Work belongs to the browser that made it, at the address that it used."
        if math.isinf(self.days):
            return f"{cause} If yours is missing, run ragrid --export-kept FOLDER to get it back."
        return cause


def keeps_nothing() -> bool:
    return os.environ.get(KEEP_NOTHING, "") not in ("", "0")


def policy_for(address: str | None) -> Policy | None:
    """For a server that listens at `address`. None if it is to keep nothing."""
    if keeps_nothing():
        return None
    if address in THIS_COMPUTER and not any(map(os.environ.get, (KEEP_DAYS, KEEP_MB))):
        return own_policy()
    # A file apart, so that serving a class never makes the teacher's own work expire.
    path = _folder() / "class.sqlite3"
    return Policy(path, _limit(KEEP_DAYS, CLASS_DAYS), _limit(KEEP_MB, CLASS_MB))


def own_policy() -> Policy:
    return Policy(_folder() / "own.sqlite3")


def _folder() -> Path:
    home = os.environ.get("RAGRID_HOME") or user_data_path("ragrid", appauthor=False)
    return Path(home).expanduser().absolute() / "projects"


def _limit(variable: str, default: float) -> float:
    given = os.environ.get(variable) or default
    try:
        if 0 < float(given) < math.inf:
            return float(given)
    except ValueError:
        pass
    flag = variable.replace("RAGRID", "-").replace("_", "-").lower()
    raise RagridError(f"{flag} ({variable}) is {given}. Give a number above 0.")
