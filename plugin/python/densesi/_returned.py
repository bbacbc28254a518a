"""The results that eigh() returns. They hold nothing but arrays and numbers, so they can be pickled."""
from __future__ import annotations

import functools

import numpy as np

from . import _routes
from ._eps import Results
from ._matrices import Precision
from ._problem import SOUND, Array, Counts, Problem, Projection, Report, Spectrum, Wanted


@Results.register
class Returned:
    """Has the attributes of densesi.Results, for the pairs that eigh() returned."""

    blamed_matrix = None
    projection = Projection()  # for results that were pickled without one

    def __init__(self, problem: Problem, precision: Precision, spectrum: Spectrum, pairs: range) -> None:
        report: Report = spectrum.report
        self.rank, self.discarded, self.growth = report.rank, report.discarded, report.growth
        self.shift, self.scaled_shift = report.shift, report.scaled_shift
        self.backend, self.turn = report.backend, report.turn
        self.count_check, self.count_confirmed = report.count_check, bool(report.count_check)  # or it had failed
        self._values, self.value_errors, self.backward_errors = (
            figures[pairs.start:pairs.stop].copy()
            for figures in (spectrum.values, spectrum.value_errors, spectrum.backward_errors))
        self.determined = spectrum.standings[pairs.start:pairs.stop] == SOUND
        self.projection = report.projection
        self._problem, self._precision = problem._replace(kept=None), precision
        if report.counts:
            self.counts = report.counts
            if not report.counts.infinite:
                self.infinite_eigenvectors = np.empty((problem.order, 0), precision.of_vectors)
                del self._problem  # nothing more will be computed

    def pad(self, missing: int) -> None:
        """For pairs that do not exist."""
        self.value_errors, self.backward_errors = (np.append(errors, np.full(missing, np.nan))
                                                   for errors in (self.value_errors, self.backward_errors))
        self.determined = np.append(self.determined, np.zeros(missing, bool))

    @functools.cached_property
    def counts(self) -> Counts:
        counts = _routes.solve(self._problem, Wanted(values_only=True)).report.counts
        assert counts
        return counts

    @functools.cached_property
    def infinite_eigenvectors(self) -> Array:
        return self._precision.vectors(_routes.infinite_eigenvectors(self._problem, self.counts))

    @property
    def alpha_beta(self) -> tuple[Array, Array]:
        lengths, infinite = np.hypot(self._values, 1), self.counts.infinite
        return np.append(self._values / lengths, np.ones(infinite)), np.append(1 / lengths, np.zeros(infinite))

    def __repr__(self) -> str:
        """What is known without another solve."""
        parts = [f"counts={self.counts}"] if "counts" in vars(self) else []
        parts += [f"rank={self.rank}"]
        parts += [f"{name}={getattr(self, name):.3g}" for name in ("discarded", "shift", "growth")]
        parts += [f"{name}<={np.nanmax(getattr(self, name)):.1e}" for name in ("value_errors", "backward_errors")
                  if len(self._values)]
        parts += [f"projection={self.projection}"] if self.projection.dimension else []
        parts += [f"{name}={getattr(self, name)!r}" for name in ("backend", "turn") if getattr(self, name)]
        return f"Results({', '.join(parts)})"
