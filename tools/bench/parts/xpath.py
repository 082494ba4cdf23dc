"""XPath against a warm BaseX.

Both are timed in process. Xylem's time is the median for parsing, planning and evaluating. BaseX's is its own
figure for compiling and evaluating, the mean of 50 runs in a JVM that has run every query 50 times before.
The queries are fixed forms, filled with the corpus's commonest names, values and words. Both count the nodes.
"""
from statistics import geometric_mean

from .. import corpora, questions
from ..harness import Bench, Run, execute
from ..peers import BaseX
from ..report import Lead, Table, code


def evaluate(bench: Bench, corpus: corpora.Corpus, queries: list[str]) -> list[Run]:
    """Each query gives one value."""
    batch = bench.scratch / "queries.txt"
    batch.write_text("".join(f"{query}\n" for query in queries))
    said = execute([bench.program_beside("xylem-bench-xpath"), corpus.index(bench), batch]).output
    rows = (row.split(b"\t", 1) for row in said.splitlines())
    return [Run(value, float(time) / 1e6) for time, value in rows]


def run(bench: Bench) -> Table:
    basex = BaseX(bench)
    table = Table("corpus", "query", "nodes", "Xylem, ms", "BaseX, ms", "times as fast")
    for corpus in corpora.chosen(bench):
        queries, ratios = questions.xpath(corpus), []
        counts = [f"count({query})" for query in queries]
        answers = zip(evaluate(bench, corpus, counts), basex.evaluate(corpus, counts, bench.scale(50, 1)))
        for query, (ours, theirs) in zip(queries, answers, strict=True):
            if bench.agree(f"{query} on {corpus.name}, in Xylem and BaseX", ours.text, theirs.text):
                ratios.append(theirs.seconds / ours.seconds)
                table.add(corpus.name, code(query), int(ours.text), ours.seconds * 1000,
                          theirs.seconds * 1000, ratios[-1])
        if ratios:
            lead = geometric_mean(ratios)
            table.at_least(5, f"XPath speed over BaseX's, geometric mean, {corpus.name}", lead)
            table.at_least(1, f"XPath speed over BaseX's, worst query, {corpus.name}", min(ratios))
            table.leads.append(Lead(f"XPath, against a warm {basex.name}", corpus.name, lead))
    return table
