"""Lets Python's signal handlers run between the stages of a solve, so that Ctrl-C ends it."""
from __future__ import annotations

import ctypes
import threading
from collections.abc import Iterator

# It stands for on_stage, and ignores the arguments.
_Callback = ctypes.CFUNCTYPE(ctypes.c_int)

# Below this order a whole solve is over before a user would wonder.
_LEAST_ORDER = 200


def _answers(caught: list[BaseException]) -> Iterator[int]:
    """A handler runs as soon as Python code does. A function would not have reached its try by then, and ctypes would
    drop the exception; but a generator resumes inside it."""
    try:
        while True:
            yield 0
    except GeneratorExit:
        return
    except BaseException as exception:
        caught.append(exception)
    yield 1


class SignalWatch:
    """on_stage is the address of a callback, or None where there is nothing to watch for."""

    def __init__(self, order: int) -> None:
        self._caught: list[BaseException] = []
        self.on_stage = None
        if order >= _LEAST_ORDER and threading.current_thread() is threading.main_thread():
            answers = _answers(self._caught)
            next(answers)
            self._callback = _Callback(answers.__next__)
            self.on_stage = ctypes.cast(self._callback, ctypes.c_void_p).value

    def raise_what_was_caught(self) -> None:
        if self._caught:
            raise self._caught.pop()
