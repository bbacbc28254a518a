"""The matrices in files, as densesi-solve reads them."""
from __future__ import annotations

import os
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._errors import Error

_ENTRY = np.dtype([("row", np.int64), ("col", np.int64), ("value", np.complex128)])


class FileMatrix(NamedTuple):
    """What read() returns."""

    matrix: Any
    labels: list[Any] | None  # for each unknown a pair (node, dof), or the text that a table gives it
    input_error: float  # for eigh(); 0 unless the entries clearly were rounded
    notes: list[str]  # on how the file was read


def _assembled(entries: Any, order: int) -> Any:
    values = entries["value"] if entries["value"].imag.any() else entries["value"].real
    places = entries["row"], entries["col"]
    if 2 * len(entries) <= order**2:
        try:
            import scipy.sparse
            return scipy.sparse.csr_array((values, places), (order, order))
        except ImportError:
            pass
    matrix = np.zeros((order, order), values.dtype)
    np.add.at(matrix, places, values)
    return matrix


def _read(*paths: Any) -> list[FileMatrix]:
    names = [b"" if path is None else os.fsencode(path) for path in paths]
    if not names[0] or any(b"\0" in name for name in names):
        raise Error(f"The name of a file must not be empty or hold a null character, as in {paths!r}")
    pieces = _native.call("read", *names)
    order = int(np.frombuffer(pieces["order"][0], np.int64)[0])
    dofs = [(node, dof) for node, dof in np.frombuffer(pieces["dofs"][0], np.int64).reshape(-1, 2).tolist()]
    texts, notes = ([text.decode(errors="replace") for text in pieces[name]] for name in ("label", "note"))
    return [FileMatrix(_assembled(np.frombuffer(entries, _ENTRY), order), list(dofs or texts) or None, rounding, notes)
            for entries, rounding in zip(pieces["entries"], np.frombuffer(pieces["rounding"][0]).tolist())]


def read(path: str | os.PathLike[str]) -> FileMatrix:
    """The matrix that densesi-solve -f1 path would take as A. "FILE:NAME" chooses one of several.

    It is a SciPy sparse array if it is mostly zero and SciPy is installed, and else a NumPy array.
    """
    return _read(path, None)[0]


def read_pencil(a: str | os.PathLike[str],
                b: str | os.PathLike[str] | None = None) -> tuple[FileMatrix, FileMatrix | None]:
    """A and B on the same unknowns, as densesi-solve -f1 a -f2 b would take them. B is None if there is none.

    Exports leave out the unknowns that have no entry, so a mass matrix that is read alone may be too small.
    """
    matrices = _read(a, b)
    return matrices[0], matrices[1] if len(matrices) > 1 else None
