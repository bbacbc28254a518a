"""Solves with the core: the method compiled without PETSc. Other threads run during a call."""
from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_char, c_double, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import blaming, in_pythons_terms, warn
from ._problem import Array, Counts, Problem, Projection, Report, Spectrum, Wanted

_FILES = {is_complex: Path(__file__).with_name(f"core-{name}.so")
          for is_complex, name in ((False, "real"), (True, "complex"))}
IS_BUILT = all(file.exists() for file in _FILES.values())
_OUT_OF_MEMORY = 2
_LARGEST_SMALL_ORDER = 32  # beyond it the solve takes far longer than any way of calling it
_IS_COMPLEX = {np.dtype(np.float64): False, np.dtype(np.complex128): True}


# These two repeat core/entry_points.cpp.
class _Request(ctypes.Structure):
    _fields_ = [("a", c_void_p), ("a_by_rows", c_int64), ("b", c_void_p), ("b_by_rows", c_int64), ("order", c_int64),
                ("input_error", c_double), ("rank_tolerance", c_double), ("overlap_tolerance", c_double),
                ("values_only", c_int64), ("lowest", c_int64), ("highest", c_int64), ("lower", c_double),
                ("upper", c_double), ("first", c_int64)]


class _Reply(ctypes.Structure):
    _fields_ = [("vectors", c_void_p), ("count", c_int64), ("skipped", c_int64), ("rank", c_int64),
                ("projected", c_int64), ("finite", c_int64), ("infinite", c_int64), ("common_null", c_int64),
                ("discarded", c_double), ("noise_level", c_double), ("shift", c_double), ("scaled_shift", c_double),
                ("growth", c_double), ("blame", c_int64), ("text", c_char * 1024), ("count_check", c_char * 256),
                ("warning", c_char * 256)]


@functools.lru_cache(maxsize=None)
def _library(is_complex: bool) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(_FILES[is_complex]))
    except OSError as failure:
        raise ImportError(f"densesi cannot load its core: {failure}. Install that, or build densesi here") from None
    request, reply = POINTER(_Request), POINTER(_Reply)
    library.densesi_solve.argtypes = reply, request, c_void_p
    library.densesi_find_infinite.argtypes = reply, request
    library.densesi_deliver.argtypes = reply, c_int64, c_int64, c_void_p
    library.densesi_require_room.argtypes = reply, c_int64, c_int64
    library.densesi_describe_threads.argtypes = library.densesi_release.argtypes = reply,
    library.densesi_release.restype = None
    return library


class _Job:
    """One reply of the core, whose vectors are freed with this."""

    def __init__(self, is_complex: bool, order: int) -> None:
        self.reply = _Reply()
        self._order, self._dtype = order, np.complex128 if is_complex else np.float64
        self.library = _library(is_complex)

    def __del__(self) -> None:
        if self.reply.vectors:
            self.library.densesi_release(self.reply)

    def call(self, function: Any, *arguments: Any) -> None:
        if status := function(self.reply, *arguments):
            message = in_pythons_terms(self.reply.text.decode())
            if status == _OUT_OF_MEMORY:
                raise MemoryError(message)
            raise blaming({0: "a", 1: "b"}.get(self.reply.blame), message)

    def call_on(self, problem: Problem, wanted: Wanted, function: Any, *arguments: int) -> None:
        if copies := sum(not self._is_readable(matrix) for matrix in problem.matrices):
            self.call(self.library.densesi_require_room, self._order, copies)
        a = self._readable(problem.a, "C")
        b = None if problem.b is None else self._readable(problem.b, "F" if a.flags.f_contiguous else "C")
        place_of_b = (None, False) if b is None else (b.ctypes.data, not b.flags.f_contiguous)
        request = _Request(a.ctypes.data, not a.flags.f_contiguous, *place_of_b, self._order, problem.input_error,
                           *(-1 if tol is None else tol for tol in (problem.rank_tol, problem.overlap_tol)), *wanted)
        self.call(function, request, *arguments)

    def _is_readable(self, matrix: Any) -> bool:
        return isinstance(matrix, np.ndarray) and matrix.dtype == self._dtype and matrix.flags.forc and \
            matrix.flags.aligned

    def _readable(self, matrix: Any, order: Any) -> Any:
        if self._is_readable(matrix):
            return matrix
        if isinstance(matrix, np.ndarray):
            return np.array(matrix, self._dtype, order=order)
        return matrix.astype(self._dtype).toarray(order=order)

    def vectors(self, chosen: range) -> Array:
        vectors = np.empty((self._order, len(chosen)), self._dtype, order="F")
        self.call(self.library.densesi_deliver, chosen.start, len(chosen), vectors.ctypes.data)
        return vectors


def solve(problem: Problem, wanted: Wanted) -> Spectrum:
    job = _Job(problem.is_complex, problem.order)
    table = np.empty((problem.order, 4))
    job.call_on(problem, wanted, job.library.densesi_solve, table.ctypes.data)
    reply = job.reply
    if reply.warning:
        warn(reply.warning.decode())
    counts = None if reply.finite < 0 else Counts(reply.finite, reply.infinite, reply.common_null)
    report = Report(counts, reply.rank, reply.discarded, reply.shift, reply.scaled_shift, reply.growth, "lapack",
                    reply.text.decode(), reply.count_check.decode(), Projection(reply.projected, reply.noise_level))
    table = table[:reply.count]
    return Spectrum(table[:, 0], table[:, 1], table[:, 2], table[:, 3], job.vectors, report, reply.skipped)


def solve_small(a: Any, b: Any, values_only: bool) -> Any:
    """What eigh(a, b) returns, at the least cost in Python; or None unless the arrays are small and all goes well."""
    if type(a) is not np.ndarray or a.ndim != 2 or (is_complex := _IS_COMPLEX.get(a.dtype)) is None:
        return None
    order = len(a)
    if not 0 < order == a.shape[1] <= _LARGEST_SMALL_ORDER:
        return None
    if b is not None and (type(b) is not np.ndarray or b.dtype != a.dtype or b.shape != a.shape):
        return None
    entries_of_b = (None, False) if b is None else (b.tobytes("A"), not b.flags.fnc)
    output: Any = np.empty(order * (4 + 2 * order))
    count = _library(is_complex).densesi_solve_plainly(order, a.tobytes("A"), not a.flags.fnc, *entries_of_b,
                                                       bool(values_only), ctypes.byref(c_char.from_buffer(output)))
    if count < 0:
        return None
    values = output[:4 * count:4].copy()
    if values_only:
        return values
    return values, np.ndarray((order, count), a.dtype, output, 4 * order * output.itemsize, None, "F").copy("F")


def infinite_eigenvectors(problem: Problem) -> Array:
    job = _Job(problem.is_complex, problem.order)
    job.call_on(problem, Wanted(values_only=False), job.library.densesi_find_infinite)
    return job.vectors(range(job.reply.count))


def describe_threads() -> str:
    """How many threads the core's own loops use, and whose they are."""
    job = _Job(is_complex=False, order=0)
    job.call(job.library.densesi_describe_threads)
    return str(job.reply.text.decode())
