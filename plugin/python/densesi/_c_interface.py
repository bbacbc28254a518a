"""densesi_core.h, for ctypes. Other threads run during a call."""
from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_char, c_double, c_int, c_size_t, c_ssize_t, c_void_p
from pathlib import Path
from typing import Any

FILE = Path(__file__).with_name("core.so")
SUCCESS, BAD_ARGUMENT, OUT_OF_MEMORY, REFUSED, INACCURATE, INTERRUPTED = range(6)
ALL, BY_INDEX, BY_VALUE, INFINITE, NEAREST = range(5)
WARN_CUT, WARN_INDICES = 1, 8


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Options(ctypes.Structure):
    _fields_ = [("size", c_size_t), *_fields(c_int, "range first last"),
                *_fields(c_double, "lower upper input_error rank_tol overlap_tol"),
                *_fields(c_int, "a_by_rows b_by_rows allocate_vectors"),
                *_fields(c_void_p, "value_errors backward_errors standings on_stage context prepared"),
                ("target", c_double), ("count", c_int)]


class Result(ctypes.Structure):
    _fields_ = [("size", c_size_t),
                *_fields(c_int, "status warnings blamed count skipped finite infinite common_null rank projected"),
                *_fields(c_double, "noise_level discarded shift scaled_shift growth"),
                *_fields(c_void_p, "vectors owner"),
                ("message", c_char * 1024), ("turn", c_char * 512), ("count_check", c_char * 256)]


class Stack(ctypes.Structure):
    _fields_ = [("count", c_int), *_fields(c_ssize_t, "a_step b_step"), ("members", c_void_p)]


RESULT_SIZE = ctypes.sizeof(Result)


def default_options(**changed: Any) -> Options:
    return Options(**{"size": ctypes.sizeof(Options), "rank_tol": -1, "overlap_tol": -1, **changed})


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(FILE))
    except OSError as failure:
        raise ImportError(f"densesi cannot load its core: {failure}. Install that, or build densesi here") from None
    result = POINTER(Result)
    arguments = c_char, c_int, c_void_p, c_int, c_void_p, c_int, POINTER(Options), c_void_p, c_void_p, c_int, result
    for scalar in "real", "complex":
        getattr(loaded, f"densesi_solve_{scalar}").argtypes = arguments
        getattr(loaded, f"densesi_solve_stack_{scalar}").argtypes = POINTER(Stack), *arguments
    loaded.densesi_check_room.argtypes = c_int, c_int, c_int, result
    loaded.densesi_describe_threads.argtypes = loaded.densesi_release.argtypes = result,
    loaded.densesi_release.restype = None
    loaded.densesi_prepare.restype = c_void_p
    loaded.densesi_free_prepared.argtypes, loaded.densesi_free_prepared.restype = (c_void_p,), None
    return loaded


@functools.lru_cache(maxsize=None)
def function(stem: str, is_complex: bool) -> Any:
    return getattr(library(), f"densesi_{stem}_{'complex' if is_complex else 'real'}")
