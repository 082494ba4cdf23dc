"""Building an index.

Whole processes, a JVM's start included, with words indexed and the result on disk; the median of three.
Lucene takes files side by side on all cores, so a lone file gets one, and stores flat text without
structure. BaseX builds with one thread.
Expat only parses, on one core. Sizes are shares of the XML, and Xylem's includes the source.
"""
from .. import corpora
from ..harness import MB, Bench, fresh, in_turns, size_of
from ..peers import BaseX, Expat, Lucene
from ..report import Lead, Table


def measure(bench: Bench, corpus: corpora.Corpus, peers: tuple[BaseX, Lucene, Expat], table: Table) -> None:
    basex, lucene, expat = peers
    index = fresh(bench.scratch / "index")
    floor, ours, by_basex, by_lucene = in_turns(
        bench.scale(3, 1), lambda: expat.parse(corpus),
        lambda: bench.xylem("index", fresh(index), corpus.folder),
        lambda: basex.build(corpus), lambda: lucene.build(corpus))
    bench.xylem("verify", index)
    documents, elements = (int(run.text) for run in basex.evaluate(corpus, ["count(/*)", "count(//*)"], 1))
    bench.agree(f"the documents of {corpus.name}", len(bench.xylem("ls", index).output.splitlines()),
                documents, int(by_lucene.text), len(corpus.files))
    bench.agree(f"the elements of {corpus.name}", int(bench.count(index, ["query", "//*"])().text),
                elements)
    shares = [100 * size_of(made) / corpus.size
              for made in (index, basex.database(corpus), lucene.index(corpus))]
    table.add(corpus.name, len(corpus.files), corpus.size / MB, ours.seconds, by_basex.seconds,
              by_lucene.seconds, floor.seconds, *shares)
    for name, theirs, wanted in ((basex.name, by_basex, 10), (lucene.name, by_lucene, 4)):
        table.at_least(wanted, f"build speed over {name}'s, {corpus.name}", theirs.seconds / ours.seconds)
        table.leads.append(Lead(f"Building an index, against {name}", corpus.name,
                                theirs.seconds / ours.seconds))
    table.at_most(2, f"build time over {expat.name}'s, {corpus.name}", ours.seconds / floor.seconds)
    if corpus.name != "checksums":  # they cannot be compressed
        table.at_most(45 if corpus.is_prose else 30, f"index size in % of {corpus.name}", shares[0])


def run(bench: Bench) -> Table:
    basex, lucene, expat = BaseX(bench), Lucene(bench), Expat(bench)
    table = Table("corpus", "files", "MB", "Xylem, s", "BaseX, s", "Lucene, s", "Expat, s",
                  "Xylem, %", "BaseX, %", "Lucene, %")
    for corpus in corpora.chosen(bench):
        measure(bench, corpus, (basex, lucene, expat), table)
    table.notes.append(f"The peers are {basex.name}, {lucene.name} and {expat.name}.")
    return table
