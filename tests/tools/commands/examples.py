"""Runs the examples of one page of the manual, from the top, in a folder that looks like the checkout.

    ```console          each `$ command` is run, and must print the lines below it on standard output
    ```pycon            a doctest; the blocks of a page share their variables
    ```toml file=NAME   in any language: saved under that name

A line that begins with `# ` is a comment on the next command.
A command must succeed unless it ends in `2>&1`. In what is shown, `…` stands for anything.
With XYLEM_REWRITE=1, what a command prints is written into the page, for you to review.
"""
import contextlib
import ctypes
import doctest
import os
import re
import subprocess
import sys
from unittest import mock

from session import ENVIRONMENT, ROOT

BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ |\n?# ).*\n)*)", re.M)

sys.path.insert(0, str(ROOT / "reader/python"))


def trimmed(text):
    return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())


def agrees(shown, printed):
    return re.fullmatch(".*?".join(map(re.escape, trimmed(shown).split("…"))), trimmed(printed), re.S)


class Examples:
    def __init__(self, test, page):
        self.test, self.page, self.variables = test, page, {}
        self.rewrites = "XYLEM_REWRITE" in os.environ
        for name in "docs", "tools":
            (test.work / name).symlink_to(ROOT / name)

    def run(self):
        text = self.page.read_text()
        revised = BLOCK.sub(self.run_block, text)
        if revised != text:
            self.page.write_text(revised)

    def run_block(self, block):
        language, name, body = block.groups()
        if name:
            self.test.write(name, body)
        elif language == "pycon":
            self.run_python(body)
        elif language == "console":
            return f"```console\n{STEP.sub(self.run_command, body)}```"
        return block[0]

    def run_command(self, step):
        command, shown = step.groups()
        done = subprocess.run(["bash", "-c", command], cwd=self.test.work, env=ENVIRONMENT, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        with self.test.subTest(command):
            self.test.assertTrue(done.returncode == 0 or command.endswith("2>&1"), done.stderr)
            if not agrees(shown, done.stdout):
                if self.rewrites:
                    return f"$ {command}\n{trimmed(done.stdout)}"
                self.test.assertEqual(trimmed(shown), trimmed(done.stdout), done.stderr)
        return step[0]

    def run_python(self, body):
        ctypes.CDLL(os.environ["XYLEM_BUILD"] + "/libxylem.so.0")  # the package then finds it by its name
        session = doctest.DocTestParser().get_doctest(body, self.variables, self.page.name, None, 0)
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
        report = []
        with self.test.subTest(body.partition("\n")[0]), contextlib.chdir(self.test.work):
            with mock.patch.dict(os.environ, ENVIRONMENT, MPLBACKEND="agg"):
                failed = runner.run(session, out=report.append, clear_globs=False).failed
            self.variables = session.globs
            self.test.assertFalse(failed, "".join(report))
