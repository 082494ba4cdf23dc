"""A test case with a folder of its own, in which it runs the xylem command."""
import json
import os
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

    def rows(self, *words):
        return [json.loads(line) for line in self.call(*words, "--format", "jsonl").splitlines()]

    def files(self, folder):
        return {path.name: path.read_bytes() for path in (self.work / folder).iterdir()}
