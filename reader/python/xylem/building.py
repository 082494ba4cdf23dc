"""Makes indexes. libxylem cannot write, so this runs the `xylem` command that the wheel installs."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from . import errors
from .index import Index, open

PathName = str | os.PathLike[str]
Progress = Callable[[int, int], object]


def build(index: PathName, inputs: PathName | Iterable[PathName], *, progress: bool | Progress = True,
          **options: object) -> Index:
    """Creates an index or adds to it, as `xylem index` does, and opens it.

    `options` are that command's, with `_` for `-`: `preset="pubmed"`, `skip_bad=True`, `record=["a", "b"]`.
    Progress and a summary go to sys.stderr. If `progress` is False they do not, and a function is called
    with the bytes read and their total instead. An exception, such as Ctrl-C, stops the run.
    """
    paths = [inputs] if isinstance(inputs, (str, os.PathLike)) else list(inputs)
    words = [word for name, value in options.items() for word in _words_of(name, value)]
    words += _words_of("progress", bool(progress)) + _words_of("quiet", progress is not True)
    command = [_find_command(), "index", *words, "--", os.fspath(index)]
    command += [os.fspath(path) for path in paths]
    if options.get("dry_run"):
        raise errors.UsageError("dry_run makes no index to open; run `xylem index --dry-run`")
    if any("\0" in word for word in command):
        raise errors.UsageError("a path or an option holds a NUL character")
    status, said = _run(command, progress if callable(progress) else _show_progress)
    if progress is True:
        _show_status("")
    if status != 0:
        cause = said.strip().removeprefix("xylem: ") or f"the xylem command was ended by signal {-status}"
        raise (errors.UsageError if status == 2 else errors.Error)(cause)
    sys.stderr.write(said)
    return open(index)


def _words_of(name: str, value: object) -> list[str]:
    option = "--" + name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return [option] if value else []
    if isinstance(value, Mapping):
        return [f"{option}={key}={item}" for key, item in value.items()]
    if isinstance(value, (list, tuple, set)):
        return [word for item in value for word in _words_of(name, item)]
    # An empty value after `=` would make the command take the next word instead.
    return [f"{option}={value}"] if value != "" else [option, ""]


def _find_command() -> str:
    """The one that came with this package, wherever pip has put it, comes before any other on PATH."""
    site = Path(__file__).resolve().parents[1]
    installed = [site / "bin", *site.glob("xylem-*.data/scripts"), *(up / "bin" for up in site.parents[1:3])]
    found = shutil.which("xylem", path=os.pathsep.join(map(str, installed))) or shutil.which("xylem")
    if found is None:
        raise errors.Error("the xylem command is neither beside this package nor on PATH; install the wheel")
    return found


def _run(command: list[str], progress: Progress) -> tuple[int, str]:
    """The exit status, and what the command said on its standard error."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="backslashreplace") as said:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=said) as process:
            try:
                for line in process.stdout or ():
                    read = json.loads(line)
                    progress(read["done"], read["total"])
                process.wait()
            except BaseException:
                process.terminate()
                process.wait()
                raise
        said.seek(0)
        return process.returncode, said.read()


def _show_progress(done: int, total: int) -> None:
    share = f" of {total / 1e6:,.1f} MB, {done / total:.0%}" if 0 < done <= total else ""
    _show_status(f"{done / 1e6:,.1f} MB{share}")


def _show_status(line: str) -> None:
    """Notebooks, like terminals, write over a line after a carriage return."""
    print(f"\r{line:40}\r", end="", file=sys.stderr, flush=True)
