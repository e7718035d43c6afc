"""Work done ahead of need, so that the first graph comes soon and the first search does too."""

from __future__ import annotations

from contextlib import suppress
from importlib import import_module
from threading import Timer
from typing import Any

from ragrid_core.compiling import compile_in_background

_FIRST_PAGE = (
    *("pages.shared.frame", "pages.panels.sources", "pages.panels.downloads"),
    *("pages.panels.edges", "pages.panels.reading", "ragrid_core.projects.comparisons"),
    *("PIL.Image", "numpy.ma"),  # Streamlit and NumPy import these at first use.
)
KERNELS = ("ragrid_core.discovery.search", "ragrid_core.equivalence.links")
_SECONDS_BEFORE_COMPILING = 2.5


def skip_component_search() -> None:
    """Streamlit would read every installed package, for half a second. Ours are in none of them."""
    with suppress(ImportError):
        scanner: Any = import_module("streamlit.components.v2.manifest_scanner")
        scanner.scan_component_manifests = list


def warm_up() -> None:
    """The pages load while the browser does. The compiler would slow both, so it waits."""
    for module in _FIRST_PAGE:
        import_module(module)
    compiling = Timer(_SECONDS_BEFORE_COMPILING, compile_in_background, KERNELS)
    compiling.daemon = True
    compiling.start()
