"""The module's exception, and the solver's messages with the cures that Python has."""
from __future__ import annotations

import re
import sys
import warnings

import numpy as np

# The plugin names the ways out that a SLEPc program has, and the core those of a C program.
_CURES = [
    (r"(its lower triangle is filled: fill both, or) .*", r"\1 pass lower=True"),
    (r"(its upper triangle is filled: fill both, or) .*", r"\1 pass lower=False"),
    (r"Correct the matrix, or", "Correct the matrix, pass lower=True to read one triangle as SciPy does, or"),
    (r"such as -eps_type \w+", "such as scipy.linalg.eig"),
    (r"LAPACK's xGGEV", "scipy.linalg.eig"),
    (r"Use (more ranks with the scalapack back end|a larger machine), or for a few pairs .*",
     "Use a larger machine, or for a few pairs scipy.sparse.linalg.eigsh with a sigma"),
    (r"-eps_type lapack.*-eps_target X", "scipy.linalg.eig"),
    (r"^the count (.*)(Unpin any shift, or set|Set)", r"The count \1Give"),
    (r"Use more ranks( or a larger machine)?", "Use a larger machine"),
    (r"(?:-eps_densesi_)?(input_error|rank_tol|overlap_tol) (?=\d)", r"\1="),
    (r"-eps_densesi_(input_error|rank_tol|overlap_tol)", r"\1"),
    (r" -eps_", " -eigh_eps_"),
]


class Error(np.linalg.LinAlgError, ValueError):
    """Bad input, or a wanted pair that failed its check. SciPy raises one of the two base classes for these."""

    __module__ = "densesi"
    matrix: str | None = None
    """"a" or "b", if eigh() blames that argument."""


def blaming(name: str | None, message: str) -> Error:
    error = Error(message)
    error.matrix = name
    return error


def in_pythons_terms(message: str) -> str:
    for pattern, cure in _CURES:
        message = re.sub(pattern, cure, message)
    return message


def warn(message: str) -> None:
    """A RuntimeWarning that names the line of the first caller outside this module."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def failed_check(passed: int) -> Error:
    return Error(f"Some wanted pairs failed the check of their errors; {passed} passed. Ask for a part of the spectrum "
                 "with subset_by_value, or give input_error if the entries have few digits")
