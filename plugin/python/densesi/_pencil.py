"""eigh() for one pair of matrices."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from . import _routes
from ._errors import blaming, failed_check, warn
from ._matrices import Precision, dense
from ._problem import FAILED, UNDETERMINED, Array, Problem, Spectrum, Wanted
from ._returned import Returned
from ._subsets import Subset, solve_for, was_cut

_TIE = 1e-8  # entries that agree in half of their digits are equal but for rounding


class Call(NamedTuple):
    """What a call asks for, alike for each pencil of a stack."""

    subset: Subset
    values_only: bool
    full_output: bool
    include_infinite: bool
    precision: Precision
    pad: bool

    @property
    def skips_vectors(self) -> bool:
        """The errors of a value are read from its vector."""
        return self.values_only and not self.full_output


class Answer(NamedTuple):
    values: Array
    vectors: Array | None
    results: Returned | None
    was_cut: bool = False

    def padded(self, count: int) -> Answer:
        """With values of NaN and vectors of zeros, up to this number."""
        missing = count - len(self.values)
        if missing <= 0:
            return self
        if self.results:
            self.results.pad(missing)
        vectors = None if self.vectors is None else np.pad(self.vectors, ((0, 0), (0, missing)))
        return self._replace(values=np.pad(self.values, (0, missing), constant_values=np.nan), vectors=vectors)


def to_full_length(answer: Answer, call: Call, order: int) -> Answer:
    """As long as pad asks for, or a range of indices promises."""
    count = call.subset.full_length(order)
    if not call.pad and call.subset.has_fixed_length and len(answer.values) < count:
        warn(f"The cut of b leaves only {len(answer.values)} of the {count} eigenvalues that subset_by_index asks for. "
             "The others are NaN; pad=True says that this is expected")
    return answer.padded(count) if call.pad or call.subset.has_fixed_length else answer


def _finite_pairs(problem: Problem, call: Call, spectrum: Spectrum, pairs: range) -> Answer:
    standings = spectrum.standings[pairs.start:pairs.stop]
    if (passed := np.count_nonzero(standings != FAILED)) < len(pairs):
        raise failed_check(passed)
    if len(places := np.flatnonzero(standings == UNDETERMINED)):
        warn(f"{len(places)} of the {len(pairs)} eigenvalues {'is' if len(places) == 1 else 'are'} undetermined, with "
             f"an error that reaches the neighbours. The first is w[{places[0]}]; full_output=True gives the errors")
    return Answer(spectrum.values[pairs.start:pairs.stop].astype(call.precision.of_values),
                  None if call.values_only else call.precision.vectors(spectrum.vectors(pairs)),
                  Returned(problem, call.precision, spectrum, pairs) if call.full_output else None,
                  was_cut(problem, spectrum))


def solve_quotient(problem: Problem, call: Call) -> Answer:
    """a v = w b v"""
    if call.include_infinite and problem.b is not None:
        return _solve_with_infinite(problem, call)
    found = solve_for(problem, call.subset, call.skips_vectors, call.precision.of_values, call.pad)
    return _finite_pairs(problem, call, *found)


def _solve_with_infinite(problem: Problem, call: Call) -> Answer:
    spectrum = _routes.solve(problem, Wanted(call.skips_vectors))
    assert spectrum.report.counts
    null_vectors = call.precision.vectors(_routes.infinite_eigenvectors(problem, spectrum.report.counts))
    finite = len(spectrum.values)
    values = np.append(spectrum.values, np.full(null_vectors.shape[1], np.inf)).astype(call.precision.of_values)
    places = call.subset.among(values, "eigenvalues with a vector", call.pad or was_cut(problem, spectrum))
    _, vectors, results, cut = _finite_pairs(problem, call, spectrum, range(finite)[places.start:places.stop])
    chosen = null_vectors[:, ::-1][:, max(0, places.start - finite):max(0, places.stop - finite)]  # the strongest last
    if results:
        results.infinite_eigenvectors = null_vectors
        residuals = np.linalg.norm(problem.b @ chosen, axis=0)
        results.backward_errors = np.append(results.backward_errors, residuals / _largest_entry(problem.b))
        results.determined = np.append(results.determined, np.ones(len(residuals), bool))
        results.value_errors = np.append(results.value_errors, np.full(len(residuals), np.inf))
    vectors = None if vectors is None else np.hstack([vectors, chosen])
    return Answer(values[places.start:places.stop], vectors, results, cut)


def _largest_entry(matrix: Any) -> float:
    """A lower bound on the norm; 1 for a matrix of zeros."""
    return float(abs(matrix if isinstance(matrix, np.ndarray) else matrix.data).max(initial=0)) or 1


def _with_fixed_phases(vectors: Any) -> Any:
    """As the solver has them: the largest entry is real and positive, and of several that tie, the first."""
    sizes = abs(vectors)
    leading = vectors[(sizes >= (1 - _TIE) * sizes.max(axis=0)).argmax(axis=0), range(vectors.shape[1])]
    return vectors * (abs(leading) / leading)


def solve_product(problem: Problem, call: Call, kind: int) -> Answer:
    """a b v = w v (kind 2) or b a v = w v (kind 3). With b = c c^H, both have the eigenvalues of c^H a c."""
    report = _routes.solve(problem, Wanted(values_only=True, lowest=1)).report  # judges the entries, and the rank of b
    a, b = (dense(matrix).astype(complex if problem.is_complex else float) for matrix in problem.matrices)
    try:
        if report.rank < problem.order or report.turn:
            raise np.linalg.LinAlgError
        factor = np.linalg.cholesky((b + b.conj().T) / 2)
    except np.linalg.LinAlgError:
        found = report.turn or f"its rank is {report.rank} of {problem.order}"
        raise blaming("b", f"type={kind} needs a positive definite b ({found}). Use scipy.linalg.eig on the "
                           "product") from None
    reduced = factor.conj().T @ a @ factor
    reduced = (reduced + reduced.conj().T) / 2
    standard = Problem(reduced, None, problem.input_error, None)
    spectrum, pairs = solve_for(standard, call.subset, call.skips_vectors, call.precision.of_values)

    def lifted(chosen: range) -> Any:
        found = spectrum.vectors(chosen)
        vectors = np.linalg.solve(factor.conj().T, found) if kind == 2 else factor @ found
        return _with_fixed_phases(vectors) if chosen else found

    return _finite_pairs(standard, call, spectrum._replace(vectors=lifted), pairs)
