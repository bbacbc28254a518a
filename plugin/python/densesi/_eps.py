"""The functions of densesi.h, as attributes of two views of a slepc4py EPS."""
from __future__ import annotations

import abc
import ctypes
from collections.abc import Callable, Collection
from ctypes import c_char_p, c_double, c_int, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import Error
from ._library import bindings, call
from ._problem import Counts, Projection

_BACKENDS = ("auto", "lapack", "scalapack", "mumps")  # as DenseSIBackend counts them
_DEFAULT = -2  # PETSC_DEFAULT
_STAGE_MONITOR = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)


def _backend_number(name: str) -> int:
    if name not in _BACKENDS:
        raise Error(f"There is no back end {name!r}. Choose one of {', '.join(_BACKENDS)}")
    return _BACKENDS.index(name)


class _View:
    __slots__ = ("_eps", "_int")  # so that a misspelt setting is an error

    def __init__(self, eps: Any) -> None:
        petsc, slepc = bindings()
        if not isinstance(eps, slepc.EPS):
            raise TypeError(f"{type(self).__name__} needs a slepc4py EPS, not {type(eps).__name__}")
        self._eps = eps
        self._int: Any = np.ctypeslib.as_ctypes_type(petsc.IntType)

    def _get(self, name: str, *kinds: Any, index: int | None = None) -> list[Any]:
        outputs = [kind() for kind in kinds]
        inputs = [] if index is None else [self._int(index)]
        call(f"EPSDenseSIGet{name}", self._eps, *inputs, *map(ctypes.byref, outputs))
        return [output.value for output in outputs]

    def _real(self, name: str) -> float:
        return float(self._get(name, c_double)[0])


class Settings(_View):
    """The parameters of an EPS of type densesi. Read them, or assign to them before the solve."""

    __slots__ = ()

    def _set(self, name: str, *arguments: Any) -> None:
        self._get("Backend", c_int)  # fails on an EPS of another type, which a setter would silently pass over
        call(f"EPSDenseSI{name}", self._eps, *arguments)

    def _pin(self, name: str) -> float | None:
        pinned, value = self._get(name, c_int, c_double)
        return float(value) if pinned else None

    def _set_pin(self, name: str, value: float | None) -> None:
        if value is None:
            self._set("UnpinShift")
        else:
            self._set(f"Set{name}", c_double(value))

    @property
    def shift(self) -> float | None:
        """The pinned shift. Assigning None lets the solver choose."""
        return self._pin("Shift")

    @shift.setter
    def shift(self, value: float | None) -> None:
        self._set_pin("Shift", value)

    @property
    def scaled_shift(self) -> float | None:
        """The same in units of ||A|| / ||B||. Either pin replaces the other."""
        return self._pin("ScaledShift")

    @scaled_shift.setter
    def scaled_shift(self, value: float | None) -> None:
        self._set_pin("ScaledShift", value)

    @property
    def growth_max(self) -> float:
        """The largest growth that a pinned shift may cause."""
        return self._real("GrowthMax")

    @growth_max.setter
    def growth_max(self, value: float) -> None:
        self._set("SetGrowthMax", c_double(value))

    @property
    def refine(self) -> bool:
        """False runs the paper's algorithm as printed."""
        return bool(self._get("Refine", c_int)[0])

    @refine.setter
    def refine(self, value: bool) -> None:
        self._set("SetRefine", bool(value))

    @property
    def rank_tol(self) -> float | None:
        """B has no mass where it is below this fraction of its largest diagonal entry. None drops only noise."""
        value = self._real("RankTol")
        return None if value == _DEFAULT else value

    @rank_tol.setter
    def rank_tol(self, value: float | None) -> None:
        self._set("SetRankTol", c_double(_DEFAULT if value is None else value))

    @property
    def overlap_tol(self) -> float | None:
        """Only the eigenvectors of B whose eigenvalues exceed this are kept. None sets no such cut."""
        value = self._real("OverlapTol")
        return None if value == _DEFAULT else value

    @overlap_tol.setter
    def overlap_tol(self, value: float | None) -> None:
        self._set("SetOverlapTol", c_double(_DEFAULT if value is None else value))

    @property
    def input_error(self) -> float:
        """The relative error that the entries of A and B carry."""
        return self._real("InputError")

    @input_error.setter
    def input_error(self, value: float) -> None:
        self._set("SetInputError", c_double(value))

    @property
    def check_count(self) -> bool:
        """Whether inertia confirms the number of eigenvalues. Until this is set, it does so only where in doubt."""
        return bool(self._get("CheckCount", c_int)[0])

    @check_count.setter
    def check_count(self, value: bool) -> None:
        self._set("SetCheckCount", bool(value))

    @property
    def backend(self) -> str:
        """"auto", "lapack", "scalapack" or "mumps"."""
        return _BACKENDS[int(self._get("Backend", c_int)[0])]

    @backend.setter
    def backend(self, name: str) -> None:
        self._set("SetBackend", _backend_number(name))

    @property
    def st_backend(self) -> str:
        """The back end of the EPS's ST, which must have the type densesi. The EPS itself may have any type."""
        number = c_int()
        call("STDenseSIGetBackend", self._eps.getST(), ctypes.byref(number))
        return _BACKENDS[number.value]

    @st_backend.setter
    def st_backend(self, name: str) -> None:
        if name != self.st_backend:
            call("STDenseSISetBackend", self._eps.getST(), _backend_number(name))

    def set_stage_monitor(self, monitor: Callable[[str], object] | None) -> None:
        """Has a function called, on the first rank, with a description of each stage as it begins. None removes it."""
        def relay(stage: bytes, _context: int | None) -> None:
            if monitor is not None:
                monitor(stage.decode())

        callback = _STAGE_MONITOR(relay)
        self._set("SetStageMonitor", callback, None)
        self._eps.setAttr("densesi_stage_monitor", callback)  # keeps it alive


def compare(eps: Any) -> None:
    """After a solve: runs the same request by Krylov methods and LAPACK, and prints a table. Collective."""
    Settings(eps)._set("Compare", None)


class Results(_View, metaclass=abc.ABCMeta):
    """What the last solve of an EPS of type densesi found. Arrays follow the order of its pairs."""

    __slots__ = ()

    def _pairs(self) -> range:
        self._real("Growth")  # fails if there is no result
        return range(self._eps.getConverged())

    def _columns(self, indices: Collection[int], fill: Callable[[int, Any], object]) -> NDArray[Any]:
        """This rank's rows of the vectors that fill(i, vec) gives."""
        mats = self._eps.getOperators()
        column = mats[0].createVecRight()
        try:
            vectors = np.empty((column.getLocalSize(), len(indices)), bindings()[0].ScalarType, order="F")
            for k, i in enumerate(indices):
                fill(i, column)
                vectors[:, k] = column.array_r
            return vectors
        finally:
            for reference in [column] + [mat for mat in mats if mat]:
                reference.destroy()  # petsc4py only queues what is dropped

    @property
    def counts(self) -> Counts:
        """The numbers of finite and infinite eigenvalues, and the dimension of the null space that A and B share.

        Collective. After a solve for a few pairs it may solve for the rest."""
        return Counts(*self._get("Counts", self._int, self._int, self._int))

    @property
    def rank(self) -> int:
        """The rank given to B."""
        return int(self._get("Rank", self._int, c_double)[0])

    @property
    def discarded(self) -> float:
        """The norm of what that rank left out, as a fraction of ||B||."""
        return float(self._get("Rank", self._int, c_double)[1])

    @property
    def value_errors(self) -> NDArray[np.float64]:
        """An estimate of the absolute error of each eigenvalue."""
        return np.array([self._get("ValueError", c_double, index=i)[0] for i in self._pairs()], np.float64)

    @property
    def determined(self) -> NDArray[np.bool_]:
        """For each eigenvalue, whether that error is small enough to place it among its neighbours."""
        return np.array([self._get("Determined", c_int, index=i)[0] for i in self._pairs()], np.bool_)

    @property
    def projection(self) -> Projection:
        """How many directions were projected out of both matrices, and up to which eigenvalue of B."""
        return Projection(*self._get("Projection", self._int, c_double))

    @property
    def backward_errors(self) -> NDArray[np.float64]:
        """The relative change to A and B that makes each pair exact."""
        return np.array([self._eps.getErrorEstimate(i) for i in self._pairs()], np.float64)

    @property
    def alpha_beta(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The eigenvalues as beta A v = alpha B v: the pairs, then (1, 0) for each infinite one. Collective."""
        converged = self._eps.getConverged()
        indices = [*self._pairs(), *range(converged, converged + self.counts.infinite)]
        alpha, beta = np.reshape([self._get("AlphaBeta", c_double, c_double, index=i) for i in indices], (-1, 2)).T
        return alpha, beta

    @property
    def infinite_eigenvectors(self) -> NDArray[Any]:
        """This rank's rows of an orthonormal basis of the null space of B, less the part that A shares. Collective."""
        def fill(i: int, column: Any) -> None:
            call("EPSDenseSIGetInfiniteEigenvector", self._eps, self._int(i), c_void_p(column.handle))

        return self._columns(range(self._get("NumInfiniteEigenvectors", self._int)[0]), fill)

    @property
    def shift(self) -> float:
        """The shift that was used; infinite if none was needed."""
        return float(self._get("ShiftUsed", c_double, c_double)[0])

    @property
    def scaled_shift(self) -> float:
        """The same in units of ||A|| / ||B||."""
        return float(self._get("ShiftUsed", c_double, c_double)[1])

    @property
    def growth(self) -> float:
        """The factor by which that shift amplifies rounding errors."""
        return self._real("Growth")

    @property
    def backend(self) -> str:
        """The back end that was used."""
        return _BACKENDS[int(self._get("BackendUsed", c_int)[0])]

    @property
    def turn(self) -> str:
        """A sentence on how the pencil was turned to give it a positive semidefinite B; empty if it was not."""
        return str(self._get("Turn", c_char_p)[0].decode())

    @property
    def count_confirmed(self) -> bool:
        """Whether inertia confirmed that no wanted eigenvalue is missing."""
        return bool(self._get("CountCheck", c_int, c_char_p)[0])

    @property
    def count_check(self) -> str:
        """A sentence that says so, or why the count is wrong; empty if no count was made, or noise left it open."""
        return str(self._get("CountCheck", c_int, c_char_p)[1].decode())

    @property
    def blamed_matrix(self) -> str | None:
        """After a solve that failed: "a" or "b", if that matrix is the cause."""
        return {0: "a", 1: "b"}.get(self._get("BlamedMatrix", self._int)[0])
