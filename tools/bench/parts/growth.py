"""Ten times the input.

One generated file, whose vocabulary keeps growing, is indexed under `--memory 256M` as one document and as
records.
"""
from .. import generate
from ..harness import MB, Bench, fresh, size_of
from ..report import Table

MEMORY = 256 << 20
SHAPES: dict[str, list[str]] = {"one document": [], "records": ["--record", "rec", "--key", "@id"]}


def run(bench: Bench) -> Table:
    table = Table("as", "MB", "records", "seconds", "MB a second", "peak, MiB", "index, %")
    least = generate.blocks_in(bench.scale(100 * MB, MB // 10))
    files = {blocks: generate.write(bench.scratch / f"{blocks}.xml", range(blocks))
             for blocks in (least, 10 * least)}
    for shape, options in SHAPES.items():
        runs = []
        for blocks, file in files.items():
            index, size = fresh(bench.scratch / "index"), file.stat().st_size
            built = bench.xylem_with_peak("index", index, file, "--memory", f"{MEMORY >> 20}M", *options)
            records = blocks * generate.RECORDS_IN_BLOCK
            bench.agree(f"//rec as {shape}", int(bench.count(index, ["query", "//rec"])().text), records)
            table.add(shape, size / MB, records, built.seconds, size / MB / built.seconds, built.peak >> 20,
                      100 * size_of(index) / size)
            runs.append(built)
        table.at_most(12, f"growth in time for ten times the input, as {shape}",
                      runs[1].seconds / runs[0].seconds)
        table.at_most(1.5, f"peak memory over `--memory`, as {shape}", runs[1].peak / MEMORY)
    return table
