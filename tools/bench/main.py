"""The command line: picks the parts, runs them, and prints one Markdown report."""
import argparse
import importlib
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
from .report import Table

PARTS = {name: importlib.import_module(f".parts.{name.replace('-', '_')}", __package__) for name in (
    "build", "columns", "threads", "bzip2",
    "xpath", "loops",
    "search", "requests", "words",
    "table", "frames", "page",
    "opening", "growth", "scaling",
    "updates", "edited", "edit-cost", "bulk",
    "policies", "history",
    "merge", "dynamic", "huge", "huge-records")}
AGAINST_PEERS = {"build", "xpath", "loops", "search"}


def method(part: ModuleType) -> tuple[str, str]:
    title, _, rest = (part.__doc__ or "").partition("\n")
    return title.rstrip("."), rest.strip()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/benchmark", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Measures Xylem and prints Markdown. Missing peers and corpora are installed with apt.\n"
                    "The exit status is 1 if a part fails or answers differ; a missed goal is only reported.",
        epilog="parts:\n" + "\n".join(f"  {name:11}{method(part)[0]}" for name, part in PARTS.items()))
    parser.add_argument("parts", metavar="PART", nargs="*", help="by default all but the two huge ones")
    parser.add_argument("--quick", action="store_true", help="tiny sizes and one corpus, to see it work")
    parser.add_argument("--corpus", metavar="NAME", action="append",
                        help=f"{', '.join(corpora.USUAL)} (by default these), generated, or a folder of "
                             "*.xml files; repeatable")
    parser.add_argument("--citations", metavar="N", type=int, help="how many to generate; 300000 by default")
    parser.add_argument("--cache", metavar="FOLDER", type=Path,
                        help="keep the citations and Lucene's index of them here, for later runs")
    parser.add_argument("--prepare", action="store_true", help="only fill the --cache for these parts")
    parser.add_argument("--history", metavar="FOLDER", type=Path, action="append", default=[],
                        help="revisions of one document, in the order of their names; repeatable")
    parser.add_argument("--chart", metavar="FILE", type=Path, help="draw the ratios to the peers as SVG")
    parser.add_argument("--xylem", metavar="PROGRAM", default=str(Path(__file__).parents[2] / "build/xylem"))
    parser.add_argument("--work", metavar="FOLDER", help="where temporary files go; they take up to 20 GB")
    parser.add_argument("--no-install", action="store_true", help="fail rather than install a package")
    parser.add_argument("--no-peers", action="store_true", help="leave out BaseX, Lucene and lxml")
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part '{name}'; the parts are {', '.join(PARTS)}")
    for folder in {*(arguments.corpus or ()), *arguments.history} - {*corpora.USUAL, "generated"}:
        if not os.path.isdir(folder):
            parser.error(f"{folder} is not a folder")
    if arguments.work and not os.path.isdir(arguments.work):
        parser.error(f"{arguments.work} is not a folder")
    if arguments.prepare and not arguments.cache:
        parser.error("--prepare needs --cache FOLDER")
    if arguments.citations is not None and arguments.citations < 60:
        parser.error("--citations takes a number from 60")
    if arguments.no_peers and (needy := AGAINST_PEERS.intersection(arguments.parts)):
        parser.error(f"{', '.join(sorted(needy))} cannot run with --no-peers")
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
        found: Table = PARTS[name].run(bench)
    except (Failure, OSError) as error:
        bench.faults.append(f"{name}: {error}")
        return None
    finally:
        shutil.rmtree(bench.scratch)
    title, text = method(PARTS[name])
    print(f"## {title}\n\n{text}\n\n{found.markdown()}\n", flush=True)
    return found


def prepare(names: list[str], bench: Bench) -> int:
    try:
        for name in names:
            if hasattr(PARTS[name], "prepare"):
                PARTS[name].prepare(bench)
    except (Failure, OSError) as error:
        say(str(error))
        return 1
    return 0


def main() -> int:
    arguments = parse()
    left_out = {"huge", "huge-records", *(AGAINST_PEERS if arguments.no_peers else ())}
    names = arguments.parts or [name for name in PARTS if name not in left_out]
    with tempfile.TemporaryDirectory(prefix="xylem-benchmark-", dir=arguments.work) as work:
        cache = (arguments.cache or Path(work, "cache")).absolute()
        cache.mkdir(parents=True, exist_ok=True)
        bench = Bench(arguments.xylem, Path(work).absolute(), arguments.quick, not arguments.no_install,
                      arguments.corpus or (["gnome"] if arguments.quick else corpora.USUAL),
                      arguments.history, arguments.citations or (120 if arguments.quick else 300_000), cache,
                      not arguments.no_peers)
        if arguments.prepare:
            return prepare(names, bench)
        print(f"{bench.xylem('--version').text.strip()} on {machine()}.\n")
        if arguments.quick:
            print("**At the --quick size these figures mean nothing.**\n")
        tables = [found for name in names if (found := run_part(name, bench))]
    goals = Table("what", "measured", "wanted", "met")
    goals.rows = [goal.row() for found in tables for goal in found.goals]
    print(f"## Goals\n\n{goals.markdown()}")
    if arguments.chart:
        if leads := [lead for found in tables for lead in found.leads]:
            arguments.chart.write_text(chart.draw(leads), encoding="utf-8")
        else:
            bench.faults.append("a chart needs one of the parts build, xpath, search and requests")
    for fault in bench.faults:
        print(f"benchmark: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0
