"""How kernels are compiled, and kept on disk between runs.

Compiled code holds copies of the kernels that it calls and of the constants that it reads, but Numba's own cache
looks at one source file only. Here a kernel is filed under a digest of its module and of every module of ours
that this imports, directly or not, so an edit to any of them leads to a different file.
"""

import ast
import hashlib
import logging
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import caching
from numba.misc.appdirs import user_cache_dir

NO_CACHE = (
    "No cache folder can be written, so the solver is compiled again at every start, which takes up to a minute. "
    "To keep it, set NUMBA_CACHE_DIR to a folder that this account can write to."
)

_PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(rb"^(?:from qsapviz[\w.]* import (?:\([^)]*\)|.*)|import qsapviz.*)", re.MULTILINE)
# Kernels allocate nothing, so they can do without reference counts, which make passing arrays slow.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

#: For a private function that only kernels call: with no entry from Python it compiles much sooner.
subkernel: Any = njit(**dict[str, Any](_OPTIONS, no_cpython_wrapper=True))


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that allocates no array."""
    return _kept(njit(**_OPTIONS)(function), function)


def allocating_kernel(function: Callable[..., Any]) -> Any:
    return _kept(njit(nogil=True)(function), function)


def _kept(compiled: Any, function: Callable[..., Any]) -> Any:
    if cache_folder():
        compiled._cache = _Cache(function)
    return compiled


@cache
def cache_folder() -> Path | None:
    """The first that can be written of NUMBA_CACHE_DIR, the package's own folder, and the user's cache."""
    for place in filter(
        None, (os.environ.get("NUMBA_CACHE_DIR"), _PACKAGE / "__pycache__", user_cache_dir("numba", False))
    ):
        with suppress(OSError):
            folder = Path(str(place), "qsapviz-kernels")
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    _say_no_cache()
    return None


def _say_no_cache() -> None:
    """Once. Child processes inherit the mark, and stay quiet."""
    if not os.environ.get("QSAPVIZ_SAID_NO_CACHE"):
        os.environ["QSAPVIZ_SAID_NO_CACHE"] = "1"
        logging.getLogger("qsapviz").warning(NO_CACHE)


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


class _Locator(caching._CacheLocator):
    def __init__(self, file: str) -> None:
        self._py_file, self._digest = file, source_digest(Path(file).resolve())

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_Locator":
        return cls(py_file)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return self._digest


class _Filing(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)  # type: ignore[assignment]


class _Cache(caching.FunctionCache):
    _impl_class = _Filing

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError:  # a full disk, say
            _say_no_cache()
