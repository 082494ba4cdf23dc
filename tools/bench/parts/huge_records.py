"""Ten gigabytes of records with columns, from a cold page cache and a warm one.

They are generated into `xylem index -`, so the generator shares the cores. Each request is a whole process.
Before its cold run, the kernel is told to forget the index's pages; the warm time is the median of the next
three. Counts are compared with the generator's own.
"""
import functools
import os
from pathlib import Path

from .. import generate
from ..harness import MB, Bench, in_turns, size_of
from ..report import Table, number
from .huge import MEMORY, Feed

SETTINGS = """record = "rec"
key = "@id"
[weight]
title = 3
[column]
title = "title"
year = { path = "year", type = "integer" }
"""


def forget_pages(index: Path) -> None:
    for file in index.iterdir():
        with file.open("rb") as opened:
            os.posix_fadvise(opened.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def requests(blocks: int, of_the_year: int) -> dict[str, tuple[list[str], int | None]]:
    """Each with the count that it must print, if that is known."""
    last = blocks - 1, generate.RECORDS_IN_BLOCK - 1
    search = ["search", f"{generate.word(500)} {generate.word(5000)}"]
    best = [*search, "--fields=doc,title"]
    return {"one record by attribute": (["query", f"/rec[@id = '{generate.key(*last)}']", "--count"], 1),
            "one record by word": (["search", generate.own_word(*last), "--count"], 1),
            "the number of records of one year": (["query", "/rec", "--filter=year=1999", "--count"],
                                                  of_the_year),
            "the ten best": (best, None),
            "the number of hits": ([*search, "--count"], None),
            "the ten best since 2015": ([*best, "--filter=year>=2015"], None),
            "hits by year": ([*search, "--facet=year"], None),
            "the ten newest": ([*best, "--sort=year:desc"], None)}


def run(bench: Bench) -> Table:
    blocks = bench.scale(generate.blocks_in(10_000 * MB), 10)
    index, settings, feed = bench.scratch / "huge", bench.scratch / "settings.toml", Feed(blocks)
    settings.write_text(SETTINGS)
    built = bench.xylem_with_peak("index", index, "-", "--name=set.xml", "--config", settings,
                                  f"--memory={MEMORY >> 20}M", feed=feed)
    table = Table("request", "cold, ms", "warm, ms")
    for title, (words, expected) in requests(blocks, feed.of_the_year).items():
        ask = functools.partial(bench.xylem, words[0], index, *words[1:])
        forget_pages(index)
        cold = ask()
        warm, = in_turns(bench.scale(3, 1), ask)
        bench.agree(title, cold.text, warm.text, *([f"{expected}\n"] if expected is not None else []))
        table.add(title, cold.seconds * 1000, warm.seconds * 1000)
    table.notes.append(
        f"{blocks * generate.RECORDS_IN_BLOCK:,} records in {number(feed.size / MB)} MB took "
        f"{number(built.seconds)} s, and at most {built.peak >> 20:,} MiB under `--memory 1G`. "
        f"The index has {size_of(index) / feed.size:.0%} of the XML's size.")
    table.at_most(1.5, "peak memory over `--memory`, for huge records", built.peak / MEMORY)
    return table
