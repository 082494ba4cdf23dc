"""The kinds of request that a search page makes, and how long Xylem takes over each in a warm process."""
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .harness import Bench, Run


@dataclass(frozen=True)
class Request:
    title: str
    options: tuple[str, ...]
    peer: str  # the name of the same request in CitationPeer.java
    allowed: float = 1  # times Lucene's time


def listing(fields: str, *options: str) -> tuple[str, ...]:
    return *options, "--format", "tsv", "--fields", f"query,{fields}"


RECENT = ("--filter", "year>=2015")
RECENT_AS_XPATH = ("--in", "/*[MedlineCitation/Article/Journal/JournalIssue/PubDate/Year >= 2015]")
ABSTRACTS = ("--in", "//AbstractText")
REQUESTS = [
    Request("the ten best", listing("doc"), "best"),
    Request("the number of hits", ("--count",), "count"),
    Request("the ten best since 2015", listing("doc", *RECENT), "recent"),
    Request("the same as an XPath in `--in`", listing("doc", *RECENT_AS_XPATH), "recent", 3),
    Request("hits by journal", listing("count", "--facet", "journal", "--limit", "10"), "journals"),
    Request("the ten newest", listing("year", "--sort", "year:desc"), "newest"),
    Request("the ten best elements", listing("doc", *ABSTRACTS), "elements", 3)]


@dataclass(frozen=True)
class Answers:
    cells: list[list[str]]  # for each query, one cell of each row
    seconds: float  # the mean for a query


@contextmanager
def on_one_core() -> Iterator[None]:
    """Holds for the processes that are started meanwhile."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def run_batch(bench: Bench, index: Path, queries: list[str], options: tuple[str, ...]) -> Run:
    batch = bench.scratch / "batch.tsv"
    batch.write_text("".join(f"{number}\t{query}\n" for number, query in enumerate(queries)))
    with on_one_core():
        return bench.xylem("search", index, "--queries", batch, *options)


def cells_of(run: Run, queries: list[str]) -> list[list[str]]:
    rows = [line.split("\t") for line in run.text.splitlines()]
    return [[cell for query, cell in rows if query == str(number)] for number in range(len(queries))]


def ask(bench: Bench, index: Path, queries: list[str], *options: str) -> list[list[str]]:
    return cells_of(run_batch(bench, index, queries, options), queries)


def measure(bench: Bench, index: Path, queries: list[str], request: Request) -> Answers:
    """A process that runs the batch once is taken off one that repeats it, which leaves the warm passes."""
    once, passes = run_batch(bench, index, queries, request.options), 1
    enough = bench.scale(max(1, once.seconds / 2), 0.01)
    while (extra := run_batch(bench, index, queries * (1 + passes), request.options).seconds
           - once.seconds) < enough:
        passes *= 4
    return Answers(cells_of(once, queries), extra / passes / len(queries))
