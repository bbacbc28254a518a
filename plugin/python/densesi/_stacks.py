"""eigh() for stacks of matrices, whose leading dimensions broadcast as in NumPy."""
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._errors import Error, blaming, warn
from ._pencil import Answer, Call


def _member(matrices: Any, shape: tuple[int, ...], index: tuple[int, ...]) -> Any:
    if matrices is None or len(matrices.shape) == 2:
        return matrices
    return np.broadcast_to(matrices, shape + matrices.shape[-2:])[index]


def _common_length(answers: list[Answer], shape: tuple[int, ...]) -> int:
    lengths = [len(answer.values) for answer in answers]
    other = next((k for k, length in enumerate(lengths) if length != lengths[0]), None)
    if other is not None:
        index = tuple(map(int, np.unravel_index(other, shape)))
        fact = f"The first problem of the stack has {lengths[0]} eigenvalues and that at {index} has {lengths[other]}"
        if not any(answer.was_cut for answer in answers):
            raise Error(f"{fact}. Give pad=True, or ask for as many of each with subset_by_index")
        warn(f"{fact}, after the cut of b. The missing ones are NaN; pad=True says that this is expected")
    return max(lengths)


def solve_stack(a: Any, b: Any, call: Call, solve: Callable[[Any, Any], Answer]) -> tuple[Any, Any, Any]:
    """The values, vectors and results of solve() for each member, stacked alike."""
    try:
        shape = np.broadcast_shapes(a.shape[:-2], () if b is None else b.shape[:-2])
    except ValueError:
        raise blaming("b", f"a has the shape {a.shape} and b has {b.shape}. Their stacks must broadcast") from None
    order = a.shape[-1]

    def room_for(count: int) -> tuple[Any, Any]:
        vectors = None if call.values_only else np.empty((*shape, order, count), call.precision.of_vectors)
        return np.empty((*shape, count), call.precision.of_values), vectors

    answers = []
    for index in np.ndindex(*shape):
        try:
            answers.append(solve(_member(a, shape, index), _member(b, shape, index)))
        except Error as error:
            raise blaming(error.matrix, f"{error} (at {index} in the stack)") from None
    count = _common_length(answers, shape) if answers else call.subset.full_length(order)
    (values, vectors), results = room_for(count), np.empty(shape, object)
    answers.reverse()
    for index in np.ndindex(*shape):
        answer = answers.pop().padded(count)  # which frees its vectors once they are copied
        values[index], results[index] = answer.values, answer.results
        if vectors is not None:
            vectors[index] = answer.vectors
    return values, vectors, results
