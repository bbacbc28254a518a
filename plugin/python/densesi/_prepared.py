"""For many problems with one b."""
from __future__ import annotations

from typing import Any

from . import _core
from ._eigh import eigh
from ._matrices import checked


class Prepared:
    """What prepare() returns. Threads may share it."""

    __module__ = "densesi"

    def __init__(self, b: Any, options: dict[str, Any]) -> None:
        self._b, self._options = checked(b, "b").copy(), options
        self._kept = _core.Kept() if _core.IS_BUILT else None

    def eigh(self, a: Any, **options: Any) -> Any:
        """As densesi.eigh(a, b), with the options of prepare() unless they are given here."""
        return eigh(a, self._b, **{**self._options, **options}, _kept=self._kept)

    def eigvalsh(self, a: Any, **options: Any) -> Any:
        return self.eigh(a, eigvals_only=True, **options)


def prepare(b: Any, **options: Any) -> Prepared:
    """An object whose eigh(a) and eigvalsh(a) reuse all that depends on b alone, once the first of them has found it.

    That saves work for a positive definite b, and much with overlap_tol. It has a copy of b. The options are eigh()'s.
    """
    return Prepared(b, options)
