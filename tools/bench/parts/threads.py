"""Building on many cores.

With `--threads 8`, the kernel's scheduler tells how many threads were running or waiting for a core, on
average. That shows what a larger machine would use, however few cores this one has. The inputs are the
corpora, and a third of the citations as one dump. One thread must write the same segments as eight.
"""
import hashlib
from pathlib import Path

from .. import citations, corpora
from ..harness import Bench, Word, execute, fresh
from ..report import Table
from ..watching import watch


def dump(bench: Bench) -> Path:
    return citations.dump(bench, bench.citations // 3)


def prepare(bench: Bench) -> None:
    dump(bench)


def segments(index: Path) -> list[str]:
    files = sorted(index.glob("*.xseg"))
    assert files
    return [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]


def run(bench: Bench) -> Table:
    table = Table("input", "threads ready to run", "the busiest one's work, %")
    inputs: dict[str, list[Word]] = {corpus.name: [corpus.folder] for corpus in corpora.chosen(bench)
                                     if len(corpus.files) >= 10}
    inputs["a dump of citations"] = [dump(bench), citations.settings(bench)]
    command: list[Word] = ["env", "SOURCE_DATE_EPOCH=1", bench.program, "index"]  # a segment holds the time
    for name, arguments in inputs.items():
        by_one, by_eight = fresh(bench.scratch / "one"), fresh(bench.scratch / "eight")
        execute([*command, by_one, *arguments, "--threads=1"])
        activity = watch([*command, by_eight, *arguments, "--threads=8"])
        bench.agree(f"the segments of {name}, by 1 and 8 threads", segments(by_one), segments(by_eight))
        table.add(name, activity.ready, 100 * activity.busiest)
        table.at_least(5, f"threads ready to run, {name}", activity.ready)
        table.at_most(20, f"the busiest thread's work in %, {name}", 100 * activity.busiest)
    return table
