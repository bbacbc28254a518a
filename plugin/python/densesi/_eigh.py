"""eigh() and eigvalsh(), in the manner of scipy.linalg."""
from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from typing import Any, Literal, overload

from ._core import solve_small
from ._eps import Results
from ._errors import Error, blaming
from ._matrices import as_read, averaged, checked, precision_of
from ._pencil import Answer, Call, solve_product, solve_quotient, to_full_length
from ._problem import Array, Problem
from ._routes import core_takes_arrays
from ._small_stacks import solve_small_stack, suits_small_stack
from ._stacks import solve_stack
from ._subsets import checked_subset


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
        include_infinite: bool = False, input_error: float | None = None, rank_tol: float | None = None,
        lower: bool | None = None, type: int = 1, overwrite_a: bool = False, overwrite_b: bool = False,
        check_finite: bool = True, driver: str | None = None, turbo: bool = False,
        eigvals: Sequence[int] | None = None, overlap_tol: float | None = None, pad: bool = False,
        above: tuple[float, int] | None = None, nearest: tuple[float, int] | None = None, _kept: Any = None) -> Any:
    """The finite eigenvalues w of a v = w b v in ascending order, and their eigenvectors as the columns of v.

    a, b              Symmetric or Hermitian NumPy arrays, stacks of them, or SciPy sparse matrices; b may be singular,
                      and is the identity if left out. Neither is changed.
    subset_by_index   (low, high): only the eigenvalues low to high, both included, counting from 0. Negative indices
                      count from the last value that would be returned: (-3, -1) gives the three largest.
    subset_by_value   (low, high): only those with low < w <= high.
    above             (x, k): the k lowest that exceed x by more than their error. (0, k) skips rigid modes.
    nearest           (x, k): the k nearest x.
    eigvals_only      Return w alone.
    full_output       Also return a Results, last: counts, rank, value errors, (alpha, beta), infinite eigenvectors.
    include_infinite  Also return the null vectors of b that a does not share, last and with w = inf. They maximise
                      the ratio v^H a v / v^H b v.
    input_error       The relative error of the entries. The default is the rounding of their dtype.
    rank_tol          b has no mass where it is below this fraction of its largest diagonal entry.
    overlap_tol       Solve on the eigenvectors of b whose eigenvalues exceed this: canonical orthogonalisation.
    pad               Always return the full number of values. Those that do not exist are NaN and last, with vectors
                      of zeros. For stacks whose problems have different numbers of them.
    lower             Read only the lower (True) or upper (False) triangle. By default both are read, and must agree.
    type              2 solves a b v = w v, and 3 solves b a v = w v. Both need a positive definite b.

    overwrite_a, overwrite_b, check_finite, driver and turbo are accepted as in SciPy, and have no effect; eigvals is
    SciPy's old name for subset_by_index.
    Raises densesi.Error for bad input or a pair that fails its check, and MemoryError for a problem too large.
    """
    if turbo:
        warnings.warn("Keyword argument 'turbo' is deprecated, and has no effect", DeprecationWarning, stacklevel=2)
    if eigvals is not None:
        warnings.warn("Keyword argument 'eigvals' is deprecated. Use subset_by_index", DeprecationWarning, stacklevel=2)
        subset_by_index = eigvals
    if subset_by_index is subset_by_value is None and input_error is rank_tol is overlap_tol is lower is None:
        is_plain = type == 1 and not full_output and not include_infinite and not pad and above is nearest is None
        if is_plain and core_takes_arrays() and (found := solve_small(a, b, eigvals_only)) is not None:
            return found
    if type not in (1, 2, 3):
        raise Error(f"type must be 1 (a v = w b v), 2 (a b v = w v) or 3 (b a v = w v), and is {type!r}")
    for name, fraction in ("input_error", input_error), ("rank_tol", rank_tol):
        if fraction is not None and not 0 <= fraction < 1:
            raise Error(f"{name} must be at least 0 and below 1, and is {fraction}. Leave it out for the default")
    if overlap_tol is not None and not (0 <= overlap_tol < math.inf and type == 1):
        raise Error(f"overlap_tol must be at least 0 and finite, and needs type=1; it is {overlap_tol}, with {type=}")
    a, b = checked(a, "a"), None if b is None else checked(b, "b")
    if b is not None and a.shape[-1] != b.shape[-1]:
        raise blaming("b", f"a has the shape {a.shape} and b has {b.shape}. They must be equal")
    precision = precision_of(a.dtype) if b is None else precision_of(a.dtype, b.dtype)
    call = Call(checked_subset(subset_by_index, subset_by_value, above, nearest, a.shape[-1]), eigvals_only,
                full_output, include_infinite, precision, pad)
    if include_infinite and call.subset.at_point:
        raise Error("above and nearest choose among the finite eigenvalues. Leave out include_infinite")

    given = (precision.rounding if input_error is None else float(input_error),
             None if rank_tol is None else float(rank_tol), None if overlap_tol is None else float(overlap_tol),
             _kept)

    def solve(a: Any, b: Any) -> Answer:
        problem = Problem(averaged(as_read(a, lower)), None if b is None else averaged(as_read(b, lower)), *given)
        answer = solve_quotient(problem, call) if type == 1 or b is None else solve_product(problem, call, type)
        return to_full_length(answer, call, problem.order)

    is_stack = len(a.shape) > 2 or (b is not None and len(b.shape) > 2)
    if is_stack and type == 1 and suits_small_stack(a, b, call) and core_takes_arrays():
        if (stacked := solve_small_stack(Problem(a, b, *given), lower, call)) is not None:
            return stacked[0] if eigvals_only else stacked
    values, vectors, results = solve_stack(a, b, call, solve) if is_stack else solve(a, b)[:3]
    if full_output:
        return (values, results) if eigvals_only else (values, vectors, results)
    return values if eigvals_only else (values, vectors)


def eigvalsh(a: Any, b: Any = None, **options: Any) -> Any:
    """The eigenvalues alone: eigh() with eigvals_only=True."""
    return eigh(a, b, eigvals_only=True, **options)
