"""An updated index against a fresh one.

A sixth of the citations are indexed, and then each is revised: it gets a new date, status and heading. The
requests are timed as in `requests`. The last row is of one document in which 50,000 attributes were changed:
a whole process prints a row for each; the median of five. Every answer must equal the fresh index's.
"""
import functools
import shutil
from pathlib import Path

from .. import citations, searching
from ..harness import Bench, in_turns
from ..report import Table, number


def dumps(bench: Bench) -> list[Path]:
    return [citations.dump(bench, bench.citations // 6, is_revised) for is_revised in (False, True)]


def prepare(bench: Bench) -> None:
    dumps(bench)


def make_indexes(bench: Bench, old: Path, new: Path, *options: str) -> tuple[list[Path], float]:
    """A fresh, an updated and a compacted index, and the time of updating over that of indexing."""
    afresh, updated, compacted = (bench.scratch / f"{new.stem}-{kind}" for kind in range(3))
    indexing = bench.xylem("index", afresh, new, *options)
    bench.xylem("index", updated, old, *options)
    updating = bench.xylem("index", updated, new, *options)
    shutil.copytree(updated, compacted)
    bench.xylem("compact", compacted)
    return [afresh, updated, compacted], updating.seconds / indexing.seconds


def stock_list(bench: Bench, state: str) -> Path:
    items = (f'<item state="{state}"><name>part {n}</name></item>\n' for n in range(bench.scale(50_000, 50)))
    path = bench.scratch / f"{state}.xml"
    path.write_text(f"<stock>{''.join(items)}</stock>")
    return path


def add_row(table: Table, title: str, afresh: float, updated: float, compacted: float) -> None:
    table.add(title, afresh * 1000, updated / afresh, compacted / afresh)
    table.at_most(2, f"time after updates over that afresh, {title}", max(updated, compacted) / afresh)


def run(bench: Bench) -> Table:
    table = Table("request", "afresh, ms", "updated, times that", "after `compact`")
    (old, new), queries = dumps(bench), citations.queries(bench)
    indexes, cost = make_indexes(bench, old, new, citations.settings(bench))
    table.notes.append(f"Revising every record took {number(cost)} times as long as indexing them.")
    table.at_most(8, "time of revising every record over that of indexing them", cost)
    for request in searching.REQUESTS:
        found = [searching.measure(bench, index, queries, request) for index in indexes]
        bench.agree(f"{request.title}, afresh, updated and compacted", *(each.cells for each in found))
        add_row(table, request.title, *(each.seconds for each in found))

    indexes, _ = make_indexes(bench, stock_list(bench, "ordered"), stock_list(bench, "sold"), "--name=stock")
    runs = in_turns(bench.scale(5, 1), *(
        functools.partial(bench.xylem, "query", index, "//item/name", "--fields", "doc,path,text")
        for index in indexes))
    bench.agree("the rows of one document, afresh, updated and compacted", *(each.output for each in runs))
    add_row(table, "the rows of one document", *(each.seconds for each in runs))
    return table
