"""Opening an index and one look-up.

A whole process finds one record of a generated document, with the files in the page cache; the median of
31. The part `huge` does the same at 10 GB.
"""
from pathlib import Path

from .. import generate
from ..harness import MB, Bench, execute, in_turns
from ..report import Table, number


def streamed_index(bench: Bench, name: str, blocks: int) -> Path:
    index = bench.scratch / name
    execute([bench.program, "index", index, "-", "--name", "set.xml"], generate.document(range(blocks)))
    return index


def look_ups(blocks: int) -> dict[str, list[str]]:
    """Each finds the last record and no other."""
    last = blocks - 1, generate.RECORDS_IN_BLOCK - 1
    return {"by attribute": ["query", f"//rec[@id = '{generate.key(*last)}']"],
            "by word": ["search", generate.own_word(*last), "--in", "//rec"],
            "by position": ["query", f"/set/rec[{blocks * generate.RECORDS_IN_BLOCK}]"]}


def compare(bench: Bench, large: Path, blocks: int, size: int) -> Table:
    small_size = bench.scale(10 * MB, MB // 10)
    small_blocks = generate.blocks_in(small_size)
    small = streamed_index(bench, "small", small_blocks)
    sizes = f"{number(small_size / MB)} MB", f"{number(size / MB)} MB"
    table = Table("look-up", *(f"ms at {size}" for size in sizes), "ratio")
    for name, query in look_ups(blocks).items():
        at_small, at_large = in_turns(bench.scale(31, 1), bench.count(small, look_ups(small_blocks)[name]),
                                      bench.count(large, query))
        bench.agree(f"the look-up {name}", 1, int(at_small.text), int(at_large.text))
        ratio = at_large.seconds / at_small.seconds
        table.add(name, at_small.seconds * 1000, at_large.seconds * 1000, ratio)
        table.at_most(1.5, f"time of a look-up {name} at {sizes[1]} over that at {sizes[0]}", ratio)
    return table


def run(bench: Bench) -> Table:
    size = bench.scale(1000 * MB, MB)
    blocks = generate.blocks_in(size)
    return compare(bench, streamed_index(bench, "large", blocks), blocks, size)
