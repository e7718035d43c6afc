"""Prints the figures of docs/performance.md: `make bench`, or `make bench ARGS="growth real"`."""

from __future__ import annotations

import os
import platform
import sys

from benchmarks import dashboard, engine, loop
from benchmarks.markdown import print_table
from tests.browser.driver import CHROMIUM

ENGINE = {
    "yardstick": ("Against the yardstick", engine.against_yardstick),
    "growth": ("Growth with size and with N", engine.growth),
    "shapes": ("Hard shapes", engine.hard_shapes),
    "real": ("Real networks", engine.real_networks),
    "screen": ("Learning a large screen", loop.large_screen),
    "best": ("Proving the best plan", engine.best_plans),
}
BROWSER = {
    "redraw": ("Redrawing", dashboard.redraws),
    "start": ("Start-up", dashboard.start_up),
    "users": ("Twenty users at once", dashboard.many_users),
}


def main(names: list[str]) -> None:
    parts = ENGINE | BROWSER
    if not parts.keys() >= set(names):
        sys.exit(f"Choose from: {' '.join(parts)}")
    print(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores")
    if not engine.DATA.is_dir():
        print("../shared/data is absent, so its graphs are left out.")
    for name in names or parts:
        title, measure = parts[name]
        if name in BROWSER and CHROMIUM is None:
            print(f"{title}: skipped. Install Chromium, or set CHROMIUM to its path.")
        else:
            print_table(title, measure())


if __name__ == "__main__":
    main(sys.argv[1:])
