"""xylem-cluster on a real Dask scheduler and workers, all on loopback. $XYLEM names the program."""
import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

DRIVER = Path(__file__).resolve().parents[3] / "tools/cluster/xylem-cluster"
XYLEM = os.path.abspath(os.environ["XYLEM"])
PATIENCE = 180
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
WORDS = "oak ash elm fir yew root leaf bark sap ring".split()
QUESTIONS = [["ls"], ["query", "//p[contains(., 'oak ash')]"], ["query", "count(//*)"],
             ["search", "oak sap^2", "--limit", "100"], ["search", '"root leaf" elm', "--in", "//p"],
             ["search", "yew ring", "--focused", "--model", "decay"]]


def xylem(*arguments):
    return subprocess.run([XYLEM, *arguments], check=True, capture_output=True, text=True).stdout


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the cluster made no progress")
        time.sleep(0.02)


class DriverCase(unittest.TestCase):
    """Twelve files, and a stand-in for xylem that logs its calls and then runs the real one."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.corpus, self.out = self.folder / "in put", self.folder / "out"
        self.corpus.mkdir()
        self.random = random.Random(7)
        for number in range(12):
            (self.corpus / f"{number:02} $(x);\t'é\\x41.xml").write_text(f"<doc>\n{self.prose(30)}</doc>")
        self.files = sorted(self.corpus.iterdir())
        self.wrap()

    def prose(self, paragraphs):
        return "".join(f"<p>{' '.join(self.random.choices(WORDS, k=8))}</p>\n" for _ in range(paragraphs))

    def wrap(self, mischief=""):
        """`mischief` is shell code that runs before each shard is built."""
        program = self.folder / "xylem"
        program.write_text(f"""#!/bin/sh
            cd {shlex.quote(str(self.folder))} || exit
            real={shlex.quote(XYLEM)}
            case "$*" in
              --version) if [ -n "$OTHER_VERSION" ]; then echo "$OTHER_VERSION"; exit; fi ;;
              *--dry-run) ;;
              merge*) echo merge >> calls ;;
              *) shard=$(printf %s "$*" | sed 's/.*--shard \\([0-9]*\\).*/\\1/'); echo "$shard" >> calls
                 {mischief} ;;
            esac
            exec "$real" "$@"
            """)
        program.chmod(0o755)

    def take_calls(self):
        calls = sorted((self.folder / "calls").read_text().split())
        (self.folder / "calls").unlink()
        return calls

    def start(self, *command, **options):
        process = self.enterContext(subprocess.Popen([sys.executable, *command], cwd=self.folder, **options))
        self.addCleanup(process.kill)
        return process

    def start_driver(self, *arguments):
        return self.start(DRIVER, "out", self.corpus, "--xylem", "./xylem", "--timeout", str(PATIENCE),
                          *arguments, stderr=subprocess.PIPE, text=True)

    def finish(self, driver, status=0):
        said = driver.communicate(timeout=PATIENCE)[1]
        self.assertEqual(driver.returncode, status, said)
        self.assertNotIn("Traceback", said)
        return said

    def assert_equals_single_run(self, *options, ignoring="^$"):
        single = self.folder / "single"
        xylem("index", single, self.corpus, *options)
        for command, *rest in QUESTIONS:
            found, expected = (re.sub(ignoring, "", xylem(command, index, *rest, "--format", "jsonl"))
                               for index in (self.out, single))
            self.assertTrue(expected)
            self.assertEqual(found, expected)
        xylem("verify", self.out)
        self.assertFalse((self.folder / "out.work").exists())


class RealCluster(DriverCase):
    def start_dask(self, *arguments, **variables):
        return self.start("-m", "dask", *arguments, "--scheduler-file", "dask.json", *LOOPBACK,
                          stderr=subprocess.DEVNULL,
                          env={**os.environ, "DASK_TEMPORARY_DIRECTORY": str(self.folder), **variables})

    def start_cluster(self, *environments):
        self.start_dask("scheduler", "--port", "0")
        return [self.start_dask("worker", "--nthreads", "1", "--no-nanny", **each) for each in environments]

    def test_a_worker_is_killed_in_the_middle_of_a_shard(self):
        # The first try at the last shard also reads a pipe, which holds xylem in the middle of its work.
        pipe = self.folder / "z.xml"
        os.mkfifo(pipe)
        self.wrap('if [ "$shard" = 6 ] && mkdir once; then echo $PPID > victim; exec "$real" "$@" z.xml; fi')
        workers = {worker.pid: worker for worker in self.start_cluster({}, {})}
        driver = self.start_driver("--scheduler-file", "dask.json", "--workers", "2", "--shards", "6",
                                   "--fan-in", "3")

        def xylem_is_reading():
            self.assertIsNone(driver.poll())
            try:
                self.addCleanup(os.close, os.open(pipe, os.O_WRONLY | os.O_NONBLOCK))
            except OSError:
                return False
            return True

        wait_until(xylem_is_reading)
        workers[int((self.folder / "victim").read_text())].kill()
        self.assertIn("[9/9]", self.finish(driver))
        self.assertEqual(self.take_calls(), [*"1234566", "merge", "merge", "merge"])
        self.assert_equals_single_run()

    def test_a_worker_with_another_version_is_refused_at_the_start(self):
        self.start_cluster({"OTHER_VERSION": "xylem 0.0.1"})
        said = self.finish(self.start_driver("--scheduler-file", "dask.json"), 1)
        self.assertRegex(said, r"worker tcp://127\.0\.0\.1:\d+: it has xylem 0\.0\.1")
        self.assertFalse((self.folder / "calls").exists())


class LocalCluster(DriverCase):
    def test_a_malformed_file_is_reported_once_and_a_rerun_does_only_the_rest(self):
        good = self.files[10].read_text()
        self.files[10].write_text(good.replace("<p>", "<q>", 1))
        said = self.finish(self.start_driver("--shards", "4", "--fan-in", "2"), 1)
        self.assertRegex(said, r"shard 4/4 failed: .*/10 .*\.xml:2:\d+: mismatched tag")
        self.assertEqual(self.take_calls(), [*"1234", "merge"])
        self.assertFalse(self.out.exists())

        self.files[10].write_text(good)
        self.finish(self.start_driver("--fan-in", "2", "--workers", "1"))
        self.assertEqual(self.take_calls(), ["4", "merge", "merge"])
        self.assert_equals_single_run()

    def test_a_killed_xylem_is_retried_and_a_stale_shard_is_built_again(self):
        self.wrap('if [ "$shard" = 3 ]; then kill -KILL $$; fi')
        said = self.finish(self.start_driver("--shards", "3", "--retries", "1"), 1)
        self.assertIn("shard 3/3 failed: given up", said)
        self.assertEqual(self.take_calls(), [*"1233"])

        self.wrap()
        self.files[0].write_text(self.files[0].read_text().replace("oak", "ash"))
        self.finish(self.start_driver())
        self.assertEqual(self.take_calls(), ["1", "3", "merge"])
        self.assert_equals_single_run()

    def test_later_records_and_deletions_win_across_the_tree(self):
        for number, file in enumerate(self.files):
            keys = self.random.sample(range(30), 6)
            records = "".join(f"<r id='{key}'>{self.prose(5)}</r>" for key in keys)
            file.write_text(f"<set>{records}<gone><id>{number}</id></gone></set>")
        (self.folder / "records.toml").write_text('record = ["r"]\nkey = "@id"\ndelete = "gone/id"\n')
        self.finish(self.start_driver("--shards", "15", "--fan-in", "3", "--", "--config", "records.toml"))
        # A record that a later shard replaces has had two versions, so its labels are not those of one run.
        self.assert_equals_single_run("--config", self.folder / "records.toml", ignoring='"label":"[^"]*"')

    def test_it_keeps_off_what_is_not_its_own(self):
        self.assertIn("--sync cannot", self.finish(self.start_driver("--", "--sync"), 2))
        theirs = self.folder / "out.work/notes.txt"
        theirs.parent.mkdir()
        theirs.touch()
        self.assertIn("holds other files", self.finish(self.start_driver(), 1))
        self.assertTrue(theirs.exists())
        self.out.mkdir()
        self.assertIn("out exists already", self.finish(self.start_driver(), 1))


if __name__ == "__main__":
    unittest.main()
