"""eigh() for stacks of small matrices, with the loop in the core. Whatever needs a word to the user is left to the loop
in _stacks.py."""
from __future__ import annotations

import math
from typing import Any

import numpy as np

from . import _c_interface, _core
from ._pencil import Call
from ._problem import Problem

_LARGEST_ORDER = 128  # beyond it a loop in Python costs nothing to speak of
_ENTRIES_AT_ONCE = 1 << 17  # which bounds the copies, and the wait for Ctrl-C


def suits_small_stack(a: Any, b: Any, call: Call) -> bool:
    return (0 < a.shape[-1] <= _LARGEST_ORDER and isinstance(a, np.ndarray) and (b is None or isinstance(b, np.ndarray))
            and not (call.full_output or call.include_infinite or call.subset.by_value or call.subset.at_point)
            and (call.subset.by_index is None or call.subset.has_fixed_length))


def _members(matrices: Any, shape: tuple[int, ...], places: slice, dtype: Any) -> Any:
    """Some members of a stack, counted as if it were flat, each in C order."""
    if matrices is None:
        return None
    square, count = matrices.shape[-2:], places.stop - places.start
    if math.prod(matrices.shape[:-2]) == 1:
        return np.broadcast_to(np.require(matrices.reshape(square), dtype, ("C", "A")), (count, *square))
    whole = np.broadcast_to(matrices, shape + square)
    if len(shape) == 1 or whole.flags.c_contiguous:
        return np.require(whole.reshape(-1, *square)[places], dtype, ("C", "A"))
    return np.require(whole[np.unravel_index(np.arange(places.start, places.stop), shape)], dtype, ("C", "A"))


def solve_small_stack(stacks: Problem, lower: bool | None, call: Call) -> tuple[Any, Any] | None:
    """The values and the vectors; or None if the members differ in their numbers of them, or one has an error or
    a warning."""
    try:
        shape = np.broadcast_shapes(*(matrices.shape[:-2] for matrices in stacks.matrices))
    except ValueError:
        return None
    order, total, dtype = stacks.a.shape[-1], math.prod(shape), np.complex128 if stacks.is_complex else np.float64
    asked: dict[str, Any] = {"input_error": stacks.input_error, **stacks.tolerances,
                             "prepared": stacks.kept and stacks.kept.address}
    if call.subset.by_index:
        asked.update(range=_c_interface.BY_INDEX, first=call.subset.by_index[0], last=call.subset.by_index[1])
    width = call.subset.full_length(order)
    values, counts = np.empty((total, width), call.precision.of_values), np.empty(total, int)
    vectors = np.empty((total, order, 0 if call.values_only else width), call.precision.of_vectors)

    for first in range(0, total, step := max(16, _ENTRIES_AT_ONCE // order**2)):
        places = slice(first, min(total, first + step))
        a, b = _members(stacks.a, shape, places, dtype), _members(stacks.b, shape, places, dtype)
        found, rows, counts[places] = _core.solve_many(a, b, lower, call.values_only, **asked)
        if counts[places].min() < 0:
            return None
        if counts[places].min() < width:
            missing = np.arange(order) >= counts[places, None]
            found[missing] = np.nan
            if rows is not None:
                rows[missing] = 0
        values[places] = found[:, :width]
        if rows is not None:
            vectors[places] = rows[:, :width].swapaxes(1, 2)
    if total == 0 or not (call.pad or counts.min() == counts.max()):
        return None
    count = width if call.pad else counts[0]
    vectors = np.ascontiguousarray(vectors[..., :count])
    return np.ascontiguousarray(values[:, :count]).reshape(*shape, count), vectors.reshape(*shape, *vectors.shape[1:])
