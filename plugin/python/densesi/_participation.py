"""How much of the mass each mode carries."""
from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._errors import Error, blaming
from ._matrices import checked
from ._problem import Array


class Participation(NamedTuple):
    """What participation() returns. The first three have a row for each mode and a column for each direction."""

    factors: Array  # v^H b r / v^H b v
    effective_masses: Array  # |v^H b r|^2 / v^H b v
    mass_fractions: Array  # their running sum over the total; 0 in a direction without mass
    total_masses: Array  # r^H b r
    modes: Array  # as given, but for the clusters that were turned


def _columns(given: Any, name: str, order: int | None) -> Any:
    array = given.toarray() if hasattr(given, "toarray") else np.asarray(given)
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2 or order not in (None, len(array)):
        raise Error(f"{name} needs a row for each unknown, of which there are {order}, and has the shape {array.shape}")
    if array.dtype.kind not in "biufc" or not np.isfinite(array).all():
        raise Error(f"{name} must hold finite numbers")
    return array.astype(np.result_type(array, np.float64))


def participation(v: Any, b: Any, directions: Any, *, values: Any = None, value_errors: Any = None) -> Participation:
    """The participation factors and effective masses of the modes v, for the mass matrix b (None for the identity).

    v and directions have a column for each mode and for each vector r of rigid motion.
    Equal modes may be mixed at will, which moves mass between them. Given the eigenvalues and their errors from
    eigh(full_output=True), each cluster is turned so that its first mode carries all of the first direction, the next
    all that is left of the second, and so on.
    """
    if b is not None and len((b := checked(b, "b")).shape) != 2:
        raise blaming("b", f"b must be one matrix, and has the shape {b.shape}")
    v = _columns(v, "v", None if b is None else b.shape[0])
    directions = _columns(directions, "directions", len(v))
    figures = [np.ascontiguousarray(each, float) for each in (values, value_errors) if each is not None]
    if len(figures) == 1 or any(each.shape != v.shape[1:] or not np.isfinite(each).all() for each in figures):
        raise Error(f"values and value_errors go together, and need a finite entry for each of the {v.shape[1]} modes")
    forces = directions if b is None else b @ directions
    masses, totals = (np.ascontiguousarray((x.conj() * bx).sum(axis=0).real, float)
                      for x, bx in ((v, v if b is None else b @ v), (directions, forces)))
    if not (np.isfinite(masses).all() and np.isfinite(totals).all()):
        raise blaming("b", "b must hold finite numbers")
    if not masses.all():
        raise Error(f"The mode v[:, {np.argmin(abs(masses))}] has no mass. Leave out infinite and padded ones")
    modes, rows = np.array(v.T, complex, order="C"), np.array(forces.T, complex, order="C")
    order, count, width = map(ctypes.c_int64, (*v.shape, len(rows)))
    pieces = _native.call("participation", order, count, modes.ctypes, masses.ctypes,
                          *([each.ctypes for each in figures] or (None, None)), width, rows.ctypes, totals.ctypes)

    def table(name: str, dtype: type) -> Any:
        return np.frombuffer(b"".join(pieces[name]), dtype).reshape(len(rows), len(modes)).T.copy()

    factors, effective, fractions = table("factors", complex), table("masses", float), table("fractions", float)
    if np.iscomplexobj(v) or np.iscomplexobj(forces):
        return Participation(factors, effective, fractions, totals, modes.T)
    return Participation(factors.real.copy(), effective, fractions, totals, modes.T.real.copy())
