"""Many changes at once.

A document has 20,000 items of three elements each. Every change starts from a fresh index of it, and is set
against the time of making that index. Times are those of whole processes; the median of three.
"""
import functools
from pathlib import Path

from ..harness import Bench, Run, Word, fresh, in_turns, size_of
from ..report import Table


def write_patch(file: Path, operation: str, numbers: range) -> Path:
    file.write_text(f"<diff>{''.join(operation.format(n=number) for number in numbers)}</diff>")
    return file


def run(bench: Bench) -> Table:
    items = bench.scale(20_000, 200)
    quarter, document, index = range(1, items + 1, 4), bench.scratch / "d.xml", bench.scratch / "index"
    lines = (f"<item n='{n}'><name>thing {n}</name><price>{n % 97}</price></item>\n"
             for n in range(1, items + 1))
    document.write_text(f"<r>\n{''.join(lines)}</r>")
    by_value = write_patch(bench.scratch / "values.xml",
                           "<replace sel=\"r/item[@n='{n}']/name/text()\">new {n}</replace>", quarter)
    by_place = write_patch(bench.scratch / "places.xml",
                           "<add sel='r/*[{n}]' pos='after'><new/></add><add sel='r/new[{n}]'>{n}</add>",
                           range(1, len(quarter) // 2 + 1))
    # Each with a query, and the number of its results afterwards.
    changes: dict[str, tuple[list[Word], str, int]] = {
        "`set-attr --all`": (["set-attr", "//price", "unit", "EUR", "--all"], "//@unit", items),
        "`delete --all`": (["delete", "//item", "--all"], "//*", 1),
        "a patch that selects by value": (["patch", by_value], "//name[. contains text 'new']", len(quarter)),
        "a patch that changes what it added": (["patch", by_place], "//new[. > 0]", len(quarter) // 2)}

    def build() -> Run:
        return bench.xylem("index", fresh(index), document)

    table = Table("change", "ms", "times indexing", "growth of the index, %")
    for name, (words, query, count) in changes.items():
        build()
        size = size_of(index)
        built, edit = in_turns(bench.scale(3, 1), build,
                               functools.partial(bench.xylem, "edit", index, "d.xml", *words))
        bench.agree(name, int(bench.count(index, ["query", query])().text), count)
        table.add(name, edit.seconds * 1000, edit.seconds / built.seconds, 100 * (size_of(index) / size - 1))
        table.at_most(20, f"time of {name} over that of indexing", edit.seconds / built.seconds)
    return table
