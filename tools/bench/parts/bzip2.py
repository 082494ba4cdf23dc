"""A dump in bzip2.

A sixth of the citations, as one stream. With perfect use of the cores, indexing it would take the plain
file's time plus one core's share of `bzip2 -t`'s. Whole processes; the median of three.
"""
import bz2
import os
from pathlib import Path

from .. import citations
from ..harness import MB, Bench, execute, fresh, in_turns
from ..report import Table


def dumps(bench: Bench) -> tuple[Path, Path]:
    plain = citations.dump(bench, bench.citations // 6)
    packed = bench.cached(f"{plain.name}.bz2", lambda to: to.write_bytes(bz2.compress(plain.read_bytes())))
    return plain, packed


def prepare(bench: Bench) -> None:
    dumps(bench)


def run(bench: Bench) -> Table:
    bench.require("bzip2")
    (plain, packed), settings = dumps(bench), citations.settings(bench)
    of_plain, of_packed = bench.scratch / "plain", bench.scratch / "packed"
    reading, unpacking, testing = in_turns(
        bench.scale(3, 1), lambda: bench.xylem("index", fresh(of_plain), plain, settings),
        lambda: bench.xylem("index", fresh(of_packed), packed, settings),
        lambda: execute(["bzip2", "-t", packed]))
    records = (bench.xylem("query", index, "/*", "--format", "xml").output for index in (of_plain, of_packed))
    bench.agree("the records of the plain and the packed dump", *records)
    ratio = unpacking.seconds / (reading.seconds + testing.seconds / len(os.sched_getaffinity(0)))
    table = Table("MB", "plain, s", "bzip2, s", "`bzip2 -t`, s", "time over the ideal")
    table.add(plain.stat().st_size / MB, reading.seconds, unpacking.seconds, testing.seconds, ratio)
    table.at_most(1.15, "time of a bzip2 dump over the ideal", ratio)
    return table
