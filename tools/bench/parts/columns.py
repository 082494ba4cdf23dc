"""The cost of a preset's columns.

The citations are indexed with the `pubmed` preset, and with a copy of it that has no columns; the median of
three. Sizes are shares of the XML, and include the source.
"""
from .. import citations
from ..harness import Bench, fresh, in_turns, size_of
from ..report import Table


def prepare(bench: Bench) -> None:
    citations.dump(bench, bench.citations)


def run(bench: Bench) -> Table:
    dump, no_columns = citations.dump(bench, bench.citations), citations.settings(bench, columns="")
    bare, full = bench.scratch / "bare", bench.scratch / "full"
    without, with_them = in_turns(bench.scale(3, 1),
                                  lambda: bench.xylem("index", fresh(bare), dump, no_columns),
                                  lambda: bench.xylem("index", fresh(full), dump, "--preset=pubmed"))
    none, names = (bench.xylem("columns", index, "--fields", "name").text.split() for index in (bare, full))
    bench.agree("the columns of the bare copy", none, [])
    bench.agree("the citations", bench.citations,
                *(int(bench.count(index, ["query", "/*"])().text) for index in (bare, full)))

    table = Table("columns", "build, s", "index, %")
    shares = [100 * size_of(index) / dump.stat().st_size for index in (bare, full)]
    table.add("none", without.seconds, shares[0])
    table.add(", ".join(names) or "the preset has none", with_them.seconds, shares[1])
    if names:
        table.at_most(1.1, "build time with columns over that without", with_them.seconds / without.seconds)
        table.at_most(3, "size of the columns in % of the input", shares[1] - shares[0])
    return table
