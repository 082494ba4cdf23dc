"""The C interface of xylem.h. ctypes releases the GIL around each call."""
import ctypes
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any

from . import errors

_BUNDLED = Path(__file__).with_name("libxylem.so.0")
library = ctypes.CDLL(str(_BUNDLED) if _BUNDLED.exists() else _BUNDLED.name)
library.xylem_version.restype = library.xylem_message.restype = c_char_p

_ERRORS = {1: errors.UsageError, 2: errors.QuerySyntaxError, 3: errors.NotFoundError,
           4: errors.NotAnIndexError, 5: errors.DamagedError, 6: errors.TooNewError,
           12: errors.CancelledError}
KINDS = ("", "document", "element", "attribute", "text", "comment", "processing-instruction", "namespace",
         "boolean", "number", "string")
TEXT, DOCUMENT, LABEL, PATH, NAME, NAMESPACE_URI, BYTES, XML, SNIPPET, PLAIN_TEXT = range(1, 11)
PARENT, FIRST_CHILD, NEXT_SIBLING, PREVIOUS_SIBLING = range(1, 5)
HINTS, WARNINGS, PLAN = range(1, 4)
TYPES = ("", "text", "list", "integer", "number", "date", "boolean", "text", "list", "json", "any")


def check(status: int) -> None:
    if status:
        raise _ERRORS.get(status, errors.Error)(library.xylem_message().decode(errors="backslashreplace"))


def encode(text: str) -> bytes:
    if "\0" in text:
        raise errors.UsageError(f"{text!r} holds a NUL character, which no XML does")
    return text.encode(errors="surrogateescape")


def unsigned(number: int) -> c_uint64:
    if not 0 <= number < 2**64:
        raise errors.UsageError(f"{number} is out of range")
    return c_uint64(number)


class Handle:
    """Owns what a function makes, and keeps alive the memory, if any, that its index lies in."""

    _close = library.xylem_close

    def __init__(self, function: Any, *arguments: object, memory: object = None) -> None:
        self._as_parameter_ = c_void_p()
        self.memory = memory
        check(function(*arguments, byref(self._as_parameter_)))

    def __bool__(self) -> bool:
        return bool(self._as_parameter_)

    def close(self) -> None:
        self._close(self._as_parameter_)
        self.memory = None

    __del__ = close

    def make(self, function: Any, *arguments: object) -> "Handle":
        return Handle(function, self, *arguments, memory=self.memory)

    def count(self, function: Any, *arguments: object) -> int:
        count = c_uint64()
        check(function(self, *arguments, byref(count)))
        return count.value

    def kind(self) -> str:
        kind = c_int()
        check(library.xylem_kind(self, byref(kind)))
        return KINDS[kind.value]

    def number(self) -> float:
        number = c_double()
        check(library.xylem_number(self, byref(number)))
        return number.value

    def raw(self, field: int) -> bytes:
        text, size = c_void_p(), c_size_t()
        check(library.xylem_field(self, field, byref(text), byref(size)))
        return (ctypes.c_char * size.value).from_address(text.value or 0).raw

    def text(self, field: int) -> str:
        return self.raw(field).decode(errors="surrogateescape")
