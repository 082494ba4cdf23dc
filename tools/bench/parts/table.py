"""Six columns of every citation as CSV.

Four are stored in the index, and the pages and the authors' surnames are read from the records. Xylem uses
all cores; the median of three. The peer is a script around lxml's `iterparse`, run once. Both are whole
processes, and must write the same cells. The heap is resident memory without the mapped index.
"""
import csv
import hashlib
import io
import sys
from pathlib import Path

from .. import citations
from ..harness import Bench, Run, Word, execute, in_turns, installed_version
from ..report import Table, number
from ..watching import watch

COLUMNS = ["--column", "pages=MedlineCitation/Article/Pagination/MedlinePgn",
           "--column", "surnames=MedlineCitation/Article/AuthorList/Author/LastName",
           "--fields", "doc,title,year,journal,pages,surnames", "--format", "csv"]
SCRIPT = Path(__file__).parents[1] / "table_by_parsing.py"


def prepare(bench: Bench) -> None:
    citations.dump(bench, bench.citations)


def digest(written: Run) -> str:
    """Of the cells, however they are quoted."""
    cells = hashlib.sha256()
    for row in csv.reader(io.StringIO(written.text)):
        cells.update(repr(row).encode())
    return cells.hexdigest()


def run(bench: Bench) -> Table:
    dump = citations.dump(bench, bench.citations)
    command: list[Word] = [bench.program, "query", citations.index(bench), "/*", *COLUMNS]
    if bench.has_peers:
        bench.require("python3-lxml")
        name = f"lxml {installed_version('python3-lxml')}"
        theirs = execute(["/usr/bin/python3", SCRIPT, "lxml", dump], PYTHONUNBUFFERED="")
    else:
        name, theirs = "ElementTree", execute([sys.executable, SCRIPT, "etree", dump], PYTHONUNBUFFERED="")
    ours, = in_turns(bench.scale(3, 1), lambda: execute(command))
    bench.agree(f"the table, from Xylem and {name}", digest(ours), digest(theirs))

    table = Table("citations", "Xylem, s", f"{name}, s", "times as fast")
    table.add(bench.citations, ours.seconds, theirs.seconds, theirs.seconds / ours.seconds)
    table.at_least(15, f"speed of a table over {name}'s", theirs.seconds / ours.seconds)
    half, whole = (watch([*command, f"--limit={bench.citations // share}"]).heap / 2**20 for share in (2, 1))
    table.notes.append(f"Xylem's heap was {number(half)} MiB for half the rows, and {number(whole)} for all.")
    return table
