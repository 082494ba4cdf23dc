"""Columns of cells as a pandas data frame. Only `to_pandas` imports this."""
from datetime import datetime, timedelta
from typing import Any

try:
    import numpy
    import pandas
except ImportError as missing:
    raise ImportError("to_pandas() needs pandas; install it with `pip install pandas`") from missing

_DTYPES = {"integer": "Int64", "number": "float64", "boolean": "boolean", "list": object, "json": object}


def _times(seconds: list[float | None]) -> "pandas.Series[Any]":
    milliseconds = [None if second is None else round(second * 1000) for second in seconds]
    try:
        return pandas.Series(numpy.array(milliseconds, dtype="datetime64[ms]"))
    except pandas.errors.OutOfBoundsDatetime:  # before version 2, pandas has no years before 1677
        epoch = datetime(1970, 1, 1)
        return pandas.Series([None if time is None else epoch + timedelta(milliseconds=time)
                              for time in milliseconds], dtype=object)


def _series(cells: list[Any], kind: str) -> "pandas.Series[Any]":
    if kind == "date":
        return _times(cells)
    return pandas.Series(cells, dtype=_DTYPES.get(kind, None if kind == "any" and cells else object))


def make_frame(fields: list[tuple[str, str]], columns: list[list[Any]]) -> pandas.DataFrame:
    frame = pandas.DataFrame({number: _series(cells, kind)
                              for number, ((_, kind), cells) in enumerate(zip(fields, columns))})
    frame.columns = pandas.Index([name for name, _ in fields])
    return frame
