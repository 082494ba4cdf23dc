"""Top-10 search against a warm Lucene.

Both rank whole documents by BM25, in process and on one thread, without snippets or a cache of results.
Times are medians and include parsing the query. Both must find the same number of documents. A corpus of
fewer than ten files is left out.
"""
from statistics import geometric_mean

from .. import corpora, questions
from ..harness import Bench, execute
from ..peers import Lucene, read_latencies
from ..report import Lead, Table, code


def run(bench: Bench) -> Table:
    lucene, program = Lucene(bench), bench.program_beside("xylem-bench-search")
    batch = bench.scratch / "q.txt"
    table = Table("corpus", "query", "documents", "Xylem, µs", "Lucene, µs", "times as fast")
    for corpus in (corpus for corpus in corpora.chosen(bench) if len(corpus.files) >= 10):
        queries, ratios = questions.search(corpus), []
        batch.write_text("".join(f"{query}\n" for query in queries))
        answers = read_latencies(execute([program, corpus.index(bench), "--queries", batch]))
        for query, ours, theirs in zip(queries, answers, lucene.search(corpus, batch), strict=True):
            if bench.agree(f"{query} on {corpus.name}, in Xylem and Lucene", ours.count, theirs.count):
                ratios.append(theirs.seconds / ours.seconds)
                table.add(corpus.name, code(query), ours.count, ours.seconds * 1e6, theirs.seconds * 1e6,
                          ratios[-1])
        if ratios:
            lead = geometric_mean(ratios)
            table.at_least(1, f"search speed over Lucene's, geometric mean, {corpus.name}", lead)
            table.at_least(1, f"search speed over Lucene's, worst query, {corpus.name}", min(ratios))
            table.leads.append(Lead(f"Top-10 search, against a warm {lucene.name}", corpus.name, lead))
    return table
