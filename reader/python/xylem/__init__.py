"""Query and search Xylem indexes of XML, in-process: `xylem.open(path).search("ghost")`."""
from ._native import library as _library
from .errors import (CancelledError, DamagedError, Error, NotAnIndexError, NotFoundError, QuerySyntaxError,
                     TooNewError, UsageError)
from .index import Index, open, open_descriptor, open_memory
from .rows import Hit, Node, Row, Rows, Value

__version__: str = _library.xylem_version().decode()
__all__ = ["CancelledError", "DamagedError", "Error", "Hit", "Index", "Node", "NotAnIndexError",
           "NotFoundError", "QuerySyntaxError", "Row", "Rows", "TooNewError", "UsageError", "Value", "open",
           "open_descriptor", "open_memory"]
