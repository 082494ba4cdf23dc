"""Opening an index, and asking it questions."""
import os
from collections.abc import Mapping, Sequence
from ctypes import c_double, c_size_t

from ._native import TEXT, Handle, check, encode, library, unsigned
from .rows import Hit, Node, Row, Rows, Value, read_hit, read_row

Variables = Mapping[str, bool | float | str] | None
Option = bool | float | str | Sequence[str] | Mapping[str, str | float]


def _spellings(value: Option) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={item}" for key, item in value.items()]
    if isinstance(value, Sequence) and not isinstance(value, str):
        return list(value) or [""]
    return [str(value).lower() if isinstance(value, bool) else str(value)]


def _options(variables: Variables, settings: Mapping[str, Option]) -> Handle:
    options = Handle(library.xylem_options_new)
    for name, setting in settings.items():
        for text in _spellings(setting):
            check(library.xylem_set(options, encode(name.rstrip("_").replace("_", "-")), encode(text)))
    for name, value in (variables or {}).items():
        if isinstance(value, str):
            check(library.xylem_bind_string(options, encode(name), encode(value)))
        elif isinstance(value, bool):
            check(library.xylem_bind_boolean(options, encode(name), value))
        else:
            check(library.xylem_bind_number(options, encode(name), c_double(value)))
    return options


class Index:
    """An index as one commit left it. It is safe to share between threads.

    Options are those of xylem.h, as in `in_="//p", limit=5, doc=["a*"], ns={"m": "urn:m"}, strict_ns=True`.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def __enter__(self) -> "Index":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._handle.close()

    def commit(self) -> int:
        return self._handle.count(library.xylem_commit)

    def at(self, commit: int | str) -> "Index":
        """The same index at a commit's number or a tag."""
        return Index(self._handle.make(library.xylem_at, encode(str(commit))))

    def query(self, xpath: str, variables: Variables = None, **options: Option) -> Rows[Row | Value]:
        given = _options(variables, options)
        return Rows(self._handle.make(library.xylem_query, encode(xpath), given), read_row, given)

    def nodes(self, xpath: str, variables: Variables = None, **options: Option) -> Rows[Node]:
        given = _options(variables, options)
        return Rows(self._handle.make(library.xylem_query, encode(xpath), given), Node, given)

    def search(self, words: str, variables: Variables = None, **options: Option) -> Rows[Hit]:
        given = _options(variables, options)
        return Rows(self._handle.make(library.xylem_search, encode(words), given), read_hit, given)

    def count_hits(self, words: str, variables: Variables = None, **options: Option) -> int:
        return self._handle.count(library.xylem_count_hits, encode(words), _options(variables, options))

    def documents(self, **options: Option) -> Rows[str]:
        given = _options(None, options)
        return Rows(self._handle.make(library.xylem_documents, given), lambda item: item.text(TEXT), given)

    def get(self, doc: str, label: str | None = None, version: int = 0) -> Node:
        """The element with a label, or else the document node. Version 0 is the current one."""
        element = None if label is None else encode(label)
        return Node(self._handle.make(library.xylem_get, encode(doc), element, unsigned(version)))


def open(path: str | os.PathLike[str]) -> Index:
    """A folder, or a file that `xylem pack` wrote."""
    return Index(Handle(library.xylem_open, encode(os.fsdecode(path))))


def open_descriptor(descriptor: int, offset: int = 0, size: int = 0) -> Index:
    """A packed index inside an open file. A size of 0 means up to its end."""
    return Index(Handle(library.xylem_open_descriptor, descriptor, unsigned(offset), unsigned(size)))


def open_memory(data: bytes) -> Index:
    """A packed index in a bytes object, which is not copied."""
    data = bytes(data)
    return Index(Handle(library.xylem_open_memory, data, c_size_t(len(data)), memory=data))
