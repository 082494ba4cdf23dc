"""Ten gigabytes in one document.

It is generated into `xylem index -` and never stored, so the generator shares the cores. It is made as long
as it takes to pass both 10 GB and 2^31 words, and the look-ups, as in `opening`, ask for its last record.
"""
from collections.abc import Iterator
from dataclasses import dataclass

from .. import generate
from ..harness import MB, Bench, in_turns, size_of
from ..report import Table, code, number
from . import opening

MEMORY = 1 << 30
WORDS_IN_BLOCK = generate.RECORDS_IN_BLOCK * generate.WORDS_IN_RECORD
YEAR = "<year>1999</year>"


@dataclass
class Feed:
    """Generated blocks, and what they have held so far."""
    blocks: int
    size: int = 0
    of_the_year: int = 0

    def __iter__(self) -> Iterator[bytes]:
        for block in generate.document(range(self.blocks)):
            self.size += len(block)
            self.of_the_year += block.count(YEAR.encode())
            yield block


def run(bench: Bench) -> Table:
    blocks = bench.scale(max(generate.blocks_in(10_000 * MB), 2**31 // WORDS_IN_BLOCK + 1), 10)
    index, feed = bench.scratch / "huge", Feed(blocks)
    built = bench.xylem_with_peak("index", index, "-", "--name", "set.xml", "--memory", f"{MEMORY >> 20}M",
                                  feed=feed)
    size = feed.size
    table = opening.compare(bench, index, blocks, size)
    counts = {"//rec": blocks * generate.RECORDS_IN_BLOCK, "//year[. = '1999']": feed.of_the_year}
    for query, expected in counts.items():
        found, = in_turns(bench.scale(3, 1), bench.count(index, ["query", query]))
        bench.agree(query, int(found.text), expected)
        table.add(f"counting {expected:,} of {code(query)}", "", found.seconds * 1000, "")
    words = f"{generate.word(500)} {generate.word(5000)}"
    ranked, = in_turns(bench.scale(3, 1), lambda: bench.xylem("search", index, words, "--in", "//rec"))
    table.add(f"the ten best records for {code(words)}", "", ranked.seconds * 1000, "")
    stored = size_of(index)
    table.notes.append(
        f"{size:,} bytes and {blocks * WORDS_IN_BLOCK:,} words took {number(built.seconds)} s, or "
        f"{number(size / MB / built.seconds)} MB a second, and at most {built.peak >> 20:,} MiB under "
        f"`--memory 1G`. The index has {number(stored / MB)} MB, {stored / size:.0%} of the XML.")
    table.at_most(1.5, f"peak memory over `--memory` at {number(size / MB)} MB", built.peak / MEMORY)
    return table
