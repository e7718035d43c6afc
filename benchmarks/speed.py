"""Prints the measured tables of the docs: `make bench`, or `make bench ARGS="growth real"`."""

from __future__ import annotations

import os
import platform
import sys
from importlib import import_module

from benchmarks.markdown import Sections, SkippedError, print_table

_MODULES = ("engine", "doubts", "reading", "dashboard", "discovery", "loop")


def sections() -> Sections:
    # Imported here, since each process that a section starts imports this file again.
    found: Sections = {}
    for module in _MODULES:
        own = import_module(f"benchmarks.{module}").SECTIONS
        if twice := found.keys() & own.keys():
            sys.exit(f"Two sections are named {min(twice)}. Rename the one in {module}.py.")
        found |= own
    return found


def main(names: list[str]) -> None:
    known = sections()
    if not known.keys() >= set(names):
        sys.exit("\n".join(["Choose from:", *(f"  {n:12} {t}" for n, (t, _) in known.items())]))
    print(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores")
    for name in names or known:
        title, rows = known[name]
        try:
            print_table(f"{title} (`{name}`)", rows())
        except SkippedError as lacking:
            print(f"Skipped: {lacking}")


if __name__ == "__main__":
    main(sys.argv[1:])
