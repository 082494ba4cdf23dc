"""What takes real processes: signals, the lock between them, and the output of verify and salvage."""
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

XYLEM = os.environ["XYLEM"]


class Processes(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.index = self.folder / "ix"
        self.assertEqual(self.call("index", "ix", "-", "--name", "a.xml", input="<a>one</a>").returncode, 0)

    def call(self, *words, **options):
        return subprocess.run([XYLEM, *words], cwd=self.folder, capture_output=True, text=True, timeout=60,
                              **options)

    def start_writer(self, name, *words):
        """A writer that reads its document from a pipe."""
        writer = self.enterContext(subprocess.Popen(
            [XYLEM, "index", "ix", "-", "--name", name, *words], cwd=self.folder, text=True,
            stdin=subprocess.PIPE, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)))
        self.addCleanup(writer.kill)
        return writer

    def await_lock(self, writer):
        deadline = time.monotonic() + 30
        while f"process {writer.pid} " not in (self.index / "xylem.lock").read_text():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.005)

    def test_ctrl_c_changes_nothing(self):
        files = sorted(self.index.iterdir())
        writer = self.start_writer("b.xml")
        self.await_lock(writer)
        writer.send_signal(signal.SIGINT)
        _, errors = writer.communicate("<b/>", timeout=60)
        self.assertEqual(writer.returncode, 1)
        self.assertIn("interrupted", errors)
        self.assertEqual(sorted(self.index.iterdir()), files)
        self.assertEqual(self.call("ls", "ix").stdout, "a.xml\n")

    def test_a_second_writer_is_refused_or_queues(self):
        first = self.start_writer("b.xml")
        self.await_lock(first)
        refused = self.call("index", "ix", "-", "--name", "x.xml", input="<x/>")
        self.assertEqual(refused.returncode, 1)
        self.assertIn(f"process {first.pid}", refused.stderr)
        second = self.start_writer("c.xml", "--wait")
        self.assertEqual(self.call("ls", "ix").stdout, "a.xml\n")
        first.communicate("<b/>", timeout=60)
        second.communicate("<c/>", timeout=60)
        self.assertEqual(self.call("ls", "ix").stdout, "a.xml\nb.xml\nc.xml\n")

    def test_deleting_the_lock_file_lets_no_second_writer_in(self):
        first = self.start_writer("b.xml")
        self.await_lock(first)
        (self.index / "xylem.lock").unlink()
        self.assertIn("is locked", self.call("index", "ix", "-", "--name", "x.xml", input="<x/>").stderr)
        first.communicate("<b/>", timeout=60)
        self.assertEqual(self.call("ls", "ix").stdout, "a.xml\nb.xml\n")

    def test_the_lock_dies_with_its_writer(self):
        writer = self.start_writer("b.xml")
        self.await_lock(writer)
        writer.kill()
        writer.wait()
        self.assertEqual(self.call("index", "ix", "-", "--name", "c.xml", input="<c/>").returncode, 0)

    def test_verify_finds_what_salvage_mends(self):
        self.assertIn("is sound", self.call("verify", "ix").stdout)
        segment = next(self.index.glob("*.xseg"))
        content = bytearray(segment.read_bytes())
        content[20] ^= 4
        segment.write_bytes(content)
        damaged = self.call("verify", "ix")
        self.assertEqual(damaged.returncode, 1)
        self.assertIn(segment.name, damaged.stderr)
        saved = self.call("salvage", "ix", "out")
        self.assertIn("mended: ", saved.stdout)
        self.assertIn("nothing was lost", saved.stderr)
        self.assertEqual(self.call("get", "out", "a.xml").stdout, "<a>one</a>")
        self.call("index", "other", "-", "--name", "b.xml", input="<b/>")
        self.assertEqual(self.call("verify", "other", "--with", "out").returncode, 0)
        self.assertEqual(self.call("verify", "other", "--with", "ix").returncode, 1)


if __name__ == "__main__":
    unittest.main()
