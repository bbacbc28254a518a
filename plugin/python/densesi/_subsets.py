"""Which eigenvalues a call wants, and their places in what the solver finds."""
from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._errors import Error, warn
from ._problem import FAILED, UNDETERMINED, Array, Problem, Spectrum, Wanted
from ._routes import solve

_RIGID_MODES = 6


class AtPoint(NamedTuple):
    """So many eigenvalues nearest a point, or next above it."""

    point: float
    number: int
    above: bool


class Subset(NamedTuple):
    by_index: tuple[int, int] | None = None
    by_value: tuple[float, float] | None = None
    at_point: AtPoint | None = None

    def among(self, values: Array, things: str = "finite eigenvalues", may_fall_short: bool = False) -> range:
        """The places of the wanted ones, if these values are all."""
        if self.by_value:
            return range(*np.searchsorted(values.astype(np.float64), self.by_value, side="right"))
        return self.among_so_many(len(values), things, may_fall_short)

    def among_so_many(self, count: int, things: str = "finite eigenvalues", may_fall_short: bool = False) -> range:
        if not self.by_index:
            return range(count)
        first, last = (index + count if index < 0 else index for index in self.by_index)
        if not 0 <= first <= last < count and not may_fall_short:
            bound = f"ends at {last}" if last >= count else f"begins at {self.by_index[0]}"
            raise Error(f"subset_by_index {bound}, but there are only {count} {things}")
        return range(count)[max(first, 0):max(last + 1, 0)]

    def full_length(self, order: int) -> int:
        """How many values there are if none is missing."""
        return min(self.at_point.number, order) if self.at_point else len(self.among_so_many(order))

    @property
    def has_fixed_length(self) -> bool:
        return self.by_index is not None and (self.by_index[0] < 0) == (self.by_index[1] < 0)


def _checked_point(name: str, given: Any) -> AtPoint:
    try:
        point, number = given
        if math.isfinite(point) and operator.index(number) > 0:
            return AtPoint(float(point), int(number), name == "above")
    except (TypeError, ValueError):
        pass
    raise Error(f"{name} needs a finite number and a count from 1 up, such as (0, 10), and is {given!r}")


def checked_subset(by_index: Sequence[int] | None, by_value: Sequence[float] | None, above: Any, nearest: Any,
                   order: int) -> Subset:
    ways = {"subset_by_index": by_index, "subset_by_value": by_value, "above": above, "nearest": nearest}
    given = [name for name, way in ways.items() if way is not None]
    if len(given) > 1:
        raise Error(f"Both {given[0]} and {given[1]} are given. Keep one")
    if above is not None or nearest is not None:
        return Subset(at_point=_checked_point(given[0], ways[given[0]]))
    if by_index is not None:
        first, last = map(int, by_index)
        if not (0 <= first <= last < order or -order <= first <= last < 0 or 0 <= first <= order + last < order):
            raise Error(f"subset_by_index needs 0 <= low <= high < {order}, or a high or both that are negative and "
                        f"count from the end, and is ({first}, {last})")
        return Subset(by_index=(first, last))
    if by_value is not None:
        low, high = map(float, by_value)
        if not low < high:
            raise Error(f"subset_by_value needs low < high, and is ({low}, {high})")
        return Subset(by_value=(low, high))
    return Subset()


def was_cut(problem: Problem, spectrum: Spectrum) -> bool:
    """Whether noise or a tolerance took values away. The caller cannot know beforehand how many that leaves."""
    return spectrum.report.projection.dimension > 0 or (problem.rank_tol is not None and spectrum.report.discarded > 0)


def _before_rounding(end: float, dtype: np.dtype[Any]) -> float:
    """The largest double that is at most this end once it is rounded to the dtype."""
    if dtype == np.float64 or not abs(end) < np.finfo(dtype).max:
        return end
    below = dtype.type(end)
    if float(below) > end:
        below = np.nextafter(below, dtype.type(-np.inf))
    middle = (float(below) + float(np.nextafter(below, dtype.type(np.inf)))) / 2
    return middle if dtype.type(middle) == below else float(np.nextafter(middle, -np.inf))


def _picked(spectrum: Spectrum, places: Array) -> tuple[Spectrum, range]:
    def vectors(chosen: range) -> Any:
        return np.asfortranarray(spectrum.vectors(range(len(spectrum.values)))[:, places[chosen.start:chosen.stop]])

    figures = spectrum.values, spectrum.value_errors, spectrum.backward_errors, spectrum.standings
    values, value_errors, backward_errors, standings = (each[places] for each in figures)
    return Spectrum(values, value_errors, backward_errors, standings, vectors, spectrum.report), range(len(places))


def _solve_at(problem: Problem, wanted: AtPoint, values_only: bool) -> tuple[Spectrum, range]:
    point, number = wanted.point, min(wanted.number, problem.order)
    if not wanted.above:
        spectrum = solve(problem, Wanted(values_only, nearest=number, target=point))
        return _picked(spectrum, np.sort(np.argsort(abs(spectrum.values - point), kind="stable")[:number]))
    asked = 2 * number + _RIGID_MODES  # about as many lie below the point as above it
    while True:
        spectrum = solve(problem, Wanted(False, nearest=min(asked, problem.order), target=point))
        errors = np.where(spectrum.standings == FAILED, 0, spectrum.value_errors)  # a failure is not to be skipped
        places = np.flatnonzero(spectrum.values - point > errors)
        if len(places) >= number or len(spectrum.values) < asked or asked >= problem.order:
            return _picked(spectrum, places[:number])
        asked *= 4  # a solve for a few more pairs costs as much as the first


def solve_for(problem: Problem, subset: Subset, values_only: bool, dtype: np.dtype[Any],
              pad: bool = False) -> tuple[Spectrum, range]:
    """A spectrum and the places in it of the subset. Its values are to be returned with this dtype."""
    if subset.at_point:
        return _solve_at(problem, subset.at_point, values_only)
    lower, upper = (_before_rounding(end, dtype) for end in subset.by_value or (-np.inf, np.inf))
    wanted = Wanted(values_only, 0, 0, lower, upper)
    if wanted.lower == wanted.upper:  # no number of this dtype lies between the ends
        wanted = wanted._replace(upper=np.nextafter(wanted.upper, np.inf))
    if subset.by_index:
        first, last = subset.by_index
        wanted = wanted._replace(highest=max(0, -first), lowest=max(0, last + 1), first=max(0, first) * (last >= 0))
    spectrum = solve(problem, wanted)
    may_fall_short = pad or was_cut(problem, spectrum)
    if spectrum.skipped:
        places = subset.among_so_many(spectrum.skipped + len(spectrum.values), may_fall_short=may_fall_short)
        return spectrum, range(places.start - spectrum.skipped, places.stop - spectrum.skipped)
    places = subset.among(spectrum.values.astype(dtype, copy=False), may_fall_short=may_fall_short)
    if subset.by_index:  # the core tells of those that it has skipped itself
        passed = spectrum.standings[places.stop:] if subset.by_index[0] < 0 else spectrum.standings[:places.start]
        if count := np.count_nonzero(passed == UNDETERMINED):
            warn(f"The indices count past {count} undetermined eigenvalue{'s' if count > 1 else ''}, so they may "
                 "name other eigenvalues than were meant. Look at the whole spectrum")
    return spectrum, places
