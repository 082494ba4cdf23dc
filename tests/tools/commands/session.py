"""A test case with a folder of its own, in which it runs the xylem command."""
import contextlib
import json
import os
import pty
import subprocess
import tempfile
import termios
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
ENVIRONMENT = dict(os.environ, PATH=os.environ["XYLEM_BUILD"] + os.pathsep + os.environ["PATH"])


class Session(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text):
        (self.work / name).parent.mkdir(parents=True, exist_ok=True)
        (self.work / name).write_text(text)

    def call(self, *words, status=0, given=""):
        done = subprocess.run(["xylem", *words], cwd=self.work, env=ENVIRONMENT, input=given, text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout if status == 0 else done.stderr

    def on_a_terminal(self, *words, columns=0):
        """What the command shows in a window so wide. 0 is a window that does not tell its width."""
        screen, terminal = pty.openpty()
        termios.tcsetwinsize(terminal, (24, columns))
        shown = b""
        with open(screen, "rb", buffering=0) as reader:
            process = subprocess.Popen(["xylem", *words], cwd=self.work, env=dict(ENVIRONMENT, COLUMNS=""),
                                       stdout=terminal, stderr=terminal)
            os.close(terminal)
            with contextlib.suppress(OSError):  # which is how a terminal ends
                while part := reader.read(4096):
                    shown += part
        self.assertEqual(process.wait(), 0, shown)
        return shown.decode()

    def rows(self, *words):
        return [json.loads(line) for line in self.call(*words, "--format", "jsonl").splitlines()]

    def files(self, folder):
        return {path.name: path.read_bytes() for path in (self.work / folder).iterdir()}
