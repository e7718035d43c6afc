"""A small kernel in a copy of the package, so that nothing is compiled already."""

import os
import shutil
import subprocess
import sys

from tests.support import ROOT

KERNEL = """
from ragrid_core.compiling import inner, kernel
from ragrid_core.progress import listening

@inner
def helper(x):
    return {factor} * x

@kernel("i8(i8)")
def scaled(x):
    return helper(x)

tasks, ready = set(), scaled.ready
with listening(lambda task, share: tasks.add(task.split()[0])):
    print(ready, scaled(7), *tasks)
"""


def test_a_kernel_is_compiled_once_even_where_the_package_cannot_be_written_to(tmp_path):
    package = tmp_path / "ragrid_core"
    package.mkdir()
    for name in ("compiling.py", "lazy.py", "progress.py"):
        shutil.copy(ROOT / "ragrid_core" / name, package)
    (package / "__init__.py").touch()
    # A file in the folder's place stops even the superuser, whom permissions would not.
    (package / "__pycache__").touch()
    environment = {**os.environ, "RAGRID_HOME": str(tmp_path / "home"), "NUMBA_CACHE_DIR": ""}

    def run(factor):
        script = tmp_path / "script.py"
        if not script.exists() or script.read_text() != KERNEL.format(factor=factor):
            script.write_text(KERNEL.format(factor=factor))
        return subprocess.check_output([sys.executable, script], env=environment, text=True).strip()

    assert run(2) == "False 14 Compiling"
    assert list((tmp_path / "home").glob("compiled/*/*/*.nbc"))
    assert run(2) == "True 14"
    assert run(3) == "False 21 Compiling"
