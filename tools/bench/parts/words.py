"""Concordances, word lists and the model `context`, each against what it should be no slower than.

Times are medians of whole commands. The word is the corpus's commonest. Against `extract | grep`, which
prints each element that has the word, `kwic` prints every match with its context.
"""
import json
import shlex

from .. import corpora, questions
from ..harness import MB, Bench, Run, execute, in_turns
from ..report import Table, code


def measure(bench: Bench, corpus: corpora.Corpus, table: Table) -> None:
    index, rounds = corpus.index(bench), bench.scale(7, 1)
    commonest = json.loads(bench.xylem("words", index, "--limit", "1", "--format", "jsonl").text)
    word = commonest["word"]
    bench.agree(f"the uses of {word} in {corpus.name}, in words and kwic", commonest["count"],
                int(bench.xylem("kwic", index, word, "--count").text))
    topics = bench.scratch / "topics.txt"
    topics.write_text("".join(f"{query}\n" for query in questions.search(corpus)))
    names = {name: shlex.quote(str(value)) for name, value in
             dict(xylem=bench.program, word=word, index=index, topics=topics).items()}

    def compare(what: str, wanted: float, ours: str, theirs: str) -> None:
        def run(command: str) -> Run:
            return execute(["sh", "-c", command.format(**names)])
        first, second = (each.seconds for each in in_turns(rounds, lambda: run(ours), lambda: run(theirs)))
        table.add(corpus.name, what, first * 1e3, second * 1e3, first / second)
        table.at_most(wanted, f"time of {what}, {corpus.name}", first / second)

    compare("24 lines of kwic, over a search", 1, "{xylem} kwic {index} {word} --limit 24",
            "{xylem} search {index} {word}")
    compare("all lines of kwic, over extract and grep", 1, "{xylem} kwic {index} {word} | wc -l",
            "{xylem} extract {index} | grep -iwF {word} | wc -l")
    compare("words from the dictionary, over words from the text", 1, "{xylem} words {index}",
            "{xylem} words {index} --in '/*'")
    ranking = "{xylem} search {index} --queries {topics} --in '//*' --fields score --model "
    compare("the model context, over bm25", 2, ranking + "context", ranking + "bm25")
    peak = bench.xylem_with_peak("kwic", index, word).peak
    table.notes.append(f"All {commonest['count']:,} lines of {code(word)} in {corpus.name} take "
                       f"{peak / MB:.0f} MB of memory, the mapped index included.")


def run(bench: Bench) -> Table:
    table = Table("corpus", "task", "ms", "the other, ms", "ratio")
    for corpus in corpora.chosen(bench):
        measure(bench, corpus, table)
    return table
