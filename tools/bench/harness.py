"""Running and timing programs, and what the parts of one run share."""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

MB = 1_000_000
Word = str | Path
T = TypeVar("T")


class Failure(Exception):
    pass


@dataclass(frozen=True)
class Run:
    output: bytes
    seconds: float
    peak: int = 0  # resident bytes, where they were measured

    @property
    def text(self) -> str:
        return self.output.decode(errors="replace")


def say(text: str) -> None:
    print(f"benchmark: {text}", file=sys.stderr, flush=True)


def execute(command: Sequence[Word], feed: Iterable[bytes] = (), **variables: str) -> Run:
    """Output goes to files, so that a program that is being fed never waits for a reader."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        environment = {**os.environ, **variables} if variables else None
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=errors,
                                   env=environment)
        assert process.stdin
        with suppress(BrokenPipeError), process.stdin:
            process.stdin.writelines(feed)
        status = process.wait()
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if status != 0:
            said = (errors.read() or output.read())[-2000:].decode(errors="replace").strip()
            raise Failure(f"`{' '.join(map(str, command[:8]))}` ended with status {status}: {said}")
        return Run(output.read(), seconds)


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    return folder


def in_turns(rounds: int, *actions: Callable[[], Run]) -> list[Run]:
    """The median time of each. They take turns, so that a slow spell of the machine hits all alike."""
    runs = zip(*([action() for action in actions] for _ in range(rounds)))
    return [Run(each[-1].output, statistics.median(run.seconds for run in each)) for each in runs]


@dataclass
class Bench:
    program: Path
    work: Path
    quick: bool
    may_install: bool
    corpora: list[str]
    histories: list[Path]
    citations: int
    cache: Path
    has_peers: bool
    faults: list[str] = field(default_factory=list)

    @property
    def scratch(self) -> Path:
        """A folder that is empty when a part starts."""
        return self.work / "scratch"

    def scale(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def cached(self, name: str, make: Callable[[Path], object]) -> Path:
        """A file or folder that does not depend on Xylem. It gets its name only when it is whole."""
        path = self.cache / name
        if not path.exists():
            say(f"making {name}")
            with tempfile.TemporaryDirectory(dir=self.cache) as folder:
                make(Path(folder, name))
                Path(folder, name).rename(path)
        return path

    def xylem(self, *arguments: Word) -> Run:
        return execute([self.program, *arguments])

    def program_beside(self, name: str) -> Path:
        """One of the programs that measure in process. It is built if the command is in a build folder."""
        program = self.program.with_name(name)
        if program.with_name("CMakeCache.txt").exists():
            execute(["cmake", "--build", program.parent, "--target", name])
        if not program.exists():
            raise Failure(f"{program} is missing; give --xylem the program in a build folder")
        return program

    def count(self, index: Path, query: Sequence[str]) -> Callable[[], Run]:
        """`query` is a command, `query` or `search`, and what follows the index."""
        return lambda: self.xylem(query[0], index, *query[1:], "--count")

    def xylem_with_peak(self, *arguments: Word, feed: Iterable[bytes] = ()) -> Run:
        """A child's peak starts from its parent's size, so the small program `time` stands between."""
        self.require("time")
        note = self.scratch / "peak"
        run = execute(["/usr/bin/time", "-f%M", "-o", note, self.program, *arguments], feed)
        return Run(run.output, run.seconds, int(note.read_text()) * 1024)

    def agree(self, what: str, *answers: object) -> bool:
        """Answers that differ fail the run, but only at its end."""
        same = all(answer == answers[0] for answer in answers)
        if not same:
            self.faults.append(f"answers differ for {what}: {', '.join(f'{a!r:.80}' for a in answers)}")
        return same

    def require(self, *packages: str) -> None:
        missing = [package for package in packages if installed_version(package) is None]
        if not missing:
            return
        if not self.may_install:
            raise Failure(f"install {' '.join(missing)}, or leave out --no-install")
        say(f"installing with apt-get: {' '.join(missing)}")
        apt = [*(["sudo"] if os.geteuid() else []), "apt-get", "-q", "-o", "DPkg::Lock::Timeout=300"]
        execute([*apt, "update"])
        execute([*apt, "install", "-y", "--no-install-recommends", *missing])


def installed_version(package: str) -> str | None:
    said = subprocess.run(["dpkg-query", "-W", "-f", "${db:Status-Status} ${source:Upstream-Version}\n",
                           package], capture_output=True, text=True).stdout.split()
    return said[1] if said[:1] == ["installed"] else None
