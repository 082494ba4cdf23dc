"""Reads rows in one way: rows_into_python.py WAY INDEX XPATH LIMIT.

Prints the seconds, the number of rows and a checksum of their `text`, or nothing if the way needs a library
that is missing. Imports and the checksum are not timed.
"""
import importlib
import importlib.util
import itertools
import sys
import time
import zlib
from collections.abc import Iterable
from typing import Any


def read(way: str, library: Any, index: Any, xpath: str, limit: int) -> Iterable[object]:
    """Every way fetches all five fields of each row."""
    if way == "nodes":
        return [node.row().text for node in itertools.islice(index.nodes(xpath), limit)]
    rows = index.query(xpath, limit=limit)
    if way == "iteration":
        return [row.text for row in rows]
    frame = rows.to_pandas() if way == "pandas" else library.RecordBatchReader.from_stream(rows).read_all()
    column: Iterable[object] = frame["text"]
    return column


def main(way: str, path: str, xpath: str, limit: str) -> None:
    library = None
    if way in ("pandas", "pyarrow"):
        if not importlib.util.find_spec(way):
            return
        library = importlib.import_module(way)
    index = importlib.import_module("xylem").open(path)
    start = time.perf_counter()
    cells = read(way, library, index, xpath, int(limit))
    seconds = time.perf_counter() - start
    texts = list(map(str, cells))
    print(seconds, len(texts), zlib.crc32("\n".join(texts).encode()))


if __name__ == "__main__":
    main(*sys.argv[1:])
