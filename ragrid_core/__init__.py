"""Choose the few experiments that reveal the most causal directions in a network.

The names in `__all__` are the public interface, and keep working in later releases. Every module
below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ragrid_core.errors import RagridError

__all__ = [
    "Plan",
    "RagridError",
    "design",
    "evaluate",
    "learn",
    "list_edges",
    "read_graph",
    "record",
    "save",
]

if TYPE_CHECKING:
    from ragrid_core.interface import (
        Plan,
        design,
        evaluate,
        learn,
        list_edges,
        read_graph,
        record,
        save,
    )
else:
    # Imported at first use, so that the dashboard's server listens before the engine is loaded.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("ragrid_core.interface"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
