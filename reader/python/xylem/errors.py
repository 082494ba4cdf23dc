"""One exception for each way in which a call can fail."""


class Error(Exception):
    """The base of all. Its text names the cause, the place and the remedy."""


class UsageError(Error, ValueError):
    """An argument or option is wrong, or the object is closed."""


class QuerySyntaxError(Error, ValueError):
    """A query does not parse."""


class NotFoundError(Error, LookupError):
    """There is no such document, label, version, commit or tag."""


class NotAnIndexError(Error):
    """The path or the bytes hold something else."""


class DamagedError(Error):
    """The index is cut short, fails a checksum or contradicts itself."""


class TooNewError(Error):
    """A later release wrote the index."""


class CancelledError(Error):
    """Rows.cancel was called."""


class CellWarning(UserWarning):
    """Some cells are empty because their values were not of the column's type."""
