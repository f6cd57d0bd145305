"""How kernels are compiled, and kept on disk between runs.

Compiled code holds copies of the kernels that it calls and of the constants that it reads, but Numba's own cache
looks at one source file only. Here a kernel is filed under a digest of its module and of every module of ours
that this imports, directly or not, so an edit to any of them leads to a different file.

That takes private names of Numba. If a later version lacks one, its own cache and options are used.
"""

import ast
import hashlib
import logging
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import event

COMPILING = "Compiling the solver. This is done once after installing, and no time limit counts it."
NO_CACHE = (
    "No cache folder can be written, so the solver is compiled again at every start, which takes up to a minute. "
    "To keep it, set NUMBA_CACHE_DIR to a folder that this account can write to."
)

_PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(rb"^(?:from qsapviz[\w.]* import (?:\([^)]*\)|.*)|import qsapviz.*)", re.MULTILINE)
#: What the use of a private name raises once Numba has changed it.
_RENAMED = (ImportError, AttributeError, TypeError)

#: Each is called before a kernel is compiled in this process, with a function that tries the cache again and says
#: whether the kernel is there now. It may wait for another process to compile it.
before_compiling: list[Callable[[Callable[[], bool]], None]] = []


def _if_known(**options: bool) -> dict[str, Any]:
    """Those of these undocumented options that this version of Numba has."""
    with suppress(*_RENAMED):
        from numba.core.cpu import CPUTargetOptions

        return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}
    return {}


# Kernels allocate nothing, so they can do without reference counts, which make passing arrays slow.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    **_if_known(_nrt=False, no_cfunc_wrapper=True),
}

#: For a private function that only kernels call: with no entry from Python it compiles much sooner.
subkernel: Any = njit(**_OPTIONS, **_if_known(no_cpython_wrapper=True))


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that allocates no array."""
    return _kept(njit(**_OPTIONS)(function), function)


def allocating_kernel(function: Callable[..., Any]) -> Any:
    return _kept(njit(nogil=True)(function), function)


def _kept(compiled: Any, function: Callable[..., Any]) -> Any:
    folder = cache_folder()
    if folder is None or compiled is function:  # the latter under NUMBA_DISABLE_JIT
        return compiled
    try:
        ours = _cache_class()(function)
        del compiled._cache  # raises if that has another name now, where setting it would do nothing
        compiled._cache = ours
    except _RENAMED:
        with suppress(RuntimeError, *_RENAMED):
            compiled.enable_caching()
    lock = folder / f"{function.__module__}.{function.__name__}.lock"
    compiled.compile = partial(_compile_once, compiled.compile, lock)
    return compiled


def _compile_once(compile_or_load: Callable[[Any], Any], lock: Path, signature: Any) -> Any:
    """Of all the processes that share the cache, one compiles a kernel and the others load it."""

    def loads() -> bool:
        token = _only_loading.set(True)
        try:
            compile_or_load(signature)
        except _NotCached:
            return False
        finally:
            _only_loading.reset(token)
        return True

    if loads():
        return compile_or_load(signature)
    _say_once(COMPILING, "QSAPVIZ_SAID_COMPILING")
    for wait in before_compiling:
        wait(loads)
    with _alone(lock):
        return compile_or_load(signature)


_only_loading = ContextVar("only_loading", default=False)
#: Taken before any file's lock. Two threads could otherwise each hold what the other needs: a file's, and Numba's.
_compiling = threading.RLock()


class _NotCached(Exception):
    pass


class _RefuseIfOnlyLoading(event.Listener):
    """Numba announces a compilation once it has looked in the cache in vain."""

    def on_start(self, event: object) -> None:
        if _only_loading.get():
            raise _NotCached

    def on_end(self, event: object) -> None:
        pass


event.register("numba:compile", _RefuseIfOnlyLoading())


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    from filelock import FileLock

    with _compiling, ExitStack() as held:
        with suppress(OSError, NotImplementedError):  # a full disk, or one without locks
            held.enter_context(FileLock(lock))
        yield


@cache
def cache_folder() -> Path | None:
    """The first that can be written of NUMBA_CACHE_DIR, the package's own folder, and the user's cache."""
    for place in _cache_places():
        with suppress(OSError):
            folder = Path(place, "qsapviz-kernels")
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile, which on Windows takes a refusal for a name in use, and tries billions of others.
            probe = folder / f"probe-{os.getpid()}"
            probe.touch()
            probe.unlink(missing_ok=True)
            return folder
    _say_no_cache()
    return None


def _cache_places() -> Iterator[str | Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield chosen
    yield _PACKAGE / "__pycache__"
    with suppress(*_RENAMED):
        from numba.misc.appdirs import user_cache_dir

        yield user_cache_dir("numba", False)


def _say_once(message: str, mark: str) -> None:
    """Child processes inherit the mark, and stay quiet."""
    if not os.environ.get(mark):
        os.environ[mark] = "1"
        logging.getLogger("qsapviz").warning(message)


_say_no_cache = partial(_say_once, NO_CACHE, "QSAPVIZ_SAID_NO_CACHE")


@cache
def source_digest(file: Path) -> str:
    """Of this module and all of ours that it imports."""
    reached, waiting = {}, [file]
    while waiting:
        if (module := waiting.pop()) not in reached:
            reached[module], imported = _read(module)
            waiting += imported
    return hashlib.sha256(b"".join(sorted(reached.values()))).hexdigest()[:16]


@cache
def _read(file: Path) -> tuple[bytes, list[Path]]:
    """A module's own digest, and the files of the modules of ours that it imports at its top."""
    source, names = file.read_bytes(), []
    for statement in ast.parse(b"\n".join(_IMPORT.findall(source))).body:
        if isinstance(statement, ast.ImportFrom):
            names += [str(statement.module), *(f"{statement.module}.{each.name}" for each in statement.names)]
        elif isinstance(statement, ast.Import):
            names += [each.name for each in statement.names]
    stems = [_PACKAGE.parent.joinpath(*name.split(".")) for name in names]
    files = [path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py")]
    return hashlib.sha256(source).digest(), [path for path in files if path.is_file()]


@cache
def _cache_class() -> type:
    """Numba's cache, with our folder and our digest."""
    from numba.core import caching

    class Locator(caching._CacheLocator):
        def __init__(self, file: str) -> None:
            self._py_file, self._digest = file, source_digest(Path(file).resolve())

        @classmethod
        def from_function(cls, py_func: Any, py_file: str) -> "Locator":
            return cls(py_file)

        def get_cache_path(self) -> str:
            return str(cache_folder())

        def ensure_cache_path(self) -> None:
            os.makedirs(self.get_cache_path(), exist_ok=True)

        def get_source_stamp(self) -> str:
            return self._digest

        def get_disambiguator(self) -> str:
            return self._digest

    class Filing(caching.CompileResultCacheImpl):
        _locator_classes = (Locator,)  # type: ignore[assignment]

    class Cache(caching.FunctionCache):
        _impl_class = Filing

        def save_overload(self, sig: Any, data: Any) -> None:
            try:
                super().save_overload(sig, data)
            except OSError:  # a full disk, say
                _say_no_cache()

    return Cache
