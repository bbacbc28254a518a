"""Solves with the SLEPc plugin, on this process alone."""
from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._eps import Results, Settings
from ._errors import Error, blaming, failed_check, in_pythons_terms
from ._library import bindings, call, exceptions
from ._problem import SOUND, UNDETERMINED, Array, Problem, Report, Spectrum, Wanted

OPTIONS_PREFIX = "eigh_"  # the options of the user's own solvers do not apply


def _mat_of(matrix: Any, name: str) -> Any:
    petsc, _ = bindings()
    dense = isinstance(matrix, np.ndarray)
    entries = matrix if dense else matrix.data
    if np.dtype(petsc.ScalarType).kind != "c":
        if np.iscomplexobj(entries) and entries.imag.any():
            raise blaming(name, f"{name} is complex, but this call goes through densesi's SLEPc plugin, which was "
                                "built for real numbers. Build it with a complex PETSc, as docs/install.md shows")
        entries = entries.real
    entries = np.require(entries, petsc.ScalarType, ["F", "A", "W"]).ravel(order="F")
    if dense:
        return petsc.Mat().createDense(matrix.shape, array=entries, comm=petsc.COMM_SELF)
    starts, columns = (np.asarray(indices, petsc.IntType) for indices in (matrix.indptr, matrix.indices))
    return petsc.Mat().createAIJWithArrays(matrix.shape, (starts, columns, entries), comm=petsc.COMM_SELF)


def _ask(eps: Any, wanted: Wanted) -> None:
    which = bindings()[1].EPS.Which
    eps.setWhichEigenpairs(which.ALL)
    if wanted.lowest or wanted.highest:
        eps.setWhichEigenpairs(which.SMALLEST_REAL if wanted.lowest else which.LARGEST_REAL)
        eps.setDimensions(wanted.lowest + wanted.highest)
    elif wanted.nearest:
        eps.setTarget(wanted.target)
        eps.setWhichEigenpairs(which.TARGET_MAGNITUDE)
        eps.setDimensions(wanted.nearest)
    elif (wanted.lower, wanted.upper) != (-math.inf, math.inf):
        eps.setInterval(wanted.lower, wanted.upper)
        call("densesi_set_seams", eps)


@contextlib.contextmanager
def _solved(problem: Problem, wanted: Wanted) -> Iterator[Any]:
    """An EPS that has solved the problem. Each object is destroyed by name: petsc4py only queues what is dropped."""
    petsc, slepc = bindings()
    with exceptions(petsc), contextlib.ExitStack() as made:
        mats = []
        for matrix, name in zip(problem.matrices, "ab"):
            mats.append(_mat_of(matrix, name))
            made.callback(mats[-1].destroy)
            mats[-1].assemble()
        eps = slepc.EPS().create(petsc.COMM_SELF)
        made.callback(eps.destroy)
        eps.setOptionsPrefix(OPTIONS_PREFIX)
        eps.setType("densesi")
        Settings(eps).input_error, Settings(eps).rank_tol = problem.input_error, problem.rank_tol
        Settings(eps).overlap_tol = problem.overlap_tol
        eps.setFromOptions()
        eps.setOperators(*mats)
        _ask(eps, wanted)
        try:
            with exceptions(petsc):
                eps.solve()
        except Error as error:
            raise blaming(Results(eps).blamed_matrix, in_pythons_terms(str(error))) from None
        except MemoryError as error:
            raise MemoryError(in_pythons_terms(str(error))) from None
        yield eps


def solve(problem: Problem, wanted: Wanted) -> Spectrum:
    with _solved(problem, wanted) as eps:
        count, results = eps.getConverged(), Results(eps)
        if eps.getConvergedReason() < 0:
            is_miscounted = results.count_check and not results.count_confirmed
            raise Error(in_pythons_terms(results.count_check)) if is_miscounted else failed_check(count)
        values = np.array([eps.getEigenvalue(i).real for i in range(count)])
        ascending = np.argsort(values, kind="stable")
        vectors = results._columns([] if wanted.values_only else list(ascending), eps.getEigenvector)
        counts = results.counts if wanted == Wanted(wanted.values_only) else None
        report = Report(counts, results.rank, results.discarded, results.shift, results.scaled_shift, results.growth,
                        results.backend, results.turn, results.count_check, results.projection)
        return Spectrum(values[ascending], results.value_errors[ascending], results.backward_errors[ascending],
                        np.where(results.determined[ascending], SOUND, UNDETERMINED),
                        lambda chosen: vectors if len(chosen) == count else vectors[:, chosen], report)


def infinite_eigenvectors(problem: Problem) -> Array:
    with _solved(problem, Wanted(values_only=True)) as eps:
        return Results(eps).infinite_eigenvectors
