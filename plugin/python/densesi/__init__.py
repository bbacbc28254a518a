"""A dense, direct solver for A v = lambda B v whose B may be singular.

eigh() and eigvalsh() solve NumPy arrays and SciPy sparse matrices. Where the SLEPc plugin is installed, importing this
module also registers the type "densesi" with slepc4py, and Settings and Results reach the functions of densesi.h for
any EPS of that type.
"""
from pathlib import Path as _Path

from . import _core, _library
from ._eigh import eigh, eigvalsh
from ._eps import Results, Settings, compare
from ._errors import Error
from ._files import FileMatrix, read, read_pencil
from ._participation import Participation, participation
from ._prepared import Prepared, prepare
from ._problem import Counts, Projection

__all__ = ["Counts", "Error", "FileMatrix", "Participation", "Prepared", "Projection", "Results", "Settings", "compare",
           "eigh", "eigvalsh", "participation", "prepare", "read", "read_pencil"]
__version__ = _Path(__file__).with_name("version.txt").read_text(encoding="utf-8").strip()  # CMake writes it

_library.register(required=not _core.IS_BUILT)
