"""Calls the functions of native.cpp."""
from __future__ import annotations

import collections
import ctypes
from typing import Any

from . import _c_interface
from ._errors import Error

_Receiver = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_size_t)


def call(function: str, *arguments: Any) -> dict[str, list[bytes]]:
    """The pieces of the answer, under their names."""
    pieces: dict[str, list[bytes]] = collections.defaultdict(list)
    lost: list[BaseException] = []

    def receive(name: bytes, address: int, size: int) -> None:
        try:
            pieces[name.decode()].append(bytes((ctypes.c_char * size).from_address(address)) if size else b"")
        except BaseException as error:  # ctypes would print it, and go on
            lost.append(error)

    getattr(_c_interface.library(), f"densesi_python_{function}")(*arguments, _Receiver(receive))
    if lost:
        raise lost[0]
    for name, kind in ("memory", MemoryError), ("error", Error):
        if pieces[name]:
            raise kind(pieces[name][0].decode(errors="replace"))
    return pieces
