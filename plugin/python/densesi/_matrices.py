"""From what the user passes to square arrays and CSR matrices, and from the solver's arrays to the user's dtypes."""
from __future__ import annotations

import functools
import importlib
from typing import Any, NamedTuple

import numpy as np

from ._errors import blaming
from ._problem import Array

DOUBLE_ROUNDING = float(np.finfo(np.float64).eps)

# A product such as V^T K V in single precision keeps only two or three digits where its terms cancel. In double
# precision the solver's own allowance covers far more cancellation than that.
_SINGLE_ASYMMETRY = 1e-2


class Precision(NamedTuple):
    """The rounding of the input, and the dtypes that SciPy would give the results."""

    rounding: float
    of_values: np.dtype[Any]
    of_vectors: np.dtype[Any]

    def vectors(self, found: Array) -> Array:
        if found.dtype.kind == "c" and self.of_vectors.kind != "c":  # from a complex plugin
            if found.imag.any():
                return found.astype(np.promote_types(self.of_vectors, np.complex64), copy=False)
            found = found.real
        return np.asfortranarray(found, self.of_vectors)


@functools.lru_cache(maxsize=None)
def precision_of(*dtypes: np.dtype[Any]) -> Precision:
    limits = [np.finfo(dtype if dtype.kind in "fc" else np.float64) for dtype in dtypes]
    real = np.dtype(np.float32 if all(limit.bits <= 32 for limit in limits) else np.float64)
    is_complex = any(dtype.kind == "c" for dtype in dtypes)
    return Precision(max(DOUBLE_ROUNDING, *(float(limit.eps) for limit in limits)), real,
                     np.promote_types(real, np.complex64) if is_complex else real)


def checked(matrix: Any, name: str) -> Any:
    """A square array or a stack of them, or a sparse matrix."""
    if type(matrix) is not np.ndarray and not hasattr(matrix, "tocsr"):
        if np.ma.is_masked(matrix):  # type: ignore[no-untyped-call]
            raise blaming(name, f"{name} has masked entries. Fill them")
        matrix = np.asarray(matrix)
    if matrix.dtype.kind not in "biufc":
        raise blaming(name, f"{name} must be an array or a sparse matrix of numbers, and has the dtype {matrix.dtype}")
    if len(matrix.shape) < 2 or matrix.shape[-2] != matrix.shape[-1]:
        raise blaming(name, f"{name} must be a square matrix, and has the shape {matrix.shape}")
    return matrix


def as_read(matrix: Any, lower: bool | None) -> Any:
    """The whole of one checked matrix: an array, or a CSR matrix with sorted and distinct columns."""
    sparse = not isinstance(matrix, np.ndarray)
    if lower is not None:  # as in LAPACK, the other triangle and the imaginary part of the diagonal are not read
        tools: Any = importlib.import_module("scipy.sparse") if sparse else np
        strict = tools.tril(matrix, -1) if lower else tools.triu(matrix, 1)
        matrix = strict + strict.conj().T + (tools.diags if sparse else np.diag)(matrix.diagonal().real)
    if sparse:
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
    return matrix


def dense(matrix: Any) -> Any:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def averaged(matrix: Any) -> Any:
    """The Hermitian part, in double precision, of a matrix whose triangles differ by single precision's rounding and
    no more. Any other matrix stays as it is, for the solver to judge."""
    if precision_of(matrix.dtype).rounding <= DOUBLE_ROUNDING or not (matrix != matrix.conj().T).sum():
        return matrix
    sizes, filled = abs(matrix), matrix != 0
    on_diagonal = filled.diagonal().astype(int)
    in_rows, in_columns = (np.ravel(filled.sum(axis)) > on_diagonal for axis in (1, 0))
    if not np.isfinite(sizes.max()) or (in_rows != in_columns).any():
        return matrix  # an empty row with a full column is a missing triangle or a support, and no rounding
    roots = np.sqrt(np.ravel(dense(sizes.max(axis=1))), dtype=float)
    units = np.divide(1, roots, np.zeros_like(roots), where=roots > 0)
    precise = matrix.astype(np.promote_types(matrix.dtype, np.float64))
    differences = abs(precise - precise.conj().T)
    by_rows = differences * units if isinstance(matrix, np.ndarray) else differences.multiply(units).tocsr()
    if (np.ravel(dense(by_rows.max(axis=1))) * units > _SINGLE_ASYMMETRY).any():
        return matrix
    return as_read((precise + precise.conj().T) / 2, None)
