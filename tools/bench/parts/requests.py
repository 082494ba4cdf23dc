"""Search as it is used, against a warm Lucene.

Twelve queries of one to three words on the citations, with the weights and stems of the `pubmed` preset. Both
programs are timed in process and on one thread, without snippets or a cache of results; the mean for a query.
Xylem's time includes printing. Lucene has one segment, doc values, and the weights as repeats in one field;
for the elements it has an index with each as a document. Counts, facets and years must be equal. Lucene
measures lengths otherwise, so the ten best are compared with Xylem's `--exhaustive` instead.
"""
from statistics import geometric_mean

from .. import citations, searching
from ..harness import Bench
from ..peers import CitationLucene
from ..report import Lead, Table
from ..searching import ABSTRACTS, RECENT, RECENT_AS_XPATH, REQUESTS, Answers

RANKINGS = {"best", "recent", "elements"}
COUNTS = [("recent-count", RECENT), ("recent-count", RECENT_AS_XPATH), ("elements-count", ABSTRACTS)]


def prepare(bench: Bench) -> None:
    dump = citations.dump(bench, bench.citations)
    if bench.has_peers:
        CitationLucene(bench).index(dump)


def compare(bench: Bench, queries: list[str], ours: list[Answers]) -> Table:
    lucene = CitationLucene(bench)
    theirs = lucene.search(citations.dump(bench, bench.citations), queries,
                           sorted({request.peer for request in REQUESTS} | {name for name, _ in COUNTS}))
    for name, options in COUNTS:
        bench.agree(f"the hits with {' '.join(options)}, in Xylem and Lucene", theirs[name].cells,
                    searching.ask(bench, citations.index(bench), queries, *options, "--count"))
    table, ratios = Table("request", "Xylem, ms", "Lucene, ms", "times as fast"), []
    shared = ranked = 0
    for request, answers in zip(REQUESTS, ours):
        peer = theirs[request.peer]
        if request.peer in RANKINGS:
            pairs = list(zip(answers.cells, peer.cells))
            shared += sum(len(set(mine) & set(other)) for mine, other in pairs)
            ranked += sum(len(set(other)) for _, other in pairs)
        else:
            bench.agree(f"{request.title}, in Xylem and Lucene", answers.cells, peer.cells)
        ratios.append(peer.seconds / answers.seconds)
        table.add(request.title, answers.seconds * 1000, peer.seconds * 1000, ratios[-1])
        table.at_most(request.allowed, f"time over Lucene's, {request.title}", 1 / ratios[-1])
    table.notes.append(f"Of the best hits of {lucene.name}, {shared / ranked:.0%} are also among Xylem's.")
    table.leads.append(Lead(f"Search requests, against a warm {lucene.name}", "citations",
                            geometric_mean(ratios)))
    return table


def run(bench: Bench) -> Table:
    index, queries = citations.index(bench), citations.queries(bench)
    ours = [searching.measure(bench, index, queries, request) for request in REQUESTS]
    for request, answers in zip(REQUESTS, ours):
        if request.peer in RANKINGS:
            bench.agree(f"{request.title}, pruned and exhaustive", answers.cells,
                        searching.ask(bench, index, queries, *request.options, "--exhaustive"))
    bench.agree("the ten best since 2015, by filter and by XPath",
                *(answers.cells for request, answers in zip(REQUESTS, ours) if request.peer == "recent"))
    if bench.has_peers:
        table = compare(bench, queries, ours)
    else:
        table = Table("request", "Xylem, ms")
        for request, answers in zip(REQUESTS, ours):
            table.add(request.title, answers.seconds * 1000)
    hits = searching.ask(bench, index, queries, "--count")
    listed = ", ".join(f"`{query}` {int(count):,}" for query, (count,) in zip(queries, hits))
    table.notes.append(f"The queries, with their hits among {bench.citations:,} citations: {listed}.")
    return table
