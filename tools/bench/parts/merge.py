"""Merging four shards.

Beside indexing their input in one run; the median of three. Rates are in MB of XML. The rows with one
thread are those that the plan in cluster.md starts from. The merged index must give the answers and scores
of the other.
"""
import os

from .. import corpora, questions
from ..harness import MB, Bench, fresh, in_turns, size_of
from ..report import Table

SHARDS = 4


def measure(bench: Bench, corpus: corpora.Corpus, table: Table) -> None:
    single, merged = bench.scratch / "single", bench.scratch / "merged"
    shards = [fresh(bench.scratch / f"shard-{number}") for number in range(SHARDS)]
    for number, shard in enumerate(shards, 1):
        bench.xylem("index", shard, corpus.folder, "--shard", f"{number}/{SHARDS}")
    for threads in sorted({1, len(os.sched_getaffinity(0))}):
        option = f"--threads={threads}"
        indexing, merging = in_turns(bench.scale(3, 1),
                                     lambda: bench.xylem("index", fresh(single), corpus.folder, option),
                                     lambda: bench.xylem("merge", fresh(merged), *shards, option))
        ratio = merging.seconds / indexing.seconds
        table.add(corpus.name, threads, corpus.size / MB / indexing.seconds,
                  corpus.size / MB / merging.seconds, ratio, 100 * size_of(merged) / corpus.size)
    table.at_most(0.5, f"time of merging over that of indexing, all cores, {corpus.name}", ratio)
    for words in questions.search(corpus):
        hits = (bench.xylem("search", index, words, "--format", "jsonl").output for index in (single, merged))
        bench.agree(f"{words} on {corpus.name}, in one run and merged", *hits)


def run(bench: Bench) -> Table:
    table = Table("corpus", "threads", "indexing, MB/s", "merging, MB/s", "time of merging over indexing",
                  "index, %")
    for corpus in corpora.chosen(bench):
        if len(corpus.files) >= SHARDS:
            measure(bench, corpus, table)
    return table
