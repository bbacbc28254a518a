"""Gives a problem to the core, or to the plugin if it needs something of that."""
from __future__ import annotations

import functools
import math
import os
import re
import sys
from typing import Any

import numpy as np

from . import _core, _library, _plugin
from ._problem import Array, Counts, Problem, Report, Spectrum, Wanted

# Below this order, or with mass on more of the unknowns, the plugin would not choose its mumps back end either.
_LEAST_ORDER_TO_CONDENSE = 500
_MOST_MASS_TO_CONDENSE = 0.5


def _mentions_prefix(options: str, depth: int = 0) -> bool:
    """Whether some options, or the files of options that they name, hold one for eigh()."""
    options = re.sub("#.*", "", options)
    files = re.findall(r"-options_file\w*\s+(\S+)", options) if depth < 8 else []  # a file may name itself
    return bool(re.search(rf"(?<![\w/.])-?{_plugin.OPTIONS_PREFIX}\w*(?![\w/.])", options)) or \
        any(_mentions_prefix(_text_of(file), depth + 1) for file in files)


def _text_of(path: str) -> str:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


@functools.lru_cache(maxsize=1)
def _has_options_at_start(options: str) -> bool:
    files = (os.path.expanduser("~/.petscrc"), ".petscrc", "petscrc")
    return any(map(_mentions_prefix, (options, os.environ.get("PETSC_OPTIONS_YAML", ""), *map(_text_of, files))))


def _has_options() -> bool:
    """Whether PETSc has options for eigh(), or would have if it were started."""
    petsc = sys.modules.get("petsc4py.PETSc")
    if petsc and hasattr(petsc, "Sys") and petsc.Sys.isInitialized() and not petsc.Sys.isFinalized():
        return bool(petsc.Options(_plugin.OPTIONS_PREFIX).getAll())
    return _has_options_at_start(os.environ.get("PETSC_OPTIONS", ""))


def _suits_mumps(problem: Problem) -> bool:
    if problem.b is None or isinstance(problem.a, np.ndarray) or isinstance(problem.b, np.ndarray):
        return False
    if problem.overlap_tol is not None:
        return False
    with_mass = len(np.unique(problem.b.nonzero()[0]))
    return problem.order >= _LEAST_ORDER_TO_CONDENSE and with_mass <= _MOST_MASS_TO_CONDENSE * problem.order


def _plugin_condenses(problem: Problem) -> bool:
    build = _library.installed()
    has_mumps = build.get("mumps") == "1"
    return has_mumps and (build["scalar"] == "complex" or not problem.is_complex) and _library.is_usable()


def _route(problem: Problem) -> Any:
    needs_plugin = not _core.IS_BUILT or _has_options() or (_suits_mumps(problem) and _plugin_condenses(problem))
    return _plugin if needs_plugin else _core


def core_takes_arrays() -> bool:
    return _core.IS_BUILT and not _has_options()


def _nothing() -> Spectrum:
    report = Report(Counts(0, 0, 0), 0, 0.0, math.inf, math.inf, 1.0, "lapack", "", "")
    return Spectrum(np.empty(0), np.empty(0), np.empty(0), np.empty(0), lambda _: np.empty((0, 0)), report)


def _on_route(problem: Problem, work: str, *arguments: Any) -> Any:
    route = _route(problem)
    try:
        return getattr(route, work)(problem, *arguments)
    except MemoryError as error:
        if route is _core and _suits_mumps(problem):
            raise MemoryError(f"{error}. Or install densesi's SLEPc plugin with MUMPS, as docs/install.md shows: it "
                              "condenses the unknowns without mass") from None
        raise


def solve(problem: Problem, wanted: Wanted) -> Spectrum:
    spectrum: Spectrum = _on_route(problem, "solve", wanted) if problem.order else _nothing()
    return spectrum


def infinite_eigenvectors(problem: Problem, counts: Counts) -> Array:
    vectors: Array = _on_route(problem, "infinite_eigenvectors") if counts.infinite else np.empty((problem.order, 0))
    return vectors
