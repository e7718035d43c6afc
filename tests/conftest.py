"""No test touches the user's own folder. With RAGRID_NO_SKIPS set, a skipped test is a failure."""

import os
import subprocess
import sys
from tempfile import TemporaryDirectory

import pytest

_COMPILE = """if True:
    import importlib, sys
    from ragrid_core.compiling import Kernel
    for each in vars(importlib.import_module(sys.argv[1])).values():
        if isinstance(each, Kernel) and not each.ready:
            each.load()"""
_compilers = []


def pytest_configure(config):
    """Not a fixture, which would miss the doctests and whatever runs as a module is imported."""
    home, patch = TemporaryDirectory(ignore_cleanup_errors=True), pytest.MonkeyPatch()
    config.add_cleanup(home.cleanup)
    config.add_cleanup(patch.undo)
    patch.setenv("RAGRID_HOME", home.name)
    for switch in [name for name in os.environ if name.startswith("RAGRID_KEEP_")]:
        patch.delenv(switch)
    # The tests fill the cores already, and idle threads of the linear algebra library spin.
    patch.setenv("OPENBLAS_NUM_THREADS", "1")
    # Many containers set this, and each server and command would then compile the source anew.
    patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    patch.setattr(sys, "dont_write_bytecode", False)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(config):
    """The kernels are compiled once, while the workers collect, and not by each that needs them."""
    from pages.shared.warming import KERNELS

    for module in KERNELS:
        command = [sys.executable, "-c", _COMPILE, module]
        _compilers.append(subprocess.Popen(command, cwd=config.rootpath))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_node_collection_finished():
    for compiler in _compilers:
        compiler.wait()


def _refuse_skip(report):
    if report.skipped and os.environ.get("RAGRID_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipped, and RAGRID_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))
