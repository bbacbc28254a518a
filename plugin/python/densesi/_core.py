"""Solves with the core: the method compiled without PETSc."""
from __future__ import annotations

import contextlib
import ctypes
import weakref
from typing import Any

import numpy as np

from . import _c_interface as c
from ._errors import blaming, in_pythons_terms, warn
from ._problem import Array, Counts, Problem, Projection, Report, Spectrum, Wanted
from ._signals import SignalWatch

IS_BUILT = c.FILE.exists()
_LARGEST_SMALL_ORDER = 80  # beyond it the solve takes far longer than any way of calling it
_LARGEST_INT = 2**31 - 1
_IS_COMPLEX = {np.dtype(np.float64): False, np.dtype(np.complex128): True}
_PLAIN_OPTIONS = [[c.default_options(a_by_rows=a, b_by_rows=b) for b in (0, 1)] for a in (0, 1)]

with contextlib.suppress(ImportError):
    c.library()  # now, so that it can tell a forked child from its parent


class Kept:
    """A densesi_prepared. A pickled one comes back empty."""

    def __init__(self) -> None:
        self.address = c.library().densesi_prepare()
        weakref.finalize(self, c.library().densesi_free_prepared, self.address).atexit = False  # a thread may solve on

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, ()


class _Job:
    """One result of the core. As an array it is the vectors, which are freed with it."""

    def __init__(self, is_complex: bool, order: int) -> None:
        self.result = c.Result(c.RESULT_SIZE)
        self._order, self._is_complex = order, is_complex
        self._dtype = np.dtype(np.complex128 if is_complex else np.float64)
        self.library = c.library()

    def __del__(self) -> None:
        if self.result.owner:
            self.library.densesi_release(self.result)

    @property
    def __array_interface__(self) -> dict[str, Any]:
        return {"version": 3, "data": (self.result.vectors, False), "typestr": self._dtype.str,
                "shape": (self.result.count, self._order)}

    def vectors(self, chosen: range) -> Array:
        every: Array = np.asarray(self).T
        return every if len(chosen) == self.result.count else every[:, chosen.start:chosen.stop].copy("F")

    def call(self, function: Any, *arguments: Any) -> None:
        if (status := function(*arguments, self.result)) in (c.SUCCESS, c.INACCURATE, c.INTERRUPTED):
            return
        message = in_pythons_terms(self.result.message.decode())
        if status == c.OUT_OF_MEMORY:
            raise MemoryError(message)
        raise blaming(chr(self.result.blamed).lower() if self.result.blamed else None, message)

    def solve(self, problem: Problem, **asked: Any) -> Any:
        """The values."""
        order = self._order
        if copies := sum(not self._is_readable(matrix) for matrix in problem.matrices):
            self.call(self.library.densesi_check_room, min(order, _LARGEST_INT), self._is_complex, copies)
        a = self._readable(problem.a, "C")
        b = None if problem.b is None else self._readable(problem.b, "F" if a.flags.f_contiguous else "C")
        watch, values = SignalWatch(order), np.empty(order)
        options = c.default_options(input_error=problem.input_error, a_by_rows=not a.flags.f_contiguous,
                                    b_by_rows=b is not None and not b.flags.f_contiguous, on_stage=watch.on_stage,
                                    prepared=problem.kept and problem.kept.address, **problem.tolerances, **asked)
        self.call(c.function("solve", self._is_complex), b"B", order, a.ctypes.data, order,
                  None if b is None else b.ctypes.data, order, options, values.ctypes.data, None, order)
        watch.raise_what_was_caught()
        return values[:self.result.count]

    def _is_readable(self, matrix: Any) -> bool:
        return isinstance(matrix, np.ndarray) and matrix.dtype == self._dtype and matrix.flags.forc and \
            matrix.flags.aligned

    def _readable(self, matrix: Any, order: Any) -> Any:
        if self._is_readable(matrix):
            return matrix
        if isinstance(matrix, np.ndarray):
            return np.array(matrix, self._dtype, order=order)
        return matrix.astype(self._dtype).toarray(order=order)


def _range_of(wanted: Wanted) -> dict[str, Any]:
    if wanted.nearest:
        return {"range": c.NEAREST, "target": wanted.target, "count": wanted.nearest}
    if wanted.lowest or wanted.highest:
        return {"range": c.BY_INDEX, "first": wanted.first - wanted.highest, "last": wanted.lowest - 1}
    return {"range": c.BY_VALUE, "lower": wanted.lower, "upper": wanted.upper}


def solve(problem: Problem, wanted: Wanted) -> Spectrum:
    job = _Job(problem.is_complex, problem.order)
    errors, standings = np.full((2, problem.order), np.nan), np.empty(problem.order, np.intc)
    more = {} if wanted.values_only else {"allocate_vectors": True, "value_errors": errors[0].ctypes.data,
                                          "backward_errors": errors[1].ctypes.data}
    values = job.solve(problem, standings=standings.ctypes.data, **_range_of(wanted), **more)
    result, count = job.result, len(values)
    if result.status == c.SUCCESS and (result.warnings & c.WARN_CUT or result.warnings == c.WARN_INDICES):
        warn(result.message.decode())
    counts = None if result.finite < 0 else Counts(result.finite, result.infinite, result.common_null)
    report = Report(counts, result.rank, result.discarded, result.shift, result.scaled_shift, result.growth, "lapack",
                    result.turn.decode(), result.count_check.decode(), Projection(result.projected, result.noise_level))
    return Spectrum(values, errors[0, :count], errors[1, :count], standings[:count], job.vectors, report,
                    result.skipped)


def solve_small(a: Any, b: Any, values_only: bool) -> Any:
    """What eigh(a, b) returns, at the least cost in Python; or None unless the arrays are small and all goes well."""
    if type(a) is not np.ndarray or a.ndim != 2 or (is_complex := _IS_COMPLEX.get(a.dtype)) is None:
        return None
    order = len(a)
    if not 0 < order == a.shape[1] <= _LARGEST_SMALL_ORDER:
        return None
    if b is not None and (type(b) is not np.ndarray or b.dtype != a.dtype or b.shape != a.shape):
        return None
    values: Any = np.empty(order)
    vectors: Any = None if values_only else np.empty((order, order), a.dtype)
    result, options = c.Result(c.RESULT_SIZE), _PLAIN_OPTIONS[not a.flags.fnc][b is not None and not b.flags.fnc]
    status = c.function("solve", is_complex)(
        b"B", order, a.tobytes("A"), order, None if b is None else b.tobytes("A"), order, options, _address(values),
        None if values_only else _address(vectors), order, result)
    if status or result.warnings:
        return None
    count = result.count
    return values[:count] if values_only else (values[:count], vectors[:count].T)


def _address(array: Any) -> Any:
    """Several times faster than array.ctypes."""
    return ctypes.byref(ctypes.c_char.from_buffer(array))


def solve_many(a: Any, b: Any, lower: bool | None, values_only: bool, **asked: Any) -> tuple[Any, Any, Any]:
    """For stacks of one dimension and one dtype, with members in C order. Gives the values, the vectors as rows, and
    how many of these count; that is -1 for a member with an error or a warning."""
    count, order = len(a), a.shape[-1]
    values, members = np.empty((count, order)), np.empty((count, 3), np.intc)
    vectors = None if values_only else np.empty((count, order, order), a.dtype)
    stack = c.Stack(count, *(0 if m is None else m.strides[0] // m.itemsize for m in (a, b)), members.ctypes.data)
    members[:, 0] = c.OUT_OF_MEMORY  # if it stops before it has looked at them
    c.function("solve_stack", _IS_COMPLEX[a.dtype])(
        stack, b"B" if lower is None else b"L" if lower else b"U", order, a.ctypes.data, order,
        None if b is None else b.ctypes.data, order, c.default_options(a_by_rows=True, b_by_rows=True, **asked),
        values.ctypes.data, None if vectors is None else vectors.ctypes.data, order, c.Result(c.RESULT_SIZE))
    return values, vectors, np.where(members[:, 0] | members[:, 1], -1, members[:, 2])


def infinite_eigenvectors(problem: Problem) -> Array:
    job = _Job(problem.is_complex, problem.order)
    return job.vectors(range(len(job.solve(problem, range=c.INFINITE, allocate_vectors=True))))


def describe_threads() -> str:
    """How many threads the core's own loops use, and whose they are."""
    job = _Job(is_complex=False, order=0)
    job.call(job.library.densesi_describe_threads)
    return str(job.result.message.decode())
