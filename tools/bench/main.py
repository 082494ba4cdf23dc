"""The command line: picks the parts, runs them, and prints one Markdown report."""
import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from pathlib import Path
from types import ModuleType

from . import chart, corpora
from .harness import Bench, Failure, say
from .parts import (build, dynamic, edit_cost, edited, growth, huge, merge, opening, policies, search, words,
                    xpath)
from .report import Table

PARTS = {part.__name__.rpartition(".")[2].replace("_", "-"): part for part in
         (build, xpath, search, words, opening, growth, edited, edit_cost, policies, merge, dynamic, huge)}


def method(part: ModuleType) -> tuple[str, str]:
    title, _, rest = (part.__doc__ or "").partition("\n")
    return title.rstrip("."), rest.strip()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/benchmark", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Measures Xylem and prints Markdown. Missing peers and corpora are installed with apt.\n"
                    "The exit status is 1 if a part fails or answers differ; a missed goal is only reported.",
        epilog="parts:\n" + "\n".join(f"  {name:11}{method(part)[0]}" for name, part in PARTS.items()))
    parser.add_argument("parts", metavar="PART", nargs="*", help="by default all but huge")
    parser.add_argument("--quick", action="store_true", help="tiny sizes and one corpus, to see it work")
    parser.add_argument("--corpus", metavar="NAME", action="append",
                        help=f"{', '.join(corpora.DEBIAN)} (by default these), generated, or a folder of "
                             "*.xml files; repeatable")
    parser.add_argument("--history", metavar="FOLDER", type=Path, action="append", default=[],
                        help="revisions of one document, in the order of their names; repeatable")
    parser.add_argument("--chart", metavar="FILE", type=Path, help="draw the ratios to the peers as SVG")
    parser.add_argument("--xylem", metavar="PROGRAM", default=str(Path(__file__).parents[2] / "build/xylem"))
    parser.add_argument("--work", metavar="FOLDER", help="where temporary files go; they take up to 20 GB")
    parser.add_argument("--no-install", action="store_true", help="fail rather than install a package")
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part '{name}'; the parts are {', '.join(PARTS)}")
    for folder in {*(arguments.corpus or ()), *arguments.history} - {*corpora.DEBIAN, "generated"}:
        if not os.path.isdir(folder):
            parser.error(f"{folder} is not a folder")
    if arguments.work and not os.path.isdir(arguments.work):
        parser.error(f"{arguments.work} is not a folder")
    if not (program := shutil.which(arguments.xylem)):
        parser.error(f"cannot find {arguments.xylem}; build it, or name it with --xylem")
    arguments.xylem = Path(program).absolute()
    return arguments


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()}, "
            f"{memory:.0f} GB of memory, load {os.getloadavg()[0]:.1f} at the start")


def run_part(name: str, bench: Bench) -> Table | None:
    say(f"running {name}")
    bench.scratch.mkdir()
    try:
        table: Table = PARTS[name].run(bench)
    except (Failure, OSError) as error:
        bench.faults.append(f"{name}: {error}")
        return None
    finally:
        shutil.rmtree(bench.scratch)
    title, text = method(PARTS[name])
    print(f"## {title}\n\n{text}\n\n{table.markdown()}\n", flush=True)
    return table


def main() -> int:
    arguments = parse()
    names = arguments.parts or [name for name in PARTS if name != "huge"]
    with tempfile.TemporaryDirectory(prefix="xylem-benchmark-", dir=arguments.work) as work:
        bench = Bench(arguments.xylem, Path(work).absolute(), arguments.quick, not arguments.no_install,
                      arguments.corpus or (["gnome"] if arguments.quick else list(corpora.DEBIAN)),
                      arguments.history)
        print(f"{bench.xylem('--version').text.strip()} on {machine()}.\n")
        if arguments.quick:
            print("**At the --quick size these figures mean nothing.**\n")
        tables = [table for name in names if (table := run_part(name, bench))]
    goals = Table("what", "measured", "wanted", "met")
    goals.rows = [goal.row() for table in tables for goal in table.goals]
    print(f"## Goals\n\n{goals.markdown()}")
    if arguments.chart:
        if leads := [lead for table in tables for lead in table.leads]:
            arguments.chart.write_text(chart.draw(leads), encoding="utf-8")
        else:
            bench.faults.append("there is no chart without one of the parts build, xpath and search")
    for fault in bench.faults:
        print(f"benchmark: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0
