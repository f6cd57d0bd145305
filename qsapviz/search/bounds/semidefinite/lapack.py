"""SciPy's BLAS and LAPACK, called so that they release the interpreter lock and can be stopped in between.

``scipy.linalg.eigh`` holds the lock, and so every other visitor, for seconds at a time. The routines are
Fortran's: they see a NumPy matrix transposed, so our lower triangle is their upper one.
"""

import ctypes
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
from numba.extending import get_cython_function_address
from numpy.typing import NDArray
from threadpoolctl import OpenBLASController, ThreadpoolController

from qsapviz.model import Floats

Singles = NDArray[np.float32]

#: Rough nanoseconds for one operation of a product of matrices, in single precision.
FLOP = 1 / 60
PANEL, COLUMNS = 32, 256
UNINTERRUPTED = 700  # a matrix this small is reduced in one call


@cache
def _routine(name: str, arguments: int) -> Callable[..., None]:
    library = "blas" if name in ("ssymm", "ssyr2k") else "lapack"
    address = get_cython_function_address(f"scipy.linalg.cython_{library}", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


def _call(name: str, *arguments: str | int | float | np.ndarray) -> None:
    def pointer(x: str | int | float | np.ndarray) -> object:
        if isinstance(x, np.ndarray):
            return x.ctypes.data
        if isinstance(x, str):
            return x.encode()
        return ctypes.byref(ctypes.c_int(x) if isinstance(x, int) else ctypes.c_float(x))

    _routine(name, len(arguments))(*map(pointer, arguments))


def _step(matrix: np.ndarray) -> int:
    return max(matrix.strides[0] // matrix.itemsize, matrix.shape[1])


def symmetric_times(lower: Singles, right: Singles) -> Singles:
    """The product of a symmetric matrix, of which the lower triangle is read, and another."""
    out = np.empty_like(right)
    rows, columns = right.shape
    _call("ssymm", "R", "U", columns, rows, 1.0, lower, _step(lower), right, columns, 0.0, out, columns)
    return out


def add_products(lower: Singles, keep: float, scale: float, a: Singles, b: Singles) -> None:
    """``lower = keep·lower + scale·(a·bᵀ + b·aᵀ)``, on the lower triangle."""
    rows, columns = a.shape
    _call("ssyr2k", "U", "T", rows, columns, scale, a, columns, b, columns, keep, lower, _step(lower))


def is_positive_definite(matrix: Floats) -> bool:
    """Whether Cholesky's factorisation succeeds. It overwrites the matrix."""
    failed = np.zeros(1, np.intc)
    _call("dpotrf", "L", len(matrix), matrix, _step(matrix), failed)
    return failed[0] == 0 and bool(np.isfinite(matrix.diagonal()).all())


def eigen_work(size: int) -> int:
    return int(50 * size**2 + 8 * FLOP * size**3)


def eigen(matrix: Singles) -> Generator[int, None, tuple[Singles, Singles] | None]:
    """The eigenvalues, rising, and the eigenvectors as rows; None if LAPACK fails. Yields its work.

    These are the stages of ``ssyevd``, in pieces. The matrix is symmetric, and is overwritten.
    """
    size, step, work = len(matrix), _step(matrix), eigen_work(len(matrix))
    values, beside, factors = (np.zeros(size, np.float32) for _ in range(3))
    scratch, failed = np.empty(size * (size + 4) + 64 * COLUMNS + 8192, np.float32), np.zeros(1, np.intc)
    done = 0
    while (left := size - done) > UNINTERRUPTED:
        corner, after = matrix[done:, done:], matrix[done + PANEL :, done + PANEL :]
        _call("slatrd", "L", left, PANEL, corner, step, beside[done:], factors[done:], scratch, left)
        reflectors, updates = corner[:, PANEL:], scratch[PANEL:]
        _call(
            "ssyr2k", "L", "N", left - PANEL, PANEL, -1.0, reflectors, step, updates, left, 1.0, after, step
        )
        values[done : done + PANEL] = corner.diagonal()[:PANEL]
        done += PANEL
        yield work * 3 * PANEL * left**2 // (2 * size**3)
    tridiagonal = values[done:], beside[done:], factors[done:]
    _call("ssytrd", "L", left, matrix[done:, done:], step, *tridiagonal, scratch, len(scratch), failed)
    yield work * left**3 // (2 * size**3)

    vectors, places = np.empty((size, size), np.float32), np.empty(5 * size + 3, np.intc)
    room = scratch, len(scratch)
    _call("sstedc", "I", size, values, beside, vectors, size, *room, places, len(places), failed)
    if failed[0] or not np.isfinite(values).all():
        return None
    yield work // 4
    for some in np.array_split(vectors, -(-size // (2 * COLUMNS))):
        _call("sormtr", "L", "L", "N", size, len(some), matrix, step, factors, some, size, *room, failed)
        yield work * len(some) // (4 * size)
    return values, vectors


class _OneThread:
    """BLAS's own threads spin against each other and against other jobs, so they are off while anyone works."""

    def __init__(self) -> None:
        self._lock, self._users = threading.Lock(), 0
        self._restore: Callable[[], None] = lambda: None

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            _free_control()
            limit = _libraries().limit(limits=1, user_api="blas")  # in some builds each thread has its own
            if not self._users:
                self._restore = limit.restore_original_limits
            self._users += 1
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    _free_control()
                    self._restore()
                _free_control()


def _free_control() -> None:
    """Recent threadpoolctl ignores every thread but the first that set a limit. Ours take turns under a lock."""
    if clear := getattr(OpenBLASController, "clear_controlling_thread", None):
        clear(force=True)


@cache
def _libraries() -> ThreadpoolController:
    _routine("dpotrf", 5)  # loads SciPy's library, so that it is found
    return ThreadpoolController()


one_thread = _OneThread()
