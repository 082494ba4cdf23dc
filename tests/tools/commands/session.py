"""A test case with a folder of its own, in which it runs the xylem command."""
import json
import os
import pty
import subprocess
import tempfile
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

    def on_a_terminal(self, *words):
        """What the command shows, which must fit the terminal's buffer."""
        screen, terminal = pty.openpty()
        with open(screen, "rb", buffering=0) as shown, open(terminal, "wb", buffering=0) as output:
            subprocess.run(["xylem", *words], cwd=self.work, env=ENVIRONMENT, stdout=output, stderr=output,
                           check=True)
            output.write(b"\0")
            return b"".join(iter(lambda: shown.read(1), b"\0")).decode()

    def rows(self, *words):
        return [json.loads(line) for line in self.call(*words, "--format", "jsonl").splitlines()]

    def files(self, folder):
        return {path.name: path.read_bytes() for path in (self.work / folder).iterdir()}
