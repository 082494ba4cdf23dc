"""XPath against a warm BaseX.

Xylem's time is that of a whole process, from start to exit; the median of nine. BaseX's is its own figure
for compiling and evaluating, the mean of ten runs in a JVM that has run every query ten times before. The
queries are fixed forms, filled with the corpus's commonest names, values and words. Both count the nodes.
"""
from statistics import geometric_mean

from .. import corpora, questions
from ..harness import Bench, in_turns
from ..peers import BaseX
from ..report import Lead, Table, code


def run(bench: Bench) -> Table:
    basex = BaseX(bench)
    table = Table("corpus", "query", "nodes", "Xylem, ms", "BaseX, ms", "times as fast")
    for corpus in corpora.chosen(bench):
        queries, ratios = questions.xpath(corpus), []
        for query, theirs in zip(queries, basex.count(corpus, queries)):
            count = bench.count(corpus.index(bench), ["query", query, "--strict-ns"])
            ours, = in_turns(bench.scale(9, 1), count)
            if bench.agree(f"{query} on {corpus.name}, in Xylem and BaseX", int(ours.text), theirs.count):
                ratios.append(theirs.seconds / ours.seconds)
                table.add(corpus.name, code(query), theirs.count, ours.seconds * 1000, theirs.seconds * 1000,
                          ratios[-1])
        if ratios:
            lead = geometric_mean(ratios)
            table.at_least(5, f"XPath speed over BaseX's, geometric mean, {corpus.name}", lead)
            table.at_least(1, f"XPath speed over BaseX's, worst query, {corpus.name}", min(ratios))
            table.leads.append(Lead(f"XPath, whole process, against a warm {basex.name}", corpus.name, lead))
    return table
