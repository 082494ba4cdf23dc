"""Work that could grow with the square of its input.

Each case runs at one size and at ten times that, and its outcome is checked. Times are those of whole
processes; the median of three.
"""
import functools
import shutil
from collections.abc import Callable
from pathlib import Path

from .. import citations
from ..harness import Bench, Run, Word, fresh, in_turns
from ..report import Table

Action = Callable[[], Run]
UPDATED_CITATIONS = 3000


def prepare(bench: Bench) -> None:
    least = bench.scale(UPDATED_CITATIONS, UPDATED_CITATIONS // 1000)
    for count in (least, 10 * least):
        for is_revised in (False, True):
            citations.dump(bench, count, is_revised)


def index_of(bench: Bench, folder: Path, text: str) -> Path:
    (folder / "doc.xml").write_text(text)
    bench.xylem("index", folder / "index", folder / "doc.xml")
    return folder / "index"


def rows(bench: Bench, index: Path, xpath: str, expected: int) -> Run:
    found = bench.xylem("query", index, xpath, "--fields", "path")
    bench.agree(f"the rows of {xpath}", len(found.output.splitlines()), expected)
    return found


def on_a_copy(bench: Bench, index: Path, arguments: list[Word], xpath: str, expected: int) -> Run:
    copy = shutil.copytree(index, fresh(index.with_name("copy")))
    done = bench.xylem("index", copy, *arguments)
    rows(bench, copy, xpath, expected)
    return done


def words_at_end(bench: Bench, folder: Path, size: int) -> Action:
    index = index_of(bench, folder, f"<p>{'red green blue grey ' * (size // 4)}black</p>")
    return lambda: rows(bench, index, "/p[. contains text 'red green blue' all words at end]", 0)


def attributes(bench: Bench, folder: Path, size: int) -> Action:
    index = index_of(bench, folder, "<e" + "".join(f' key{n}="{n}"' for n in range(size)) + "/>")
    return lambda: rows(bench, index, "//@*", size)


def sync(bench: Bench, folder: Path, size: int) -> Action:
    files = [folder / f"{n}.xml" for n in range(size)]
    for file in files:
        file.write_text(f"<note>{file.stem}</note>")
    bench.xylem("index", folder / "index", *files)
    files[0].write_text("<changed/>")
    return lambda: on_a_copy(bench, folder / "index", [*files, "--sync"], "/note", size - 1)


def history(command: str, bench: Bench, folder: Path, size: int) -> Action:
    for commit in range(size):
        (folder / "note.xml").write_text(f"<note>number {commit}</note>")
        bench.xylem("index", folder / "index", folder / "note.xml", "--name", str(commit))

    def copy() -> Run:
        out = fresh(folder / "out")
        out.unlink(missing_ok=True)
        done = bench.xylem(command, folder / "index", out, *(["--language=english"] * (command == "rebuild")))
        rows(bench, out, "/note", size)
        return done

    return copy


def update(bench: Bench, folder: Path, size: int) -> Action:
    bench.xylem("index", folder / "index", citations.dump(bench, size), citations.settings(bench))
    arguments: list[Word] = [citations.dump(bench, size, is_revised=True), "--memory=32M"]
    return lambda: on_a_copy(bench, folder / "index", arguments, "/*/*[@Status = 'MEDLINE']", size)


CASES: list[tuple[str, int, str, Callable[[Bench, Path, int], Action]]] = [
    ("`contains text ... all words at end`", 2000, "words", words_at_end),
    ("`//@*` of one element", 4000, "attributes", attributes),
    ("`index --sync`", 1000, "file arguments", sync),
    ("`rebuild`", 100, "commits", functools.partial(history, "rebuild")),
    ("`pack`", 100, "commits", functools.partial(history, "pack")),
    ("revising every record under `--memory 32M`", UPDATED_CITATIONS, "citations", update)]


def run(bench: Bench) -> Table:
    table = Table("work", "input", "ms", "at ten times that, ms", "ratio")
    for number, (title, full, unit, case) in enumerate(CASES):
        least, actions = bench.scale(full, max(1, full // 1000)), []
        for size in (least, 10 * least):
            folder = bench.scratch / f"{number}-{size}"
            folder.mkdir()
            actions.append(case(bench, folder, size))
        small, large = in_turns(bench.scale(3, 1), *actions)
        ratio = large.seconds / small.seconds
        table.add(title, f"{least:,} {unit}", small.seconds * 1000, large.seconds * 1000, ratio)
        table.at_most(15, f"growth in time for ten times the input, {title}", ratio)
    return table
