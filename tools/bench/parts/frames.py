"""A million rows into Python.

The rows are the citations' `//LastName`, with the five usual fields. Each way runs once, in a process of its
own, and all must read the same text. pandas and pyarrow are used if the Python that runs the benchmark has
them.
"""
import sys
from pathlib import Path

from .. import citations
from ..harness import Bench, execute
from ..report import Table

WAYS = {"nodes": "one item at a time, from `nodes()`", "iteration": "iterating over `query()`",
        "pandas": "`to_pandas()`", "pyarrow": "the Arrow stream, into pyarrow"}
SCRIPT = Path(__file__).parents[1] / "rows_into_python.py"
PACKAGE = Path(__file__).parents[3] / "reader/python"


def prepare(bench: Bench) -> None:
    citations.dump(bench, bench.citations)


def run(bench: Bench) -> Table:
    table, rates, answers = Table("way", "rows", "rows a second", "times as fast"), {}, []
    for way, title in WAYS.items():
        said = execute([sys.executable, SCRIPT, way, citations.index(bench), "//LastName", "1000000"],
                       PYTHONPATH=str(PACKAGE), LD_LIBRARY_PATH=str(bench.program.parent)).text
        if not said:
            table.notes.append(f"{sys.executable} has no {way}.")
            continue
        seconds, rows, checksum = said.split()
        answers.append((rows, checksum))
        rates[way] = int(rows) / float(seconds)
        table.add(title, int(rows), round(rates[way]), rates[way] / rates["nodes"])
        if way != "nodes":
            table.at_least(20, f"rate of {title} over that of `nodes()`", rates[way] / rates["nodes"])
    bench.agree("the rows, read in each way", *answers)
    return table
