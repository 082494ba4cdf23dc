"""The answer to a question: rows to iterate over, or to hand to a data frame."""
import json
import threading
import warnings
from collections import namedtuple
from collections.abc import Callable, Iterator
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint64
from functools import cache, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native as c
from ._arrow import export_stream
from ._native import Handle, check, library
from ._notebook import MOST_ROWS, table_html
from .errors import CellWarning
from .rows import Hit, Row, Rows, Value

if TYPE_CHECKING:
    import pandas

T = TypeVar("T")
Columns = list[list[Any]]

# Batches grow from one row, so that the first comes at once.
_MOST_BATCH_ROWS = 4096


def _make_hit(cells: tuple[Any, ...]) -> Hit:
    hit = Hit(*cells[:6])
    hit.matches, hit.passage = cells[6:]
    return hit


@cache
def _row_maker(names: tuple[str, ...]) -> Callable[[tuple[Any, ...]], Any]:
    if names == (*Hit._fields, "matches", "passage"):
        return _make_hit
    known: dict[tuple[str, ...], Any] = {Row._fields: Row, Value._fields: Value}
    define: Any = namedtuple
    return partial(tuple.__new__, known.get(names) or define("Row", names, rename=True))


class Table(Rows[T]):
    """Gives each row as a named tuple. `fields` has their names and types.

    `to_pandas()` takes all the rows from the first, however many were read, as do pyarrow, Polars and DuckDB.
    """

    def __init__(self, table: Handle, options: Handle | None) -> None:
        self._cursor, self._options = table, options
        width, name, kind = c_size_t(), c_char_p(), c_int()
        check(library.xylem_table_width(table, byref(width)))
        self.fields: list[tuple[str, str]] = []
        for number in range(width.value):
            check(library.xylem_table_field(table, c_size_t(number), byref(name), byref(kind)))
            self.fields.append(((name.value or b"").decode(errors="surrogateescape"), c.TYPES[kind.value]))
        self._make_row = _row_maker(tuple(name for name, _ in self.fields))
        self._batch: Iterator[T] = iter(())
        self._batch_rows = 1
        self._turn = threading.Lock()
        self._has_warned = False
        self._exported: Table[T] | None = None

    def __next__(self) -> T:
        for row in self._batch:
            return row
        with self._turn:
            while True:
                for row in self._batch:
                    return row
                columns = self._read_columns(self._batch_rows)
                if columns is None:
                    raise StopIteration
                self._batch = iter(list(map(self._make_row, zip(*columns))))
                self._batch_rows = min(4 * self._batch_rows, _MOST_BATCH_ROWS)

    def count(self) -> int:
        with self._turn:
            return len(list(self._batch)) + self._cursor.count(library.xylem_table_count)

    def total(self) -> int:
        """The number of all rows, whatever the limit and the offset."""
        return self._again()._cursor.count(library.xylem_table_total)

    def hints(self) -> list[str]:
        """Advice on the question, such as the name that was probably meant."""
        return self._notes(c.HINTS).splitlines()

    def warnings(self) -> list[str]:
        """What was wrong with the values read so far, here or through the last Arrow stream."""
        return self._notes(c.WARNINGS).splitlines() or (self._exported.warnings() if self._exported else [])

    def explain(self) -> str:
        """How a query is answered."""
        return self._notes(c.PLAN)

    def to_pandas(self) -> "pandas.DataFrame":
        """A date becomes a time in UTC. Integers and booleans have pandas' types that allow empty cells."""
        from ._frames import make_frame
        fresh = self._again()
        columns: Columns = [[] for _ in self.fields]
        while batch := fresh._read_columns(16 * _MOST_BATCH_ROWS, dates_as_seconds=True):
            for column, cells in zip(columns, batch):
                column += cells
        return make_frame(self.fields, columns)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        self._exported = self._again()
        return export_stream(self._exported._cursor)

    def _repr_html_(self) -> str:
        """For notebooks. Showing a table uses up none of its rows."""
        first: list[Any] = list(islice(self._again(), MOST_ROWS + 1))
        return table_html([name for name, _ in self.fields], first)

    def _again(self) -> "Table[T]":
        return Table(self._cursor.make(library.xylem_table_again), self._options)

    def _notes(self, kind: int) -> str:
        text = c_char_p()
        with self._turn:
            check(library.xylem_table_notes(self._cursor, kind, byref(text)))
            return (text.value or b"").decode(errors="backslashreplace")

    def _read_columns(self, most: int, dates_as_seconds: bool = False) -> Columns | None:
        text = c_char_p()
        check(library.xylem_table_json(self._cursor, c_uint64(most), dates_as_seconds, byref(text), None))
        if text:
            columns: Columns = json.loads(text.value or b"")
            return columns
        if not self._has_warned:
            self._has_warned = True
            check(library.xylem_table_notes(self._cursor, c.WARNINGS, byref(text)))
            for warning in (text.value or b"").decode(errors="backslashreplace").splitlines():
                warnings.warn(warning, CellWarning, stacklevel=3)
        return None
