"""What a program's threads and heap do while it runs, sampled from Linux's /proc."""
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from .harness import Failure, Word

INTERVAL = 0.005


@dataclass
class Activity:
    seconds: float = 0
    heap: int = 0  # the most resident bytes that were not mapped from files
    running: dict[str, float] = field(default_factory=dict)  # each thread's seconds on a core
    waiting: dict[str, float] = field(default_factory=dict)  # and in the queue for one

    def sample(self, process: Path) -> None:
        if resident := re.search(r"RssAnon:\s*(\d+)", (process / "status").read_text()):
            self.heap = max(self.heap, int(resident[1]) * 1024)
        for thread in (process / "task").iterdir():
            running, waiting, _ = (thread / "schedstat").read_text().split()
            self.running[thread.name], self.waiting[thread.name] = int(running) / 1e9, int(waiting) / 1e9

    @property
    def ready(self) -> float:
        """The mean number of threads that ran or could have."""
        return (sum(self.running.values()) + sum(self.waiting.values())) / self.seconds

    @property
    def busiest(self) -> float:
        """One thread's share of all the work."""
        return max(self.running.values()) / sum(self.running.values())


def watch(command: Sequence[Word]) -> Activity:
    activity, start = Activity(), time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        while True:
            time.sleep(INTERVAL)
            with suppress(FileNotFoundError, ProcessLookupError):  # a thread has just ended
                activity.sample(Path(f"/proc/{process.pid}"))
            if process.poll() is not None:
                break
        activity.seconds = time.perf_counter() - start
        if process.returncode != 0:
            errors.seek(0)
            raise Failure(f"`{' '.join(map(str, command[:8]))}` ended with status {process.returncode}: "
                          f"{errors.read()[-2000:].decode(errors='replace').strip()}")
    if not any(activity.running.values()):
        raise Failure("this kernel keeps no times in /proc/PID/task/TID/schedstat")
    return activity
