"""The published files under ../shared/data, sorted by what their SOURCES.md says they hold."""

import re

from tests.support import DATA

_SOURCES = (DATA / "SOURCES.md").read_text(encoding="utf-8") if DATA.is_dir() else ""
COUNTS = dict(re.findall(r"^\| `(.+?)` \|[^|]+\| (.+?) \|", _SOURCES, re.MULTILINE))
TABLES = [name for name, counts in COUNTS.items() if counts.endswith(("table", "cells"))]
RESULTS = [name for name, counts in COUNTS.items() if counts.endswith(("genes", "rows"))]
RESULTS = [name for name in RESULTS if name.startswith("expression/")]
NETWORKS = [name for name in COUNTS if name not in (*TABLES, *RESULTS)]
