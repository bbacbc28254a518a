"""From NumPy arrays and SciPy sparse matrices to Mats, which share their memory where they can."""
from __future__ import annotations

import importlib
from typing import Any

import numpy as np

from ._library import Error, bindings

# Mirrored entries this close are averaged by the solver without complaint, so it cannot tell a matrix from its mirror.
_MIRROR_TOLERANCE = 1e-6
_TILE = 256  # the side of the blocks in which they are compared, so that no temporary array is large


def blaming(name: str, message: str) -> Error:
    error = Error(message)
    error.matrix = name
    return error


def checked(matrix: Any, name: str, lower: bool | None) -> Any:
    """A square array, or a CSR matrix with sorted and distinct columns, whose entries PETSc's scalars can hold."""
    if np.ma.is_masked(matrix):  # type: ignore[no-untyped-call]
        raise blaming(name, f"{name} has masked entries. Fill them")
    sparse = hasattr(matrix, "tocsr")
    matrix = matrix if sparse else np.asarray(matrix)
    if matrix.dtype.kind not in "biufc":
        raise blaming(name, f"{name} must be an array or a sparse matrix of numbers, and has the dtype {matrix.dtype}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise blaming(name, f"{name} must be a square matrix, and has the shape {matrix.shape}")
    if lower is not None:
        matrix = _filled_from_triangle(matrix, lower, sparse)
    if sparse:
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
    entries = matrix.data if sparse else matrix
    if np.iscomplexobj(entries) and not is_complex_build() and entries.imag.any():
        raise blaming(name, f"{name} is complex, but this densesi was built for real numbers. "
                            "Build it with a complex PETSc, as docs/install.md shows")
    return matrix


def _filled_from_triangle(matrix: Any, lower: bool, sparse: bool) -> Any:
    """As in LAPACK, the other triangle and the imaginary part of the diagonal are not read."""
    tools: Any = importlib.import_module("scipy.sparse") if sparse else np
    strict = tools.tril(matrix, -1) if lower else tools.triu(matrix, 1)
    return strict + strict.conj().T + (tools.diags if sparse else np.diag)(matrix.diagonal().real)


def is_complex_build() -> bool:
    return np.dtype(bindings()[0].ScalarType).kind == "c"


def is_row_major_hermitian(matrix: Any) -> bool:
    """Whether PETSc, which reads by columns, would find the complex conjugate of the matrix in its memory."""
    if not isinstance(matrix, np.ndarray) or matrix.dtype != bindings()[0].ScalarType or not matrix.flags.c_contiguous:
        return False
    starts = range(0, len(matrix), _TILE)
    return all(np.allclose(matrix[i:i + _TILE, j:j + _TILE], matrix[j:j + _TILE, i:i + _TILE].conj().T,
                           rtol=_MIRROR_TOLERANCE, atol=0) for i in starts for j in starts if j <= i)


def mat_of(matrix: Any, conjugate: bool) -> Any:
    """A Mat on one process that holds what checked() returned, or its complex conjugate."""
    petsc, _ = bindings()

    def scalars(entries: Any) -> Any:
        entries = entries if is_complex_build() else entries.real
        if conjugate and np.iscomplexobj(entries):
            return np.conjugate(entries, order="F").astype(petsc.ScalarType, copy=False)
        return np.asfortranarray(entries, petsc.ScalarType)

    if not isinstance(matrix, np.ndarray):
        starts, columns = (np.asarray(indices, petsc.IntType) for indices in (matrix.indptr, matrix.indices))
        rows = starts, columns, scalars(matrix.data)
        return petsc.Mat().createAIJWithArrays(matrix.shape, rows, comm=petsc.COMM_SELF)
    in_place = (conjugate or not is_complex_build()) and is_row_major_hermitian(matrix)
    mat = petsc.Mat().createDense(matrix.shape, array=(matrix.T if in_place else scalars(matrix)).ravel(order="F"),
                                  comm=petsc.COMM_SELF)
    mat.assemble()
    return mat
