"""Imports point one way: see docs/architecture.md."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.metadata import distribution

from ragrid_core.figures.painting.browser import view_script
from tests.support import ROOT

LAYERS = [
    *("errors", "lazy", "caches", "progress", "compiling", "wording", "graphs", "formats"),
    *("discovery", "evidence", "equivalence", "planning", "teaching", "projects", "figures"),
    *("exports", "interface", "command", "__init__", "__main__"),
]


def imports_in(folder):
    found = {}
    for path in (ROOT / folder).rglob("*.py"):
        names = found[".".join(path.relative_to(ROOT).with_suffix("").parts)] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names.update([node.module, *(f"{node.module}.{a.name}" for a in node.names)])
    return found


def importers(modules, *packages):
    return {m for m, names in modules.items() if any(n.split(".")[0] in packages for n in names)}


CORE, PAGES = imports_in("ragrid_core"), imports_in("pages")


def test_a_layer_imports_only_those_before_it():
    def layer(module):
        return LAYERS.index(module.split(".")[1])

    backward = [
        (module, name)
        for module, names in CORE.items()
        for name in names
        if name.startswith("ragrid_core.") and layer(name) > layer(module)
    ]
    assert backward == []


def test_no_modules_import_each_other_in_a_circle():
    modules = CORE | PAGES
    assert set(TopologicalSorter(modules).static_order()) >= set(modules)


def test_the_core_knows_nothing_of_the_pages():
    assert importers(CORE, "pages") == set()
    assert importers(CORE, "streamlit") == {"ragrid_core.command.dashboard"}


def test_pages_neither_compute_nor_draw():
    assert importers(PAGES, "numpy", "scipy", "networkx", "pandas", "plotly", "pyvis") == set()


def test_graphs_are_shown_with_the_vis_network_that_pyvis_ships():
    bundled = distribution("pyvis").locate_file("pyvis/lib/vis-9.1.2/vis-network.min.js")
    assert bundled.read_text("utf-8").partition("//# sourceMappingURL")[0] in view_script()
    assert "new window.ragridVis.Network(" in view_script()


def test_slow_libraries_load_only_when_used():
    slow = {"causallearn", "h5py", "numba", "pandas", "plotly", "pyvis", "scipy", "streamlit"}
    code = f"import sys, ragrid_core.command.main; print(sorted({slow} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"[]"
