"""Queries after 10,000 edits.

Each edit is a process and a commit: an insert, a new text, a new attribute or a deletion, at a random place
in 100 MB of generated documents. Without `compact`, the index is then compared with one built afresh from
its export. Times are those of whole processes; the median of nine.
"""
import random
import statistics
from collections.abc import Iterator

from .. import generate
from ..harness import MB, Bench, in_turns, size_of
from ..report import Table, code, number

COMMON, RARE = generate.word(20), generate.word(900)
QUERIES = [["query", "//rec/title"], ["query", "//rec[note]/year"], ["query", "//rec[@state = 'seen']"],
           ["query", "//year[. = '1999']"], ["query", "/set/rec[last()]"],
           ["query", f"//p[. contains text '{RARE}']"], ["search", f"{COMMON} {RARE}"],
           ["search", RARE, "--in", "//rec"]]


def edits(documents: list[str], count: int) -> Iterator[list[str]]:
    """No record is taken twice, so every label is still there when its turn comes."""
    chance = random.Random(1)
    for place in chance.sample(range(len(documents) * generate.RECORDS_IN_BLOCK), count):
        document, record = divmod(place, generate.RECORDS_IN_BLOCK)
        label, text = f"/{record + 1}", generate.words(chance, 10)
        yield [documents[document], *chance.choice([
            ["insert-after", f"{label}/1", f"<note>{text}</note>"], ["set-text", f"{label}/2", text],
            ["set-attr", label, "state", "seen"], ["delete", label]])]


def run(bench: Bench) -> Table:
    folder = generate.write_folder(bench.scratch / "input", bench.scale(100 * MB, MB // 2))
    edited, afresh, export = (bench.scratch / name for name in ("edited", "afresh", "export"))
    bench.xylem("index", edited, folder)
    times = [bench.xylem("edit", edited, *edit).seconds
             for edit in edits(sorted(file.name for file in folder.iterdir()), bench.scale(10_000, 20))]
    bench.xylem("export", edited, export)
    bench.xylem("index", afresh, export)

    table, ratios = Table("command", "afresh, ms", "edited, ms", "ratio"), []
    for command, *rest in QUERIES:
        output = ["--count"] if command == "query" else ["--format", "jsonl", "--fields", "doc,path,score"]
        before, after = in_turns(bench.scale(9, 1), lambda: bench.xylem(command, afresh, *rest, *output),
                                 lambda: bench.xylem(command, edited, *rest, *output))
        bench.agree(f"{rest[0]}, afresh and edited", before.output, after.output)
        ratios.append(after.seconds / before.seconds)
        table.add(code(" ".join([command, *rest])), before.seconds * 1000, after.seconds * 1000, ratios[-1])
    table.notes.append(
        f"The median of {len(times):,} edits took {number(statistics.median(times) * 1000)} ms, the slowest "
        f"{number(max(times) * 1000)} ms. They left {len(list(edited.iterdir()))} files of "
        f"{number(size_of(edited) / MB)} MB, beside {number(size_of(afresh) / MB)} MB afresh.")
    table.at_most(2, "query time after the edits over that afresh, worst query", max(ratios))
    return table
