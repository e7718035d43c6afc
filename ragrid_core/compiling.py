"""Functions compiled by Numba, which is imported only when one of them is first needed.

No kernel uses fast math or holds the interpreter's lock, so results are the same on every
processor, and threads run side by side.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event, Lock, Thread
from time import monotonic, sleep
from types import FunctionType
from typing import Any, Generic, ParamSpec, TypeVar, cast

from ragrid_core.lazy import cached_property
from ragrid_core.progress import report

COMPILING = "Compiling for this computer. This happens once, and takes under a minute"

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_USUAL_SECONDS = 10.0
_SECONDS_BETWEEN_REPORTS = 0.1
_setting_up = Lock()
_no_child_compiles = Event()
_no_child_compiles.set()

Signature = str | Callable[[], tuple[Any, ...]]
"""Numba's, as in "f8(f8[:, ::1], i8)", or a function that gives specimen arguments."""
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])


class _Inner:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = cast(FunctionType, function)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.function(*arguments, **named)

    @cached_property
    def _dispatcher(self) -> Any:
        # Without reference counts, passing arrays costs nothing, and compiling is far quicker.
        options = {**_OPTIONS, "_nrt": False, "no_cpython_wrapper": True}
        return import_module("numba").njit(**options)(self.function)

    @property
    def _numba_type_(self) -> Any:
        """How Numba sees this object when compiled code calls it."""
        return self._dispatcher._numba_type_

    def _ingredients(self, seen: set[_Inner]) -> Iterator[bytes]:
        """All that is compiled in. Numba itself would miss a change in another file."""
        seen.add(self)
        with suppress(OSError):
            yield Path(self.function.__code__.co_filename).read_bytes()
        for name in self.function.__code__.co_names:
            used = self.function.__globals__.get(name)
            if isinstance(used, _Inner) and used not in seen:
                yield from used._ingredients(seen)
            elif isinstance(used, int | float):
                yield repr(used).encode()


class Kernel(_Inner, Generic[Arguments, Result]):
    def __init__(self, function: Callable[Arguments, Result], signature: Signature) -> None:
        super().__init__(function)
        self._signature = signature

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        if not self.loaded:
            self.load()
        return cast(Result, self._dispatcher(*arguments, **named))

    @property
    def ready(self) -> bool:
        """Whether it can be used without compiling. Asking does not import Numba."""
        return self.loaded or (self._folder is not None and any(self._folder.glob("*/*.nbc")))

    def load(self) -> None:
        """Compiles if need be. That is reported, and goes on unseen if the listener stops."""
        if self.loaded or self.ready:
            _ = self._dispatcher
            return
        outcome: Future[Any] = Future()

        def compile_unless_a_child_does() -> None:
            while not _no_child_compiles.is_set() and not self.ready:
                sleep(_SECONDS_BETWEEN_REPORTS)
            try:
                outcome.set_result(self._dispatcher)
            except Exception as error:
                outcome.set_exception(error)

        Thread(target=compile_unless_a_child_does, daemon=True).start()
        started = monotonic()
        while not wait([outcome], _SECONDS_BETWEEN_REPORTS).done:
            report(COMPILING, 1 - 0.5 ** (2 * (monotonic() - started) / _USUAL_SECONDS))
        outcome.result()

    @property
    def loaded(self) -> bool:
        """Whether it is in memory already."""
        return "_dispatcher" in self.__dict__

    @cached_property
    def _dispatcher(self) -> Any:
        numba = import_module("numba")
        given = self._signature
        signature = given if isinstance(given, str) else tuple(map(numba.typeof, given()))
        dispatcher = numba.njit(**_OPTIONS)(self.function)
        if self._folder is not None:
            with _setting_up:
                # The setting is global, and the program that imports us may use Numba too.
                theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(self._folder)
                try:
                    dispatcher.enable_caching()
                finally:
                    numba.config.CACHE_DIR = theirs
        try:
            dispatcher.compile(signature)
        except Exception:
            # A damaged cache, or a full disk. A fault of the kernel's own is raised again here.
            for path in self._folder.glob("*/*") if self._folder else ():
                with suppress(OSError):
                    path.unlink()
            return numba.njit([signature], **_OPTIONS)(self.function)
        dispatcher.disable_compile()
        return dispatcher

    @cached_property
    def _folder(self) -> Path | None:
        """Named by its contents, so that nothing stale is loaded. None if nowhere is writable."""
        numba = find_spec("numba")
        installed = Path(numba.origin).stat().st_mtime if numba and numba.origin else None
        digest = hashlib.sha256(repr((sys.version, installed, __file__, _OPTIONS)).encode())
        for ingredient in self._ingredients(set()):
            digest.update(ingredient)
        for place in _cache_places():
            folder = place / f"{self.function.__name__}-{digest.hexdigest()[:16]}"
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                TemporaryFile(dir=folder).close()
                return folder
        return None


def kernel(
    signature: Signature,
) -> Callable[[Callable[Arguments, Result]], Kernel[Arguments, Result]]:
    """Marks a function that Python calls."""
    return lambda function: Kernel(function, signature)


def inner(function: Function) -> Function:
    """Marks a helper of kernels. It cannot make an array. Python calls it uncompiled."""
    return cast(Function, _Inner(function))


def compile_in_background(*modules: str) -> None:
    """Fills the cache with the kernels of the named modules, and returns at once.

    A child process does the work, since compiling in a thread would slow every page.
    """

    def supervise() -> None:
        missing = [m for m in modules if any(k._folder and not k.ready for k in _kernels_of(m))]
        if not missing or not _no_child_compiles.is_set():
            return
        _no_child_compiles.clear()
        # If there is no child, a kernel is compiled when it is needed.
        with suppress(OSError), start_child(__name__, "_compile_modules", *missing) as child:
            child.wait()
        _no_child_compiles.set()

    Thread(target=supervise, daemon=True).start()


def start_child(module: str, function: str, *arguments: str) -> subprocess.Popen[bytes]:
    """Runs one of our functions in a new Python, with pipes to its input and from its output."""
    paths = [path for path in sys.path if path]
    root = str(Path(__file__).parents[1])
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(paths if root in paths else [root, *paths]),
        "PYTHONHASHSEED": "0",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    code = f"import sys, {module}; {module}.{function}(*sys.argv[1:])"
    # -P keeps a stray random.py in the user's folder from standing in for the real one.
    command = [sys.executable, "-P", "-c", code, *arguments]
    pipe = subprocess.PIPE
    return subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
    )


def end_with_parent() -> None:
    """In a child: its input closes when the parent ends, however that happens."""

    def watch() -> None:
        while os.read(0, 1024):
            pass
        os._exit(1)

    Thread(target=watch, daemon=True).start()


def _compile_modules(*modules: str) -> None:
    # On Windows, loading a library waits for a thread that reads the input.
    import_module("numba")
    end_with_parent()
    for module in modules:
        for each in _kernels_of(module):
            each.load()


def _kernels_of(module: str) -> list[Kernel[..., Any]]:
    return [value for value in vars(import_module(module)).values() if isinstance(value, Kernel)]


def _cache_places() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield Path(__file__).parent / "__pycache__"
    if home := os.environ.get("RAGRID_HOME"):
        yield Path(home).expanduser() / "compiled"
    yield import_module("platformdirs").user_cache_path("ragrid", appauthor=False)
