"""Finds libdensesi and its slepc4py, registers the types, and turns PETSc's errors into exceptions."""
from __future__ import annotations

import contextlib
import ctypes
import functools
import importlib
import json
import os
import re
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

_HERE = Path(__file__).resolve().parent
BUILD = json.loads((_HERE / "build.json").read_text(encoding="utf-8"))  # CMake writes it
_PATH = (_HERE / BUILD["library"]).parent.resolve() / Path(BUILD["library"]).name
try:
    _LIBRARY = ctypes.PyDLL(str(_PATH))  # like slepc4py, PyDLL keeps other threads out of PETSc during a call
except OSError as failure:
    raise ImportError(f"densesi cannot load its library: {failure}. Build it, and move the two only together") from None
_LOCK = threading.RLock()  # keeps other threads from PETSc's start-up, and from its one error message
_OUT_OF_MEMORY = 55  # PETSC_ERR_MEM


class Error(np.linalg.LinAlgError, ValueError):
    """Bad input, or a wanted pair that failed its check. SciPy raises one of the two base classes for these."""

    __module__ = "densesi"
    matrix: str | None = None
    """"a" or "b", if eigh() blames that argument."""


def _find_bindings() -> None:
    """Makes the petsc4py and slepc4py that lie beside densesi's own PETSc and SLEPc importable.

    They come before Debian's default, which may have the other scalar type, unless the user has chosen already."""
    chosen = os.environ.get("PETSC_DIR") or "petsc4py" in sys.modules
    defaults = [k for k, entry in enumerate(sys.path) if str(entry).startswith(("/usr/lib/petsc/", "/usr/lib/slepc/"))]
    position = len(sys.path) if chosen or not defaults else defaults[0]
    for package, prefix in ("petsc4py", BUILD["petsc"]), ("slepc4py", BUILD["slepc"]):
        folders = [Path(prefix, place) for place in ("lib/python3/dist-packages", "lib")]
        sys.path[position:position] = [str(folder) for folder in folders if (folder / package).is_dir()]


def _require_same_library(package: str, function: str) -> None:
    """Another copy of PETSc or SLEPc in the process would never hear of densesi, or would crash on its objects."""
    def address(library: ctypes.CDLL) -> int | None:
        return ctypes.cast(library[function], ctypes.c_void_p).value

    wanted = f"This densesi was built for the PETSc in {BUILD['petsc']} and the SLEPc in {BUILD['slepc']}"
    try:
        folder = Path(str(importlib.import_module(package).__file__)).parent
    except ModuleNotFoundError as error:
        raise ImportError(f"{wanted}, but {sys.executable} finds no {package}. Install it for them") from error
    extensions = list(folder.glob("lib/**/*.so"))
    if extensions and all(address(ctypes.CDLL(str(path))) != address(_LIBRARY) for path in extensions):
        raise ImportError(f"{wanted}, but the {package} in {folder} uses another. "
                          "Set PETSC_DIR and SLEPC_DIR to those, or rebuild densesi with yours")


def register() -> None:
    """Registers the types now if PETSc runs, and else when it starts, so that slepc4py.init() can still follow."""
    _find_bindings()
    _require_same_library("petsc4py", "PetscInitialize")
    _require_same_library("slepc4py", "SlepcInitialize")
    # All ranks must start MPI together, and later only some may call eigh().
    several_ranks = any(os.environ.get(name, "1") != "1" for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE"))
    petsc_splits_path = re.search("[,:]", str(_PATH))
    if _petsc_runs() or several_ranks or petsc_splits_path:
        importlib.import_module("slepc4py").init(sys.argv)
        bindings()
    else:
        _LIBRARY.PetscOptionsSetValue(None, b"-dll_prepend", os.fsencode(_PATH))


def _petsc_runs() -> bool:
    running = ctypes.c_int()
    _LIBRARY.PetscInitialized(ctypes.byref(running))
    return bool(running)


@functools.lru_cache(maxsize=None)
def bindings() -> tuple[Any, Any]:
    """The modules PETSc and SLEPc, started and with the types registered."""
    with _LOCK:
        importlib.import_module("slepc4py").init(["-no_signal_handler"])  # signals stay Python's, unless PETSc runs
    from petsc4py import PETSc
    from slepc4py import SLEPc
    with exceptions(PETSc):
        if code := _LIBRARY.DenseSIRegister():
            raise PETSc.Error(code)
    return PETSc, SLEPc


@contextlib.contextmanager
def exceptions(petsc: Any) -> Iterator[None]:
    """Replaces a PETSc.Error, which lists C functions, by an exception that holds the message alone."""
    with _LOCK:
        petsc.Sys.pushErrorHandler("python")
        try:
            yield
        except petsc.Error as error:
            message = re.split(r"^\[ *\d+\] ", str(error), flags=re.MULTILINE)[-1]
            raise (MemoryError if error.ierr == _OUT_OF_MEMORY else Error)(message) from None
        finally:
            petsc.Sys.popErrorHandler()


def call(function: str, owner: Any, *arguments: Any) -> None:
    """Calls a function of densesi.h on an EPS or ST of slepc4py."""
    petsc, _ = bindings()
    if not owner:
        raise Error(f"This {type(owner).__name__} has not been created, or has been destroyed. Call its create()")
    with exceptions(petsc):
        if code := getattr(_LIBRARY, function)(ctypes.c_void_p(owner.handle), *arguments):
            raise petsc.Error(code)
