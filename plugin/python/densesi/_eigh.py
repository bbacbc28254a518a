"""eigh(), in the manner of scipy.linalg.eigh."""
from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from ._eps import Results, Settings
from ._library import Error, bindings, exceptions
from ._matrices import blaming, checked, is_complex_build, is_row_major_hermitian, mat_of

Array = NDArray[Any]


@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: Literal[False] = ..., full_output: Literal[False] = ...,
         **options: Any) -> tuple[Array, Array]: ...


@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: Literal[True], full_output: Literal[False] = ...,
         **options: Any) -> Array: ...


@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: Literal[False] = ..., full_output: Literal[True],
         **options: Any) -> tuple[Array, Array, Results]: ...


@overload
def eigh(a: Any, b: Any = ..., *, eigvals_only: bool = ..., full_output: bool = ..., **options: Any) -> Any: ...


def eigh(  # type: ignore[misc]  # the overloads leave the arguments that do not shape the result to **options
        a: Any, b: Any = None, *, subset_by_index: Sequence[int] | None = None,
        subset_by_value: Sequence[float] | None = None, eigvals_only: bool = False, full_output: bool = False,
        input_error: float | None = None, lower: bool | None = None, overwrite_a: bool = False,
        overwrite_b: bool = False, check_finite: bool = True, driver: str | None = None, type: int = 1) -> Any:
    """The finite eigenvalues w of a v = w b v in ascending order, and their eigenvectors as the columns of v.

    a, b             Symmetric or Hermitian NumPy arrays or SciPy sparse matrices; b may be singular, and is the
                     identity if left out. Neither is changed.
    subset_by_index  (low, high): only the eigenvalues low to high, both included, counting the finite ones from 0.
    subset_by_value  (low, high): only those with low < w <= high.
    eigvals_only     Return w alone.
    full_output      Also return a Results, last: counts, rank, value errors, (alpha, beta), infinite eigenvectors.
    input_error      The relative error of the entries. The default is the rounding of their dtype.
    lower            Read only the lower (True) or upper (False) triangle. By default both are read, and must agree.

    overwrite_a, overwrite_b, check_finite and driver are accepted as in SciPy, and have no effect; type must be 1.
    Raises densesi.Error for bad input or a pair that fails its check, and MemoryError for a problem too large.
    """
    if type != 1:
        raise Error(f"Only a v = w b v can be solved, which is type=1, and type is {type!r}")
    matrices = [checked(a, "a", lower)] + ([] if b is None else [checked(b, "b", lower)])
    if matrices[0].shape != matrices[-1].shape:
        raise blaming("b", f"a has the shape {matrices[0].shape} and b has {matrices[1].shape}. They must be equal")
    dtypes = [matrix.dtype if matrix.dtype.kind in "fc" else np.dtype(np.float64) for matrix in matrices]
    rounding = max(float(np.finfo(dtype).eps) for dtype in dtypes)
    if input_error is None and rounding > np.finfo(np.float64).eps:
        input_error = rounding

    petsc, slepc = bindings()
    conjugated = is_complex_build() and is_row_major_hermitian(matrices[0])  # solving the conjugate saves a copy
    with exceptions(petsc):
        eps = slepc.EPS().create(petsc.COMM_SELF)
        eps.setOptionsPrefix("eigh_")  # the options of the user's own solvers do not apply
        eps.setType("densesi")
        if input_error is not None:
            Settings(eps).input_error = input_error
        eps.setFromOptions()
        eps.setOperators(*(mat_of(matrix, conjugated) for matrix in matrices))
        pairs = _solve(eps, matrices[0].shape[0], subset_by_index, subset_by_value)
        results = _Returned(eps, pairs, conjugated, dtypes)
        found = [results.values()] + ([] if eigvals_only else [results.vectors()]) + ([results] if full_output else [])
    return found[0] if len(found) == 1 else tuple(found)


def _solve(eps: Any, order: int, by_index: Sequence[int] | None, by_value: Sequence[float] | None) -> list[int]:
    """Solves for at least the wanted pairs, and returns their indices in the EPS."""
    petsc, slepc = bindings()
    first, last, low = 0, -1, -np.inf
    eps.setWhichEigenpairs(slepc.EPS.Which.ALL)
    if by_index is not None and by_value is not None:
        raise Error("Both subset_by_index and subset_by_value are given. Keep one")
    if by_index is not None:
        first, last = map(operator.index, by_index)
        if not 0 <= first <= last < order:
            raise Error(f"subset_by_index needs 0 <= low <= high < {order}, and is ({first}, {last})")
        eps.setWhichEigenpairs(slepc.EPS.Which.SMALLEST_REAL)
        eps.setDimensions(last + 1)
    if by_value is not None:
        low, high = map(float, by_value)
        if not low < high:
            raise Error(f"subset_by_value needs low < high, and is ({low}, {high})")
        eps.setInterval(low, high)

    try:
        with exceptions(petsc):
            eps.solve()
    except Error as error:
        error.matrix = Results(eps).blamed_matrix
        raise
    converged = eps.getConverged()
    if eps.getConvergedReason() < 0:
        raise Error(f"Some wanted pairs failed the check of their errors; {converged} passed. Ask for a part of the "
                    "spectrum with subset_by_value, or give input_error if the entries have few digits")
    if converged <= last:
        raise Error(f"subset_by_index ends at {last}, but there are only {converged} finite eigenvalues")
    return [i for i in range(first, converged) if eps.getEigenvalue(i).real > low]


class _Returned(Results):
    """The results for the pairs that eigh() returns, with the dtypes that SciPy would give them."""

    def __init__(self, eps: Any, pairs: list[int], conjugated: bool, dtypes: list[np.dtype[Any]]) -> None:
        super().__init__(eps)
        self._chosen, self._conjugated = pairs, conjugated
        self._complex = any(dtype.kind == "c" for dtype in dtypes)
        self._single = all(np.finfo(dtype).bits <= 32 for dtype in dtypes)

    def _pairs(self) -> Sequence[int]:
        return self._chosen

    def _for_user(self, array: Array, may_be_complex: bool) -> Array:
        dtype = np.dtype(np.float32 if self._single else np.float64)
        if may_be_complex and (self._complex or (np.iscomplexobj(array) and array.imag.any())):
            array = np.conjugate(array, out=array) if self._conjugated else array
            return array.astype(np.promote_types(dtype, np.complex64), copy=False)
        return np.asfortranarray(array.real, dtype)

    def values(self) -> Array:
        return self._for_user(np.array([self._eps.getEigenvalue(i).real for i in self._chosen]), may_be_complex=False)

    def vectors(self) -> Array:
        column = self._eps.getOperators()[0].createVecRight()
        vectors = np.empty((column.getSize(), len(self._chosen)), bindings()[0].ScalarType, order="F")
        for k, i in enumerate(self._chosen):
            self._eps.getEigenvector(i, column)
            vectors[:, k] = column.array_r
        return self._for_user(vectors, may_be_complex=True)

    @property
    def infinite_eigenvectors(self) -> Array:
        return self._for_user(super().infinite_eigenvectors, may_be_complex=True)
