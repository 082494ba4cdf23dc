"""Query and search Xylem indexes of XML, in-process: `xylem.open(path).search("ghost")`."""
from ._native import library as _library
from .building import build
from .errors import (CancelledError, CellWarning, DamagedError, Error, NotAnIndexError, NotFoundError,
                     QuerySyntaxError, TooNewError, UsageError)
from .index import Index, open, open_descriptor, open_memory
from .rows import Hit, Node, Row, Rows, Value
from .table import Table

__version__: str = _library.xylem_version().decode()
__all__ = ["CancelledError", "CellWarning", "DamagedError", "Error", "Hit", "Index", "Node",
           "NotAnIndexError", "NotFoundError", "QuerySyntaxError", "Row", "Rows", "Table", "TooNewError",
           "UsageError", "Value", "build", "open", "open_descriptor", "open_memory"]
