"""What questions give back: rows, which are plain named tuples, and nodes, which lead to others."""
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from . import _native as c
from ._native import Handle, library
from ._options import Option, Variables, make_options

T = TypeVar("T")


class Row(NamedTuple):
    doc: str
    label: str
    path: str
    kind: str
    text: str


class Value(NamedTuple):
    """The row of an expression that gives no nodes."""
    value: bool | float | str


class _HitFields(NamedTuple):
    doc: str
    label: str
    path: str
    kind: str
    score: float
    snippet: str


class Hit(_HitFields):
    """Beside the fields of the tuple, it has the places of the words in the snippet, as [begin, end], and the
    label of the element that the snippet is from."""
    matches: Sequence[Sequence[int]] = ()
    passage: str = ""


def read_row(item: Handle) -> Row | Value:
    kind = item.kind()
    if kind == "string":
        return Value(item.text(c.TEXT))
    if kind in ("number", "boolean"):
        return Value(item.number() if kind == "number" else bool(item.number()))
    return Row(item.text(c.DOCUMENT), item.text(c.LABEL), item.text(c.PATH), kind, item.text(c.TEXT))


def _read_item(item: Handle) -> "Node | bool | float | str":
    return read_row(item)[0] if item.kind() in ("string", "number", "boolean") else Node(item)


class Rows(Iterator[T]):
    """Makes each row as it is read. It stays valid when its index is closed."""

    def __init__(self, cursor: Handle, read: Callable[[Handle], T], options: Handle | None = None) -> None:
        self._cursor, self._read, self._options = cursor, read, options

    def __next__(self) -> T:
        item = self._cursor.make(library.xylem_next)
        if not item:
            raise StopIteration
        return self._read(item)

    def count(self) -> int:
        """Uses up the remaining rows and counts them, often without visiting them."""
        return self._cursor.count(library.xylem_count)

    def cancel(self) -> None:
        """Makes a query that another thread is reading raise CancelledError."""
        c.check(library.xylem_cancel(self._options))


class Node:
    """A node of one version of a document. It stays valid when its index is closed."""

    def __init__(self, item: Handle) -> None:
        self._item = item

    def row(self) -> Row | Value:
        return read_row(self._item)

    def name(self) -> str:
        return self._item.text(c.NAME)

    def text(self) -> str:
        return self._item.text(c.TEXT)

    def plain_text(self) -> str:
        """As a reader would copy it: white space is collapsed, and a blank parts fields."""
        return self._item.text(c.PLAIN_TEXT)

    def query(self, xpath: str, variables: Variables = None,
              **options: Option) -> "list[Node | bool | float | str]":
        """Evaluates XPath with this node as the context."""
        given = make_options(variables, options)
        return list(Rows(self._item.make(library.xylem_query_from, c.encode(xpath), given), _read_item))

    def xml(self) -> str:
        """Well-formed, and in need of no context."""
        return self._item.text(c.XML)

    def source(self) -> bytes:
        """As stored, in the document's own encoding."""
        return self._item.raw(c.BYTES)

    def attributes(self) -> dict[str, str]:
        return {node.name(): node.text() for node in Rows(self._item.make(library.xylem_attributes), Node)}

    def parent(self) -> "Node | None":
        return self._walk(c.PARENT)

    def next_sibling(self) -> "Node | None":
        return self._walk(c.NEXT_SIBLING)

    def previous_sibling(self) -> "Node | None":
        return self._walk(c.PREVIOUS_SIBLING)

    def children(self) -> Iterator["Node"]:
        child = self._walk(c.FIRST_CHILD)
        while child:
            yield child
            child = child.next_sibling()

    def _walk(self, direction: int) -> "Node | None":
        item = self._item.make(library.xylem_walk, direction)
        return Node(item) if item else None
