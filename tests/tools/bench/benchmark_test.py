"""The parts of the benchmark that need no peer, at their --quick size. $XYLEM names the program."""
import importlib
import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

TOOLS = Path(__file__).resolve().parents[3] / "tools"
XYLEM = os.path.abspath(os.environ["XYLEM"])
PARTS = ["words", "opening", "growth", "edited", "edit-cost", "bulk", "policies", "history",
         "merge", "dynamic", "huge", "huge-records"]
CITATION_PARTS = ["columns", "threads", "bzip2", "requests", "table", "frames", "page", "scaling", "updates"]


def benchmark(program, *arguments):
    return subprocess.run([sys.executable, TOOLS / "benchmark", "--quick", "--no-install", "--xylem", program,
                           "--no-peers", "--corpus", "generated", *arguments], capture_output=True, text=True)


class Benchmark(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_each_part_prints_its_table(self):
        for number, text in enumerate(["one", "one", "two"]):
            (self.folder / f"{number}.xml").write_text(f"<a><b>{text}</b></a>")
        done = benchmark(XYLEM, *PARTS, "--history", self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stdout.count("\n## "), len(PARTS) + 1)
        self.assertIn("| 2 revisions of ", done.stdout)
        self.assertRegex(done.stdout, r"labels that the inserts changed .* yes")

    def test_a_wrong_answer_fails_the_run(self):
        liar = self.folder / "xylem"
        liar.write_text(f'#!/bin/sh\n[ "$1" = search ] && echo 2 || exec {shlex.quote(XYLEM)} "$@"\n')
        liar.chmod(0o755)
        done = benchmark(liar, "opening")
        self.assertEqual(done.returncode, 1)
        self.assertIn("answers differ for the look-up by word", done.stderr)

    def test_the_parts_on_citations_need_only_what_was_prepared(self):
        arguments = [*CITATION_PARTS, "--corpus", "checksums", "--cache", self.folder]
        self.assertEqual(benchmark(XYLEM, *arguments, "--prepare").returncode, 0)
        prepared = sorted(self.folder.iterdir())
        done = benchmark(XYLEM, *arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stdout.count("\n## "), len(CITATION_PARTS) + 1)
        self.assertIn("| `to_pandas()` |", done.stdout)
        self.assertEqual(sorted(self.folder.iterdir()), prepared)

    def test_a_wrong_cell_fails_the_run(self):
        liar = self.folder / "xylem"
        liar.write_text(f'#!/bin/sh\n{shlex.quote(XYLEM)} "$@" | sed 3s/Journal/Annals/\n')
        liar.chmod(0o755)
        done = benchmark(liar, "table")
        self.assertEqual(done.returncode, 1)
        self.assertIn("answers differ for the table", done.stderr)

    def test_citations_are_the_same_in_every_run(self):
        dumps = []
        for count in ("60", "90"):
            benchmark(XYLEM, "table", "--prepare", "--citations", count, "--cache", self.folder / count)
            dumps += [file.read_text() for file in (self.folder / count).iterdir()]
        self.assertEqual([len(ElementTree.fromstring(dump)) for dump in dumps], [60, 90])
        self.assertTrue(dumps[1].startswith(dumps[0].removesuffix("</PubmedArticleSet>\n")))

    def test_the_chart_is_to_scale_and_keeps_names_as_text(self):
        sys.path.insert(0, str(TOOLS))
        chart = importlib.import_module("bench.chart")
        leads = [chart.Lead("Build", "<a&b>", 12), chart.Lead("Build", "c", 3)]
        svg = ElementTree.fromstring(chart.draw(leads))
        self.assertIn("<a&b>", [text.text for text in svg.iterfind("{*}text")])
        long, short = (float(bar.get("width")) for bar in svg.findall("{*}rect")[1:])
        self.assertAlmostEqual(long / short, 4)


if __name__ == "__main__":
    unittest.main()
