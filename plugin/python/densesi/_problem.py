"""What eigh() asks of a solver, and what it gets back. The solvers are the core and the plugin."""
from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]
FAILED, SOUND, UNDETERMINED = range(3)  # the standing of a pair


class Counts(NamedTuple):
    """How the order of the problem divides."""

    finite: int
    infinite: int
    common_null: int


class Projection(NamedTuple):
    """The directions that were projected out of both matrices, up to an eigenvalue of B."""

    dimension: int = 0
    level: float = 0.0


class Problem(NamedTuple):
    a: Any  # a square array or a CSR matrix
    b: Any  # the same, or None
    input_error: float
    rank_tol: float | None
    overlap_tol: float | None = None
    kept: Any = None  # a _core.Kept, for this b

    @property
    def order(self) -> int:
        return int(self.a.shape[0])

    @property
    def matrices(self) -> tuple[Any, ...]:
        return (self.a,) if self.b is None else (self.a, self.b)

    @property
    def tolerances(self) -> dict[str, float]:
        """Those that are set."""
        return {name: tol for name in ("rank_tol", "overlap_tol") if (tol := getattr(self, name)) is not None}

    @property
    def is_complex(self) -> bool:
        return bool(self.a.dtype.kind == "c" or (self.b is not None and self.b.dtype.kind == "c"))


class Wanted(NamedTuple):
    """So many eigenvalues at one end or nearest a target; or if all counts are 0, those from lower to upper."""

    values_only: bool
    lowest: int = 0
    highest: int = 0
    lower: float = -math.inf
    upper: float = math.inf
    first: int = 0  # of the lowest, the place of the first one that matters
    nearest: int = 0
    target: float = 0.0


class Report(NamedTuple):
    counts: Counts | None  # unknown if the solve stopped at the wanted pairs
    rank: int
    discarded: float
    shift: float
    scaled_shift: float
    growth: float
    backend: str
    turn: str
    count_check: str
    projection: Projection = Projection()


class Spectrum(NamedTuple):
    """The wanted pairs and perhaps more, in ascending order."""

    values: Array
    value_errors: Array
    backward_errors: Array
    standings: Array
    vectors: Callable[[range], Array]
    report: Report
    skipped: int = 0  # a wanted pair's place in the whole spectrum exceeds that in this one by so much
