"""The functions that `ragrid_core` exports to Python programs."""

from ragrid_core.interface.files import list_edges, read_graph, save
from ragrid_core.interface.measuring import learn, record
from ragrid_core.interface.planning import design, evaluate
from ragrid_core.planning.plan import Plan

__all__ = ["Plan", "design", "evaluate", "learn", "list_edges", "read_graph", "record", "save"]
