"""A dense, direct solver for A v = lambda B v whose B may be singular.

eigh() solves NumPy arrays and SciPy sparse matrices. Importing this module also registers the type "densesi" with
slepc4py, and Settings and Results reach the functions of densesi.h for any EPS of that type.
"""
from ._eigh import eigh
from ._eps import Counts, Results, Settings
from ._library import BUILD, Error, register

__all__ = ["Counts", "Error", "Results", "Settings", "eigh"]
__version__: str = BUILD["version"]

register()
