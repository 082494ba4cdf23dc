"""Wraps a table's Arrow C stream in the capsule that Arrow's Python interface asks for."""
import ctypes
import sys
import threading
from ctypes import c_char_p, c_void_p, py_object

from ._native import Handle, check, library

_CAPSULE_NAME = b"arrow_array_stream"
_new_capsule = ctypes.PYFUNCTYPE(py_object, c_void_p, c_char_p, c_void_p)(("PyCapsule_New", ctypes.pythonapi))


class _Stream(ctypes.Structure):
    _fields_ = [("get_schema", c_void_p), ("get_next", c_void_p), ("get_last_error", c_void_p),
                ("release", ctypes.CFUNCTYPE(None, c_void_p)), ("private_data", c_void_p)]


class _Export:
    """A destructor written in Python would swallow the exception of a consumer that fails. So the capsule has
    none, and its stream is released at a later export, once nobody else refers to it."""

    def __init__(self, table: Handle) -> None:
        self.stream = _Stream()
        check(library.xylem_table_arrow(table, ctypes.byref(self.stream)))
        self.capsule: object = _new_capsule(ctypes.addressof(self.stream), _CAPSULE_NAME, None)
        self.own_references = sys.getrefcount(self.capsule)

    def release_if_unused(self) -> bool:
        if sys.getrefcount(self.capsule) > self.own_references:
            return False
        if self.stream.release:  # a consumer that takes the stream clears this
            self.stream.release(ctypes.addressof(self.stream))
        return True


_exports: list[_Export] = []
_turn = threading.Lock()

# The bytes of indexes in memory. A consumer does not say when it is done with them, so they stay.
_pinned: dict[int, object] = {}


def export_stream(table: Handle) -> object:
    with _turn:
        _pinned[id(table.memory)] = table.memory
        _exports[:] = [export for export in _exports if not export.release_if_unused()]
        _exports.append(_Export(table))
        return _exports[-1].capsule
