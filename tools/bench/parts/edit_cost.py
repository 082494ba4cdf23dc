"""An edit in a large document.

A whole process inserts one element at a random place in one generated document and commits; the median of
21.
"""
import random
from collections.abc import Callable
from pathlib import Path

from .. import generate
from ..harness import MB, Bench, Run, in_turns, size_of
from ..report import Table
from .opening import streamed_index


def inserter(bench: Bench, index: Path, blocks: int) -> Callable[[], Run]:
    chance = random.Random(1)
    return lambda: bench.xylem("edit", index, "set.xml", "append",
                               f"/{chance.randint(1, blocks * generate.RECORDS_IN_BLOCK)}", "<p>inserted</p>")


def run(bench: Bench) -> Table:
    sizes, rounds = bench.scale((100 * MB, 1000 * MB), (MB // 10, MB)), bench.scale(21, 3)
    blocks = [generate.blocks_in(size) for size in sizes]
    indexes = [streamed_index(bench, f"index-{count}", count) for count in blocks]
    before = [size_of(index) for index in indexes]
    runs = in_turns(rounds, *(inserter(bench, index, count) for index, count in zip(indexes, blocks)))
    table = Table("document, MB", "an edit, ms", "bytes that it adds")
    for size, index, had, edit in zip(sizes, indexes, before, runs):
        found = bench.count(index, ["search", "inserted", "--in", "//p"])()
        bench.agree("the inserted words", int(found.text), rounds)
        table.add(size / MB, edit.seconds * 1000, (size_of(index) - had) // rounds)
    table.at_most(2, "time of an edit in a document ten times as large", runs[1].seconds / runs[0].seconds)
    return table
