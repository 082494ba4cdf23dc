"""Turns keyword arguments into the options of the C interface, which are spelled as the command's are."""
from collections.abc import Mapping, Sequence
from ctypes import c_double

from ._native import Handle, check, encode, library

Variables = Mapping[str, bool | float | str] | None
Option = bool | float | str | Sequence[str] | Mapping[str, str | float] | None


def _spellings(name: str, value: Option) -> list[str]:
    if value is None:
        return []
    if isinstance(value, Mapping):
        return [f"{key}={item}" for key, item in value.items()]
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [""] if name == "doc" and not value else list(value)  # an empty choice of documents has none
    return [str(value).lower() if isinstance(value, bool) else str(value)]


def make_options(variables: Variables, settings: Mapping[str, Option]) -> Handle:
    options = Handle(library.xylem_options_new)
    for name, setting in settings.items():
        for text in _spellings(name, setting):
            check(library.xylem_set(options, encode(name.rstrip("_").replace("_", "-")), encode(text)))
    for name, value in (variables or {}).items():
        if isinstance(value, str):
            check(library.xylem_bind_string(options, encode(name), encode(value)))
        elif isinstance(value, bool):
            check(library.xylem_bind_boolean(options, encode(name), value))
        else:
            check(library.xylem_bind_number(options, encode(name), c_double(value)))
    return options
